//! The pieces of printed text, and how they are written out.

use crate::term::{Indexed, Symbol};

/// How a token is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Class {
    Keyword,
    Name,
    Number,
    Symbol,
    /// The name of a function or judgment, such as `dom`.
    Function,
    Metavariable,
    /// A name that stands for a long term.
    Abbreviation,
    Space,
    /// A space between the parts of a judgment: the best place to break a line.
    Gap,
}

/// Why a token stands out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Mark {
    #[default]
    None,
    Redex,
    /// What the redex became.
    Reduct,
    /// An entry of a store that has just changed.
    Changed,
    /// A metavariable, or its value; the number picks the colour.
    Bound(u8),
}

impl Mark {
    /// The evaluation context around a redex.
    pub const CONTEXT: Mark = Mark::Bound(u8::MAX);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    pub text: String,
    pub class: Class,
    pub mark: Mark,
}

impl Token {
    pub fn new(text: impl Into<String>, class: Class) -> Token {
        Token {
            text: text.into(),
            class,
            mark: Mark::None,
        }
    }

    pub fn is_space(&self) -> bool {
        matches!(self.class, Class::Space | Class::Gap)
    }

    /// The text as it is typeset: its base, its subscript and its primes.
    pub fn typeset(&self) -> (String, &str, String) {
        let indexed = Indexed::of(&self.text).filter(|name| name.subscript.letter.is_some());
        if let (Class::Metavariable, Some(name)) = (self.class, indexed) {
            let subscript = self.text[name.stem.len() + 1..].trim_end_matches('\'');
            return (name.stem.into(), subscript, "′".repeat(name.primes));
        }
        match self.class {
            Class::Name | Class::Metavariable | Class::Abbreviation => {
                let (stem, digits, primes) = Symbol::parts(&self.text);
                (
                    stem.to_string(),
                    digits,
                    if primes == 2 {
                        "″".into()
                    } else {
                        "′".repeat(primes)
                    },
                )
            }
            Class::Number => (self.text.replace('-', "−"), "", String::new()),
            _ => (
                if self.text == "-" {
                    "−".into()
                } else {
                    self.text.clone()
                },
                "",
                String::new(),
            ),
        }
    }
}

/// The tokens as they are typed: `l1`, `-3`.
pub fn plain(tokens: &[Token]) -> String {
    tokens.iter().map(|token| token.text.as_str()).collect()
}

/// The tokens as they are printed: `l₁`, `−3`.
pub fn unicode(tokens: &[Token]) -> String {
    let lowered = |c: char| {
        "₀₁₂₃₄₅₆₇₈₉ᵢⱼₖₘₙ₊₋"
            .chars()
            .nth("0123456789ijkmn+-".find(c)?)
    };
    let mut text = String::new();
    for (base, subscript, primes) in tokens.iter().map(Token::typeset) {
        text.extend(
            base.chars()
                .chain(subscript.chars().filter_map(lowered))
                .chain(primes.chars()),
        );
    }
    text
}
