//! Works out what is written in a pasted term: its stores, their updates, and any calls and arithmetic.

use super::stated::{metavariables, parts};
use crate::engine::Problem;
use crate::limits;
use crate::syntax::{ANY, Builtin, Grammar, Role, SortKind};
use crate::term::{Map, Origin, SortId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::convert::Infallible;

/// How the name of a calculation that could not be done starts, as no word does.
const OPAQUE: char = '(';

/// Why a written calculation has no value.
pub(super) enum Unworked {
    Undefined(Term),
    /// It must look inside this metavariable.
    Depends(Term),
    TooLarge,
    /// A map over a metavariable has too many entries.
    Crowded,
    /// A map that is written out has this key twice.
    Repeated(Term),
}

impl Unworked {
    pub fn message(&self, grammar: &Grammar) -> String {
        match self {
            Unworked::Undefined(term) => format!("`{}` has no value", grammar.mention(term, ANY)),
            Unworked::Depends(meta) => {
                format!(
                    "this cannot be worked out without knowing `{}`",
                    grammar.mention(meta, ANY)
                )
            }
            Unworked::Repeated(key) => format!("`{}` is given twice", grammar.mention(key, ANY)),
            Unworked::Crowded => format!(
                "a state over a metavariable has more than the limit of {} known entries",
                limits::KNOWN_ENTRIES
            ),
            Unworked::TooLarge => format!(
                "this calculation is nested more deeply than the limit of {} levels",
                limits::PATTERN_TOKENS
            ),
        }
    }
}

/// Rebuilds a term from its leaves up, passing each part through `change`. Maps are entered if `into_maps`.
fn fold<E>(
    grammar: &Grammar,
    term: &Term,
    into_maps: bool,
    mut change: impl FnMut(Term) -> Result<Term, E>,
) -> Result<Term, E> {
    let (mut tasks, mut results) = (vec![(term, None)], Vec::<Term>::new());
    let mut known = FxHashMap::default();
    while let Some((term, first)) = tasks.pop() {
        let Some(first) = first else {
            if term.height() == 0 || (term.as_map().is_some() && !into_maps) {
                results.push(change(term.clone())?);
            } else if let Some(result) = known.get(&term.address()) {
                results.push(Term::clone(result));
            } else {
                tasks.push((term, Some(results.len())));
                let start = tasks.len();
                tasks.extend(parts(term).map(|part| (part, None)));
                tasks[start..].reverse();
            }
            continue;
        };
        let parts = results.split_off(first);
        let result = change(match term.constructor() {
            Some(constructor) => {
                grammar.make(constructor, parts.into_iter().collect(), Origin::default())
            }
            None => parts
                .chunks(2)
                .map(|entry| (entry[0].clone(), entry[1].clone()))
                .collect::<Map>()
                .into(),
        })?;
        known.insert(term.address(), result.clone());
        results.push(result);
    }
    Ok(results.pop().unwrap_or_else(|| term.clone()))
}

/// A term with each of its parts changed, those in maps too.
pub(super) fn rewritten(grammar: &Grammar, term: &Term, change: impl Fn(Term) -> Term) -> Term {
    let Ok(term) = fold::<Infallible>(grammar, term, true, |part| Ok(change(part)));
    term
}

/// A term with everything in it worked out that is not the language's own syntax.
pub(super) fn worked_out(problem: &Problem, term: &Term) -> Result<Term, Unworked> {
    let grammar = problem.grammar();
    fold(grammar, term, false, |part| match grammar.role(&part) {
        Role::Builtin(Builtin::Entry | Builtin::Entries) => Ok(part),
        Role::Builtin(Builtin::Literal) if let Some(key) = repeated_key(grammar, &part) => {
            Err(Unworked::Repeated(key.clone()))
        }
        Role::Builtin(Builtin::Update | Builtin::Override) if is_crowded(grammar, &part) => {
            Err(Unworked::Crowded)
        }
        Role::Builtin(builtin) if let Some(map) = map_of(grammar, builtin, &part) => Ok(map),
        Role::Builtin(_) | Role::Call(_) => match calculated(problem, &part) {
            Err(Unworked::Depends(meta)) => opaque(grammar, &part).ok_or(Unworked::Depends(meta)),
            value => value,
        },
        _ => Ok(part),
    })
}

/// A calculation that must look inside a metavariable, such as `s(x)`, as a metavariable of its own.
fn opaque(grammar: &Grammar, calculation: &Term) -> Option<Term> {
    let sorts = grammar.sorts_of(calculation);
    let narrowness = |sort: &SortId| grammar.sort(*sort).supersets.iter().count();
    let sort = sorts
        .iter()
        .filter(|sort| grammar.written_sorts().contains(*sort))
        .max_by_key(narrowness)?;
    let name = format!("{OPAQUE}{})", grammar.mention(calculation, sort));
    Some(Term::Meta(Symbol::new(&name), sort))
}

/// The first such calculation in some terms. It may be equal to what the rules give without being the same.
pub(super) fn first_opaque<'a>(terms: impl Iterator<Item = &'a Term>) -> Option<&'a Term> {
    metavariables(terms)
        .find(|meta| matches!(meta, Term::Meta(name, _) if name.text().starts_with(OPAQUE)))
}

