//! The graph of every configuration that a program can reach.

use super::{configuration::Configurations, solver::*, *};
use crate::language::RuleId;
use crate::syntax::Token;
use crate::term::Term;
use std::rc::Rc;

#[derive(Clone, Debug)]
pub struct Vertex {
    pub configuration: Configuration,
    /// The fewest steps that reach it, and the edge that ends them.
    pub depth: usize,
    pub reached_by: Option<usize>,
    /// Set once it is known to have no step.
    pub ending: Option<Ending>,
}

#[derive(Clone, Debug)]
pub struct Edge {
    pub from: usize,
    pub to: usize,
    /// Which of the successors of `from` it is.
    pub pick: usize,
    pub label: Vec<Term>,
    /// The rule that does the work.
    pub rule: Option<RuleId>,
}

/// The configurations found so far, breadth first. Those that differ only in bound names are one vertex.
pub struct Graph {
    pub problem: Rc<Problem>,
    pub vertices: Vec<Vertex>,
    pub edges: Vec<Edge>,
    /// The vertices before this one have all their edges.
    pub expanded: usize,
    /// What stopped the search for good, if anything has.
    pub limit: Option<Limit>,
    doubt: Option<Doubt>,
    /// By rule, whether the tree of any edge has it.
    used: Vec<bool>,
    index: Configurations,
    solver: Solver,
    solving: bool,
}

impl Graph {
    /// The graph of the first configuration alone. `budget` bounds the transitions.
    pub fn new(problem: Rc<Problem>, budget: u64) -> Graph {
        let first = Vertex {
            configuration: problem.initial(),
            depth: 0,
            reached_by: None,
            ending: None,
        };
        let mut index = Configurations::default();
        index.number(problem.grammar(), &first.configuration);
        Graph {
            solver: problem.solver(budget),
            used: vec![false; problem.language().rules.len()],
            problem,
            vertices: vec![first],
            edges: Vec::new(),
            expanded: 0,
            limit: None,
            doubt: None,
            index,
            solving: false,
        }
    }

    /// What the search has to say of its limit, if anything.
    pub fn doubt(&self) -> Option<&Doubt> {
        self.doubt.as_ref()
    }

    /// The rules that the trees of its edges use.
    pub fn used_rules(&self) -> impl Iterator<Item = RuleId> {
        self.problem
            .language()
            .rule_ids()
            .filter(|rule| self.used[rule.0 as usize])
    }

    pub fn is_complete(&self) -> bool {
        self.expanded == self.vertices.len()
    }

    /// The vertices at which a run ends.
    pub fn finals(&self) -> impl Iterator<Item = (&Vertex, &Ending)> {
        self.vertices
            .iter()
            .filter_map(|vertex| Some((vertex, vertex.ending.as_ref()?)))
    }

    /// Grows until there are `most` vertices or none is left to expand; or else, giving `false`, for about `work`.
    pub fn grow(&mut self, most: usize, work: u64) -> bool {
        let pause = self.solver.work.get().saturating_add(work);
        while !self.is_complete() && self.limit.is_none() {
            let configuration = &self.vertices[self.expanded].configuration;
            if let Some(goal) = self.problem.goal_at(configuration) {
                if !self.solving && self.vertices.len() >= most && self.vertices.len() > 1 {
                    break;
                }
                if !std::mem::replace(&mut self.solving, true) {
                    self.solver
                        .start(goal.judgment, false, &goal.inputs, goal.read, Search::All);
                }
                match self.solver.resume(pause) {
                    Progress::Paused => return false,
                    Progress::Limit(limit) => {
                        (self.limit, self.doubt) =
                            (Some(limit), self.solver.derivation.doubt.take())
                    }
                    finished => {
                        let proof = self.solver.take(finished);
                        self.add_steps(&proof);
                    }
                }
            } else {
                self.settle(None);
            }
        }
        true
    }

    fn settle(&mut self, outcome: Option<Outcome>) {
        let vertex = &mut self.vertices[self.expanded];
        let ending = self.problem.ending_at(&vertex.configuration);
        vertex.ending = Some(Ending {
            outcome: outcome.unwrap_or(ending.outcome),
            ..ending
        });
        self.expanded += 1;
    }

    fn add_steps(&mut self, first: &Proof) {
        self.solving = false;
        if first.status() != Status::Proved {
            return self.settle((first.status() != Status::Failed).then_some(Outcome::Loops));
        }
        let (from, labels) = (
            self.expanded,
            self.problem
                .grammar()
                .judgment(self.problem.goal.judgment)
                .labels,
        );
        for rule in first
            .derivation
            .records
            .iter()
            .filter_map(|record| record.rule())
        {
            self.used[rule.0 as usize] = true;
        }
        let first_edge = self.edges.len();
        for (pick, (answer, proof)) in first
            .alternatives()
            .filter_map(|proof| Some((proof.answer()?, proof)))
            .enumerate()
        {
            let configuration = self.problem.after(&answer);
            let (to, label) = (
                self.index.number(self.problem.grammar(), &configuration),
                &answer.outputs[..labels],
            );
            // Only two steps to a vertex that is not new can be the same.
            let same =
                |edge: &Edge| edge.to == to && self.problem.grammar().all_alike(&edge.label, label);
            if to < self.vertices.len() && self.edges[first_edge..].iter().any(same) {
                continue;
            }
            if to == self.vertices.len() {
                self.vertices.push(Vertex {
                    configuration,
                    depth: self.vertices[from].depth + 1,
                    reached_by: Some(self.edges.len()),
                    ending: None,
                });
            }
            let rule = self.problem.working_rule(&proof);
            self.edges.push(Edge {
                from,
                to,
                pick,
                label: label.to_vec(),
                rule,
            });
            self.solver.spent += 1;
        }
        self.expanded += 1;
    }

    /// What an edge's arrow is labelled with, if anything.
    pub fn label(&self, edge: &Edge) -> Vec<Token> {
        self.problem.label(&edge.label)
    }

    /// The successor to take at each step of a shortest run that ends with an edge.
    pub fn picks_through(&self, edge: usize) -> Vec<usize> {
        let edges = std::iter::successors(Some(edge), |edge| {
            self.vertices[self.edges[*edge].from].reached_by
        });
        let mut picks: Vec<usize> = edges.map(|edge| self.edges[edge].pick).collect();
        picks.reverse();
        picks
    }
}
