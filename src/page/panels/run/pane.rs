//! One run on the screen: its controls and outcome, its tree, and what is said of the selected
//! node.

use super::controls::controls;
use super::explanation::explanation;
use super::inspector::{inspector, legend};
use super::outcome::{discoveries, possible_steps, status};
use super::practice;
use crate::page::canvas::{Scene, Surroundings, tools, viewport};
use crate::page::state::{App, Session};
use leptos::prelude::*;
use stepladder::notation::NodeId;

/// Marks a node's phrase in the editor, if it came from there.
fn point(app: App, session: Session, id: Option<NodeId>) {
    let span = |scene: &Scene| {
        if let Some(mark) = scene.mark(id?) {
            return Some(mark.span);
        }
        let (problem, goal) = (&scene.tree.problem, &scene.tree.get(id?)?.goal);
        problem.span(goal.inputs.get(problem.rules.subject(goal.judgment))?)
    };
    let fresh = session.error.with_untracked(Option::is_none);
    app.pointed
        .set(session.stage.with_scene(span).flatten().filter(|_| fresh));
}

pub fn pane(app: App, session: Session) -> AnyView {
    let practising =
        Memo::new(move |_| session.is_main && app.work.with(|work| work.practice.is_some()));
    let top = move || {
        if practising.get() {
            return practice::bar(app);
        }
        view! {
            <div class="run-bar">{controls(app, session)} {status(app, session)}</div>
            {explanation(app, session)}
            {possible_steps(app, session)}
        }
        .into_any()
    };
    let surroundings = Surroundings {
        label: if session.is_main {
            "Derivation"
        } else {
            "Compared tree"
        },
        stale: Signal::derive(move || session.error.with(Option::is_some) || app.is_broken()),
        printing: app.printing.into(),
        tooltip: app.tooltip,
        point: Callback::new(move |id| point(app, session, id)),
    };
    let panel = move || {
        if practising.get() {
            practice::panel(app)
        } else {
            inspector(app, session)
        }
    };
    view! {
        <section class="pane" aria-label=if session.is_main { "Run" } else { "Compared run" }>
            {top}
            {discoveries(session)}
            {tools(session.stage, session.heading.into())}
            <div class="stage">{viewport(session.stage, surroundings)}</div>
            <div class="foot">
                {panel}
                {legend(app, session)}
            </div>
        </section>
    }
    .into_any()
}
