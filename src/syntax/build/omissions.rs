//! Empty operands. The parser has no empty phrases, so a production has a variant without each that can be empty.

use super::*;
use crate::definition::Associativity;
use crate::term::{Map, Term};

impl Template {
    /// The template with a term for one of its operands.
    fn given(&self, operand: usize, term: &Term) -> Template {
        match self {
            Template::Operand(own) if *own == operand => Template::Constant(term.clone()),
            Template::Operand(own) => Template::Operand(own - usize::from(*own > operand)),
            Template::Constant(_) => self.clone(),
            Template::Node(id, parts) => {
                let parts = parts.iter().map(|part| part.given(operand, term));
                Template::Node(*id, parts.collect())
            }
        }
    }
}

impl Builder<'_> {
    /// Adds the variants of the productions from `first` on.
    pub(super) fn add_omissions(&mut self, first: usize) -> Built {
        // Operands go from the right, so that each variant is made once.
        let all = first..self.grammar.productions.len();
        let mut pending: Vec<(usize, usize)> = all.map(|id| (id, usize::MAX)).collect();
        while let Some((id, before)) = pending.pop() {
            for at in 0..before.min(self.grammar.productions[id].items.len()) {
                pending.extend(self.add_omission(id, at));
            }
            self.check_size()?;
        }
        Ok(())
    }

    /// What an operand stands for when it is left out of a production, if it can be.
    fn omitted(&self, sort: SortId, role: Role) -> Option<Term> {
        let empty = self.grammar.extensions.empty.clone();
        match (&self.grammar.sort(sort).kind, role) {
            (SortKind::Syntax, Role::Syntax | Role::Form { .. } | Role::Call(_)) => {
                empty.filter(|empty| self.grammar.sorts_of(empty).contains(sort))
            }
            (SortKind::Collection(collection), Role::Syntax | Role::Form { .. }) => {
                collection.empty.is_empty().then(|| Map::default().into())
            }
            _ => None,
        }
    }

    /// Adds a production without one of its items, and gives its index and how many items come before the gap.
    fn add_omission(&mut self, id: usize, at: usize) -> Option<(usize, usize)> {
        let original = &self.grammar.productions[id];
        let (constructor, sort) = (original.constructor()?, original.items[at].sort()?);
        let empty = self.omitted(sort, self.grammar.constructor(constructor).role)?;
        let (mut variant, count) = (original.clone(), original.items.len());
        let mut cells = self.grammar.extensions.cells.iter();
        let is_cell = cells.any(|cell| cell.constructor == constructor) && at + 1 == count;
        let mut lists = self.grammar.extensions.lists.iter();
        let is_separated = lists.any(|list| list.sort == sort && list.separator.is_some());
        let is_comma = |at: usize| variant.items.get(at).is_some_and(|item| item.text == ",");
        let gap = match at {
            1.. if is_comma(at - 1) || (is_cell && is_separated) => at - 1..at + 1,
            _ if is_comma(at + 1) => at..at + 2,
            _ => at..at + 1,
        };
        let operand = operand_sorts(&variant.items[..at]).len();
        variant.template = variant.template.given(operand, &empty);
        let spaced = variant.items.drain(gap.clone()).next()?.spaced;
        if let Some(next) = variant
            .items
            .get_mut(gap.start)
            .filter(|_| gap.len() == 2 && gap.start == at)
        {
            next.spaced = spaced;
        }
        let is_unit = variant.items.first()?.sort().is_some() && variant.items.len() == 1;
        if is_unit {
            variant.preference = Preference::Fixed(1);
        }
        if is_cell {
            variant.level = variant.level.map(|(level, _)| (level, Associativity::None));
        }
        let added = self.grammar.productions.len();
        self.grammar.productions.push(variant);
        self.grammar.tables = Default::default();
        let printers = &mut self.constructor_mut(constructor).printed_by;
        if let Some(place) = printers
            .iter()
            .position(|own| *own == id)
            .filter(|_| is_cell || !is_unit)
        {
            printers.insert(place, added);
        }
        Some((added, gap.start))
    }
}
