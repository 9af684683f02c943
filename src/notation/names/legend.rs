//! What names stand for.

use super::measure::Form;
use super::{Brevity, Legend, Names};
use crate::notation::{Figure, Style};
use crate::pace::{finish, pause};
use crate::sorting::Order;
use crate::syntax::{ANY, Class, Position, Printer, Token};
use crate::term::{Map, SortId, Symbol, Term};
use rustc_hash::FxHashSet;

/// A phrase in a definition is written out up to this many characters, or the legend would never end.
const LONGEST: usize = 150;

impl Names {
    fn entry(&self, name: &str) -> Option<(Term, SortId)> {
        let table = self.table.borrow();
        let given = table.by_name.get(name).map(|at| &table.named[*at]);
        let declared = || {
            self.grammar()
                .extensions
                .terms
                .iter()
                .find(|own| own.0 == name)
        };
        (given.map(|(_, term, sort)| (term.clone(), *sort)))
            .or_else(|| Some((declared()?.1.clone(), ANY)))
    }

    /// A map as a change to one of `bases`, if that is shorter.
    fn as_change(&self, term: &Term, sort: SortId, bases: &[String]) -> Option<Term> {
        let new = term.as_map().filter(|map| map.len() <= 500)?;
        let change = |base: &String| {
            let (old, _) = self.entry(base).filter(|base| base.1 == sort)?;
            let old = old.as_map()?;
            if old.len() > new.len() || old.len() + 3 < new.len() {
                return None;
            }
            let changed = new
                .iter()
                .filter(|(key, value)| old.get(key) != Some(value));
            let changed: Map = changed
                .take(4)
                .map(|(key, value)| (key.clone(), value.clone()))
                .collect();
            let shorter = changed.len() < new.len()
                && changed.len() <= 3
                && old.iter().all(|(key, _)| new.contains(key));
            shorter.then(|| (changed, Term::Meta(Symbol::new(base), sort)))
        };
        let size = |map: &Map| {
            map.iter()
                .map(|(_, value)| u64::from(value.size()))
                .sum::<u64>()
        };
        let changes = bases.iter().rev().take(8).filter_map(change);
        let (changed, base) = changes.min_by_key(|(changed, _)| (changed.len(), size(changed)))?;
        changed
            .sorted()
            .into_iter()
            .try_fold(base, |map, (key, value)| {
                self.grammar().written_update(sort, map, key, value)
            })
    }

    /// What a name stands for. A map is given by its change from one of `bases`, if that is shorter.
    pub fn definition(&self, name: &str, bases: &[String], brevity: Brevity) -> Option<Vec<Token>> {
        self.definition_among(name, bases, brevity, &FxHashSet::default())
    }

    /// The same, in a view that uses some names. A part that has one of them goes by it here too.
    fn definition_among(
        &self,
        name: &str,
        bases: &[String],
        brevity: Brevity,
        in_view: &FxHashSet<String>,
    ) -> Option<Vec<Token>> {
        let (term, sort) = self.entry(name)?;
        let change = self.as_change(&term, sort, bases);
        let is_named = |part: &Term, sort: SortId| match self.form(part, sort) {
            _ if self.known(part).is_some_and(|own| in_view.contains(&own)) => true,
            // The view may have it written out, around a redex.
            Form::Declared => false,
            _ => brevity != Brevity::NONE && self.is_long(part, sort, brevity),
        };
        let abbreviate = |part: &Term, at: Position| {
            let is_endless = || {
                brevity != Brevity::NONE
                    && self.form(part, at.sort) == Form::Phrase
                    && self.width(part, at.sort, LONGEST, &is_named) > LONGEST
            };
            (at.depth > 0 && (is_named(part, at.sort) || is_endless()))
                .then(|| self.name(part, at.sort))
        };
        let printer = Printer {
            limit: Style::paper(brevity).limit,
            abbreviate: Some(&abbreviate),
            ..Printer::new(self.grammar())
        };
        let mut tokens = printer.print(change.as_ref().unwrap_or(&term), sort);
        // The base is the one metavariable that is a name; any other is an unknown, or the reader's.
        for token in &mut tokens {
            if token.class == Class::Metavariable && self.meaning(&token.text).is_some() {
                token.class = Class::Abbreviation;
            }
        }
        Some(tokens)
    }

    /// The definitions of the names in some figures, and of the names in those, up to `most` of them.
    pub fn legend<'a>(
        &self,
        figures: impl IntoIterator<Item = &'a Figure>,
        brevity: Brevity,
        most: usize,
    ) -> Legend {
        finish(self.legend_paced(&figures.into_iter().collect::<Vec<_>>(), brevity, most))
    }

    /// The same for any rows of tokens, such as a list of steps.
    pub fn legend_of_rows(&self, rows: &[&[Token]], brevity: Brevity, most: usize) -> Legend {
        finish(self.define(rows, brevity, most))
    }

    pub(crate) async fn legend_paced(
        &self,
        figures: &[&Figure],
        brevity: Brevity,
        most: usize,
    ) -> Legend {
        let rows: Vec<&[Token]> = figures.iter().flat_map(|figure| figure.rows()).collect();
        self.define(&rows, brevity, most).await
    }

    async fn define(&self, rows: &[&[Token]], brevity: Brevity, most: usize) -> Legend {
        fn collect(tokens: &[Token], seen: &mut FxHashSet<String>, names: &mut Vec<String>) {
            for token in tokens {
                if token.class == Class::Abbreviation && seen.insert(token.text.clone()) {
                    names.push(token.text.clone());
                }
            }
        }
        let (mut seen, mut names) = (FxHashSet::default(), Vec::new());
        for row in rows {
            collect(row, &mut seen, &mut names);
        }
        let mut next = 0;
        while let Some(name) = names.get(next).filter(|_| next < most) {
            // The names in a base have been collected, so a map's change from it has all that are new.
            let definition = self.definition_among(name, &names[..next], brevity, &seen);
            collect(&definition.unwrap_or_default(), &mut seen, &mut names);
            next += 1;
            pause().await;
        }
        names.truncate(most);
        names.order_by_key(|name| {
            let (stem, digits, _) = Symbol::parts(name);
            (
                self.meaning(name)
                    .is_some_and(|term| term.as_map().is_some()),
                stem.to_string(),
                digits.parse::<usize>().unwrap_or(0),
            )
        });
        let mut legend = Legend::new();
        for (at, name) in names.iter().enumerate() {
            let definition = self.definition_among(name, &names[..at], brevity, &seen);
            legend.extend(definition.map(|tokens| (Token::new(name, Class::Abbreviation), tokens)));
            pause().await;
        }
        legend
    }
}
