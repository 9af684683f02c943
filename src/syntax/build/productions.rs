//! The language's own productions: constructors, operators, other spellings, brackets and shorthands.

use super::{precedence::*, sorts::Declared, *};
use crate::syntax::{Reading, spelling};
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
        for &index in &owning {
            let spellings = alternatives
                .iter()
                .zip(&owners)
                .filter(|(_, owner)| **owner == index)
                .flat_map(|(it, _)| it.source.all("also"));
            self.add_productions(made[index], &alternatives[index], spellings.collect())?;
            self.check_size()?;
        }
        Ok(())
    }

    /// The alternative whose constructor this one shares: the widest of its shape in a sort that holds its own.
    fn owner(&self, alternatives: &[Declared], index: usize) -> usize {
        let within = |inner: &Declared, outer: &Declared| {
            same_shape(&inner.items, &outer.items, |a, b| {
                self.grammar.includes(b, a)
            }) && outer.inclusion().is_none()
                && (inner.items.len() == 1 || self.grammar.includes(outer.sort, inner.sort))
        };
        let exact = |a: &Declared, b: &Declared| {
            a.items
                .iter()
                .zip(&b.items)
                .all(|(a, b)| a.sort().is_some() || a.text == b.text)
        };
        let wider = |at: &usize| {
            within(&alternatives[index], &alternatives[*at])
                && exact(&alternatives[index], &alternatives[*at])
        };
        let widest = |best: usize, at: usize| {
            if within(&alternatives[at], &alternatives[best]) {
                best
            } else {
                at
            }
        };
        (0..alternatives.len())
            .filter(wider)
            .reduce(widest)
            .unwrap_or(index)
    }

    fn refine(&mut self, id: ConstructorId, own: &Declared, owns: bool) -> Built {
        let (operands, sorts) = (operand_sorts(&own.items), self.supersets(own.sort));
        let names = operand_names(&own.items);
        let mut binders = Vec::new();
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
                    .position(|it| *it == name.trim())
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
                if self.grammar.sort(operands[find(name)?]).kind != SortKind::Name {
                    return Err(binding.error(format!(
                        "only a <name> can be bound, and `{}` is not one",
                        name.trim()
                    )));
                }
                binders.push((find(name)?, find(scope)?));
            }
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
                    .is_some_and(|it| it.sort().is_none() && spelling::is_word(&it.text))
        };
        let preference = match own.source.has("prefer") {
            true => Preference::Fixed(-2),
            false if closes(&own.items) => Preference::Bracket,
            false => Preference::Fixed(0),
        };
        // Each operator of `e op e` has a production of its own, since each has its own precedence.
        let operators = match &own.items[..] {
            [left, middle, right] if left.sort().is_some() && right.sort().is_some() => {
                middle.sort().and_then(|it| self.atoms(it))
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
            let items = self.items(source)?;
            let template = Template::Node(id, correspond(&own.items, &items, source)?);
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

    /// Round brackets group any sort that has compound phrases; a `brackets` line adds other pairs.
    pub(super) fn add_brackets(&mut self) -> Built {
        let compound = |sort: &SortId| {
            let alternatives = &self.grammar.sort(*sort).alternatives;
            let own_brackets = |it: &Alternative| matches!(&it.items[..], [open, _, _] if open.text == "(" && it.items[1].sort() == Some(*sort));
            alternatives.iter().any(|it| it.items.len() > 1)
                && !alternatives.iter().any(own_brackets)
        };
        let compound: Vec<SortId> = self.grammar.sort_ids().filter(compound).collect();
        for &sort in &compound {
            let covered = |outer: &SortId| {
                self.grammar.includes(*outer, sort)
                    && (*outer != sort)
                    && !self.grammar.includes(sort, *outer)
            };
            // A wider sort's brackets serve, unless that sort never occurs in a program.
            if !compound
                .iter()
                .filter(|it| self.grammar.programs.contains(**it))
                .any(covered)
            {
                let items = self.notation("( _ )", &[sort]);
                self.add_bracket(items, sort, Modes::PROGRAM);
            }
        }
        for source in &self.definition.brackets {
            let items = self.items(source)?;
            match (
                operand_sorts(&items).as_slice(),
                items[0].sort(),
                items[items.len() - 1].sort(),
            ) {
                (&[sort], None, None) => {
                    self.add_bracket(items, sort, Modes::TYPED).preference = Preference::Bracket
                }
                _ => {
                    return Err(
                        source.error("brackets go around one metavariable, like `begin c end`")
                    );
                }
            }
        }
        let items = self.notation("( _ )", &[ANY]);
        self.add_bracket(items, ANY, Modes::INTERNAL).preference = Preference::Fixed(1);
        Ok(())
    }

    fn add_bracket(&mut self, items: Vec<Item>, sort: SortId, modes: Modes) -> &mut Production {
        let grouped = |inner: &SortId| {
            self.grammar.includes(sort, *inner)
                && (sort == ANY
                    || self
                        .grammar
                        .sort(*inner)
                        .alternatives
                        .iter()
                        .any(|it| it.items.len() > 1))
        };
        let may_be = self
            .grammar
            .sort_ids()
            .filter(grouped)
            .map(|inner| self.supersets(inner))
            .collect();
        let production = self.production(items, Template::Operand(0), modes);
        production.may_be = may_be;
        production
    }

    pub(super) fn add_shorthands(&mut self, ladder: &[Rung]) -> Built {
        // All the meanings are read first: each new production makes the parser's tables stale.
        let mut meanings = Vec::new();
        for (_, long) in &self.definition.shorthands {
            long.allow(&["input"])?;
            let parsed = self
                .grammar
                .parse_clean(&long.phrase.text, &Reading::new(Mode::Rule, &[ANY]));
            meanings.push(parsed.map_err(|error| long.phrase.locate(error))?.term);
        }
        for ((short, long), meaning) in self.definition.shorthands.iter().zip(meanings) {
            let items = self.items(short)?;
            let names = operand_names(&items);
            let template = self
                .template(&meaning, &names)
                .filter(|it| matches!(it, Template::Node(..)));
            let used = |name: &&str| {
                meaning
                    .subterms()
                    .filter(|it| matches!(it, Term::Meta(own, _) if own.text() == *name))
                    .count()
                    == 1
            };
            let (Some(template), true) = (template, names.iter().all(used)) else {
                return Err(long
                    .phrase
                    .error("a shorthand stands for a phrase of the language that has each of its metavariables once"));
            };
            let constructor = self
                .grammar
                .constructor(meaning.constructor().unwrap_or(ConstructorId(0)));
            let modes = if constructor.internal {
                Modes::INTERNAL
            } else {
                Modes::ALL
            };
            let inherited = constructor
                .printed_by
                .last()
                .and_then(|id| self.grammar.productions[*id].level);
            let (level, unit) = (
                declared_level(ladder, &items).or(inherited),
                items.len() == 1 && names.len() == 1,
            );
            let production = self.production(items, template, modes);
            (production.level, production.preference) =
                (level.filter(|_| !unit), Preference::Fixed(1));
            if !long.has("input") {
                self.print_by_last();
            }
        }
        self.check_size()
    }

    fn template(&self, term: &Term, names: &[&str]) -> Option<Template> {
        match term {
            Term::Meta(symbol, _) => names
                .iter()
                .position(|name| *name == symbol.text())
                .map(Template::Operand),
            _ if self.grammar.role(term) != Role::Syntax => None,
            Term::Atom(id, _) => Some(Template::Node(*id, Vec::new())),
            Term::Node(node) => {
                let parts = node
                    .operands
                    .iter()
                    .map(|operand| self.template(operand, names))
                    .collect::<Option<_>>()?;
                Some(Template::Node(node.constructor, parts))
            }
            Term::Integer(value, _) => Some(Template::Constant(Term::integer(*value))),
            _ => Some(Template::Constant(term.clone())),
        }
    }
}

/// Pairs each operand of a production with one of another spelling: by name if it can, else in order.
fn correspond(primary: &[Item], spelling: &[Item], source: &Text) -> Built<Vec<Template>> {
    let (own, other) = (operand_names(primary), operand_names(spelling));
    let by_name = own
        .iter()
        .map(|name| other.iter().position(|it| it == name))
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
