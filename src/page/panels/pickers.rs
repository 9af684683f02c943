//! The menus that choose what to run: a language, its semantics and options, and an example.

use crate::page::browser::History;
use crate::page::state::{App, Program};
use crate::page::widgets::{select, toggle};
use leptos::prelude::*;
use stepladder::definition::LanguageOption;
use stepladder::definition::catalog::{self, Listing};
use stepladder::language::{Example, Language, Semantics};

/// The value of the reader's own language in the menu. No id has a space.
const OWN: &str = "own definition";

pub fn languages(app: App) -> AnyView {
    let chosen = Memo::new(move |_| {
        app.work.with(|work| {
            if work.definition.is_some() {
                OWN.into()
            } else {
                work.language.clone()
            }
        })
    });
    let option = move |listing: &Listing| {
        let id = listing.id;
        view! {
            <option
                value=id
                title=listing.about.clone()
                data-about=listing.about.clone()
                prop:selected=move || chosen.get() == id
            >
                {listing.title.clone()}
            </option>
        }
    };
    let group = |course: &[Listing]| {
        view! {
            <optgroup label=course[0].course.clone()>
                {course.iter().map(option).collect::<Vec<_>>()}
            </optgroup>
        }
    };
    let groups: Vec<_> = catalog::listings()
        .chunk_by(|left, right| left.course == right.course)
        .map(group)
        .collect();
    let has_own = Memo::new(move |_| app.own_definition.with(Option::is_some));
    let own = move || {
        has_own.get().then(|| {
            view! {
                <option value=OWN prop:selected=move || chosen.get() == OWN>
                    "Your own language"
                </option>
            }
        })
    };
    let choose = move |event| match event_target_value(&event).as_str() {
        OWN => app.choose_language(
            &app.work.get_untracked().language,
            app.own_definition.get_untracked(),
            Program::KeptIfOwn,
        ),
        id => app.choose_language(id, None, Program::KeptIfOwn),
    };
    view! {
        <select class="languages" aria-label="Language" on:change=choose>{groups} {own}</select>
    }
    .into_any()
}

/// Menus for the options that matter to a semantics. `prefix` goes before each one's name.
pub fn option_menus(
    language: &Language,
    semantics: usize,
    prefix: &str,
    given: Signal<Vec<(String, String)>>,
    set: impl Fn(Vec<(String, String)>) + Copy + Send + Sync + 'static,
) -> Vec<AnyView> {
    let menu = |option: &LanguageOption| {
        let (name, own, default) = (
            option.name.clone(),
            option.name.clone(),
            option.values[0].clone(),
        );
        let value = Signal::derive(move || {
            given
                .get()
                .into_iter()
                .rfind(|setting| setting.0 == own)
                .map_or(default.clone(), |setting| setting.1)
        });
        let choose = move |value| {
            set(given
                .get_untracked()
                .into_iter()
                .filter(|setting| setting.0 != name)
                .chain([(name.clone(), value)])
                .collect())
        };
        let menu = select(
            format!("{prefix}{}", option.name),
            option
                .values
                .iter()
                .map(|value| (value.clone(), value.clone()))
                .collect(),
            value,
            choose,
        );
        view! { <span title=option.about.clone()>{menu}</span> }.into_any()
    };
    language
        .options_of(semantics)
        .into_iter()
        .map(menu)
        .collect()
}

pub fn semantics(app: App) -> AnyView {
    let chosen = Memo::new(move |_| app.semantics());
    let choice = move |(index, semantics): (usize, &Semantics)| {
        let id = semantics.id.clone();
        let choose =
            move || app.change_request(History::Push, |request| request.semantics = id.clone());
        let pressed = Signal::derive(move || chosen.get() == index);
        view! {
            <span title=semantics.title.clone()>
                {toggle(semantics.id.clone(), pressed, choose)}
            </span>
        }
    };
    let choices = move || {
        app.language.with(|language| {
            language
                .semantics
                .iter()
                .enumerate()
                .map(choice)
                .collect::<Vec<_>>()
        })
    };
    let given = Signal::derive(move || app.work.with(|work| work.request.options.clone()));
    let set = move |options| app.change_request(History::Push, |request| request.options = options);
    let options = move || {
        app.language.with(|language| {
            option_menus(
                language,
                chosen.get().min(language.semantics.len() - 1),
                "",
                given,
                set,
            )
        })
    };
    view! { <div class="segments" role="group" aria-label="Semantics">{choices}</div> {options} }
        .into_any()
}

pub fn examples(app: App) -> AnyView {
    let chosen = Memo::new(move |_| app.example());
    let option = move |(index, example): (usize, &Example)| {
        view! {
            <option
                value=index.to_string()
                title=example.about.clone()
                prop:selected=move || chosen.get() == Some(index)
            >
                {example.title.clone()}
            </option>
        }
    };
    let choose = move |event| {
        let example = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| {
                app.language
                    .with_untracked(|language| language.examples.get(index).cloned())
            });
        if let Some(example) = example {
            app.change_request(History::Push, |request| *request = example.request);
        }
    };
    let options = move || {
        app.language.with(|language| {
            language
                .examples
                .iter()
                .enumerate()
                .map(option)
                .collect::<Vec<_>>()
        })
    };
    view! {
        <select class="examples" aria-label="Example" on:change=choose>
            <option value="" disabled hidden prop:selected=move || chosen.get().is_none()>
                "Examples"
            </option>
            {options}
        </select>
    }
    .into_any()
}
