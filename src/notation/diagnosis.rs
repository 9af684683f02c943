//! Which rules came closest to proving a goal, and where the blame for a failure lies.

use crate::engine::{Attempt, Cause, Goal, Problem, Proof, Search, Status};
use crate::language::{RuleId, Source};
use crate::sorting::Order;
use crate::syntax::Purpose;

/// A rule that does not apply, and how far it got.
#[derive(Clone, Debug)]
pub struct Miss {
    pub rule: RuleId,
    pub attempt: Attempt,
    /// How close it came; the greater the closer.
    pub score: (usize, u8, usize),
    /// The failed goal above it that is really to blame, if there is one.
    pub deeper: Option<Proof>,
}

/// The step that a `→*` could not take, if it ended anywhere but at a final configuration.
pub(super) fn stuck_step(problem: &Problem, star: &Proof) -> Option<Proof> {
    let (goal, answer) = (
        star.goal(problem.grammar()),
        star.answer().filter(|answer| answer.form == 0)?,
    );
    let context = problem.grammar().judgment(goal.judgment).context();
    let last = Goal {
        star: false,
        inputs: [&goal.inputs[..context], &answer.outputs].concat(),
        read: answer.read,
        ..goal
    };
    (goal.star && !problem.is_final(&last)).then(|| problem.solve(&last, Search::First))
}

fn is_value(problem: &Problem, goal: &Goal) -> bool {
    problem.grammar().judgment(goal.judgment).is_transition()
        && !goal.star
        && problem.is_final(goal)
}

impl Miss {
    /// Ranks a failed attempt. Asking a value to step is no near miss, nor is asking the same thing again, while a
    /// premise that is itself stuck is the nearest of all.
    pub fn new(problem: &Problem, rule: RuleId, attempt: Attempt) -> Option<Miss> {
        let failure = attempt.result.as_ref().err()?;
        let last = attempt
            .premises
            .last()
            .filter(|premise| premise.source == failure.blame.source);
        let restates = matches!(failure.blame.source, Source::Premise(index) if problem.rules.restates(rule, index));
        let (class, deeper) = match (&failure.cause, last) {
            (Cause::Unsolved, Some(_))
                if restates
                    && !problem
                        .rules
                        .has_unknowns(problem.language().rule(rule).judgment) =>
            {
                (0, None)
            }
            (Cause::Unsolved, Some(last)) if is_value(problem, &last.goal) => (0, None),
            (Cause::Unsolved, Some(last)) => {
                let hopeless = !last.goal.star
                    && problem
                        .rules
                        .candidates(last.goal.judgment, &last.goal.inputs)
                        .is_empty();
                (if hopeless { 0 } else { 2 }, last.proof.clone())
            }
            (Cause::Mismatch(_) | Cause::OtherForm, Some(last)) => {
                match last
                    .proof
                    .as_ref()
                    .and_then(|star| stuck_step(problem, star))
                {
                    Some(step) => (2, Some(step)),
                    None => (1, None),
                }
            }
            _ => (1, None),
        };
        let score = (
            attempt.premises.len() - usize::from(last.is_some()),
            class,
            failure.progress,
        );
        Some(Miss {
            rule,
            attempt,
            score,
            deeper,
        })
    }
}

/// The rules that could have concluded a failed goal, closest first.
pub fn near_misses(problem: &Problem, failed: &Proof) -> Vec<Miss> {
    if failed.posed().is_some() {
        let inferred = failed.inferred().into_iter();
        return inferred
            .filter_map(|(rule, attempt)| Miss::new(problem, rule, attempt))
            .collect();
    }
    let goal = failed.goal(problem.grammar());
    let known = |_: usize, premise: &Goal| match failed
        .premises()
        .rfind(|tried| tried.goal(problem.grammar()) == *premise)
    {
        Some(proof) => proof
            .alternatives()
            .map(|own| (own.answer(), Some(own)))
            .collect(),
        None => problem.replies(premise, Search::First),
    };
    let closest = |rule: &RuleId| {
        let misses = problem
            .attempts(*rule, &goal, &known)
            .into_iter()
            .filter_map(|attempt| Miss::new(problem, *rule, attempt));
        misses.min_by_key(|miss| std::cmp::Reverse(miss.score))
    };
    let mut misses: Vec<Miss> = problem
        .rules
        .candidates(goal.judgment, &goal.inputs)
        .iter()
        .filter_map(closest)
        .collect();
    misses.order_by_key(|miss| std::cmp::Reverse(miss.score));
    misses
}

/// Chains longer than this are followed by their records alone, until near the end.
const CAREFUL: usize = 300;

/// The goals from a failed root up to the one that is to blame, or that first recurs.
pub(super) fn trail(problem: &Problem, root: &Proof) -> Vec<Proof> {
    let grammar = problem.grammar();
    let unsettled = |proof: &Proof| {
        let goes_on = |premise: &Proof| match (proof.status(), premise.status()) {
            (Status::Loops, Status::Recurs) => true,
            (own, above) => own == above,
        };
        proof.premises().rfind(goes_on)
    };
    let mut trail = vec![root.clone()];
    let chain = || std::iter::successors(Some(root.clone()), unsettled);
    match root.status() {
        Status::Failed => {
            trail = chain().collect();
            trail.truncate(trail.len().saturating_sub(CAREFUL).max(1));
            for _ in 0..4 * CAREFUL {
                let Some(deeper) = trail
                    .last()
                    .filter(|last| last.status() != Status::Recurs)
                    .and_then(|last| near_misses(problem, last).into_iter().next()?.deeper)
                else {
                    break;
                };
                trail.push(deeper);
            }
            // Sequences that do not fit are the fault of the rule that has them.
            let is_walk = |last: &mut Proof| {
                grammar.purpose(last.goal(grammar).judgment) == Some(Purpose::Walk)
            };
            while trail.pop_if(is_walk).is_some() {}
        }
        Status::Loops => {
            trail = chain().collect();
            let mut seen = rustc_hash::FxHashSet::default();
            let again = trail
                .iter()
                .take(100 * CAREFUL)
                .position(|proof| !seen.insert(proof.goal(grammar)));
            trail.truncate(again.map_or(trail.len(), |at| at + 1));
        }
        _ => {}
    }
    trail
}
