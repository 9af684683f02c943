//! Unknowns: metavariables that a search makes and solves. A term is never changed; what its unknowns have turned
//! out to be is kept here, in the order in which that was learned, so that it can be undone or replayed.
//!
//! Any other metavariable in a term is rigid. It stands for every term of its sort, and is never solved.

mod rewrite;
mod scheme;
mod unify;

pub(super) use rewrite::{Renaming, rewrite};
pub(super) use unify::Clash;

use super::application::Site;
use super::{Cause, Limit};
use crate::language::{RuleId, RuleSet};
use crate::syntax::Grammar;
use crate::term::{SortId, Symbol, Term};
use rustc_hash::FxHashSet;
use std::cell::Cell;

/// Why a rule cannot go on.
#[derive(Clone, Debug)]
pub(super) enum Obstacle {
    /// Two terms cannot be made the same.
    Clash(Clash),
    Refuted(Cause),
    /// A test that had been put off has turned out to fail.
    Broken(Constraint),
    /// It must look inside this metavariable.
    Blocked(Term),
    Limit(Limit),
}

/// Something that must hold, and cannot be tested until more is known of its terms.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Constraint {
    pub test: Test,
    pub terms: Vec<Term>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Test {
    Sort(SortId),
    Equal,
    /// An operation of a rule. The terms are the rule's registers.
    Operation(Site, usize),
}

impl Constraint {
    /// The rule that it comes from and its part of that, if it is one of a rule's own.
    pub fn part(&self, rules: &RuleSet) -> Option<(RuleId, Term)> {
        match self.test {
            Test::Operation(site, index) => {
                Some((site.rule, site.code(rules).blames[index].pattern.clone()))
            }
            Test::Sort(_) | Test::Equal => None,
        }
    }
}

/// A point in the course of an inference.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Moment {
    pub(super) made: usize,
    pub(super) solved: usize,
    pub(super) generalised: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Slot {
    pub sort: SortId,
    pub value: Option<Term>,
    /// Its place in the trail, once it is solved, and the author of its solution.
    pub order: usize,
    pub solver: usize,
}

/// A state to go back to.
pub(super) struct Mark {
    moment: Moment,
    waiting: Vec<Constraint>,
    tested: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Unknowns {
    pub slots: Vec<Slot>,
    /// The unknowns that have been solved, in order.
    pub trail: Vec<usize>,
    pub waiting: Vec<Constraint>,
    /// How long the trail was when the waiting constraints were last tested.
    pub tested: usize,
    /// The unknowns that have been generalised, each with the name that it has in its scheme.
    pub quantified: Vec<(usize, Symbol)>,
    /// Who is credited with the solutions from now on.
    pub author: usize,
    /// The parts of terms that have been looked at, for the work to be charged.
    pub effort: Cell<u64>,
}

impl Unknowns {
    pub fn fresh(&mut self, sort: SortId) -> Term {
        self.slots.push(Slot {
            sort,
            value: None,
            order: 0,
            solver: 0,
        });
        self.term(self.slots.len() - 1)
    }

    pub fn term(&self, number: usize) -> Term {
        Term::Meta(Symbol::of_unknown(number), self.slots[number].sort)
    }

    /// The number of a term, if it is one of these unknowns. Those of another search are rigid here.
    #[inline]
    pub fn number(&self, term: &Term) -> Option<usize> {
        match term {
            Term::Meta(name, _) => name.unknown().filter(|number| *number < self.slots.len()),
            _ => None,
        }
    }

    #[inline]
    fn value(&self, term: &Term) -> Option<&Term> {
        self.slots[self.number(term)?].value.as_ref()
    }

    /// A term with its head solved as far as is known.
    #[inline]
    pub fn head<'a>(&'a self, mut term: &'a Term) -> &'a Term {
        while let Some(value) = self.value(term) {
            self.charge();
            term = value;
        }
        term
    }

    #[inline]
    fn charge(&self) {
        self.effort.set(self.effort.get() + 1);
    }

    /// A term with all that is known filled in.
    pub fn resolve(&self, grammar: &Grammar, term: &Term) -> Term {
        rewrite(
            grammar,
            term,
            &self.effort,
            |meta| self.value(meta),
            Term::clone,
        )
    }

    /// The metavariables that are left in some terms, from left to right, each once.
    pub fn unsolved<'a>(&'a self, terms: impl IntoIterator<Item = &'a Term>) -> Vec<&'a Term> {
        let mut pending: Vec<&Term> = terms.into_iter().filter(|term| term.is_open()).collect();
        pending.reverse();
        let (mut seen, mut unsolved) = (FxHashSet::default(), Vec::new());
        while let Some(term) = pending.pop() {
            self.charge();
            match (term, self.value(term)) {
                (Term::Meta(name, _), _) if !seen.insert(*name) => {}
                (_, Some(value)) => pending.push(value),
                (Term::Meta(..), None) => unsolved.push(term),
                _ => {
                    let first = pending.len();
                    pending.extend(term.metavariables());
                    pending[first..].reverse();
                }
            }
        }
        unsolved
    }

    /// What stops a look into some terms: an unknown if there is one, since it may yet be solved.
    pub fn blocker<'a>(&'a self, terms: impl IntoIterator<Item = &'a Term>) -> Option<Obstacle> {
        let unsolved = self.unsolved(terms);
        let unknown = unsolved.iter().find(|meta| self.number(meta).is_some());
        unknown
            .or(unsolved.first())
            .map(|meta| Obstacle::Blocked((*meta).clone()))
    }

    fn solve(&mut self, number: usize, value: Term) {
        let slot = &mut self.slots[number];
        (slot.value, slot.order, slot.solver) = (Some(value), self.trail.len(), self.author);
        self.trail.push(number);
    }

    pub fn now(&self) -> Moment {
        Moment {
            made: self.slots.len(),
            solved: self.trail.len(),
            generalised: self.quantified.len(),
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            moment: self.now(),
            waiting: self.waiting.clone(),
            tested: self.tested,
        }
    }

    pub fn undo(&mut self, mark: Mark) {
        for number in self.trail.drain(mark.moment.solved..) {
            self.slots[number].value = None;
        }
        self.slots.truncate(mark.moment.made);
        self.quantified.truncate(mark.moment.generalised);
        (self.waiting, self.tested) = (mark.waiting, mark.tested);
    }
}
