//! One program under two semantics, or two settings of the options.

use super::controls::is_told;
use crate::page::browser::History;
use crate::page::panels::pickers::option_menus;
use crate::page::state::App;
use crate::page::widgets::{icon_button, icons, select};
use leptos::prelude::*;
use stepladder::engine::Run;
use stepladder::study::{Agreement, agreement};

/// Starts with the comparison that is most likely to be wanted: another way to run, or else another
/// option.
pub fn start(app: App) {
    let (language, own, mut options) = (
        app.language.get_untracked(),
        untrack(|| app.semantics()),
        app.work.get_untracked().request.options,
    );
    let others = || (0..language.semantics.len()).filter(|index| *index != own);
    let rival = others().find(|index| language.evaluates(*index));
    let option = language
        .options_of(own)
        .first()
        .copied()
        .filter(|_| rival.is_none());
    if let Some(option) = option {
        let current = options
            .iter()
            .rfind(|setting| setting.0 == option.name)
            .map_or(&option.values[0], |setting| &setting.1)
            .clone();
        options.extend(
            option
                .values
                .iter()
                .find(|value| **value != current)
                .map(|value| (option.name.clone(), value.clone())),
        );
    }
    let semantics = rival
        .or(others().next().filter(|_| option.is_none()))
        .unwrap_or(own);
    app.change(History::Push, |work| {
        (work.compare, work.practice) = (
            Some((language.semantics[semantics].id.clone(), options)),
            None,
        )
    });
}

pub fn bar(app: App) -> AnyView {
    let setting = Memo::new(move |_| {
        app.work
            .with(|work| work.compare.clone().unwrap_or_default())
    });
    let chosen = Memo::new(move |_| {
        app.language
            .with(|language| language.semantics_named(&setting.get().0).unwrap_or(0))
    });
    let menus = move || {
        app.language.with(|language| {
            let id = Signal::derive(move || {
                app.language.with(|language| {
                    language
                        .semantics
                        .get(chosen.get())
                        .map(|semantics| semantics.id.clone())
                        .unwrap_or_default()
                })
            });
            let all = language
                .semantics
                .iter()
                .enumerate()
                .map(|(index, semantics)| (semantics.id.clone(), language.semantics_label(index)))
                .collect();
            let choose = move |id| {
                app.change(History::Push, |work| {
                    work.compare.get_or_insert_default().0 = id
                })
            };
            let set = move |options| {
                app.change(History::Push, |work| {
                    work.compare.get_or_insert_default().1 = options
                })
            };
            let options = option_menus(
                language,
                chosen.get().min(language.semantics.len() - 1),
                "There: ",
                Signal::derive(move || setting.get().1),
                set,
            );
            (select("Compared with", all, id, choose), options)
        })
    };
    let verdict = move || {
        app.main.settled.track();
        app.other.settled.track();
        let read = [app.main, app.other]
            .iter()
            .all(|session| session.error.with(Option::is_none) && is_told(app, *session));
        let compare = |first: &Run, _: &_| {
            let typing = |run: &Run| run.problem.language().is_typing(run.problem.semantics);
            app.other
                .with_run(|second, _| {
                    (typing(first) == typing(second)).then(|| agreement(first, second))
                })
                .flatten()
        };
        match app.main.with_run(compare).flatten().filter(|_| read) {
            Some(Agreement::Same) => ("status done", "The results agree."),
            Some(Agreement::Different) => ("status stuck", "The results differ."),
            Some(Agreement::Neither) => ("status", "They agree: neither has a result."),
            Some(Agreement::Unknown) => ("status", "Whether they agree is not known."),
            None => ("", ""),
        }
    };
    let stop = move || app.change(History::Push, |work| work.compare = None);
    view! {
        <div class="compare-bar">
            <p class=move || verdict().0 aria-live="polite">{move || verdict().1}</p>
            {menus}
            {icon_button("Stop comparing", icons::CLOSE, stop)}
        </div>
    }
    .into_any()
}
