//! Splits the text of a production into terminals and operands.

use super::*;
use crate::pace::finish;
use crate::syntax::lexer::canonical_name;
use crate::syntax::pieces::{Extras, PieceKind, pieces};
use crate::syntax::spelling;
use crate::term::Symbol;
use crate::text::Span;

/// Symbols that never join their neighbours.
const SOLITARY: &str = "()[]{}⟨⟩⟦⟧⦇⦈,;λ·";

impl Builder<'_> {
    pub(super) fn terminal(&mut self, text: &str, compares: bool) -> Part {
        let terminal = Terminal {
            text: text.to_string(),
            compares,
        };
        let terminals = &mut self.grammar.terminals;
        Part::Terminal(
            terminals
                .iter()
                .position(|known| *known == terminal)
                .unwrap_or_else(|| {
                    terminals.push(terminal);
                    terminals.len() - 1
                }),
        )
    }

    /// The items of built-in notation: each `_` takes the next sort, and each `␣` is a space.
    pub(super) fn notation(&mut self, shape: &str, sorts: &[SortId]) -> Vec<Item> {
        let (mut sorts, mut items, mut spaced) = (sorts.iter(), Vec::new(), false);
        for text in shape.split_whitespace() {
            if text != "␣" {
                let operand = if text == "_" { sorts.next() } else { None };
                let part =
                    operand.map_or_else(|| self.terminal(text, false), |sort| Part::Operand(*sort));
                items.push(Item {
                    part,
                    text: text.to_string(),
                    spaced,
                });
            }
            spaced = text == "␣";
        }
        items
    }

    pub(super) fn items(&mut self, source: &Text) -> Built<Vec<Item>> {
        self.items_with(source, true)
    }

    /// With `strict`, a word that looks like a metavariable must be one.
    pub(super) fn items_with(&mut self, source: &Text, strict: bool) -> Built<Vec<Item>> {
        let mut words: Vec<(PieceKind, Span)> = Vec::new();
        for piece in finish(pieces(&source.text, Extras::Quotes)) {
            let joins = |text: &str| {
                !SOLITARY.contains(text) && self.grammar.sort_of_metavariable(text).is_none()
            };
            match words.last_mut() {
                Some((kind, span))
                    if span.end == piece.span.start && piece.kind == PieceKind::Symbol && {
                        let before = &source.text[span.start..span.end];
                        joins(before)
                            && joins(piece.text)
                            && (*kind == PieceKind::Symbol
                                || (*kind == PieceKind::Word && piece.text == "?"))
                    } =>
                {
                    span.end = piece.span.end
                }
                Some((kind, span))
                    if span.end == piece.span.start
                        && piece.kind == PieceKind::Number
                        && &source.text[span.start..span.end] == "#"
                        && !source.text[..span.start].ends_with(|c: char| c != ' ') =>
                {
                    (*kind, span.end) = (PieceKind::Number, piece.span.end)
                }
                _ => match self.binder_length(piece.text) {
                    Some(length) => {
                        let (Span { start, end }, cut) = (piece.span, piece.span.start + length);
                        words.extend([
                            (PieceKind::Symbol, Span::new(start, cut)),
                            (PieceKind::Word, Span::new(cut, end)),
                        ]);
                    }
                    None => words.push((piece.kind, piece.span)),
                },
            }
        }
        if words.is_empty() || words.len() > limits::SYMBOLS {
            return Err(source.error(format!(
                "a production has from 1 to {} symbols",
                limits::SYMBOLS
            )));
        }
        let mut items = Vec::new();
        for (index, &(kind, span)) in words.iter().enumerate() {
            let written = &source.text[span.start..span.end];
            let name = canonical_name(written).text();
            let applied = index == 0 && source.text[span.end..].starts_with(['(', '⟦', '[']);
            let (part, text) = match self.grammar.sort_of_metavariable(name) {
                _ if kind == PieceKind::Quoted => (
                    self.terminal(written.trim_matches('"'), false),
                    written.trim_matches('"'),
                ),
                Some(sort) => (Part::Operand(sort), name),
                None if strict
                    && kind == PieceKind::Word
                    && looks_like_metavariable(name)
                    && !applied =>
                {
                    return Err(source.slice(span.start, span.end).error(format!(
                        "unknown sort: declare `{} ::= …`, or write \"{written}\" in quotes if it is a keyword",
                        Symbol::parts(name).0
                    )));
                }
                None => (
                    self.terminal(spelling::typeset(written), false),
                    spelling::typeset(written),
                ),
            };
            items.push(Item {
                part,
                text: text.to_string(),
                spaced: index > 0 && words[index - 1].1.end < span.start,
            });
        }
        let compares = match &items[..] {
            [only] => (only.text == "=").then_some(0),
            [left, middle, right] => (middle.text == "=" && left.part == right.part).then_some(1),
            _ => None,
        };
        if let Some(at) = compares {
            items[at].part = self.terminal("=", true);
        }
        Ok(items)
    }

    /// The length of the letter that a word starts with, if it is a binder and a name as `ΛX` is.
    fn binder_length(&self, word: &str) -> Option<usize> {
        let length = word
            .chars()
            .next()
            .filter(|first| !first.is_ascii())?
            .len_utf8();
        let sort = |text: &str| self.grammar.sort_of_metavariable(text);
        let is_name = self.grammar.sort(sort(&word[length..])?).kind == SortKind::Name;
        (is_name && sort(word).or(sort(&word[..length])).is_none()).then_some(length)
    }

    /// In a judgment's form, ASCII angle brackets and `=>` are set as ⟨ ⟩ and ⇒.
    pub(super) fn form_items(&mut self, source: &Text) -> Built<Vec<Item>> {
        let mut items = self.items(source)?;
        let count = |text: &str| items.iter().filter(|item| item.text == text).count();
        let angled = count("<") == count(">");
        for item in &mut items {
            let symbol = match item.text.as_str() {
                "<" if angled => "⟨",
                ">" if angled => "⟩",
                "=>" => "⇒",
                "->" => "→",
                _ => continue,
            };
            (item.part, item.text) = (self.terminal(symbol, false), symbol.to_string());
        }
        Ok(items)
    }
}

fn looks_like_metavariable(word: &str) -> bool {
    let (stem, _, primes) = Symbol::parts(word);
    primes > 0 || (stem.chars().count() == 1 && !["ε", "_"].contains(&stem))
}
