//! Practice: the student builds the tree, a rule and a result at a time.

use crate::page::browser::{self, History};
use crate::page::panels::new_exercise::new_exercise;
use crate::page::state::{App, Tone};
use crate::page::widgets::{button, maths, message};
use leptos::prelude::*;

use stepladder::notation::Names;
use stepladder::study::{Move, Practice, Task};
use stepladder::syntax::{ANY, Printer, plain};

fn play(app: App, attempt: impl FnOnce(&mut Practice, &Names) -> Result<(), String>) {
    if let Some(moves) = app.exercise.play(attempt) {
        app.change(History::Replace, |work| work.moves = moves);
    }
}

pub fn bar(app: App) -> AnyView {
    let exercise = app.exercise;
    let task = move || match exercise.with(|practice, _| practice.task()) {
        Some(Task::PickRule) => ("status", "Practice: pick the rule for the marked goal"),
        Some(Task::GiveResult) => ("status", "Practice: give the result of the marked goal"),
        Some(Task::Finished) => ("status done", "Practice: complete"),
        None => ("status", "Practice"),
    };
    let hint = move || {
        exercise.feedback.set(untrack(|| {
            exercise.with(|practice, _| (Tone::Hint, practice.hint()))
        }))
    };
    let finish = move || play(app, |practice, _| practice.apply(Move::Finish));
    let undo = move || app.change(History::Replace, |work| drop(work.moves.pop()));
    view! {
        <div class="run-bar">
            <p class=move || task().0 role="status">{move || task().1}</p>
            <div class="row">
                {button("Hint", hint)}
                {button("Finish this branch", finish)}
                {button("Undo", undo)}
            </div>
        </div>
    }
    .into_any()
}

fn result_form(app: App) -> AnyView {
    let (exercise, input) = (app.exercise, NodeRef::<leptos::html::Input>::new());
    let check = move |event: leptos::ev::SubmitEvent| {
        event.prevent_default();
        let text = input
            .get_untracked()
            .map(|input| input.value())
            .unwrap_or_default();
        play(app, |practice, names| practice.answer(&text, names));
    };
    // Most of a configuration is the one before it, and need not be typed again.
    let start = untrack(|| {
        exercise.with(|practice, names| {
            let (goal, grammar) = (practice.current()?.0, names.grammar());
            let judgment = Some(grammar.judgment(goal.judgment))
                .filter(|judgment| judgment.is_transition())?;
            let brevity = app.main.stage.brevity();
            Some(plain(&names.print(
                &grammar.result(goal.judgment, 0, &goal.inputs[judgment.context()..]),
                ANY,
                brevity,
                &[],
                2_000,
            )))
        })
    });
    let copy = start.flatten().map(|text| {
        button("Copy the left side", move || {
            if let Some(input) = input.get_untracked() {
                input.set_value(&text);
                let _ = input.focus();
            }
        })
    });
    input.on_load(|input| {
        input.set_value("");
        browser::take_as_typed(&input);
        request_animation_frame(move || drop(input.focus()));
    });
    view! {
        <form class="row" on:submit=check>
            <input
                type="text"
                aria-label="Result"
                placeholder="What stands for the ?"
                node_ref=input
            />
            <button type="submit" class="primary">"Check"</button>
            {copy}
        </form>
    }
    .into_any()
}

/// How the exercise went, and the offer of another.
fn summary(app: App) -> AnyView {
    let told = app
        .exercise
        .with(|practice, _| practice.summary().sentences());
    let mut sentences = told.unwrap_or_default().into_iter();
    let goals = sentences.next();
    let mistakes: Vec<_> = sentences
        .map(|text| view! { <p class="remark">{text}</p> })
        .collect();
    view! {
        <div class="summary" role="group" aria-label="Summary">
            <p>"The exercise is complete. " {goals}</p>
            {mistakes}
        </div>
        <div class="row">{new_exercise(app, "Another exercise")}</div>
    }
    .into_any()
}

pub fn panel(app: App) -> AnyView {
    let exercise = app.exercise;
    let pick = move |label: String, chosen: Move| {
        button(label, move || {
            play(app, |practice, _| practice.apply(chosen.clone()))
        })
    };
    let question = move || {
        let (task, names, rule) = exercise.with(|practice, _| {
            let language = practice.problem.language();
            let names: Vec<String> = practice
                .rules()
                .into_iter()
                .map(|rule| language.rule(rule).name.clone())
                .collect();
            let rule = practice.current().and_then(|(_, rule)| rule).map(|rule| {
                Printer::new(&language.grammar).print(&language.rule(rule).conclusion, ANY)
            });
            (practice.task(), names, rule)
        })?;
        Some(match task {
            Task::PickRule => {
                let rules: Vec<AnyView> = names
                    .into_iter()
                    .map(|name| pick(format!("({name})"), Move::Rule(name)))
                    .collect();
                view! {
                    <div class="row maths" role="group" aria-label="Rules to pick from">
                        {rules}
                        {pick("No rule applies".into(), Move::NoRule)}
                    </div>
                }
                .into_any()
            }
            Task::GiveResult => view! {
                {result_form(app)}
                <p class="remark">"The rule concludes " {rule.map(maths)}</p>
            }
            .into_any(),
            Task::Finished => summary(app),
        })
    };
    let feedback = move || {
        exercise.feedback.get().map(|(tone, text)| {
            let (class, lead) = match tone {
                Tone::Right => ("feedback right", "✓ "),
                Tone::Wrong => ("feedback wrong", "✗ "),
                Tone::Hint => ("feedback", "Hint: "),
            };
            view! { <p class=class>{lead} {message(&text)}</p> }
        })
    };
    view! {
        <section class="question" aria-label="Your move" tabindex="0">
            <div aria-live="polite">{feedback}</div>
            {question}
        </section>
    }
    .into_any()
}
