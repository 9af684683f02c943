//! The pieces of a language that says what its comments are, or has strings or names like `'a`.

use super::pieces::{Piece, PieceKind};
use super::{grammar::Comment, strings};
use crate::text::Span;

impl Comment {
    /// The length of the comment that a text starts with, unless it is never closed.
    fn length(&self, text: &str, has_strings: bool) -> Option<usize> {
        let Some(close) = &self.close else {
            return Some(text.find('\n').unwrap_or(text.len()));
        };
        let (mut at, mut depth) = (self.open.len(), 1);
        while depth > 0 {
            let rest = &text[at..];
            at += if rest.starts_with(close) {
                depth -= 1;
                close.len()
            } else if self.nested && rest.starts_with(&self.open) {
                depth += 1;
                self.open.len()
            } else if has_strings && rest.starts_with("'\"'") {
                3
            } else if has_strings && rest.starts_with('"') {
                strings::length(rest)?
            } else {
                rest.chars().next()?.len_utf8()
            };
        }
        Some(at)
    }
}

/// Makes one piece of those in each comment or string. The longest opener wins, and a word opens one only when it is whole.
pub(super) fn gathered<'a>(
    text: &'a str,
    pieces: Vec<Piece<'a>>,
    comments: &[Comment],
    has_strings: bool,
) -> Vec<Piece<'a>> {
    let (mut gathered, mut end) = (Vec::with_capacity(pieces.len()), 0);
    for piece in pieces {
        let (start, rest) = (piece.span.start, &text[piece.span.start..]);
        let opens = |comment: &&Comment| {
            rest.starts_with(&comment.open) && comment.open.len() >= piece.text.len()
        };
        match comments
            .iter()
            .filter(opens)
            .max_by_key(|comment| comment.open.len())
        {
            _ if start < end => {}
            None if has_strings && piece.text == "\"" => {
                end = start + strings::length(rest).unwrap_or(rest.len());
                gathered.push(Piece {
                    kind: PieceKind::Quoted,
                    text: &text[start..end],
                    span: Span::new(start, end),
                });
            }
            None => gathered.push(piece),
            Some(comment) => {
                let length = comment.length(rest, has_strings);
                end = start + length.unwrap_or(rest.len());
                gathered.push(Piece {
                    kind: length.map_or(PieceKind::OpenComment, |_| PieceKind::Comment),
                    text: &text[start..end],
                    span: Span::new(start, end),
                });
            }
        }
    }
    gathered
}

/// The comments of a language that has strings and does not say.
pub(super) fn usual() -> [Comment; 3] {
    [("(*", Some("*)")), ("/*", Some("*/")), ("//", None)].map(|(open, close)| Comment {
        open: open.into(),
        close: close.map(String::from),
        nested: false,
    })
}

/// Makes one word of `'a`, but not of the character `'a'`.
pub(super) fn with_quotes<'a>(text: &'a str, mut pieces: Vec<Piece<'a>>) -> Vec<Piece<'a>> {
    pieces.dedup_by(|word, quote| {
        let is_character = word.text.chars().nth(1) == Some('\'');
        let joins = quote.text == "'"
            && word.kind == PieceKind::Word
            && quote.span.end == word.span.start
            && !is_character;
        if joins {
            quote.span.end = word.span.end;
            (quote.kind, quote.text) = (PieceKind::Word, &text[quote.span.start..quote.span.end]);
        }
        joins
    });
    pieces
}
