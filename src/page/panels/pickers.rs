//! The menus that choose what to run: a language, its semantics and options, and an example.

use crate::page::browser::History;
use crate::page::state::{App, Dialog};
use crate::page::widgets::{select, toggle};
use leptos::prelude::*;
use stepladder::definition::LanguageOption;

use stepladder::language::{Example, Language};

/// The button that names the language, and opens the list of them.
pub fn language(app: App) -> AnyView {
    let title = move || match app.work.with(|work| work.definition.is_some()) {
        true => "Your own language".into(),
        false => app.language.with(|language| language.title.clone()),
    };
    view! {
        <button
            type="button"
            class="languages"
            aria-haspopup="dialog"
            on:click=move |_| app.dialog.set(Some(Dialog::Languages))
        >
            <span class="spoken">"Language: "</span>
            <span>{title}</span>
        </button>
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
            format!("{prefix}{}", language.option_label(&option.name)),
            option
                .values
                .iter()
                .map(|value| {
                    (
                        value.clone(),
                        language.value_label(&option.name, value).into(),
                    )
                })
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
    let choice = move |language: &Language, index: usize| {
        let id = language.semantics[index].id.clone();
        let choose =
            move || app.change_request(History::Push, |request| request.semantics = id.clone());
        let pressed = Signal::derive(move || chosen.get() == index);
        view! {
            <span title=language.semantics_label(index)>
                {toggle(language.semantics_short_label(index), pressed, choose)}
            </span>
        }
    };
    let choices = move || {
        app.language.with(|language| {
            (0..language.semantics.len())
                .map(|index| choice(language, index))
                .collect::<Vec<_>>()
        })
    };
    view! { <div class="segments" role="group" aria-label="Semantics">{choices}</div> }.into_any()
}

pub fn options(app: App) -> AnyView {
    let chosen = Memo::new(move |_| app.semantics());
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
    view! { <div class="options">{options}</div> }.into_any()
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
