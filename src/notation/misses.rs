//! Why a rule does not apply, in a sentence.

use super::diagnosis::*;
use super::explain::{Explanation, Remedy};
use super::inference::conflict_sentence;
use crate::engine::{Cause, Goal, Problem, Proof, Status};
use crate::language::{Side, Source};
use crate::syntax::{ANY, Builtin, JudgmentKind, Mark, Printer, Purpose, Role, SortKind, unicode};
use crate::term::{Map, SortId, Term};
use crate::text::{counted, listed, shortened, with_article};

/// What a goal is about.
pub(super) fn subject(problem: &Problem, goal: &Goal) -> String {
    let (grammar, index) = (problem.grammar(), problem.rules.subject(goal.judgment));
    goal.inputs.get(index).map_or("this".into(), |term| {
        grammar.mention(term, grammar.judgment(goal.judgment).inputs[index])
    })
}

pub(super) fn stuck(problem: &Problem, failed: &Proof) -> Explanation {
    let (misses, goal) = (near_misses(problem, failed), failed.goal(problem.grammar()));
    let plain = |sentence: String| Explanation {
        sentence,
        ..Explanation::default()
    };
    if let Some(sentence) = conflict_sentence(problem, failed) {
        let has_rivals = problem.rules.candidates(goal.judgment, &goal.inputs).len() > 1;
        return plain(
            sentence
                + if has_rivals {
                    " No other rule gives a derivation either."
                } else {
                    ""
                },
        );
    }
    let Some(best) = misses.first() else {
        let phrase = subject(problem, &goal);
        let tried = !problem
            .rules
            .candidates(goal.judgment, &goal.inputs)
            .is_empty();
        return plain(
            match tried && (problem.is_exhausted() || failed.posed().is_some()) {
                true => format!("No rule gives a derivation for {phrase}."),
                false => format!("No rule applies to {phrase}."),
            },
        );
    };
    // Rules that stop at the same place, as the two for `if` do, are spoken of together.
    let found = |miss: &Miss| mismatch(problem, miss).map(|(_, place, found)| (place, found));
    let tied = misses.iter().take_while(|miss| {
        miss.score == best.score && found(miss).is_some() && found(miss) == found(best)
    });
    let needs: Vec<String> = tied
        .take(3)
        .filter_map(|miss| {
            Some(format!(
                "{} needs {}",
                title(problem, miss),
                mismatch(problem, miss)?.0
            ))
        })
        .collect();
    let sentence = match found(best) {
        Some((place, found)) if needs.len() > 1 => {
            format!("{}{place}, but {found}.", listed(&needs, "and"))
        }
        _ => miss_sentence(problem, best),
    };
    let others = misses
        .iter()
        .skip(needs.len().max(1))
        .take(12)
        .map(|miss| miss_sentence(problem, miss))
        .collect();
    Explanation {
        sentence,
        others,
        trail: Vec::new(),
        remedy: remedy(problem, &innermost(problem, best)),
    }
}

/// The key that a failed goal's nearest rule looks for in vain, if that is why it fails.
pub(super) fn missing_key(problem: &Problem, failed: &Proof) -> Option<Term> {
    let nearest = innermost(problem, near_misses(problem, failed).first()?);
    match nearest.attempt.result.err()?.cause {
        Cause::Unbound(key @ Term::Name(..)) => Some(key),
        _ => None,
    }
}

fn title(problem: &Problem, miss: &Miss) -> String {
    let rule = problem.language().rule(miss.rule);
    if rule.name.is_empty() {
        format!(
            "The equation {}",
            problem.grammar().mention(&rule.conclusion, ANY)
        )
    } else {
        format!("({})", rule.name)
    }
}

/// A part of the rule, with the values of the metavariables that are known.
fn instance(problem: &Problem, miss: &Miss, pattern: &Term, sort: SortId) -> String {
    let bind = |name| (Mark::None, miss.attempt.value_of(name).cloned());
    shortened(
        &unicode(
            &Printer {
                limit: 30,
                bind: Some(&bind),
                ..Printer::new(problem.grammar())
            }
            .print(pattern, sort),
        ),
        110,
    )
}

