//! The top bar: what to run, and the way to everything else.

use super::{app::*, browser, widgets::*};
use leptos::prelude::*;
use stepladder::definition::LanguageOption;
use stepladder::definition::catalog::{self, Listing};
use stepladder::language::{Example, Language, Semantics};
use stepladder::link::Work;
use stepladder::study::Level;

/// The value of the reader's own language in the menu. No id has a space.
const OWN: &str = "own definition";

pub fn header(app: App) -> AnyView {
    let open = move |drawer: Drawer| Signal::derive(move || app.drawer.get() == Some(drawer));
    let practising = Signal::derive(move || app.work.with(|work| work.practice.is_some()));
    let practise = move || {
        app.change(History::Push, |work| {
            (work.practice, work.moves) = (
                work.practice.is_none().then_some(Level::Results),
                Vec::new(),
            )
        })
    };
    view! {
        <header>
            <h1>{icon(LADDER)} "Stepladder"</h1>
            <div class="pickers">{languages(app)} {semantics(app)} {examples(app)}</div>
            <nav aria-label="Tools">
                {toggle("Rules", open(Drawer::Rules), move || app.toggle(Drawer::Rules))}
                {toggle("Practise", practising, practise)}
                {more(app)}
                {button("Share", move || app.dialog.set(Some(Dialog::Share)))}
                {button("Export", move || app.dialog.set(Some(Dialog::Export)))}
            </nav>
        </header>
    }
    .into_any()
}

pub fn embedded_heading(app: App) -> AnyView {
    let link = move || {
        app.work.with(|work| {
            App::link(&Work {
                embed: false,
                ..work.clone()
            })
        })
    };
    let error = move || {
        app.main.error.get().map(
            |error| view! { <p class="problem" role="alert">{message(&error.to_string())}</p> },
        )
    };
    view! { <h1><a href=link target="_blank" rel="noopener">{icon(LADDER)} "Open in Stepladder"</a></h1> {error} }
        .into_any()
}

fn languages(app: App) -> AnyView {
    let chosen = Memo::new(move |_| {
        app.work.with(|work| {
            if work.definition.is_some() {
                OWN.into()
            } else {
                work.language.clone()
            }
        })
    });
    let option = move |it: &Listing| {
        let id = it.id;
        view! { <option value=id title=it.about.clone() data-about=it.about.clone() prop:selected=move || chosen.get() == id>{it.title.clone()}</option> }
    };
    let group = |course: &[Listing]| view! { <optgroup label=course[0].course.clone()>{course.iter().map(option).collect::<Vec<_>>()}</optgroup> };
    let groups: Vec<_> = catalog::listings()
        .chunk_by(|a, b| a.course == b.course)
        .map(group)
        .collect();
    let has_own = Memo::new(move |_| app.own_definition.with(Option::is_some));
    let own = move || {
        has_own
            .get()
            .then(|| view! { <option value=OWN prop:selected=move || chosen.get() == OWN>"Your own language"</option> })
    };
    let choose = move |event| match event_target_value(&event).as_str() {
        OWN => app.choose_language(
            &app.work.get_untracked().language,
            app.own_definition.get_untracked(),
            Program::KeptIfOwn,
        ),
        id => app.choose_language(id, None, Program::KeptIfOwn),
    };
    view! { <select class="languages" aria-label="Language" on:change=choose>{groups} {own}</select> }.into_any()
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
                .rfind(|it| it.0 == own)
                .map_or(default.clone(), |it| it.1)
        });
        let choose = move |value| {
            set(given
                .get_untracked()
                .into_iter()
                .filter(|it| it.0 != name)
                .chain([(name.clone(), value)])
                .collect())
        };
        let menu = select(
            format!("{prefix}{}", option.name),
            option
                .values
                .iter()
                .map(|it| (it.clone(), it.clone()))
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

fn semantics(app: App) -> AnyView {
    let chosen = Memo::new(move |_| app.semantics());
    let choice = move |(index, it): (usize, &Semantics)| {
        let id = it.id.clone();
        let choose =
            move || app.change_request(History::Push, |request| request.semantics = id.clone());
        view! { <span title=it.title.clone()>{toggle(it.id.clone(), Signal::derive(move || chosen.get() == index), choose)}</span> }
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

fn examples(app: App) -> AnyView {
    let chosen = Memo::new(move |_| app.example());
    let option = move |(index, it): (usize, &Example)| {
        view! { <option value=index.to_string() title=it.about.clone() prop:selected=move || chosen.get() == Some(index)>{it.title.clone()}</option> }
    };
    let choose = move |event| {
        let example = event_target_value(&event)
            .parse()
            .ok()
            .and_then(|index: usize| {
                app.language
                    .with_untracked(|it| it.examples.get(index).cloned())
            });
        if let Some(example) = example {
            app.change_request(History::Push, |request| *request = example.request);
        }
    };
    view! {
        <select class="examples" aria-label="Example" on:change=choose>
            <option value="" disabled hidden prop:selected=move || chosen.get().is_none()>"Examples"</option>
            {move || app.language.with(|language| language.examples.iter().enumerate().map(option).collect::<Vec<_>>())}
        </select>
    }
    .into_any()
}

/// A button that opens the browser's file picker.
pub fn file_picker(app: App, label: &'static str) -> AnyView {
    let input = NodeRef::<leptos::html::Input>::new();
    let chosen = move |_| {
        if let Some(input) = input.get_untracked() {
            if let Some(file) = input.files().and_then(|files| files.get(0)) {
                app.open_file(file);
            }
            input.set_value("");
        }
    };
    let pick = move || {
        if let Some(input) = input.get_untracked() {
            input.click();
        }
    };
    view! { {button(label, pick)} <input type="file" hidden node_ref=input on:change=chosen /> }
        .into_any()
}

pub fn save(app: App, name: &str, text: &str) {
    if browser::blob(text, "text/plain")
        .and_then(|blob| browser::download(name, &blob))
        .is_err()
    {
        app.notice
            .set(Some("The browser would not save the file.".into()));
    }
}

fn more(app: App) -> AnyView {
    let show = move |drawer: Drawer| move || app.drawer.set(Some(drawer));
    let items = vec![
        button("Compare two semantics", move || super::compare::start(app)),
        button("Graph of configurations", show(Drawer::Graph)),
        button("Test theorems", show(Drawer::Theorems)),
        button("Edit the rules", show(Drawer::Definition)),
        file_picker(app, "Open a file…"),
        button("Save the program", move || {
            save(
                app,
                "program.txt",
                &app.work.get_untracked().request.program,
            )
        }),
    ];
    menu("More", items)
}
