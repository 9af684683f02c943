//! Which phrases need brackets: those that would read back otherwise, and a few that a reader would misread.

use super::{Context, Printer};
use crate::definition::Associativity;
use crate::syntax::grammar::{ANY, Edges, Item, Production, Role, SortKind, Template};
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

impl<'a> Printer<'a> {
    /// Whether a production applies one phrase to another by juxtaposition, or binds just as that does.
    fn is_application(&self, production: &Production) -> bool {
        let juxtaposes =
            |other: &Production| other.level == production.level && other.is_juxtaposition();
        matches!(production.level, Some((_, Associativity::Left)))
            && production.items.len() == 2
            && self.grammar.productions.iter().any(juxtaposes)
    }

    /// The brackets that group a phrase: round ones, unless they are a phrase of its sort and it has others.
    pub(super) fn grouping(&self, sort: SortId) -> [&'a str; 2] {
        let around = |items: &[Item]| matches!(items, [_, inner, _] if inner.sort() == Some(sort));
        let mut alternatives = self.grammar.sort(sort).alternatives.iter();
        let taken = alternatives.any(|own| around(&own.items) && own.items[0].text == "(");
        let groups = |other: &&Production| {
            matches!(other.template, Template::Operand(_)) && around(&other.items)
        };
        let other = taken
            .then(|| self.grammar.productions.iter().find(groups))
            .flatten();
        other.map_or(["(", ")"], |other| {
            [&other.items[0].text, &other.items[2].text]
        })
    }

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
            inner.after_operand = before.is_some_and(|sort| {
                self.grammar.sort(sort).kind != SortKind::Name
                    || self.grammar.traits.chains.contains(inner.sort)
            });
        }
        if last {
            inner.right = outer.right;
            inner.left = inner.left.max(production.needs(Associativity::Right));
        }
        match production.edges {
            Edges::Closed if last => {
                (inner.right, inner.after_operand) =
                    (production.own_level().saturating_add(1), true)
            }
            Edges::Tight if at + 3 == production.items.len() => {
                inner.right = production.own_level().saturating_add(1)
            }
            _ => {}
        }
        // The last element of a chain would otherwise give up its own separators to it.
        let mut chains = self.grammar.traits.chain_levels.iter();
        if let Some((_, level)) = chains.find(|(chain, _)| *chain == inner.sort)
            && self.grammar.sorts_of(operand).contains(ANY)
        {
            inner.left = inner.left.max(level + 1);
        }
        // The last item of a string, whose ε is not printed, is bracketed as the others are.
        let string = production
            .constructor()
            .and_then(|id| self.grammar.primary(id))
            .filter(|own| first && last && own.is_juxtaposition());
        if let Some(string) = string {
            inner.right = string.needs(Associativity::Left);
        }
        let syntax = production
            .constructor()
            .is_some_and(|id| self.grammar.constructor(id).role == Role::Syntax);
        if !syntax || production.items.len() == 1 {
            // A map that is printed with no brackets would run into what is done to it, as in `x:int(x)`.
            let role = production
                .constructor()
                .map(|id| self.grammar.constructor(id).role);
            let extends = production.items.get(1).is_some_and(|next| next.text == ",");
            inner.bracketed = matches!(role, Some(Role::Builtin(_)))
                && first
                && !extends
                && operand.as_map().is_some();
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
        let symbol = production.items.iter().find(|item| item.sort().is_none());
        let groups = symbol.is_some_and(|symbol| self.grammar.usage.of(&symbol.text).grouped);
        let matters = self.all_brackets || first || last || groups;
        let Some(child) = matters.then(|| self.writer(operand)).flatten() else {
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
        let looser = |other: &Production| other.own_level() <= production.own_level();
        let opens_left = child.first_sort().is_none() && child.last_sort().is_some();
        // `f fst p` would parse back too, but in every course an argument is closed.
        let argument = last && opens_left && looser(child) && self.is_application(production);
        let is_closure = child
            .constructor()
            .is_some_and(|id| self.grammar.constructor(id).internal);
        let applied = first && opens_left && is_closure && production.level.is_none();
        let grouped = groups
            && child.level == production.level
            && (child.first_sort().is_some() || !(first || last));
        inner.bracketed = hugged
            || argument
            || applied
            || grouped
            || (unranked
                && ((first && regroups(child.last_sort()))
                    || (last && regroups(child.first_sort()))))
            || (self.all_brackets
                && child.level.is_some()
                && self.grammar.sorts_of(operand).contains(ANY)
                && (compound(child.first_sort()) || compound(child.last_sort()))
                && !child.is_list());
    }
}
