//! Sorts: the kinds of term that a language has, and which of them a term is of.

use super::{Grammar, Item};
use crate::term::{ConstructorId, SortId, Sorts, Symbol, Term};

/// Every term.
pub const ANY: SortId = SortId(0);
/// What a side condition is.
pub const TRUTH: SortId = SortId(1);
/// Every integer.
pub const NUMBER: SortId = SortId(2);
/// Every set.
pub const SET: SortId = SortId(3);
/// A judgment of any form.
pub const JUDGMENT: SortId = SortId(4);
/// An equation of any function.
pub const EQUATION: SortId = SortId(5);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SortKind {
    Syntax,
    Integer,
    Natural,
    Name,
    Location,
    Collection(Collection),
    /// One of the sorts that every language has.
    Hidden,
}

/// How a map or a set is written.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Collection {
    pub key: SortId,
    /// `None` for a set.
    pub value: Option<SortId>,
    pub open: String,
    /// Between a key and its value, with its spacing.
    pub separator: String,
    pub close: String,
    pub empty: String,
    /// Whether a run reports this as its state.
    pub store: bool,
    /// The constructor that writes an update.
    pub update: Option<ConstructorId>,
    /// In a state that the user types, a value of the sort stands for the term.
    pub readings: Vec<(SortId, Term)>,
}

/// One of the ways to make a sort, as its declaration writes it.
#[derive(Clone, Debug)]
pub struct Alternative {
    pub items: Vec<Item>,
    pub makes: Makes,
    pub internal: bool,
    pub added: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Makes {
    Sort(SortId),
    Constructor(ConstructorId),
}

#[derive(Clone, Debug)]
pub struct Sort {
    pub stems: Vec<String>,
    pub noun: String,
    pub kind: SortKind,
    /// The sorts that hold all of this one, itself included.
    pub supersets: Sorts,
    pub alternatives: Vec<Alternative>,
}

/// The sorts of the terms that have no constructor.
#[derive(Clone, Debug, Default)]
pub(in crate::syntax) struct Leaves {
    pub negative: Sorts,
    pub natural: Sorts,
    pub name: Sorts,
    pub shapes: Option<Box<super::Shapes>>,
    pub location: Sorts,
    pub collection: Sorts,
}

impl Grammar {
    /// The sort that a metavariable such as `e1'` ranges over.
    pub fn sort_of_metavariable(&self, text: &str) -> Option<SortId> {
        self.stems
            .get(text)
            .or_else(|| self.stems.get(Symbol::parts(text).0))
            .copied()
    }

    /// The map or set sort by which a collection is written where `sort` is expected.
    pub fn collection(&self, sort: SortId) -> Option<(SortId, &Collection)> {
        let collection = |id: SortId| match &self.sort(id).kind {
            SortKind::Collection(collection) if self.includes(sort, id) => Some((id, collection)),
            _ => None,
        };
        collection(sort).or_else(|| self.sort_ids().filter(|id| *id != SET).find_map(collection))
    }

    /// Whether the language has numbers, and none of them negative.
    pub fn has_only_naturals(&self) -> bool {
        let has = |kind: SortKind| self.sorts.iter().any(|sort| sort.kind == kind);
        has(SortKind::Natural) && !has(SortKind::Integer)
    }

    #[inline]
    pub fn sorts_of(&self, term: &Term) -> Sorts {
        match term {
            Term::Node(node) => node.sorts,
            Term::Integer(..) | Term::Big(_) if term.is_negative() => self.leaves.negative,
            Term::Integer(..) | Term::Big(_) => self.leaves.natural,
            Term::Atom(constructor, _) => self.constructor(*constructor).sorts,
            Term::Name(name, _) => match &self.leaves.shapes {
                None => self.leaves.name,
                Some(shapes) => shapes.sorts_of(*name),
            },
            Term::Location(_) => self.leaves.location,
            Term::Map(_) => self.leaves.collection,
            Term::Meta(_, sort) => self.sort(*sort).supersets,
        }
    }
}
