//! Remarks on a program that was read: misleading indentation, and a type error that its run does
//! not look for.

use crate::page::browser::{self, History, Job, in_slices};
use crate::page::state::{App, Posed};
use crate::page::widgets::{COLOURED, diagnostic, message, quiet_button};
use leptos::prelude::*;
use stepladder::engine::{Problem, Run};
use stepladder::language::{Language, Request};
use stepladder::notation::{misleading_indentation, type_error};
use stepladder::pace::pause;
use stepladder::text::Diagnostic;

/// The nodes that a type check may take, and its work between pauses.
const TYPING_BUDGET: u64 = 20_000;
const BURST: u64 = 5_000;

fn typing_id(language: &Language) -> Option<String> {
    Some(language.semantics[language.typing()?].id.clone())
}

/// What the language's typing says against a program that is being evaluated.
async fn check_types(problem: &Problem, request: Request) -> Option<Diagnostic> {
    let language = problem.language();
    if !language.evaluates(problem.semantics) || request.program.len() >= COLOURED {
        return None;
    }
    let typing = Problem::new_paced(
        language,
        &Request {
            semantics: typing_id(language)?,
            ..request
        },
    )
    .await
    .ok()?;
    let mut run = Run::new(typing.into(), TYPING_BUDGET);
    while !run.advance(BURST) && run.work() < 5 * TYPING_BUDGET {
        pause().await;
    }
    type_error(&run)
}

/// Keeps the type error in `ill_typed`, for the editor to mark.
pub fn hints(app: App, ill_typed: RwSignal<Option<Diagnostic>>) -> AnyView {
    let (indented, checking) = (RwSignal::new(None), Job::new());
    Effect::new(move || {
        let problem =
            app.main.problem.get().filter(|_| {
                app.main.error.with(Option::is_none) && app.main.is_program.get_value()
            });
        let Some((problem, Posed { request, runs, .. })) = problem.zip(app.main.posed.get_value())
        else {
            indented.set(None);
            ill_typed.set(None);
            return checking.cancel();
        };
        checking.start(async move {
            browser::after_frame().await;
            indented.set(
                misleading_indentation(&problem, &request.program)
                    .map(|warning| (warning, request.program.clone())),
            );
            ill_typed.set(if runs {
                in_slices(check_types(&problem, request)).await
            } else {
                None
            });
        });
    });
    let indentation = move || {
        indented.get().map(|(warning, source)| {
            view! {
                <div class="hint">{diagnostic(&warning, "Line", &source)}</div>
            }
        })
    };
    let typing = move || {
        let (why, typing) = (
            ill_typed.get()?,
            app.language.with(|language| typing_id(language))?,
        );
        let show =
            move || app.change_request(History::Push, |request| request.semantics = typing.clone());
        Some(view! {
            <p class="hint">
                "This program is ill-typed: "
                {message(&why.message)}
                " "
                {quiet_button("See why", show)}
            </p>
        })
    };
    (indentation, typing).into_any()
}
