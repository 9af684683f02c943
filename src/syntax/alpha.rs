//! Equality up to the names of bound variables.

use super::scoping::{Scope, Variable};
use super::{ANY, Grammar};
use crate::term::{Map, SortId, Term, mix};
use rustc_hash::{FxHashMap, FxHashSet};

/// Keys of maps are compared by recursion, so past this many keys within keys they must be equal as they stand.
const NESTED_KEYS: usize = 32;

enum Task<'a> {
    Compare(&'a Term, &'a Term, SortId),
    Enter(Variable, Variable),
    Leave(Variable, Variable),
}

struct Comparison<'g> {
    grammar: &'g Grammar,
    scopes: [Scope; 2],
    /// How many of the binders that have been entered have different names on the two sides.
    renamed: usize,
    /// Closures share environments, so the same pair can be met exponentially often.
    seen: FxHashSet<(Option<usize>, Option<usize>)>,
}

impl Grammar {
    /// Whether two terms differ at most in the names of their bound variables.
    #[inline(always)]
    pub fn alike(&self, one: &Term, other: &Term) -> bool {
        one == other || (self.scoping.has_binders && self.alike_but_unequal(one, other))
    }

    /// Whether two lists of terms are alike, one by one.
    pub(crate) fn all_alike(&self, ones: &[Term], others: &[Term]) -> bool {
        let mut pairs = ones.iter().zip(others);
        ones.len() == others.len() && pairs.all(|(one, other)| self.alike(one, other))
    }

    #[inline(never)]
    fn alike_but_unequal(&self, one: &Term, other: &Term) -> bool {
        let mut comparison = Comparison {
            grammar: self,
            scopes: Default::default(),
            renamed: 0,
            seen: FxHashSet::default(),
        };
        one.height() > 0 && comparison.compare(one, other, ANY, 0)
    }

    /// The key of a map that is alike to this one.
    #[inline(always)]
    pub(crate) fn key_in<'a>(&self, map: &'a Map, key: &'a Term) -> &'a Term {
        if !self.scoping.has_binders || key.height() == 0 || map.contains(key) {
            return key;
        }
        let mut keys = map.iter().map(|(own, _)| own);
        keys.find(|own| self.alike_but_unequal(own, key))
            .unwrap_or(key)
    }

    /// A hash that is the same for terms that are alike.
    pub fn alike_digest(&self, term: &Term) -> u64 {
        if !self.scoping.has_binders {
            return term.digest();
        }
        enum Task<'a> {
            Visit(&'a Term, SortId),
            Enter(Variable),
            Leave(Variable),
            /// Takes the hashes that the parts of a term left.
            Combine(&'a Term, usize),
        }
        let (mut scope, mut shared) = (Scope::default(), FxHashMap::default());
        let (mut tasks, mut hashes) = (vec![Task::Visit(term, ANY)], Vec::new());
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(variable) => scope.enter(variable),
                Task::Leave(variable) => scope.leave(variable),
                Task::Visit(term @ &Term::Name(name, _), sort) => {
                    let sorts = self.names_at(sort);
                    let index = scope.index(Variable { name, sorts });
                    hashes.push(index.map_or(term.digest(), |index| mix(9, index as u64)));
                }
                Task::Visit(term @ Term::Map(map), _) => match shared.get(&term.address()) {
                    _ if scope.depth > 0 => hashes.push(map.len() as u64),
                    Some(hash) => hashes.push(*hash),
                    None => {
                        tasks.push(Task::Combine(term, hashes.len()));
                        let parts = map.iter().flat_map(|(key, value)| [key, value]);
                        tasks.extend(parts.map(|part| Task::Visit(part, ANY)));
                    }
                },
                Task::Visit(term @ Term::Node(node), _) => {
                    tasks.push(Task::Combine(term, hashes.len()));
                    let sorts = &self.constructor(node.constructor).operands;
                    for index in (0..sorts.len()).filter(|index| !self.is_binder(term, *index)) {
                        let bound = self.bound_in(term, index);
                        tasks.extend(bound.iter().map(|(_, variable)| Task::Leave(*variable)));
                        tasks.push(Task::Visit(&node.operands[index], sorts[index]));
                        let entered = bound.iter().rev();
                        tasks.extend(entered.map(|(_, variable)| Task::Enter(*variable)));
                    }
                }
                Task::Visit(term, _) => hashes.push(term.digest()),
                Task::Combine(term, first) => {
                    let parts = &hashes[first..];
                    let hash = match term.constructor() {
                        Some(id) => parts.iter().copied().fold(mix(1, id.0.into()), mix),
                        None => {
                            let entries =
                                parts.chunks(2).map(|entry| mix(mix(7, entry[0]), entry[1]));
                            *shared
                                .entry(term.address())
                                .or_insert(entries.fold(0, u64::wrapping_add))
                        }
                    };
                    hashes.truncate(first);
                    hashes.push(hash);
                }
            }
        }
        hashes.pop().unwrap_or_default()
    }
}

