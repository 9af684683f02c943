//! Which phrases need brackets: those that would read back otherwise, and a few that a reader would misread.

use super::{Context, Printer};
use crate::definition::Associativity;
use crate::syntax::grammar::{Production, Role, SortKind};
use crate::term::{SortId, Term};

impl Context {
    /// Whether a phrase that is written by `production` needs brackets here.
    pub(super) fn brackets(&self, production: &Production) -> bool {
        let level = production.own_level();
        production.items.len() > 1
            && (self.bracketed
                || (production.first_sort().is_some() && level < self.left)
                || (production.last_sort().is_some() && level < self.right)
                || (self.after_operand && production.items[0].text == "-"))
    }
}

impl Printer<'_> {
    /// Works out what an operand may show on each side, from its place in its production.
    pub(super) fn constrain(
        &self,
        inner: &mut Context,
        outer: &Context,
        production: &Production,
        at: usize,
        operand: &Term,
    ) {
        let (first, last) = (at == 0, at + 1 == production.items.len());
        if first {
            (inner.left, inner.right, inner.after_operand) = (
                outer.left,
                production.needs(Associativity::Left),
                outer.after_operand,
            );
        } else {
            let before = production.items[at - 1].sort();
            inner.after_operand =
                before.is_some_and(|sort| self.grammar.sort(sort).kind != SortKind::Name);
        }
        if last {
            inner.right = outer.right;
            inner.left = inner.left.max(production.needs(Associativity::Right));
        }
        let syntax = production
            .constructor()
            .is_some_and(|id| self.grammar.constructor(id).role == Role::Syntax);
        if !syntax || production.items.len() == 1 {
            return;
        }
        // An inner branch is bracketed as the last one must be, though it would parse without.
        if !first
            && !last
            && production.last_sort() == Some(inner.sort)
            && self.grammar.usage.of(&production.items[0].text).branches
        {
            inner.left = production.needs(Associativity::Right);
        }
        let Some((child, _)) = self
            .written(operand)
            .filter(|_| self.all_brackets || first || last)
        else {
            return;
        };
        let regroups =
            |edge: Option<SortId>| edge.is_some_and(|sort| production.may_be.contains(sort));
        let unranked = production.level.is_none() || child.level.is_none();
        let compound = |edge: Option<SortId>| {
            edge.is_some_and(|sort| self.grammar.sort(sort).kind == SortKind::Syntax)
        };
        // `¬x = 1` would parse back, but no reader takes it to mean ¬(x = 1).
        let hugged = at == 1
            && last
            && !production.items[1].spaced
            && child.items.len() == 3
            && compound(child.first_sort())
            && compound(child.last_sort());
        inner.bracketed = hugged
            || (unranked
                && ((first && regroups(child.last_sort()))
                    || (last && regroups(child.first_sort()))))
            || (self.all_brackets
                && child.level.is_some()
                && (compound(child.first_sort()) || compound(child.last_sort()))
                && !child.is_list());
    }
}
