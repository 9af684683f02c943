//! Compares how programs end.

use crate::engine::{Ending, Graph, Outcome, Problem, Run, Search, Status};
use crate::notation::headline;
use crate::sorting::Order;
use crate::syntax::{ANY, Grammar};
use crate::term::Term;
use std::rc::Rc;

/// The configurations, and the work, within which all the ways to run a program are followed.
const CONFIGURATIONS: usize = 2_500;
const WORK: u64 = 300_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    /// Neither has a result.
    Neither,
    Different,
    /// One was cut off, or the results are functions, which cannot be compared by their text.
    Unknown,
}

/// One difference settles it, and failing that one doubt.
fn overall(parts: impl IntoIterator<Item = Agreement>) -> Agreement {
    let weight = |agreement: &Agreement| match agreement {
        Agreement::Different => 2,
        Agreement::Unknown => 1,
        Agreement::Same | Agreement::Neither => 0,
    };
    parts
        .into_iter()
        .max_by_key(weight)
        .unwrap_or(Agreement::Same)
}

/// Two functions may do the same though they are written differently, and two locations differ only in name.
fn compare_terms(grammar: &Grammar, one: &Term, other: &Term) -> Agreement {
    let is_opaque = |term: &Term| match term.constructor().map(|id| grammar.constructor(id)) {
        Some(constructor) => {
            !constructor.binders.is_empty()
                || grammar.opaque(term).is_some()
                || (constructor.internal && !constructor.operands.is_empty())
        }
        None => matches!(term, Term::Location(_)),
    };
    let (mut pairs, mut doubtful) = (vec![(one, other)], false);
    while let Some((one, other)) = pairs.pop() {
        match (one.as_map(), other.as_map()) {
            _ if grammar.alike(one, other) => {}
            _ if is_opaque(one) && is_opaque(other) => doubtful = true,
            (Some(ones), Some(others)) if ones.len() == others.len() => {
                for (key, value) in ones.iter() {
                    match others.get(key) {
                        Some(partner) => pairs.push((value, partner)),
                        None if key.subterms().any(is_opaque) => doubtful = true,
                        None => return Agreement::Different,
                    }
                }
            }
            _ if one.constructor().is_some() && one.constructor() == other.constructor() => {
                pairs.extend(one.operands().iter().zip(other.operands()))
            }
            // Two semantics may each have a constructor of their own for one value.
            _ if grammar.show(one, ANY) == grammar.show(other, ANY) => {}
            _ => return Agreement::Different,
        }
    }
    if doubtful {
        Agreement::Unknown
    } else {
        Agreement::Same
    }
}

/// The entries of a store that have a variable's name.
fn named_entries(problem: &Problem, ending: &Ending) -> Option<Vec<(String, Term)>> {
    let store = ending.store.as_ref()?;
    let entries = problem
        .entries_of(store)
        .into_iter()
        .zip(store.0.as_map()?.sorted());
    let is_anonymous = |key: &Term, name: &str| {
        matches!(key, Term::Location(_)) && problem.grammar().show(key, ANY) == name
    };
    let mut named: Vec<(String, Term)> = entries
        .filter(|((name, _), (key, _))| !is_anonymous(key, name))
        .map(|((name, _), (_, value))| (name, value.clone()))
        .collect();
    named.order_by(|one, other| one.0.cmp(&other.0));
    Some(named)
}