impl Comparison<'_> {
    fn compare(&mut self, one: &Term, other: &Term, sort: SortId, nesting: usize) -> bool {
        let (mut tasks, mut alike) = (vec![Task::Compare(one, other, sort)], true);
        // After a difference, the scopes that were entered are still left.
        while let Some(task) = tasks.pop() {
            match task {
                Task::Enter(one, other) => {
                    self.renamed += usize::from(one != other);
                    self.scopes[0].enter(one);
                    self.scopes[1].enter(other);
                }
                Task::Leave(one, other) => {
                    self.renamed -= usize::from(one != other);
                    self.scopes[0].leave(one);
                    self.scopes[1].leave(other);
                }
                Task::Compare(one, other, sort) => {
                    alike = alike && self.descend((one, other), sort, nesting, &mut tasks)
                }
            }
        }
        alike
    }

    /// Compares the heads of two terms, and leaves their parts as tasks.
    fn descend<'a>(
        &mut self,
        (one, other): (&'a Term, &'a Term),
        sort: SortId,
        nesting: usize,
        tasks: &mut Vec<Task<'a>>,
    ) -> bool {
        let grammar = self.grammar;
        if (self.renamed == 0 || grammar.names_inside(sort).0 == 0) && one == other {
            return true;
        }
        match (one, other) {
            (&Term::Name(one, _), &Term::Name(other, _)) => {
                let sorts = grammar.names_at(sort);
                let index = self.scopes[0].index(Variable { name: one, sorts });
                index == self.scopes[1].index(Variable { name: other, sorts })
                    && (index.is_some() || one == other)
            }
            (Term::Node(node), Term::Node(_))
                if one.constructor() == other.constructor() && one.size() == other.size() =>
            {
                for (index, sort) in grammar
                    .constructor(node.constructor)
                    .operands
                    .iter()
                    .enumerate()
                {
                    let pair = (&one.operands()[index], &other.operands()[index]);
                    if grammar.is_binder(one, index) && !pair.0.is_open() && !pair.1.is_open() {
                        continue;
                    }
                    let (ones, others) =
                        (grammar.bound_in(one, index), grammar.bound_in(other, index));
                    let bound = || {
                        ones.iter()
                            .zip(&others)
                            .map(|(one, other)| (one.1, other.1))
                    };
                    tasks.extend(bound().map(|(one, other)| Task::Leave(one, other)));
                    tasks.push(Task::Compare(pair.0, pair.1, *sort));
                    tasks.extend(bound().rev().map(|(one, other)| Task::Enter(one, other)));
                }
                true
            }
            (Term::Map(ones), Term::Map(others)) if ones.len() == others.len() => {
                let plain = self.renamed == 0 && nesting == 0;
                if plain && !self.seen.insert((one.address(), other.address())) {
                    return true;
                }
                let (keys, values) = grammar.entry_sorts(sort);
                ones.iter().all(|(key, value)| {
                    let partner = self.partner(key, others, keys, nesting);
                    tasks.extend(partner.map(|partner| Task::Compare(value, partner, values)));
                    partner.is_some()
                })
            }
            // A term that is not known may hold any of the names that have changed.
            (Term::Meta(..), _) => false,
            _ => one.height() == 0 && one == other,
        }
    }

    /// The value that a map has at the key which is alike to this one.
    fn partner<'a>(
        &mut self,
        key: &Term,
        map: &'a Map,
        sort: SortId,
        nesting: usize,
    ) -> Option<&'a Term> {
        let exact = map.get(key);
        if nesting >= NESTED_KEYS || (exact.is_some() && self.compare(key, key, sort, nesting + 1))
        {
            return exact;
        }
        let mut entries = map.iter();
        let (_, value) = entries.find(|(own, _)| self.compare(key, own, sort, nesting + 1))?;
        Some(value)
    }
}
