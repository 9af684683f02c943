//! One run on the screen: its controls and outcome, its tree, and what is said of the selected
//! node.

use super::controls::{controls, is_told};
use super::explanation::explanation;
use super::inspector::{inspector, legend};
use super::outcome::{discoveries, possible_steps, status};
use super::practice;
use crate::page::canvas::{Scene, Surroundings, tools, viewport};
use crate::page::state::{App, Session};
use crate::page::widgets::{Pane, button, icon_toggle, icons};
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

/// The buttons that close and open the panes, or the one that ends a presentation.
fn pane_buttons(app: App, session: Session, side: Pane, foot: Pane) -> AnyView {
    let toggle = |label, path, pane: Pane| {
        icon_toggle(
            label,
            path,
            Signal::derive(move || !pane.closed.get()),
            move || pane.toggle(),
        )
    };
    let buttons = move || match app.presenting.get() {
        _ if !session.is_main => ().into_any(),
        true => button("Stop presenting", move || app.present(false)),
        false => view! {
            <span class="pane-buttons">
                {toggle("Show the program", icons::LEFT_PANE, side)}
                {toggle("Show the rule and the names", icons::BOTTOM_PANE, foot)}
            </span>
        }
        .into_any(),
    };
    buttons.into_any()
}

pub fn pane(app: App, session: Session, side: Pane, foot: Pane) -> AnyView {
    let told = Memo::new(move |_| is_told(app, session));
    let practising =
        Memo::new(move |_| session.is_main && app.work.with(|work| work.practice.is_some()));
    let top = move || {
        if practising.get() {
            return practice::bar(app);
        }
        view! {
            <div class="run-bar">{controls(app, session)} {status(app, session, told)}</div>
            {move || told.get().then(|| explanation(app, session))}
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
            {tools(session.stage, session.heading.into(), pane_buttons(app, session, side, foot))}
            <div class="stage">{viewport(session.stage, surroundings)}</div>
            {foot.splitter("the pane under the tree")}
            <div class="foot">
                {panel}
                {legend(app, session)}
            </div>
        </section>
    }
    .into_any()
}
