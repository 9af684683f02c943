//! The student's trees, as far as they have been built.

use super::Practice;
use crate::notation::{Kind, Node, NodeId, Tree};
use crate::syntax::Role;
use std::rc::Rc;

impl Practice {
    /// How many trees have been begun.
    pub fn tree_count(&self) -> usize {
        self.roots.len()
    }

    /// One of the trees, and the node in it that the student is at.
    pub fn tree(&self, index: usize) -> (Tree, Option<NodeId>) {
        let (mut tree, mut current) = (Tree::sketch(self.problem.clone()), None);
        // Each entry is a node to attach, and the item that it shows.
        let mut pending: Vec<(Node, Option<usize>)> = self
            .roots
            .get(index)
            .map(|root| (self.node(*root, None), Some(*root)))
            .into_iter()
            .collect();
        while let Some((node, item)) = pending.pop() {
            let id = tree.attach(node.clone());
            let Some(item) = item else { continue };
            current = current.or((self.current == Some(item)).then_some(id));
            let mut above: Vec<_> = (self.drawn_premises(item).into_iter())
                .map(|premise| (self.node(premise, Some(id)), Some(premise)))
                .collect();
            let written = node
                .rule
                .filter(|_| node.attempt.is_some())
                .map_or(&[][..], |rule| &self.problem.language().rule(rule).premises);
            for (at, _) in written.iter().enumerate().filter(|(_, premise)| {
                !matches!(self.problem.grammar().role(premise), Role::Form { .. })
            }) {
                let mut condition = node.clone();
                (condition.kind, condition.parent) = (Kind::Condition(at), Some(id));
                above.insert(at.min(above.len()), (condition, None));
            }
            pending.extend(above.into_iter().rev());
        }
        (tree, current)
    }

    /// The premises of an item, with those of each auxiliary one in its place.
    fn drawn_premises(&self, item: usize) -> Vec<usize> {
        let premises = |item: usize| self.items[item].premises.iter().rev().copied();
        let (mut pending, mut drawn): (Vec<usize>, _) = (premises(item).collect(), Vec::new());
        while let Some(next) = pending.pop() {
            match self
                .problem
                .grammar()
                .is_auxiliary(self.items[next].goal.judgment)
            {
                true => pending.extend(premises(next)),
                false => drawn.push(next),
            }
        }
        drawn
    }

    fn node(&self, id: usize, parent: Option<NodeId>) -> Node {
        let item = &self.items[id];
        let kind = match (&item.answer, item.goal.star) {
            (_, true) => Kind::Steps(0..item.premises.len()),
            (Some(_), _) => Kind::Proved,
            _ if self.current.is_none() && item.wanted.is_empty() => Kind::Failed,
            _ => Kind::Open,
        };
        let mut node = Node::new(kind, item.goal.clone());
        (node.answer, node.rule, node.parent) = (item.answer.clone(), item.rule, parent);
        node.attempt = item
            .ways
            .first()
            .filter(|_| item.answer.is_some())
            .cloned()
            .map(Rc::new);
        node
    }
}
