//! What came of checking a claim.

use crate::engine::{Doubt, Ending, Outcome, Problem, Proof, Run};
use crate::language::RuleId;
use crate::notation::{NodeId, Tree, headline};
use crate::pace::pause;
use crate::syntax::Token;
use crate::text::{Span, counted, listed};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Goals to keep in view on the way to the one that fails.
const TRAIL: usize = 150;
/// Remarks to make on single judgments.
const REMARKS: usize = 8;
/// Assumptions that the sentence lists.
const LISTED: usize = 3;

/// What is known of a claim, of a link of a chain or of a node of a derivation. The later, the more it counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Verdict {
    True,
    /// A node with no derivation over it.
    Assumed,
    /// It had a `?`, and so claims nothing.
    Asked,
    /// A rule must look inside a metavariable.
    Depends,
    /// The search was cut off.
    Unknown,
    False,
}

impl Verdict {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Verdict::True => "true",
            Verdict::Assumed => "assumed",
            Verdict::Asked => "asked",
            Verdict::Depends => "depends",
            Verdict::Unknown => "unknown",
            Verdict::False => "false",
        }
    }
}

/// One judgment of a chain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CheckedLink {
    pub verdict: Verdict,
    /// The judgment, with any `?` filled in. Where it differs from `given`, it has `Mark::Changed`.
    pub written: Vec<Token>,
    /// What the rules give from the same start, if that is something else; marked likewise.
    pub given: Option<Vec<Token>>,
    /// Why it is not true, or not known to be.
    pub sentence: Option<String>,
    /// Where it is in the text.
    pub span: Span,
    /// The first of the report's trees that shows it.
    pub tree: Option<usize>,
}

/// The verdict on one node of a pasted derivation.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Marked {
    pub node: NodeId,
    pub verdict: Verdict,
    /// Empty for a node that is right.
    pub sentence: String,
    /// Where it is in the text.
    pub span: Span,
}

/// One tree of a report.
#[derive(Clone)]
#[non_exhaustive]
pub struct Exhibit {
    pub heading: Option<String>,
    /// A pasted tree is all open. One that the rules gave is folded, except on the way to a failure.
    pub tree: Tree,
    /// The node to draw it from, and the one to bring into view.
    pub root: NodeId,
    pub focus: NodeId,
    /// For a pasted tree, one for each node that is a judgment. Else none.
    pub marks: Vec<Marked>,
}

/// A tree that is built only when it is asked for.
pub(super) enum Shown {
    Found {
        heading: Option<String>,
        problem: Rc<Problem>,
        proof: Proof,
        trail: Vec<Proof>,
    },
    Pasted(Exhibit),
}

/// The verdict on a claim, with its reasons and its trees.
pub struct Report {
    problem: Rc<Problem>,
    verdict: Verdict,
    sentence: String,
    remarks: Vec<String>,
    pub(super) links: Vec<CheckedLink>,
    pub(super) shown: Vec<Shown>,
    focus: usize,
    /// The trees that there was no room for.
    pub(super) omitted: u64,
    pub(super) assumptions: Vec<String>,
    pub(super) derivations: u64,
    pub(super) wrong_nodes: u64,
    pub(super) steps: Option<u64>,
    pub(super) uses: FxHashMap<RuleId, u64>,
    /// The last result that was reached.
    pub(super) ending: Option<(Rc<Problem>, Ending)>,
    /// The run of a claim that ends in a question.
    sequel: Option<Run>,
}

/// Runs to the end, with pauses.
pub(super) async fn finished(problem: Rc<Problem>, budget: u64) -> Run {
    let mut run = Run::new(problem, budget);
    while !run.advance(5_000) {
        pause().await;
    }
    run
}

impl Report {
    pub(super) fn new(problem: Rc<Problem>, remarks: Vec<String>) -> Report {
        Report {
            problem,
            verdict: Verdict::True,
            sentence: String::new(),
            remarks,
            links: Vec::new(),
            shown: Vec::new(),
            focus: 0,
            omitted: 0,
            assumptions: Vec::new(),
            derivations: 0,
            wrong_nodes: 0,
            steps: None,
            uses: FxHashMap::default(),
            ending: None,
            sequel: None,
        }
    }

