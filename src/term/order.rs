//! Equality and a total order. The order is by hash first: it means nothing, but is cheap and the same everywhere.

use super::Term;
use rustc_hash::FxHashSet;
use std::{cmp::Ordering, hash::Hash, rc::Rc};

impl Term {
    /// Tells shared nodes and maps apart while they live.
    pub(crate) fn address(&self) -> Option<usize> {
        match self {
            Term::Node(node) => Some(Rc::as_ptr(node).addr()),
            Term::Map(map) => Some(Rc::as_ptr(map).addr()),
            _ => None,
        }
    }

    /// Whether the two are the very same shared node or map.
    pub fn is_same(&self, other: &Term) -> bool {
        self.address()
            .is_some_and(|address| other.address() == Some(address))
    }

    /// What tells two terms apart without looking at their operands or entries.
    fn head(&self) -> (u8, i64, &str) {
        match self {
            Term::Integer(value, _) => (0, *value, ""),
            Term::Big(_) => (1, 0, ""),
            Term::Name(symbol, _) => (2, 0, symbol.text()),
            Term::Location(index) => (3, (*index).into(), ""),
            Term::Atom(constructor, _) => (4, constructor.0.into(), ""),
            Term::Node(node) => (5, node.constructor.0.into(), ""),
            Term::Map(map) => (6, map.len() as i64, ""),
            Term::Meta(symbol, _) => (7, 0, symbol.text()),
        }
    }

    #[inline(never)]
    fn compare_structure(&self, other: &Term) -> Ordering {
        let mut pending = Vec::new();
        // Closures share environments, so the same pair can be met exponentially often.
        let mut seen = FxHashSet::default();
        let mut next = Some((self, other));
        while let Some((a, b)) = next {
            if !a.is_same(b) {
                let order = a
                    .head()
                    .cmp(&b.head())
                    .then_with(|| a.compare_integers(b).unwrap_or(Ordering::Equal));
                if order.is_ne() {
                    return order;
                }
                if a.height() < 4 || seen.insert((a.address(), b.address())) {
                    pending.extend(a.operands().iter().zip(b.operands()));
                    if let (Term::Map(a), Term::Map(b)) = (a, b) {
                        pending.extend(
                            a.iter()
                                .zip(b.iter())
                                .flat_map(|(a, b)| [(a.0, b.0), (a.1, b.1)]),
                        );
                    }
                }
            }
            next = pending.pop();
        }
        Ordering::Equal
    }
}

impl PartialEq for Term {
    #[inline]
    fn eq(&self, other: &Term) -> bool {
        match (self, other) {
            (Term::Integer(a, _), Term::Integer(b, _)) => a == b,
            (Term::Name(a, _), Term::Name(b, _)) => a == b,
            (Term::Atom(a, _), Term::Atom(b, _)) => a == b,
            (Term::Node(a), Term::Node(b)) if Rc::ptr_eq(a, b) => true,
            (Term::Location(a), Term::Location(b)) => a == b,
            _ => self.cmp(other).is_eq(),
        }
    }
}

impl Eq for Term {}

impl Ord for Term {
    #[inline]
    fn cmp(&self, other: &Term) -> Ordering {
        match (self, other) {
            (Term::Name(a, _), Term::Name(b, _)) if a == b => Ordering::Equal,
            _ => self
                .digest()
                .cmp(&other.digest())
                .then_with(|| self.compare_structure(other)),
        }
    }
}

impl PartialOrd for Term {
    fn partial_cmp(&self, other: &Term) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Term {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.digest());
    }
}
