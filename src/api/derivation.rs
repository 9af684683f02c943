//! A derivation, a node at a time.

use crate::engine::{Problem, Proof, Status};
use crate::syntax::{ANY, JudgmentKind, Mark, Printer, Role, plain};
use crate::term::Term;
use std::{fmt, rc::Rc};

/// A judgment that holds, with the rule and the premises that prove it. It is cheap to clone, and outlives its run.
///
/// A derivation may be a million nodes deep, so walk a large one with a stack of your own, not by recursion.
///
/// ```
/// let run = stepladder::Language::built_in("l1")?.run("(2 + 3) + 4")?;
/// let step = run.step(1).expect("it has two steps");
/// assert_eq!(step.rule(), Some("op1"));
///
/// let axiom = step.premises().next().expect("(op1) has a premise");
/// assert_eq!(axiom.judgment(), "⟨2 + 3, ∅⟩ ⟶ ⟨5, ∅⟩");
/// assert_eq!(axiom.conditions(), ["5 = 2 + 3"]);
/// # Ok::<(), stepladder::Error>(())
/// ```
#[derive(Clone)]
pub struct Derivation {
    problem: Rc<Problem>,
    proof: Proof,
}

impl Derivation {
    /// `None` for an attempt that proved nothing.
    pub(super) fn new(problem: &Rc<Problem>, proof: Proof) -> Option<Derivation> {
        (proof.status() == Status::Proved).then(|| Derivation {
            problem: problem.clone(),
            proof,
        })
    }

    /// Its conclusion, with no abbreviations.
    pub fn judgment(&self) -> String {
        let grammar = self.problem.grammar();
        let instance = self
            .proof
            .goal(grammar)
            .instance(grammar, self.proof.answer().as_ref());
        grammar.show(&instance, ANY)
    }

    /// The name of its last rule; `None` for a `→*`, whose premises are its steps.
    pub fn rule(&self) -> Option<&str> {
        Some(&self.problem.language().rule(self.proof.rule()?).name)
    }

    /// The derivations above its bar, from left to right.
    pub fn premises(&self) -> impl Iterator<Item = Derivation> {
        let grammar = self.problem.grammar();
        let is_judged = |premise: &Proof| {
            grammar.judgment(premise.goal(grammar).judgment).kind != JudgmentKind::Function
        };
        (self.problem.drawn_premises(&self.proof).into_iter())
            .filter(is_judged)
            .filter_map(|premise| Derivation::new(&self.problem, premise))
    }

    /// The conditions of its last rule, above the bar and then beside it, with values for their metavariables.
    pub fn conditions(&self) -> Vec<String> {
        let Some(rule) = self.proof.rule() else {
            return Vec::new();
        };
        let (grammar, rule) = (self.problem.grammar(), self.problem.language().rule(rule));
        self.problem.refresh();
        let attempt = self.problem.instantiation(&self.proof);
        let bind = |name| {
            (
                Mark::None,
                attempt
                    .as_ref()
                    .and_then(|attempt| attempt.value_of(name))
                    .cloned(),
            )
        };
        let printer = Printer {
            bind: Some(&bind),
            ..Printer::new(grammar)
        };
        let is_condition = |premise: &&Term| !matches!(grammar.role(premise), Role::Form { .. });
        let conditions = rule
            .premises
            .iter()
            .filter(is_condition)
            .chain(&rule.conditions);
        conditions
            .map(|condition| plain(&printer.print(condition, ANY)))
            .collect()
    }
}

impl fmt::Debug for Derivation {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("Derivation")
            .field("judgment", &self.judgment())
            .field("rule", &self.rule())
            .finish_non_exhaustive()
    }
}
