//! The list of recent work.

use crate::page::state::{App, Entry, MOST_RECENT, open_recent};
use crate::page::widgets::gradually;
use leptos::prelude::*;
use stepladder::definition::catalog::{self, Listing};
use stepladder::link::Work;
use stepladder::text::{counted, shortened};

/// The entries that are added to the page in one frame.
const BATCH: usize = 12;
/// The characters of a program that are shown.
const EXCERPT: usize = 200;
const MINUTE: u64 = 60_000;

fn age(saved: Option<u64>) -> String {
    let Some(saved) = saved else {
        return "your draft".into();
    };
    let (count, unit) = match (js_sys::Date::now() as u64).saturating_sub(saved) / MINUTE {
        0 => return "just now".into(),
        minutes @ ..60 => (minutes, "minute"),
        minutes @ ..1_440 => (minutes / 60, "hour"),
        minutes => (minutes / 1_440, "day"),
    };
    format!("{} ago", counted(count, unit))
}

fn title(work: &Work, listings: &[Listing]) -> String {
    let Some(definition) = &work.definition else {
        let listing = listings
            .iter()
            .find(|listing| listing.id == work.language || work.language.is_empty());
        return listing.map_or_else(
            || shortened(&work.language, 40),
            |listing| listing.title.clone(),
        );
    };
    // The rules may not load, so their title is only looked for.
    let heading = definition
        .lines()
        .find(|line| line.starts_with("language "));
    match heading.and_then(|line| line.split('"').nth(1)) {
        Some(title) => format!("{}, with its own rules", shortened(title, 40)),
        None => "A language of its own".into(),
    }
}

fn excerpt(text: &str) -> String {
    let words: Vec<&str> = text.split_whitespace().take(EXCERPT).collect();
    shortened(&words.join(" "), EXCERPT)
}

fn row(app: App, entry: Entry, listings: &[Listing]) -> AnyView {
    let (work, shelf) = (Work::decode(&entry.recent.fragment).work, app.keeper.shelf);
    let remarks = [
        Some(age(entry.recent.saved)),
        (!work.moves.is_empty())
            .then(|| format!("practice, {}", counted(work.moves.len() as u64, "move"))),
        shelf
            .with_value(|shelf| shelf.is_refused(&entry))
            .then(|| "only in this tab: storage is full or switched off".into()),
    ];
    let remarks = remarks
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" · ");
    let (entry, removed) = (StoredValue::new(entry), RwSignal::new(false));
    let open = move |_| {
        let fragment = entry.with_value(|entry| entry.recent.fragment.clone());
        open_recent(app, &fragment);
        app.dialog.set(None);
    };
    let remove = move |_| {
        shelf.update_value(|shelf| match removed.get_untracked() {
            true => drop(shelf.keep(&entry.read_value())),
            false => shelf.remove(&entry.read_value()),
        });
        removed.update(|removed| *removed = !*removed);
    };
    view! {
        <li>
            <button type="button" class="entry" disabled=removed on:click=open>
                <span><strong>{title(&work, listings)}</strong> " " <small>{remarks}</small></span>
                " "
                <code>{excerpt(&work.request.program)}</code>
                " "
                <small>{excerpt(&work.request.state)}</small>
            </button>
            <button type="button" class="quiet" on:click=remove>
                {move || if removed.get() { "Put back" } else { "Remove" }}
            </button>
        </li>
    }
    .into_any()
}

pub fn recent(app: App) -> AnyView {
    app.apply_typed_rules();
    app.keeper.flush();
    let entries = app.keeper.shelf.with_value(|shelf| shelf.entries());
    let about = format!(
        "What you write, and whatever an example, a language, a file or a link replaces, \
        is kept in this browser: the latest {MOST_RECENT}."
    );
    let list = if entries.is_empty() {
        view! { <p>"Nothing is here yet."</p> }.into_any()
    } else {
        let listings = catalog::listings();
        let rows = entries
            .into_iter()
            .map(move |entry| row(app, entry, &listings));
        view! { <ul class="recent">{gradually(BATCH, Box::new(rows))}</ul> }.into_any()
    };
    view! { <p class="remark">{about}</p> {list} }.into_any()
}
