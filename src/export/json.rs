//! Results for scripts. `docs/command-line.md` describes each field.

use super::TooLarge;
use crate::engine::{Edge, Ending, Graph, Outcome, Problem, Proof, Run};
use crate::language::{Example, Language};
use crate::limits;
use crate::notation::{Kind, NodeId, Tree, explain};
use crate::pace::{finish, pause};
use crate::syntax::{ANY, Mark, Printer, plain};
use serde_json::{Map, Value, json};
use std::{collections::BTreeMap, rc::Rc};

/// The version of these formats. Fields may be added within a version, and none is changed or removed.
pub const VERSION: u32 = 1;

/// Nodes to give of a run that has no end.
const GLIMPSE: usize = 1_000;

fn ending(problem: &Problem, ending: &Ending) -> Value {
    let entries = |store| {
        problem
            .entries_of(store)
            .into_iter()
            .map(|(name, value)| (name, value.into()))
            .collect::<Map<_, _>>()
    };
    json!({
        "outcome": ending.outcome.name(),
        "value": ending.value.as_ref().map(|(term, sort)| problem.grammar().show(term, *sort)),
        "state": ending.store.as_ref().map(entries),
    })
}

fn versioned(parts: impl IntoIterator<Item = Value>) -> Value {
    let fields = parts.into_iter().filter_map(|part| {
        if let Value::Object(fields) = part {
            Some(fields)
        } else {
            None
        }
    });
    [("format".to_string(), VERSION.into())]
        .into_iter()
        .chain(fields.flatten())
        .collect::<Map<_, _>>()
        .into()
}

/// How a run that has ended went.
pub fn summary(run: &Run) -> Value {
    let mut rules: BTreeMap<&str, u64> = BTreeMap::new();
    run.uses().for_each(|(rule, count)| {
        *rules
            .entry(&run.problem.language().rule(rule).name)
            .or_default() += count
    });
    let counts = json!({"steps": run.steps(), "nodes": run.nodes(), "rules": rules});
    versioned(
        run.ending()
            .map(|it| ending(&run.problem, it))
            .into_iter()
            .chain([counts]),
    )
}

/// Trees as one flat array of nodes, kept as text: as values, a large run would take many times the memory.
#[derive(Default)]
struct Forest {
    nodes: Vec<String>,
    bytes: usize,
}

impl Forest {
    fn spend(&mut self, text: String) -> Result<String, TooLarge> {
        self.bytes += text.len();
        if self.bytes > limits::EXPORT_BYTES {
            Err(TooLarge::Bytes)
        } else {
            Ok(text)
        }
    }

    /// Adds what is in view of a tree, and gives the index of its root.
    async fn add(&mut self, tree: &Tree, root: NodeId) -> Result<usize, TooLarge> {
        let (order, first) = (tree.visible(root), self.nodes.len());
        let indices: rustc_hash::FxHashMap<NodeId, usize> = order
            .iter()
            .enumerate()
            .map(|(at, id)| (*id, first + at))
            .collect();
        for id in order {
            let premises: Vec<usize> = tree
                .visible_children(id)
                .iter()
                .map(|child| indices[child])
                .collect();
            let text = self.spend(node(tree, id, &premises).to_string())?;
            self.nodes.push(text);
            pause().await;
        }
        Ok(first)
    }

    async fn add_proof(
        &mut self,
        problem: &Rc<Problem>,
        proof: &Proof,
        room: usize,
    ) -> Result<(usize, bool), TooLarge> {
        let mut tree = Tree::new(problem.clone(), proof);
        let whole = tree.open_to_paced(0, usize::MAX, room).await;
        Ok((self.add(&tree, 0).await?, whole))
    }

    /// An object with these nodes as its last field.
    fn closing(self, object: &Value) -> String {
        format!(
            "{},\"tree_nodes\":[{}]}}",
            object.to_string().strip_suffix('}').unwrap_or_default(),
            self.nodes.join(",")
        )
    }
}

fn node(tree: &Tree, id: NodeId, premises: &[usize]) -> Value {
    let (node, grammar) = (tree.node(id), tree.problem.grammar());
    let rule = node.rule.map(|rule| tree.problem.language().rule(rule));
    let bind = |name| {
        (
            Mark::None,
            node.attempt
                .as_ref()
                .and_then(|attempt| attempt.value_of(name))
                .cloned(),
        )
    };
    let instance = |pattern| {
        plain(
            &Printer {
                bind: Some(&bind),
                ..Printer::new(grammar)
            }
            .print(pattern, ANY),
        )
    };
    let kind = match (&node.kind, rule) {
        (Kind::Condition(index), Some(rule)) => {
            return json!({"kind": "condition", "judgment": instance(&rule.premises[*index]), "premises": []});
        }
        (Kind::Proved, _) => "rule",
        (Kind::Steps(_), _) => "steps",
        (Kind::Failed, _) => "failed",
        (Kind::Recurs, _) => "recurs",
        _ => "open",
    };
    let bindings = node.attempt.iter().flat_map(|attempt| &attempt.bindings);
    json!({
        "kind": kind,
        "judgment": grammar.show(&node.goal.instance(grammar, node.answer.as_ref()), ANY),
        "rule": rule.map(|rule| &rule.name),
        "conditions": rule.iter().flat_map(|rule| &rule.conditions).map(instance).collect::<Vec<_>>(),
        "instantiation": bindings.map(|(name, sort, value)| (name.text().to_string(), grammar.show(value, *sort).into())).collect::<Map<_, _>>(),
        "premises": premises,
        "folded": node.has_premises() && !node.open,
    })
}

