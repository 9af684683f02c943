//! Interned names.

use rustc_hash::FxHashMap;
use std::{cell::RefCell, fmt};

/// A name that compares in one instruction. Its text is kept for the life of the program.
#[derive(Clone, Copy)]
pub struct Symbol(&'static Entry);

struct Entry {
    text: Box<str>,
    hash: u64,
    /// Its number, if it names an unknown.
    unknown: Option<u32>,
}

thread_local! {
    static SYMBOLS: RefCell<FxHashMap<&'static str, Symbol>> = RefCell::default();
    static UNKNOWNS: RefCell<Vec<Symbol>> = RefCell::default();
}

impl Symbol {
    pub fn new(text: &str) -> Symbol {
        SYMBOLS.with_borrow_mut(|symbols| {
            symbols.get(text).copied().unwrap_or_else(|| {
                let hash = text
                    .bytes()
                    .fold(5, |hash, byte| super::mix(hash, byte.into()));
                let symbol = Symbol(Box::leak(Box::new(Entry {
                    text: text.into(),
                    hash,
                    unknown: None,
                })));
                symbols.insert(symbol.text(), symbol);
                symbol
            })
        })
    }

    /// The name of an unknown, from `?1` on. No text can be read as it.
    pub(crate) fn of_unknown(number: usize) -> Symbol {
        UNKNOWNS.with_borrow_mut(|symbols| {
            for next in symbols.len()..=number {
                symbols.push(Symbol(Box::leak(Box::new(Entry {
                    text: format!("?{}", next + 1).into(),
                    hash: super::mix(8, next as u64),
                    unknown: u32::try_from(next).ok(),
                }))));
            }
            symbols[number]
        })
    }

    /// The number of the unknown that it names.
    #[inline]
    pub(crate) fn unknown(self) -> Option<usize> {
        self.0.unknown.map(|number| number as usize)
    }

    pub fn text(self) -> &'static str {
        &self.0.text
    }

    #[inline]
    pub(super) fn digest(self) -> u64 {
        self.0.hash
    }

    /// Splits `e12'` into the stem `e`, the digits `12` and the primes `'`. Primes may also come first.
    pub fn parts(text: &str) -> (&str, &str, usize) {
        let stem = text.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
        let rest = &text[stem.len()..];
        let digits = rest.trim_matches('\'');
        if stem.is_empty() || digits.contains('\'') {
            (text, "", 0)
        } else {
            (stem, digits, rest.len() - digits.len())
        }
    }
}

impl PartialEq for Symbol {
    #[inline]
    fn eq(&self, other: &Symbol) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Symbol {}

impl std::hash::Hash for Symbol {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.text())
    }
}
