//! Says which part of a student's result is wrong, without giving the right one away.

use crate::engine::{Answer, Problem};
use crate::language::{RuleId, split};
use crate::syntax::ANY;
use crate::term::{Map, SortId, Term};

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
        Some((Some(key), _)) => format!("is wrong at {key}"),
        Some((_, Some(key))) => format!("lacks {key}"),
        _ if std::ptr::eq(typed, whole) => format!("is not {}", grammar.mention(typed, sort)),
        _ => format!("is wrong at {}", grammar.mention(typed, sort)),
    }
}

/// Why `typed`, a result of the given form, is not the one that the rule gives.
pub(crate) fn wrong_result(
    problem: &Problem,
    id: RuleId,
    form: usize,
    typed: &[Term],
    right: &Answer,
) -> String {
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
            format!(
                "The {noun} {wrong}: ({}) makes it {}.",
                rule.name,
                grammar.mention(pattern, *sort)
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