/// What is in view of one tree.
pub fn tree(tree: &Tree, root: NodeId) -> Result<String, TooLarge> {
    finish(tree_paced(tree, root))
}

/// The same, with a pause after each node.
pub async fn tree_paced(tree: &Tree, root: NodeId) -> Result<String, TooLarge> {
    let mut forest = Forest::default();
    let root = forest.add(tree, root).await?;
    Ok(forest.closing(&versioned([
        json!({"language": tree.problem.language().id, "root": root}),
    ])))
}

/// The summary of a run, with its configurations and its trees, or those of one step.
pub fn run(run: &Run, step: Option<u64>) -> Result<String, TooLarge> {
    finish(run_paced(run, step))
}

/// The same, with a pause after each node.
pub async fn run_paced(run: &Run, step: Option<u64>) -> Result<String, TooLarge> {
    let (problem, mut forest) = (&run.problem, Forest::default());
    let endless =
        step.is_none() && matches!(run.outcome(), Some(Outcome::Limit(_) | Outcome::Loops));
    let room = if endless { GLIMPSE } else { limits::JSON_NODES };
    if step.is_none() && !endless && run.nodes() > room as u64 {
        return Err(TooLarge::Nodes);
    }
    let show = |configuration: &_| problem.grammar().show(&problem.show(configuration), ANY);
    let (mut configurations, mut transitions, mut whole) = (Vec::new(), Vec::new(), true);
    for taken in run
        .steps_from(step.unwrap_or(1))
        .take(if step.is_some() { 1 } else { usize::MAX })
    {
        if forest.nodes.len() >= room {
            whole = false;
            break;
        }
        if configurations.is_empty() {
            configurations.push(show(&taken.before));
        }
        configurations.push(forest.spend(show(&taken.after))?);
        let (root, opened) = forest.add_proof(problem, &taken.proof, room).await?;
        whole &= opened;
        transitions.push(json!({"step": taken.number, "from": configurations.len() - 2, "to": configurations.len() - 1, "root": root}));
    }
    if configurations.is_empty() && run.steps().is_some() {
        configurations.push(show(run.current()));
    }
    let last = match run
        .proof()
        .filter(|_| step.is_none() || transitions.is_empty())
    {
        Some(proof) => Some(forest.add_proof(problem, proof, room).await?),
        None => None,
    };
    let details = json!({
        "language": problem.language().id,
        "semantics": problem.language().semantics[problem.semantics].id,
        "explanation": explain(run).map(|it| it.sentence),
        "complete": whole && last.is_none_or(|(_, opened)| opened),
        "configurations": configurations,
        "transitions": transitions,
        "root": last.map(|(root, _)| root),
    });
    Ok(forest.closing(&versioned([summary(run), details])))
}

/// The counts and the finals of a graph.
pub fn graph_summary(graph: &Graph) -> Value {
    let finals: Vec<Value> = graph
        .finals()
        .map(|(_, it)| ending(&graph.problem, it))
        .collect();
    versioned([
        json!({"complete": graph.is_complete(), "configurations": graph.vertices.len(), "transitions": graph.edges.len(), "finals": finals}),
    ])
}

/// The summary of a graph, with its vertices and edges.
pub fn graph(graph: &Graph) -> Result<String, TooLarge> {
    let (problem, grammar, mut forest) =
        (&graph.problem, graph.problem.grammar(), Forest::default());
    let mut vertices = Vec::new();
    for vertex in &graph.vertices {
        let configuration =
            forest.spend(grammar.show(&problem.show(&vertex.configuration), ANY))?;
        vertices.push(
            json!({"configuration": configuration, "outcome": vertex.ending.as_ref().map(|it| it.outcome.name())}),
        );
    }
    let edge = |edge: &Edge| {
        let rule = edge.rule.map(|rule| &problem.language().rule(rule).name);
        json!({"from": edge.from, "to": edge.to, "rule": rule, "label": Some(plain(&graph.label(edge))).filter(|it| !it.is_empty())})
    };
    let lists =
        json!({"vertices": vertices, "edges": graph.edges.iter().map(edge).collect::<Vec<_>>()});
    Ok(versioned([graph_summary(graph), lists]).to_string())
}

/// What there is to choose from.
pub fn languages<'a>(languages: impl IntoIterator<Item = &'a Language>) -> Value {
    let entry = |language: &Language| {
        let options = language
            .options
            .iter()
            .map(|it| (it.name.clone(), json!(it.values)))
            .collect::<Map<_, _>>();
        let example = |it: &Example| {
            let request = &it.request;
            let semantics = language
                .semantics_named(&request.semantics)
                .map(|index| &language.semantics[index].id)
                .ok();
            let options = request
                .options
                .iter()
                .map(|(name, value)| (name.clone(), json!(value)))
                .collect::<Map<_, _>>();
            json!({"title": it.title, "about": it.about, "semantics": semantics, "options": options, "program": request.program, "state": request.state, "input": request.input})
        };
        json!({
            "id": language.id,
            "title": language.title,
            "course": language.course,
            "about": language.about,
            "semantics": language.semantics.iter().map(|it| &it.id).collect::<Vec<_>>(),
            "options": options,
            "theorems": language.theorems.iter().map(|it| &it.title).collect::<Vec<_>>(),
            "examples": language.examples.iter().map(example).collect::<Vec<_>>(),
        })
    };
    versioned([json!({"languages": languages.into_iter().map(entry).collect::<Vec<_>>()})])
}
