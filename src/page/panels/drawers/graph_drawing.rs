//! Draws a graph of configurations, with the step that is on the screen marked.

use super::graph_curve::{HALF, curve};
use crate::page::browser::History;
use crate::page::state::App;
use crate::page::widgets::{definitions, gradually, maths};
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::engine::{Edge, Graph, Outcome};
use stepladder::limits;
use stepladder::notation::{Brevity, Figure, Metrics, Names, Typeset, lay_out_graph};
use stepladder::syntax::{ANY, Class, Token, unicode};

/// In ems: a vertex's padding, the gap between vertices, and the distance between rows.
const PADDING: f32 = 0.6;
const GAP: f32 = 1.4;
const PITCH: f32 = 6.2;
/// With more edges than this, only those that leave one configuration are labelled.
const LABELLED: usize = 24;
/// The vertices, and the edges, that are added to the page in one frame.
const AT_ONCE: usize = 60;
/// Configurations at first, and with each request for more.
pub const BATCH: usize = 40;

pub type Held = StoredValue<Option<Graph>, LocalStorage>;

/// What the reader has in hand: the edge of the step on the screen, and the vertex whose edges are
/// labelled.
#[derive(Clone, Copy)]
struct Selection {
    app: App,
    held: Held,
    dense: bool,
    taken: Memo<Option<usize>>,
    active: RwSignal<usize>,
}

impl Selection {
    fn new(app: App, held: Held, dense: bool) -> Selection {
        let taken = Memo::new(move |_| {
            app.main.settled.track();
            let number = app.main.step.get();
            let step = app.main.with_run(|run, _| run.step(number)).flatten()?;
            held.with_value(|graph| {
                let Graph {
                    vertices, edges, ..
                } = graph.as_ref()?;
                let ends = |edge: &Edge| {
                    (
                        &vertices[edge.from].configuration,
                        &vertices[edge.to].configuration,
                    )
                };
                edges
                    .iter()
                    .position(|edge| ends(edge) == (&step.before, &step.after))
            })
        });
        let active = RwSignal::new(0);
        let target =
            move |edge: usize| held.with_value(|graph| Some(graph.as_ref()?.edges.get(edge)?.to));
        Effect::new(move || active.set(taken.get().and_then(target).unwrap_or(0)));
        Selection {
            app,
            held,
            dense,
            taken,
            active,
        }
    }

    fn is_taken(self, edge: usize) -> bool {
        self.taken.get() == Some(edge)
    }

    fn is_faint(self, edge: usize, from: usize) -> bool {
        self.dense && self.active.get() != from && !self.is_taken(edge)
    }

    /// Shows the tree of an edge, at the end of a shortest run through it.
    fn open(self, edge: usize) {
        let picks = self
            .held
            .with_value(|graph| graph.as_ref().map(|graph| graph.picks_through(edge)))
            .unwrap_or_default();
        self.app.change(History::Replace, |work| {
            (work.step, work.picks) = (picks.len() as u64, (1..).zip(picks).collect())
        });
    }

    fn arrow(self, index: usize, from: usize, path: String) -> AnyView {
        let (taken, faint) = (
            move || self.is_taken(index),
            move || self.is_faint(index, from),
        );
        let head = move || {
            if taken() {
                "url(#taken-arrow)"
            } else {
                "url(#arrow)"
            }
        };
        view! { <path d=path class:taken=taken class:faint=faint marker-end=head /> }.into_any()
    }

    fn label(
        self,
        Label {
            index,
            from,
            text,
            spoken,
            place: (x, y),
        }: Label,
    ) -> AnyView {
        let pressed = move || self.is_taken(index).to_string();
        view! {
            <span
                class="edge"
                class:hidden=move || self.is_faint(index, from)
                style=format!("left:{x:.2}em;top:{y:.2}em")
            >
                <button
                    type="button"
                    aria-label=spoken
                    aria-pressed=pressed
                    on:click=move |_| self.open(index)
                >
                    {text}
                </button>
            </span>
        }
        .into_any()
    }

    fn vertex(
        self,
        id: usize,
        class: &str,
        tokens: Vec<Token>,
        (x, y): (f32, f32),
        width: f32,
    ) -> AnyView {
        let style = format!(
            "left:{:.2}em;top:{:.2}em;width:{width:.2}em",
            x - width / 2.0,
            y - HALF
        );
        let (class, text, active) = (format!("vertex {class}"), maths(tokens), self.active);
        if !self.dense {
            return view! { <div class=class style=style>{text}</div> }.into_any();
        }
        let pressed = move || (active.get() == id).to_string();
        view! {
            <button
                type="button"
                class=class
                style=style
                aria-pressed=pressed
                on:click=move |_| active.set(id)
            >
                {text}
            </button>
        }
        .into_any()
    }
}

/// Each colour of edge has its own, since WebKit cannot paint a marker in its path's colour.
fn arrowhead(id: &'static str) -> AnyView {
    view! {
        <marker
            id=id
            viewBox="0 0 10 10"
            refX="9"
            refY="5"
            markerWidth="7"
            markerHeight="7"
            orient="auto"
        >
            <path d="M0 1L10 5L0 9z" />
        </marker>
    }
    .into_any()
}

