//! Makes the node of a proof, and the nodes of its premises.

use super::{Kind, Node, NodeId, Tree};
use crate::engine::{Answer, Attempt, Goal, Proof, Search, Status};
use crate::language::{RuleId, Source, split};
use crate::limits;
use crate::notation::diagnosis::{near_misses, stuck_step};
use crate::syntax::{JudgmentKind, Purpose, Role};
use crate::term::Term;
use std::{ops::Range, rc::Rc};

/// A `→*` with more steps than this opens into runs of steps.
const STEPS_ABREAST: usize = 12;

impl Tree {
    pub(super) fn add_proof(&mut self, parent: Option<NodeId>, proof: &Proof) -> NodeId {
        let goal = proof.goal(self.problem.grammar());
        let above = self.size(proof) - u32::from(!goal.star).min(self.size(proof));

        let mut node = Node {
            answer: proof.answer(),
            proof: Some(proof.clone()),
            rule: proof.rule(),
            parent,
            above,
            ..Node::new(Kind::Open, goal)
        };
        let recurs = || {
            self.ancestors(parent)
                .any(|id| self.nodes[id].goal == node.goal)
        };
        match proof.status() {
            Status::Recurs | Status::Loops if proof.status() == Status::Recurs || recurs() => {
                (node.kind, node.culprit) = (Kind::Recurs, true)
            }
            _ if node.goal.star => node.kind = Kind::Steps(0..proof.premise_count()),
            Status::Proved => {
                (node.kind, node.attempt) =
                    (Kind::Proved, self.problem.instantiation(proof).map(Rc::new))
            }
            Status::Failed | Status::Loops => {
                let miss = near_misses(&self.problem, proof).into_iter().next();
                (node.kind, node.culprit) = (
                    Kind::Failed,
                    miss.as_ref().is_none_or(|miss| miss.deeper.is_none()),
                );
                let tried = miss
                    .iter()
                    .flat_map(|miss| &miss.attempt.premises)
                    .filter_map(|premise| premise.proof.as_ref());
                node.above = tried
                    .map(|proof| self.size(proof).max(1))
                    .fold(0, u32::saturating_add);
                (node.rule, node.attempt) =
                    miss.map(|miss| (miss.rule, Rc::new(miss.attempt))).unzip();
            }
            _ => {}
        }
        // A rule whose premises are all conditions, or a `→*` that is stuck at once, has nothing
        // else to be counted.
        let conditions = node
            .rule
            .is_some_and(|rule| !self.problem.language().rule(rule).premises.is_empty());
        let below = parent.and_then(|id| self.nodes[id].rule);
        let is_drawn = !self
            .problem
            .is_undrawn(node.rule, below, node.goal.judgment);
        let eager = node.above == 0 && (conditions || node.goal.star) && is_drawn;
        let id = self.push(node);
        if eager {
            self.make_children(id);
        }
        id
    }

    /// Gives a node its premises, with what is above each that is not drawn in its place.
    pub(super) fn make_children(&mut self, id: NodeId) {
        if self.nodes[id].children.is_some() || self.nodes[id].proof.is_none() {
            return;
        }
        let (mut pending, mut children) = (self.own_premises(id), Vec::new());
        pending.reverse();
        while let Some(child) = pending.pop() {
            let (node, judgment) = (&self.nodes[child], self.nodes[child].goal.judgment);
            if node.proof.is_none()
                || !self
                    .problem
                    .is_undrawn(node.rule, self.nodes[id].rule, judgment)
            {
                self.nodes[child].parent = Some(id);
                children.push(child);
            } else if node.kind != Kind::Proved
                || self.problem.grammar().purpose(judgment) != Some(Purpose::Aside)
            {
                self.nodes[id].culprit |= node.culprit;
                pending.extend(self.own_premises(child).into_iter().rev());
            }
        }
        self.nodes[id].children = Some(children);
    }

    fn own_premises(&mut self, id: NodeId) -> Vec<NodeId> {
        let node = self.nodes[id].clone();
        let Some(proof) = &node.proof else {
            return Vec::new();
        };
        match (&node.kind, node.rule.zip(node.attempt.as_ref())) {
            (Kind::Recurs | Kind::Condition(_), _) => Vec::new(),
            (Kind::Steps(steps), _) => self.steps(id, proof, steps.clone()),
            (_, Some((rule, attempt))) => self.premises(id, rule, attempt),
            _ => {
                let problem = self.problem.clone();
                let judged = |premise: &Proof| {
                    problem
                        .grammar()
                        .judgment(premise.goal(problem.grammar()).judgment)
                        .kind
                        != JudgmentKind::Function
                };
                proof
                    .premises()
                    .filter(judged)
                    .take(limits::SYMBOLS)
                    .map(|premise| self.add_proof(Some(id), &premise))
                    .collect()
            }
        }
    }

