//! The drawn graph of the configurations that a program can reach.

use super::{app::*, browser, typeset::maths, widgets::*};
use leptos::{prelude::*, task::spawn_local};
use stepladder::engine::{Edge, Graph, Outcome};
use stepladder::limits;
use stepladder::notation::*;
use stepladder::syntax::{ANY, Class, Token, unicode};

/// Configurations at first, and with each request for more.
const BATCH: usize = 40;
/// In ems: a vertex's half height and padding, the gap between vertices, and the distance between rows.
const HALF: f32 = 0.95;
const PADDING: f32 = 0.6;
const GAP: f32 = 1.4;
const PITCH: f32 = 6.2;
/// With more edges than this, only those that leave one configuration are labelled.
const LABELLED: usize = 24;

type Held = StoredValue<Option<Graph>, LocalStorage>;

pub fn graph(app: App) -> AnyView {
    let (held, size, grown): (Held, _, _) = (StoredValue::new_local(None), RwSignal::new(BATCH), Trigger::new());
    // Picking a step poses the same program again, and must not start the graph afresh.
    let request = Memo::new(move |_| {
        app.work.with(|work| (work.request.clone(), app.language.with(|it| std::rc::Rc::as_ptr(it).addr())))
    });
    let grow = move || {
        spawn_local(async move {
            let slice = |graph: &mut Option<Graph>| {
                graph.as_mut().is_none_or(|it| browser::for_a_slice(|| it.grow(size.get_untracked(), 2_000)))
            };
            while held.try_update_value(slice) == Some(false) {
                browser::breathe().await;
            }
            held.try_with_value(|_| grown.notify());
        });
    };
    Effect::new(move || {
        request.track();
        held.set_value(
            app.main
                .problem
                .get_untracked()
                .filter(|problem| problem.is_stepped())
                .map(|problem| Graph::new(problem, limits::BUDGET)),
        );
        size.set(BATCH);
        grow();
    });
    let content = move || {
        grown.track();
        held.with_value(|graph| {
            let Some(graph) = graph else { return view! { <p class="remark">"The graph is of steps, and this semantics has none."</p> }.into_any() };
            let (open, full) = (!graph.is_complete() && graph.limit.is_none(), graph.vertices.len() >= limits::DRAWN_CONFIGURATIONS);
            let more = move || {
                size.set(held.with_value(|graph| graph.as_ref().map_or(0, |it| it.vertices.len()) + BATCH).min(limits::DRAWN_CONFIGURATIONS));
                grow();
            };
            let limit = format!(" The page draws at most {}; the command line's `explore` goes further.", limits::DRAWN_CONFIGURATIONS);
            view! {
                <p class="graph-summary">{graph_headline(graph)} " " {(open && !full).then(|| button("Explore further", more))} {(open && full).then(|| message(&limit))}</p>
                {drawing(app, held, graph)}
            }
            .into_any()
        })
    };
    view! { <div class="graph-body">{content}</div> }.into_any()
}

/// An edge's curve, and the point on it for its label. One that goes back or sideways bows out of the way.
fn curve(from: (f32, f32), to: (f32, f32), along: f32, rank: f32) -> (String, (f32, f32)) {
    let points = match to.1 > from.1 {
        true => {
            let (start, end) =
                ((from.0, from.1 + HALF), (to.0 + (from.0 - to.0).clamp(-6.0, 6.0) * 0.15, to.1 - HALF - 0.1));
            let bend =
                |part: f32| (start.0 + (end.0 - start.0) * part + rank * 3.0, start.1 + (end.1 - start.1) * part);
            [start, bend(0.33), bend(0.66), end]
        }
        false if from == to => [
            (from.0 + 1.0, from.1 + HALF),
            (from.0 + 4.0, from.1 + 4.0),
            (from.0 - 4.0, from.1 + 4.0),
            (from.0 - 1.0, from.1 + HALF + 0.1),
        ],
        false if to.1 == from.1 => {
            [(from.0, from.1 + HALF), (from.0, from.1 + 3.2), (to.0, to.1 + 3.2), (to.0, to.1 + HALF + 0.1)]
        }
        false => [
            (from.0 + 1.5, from.1 - HALF),
            (from.0 + 7.0, from.1 - 3.0),
            (to.0 + 7.0, to.1 + 3.0),
            (to.0 + 1.5, to.1 + HALF + 0.1),
        ],
    };
    let weights = [
        (1.0 - along).powi(3),
        3.0 * (1.0 - along).powi(2) * along,
        3.0 * (1.0 - along) * along * along,
        along.powi(3),
    ];
    let label = points
        .iter()
        .zip(weights)
        .fold((0.0, 0.0), |sum, (point, weight)| (sum.0 + point.0 * weight, sum.1 + point.1 * weight));
    let [a, b, c, d] = points.map(|(x, y)| format!("{x:.2} {y:.2}"));
    (format!("M{a}C{b} {c} {d}"), label)
}

