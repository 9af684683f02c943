//! The left of the page: what to run, and under it the run's steps or rules.

mod exercises;
mod hints;
mod inputs;
mod mistake;
mod steps;
mod uses;

use crate::page::state::App;
use leptos::prelude::*;

pub fn side(app: App) -> AnyView {
    let kind = Memo::new(move |_| {
        (
            app.work.with(|work| work.practice.is_some()),
            app.main.report.with(|report| report.steps.is_some()),
        )
    });
    let list = move || match kind.get() {
        (true, _) => exercises::settings(app),
        (_, true) => steps::configurations(app),
        _ => uses::uses(app),
    };
    let stale = move || app.main.error.with(Option::is_some) || app.is_broken();
    view! {
        <div class="side">
            {inputs::inputs(app)}
            <div class="side-list" class:stale=stale>{list}</div>
        </div>
    }
    .into_any()
}
