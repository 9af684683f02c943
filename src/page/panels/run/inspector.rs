//! Under the tree: the selected node's rule beside its instance, and what the names stand for.

use crate::page::browser;
use crate::page::canvas::{Scene, Stage};
use crate::page::state::{App, Session};
use crate::page::widgets::{self, equation, figure, maths, message};
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::claim::Verdict;
use stepladder::engine::Goal;
use stepladder::notation::{Instance, Kind, Names, Node, NodeId, rule_figure};
use stepladder::syntax::Token;

const OWN_NAMES: usize = 40;

/// The ems that a rule, or its instance, is laid out to fit. The shares are those of the style sheet.
fn room(stage: Stage) -> f32 {
    let (width, em) = (stage.width(), 15.0 * browser::type_scale());
    let shared = width > 700.0 && stage.shown.with_untracked(|shown| !shown.legend.is_empty());
    width * if shared { 0.62 } else { 1.0 } / em - 3.0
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
    let instance = Instance::new(node, &scene.names, scene.brevity()).filter(|_| !waiting);
    let general = match &instance {
        Some(instance) => instance.rule.clone(),
        None => rule_figure(&problem.rules, id, None),
    };
    let instance = instance.map(|instance| {
        let rows: Vec<&[Token]> = (instance.figure.rows())
            .chain(instance.bindings.iter().map(Vec::as_slice))
            .collect();
        let mut defined = stage.shown.with_untracked(|shown| {
            shown
                .legend
                .iter()
                .map(|(name, _)| name.text.clone())
                .collect()
        });
        let own_names = definitions(&instance, &scene.names, &rows, &mut defined);
        let binding = |tokens: &Vec<Token>| view! { <li>{maths(tokens.clone())}</li> };
        let bindings: Vec<_> = instance.bindings.iter().map(binding).collect();
        let (drawn, calls) = (
            figure(instance.figure.clone(), room(stage)),
            instance.calls.clone(),
        );
        let calls = calculation_lines(&Rc::new((instance, scene.names.clone())), calls, defined);
        let calculation = (!calls.is_empty())
            .then(|| view! { <div class="calculation"><h2>"Calculation"</h2> {calls}</div> });
        view! {
            <div><h2>"Instance"</h2> {drawn}</div>
            <ul class="bindings">{bindings}</ul>
            {own_names}
            {calculation}
        }
    });
    let general = figure(general, room(stage));
    view! { {verdict} <div><h2>{heading} {added}</h2> {general}</div> {instance} }.into_any()
}

/// Defines the names in some rows that are not among those `defined` on the screen, and adds them.
fn definitions(
    instance: &Instance,
    names: &Names,
    rows: &[&[Token]],
    defined: &mut Vec<String>,
) -> Vec<AnyView> {
    let mut legend = instance.legend(names, rows, OWN_NAMES);
    legend.retain(|(name, _)| !defined.contains(&name.text));
    defined.extend(legend.iter().map(|(name, _)| name.text.clone()));
    let define = |definition| view! { <p class="own-name">{equation(definition)}</p> }.into_any();
    legend.into_iter().map(define).collect()
}

/// Calls and their values, each of which opens into the calls that it makes.
fn calculation_lines(
    source: &Rc<(Instance, Rc<Names>)>,
    calls: Vec<Goal>,
    mut defined: Vec<String>,
) -> Vec<AnyView> {
    let (instance, names) = &**source;
    let mut lines = Vec::new();
    for call in calls {
        let (tokens, inner) = instance.calculation(names, &call);
        let own_names = definitions(instance, names, &[&tokens], &mut defined);
        if inner.is_empty() {
            lines.push(view! { <p>{maths(tokens)}</p> }.into_any());
        } else {
            let held = StoredValue::new_local((source.clone(), inner, defined.clone()));
            let open = RwSignal::new(false);
            let inner = move || {
                open.get().then(|| {
                    let (source, inner, defined) = held.get_value();
                    calculation_lines(&source, inner, defined)
                })
            };
            let details = view! {
                <details on:toggle=move |_| open.set(true)>
                    <summary>{maths(tokens)}</summary>
                    {inner}
                </details>
            };
            lines.push(details.into_any());
        }
        lines.extend(own_names);
    }
    lines
}

pub fn legend(app: App, session: Session) -> AnyView {
    let stage = session.stage;
    let entries = Memo::new(move |_| stage.shown.with(|shown| shown.legend.clone()));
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
                {widgets::definitions(entries.get())}
            </section>
        }
    };
    (move || (!entries.with(Vec::is_empty)).then(shown)).into_any()
}
