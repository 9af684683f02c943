//! Maps of which only some entries are known: a metavariable with updates, such as `s[x ↦ 3]`.

use super::{Builtin, Grammar, Role};
use crate::term::{Map, SortId, Term};

impl Grammar {
    pub(crate) fn is_update(&self, term: &Term) -> bool {
        self.role(term) == Role::Builtin(Builtin::Update)
    }

    /// The metavariable that a map is an update of, if it is one, and the entries that it is known to have.
    pub fn known_entries<'a>(&self, mut term: &'a Term) -> (Option<&'a Term>, Map) {
        let mut updates = Vec::new();
        while let (true, [base, key, value]) = (self.is_update(term), term.operands()) {
            updates.push((key.clone(), value.clone()));
            term = base;
        }
        let mut known = term.as_map().cloned().unwrap_or_default();
        updates
            .into_iter()
            .rev()
            .for_each(|(key, value)| known.insert(key, value));
        (matches!(term, Term::Meta(..)).then_some(term), known)
    }

    /// A map of some sort with one entry updated. Over a metavariable each key is written once, in order, so that
    /// equal maps are equal terms.
    pub fn updated(&self, map: &Term, sort: SortId, key: Term, value: Term) -> Option<Term> {
        let (base, mut known) = self.known_entries(map);
        known.insert(key, value);
        let Some(base) = base else {
            return Some(known.into());
        };
        let mut entries = known.sorted().into_iter();
        entries.try_fold(base.clone(), |map, (key, value)| {
            self.written_update(sort, map, key, value)
        })
    }
}
