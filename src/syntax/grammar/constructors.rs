//! Constructors: what the root of a term means, and how a term is made.

use super::{Grammar, JudgmentId};
use crate::term::{Arithmetic, ConstructorId, Node, Operands, Origin, SortId, Sorts, Term};
use std::rc::Rc;

/// A relation between two integers, or for equality between any two terms.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// An operation that rules may use without defining it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Arithmetic(Arithmetic),
    Compare(Comparison),
    And,
    Or,
    Not,
    /// `n1 op n2`, where `op` is a metavariable.
    Apply,
    Member,
    NotMember,
    Subset,
    /// Operands: map, key.
    Lookup,
    /// Operands: map, key, value.
    Update,
    Override,
    DisjointUnion,
    Restrict,
    Remove,
    Domain,
    /// A map or set in brackets; its operand is an `Entry`, or `Entries`.
    Literal,
    Entry,
    Entries,
    /// Operands: body, replacement, name.
    Substitute,
    Input,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Syntax,
    Builtin(Builtin),
    Call(JudgmentId),
    /// A whole judgment; `star` for the `→*` of a transition.
    Form {
        judgment: JudgmentId,
        form: u8,
        star: bool,
    },
    /// A part of a judgment, which is only ever printed or typed as an answer.
    Fragment,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub role: Role,
    pub operands: Vec<SortId>,
    /// The sorts of every term that it makes.
    pub sorts: Sorts,
    /// Further sorts, for terms whose operands are of narrower sorts: a pair of values is a value.
    pub refinements: Vec<(Vec<SortId>, Sorts)>,
    /// Pairs of an operand that is a bound name and an operand in its scope.
    pub binders: Vec<(usize, usize)>,
    /// What an atom such as `+` computes.
    pub operator: Option<Builtin>,
    /// Whether it arises only in a run.
    pub internal: bool,
    /// The productions that print it, most specific first.
    pub(in crate::syntax) printed_by: Vec<usize>,
}

impl Grammar {
    /// Makes a term, and works out its sorts.
    #[inline(always)]
    pub fn make(&self, id: ConstructorId, operands: Operands, origin: Origin) -> Term {
        if operands.is_empty() {
            Term::Atom(id, origin)
        } else {
            Term::Node(Rc::new(self.node(id, operands, origin)))
        }
    }

    #[inline(always)]
    pub(crate) fn node(&self, id: ConstructorId, operands: Operands, origin: Origin) -> Node {
        let constructor = self.constructor(id);
        let mut sorts = constructor.sorts;
        for (narrower, more) in &constructor.refinements {
            if narrower
                .iter()
                .zip(operands.iter())
                .all(|(sort, operand)| self.sorts_of(operand).contains(*sort))
            {
                sorts |= *more;
            }
        }
        Node::new(id, operands, sorts, origin)
    }

    #[inline]
    pub fn truth(&self, value: bool) -> Term {
        self.truths[usize::from(value)].clone()
    }
}
