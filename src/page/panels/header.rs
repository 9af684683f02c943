//! The top bar: what to run, and the way to everything else.

use super::files::{file_picker, save_file};
use super::pickers::{language, semantics};
use super::run::compare;
use crate::page::browser::{Address, History};
use crate::page::canvas::focus_selected;
use crate::page::state::{App, Dialog, Drawer};
use crate::page::widgets::{button, icon, icons, menu, message, toggle};
use leptos::{ev, prelude::*, task::spawn_local};
use stepladder::link::Work;
use stepladder::study::Level;

/// The address holds the work, so the link is not followed.
fn skip_link(app: App) -> impl IntoView {
    let skip = move |event: ev::MouseEvent| {
        event.prevent_default();
        spawn_local(focus_selected(app.main.stage));
    };
    view! { <a class="skip" href="#" on:click=skip>"Skip to the tree"</a> }
}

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
            {skip_link(app)}
            <h1>{icon(icons::LADDER)} "Stepladder"</h1>
            <div class="pickers">{language(app)} {semantics(app)}</div>
            <nav aria-label="Tools">
                {toggle("Rules", open(Drawer::Rules), move || app.toggle(Drawer::Rules))}
                {toggle("Practise", practising, practise)}
                {more(app)}
                <span class="wide-only">{less_used(app)}</span>
                {button("Share", move || app.dialog.set(Some(Dialog::Share)))}
                <a class="button" href="manual/index.html" target="_blank" rel="noopener">"Help"</a>
            </nav>
        </header>
    }
    .into_any()
}

/// What stands for the header and the editor where the tree has the whole window.
pub fn bare_heading(app: App, embedded: bool) -> AnyView {
    let link = move || {
        app.work.with(|work| {
            Address::with_fragment(
                &Work {
                    embed: false,
                    ..work.clone()
                }
                .encode_with(&app.view()),
            )
        })
    };
    let error = move || {
        app.main.error.get().map(
            |error| view! { <p class="problem" role="alert">{message(&error.to_string())}</p> },
        )
    };
    let heading = match embedded {
        true => view! {
            <h1>
                <a href=link target="_blank" rel="noopener">
                    {icon(icons::LADDER)}
                    "Open in Stepladder"
                </a>
            </h1>
        }
        .into_any(),
        false => view! { <h1 class="spoken">"Stepladder"</h1> }.into_any(),
    };
    (heading, error).into_any()
}

/// A phone has no room for these in the bar, and has them in the menu.
fn less_used(app: App) -> Vec<AnyView> {
    vec![
        button("Present", move || app.present(true)),
        button("Recent", move || app.dialog.set(Some(Dialog::Recent))),
        button("Export", move || app.dialog.set(Some(Dialog::Export))),
    ]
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
    items.push(view! { <span class="narrow-only">{less_used(app)}</span> }.into_any());
    menu("More", items)
}
