//! What a grammar is: sorts, constructors, the productions that write them, and the forms of judgments.

mod auxiliary;
mod constructors;
mod extensions;
mod judgments;
mod productions;
mod shapes;
mod sorts;
mod traits;

pub(crate) use auxiliary::*;
pub use constructors::*;
pub(crate) use extensions::*;
pub use judgments::*;
pub use productions::*;
pub(crate) use shapes::*;
pub use sorts::*;
pub(crate) use traits::*;

use super::{tables::Tables, usage::Usage};
use crate::term::{ConstructorId, SortId, Sorts, Term};
use rustc_hash::FxHashMap;
use std::cell::{OnceCell, RefCell};
use std::rc::Weak;

/// The syntax of a language, of its rules and of its judgments.
#[derive(Debug, Default)]
pub struct Grammar {
    pub title: String,
    pub sorts: Vec<Sort>,
    pub constructors: Vec<Constructor>,
    pub judgments: Vec<Judgment>,
    /// The atoms for false and true.
    pub truths: Vec<Term>,
    /// The sorts that some semantics runs.
    pub(crate) programs: Sorts,
    pub(super) productions: Vec<Production>,
    pub(super) terminals: Vec<Terminal>,
    pub(super) leaves: Leaves,
    /// The sort that each metavariable's stem ranges over.
    pub(super) stems: FxHashMap<String, SortId>,
    pub(crate) usage: Usage,
    pub(super) scoping: super::scoping::Scoping,
    /// The judgments that are declared with `@unknowns`, and the functions that make and use type schemes.
    pub(super) unknowns: Vec<JudgmentId>,
    pub(super) schemes: Vec<(JudgmentId, Polymorphism)>,
    pub(crate) extensions: Extensions,
    pub(crate) traits: Traits,
    /// By judgment, as far as the last that is auxiliary.
    pub(super) purposes: Vec<Option<Purpose>>,
    /// How the rules that were expanded are written. `Language` cannot gain a field, so they are kept here.
    pub(crate) expansions: crate::language::Expansions,
    /// Likewise the rules that were last put in force, while anything holds them.
    pub(crate) in_force: RefCell<Weak<crate::language::RuleSet>>,
    pub(super) tables: [OnceCell<Tables>; 5],
}

impl Grammar {
    pub fn sort(&self, sort: SortId) -> &Sort {
        &self.sorts[usize::from(sort.0)]
    }

    #[inline]
    pub fn constructor(&self, constructor: ConstructorId) -> &Constructor {
        &self.constructors[usize::from(constructor.0)]
    }

    #[inline]
    pub fn judgment(&self, judgment: JudgmentId) -> &Judgment {
        &self.judgments[usize::from(judgment.0)]
    }

    pub fn sort_ids(&self) -> impl DoubleEndedIterator<Item = SortId> + use<> {
        (0..self.sorts.len() as u8).map(SortId)
    }

    pub fn includes(&self, outer: SortId, inner: SortId) -> bool {
        self.sort(inner).supersets.contains(outer)
    }

    pub fn role(&self, term: &Term) -> Role {
        term.constructor().map_or(Role::Syntax, |constructor| {
            self.constructor(constructor).role
        })
    }
}
