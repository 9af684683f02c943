//! Integers: machine words until they overflow.

use super::{Term, mix};
use num_bigint::{BigInt, Sign};
use num_integer::Integer;
use num_traits::{ToPrimitive, Zero};
use std::{borrow::Cow, cmp::Ordering, rc::Rc};

/// An operation on two integers. Division rounds down, and the remainder has the divisor's sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

pub(super) fn digest(value: &BigInt) -> u64 {
    value
        .iter_u32_digits()
        .fold(6 + value.sign() as u64, |hash, digit| {
            mix(hash, digit.into())
        })
}

impl Arithmetic {
    /// The result, unless an operand is no integer or the divisor is zero.
    #[inline]
    pub fn apply(self, left: &Term, right: &Term) -> Option<Term> {
        if let (Term::Integer(a, _), Term::Integer(b, _)) = (left, right) {
            let word = match self {
                Arithmetic::Add => a.checked_add(*b),
                Arithmetic::Subtract => a.checked_sub(*b),
                Arithmetic::Multiply => a.checked_mul(*b),
                Arithmetic::Divide => (*b > 0).then(|| a.div_euclid(*b)),
                Arithmetic::Remainder => (*b > 0).then(|| a.rem_euclid(*b)),
            };
            if let Some(word) = word {
                return Some(Term::integer(word));
            }
        }
        self.apply_big(&*left.as_big()?, &*right.as_big()?)
            .map(Term::from)
    }

    fn apply_big(self, a: &BigInt, b: &BigInt) -> Option<BigInt> {
        match self {
            Arithmetic::Add => Some(a + b),
            Arithmetic::Subtract => Some(a - b),
            Arithmetic::Multiply => Some(a * b),
            Arithmetic::Divide => (!b.is_zero()).then(|| a.div_floor(b)),
            Arithmetic::Remainder => (!b.is_zero()).then(|| a.mod_floor(b)),
        }
    }
}

impl Term {
    fn as_big(&self) -> Option<Cow<'_, BigInt>> {
        match self {
            Term::Integer(value, _) => Some(Cow::Owned((*value).into())),
            Term::Big(value) => Some(Cow::Borrowed(value)),
            _ => None,
        }
    }

    /// How two integers compare, if both are integers.
    #[inline]
    pub fn compare_integers(&self, other: &Term) -> Option<Ordering> {
        match (self, other) {
            (Term::Integer(a, _), Term::Integer(b, _)) => Some(a.cmp(b)),
            _ => Some(self.as_big()?.cmp(&other.as_big()?)),
        }
    }

    #[inline]
    pub fn is_negative(&self) -> bool {
        match self {
            Term::Integer(value, _) => *value < 0,
            Term::Big(value) => value.sign() == Sign::Minus,
            _ => false,
        }
    }
}

impl From<BigInt> for Term {
    fn from(value: BigInt) -> Term {
        value
            .to_i64()
            .map_or_else(|| Term::Big(Rc::new(value)), Term::integer)
    }
}
