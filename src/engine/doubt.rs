//! Why a search has no verdict.

use super::unknowns::Constraint;
use crate::language::{RuleId, RuleSet};
use crate::term::Term;

/// What keeps a search from saying whether there is a derivation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doubt {
    /// A rule must look inside this metavariable.
    Depends(Term),
    /// A rule must look inside an unknown that nothing solves. It holds the rule and its part, if one is to blame.
    Unsettled(Option<(RuleId, Term)>),
    /// A configuration has a step only if it has none.
    Paradox,
    /// It was cut off, after asking so many goals and deriving so many judgments. No derivation has up to `nodes`.
    Unfinished {
        goals: u64,
        judgments: u64,
        nodes: Option<u64>,
    },
}

impl Doubt {
    pub(super) fn about(meta: Term) -> Doubt {
        match meta {
            Term::Meta(name, _) if name.unknown().is_some() => Doubt::Unsettled(None),
            _ => Doubt::Depends(meta),
        }
    }

    pub(super) fn unsettled(rules: &RuleSet, constraint: &Constraint) -> Doubt {
        Doubt::Unsettled(constraint.part(rules))
    }

    /// Whether a larger budget might settle it.
    pub fn is_budget(&self) -> bool {
        matches!(self, Doubt::Unfinished { .. })
    }
}
