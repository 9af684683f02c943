//! The panels, and the frame that holds them. Each reads the `App` and asks it for changes.

mod dialogs;
mod drawers;
mod files;
mod header;
mod new_exercise;
mod pickers;
mod present;
mod run;
mod side;

use crate::page::state::App;
use crate::page::widgets::{Pane, Side, button, message};
use leptos::{ev, prelude::*};
pub use present::take_keys;

/// The keys that nothing nearer has taken. Escape closes the innermost thing that it can.
pub fn on_key(app: App, event: &ev::KeyboardEvent) {
    if event.key() != "Escape" {
        run::step_by_key(app, event);
    } else if app.presenting.get_untracked() && !event.default_prevented() {
        app.present(false);
    }
}

pub fn frame(app: App) -> impl IntoView {
    drawers::follow_focus(app);
    let comparing = Memo::new(move |_| {
        app.work
            .with(|work| work.compare.is_some() && work.practice.is_none())
    });
    let embedded = Memo::new(move |_| app.work.with(|work| work.embed));
    let bare = Memo::new(move |_| embedded.get() || app.presenting.get());
    let [side, foot, drawer] = [Side::Left, Side::Bottom, Side::Right].map(Pane::new);
    let sizes = move || side.variable("side") + &foot.variable("foot") + &drawer.variable("drawer");
    let class = move || {
        let states = [
            ("page", true),
            ("embedded", embedded.get()),
            ("presenting", app.presenting.get()),
            ("comparing", comparing.get()),
            ("with-drawer", app.drawer.get().is_some()),
            ("without-side", side.closed.get()),
            ("without-foot", foot.closed.get()),
        ];
        let names: Vec<&str> = states
            .iter()
            .filter(|(_, on)| *on)
            .map(|(name, _)| *name)
            .collect();
        names.join(" ")
    };
    let left = move || (side::side(app), side.splitter("the program's pane")).into_any();
    let right = move |open| {
        (
            drawer.splitter("the side panel"),
            drawers::drawer(app, open),
        )
            .into_any()
    };
    view! {
        <div class=class style=sizes>
            {move || (!bare.get()).then(|| header::header(app).into_any())}
            <main>
                {move || (!bare.get()).then(left)}
                <div class="centre">
                    {move || bare.get().then(|| header::bare_heading(app, embedded.get()))}
                    {notice(app)}
                    {move || comparing.get().then(|| run::compare::bar(app))}
                    <div class="panes">
                        {run::pane(app, app.main, side, foot)}
                        {move || comparing.get().then(|| run::pane(app, app.other, side, foot))}
                    </div>
                </div>
                {move || app.drawer.get().map(right)}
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
