//! Why a text could not be read, and the other languages that would read it.

use crate::page::browser::{self, Job};
use crate::page::state::{App, Program};
use crate::page::widgets::{button, diagnostic, go_to, message, quiet_button};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use stepladder::definition::catalog::{self, Listing};
use stepladder::engine::{Field, InputError};
use stepladder::language::Language;
use stepladder::sorting::Order;
use stepladder::syntax::Grammar;

/// Milliseconds without typing before other languages are tried, and the most of them to offer.
const IDLE: i32 = 250;
const OFFERS: usize = 3;
/// A longer text is read only by its own session, which takes it a slice at a time.
pub const SHORT: usize = 6_000;

/// The built-in languages that read a program which the one in use does not.
fn other_readers(app: App) -> RwSignal<Vec<Listing>> {
    let (others, trying) = (RwSignal::new(Vec::<Listing>::new()), Job::new());
    let grammars = StoredValue::new_local(FxHashMap::<&'static str, Option<Grammar>>::default());
    let reads = move |id: &'static str, program: &str| {
        let accepts = |all: &mut FxHashMap<_, Option<Grammar>>| {
            all.entry(id)
                .or_insert_with(|| Language::built_in_grammar(id))
                .as_ref()
                .is_some_and(|grammar| grammar.accepts(program))
        };
        grammars.try_update_value(accepts) == Some(true)
    };
    Effect::new(move || {
        let unread = app.main.error.with(|error| {
            error
                .as_ref()
                .is_some_and(|error| error.field == Field::Program)
        });
        let (program, own) = app
            .work
            .with_untracked(|work| (work.request.program.clone(), work.language.clone()));
        others.set(Vec::new());
        if !unread || program.len() >= SHORT {
            return trying.cancel();
        }
        trying.start(async move {
            browser::sleep(IDLE).await;
            let (mut listings, course) = (
                catalog::listings(),
                app.language.with(|language| language.course.clone()),
            );
            listings.order_by_key(|listing| listing.course != course);
            for listing in listings.into_iter().filter(|listing| listing.id != own) {
                browser::breathe().await;
                // One offer from each other course says enough.
                let said = listing.course != course
                    && others
                        .with(|all| all.iter().any(|offered| offered.course == listing.course));
                if !said && others.with(Vec::len) < OFFERS && reads(listing.id, &program) {
                    others.update(|others| others.push(listing));
                }
            }
        });
    });
    others
}

pub fn mistake(app: App) -> AnyView {
    let others = other_readers(app);
    let offer = move |listing: Listing| {
        button(format!("Switch to {}", listing.title), move || {
            app.choose_language(listing.id, None, Program::Kept)
        })
    };
    let shown = move |error: InputError| {
        let request = app.work.with_untracked(|work| work.request.clone());
        let (body, span) = match error.source(&request) {
            Some((name, source)) => (
                diagnostic(
                    &error.diagnostic,
                    &if name == "program" {
                        "Line".into()
                    } else {
                        format!("In the {name}, line")
                    },
                    source,
                ),
                error.diagnostic.span,
            ),
            None => (
                view! { <p>{message(&error.diagnostic.message)}</p> }.into_any(),
                Default::default(),
            ),
        };
        let long = (error.field == Field::Program && request.program.len() > 600)
            .then(|| quiet_button("Go there", move || go_to("Program", &request.program, span)));
        let offers = move || {
            (!others.with(Vec::is_empty)).then(|| {
                view! {
                    <p class="offers">
                        "Another language reads it: "
                        {others.get().into_iter().map(offer).collect::<Vec<_>>()}
                    </p>
                }
            })
        };
        view! { <div class="problem" role="alert">{body} {long}</div> {offers} }
    };
    (move || app.main.error.get().map(shown)).into_any()
}
