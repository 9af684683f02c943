//! The looser ways in which people write a language's judgments and stores. They are only ever read.

use super::{builtins::*, *};
use crate::definition::Associativity;
use crate::syntax::pasted::omitted;
use crate::term::Map;
use std::ops::Range;

/// What it costs to leave out a part of a judgment, or a map's brackets: more than any reading that does not.
const OMISSION: i32 = 12;

/// The symbols of a judgment's form, each operand with its index among the form's.
type Symbols = Vec<(Item, Option<usize>)>;

impl Builder<'_> {
    pub(super) fn add_pasted(&mut self) {
        for sort in self.grammar.sort_ids() {
            self.add_pasted_map(sort);
        }
        for id in 0..self.grammar.productions.len() {
            self.add_shortened_forms(id);
        }
    }

    /// `x:int, y:bool` with no brackets, and updates of several entries at once in each course's notation.
    fn add_pasted_map(&mut self, map: SortId) -> Option<()> {
        let SortKind::Collection(Collection {
            key,
            value: Some(value),
            ..
        }) = self.grammar.sort(map).kind
        else {
            return None;
        };
        let find = |builder: &Self, builtin: Builtin, fits: &dyn Fn(&Constructor) -> bool| {
            let mut constructors = builder.grammar.constructors.iter();
            let at =
                constructors.position(|own| own.role == Role::Builtin(builtin) && fits(own))?;
            Some(ConstructorId(at as u16))
        };
        let literal = find(self, Builtin::Literal, &|own| {
            own.sorts == self.supersets(map)
        })?;
        let list = self.grammar.constructor(literal).operands[0];
        let overriding = find(self, Builtin::Override, &|own| own.operands[0] == map)?;
        let entries = |operand: usize| Template::Node(literal, vec![Template::Operand(operand)]);

        let items = self.notation("_", &[list]);
        self.production(items, entries(0), Modes::PASTED).preference = Preference::Fixed(OMISSION);
        for (shape, sorts, base, level) in [
            ("_ [ _ ]", [map, list], 0, POSTFIX),
            ("_ { _ }", [map, list], 0, POSTFIX),
            ("_ + { _ }", [map, list], 0, POSTFIX),
            ("[ _ ] _", [list, map], 1, POSTFIX),
        ] {
            let items = self.notation(shape, &sorts);
            let parts = vec![Template::Operand(base), entries(1 - base)];
            let production =
                self.production(items, Template::Node(overriding, parts), Modes::PASTED);
            production.level = Some((level, Associativity::Left));
            // Of `[…][…]`, the second updates the first unless the language's own notation says otherwise.
            production.preference = Preference::Notation(2 + base as i32);
        }
        for (builtin, rest) in [(Builtin::Entry, ""), (Builtin::Entries, " , _")] {
            let entry = find(self, builtin, &|own| own.sorts == Sorts::only(list))?;
            for (shape, sorts, order) in [
                ("_ ← _", [key, value, list], [0, 1, 2]),
                ("_ / _", [value, key, list], [1, 0, 2]),
            ] {
                let items = self.notation(&[shape, rest].concat(), &sorts);
                let parts = order[..operand_sorts(&items).len()]
                    .iter()
                    .copied()
                    .map(Template::Operand);
                self.production(items, Template::Node(entry, parts.collect()), Modes::PASTED);
            }
        }
        Some(())
    }

    /// A judgment with its context left out, its stores, or both: `⊢ e : T`, `e : T`, `e ⟶ e'`.
    fn add_shortened_forms(&mut self, id: usize) -> Option<()> {
        let production = self.grammar.productions[id].clone();
        let constructor = production
            .constructor()
            .filter(|_| production.modes == Modes::RULE)
            .filter(|own| self.grammar.constructor(*own).printed_by.last() == Some(&id))?;
        let Role::Form { judgment, .. } = self.grammar.constructor(constructor).role else {
            return None;
        };
        let context = match self.grammar.judgment(judgment).kind {
            JudgmentKind::Function => return None,
            _ => self.context_length(judgment, &production.items),
        };
        let mut operands = 0..;
        let indexed = |item: &Item| (item.clone(), item.sort().and_then(|_| operands.next()));
        let whole: Symbols = production.items.iter().map(indexed).collect();
        let turnstile = whole.iter().position(|(item, _)| item.text == "⊢");
        let mut starts = vec![0];
        starts.extend(turnstile.filter(|at| (1..context).contains(at)));
        starts.extend((context > 0).then_some(context));
        for (omissions, start) in starts.into_iter().enumerate() {
            let kept = &whole[start..];
            if start > 0 {
                self.add_shortened(constructor, kept, omissions as i32);
            }
            let unbracketed = self.without_brackets(kept);
            if unbracketed.len() < kept.len() {
                self.add_shortened(constructor, &unbracketed, omissions as i32 + 1);
            }
            let storeless = self.without_stores(kept);
            if storeless.len() < kept.len() {
                self.add_shortened(constructor, &storeless, omissions as i32 + 1);
            }
        }
        Some(())
    }

    fn is_collection(&self, item: &Item) -> bool {
        let kind = item.sort().map(|sort| &self.grammar.sort(sort).kind);
        matches!(kind, Some(SortKind::Collection(_)))
    }

    /// How many of a form's symbols are its context, the turnstile included.
    fn context_length(&self, id: JudgmentId, items: &[Item]) -> usize {
        let judgment = self.grammar.judgment(id);
        if judgment.is_transition() {
            let operands = (0..items.len()).filter(|at| items[*at].sort().is_some());
            let first = operands.into_iter().nth(judgment.context()).unwrap_or(0);
            let opened = first > 0 && ["⟨", "("].contains(&items[first - 1].text.as_str());
            return first - usize::from(opened);
        }
        let turnstile = items.iter().position(|item| item.text == "⊢");
        let is_context = |item: &Item| item.sort().is_none() || self.is_collection(item);
        turnstile
            .filter(|at| items[..*at].iter().all(is_context))
            .map_or(0, |at| at + 1)
    }

    /// The symbols without the brackets of their configurations, which a copy from a PDF often loses.
    fn without_brackets(&self, symbols: &[(Item, Option<usize>)]) -> Symbols {
        let is_kept = |(item, _): &&(Item, _)| !["⟨", "⟩"].contains(&item.text.as_str());
        let has_store = symbols.iter().any(|(item, _)| self.is_collection(item));
        symbols
            .iter()
            .filter(|symbol| !has_store || is_kept(symbol))
            .cloned()
            .collect()
    }

    /// The symbols with each `⟨e, s⟩` or `⟨ρ, e⟩` cut down to its `e`.
    fn without_stores(&self, symbols: &[(Item, Option<usize>)]) -> Symbols {
        let phrase_in = |range: Range<usize>| match symbols.get(range)? {
            [(open, None), first, (comma, None), second, (_, None)]
                if ["⟨", "("].contains(&open.text.as_str()) && comma.text == "," =>
            {
                match (self.is_collection(&first.0), self.is_collection(&second.0)) {
                    (false, true) => Some(first.clone()),
                    (true, false) => Some(second.clone()),
                    _ => None,
                }
            }
            _ => None,
        };
        let (mut kept, mut at) = (Symbols::new(), 0);
        while at < symbols.len() {
            let phrase = phrase_in(at..at + 5);
            let length = if phrase.is_some() { 5 } else { 1 };
            kept.push(phrase.unwrap_or_else(|| symbols[at].clone()));
            at += length;
        }
        kept
    }

    fn add_shortened(
        &mut self,
        form: ConstructorId,
        kept: &[(Item, Option<usize>)],
        omissions: i32,
    ) {
        let written: Vec<usize> = kept.iter().filter_map(|(_, operand)| *operand).collect();
        if written.len() == kept.len() {
            return;
        }
        let sorts = &self.grammar.constructor(form).operands;
        // A turnstile with nothing before it has an empty context.
        let is_empty = |operand: usize| {
            let is_map = matches!(
                self.grammar.sort(sorts[operand]).kind,
                SortKind::Collection(_)
            );
            is_map && kept[0].0.text == "⊢" && written.first().is_some_and(|first| operand < *first)
        };
        let part = |operand: usize| match written.iter().position(|own| *own == operand) {
            Some(at) => Template::Operand(at),
            None if is_empty(operand) => Template::Constant(Map::default().into()),
            None => Template::Constant(omitted()),
        };
        let parts = (0..self.grammar.constructor(form).operands.len())
            .map(part)
            .collect();
        let items = kept.iter().map(|(item, _)| item.clone()).collect();
        self.production(items, Template::Node(form, parts), Modes::PASTED)
            .preference = Preference::Fixed(OMISSION * omissions);
    }
}
