//! Refuses what a definition's `outside` lines name: text that is right in a larger language.

use crate::syntax::Parsed;
use crate::syntax::grammar::{ANY, Grammar, Outside};
use crate::syntax::pieces::{Piece, PieceKind};
use crate::term::Term;
use crate::text::{Diagnostic, Span, shortened};

impl Outside {
    fn refusal(&self, text: &str, span: Span) -> Diagnostic {
        Diagnostic::error(span, self.message.replace("{}", &shortened(text, 40)))
    }
}

impl Grammar {
    /// Whether a mistake is one that an `outside` line or an `@outside` function names.
    pub(crate) fn is_outside(&self, mistake: &Diagnostic) -> bool {
        let lines = self.traits.outside.iter().map(|line| &line.message);
        let functions = self.traits.refusals.iter().map(|own| &own.message);
        lines
            .chain(functions)
            .any(|message| (message.split("{}")).all(|words| mistake.message.contains(words)))
    }

    /// The first place in a program at which the symbols of an `outside` line stand.
    pub(in crate::syntax) fn outside_symbols(
        &self,
        text: &str,
        pieces: &[Piece],
    ) -> Option<Diagnostic> {
        let lines = self.traits.outside.iter().filter(|line| !line.free);
        // Most lines start with a symbol, and most symbols start no line.
        let mut by_first = rustc_hash::FxHashMap::<Option<&str>, Vec<(usize, &Outside)>>::default();
        for (index, line) in lines.enumerate() {
            let (first, sort, _) = &line.tokens[0];
            by_first
                .entry(sort.is_none().then_some(first))
                .or_default()
                .push((index, line));
        }
        let pieces: Vec<&Piece> = pieces
            .iter()
            .filter(|piece| !by_first.is_empty() && !piece.is_comment())
            .collect();
        (0..pieces.len()).find_map(|start| {
            let candidates = [Some(pieces[start].text), None].map(|first| by_first.get(&first));
            let fitting = candidates.into_iter().flatten().flatten();
            let fitting = fitting.filter(|(_, line)| self.starts_with(&pieces[start..], line));
            let (_, line) = fitting.min_by_key(|(index, _)| *index)?;
            let span = Span::new(
                pieces[start].span.start,
                pieces[start + line.tokens.len() - 1].span.end,
            );
            Some(line.refusal(&text[span.start..span.end], span))
        })
    }

    fn starts_with(&self, pieces: &[&Piece], line: &Outside) -> bool {
        let tokens = || line.tokens.iter().zip(pieces).enumerate();
        let written = tokens().all(|(at, ((text, sort, touches), piece))| {
            (sort.is_some() || piece.text == text)
                && (!touches || pieces[at - 1].span.end == piece.span.start)
        });
        let leaf = |piece: &Piece| match piece.kind {
            PieceKind::Number => Some(Term::integer(0)),
            PieceKind::Word if piece.text.starts_with('\'') || self.is_name(piece.text) => {
                Some(Term::name(piece.text))
            }
            _ => None,
        };
        written
            && pieces.len() >= line.tokens.len()
            && tokens().all(|(_, ((_, sort, _), piece))| {
                sort.is_none_or(|sort| {
                    leaf(piece).is_some_and(|leaf| self.sorts_of(&leaf).contains(sort))
                })
            })
    }

    /// The first use of a name that is `@free` in an `outside` line, and that the program nowhere defines.
    pub(in crate::syntax) fn outside_name(&self, parsed: &Parsed) -> Option<Diagnostic> {
        let lines = self.traits.outside.iter().filter(|line| line.free);
        let mut by_name = rustc_hash::FxHashMap::<&str, &Outside>::default();
        for line in lines {
            by_name.extend(line.tokens.iter().map(|(name, ..)| (name.as_str(), line)));
        }
        let defined = std::cell::LazyCell::new(|| self.names_bound_anywhere(&parsed.term));
        let wholes = parsed.term.subterms().take_while(|_| !by_name.is_empty());
        let operands = wholes.flat_map(|whole| {
            let sorts = whole
                .constructor()
                .map_or(&[][..], |id| &self.constructor(id).operands);
            whole.operands().iter().zip(sorts.iter().copied())
        });
        let mut parts = [(&parsed.term, ANY)].into_iter().chain(operands);
        parts.find_map(|(part, place)| match part {
            Term::Name(name, origin) => {
                let line = by_name.get(name.text())?;
                let counts = line
                    .among
                    .is_none_or(|sort| self.names_at(place).contains(sort));
                (counts && !defined.contains(name)).then_some(())?;
                Some(line.refusal(name.text(), parsed.span(*origin)?))
            }
            _ => None,
        })
    }
}
