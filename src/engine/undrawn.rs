//! The nodes that a tree leaves out: those of auxiliary judgments, and the inner frames of a context.

use super::attempt::Way;
use super::unknowns::Obstacle;
use super::{Answer, Attempt, Cause, Decision, Goal, Problem, Proof, Tried};
use crate::language::{RuleId, Solve, Source};
use crate::limits;
use crate::syntax::{JudgmentId, Purpose};
use crate::term::Term;
use std::cell::Cell;

/// Elements of a sequence, or frames of a context, that one drawn node is checked through. It is done by recursion.
const DEEPEST: usize = 100;

/// How many undrawn nodes deep a check is, and whether it has had to give up.
#[derive(Default)]
pub(super) struct Nesting {
    depth: Cell<usize>,
    cut_off: Cell<bool>,
}

impl Nesting {
    pub fn is_cut_off(&self) -> bool {
        self.cut_off.get()
    }
}

fn has_unknown(term: &Term) -> bool {
    let mut metavariables = term.metavariables();
    metavariables.any(|meta| matches!(meta, Term::Meta(name, _) if name.unknown().is_some()))
}

impl Problem {
    /// Whether a tree leaves out a node with this rule and judgment, when it stands on one with the rule `below`.
    pub(crate) fn is_undrawn(
        &self,
        rule: Option<RuleId>,
        below: Option<RuleId>,
        judgment: JudgmentId,
    ) -> bool {
        let continues = |(below, rule)| self.language().continues(below, rule);
        self.grammar().is_auxiliary(judgment) || below.zip(rule).is_some_and(continues)
    }

    /// The premises of a proof as a tree shows them: in place of an auxiliary one, those that it has.
    pub fn drawn_premises(&self, proof: &Proof) -> Vec<Proof> {
        let (mut pending, mut drawn): (Vec<Proof>, _) =
            (proof.premises().rev().collect(), Vec::new());
        while let Some(premise) = pending.pop() {
            let judgment = premise.goal(self.grammar()).judgment;
            if !self.is_undrawn(premise.rule(), proof.rule(), judgment) {
                drawn.push(premise);
            } else if self.grammar().purpose(judgment) != Some(Purpose::Aside) {
                pending.extend(premise.premises().rev());
            }
        }
        drawn
    }

    /// The proofs from a step up to the one that does its work: the topmost that is itself a step.
    pub fn working_way(&self, step: &Proof) -> Vec<Proof> {
        let (mut way, mut length) = (Vec::new(), 0);
        for proof in step.spine() {
            let Some(rule) = proof.rule() else { break };
            let judgment = self.language().rule(rule).judgment;
            if self.grammar().judgment(judgment).is_transition() {
                length = way.len() + 1;
            } else if !self.grammar().is_auxiliary(judgment) {
                break;
            }
            way.push(proof);
        }
        way.truncate(length);
        way
    }

    /// The rule that does a step's work.
    pub fn working_rule(&self, step: &Proof) -> Option<RuleId> {
        let rule = self.working_way(step).last()?.rule()?;
        Some(self.language().written_rule(rule))
    }

    /// The ways past an undrawn premise of a rule, each of which takes the drawn premises that stand above it.
    pub(super) fn fit_undrawn(
        &self,
        way: &Way,
        (below, index, premise): (RuleId, usize, &Solve),
        drawn: &[(Goal, Answer)],
        nesting: &Nesting,
    ) -> Vec<Way> {
        let (grammar, judgment) = (self.grammar(), premise.judgment);
        let operands = way.application.operands(premise);
        let mut inputs: Vec<Term> = operands
            .map(|operand| way.unknowns.resolve(grammar, operand))
            .collect();
        let sought = inputs.split_off(grammar.judgment(judgment).inputs.len());
        if nesting.depth.get() == DEEPEST || inputs.iter().any(has_unknown) {
            nesting.cut_off.set(true);
            return Vec::new();
        }
        let goal = Goal {
            judgment,
            star: false,
            inputs,
            read: way.application.read,
        };
        let past = |result: Result<Answer, Cause>, above: Vec<Tried>| {
            let (mut way, source) = (way.clone(), Source::Premise(index));
            way.premises
                .extend(above.into_iter().map(|tried| Tried { source, ..tried }));
            let taken = result.map_err(Obstacle::Refuted).and_then(|answer| {
                let mut pairs = sought
                    .iter()
                    .zip(&answer.outputs)
                    .filter(|(_, given)| !has_unknown(given));
                pairs.try_for_each(|(sought, given)| {
                    way.unknowns.unify(&self.rules, sought, given)
                })?;
                way.application
                    .take_answer(premise, &answer.outputs, answer.read);
                Ok(())
            });
            way.obstacle = taken.err();
            way
        };
        if grammar.purpose(judgment) == Some(Purpose::Aside) {
            let decision = self.decide(&goal, None, limits::BUDGET);
            nesting
                .cut_off
                .set(nesting.is_cut_off() || matches!(decision, Decision::Undecided(_)));
            let answer = if let Decision::Derived(proof) = decision {
                proof.answer()
            } else {
                None
            };
            return vec![past(answer.ok_or(Cause::Unsolved), Vec::new())];
        }
        let (rules, rest) = (
            self.rules.candidates(judgment, &goal.inputs),
            &drawn[way.premises.len().min(drawn.len())..],
        );
        let undrawn = rules
            .iter()
            .filter(|rule| self.is_undrawn(Some(**rule), Some(below), judgment));
        nesting.depth.set(nesting.depth.get() + 1);
        let attempts = undrawn.flat_map(|rule| self.fit_within(*rule, &goal, None, rest, nesting));
        let (fitting, failed): (Vec<Attempt>, Vec<Attempt>) =
            attempts.partition(|attempt| attempt.result.is_ok());
        nesting.depth.set(nesting.depth.get() - 1);
        let progress = |attempt: &Attempt| {
            (
                attempt.premises.len(),
                attempt
                    .result
                    .as_ref()
                    .err()
                    .map(|failure| failure.progress),
            )
        };
        let nearest = failed
            .into_iter()
            .max_by_key(progress)
            .filter(|_| fitting.is_empty());
        let mut ways: Vec<Way> = (fitting.into_iter().chain(nearest))
            .map(|attempt| {
                past(
                    attempt.result.map_err(|failure| failure.cause),
                    attempt.premises,
                )
            })
            .collect();
        if ways.is_empty() {
            ways.push(past(Err(Cause::Unsolved), Vec::new()));
        }
        ways
    }
}
