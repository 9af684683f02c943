//! A run that does not end, after a rule has given a default to a variable that has no value.

use super::diagnosis::trail;
use super::explain::Remedy;
use super::misses::missing_key;
use crate::engine::{Outcome, Problem, Run};
use crate::language::{Rule, RuleSet, split};
use crate::syntax::{ANY, Builtin, Role};
use crate::term::Term;
use std::rc::Rc;

/// The steps or nodes within which to look for the first such variable.
const BUDGET: u64 = 5_000;

/// Names the first variable that an endless run read before it had a value, and offers to set it.
///
/// A rule that gives a default has a note, and asks that its variable be missing. Under an option that takes the rule
/// out of force, the run sticks at the variable.
pub(super) fn unset_variable(run: &Run) -> Option<(String, Remedy)> {
    let (problem, language) = (&run.problem, run.problem.language());
    if !run.can_go_on() && run.outcome() != Some(Outcome::Loops) {
        return None;
    }
    let grammar = problem.grammar();
    let gives_default = |rule: &&Rule| {
        let is_missing =
            |condition: &Term| grammar.role(condition) == Role::Builtin(Builtin::NotMember);
        run.notes().any(|note| Some(note) == rule.note.as_deref())
            && rule.conditions.iter().any(is_missing)
    };
    let rule = language.rules.iter().find(gives_default)?;
    let (option, allowed) = rule.guard.0.first()?;
    let mut settings = problem.rules.settings.clone();
    settings[*option] =
        (0..language.options[*option].values.len()).find(|value| !allowed.contains(value))?;
    let rules = Rc::new(RuleSet::new(language.clone(), settings));
    let strict = Problem::of_goal(
        rules,
        problem.semantics,
        problem.goal.clone(),
        problem.input().clone(),
    );
    let strict = Run::new(Rc::new(strict), BUDGET).finished();
    let failed = strict
        .proof()
        .filter(|_| strict.outcome() == Some(Outcome::Stuck))?;
    let name = grammar.show(
        &missing_key(&strict.problem, trail(&strict.problem, failed).last()?)?,
        ANY,
    );
    let read = match &split(grammar, &rule.conclusion)[1][..] {
        [(default, sort)] if !default.is_open() => {
            format!("as {}", grammar.mention(default, *sort))
        }
        _ => "all the same".into(),
    };
    let sentence = format!(
        " `{name}` had no value, and was read {read}: setting it in the state may let the run end."
    );
    Some((sentence, Remedy::Declare(vec![name])))
}
