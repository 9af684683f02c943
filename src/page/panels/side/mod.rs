//! The left of the page: what to run, and under it the run's steps or rules.

mod exercises;
mod findings;
mod hints;
mod inputs;
mod mistake;
mod steps;
mod toplevel;
mod uses;

use crate::page::state::App;
use leptos::prelude::*;

#[derive(Clone, Copy, PartialEq)]
enum List {
    Exercises,
    Findings,
    Steps,
    Uses,
}

pub fn side(app: App) -> AnyView {
    let kind = Memo::new(move |_| {
        app.main
            .report
            .with(|report| match (&report.claim, report.steps) {
                _ if app.work.with(|work| work.practice.is_some()) => List::Exercises,
                (Some(claim), _) if !claim.findings.is_empty() => List::Findings,
                (None, Some(_)) => List::Steps,
                _ => List::Uses,
            })
    });
    let list = move || match kind.get() {
        List::Exercises => exercises::settings(app),
        List::Findings => findings::findings(app),
        List::Steps => steps::configurations(app),
        List::Uses => uses::uses(app),
    };
    let stale = move || app.main.error.with(Option::is_some) || app.is_broken();
    view! {
        <div class="side">
            {inputs::inputs(app)}
            <div class="side-list" class:stale=stale>{toplevel::phrases(app)} {list}</div>
        </div>
    }
    .into_any()
}
