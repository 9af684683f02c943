//! Checks the side conditions that are written at a node.

use super::names::words;
use super::reader::Reader;
use super::report::Verdict;
use super::values::{Unworked, holds, rewritten};
use crate::engine::Attempt;
use crate::language::Rule;
use crate::notation::matched;
use crate::sorting::Order;
use crate::syntax::{ANY, Builtin, Grammar, Mark, Polymorphism, Position, Printer, Role, plain};
use crate::term::{Symbol, Term};
use crate::text::excerpt::unbracketed;
use crate::text::{Cleaned, Excerpt, shortened};

/// Subterms to print of a condition.
const PRINTED: usize = 2_000;

fn squeezed(text: &str) -> String {
    let text: String = Cleaned::program(text).text.split_whitespace().collect();
    // LaTeX has one command for each of these pairs.
    text.replace('★', "⋆")
        .replace('⋅', "·")
        .replace('~', "∼")
        .replace("->", "→")
}

/// The parts of a text between the commas and the word `and`, outside brackets.
fn clauses(text: &str) -> Vec<&str> {
    let (mut clauses, mut start) = (Vec::new(), 0);
    for (at, symbol) in unbracketed(text) {
        let length = match symbol {
            ',' => 1,
            _ if symbol.is_whitespace()
                && text[at..].trim_start().starts_with("and ")
                && !text[..at].ends_with(char::is_whitespace) =>
            {
                text.len() - at - text[at..].trim_start().len() + "and".len()
            }
            _ => continue,
        };
        if at >= start {
            clauses.push(&text[start..at]);
            start = at + length;
        }
    }
    clauses.push(&text[start..]);
    clauses
}

/// A rule's conditions, whether they stand beside its bar or over it.
fn of_rule<'a>(reader: &Reader, rule: &'a Rule) -> Vec<&'a Term> {
    let is_condition =
        |premise: &&Term| !matches!(reader.grammar().role(premise), Role::Form { .. });
    rule.premises
        .iter()
        .filter(is_condition)
        .chain(&rule.conditions)
        .collect()
}

/// The conditions of a rule as Stepladder would print them here, with the names that the text uses; and as it
/// prints them in the rule itself.
fn printings(reader: &Reader, text: &str, rule: &Rule, attempt: &Attempt) -> Vec<String> {
    let named: Vec<(Symbol, &Vec<Term>)> = words(text)
        .filter_map(|word| Some((word, reader.names.get(&word)?)))
        .collect();
    let abbreviate = |term: &Term, _: Position| {
        named
            .iter()
            .find(|(_, meanings)| meanings.contains(term))
            .map(|(name, _)| name.text().to_string())
    };
    let bind = |name| (Mark::None, attempt.value_of(name).cloned());
    let schematic = Printer {
        limit: PRINTED,
        ..Printer::new(reader.grammar())
    };
    let instance = Printer {
        bind: Some(&bind),
        abbreviate: Some(&abbreviate),
        ..schematic
    };
    let print = |pattern: &Term| {
        // A pattern that takes a named term apart may go by the name.
        let whole = |term: &Term, at| {
            let is_part = pattern.subterms().any(|part| part == term);
            let whole = is_part
                .then(|| matched(reader.grammar(), term, attempt))
                .flatten();
            abbreviate(whole.as_ref().unwrap_or(term), at)
        };
        let by_name = Printer {
            abbreviate: Some(&whole),
            ..instance
        };
        [instance, by_name, schematic].map(|printer| squeezed(&plain(&printer.print(pattern, ANY))))
    };
    of_rule(reader, rule).into_iter().flat_map(print).collect()
}

/// The numbers of a condition that is arithmetic on numbers alone, in order of size, and its operations.
fn arithmetic(grammar: &Grammar, condition: &Term) -> Option<(Vec<Term>, Vec<Builtin>)> {
    let (mut numbers, mut operations) = (Vec::new(), Vec::new());
    for part in condition.subterms() {
        match (part, grammar.role(part)) {
            (Term::Integer(..) | Term::Big(_), _) => numbers.push(part.clone()),
            (Term::Atom(id, _), _) => operations.extend(grammar.constructor(*id).operator),
            (_, Role::Builtin(Builtin::Apply)) => {}
            (_, Role::Builtin(operation)) => operations.push(operation),
            _ => return None,
        }
    }
    numbers.order();
    Some((numbers, operations))
}

/// If a condition does a rule's own arithmetic on other numbers than the rule has, what the rule has.
fn beside_the_point(grammar: &Grammar, condition: &Term, instances: Vec<Term>) -> Option<Term> {
    let (numbers, operations) = arithmetic(grammar, condition)?;
    let alike = |own: Term| {
        let (numbers, others) = arithmetic(grammar, &own)?;
        let same = others.len() == operations.len()
            && others.iter().all(|other| operations.contains(other));
        same.then_some((numbers, own))
    };
    let alike: Vec<(Vec<Term>, Term)> = instances.into_iter().filter_map(alike).collect();
    let (_, first) = alike.first()?;
    alike
        .iter()
        .all(|(own, _)| *own != numbers)
        .then(|| first.clone())
}

