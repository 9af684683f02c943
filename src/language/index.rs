//! Finds the rules of one judgment that could conclude a goal, from the heads of its phrase and of that one's operands.

use super::RuleId;
use crate::syntax::JudgmentId;
use crate::term::Term;
use std::ops::Range;

/// The heads that come before the constructors: a number, a name, a location, a collection.
pub(super) const LEAVES: usize = 4;

/// How many of the rules for one head the sieves can tell apart.
pub(super) const SIFTED: usize = u32::BITS as usize;

#[inline(always)]
pub(super) fn head(term: &Term) -> usize {
    match term {
        Term::Node(node) => LEAVES + usize::from(node.constructor.0),
        Term::Atom(constructor, _) => LEAVES + usize::from(constructor.0),
        Term::Integer(..) | Term::Big(_) => 0,
        Term::Name(..) | Term::Meta(..) => 1,
        Term::Location(_) => 2,
        Term::Map(_) => 3,
    }
}

/// The rules of one judgment for one head of its subject.
#[derive(Debug, Default)]
pub(super) struct Bucket {
    /// A range of `RuleSet::candidates`.
    pub rules: Range<u32>,
    /// For some operands of the subject, and each head that one can have: which of the first rules can still apply.
    pub sieves: Vec<(usize, Vec<u32>)>,
}

#[derive(Debug)]
pub(crate) struct Index {
    pub judgment: JudgmentId,
    /// The input that tells the rules apart best.
    pub subject: usize,
    pub inputs: usize,
    /// How many inputs are context, and how many outputs are labels.
    pub context: usize,
    pub labels: usize,
    /// The most registers that any of its rules has.
    pub registers: u32,
    pub function: bool,
    /// Whether its proofs are parts of trees, as those of functions and side conditions are not.
    pub drawn: bool,
    /// Whether it is solved with unknowns, and whether it gives a program's type.
    pub open: bool,
    pub typing: bool,
    pub(super) rules: Vec<RuleId>,
    pub(super) by_head: Vec<Bucket>,
}

/// The candidates for a goal. It yields those that are worth trying.
#[derive(Clone, Debug)]
pub(crate) struct Sifted {
    pub range: Range<u32>,
    /// A bit for each of the first `SIFTED`. Any after those are always worth trying.
    pub worthwhile: u32,
}

impl Iterator for Sifted {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        let skipped = self.worthwhile.trailing_zeros();
        let candidate = self.range.start + skipped;
        self.range.start = candidate + 1;
        self.worthwhile = !((u64::from(!self.worthwhile) >> (skipped + 1)) as u32);
        (candidate < self.range.end).then_some(candidate as usize)
    }
}

impl Index {
    /// The inputs of a transition that are part of its configuration, other than the subject.
    #[inline(always)]
    pub fn state(&self) -> impl Iterator<Item = usize> + Clone {
        (self.context..self.inputs).filter(|at| *at != self.subject)
    }

    #[inline(always)]
    pub fn sift(&self, subject: Option<&Term>) -> Sifted {
        let Some(Term::Node(node)) = subject else {
            return self.by_head[subject.map_or(0, head)].sift(|_| 0);
        };
        let operands = &node.operands[..];
        self.by_head[LEAVES + usize::from(node.constructor.0)]
            .sift(|operand| head(&operands[operand]))
    }

    /// The candidates that a phrase would have with `filling` in place of its operand `hole`.
    #[inline(always)]
    pub fn sift_with(&self, phrase: &Term, hole: usize, filling: &Term) -> Sifted {
        let operands = phrase.operands();
        self.by_head[head(phrase)].sift(|operand| {
            head(if operand == hole {
                filling
            } else {
                &operands[operand]
            })
        })
    }
}

impl Bucket {
    #[inline(always)]
    fn sift(&self, head_of: impl Fn(usize) -> usize) -> Sifted {
        let mut worthwhile = u32::MAX;
        for (operand, sieve) in &self.sieves {
            worthwhile &= sieve[head_of(*operand)];
        }
        Sifted {
            range: self.rules.clone(),
            worthwhile,
        }
    }
}
