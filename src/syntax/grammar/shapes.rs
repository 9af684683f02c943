//! Sorts of name that are told apart by how they look. A string is a name too: it is its own text, in quotes.

use super::Grammar;
use crate::term::{SortId, Sorts, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NameShape {
    Plain,
    /// `Some`
    Capitalised,
    /// `'a`
    Quoted,
    /// `"text"`
    String,
}

#[derive(Clone, Debug)]
pub(crate) struct NameSort {
    pub sort: SortId,
    pub shape: NameShape,
    /// Its names, if it has only a few.
    pub only: Option<Vec<Symbol>>,
}

impl NameSort {
    pub fn lies_within(&self, outer: &NameSort) -> bool {
        self.shape == outer.shape
            && match (&self.only, &outer.only) {
                (_, None) => true,
                (Some(own), Some(others)) => own.iter().all(|name| others.contains(name)),
                (None, Some(_)) => false,
            }
    }
}

/// The sorts of a name, in a language where not all names have the same.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shapes {
    /// By `NameShape`.
    pub shaped: [Sorts; 4],
    pub listed: Vec<(Symbol, Sorts)>,
}

impl NameShape {
    pub fn of(name: Symbol) -> NameShape {
        match name.text().chars().next() {
            Some('"') => NameShape::String,
            Some('\'') => NameShape::Quoted,
            Some(first) if first.is_uppercase() => NameShape::Capitalised,
            _ => NameShape::Plain,
        }
    }
}

impl Shapes {
    #[inline(never)]
    pub fn sorts_of(&self, name: Symbol) -> Sorts {
        let listed = self.listed.iter().find(|(own, _)| *own == name);
        listed.map_or(self.shaped[NameShape::of(name) as usize], |(_, sorts)| {
            *sorts
        })
    }
}

impl Grammar {
    pub(crate) fn name_sort(&self, sort: SortId) -> Option<&NameSort> {
        self.traits.names.iter().find(|own| own.sort == sort)
    }

    pub(crate) fn has_shape(&self, shape: NameShape) -> bool {
        self.traits.names.iter().any(|own| own.shape == shape)
    }

    /// Whether a name's sorts depend on the name.
    pub(crate) fn has_shapes(&self) -> bool {
        self.leaves.shapes.is_some()
    }

    /// The sorts that have some names.
    pub(crate) fn sorts_with_names(&self) -> Sorts {
        self.leaves.name
    }

    /// The first sort of ordinary names, which are those that patterns bind.
    pub(crate) fn variables(&self) -> Option<SortId> {
        let is_plain = |own: &&NameSort| own.shape == NameShape::Plain && own.only.is_none();
        self.traits.names.iter().find(is_plain).map(|own| own.sort)
    }
}

/// `'a` to `'z`, then `'aa` and so on.
pub(crate) fn quoted_letter(index: usize) -> String {
    let places = std::iter::successors(Some(index), |rest| (rest / 26).checked_sub(1));
    let mut letters: Vec<char> = places
        .filter_map(|rest| ('a'..='z').nth(rest % 26))
        .collect();
    letters.push('\'');
    letters.into_iter().rev().collect()
}
