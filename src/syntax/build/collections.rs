//! Maps and sets: how each sort of them is written, and its operations.

use super::{builtins::*, *};
use crate::definition::Annotated;
use crate::syntax::Reading;
use crate::term::{Map, Operands, Term};

impl Builder<'_> {
    fn collection_declarations(&self) -> Vec<(SortId, Annotated)> {
        let firsts = self
            .declared
            .iter()
            .zip(&self.definition.sorts)
            .map(|(id, declaration)| (*id, declaration.alternatives[0].clone()));
        firsts
            .filter(|(_, source)| {
                source.phrase.text.starts_with("<map>") || source.phrase.text.starts_with("<set>")
            })
            .collect()
    }

    fn set_notation(&mut self, sort: SortId, collection: Collection) {
        self.grammar.sorts[usize::from(sort.0)].kind = SortKind::Collection(collection);
    }

    fn notation_of(&self, sort: SortId) -> Option<Collection> {
        self.grammar
            .collection(sort)
            .map(|(_, collection)| collection.clone())
    }

    pub(super) fn read_collections(&mut self) -> Built {
        let (open, separator, close, empty) = ("{".into(), String::new(), "}".into(), "∅".into());
        let set = Collection {
            key: ANY,
            value: None,
            open,
            separator,
            close,
            empty,
            store: false,
            update: None,
            readings: Vec::new(),
        };
        self.set_notation(SET, set.clone());
        for (sort, source) in self.collection_declarations() {
            source.allow(&[
                "empty",
                "store",
                "update",
                "override",
                "union",
                "reads",
                "default",
                "initial",
                "variables",
            ])?;
            if source.has("variables") {
                self.grammar.traits.variables |= Sorts::only(sort);
            }
            let is_map = source.phrase.text.starts_with("<map>");
            let shape = || {
                source
                    .phrase
                    .error("write one entry after the kind, like `<map> {x ↦ n}` or `<set> {x}`")
            };
            let written = source.phrase.slice("<map>".len(), source.phrase.text.len());
            let items = if written.text.is_empty() {
                return Err(shape());
            } else {
                self.items(&written)?
            };
            let operands: Vec<(usize, SortId)> = items
                .iter()
                .enumerate()
                .filter_map(|(at, item)| Some((at, item.sort()?)))
                .collect();
            let ((first, key), (last, value)) = (
                *operands.first().ok_or_else(shape)?,
                operands[operands.len() - 1],
            );
            if operands.len() != 1 + usize::from(is_map)
                || first > 1
                || items.len() != last + 1 + first
                || last - first != 2 * usize::from(is_map)
            {
                return Err(shape());
            }
            let space = |at: usize| if items[at].spaced { " " } else { "" };
            let bracket = |at: usize| {
                items
                    .get(at)
                    .filter(|item| item.sort().is_none())
                    .map(|item| item.text.clone())
                    .unwrap_or_default()
            };
            let separator = if is_map {
                [space(first + 1), &items[first + 1].text, space(last)].concat()
            } else {
                String::new()
            };
            let empty = source
                .get("empty")
                .map_or("∅", |text| text.text.trim_matches('"'))
                .to_string();
            let (open, close, store) = (bracket(0), bracket(last + 1), source.has("store"));
            self.set_notation(
                sort,
                Collection {
                    key,
                    value: is_map.then_some(value),
                    open,
                    separator,
                    close,
                    empty,
                    store,
                    ..set.clone()
                },
            );
        }
        Ok(())
    }

    pub(super) fn add_collections(&mut self) -> Built {
        for shape in ["∅", "{ }", "[ ]"] {
            let items = self.notation(shape, &[]);
            self.production(
                items,
                Template::Constant(Map::default().into()),
                Modes::INTERNAL,
            );
        }
        self.add_literal(SET, self.sets(), Modes::RULE)?;
        for (sort, source) in self.collection_declarations() {
            let Some(collection) = self.notation_of(sort) else {
                continue;
            };
            // It is part of a program only where a production has it as an operand.
            let typed = self.grammar.constructors.iter().any(|constructor| {
                constructor.role == Role::Syntax
                    && !constructor.internal
                    && constructor.operands.contains(&sort)
            });
            let modes = if collection.value.is_some() {
                Modes::INTERNAL
            } else {
                Modes::VALUE
            };
            self.add_literal(sort, self.supersets(sort), Modes(modes.0 | u8::from(typed)))?;
            if typed {
                for shape in ["∅", "{ }"] {
                    let items = self.notation(shape, &[]);
                    self.production(
                        items,
                        Template::Constant(Map::default().into()),
                        Modes::PROGRAM,
                    )
                    .may_be = Sorts::only(sort);
                }
            }
            if let Some(value) = collection.value {
                let update = self.add_operations(sort, collection.key, value, &source)?;
                self.set_notation(
                    sort,
                    Collection {
                        update: Some(update),
                        ..collection
                    },
                );
            }
        }
        Ok(())
    }

    fn add_literal(&mut self, sort: SortId, sorts: Sorts, modes: Modes) -> Built {
        let Some(Collection {
            key,
            value,
            open,
            separator,
            close,
            ..
        }) = self.notation_of(sort)
        else {
            return Ok(());
        };
        let list = self.new_sort(Vec::new(), "entry", SortKind::Hidden)?;
        let operands: Vec<SortId> = [key].into_iter().chain(value).chain([list]).collect();
        let entry = |separator: &str| {
            if value.is_some() {
                format!("_ {} _", separator.replace(' ', " ␣ "))
            } else {
                "_".into()
            }
        };
        // An answer may be typed in any course's notation.
        let separators: &[&str] = if value.is_some() {
            &["↦", "→", "=", ":"]
        } else {
            &[]
        };
        for (builtin, rest) in [(Builtin::Entry, ""), (Builtin::Entries, " , ␣ _")] {
            let items = self.notation(&(entry(&separator) + rest), &operands);
            let (id, production) =
                self.written(Role::Builtin(builtin), items, Sorts::only(list), modes);
            production.preference = Preference::Fixed(-1);
            for other in separators
                .iter()
                .filter(|other| **other != separator.trim())
            {
                let items = self.notation(&(entry(other) + rest), &operands);
                let template = in_order(id, &items);
                self.production(items, template, Modes::VALUE).preference = Preference::Fixed(-1);
            }
        }
        let (open, close) = if open.is_empty() {
            ("{".into(), "}".into())
        } else {
            (open, close)
        };
        let items = self.notation(&format!("{open} _ {close}"), &[list]);
        let (id, production) = self.written(Role::Builtin(Builtin::Literal), items, sorts, modes);
        production.preference = Preference::Fixed(if sort == SET { 12 } else { 0 });
        if value.is_some() {
            let items = self.notation(if open == "{" { "[ _ ]" } else { "{ _ }" }, &[list]);
            self.production(
                items,
                Template::Node(id, vec![Template::Operand(0)]),
                Modes::VALUE,
            );
        }
        Ok(())
    }

    /// Adds a map's operations, and gives the constructor that its updates are printed with.
    fn add_operations(
        &mut self,
        map: SortId,
        key: SortId,
        value: SortId,
        source: &Annotated,
    ) -> Built<ConstructorId> {
        let own = self.supersets(map);
        let items = self.notation("_ ( _ )", &[map, key]);
        self.builtin(
            Builtin::Lookup,
            items,
            &[0, 1],
            self.supersets(value),
            Some(POSTFIX),
        );
        let items = self.notation("dom ( _ )", &[map]);
        self.builtin(Builtin::Domain, items, &[0], self.sets(), None);
        self.infix(Builtin::Restrict, "↾", [map, SET], own, PRODUCT);
        self.infix(Builtin::Remove, "\\", [map, SET], own, SUM);
        let mut update = ConstructorId(0);
        let operations = [
            (
                "update",
                Builtin::Update,
                "_ [ _ ␣ ↦ ␣ _ ]",
                vec![map, key, value],
            ),
            ("override", Builtin::Override, "_ [ _ ]", vec![map, map]),
            ("union", Builtin::DisjointUnion, "_ ␣ ∪ ␣ _", vec![map, map]),
        ];
        for (name, builtin, default, wanted) in operations {
            let mut spellings = vec![self.notation(default, &wanted)];
            for text in source.all(name) {
                let items = self.items(text)?;
                spellings.retain(|known| !same_shape(known, &items, |own, other| own == other));
                spellings.push(items);
            }
            for items in spellings {
                let mut written: Vec<Option<SortId>> =
                    operand_sorts(&items).into_iter().map(Some).collect();
                let mut take = |sort: &SortId| {
                    let at = written.iter().position(|operand| *operand == Some(*sort))?;
                    written[at].take().map(|_| at)
                };
                let order: Option<Vec<usize>> = wanted.iter().map(&mut take).collect();
                let order = order
                    .filter(|order| order.len() == written.len() && items.len() > order.len())
                    .ok_or_else(|| {
                        let operands = if wanted.len() == 3 {
                            "the map, a key and a value"
                        } else {
                            "two maps"
                        };
                        source
                            .get(name)
                            .unwrap_or(&source.phrase)
                            .error(format!("this notation must have {operands}, and a symbol"))
                    })?;
                let level = match items[items.len() - 1].sort() {
                    Some(last) if last != map => None,
                    Some(_) if items[0].sort().is_some() => Some(SUM),
                    _ => Some(POSTFIX),
                };
                let id = self.builtin(builtin, items, &order, own, level);
                update = if builtin == Builtin::Update {
                    id
                } else {
                    update
                };
            }
        }
        Ok(update)
    }

    /// `@reads n as int`: in a typed state, a value stands for its type.
    pub(super) fn add_readings(&mut self) -> Built {
        for (sort, source) in self.collection_declarations() {
            let Some(mut collection) = self.notation_of(sort) else {
                continue;
            };
            for reading in source.all("reads") {
                let at = reading
                    .text
                    .find(" as ")
                    .ok_or_else(|| reading.error("this should look like `@reads n as int`"))?;
                let meaning = reading.slice(at + 4, reading.text.len());
                let parsed = self.grammar.parse_clean(
                    &meaning.text,
                    &Reading::new(Mode::Value, collection.value.as_slice()),
                );
                collection.readings.push((
                    self.sort_named(&reading.slice(0, at))?,
                    parsed.map_err(|error| meaning.locate(error))?.term,
                ));
            }
            self.set_notation(sort, collection);
        }
        Ok(())
    }
}

impl Grammar {
    /// `map` with one entry updated, as a term that can be printed.
    pub fn written_update(
        &self,
        sort: SortId,
        map: Term,
        key: &Term,
        value: &Term,
    ) -> Option<Term> {
        let update = self.collection(sort)?.1.update?;
        Some(self.make(
            update,
            Operands::Three([map, key.clone(), value.clone()]),
            Default::default(),
        ))
    }
}