fn compare((first, one): (&Problem, &Ending), (second, other): (&Problem, &Ending)) -> Agreement {
    match (one.outcome, other.outcome) {
        (Outcome::Limit(_), _) | (_, Outcome::Limit(_)) => return Agreement::Unknown,
        (Outcome::Done, Outcome::Done) => {}
        (Outcome::Done, _) | (_, Outcome::Done) => return Agreement::Different,
        _ => return Agreement::Neither,
    }
    let grammar = first.grammar();
    let values = match (&one.value, &other.value) {
        (Some((one, _)), Some((other, _))) => compare_terms(grammar, one, other),
        (None, None) => Agreement::Same,
        _ => Agreement::Different,
    };
    let stores = named_entries(first, one)
        .zip(named_entries(second, other))
        .map(|(ones, others)| {
            let same_names = ones
                .iter()
                .map(|(name, _)| name)
                .eq(others.iter().map(|(name, _)| name));
            let entries = ones
                .iter()
                .zip(&others)
                .map(|((_, one), (_, other))| compare_terms(grammar, one, other));
            if same_names {
                overall(entries)
            } else {
                Agreement::Different
            }
        });
    overall([values].into_iter().chain(stores))
}

/// Compares two runs of one language.
pub fn agreement(first: &Run, second: &Run) -> Agreement {
    match first.ending().zip(second.ending()) {
        Some((one, other)) => compare((&first.problem, one), (&second.problem, other)),
        None => Agreement::Unknown,
    }
}

/// Every result that a program can have, unless there are too many ways to follow.
fn all_results(problem: &Rc<Problem>) -> Option<Vec<Ending>> {
    let mut endings: Vec<Ending> = if problem.is_stepped() {
        let mut graph = Graph::new(problem.clone(), WORK);
        graph.grow(CONFIGURATIONS, WORK);
        graph
            .is_complete()
            .then(|| graph.finals().map(|(_, ending)| ending.clone()).collect())?
    } else {
        problem.refresh();
        let proof = problem.solve(&problem.goal, Search::All);
        let answers = proof.alternatives().filter_map(|proof| proof.answer());
        (proof.status() != Status::Open)
            .then(|| answers.map(|answer| problem.ending_of(&answer)).collect())?
    };
    endings.retain(|ending| ending.outcome == Outcome::Done);
    Some(endings)
}

/// What has come of comparing two programs, whichever way each is run.
pub(super) enum Comparison {
    Same,
    /// How each ends, in a few words.
    Different([String; 2]),
    /// Both have results, which differ only in functions.
    Incomparable,
    /// Neither has a result, or one was cut off.
    Idle,
}

/// Two runs that end differently may only have made different choices. So the programs are said to differ only if one
/// can have a result that the other cannot.
pub(super) fn compare_programs(runs: [&Run; 2]) -> Comparison {
    let both_done = runs.iter().all(|run| run.outcome() == Some(Outcome::Done));
    match agreement(runs[0], runs[1]) {
        Agreement::Same => return Comparison::Same,
        Agreement::Unknown if both_done => return Comparison::Incomparable,
        Agreement::Unknown | Agreement::Neither => return Comparison::Idle,
        Agreement::Different => {}
    }
    let results = runs.map(|run| all_results(&run.problem));
    for (own, other) in [(0, 1), (1, 0)] {
        let (problem, Some(others)) = (&*runs[own].problem, &results[other]) else {
            continue;
        };
        let is_unmatched = |ending: &Ending| {
            let differs = |theirs| {
                compare((problem, ending), (&runs[other].problem, theirs)) == Agreement::Different
            };
            ending.outcome == Outcome::Done && others.iter().all(differs)
        };
        let mut told = runs.map(headline);
        if runs[own].ending().is_some_and(is_unmatched) {
            return Comparison::Different(told);
        }
        if let Some(ending) = results[own]
            .iter()
            .flatten()
            .find(|ending| is_unmatched(ending))
        {
            let parts = ending.value.iter().chain(&ending.store);
            let result: Vec<String> = parts
                .map(|(term, sort)| problem.grammar().mention(term, *sort))
                .collect();
            told[own] = format!("Can end with {}", result.join(", "));
            told[other] = "Cannot".into();
            return Comparison::Different(told);
        }
    }
    if results.iter().all(Option::is_some) {
        Comparison::Same
    } else {
        Comparison::Idle
    }
}
