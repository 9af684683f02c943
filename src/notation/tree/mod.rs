//! A derivation as a reader unfolds it. A node is made when it is first opened, so a tree may be of
//! any size.

mod folds;
mod node;
mod premises;
mod scope;
mod ways;

use crate::engine::{Moment, Problem, Proof};
use crate::pace::{Every, finish};
pub use node::{Kind, Node, NodeId};
use rustc_hash::FxHashMap;
use scope::Scope;
use std::rc::Rc;

#[derive(Clone)]
pub struct Tree {
    pub problem: Rc<Problem>,
    nodes: Vec<Node>,
    sizes: FxHashMap<usize, Vec<u32>>,
    scope: Rc<Scope>,
}

impl Tree {
    /// The root, at index 0, of a tree that is built by hand.
    pub fn sketch(problem: Rc<Problem>) -> Tree {
        Tree {
            problem,
            nodes: Vec::new(),
            sizes: FxHashMap::default(),
            scope: Rc::default(),
        }
    }

    /// The tree of a proof, folded.
    pub fn new(problem: Rc<Problem>, proof: &Proof) -> Tree {
        problem.refresh();
        let mut tree = Tree::sketch(problem);
        tree.scope = Rc::new(Scope::of(proof));
        tree.add_proof(None, proof);
        tree
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id]
    }

    pub fn get(&self, id: NodeId) -> Option<&Node> {
        self.nodes.get(id)
    }

    /// Adds a node to a tree that is built by hand, open and above its parent.
    pub fn attach(&mut self, node: Node) -> NodeId {
        let id = self.nodes.len();
        if let Some(parent) = node.parent {
            self.nodes[parent].children.get_or_insert_default().push(id);
        }
        self.scope.add_sketched(&self.problem, &node);
        if node.kind == Kind::Open {
            self.scope.show_subject(&self.problem, &node.goal);
        }
        self.push(Node {
            open: true,
            children: Some(Vec::new()),
            ..node
        })
    }

    /// Counts the judgments above each node of a tree that was built by hand, for when it is
    /// folded.
    pub fn count_above(&mut self) {
        self.nodes.iter_mut().for_each(|node| node.above = 0);
        for id in (0..self.nodes.len()).rev() {
            let Node {
                parent,
                above,
                ref kind,
                ..
            } = self.nodes[id];
            let own = u32::from(!matches!(kind, Kind::Condition(_)));
            if let Some(parent) = parent {
                self.nodes[parent].above += above + own;
            }
        }
    }

    fn push(&mut self, node: Node) -> NodeId {
        if node.culprit {
            self.scope.show_subject(&self.problem, &node.goal);
        }
        let scope = Some(self.scope.clone());
        self.nodes.push(Node { scope, ..node });
        self.nodes.len() - 1
    }

    /// The rule applications in a proof.
    pub fn size(&mut self, proof: &Proof) -> u32 {
        self.sizes_beside(proof)[proof.index()]
    }

    /// The size of each proof in the same derivation as this one.
    fn sizes_beside(&mut self, proof: &Proof) -> &[u32] {
        let language = self.problem.language();
        self.sizes
            .entry(proof.derivation_key())
            .or_insert_with(|| proof.sizes(language))
    }

    /// A node and those below it, down to the root.
    pub fn ancestors(&self, id: Option<NodeId>) -> impl Iterator<Item = NodeId> {
        std::iter::successors(id, |id| self.nodes[*id].parent)
    }

    /// The node to show the tree from, for a given one to be in it: the root, unless a long way up
    /// was skipped.
    pub fn start_of(&self, id: NodeId) -> NodeId {
        self.ancestors(Some(id))
            .find(|id| self.nodes[*id].skipped > 0)
            .unwrap_or(0)
    }

    /// The premises of a node that are in view.
    pub fn visible_children(&self, id: NodeId) -> &[NodeId] {
        self.nodes[id]
            .children
            .as_deref()
            .filter(|_| self.nodes[id].open)
            .unwrap_or_default()
    }

    /// The nodes in view from `root` up, each before its premises.
    pub fn visible(&self, root: NodeId) -> Vec<NodeId> {
        let (mut pending, mut order) = (vec![root], Vec::new());
        while let Some(id) = pending.pop() {
            order.push(id);
            pending.extend(self.visible_children(id).iter().rev());
        }
        order
    }

    pub fn set_open(&mut self, id: NodeId, open: bool) {
        if open {
            self.problem.refresh();
            self.make_children(id);
        }
        self.nodes[id].open = open;
    }

    /// Shows `depth` levels of premises above a node and no more, breadth first, up to about `most`
    /// nodes. Says whether all that was asked for is shown.
    pub fn open_to(&mut self, root: NodeId, depth: usize, most: usize) -> bool {
        finish(self.open_to_paced(root, depth, most))
    }

    pub(crate) async fn open_to_paced(&mut self, root: NodeId, depth: usize, most: usize) -> bool {
        self.open_where(root, depth, most, |_| true).await
    }

    /// Whether a node is of a judgment that starts folded. One that has failed does not, since the fault is in it.
    pub(super) fn is_folded(&self, id: NodeId) -> bool {
        starts_folded(&self.problem, &self.nodes[id])
    }

    /// Shows all that is above a node, but for what starts folded, if that is no more than about `most` nodes.
    pub(super) fn open_at_first(&mut self, root: NodeId, most: usize) -> bool {
        let problem = self.problem.clone();
        finish(self.open_where(root, usize::MAX, most, |node| {
            !starts_folded(&problem, node)
        }))
    }

    async fn open_where(
        &mut self,
        root: NodeId,
        depth: usize,
        most: usize,
        opens: impl Fn(&Node) -> bool,
    ) -> bool {
        self.problem.refresh();
        let mut pace = Every::new(16);
        let (mut queue, mut shown, mut whole) =
            (std::collections::VecDeque::from([(root, 0)]), 1, true);
        while let Some((id, level)) = queue.pop_front() {
            pace.tick().await;
            let wanted = level < depth
                && self.nodes[id].has_premises()
                && (id == root || opens(&self.nodes[id]));
            self.nodes[id].open = wanted && shown < most;
            whole &= self.nodes[id].open == wanted;
            if self.nodes[id].open {
                self.make_children(id);
                shown += self.visible_children(id).len();
                queue.extend(
                    self.visible_children(id)
                        .iter()
                        .map(|child| (*child, level + 1)),
                );
            }
        }
        whole
    }

    /// A node of an inference, with only those unknowns solved that were at a moment.
    pub(super) fn as_of(&self, id: NodeId, moment: Moment) -> Node {
        let mut node = self.nodes[id].clone();
        // A condition is a part of the rule below it.
        let proof = self
            .ancestors(Some(id))
            .find_map(|id| self.nodes[id].proof.as_ref());
        if let Some(then) = proof.map(|proof| proof.as_of(moment)) {
            node.goal = then.goal(self.problem.grammar());
            node.answer = node.answer.and(then.answer());
            node.attempt = then
                .inferred()
                .map(|(_, attempt)| Rc::new(attempt))
                .or(node.attempt);
            node.proof = node.proof.and(Some(then));
        }
        node
    }
}

fn starts_folded(problem: &Problem, node: &Node) -> bool {
    node.kind == Kind::Proved && problem.grammar().is_folded(node.goal.judgment)
}