fn ordinal(index: usize) -> String {
    ["first", "second", "third", "fourth", "fifth"]
        .get(index)
        .map_or_else(|| format!("{}th", index + 1), |word| word.to_string())
}

/// What a pattern wanted, where, and what there was instead.
fn mismatch(problem: &Problem, miss: &Miss) -> Option<(String, String, String)> {
    let (grammar, failure) = (problem.grammar(), miss.attempt.result.as_ref().err()?);
    let Cause::Mismatch(found) = &failure.cause else {
        return None;
    };
    let (blame, rule) = (&failure.blame, problem.language().rule(miss.rule));
    let wanted = match blame.pattern {
        Term::Meta(name, sort) if miss.attempt.value_of(name).is_none() => {
            with_article(&grammar.sort(sort).noun)
        }
        _ => instance(problem, miss, &blame.pattern, blame.sort),
    };
    let found = grammar.mention(found, blame.sort);
    let place = match (
        blame.source,
        miss.attempt
            .premises
            .last()
            .filter(|premise| premise.source == blame.source),
    ) {
        (Source::Premise(index), Some(premise)) => {
            let which = if rule.premises.len() == 1 {
                String::new()
            } else {
                ordinal(index) + " "
            };
            let others = premise
                .proof
                .as_ref()
                .map_or(0, |proof| proof.alternatives().count() - 1);
            let found = match others {
                0 => found,
                _ => format!(
                    "{found} and {}, of which none fits",
                    counted(others as u64, "other result")
                ),
            };
            return Some((
                wanted,
                format!(" from its {which}premise"),
                format!("{} gives {found}", subject(problem, &premise.goal)),
            ));
        }
        (Source::Condition(index), _) => {
            format!(" in {}", grammar.mention(&rule.conditions[index], ANY))
        }
        _ if blame.side == Side::Left => " on the left".into(),
        _ if blame.side == Side::Right => " on the right".into(),
        _ => String::new(),
    };
    Some((wanted, place, format!("found {found}")))
}

/// Follows a call that has no value down to the equation that is to blame.
fn innermost(problem: &Problem, miss: &Miss) -> Miss {
    let inner = |miss: &Miss| {
        let call = miss
            .attempt
            .calls
            .last()
            .filter(|call| call.answer.is_none())?;
        near_misses(problem, call.proof.as_ref()?)
            .into_iter()
            .next()
    };
    std::iter::successors(Some(miss.clone()), inner)
        .take(200)
        .last()
        .unwrap_or_else(|| miss.clone())
}

/// The sort of the map that a part of a rule looks into.
fn searched(problem: &Problem, pattern: &Term) -> Option<SortId> {
    let looks = |term: &&Term| {
        matches!(
            problem.grammar().role(term),
            Role::Builtin(Builtin::Lookup | Builtin::Domain)
        )
    };
    pattern
        .subterms()
        .find(looks)?
        .constructor()
        .map(|id| problem.grammar().constructor(id).operands[0])
}

