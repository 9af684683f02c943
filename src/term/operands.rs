//! The operands of a node. Up to three live in the node itself, so that making one is a single allocation.

use super::Term;

#[derive(Clone, Debug)]
pub enum Operands {
    One([Term; 1]),
    Two([Term; 2]),
    Three([Term; 3]),
    Other(Box<[Term]>),
}

impl Default for Operands {
    fn default() -> Operands {
        Operands::Other(Box::default())
    }
}

impl std::ops::Deref for Operands {
    type Target = [Term];

    #[inline(always)]
    fn deref(&self) -> &[Term] {
        match self {
            Operands::One(terms) => terms,
            Operands::Two(terms) => terms,
            Operands::Three(terms) => terms,
            Operands::Other(terms) => terms,
        }
    }
}

impl FromIterator<Term> for Operands {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Operands {
        let mut terms = terms.into_iter().fuse();
        match [terms.next(), terms.next(), terms.next(), terms.next()] {
            [Some(a), None, ..] => Operands::One([a]),
            [Some(a), Some(b), None, _] => Operands::Two([a, b]),
            [Some(a), Some(b), Some(c), None] => Operands::Three([a, b, c]),
            first => Operands::Other(first.into_iter().flatten().chain(terms).collect()),
        }
    }
}
