//! Editing the rules: the same program's derivation follows as the reader types.

use crate::page::browser::{self, Job};
use crate::page::panels::files::{file_picker, file_stem, save_file};
use crate::page::state::{App, Program, source_of};
use crate::page::widgets::{button, diagnostic, editor, go_to, quiet_button, toggle};
use leptos::prelude::*;
use stepladder::definition::{catalog, keywords_and_comments};
use stepladder::text::Diagnostic;

const TEMPLATE: &str = include_str!("template.sos");
const ALL_WELL: &str =
    "No errors. The tree follows what you type, and a link to it carries your rules.";
/// If loading takes more milliseconds than this, it waits for a pause in the typing.
const SLOW: f64 = 25.0;
const PAUSE: i32 = 300;

pub fn definition(app: App) -> AnyView {
    let typed = app.typed_rules;
    let text = Memo::new(move |_| typed.get().unwrap_or_else(|| app.work.with(source_of)));
    let (slow, waiting) = (StoredValue::new(false), Job::new());
    on_cleanup(move || app.apply_typed_rules());
    let edit = Callback::new(move |text: String| {
        typed.set(Some(text));
        waiting.start(async move {
            if slow.get_value() {
                browser::sleep(PAUSE).await;
            }
            let start = browser::now();
            app.apply_typed_rules();
            slow.try_set_value(browser::now() - start > SLOW);
        });
    });
    let tints = Signal::derive(move || {
        let colours = text
            .with(|text| keywords_and_comments(text))
            .into_iter()
            .map(|(span, keyword)| (span, if keyword { "keyword" } else { "comment" }));
        let marks = app.diagnostics.get().into_iter().map(|found| {
            (
                found.span,
                if found.is_error() {
                    "wrong"
                } else {
                    "doubtful"
                },
            )
        });
        colours
            .chain(marks.filter(|_| typed.with(Option::is_none) && !app.loading.is_busy()))
            .collect()
    });
    let entry = move |found: Diagnostic| {
        let (source, span) = (app.work.with_untracked(source_of), found.span);
        let body = diagnostic(
            &found,
            if found.is_error() {
                "Error at line"
            } else {
                "Warning at line"
            },
            &source,
        );
        view! {
            <div class=if found.is_error() { "problem" } else { "hint" }>
                {body}
                {quiet_button("Go there", move || go_to("Definition", &source, span))}
            </div>
        }
    };
    let messages = move || {
        let all = app.diagnostics.get();
        if all.is_empty() {
            return view! { <p class="remark">{ALL_WELL}</p> }.into_any();
        }
        view! { <div role="alert">{all.into_iter().map(entry).collect::<Vec<_>>()}</div> }
            .into_any()
    };
    let language = move || app.work.get_untracked().language;
    let edited = Memo::new(move |_| {
        app.work
            .with(|work| work.definition.is_some() && catalog::source(&work.language).is_some())
    });
    let fresh = move || app.choose_language(&language(), Some(TEMPLATE.into()), Program::Example);
    let save = move || {
        save_file(
            app,
            &format!("{}.sos", file_stem(app)),
            &text.get_untracked(),
        )
    };
    let revert = move || app.choose_language(&language(), None, Program::Kept);
    let consulting = RwSignal::new(false);
    let consult = move || consulting.set(!consulting.get_untracked());
    view! {
        <div class="definition" class:consulting=consulting>
            <div class="row">
                {button("New language", fresh)}
                {file_picker(app, "Open .sos…")}
                {button("Save .sos", save)}
                {move || edited.get().then(|| button("Revert", revert))}
                {toggle("Reference", consulting.into(), consult)}
            </div>
            {editor("Definition", text, tints, Signal::derive(move || app.is_broken()), edit)}
            <div class="messages" tabindex="0" role="group" aria-label="Messages">{messages}</div>
            {move || consulting.get().then(reference)}
        </div>
    }
    .into_any()
}

/// The manual's summary of the format, without the manual's navigation.
fn reference() -> AnyView {
    view! {
        <iframe class="reference" title="The format at a glance" src="manual/reference.html?bare" />
    }
    .into_any()
}
