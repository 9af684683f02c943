//! The message for a text that has two readings.

use crate::syntax::{ANY, Grammar, Parsed, Printer, SortKind, unicode};
use crate::term::Term;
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
            let tokens = Printer {
                all_brackets: true,
                limit: 60,
                ..Printer::new(self)
            }
            .print(term, ANY);
            let noun = self.sort_ids().rfind(|sort| {
                self.sorts_of(term).contains(*sort) && self.sort(*sort).kind == SortKind::Syntax
            });
            (
                unicode(&tokens),
                noun.map_or("a judgment".into(), |sort| self.noun(sort)),
            )
        };
        let ((first, first_noun), (second, second_noun)) = (show(one), show(other));
        let message = match first == second {
            true => format!("`{first}` has two readings: as {first_noun} and as {second_noun}"),
            false => format!(
                "this has two readings, `{first}` and `{second}`: add brackets to choose one"
            ),
        };
        Diagnostic::error(parsed.span(one.origin()).unwrap_or_default(), message)
    }
}