    fn premises(&mut self, id: NodeId, rule: RuleId, attempt: &Rc<Attempt>) -> Vec<NodeId> {
        let problem = self.problem.clone();
        let mut children = Vec::new();
        for (index, pattern) in problem.language().rule(rule).premises.iter().enumerate() {
            let tried = attempt
                .premises
                .iter()
                .find(|tried| tried.source == Source::Premise(index));
            children.extend(
                match (
                    tried.and_then(|tried| tried.proof.as_ref()),
                    problem.grammar().role(pattern),
                ) {
                    (Some(proof), _) => Some(self.add_proof(Some(id), proof)),
                    (None, Role::Form { judgment, star, .. }) => {
                        self.unreached(pattern, attempt)
                            .filter(|_| !problem.rules.has_unknowns(judgment))
                            .map(|inputs| {
                                // As on the slides, a premise after the failed one is still worked
                                // out if its inputs are known.
                                let goal = Goal {
                                    judgment,
                                    star,
                                    inputs,
                                    read: self.nodes[id].goal.read,
                                };
                                self.add_proof(Some(id), &problem.solve(&goal, Search::First))
                            })
                    }
                    _ => {
                        let condition =
                            Node::new(Kind::Condition(index), self.nodes[id].goal.clone());
                        Some(self.push(Node {
                            rule: Some(rule),
                            attempt: Some(attempt.clone()),
                            parent: Some(id),
                            ..condition
                        }))
                    }
                },
            );
        }
        children
    }

    /// The inputs of a premise that a failed rule did not get to, if they are just metavariables
    /// that it had bound.
    fn unreached(&self, pattern: &Term, attempt: &Attempt) -> Option<Vec<Term>> {
        let value = |(input, _): &(Term, _)| {
            if let Term::Meta(name, _) = input {
                attempt.value_of(*name).cloned()
            } else {
                None
            }
        };
        let after_premise = attempt
            .result
            .as_ref()
            .is_err_and(|failure| matches!(failure.blame.source, Source::Premise(_)));
        split(self.problem.grammar(), pattern)[0]
            .iter()
            .map(value)
            .collect::<Option<_>>()
            .filter(|_| after_premise)
    }

    fn steps(&mut self, id: NodeId, star: &Proof, steps: Range<usize>) -> Vec<NodeId> {
        let mut children = Vec::new();
        if steps.len() <= STEPS_ABREAST {
            children.extend(
                steps
                    .clone()
                    .map(|at| self.add_proof(Some(id), &star.premise(at))),
            );
            // Where the steps end is at fault only if the rule below wanted them to end elsewhere.
            let is_rule = |kind: &&Kind| !matches!(kind, Kind::Steps(_));
            let wanting = self
                .ancestors(Some(id))
                .map(|id| &self.nodes[id].kind)
                .find(is_rule)
                == Some(&Kind::Failed);
            let stuck = (wanting && steps.end == star.premise_count())
                .then(|| stuck_step(&self.problem, star))
                .flatten();
            children.extend(stuck.map(|step| self.add_proof(Some(id), &step)));
            return children;
        }
        let length = 10usize.pow((steps.len() - 1).ilog10());
        let labels = self
            .problem
            .grammar()
            .judgment(self.nodes[id].goal.judgment)
            .labels;
        for start in steps.clone().step_by(length) {
            let part = start..steps.end.min(start + length);
            let goal = Goal {
                star: true,
                ..star.premise(start).goal(self.problem.grammar())
            };
            let answer = star.premise(part.end - 1).answer().map(|last| Answer {
                outputs: last.outputs[labels..].to_vec(),
                ..last
            });
            let above = part
                .clone()
                .map(|at| self.size(&star.premise(at)))
                .fold(0, u32::saturating_add);
            children.push(self.push(Node {
                answer,
                proof: Some(star.clone()),
                parent: Some(id),
                above,
                ..Node::new(Kind::Steps(part), goal)
            }));
        }
        children
    }
}
