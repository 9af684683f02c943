//! The program, its state and its input, and what there is to say about them.

use super::{app::*, browser, editor::*, hints::hints, job::Job, typeset::maths, widgets::*};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use stepladder::definition::catalog::{self, Listing};
use stepladder::engine::{Field, InputError, Problem};
use stepladder::language::{Example, Language, Request};
use stepladder::sorting::sort_by_key;
use stepladder::syntax::{Class, Grammar, Printer, highlight, split_configuration};

/// Milliseconds without typing before other languages are tried, and the most of them to offer.
const IDLE: i32 = 250;
const OFFERS: usize = 3;
/// A longer text is read only by its own session, which takes it a slice at a time.
const SHORT: usize = 6_000;

fn text_of(request: &Request, field: Field) -> &String {
    match field {
        Field::State => &request.state,
        Field::Input => &request.input,
        _ => &request.program,
    }
}

fn edit(app: App, field: Field, text: String) {
    let split = if text.len() < SHORT {
        split_configuration(&text)
    } else {
        None
    };
    let split = split.filter(|_| {
        app.language
            .with_untracked(|language| language.grammar.accepts(&text))
    });
    app.change_request(History::Replace, |request| match (field, split) {
        (Field::State, _) => request.state = text,
        (Field::Input, _) => request.input = text,
        (_, Some((program, state))) => {
            [request.program, request.state] =
                [program, state].map(|it| text[it.start..it.end].trim().to_string())
        }
        _ => request.program = text,
    });
}

fn field(app: App, label: &'static str, field: Field) -> AnyView {
    let text = Memo::new(move |_| app.work.with(|work| text_of(&work.request, field).clone()));
    let error = Memo::new(move |_| {
        app.main.error.with(|error| {
            error
                .as_ref()
                .filter(|it| it.field == field)
                .map(|it| it.diagnostic.span)
        })
    });
    let colours = Memo::new(move |_| {
        let class = |class| match class {
            Some(Class::Keyword) => "keyword",
            Some(_) => "number",
            None => "comment",
        };
        let tints = |text: &String| {
            app.language
                .with(|it| highlight(&it.grammar, text))
                .into_iter()
                .map(|(span, kind)| (span, class(kind)))
                .collect()
        };
        text.with(|text| {
            if text.len() <= COLOURED {
                tints(text)
            } else {
                Vec::new()
            }
        })
    });
    let tints = Signal::derive(move || {
        let pointed = (field == Field::Program)
            .then(|| app.pointed.get())
            .flatten()
            .map(|span| (span, "pointed"));
        colours
            .get()
            .into_iter()
            .chain(pointed)
            .chain(error.get().map(|span| (span, "wrong")))
            .collect()
    });
    editor(
        label,
        text,
        tints,
        Signal::derive(move || error.get().is_some()),
        Callback::new(move |text| edit(app, field, text)),
    )
}

pub fn inputs(app: App) -> AnyView {
    let reading = RwSignal::new(false);
    let takes_input = Memo::new(move |_| {
        let semantics = app.semantics();
        app.work.with(|work| !work.request.input.is_empty())
            || app
                .language
                .with(|language| language.takes_input(semantics))
    });
    let about = Memo::new(move |_| {
        let example = app
            .example()
            .filter(|_| app.work.with(|work| work.practice.is_none()));
        let options = app
            .work
            .with(|work| app.language.with(|it| it.settings(&work.request.options)));
        app.language.with(|language| {
            let fits = |it: &&Example| {
                language.semantics_named(&it.request.semantics) == Ok(app.semantics())
                    && language.settings(&it.request.options) == options
            };
            example
                .and_then(|index| language.examples.get(index))
                .filter(fits)
                .map(|it| it.about.clone())
        })
    });
    view! {
        <section class="inputs" aria-label="What to run">
            <p class="about">{move || app.language.with(|language| language.about.clone())}</p>
            <div class="caption"><label for="Program">"Program"</label> {toggle("Read as", reading.into(), move || reading.update(|on| *on = !*on))}</div>
            {field(app, "Program", Field::Program)}
            {move || reading.get().then(|| read_as(app))}
            <div class="caption"><label for="State">"State"</label> <span>{move || state_hint(app)}</span></div>
            {field(app, "State", Field::State)}
            {move || takes_input.get().then(|| view! {
                <div class="caption"><label for="Input">"Input"</label> <span>"the numbers to read"</span></div>
                {field(app, "Input", Field::Input)}
            })}
            {error(app)}
            {move || about.get().map(|about| view! { <p class="remark">{about}</p> })}
            {hints(app)}
        </section>
    }
    .into_any()
}

fn state_hint(app: App) -> String {
    let semantics = app.semantics();
    app.language.with(|language| {
        match language.semantics[semantics].entries[0]
            .state
            .map(|sort| &language.grammar.sort(sort).noun)
        {
            Some(noun) if noun == "state" => "such as x = 3, y = 5".into(),
            Some(noun) => format!("the {noun}"),
            None => "this semantics has none".into(),
        }
    })
}

fn read_as(app: App) -> AnyView {
    let tokens = move || {
        let print = |problem: &std::rc::Rc<Problem>| {
            Printer {
                all_brackets: true,
                limit: 2_000,
                ..Printer::new(problem.grammar())
            }
            .print(&problem.program, problem.sort)
        };
        app.main
            .problem
            .with(|problem| problem.as_ref().map(print).map(maths))
    };
    view! { <p class="read-as" tabindex="0">{tokens}</p> }.into_any()
}

/// The built-in languages that read a program which the one in use does not.
fn other_readers(app: App) -> RwSignal<Vec<Listing>> {
    let (others, trying) = (RwSignal::new(Vec::<Listing>::new()), Job::new());
    let grammars = StoredValue::new_local(FxHashMap::<&'static str, Option<Grammar>>::default());
    let reads = move |id: &'static str, program: &str| {
        let accepts = |all: &mut FxHashMap<_, Option<Grammar>>| {
            all.entry(id)
                .or_insert_with(|| Language::built_in_grammar(id))
                .as_ref()
                .is_some_and(|it| it.accepts(program))
        };
        grammars.try_update_value(accepts) == Some(true)
    };
    Effect::new(move || {
        let unread = app
            .main
            .error
            .with(|error| error.as_ref().is_some_and(|it| it.field == Field::Program));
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
                app.language.with(|it| it.course.clone()),
            );
            sort_by_key(&mut listings, |listing| listing.course != course);
            for listing in listings.into_iter().filter(|listing| listing.id != own) {
                browser::breathe().await;
                // One offer from each other course says enough.
                let said = listing.course != course
                    && others.with(|all| all.iter().any(|it| it.course == listing.course));
                if !said && others.with(Vec::len) < OFFERS && reads(listing.id, &program) {
                    others.update(|others| others.push(listing));
                }
            }
        });
    });
    others
}

fn error(app: App) -> AnyView {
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
            (!others.with(Vec::is_empty)).then(|| view! { <p class="offers">"Another language reads it: " {others.get().into_iter().map(offer).collect::<Vec<_>>()}</p> })
        };
        view! { <div class="problem" role="alert">{body} {long}</div> {offers} }
    };
    (move || app.main.error.get().map(shown)).into_any()
}
