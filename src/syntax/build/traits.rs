//! Reads the annotations that `Traits` keeps.

use super::{sorts::Declared, *};
use crate::definition::{Annotated, Associativity, SortDeclaration};
use crate::pace::finish;
use crate::syntax::Reading;
use crate::syntax::pieces::{Extras, PieceKind, pieces};
use crate::term::{Arithmetic, Symbol};
use crate::text::unquoted;

/// The annotations of an alternative that are read here.
pub(super) const OF_ALTERNATIVES: [&str; 10] = [
    "unnamed",
    "apart",
    "chain",
    "closed",
    "tight",
    "suffix",
    "defines",
    "opaque",
    "terminator",
    "untested",
];

impl Builder<'_> {
    /// Notes the shape of a sort of names, and whether a sort is a chain.
    pub(super) fn declare_traits(&mut self, sort: SortId, declaration: &SortDeclaration) {
        let first = &declaration.alternatives[0];
        if declaration.alternatives.iter().any(|own| own.has("chain")) {
            self.grammar.traits.chains |= Sorts::only(sort);
        }
        if self.grammar.sort(sort).kind == SortKind::Name {
            let shape = match () {
                _ if first.phrase.text == "<string>" => NameShape::String,
                _ if first.has("capitalised") => NameShape::Capitalised,
                _ if first.has("quoted") => NameShape::Quoted,
                _ => NameShape::Plain,
            };
            let listed = |list: &Text| list.text.split_whitespace().map(Symbol::new).collect();
            let only = first.get("only").map(listed);
            self.grammar
                .traits
                .names
                .push(NameSort { sort, shape, only });
        }
    }

    /// The sorts of each kind of name, unless all names have the same.
    pub(super) fn shapes(&self) -> Option<Box<Shapes>> {
        let names = &self.grammar.traits.names;
        names
            .iter()
            .find(|own| own.shape != NameShape::Plain || own.only.is_some())?;
        let mut shapes = Shapes::default();
        for own in names.iter().filter(|own| own.only.is_none()) {
            shapes.shaped[own.shape as usize] |= self.supersets(own.sort);
        }
        if !self.grammar.has_shape(NameShape::Capitalised) {
            shapes.shaped[NameShape::Capitalised as usize] =
                shapes.shaped[NameShape::Plain as usize];
        }
        for name in names.iter().flat_map(|own| own.only.iter().flatten()) {
            let lists = |own: &&NameSort| own.only.as_ref().is_some_and(|only| only.contains(name));
            let sorts = names
                .iter()
                .filter(lists)
                .map(|own| self.supersets(own.sort));
            shapes
                .listed
                .push((*name, sorts.chain([shapes.sorts_of(*name)]).collect()));
        }
        Some(Box::new(shapes))
    }

    pub(super) fn is_chain(&self, sort: SortId) -> bool {
        self.grammar.traits.chains.contains(sort)
    }

    /// No brackets group a part of a chain, so `(a, (b, c))` is no triple.
    pub(super) fn set_chains_apart(&mut self) {
        for sort in self.grammar.traits.chains.iter() {
            self.grammar.sorts[usize::from(sort.0)].supersets.0 &= !Sorts::only(ANY).0;
        }
    }

    pub(super) fn read_traits(&mut self, own: &Declared, makes: Makes) -> Built {
        let (source, traits) = (&own.source, &mut self.grammar.traits);
        if source.has("unnamed") {
            traits.unnamed |= Sorts::only(own.sort);
        }
        if source.has("untested") {
            traits.untested.push(makes);
        }
        let Makes::Constructor(id) = makes else {
            return Ok(());
        };
        traits.apart.extend(source.has("apart").then_some(id));
        for (name, edges) in [
            ("closed", Edges::Closed),
            ("tight", Edges::Tight),
            ("suffix", Edges::Suffix),
        ] {
            traits.edges.extend(source.has(name).then_some((id, edges)));
        }
        traits
            .opaque
            .extend(source.get("opaque").map(|text| (id, unquoted(&text.text))));
        if source.has("terminator") {
            let [_, symbol, _] = &own.items[..] else {
                return Err(source
                    .phrase
                    .error("@terminator is for a symbol between two phrases"));
            };
            traits.terminators.push((id, symbol.text.clone()));
        }
        let names = operand_names(&own.items);
        for list in source.all("defines") {
            for name in list.text.split(',') {
                let at = names.iter().position(|own| *own == name.trim());
                let at =
                    at.ok_or_else(|| list.error("@defines takes operands of its alternative"))?;
                traits.binders.entry(id).or_default().defines.push(at);
            }
        }
        Ok(())
    }

    /// Whether a term of a sort can have a part that says what it defines, and so has other parts that use names.
    fn holds_definitions(&self, sort: SortId) -> bool {
        let (mut seen, mut pending) = (Sorts::only(sort), vec![sort]);
        while let Some(sort) = pending.pop() {
            for alternative in &self.grammar.sort(sort).alternatives {
                if let Makes::Constructor(id) = alternative.makes
                    && let Some(binder) = self.grammar.traits.binders.get(&id)
                    && !binder.defines.is_empty()
                {
                    return true;
                }
                for inner in alternative.items.iter().filter_map(Item::sort) {
                    pending.extend((!seen.contains(inner)).then_some(inner));
                    seen |= Sorts::only(inner);
                }
            }
        }
        false
    }

    /// Completes the traits, once every production has its level.
    pub(super) fn apply_traits(&mut self) -> Built {
        let mut binders = self.grammar.traits.binders.clone();
        for (id, binder) in &mut binders {
            let sorts = &self.grammar.constructor(*id).operands;
            let binding = binder.scopes.iter().map(|(own, _)| *own);
            let plain = binding.filter(|own| !self.holds_definitions(sorts[*own]));
            binder.patterns = plain.chain(binder.defines.clone()).collect();
        }
        self.grammar.traits.binders = binders;
        for (id, edges) in self.grammar.traits.edges.clone() {
            let productions = self.grammar.productions.iter_mut();
            let own =
                productions.filter(|own| own.constructor() == Some(id) && own.level.is_some());
            own.for_each(|production| production.edges = edges);
        }
        self.grammar
            .traits
            .chains
            .iter()
            .for_each(|sort| self.rank_chain(sort));
        self.add_string_operations();
        self.read_lines()?;
        self.read_results()
    }

    /// A separator belongs to the chain, and not to one of its elements.
    fn rank_chain(&mut self, sort: SortId) {
        let alternatives = self.grammar.sort(sort).alternatives.clone();
        for alternative in &alternatives {
            let Makes::Constructor(id) = alternative.makes else {
                continue;
            };
            let goes_on = alternative.items.last().and_then(Item::sort) == Some(sort);
            let has_lone = alternatives
                .iter()
                .any(|own| matches!(own.makes, Makes::Sort(_)));
            for at in self.grammar.constructor(id).printed_by.clone() {
                let production = &mut self.grammar.productions[at];
                if let Some((level, associativity)) = &mut production.level {
                    *associativity = if goes_on {
                        Associativity::Right
                    } else {
                        Associativity::None
                    };
                    self.grammar.traits.chain_levels.push((sort, *level));
                }
                if has_lone {
                    production.preference = Preference::PREFERRED;
                }
            }
        }
    }

    /// `+` joins strings, and `<` orders them, and capitalised names too.
    fn add_string_operations(&mut self) {
        let truth = self.supersets(TRUTH);
        for NameSort { sort, shape, .. } in self.grammar.traits.names.clone() {
            if shape == NameShape::String {
                let join = Builtin::Arithmetic(Arithmetic::Add);
                self.infix(join, "+", [sort; 2], self.supersets(sort), builtins::SUM);
            }
            if [NameShape::String, NameShape::Capitalised].contains(&shape) {
                let less = Builtin::Compare(Comparison::Less);
                self.infix(less, "<", [sort; 2], truth, builtins::CONDITION);
            }
        }
    }

    /// Reads `spelling exact` and the `outside` lines.
    fn read_lines(&mut self) -> Built {
        for (_, source) in &self.definition.shorthands {
            self.grammar.traits.exact |= source.has("spelling");
            let Some(message) = source.get("outside") else {
                continue;
            };
            source.allow(&["free"])?;
            let mut tokens = Vec::new();
            let written = finish(pieces(&source.phrase.text, Extras::Quotes));
            for (at, piece) in written.iter().enumerate() {
                let touches = at > 0 && written[at - 1].span.end == piece.span.start;
                if piece.kind == PieceKind::Quoted {
                    let inner = finish(pieces(piece.text.trim_matches('"'), Extras::None));
                    let parts = inner.iter().enumerate();
                    tokens.extend(
                        parts.map(|(at, part)| (part.text.into(), None, touches || at > 0)),
                    );
                } else {
                    tokens.push((
                        piece.text.into(),
                        self.grammar.sort_of_metavariable(piece.text),
                        touches,
                    ));
                }
            }
            let free = source.get("free");
            if tokens.is_empty() {
                return Err(source
                    .phrase
                    .error("this should be some symbols, or names and @free"));
            }
            let among = free
                .filter(|sort| !sort.text.is_empty())
                .map(|sort| self.sort_named(sort))
                .transpose()?;
            let message = unquoted(&message.text);
            self.grammar.traits.outside.push(Outside {
                message,
                tokens,
                free: free.is_some(),
                among,
            });
        }
        Ok(())
    }

    /// Reads the `@outside` of the function that was added last.
    pub(super) fn read_refusal(&mut self, source: &Annotated) -> Built {
        let symbols = source.get("with").map_or("", |list| &list.text);
        let function = JudgmentId(self.grammar.judgments.len() as u16 - 1);
        match source.get("outside") {
            Some(message) if self.grammar.judgment(function).inputs.len() == 1 => {
                self.grammar.traits.refusals.push(Refusal {
                    function,
                    message: unquoted(&message.text),
                    symbols: symbols.split_whitespace().map(unquoted).collect(),
                });
                Ok(())
            }
            None if !source.has("with") => Ok(()),
            _ => Err(source.phrase.error(
                "this is declared like `function twice(P) = x  @outside \"`{}` comes twice\"`",
            )),
        }
    }

    /// Reads `@lists`, `@otherwise`, `@weak`, and the `@error` of a `run` line.
    fn read_results(&mut self) -> Built {
        for (semantics, section) in self.definition.semantics.iter().enumerate() {
            for (at, run) in section.runs.iter().enumerate() {
                let errors = &mut self.grammar.traits.errors;
                errors.extend(run.conclusion.has("error").then_some((semantics, at)));
                self.read_lister(semantics, None, &run.conclusion)?;
            }
            for rule in &section.rules {
                let fault = |text: &Text| (semantics, rule.name.text.clone(), unquoted(&text.text));
                self.grammar
                    .traits
                    .faults
                    .extend(rule.conclusion.get("otherwise").map(fault));
                if rule.conclusion.has("folded") {
                    self.grammar
                        .traits
                        .folded_rules
                        .push((semantics, rule.name.text.clone()));
                }
                self.grammar
                    .traits
                    .weak
                    .extend(rule.conclusion.get("weak").map(fault));
                self.read_lister(semantics, Some(rule.name.text.clone()), &rule.conclusion)?;
            }
        }
        Ok(())
    }

    /// Reads a theorem's `@assumes` and `@like`, once the grammar is whole.
    pub(super) fn read_advice(&mut self) -> Built {
        let programs: Vec<SortId> = self.grammar.programs.iter().collect();
        for source in self
            .definition
            .theorems
            .iter()
            .map(|theorem| &theorem.title)
        {
            let option = |name: &Text| {
                let at = self
                    .definition
                    .options
                    .iter()
                    .position(|own| own.name == name.text);
                at.ok_or_else(|| name.error("@assumes takes the name of an option"))
            };
            let pattern = |text: &Text| {
                let parsed = self
                    .grammar
                    .parse_clean(&text.text, &Reading::new(Mode::Rule, &programs));
                let term = parsed.map_err(|error| text.locate(error))?.term;
                let is_phrase = term
                    .subterms()
                    .all(|part| self.grammar.role(part) == Role::Syntax);
                is_phrase
                    .then_some(term)
                    .ok_or_else(|| text.error("@like takes a program with metavariables in it"))
            };
            let advice = Advice {
                theorem: source.phrase.text.clone(),
                assumed: source.all("assumes").map(option).collect::<Built<_>>()?,
                patterns: source.all("like").map(pattern).collect::<Built<_>>()?,
            };
            self.grammar.traits.advice.push(advice);
        }
        Ok(())
    }

    fn read_lister(&mut self, semantics: usize, rule: Option<String>, source: &Annotated) -> Built {
        for value in source.all("lists") {
            let shape = || value.error("this should look like `@lists T \"- : {}\"`");
            let (name, line) = value.text.split_once(' ').ok_or_else(shape)?;
            self.sort_named(&value.slice(0, name.len()))?;
            self.grammar.traits.listers.push(Lister {
                semantics,
                rule: rule.clone(),
                metavariable: Symbol::new(name),
                line: unquoted(line),
            });
        }
        Ok(())
    }
}
