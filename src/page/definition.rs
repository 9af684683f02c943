//! Editing the rules: the same program's derivation follows as the reader types.

use super::{app::*, browser, editor::*, header, widgets::*};
use leptos::{prelude::*, task::spawn_local};
use stepladder::definition::{catalog, keywords_and_comments};
use stepladder::text::Diagnostic;

const TEMPLATE: &str = include_str!("template.sos");
/// If loading takes more milliseconds than this, it waits for a pause in the typing.
const SLOW: f64 = 40.0;
const PAUSE: i32 = 300;

pub fn definition(app: App) -> AnyView {
    let typed = RwSignal::new(None::<String>);
    let text = Memo::new(move |_| typed.get().unwrap_or_else(|| app.work.with(source_of)));
    let (slow, turn) = (StoredValue::new(false), StoredValue::new(0u64));
    let apply = move |text: String| {
        let (first, start) = (app.work.with_untracked(|work| work.definition.is_none()), browser::now());
        app.change(if first { History::Push } else { History::Replace }, |work| {
            (work.definition, work.picks, work.moves) = (Some(text), Vec::new(), Vec::new())
        });
        slow.try_set_value(browser::now() - start > SLOW);
    };
    let flush = move || typed.try_update(Option::take).flatten().into_iter().for_each(apply);
    on_cleanup(flush);
    let edit = Callback::new(move |text: String| {
        typed.set(Some(text));
        turn.update_value(|turn| *turn += 1);
        let mine = turn.get_value();
        match slow.get_value() {
            true => spawn_local(async move {
                browser::sleep(PAUSE).await;
                (turn.try_get_value() == Some(mine)).then(flush);
            }),
            false => flush(),
        }
    });
    let tints = Signal::derive(move || {
        let colours = text
            .with(|text| keywords_and_comments(text))
            .into_iter()
            .map(|(span, keyword)| (span, if keyword { "keyword" } else { "comment" }));
        let marks =
            app.diagnostics.get().into_iter().map(|it| (it.span, if it.is_error() { "wrong" } else { "doubtful" }));
        colours.chain(marks.filter(|_| typed.with(Option::is_none))).collect()
    });
    let entry = move |it: Diagnostic| {
        let (source, span) = (app.work.with_untracked(source_of), it.span);
        let body = diagnostic(&it, if it.is_error() { "Error at line" } else { "Warning at line" }, &source);
        view! { <div class=if it.is_error() { "problem" } else { "hint" }>{body} {quiet_button("Go there", move || go_to("Definition", &source, span))}</div> }
    };
    let messages = move || {
        match app.diagnostics.get() {
        all if all.is_empty() => view! { <p class="remark">"No errors. The tree follows what you type, and a link to it carries your rules."</p> }.into_any(),
        all => view! { <div role="alert">{all.into_iter().map(entry).collect::<Vec<_>>()}</div> }.into_any(),
    }
    };
    let language = move || app.work.get_untracked().language;
    let edited = Memo::new(move |_| {
        app.work.with(|work| work.definition.is_some() && catalog::source(&work.language).is_some())
    });
    let fresh = move || {
        app.choose_language(&language(), Some(TEMPLATE.into()), false);
        let example =
            app.language.with_untracked(|it| it.examples.first().map(|it| it.request.clone())).unwrap_or_default();
        app.change_request(History::Replace, |request| *request = example);
    };
    let save = move || {
        header::save(
            app,
            &format!("{}.sos", app.language.with_untracked(|it| it.id.replace(['/', '.'], "-"))),
            &text.get_untracked(),
        )
    };
    view! {
        <div class="definition">
            <div class="row">
                {button("New language", fresh)}
                {header::file_picker(app, "Open .sos…")}
                {button("Save .sos", save)}
                {move || edited.get().then(|| button("Revert", move || app.choose_language(&language(), None, true)))}
            </div>
            {editor("Definition", text, tints, Signal::derive(move || app.is_broken()), edit)}
            <div class="messages" tabindex="0" role="group" aria-label="Messages">{messages}</div>
        </div>
    }
    .into_any()
}
