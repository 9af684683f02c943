//! A rule, compiled: a straight line of operations on registers, any of which can fail.

use crate::syntax::{Builtin, Intrinsic, JudgmentId};
use crate::term::{ConstructorId, SortId, Symbol, Term};
use smallvec::SmallVec;

/// A goal's inputs are in the first registers, and each other register is written once.
pub type Register = usize;

/// Where a metavariable's value is: in a register, or down some operands from there. Matching copies nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub register: Register,
    pub path: SmallVec<[u8; 8]>,
}

impl Place {
    pub(super) fn is(&self, register: Register, path: &[u8]) -> bool {
        self.register == register && self.path[..] == *path
    }
}

#[derive(Clone, Debug)]
pub enum Expression {
    Place(Place),
    Constant(Term),
    Make(ConstructorId, Vec<Expression>),
    Builtin(Builtin, Vec<Expression>),
}

/// A premise, or a call of a function.
#[derive(Clone, Debug)]
pub struct Solve {
    pub judgment: JudgmentId,
    pub star: bool,
    pub form: u8,
    pub inputs: Vec<Register>,
    /// Takes the proof; the outputs go in the registers after it.
    pub proof: Register,
    pub outputs: usize,
    pub function: bool,
    /// The proofs of this rule's earlier premises of the same judgment. Two premises never share one.
    pub earlier: Vec<Register>,
}

impl Solve {
    /// The register that takes one of its outputs.
    #[inline(always)]
    pub fn output(&self, index: usize) -> Register {
        self.proof + 1 + index
    }
}

#[derive(Clone, Debug)]
pub enum Operation {
    HasConstructor(Place, ConstructorId),
    HasSort(Place, SortId),
    Equals(Place, Expression),
    Check(Expression),
    Let(Register, Expression),
    /// Tries each element of a set, or each subset.
    Choose {
        target: Register,
        set: Expression,
        subsets: bool,
    },
    /// Takes a location that the map has never held.
    Fresh(Register, Expression),
    Input(Register),
    Solve(Solve),
}

// Programs match on every variant of `Operation`, so two further operations are written as forms of those.
impl Operation {
    /// Puts a new unknown of a sort in a register.
    pub(super) fn guess(target: Register, name: Symbol, sort: SortId) -> Operation {
        Operation::Let(target, Expression::Constant(Term::Meta(name, sort)))
    }

    pub(crate) fn as_guess(&self) -> Option<SortId> {
        match self {
            Operation::Let(_, Expression::Constant(Term::Meta(_, sort))) => Some(*sort),
            _ => None,
        }
    }

    /// Leaves out the next so many operations if a condition holds: the calls that a `∨` or a `∧` does not need.
    pub(super) fn skip(condition: Expression, count: usize) -> Operation {
        let count = Expression::Constant(Term::integer(count as i64));
        Operation::Check(Expression::Builtin(
            Builtin::Entries,
            vec![condition, count],
        ))
    }

    #[inline(always)]
    pub(crate) fn as_skip(&self) -> Option<(&Expression, usize)> {
        match self {
            Operation::Check(Expression::Builtin(Builtin::Entries, operands)) => {
                match &operands[..] {
                    [condition, Expression::Constant(Term::Integer(count, _))] => {
                        Some((condition, *count as usize))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// Whether a test, a calculation or a call reads or writes a register.
    pub(crate) fn touches(&self, register: Register) -> bool {
        match self {
            Operation::Equals(place, expression) => {
                place.register == register || expression.reads(register)
            }
            Operation::Check(expression) => expression.reads(register),
            Operation::Let(target, expression) => *target == register || expression.reads(register),
            Operation::Solve(call) => call.output(0) == register || call.inputs.contains(&register),
            _ => true,
        }
    }
}

impl Expression {
    pub(crate) fn as_intrinsic(&self) -> Option<(Intrinsic, &[Expression])> {
        let Expression::Builtin(Builtin::Entry, operands) = self else {
            return None;
        };
        let (Expression::Constant(number), arguments) = operands.split_first()? else {
            return None;
        };
        let mut all = [
            Intrinsic::Fresh,
            Intrinsic::Closed,
            Intrinsic::Given,
            Intrinsic::Shaped,
        ]
        .into_iter();
        Some((all.find(|own| own.number() == *number)?, arguments))
    }

    fn reads(&self, register: Register) -> bool {
        match self {
            Expression::Place(place) => place.register == register,
            Expression::Constant(_) => false,
            Expression::Make(_, parts) | Expression::Builtin(_, parts) => {
                parts.iter().any(|part| part.reads(register))
            }
        }
    }
}

/// The part of a rule that an operation comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// Matching the conclusion against the goal.
    Goal,
    Premise(usize),
    Condition(usize),
    /// Working out the conclusion's outputs.
    Result,
}

/// Where in a phrase an operand stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Whole,
    Left,
    Right,
    Within,
}

/// What to tell a reader when an operation fails.
#[derive(Clone, Debug)]
pub struct Blame {
    pub source: Source,
    /// The part of the rule's text, and the sort expected there.
    pub pattern: Term,
    pub sort: SortId,
    pub side: Side,
}

/// A metavariable, and where its value is once `ready` operations have run.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Symbol,
    pub sort: SortId,
    pub place: Place,
    pub ready: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Code {
    pub operations: Vec<Operation>,
    /// One for each operation.
    pub blames: Vec<Blame>,
    pub registers: usize,
    pub outputs: Vec<Register>,
    /// The proof of each premise that is a judgment, as they are written.
    pub proofs: Vec<Register>,
    pub bindings: Vec<Binding>,
}

impl Code {
    /// The last premise or call, with the operations before it and those after it.
    pub(crate) fn around_last_goal(&self) -> Option<(&[Operation], &Solve, &[Operation])> {
        self.operations
            .iter()
            .enumerate()
            .rev()
            .find_map(|(at, operation)| match operation {
                Operation::Solve(solve) => {
                    Some((&self.operations[..at], solve, &self.operations[at + 1..]))
                }
                _ => None,
            })
    }

    /// The judgments and functions that it calls on.
    pub fn goals(&self) -> impl Iterator<Item = JudgmentId> {
        self.operations.iter().filter_map(|operation| {
            if let Operation::Solve(solve) = operation {
                Some(solve.judgment)
            } else {
                None
            }
        })
    }
}
