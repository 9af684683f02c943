//! What the rules can do at a goal of an exercise.

use super::{Item, Practice};
use crate::engine::{Attempt, Decision, Search, Tried};
use crate::language::RuleId;
use crate::limits::EXERCISE_GOALS;
use crate::notation::{Miss, conflict_sentence};
use crate::study::feedback::wrong_rule;

impl Practice {
    /// The ways in which a rule proves a goal with an answer that is wanted; or else why there is none.
    pub(super) fn ways(&self, item: &Item, rule: RuleId) -> Result<Vec<Attempt>, String> {
        let problem = &self.problem;
        if problem.rules.has_unknowns(item.goal.judgment) {
            return self.inferred_way(item, rule).map(|way| vec![way]);
        }
        let attempts = problem.attempts(rule, &item.goal, &|_, premise| {
            problem.replies(premise, Search::All)
        });
        let is_wanted = |attempt: &Attempt| {
            attempt
                .result
                .as_ref()
                .is_ok_and(|answer| item.wanted.contains(answer))
        };
        let (mut ways, others): (Vec<_>, Vec<_>) = attempts.into_iter().partition(is_wanted);
        // Transitivity can always come back to the same judgment, and is not to be led that way.
        let goes_round = |way: &Attempt| {
            let is_same = |premise: &Tried| {
                premise.goal == item.goal && premise.answer.as_ref() == way.result.as_ref().ok()
            };
            way.premises.iter().any(is_same)
        };
        if !ways.iter().all(goes_round) {
            ways.retain(|way| !goes_round(way));
        }
        if !ways.is_empty() {
            return Ok(ways);
        }
        if others.iter().any(|attempt| attempt.result.is_ok()) {
            return Err(format!(
                "({}) applies here, but its result is not one that the rule below can use.",
                problem.language().rule(rule).name
            ));
        }
        let closest = others
            .into_iter()
            .filter_map(|attempt| Miss::new(problem, rule, attempt))
            .max_by_key(|miss| miss.score);
        Err(closest.map_or("That rule does not apply.".into(), |miss| {
            wrong_rule(problem, &miss)
        }))
    }

    /// The smallest way in which a rule proves a judgment with unknowns. Its premises are posed with theirs solved.
    fn inferred_way(&self, item: &Item, rule: RuleId) -> Result<Attempt, String> {
        let problem = &self.problem;
        let proof = problem.solve_by(rule, &item.goal, item.parent.and(item.wanted.first()));
        let name = &problem.language().rule(rule).name;
        match proof.inferred() {
            Some((_, way)) if way.result.is_ok() => Ok(way),
            Some((_, attempt)) => Err(conflict_sentence(problem, &proof)
                .or_else(|| Some(wrong_rule(problem, &Miss::new(problem, rule, attempt)?)))
                .unwrap_or_default()),
            None => Err(format!("No derivation was found that ends with ({name}).")),
        }
    }

    /// The last rule of the first proof of an answer that is wanted.
    pub(super) fn applicable(&self, id: usize) -> Option<RuleId> {
        let (problem, item) = (&self.problem, &self.items[id]);
        if problem.rules.has_unknowns(item.goal.judgment) {
            let Decision::Derived(proof) = problem.decide(
                &item.goal,
                Some(item.wanted.first()?),
                EXERCISE_GOALS as u64,
            ) else {
                return None;
            };
            return proof.rule();
        }
        let mut proofs = problem.solve(&item.goal, Search::All).alternatives();
        proofs
            .find(|proof| {
                proof
                    .answer()
                    .is_some_and(|answer| item.wanted.contains(&answer))
            })?
            .rule()
    }
}
