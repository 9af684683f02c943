//! What some names stand for.

use super::typeset::maths;
use leptos::prelude::*;
use stepladder::notation::Legend;
use stepladder::syntax::Token;

/// The definitions, after "where". There is nothing if there are none.
pub fn definitions(legend: Legend) -> AnyView {
    let entry = |(name, body): (Token, Vec<Token>)| {
        view! { <div><dt>{maths(vec![name])}</dt> <dd>{maths(body)}</dd></div> }
    };
    let entries: Vec<_> = legend.into_iter().map(entry).collect();
    (!entries.is_empty())
        .then(|| view! { <h2>"where"</h2> <dl class="definitions">{entries}</dl> })
        .into_any()
}
