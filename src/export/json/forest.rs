//! Trees, as one flat array of nodes: nested, they would be too deep for most readers of JSON.

use super::{Object, SERIALIZABLE, object, report::Place, versioned_text};
use crate::engine::{Problem, Proof};
use crate::export::TooLarge;
use crate::limits;
use crate::notation::{Kind, NodeId, Tree};
use crate::pace::{finish, pause};
use crate::syntax::{ANY, Mark, Printer, plain};
use rustc_hash::FxHashMap;
use serde::Serialize;
use serde_json::value::{RawValue, to_raw_value};
use std::rc::Rc;

/// The bytes of an export so far.
#[derive(Default)]
pub(super) struct Size(usize);

impl Size {
    pub fn add(&mut self, text: &str) -> Result<(), TooLarge> {
        self.0 += text.len();
        if self.0 > limits::EXPORT_BYTES {
            Err(TooLarge::Bytes)
        } else {
            Ok(())
        }
    }
}

#[derive(Default)]
pub(super) struct Forest {
    /// Each is written as it is added, so that the work can pause and its size is known.
    pub nodes: Vec<Box<RawValue>>,
    pub size: Size,
}

impl Forest {
    /// Adds what is in view of a tree, and gives the index of its root.
    pub async fn add(&mut self, tree: &Tree, root: NodeId) -> Result<usize, TooLarge> {
        self.add_judged(tree, root, |_| None).await
    }

    /// The same, with a verdict on some nodes.
    pub async fn add_judged(
        &mut self,
        tree: &Tree,
        root: NodeId,
        judged: impl Fn(NodeId) -> Option<Judged>,
    ) -> Result<usize, TooLarge> {
        let (order, first) = (tree.visible(root), self.nodes.len());
        let indices: FxHashMap<NodeId, usize> = order.iter().copied().zip(first..).collect();
        for id in order {
            let premises = tree
                .visible_children(id)
                .iter()
                .map(|child| indices[child])
                .collect();
            let (node, judged) = (Node::new(tree, id, premises), judged(id));
            let node = to_raw_value(&JudgedNode { node, judged }).expect(SERIALIZABLE);
            self.size.add(node.get())?;
            self.nodes.push(node);
            pause().await;
        }
        Ok(first)
    }

    /// Adds about `room` nodes of a proof at most. Gives the index of its root, and whether that was all of it.
    pub async fn add_proof(
        &mut self,
        problem: &Rc<Problem>,
        proof: &Proof,
        room: usize,
    ) -> Result<(usize, bool), TooLarge> {
        let mut tree = Tree::new(problem.clone(), proof);
        let whole = tree.open_to_paced(0, usize::MAX, room).await;
        Ok((self.add(&tree, 0).await?, whole))
    }
}

/// What the check of a pasted derivation says of a node.
#[derive(Serialize)]
pub(super) struct Judged {
    pub verdict: &'static str,
    pub message: Option<String>,
    #[serde(flatten)]
    pub place: Place,
}

#[derive(Serialize)]
struct JudgedNode<'a> {
    #[serde(flatten)]
    node: Node<'a>,
    #[serde(flatten)]
    judged: Option<Judged>,
}

#[derive(Serialize)]
#[serde(untagged)]
enum Node<'a> {
    /// A condition that its rule writes above the bar.
    Condition {
        kind: &'static str,
        judgment: String,
        premises: [usize; 0],
    },
    Judgment {
        kind: &'static str,
        judgment: String,
        rule: Option<&'a str>,
        conditions: Vec<String>,
        instantiation: Object,
        premises: Vec<usize>,
        folded: bool,
    },
}

impl Node<'_> {
    fn new(tree: &Tree, id: NodeId, premises: Vec<usize>) -> Node<'_> {
        let (node, grammar) = (tree.node(id), tree.problem.grammar());
        let rule = node.rule.map(|rule| tree.problem.language().rule(rule));
        let bind = |name| {
            let value = node
                .attempt
                .as_ref()
                .and_then(|attempt| attempt.value_of(name));
            (Mark::None, value.cloned())
        };
        let printer = Printer {
            bind: Some(&bind),
            ..Printer::new(grammar)
        };
        let instance = |pattern| plain(&printer.print(pattern, ANY));
        let kind = match (&node.kind, rule) {
            (Kind::Condition(index), Some(rule)) => {
                return Node::Condition {
                    kind: "condition",
                    judgment: instance(&rule.premises[*index]),
                    premises: [],
                };
            }
            (Kind::Proved, _) => "rule",
            (Kind::Steps(_), _) => "steps",
            (Kind::Failed, _) => "failed",
            (Kind::Recurs, _) => "recurs",
            _ => "open",
        };
        let conditions = rule.iter().flat_map(|rule| &rule.conditions);
        let bindings = node.attempt.iter().flat_map(|attempt| &attempt.bindings);
        let bindings =
            bindings.map(|(name, sort, value)| (name.text().into(), grammar.show(value, *sort)));
        Node::Judgment {
            kind,
            judgment: grammar.show(&node.goal.instance(grammar, node.answer.as_ref()), ANY),
            rule: rule.map(|rule| rule.name.as_str()),
            conditions: conditions.map(instance).collect(),
            instantiation: object(bindings),
            premises,
            folded: node.has_premises() && !node.open,
        }
    }
}

#[derive(Serialize)]
struct OneTree<'a> {
    language: &'a str,
    root: usize,
    tree_nodes: Vec<Box<RawValue>>,
}

/// What is in view of one tree.
pub fn tree(tree: &Tree, root: NodeId) -> Result<String, TooLarge> {
    finish(tree_paced(tree, root))
}

/// The same, with a pause after each node.
pub async fn tree_paced(tree: &Tree, root: NodeId) -> Result<String, TooLarge> {
    let mut forest = Forest::default();
    let root = forest.add(tree, root).await?;
    Ok(versioned_text(OneTree {
        language: &tree.problem.language().id,
        root,
        tree_nodes: forest.nodes,
    }))
}
