//! The top bar: what to run, and the way to everything else.

use super::files::{file_picker, save_file};
use super::pickers::{examples, languages, semantics};
use super::run::compare;
use crate::page::browser::{self, Address, History};
use crate::page::state::{App, Dialog, Drawer};
use crate::page::widgets::{button, icon, icons, menu, message, toggle};
use leptos::prelude::*;
use stepladder::link::Work;
use stepladder::study::Level;

pub fn header(app: App) -> AnyView {
    let open = move |drawer: Drawer| Signal::derive(move || app.drawer.get() == Some(drawer));
    let practising = Signal::derive(move || app.work.with(|work| work.practice.is_some()));
    let practise = move || {
        app.change(History::Push, |work| {
            (work.practice, work.moves) = (
                work.practice.is_none().then_some(Level::Results),
                Vec::new(),
            )
        })
    };
    view! {
        <header>
            <h1>{icon(icons::LADDER)} "Stepladder"</h1>
            <div class="pickers">{languages(app)} {semantics(app)} {examples(app)}</div>
            <nav aria-label="Tools">
                {toggle("Rules", open(Drawer::Rules), move || app.toggle(Drawer::Rules))}
                {toggle("Practise", practising, practise)}
                {more(app)}
                {(!browser::is_phone()).then(|| recent(app))}
                {button("Share", move || app.dialog.set(Some(Dialog::Share)))}
                {button("Export", move || app.dialog.set(Some(Dialog::Export)))}
            </nav>
        </header>
    }
    .into_any()
}

pub fn embedded_heading(app: App) -> AnyView {
    let link = move || {
        app.work.with(|work| {
            Address::with_fragment(
                &Work {
                    embed: false,
                    ..work.clone()
                }
                .encode(),
            )
        })
    };
    let error = move || {
        app.main.error.get().map(
            |error| view! { <p class="problem" role="alert">{message(&error.to_string())}</p> },
        )
    };
    view! {
        <h1>
            <a href=link target="_blank" rel="noopener">
                {icon(icons::LADDER)}
                "Open in Stepladder"
            </a>
        </h1>
        {error}
    }
    .into_any()
}

/// A phone has no room for it in the bar, and has it in the menu.
fn recent(app: App) -> AnyView {
    button("Recent", move || app.dialog.set(Some(Dialog::Recent)))
}

fn more(app: App) -> AnyView {
    let show = move |drawer: Drawer| move || app.drawer.set(Some(drawer));
    let mut items = vec![
        button("Compare two semantics", move || compare::start(app)),
        button("Graph of configurations", show(Drawer::Graph)),
        button("Test theorems", show(Drawer::Theorems)),
        button("Edit the rules", show(Drawer::Definition)),
        file_picker(app, "Open a file…"),
        button("Save the program", move || {
            save_file(
                app,
                "program.txt",
                &app.work.get_untracked().request.program,
            )
        }),
    ];
    items.extend(browser::is_phone().then(|| recent(app)));
    menu("More", items)
}