/// The value of a term that the engine can take whole.
fn calculated(problem: &Problem, term: &Term) -> Result<Term, Unworked> {
    // The engine compiles it as it does a rule, by recursion.
    let mut pending = vec![(term, 0)];
    while let Some((part, depth)) = pending.pop() {
        if depth > limits::PATTERN_TOKENS {
            return Err(Unworked::TooLarge);
        }
        pending.extend(part.operands().iter().map(|operand| (operand, depth + 1)));
    }
    problem
        .evaluate(term)
        .map_err(|failure| match failure.depends_on() {
            Some(meta) => Unworked::Depends(meta.clone()),
            None => Unworked::Undefined(term.clone()),
        })
}

/// Whether an update of a metavariable has too many entries. Each further one takes time for all before it.
fn is_crowded(grammar: &Grammar, update: &Term) -> bool {
    let known = |part: &Term| grammar.known_entries(part).1.len();
    let is_open = update
        .operands()
        .first()
        .is_some_and(|base| base.as_map().is_none());
    is_open && update.operands().iter().take(2).map(known).sum::<usize>() >= limits::KNOWN_ENTRIES
}

/// A key that a map has twice. In a context, which has no brackets, the later entry hides the earlier.
fn repeated_key<'a>(grammar: &'a Grammar, literal: &'a Term) -> Option<&'a Term> {
    let is_bracketed_map = |sort: SortId| matches!(&grammar.sort(sort).kind, SortKind::Collection(map) if map.value.is_some() && !map.open.is_empty());
    let (is_map, mut keys) = (
        grammar.sorts_of(literal).iter().any(is_bracketed_map),
        FxHashSet::default(),
    );
    grammar
        .entries(literal)
        .map(|entry| &entry[0])
        .find(|key| is_map && !keys.insert(*key))
}

/// A map that is written out, or is another with some entries updated.
fn map_of(grammar: &Grammar, builtin: Builtin, term: &Term) -> Option<Term> {
    let sort = || Some(grammar.constructor(term.constructor()?).operands[0]);
    match (builtin, term.operands()) {
        (Builtin::Literal, _) => {
            let entry = |parts: &[Term]| {
                (
                    parts[0].clone(),
                    parts.get(1).cloned().unwrap_or(Term::integer(0)),
                )
            };
            Some(grammar.entries(term).map(entry).collect::<Map>().into())
        }
        (Builtin::Update, [base, key, value]) => {
            grammar.updated(base, sort()?, key.clone(), value.clone())
        }
        (Builtin::Override, [Term::Map(base), Term::Map(entries)]) => {
            Some(base.overridden(entries).into())
        }
        (Builtin::Override, [base, Term::Map(entries)]) => {
            entries.iter().try_fold(base.clone(), |map, (key, value)| {
                grammar.updated(&map, sort()?, key.clone(), value.clone())
            })
        }
        _ => None,
    }
}

/// Whether a side condition holds.
pub(super) fn holds(problem: &Problem, condition: &Term) -> Result<bool, Unworked> {
    // Taken whole, `x ∈ dom(s[x ↦ 1])` is true although `dom(s[x ↦ 1])` is not known.
    let grammar = problem.grammar();
    let stores = fold::<Infallible>(grammar, condition, false, |part| {
        Ok(match grammar.role(&part) {
            Role::Builtin(builtin) => (!is_crowded(grammar, &part) && is_plain(grammar, &part))
                .then(|| map_of(grammar, builtin, &part))
                .flatten(),
            _ => None,
        }
        .unwrap_or(part))
    });
    let Ok(condition) = stores;
    Ok(calculated(problem, &condition)? == grammar.truth(true))
}

/// Whether a written map has no calculation in its entries.
fn is_plain(grammar: &Grammar, map: &Term) -> bool {
    map.subterms().skip(1).all(|part| {
        matches!(
            grammar.role(part),
            Role::Syntax | Role::Builtin(Builtin::Entry | Builtin::Entries | Builtin::Update)
        )
    })
}