    /// Takes the verdict on one part. The first of those that count most is the report's.
    pub(super) fn note(
        &mut self,
        verdict: Verdict,
        tree: Option<usize>,
        sentence: impl FnOnce() -> String,
    ) {
        if verdict > self.verdict.max(Verdict::Assumed) {
            (self.verdict, self.sentence) = (verdict, sentence());
            self.focus = tree.unwrap_or(self.focus);
        }
    }

    pub(super) fn remark(&mut self, remark: Option<String>) {
        let is_new =
            |remark: &String| self.remarks.len() < REMARKS && !self.remarks.contains(remark);
        self.remarks.extend(remark.filter(is_new));
    }

    pub(super) fn count(&mut self, proof: &Proof) {
        let mut pending = vec![proof.clone()];
        while let Some(proof) = pending.pop() {
            if let Some(rule) = proof.rule() {
                *self
                    .uses
                    .entry(self.problem.language().written_rule(rule))
                    .or_default() += 1;
            }
            pending.extend(self.problem.drawn_premises(&proof));
        }
    }

    pub(super) async fn conclude(&mut self, budget: u64) {
        self.sentence = match self.verdict {
            Verdict::True => self.approval(),
            Verdict::Asked => {
                let run = self
                    .sequel
                    .insert(finished(self.problem.clone(), budget).await);
                self.remarks
                    .push(format!("From the start: {}.", headline(run)));
                self.sentence.clone()
            }
            Verdict::False if self.wrong_nodes > 1 => {
                format!(
                    "False: {} are wrong. {}",
                    counted(self.wrong_nodes, "node"),
                    self.sentence
                )
            }
            Verdict::False => format!("False. {}", self.sentence),
            _ => format!("Not known. {}", self.sentence),
        };
    }

    fn approval(&self) -> String {
        let nodes = counted(self.nodes(), "node");
        if self.derivations == 0 {
            return match (self.steps, self.links.len()) {
                (Some(0), 1) if self.nodes() == 0 => "True.".into(),
                (Some(steps), _) => format!("True, in {}.", counted(steps, "step")),
                (None, _) if self.uses().next().is_none() => "True.".into(),
                (None, _) => format!("True: derived in {nodes}."),
            };
        }
        let subject = match self.derivations {
            1 => "the derivation is".into(),
            count => format!("all {count} derivations are"),
        };
        let count = self.assumptions.len();
        if count == 0 {
            return format!("True: {subject} right, in {nodes}.");
        }
        let more = (count > LISTED).then(|| format!("{} more", count - LISTED));
        let assumptions: Vec<String> = self
            .assumptions
            .iter()
            .take(LISTED)
            .cloned()
            .chain(more)
            .collect();
        let given = counted(count as u64, "assumption");
        format!(
            "True: {subject} right, given {given}: {}.",
            listed(&assumptions, "and")
        )
    }

    /// The run from the claim's first judgment, which has the semantics that was chosen.
    pub fn problem(&self) -> &Rc<Problem> {
        &self.problem
    }

    /// Never `Assumed`: a derivation that is right but for its assumptions is true.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }

    /// Whether the claim is true, if that is known.
    pub fn claim(&self) -> Option<bool> {
        [Verdict::True, Verdict::False]
            .contains(&self.verdict)
            .then_some(self.verdict == Verdict::True)
    }

    /// Whether it is true; or if it ends in a question, whether its run is done.
    pub fn succeeded(&self) -> bool {
        self.outcome() == "done" && self.verdict != Verdict::False
    }

