//! What is said of a run: how it ends, the steps that it could take, and what an inference learns.

use crate::page::browser::History;
use crate::page::state::{App, Choice, Drawer, Session};
use crate::page::widgets::{button, definitions, maths, message, quiet_button};
use leptos::prelude::*;
use stepladder::engine::Outcome;
use stepladder::notation::Brevity;
use stepladder::syntax::Token;

/// Until it may be `told`, it says nothing of the run.
pub fn status(app: App, session: Session, told: Memo<bool>) -> AnyView {
    let outcome = Memo::new(move |_| session.report.with(|report| report.outcome));
    let can_go_on = Memo::new(move |_| session.report.with(|report| report.can_go_on));
    let reading = Memo::new(move |_| app.loading.is_busy() || session.reading.is_busy());
    let stale = Memo::new(move |_| {
        reading.get() || session.error.with(Option::is_some) || app.is_broken() || app.held.get()
    });
    let text = move || match (reading.get(), stale.get()) {
        (true, _) => "Reading…".to_string(),
        (_, true) => "Not run".into(),
        _ if !told.get() => String::new(),
        _ => session.report.with(|report| report.headline.clone()),
    };
    let action = move || match outcome.get() {
        _ if stale.get() || !told.get() => None,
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
        session.report.with(|report| {
            match (
                report.claim.as_ref().map(|claim| claim.verdict),
                report.outcome,
            ) {
                _ if stale.get() || !told.get() => "status".into(),
                (Some(verdict), _) => format!("status {}", verdict.name()),
                (None, outcome) => format!("status {}", outcome.map_or("", Outcome::name)),
            }
        })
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
            {move || message(&text())}
        </p>
        {action}
        {other}
    }
    .into_any()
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
        let rows: Vec<Vec<Token>> = all.iter().map(|choice| choice.result.clone()).collect();
        let names = move || {
            let rows: Vec<&[Token]> = rows.iter().map(Vec::as_slice).collect();
            definitions(session.other_names(&rows, Brevity::LEVELS[1]))
        };
        view! {
            <div class="choices" role="group" aria-label="Possible steps">
                <span>{format!("{} steps are possible:", all.len())}</span>
                {all.into_iter().enumerate().map(choice).collect::<Vec<_>>()}
                {quiet_button("See the graph", move || app.drawer.set(Some(Drawer::Graph)))}
                {names}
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
    let text = move || message(&sentences.get().unwrap_or_default().join(" "));
    move || {
        inferring
            .get()
            .then(|| view! { <p class="discoveries" aria-live="polite" tabindex="0">{text}</p> })
    }
}
