//! The language's own productions: constructors, operators and other spellings.

use super::{sorts::Declared, *};
use crate::syntax::spelling;
use crate::term::Term;

impl Builder<'_> {
    pub(super) fn add_syntax(&mut self, alternatives: &[Declared]) -> Built {
        let owners: Vec<usize> = (0..alternatives.len())
            .map(|index| self.owner(alternatives, index))
            .collect();
        let mut made = vec![ConstructorId(0); alternatives.len()];
        let owning: Vec<usize> = (0..owners.len())
            .filter(|at| owners[*at] == *at && alternatives[*at].inclusion().is_none())
            .collect();
        for &index in &owning {
            let own = &alternatives[index];
            made[index] = self.constructor(
                Role::Syntax,
                operand_sorts(&own.items),
                self.supersets(own.sort),
            );
            self.constructor_mut(made[index]).internal = true;
        }
        for (own, owner) in alternatives.iter().zip(&owners) {
            let (internal, added) = (own.source.has("internal"), own.source.has("added"));
            let makes = own
                .inclusion()
                .map_or(Makes::Constructor(made[*owner]), Makes::Sort);
            if let Makes::Constructor(id) = makes {
                self.refine(id, own, std::ptr::eq(own, &alternatives[*owner]))?;
            }
            self.read_traits(own, makes)?;
            if let Some(place) = own.source.get("numerals") {
                let zero = (0..alternatives.len())
                    .find(|at| matches!(&alternatives[*at].items[..], [only] if only.text == "0"));
                let is_successor = operand_sorts(&own.items) == [own.sort] && own.items.len() > 1;
                let has_numbers = self
                    .grammar
                    .sorts
                    .iter()
                    .any(|sort| matches!(sort.kind, SortKind::Integer | SortKind::Natural));
                let misplaced = || {
                    place.error("@numerals is for a phrase like `succ t`, in a language with a `0` and no other numbers")
                };
                let zero = zero
                    .filter(|_| is_successor && !has_numbers)
                    .ok_or_else(misplaced)?;
                self.grammar.extensions.numerals = Some((made[owners[zero]], made[*owner]));
            }
            let alternative = Alternative {
                items: own.items.clone(),
                makes,
                internal,
                added,
            };
            self.grammar.sorts[usize::from(own.sort.0)]
                .alternatives
                .push(alternative);
        }
        self.grammar.truths = owners[owners.len() - 2..]
            .iter()
            .map(|owner| Term::atom(made[*owner]))
            .collect();
        self.declare_entry_kinds()?;
        for &index in &owning {
            let spellings = alternatives
                .iter()
                .zip(&owners)
                .filter(|(_, owner)| **owner == index)
                .flat_map(|(alternative, _)| alternative.source.all("also"));
            self.add_productions(made[index], &alternatives[index], spellings.collect())?;
            self.check_size()?;
        }
        Ok(())
    }

    /// The alternative whose constructor this one shares: the widest of its shape in a sort that holds its own.
    fn owner(&self, alternatives: &[Declared], index: usize) -> usize {
        let within = |inner: &Declared, outer: &Declared| {
            same_shape(&inner.items, &outer.items, |narrow, wide| {
                self.grammar.includes(wide, narrow)
            }) && outer.inclusion().is_none()
                && self.is_chain(inner.sort) == self.is_chain(outer.sort)
                && (operand_sorts(&inner.items).is_empty()
                    || inner.items.len() == 1
                    || self.grammar.includes(outer.sort, inner.sort))
        };
        let exact = |own: &Declared, other: &Declared| {
            own.items
                .iter()
                .zip(&other.items)
                .all(|(own, other)| own.sort().is_some() || own.text == other.text)
        };
        let wider = |at: &usize| {
            exact(&alternatives[index], &alternatives[*at])
                && within(&alternatives[index], &alternatives[*at])
        };
        let widest = |best: usize, at: usize| {
            if within(&alternatives[at], &alternatives[best]) {
                best
            } else {
                at
            }
        };
        let is_apart = |at: &usize| alternatives[*at].source.has("apart");
        let holders = (0..alternatives.len()).filter(wider);
        (holders.clone().find(is_apart))
            .or_else(|| holders.reduce(widest))
            .unwrap_or(index)
    }

    fn refine(&mut self, id: ConstructorId, own: &Declared, owns: bool) -> Built {
        let (operands, sorts) = (operand_sorts(&own.items), self.supersets(own.sort));
        let names = operand_names(&own.items);
        let (mut binders, mut patterns) = (Vec::new(), Vec::new());
        for binding in own.source.all("binds") {
            let shape = || {
                binding.error(
                    "a binder is declared like `@binds x in e2`, by the names of the operands",
                )
            };
            let (bound, scopes) = binding.text.split_once(" in ").ok_or_else(shape)?;
            let find = |name: &str| {
                let at = names
                    .iter()
                    .position(|operand| *operand == name.trim())
                    .ok_or_else(shape)?;
                let twice = || {
                    binding.error(format!(
                        "`{}` names two operands; number them, like e1 and e2",
                        name.trim()
                    ))
                };
                if names[at + 1..].contains(&names[at]) {
                    Err(twice())
                } else {
                    Ok(at)
                }
            };
            for (name, scope) in bound
                .split(',')
                .flat_map(|name| scopes.split(',').map(move |scope| (name, scope)))
            {
                match self.grammar.sort(operands[find(name)?]).kind {
                    SortKind::Name => binders.push((find(name)?, find(scope)?)),
                    SortKind::Syntax => patterns.push((find(name)?, find(scope)?)),
                    _ => {
                        return Err(binding.error(format!(
                            "only a <name> or a pattern can bind, and `{}` is neither",
                            name.trim()
                        )));
                    }
                }
            }
        }
        if !patterns.is_empty() {
            self.grammar
                .traits
                .binders
                .entry(id)
                .or_default()
                .scopes
                .extend(patterns);
        }
        let constructor = self.constructor_mut(id);
        constructor.binders.extend(binders);
        if owns || operands.is_empty() {
            constructor.internal &= own.source.has("internal");
        }
        if operands.is_empty() {
            constructor.operator =
                spelling::operator(&own.items[0].text).filter(|_| own.items.len() == 1);
        }
        if operands == constructor.operands {
            constructor.sorts |= sorts;
        } else {
            constructor.refinements.push((operands, sorts));
        }
        Ok(())
    }

    /// The atoms of a sort that has nothing else, such as `op ::= + | ≥`, each with its one item.
    pub(super) fn atoms(&self, sort: SortId) -> Option<Vec<(ConstructorId, Item)>> {
        let atom = |alternative: &Alternative| match (alternative.makes, &alternative.items[..]) {
            (Makes::Constructor(id), [item]) => Some((id, item.clone())),
            _ => None,
        };
        let sort = self.grammar.sort(sort);
        sort.alternatives
            .iter()
            .map(atom)
            .collect::<Option<_>>()
            .filter(|_| sort.kind == SortKind::Syntax)
    }

    fn add_productions(
        &mut self,
        id: ConstructorId,
        own: &Declared,
        spellings: Vec<&Text>,
    ) -> Built {
        let modes = if self.grammar.constructor(id).internal {
            Modes::INTERNAL
        } else {
            Modes::ALL
        };
        let closes = |items: &[Item]| {
            items.len() > 1
                && items
                    .last()
                    .is_some_and(|last| last.sort().is_none() && spelling::is_word(&last.text))
        };
        let preference = match own.source.has("prefer") || own.source.has("apart") {
            true => Preference::PREFERRED,
            false if own.source.has("nearest") => Preference::Closer,
            false if closes(&own.items) => Preference::Bracket,
            false => Preference::Fixed(0),
        };
        // Each operator of `e op e` has a production of its own, since each has its own precedence.
        let operators = match &own.items[..] {
            [left, middle, right] if left.sort().is_some() && right.sort().is_some() => {
                middle.sort().and_then(|sort| self.atoms(sort))
            }
            _ => None,
        };
        let mut items = own.items.clone();
        if let (Some(_), Some(sort)) = (&operators, items.get(1).and_then(Item::sort)) {
            items[1].part = Part::Metavariable(sort);
        }
        let general = if operators.is_some() {
            Modes::RULE
        } else {
            modes
        };
        self.production(items, in_order(id, &own.items), general)
            .preference = preference;
        let primary = self.print_by_last();
        for (atom, item) in operators.into_iter().flatten() {
            let items = vec![
                own.items[0].clone(),
                Item {
                    spaced: own.items[1].spaced,
                    ..item
                },
                own.items[2].clone(),
            ];
            let parts = vec![
                Template::Operand(0),
                Template::Constant(Term::atom(atom)),
                Template::Operand(1),
            ];
            self.production(items, Template::Node(id, parts), modes);
            let production = self.print_by_last();
            self.ranked.push((production, Vec::new()));
        }
        let mut others = Vec::new();
        for source in spellings {
            let items = self.sequenced(source, &own.source)?;
            let template = match self.nesting(id, &items) {
                Some(template) => template,
                None => Template::Node(id, correspond(&own.items, &items, source)?),
            };
            let preference = if closes(&items) {
                Preference::Closer
            } else {
                preference
            };
            self.production(items, template, modes).preference = preference;
            others.push(self.grammar.productions.len() - 1);
        }
        self.ranked.push((primary, others));
        Ok(())
    }
}

/// Pairs each operand of a production with one of another spelling: by name if it can, else in order.
fn correspond(primary: &[Item], spelling: &[Item], source: &Text) -> Built<Vec<Template>> {
    let (own, other) = (operand_names(primary), operand_names(spelling));
    let by_name = own
        .iter()
        .map(|name| other.iter().position(|operand| operand == name))
        .collect::<Option<Vec<_>>>();
    let distinct = |order: &Vec<usize>| {
        own.len() == other.len() && (0..own.len()).all(|at| order.contains(&at))
    };
    match by_name.filter(distinct) {
        _ if spelling.len() == 1 && other.len() == 1 => {
            Err(source.error("another spelling needs a symbol of its own"))
        }
        Some(order) => Ok(order.into_iter().map(Template::Operand).collect()),
        None if operand_sorts(primary) == operand_sorts(spelling) => {
            Ok((0..own.len()).map(Template::Operand).collect())
        }
        None => Err(source.error("another spelling must have the same operands as the production")),
    }
}
