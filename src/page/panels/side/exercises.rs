//! Beside an exercise: how much the student gives, and a new one.

use crate::page::browser::History;
use crate::page::panels::new_exercise::new_exercise;
use crate::page::state::App;
use crate::page::widgets::{choices, select, toggle};
use leptos::prelude::*;
use stepladder::study::Level;

const LEVELS: &[(&str, &str)] = &[
    ("results", "rules and results"),
    ("rules", "only the rules"),
];
/// In nodes.
const SIZES: &[(&str, &str)] = &[("4", "small"), ("8", "medium"), ("16", "large")];

pub fn settings(app: App) -> AnyView {
    let (practice, size) = (app.exercise, app.exercise.size);
    let level = Signal::derive(move || {
        app.work
            .with(|work| work.practice.map_or("", Level::name).to_string())
    });
    let set_level = move |name: String| {
        app.change(History::Push, |work| {
            (work.practice, work.moves) = (Level::named(&name), Vec::new())
        })
    };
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
                {new_exercise(app, "New exercise")}
            </div>
            <p class="remark">
                "Any program in the editor is an exercise, and Share gives its link."
            </p>
            <div class="row">{steps}</div>
        </div>
    }
    .into_any()
}
