//! Binders that are patterns or definitions, and so bind any number of variables.

use super::{Grammar, PatternBinder, Variable};
use crate::term::{SortId, Symbol, Term};
use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

impl Grammar {
    fn pattern_binder(&self, term: &Term) -> Option<&PatternBinder> {
        self.traits.binders.get(&term.constructor()?)
    }

    /// Whether an operand of a term is a pattern, whose variables are bound there and not used.
    pub(crate) fn is_pattern(&self, term: &Term, operand: usize) -> bool {
        self.pattern_binder(term)
            .is_some_and(|binder| binder.patterns.contains(&operand))
    }

    /// The variables that the patterns of a term bind in one of its operands.
    pub(crate) fn bound_by_patterns(&self, term: &Term, operand: usize) -> SmallVec<[Variable; 2]> {
        let mut bound = SmallVec::new();
        if let Some((binder, id)) = self.pattern_binder(term).zip(term.constructor()) {
            for (own, _) in binder.scopes.iter().filter(|(_, scope)| *scope == operand) {
                self.add_defined(
                    &term.operands()[*own],
                    self.constructor(id).operands[*own],
                    &mut bound,
                );
            }
        }
        bound
    }

    fn add_defined(&self, term: &Term, sort: SortId, defined: &mut SmallVec<[Variable; 2]>) {
        let Some(variables) = self.variables() else {
            return;
        };
        let mut pending: SmallVec<[(&Term, SortId); 8]> = smallvec![(term, sort)];
        while let Some((term, sort)) = pending.pop() {
            match term {
                &Term::Name(name, _)
                    if self.names_at(sort).contains(variables)
                        && self.sorts_of(term).contains(variables) =>
                {
                    let sorts = self.names_at(variables);
                    defined.push(Variable { name, sorts })
                }
                Term::Node(node) => {
                    let defines = self
                        .pattern_binder(term)
                        .map_or(&[][..], |own| &own.defines);
                    let sorts = self.constructor(node.constructor).operands.iter().copied();
                    let operands = node.operands.iter().zip(sorts).enumerate();
                    let defining =
                        operands.filter(|(at, _)| defines.is_empty() || defines.contains(at));
                    pending.extend(defining.map(|(_, placed)| placed));
                }
                _ => {}
            }
        }
    }

    /// Every name that some part of a term binds.
    pub(crate) fn names_bound_anywhere(&self, term: &Term) -> FxHashSet<Symbol> {
        let mut bound = SmallVec::new();
        for part in term.subterms() {
            for (at, operand) in part.operands().iter().enumerate() {
                if let Some(id) = part.constructor().filter(|_| self.is_pattern(part, at)) {
                    self.add_defined(operand, self.constructor(id).operands[at], &mut bound);
                }
                bound.extend(
                    self.bound_in(part, at)
                        .into_iter()
                        .map(|(_, variable)| variable),
                );
            }
        }
        bound.into_iter().map(|variable| variable.name).collect()
    }
}
