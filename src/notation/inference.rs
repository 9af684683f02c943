//! An inference with unknowns, in sentences: what it learns on the way, and why it fails.

use super::misses::subject;
use crate::engine::{Conflict, Discovery, Moment, Problem, Proof};
use crate::syntax::{ANY, SortKind};
use crate::term::Term;
use crate::text::{listed, with_article};

/// The most that one sentence lists.
const LISTED: usize = 6;

/// The rule of a node, and the phrase that it is about.
pub(super) fn place(problem: &Problem, node: &Proof) -> String {
    let phrase = subject(problem, &node.goal(problem.grammar()));
    match node.inferred() {
        Some((rule, _)) => format!("({}) at {phrase}", problem.language().rule(rule).name),
        None => phrase,
    }
}

fn some_of(mut items: Vec<String>) -> String {
    if items.len() > LISTED {
        let more = items.drain(LISTED - 1..).count();
        items.push(format!("{more} more"));
    }
    listed(&items, "and")
}

/// What an inference learned between two moments: the unknowns that it made, and which rule solved which.
pub fn discoveries(problem: &Problem, proof: &Proof, from: Moment, to: Moment) -> Vec<String> {
    let show = |term: &Term| problem.grammar().mention(term, ANY);
    let (mut made, mut generalised) = (Vec::new(), Vec::new());
    let mut solved: Vec<(Proof, Vec<String>)> = Vec::new();
    for discovery in proof.discoveries(from, to) {
        match discovery {
            Discovery::Made(unknown) => made.push(unknown),
            // One that was made and solved in one go was never on the screen.
            Discovery::Solved(unknown, ..)
                if let Some(at) = made.iter().position(|new| *new == unknown) =>
            {
                drop(made.remove(at))
            }
            Discovery::Solved(unknown, value, node) => {
                let equation = format!("{} = {}", show(&unknown), show(&value));
                match solved
                    .last_mut()
                    .filter(|(last, _)| last.index() == node.index())
                {
                    Some((_, equations)) => equations.push(equation),
                    None => solved.push((node, vec![equation])),
                }
            }
            Discovery::Generalised(unknown, variable) => {
                generalised.push(format!("{} as {}", show(&unknown), show(&variable)))
            }
        }
    }
    let mut sentences = Vec::new();
    if !made.is_empty() {
        let noun = if made.len() == 1 {
            "unknown"
        } else {
            "unknowns"
        };
        sentences.push(format!(
            "New {noun}: {}.",
            some_of(made.iter().map(show).collect())
        ));
    }
    for (node, equations) in solved {
        sentences.push(format!(
            "{} solves {}.",
            place(problem, &node),
            some_of(equations)
        ));
    }
    if !generalised.is_empty() {
        sentences.push(format!(
            "Generalised, since nothing else has a hold on it: {}.",
            some_of(generalised)
        ));
    }
    sentences
}

/// The smallest phrase of the program that a term was written in, as a type is in an annotation.
fn phrase_around<'a>(problem: &'a Problem, term: &Term) -> Option<&'a Term> {
    let mut pending = vec![(&problem.program, &problem.program)];
    while let Some((part, around)) = pending.pop() {
        if part.origin() == term.origin() && part == term {
            return Some(around);
        }
        let is_phrase = problem.grammar().sorts_of(part).contains(problem.sort);
        pending.extend(
            part.operands()
                .iter()
                .map(|operand| (operand, if is_phrase { part } else { around })),
        );
    }
    None
}

/// Why an inference fails at a node, if it is for two terms that cannot be the same.
pub fn conflict_sentence(problem: &Problem, failed: &Proof) -> Option<String> {
    let grammar = problem.grammar();
    let (goal, here) = (failed.goal(grammar), place(problem, failed));
    let show = |term: &Term| grammar.mention(term, ANY);
    Some(match failed.conflict()? {
        Conflict::Clash([(one, first), (other, second)]) => {
            // A rule for another phrase is no matter of types.
            let is_phrase = goal
                .inputs
                .get(problem.rules.subject(goal.judgment))
                .is_some_and(|phrase| {
                    phrase
                        .subterms()
                        .any(|part| *part == one && part.origin() == one.origin())
                });
            if is_phrase
                && second
                    .as_ref()
                    .is_some_and(|node| node.index() == failed.index())
                && first.is_none()
            {
                return None;
            }
            let source = |term: &Term, author: &Option<Proof>| match author {
                Some(node) => format!("comes from {}", place(problem, node)),
                None => phrase_around(problem, term).map_or("is given".into(), |phrase| {
                    format!("is written in {}", show(phrase))
                }),
            };
            let phrase = subject(problem, &goal);
            let (from_one, from_other, one, other) = (
                source(&one, &first),
                source(&other, &second),
                show(&one),
                show(&other),
            );
            format!(
                "At {phrase}, {one} clashes with {other}: {one} {from_one}, and {other} {from_other}."
            )
        }
        Conflict::Circular(unknown, term) => {
            let noun = match unknown {
                Term::Meta(_, sort) if grammar.sort(sort).kind == SortKind::Syntax => {
                    &grammar.sort(sort).noun
                }
                _ => "term",
            };
            format!(
                "{here} needs {} = {}, and no {noun} contains itself.",
                show(&unknown),
                show(&term)
            )
        }
        Conflict::Outside(term, sort) => {
            format!(
                "{here} needs {}, and {} is not one.",
                with_article(&grammar.sort(sort).noun),
                show(&term)
            )
        }
        Conflict::Deferred(Some((rule, part))) => format!(
            "({}) needs {}, which had to wait for its unknowns; {here} solves them so that it fails.",
            problem.language().rule(rule).name,
            show(&part)
        ),
        Conflict::Deferred(None) => {
            format!("{here} solves an unknown in a way that an earlier rule does not allow.")
        }
    })
}
