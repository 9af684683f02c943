//! The graph of a program's configurations.

use super::{End, forest::Size, versioned_text, versioned_value};
use crate::engine::{self, Graph};
use crate::export::TooLarge;
use crate::syntax::{ANY, plain};
use serde::Serialize;
use serde_json::Value;

#[derive(Serialize)]
struct Summary {
    complete: bool,
    configurations: usize,
    transitions: usize,
    finals: Vec<End>,
}

impl Summary {
    fn new(graph: &Graph) -> Summary {
        let finals = graph
            .finals()
            .map(|(_, ending)| End::new(&graph.problem, ending));
        Summary {
            complete: graph.is_complete(),
            configurations: graph.vertices.len(),
            transitions: graph.edges.len(),
            finals: finals.collect(),
        }
    }
}

#[derive(Serialize)]
struct Vertex {
    configuration: String,
    outcome: Option<&'static str>,
}

#[derive(Serialize)]
struct Edge<'a> {
    from: usize,
    to: usize,
    rule: Option<&'a str>,
    label: Option<String>,
}

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(flatten)]
    summary: Summary,
    vertices: Vec<Vertex>,
    edges: Vec<Edge<'a>>,
}

/// The counts and the finals of a graph.
pub fn graph_summary(graph: &Graph) -> Value {
    versioned_value(Summary::new(graph))
}

/// The summary of a graph, with its vertices and edges.
pub fn graph(graph: &Graph) -> Result<String, TooLarge> {
    let (problem, mut size, mut vertices) = (&graph.problem, Size::default(), Vec::new());
    for vertex in &graph.vertices {
        let configuration = problem
            .grammar()
            .show(&problem.show(&vertex.configuration), ANY);
        size.add(&configuration)?;
        let outcome = vertex.ending.as_ref().map(|ending| ending.outcome.name());
        vertices.push(Vertex {
            configuration,
            outcome,
        });
    }
    let edge = |edge: &engine::Edge| Edge {
        from: edge.from,
        to: edge.to,
        rule: edge
            .rule
            .map(|rule| problem.language().rule(rule).name.as_str()),
        label: Some(plain(&graph.label(edge))).filter(|label| !label.is_empty()),
    };
    Ok(versioned_text(Whole {
        summary: Summary::new(graph),
        vertices,
        edges: graph.edges.iter().map(edge).collect(),
    }))
}