/// Why one rule does not apply.
pub fn miss_sentence(problem: &Problem, miss: &Miss) -> String {
    let (grammar, rule, inner) = (
        problem.grammar(),
        title(problem, miss),
        innermost(problem, miss),
    );
    let (Err(failure), Err(inmost)) = (&miss.attempt.result, &inner.attempt.result) else {
        return format!("{rule} applies.");
    };
    if let Some((wanted, place, found)) = mismatch(problem, miss) {
        return format!("{rule} needs {wanted}{place}, and {found}.");
    }
    let shown = instance(problem, miss, &failure.blame.pattern, failure.blame.sort);
    let premise = miss.attempt.premises.last();
    let asked = premise
        .map(|premise| subject(problem, &premise.goal))
        .unwrap_or_default();
    let steps = premise.is_some_and(|premise| {
        matches!(
            grammar.judgment(premise.goal.judgment).kind,
            JudgmentKind::Transition { .. }
        )
    });
    let unsettled = premise
        .and_then(|premise| premise.proof.as_ref())
        .is_some_and(|proof| proof.status() == Status::Open);
    let is_final = premise.is_some_and(|premise| steps && problem.is_final(&premise.goal));
    match (&inmost.cause, &failure.cause) {
        (Cause::Unbound(meta @ Term::Meta(..)), _) => {
            format!(
                "Whether {rule} applies depends on {}.",
                grammar.mention(meta, ANY)
            )
        }
        (_, Cause::Unsolved) if unsettled => {
            format!("{rule} needs {shown}, and the search for that was cut off.")
        }
        (Cause::Unbound(key), _) => {
            let (key, noun) = (
                grammar.mention(key, ANY),
                searched(problem, &inmost.blame.pattern)
                    .map_or("map", |sort| &grammar.sort(sort).noun),
            );
            format!("{rule} needs `{key}` to be in the {noun}, and it is not.")
        }
        (_, Cause::Unsolved) if miss.deeper.is_none() && is_final => {
            format!("{rule} needs {asked} to take a step, and it is already final.")
        }
        (_, Cause::Unsolved)
            if premise
                .is_some_and(|own| grammar.purpose(own.goal.judgment) == Some(Purpose::Walk)) =>
        {
            format!("{rule} needs {shown}.")
        }
        (_, Cause::Unsolved) => format!("{rule} needs {shown}, which has no derivation."),
        (_, Cause::OtherForm) => {
            let given = premise
                .map(|premise| {
                    grammar.mention(
                        &premise.goal.instance(grammar, premise.answer.as_ref()),
                        ANY,
                    )
                })
                .unwrap_or_default();
            format!(
                "{rule} needs a premise of the form {}, and there is {given}.",
                grammar.mention(&failure.blame.pattern, ANY)
            )
        }
        (_, Cause::NoInput) => {
            format!("{rule} needs another number from the input, and there is none left.")
        }
        (_, Cause::False) => format!("{rule} needs {shown}, which is false."),
        _ if failure.blame.source == Source::Goal => {
            format!("{rule} needs a number of the form {shown}, and this one is too small.")
        }
        _ => format!("{rule} needs {shown}, which is undefined."),
    }
}

fn remedy(problem: &Problem, miss: &Miss) -> Option<Remedy> {
    let failure = miss.attempt.result.as_ref().err()?;
    match &failure.cause {
        Cause::NoInput => Some(Remedy::MoreInput),
        Cause::Unbound(key @ Term::Name(..)) => {
            let (grammar, state) = (problem.grammar(), problem.state.as_map()?);
            let (sort, notation) = grammar.collection(problem.state_sort()?)?;
            let takes_zero = |sort: SortId| grammar.sorts_of(&Term::integer(0)).contains(sort);
            if state.contains(key)
                || !(notation.value.is_some_and(takes_zero)
                    || notation.readings.iter().any(|(sort, _)| takes_zero(*sort)))
            {
                return None;
            }
            // With a store and no environment, every name of the program is a location.
            let all = notation.store
                && searched(problem, &failure.blame.pattern) == Some(sort)
                && grammar
                    .constructors
                    .iter()
                    .all(|constructor| constructor.binders.is_empty());
            // A name that the program binds somewhere is out of scope, and not missing.
            let binds = |term: &Term| {
                let sorts = term
                    .constructor()
                    .map_or(&[][..], |id| &grammar.constructor(id).operands);
                term.operands().iter().zip(sorts).any(|(operand, sort)| {
                    operand == key && grammar.sort(*sort).kind == SortKind::Name
                })
            };
            if !notation.store && problem.program.subterms().any(binds) {
                return None;
            }
            let names = problem.program.subterms().filter(|term| {
                matches!(term, Term::Name(..)) && !state.contains(term) && (all || *term == key)
            });
            let names = Map::set(names.cloned());
            Some(Remedy::Declare(
                names
                    .sorted()
                    .into_iter()
                    .map(|(name, _)| grammar.show(name, ANY))
                    .collect(),
            ))
        }
        _ => None,
    }
}
