//! Lists the top-level phrases of a program with their types or values, from the rules that are marked `@lists`.

use crate::engine::{Attempt, Outcome, Problem, Proof, Run};
use crate::sorting::Order;
use crate::syntax::{Class, Grammar, Lister, Position, Printer, quoted_letter};
use crate::term::{SortId, Term};
use crate::text::Span;

/// The steps of a run that are looked through, and the subterms that are printed of one value.
const STEPS: usize = 2_000;
const PRINTED: usize = 200;

/// A top-level phrase, and what has come of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Listed {
    /// One for each name that it defines, or for its own result.
    pub lines: Vec<String>,
    pub span: Option<Span>,
    /// The nodes from the root up to that of its own tree. It is empty in a run of steps.
    pub way: Vec<Proof>,
    /// In a run of steps, the one that finishes it.
    pub step: Option<u64>,
}

/// The phrases of a program, up to any that fails. A program that is one expression has none.
pub fn toplevel(run: &Run) -> Vec<Listed> {
    let problem = &*run.problem;
    let grammar = problem.grammar();
    let phrases = grammar.phrases(&problem.program);
    let entries = &problem.language().semantics[problem.semantics].entries;
    let is_expression = phrases.len() == 1
        && entries
            .iter()
            .any(|entry| entry.program != entries[0].program)
        && grammar
            .sorts_of(&problem.program)
            .contains(entries[0].program);
    if grammar.traits.listers.is_empty() || is_expression {
        return Vec::new();
    }
    let (mut listed, mut spine) = (Vec::new(), Vec::new());
    let mut add = |lines, way, step| {
        let span = phrases
            .get(listed.len())
            .and_then(|phrase| problem.span(phrase));
        listed.extend((listed.len() < phrases.len()).then_some(Listed {
            lines,
            span,
            way,
            step,
        }));
    };
    for step in run.steps_from(1).take(STEPS) {
        if let Some((lines, _)) = lines_of(problem, &step.proof) {
            add(lines, Vec::new(), Some(step.number));
        }
    }
    spine.extend(run.proof().filter(|_| !problem.is_stepped()).cloned());
    while let Some((lines, attempt)) = spine.last().and_then(|node| lines_of(problem, node)) {
        // The last premise is about the rest of the program, and the first about the phrase.
        let mut premises = attempt.premises.into_iter().filter_map(|tried| tried.proof);
        let Some(rest) = premises.next_back() else {
            break;
        };
        add(
            lines,
            spine.iter().cloned().chain(premises.next()).collect(),
            None,
        );
        spine.push(rest);
    }
    let ending = run
        .ending()
        .filter(|ending| ending.outcome == Outcome::Done);
    if let Some((lister, (value, sort))) =
        lister(problem, None).zip(ending.and_then(|ending| ending.value.as_ref()))
        && run.steps().is_none_or(|steps| steps <= STEPS as u64)
    {
        add(
            lines(grammar, lister, value, *sort),
            spine,
            run.steps().filter(|steps| *steps > 0),
        );
    }
    listed
}

fn lister<'p>(problem: &'p Problem, rule: Option<&str>) -> Option<&'p Lister> {
    let mut listers = problem.grammar().traits.listers.iter();
    listers.find(|lister| lister.semantics == problem.semantics && lister.rule.as_deref() == rule)
}

/// What a node lists, if its rule lists anything and has got as far as the rest of the program.
fn lines_of(problem: &Problem, node: &Proof) -> Option<(Vec<String>, Attempt)> {
    let name = |rule| Some(problem.language().rule(rule).name.as_str());
    problem.refresh();
    let (rule, attempt) = match node.rule() {
        Some(rule) => {
            lister(problem, name(rule))?;
            (rule, problem.instantiation(node)?)
        }
        None => node.inferred()?,
    };
    let lister = lister(problem, name(rule))?;
    let (_, sort, value) = attempt
        .bindings
        .iter()
        .find(|binding| binding.0 == lister.metavariable)?;
    let is_whole = attempt.premises.len() == problem.language().rule(rule).premises.len();
    Some((
        lines(problem.grammar(), lister, value, *sort),
        attempt.clone(),
    ))
    .filter(|_| is_whole)
}

fn lines(grammar: &Grammar, lister: &Lister, value: &Term, sort: SortId) -> Vec<String> {
    let filled = |parts: &[String]| {
        let mut parts = parts.iter().map(String::as_str);
        let texts = lister.line.split("{}");
        texts
            .flat_map(|text| [text, parts.next().unwrap_or_default()])
            .collect()
    };
    let Some(map) = value.as_map() else {
        return vec![filled(&[shown(grammar, value, sort, false)])];
    };
    let (keys, values) = grammar.entry_sorts(sort);
    let mut entries = map.sorted();
    entries.order_by_key(|(key, _)| key.origin().0);
    let line = |(key, value): (&Term, &Term)| {
        filled(&[grammar.show(key, keys), shown(grammar, value, values, true)])
    };
    entries.into_iter().map(line).collect()
}

/// A value, or a type without its quantifiers. In that of a name, a variable that is not generalised is `'_a`.
fn shown(grammar: &Grammar, mut term: &Term, sort: SortId, is_named: bool) -> String {
    while grammar.is_quantified(term) {
        term = &term.operands()[1];
    }
    let opaque = |term: &Term, _: Position| grammar.opaque(term).map(String::from);
    let printer = Printer {
        limit: PRINTED,
        abbreviate: Some(&opaque),
        ..Printer::new(grammar)
    };
    let (mut text, mut variables) = (String::new(), Vec::new());
    for token in printer.print(term, sort) {
        let is_open = token.class == Class::Metavariable;
        if !token.text.starts_with('\'') || !(is_named || is_open) {
            text += &token.text;
            continue;
        }
        let known = variables.iter().position(|own| *own == token);
        let letter = quoted_letter(known.unwrap_or(variables.len()));
        variables.extend(known.is_none().then_some(token));
        text += &if is_named && is_open {
            letter.replace('\'', "'_")
        } else {
            letter
        };
    }
    text
}