fn drawing(app: App, held: Held, graph: &Graph) -> AnyView {
    let (problem, names) = (&graph.problem, Names::new(graph.problem.clone()));
    let vertices = &graph.vertices[..graph.vertices.len().min(limits::DRAWN_CONFIGURATIONS + BATCH)];
    let brevity = Brevity { map: 60, phrase: 40 };
    let mark = |id: usize| match vertices[id].ending.as_ref().map(|ending| ending.outcome) {
        Some(Outcome::Done) => ("final", " ✓"),
        Some(Outcome::Stuck) => ("stuck", " ✗ stuck"),
        Some(_) => ("stuck", " ✗"),
        None if id >= graph.expanded => ("unexplored", " …"),
        None => ("", ""),
    };
    let text = |id: usize| {
        [
            names.print(&problem.show(&vertices[id].configuration), ANY, brevity, &[], 30),
            vec![Token::new(mark(id).1, Class::Symbol)],
        ]
        .concat()
    };
    let texts: Vec<Vec<Token>> = (0..vertices.len()).map(text).collect();
    let widths: Vec<f32> = texts.iter().map(|tokens| Typeset.line_width(tokens) + 2.0 * PADDING).collect();
    let layout = lay_out_graph(graph, &widths, GAP, if graph.edges.len() > LABELLED { 1.5 * PITCH } else { PITCH });
    let taken = Memo::new(move |_| {
        app.main.settled.track();
        let step = app.main.step.get();
        let step = app.main.with_run(|run, _| run.step(step)).flatten()?;
        let is = |graph: &Graph, it: &Edge| {
            graph.vertices[it.from].configuration == step.before && graph.vertices[it.to].configuration == step.after
        };
        held.with_value(|graph| graph.as_ref().and_then(|graph| graph.edges.iter().position(|edge| is(graph, edge))))
    });
    let (dense, active) = (graph.edges.len() > LABELLED, RwSignal::new(0));
    Effect::new(move || {
        active.set(
            taken
                .get()
                .and_then(|edge| held.with_value(|graph| Some(graph.as_ref()?.edges.get(edge)?.to)))
                .unwrap_or(0),
        )
    });
    let edge = |(index, edge): (usize, &Edge)| {
        let from = edge.from;
        let faint = move || dense && active.get() != from && taken.get() != Some(index);
        let twins = graph.edges[index - edge.pick..index].iter().filter(|it| it.to == edge.to).count();
        let (path, (x, y)) = curve(
            layout.centres[edge.from],
            layout.centres[edge.to],
            if edge.pick % 2 == 0 { 0.5 } else { 0.62 },
            twins as f32,
        );
        let label = Some(unicode(&graph.label(edge))).filter(|label| !label.is_empty());
        let label = label.or_else(|| Some(problem.language().rule(edge.rule?).name.clone())).unwrap_or_default();
        let open = move |_| {
            let picks = held.with_value(|graph| graph.as_ref().map(|it| it.picks_through(index))).unwrap_or_default();
            app.change(History::Replace, |work| {
                (work.step, work.picks) = (picks.len() as u64, (1..).zip(picks).collect())
            });
        };
        let spoken = format!("{label}: from {} to {}", unicode(&texts[edge.from]), unicode(&texts[edge.to]));
        let button = view! {
            <span class="edge" class:hidden=faint style=format!("left:{x:.2}em;top:{y:.2}em")>
                <button type="button" aria-label=spoken aria-pressed=move || (taken.get() == Some(index)).to_string() on:click=open>{label}</button>
            </span>
        };
        (
            view! { <path d=path class:taken=move || taken.get() == Some(index) class:faint=faint marker-end="url(#arrow)" /> },
            button,
        )
    };
    let drawn = graph
        .edges
        .iter()
        .enumerate()
        .filter(|(_, edge)| edge.to < vertices.len())
        .take(4 * limits::DRAWN_CONFIGURATIONS);
    let (paths, buttons): (Vec<_>, Vec<_>) = drawn.map(edge).unzip();
    let vertex = |(id, tokens): (usize, &Vec<Token>)| {
        let style = format!(
            "left:{:.2}em;top:{:.2}em;width:{:.2}em",
            layout.centres[id].0 - widths[id] / 2.0,
            layout.centres[id].1 - HALF,
            widths[id]
        );
        let (class, text) = (format!("vertex {}", mark(id).0), maths(tokens.clone()));
        match dense {
            true => view! { <button type="button" class=class style=style aria-pressed=move || (active.get() == id).to_string() on:click=move |_| active.set(id)>{text}</button> }.into_any(),
            false => view! { <div class=class style=style>{text}</div> }.into_any(),
        }
    };
    let figures: Vec<Figure> = texts.iter().cloned().map(Figure::line).collect();
    let definition = |(name, body): (Token, Vec<Token>)| view! { <li>{maths([vec![name, Token::new(" = ", Class::Symbol)], body].concat())}</li> };
    let (scroller, first) = (NodeRef::<leptos::html::Div>::new(), layout.centres[0].0 / layout.width);
    scroller.on_load(move |it| {
        request_animation_frame(move || {
            it.set_scroll_left((it.scroll_width() as f32 * first) as i32 - it.client_width() / 2)
        })
    });
    view! {
        <p class="remark">{if dense { "Click a configuration to see its steps, and a step to open its tree." } else { "Click a step to open its tree." }}</p>
        <div class="graph-scroll" tabindex="0" role="group" aria-label="Graph" node_ref=scroller>
            <div class="graph" style=format!("width:{:.2}em;height:{:.2}em", layout.width, layout.height)>
                <svg viewBox=format!("0 0 {} {}", layout.width, layout.height) aria-hidden="true">
                    <marker id="arrow" viewBox="0 0 10 10" refX="9" refY="5" markerWidth="7" markerHeight="7" orient="auto"><path d="M0 1L10 5L0 9z" /></marker>
                    {paths}
                </svg>
                {texts.iter().enumerate().map(vertex).collect::<Vec<_>>()}
                {buttons}
            </div>
            <ul class="equations">{names.legend(&figures, brevity, 40).into_iter().map(definition).collect::<Vec<_>>()}</ul>
        </div>
    }
    .into_any()
}