    /// The word for its outcome in JSON.
    pub fn outcome(&self) -> &'static str {
        match (&self.sequel, self.verdict) {
            (Some(run), _) => outcome_name(run),
            (_, Verdict::False) => Outcome::Stuck.name(),
            (_, Verdict::Depends) => DEPENDS,
            (_, Verdict::Unknown) => "limit",
            _ => Outcome::Done.name(),
        }
    }

    /// The verdict in words, with the first reason for it.
    pub fn sentence(&self) -> &str {
        &self.sentence
    }

    /// What else the reader should know, such as how an arrow was read.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The judgments that were not in trees, in the order of the text.
    pub fn links(&self) -> &[CheckedLink] {
        &self.links
    }

    /// The judgments that a derivation assumes.
    pub fn assumptions(&self) -> &[String] {
        &self.assumptions
    }

    pub fn tree_count(&self) -> usize {
        self.shown.len()
    }

    /// The trees after the last that is kept.
    pub fn omitted(&self) -> u64 {
        self.omitted
    }

    /// The tree to show first: the one with the first fault, if there is any.
    pub fn focus(&self) -> usize {
        self.focus
    }

    pub fn tree(&self, index: usize) -> Option<Exhibit> {
        Some(match self.shown.get(index)? {
            Shown::Pasted(exhibit) => exhibit.clone(),
            Shown::Found {
                heading,
                problem,
                proof,
                trail,
            } => {
                let mut tree = Tree::new(problem.clone(), proof);
                let focus = tree.reveal(trail, TRAIL);
                Exhibit {
                    heading: heading.clone(),
                    root: tree.start_of(focus),
                    focus,
                    tree,
                    marks: Vec::new(),
                }
            }
        })
    }

    /// The trees that were pasted, each with its index among all the trees.
    pub fn pasted(&self) -> impl Iterator<Item = (usize, &Exhibit)> {
        self.shown
            .iter()
            .enumerate()
            .filter_map(|(index, shown)| match shown {
                Shown::Pasted(exhibit) => Some((index, exhibit)),
                Shown::Found { .. } => None,
            })
    }

    /// The derivations that the rules gave, without their trees.
    pub(crate) fn proofs(&self) -> impl Iterator<Item = (&Rc<Problem>, &Proof)> {
        self.shown.iter().filter_map(|shown| match shown {
            Shown::Found { problem, proof, .. } => Some((problem, proof)),
            Shown::Pasted(_) => None,
        })
    }

    /// The run from its start, if it ends in a question.
    pub(crate) fn sequel(&self) -> Option<&Run> {
        self.sequel.as_ref()
    }

    /// The transitions that it was found to make; `None` if it has none.
    pub fn steps(&self) -> Option<u64> {
        self.sequel.as_ref().map_or(self.steps, Run::steps)
    }

    /// The rules of the trees that hold, each with its count.
    pub fn uses(&self) -> impl Iterator<Item = (RuleId, u64)> {
        let language = self.problem.language();
        let own = |rule: RuleId| {
            Some((
                rule,
                *self.uses.get(&rule).filter(|_| self.sequel.is_none())?,
            ))
        };
        let uses = language
            .rule_ids()
            .filter_map(own)
            .chain(self.sequel.iter().flat_map(Run::uses));
        uses.filter(|(rule, _)| !language.rule(*rule).name.is_empty())
    }

    pub fn nodes(&self) -> u64 {
        self.uses().map(|(_, count)| count).sum()
    }

    /// The value and the store that it ends with, unless it is false or not known, and the problem that they are of.
    pub fn ending(&self) -> Option<(&Problem, &Ending)> {
        match (&self.sequel, &self.ending) {
            (Some(run), _) => Some((&run.problem, run.ending()?)),
            (None, Some((problem, ending))) if self.verdict == Verdict::True => {
                Some((problem, ending))
            }
            _ => None,
        }
    }
}

const DEPENDS: &str = "depends";

/// The word in JSON for the outcome of a run, which tells a metavariable from a limit.
pub fn outcome_name(run: &Run) -> &'static str {
    match run.doubt() {
        Some(Doubt::Depends(_)) => DEPENDS,
        _ => run.outcome().map_or("limit", Outcome::name),
    }
}
