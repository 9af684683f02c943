//! The dots that rules may write: among the elements of a list, and between updates or substitutions.

use super::sequences::{DOTS, alike};
use super::*;
use crate::definition::Associativity;

impl Builder<'_> {
    /// Gives each cell the level of its separator, and lets rules write `…` among cells and after updates.
    pub(super) fn add_dots(&mut self, ladder: &[precedence::Rung]) {
        let mut done = Vec::new();
        let sorts: Vec<SortId> = self
            .grammar
            .sort_ids()
            .filter(|sort| self.is_list(*sort))
            .collect();
        for alternative in sorts
            .iter()
            .flat_map(|sort| self.grammar.sort(*sort).alternatives.clone())
            .collect::<Vec<_>>()
        {
            let (Makes::Constructor(id), [.., before, rest]) =
                (alternative.makes, &alternative.items[..])
            else {
                continue;
            };
            if done.contains(&id) {
                continue;
            }
            done.push(id);
            let lists = self.grammar.extensions.lists.clone();
            let list = lists.iter().find(|list| rest.sort() == Some(list.sort));
            let separator = list.map_or(before.sort().is_none().then(|| before.clone()), |list| {
                list.separator.clone()
            });
            let level = precedence::declared_level(ladder, separator.as_slice())
                .map(|(level, _)| (level, Associativity::Right));
            for production in self.grammar.constructor(id).printed_by.clone() {
                self.grammar.productions[production].level = level;
            }
            let tail = self
                .grammar
                .constructor(id)
                .operands
                .last()
                .copied()
                .unwrap_or(ANY);
            let mut items = self.notation(DOTS, &[]);
            items[0].text = "…".into();
            items.extend(separator.into_iter().chain([Item {
                part: Part::Operand(tail),
                ..rest.clone()
            }]));
            // With dots in it, a list is as long as any sort wants.
            let widening = |list: &List| {
                let is_base = |base: &&List| {
                    base.least == 0
                        && alike(&base.element, &list.element)
                        && self.grammar.includes(base.sort, list.sort)
                };
                let base = lists.iter().find(is_base)?;
                self.grammar
                    .includes(tail, list.sort)
                    .then(|| (vec![base.sort], self.supersets(list.sort)))
            };
            let refinements = lists.iter().filter_map(widening).collect();
            let dots = self.constructor(Role::Fragment, vec![tail], self.supersets(tail));
            self.constructor_mut(dots).refinements = refinements;
            // The cells of a context are never written out.
            let is_plain = lists
                .iter()
                .any(|list| self.grammar.constructor(id).sorts.contains(list.sort));
            let modes = if is_plain { Modes::RULE } else { Modes::NONE };
            self.production(
                items,
                Template::Node(dots, vec![Template::Operand(0)]),
                modes,
            )
            .level = level;
            self.print_by_last();
            self.grammar.extensions.cells.push(Cell {
                constructor: id,
                dots,
            });
        }
        if !done.is_empty() {
            (0..self.grammar.productions.len())
                .for_each(|id| self.add_fold(id).unwrap_or_default());
        }
    }

    /// The start of `Γ, x1:T1, …, xn:Tn` or of `e[v1/x1]…[vn/xn]`.
    fn add_fold(&mut self, production: usize) -> Option<()> {
        let production = &self.grammar.productions[production];
        let Template::Node(id, parts) = &production.template else {
            return None;
        };
        let constructor = self.grammar.constructor(*id);
        let repeats = matches!(
            constructor.role,
            Role::Builtin(Builtin::Update | Builtin::Substitute)
        );
        if !repeats
            || production.first_sort().is_none()
            || !matches!(parts[0], Template::Operand(0))
        {
            return None;
        }
        let fold = ConstructorId(self.grammar.constructors.len() as u16);
        let (id, template) = (*id, Template::Node(fold, parts.clone()));
        let (mut production, mut constructor) = (production.clone(), constructor.clone());
        (constructor.role, constructor.printed_by) = (Role::Fragment, Vec::new());
        let mut dots = self.notation(
            if production.items[1].text == "," {
                ", ␣ ..."
            } else {
                DOTS
            },
            &[],
        );
        dots.last_mut()?.text = "…".into();
        production.items.extend(dots);
        self.grammar.constructors.push(constructor);
        let added = self.production(production.items, template, Modes::RULE);
        (added.level, added.preference) = (production.level, production.preference);
        self.print_by_last();
        self.grammar.extensions.folds.push((fold, id));
        Some(())
    }
}
