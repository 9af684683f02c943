//! Ways up a tree: to a failure, to a node of a given number, and to the uses of a rule.

use super::{Kind, NodeId, Tree};
use crate::engine::Proof;
use crate::language::RuleId;

impl Tree {
    /// Opens the way along proofs that lead up from the root, and gives the last one's node. A way
    /// that is too long to show starts at a node that stands apart, a little below its end.
    pub fn reveal(&mut self, way: &[Proof], longest: usize) -> NodeId {
        let is_drawn = |pair: &&[Proof]| {
            let judgment = pair[1].goal(self.problem.grammar()).judgment;
            !self
                .problem
                .is_undrawn(pair[1].rule(), pair[0].rule(), judgment)
        };
        let drawn = way.windows(2).filter(is_drawn).map(|pair| pair[1].clone());
        let way: Vec<Proof> = drawn.collect();
        let (mut id, mut rest) = (0, &way[..]);
        if rest.len() > longest {
            let skipped = rest.len() - longest.min(3) - 1;
            id = self.add_proof(Some(0), &rest[skipped]);
            (self.nodes[id].skipped, rest) = (skipped, &rest[skipped + 1..]);
        }
        for proof in rest {
            let Some(child) = self.child_for(id, proof) else {
                break;
            };
            id = child;
        }
        id
    }

    /// Opens the way to the rule that does a step's work, as [`Tree::reveal`] does, and gives its node. In any other
    /// tree that is the root.
    pub fn working_node(&mut self, longest: usize) -> NodeId {
        let way = self.nodes[0]
            .proof
            .as_ref()
            .map(|root| self.problem.working_way(root));
        self.reveal(&way.unwrap_or_default(), longest)
    }

    /// Opens a node as far as the premise with the given proof, through any runs of steps between
    /// them.
    fn child_for(&mut self, id: NodeId, proof: &Proof) -> Option<NodeId> {
        self.set_open(id, true);
        let (goal, children) = (
            proof.goal(self.problem.grammar()),
            self.visible_children(id).to_vec(),
        );
        let is_wanted = |own: &Proof| {
            own.derivation_key() == proof.derivation_key() && own.index() == proof.index()
        };
        let node = |child: &NodeId| &self.nodes[*child];
        let exact = children
            .iter()
            .find(|child| node(child).proof.as_ref().is_some_and(is_wanted));
        let alike = || {
            children
                .iter()
                .find(|child| node(child).goal == goal && node(child).proof.is_some())
        };
        if let Some(child) = exact.or_else(alike) {
            return Some(*child);
        }
        let holds = |child: &&NodeId| match (&node(child).kind, &node(child).proof) {
            (Kind::Steps(steps), Some(star)) => {
                steps.clone().any(|at| is_wanted(&star.premise(at)))
            }
            _ => false,
        };
        let last_steps = || {
            children
                .iter()
                .rfind(|child| matches!(node(child).kind, Kind::Steps(_)))
        };
        let inner = *children.iter().find(holds).or_else(last_steps)?;
        self.child_for(inner, proof)
    }

    /// The way up to the rule application of a given number, counting from 0 with each before its
    /// premises.
    pub fn way_to(&mut self, mut number: u32) -> Vec<Proof> {
        let Some(root) = self.nodes[0].proof.clone() else {
            return Vec::new();
        };
        let sizes = self.sizes_beside(&root);
        let onward = |proof: &Proof| {
            let above = proof
                .premises()
                .map(|premise| sizes[premise.index()])
                .fold(0, u32::saturating_add);
            number = number.checked_sub(sizes[proof.index()].saturating_sub(above))?;
            for premise in proof.premises() {
                match number.checked_sub(sizes[premise.index()]) {
                    Some(rest) => number = rest,
                    None => return Some(premise),
                }
            }
            None
        };
        std::iter::successors(Some(root), onward).collect()
    }

    /// The number of the rule application at the end of a way up from the root.
    pub fn number_along(&mut self, way: &[Proof]) -> u32 {
        let Some(root) = way.first() else {
            return 0;
        };
        let sizes = self.sizes_beside(root);
        let passed = |pair: &[Proof]| {
            let onward = pair[0]
                .premises()
                .skip_while(|premise| premise.index() != pair[1].index());
            let rest = onward
                .map(|premise| sizes[premise.index()])
                .fold(0, u32::saturating_add);
            sizes[pair[0].index()].saturating_sub(rest)
        };
        way.windows(2).map(passed).fold(0, u32::saturating_add)
    }

    /// The number of the first use of a rule from number `from` on.
    pub fn find_use(&mut self, rule: RuleId, from: u32) -> Option<u32> {
        let root = self.nodes[0].proof.clone()?;
        let problem = self.problem.clone();
        let (sizes, mut pending, mut number) = (self.sizes_beside(&root), vec![root], 0u32);
        while let Some(proof) = pending.pop() {
            let size = sizes[proof.index()];
            if number.saturating_add(size) <= from {
                number += size;
                continue;
            }
            let written = proof.rule().map(|own| problem.language().written_rule(own));
            if written == Some(rule) && number >= from {
                return Some(number);
            }
            number += u32::from(!proof.is_star());
            pending.extend(problem.drawn_premises(&proof).into_iter().rev());
        }
        None
    }
}
