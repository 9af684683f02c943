//! The term and the cost of what a chart has read.

use super::{BRACKET, Chart, Cost, FIXED, Link, Phrase, Progress};
use crate::syntax::{grammar::*, tables::Dialect};
use crate::term::{Map, Origin, Term};
use crate::text::Span;

impl Chart<'_> {
    /// The term of an item that is under way, with `missing` for each operand still to come, and its cost so far.
    pub fn completed(&self, item: &Progress, missing: &Term) -> (Cost, Term) {
        let production = &self.grammar.productions[item.production];
        let mut operands = self.operands(item.operands);
        let rest = production.items[item.dot..].iter().filter_map(Item::sort);
        operands.extend(rest.map(|_| missing.clone()));
        let term = self.instantiate(&production.template, &operands, Origin::default());
        (item.cost + self.own_cost(item), term)
    }

    pub(super) fn origin(&mut self, start: usize) -> Origin {
        // A value was not written in the program, so it must not point into it.
        if !matches!(self.dialect, Dialect::Program | Dialect::Rule) {
            return Origin::default();
        }
        self.spans.push(Span::new(
            self.token_spans[start].start,
            self.token_spans[self.position()].end,
        ));
        Origin(self.spans.len() as u32)
    }

    fn own_cost(&self, item: &Progress) -> Cost {
        let length = (self.position() - item.origin) as Cost;
        match self.grammar.productions[item.production].preference {
            Preference::Fixed(weight) => FIXED * Cost::from(weight),
            Preference::Notation(weight) => {
                FIXED * Cost::from(weight + if self.in_condition { -4 } else { 4 })
            }
            Preference::Bracket => BRACKET * length,
            Preference::Closer => length,
        }
    }

    pub(super) fn finish(&mut self, item: Progress) -> Phrase {
        let (production, own) = (
            &self.grammar.productions[item.production],
            self.own_cost(&item),
        );
        let origin = self.origin(item.origin);
        let build =
            |link: Link| self.instantiate(&production.template, &self.operands(link), origin);
        let term = build(item.operands);
        let rival = item
            .rival
            .map(|link| build(Some(link)))
            .filter(|rival| *rival != term);
        let Progress {
            origin,
            left,
            right,
            ..
        } = item;
        Phrase {
            term,
            rival,
            production: Some(item.production),
            cost: item.cost + own,
            origin,
            left,
            right,
        }
    }

    fn instantiate(&self, template: &Template, operands: &[Term], origin: Origin) -> Term {
        match template {
            Template::Operand(index) => operands[*index].clone(),
            Template::Constant(term) => term.clone(),
            Template::Node(constructor, parts) => {
                let parts = parts
                    .iter()
                    .map(|part| self.instantiate(part, operands, origin))
                    .collect();
                let term = self
                    .grammar
                    .nested(self.grammar.make(*constructor, parts, origin));
                match self.dialect {
                    Dialect::Program | Dialect::Value => self.folded(term),
                    _ => term,
                }
            }
        }
    }

    /// In a program or a state, a map that is written out or updated is simply that map.
    fn folded(&self, term: Term) -> Term {
        match (self.grammar.role(&term), term.operands()) {
            (Role::Builtin(Builtin::Literal), [_]) => {
                let entry = |parts: &[Term]| {
                    (
                        parts[0].clone(),
                        parts.get(1).cloned().unwrap_or(Term::integer(0)),
                    )
                };
                Term::from(self.grammar.entries(&term).map(entry).collect::<Map>())
            }
            (Role::Builtin(Builtin::Update), [Term::Map(map), key, value]) => {
                let mut map = Map::clone(map);
                map.insert(key.clone(), value.clone());
                map.into()
            }
            _ => term,
        }
    }
}

impl Grammar {
    /// The key, and for a map the value, of each entry of a written-out collection.
    pub fn entries<'a>(&'a self, literal: &'a Term) -> impl Iterator<Item = &'a [Term]> {
        let more = |list: &Term| self.role(list) == Role::Builtin(Builtin::Entries);
        let lists = std::iter::successors(literal.operands().first(), move |list| {
            list.operands().last().filter(|_| more(list))
        });
        lists.map(move |list| &list.operands()[..list.operands().len() - usize::from(more(list))])
    }
}
