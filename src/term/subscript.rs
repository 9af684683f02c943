//! The subscripts of metavariables in a sequence: the 1 of `e1`, the n of `en` and the i−1 of `si-1`.

use super::Symbol;
use std::fmt;

/// The letters that can be a subscript.
pub(crate) const INDEX_LETTERS: [char; 5] = ['i', 'j', 'k', 'm', 'n'];

/// A number, or a letter plus a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Subscript {
    pub letter: Option<char>,
    pub offset: i32,
}

impl Subscript {
    pub fn of(letter: char) -> Subscript {
        Subscript {
            letter: Some(letter),
            offset: 0,
        }
    }

    pub fn plus(self, amount: i32) -> Subscript {
        Subscript {
            offset: self.offset + amount,
            ..self
        }
    }

    fn read(text: &str) -> Option<Subscript> {
        let letter = text.chars().next().filter(|c| INDEX_LETTERS.contains(c));
        let offset = match &text[usize::from(letter.is_some())..] {
            "" if letter.is_some() => 0,
            number if number.starts_with(['+', '-']) == letter.is_some() => {
                number.parse::<i16>().ok()?
            }
            _ => return None,
        };
        Some(Subscript {
            letter,
            offset: offset.into(),
        })
    }
}

impl fmt::Display for Subscript {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (self.letter, self.offset) {
            (Some(letter), 0) => write!(f, "_{letter}"),
            (Some(letter), offset) => write!(f, "_{letter}{offset:+}"),
            (None, number) => write!(f, "{number}"),
        }
    }
}

/// A metavariable with a subscript. Its name has a `_` before a letter, as in `e_i'`, however it was typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Indexed<'a> {
    pub stem: &'a str,
    pub subscript: Subscript,
    pub primes: usize,
}

impl<'a> Indexed<'a> {
    /// Takes a name apart.
    pub fn of(name: &'a str) -> Option<Indexed<'a>> {
        let lettered =
            || Indexed::typed(name).filter(|own| name[own.stem.len()..].starts_with('_'));
        lettered().or_else(|| {
            let (stem, digits, primes) = Symbol::parts(name);
            let subscript = Subscript::read(digits)?;
            Some(Indexed {
                stem,
                subscript,
                primes,
            })
        })
    }

    /// Reads a word as a stem and a letter: `ei`, `e_i`, `ei'`, `e'i` or `si-1`.
    pub fn typed(word: &'a str) -> Option<Indexed<'a>> {
        let bare = word.trim_end_matches('\'');
        let at = bare.rfind(INDEX_LETTERS)?;
        let primed = bare[..at].strip_suffix('_').unwrap_or(&bare[..at]);
        let stem = primed.trim_end_matches('\'');
        Some(Indexed {
            stem,
            subscript: Subscript::read(&bare[at..]).filter(|_| !stem.is_empty())?,
            primes: word.len() - bare.len() + primed.len() - stem.len(),
        })
    }

    /// What `e1` and `en` have in common, and `e1'` has not.
    pub fn family(self) -> (&'a str, usize) {
        (self.stem, self.primes)
    }

    /// The name of another of its family.
    pub fn at(self, subscript: Subscript) -> Symbol {
        let primes = "'".repeat(self.primes);
        Symbol::new(&format!("{}{subscript}{primes}", self.stem))
    }
}
