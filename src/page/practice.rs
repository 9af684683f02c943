//! Practice: the student builds the tree. The moves are part of the work, so progress is in the link and the draft.

use super::{app::*, browser, job::*, typeset::maths, widgets::*};
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::language::RuleSet;
use stepladder::notation::{Brevity, Names};
use stepladder::study::{Level, Move, Practice, Task, exercise_paced};
use stepladder::syntax::{ANY, Printer, plain};

const NO_EXERCISE: &str =
    "No random program of this language ran to a result. Try again, or type one.";

#[derive(Clone, Copy, PartialEq)]
enum Tone {
    Right,
    Wrong,
    Hint,
}

#[derive(Clone, Copy)]
pub struct Exercise {
    practice: RwSignal<Option<(Practice, Level, Rc<Names>)>, LocalStorage>,
    feedback: RwSignal<Option<(Tone, String)>>,
    /// Which step's tree is shown.
    shown: RwSignal<usize>,
}

impl Exercise {
    pub fn new() -> Exercise {
        Exercise {
            practice: RwSignal::new_local(None),
            feedback: RwSignal::new(None),
            shown: RwSignal::new(0),
        }
    }

    /// Makes the exercise that the work holds.
    pub fn follow(self, app: App) {
        let work = app.work.get_untracked();
        let Some((level, problem)) = work.practice.zip(app.main.problem.get_untracked()) else {
            return self.practice.set(None);
        };
        let same = |it: &&(Practice, Level, Rc<Names>)| Rc::ptr_eq(&it.0.problem, &problem);
        let old = self.practice.with_untracked(|old| {
            old.as_ref()
                .filter(same)
                .map(|it| (it.1 == level && it.0.moves == work.moves, it.2.clone()))
        });
        if !old.as_ref().is_some_and(|(current, _)| *current) {
            let names =
                old.map_or_else(|| Rc::new(Names::new(problem.clone())), |(_, names)| names);
            let practice = Practice::new(problem, level, &work.moves);
            self.feedback.set(
                practice
                    .as_ref()
                    .err()
                    .map(|why| (Tone::Wrong, why.clone())),
            );
            self.practice
                .set(practice.ok().map(|practice| (practice, level, names)));
        }
        self.show(app, usize::MAX);
    }

    fn with<T>(self, using: impl FnOnce(&Practice, &Rc<Names>) -> T) -> Option<T> {
        self.practice
            .with(|practice| practice.as_ref().map(|it| using(&it.0, &it.2)))
    }

    fn show(self, app: App, index: usize) {
        let shown = untrack(|| {
            self.with(|practice, names| {
                self.shown.set(index.min(practice.tree_count() - 1));
                let (tree, current) = practice.tree(self.shown.get());
                app.main
                    .stage
                    .show_sketch(tree, names, current.unwrap_or(0));
            })
        });
        if shown.is_none() {
            app.main.stage.show_line(Vec::new());
        }
    }

    fn play(self, app: App, attempt: impl FnOnce(&mut Practice, &Names) -> Result<(), String>) {
        let tried = self.practice.try_update_untracked(|practice| {
            let (practice, _, names) = practice.as_mut()?;
            let trees = practice.tree_count();
            Some(attempt(practice, names).map(|()| {
                (
                    practice.moves.clone(),
                    (practice.tree_count() > trees).then_some(trees),
                )
            }))
        });
        match tried.flatten() {
            Some(Ok((moves, finished))) => {
                self.practice.notify();
                app.change(History::Replace, |work| work.moves = moves);
                self.feedback.set(Some((
                    Tone::Right,
                    finished.map_or("Right.".into(), |step| {
                        format!("Right: step {step} is done. Here is the next.")
                    }),
                )));
            }
            other => self
                .feedback
                .set(other.and_then(Result::err).map(|why| (Tone::Wrong, why))),
        }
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
    view! {
        <div class="run-bar">
            <p class=move || task().0 role="status">{move || task().1}</p>
            <div class="row">
                {button("Hint", hint)}
                {button("Finish this branch", move || exercise.play(app, |practice, _| practice.apply(Move::Finish)))}
                {button("Undo", move || app.change(History::Replace, |work| drop(work.moves.pop())))}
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
        exercise.play(app, |practice, names| practice.answer(&text, names));
    };
    // Most of a configuration is the one before it, and need not be typed again.
    let start = untrack(|| {
        exercise.with(|practice, names| {
            let (goal, grammar) = (practice.current()?.0, names.grammar());
            let judgment = Some(grammar.judgment(goal.judgment))
                .filter(|judgment| judgment.is_transition())?;
            let brevity = app.main.stage.scene.with_value(|scene| {
                scene
                    .as_ref()
                    .map_or(Brevity::NONE, |scene| scene.brevity())
            });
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
        request_animation_frame(move || drop(input.focus()));
    });
    view! {
        <form class="row" on:submit=check>
            <input type="text" aria-label="Result" placeholder="What stands for the ?" spellcheck="false" autocapitalize="off" autocomplete="off" node_ref=input />
            <button type="submit" class="primary">"Check"</button>
            {copy}
        </form>
    }
    .into_any()
}

pub fn panel(app: App) -> AnyView {
    let exercise = app.exercise;
    let pick = move |label: String, chosen: Move| {
        button(label, move || {
            exercise.play(app, |practice, _| practice.apply(chosen.clone()))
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
            let rule = practice.current().and_then(|it| it.1).map(|rule| {
                Printer::new(&language.grammar).print(&language.rule(rule).conclusion, ANY)
            });
            (practice.task(), names, rule)
        })?;
        Some(match task {
            Task::PickRule => {
                let rules: Vec<AnyView> =
                    names.into_iter().map(|name| pick(format!("({name})"), Move::Rule(name))).collect();
                view! { <div class="row maths" role="group" aria-label="Rules to pick from">{rules} {pick("No rule applies".into(), Move::NoRule)}</div> }.into_any()
            }
            Task::GiveResult => {
                view! { {result_form(app)} <p class="remark">"The rule concludes " {rule.map(maths)}</p> }.into_any()
            }
            Task::Finished => view! { <p>"The derivation is complete."</p> }.into_any(),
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
    view! { <section class="question" aria-label="Your move" tabindex="0"><div aria-live="polite">{feedback}</div> {question}</section> }.into_any()
}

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
    let trees = Memo::new(move |_| practice.with(|it, _| it.tree_count()).unwrap_or(0));
    let step = move |index: usize| {
        toggle(
            format!("Step {}", index + 1),
            Signal::derive(move || practice.shown.get() == index),
            move || practice.show(app, index),
        )
    };
    view! {
        <h2>"Practice"</h2>
        <div class="settings">
            {select("You give", choices(&[("results", "rules and results"), ("rules", "only the rules")]), level, set_level)}
            <div class="row">
                {select("Size", choices(&[("4", "small"), ("8", "medium"), ("16", "large")]), size.into(), move |chosen| size.set(chosen))}
                {button("New exercise", fresh)}
            </div>
            <p class="remark">"Any program in the editor is an exercise, and Share gives its link."</p>
            <div class="row">{move || (trees.get() > 1).then(|| (0..trees.get()).map(step).collect::<Vec<_>>())}</div>
        </div>
    }
    .into_any()
}
