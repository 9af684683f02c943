//! Says what is wrong with a student's move, without giving the right one away. What is the student's or the
//! program's is set as code, and what is the rule's is not, since both may have an x.

use crate::engine::{Attempt, Cause, Problem};
use crate::language::{RuleId, split};
use crate::notation::{Miss, miss_sentence};
use crate::syntax::{ANY, SortKind};
use crate::term::{Map, SortId, Symbol, Term};
use crate::text::listed;

/// Whether the program, or its state, has an identifier that is spelled as a metavariable is.
fn has_namesake(problem: &Problem, name: Symbol) -> bool {
    let namesake = Term::name(name.text());
    problem
        .state
        .as_map()
        .is_some_and(|state| state.contains(&namesake))
        || problem.program.subterms().any(|part| *part == namesake)
}

/// A clause that says what some of the metavariables in a rule's patterns stand for. One that stands for its own
/// namesake goes without saying.
pub(super) fn meanings(
    problem: &Problem,
    patterns: &[&Term],
    way: &Attempt,
    is_told: &dyn Fn(SortId) -> bool,
) -> String {
    let grammar = problem.grammar();
    let meaning = |(name, sort, value): &(Symbol, SortId, Term)| {
        let own = Term::Meta(*name, *sort);
        let is_used = patterns
            .iter()
            .any(|pattern| pattern.subterms().any(|part| *part == own));
        let (own, value) = (grammar.mention(&own, ANY), grammar.mention(value, *sort));
        (is_used && is_told(*sort) && own != value).then(|| format!("{own} is `{value}`"))
    };
    let meanings: Vec<String> = way.bindings.iter().filter_map(meaning).collect();
    if meanings.is_empty() {
        String::new()
    } else {
        format!(", where the rule's {}", listed(&meanings, "and"))
    }
}

/// A sentence on each metavariable of a pattern that could be taken for an identifier of the program.
fn namesakes(
    problem: &Problem,
    pattern: &Term,
    is_explained: &dyn Fn(Symbol, SortId) -> bool,
) -> String {
    let (grammar, mut sentences) = (problem.grammar(), String::new());
    for meta in pattern.metavariables() {
        if let Term::Meta(name, sort) = meta
            && !is_explained(*name, *sort)
            && has_namesake(problem, *name)
        {
            let (own, noun) = (grammar.mention(meta, ANY), &grammar.sort(*sort).noun);
            let sentence = format!(
                " The rule's {own} stands for any {noun}, and is not the program's `{own}`."
            );
            if !sentences.contains(&sentence) {
                sentences += &sentence;
            }
        }
    }
    sentences
}

/// Why a rule that was picked does not apply.
pub(super) fn wrong_rule(problem: &Problem, miss: &Miss) -> String {
    let sentence = miss_sentence(problem, miss);
    match &miss.attempt.result {
        // The sentence has the pattern with values for the metavariables that have any, and a noun for one that is alone.
        Err(failure)
            if matches!(failure.cause, Cause::Mismatch(_))
                && failure.blame.pattern.height() > 0 =>
        {
            let has_value = |name, _| miss.attempt.value_of(name).is_some();
            sentence + &namesakes(problem, &failure.blame.pattern, &has_value)
        }
        _ => sentence,
    }
}

/// Where two different terms first differ.
fn difference(
    problem: &Problem,
    (mut typed, mut right): (&Term, &Term),
    mut sort: SortId,
) -> String {
    let (grammar, whole) = (problem.grammar(), typed);
    while let Some(constructor) = typed
        .constructor()
        .filter(|_| typed.constructor() == right.constructor())
    {
        let differing: Vec<usize> = (0..typed.operands().len())
            .filter(|at| typed.operands()[*at] != right.operands()[*at])
            .collect();
        let [at] = differing[..] else { break };
        (typed, right, sort) = (
            &typed.operands()[at],
            &right.operands()[at],
            grammar.constructor(constructor).operands[at],
        );
    }
    let key = |one: &Map, other: &Map| {
        one.sorted()
            .into_iter()
            .find(|(key, value)| other.get(key) != Some(value))
            .map(|(key, _)| grammar.mention(key, ANY))
    };
    match typed
        .as_map()
        .zip(right.as_map())
        .map(|(typed, right)| (key(typed, right), key(right, typed)))
    {
        Some((Some(key), _)) => format!("is wrong at `{key}`"),
        Some((_, Some(key))) => format!("lacks `{key}`"),
        _ if std::ptr::eq(typed, whole) => format!("is not `{}`", grammar.mention(typed, sort)),
        _ => format!("is wrong at `{}`", grammar.mention(typed, sort)),
    }
}

/// Why `typed`, a result of the given form, is not the one that the rule gives.
pub(crate) fn wrong_result(
    problem: &Problem,
    id: RuleId,
    form: usize,
    typed: &[Term],
    way: &Attempt,
) -> String {
    let Ok(right) = &way.result else {
        return String::new();
    };
    let (grammar, rule) = (problem.grammar(), problem.language().rule(id));
    let labels = grammar.judgment(rule.judgment).labels;
    let written = problem.language().unexpanded(id);
    let conclusion = written.map_or(&rule.conclusion, |written| &written.conclusion.term);
    let patterns = split(grammar, conclusion)[1].split_off(labels);
    let parts = typed.iter().zip(&right.outputs[labels..]).zip(&patterns);
    match parts
        .into_iter()
        .find(|((typed, right), _)| typed != right)
        .filter(|_| form == usize::from(right.form))
    {
        Some((terms, (pattern, sort))) => {
            let (noun, wrong) = (&grammar.sort(*sort).noun, difference(problem, terms, *sort));
            // Which identifier a metavariable stands for gives nothing away.
            let is_name = |sort| written.is_none() && grammar.sort(sort).kind == SortKind::Name;
            format!(
                "The {noun} {wrong}: ({}) makes it {}{}.{}",
                rule.name,
                grammar.mention(pattern, *sort),
                meanings(problem, &[pattern], way, &is_name),
                namesakes(problem, pattern, &|_, sort| is_name(sort))
            )
        }
        None => {
            let result = grammar.result(
                rule.judgment,
                rule.form,
                &patterns
                    .into_iter()
                    .map(|(pattern, _)| pattern)
                    .collect::<Vec<_>>(),
            );
            format!(
                "That has the wrong form: ({}) ends in {}.",
                rule.name,
                grammar.mention(&result, ANY)
            )
        }
    }
}
