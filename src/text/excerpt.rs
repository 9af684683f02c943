//! A text that was put together from parts of another, and knows where each of its characters was written.

use super::{Cleaned, Diagnostic, Span};
use std::ops::Range;

const OPENING: &str = "([{⟨⟦⦇";
const CLOSING: &str = ")]}⟩⟧⦈";

#[derive(Clone, Debug, Default)]
pub(crate) struct Excerpt {
    text: String,
    /// For each byte of the text, the start and the end of what it came from.
    places: Vec<(u32, u32)>,
}

impl std::ops::Deref for Excerpt {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl Excerpt {
    /// A part of `source`, as it stands.
    pub fn of(source: &str, range: Range<usize>) -> Excerpt {
        let mut excerpt = Excerpt::default();
        for (at, character) in source[range.clone()].char_indices() {
            let start = range.start + at;
            excerpt.push_char(character, Span::new(start, start + character.len_utf8()));
        }
        excerpt
    }

    pub fn push(&mut self, text: &str, place: Span) {
        self.text.push_str(text);
        let offset = |offset: usize| u32::try_from(offset).unwrap_or(u32::MAX);
        self.places
            .resize(self.text.len(), (offset(place.start), offset(place.end)));
    }

    pub fn push_char(&mut self, character: char, place: Span) {
        self.push(character.encode_utf8(&mut [0; 4]), place);
    }

    pub fn append(&mut self, other: &Excerpt) {
        self.text.push_str(&other.text);
        self.places.extend(&other.places);
    }

    /// Appends another excerpt, after `separator` unless this one is empty.
    pub fn join(&mut self, separator: &str, other: &Excerpt) {
        if !self.is_empty() {
            self.push(separator, self.place(Span::new(self.len(), self.len())));
        }
        self.append(other);
    }

    pub fn split_off(&mut self, at: usize) -> Excerpt {
        Excerpt {
            text: self.text.split_off(at),
            places: self.places.split_off(at),
        }
    }

    pub fn slice(&self, range: Range<usize>) -> Excerpt {
        Excerpt {
            text: self.text[range.clone()].to_string(),
            places: self.places[range].to_vec(),
        }
    }

    /// The excerpt of a string that was borrowed from this one.
    pub fn part(&self, part: &str) -> Excerpt {
        let start = part.as_ptr().addr() - self.text.as_ptr().addr();
        self.slice(start..start + part.len())
    }

    pub fn trimmed(&self) -> Excerpt {
        self.part(self.trim())
    }

    /// The same in plain characters.
    pub fn cleaned(&self) -> Excerpt {
        let (cleaned, mut excerpt) = (Cleaned::program(self), Excerpt::default());
        for (at, character) in cleaned.text.char_indices() {
            let span = cleaned.original(Span::new(at, at + character.len_utf8()));
            excerpt.push_char(character, self.place(span));
        }
        excerpt
    }

    /// Where a part of this text was written.
    pub fn place(&self, span: Span) -> Span {
        let end_before = |offset: usize| {
            let last = offset.min(self.len()).checked_sub(1)?;
            Some(self.places[last].1 as usize)
        };
        let Some((start, _)) = self.places.get(span.start) else {
            let end = end_before(self.len()).unwrap_or(0);
            return Span::new(end, end);
        };
        let start = *start as usize;
        let end = end_before(span.end).filter(|_| span.end > span.start);
        Span::new(start, end.unwrap_or(start).max(start))
    }

    /// Where all of it was written.
    pub fn span(&self) -> Span {
        self.place(Span::new(0, self.len()))
    }

    /// A message about this text, as one about the original.
    pub fn locate(&self, diagnostic: Diagnostic) -> Diagnostic {
        Diagnostic {
            span: self.place(diagnostic.span),
            ..diagnostic
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(self.span(), message)
    }
}

/// The characters of a text that stand outside all brackets, with their offsets. The outermost brackets are included.
pub(crate) fn unbracketed(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut depth = 0usize;
    text.char_indices().filter(move |(_, character)| {
        if OPENING.contains(*character) {
            depth += 1;
            return depth == 1;
        }
        if CLOSING.contains(*character) {
            depth = depth.saturating_sub(1);
        }
        depth == 0
    })
}

/// Splits a text at the separators that stand outside all brackets.
pub(crate) fn split_unbracketed(text: &str, separates: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (at, separator) in unbracketed(text).filter(|(_, character)| separates(*character)) {
        parts.push(&text[start..at]);
        start = at + separator.len_utf8();
    }
    parts.push(&text[start..]);
    parts
}

/// The length of the bracketed group that a text starts with.
pub(crate) fn leading_group(text: &str) -> Option<usize> {
    let (at, closer) = unbracketed(text)
        .nth(1)
        .filter(|_| text.starts_with(['(', '[', '{', '⟦']))?;
    Some(at + closer.len_utf8())
}

/// A bracketed group without its brackets.
pub(crate) fn inside(group: &str) -> &str {
    let mut characters = group.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

/// Whether a turnstile or an arrow stands outside all brackets.
pub(crate) fn has_relation(text: &str) -> bool {
    unbracketed(text).any(|(at, character)| {
        "⊢→⟶⇒⟹⇓↓⇝↝↛".contains(character)
            || ["|-", "->", "=>"]
                .iter()
                .any(|symbol| text[at..].starts_with(symbol))
    })
}

/// How many more brackets a text opens than it closes.
pub(crate) fn opened(text: &str) -> isize {
    let change =
        |bracket| isize::from(OPENING.contains(bracket)) - isize::from(CLOSING.contains(bracket));
    text.chars().map(change).sum()
}
