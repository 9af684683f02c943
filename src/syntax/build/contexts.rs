//! Evaluation contexts: finds the sorts that are, pairs each alternative with the phrase that it is a part of, and
//! adds the notation `E[e]`.

use super::{builtins::POSTFIX, *};
use crate::definition::Associativity;
use crate::term::{Symbol, Term};

const HOLES: [&str; 5] = ["[]", "[·]", "[.]", "[_]", "□"];

fn is_hole(alternative: &Alternative) -> bool {
    let text: String = alternative
        .items
        .iter()
        .map(|item| item.text.as_str())
        .collect();
    HOLES.contains(&text.as_str())
}

/// The stems of the words that a text has just before a `[`, as in `E[e]`.
fn filled_stems(text: &Text) -> impl Iterator<Item = &str> {
    text.text.match_indices('[').filter_map(|(at, _)| {
        let mut words = text.text[..at].rsplit(|c: char| !c.is_alphanumeric() && c != '\'');
        Some(Symbol::parts(words.next()?).0)
    })
}

/// For each sort that may be of contexts, the sorts that it may make when it is filled.
type Targets = Vec<(SortId, Sorts)>;

fn targets_of(targets: &Targets, sort: SortId) -> Option<Sorts> {
    let found = targets.iter().find(|(own, _)| *own == sort);
    found.map(|(_, sorts)| *sorts)
}

