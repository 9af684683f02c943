//! Opens work from the address, the draft, the recent list or a file.

use super::app::{App, Drawer, Program};
use super::shelf::draft;
use super::work::{first_language, fitted, with_plain_line_ends};
use crate::page::browser::{self, History, Storage};
use leptos::{prelude::*, task::spawn_local};
use stepladder::definition::catalog;
use stepladder::language::{Example, Language};
use stepladder::limits;
use stepladder::link::{Decoded, View, Work};
use stepladder::text::{decode_with_warning, grouped, shortened};

/// Set while work is being opened. If it is still there next time, that work brought the page down.
const OPENING: &str = "stepladder.opening";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Link,
    Draft,
    Recent,
}

impl Origin {
    fn noun(self) -> &'static str {
        match self {
            Origin::Link => "link",
            Origin::Draft => "draft",
            Origin::Recent => "work",
        }
    }
}

/// Opens the work that the address holds, or else the draft, or else an example.
pub fn open_address(app: App) {
    match app.keeper.address.arrive() {
        link if !link.is_empty() => open(app, Origin::Link, &link),
        _ => open(app, Origin::Draft, &draft().unwrap_or_default()),
    }
}

/// Opens an entry of the recent list.
pub fn open_recent(app: App, fragment: &str) {
    open(app, Origin::Recent, fragment);
}

/// What a fragment holds, made fit to open, with a complaint that follows "This link".
fn read(fragment: &str) -> (Decoded, View) {
    let (mut decoded, view) = Work::decode_with_view(fragment);
    let work = &mut decoded.work;
    if catalog::source(&work.language).is_none() {
        if !work.language.is_empty() && work.definition.is_none() {
            let name = shortened(&work.language, 40);
            decoded.complaint.get_or_insert(format!(
                "is for “{name}”, a language that is not known here"
            ));
        }
        work.language = first_language().into();
    }
    for text in [&mut work.request.program, &mut work.request.state]
        .into_iter()
        .chain(&mut work.definition)
    {
        *text = with_plain_line_ends(text);
    }
    (decoded, view)
}

fn open(app: App, origin: Origin, fragment: &str) {
    app.apply_typed_rules();
    let (
        Decoded {
            work,
            has_program,
            complaint,
        },
        view,
    ) = read(fragment);
    let mark = format!("{} {}", fragment.len(), shortened(fragment, 200));
    let held =
        !work.embed && !fragment.is_empty() && Storage::Local.get(OPENING).as_ref() == Some(&mark);
    if !held && !work.embed {
        Storage::Local.set(OPENING, &mark);
    }
    let complaint = held
        .then(|| "did not finish opening last time, so it has not been run".into())
        .or(complaint);
    let whole = complaint.is_none();
    app.notice
        .set(complaint.map(|complaint| format!("This {} {complaint}.", origin.noun())));
    app.set_aside();
    app.keeper
        .own
        .set_value(origin != Origin::Link && has_program && whole);
    app.held.set(held);
    let adapt = move |language: &Language, work: &mut Work| {
        fit(app, origin, language, work);
        if !has_program {
            give_example(language, work);
        }
    };
    app.adaptation
        .set_value(if held { None } else { Some(Box::new(adapt)) });
    let notice = app.notice.get_untracked();
    app.set_view(&view);
    // If only the view is new, nothing else will show it.
    app.main.stage.look_again();
    app.set_work(work);
    if origin == Origin::Recent {
        app.keeper.save(History::Push);
    } else if whole && app.notice.get_untracked() == notice {
        // A link that could not be read whole stays as it came.
        app.keeper
            .address
            .write(History::Replace, app.keeper.fragment());
    }
    spawn_local(async move {
        browser::breathe().await;
        while untrack(|| app.is_reading()) {
            browser::sleep(20).await;
        }
        Storage::Local.remove(OPENING);
    });
}

/// Deals with what the language of some opened work turns out to lack.
fn fit(app: App, origin: Origin, language: &Language, work: &mut Work) {
    if app.is_broken() && !work.embed {
        app.drawer.set(Some(Drawer::Definition));
    }
    // No menu could take back a semantics or an option that the language does not have.
    if work.definition.is_none() {
        let unknown = language.semantics_named(&work.request.semantics).err();
        let unknown = unknown.or(language.settings(&work.request.options).err());
        if let (Some(why), None) = (unknown, app.notice.get_untracked()) {
            app.notice.set(Some(format!(
                "Part of this {} was left out: {why}.",
                origin.noun()
            )));
        }
        work.request = fitted(language, work.request.clone());
    }
}

fn give_example(language: &Language, Work { request, .. }: &mut Work) {
    let semantics = language.semantics_named(&request.semantics);
    let own = language
        .examples
        .iter()
        .find(|example| language.semantics_named(&example.request.semantics) == semantics);
    let Some(Example {
        request: example, ..
    }) = own.or(language.examples.first())
    else {
        return;
    };
    let texts = [&mut request.program, &mut request.state, &mut request.input];
    for (text, default) in texts
        .into_iter()
        .zip([&example.program, &example.state, &example.input])
    {
        if text.is_empty() {
            text.clone_from(default);
        }
    }
}

/// Opens a definition or a program.
pub fn open_file(app: App, file: web_sys::File) {
    let most = 2 * limits::SOURCE_BYTES;
    if file.size() > most as f64 {
        return app.notice.set(Some(format!(
            "{} is larger than the limit of {} bytes.",
            file.name(),
            grouped(most as u64 / 2)
        )));
    }
    spawn_local(async move {
        let Some(bytes) = browser::read(&file).await else {
            return app
                .notice
                .set(Some(format!("{} could not be read.", file.name())));
        };
        let (text, guess) = decode_with_warning(&bytes);
        let text = with_plain_line_ends(&text);
        if let Some(guess) = guess {
            app.notice
                .set(Some(format!("{}: {}.", file.name(), guess.message)));
        }
        if file.name().to_lowercase().ends_with(".sos") || text.starts_with("stepladder ") {
            app.choose_language(
                &app.work.get_untracked().language,
                Some(text),
                Program::KeptIfOwn,
            );
            app.drawer.set(Some(Drawer::Definition));
        } else {
            app.change_request(History::Push, |request| request.program = text);
        }
    });
}
