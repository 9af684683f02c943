//! Under the tree: the selected node's rule beside its instance, and what the names stand for.

use crate::page::browser;
use crate::page::canvas::{Scene, Stage};
use crate::page::state::{App, Session};
use crate::page::widgets::{equation, figure, maths, message};
use leptos::prelude::*;
use stepladder::claim::Verdict;
use stepladder::engine::Goal;
use stepladder::notation::{Brevity, Figure, Kind, Node, NodeId, calculation, rule_figure};
use stepladder::syntax::{Class, Mark, Token};
use stepladder::term::Symbol;

const OWN_NAMES: usize = 12;

/// The ems that a rule, or its instance, is broken to fit.
fn room() -> f32 {
    if browser::is_phone() { 23.0 } else { 46.0 }
}

pub fn inspector(app: App, session: Session) -> AnyView {
    let stage = session.stage;
    let content = move || {
        let id = stage.selected.get();
        let waiting = stage
            .shown
            .with(|shown| shown.item(id).is_some_and(|item| item.waiting));
        stage
            .with_scene(|scene| {
                Some(describe(
                    stage,
                    scene,
                    id,
                    &*scene.node(id, stage.replay.get())?,
                    waiting,
                ))
            })
            .flatten()
    };
    let label = if session.is_main {
        "Selected rule"
    } else {
        "Compared rule"
    };
    view! {
        <section
            class="inspector"
            tabindex="0"
            aria-label=label
            on:mouseover=move |event| app.tooltip.follow(session.names(), &event)
            on:mouseleave=move |_| app.tooltip.hide()
        >
            {content}
        </section>
    }
    .into_any()
}

fn describe(stage: Stage, scene: &Scene, id: NodeId, node: &Node, waiting: bool) -> AnyView {
    let mark = scene.mark(id).filter(|mark| !mark.sentence.is_empty());
    let problem = &scene.tree.problem;
    let verdict = mark.map(|mark| {
        let wrong = mark.verdict == Verdict::False;
        view! { <p class="feedback verdict" class:wrong=wrong>{message(&mark.sentence)}</p> }
    });
    let Some(id) = node.rule else {
        let text = match node.kind {
            _ if verdict.is_some() => return verdict.into_any(),
            Kind::Steps(_) => {
                "One premise that stands for any number of steps. \
                Each has a tree of its own above it."
            }
            Kind::Recurs => "This goal is already being proved further down.",
            Kind::Failed => "No rule has a conclusion of this form.",
            _ => "The run ended before this goal had an answer.",
        };
        return view! { <p class="remark">{text}</p> }.into_any();
    };
    let attempt = node.attempt.as_deref().filter(|_| !waiting);
    let heading = if node.kind == Kind::Failed && mark.is_none() {
        "Closest rule"
    } else {
        "Rule"
    };
    let added = problem
        .language()
        .rule(id)
        .added
        .then_some(" (an addition to the notes)");
    let general = figure(
        rule_figure(&problem.rules, id, attempt.map(|attempt| (attempt, None))),
        room(),
    );
    // What the tree has named keeps its name here.
    let brevity = if scene.brevity() == Brevity::NONE {
        Brevity {
            map: 60,
            phrase: 90,
        }
    } else {
        scene.brevity()
    };
    let instance = attempt.map(|attempt| {
        let binding = |(at, (name, sort, value)): (usize, &(Symbol, _, _))| {
            let mut tokens = [
                vec![
                    Token::new(name.text(), Class::Metavariable),
                    Token::new(" is ", Class::Symbol),
                ],
                scene.names.print_value(value, *sort, brevity),
            ]
            .concat();
            tokens
                .iter_mut()
                .for_each(|token| token.mark = Mark::Bound(at as u8));
            view! { <li>{maths(tokens)}</li> }
        };
        let calls: Vec<AnyView> = attempt
            .calls
            .iter()
            .map(|call| calculation_line(stage, call.goal.clone(), brevity))
            .collect();
        let instance = rule_figure(
            &problem.rules,
            id,
            Some((attempt, Some((&scene.names, brevity)))),
        );
        let own_names = names_beyond_legend(stage, scene, &instance, brevity);
        let bindings = attempt
            .bindings
            .iter()
            .enumerate()
            .map(binding)
            .collect::<Vec<_>>();
        let calculation = (!calls.is_empty())
            .then(|| view! { <div class="calculation"><h2>"Calculation"</h2> {calls}</div> });
        view! {
            <div><h2>"Instance"</h2> {figure(instance, room())}</div>
            <ul class="bindings">{bindings}</ul>
            {own_names}
            {calculation}
        }
    });
    view! { {verdict} <div><h2>{heading} {added}</h2> {general}</div> {instance} }.into_any()
}

/// Defines the names that an instance has and the tree has not.
fn names_beyond_legend(
    stage: Stage,
    scene: &Scene,
    instance: &Figure,
    brevity: Brevity,
) -> Vec<AnyView> {
    let mut names = scene.names.legend([instance], brevity, OWN_NAMES);
    stage.shown.with_untracked(|shown| {
        names.retain(|(name, _)| {
            shown
                .legend
                .iter()
                .all(|defined| defined.0.text != name.text)
        })
    });
    let define = |definition| view! { <p class="own-name">{equation(definition)}</p> }.into_any();
    names.into_iter().map(define).collect()
}

/// A call and its value, which opens into the calls that it makes.
fn calculation_line(stage: Stage, call: Goal, brevity: Brevity) -> AnyView {
    let (tokens, inner) = stage
        .with_scene(|scene| calculation(&scene.names, &call, brevity))
        .unwrap_or_default();
    if inner.is_empty() {
        return view! { <p>{maths(tokens)}</p> }.into_any();
    }
    let (inner, open) = (StoredValue::new_local(inner), RwSignal::new(false));
    let lines = move || {
        open.get().then(|| {
            inner
                .get_value()
                .into_iter()
                .map(|call| calculation_line(stage, call, brevity))
                .collect::<Vec<_>>()
        })
    };
    view! {
        <details on:toggle=move |_| open.set(true)>
            <summary>{maths(tokens)}</summary>
            {lines}
        </details>
    }
    .into_any()
}

pub fn legend(app: App, session: Session) -> AnyView {
    let stage = session.stage;
    let entries = Memo::new(move |_| stage.shown.with(|shown| shown.legend.clone()));
    let entry = |(name, body): (Token, Vec<Token>)| {
        view! {
            <dt>{maths(vec![name])}</dt>
            <dd>{maths(body)}</dd>
        }
    };
    let label = if session.is_main {
        "Names"
    } else {
        "Compared names"
    };
    let shown = move || {
        view! {
            <section
                class="legend"
                tabindex="0"
                aria-label=label
                on:mouseover=move |event| app.tooltip.follow(session.names(), &event)
                on:mouseleave=move |_| app.tooltip.hide()
            >
                <h2>"where"</h2>
                <dl>{entries.get().into_iter().map(entry).collect::<Vec<_>>()}</dl>
            </section>
        }
    };
    (move || (!entries.with(Vec::is_empty)).then(shown)).into_any()
}
