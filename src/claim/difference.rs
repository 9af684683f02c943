//! Where a stated judgment differs from the one that the rules give, and what its author may have done.

use super::reach::{Reached, breadth_first};
use super::reader::Reader;
use super::stated::{Stated, fits};
use crate::engine::{Goal, Problem, Proof};
use crate::syntax::pasted::{Arrow, omitted};
use crate::syntax::{ANY, Focus, Grammar, Mark, Printer, Token};
use crate::term::{Map, Term};

/// Subterms to print of each operand of a judgment.
const PRINTED: usize = 1_000;
/// Places to mark, and how deep to look for them.
const PLACES: usize = 8;
const DEPTH: usize = 200;
/// Steps to look through for an explanation.
pub(super) const GLANCE: usize = 300;

pub(super) fn printed(grammar: &Grammar, judgment: &Term, focus: &[Focus]) -> Vec<Token> {
    Printer {
        limit: PRINTED,
        focus,
        ..Printer::new(grammar)
    }
    .print(judgment, ANY)
}

/// The keys at which a map is not as another is.
fn differing_keys(own: &Map, other: &Map) -> Vec<Term> {
    let differs = |(key, value): &(&Term, &Term)| other.get(key) != Some(value);
    own.iter()
        .filter(differs)
        .map(|(key, _)| key.clone())
        .collect()
}

/// Two judgments, each with the smallest parts marked in which it differs from the other.
pub(super) fn contrasted(grammar: &Grammar, stated: &Term, given: &Term) -> [Vec<Token>; 2] {
    let (mut marks, mut pending) = ([Vec::new(), Vec::new()], vec![(stated, given, Vec::new())]);
    let focus = |path: &Vec<u8>, keys| Focus {
        path: path.clone(),
        mark: Mark::Changed,
        keys,
    };
    if stated.constructor() != given.constructor() {
        // They end in different forms, so all is marked that is not the same on both sides.
        let same = stated
            .operands()
            .iter()
            .zip(given.operands())
            .take_while(|(own, other)| own == other)
            .count();
        for (marks, judgment) in marks.iter_mut().zip([stated, given]) {
            marks.extend(
                (same..judgment.operands().len()).map(|at| focus(&vec![at as u8], Vec::new())),
            );
        }
        pending.clear();
    }
    while let Some((own, other, path)) = pending.pop().filter(|_| marks[0].len() < PLACES) {
        if fits(grammar, own, other) {
            continue;
        }
        if own.height() > 0
            && own.constructor().is_some()
            && own.constructor() == other.constructor()
            && path.len() < DEPTH
        {
            let operands = own
                .operands()
                .iter()
                .zip(other.operands())
                .enumerate()
                .rev();
            pending.extend(
                operands.map(|(at, (own, other))| (own, other, [&path[..], &[at as u8]].concat())),
            );
            continue;
        }
        let keys = |own: &Term, other: &Term| Some(differing_keys(own.as_map()?, other.as_map()?));
        marks[0].push(focus(&path, keys(own, other).unwrap_or_default()));
        marks[1].push(focus(&path, keys(other, own).unwrap_or_default()));
    }
    [
        printed(grammar, stated, &marks[0]),
        printed(grammar, given, &marks[1]),
    ]
}

/// The pairs of subterms down to the smallest that holds all that is different in two phrases.
fn narrowing<'a>(before: &'a Term, after: &'a Term) -> Vec<(&'a Term, &'a Term)> {
    let inner = |(before, after): &(&'a Term, &'a Term)| {
        let mut differing = before
            .operands()
            .iter()
            .zip(after.operands())
            .filter(|(own, other)| own != other);
        let only = differing
            .next()
            .filter(|_| before.constructor() == after.constructor())?;
        differing.next().is_none().then_some(only)
    };
    std::iter::successors(Some((before, after)), inner)
        .take(DEPTH)
        .collect()
}

/// If a false step is a true one of a subterm that the rules do not take next, that subterm and the one that they do.
pub(super) async fn out_of_order(
    reader: &Reader,
    problem: &Problem,
    stated: &Stated,
    step: &Proof,
) -> Option<[Term; 2]> {
    let grammar = problem.grammar();
    let (judgment, subject) = (
        grammar.judgment(stated.judgment),
        problem.rules.subject(stated.judgment),
    );
    let result = (judgment.labels + subject)
        .checked_sub(judgment.context())
        .filter(|_| stated.form == 0)?;
    let before = &stated.inputs[subject];
    let answer = step.answer().filter(|answer| answer.form == 0)?;
    let (taken, _) = *narrowing(before, answer.outputs.get(result)?).last()?;
    let narrowed = narrowing(before, stated.outputs.get(result)?);
    for (part, became) in narrowed[1..].iter().rev().take(3) {
        if part.subterms().any(|inner| std::ptr::eq(inner, taken)) {
            return None;
        }
        // The part may be of another sort than the whole, with a judgment of the same shape.
        let alike = reader.semantics_of(stated.judgment).1.iter().filter(|id| {
            let other = grammar.judgment(**id);
            let fits = |(at, (own, sort)): (usize, (&_, &_))| {
                if at == subject {
                    grammar.sorts_of(part).contains(*sort)
                } else {
                    own == sort
                }
            };
            (other.kind, other.labels, other.inputs.len())
                == (judgment.kind, judgment.labels, judgment.inputs.len())
                && judgment
                    .inputs
                    .iter()
                    .zip(&other.inputs)
                    .enumerate()
                    .all(fits)
        });
        for &other in alike {
            let mut alone = Stated {
                judgment: other,
                star: true,
                outputs: vec![omitted(); stated.outputs.len() - judgment.labels],
                ..stated.clone()
            };
            (
                alone.inputs[subject],
                alone.outputs[result - judgment.labels],
            ) = (Term::clone(part), Term::clone(became));
            let problem = reader.posed(Goal {
                read: problem.goal.read,
                ..alone.goal(0)
            });
            if let Reached::Yes(..) =
                breadth_first(&problem, &alone, Arrow::AtLeastOne, u64::MAX, GLANCE).await
            {
                return Some([Term::clone(part), taken.clone()]);
            }
        }
    }
    None
}