/// Whether a reading takes `{x = 1, y = 2}` for one entry, whose value compares the list `1, y` with 2.
fn runs_entries_together(grammar: &Grammar, reading: &Term) -> bool {
    let compares_list = |value: &Term| {
        matches!(grammar.role(value), Role::Builtin(Builtin::Compare(_)))
            && value
                .operands()
                .first()
                .is_some_and(|left| grammar.is_list(left))
    };
    reading.subterms().any(|part| {
        grammar.role(part) == Role::Builtin(Builtin::Entry)
            && part.operands().last().is_some_and(compares_list)
    })
}

/// Whether a condition has a call whose unknowns only the rest of the tree would solve.
fn introduces_unknowns(grammar: &Grammar, condition: &Term) -> bool {
    condition.subterms().any(|part| {
        matches!(grammar.role(part), Role::Call(function)
            if matches!(grammar.polymorphism(function), Some(Polymorphism::Introduces(_))))
    })
}

/// The verdict on one condition, or `None` if it cannot be read.
async fn judged(
    reader: &Reader,
    text: &Excerpt,
    rule: &Rule,
    attempt: &Attempt,
) -> Option<Result<(), (Verdict, String)>> {
    let (grammar, shown) = (
        reader.grammar(),
        shortened(&text.split_whitespace().collect::<Vec<_>>().join(" "), 90),
    );
    let mut readings = reader.pasted(text).await.ok()?.conditions().await.ok()?;
    readings.retain(|reading| !runs_entries_together(grammar, reading));
    let bound = |term: Term| match &term {
        Term::Meta(name, _) => attempt.value_of(*name).cloned().unwrap_or(term),
        _ => term,
    };
    let mut fault = None;
    for reading in &readings {
        let mut verdict = holds(&reader.engine, reading);
        if matches!(verdict, Err(Unworked::Depends(_))) {
            // It may be in the rule's own metavariables.
            verdict = holds(&reader.engine, &rewritten(grammar, reading, bound));
        }
        let instances = of_rule(reader, rule)
            .into_iter()
            .map(|pattern| rewritten(grammar, pattern, bound));
        let found = match (
            verdict,
            beside_the_point(grammar, reading, instances.collect()),
        ) {
            (Ok(true), Some(own)) => (
                Verdict::False,
                format!(
                    "({}) needs {} here, not {shown}.",
                    rule.name,
                    grammar.mention(&own, ANY)
                ),
            ),
            (Ok(true), None) => return Some(Ok(())),
            (Ok(false), _) if introduces_unknowns(grammar, reading) => (
                Verdict::Unknown,
                format!("The side condition {shown} makes new unknowns, so it was not checked."),
            ),
            (Ok(false) | Err(Unworked::Undefined(_) | Unworked::Repeated(_)), _) => (
                Verdict::False,
                format!("The side condition {shown} is false."),
            ),
            (Err(Unworked::Depends(meta)), _) => (
                Verdict::Depends,
                format!(
                    "The side condition {shown} depends on {}.",
                    grammar.mention(&meta, ANY)
                ),
            ),
            (Err(Unworked::TooLarge | Unworked::Crowded), _) => (
                Verdict::Unknown,
                format!("The side condition {shown} is too large to work out."),
            ),
        };
        fault = fault.or(Some(found));
    }
    fault.map(Err)
}

/// Checks a text of side conditions at a node where a rule applies in the given way.
pub(super) async fn check(
    reader: &Reader,
    text: &Excerpt,
    rule: &Rule,
    attempt: &Attempt,
) -> Result<(), (Verdict, String)> {
    // An export cuts a very long condition short, and then there is nothing to check.
    if text.contains("...") {
        return Ok(());
    }
    let (printings, clauses) = (printings(reader, text, rule, attempt), clauses(text));
    let joined = |first: usize, last: usize| {
        let start = clauses[first].as_ptr().addr() - text.as_ptr().addr();
        text.slice(
            start..clauses[last].as_ptr().addr() - text.as_ptr().addr() + clauses[last].len(),
        )
    };
    // A comma may be inside a condition, so each runs as far as it must.
    let mut first = 0;
    while first < clauses.len() {
        let ends = first..clauses.len().min(first + crate::limits::SYMBOLS);
        let mut last = ends
            .clone()
            .rfind(|last| printings.contains(&squeezed(&joined(first, *last))));
        for end in ends {
            if last.is_some() {
                break;
            }
            if let Some(verdict) = judged(reader, &joined(first, end), rule, attempt).await {
                verdict?;
                last = Some(end);
            }
        }
        let unread = || {
            let shown = shortened(joined(first, clauses.len() - 1).trim(), 60);
            (
                Verdict::Unknown,
                format!("The side condition `{shown}` could not be read, so it was not checked."),
            )
        };
        first = last.ok_or_else(unread)? + 1;
    }
    Ok(())
}
