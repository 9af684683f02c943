//! Outcomes in plain sentences, in the terms of the rules.

use super::diagnosis::*;
use crate::engine::{Cause, Goal, Graph, Outcome, Problem, Proof, Run, Status};
use crate::language::{Side, Source};
use crate::syntax::{ANY, Builtin, JudgmentKind, Mark, Printer, Role, SortKind, unicode};
use crate::term::{Map, SortId, Term};
use crate::text::{counted, grouped, listed, shortened, with_article};

/// Something that the reader can do about a stuck run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Give these names a value in the state.
    Declare(Vec<String>),
    MoreInput,
}

/// Why a run did not end with a result.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    pub sentence: String,
    /// Why each other rule does not apply.
    pub others: Vec<String>,
    /// The goals from the root to the one that is to blame.
    pub trail: Vec<Proof>,
    pub remedy: Option<Remedy>,
}

/// A run's outcome in a few words.
pub fn headline(run: &Run) -> String {
    let grammar = run.problem.grammar();
    let done = if run.steps().is_some() {
        counted(run.steps().unwrap_or(0), "step")
    } else {
        counted(run.spent(), "goal")
    };
    let Some(ending) = run.ending() else {
        return format!("Running: {done} so far");
    };
    let results: Vec<String> = ending
        .value
        .iter()
        .chain(&ending.store)
        .map(|(term, sort)| grammar.mention(term, *sort))
        .collect();
    match (ending.outcome, run.steps()) {
        (Outcome::Done, Some(_)) => format!("Done in {done}: {}", results.join(", "))
            .trim_end_matches([':', ' '])
            .into(),
        (Outcome::Done, None) if results.is_empty() => {
            format!("Done: derived in {}", counted(run.nodes(), "node"))
        }
        (Outcome::Done, None) => format!(
            "Done: {}, derived in {}",
            results.join(", "),
            counted(run.nodes(), "node")
        ),
        (Outcome::Stuck, Some(_)) => format!("Stuck after {done}"),
        (Outcome::Stuck, None) => "Stuck: there is no derivation".into(),
        (Outcome::Error, Some(_)) => format!("Error after {done}"),
        (Outcome::Error, None) => "Error".into(),
        (Outcome::Loops, _) => "Loops: it never ends".into(),
        (Outcome::Limit(_), _) => format!("Limit: cut off after {done}"),
    }
}

/// The size of a graph, and whether it is all there.
pub fn graph_headline(graph: &Graph) -> String {
    let (configurations, transitions) = (
        counted(graph.vertices.len() as u64, "configuration"),
        counted(graph.edges.len() as u64, "transition"),
    );
    let stuck = graph
        .finals()
        .filter(|(_, ending)| ending.outcome == Outcome::Stuck)
        .count();
    let counts = format!(
        "{configurations} and {transitions}; {} final, {stuck} stuck.",
        graph.finals().count() - stuck
    );
    match graph.limit {
        _ if graph.is_complete() => format!("Complete: {counts}"),
        Some(limit) => format!("Cut off because {}: {counts}", limit.reason()),
        None => format!("There are more. So far: {counts}"),
    }
}

/// Explains a run that is stuck, endless or cut off.
pub fn explain(run: &Run) -> Option<Explanation> {
    let (problem, outcome) = (
        &run.problem,
        run.outcome()
            .filter(|it| !matches!(it, Outcome::Done | Outcome::Error))?,
    );
    problem.refresh();
    let trail = run
        .proof()
        .map(|proof| trail(problem, proof))
        .unwrap_or_default();
    let sentence = match (outcome, trail.last(), run.recurrence) {
        (Outcome::Limit(limit), ..) => {
            format!(
                "The run was cut off because {}, so whether it ends is not known.",
                limit.reason()
            )
        }
        (Outcome::Loops, _, Some(first)) => {
            let earlier = if first == 0 {
                "the first one".into()
            } else {
                format!("the one after step {}", grouped(first))
            };
            format!(
                "The configuration after step {} is {earlier} again, so these steps repeat for ever.",
                grouped(run.steps()?)
            )
        }
        (Outcome::Loops, last, None) => {
            let goal = last?.goal(problem.grammar());
            let shown = problem
                .grammar()
                .mention(&goal.instance(problem.grammar(), None), ANY);
            match goal.star {
                true => format!(
                    "The steps of {shown} come round to a configuration that they have already reached."
                ),
                false => format!(
                    "The goal {shown} is needed for its own proof, so no finite derivation exists."
                ),
            }
        }
        (Outcome::Stuck, Some(last), _) if last.status() == Status::Failed => {
            return Some(Explanation {
                trail: trail.clone(),
                ..stuck(problem, last)
            });
        }
        _ => "The run has ended, but not with a result that this semantics accepts.".into(),
    };
    Some(Explanation {
        sentence,
        trail,
        ..Explanation::default()
    })
}

/// What a goal is about.
fn subject(problem: &Problem, goal: &Goal) -> String {
    let (grammar, index) = (problem.grammar(), problem.rules.subject(goal.judgment));
    goal.inputs.get(index).map_or("this".into(), |term| {
        grammar.mention(term, grammar.judgment(goal.judgment).inputs[index])
    })
}

fn stuck(problem: &Problem, failed: &Proof) -> Explanation {
    let misses = near_misses(problem, failed);
    let Some(best) = misses.first() else {
        return Explanation {
            sentence: format!(
                "No rule applies to {}.",
                subject(problem, &failed.goal(problem.grammar()))
            ),
            ..Explanation::default()
        };
    };
    // Rules that stop at the same place, as the two for `if` do, are spoken of together.
    let found = |miss: &Miss| mismatch(problem, miss).map(|(_, place, found)| (place, found));
    let tied = misses
        .iter()
        .take_while(|it| it.score == best.score && found(it).is_some() && found(it) == found(best));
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
            .filter(|it| it.source == blame.source),
    ) {
        (Source::Premise(index), Some(premise)) => {
            let which = if rule.premises.len() == 1 {
                String::new()
            } else {
                ordinal(index) + " "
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
        .map(|it| subject(problem, &it.goal))
        .unwrap_or_default();
    let steps = premise.is_some_and(|it| {
        matches!(
            grammar.judgment(it.goal.judgment).kind,
            JudgmentKind::Transition { .. }
        )
    });
    match (&inmost.cause, &failure.cause) {
        (Cause::Unbound(key), _) => {
            let (key, noun) = (
                grammar.mention(key, ANY),
                searched(problem, &inmost.blame.pattern)
                    .map_or("map", |sort| &grammar.sort(sort).noun),
            );
            format!("{rule} needs {key} to be in the {noun}, and it is not.")
        }
        (_, Cause::Unsolved) if miss.deeper.is_none() && steps => {
            format!("{rule} needs {asked} to take a step, and it is already final.")
        }
        (_, Cause::Unsolved) => format!("{rule} needs {shown}, which has no derivation."),
        (_, Cause::OtherForm) => {
            let given = premise
                .map(|it| grammar.mention(&it.goal.instance(grammar, it.answer.as_ref()), ANY))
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
                    || notation.readings.iter().any(|it| takes_zero(it.0)))
            {
                return None;
            }
            // With a store and no environment, every name of the program is a location.
            let all = notation.store
                && searched(problem, &failure.blame.pattern) == Some(sort)
                && grammar.constructors.iter().all(|it| it.binders.is_empty());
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
            let names = problem.program.subterms().filter(|it| {
                matches!(it, Term::Name(..)) && !state.contains(it) && (all || *it == key)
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
