//! Two productions may have one shape, as `c; c` and `d; c` have, and `@prefer` says which a text such as `nil; c` is.
//! A term of the other is then printed by its other spelling, so that it reads back as itself.

use super::Printer;
use crate::syntax::grammar::{Grammar, Item, Mode, Preference, Production};
use crate::term::{ConstructorId, SortId, Sorts, Term};

/// A constructor that loses to a preferred production, with that production and its own other spelling.
#[derive(Debug)]
pub(in crate::syntax) struct Twin {
    constructor: ConstructorId,
    preferred: usize,
    spelling: usize,
}

fn same_symbols(own: &Production, other: &Production) -> bool {
    let same = |(own, other): (&Item, &Item)| {
        own.part == other.part || own.sort().and(other.sort()).is_some()
    };
    own.items.len() == other.items.len() && own.items.iter().zip(&other.items).all(same)
}

impl Grammar {
    pub(in crate::syntax) fn twins(&self) -> Vec<Twin> {
        let (all, mut twins) = (&self.productions, Vec::new());
        let is_preferred =
            |id: &usize| all[*id].preference == Preference::PREFERRED && all[*id].items.len() > 1;
        for preferred in (0..all.len()).filter(is_preferred) {
            let loses = |own: &&Production| {
                own.preference != Preference::PREFERRED && same_symbols(own, &all[preferred])
            };
            for constructor in all.iter().filter(loses).filter_map(Production::constructor) {
                let respells = |other: &Production| {
                    other.constructor() == Some(constructor)
                        && other.preference == Preference::Fixed(0)
                        && !same_symbols(other, &all[preferred])
                };
                let spelling = all.iter().position(respells);
                twins.extend(spelling.map(|spelling| Twin {
                    constructor,
                    preferred,
                    spelling,
                }));
            }
        }
        twins
    }

    /// The productions that have the same symbols as the one that writes a term.
    fn written_alike(&self, term: &Term) -> &[usize] {
        let known = |id: ConstructorId| {
            Some((
                self.primary(id)?,
                self.tables(Mode::Program).alike.get(usize::from(id.0))?,
            ))
        };
        let Some((own, known)) = term.constructor().and_then(known) else {
            return &[];
        };
        let is_alike = |other: &usize| {
            let other = &self.productions[*other];
            other.constructor().is_some() && same_symbols(own, other)
        };
        known.get_or_init(|| (0..self.productions.len()).filter(is_alike).collect())
    }

    /// Whether the text of a term could be read as a phrase of a sort.
    fn passes_for(&self, term: &Term, sort: SortId) -> bool {
        if self.sorts_of(term).contains(sort) {
            return true;
        }
        // Each part after those inside it, as far down as a part could be another.
        let (mut pending, mut parts) = (vec![term], Vec::new());
        while let Some(part) = pending.pop() {
            let alike = Some(self.written_alike(part)).filter(|alike| alike.len() > 1);
            pending.extend(alike.iter().flat_map(|_| part.operands()));
            parts.push((part, alike));
        }
        let mut possible: Vec<Sorts> = Vec::new();
        for (part, alike) in parts.into_iter().rev() {
            let mut sorts = self.sorts_of(part);
            if let Some(alike) = alike {
                let operands = possible.split_off(possible.len() - part.operands().len());
                let takes = |other: &&Production| {
                    other
                        .items
                        .iter()
                        .filter_map(Item::sort)
                        .zip(&operands)
                        .all(|(wanted, own)| own.contains(wanted))
                };
                sorts |= alike
                    .iter()
                    .map(|id| &self.productions[*id])
                    .filter(takes)
                    .map(|other| other.may_be)
                    .collect();
            }
            possible.push(sorts);
        }
        possible[0].contains(sort)
    }
}

impl Printer<'_> {
    /// The spelling that a term needs so as not to be taken for its preferred twin, if it needs one.
    pub(super) fn telling_apart(&self, term: &Term) -> Option<usize> {
        let twins = &self.grammar.tables(Mode::Program).twins;
        let is_mistaken = |twin: &&Twin| {
            let sorts = self.grammar.productions[twin.preferred]
                .items
                .iter()
                .filter_map(Item::sort);
            term.constructor() == Some(twin.constructor)
                && term
                    .operands()
                    .iter()
                    .zip(sorts)
                    .all(|(operand, sort)| self.grammar.passes_for(operand, sort))
        };
        twins.iter().find(is_mistaken).map(|twin| twin.spelling)
    }
}
