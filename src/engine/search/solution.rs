//! Answers as a table holds them: with unknowns of their own, numbered from the first.

use super::query::Terms;
use crate::engine::application::Machine;
use crate::engine::inference::letters;
use crate::engine::unknowns::{Constraint, Obstacle, Renaming, Unknowns};
use crate::language::RuleSet;
use crate::term::{SortId, Symbol, Term};
use std::cell::OnceCell;

/// What an answer says: a goal's outputs, or the values of a whole judgment's unknowns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Solution {
    pub form: u8,
    pub terms: Terms,
    pub read: u32,
    pub residue: Option<Box<Residue>>,
}

/// What a solution leaves open.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Residue {
    /// The sorts of its own unknowns.
    pub sorts: Vec<SortId>,
    /// It holds only if these do.
    pub waiting: Vec<Constraint>,
}

impl Solution {
    pub fn waiting(&self) -> &[Constraint] {
        self.residue
            .as_ref()
            .map_or(&[], |residue| &residue.waiting)
    }

    pub fn sorts(&self) -> &[SortId] {
        self.residue.as_ref().map_or(&[], |residue| &residue.sorts)
    }

    /// Its terms, with others in place of its unknowns.
    fn renamed(&self, rules: &RuleSet, names: impl Iterator<Item = Symbol>) -> Vec<Term> {
        let metas: Vec<Term> = names
            .zip(self.sorts())
            .map(|(name, sort)| Term::Meta(name, *sort))
            .collect();
        let renamed = |term| Unknowns::default().import(rules.grammar(), term, &metas);
        self.terms.iter().map(renamed).collect()
    }

    /// Its terms with rigid metavariables for its unknowns, unless it holds only for some values of them.
    pub fn frozen(&self, machine: &Machine) -> Option<Vec<Term>> {
        let names = letters(machine.rules.grammar(), &machine.reserved);
        self.waiting()
            .is_empty()
            .then(|| self.renamed(&machine.rules, names))
    }

    /// Whether it is an instance of any of some others.
    pub fn is_instance<'a>(
        &self,
        machine: &Machine,
        others: impl Iterator<Item = &'a Solution>,
    ) -> bool {
        let (rules, rigid) = (&machine.rules, OnceCell::new());
        let mut general = others.filter(|other| {
            other.residue.is_some()
                && other.waiting().is_empty()
                && (other.form, other.read) == (self.form, self.read)
        });
        general.any(|other| {
            let own = rigid.get_or_init(|| {
                machine.charge(
                    self.terms
                        .iter()
                        .map(|term| u64::from(term.size().min(1_000)))
                        .sum(),
                );
                self.renamed(rules, letters(rules.grammar(), &machine.reserved))
            });
            let mut unknowns = Unknowns::default();
            unknowns.several(other.sorts());
            let unified = other
                .terms
                .iter()
                .zip(own)
                .all(|(general, own)| unknowns.unify(rules, general, own).is_ok());
            machine.charge(1 + unknowns.effort.get());
            unified && unknowns.waiting.is_empty()
        })
    }

    /// Gives some unknowns the values that it has for them.
    pub fn import(
        &self,
        rules: &RuleSet,
        unknowns: &mut Unknowns,
        ours: &[Term],
    ) -> Result<(), Obstacle> {
        let (grammar, theirs) = (rules.grammar(), unknowns.several(self.sorts()));
        for Constraint { test, terms } in self.waiting() {
            let terms = terms
                .iter()
                .map(|term| unknowns.import(grammar, term, &theirs))
                .collect();
            unknowns.waiting.push(Constraint { test: *test, terms });
        }
        let mut values = ours.iter().zip(&self.terms);
        values.try_for_each(|(unknown, value)| {
            unknowns.unify(rules, unknown, &unknowns.import(grammar, value, &theirs))
        })
    }
}

/// The values of the first `count` unknowns, as a table holds them.
pub(super) fn exported(
    rules: &RuleSet,
    unknowns: &Unknowns,
    count: usize,
) -> (Terms, Option<Box<Residue>>) {
    let mut renaming = Renaming::default();
    let mut export = |term: &Term| renaming.export(rules.grammar(), unknowns, term);
    let terms = (0..count)
        .map(|number| export(&unknowns.term(number)))
        .collect();
    let mut waiting: Vec<Constraint> = Vec::new();
    for Constraint { test, terms } in &unknowns.waiting {
        let constraint = Constraint {
            test: *test,
            terms: terms.iter().map(&mut export).collect(),
        };
        if !waiting.contains(&constraint) {
            waiting.push(constraint);
        }
    }
    let sorts = renaming.sorts();
    (
        terms,
        (!sorts.is_empty()).then(|| Box::new(Residue { sorts, waiting })),
    )
}
