//! The message for a text that has two readings.

use crate::syntax::{ANY, Grammar, Item, Parsed, Printer, unicode};
use crate::term::{SortId, Term};
use crate::text::Diagnostic;

impl Grammar {
    /// Shows both readings of the smallest phrase that has two.
    pub(in crate::syntax) fn ambiguity(&self, parsed: &Parsed, rival: &Term) -> Diagnostic {
        let (mut one, mut other) = (&parsed.term, rival);
        while one.constructor() == other.constructor() {
            let differing: Vec<_> = one
                .operands()
                .iter()
                .zip(other.operands())
                .filter(|(own, theirs)| own != theirs)
                .collect();
            match differing[..] {
                [(own, theirs)] if own.size() > 1 && theirs.size() > 1 => {
                    (one, other) = (own, theirs)
                }
                _ => break,
            }
        }
        let show = |term: &Term| {
            let printer = Printer {
                all_brackets: true,
                limit: 60,
                ..Printer::new(self)
            };
            unicode(&printer.print(term, ANY))
        };
        let (first, second) = (show(one), show(other));
        let message = match first == second {
            true => format!("`{first}` has two readings: {}", self.contrast(one, other)),
            false => format!(
                "this has two readings, `{first}` and `{second}`: add brackets to choose one"
            ),
        };
        Diagnostic::error(parsed.span(one.origin()).unwrap_or_default(), message)
    }

    /// Tells apart two readings that are printed alike, by the first place where they differ.
    fn contrast(&self, mut one: &Term, mut other: &Term) -> String {
        while one.constructor() == other.constructor()
            && let Some(pair) =
                (one.operands().iter().zip(other.operands())).find(|(own, theirs)| own != theirs)
        {
            (one, other) = pair;
        }
        let declared = |term: &Term| {
            let production = term.constructor().and_then(|id| self.primary(id));
            let is_named = |sort: &SortId| {
                !self.sort(*sort).stems.is_empty() && self.sorts_of(term).contains(*sort)
            };
            let narrowest = self
                .sort_ids()
                .filter(is_named)
                .max_by_key(|sort| self.sort(*sort).supersets.iter().count());
            let noun = narrowest.map_or("a judgment".into(), |sort| self.noun(sort));
            let stem =
                |item: &Item| match item.sort().and_then(|sort| self.sort(sort).stems.first()) {
                    Some(stem) if item.text == "_" => Item {
                        text: stem.clone(),
                        ..item.clone()
                    },
                    _ => item.clone(),
                };
            let items: Vec<Item> = production
                .iter()
                .flat_map(|own| &own.items)
                .map(stem)
                .collect();
            match items.is_empty() {
                true => noun,
                false => format!(
                    "{noun} of the form `{}`",
                    unicode(&self.written_items(&items))
                ),
            }
        };
        match (declared(one), declared(other)) {
            (first, second) if first == second => {
                format!("{first} is declared twice, so remove one of them")
            }
            (first, second) => format!("as {first} and as {second}"),
        }
    }
}
