//! Replaces the metavariables of a term, and renames unknowns into and out of a table.

use super::Unknowns;
use crate::engine::rebuild::rebuilt;
use crate::syntax::Grammar;
use crate::term::{Map, SortId, Symbol, Term};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use std::cell::Cell;

/// Results are remembered only after this many parts, since most terms are small and share nothing.
const UNREMEMBERED: u64 = 64;

/// A term in which each metavariable is the rewriting of its `solution`, or else what `leaf` makes of it.
/// Closed parts are shared, and are not looked at.
pub(in crate::engine) fn rewrite<'a>(
    grammar: &Grammar,
    term: &'a Term,
    effort: &Cell<u64>,
    solution: impl Fn(&Term) -> Option<&'a Term>,
    mut leaf: impl FnMut(&Term) -> Term,
) -> Term {
    enum Task<'a> {
        Visit(&'a Term),
        /// Makes a term again from the results after the first so many.
        Rebuild(&'a Term, usize),
    }
    if !term.is_open() {
        return term.clone();
    }
    let mut tasks: SmallVec<[Task; 16]> = smallvec![Task::Visit(term)];
    let mut results: SmallVec<[Term; 8]> = SmallVec::new();
    let (mut remembered, mut visited) = (FxHashMap::<_, Term>::default(), 0);
    while let Some(task) = tasks.pop() {
        visited += 1;
        match task {
            Task::Visit(term) if !term.is_open() => results.push(term.clone()),
            Task::Visit(meta @ Term::Meta(..)) => match solution(meta) {
                Some(value) => tasks.push(Task::Visit(value)),
                None => results.push(leaf(meta)),
            },
            Task::Visit(term) => match remembered.get(&term.address()) {
                Some(result) => results.push(result.clone()),
                None => {
                    tasks.push(Task::Rebuild(term, results.len()));
                    let first = tasks.len();
                    let entries = term.as_map().into_iter().flat_map(Map::open_entries);
                    let parts = entries.flat_map(|(key, value)| [key, value]);
                    tasks.extend(parts.chain(term.operands()).map(Task::Visit));
                    tasks[first..].reverse();
                }
            },
            Task::Rebuild(term, first) => {
                let mut entries = term.as_map().into_iter().flat_map(Map::open_entries);
                let result = rebuilt(grammar, term, &mut entries, &results[first..]);
                if visited > UNREMEMBERED {
                    remembered.insert(term.address(), result.clone());
                }
                results.truncate(first);
                results.push(result);
            }
        }
    }
    effort.set(effort.get() + visited);
    results.pop().unwrap_or_else(|| term.clone())
}

/// Numbers unknowns in the order in which they are met, so that terms which differ only in their unknowns are equal.
#[derive(Clone, Debug, Default)]
pub(in crate::engine) struct Renaming {
    /// The unknown that each new number stands for.
    pub originals: Vec<Term>,
    numbers: FxHashMap<usize, usize>,
}

impl Renaming {
    /// A term with all that is known filled in, and its unknowns numbered anew.
    pub fn export(&mut self, grammar: &Grammar, unknowns: &Unknowns, term: &Term) -> Term {
        let renamed = |meta: &Term| match (unknowns.number(meta), meta) {
            (Some(old), Term::Meta(_, sort)) => {
                let number = *self.numbers.entry(old).or_insert(self.originals.len());
                if number == self.originals.len() {
                    self.originals.push(meta.clone());
                }
                Term::Meta(Symbol::of_unknown(number), *sort)
            }
            _ => meta.clone(),
        };
        rewrite(
            grammar,
            term,
            &unknowns.effort,
            |meta| unknowns.value(meta),
            renamed,
        )
    }

    /// The sort of each unknown, by its new number. Equality of terms leaves these out.
    pub fn sorts(&self) -> Vec<SortId> {
        let sort = |meta: &Term| match meta {
            Term::Meta(_, sort) => Some(*sort),
            _ => None,
        };
        self.originals.iter().filter_map(sort).collect()
    }
}

impl Unknowns {
    /// An exported term, with `ours` in place of its unknowns.
    pub fn import(&self, grammar: &Grammar, term: &Term, ours: &[Term]) -> Term {
        let own = |meta: &Term| match meta {
            Term::Meta(name, _) => name
                .unknown()
                .and_then(|number| ours.get(number))
                .unwrap_or(meta)
                .clone(),
            _ => meta.clone(),
        };
        rewrite(grammar, term, &self.effort, |_| None, own)
    }

    /// Some patterns of a rule, with a new unknown for each of their metavariables.
    pub fn instances(&mut self, grammar: &Grammar, patterns: &[Term]) -> Vec<Term> {
        let mut made = FxHashMap::default();
        let mut unknown = |meta: &Term| match meta {
            Term::Meta(name, sort) => made
                .entry(*name)
                .or_insert_with(|| self.fresh(*sort))
                .clone(),
            _ => meta.clone(),
        };
        let instance =
            |pattern| rewrite(grammar, pattern, &Cell::default(), |_| None, &mut unknown);
        patterns.iter().map(instance).collect()
    }

    /// New unknowns of these sorts.
    pub fn several(&mut self, sorts: &[SortId]) -> Vec<Term> {
        sorts.iter().map(|sort| self.fresh(*sort)).collect()
    }
}
