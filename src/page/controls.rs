//! Moving through a run's steps, or through the replay of a tree that has none.

use super::{app::*, browser, job::Job, session::Session, widgets::*};
use leptos::{ev, prelude::*};
use std::sync::Arc;
use stepladder::text::grouped;
use wasm_bindgen::JsCast;

/// Milliseconds between steps while playing.
const PACE: i32 = 850;

/// Goes to a step. The main run's step is part of the work.
pub fn go_to_step(app: App, session: Session, step: u64) {
    if session.is_main {
        app.change(History::Replace, |work| work.step = step);
    }
    // The work cannot move a run whose program has since been broken.
    if session.step.get_untracked() != step {
        session.go(step);
    }
}

/// Where the reader is, from 1, and the last place.
fn position(session: Session) -> (u64, u64) {
    match session
        .report
        .with(|report| report.steps.map(|_| report.trees))
    {
        Some(trees) => (session.step.get(), trees.max(1)),
        None => {
            let events = session.stage.shown.with(|shown| shown.events.max(1));
            (
                session.stage.replay.get().unwrap_or(events) as u64,
                events as u64,
            )
        }
    }
}

/// Moves to a place that is worked out from the present one and the last.
fn go(app: App, session: Session, to: impl Fn(u64, u64) -> u64) {
    if session
        .report
        .with_untracked(|report| report.steps.is_some())
    {
        let (here, last) = untrack(|| position(session));
        go_to_step(app, session, to(here, last).clamp(1, last));
    } else {
        session
            .stage
            .replay_at(|here, last| to(here as u64, last as u64) as usize);
    }
}

/// The arrow keys step, unless they mean something where the focus is.
pub fn on_key(app: App, event: &ev::KeyboardEvent) {
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    let busy = target.is_some_and(|it| {
        it.closest("input, textarea, select, dialog, [role=tree], .graph-scroll")
            .ok()
            .flatten()
            .is_some()
    });
    if busy
        || event.alt_key()
        || event.ctrl_key()
        || event.meta_key()
        || app.work.with_untracked(|work| work.practice.is_some())
    {
        return;
    }
    match event.key().as_str() {
        "ArrowRight" => go(app, app.main, |here, _| here + 1),
        "ArrowLeft" => go(app, app.main, |here, _| here - 1),
        _ => {}
    }
}

pub fn controls(app: App, session: Session) -> AnyView {
    let place = Memo::new(move |_| position(session));
    let steps = Memo::new(move |_| session.report.with(|report| report.steps));
    let (at_start, at_end) = (
        Signal::derive(move || place.get().0 <= 1),
        Signal::derive(move || place.get().0 >= place.get().1),
    );
    let playing = Job::new();
    let pause = move || playing.cancel();
    let play = move || {
        playing.start(async move {
            if at_end.get() {
                go(app, session, |_, _| 1);
            }
            while !at_end.get() {
                browser::sleep(PACE).await;
                go(app, session, |here, _| here + 1);
            }
        })
    };
    Effect::new(move || session.problem.with(|_| pause()));
    let mover = move |label, path, disabled, to: fn(u64, u64) -> u64| {
        guarded_icon_button(
            label,
            path,
            disabled,
            Arc::new(move |()| {
                pause();
                go(app, session, to);
            }),
        )
    };
    let slide = move |event| {
        pause();
        let value = event_target_value(&event).parse().unwrap_or(1);
        go(app, session, |_, _| value);
    };
    let caption = move || match (steps.get(), place.get()) {
        (Some(0), _) => "no steps".into(),
        (Some(steps), (here, _)) if here > steps => format!("after step {}", grouped(steps)),
        (Some(steps), (here, _)) => format!("step {} of {}", grouped(here), grouped(steps)),
        (None, (here, last)) if here < last => format!("replay {here} of {last}"),
        (None, _) => "whole tree".into(),
    };
    let player = move || {
        let (label, path) = match (playing.is_busy(), steps.get()) {
            (true, _) => ("Pause", PAUSE),
            (_, Some(_)) => ("Play", PLAY),
            _ => ("Replay", PLAY),
        };
        (label, icon(path))
    };
    view! {
        <div class="controls">
            <div class="segments">
                {mover("First step", FIRST, at_start, |_, _| 1)}
                {mover("Previous step", PREVIOUS, at_start, |here, _| here - 1)}
                {mover("Next step", NEXT, at_end, |here, _| here + 1)}
                {mover("Last step", LAST, at_end, |_, last| last)}
            </div>
            <button type="button" class="square" aria-label=move || player().0 title=move || player().0 on:click=move |_| if untrack(|| playing.is_busy()) { pause() } else { play() }>
                {move || player().1}
            </button>
            <input type="range" aria-label="Position" aria-valuetext=caption min="1" max=move || place.get().1.to_string() prop:value=move || place.get().0.to_string() on:input=slide />
            <span class="position">{caption}</span>
        </div>
    }
    .into_any()
}
