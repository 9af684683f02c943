//! The entries of a map, in the order of their keys. Most stores have a few, which are quicker to copy than to share.

use super::Term;
use rpds::RedBlackTreeMap;

/// The most entries that are kept in a row.
const FEW: usize = 8;

#[derive(Clone, Debug)]
pub(super) enum Entries {
    Few(Box<[(Term, Term)]>),
    Many(RedBlackTreeMap<Term, Term>),
}

impl Default for Entries {
    fn default() -> Entries {
        Entries::Few(Box::default())
    }
}

impl Entries {
    pub fn len(&self) -> usize {
        match self {
            Entries::Few(row) => row.len(),
            Entries::Many(tree) => tree.size(),
        }
    }

    #[inline]
    pub fn get(&self, key: &Term) -> Option<&Term> {
        match self {
            Entries::Few(row) => row
                .iter()
                .find(|entry| entry.0 == *key)
                .map(|entry| &entry.1),
            Entries::Many(tree) => tree.get(key),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Term, &Term)> {
        let (row, tree) = match self {
            Entries::Few(row) => (&row[..], None),
            Entries::Many(tree) => (&[][..], Some(tree)),
        };
        row.iter()
            .map(|(key, value)| (key, value))
            .chain(tree.into_iter().flatten())
    }

    /// Gives a key its value, and hands back the one that it had.
    #[inline]
    pub fn insert(&mut self, key: Term, value: Term) -> Option<Term> {
        match self {
            Entries::Few(row) => match row.iter_mut().find(|entry| entry.0 == key) {
                Some(entry) => Some(std::mem::replace(entry, (key, value)).1),
                None => {
                    self.add(key, value);
                    None
                }
            },
            Entries::Many(tree) => {
                let old = tree.get(&key).cloned();
                tree.insert_mut(key, value);
                old
            }
        }
    }

    fn add(&mut self, key: Term, value: Term) {
        let Entries::Few(row) = self else { return };
        let mut row = std::mem::take(row).into_vec();
        row.reserve_exact(1);
        row.insert(row.partition_point(|entry| entry.0 < key), (key, value));
        *self = if row.len() > FEW {
            Entries::Many(row.into_iter().collect())
        } else {
            Entries::Few(row.into())
        };
    }

    pub fn remove(&mut self, key: &Term) {
        match self {
            Entries::Few(row) => {
                *row = row
                    .iter()
                    .filter(|entry| entry.0 != *key)
                    .cloned()
                    .collect()
            }
            Entries::Many(tree) => drop(tree.remove_mut(key)),
        }
    }
}
