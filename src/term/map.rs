//! Finite maps and sets. An update of a large one shares all but a logarithmic part of the map before it.

use super::{Symbol, Term, entries::Entries, mix};
use crate::sorting::Order;
use std::rc::Rc;

/// A finite map from terms to terms.
#[derive(Clone, Debug, Default)]
pub struct Map {
    pub(super) entries: Entries,
    /// The entries that hold a metavariable, so that solving one need not walk the rest.
    pub(super) open: Option<Rc<Entries>>,
    /// The sum of the entries' hashes, so that an update adjusts it.
    hash: u64,
    height: u32,
    /// The highest location that was ever a key. Removal leaves it, so that no location is used twice.
    allocated: u32,
}

#[inline]
fn entry_hash(key: u64, value: &Term) -> u64 {
    mix(mix(7, key), value.digest())
}

impl Map {
    /// The set of the given elements.
    pub fn set(elements: impl IntoIterator<Item = Term>) -> Map {
        elements
            .into_iter()
            .map(|element| (element, Term::integer(0)))
            .collect()
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn get(&self, key: &Term) -> Option<&Term> {
        self.entries.get(key)
    }

    pub fn contains(&self, key: &Term) -> bool {
        self.get(key).is_some()
    }

    /// The entries, in no useful order.
    pub fn iter(&self) -> impl Iterator<Item = (&Term, &Term)> {
        self.entries.iter()
    }

    /// The entries in the order a reader expects: l2 before l10, and phrases as the program has them.
    pub fn sorted(&self) -> Vec<(&Term, &Term)> {
        let mut entries: Vec<_> = self.iter().collect();
        // A name that a rule has wrapped goes where the name would.
        fn unwrapped(key: &Term) -> &Term {
            match key.operands() {
                [name @ Term::Name(..)] if key.origin().0 == 0 => name,
                _ => key,
            }
        }
        entries.order_by_key(|(key, _)| match unwrapped(key) {
            Term::Integer(value, _) => (0, "", *value),
            Term::Name(symbol, _) => {
                let (stem, digits, _) = Symbol::parts(symbol.text());
                (1, stem, digits.parse().unwrap_or(-1))
            }
            Term::Location(index) => (2, "", (*index).into()),
            _ => (3, "", key.origin().0.into()),
        });
        entries
    }

    pub fn insert(&mut self, key: Term, value: Term) {
        let digest = key.digest();
        self.hash = self.hash.wrapping_add(entry_hash(digest, &value));
        self.height = self
            .height
            .max(key.height().max(value.height()).saturating_add(1));
        if let Term::Location(index) = key {
            self.allocated = self.allocated.max(index);
        }
        if self.is_open() || key.is_open() || value.is_open() {
            self.note_open(&key, Some(&value));
        }
        if let Some(old) = self.entries.insert(key, value) {
            self.hash = self.hash.wrapping_sub(entry_hash(digest, &old));
        }
    }

    pub fn remove(&mut self, key: &Term) {
        if let Some(old) = self.get(key) {
            self.hash = self.hash.wrapping_sub(entry_hash(key.digest(), old));
            self.entries.remove(key);
            if self.is_open() {
                self.note_open(key, None);
            }
        }
    }

    #[cold]
    fn note_open(&mut self, key: &Term, value: Option<&Term>) {
        let open = Rc::make_mut(self.open.get_or_insert_default());
        match value.filter(|value| key.is_open() || value.is_open()) {
            Some(value) => drop(open.insert(key.clone(), value.clone())),
            None => open.remove(key),
        }
        self.open.take_if(|open| open.len() == 0);
    }

    #[inline]
    pub(super) fn is_open(&self) -> bool {
        self.open.is_some()
    }

    /// The entries that hold a metavariable.
    pub(crate) fn open_entries(&self) -> impl Iterator<Item = (&Term, &Term)> {
        self.open.iter().flat_map(|open| open.iter())
    }

    /// This map, with the entries of `other` in place of its own.
    pub fn overridden(&self, other: &Map) -> Map {
        let mut map = self.clone();
        other
            .iter()
            .for_each(|(key, value)| map.insert(key.clone(), value.clone()));
        map
    }

    /// This map, less the keys of `other`.
    pub fn without(&self, other: &Map) -> Map {
        let mut map = self.clone();
        let smaller = if self.len() < other.len() {
            self
        } else {
            other
        };
        smaller
            .iter()
            .filter(|(key, _)| other.contains(key))
            .for_each(|(key, _)| map.remove(key));
        map
    }

    /// This map, on the keys of `other` alone.
    pub fn restricted(&self, other: &Map) -> Map {
        let kept = other
            .iter()
            .filter_map(|(key, _)| Some((key.clone(), self.get(key)?.clone())));
        let mut map: Map = kept.collect();
        map.allocated = self.allocated;
        map
    }

    /// A location that has never been a key.
    pub fn fresh_location(&self) -> Term {
        Term::Location(self.allocated.saturating_add(1))
    }

    #[inline]
    pub(super) fn digest(&self) -> u64 {
        self.hash
    }

    #[inline]
    pub(super) fn height(&self) -> u32 {
        self.height
    }
}

impl FromIterator<(Term, Term)> for Map {
    fn from_iter<I: IntoIterator<Item = (Term, Term)>>(entries: I) -> Map {
        let mut map = Map::default();
        entries
            .into_iter()
            .for_each(|(key, value)| map.insert(key, value));
        map
    }
}
