//! Trying a language's theorems on random programs, and two programs on random states.

use super::{app::*, browser, editor::editor, widgets::*};
use leptos::{prelude::*, task::spawn_local};
use stepladder::language::Theorem;
use stepladder::study::{Counterexample, Equivalence, Trial};

const PROGRAMS: u64 = 500;
const STATES: u64 = 200;

/// Goes on with some work a slice at a time, until it says that it is done or its part of the page is gone.
fn in_slices(turn: StoredValue<u64>, mut slice: impl FnMut() -> bool + 'static) {
    turn.update_value(|turn| *turn += 1);
    let mine = turn.get_value();
    spawn_local(async move {
        while turn.try_get_value() == Some(mine) && !slice() {
            browser::breathe().await;
        }
    });
}

fn theorem(app: App, theorem: Theorem, started: Trigger) -> AnyView {
    let (report, found, turn) =
        (RwSignal::new(String::new()), RwSignal::new(None::<Counterexample>), StoredValue::new(0));
    let options = app.language.with_untracked(|language| {
        let named = |(option, values): &(usize, Vec<usize>)| {
            let option = &language.options[*option];
            format!(
                "{} = {}",
                option.name,
                values.iter().map(|value| option.values[*value].as_str()).collect::<Vec<_>>().join(" or ")
            )
        };
        theorem.guard.0.iter().map(named).collect::<Vec<_>>().join("; ")
    });
    let title = theorem.title.clone();
    Effect::new(move || {
        started.track();
        let mut trial = Trial::new(app.language.get_untracked(), theorem.clone(), turn.get_value() + 1, PROGRAMS);
        found.set(None);
        in_slices(turn, move || {
            let finished = browser::for_a_slice(|| trial.advance());
            report.set(if finished {
                format!("Found {}.", trial.report())
            } else {
                format!("Trying program {}…", trial.tried)
            });
            found.set(finished.then(|| trial.counterexample()).flatten());
            finished
        });
    });
    let counterexample = move |it: Counterexample| {
        let shown = [it.request.program.clone(), it.request.state.clone()].join("   ");
        let reason = it.reason.clone();
        let open = move || {
            let Counterexample { request, other, step, .. } = it.clone();
            let compare = other.map(|other| (other, request.options.clone()));
            app.drawer.set(None);
            app.change(History::Push, |work| {
                (work.request, work.compare, work.step, work.picks, work.practice) =
                    (request, compare, step, Vec::new(), None)
            });
        };
        view! { <div class="problem"><pre>{shown}</pre> <p>{reason}</p> {button("Open the counterexample", open)}</div> }
    };
    view! {
        <li>
            <h3>{title}</h3>
            {(!options.is_empty()).then(|| view! { <p class="remark">{format!("With {options}.")}</p> })}
            <p>{move || report.get()}</p>
            {move || found.get().map(counterexample)}
        </li>
    }
    .into_any()
}

fn equivalence(app: App) -> AnyView {
    let (other, verdict, turn) =
        (RwSignal::new(String::new()), RwSignal::new((String::new(), None::<String>)), StoredValue::new(0));
    let test = move || match Equivalence::new(
        &app.language.get_untracked(),
        &app.work.get_untracked().request,
        &other.get_untracked(),
        1,
        STATES,
    ) {
        Ok(mut test) => in_slices(turn, move || {
            let finished = browser::for_a_slice(|| test.advance());
            verdict.set((
                if finished { test.report() } else { format!("Trying state {}…", test.tried) },
                test.difference.clone().map(|it| it.0),
            ));
            finished
        }),
        Err((index, error)) => {
            let place = error.diagnostic.place(&if index == 0 {
                app.work.get_untracked().request.program
            } else {
                other.get_untracked()
            });
            verdict.set((
                format!(
                    "In the {} program, line {}, column {}: {error}",
                    ["first", "second"][index],
                    place.line,
                    place.column
                ),
                None,
            ));
        }
    };
    let shown = move || {
        let (text, state) = verdict.get();
        let take = |state: String| {
            button("Use that state", move || app.change_request(History::Push, |request| request.state = state.clone()))
        };
        view! { <p>{message(&text)} " " {state.map(take)}</p> }
    };
    view! {
        <h3>"Are two programs equivalent?"</h3>
        <div class="caption"><label for="Second">"Compare the program in the editor with"</label></div>
        {editor("Second", Memo::new(move |_| other.get()), Signal::stored(Vec::new()), Signal::stored(false), Callback::new(move |text| other.set(text)))}
        <div class="row">{button("Try random states", test)}</div>
        <div aria-live="polite">{shown}</div>
    }
    .into_any()
}

pub fn theorems(app: App) -> AnyView {
    let started = Trigger::new();
    let list = move || match app.language.with(|language| language.theorems.clone()) {
        all if all.is_empty() => {
            view! { <p>{message("This language states no theorems. A `theorem` line in its definition adds one.")}</p> }
                .into_any()
        }
        all => view! {
            <ul class="theorems">{all.into_iter().map(|it| theorem(app, it, started)).collect::<Vec<_>>()}</ul>
            <div class="row">{button("Try other programs", move || started.notify())}</div>
        }
        .into_any(),
    };
    view! {
        <div class="drawer-body">
            <p class="remark">"Each theorem is tried on random programs. That can find a counterexample; it is never a proof."</p>
            {list}
            {equivalence(app)}
        </div>
    }
    .into_any()
}
