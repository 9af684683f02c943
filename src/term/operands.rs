//! The operands of a node. Up to three live in the node itself, so that making one is a single allocation.

use super::Term;

#[derive(Clone, Debug)]
pub enum Operands {
    One([Term; 1]),
    Two([Term; 2]),
    Three([Term; 3]),
    Other(Box<[Term]>),
}

impl Operands {
    /// These operands, with another term in place of one.
    #[inline(always)]
    pub fn with(&self, at: usize, term: Term) -> Operands {
        match (self, at) {
            (Operands::One(_), _) => Operands::One([term]),
            (Operands::Two([_, b]), 0) => Operands::Two([term, b.clone()]),
            (Operands::Two([a, _]), _) => Operands::Two([a.clone(), term]),
            (Operands::Three([_, b, c]), 0) => Operands::Three([term, b.clone(), c.clone()]),
            (Operands::Three([a, _, c]), 1) => Operands::Three([a.clone(), term, c.clone()]),
            (Operands::Three([a, b, _]), _) => Operands::Three([a.clone(), b.clone(), term]),
            (Operands::Other(terms), _) => {
                let mut terms = terms.clone();
                terms[at] = term;
                Operands::Other(terms)
            }
        }
    }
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
