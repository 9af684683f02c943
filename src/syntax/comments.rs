//! The comments of a language that says what they are.

use super::grammar::Comment;
use super::lexer::{Piece, Rule};
use crate::text::Span;

impl Comment {
    /// The length of the comment that a text starts with, unless it is never closed.
    fn length(&self, text: &str) -> Option<usize> {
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
            } else {
                rest.chars().next()?.len_utf8()
            };
        }
        Some(at)
    }
}

/// Makes one piece of those in each comment. The longest opener wins, and a word opens one only when it is whole.
pub(super) fn gathered<'a>(
    text: &'a str,
    pieces: Vec<Piece<'a>>,
    comments: &[Comment],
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
            None => gathered.push(piece),
            Some(comment) => {
                let length = comment.length(rest);
                end = start + length.unwrap_or(rest.len());
                gathered.push(Piece {
                    kind: length.map_or(Rule::open_comment, |_| Rule::block_comment),
                    text: &text[start..end],
                    span: Span::new(start, end),
                });
            }
        }
    }
    gathered
}
