//! What is said of a run: how it ends, why it has no result, and the steps that it could take.

use crate::page::browser::History;
use crate::page::state::{App, Choice, Drawer, Report, Session};
use crate::page::widgets::{button, go_to, maths, message, quiet_button};
use leptos::prelude::*;
use stepladder::engine::Outcome;
use stepladder::notation::Remedy;
use stepladder::syntax::Grammar;
use stepladder::text::{Span, listed};

pub fn status(app: App, session: Session) -> AnyView {
    let outcome = Memo::new(move |_| session.report.with(|report| report.outcome));
    let can_go_on = Memo::new(move |_| session.report.with(|report| report.can_go_on));
    let reading = Memo::new(move |_| app.loading.is_busy() || session.reading.is_busy());
    let stale = Memo::new(move |_| {
        reading.get() || session.error.with(Option::is_some) || app.is_broken() || app.held.get()
    });
    let text = move || match (reading.get(), stale.get()) {
        (true, _) => "Reading…".into(),
        (_, true) => "Not run".into(),
        _ => session.report.with(|report| report.headline.clone()),
    };
    let action = move || match outcome.get() {
        _ if stale.get() => None,
        None => {
            let progress = move || session.report.with(|report| report.progress.to_string());
            Some(
                view! {
                    <progress aria-label="Budget used" value=progress></progress>
                    {button("Stop", move || session.stop())}
                }
                .into_any(),
            )
        }
        Some(_) if can_go_on.get() => Some(button("Continue", move || session.resume())),
        _ => None,
    };
    let class = move || {
        format!(
            "status {}",
            outcome
                .get()
                .filter(|_| !stale.get())
                .map_or("", Outcome::name)
        )
    };
    let other = move || {
        (!session.is_main)
            .then(|| session.error.get())
            .flatten()
            .map(|error| view! { <span class="status">{message(&error.to_string())}</span> })
    };
    view! {
        <p
            class=class
            role="status"
            aria-busy=move || (reading.get() || outcome.get().is_none()).to_string()
        >
            {text}
        </p>
        {action}
        {other}
    }
    .into_any()
}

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

pub fn explanation(app: App, session: Session) -> AnyView {
    let report = Memo::new(move |_| {
        session.report.with(|report| Report {
            headline: String::new(),
            progress: 0.0,
            ..report.clone()
        })
    });
    let away = Memo::new(move |_| {
        report.with(|report| {
            report.steps.is_some()
                && report.outcome == Some(Outcome::Stuck)
                && session.step.get() < report.trees
        })
    });
    let remedy = move |remedy: Remedy| match remedy {
        Remedy::Declare(names) => {
            let label = format!(
                "Add {} to the state",
                if names.len() > 4 {
                    "the missing names".into()
                } else {
                    listed(&names, "and")
                }
            );
            button(label, move || {
                app.change_request(History::Push, |request| {
                    request.state = with_zeros(&request.state, &names)
                })
            })
        }
        Remedy::MoreInput => button("Type another number", move || {
            let input = app.work.get_untracked().request.input;
            go_to("Input", &input, Span::new(input.len(), input.len()));
        }),
    };
    let shown = move || {
        let Report {
            sentence,
            others,
            remedy: cure,
            notes,
            trees,
            outcome,
            ..
        } = report.get();
        let others = (!others.is_empty()).then(|| {
            let misses = others
                .into_iter()
                .map(|miss| view! { <li>{miss}</li> })
                .collect::<Vec<_>>();
            view! { <details><summary>"Other near misses"</summary> <ul>{misses}</ul></details> }
        });
        let there = move || {
            away.get()
                .then(|| button("Show where", move || app.go_to_step(session, trees)))
        };
        let failure = (!sentence.is_empty()).then(|| {
            view! {
                <div class="explanation" class:stuck=outcome == Some(Outcome::Stuck)>
                    <p>{sentence}</p>
                    {there}
                    {cure.map(remedy)}
                    {others}
                </div>
            }
        });
        (
            failure,
            notes
                .into_iter()
                .map(|note| view! { <p class="explanation">{note}</p> })
                .collect::<Vec<_>>(),
        )
    };
    let fresh = Memo::new(move |_| session.error.with(Option::is_none));
    (move || fresh.get().then(shown)).into_any()
}

pub fn possible_steps(app: App, session: Session) -> AnyView {
    let choice = move |(index, choice): (usize, Choice)| {
        let pick = move |_| {
            let step = session.step.get_untracked();
            app.change(History::Replace, |work| {
                work.picks.retain(|(earlier, _)| *earlier < step);
                work.picks.push((step, index));
                work.step = step;
            });
        };
        let name = if choice.label.is_empty() {
            format!("({})", choice.rule).into_any()
        } else {
            maths(choice.label)
        };
        view! {
            <button type="button" aria-pressed=choice.taken.to_string() on:click=pick>
                <span class="rule">{name}</span>
                " "
                {maths(choice.result)}
            </button>
        }
    };
    let shown = move |all: Vec<Choice>| {
        view! {
            <div class="choices" role="group" aria-label="Possible steps">
                <span>{format!("{} steps are possible:", all.len())}</span>
                {all.into_iter().enumerate().map(choice).collect::<Vec<_>>()}
                {quiet_button("See the graph", move || app.drawer.set(Some(Drawer::Graph)))}
            </div>
        }
    };
    (move || {
        Some(session.choices.get())
            .filter(|all| session.is_main && !all.is_empty())
            .map(shown)
    })
    .into_any()
}

/// What the replay of an inference has just learned.
pub fn discoveries(session: Session) -> impl IntoView {
    let sentences = Memo::new(move |_| session.stage.shown.with(|shown| shown.discoveries.clone()));
    let inferring = Memo::new(move |_| sentences.with(Option::is_some));
    let text = move || sentences.get().unwrap_or_default().join(" ");
    move || {
        inferring
            .get()
            .then(|| view! { <p class="discoveries" aria-live="polite" tabindex="0">{text}</p> })
    }
}
