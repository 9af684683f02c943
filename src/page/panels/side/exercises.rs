//! Beside an exercise: how much the student gives, and a new one.

use crate::page::browser::{self, History, Job, in_slices, rest_after};
use crate::page::state::{App, Tone};
use crate::page::widgets::{button, choices, select, toggle};
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::language::RuleSet;
use stepladder::study::{Level, exercise_paced};

const NO_EXERCISE: &str =
    "No random program of this language ran to a result. Try again, or type one.";

const LEVELS: &[(&str, &str)] = &[
    ("results", "rules and results"),
    ("rules", "only the rules"),
];
/// In nodes.
const SIZES: &[(&str, &str)] = &[("4", "small"), ("8", "medium"), ("16", "large")];

pub fn settings(app: App) -> AnyView {
    let (practice, size) = (app.exercise, RwSignal::new("8".to_string()));
    let level = Signal::derive(move || {
        app.work
            .with(|work| work.practice.map_or("", Level::name).to_string())
    });
    let set_level = move |name: String| {
        app.change(History::Push, |work| {
            (work.practice, work.moves) = (Level::named(&name), Vec::new())
        })
    };
    let drawing = Job::new();
    let draw = async move || {
        let (language, work, start) = (app.language.get(), app.work.get(), browser::now());
        let Ok(settings) = language.settings(&work.request.options) else {
            return;
        };
        let rules = Rc::new(RuleSet::new(language, settings));
        let (nodes, seed) = (
            size.get().parse().unwrap_or(8),
            (js_sys::Math::random() * 1e15) as u64,
        );
        let fresh = in_slices(exercise_paced(&rules, app.semantics(), nodes, seed)).await;
        rest_after(start).await;
        match fresh {
            // The reader has gone on to something else meanwhile.
            _ if app.work.with(|now| *now != work) => {}
            Some(fresh) => app.change_request(History::Push, |request| *request = fresh),
            None => practice
                .feedback
                .set(Some((Tone::Wrong, NO_EXERCISE.into()))),
        }
    };
    let fresh = move || drawing.start(async move { draw().await });
    let trees = Memo::new(move |_| {
        practice
            .with(|practice, _| practice.tree_count())
            .unwrap_or(0)
    });
    let step = move |index: usize| {
        toggle(
            format!("Step {}", index + 1),
            Signal::derive(move || practice.shown.get() == index),
            move || practice.show(index),
        )
    };
    let steps = move || (trees.get() > 1).then(|| (0..trees.get()).map(step).collect::<Vec<_>>());
    view! {
        <h2>"Practice"</h2>
        <div class="settings">
            {select("You give", choices(LEVELS), level, set_level)}
            <div class="row">
                {select("Size", choices(SIZES), size.into(), move |chosen| size.set(chosen))}
                {button("New exercise", fresh)}
            </div>
            <p class="remark">
                "Any program in the editor is an exercise, and Share gives its link."
            </p>
            <div class="row">{steps}</div>
        </div>
    }
    .into_any()
}
