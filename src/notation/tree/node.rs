//! One judgment of a tree.

use super::scope::Scope;
use crate::engine::{Answer, Attempt, Goal, Problem, Proof};
use crate::language::RuleId;
use crate::notation::{Brevity, Names, names::View};
use std::{ops::Range, rc::Rc};

/// An index into a tree's nodes.
pub type NodeId = usize;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A rule is applied.
    Proved,
    /// Some of the steps of a `→*`.
    Steps(Range<usize>),
    /// A condition that its rule writes above the bar, by its index among the premises.
    Condition(usize),
    /// No rule applies. The rule that came closest is shown.
    Failed,
    /// A goal that is also further down.
    Recurs,
    /// A goal with no answer yet.
    Open,
}

#[derive(Clone, Debug)]
pub struct Node {
    pub kind: Kind,
    pub goal: Goal,
    pub answer: Option<Answer>,
    pub proof: Option<Proof>,
    pub rule: Option<RuleId>,
    pub attempt: Option<Rc<Attempt>>,
    pub parent: Option<NodeId>,
    /// How many goals lie between it and its parent, when a long way up has been skipped.
    pub skipped: usize,
    /// The rule applications above it.
    pub above: u32,
    /// Whether it is where a failure lies.
    pub culprit: bool,
    pub open: bool,
    /// Its tree's, once it is in one.
    pub(super) scope: Option<Rc<Scope>>,
    pub(super) children: Option<Vec<NodeId>>,
}

impl Node {
    /// A node with nothing above it yet.
    pub fn new(kind: Kind, goal: Goal) -> Node {
        Node {
            kind,
            goal,
            answer: None,
            proof: None,
            rule: None,
            attempt: None,
            parent: None,
            skipped: 0,
            above: 0,
            culprit: false,
            open: false,
            scope: None,
            children: None,
        }
    }

    /// What is named in its tree.
    pub(crate) fn view(&self, names: &Names, brevity: Brevity) -> Rc<View> {
        match &self.scope {
            Some(scope) => scope.view(names, brevity),
            None => Rc::new(View::new(brevity)),
        }
    }

    /// The node as it was before its result was known.
    pub fn unanswered(&self) -> Node {
        let kind = if self.kind == Kind::Proved {
            Kind::Open
        } else {
            self.kind.clone()
        };
        Node {
            kind,
            answer: None,
            attempt: None,
            culprit: false,
            ..self.clone()
        }
    }

    /// How many premises it has, whether or not they are in view.
    pub fn premise_count(&self, problem: &Problem) -> usize {
        match (&self.children, &self.kind, self.rule) {
            (Some(children), ..) => children.len(),
            (_, Kind::Steps(steps), _) => steps.len(),
            (_, Kind::Proved, Some(rule)) if problem.language().unexpanded(rule).is_some() => {
                let proofs = self.proof.iter();
                proofs
                    .map(|proof| problem.drawn_premises(proof).len())
                    .sum()
            }
            (_, _, Some(rule)) if self.has_premises() => {
                problem.language().rule(rule).premises.len()
            }
            _ => 0,
        }
    }

    pub fn has_premises(&self) -> bool {
        match (&self.children, &self.kind) {
            (Some(children), _) => !children.is_empty(),
            (_, Kind::Steps(steps)) => !steps.is_empty(),
            (_, Kind::Condition(_) | Kind::Recurs) => false,
            _ => self.above > 0,
        }
    }
}
