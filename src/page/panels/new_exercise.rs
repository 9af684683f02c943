//! The button that sets a random exercise.

use crate::page::browser::{self, History, Job, in_slices, rest_after};
use crate::page::state::{App, Tone};
use crate::page::widgets::button;
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::language::RuleSet;
use stepladder::study::exercise_paced;

const NO_EXERCISE: &str =
    "No random program of this language ran to a result. Try again, or type one.";

pub fn new_exercise(app: App, label: &'static str) -> AnyView {
    let (practice, size) = (app.exercise, app.exercise.size);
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
    button(label, fresh)
}
