//! The rule sheet, with the rules of the tree on the screen lit.

use crate::page::browser;
use crate::page::state::{App, Drawer};
use crate::page::widgets::{figure, gradually, maths, message, quiet_button};
use leptos::prelude::*;
use rustc_hash::FxHashSet;
use stepladder::language::{RuleId, RuleSet};
use stepladder::notation::{Figure, Sheet};
use stepladder::text::counted;

/// The rules, and the equations, that are added to the page in one frame.
const BATCH: usize = 10;

pub fn sheet(app: App) -> AnyView {
    let (session, stage) = (app.main, app.main.stage);
    let choice = Memo::new(move |_| {
        (
            app.semantics(),
            app.work.with(|work| work.request.options.clone()),
        )
    });
    let lit = Memo::new(move |_| {
        stage.shown.with(|shown| {
            shown
                .items
                .iter()
                .filter_map(|item| item.drawn.rule)
                .collect::<FxHashSet<RuleId>>()
        })
    });
    let counts = Memo::new(move |_| session.uses());
    let rule = move |id: RuleId, drawn: Figure, added: bool| {
        let count = move || {
            counts.with(|counts| {
                counts
                    .iter()
                    .find(|(used, _)| *used == id)
                    .map(|(_, count)| counted(*count, "use"))
            })
        };
        let here = move || lit.with(|lit| lit.contains(&id));
        let remarks = move || {
            [
                here().then(|| "in this tree".into()),
                count(),
                added.then(|| "an addition".into()),
            ]
            .into_iter()
            .flatten()
            .collect::<Vec<String>>()
            .join(" · ")
        };
        let find = move |_| session.find(id, move |step| app.go_to_step(session, step));
        view! {
            <li>
                <button type="button" class:lit=here title="Find its next use" on:click=find>
                    {figure(drawn, if browser::is_phone() { 22.0 } else { 33.0 })}
                    <span class="remarks">{remarks}</span>
                </button>
            </li>
        }
        .into_any()
    };
    let content = move || {
        let ((semantics, options), language) = (choice.get(), app.language.get());
        let settings = language
            .settings(&options)
            .unwrap_or_else(|_| vec![0; language.options.len()]);
        let sheet = Sheet::new(
            &RuleSet::new(language.clone(), settings),
            &[semantics.min(language.semantics.len() - 1)],
        );
        let daggers = sheet.has_daggers().then(|| {
            view! { <p class="remark">"† An addition: the course's notes do not have this."</p> }
        });
        let grammar: Vec<_> = sheet
            .grammar
            .into_iter()
            .map(|(noun, production)| {
                view! {
                    <dt>{message(&noun)}</dt>
                    <dd>{maths(production)}</dd>
                }
            })
            .collect();
        let equations = (!sheet.equations.is_empty()).then(|| {
            let equations = sheet.equations.into_iter().map(|(_, tokens)| {
                view! {
                    <li>{maths(tokens)}</li>
                }
                .into_any()
            });
            view! {
                <h3>"Functions"</h3>
                <ul class="equations">{gradually(BATCH, Box::new(equations))}</ul>
            }
        });
        let section = |(title, rules): (String, Vec<(RuleId, Figure)>)| {
            let language = language.clone();
            let rules = rules
                .into_iter()
                .map(move |(id, drawn)| rule(id, drawn, language.rule(id).added));
            view! { <h3>{title}</h3> <ul class="rules">{gradually(BATCH, Box::new(rules))}</ul> }
        };
        let edit = quiet_button("Edit these rules", move || {
            app.drawer.set(Some(Drawer::Definition))
        });
        view! {
            <p class="remark">{language.course.clone()} " " {edit}</p>
            <h3>"Grammar"</h3>
            <dl class="grammar">{grammar}</dl>
            {daggers}
            {sheet.rules.into_iter().map(section).collect::<Vec<_>>()}
            {equations}
        }
    };
    view! { <div class="drawer-body">{content}</div> }.into_any()
}
