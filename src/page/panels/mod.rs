//! The panels, and the frame that holds them. Each reads the `App` and asks it for changes.

mod dialogs;
mod drawers;
mod files;
mod header;
mod pickers;
mod run;
mod side;

use crate::page::state::App;
use crate::page::widgets::{button, message};
use leptos::prelude::*;
pub use run::step_by_key;

pub fn frame(app: App) -> impl IntoView {
    drawers::follow_focus(app);
    let comparing = Memo::new(move |_| {
        app.work
            .with(|work| work.compare.is_some() && work.practice.is_none())
    });
    let embedded = Memo::new(move |_| app.work.with(|work| work.embed));
    view! {
        <div
            class="page"
            class:embedded=embedded
            class:comparing=comparing
            class:with-drawer=move || app.drawer.get().is_some()
        >
            {move || (!embedded.get()).then(|| header::header(app))}
            <main>
                {move || (!embedded.get()).then(|| side::side(app))}
                <div class="centre">
                    {move || embedded.get().then(|| header::embedded_heading(app))}
                    {notice(app)}
                    {move || comparing.get().then(|| run::compare::bar(app))}
                    <div class="panes">
                        {run::pane(app, app.main)}
                        {move || comparing.get().then(|| run::pane(app, app.other))}
                    </div>
                </div>
                {move || app.drawer.get().map(|open| drawers::drawer(app, open))}
                {move || app.dialog.get().map(|kind| untrack(|| dialogs::dialog(app, kind)))}
                {app.tooltip.view()}
            </main>
        </div>
    }
}

fn notice(app: App) -> impl IntoView {
    let shown = move |text: String| {
        view! {
            <div class="notice" role="alert">
                <span>{message(&text)}</span>
                {move || app.held.get().then(|| button("Run it", move || app.release()))}
                {button("Dismiss", move || app.notice.set(None))}
            </div>
        }
    };
    move || app.notice.get().map(shown)
}
