//! Explores the configurations that a program can reach, a batch at a time.

use super::graph_drawing::{BATCH, Held, drawing};
use crate::page::browser::{self, History, Job, for_a_slice};
use crate::page::state::{App, Dialog};
use crate::page::widgets::{button, message};
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::engine::Graph;
use stepladder::limits::{BUDGET, DRAWN_CONFIGURATIONS};
use stepladder::notation::graph_headline;

/// Rule applications between looks at the clock.
const BURST: u64 = 2_000;

/// Under a semantics with no steps, the way to one that has them.
fn without_steps(app: App) -> AnyView {
    let language = app.language.get();
    let switch = |index: usize| {
        let id = language.semantics[index].id.clone();
        button(
            format!("Switch to {}", language.semantics_phrase(index)),
            move || app.change_request(History::Push, |request| request.semantics.clone_from(&id)),
        )
    };

    let stepped = (0..language.semantics.len()).filter(|index| language.is_stepped(*index));
    let offers: Vec<AnyView> = stepped.map(switch).collect();
    let (text, offers) = match offers.is_empty() {
        false => (
            "The graph is of small steps, and this semantics takes none.",
            offers,
        ),
        true => (
            "The graph is of small steps, and this language has no small-step semantics.",
            vec![button("Choose another language", move || {
                app.dialog.set(Some(Dialog::Languages))
            })],
        ),
    };
    view! { <p>{text}</p> <div class="row">{offers}</div> }.into_any()
}

pub fn graph(app: App) -> AnyView {
    let (held, growing): (Held, _) = (StoredValue::new_local(None), Job::new());
    let grown = RwSignal::new(false);
    let grow = move || {
        let size = held
            .with_value(|graph| graph.as_ref().map_or(0, |graph| graph.vertices.len() - 1))
            + BATCH;
        let slice = move |graph: &mut Option<Graph>| {
            graph.as_mut().is_none_or(|graph| {
                for_a_slice(|| graph.grow(size.min(DRAWN_CONFIGURATIONS), BURST))
            })
        };
        // Taking the old drawing down, growing and drawing again are a task each.
        grown.set(false);
        growing.start(async move {
            browser::breathe().await;
            while held.try_update_value(slice) == Some(false) {
                browser::breathe().await;
            }
            browser::breathe().await;
            grown.set(true);
        });
    };
    // Picking a step poses the same program again, and must not start the graph afresh.
    let program = Memo::new(move |_| {
        app.main.problem.track();
        app.main
            .posed
            .get_value()
            .map(|posed| (posed.request, Rc::as_ptr(&posed.language).addr()))
    });
    Effect::new(move || {
        // A memo that is only tracked is never worked out, and so never changes.
        program.with(|_| ());
        let problem = app
            .main
            .problem
            .get_untracked()
            .filter(|problem| problem.is_stepped());
        held.set_value(problem.map(|problem| Graph::new(problem, BUDGET)));
        grow();
    });
    let content = move |graph: &Graph| {
        let further = match graph.vertices.len() {
            _ if graph.is_complete() || graph.limit.is_some() => None,
            ..DRAWN_CONFIGURATIONS => Some(button("Explore further", grow)),
            _ => Some(message(&format!(
                "The page draws at most {DRAWN_CONFIGURATIONS}; \
                the command line's `explore` goes further."
            ))),
        };
        view! {
            <p class="graph-summary">{graph_headline(graph)} " " {further}</p>
            {drawing(app, held, graph)}
        }
        .into_any()
    };
    let shown = move || {
        if !grown.get() {
            return view! { <p class="remark">"Exploring…"</p> }.into_any();
        }
        let drawn = held.with_value(|graph| graph.as_ref().map(content));
        drawn.unwrap_or_else(|| without_steps(app))
    };
    view! { <div class="graph-body">{shown}</div> }.into_any()
}
