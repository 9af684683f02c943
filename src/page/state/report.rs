//! What the page says of a run or a claim, as plain values.

use stepladder::claim::Verdict;
use stepladder::engine::Outcome;
use stepladder::notation::{NodeId, Remedy};
use stepladder::syntax::Token;
use stepladder::text::Span;

#[derive(Clone, Default, PartialEq)]
pub struct Report {
    pub headline: String,
    /// `None` while it runs.
    pub outcome: Option<Outcome>,
    /// Whether more budget could take it further.
    pub can_go_on: bool,
    /// For a claim, its trees if it has several.
    pub steps: Option<u64>,
    /// The steps, and one more if there is a failed or unfinished one after them.
    pub trees: u64,
    /// The part of the budget that is spent.
    pub progress: f64,
    pub sentence: String,
    pub others: Vec<String>,
    pub remedy: Option<Remedy>,
    pub notes: Vec<String>,
    /// The judgment that was asked, with its result.
    pub filled: Option<Vec<Token>>,
    /// The phrase of the program that has no type.
    pub ill_typed: Option<Span>,
    pub claim: Option<Claimed>,
}

/// What came of checking a claim.
#[derive(Clone, PartialEq)]
pub struct Claimed {
    pub verdict: Verdict,
    /// The tree with the first fault, from 1.
    pub focus: u64,
    pub findings: Vec<Finding>,
}

/// The verdict on a link of a chain, or on a node of a pasted tree that is not simply right.
#[derive(Clone, PartialEq)]
pub struct Finding {
    pub verdict: Verdict,
    pub written: Vec<Token>,
    /// What the rules give instead.
    pub given: Option<Vec<Token>>,
    pub sentence: String,
    /// Where it is in the program.
    pub span: Span,
    /// The tree that shows it, from 1.
    pub tree: Option<u64>,
    pub node: Option<NodeId>,
}

/// One of several steps that can be taken.
#[derive(Clone, PartialEq)]
pub struct Choice {
    pub rule: String,
    pub label: Vec<Token>,
    pub result: Vec<Token>,
    pub taken: bool,
}
