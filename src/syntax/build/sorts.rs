//! Declares the sorts, and works out which lie within which.

use super::*;
use crate::definition::Annotated;
use crate::syntax::lexer::canonical_name;
use crate::syntax::spelling;

/// One alternative of a sort of syntax, before constructors are shared out.
pub(super) struct Declared {
    pub sort: SortId,
    pub items: Vec<Item>,
    pub source: Annotated,
}

impl Declared {
    /// The sort that it includes, if it is a lone metavariable.
    pub fn inclusion(&self) -> Option<SortId> {
        if let [only] = &self.items[..] {
            only.sort()
        } else {
            None
        }
    }
}

const HIDDEN: [&str; 6] = ["term", "condition", "number", "set", "judgment", "equation"];

impl Builder<'_> {
    pub(super) fn new_sort(
        &mut self,
        stems: Vec<String>,
        noun: &str,
        kind: SortKind,
    ) -> Built<SortId> {
        if self.grammar.sorts.len() == limits::SORTS {
            return Err(self.definition.id.error(format!(
                "this language has more than the limit of {} sorts",
                limits::SORTS
            )));
        }
        let id = SortId(self.grammar.sorts.len() as u8);
        for stem in &stems {
            self.grammar.stems.entry(stem.clone()).or_insert(id);
        }
        self.grammar.sorts.push(Sort {
            stems,
            noun: noun.into(),
            kind,
            supersets: Sorts::only(id),
            alternatives: Vec::new(),
        });
        Ok(id)
    }

    pub(super) fn declare_sorts(&mut self) -> Built {
        for noun in HIDDEN {
            self.new_sort(Vec::new(), noun, SortKind::Hidden)?;
        }
        for declaration in &self.definition.sorts {
            let first = &declaration.alternatives[0].phrase;
            let (kind, noun) = match first.text.split_whitespace().next().unwrap_or_default() {
                "<integer>" => (SortKind::Integer, "integer"),
                "<natural>" => (SortKind::Natural, "number"),
                "<name>" => (SortKind::Name, "name"),
                "<string>" => (SortKind::Name, "string"),
                "<location>" => (SortKind::Location, "location"),
                // The notation is read once all the sorts are known.
                "<map>" => (SortKind::Hidden, "map"),
                "<set>" => (SortKind::Hidden, "set"),
                super::sequences::EMPTY => (SortKind::Syntax, ""),
                word if word.len() > 4
                    && word.starts_with('<')
                    && word[1..]
                        .trim_end_matches('>')
                        .bytes()
                        .all(|letter| letter.is_ascii_lowercase()) =>
                {
                    return Err(
                        first.error("the built-in sorts are <integer>, <natural>, <name>, <string>, <location>, <map>, <list> and <set>")
                    );
                }
                _ => (SortKind::Syntax, ""),
            };
            if let Some(extra) = declaration
                .alternatives
                .get(1)
                .filter(|_| kind != SortKind::Syntax && noun != "map")
            {
                return Err(extra
                    .phrase
                    .error("a built-in sort has no other alternatives; include it in a new sort"));
            }
            let taken = |stem: &&Text| {
                self.grammar
                    .sorts
                    .iter()
                    .any(|sort| sort.stems.contains(&stem.text))
            };
            if let Some(stem) = declaration.stems.iter().find(taken) {
                return Err(stem.error(format!("`{}` already ranges over another sort", stem.text)));
            }
            let stems: Vec<String> = declaration
                .stems
                .iter()
                .map(|stem| canonical_name(&stem.text).text().into())
                .collect();
            let unnamed = if noun.is_empty() {
                format!("phrase of sort {}", stems[0])
            } else {
                noun.into()
            };
            let id = self.new_sort(stems, declaration.noun.as_ref().unwrap_or(&unnamed), kind)?;
            self.declared.push(id);
            self.declare_traits(id, declaration);
        }
        self.read_collections()?;
        for run in self
            .definition
            .semantics
            .iter()
            .flat_map(|semantics| &semantics.runs)
        {
            let missing = || {
                run.conclusion
                    .phrase
                    .error("say which metavariable is the program, like `@program e`")
            };
            let sort = self.sort_named(run.conclusion.get("program").ok_or_else(missing)?)?;
            self.grammar.programs |= Sorts::only(sort);
        }
        Ok(())
    }

    pub(super) fn read_alternatives(&mut self) -> Built<Vec<Declared>> {
        let mut all = Vec::new();
        for (declaration, sort) in self.definition.sorts.iter().zip(self.declared.clone()) {
            for source in &declaration.alternatives {
                match self.grammar.sort(sort).kind {
                    SortKind::Syntax => {
                        let own = [
                            "also",
                            "binds",
                            "least",
                            "distinct",
                            "initial",
                            "internal",
                            "added",
                            "prefer",
                            "nearest",
                            "numerals",
                            "substitution",
                            "branches",
                            "grouped",
                            "unreserved",
                            "body",
                            "loop",
                            "contents",
                            "miswritten",
                        ];
                        source.allow(&[&own[..], &traits::OF_ALTERNATIVES].concat())?;
                        for spelling in source.all("also") {
                            self.sequenced(spelling, source)?;
                        }
                        all.push(Declared {
                            sort,
                            items: self.sequenced(&source.phrase, source)?,
                            source: source.clone(),
                        });
                    }
                    SortKind::Collection(_) => {}
                    SortKind::Name => source.allow(&["names", "capitalised", "quoted", "only"])?,
                    _ => source.allow(&["initial"])?,
                }
                if all.len() > limits::PRODUCTIONS / 2 {
                    return Err(source.phrase.error(format!(
                        "this grammar has more than the limit of {} productions",
                        limits::PRODUCTIONS / 2
                    )));
                }
            }
        }
        all.append(&mut self.cells);
        // Conditions come out as the language's own truth values, in its own spelling.
        for truth in ["false", "true"] {
            let own = |declared: &&Declared| {
                declared.items.len() == 1 && spelling::canonical(&declared.items[0].text) == truth
            };
            let items = all
                .iter()
                .find(own)
                .map(|declared| declared.items.clone())
                .unwrap_or_else(|| self.notation(truth, &[]));
            let internal = Text {
                text: "internal".into(),
                ..Text::default()
            };
            let source = Annotated {
                annotations: vec![(internal, Text::default())],
                ..Annotated::default()
            };
            all.push(Declared {
                sort: TRUTH,
                items,
                source,
            });
        }
        Ok(all)
    }

    /// One sort lies within another when the other can make everything that it can. All pairs are assumed to,
    /// until an alternative shows otherwise, so that `v ::= n | (v, v)` lies within `e ::= n | (e, e) | …`.
    pub(super) fn infer_subsorts(&mut self, alternatives: &[Declared]) -> Built {
        let ids: Vec<SortId> = self.grammar.sort_ids().collect();
        let mut parts: Vec<Sorts> = ids.iter().copied().map(Sorts::only).collect();
        for _ in &ids {
            for (outer, inner) in alternatives
                .iter()
                .filter_map(|declared| Some((declared.sort, declared.inclusion()?)))
            {
                let more = parts[usize::from(inner.0)];
                parts[usize::from(outer.0)] |= more;
            }
        }
        self.check_inhabited(alternatives)?;
        let parts = |sort: SortId| parts[usize::from(sort.0)];
        let productions: Vec<&Declared> = alternatives
            .iter()
            .filter(|declared| declared.inclusion().is_none())
            .collect();
        let shapes: Vec<(Vec<Option<&str>>, bool)> = (productions.iter())
            .map(|own| {
                let symbols = own.items.iter().map(|item| {
                    item.sort()
                        .is_none()
                        .then(|| spelling::canonical(&item.text))
                });
                (symbols.collect(), self.is_chain(own.sort))
            })
            .collect();
        let lookalikes: Vec<Vec<&Declared>> = (shapes.iter())
            .map(|own| {
                let alike = productions
                    .iter()
                    .zip(&shapes)
                    .filter(|(_, other)| own == *other);
                alike.map(|(other, _)| *other).collect()
            })
            .collect();
        let ordinary = |sort: &SortId| ![ANY, JUDGMENT, EQUATION].contains(sort);
        let leaves_fit = |inner: SortId, outer: SortId| {
            parts(inner)
                .iter()
                .all(|leaf| parts(outer).iter().any(|part| self.leaf_within(leaf, part)))
        };
        let mut within: Vec<Sorts> = (ids.iter())
            .map(|inner| {
                ids.iter()
                    .filter(|outer| {
                        ordinary(inner) && ordinary(outer) && leaves_fit(*inner, **outer)
                    })
                    .copied()
                    .map(Sorts::only)
                    .collect()
            })
            .collect();
        loop {
            let before = within.clone();
            for (own, others) in productions.iter().zip(&lookalikes) {
                let covers = |other: &&&Declared| {
                    same_shape(&own.items, &other.items, |inner, outer| {
                        before[usize::from(inner.0)].contains(outer)
                    })
                };
                let owners: Sorts = others
                    .iter()
                    .filter(covers)
                    .map(|other| Sorts::only(other.sort))
                    .collect();
                let holders: Sorts = ids
                    .iter()
                    .filter(|outer| parts(**outer).0 & owners.0 != 0)
                    .copied()
                    .map(Sorts::only)
                    .collect();
                ids.iter()
                    .filter(|inner| parts(**inner).contains(own.sort))
                    .for_each(|inner| within[usize::from(inner.0)].0 &= holders.0);
            }
            if within == before {
                break;
            }
        }
        for (id, within) in ids.iter().zip(within).filter(|(id, _)| ordinary(id)) {
            self.grammar.sorts[usize::from(id.0)].supersets |=
                [within, Sorts::only(ANY)].into_iter().collect();
        }
        self.collect_leaves();
        Ok(())
    }

    /// Whether the built-in part of one sort lies within that of another.
    fn leaf_within(&self, inner: SortId, outer: SortId) -> bool {
        let kind = |sort: SortId| {
            if sort == NUMBER {
                &SortKind::Integer
            } else {
                &self.grammar.sort(sort).kind
            }
        };
        match (kind(inner), kind(outer)) {
            (SortKind::Syntax | SortKind::Hidden, _) | (SortKind::Natural, SortKind::Integer) => {
                true
            }
            (SortKind::Collection(collection), _) => {
                inner == outer || (outer == SET && collection.value.is_none())
            }
            (SortKind::Name, SortKind::Name) => {
                let names = self
                    .grammar
                    .name_sort(inner)
                    .zip(self.grammar.name_sort(outer));
                names.is_some_and(|(inner, outer)| inner.lies_within(outer))
            }
            (inner, outer) => inner == outer,
        }
    }

    fn collect_leaves(&mut self) {
        let of = |wanted: fn(&SortKind) -> bool| {
            self.grammar
                .sorts
                .iter()
                .filter(|sort| wanted(&sort.kind))
                .map(|sort| sort.supersets)
                .collect()
        };
        let negative = self.supersets(NUMBER);
        let mut natural: Sorts = of(|kind| *kind == SortKind::Natural);
        natural |= negative;
        let (name, location) = (
            of(|kind| *kind == SortKind::Name),
            of(|kind| *kind == SortKind::Location),
        );
        let collection = of(|kind| matches!(kind, SortKind::Collection(_)));
        self.grammar.leaves = Leaves {
            negative,
            natural,
            name,
            shapes: self.shapes(),
            location,
            collection,
        };
    }

    fn check_inhabited(&self, alternatives: &[Declared]) -> Built {
        let ids = self.grammar.sort_ids();
        let mut finite: Sorts = ids
            .filter(|sort| self.grammar.sort(*sort).kind != SortKind::Syntax)
            .map(Sorts::only)
            .collect();
        for _ in 0..self.grammar.sorts.len() {
            let grounded = |declared: &&Declared| {
                declared
                    .items
                    .iter()
                    .filter_map(Item::sort)
                    .all(|sort| finite.contains(sort))
            };
            finite |= alternatives
                .iter()
                .filter(grounded)
                .map(|declared| Sorts::only(declared.sort))
                .collect();
        }
        match self.definition.sorts.iter().zip(&self.declared).find(|(_, sort)| !finite.contains(**sort)) {
            Some((declaration, _)) => Err(declaration.stems[0].error(format!(
                "the sort `{}` has no finite term: each of its alternatives needs a phrase that can never be finished",
                declaration.stems[0].text
            ))),
            None => Ok(()),
        }
    }
}
