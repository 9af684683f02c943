//! Maps with several kinds of entry, as a Γ has for locations and for variables; and defaults.

use super::{builtins::POSTFIX, *};
use crate::definition::{Annotated, Associativity};
use crate::syntax::Reading;
use crate::term::{Map, Term};

impl Builder<'_> {
    /// Each further kind of entry, with its map.
    fn further_entries(&self) -> Vec<(SortId, Annotated)> {
        let sorts = self.declared.iter().zip(&self.definition.sorts);
        let maps = sorts
            .filter(|(sort, _)| matches!(self.grammar.sort(**sort).kind, SortKind::Collection(_)));
        let further = maps.flat_map(|(sort, map)| {
            map.alternatives[1..]
                .iter()
                .map(|entry| (*sort, entry.clone()))
        });
        further.collect()
    }

    /// The wrappers of their keys, which a run meets and which so come among the language's own constructors.
    pub(super) fn declare_entry_kinds(&mut self) -> Built {
        for (map, source) in self.further_entries() {
            source.allow(&["update"])?;
            let items = self.items(&source.phrase)?;
            let ([key, value], 3) = (
                operand_sorts(&items).try_into().unwrap_or([ANY; 2]),
                items.len(),
            ) else {
                return Err(source
                    .phrase
                    .error("a further kind of entry is written like `x:T`"));
            };
            let wrapper = self
                .written(
                    Role::Syntax,
                    items[..1].to_vec(),
                    Sorts::only(ANY),
                    Modes::NONE,
                )
                .0;
            let beside = self.grammar.entry_sorts(map).1;
            self.grammar.extensions.kinds.push(EntryKind {
                key,
                value,
                wrapper,
                beside,
            });
        }
        Ok(())
    }

    /// A rule's letter says which kind it means: `Γ(x)` or `Γ(ℓ)`.
    pub(super) fn add_entry_kinds(&mut self) -> Built {
        let kinds = self.grammar.extensions.kinds.clone();
        for ((map, source), kind) in self.further_entries().into_iter().zip(kinds) {
            let first = self.grammar.entry_sorts(map);
            let wrapped = |at: usize| Template::Node(kind.wrapper, vec![Template::Operand(at)]);
            let letter = |grammar: &Grammar, sort: SortId| {
                grammar
                    .sort(sort)
                    .stems
                    .first()
                    .cloned()
                    .unwrap_or_default()
            };
            for id in 0..self.grammar.productions.len() {
                let production = &self.grammar.productions[id];
                let Some(own) = production
                    .constructor()
                    .map(|id| self.grammar.constructor(id).clone())
                else {
                    continue;
                };
                let key = match (own.role, &own.operands[..]) {
                    (Role::Builtin(Builtin::Lookup), &[own, key])
                        if (own, key) == (map, first.0) =>
                    {
                        1
                    }
                    (Role::Builtin(Builtin::Entry | Builtin::Entries), &[key, value, ..])
                        if (key, value) == first =>
                    {
                        0
                    }
                    _ => continue,
                };
                let (mut copy, place) = (production.clone(), 2 * key);
                let Template::Node(mut constructor, mut parts) = copy.template else {
                    continue;
                };
                if !matches!(parts[key], Template::Operand(_)) {
                    continue;
                }
                self.grammar.productions[id].items[place].text = letter(&self.grammar, first.0);
                (copy.items[place].part, copy.items[place].text) =
                    (Part::Operand(kind.key), letter(&self.grammar, kind.key));
                parts[key] = wrapped(key);
                if key == 1 {
                    constructor =
                        self.constructor(own.role, vec![map, kind.key], self.supersets(kind.value));
                } else {
                    copy.items[2].part = Part::Operand(kind.value);
                }
                let added =
                    self.production(copy.items, Template::Node(constructor, parts), copy.modes);
                (added.level, added.preference) = (copy.level, copy.preference);
                if key == 1 {
                    self.print_by_last();
                }
            }
            let operands = [map, kind.key, kind.value];
            let mut spellings = vec![self.notation("_ [ _ ␣ ↦ ␣ _ ]", &operands)];
            for text in source.all("update") {
                spellings.push(self.items(text)?);
                if spellings
                    .iter()
                    .any(|items| operand_sorts(items) != operands)
                {
                    return Err(text.error(
                        "this notation must have the map, a key and a value, in that order",
                    ));
                }
            }
            for items in spellings {
                let level = items
                    .last()
                    .and_then(Item::sort)
                    .is_none()
                    .then_some((POSTFIX, Associativity::Left));
                let id = self.constructor(
                    Role::Builtin(Builtin::Update),
                    operands.into(),
                    self.supersets(map),
                );
                let template = Template::Node(
                    id,
                    vec![Template::Operand(0), wrapped(1), Template::Operand(2)],
                );
                let added = self.production(items, template, Modes::INTERNAL);
                (added.level, added.preference) = (level, Preference::Notation(0));
                self.print_by_last();
            }
        }
        Ok(())
    }

    /// Reads `@default` and `@initial`. A state of several maps starts with all of them empty.
    pub(super) fn add_defaults(&mut self) -> Built {
        for (declaration, &sort) in self.definition.sorts.iter().zip(&self.declared) {
            let (grammar, source) = (&self.grammar, &declaration.alternatives[0]);
            let value = |text: &Text| {
                let sorts = [grammar.entry_sorts(sort).1];
                let parsed = grammar.parse_clean(&text.text, &Reading::new(Mode::Value, &sorts));
                Ok((sort, parsed.map_err(|error| text.locate(error))?.term))
            };
            let state = |text: &Text| {
                Ok((
                    sort,
                    grammar
                        .parse_state(&text.text, sort)
                        .map_err(|error| text.locate(error))?,
                ))
            };
            let default = source.all("default").last().map(value).transpose()?;
            let initial = source.all("initial").last().map(state).transpose()?;
            let parts = match grammar
                .sort(sort)
                .alternatives
                .first()
                .map(|only| only.makes)
            {
                Some(Makes::Constructor(id)) if declaration.is_of_parts() => {
                    let start = |part: &SortId| {
                        let is_map = matches!(grammar.sort(*part).kind, SortKind::Collection(_));
                        grammar
                            .initial_state(*part)
                            .cloned()
                            .or(is_map.then(|| Map::default().into()))
                    };
                    let parts: Option<Vec<Term>> =
                        grammar.constructor(id).operands.iter().map(start).collect();
                    parts.map(|parts| (sort, grammar.pattern(id, parts)))
                }
                _ => None,
            };
            self.grammar.extensions.defaults.extend(default);
            self.grammar.extensions.initials.extend(initial.or(parts));
        }
        Ok(())
    }
}
