//! The languages, course by course, with a search.

use crate::page::browser;
use crate::page::state::{App, Program};
use leptos::{ev, html, prelude::*};
use stepladder::definition::catalog::{self, Listing};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};

/// The id of the reader's own language in the list. No other has a space.
const OWN: &str = "own definition";

/// Whether each word of a search is somewhere in what is said of a language.
fn is_found(listing: &Listing, search: &str) -> bool {
    let Listing {
        id,
        title,
        course,
        about,
    } = listing;
    let text = format!("{id} {title} {course} {about}").to_lowercase();
    search
        .to_lowercase()
        .split_whitespace()
        .all(|word| text.contains(word))
}

/// The language that Enter picks: one that is named outright goes before one that is mentioned.
fn best<'a>(listings: &'a [Listing], search: &str) -> Option<&'a Listing> {
    let wanted = search.trim().to_lowercase();
    let rank = |listing: &&Listing| {
        let title = listing.title.to_lowercase();
        (
            listing.id != wanted && title != wanted,
            !title.contains(&wanted),
        )
    };
    listings
        .iter()
        .filter(|listing| is_found(listing, search))
        .min_by_key(rank)
}

/// The arrow keys go from the search through the languages.
fn move_focus(event: &ev::KeyboardEvent) -> Option<()> {
    let back = ["ArrowDown", "ArrowUp"]
        .iter()
        .position(|key| *key == event.key())?
        == 1;
    let here = event_target::<Element>(event);
    let stops = here
        .closest("dialog")
        .ok()??
        .query_selector_all("input, .language")
        .ok()?;
    let at = (0..stops.length()).find(|at| stops.get(*at).as_ref() == Some(&here))?;
    event.prevent_default();
    let next = stops.get(if back { at.checked_sub(1)? } else { at + 1 })?;
    next.unchecked_into::<HtmlElement>().focus().ok()
}

pub fn languages(app: App, close: impl Fn() + Copy + Send + Sync + 'static) -> AnyView {
    let (search, input) = (RwSignal::new(String::new()), NodeRef::<html::Input>::new());
    input.on_load(|input| browser::take_as_typed(&input));
    let work = app.work.get_untracked();
    let mut all = catalog::listings();
    if app.own_definition.with_untracked(Option::is_some) {
        all.insert(
            0,
            Listing {
                id: OWN,
                title: "Your own language".into(),
                course: "Yours".into(),
                about: "The rules that you last edited or opened.".into(),
            },
        );
    }
    let current = all
        .iter()
        .map(|listing| listing.id)
        .find(|id| match work.definition {
            Some(_) => *id == OWN,
            None => *id == work.language,
        });
    let listings = StoredValue::new(all);
    let choose = move |id: &str| {
        close();
        match id {
            _ if current == Some(id) => {}
            OWN => app.choose_language(
                &app.work.get_untracked().language,
                app.own_definition.get_untracked(),
                Program::KeptIfOwn,
            ),
            id => app.choose_language(id, None, Program::KeptIfOwn),
        }
    };
    let first = Memo::new(move |_| {
        let search = Some(search.get()).filter(|search| !search.trim().is_empty())?;
        listings.with_value(|all| best(all, &search).map(|listing| listing.id))
    });
    let entry = move |listing: &Listing| {
        let id = listing.id;
        view! {
            <li>
                <button
                    type="button"
                    class=if first.get() == Some(id) { "language first" } else { "language" }
                    value=id
                    aria-current=(current == Some(id)).then_some("true")
                    on:click=move |_| choose(id)
                >
                    <strong>{listing.title.clone()}</strong>
                    <small>{listing.about.clone()}</small>
                </button>
            </li>
        }
        .into_any()
    };
    let courses = move || {
        let mut found = listings.get_value();
        search.with(|search| found.retain(|listing| is_found(listing, search)));
        let course = |course: &[Listing]| {
            view! {
                <h3>{course[0].course.clone()}</h3>
                <ul>{course.iter().map(entry).collect::<Vec<_>>()}</ul>
            }
            .into_any()
        };
        found
            .chunk_by(|left, right| left.course == right.course)
            .map(course)
            .collect::<Vec<_>>()
    };
    let missing = move || {
        let none = first.get().is_none() && search.with(|search| !search.trim().is_empty());
        none.then_some("No language has those words. To write your own, use More ▸ Edit the rules.")
    };
    let enter = move |event: ev::KeyboardEvent| {
        if let Some(id) = first.get_untracked().filter(|_| event.key() == "Enter") {
            // The key would go on to press the button that has the focus back.
            event.prevent_default();
            choose(id);
        }
    };
    view! {
        <div class="catalogue" on:keydown=move |event| { move_focus(&event); }>
            <input
                type="search"
                aria-label="Search the languages"
                placeholder="Search by name, course or topic"
                autofocus=!browser::is_phone()
                node_ref=input
                on:input=move |event| search.set(event_target_value(&event))
                on:keydown=enter
            />
            <p class="remark" aria-live="polite">{missing}</p>
            <div class="courses">{courses}</div>
        </div>
    }
    .into_any()
}