impl Builder<'_> {
    /// A sort is of contexts if a rule fills one, and the definition gives `E[e]` no meaning of its own.
    fn filled_sorts(&self) -> Vec<SortId> {
        let definition = self.definition;
        let equations = definition
            .functions
            .iter()
            .flat_map(|function| &function.equations);
        let rules = definition
            .semantics
            .iter()
            .flat_map(|section| &section.rules);
        let uses = (rules.chain(equations)).flat_map(|rule| {
            rule.premises
                .iter()
                .chain(&rule.conditions)
                .chain([&rule.conclusion.phrase])
        });
        let alternatives = definition.sorts.iter().flat_map(|sort| &sort.alternatives);
        let judgments = definition
            .semantics
            .iter()
            .flat_map(|section| &section.judgments);
        let declarations = (alternatives.filter(|source| !source.has("internal")))
            .chain(judgments.map(|judgment| &judgment.form))
            .chain(
                definition
                    .functions
                    .iter()
                    .map(|function| &function.signature),
            )
            .map(|source| &source.phrase)
            .chain(definition.shorthands.iter().map(|(short, _)| short));
        let used: Vec<&str> = uses.flat_map(filled_stems).collect();
        let declared: Vec<&str> = declarations.flat_map(filled_stems).collect();
        let is_filled = |sort: &SortId| {
            let stems = &self.grammar.sort(*sort).stems;
            let among = |words: &[&str]| stems.iter().any(|stem| words.contains(&stem.as_str()));
            among(&used) && !among(&declared)
        };
        self.grammar.sort_ids().filter(is_filled).collect()
    }

    /// The production of `target` that an alternative is, with a hole in the operand that is given too.
    fn counterpart(
        &self,
        frame: &Alternative,
        target: SortId,
        targets: &Targets,
    ) -> Option<(usize, usize)> {
        let (grammar, operands) = (&self.grammar, operand_sorts(&frame.items));
        let holes = (0..operands.len()).filter(|at| targets_of(targets, operands[*at]).is_some());
        let [hole] = holes.collect::<Vec<_>>()[..] else {
            return None;
        };
        let fits = |id: &usize| {
            let production = &grammar.productions[*id];
            let agree = |own: SortId, other: SortId| match targets_of(targets, own) {
                // A list with a hole is of no particular length.
                Some(inner) => inner.iter().any(|inner| {
                    grammar.includes(other, inner)
                        || (self.is_list(other)
                            && self.is_list(inner)
                            && grammar.includes(inner, other))
                }),
                None => grammar.includes(other, own),
            };
            let constructor = production.constructor().map(|id| grammar.constructor(id));
            constructor.is_some_and(|own| own.role == Role::Syntax && own.sorts.contains(target))
                && same_shape(&frame.items, &production.items, agree)
        };
        Some(((0..grammar.productions.len()).find(fits)?, hole))
    }

    fn find_targets(&self) -> Targets {
        let grammar = &self.grammar;
        let syntax = || {
            grammar
                .sort_ids()
                .filter(|sort| grammar.sort(*sort).kind == SortKind::Syntax)
        };
        // Those that lead to a hole, with one operand that does in each other alternative.
        let mut holed: Vec<SortId> = syntax()
            .filter(|sort| grammar.sort(*sort).alternatives.iter().any(is_hole))
            .collect();
        let leads = |holed: &[SortId], alternative: &Alternative| {
            is_hole(alternative)
                || operand_sorts(&alternative.items)
                    .iter()
                    .any(|sort| holed.contains(sort))
        };
        while let Some(sort) = syntax().find(|sort| {
            !holed.contains(sort)
                && grammar
                    .sort(*sort)
                    .alternatives
                    .iter()
                    .any(|own| leads(&holed, own))
        }) {
            holed.push(sort);
        }
        loop {
            let before = holed.clone();
            holed.retain(|sort| {
                grammar
                    .sort(*sort)
                    .alternatives
                    .iter()
                    .all(|own| leads(&before, own))
            });
            if holed == before {
                break;
            }
        }
        let phrases: Sorts = syntax()
            .filter(|sort| !holed.contains(sort))
            .map(Sorts::only)
            .collect();
        let mut targets: Targets = holed.into_iter().map(|sort| (sort, phrases)).collect();
        loop {
            let before = targets.clone();
            for (sort, sorts) in &mut targets {
                let frames = grammar
                    .sort(*sort)
                    .alternatives
                    .iter()
                    .filter(|own| !is_hole(own));
                let makes = |target: &SortId| {
                    frames
                        .clone()
                        .all(|frame| self.counterpart(frame, *target, &before).is_some())
                };
                *sorts = sorts.iter().filter(makes).map(Sorts::only).collect();
            }
            if targets == before {
                return targets;
            }
        }
    }

    pub(super) fn add_contexts(&mut self) -> Built {
        let has_hole = |sort: &Sort| sort.alternatives.iter().any(is_hole);
        if !self.grammar.sorts.iter().any(has_hole) {
            return Ok(());
        }
        let filled = self.filled_sorts();
        let targets = if filled.is_empty() {
            Vec::new()
        } else {
            self.find_targets()
        };
        let (mut pending, mut contexts) = (filled, Vec::<Context>::new());
        while let Some(sort) = pending.pop() {
            let Some(sorts) = targets_of(&targets, sort)
                .filter(|_| contexts.iter().all(|known| known.sort != sort))
            else {
                continue;
            };
            let narrowest = |target: &SortId| {
                sorts
                    .iter()
                    .all(|other| self.grammar.includes(other, *target))
            };
            let target = sorts.iter().find(narrowest).or(sorts.iter().next());
            let context = self.context(
                sort,
                target.ok_or_else(|| self.misfit(sort, &targets))?,
                &targets,
            );
            let inner = context
                .frames
                .iter()
                .filter_map(|frame| frame.inner.sort_of_metavariable());
            pending.extend(inner);
            contexts.push(context);
        }
        self.grammar.extensions.contexts = contexts;
        (0..self.grammar.extensions.contexts.len()).try_for_each(|index| self.add_plugs(index))
    }

    /// Blames the alternative that is a part of no phrase.
    fn misfit(&self, sort: SortId, targets: &Targets) -> Diagnostic {
        let all: Sorts = self.grammar.sort_ids().map(Sorts::only).collect();
        let open: Targets = targets.iter().map(|(sort, _)| (*sort, all)).collect();
        let is_part = |frame: &Alternative| {
            let mut phrases = all
                .iter()
                .filter(|sort| *sort != ANY && targets_of(targets, *sort).is_none());
            is_hole(frame) || phrases.any(|target| self.counterpart(frame, target, &open).is_some())
        };
        let at = self
            .grammar
            .sort(sort)
            .alternatives
            .iter()
            .position(|frame| !is_part(frame));
        let declaration = self
            .declared
            .iter()
            .position(|own| *own == sort)
            .map(|at| &self.definition.sorts[at]);
        let text = declaration.map_or(&self.definition.id, |own| {
            at.map_or(&own.stems[0], |at| &own.alternatives[at].phrase)
        });
        text.error("each alternative of a context is a phrase of one sort, with a context in place of one operand")
    }

    fn context(&mut self, sort: SortId, target: SortId, targets: &Targets) -> Context {
        let (mut empty, mut frames) = (None, Vec::new());
        for alternative in self.grammar.sort(sort).alternatives.clone() {
            let Makes::Constructor(own) = alternative.makes else {
                continue;
            };
            let printers = self.grammar.constructor(own).printed_by.clone();
            let Some((counterpart, at)) = self.counterpart(&alternative, target, targets) else {
                // In a condition, `[]` is this and not the empty map.
                for id in printers {
                    self.grammar.productions[id].preference = Preference::Fixed(-1);
                }
                empty = Some(Term::atom(own));
                continue;
            };
            let production = self.grammar.productions[counterpart].clone();
            for id in printers {
                let level = &mut self.grammar.productions[id].level;
                *level = if operand_sorts(&production.items).len() == 3 {
                    level.or(production.level)
                } else {
                    production.level
                };
            }
            let metavariable = |(at, sort): (usize, SortId)| {
                let unnamed = targets_of(targets, sort).map_or("list", |_| "context");
                let stem = self
                    .grammar
                    .sort(sort)
                    .stems
                    .first()
                    .map_or(unnamed, String::as_str);
                Term::Meta(Symbol::new(&format!("{stem}{}", at + 1)), sort)
            };
            let mut operands: Vec<Term> = operand_sorts(&alternative.items)
                .into_iter()
                .enumerate()
                .map(metavariable)
                .collect();
            let context = self.grammar.pattern(own, operands.clone());
            let hole = metavariable((at, operand_sorts(&production.items)[at]));
            let inner = std::mem::replace(&mut operands[at], hole.clone());
            let phrase = self.instance(&production.template, &operands);
            frames.push(Frame {
                context,
                inner,
                phrase,
                hole,
            });
        }
        Context {
            sort,
            target,
            empty,
            frames,
            plugs: Vec::new(),
        }
    }

    fn instance(&self, template: &Template, operands: &[Term]) -> Term {
        match template {
            Template::Operand(at) => operands[*at].clone(),
            Template::Constant(term) => term.clone(),
            Template::Node(id, parts) => self
                .grammar
                .pattern(*id, parts.iter().map(|part| self.instance(part, operands))),
        }
    }

    fn add_plugs(&mut self, index: usize) -> Built {
        let Context { sort, target, .. } = self.grammar.extensions.contexts[index];
        let reached = self.grammar.contexts_within(sort).into_iter();
        let holes: Sorts = reached
            .filter(|inner| inner.empty.is_some())
            .map(|inner| Sorts::only(inner.target))
            .collect();
        for hole in holes.iter() {
            let (items, id) = (
                self.notation("_ [ _ ] ␣ = ␣ _", &[sort, hole, target]),
                self.next_judgment(),
            );
            let call = self.grammar.productions.len();
            self.add_signature(&items, target);
            self.grammar.productions[call].level = Some((POSTFIX, Associativity::Left));
            self.grammar.set_purpose(id, Purpose::BuiltIn);
            self.grammar.extensions.contexts[index]
                .plugs
                .push((hole, id));
        }
        self.check_size()
    }
}

impl Grammar {
    /// A sort of contexts, and those that can stand inside one.
    pub(crate) fn contexts_within(&self, sort: SortId) -> Vec<&Context> {
        let (mut found, mut pending) = (Vec::<&Context>::new(), vec![sort]);
        while let Some(sort) = pending.pop() {
            if let Some(context) = self
                .context(sort)
                .filter(|_| found.iter().all(|known| known.sort != sort))
            {
                pending.extend(
                    context
                        .frames
                        .iter()
                        .filter_map(|frame| frame.inner.sort_of_metavariable()),
                );
                found.push(context);
            }
        }
        found
    }
}
