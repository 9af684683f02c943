//! Moving through a run's steps, or through the replay of a tree that has none.

use crate::page::browser::{self, Job};
use crate::page::state::{App, Session};
use crate::page::widgets::{guarded_icon_button, icon, icons};
use leptos::{ev, prelude::*};
use std::sync::Arc;
use stepladder::syntax::unicode;
use stepladder::text::grouped;
use wasm_bindgen::JsCast;

/// Milliseconds between steps while playing.
const PACE: i32 = 850;

/// Where the reader is, from 1, and the last place.
fn position(session: Session) -> (u64, u64) {
    match session
        .report
        .with(|report| report.steps.map(|_| report.trees))
    {
        Some(trees) => (session.step.get(), trees.max(1)),
        None => {
            let frames = session.stage.frames();
            (
                session.stage.replay.get().unwrap_or(frames) as u64,
                frames as u64,
            )
        }
    }
}

/// Whether a run's outcome may be told. In a lecture it is not, until the last step is reached.
pub fn is_told(app: App, session: Session) -> bool {
    let reached = || {
        let (here, last) = position(session);
        here >= last
    };
    !app.presenting.get() || reached()
}

/// Moves to a place that is worked out from the present one and the last.
fn go(app: App, session: Session, to: impl Fn(u64, u64) -> u64) {
    let (here, last) = untrack(|| position(session));
    let place = to(here, last).clamp(1, last);
    if session
        .report
        .with_untracked(|report| report.steps.is_some())
    {
        app.go_to_step(session, place);
    } else {
        session.stage.replay_at(place as usize);
    }
}

/// Moves the main run forwards or back.
pub fn step_by(app: App, way: i64) {
    go(app, app.main, |here, _| here.saturating_add_signed(way));
}

/// The arrow keys step, unless they mean something where the focus is.
pub fn step_by_key(app: App, event: &ev::KeyboardEvent) {
    let target = event
        .target()
        .and_then(|target| target.dyn_into::<web_sys::Element>().ok());
    let busy = target.is_some_and(|target| {
        target
            .closest("input, textarea, select, dialog, [role=tree], .graph-scroll")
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
        "ArrowRight" => step_by(app, 1),
        "ArrowLeft" => step_by(app, -1),
        _ => {}
    }
}

/// Where the reader is. In a lecture, how far there is to go would give the answer away.
fn caption(app: App, session: Session, (here, last): (u64, u64)) -> String {
    let (steps, claimed) = session
        .report
        .with(|report| (report.steps, report.claim.is_some()));
    let (what, of) = match steps {
        Some(trees) if claimed => ("tree", trees),
        Some(0) => return "no steps".into(),
        Some(steps) if here > steps => return format!("after step {}", grouped(steps)),
        Some(steps) => ("step", steps),
        None if here < last => ("replay", last),
        None => return "whole tree".into(),
    };
    match is_told(app, session) {
        true => format!("{what} {} of {}", grouped(here), grouped(of)),
        false => format!("{what} {}", grouped(here)),
    }
}

/// Tells a screen reader of each step that the reader comes to: its judgment, and the rule at work.
fn announcer(session: Session, here: Memo<u64>, caption: Memo<String>) -> impl IntoView {
    let (said, stage) = (RwSignal::new(String::new()), session.stage);
    let sentence = move || {
        let shown = stage.shown.get();
        let chosen = shown.item(stage.selected.get())?;
        let (root, rule) = (&shown.items[0].drawn, &chosen.drawn.label);
        let what = match session.report.with(|report| report.steps) {
            Some(_) if !rule.is_empty() => format!("{}, by {rule}", unicode(&root.judgment)),
            _ => chosen.spoken.clone(),
        };
        Some(format!("{}: {what}", caption.get()))
    };
    Effect::new(move |earlier: Option<()>| {
        here.get();
        if earlier.is_some() {
            said.set(untrack(sentence).unwrap_or_default());
        }
    });
    view! { <span class="spoken announcer" aria-live="polite" aria-atomic="true">{said}</span> }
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
    let caption = Memo::new(move |_| caption(app, session, place.get()));
    let player = move || {
        let (label, path) = match (playing.is_busy(), steps.get()) {
            (true, _) => ("Pause", icons::PAUSE),
            (_, Some(_)) => ("Play", icons::PLAY),
            _ => ("Replay", icons::PLAY),
        };
        (label, icon(path))
    };
    let play_or_pause = move |_| {
        if untrack(|| playing.is_busy()) {
            pause()
        } else {
            play()
        }
    };
    view! {
        <div class="controls">
            <div class="segments">
                {mover("First step", icons::FIRST, at_start, |_, _| 1)}
                {mover("Previous step", icons::PREVIOUS, at_start, |here, _| here - 1)}
                {mover("Next step", icons::NEXT, at_end, |here, _| here + 1)}
                {mover("Last step", icons::LAST, at_end, |_, last| last)}
            </div>
            <button
                type="button"
                class="square"
                aria-label=move || player().0
                title=move || player().0
                on:click=play_or_pause
            >
                {move || player().1}
            </button>
            <input
                type="range"
                aria-label="Position"
                aria-valuetext=caption
                min="1"
                max=move || place.get().1.to_string()
                prop:value=move || place.get().0.to_string()
                on:input=slide
            />
            <span class="position">{caption}</span>
            {announcer(session, Memo::new(move |_| place.get().0), caption)}
        </div>
    }
    .into_any()
}
