//! Why a run has no result or a claim is not true, what would mend it, and how the text was read.

use crate::page::browser::History;
use crate::page::state::{App, Report, Session};
use crate::page::widgets::{button, go_to, maths, message};
use leptos::prelude::*;
use stepladder::claim::Verdict;
use stepladder::engine::Outcome;
use stepladder::notation::Remedy;
use stepladder::syntax::Grammar;
use stepladder::text::{Span, listed};

/// The state with more names in it, each 0.
fn with_zeros(state: &str, names: &[String]) -> String {
    let (state, empty) = (state.trim(), Grammar::is_empty_state(state));
    let separator = [" ↦ ", " -> ", " → ", ":"]
        .into_iter()
        .find(|separator| empty || state.contains(separator.trim()))
        .unwrap_or(" = ");
    let entries = names
        .iter()
        .map(|name| format!("{name}{separator}0"))
        .collect::<Vec<_>>()
        .join(", ");
    match state.strip_suffix(['}', ']']) {
        _ if empty => format!("{{{entries}}}"),
        Some(open) => format!("{open}, {entries}{}", &state[open.len()..]),
        None => format!("{state}, {entries}"),
    }
}

/// Adds names to the state, each 0. If they were read as 0 already, the reader is left to type over
/// the last one's value.
fn declare(app: App, names: Vec<String>, read_as_zero: bool) -> AnyView {
    let which = if names.len() > 4 {
        "the missing names".into()
    } else {
        listed(&names, "and")
    };
    let label = if read_as_zero {
        format!("Set {which}")
    } else {
        format!("Add {which} to the state")
    };
    button(label, move || {
        let state = with_zeros(&app.work.get_untracked().request.state, &names);
        app.change_request(History::Push, |request| request.state.clone_from(&state));
        if let Some(at) = state.rfind('0').filter(|_| read_as_zero) {
            request_animation_frame(move || go_to("State", &state, Span::new(at, at + 1)));
        }
    })
}

fn remedy(app: App, report: &Report) -> Option<AnyView> {
    Some(match report.remedy.clone()? {
        Remedy::Declare(names) => declare(app, names, report.outcome != Some(Outcome::Stuck)),
        Remedy::MoreInput => button("Type another number", move || {
            let input = app.work.get_untracked().request.input;
            go_to("Input", &input, Span::new(input.len(), input.len()));
        }),
    })
}

/// The first false link of a chain, over what the rules give there.
fn difference(report: &Report) -> Option<impl IntoView + use<>> {
    let mut findings = report.claim.as_ref()?.findings.iter();
    let first = findings.find(|finding| finding.verdict == Verdict::False)?;
    let given = first.given.clone()?;
    Some(view! {
        <dl class="difference" tabindex="0">
            <dt>"Written"</dt>
            <dd class="written">{maths(first.written.clone())}</dd>
            <dt>"The rules give"</dt>
            <dd>{maths(given)}</dd>
        </dl>
    })
}

fn near_misses(report: &Report) -> Option<impl IntoView + use<>> {
    let miss = |sentence: &String| view! { <li>{message(sentence)}</li> };
    let misses: Vec<_> = report.others.iter().map(miss).collect();
    (!misses.is_empty()).then(
        || view! { <details><summary>"Other near misses"</summary> <ul>{misses}</ul></details> },
    )
}

fn failure(app: App, session: Session, report: &Report) -> AnyView {
    let stuck = report.outcome == Some(Outcome::Stuck);
    let (wrong, tree) = match &report.claim {
        Some(claim) => (claim.verdict == Verdict::False, Some(claim.focus)),
        None => (stuck, stuck.then_some(report.trees)),
    };
    let tree = tree.filter(|_| report.steps.is_some());
    let away = Memo::new(move |_| tree.filter(|tree| *tree != session.step.get()));
    let go_there = move |tree| button("Show where", move || app.go_to_step(session, tree));
    view! {
        <div class="explanation" class:stuck=wrong>
            <p>{message(&report.sentence)}</p>
            {move || away.get().map(go_there)}
            {remedy(app, report)}
            {near_misses(report)}
            {difference(report)}
        </div>
    }
    .into_any()
}

pub fn explanation(app: App, session: Session) -> AnyView {
    let report = Memo::new(move |_| {
        let steady = |report: &Report| Report {
            headline: String::new(),
            progress: 0.0,
            ..report.clone()
        };
        session
            .error
            .with(Option::is_none)
            .then(|| session.report.with(steady))
    });
    let shown = move |report: Report| {
        let switched = app.switched.get().filter(|_| session.is_main);
        let switched = switched
            .map(|semantics| format!("Switched to {semantics}, whose judgments have this form."));
        let note = |note: &String| view! { <p class="explanation">{message(note)}</p> };
        let filled =
            |judgment| view! { <p class="explanation filled">"Filled in: " {maths(judgment)}</p> };
        (
            (!report.sentence.is_empty()).then(|| failure(app, session, &report)),
            report.filled.map(filled),
            switched
                .iter()
                .chain(&report.notes)
                .map(note)
                .collect::<Vec<_>>(),
        )
    };
    (move || report.get().map(shown)).into_any()
}
