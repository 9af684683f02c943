//! The smallest pieces of a program, a state or a rule. A language's longer symbols are joined from these afterwards.

use crate::pace::Every;
use crate::text::Span;
use unicode_normalization::char::is_combining_mark;

/// The pieces that are found between pauses.
const PIECES_AT_ONCE: usize = 4_096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PieceKind {
    Word,
    Number,
    /// A single character of any other kind.
    Symbol,
    Quoted,
    Comment,
    /// A comment that is never closed, with all the rest of the text.
    OpenComment,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<'a> {
    pub kind: PieceKind,
    pub text: &'a str,
    pub span: Span,
}

impl Piece<'_> {
    pub fn is_comment(&self) -> bool {
        self.kind == PieceKind::Comment
    }
}

/// What a text has besides words, numbers and symbols.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extras {
    None,
    /// What a rule quotes.
    Quotes,
    /// `(* *)` and `/* */`. With `lines`, also `//` and `#`. With `flat`, a `(*` may open a phrase instead.
    Comments {
        lines: bool,
        flat: bool,
    },
}

impl Extras {
    pub const USUAL: Extras = Extras::Comments {
        lines: true,
        flat: false,
    };

    /// The kind and the length of the one that a text starts with.
    fn start(self, text: &str) -> Option<(PieceKind, usize)> {
        match self {
            Extras::None => None,
            Extras::Quotes => {
                let length = text.strip_prefix('"')?.find('"')?;
                (length > 0).then_some((PieceKind::Quoted, length + 2))
            }
            Extras::Comments { lines: true, .. }
                if text.starts_with("//") || text.starts_with('#') =>
            {
                Some((PieceKind::Comment, text.find('\n').unwrap_or(text.len())))
            }
            Extras::Comments { flat: true, .. } => Some((PieceKind::Comment, flat_comment(text)?)),
            Extras::Comments { .. } => block_comment(text),
        }
    }
}

fn block_comment(text: &str) -> Option<(PieceKind, usize)> {
    let signs: [(&str, &[&str]); 3] = [("(*", &["*)", "∗)"]), ("(∗", &["∗)"]), ("/*", &["*/"])];
    let (open, closers) = signs.into_iter().find(|(open, _)| text.starts_with(open))?;
    let inside = &text[open.len()..];
    let end = inside.char_indices().find_map(|(at, _)| {
        let close = closers
            .iter()
            .find(|close| inside[at..].starts_with(**close))?;
        Some(open.len() + at + close.len())
    });
    Some(end.map_or((PieceKind::OpenComment, text.len()), |end| {
        (PieceKind::Comment, end)
    }))
}

/// A comment that could be no phrase: its brackets are balanced, and do not nest.
fn flat_comment(text: &str) -> Option<usize> {
    let is_round = text.starts_with("(*");
    (is_round || text.starts_with("/*")).then_some(())?;
    let (bytes, mut is_inside) = (text.as_bytes(), false);
    for at in 2..bytes.len() {
        match (is_round, &bytes[at..]) {
            (true, [b'*', b')', ..]) | (false, [b'*', b'/', ..]) if !is_inside => {
                return Some(at + 2);
            }
            (true, [b'(', ..]) if !is_inside => is_inside = true,
            (true, [b')', ..]) if is_inside => is_inside = false,
            (true, [b'(' | b')', ..]) | (false, [b'/', b'*', ..]) => break,
            _ => {}
        }
    }
    None
}

/// The kind and the length of the piece that a text starts with, which is no extra.
fn plain(first: char, text: &str) -> (PieceKind, usize) {
    let rest = &text[first.len_utf8()..];
    // λx is a symbol and a name; λόγος is one name.
    let binds =
        first == 'λ' && !rest.starts_with(|next: char| !next.is_ascii() && next.is_alphabetic());
    let (kind, goes_on): (_, fn(char) -> bool) = match first {
        '0'..='9' => (PieceKind::Number, |next| next.is_ascii_digit()),
        _ if first == '_' || (first.is_alphabetic() && !binds) => {
            (PieceKind::Word, |next| match next.is_ascii() {
                true => next.is_ascii_alphanumeric() || next == '_' || next == '\'',
                false => next.is_alphabetic() || is_combining_mark(next),
            })
        }
        _ => return (PieceKind::Symbol, first.len_utf8()),
    };
    (kind, text.len() - rest.trim_start_matches(goes_on).len())
}

/// Splits a text. Every character but a space is in some piece.
pub(super) async fn pieces(text: &str, extras: Extras) -> Vec<Piece<'_>> {
    let (mut pieces, mut start, mut pace) = (Vec::new(), 0, Every::new(PIECES_AT_ONCE));
    while let Some(first) = text[start..].chars().next() {
        if matches!(first, ' ' | '\t' | '\n') {
            start += 1;
            continue;
        }
        let rest = &text[start..];
        let (kind, length) = extras.start(rest).unwrap_or_else(|| plain(first, rest));
        pieces.push(Piece {
            kind,
            text: &rest[..length],
            span: Span::new(start, start + length),
        });
        start += length;
        pace.tick().await;
    }
    pieces
}
