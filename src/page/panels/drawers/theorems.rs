//! Trying a language's theorems on random programs, and two programs on random states.

use crate::page::browser::{self, History, Job, for_a_slice};
use crate::page::state::App;
use crate::page::widgets::{button, editor, message};
use leptos::prelude::*;
use stepladder::language::Theorem;
use stepladder::study::{Counterexample, Equivalence, Trial, TrialVerdict};
use stepladder::text::Place;

const PROGRAMS: u64 = 2_000;
const STATES: u64 = 200;
const ABOUT: &str = "Each theorem is tried on random programs. \
    That can find a counterexample; it is never a proof.";
const NONE_STATED: &str =
    "This language states no theorems. A `theorem` line in its definition adds one.";

fn theorem(app: App, theorem: Theorem, seed: RwSignal<u64>) -> AnyView {
    let (report, found, trying) = (
        RwSignal::new(String::new()),
        RwSignal::new(None::<Counterexample>),
        Job::new(),
    );
    let chosen = Memo::new(move |_| app.work.with(|work| work.request.options.clone()));
    let untested = RwSignal::new(false);
    let options = app.language.with_untracked(|language| {
        let named = |(option, values): &(usize, Vec<usize>)| {
            let option = &language.options[*option];
            format!(
                "{}: {}",
                language.option_label(&option.name),
                values
                    .iter()
                    .map(|value| language.value_label(&option.name, &option.values[*value]))
                    .collect::<Vec<_>>()
                    .join(" or ")
            )
        };
        theorem
            .guard
            .0
            .iter()
            .map(named)
            .collect::<Vec<_>>()
            .join("; ")
    });
    let title = theorem.title.clone();
    Effect::new(move || {
        let mut trial = Trial::with_options(
            app.language.get_untracked(),
            theorem.clone(),
            &chosen.get(),
            seed.get(),
            PROGRAMS,
        );
        found.set(None);
        untested.set(false);
        trying.start(async move {
            browser::breathe().await;
            while !for_a_slice(|| trial.advance()) {
                report.set(format!("Trying program {}…", trial.tried));
                browser::breathe().await;
            }
            let text = trial.report();
            untested.set(trial.verdict() == TrialVerdict::Untested);
            report.set(match untested.get() {
                true => format!("This is no pass, since it was {text}."),
                false => format!("Found {text}."),
            });
            found.set(trial.counterexample());
        });
    });
    let counterexample = move |counterexample: Counterexample| {
        let shown = [
            counterexample.request.program.clone(),
            counterexample.request.state.clone(),
        ]
        .join("   ");
        let reason = counterexample.reason.clone();
        let open = move || {
            let Counterexample {
                request,
                other,
                step,
                ..
            } = counterexample.clone();
            let compare = other.map(|other| (other, request.options.clone()));
            app.drawer.set(None);
            app.change(History::Push, |work| {
                (
                    work.request,
                    work.compare,
                    work.step,
                    work.picks,
                    work.practice,
                ) = (request, compare, step, Vec::new(), None)
            });
        };
        view! {
            <div class="problem">
                <pre>{shown}</pre>
                <p>{message(&reason)}</p>
                {button("Open the counterexample", open)}
            </div>
        }
    };
    let guard = (!options.is_empty()).then(|| view! { <p class="remark">{options + "."}</p> });
    view! {
        <li>
            <h3>{title}</h3>
            {guard}
            <p class:hint=untested>{move || message(&report.get())}</p>
            {move || found.get().map(counterexample)}
        </li>
    }
    .into_any()
}

fn equivalence(app: App) -> AnyView {
    let (other, trying) = (RwSignal::new(String::new()), Job::new());
    let verdict = RwSignal::new((String::new(), None::<String>));
    let compare = async move || {
        let (request, second) = (app.work.get().request, other.get());
        let mut test = match Equivalence::new(&app.language.get(), &request, &second, 1, STATES) {
            Ok(test) => test,
            Err((index, error)) => {
                let (name, text) = [("first", &request.program), ("second", &second)][index];
                let Place { line, column, .. } = error.diagnostic.place(text);
                return verdict.set((
                    format!("In the {name} program, line {line}, column {column}: {error}"),
                    None,
                ));
            }
        };
        while !for_a_slice(|| test.advance()) {
            verdict.set((format!("Trying state {}…", test.tried), None));
            browser::breathe().await;
        }
        verdict.set((test.report(), test.difference.map(|(state, _)| state)));
    };
    let test = move || trying.start(async move { compare().await });
    let shown = move || {
        let (text, state) = verdict.get();
        let take = |state: String| {
            button("Use that state", move || {
                app.change_request(History::Push, |request| request.state = state.clone())
            })
        };
        view! { <p>{message(&text)} " " {state.map(take)}</p> }
    };
    let second = editor(
        "Second",
        Memo::new(move |_| other.get()),
        Signal::stored(Vec::new()),
        Signal::stored(false),
        Callback::new(move |text| other.set(text)),
    );
    view! {
        <h3>"Are two programs equivalent?"</h3>
        <div class="caption">
            <label for="Second">"Compare the program in the editor with"</label>
        </div>
        {second}
        <div class="row">{button("Try random states", test)}</div>
        <div aria-live="polite">{shown}</div>
    }
    .into_any()
}

pub fn theorems(app: App) -> AnyView {
    let seed = RwSignal::new(1);
    let list = move || {
        let stated = app.language.with(|language| language.theorems.clone());
        if stated.is_empty() {
            return view! { <p>{message(NONE_STATED)}</p> }.into_any();
        }
        let trials: Vec<_> = stated
            .into_iter()
            .map(|stated| theorem(app, stated, seed))
            .collect();
        let reseed = move || seed.update(|seed| *seed += 1);
        view! {
            <ul class="theorems">{trials}</ul>
            <div class="row">{button("Try other programs", reseed)}</div>
        }
        .into_any()
    };
    view! {
        <div class="drawer-body">
            <p class="remark">{ABOUT}</p>
            {list}
            {equivalence(app)}
        </div>
    }
    .into_any()
}
