//! Sentences for the reader.

use leptos::prelude::*;
use stepladder::text::Diagnostic;

/// A message in which `code` is set as code.
pub fn message(text: &str) -> AnyView {
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 1 {
            view! { <code>{part.to_string()}</code> }.into_any()
        } else {
            part.to_string().into_any()
        }
    };
    text.split('`')
        .enumerate()
        .map(part)
        .collect::<Vec<_>>()
        .into_any()
}

/// A diagnostic with its place and an excerpt. `name` says which text it is in.
pub fn diagnostic(diagnostic: &Diagnostic, name: &str, source: &str) -> AnyView {
    let place = diagnostic.place(source);
    let marked = if place.marked.is_empty() {
        " ".into()
    } else {
        place.marked
    };
    view! {
        <p>
            <strong>{format!("{name} {}, column {}: ", place.line, place.column)}</strong>
            {message(&diagnostic.message)}
        </p>
        <pre>{place.before} <mark>{marked}</mark> {place.after}</pre>
    }
    .into_any()
}
