//! The notation that every rule may use: arithmetic, comparisons, sets, substitution and input.

use super::*;
use crate::definition::Associativity;
use crate::syntax::spelling;

/// Built-in operators bind tighter than any of a language's own, and conditions looser.
pub(super) const POSTFIX: u8 = 250;
pub(super) const PRODUCT: u8 = 244;
pub(super) const SUM: u8 = 242;
const APPLY: u8 = 238;
pub(super) const CONDITION: u8 = 10;

impl Builder<'_> {
    /// Adds a built-in operation whose operands are written in the given order.
    pub(super) fn builtin(
        &mut self,
        builtin: Builtin,
        items: Vec<Item>,
        order: &[usize],
        sorts: Sorts,
        level: Option<u8>,
    ) -> ConstructorId {
        let written = operand_sorts(&items);
        let id = self.constructor(
            Role::Builtin(builtin),
            order.iter().map(|at| written[*at]).collect(),
            sorts,
        );
        let modes = if builtin == Builtin::Update {
            Modes::INTERNAL
        } else {
            Modes::RULE
        };
        let production = self.production(
            items,
            Template::Node(id, order.iter().copied().map(Template::Operand).collect()),
            modes,
        );
        production.level = level.map(|level| {
            (
                level,
                if level == CONDITION {
                    Associativity::None
                } else {
                    Associativity::Left
                },
            )
        });
        production.preference = Preference::Notation(0);
        self.print_by_last();
        id
    }

    pub(super) fn infix(
        &mut self,
        builtin: Builtin,
        symbol: &str,
        operands: [SortId; 2],
        sorts: Sorts,
        level: u8,
    ) {
        let items = self.notation(&format!("_ ␣ {symbol} ␣ _"), &operands);
        self.builtin(builtin, items, &[0, 1], sorts, Some(level));
    }

    pub(super) fn sets(&self) -> Sorts {
        self.grammar
            .sort_ids()
            .filter(|sort| self.grammar.includes(SET, *sort))
            .map(|sort| self.supersets(sort))
            .collect()
    }

    pub(super) fn add_builtins(&mut self) {
        let (number, truth, set) = (
            self.grammar.leaves.natural,
            self.supersets(TRUTH),
            self.sets(),
        );
        let mut operators = |symbols: &str, operands: SortId, sorts: Sorts, level: u8| {
            for (symbol, builtin) in symbols
                .split(' ')
                .filter_map(|symbol| Some((symbol, spelling::operator(symbol)?)))
            {
                self.infix(builtin, symbol, [operands; 2], sorts, level);
            }
        };
        operators("× / mod", NUMBER, number, PRODUCT);
        operators("+ -", NUMBER, number, SUM);
        operators("∧", TRUTH, truth, 234);
        operators("∨", TRUTH, truth, 232);
        operators("< ≤ > ≥", NUMBER, truth, CONDITION);
        operators("= ≠", ANY, truth, CONDITION);
        let items = self.notation("¬ _", &[TRUTH]);
        self.builtin(Builtin::Not, items, &[0], truth, Some(236));
        self.infix(Builtin::Member, "∈", [ANY, SET], truth, CONDITION);
        self.infix(Builtin::NotMember, "∉", [ANY, SET], truth, CONDITION);
        self.infix(Builtin::Subset, "⊆", [SET, SET], truth, CONDITION);
        self.infix(Builtin::Restrict, "∩", [SET, SET], set, PRODUCT);
        self.infix(Builtin::Override, "∪", [SET, SET], set, SUM);
        self.infix(Builtin::Remove, "\\", [SET, SET], set, SUM);
        let items = self.notation("next ␣ input", &[]);
        self.builtin(Builtin::Input, items, &[], number, None);
        for sort in self.grammar.sort_ids() {
            let atoms = self.atoms(sort).unwrap_or_default();
            let meanings: Vec<_> = atoms
                .iter()
                .filter_map(|(id, _)| self.grammar.constructor(*id).operator)
                .collect();
            let arithmetic = meanings
                .iter()
                .filter(|operator| matches!(operator, Builtin::Arithmetic(_)))
                .count();
            if !meanings.is_empty() {
                let sorts = if arithmetic == 0 {
                    truth
                } else if arithmetic == meanings.len() {
                    number
                } else {
                    Sorts::only(ANY)
                };
                let mut items = self.notation("_ ␣ _ ␣ _", &[ANY, sort, ANY]);
                items[1].part = Part::Metavariable(sort);
                self.builtin(Builtin::Apply, items, &[0, 1, 2], sorts, Some(APPLY));
                // A metavariable of a narrower sort of operators takes that sort's production.
                let wider = self
                    .grammar
                    .sort_ids()
                    .any(|other| other != sort && self.grammar.includes(sort, other));
                if let Some(production) = self.grammar.productions.last_mut() {
                    production.preference = Preference::Notation(wider.into());
                }
            }
        }
    }

    /// A sort that includes names can be substituted into: `e[e'/x]`, unless it says how.
    pub(super) fn add_substitutions(&mut self) -> Built {
        let Some(name) = self.grammar.variables() else {
            return Ok(());
        };
        let binding: Sorts = self
            .grammar
            .constructors
            .iter()
            .filter(|constructor| !constructor.binders.is_empty())
            .map(|constructor| constructor.sorts)
            .collect();
        let mut shapes = vec![(self.notation("_ [ _ / _ ]", &[ANY, ANY, name]), [0, 1, 2])];
        for (declaration, sort) in self.definition.sorts.iter().zip(self.declared.clone()) {
            let own = declaration
                .alternatives
                .iter()
                .find_map(|alternative| alternative.get("substitution"));
            let items = match own {
                Some(source) => self.items(source)?,
                None if binding.contains(sort) && self.grammar.includes(sort, name) => {
                    self.notation("_ [ _ / _ ]", &[sort, sort, name])
                }
                None => continue,
            };
            let operands = operand_sorts(&items);
            let variable = operands
                .iter()
                .position(|operand| self.grammar.sort(*operand).kind == SortKind::Name);
            let body = if items[0].sort().is_some() { 0 } else { 2 };
            let Some(variable) = variable.filter(|at| operands.len() == 3 && *at != body) else {
                return Err(own
                    .unwrap_or(&declaration.stems[0])
                    .error("a substitution has a body, a term and a name, like `e[e'/x]`"));
            };
            let order = [body, 3 - body - variable, variable];
            if shapes
                .iter()
                .all(|(known, _)| !same_shape(known, &items, |_, _| true))
            {
                shapes.push((items.clone(), order));
            }
            let sorts = self.supersets(operands[body]);
            self.builtin(Builtin::Substitute, items, &order, sorts, Some(POSTFIX));
        }
        for (items, order) in shapes {
            self.add_any_substitution(items, order, name);
        }
        Ok(())
    }

    /// The same notation for a term of any sort in one of any other, as in `e[T/X]`. It is read only if nothing else is.
    fn add_any_substitution(&mut self, mut items: Vec<Item>, order: [usize; 3], name: SortId) {
        let operands = items.iter_mut().filter(|item| item.sort().is_some());
        for (at, operand) in operands.enumerate() {
            operand.part = Part::Operand(if at == order[2] { name } else { ANY });
        }
        let id = self.builtin(
            Builtin::Substitute,
            items,
            &order,
            Sorts::only(ANY),
            Some(POSTFIX),
        );
        let has_parts = |sort: &&SortId| {
            matches!(
                self.grammar.sort(**sort).kind,
                SortKind::Syntax | SortKind::Collection(_)
            )
        };
        let bodies = self.declared.iter().filter(has_parts);
        let refinements: Vec<_> = bodies
            .map(|sort| (vec![*sort, ANY, name], self.supersets(*sort)))
            .collect();
        if let Some(production) = self.grammar.productions.last_mut() {
            production.may_be |= refinements.iter().map(|(_, sorts)| *sorts).collect();
            production.preference = Preference::Fixed(9);
        }
        self.constructor_mut(id).refinements = refinements;
    }
}
