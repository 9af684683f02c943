//! Puts a term together again from new parts, sharing whatever has not changed.

use crate::syntax::Grammar;
use crate::term::{Map, Term};

/// Equality leaves out a metavariable's sort, and would look through a whole node.
fn is_kept(new: &Term, old: &Term) -> bool {
    match (new, old) {
        (Term::Meta(new, narrower), Term::Meta(old, sort)) => (new, narrower) == (old, sort),
        _ => new.is_same(old) || (old.height() == 0 && new == old),
    }
}

/// A term with `parts` for its operands. For a map they are a key and a value for each of some of its `entries`.
pub(super) fn rebuilt(
    grammar: &Grammar,
    term: &Term,
    entries: &mut dyn Iterator<Item = (&Term, &Term)>,
    parts: &[Term],
) -> Term {
    let has_changed = |(new, old): (&Term, &Term)| !is_kept(new, old);
    match term {
        Term::Map(map) => {
            let mut changes: Vec<_> = entries.zip(parts.chunks(2)).collect();
            changes.retain(|((key, value), new)| new.iter().zip([*key, *value]).any(has_changed));
            if changes.is_empty() {
                return term.clone();
            }
            let mut changed = Map::clone(map);
            for ((key, _), new) in &changes {
                if !is_kept(&new[0], key) {
                    changed.remove(key);
                }
            }
            for (_, new) in changes {
                changed.insert(grammar.key_in(&changed, &new[0]).clone(), new[1].clone());
            }
            changed.into()
        }
        Term::Node(node) if parts.iter().zip(term.operands()).any(has_changed) => {
            let operands = parts.iter().cloned().collect();
            grammar.make(node.constructor, operands, term.origin())
        }
        _ => term.clone(),
    }
}
