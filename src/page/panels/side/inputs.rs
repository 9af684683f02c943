//! The program, its state and its input, and what there is to say about them.

use super::hints::hints;
use super::mistake::{SHORT, mistake};
use crate::page::browser::History;
use crate::page::panels::pickers::{examples, options};
use crate::page::state::App;
use crate::page::widgets::{COLOURED, Tint, editor, maths, toggle};
use leptos::prelude::*;
use stepladder::claim::Verdict;
use stepladder::engine::{Field, Problem};
use stepladder::language::{Example, Request};
use stepladder::syntax::{Class, Printer, highlight, split_configuration};
use stepladder::text::{Diagnostic, Span};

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
                [program, state].map(|span| text[span.start..span.end].trim().to_string())
        }
        _ => request.program = text,
    });
}

/// What is marked in a program that was read: the phrase that is pointed at, one with no type, and
/// the false parts of a claim. `hinted` is a type error that the run itself does not look for.
fn program_marks(app: App, hinted: Option<Span>) -> Vec<Tint> {
    if app.main.error.with(Option::is_some) || app.is_reading() {
        return Vec::new();
    }
    let mut marks = Vec::from_iter(app.pointed.get().map(|span| (span, "pointed")));
    marks.extend(hinted.map(|span| (span, "doubtful")));
    app.main.report.with(|report| {
        let findings = report.claim.iter().flat_map(|claim| &claim.findings);
        let false_parts = findings.filter(|finding| finding.verdict == Verdict::False);
        let spans = false_parts
            .map(|finding| finding.span)
            .chain(report.ill_typed);
        marks.extend(spans.map(|span| (span, "wrong")));
    });
    marks
}

fn field(app: App, label: &'static str, field: Field, marks: Signal<Vec<Tint>>) -> AnyView {
    let text = Memo::new(move |_| app.work.with(|work| text_of(&work.request, field).clone()));
    let error = Memo::new(move |_| {
        app.main.error.with(|error| {
            error
                .as_ref()
                .filter(|error| error.field == field)
                .map(|error| error.diagnostic.span)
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
                .with(|language| highlight(&language.grammar, text))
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
        colours
            .get()
            .into_iter()
            .chain(marks.get())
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
    let ill_typed = RwSignal::new(None::<Diagnostic>);
    let marks = Memo::new(move |_| program_marks(app, ill_typed.get().map(|error| error.span)));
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
        let options = app.work.with(|work| {
            app.language
                .with(|language| language.settings(&work.request.options))
        });
        app.language.with(|language| {
            let fits = |example: &&Example| {
                language.semantics_named(&example.request.semantics) == Ok(app.semantics())
                    && language.settings(&example.request.options) == options
            };
            example
                .and_then(|index| language.examples.get(index))
                .filter(fits)
                .map(|example| example.about.clone())
        })
    });
    let toggle_reading = move || reading.update(|on| *on = !*on);
    let noun = Memo::new(move |_| state_hint(app));
    let takes_state = Memo::new(move |_| {
        noun.with(Option::is_some) || app.work.with(|work| !work.request.state.is_empty())
    });
    let state = move || {
        takes_state.get().then(|| {
            view! {
                <div class="caption">
                    <label for="State">"State"</label>
                    <span>{move || noun.get().unwrap_or("this semantics has none".into())}</span>
                </div>
                {field(app, "State", Field::State, Signal::default())}
            }
        })
    };
    let input = move || {
        takes_input.get().then(|| {
            view! {
                <div class="caption">
                    <label for="Input">"Input"</label>
                    <span>"the numbers to read"</span>
                </div>
                {field(app, "Input", Field::Input, Signal::default())}
            }
        })
    };
    view! {
        <section class="inputs" aria-label="What to run">
            <p class="about">{move || app.language.with(|language| language.about.clone())}</p>
            <div class="caption">
                <label for="Program">"Program"</label>
                {examples(app)}
                {toggle("Read as", reading.into(), toggle_reading)}
            </div>
            {field(app, "Program", Field::Program, marks.into())}
            {move || reading.get().then(|| read_as(app))}
            {state}
            {input}
            {options(app)}
            {mistake(app)}
            {move || about.get().map(|about| view! { <p class="remark">{about}</p> })}
            {hints(app, ill_typed)}
        </section>
    }
    .into_any()
}

/// What to type as the state, if the semantics takes one.
fn state_hint(app: App) -> Option<String> {
    let semantics = app.semantics();
    app.language.with(|language| {
        let sort = language.semantics[semantics]
            .entries
            .iter()
            .find_map(|entry| entry.state)?;
        Some(match &language.grammar.sort(sort).noun[..] {
            "state" => "such as x = 3, y = 5".into(),
            noun => format!("the {noun}"),
        })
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