/// What stands on an edge.
struct Label {
    index: usize,
    from: usize,
    text: String,
    spoken: String,
    place: (f32, f32),
}

/// A vertex's class, and the sign after its configuration.
fn standing(graph: &Graph, id: usize) -> (&'static str, &'static str) {
    match graph.vertices[id]
        .ending
        .as_ref()
        .map(|ending| ending.outcome)
    {
        Some(Outcome::Done) => ("final", " ✓"),
        Some(Outcome::Stuck) => ("stuck", " ✗ stuck"),
        Some(_) => ("stuck", " ✗"),
        None if id >= graph.expanded => ("unexplored", " …"),
        None => ("", ""),
    }
}

pub fn drawing(app: App, held: Held, graph: &Graph) -> AnyView {
    let (problem, names, brevity) = (
        &graph.problem,
        // A name must mean here what it means in the tree beside it.
        app.main
            .names()
            .unwrap_or_else(|| Rc::new(Names::new(graph.problem.clone()))),
        Brevity {
            map: 60,
            phrase: 40,
        },
    );
    let (count, dense) = (
        graph
            .vertices
            .len()
            .min(limits::DRAWN_CONFIGURATIONS + BATCH),
        graph.edges.len() > LABELLED,
    );
    let text = |id: usize| {
        let mut tokens = names.print(
            &problem.show(&graph.vertices[id].configuration),
            ANY,
            brevity,
            &[],
            30,
        );
        tokens.push(Token::new(standing(graph, id).1, Class::Symbol));
        tokens
    };
    let texts: Vec<Vec<Token>> = (0..count).map(text).collect();
    let spoken: Vec<String> = texts.iter().map(|tokens| unicode(tokens)).collect();
    let widths: Vec<f32> = texts
        .iter()
        .map(|tokens| Typeset.line_width(tokens) + 2.0 * PADDING)
        .collect();
    let layout = lay_out_graph(graph, &widths, GAP, if dense { 1.5 * PITCH } else { PITCH });
    let edge = |(index, edge): (usize, &Edge)| {
        let twins = graph.edges[index - edge.pick..index]
            .iter()
            .filter(|earlier| earlier.to == edge.to)
            .count();
        let along = if edge.pick % 2 == 0 { 0.5 } else { 0.62 };
        let (path, place) = curve(
            layout.centres[edge.from],
            layout.centres[edge.to],
            along,
            twins as f32,
        );
        let text = Some(unicode(&graph.label(edge))).filter(|label| !label.is_empty());
        let text = text
            .or_else(|| Some(problem.language().rule(edge.rule?).name.clone()))
            .unwrap_or_default();
        let spoken = format!("{text}: from {} to {}", spoken[edge.from], spoken[edge.to]);
        (
            (index, edge.from, path),
            Label {
                index,
                from: edge.from,
                text,
                spoken,
                place,
            },
        )
    };
    let drawn = graph
        .edges
        .iter()
        .enumerate()
        .filter(|(_, edge)| edge.to < count);
    let (arrows, labels): (Vec<_>, Vec<_>) = drawn
        .take(4 * limits::DRAWN_CONFIGURATIONS)
        .map(edge)
        .unzip();
    let vertex = |id: usize| {
        (
            id,
            standing(graph, id).0,
            texts[id].clone(),
            layout.centres[id],
            widths[id],
        )
    };
    let (vertices, selection) = (
        (0..count).map(vertex).collect::<Vec<_>>(),
        Selection::new(app, held, dense),
    );
    let arrows = arrows
        .into_iter()
        .map(move |(index, from, path)| selection.arrow(index, from, path));
    let labels = labels.into_iter().map(move |label| selection.label(label));
    let vertices = vertices
        .into_iter()
        .map(move |(id, class, text, centre, width)| {
            selection.vertex(id, class, text, centre, width)
        });
    let figures: Vec<Figure> = texts.into_iter().map(Figure::line).collect();

    let (scroller, first) = (
        NodeRef::<leptos::html::Div>::new(),
        layout.centres[0].0 / layout.width,
    );
    scroller.on_load(move |scroller| {
        request_animation_frame(move || {
            scroller.set_scroll_left(
                (scroller.scroll_width() as f32 * first) as i32 - scroller.client_width() / 2,
            )
        })
    });
    let advice = if dense {
        "Click a configuration to see its steps, and a step to open its tree."
    } else {
        "Click a step to open its tree."
    };
    let legend = definitions(names.legend(&figures, brevity, count + 40));
    view! {
        <p class="remark">{advice}</p>
        <div class="graph-scroll" tabindex="0" role="group" aria-label="Graph" node_ref=scroller>
            <div
                class="graph"
                style=format!("width:{:.2}em;height:{:.2}em", layout.width, layout.height)
            >
                <svg viewBox=format!("0 0 {} {}", layout.width, layout.height) aria-hidden="true">
                    {["arrow", "taken-arrow"].map(arrowhead)}
                    {gradually(AT_ONCE, Box::new(arrows))}
                </svg>
                {gradually(AT_ONCE, Box::new(vertices))}
                {gradually(AT_ONCE, Box::new(labels))}
            </div>
            {legend}
        </div>
    }
    .into_any()
}
