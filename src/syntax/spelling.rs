//! The ways to write one symbol, which hold in every language.

use super::{Builtin, Comparison};
use crate::term::Arithmetic;

/// Symbols that stand for each other.
const GROUPS: &[&[&str]] = &[
    &["≥", ">=", "⩾", "≧"],
    &["≤", "<=", "⩽", "≦"],
    &["≠", "<>", "!="],
    &["¬", "~", "∼", "not"],
    &["∧", "&", "&&", "and"],
    &["∨", "||", "or"],
    &["×", "*", "★", "⋆", "∗", "·", "⋅"],
    &["→", "->", "⟶", "-->", "-→"],
    &["⇒", "=>", "⟹"],
    &["⇝", "↝"],
    &["⇓", "==>"],
    &["←", "<-"],
    &["↦", "|->", "⟼"],
    &["⊢", "|-"],
    &["true", "tt"],
    &["false", "ff"],
    &["skip", "nil"],
];

/// Pairs of a symbol and a stand-in for it that also has a meaning of its own.
const STAND_INS: &[(&str, &str)] = &[
    ("¬", "!"),
    ("⟨", "<"),
    ("⟩", ">"),
    ("λ", "\\"),
    ("∈", "in"),
    ("∥", "||"),
];

/// What a definition types in ASCII and a reader sees as one symbol.
const TYPESET: &[(&str, &str)] = &[("|-", "⊢"), ("-->", "⟶"), ("|->", "↦"), ("==>", "⇓")];

/// The first symbol of the group that `text` is in.
pub(crate) fn canonical(text: &str) -> &str {
    GROUPS
        .iter()
        .find(|group| group.contains(&text))
        .map_or(text, |group| group[0])
}

/// The other ways to type a terminal.
pub(super) fn aliases(text: &str) -> impl Iterator<Item = &'static str> {
    let group = GROUPS
        .iter()
        .filter(move |group| group.contains(&text))
        .flat_map(|group| group.iter().copied());
    let stand_ins = STAND_INS
        .iter()
        .filter(move |(symbol, _)| *symbol == canonical(text))
        .map(|(_, typed)| *typed);
    group.filter(move |alias| *alias != text).chain(stand_ins)
}

pub(super) fn typeset(text: &str) -> &str {
    TYPESET
        .iter()
        .find(|(ascii, _)| *ascii == text)
        .map_or(text, |(_, symbol)| symbol)
}

/// What an operator symbol computes.
pub(super) fn operator(text: &str) -> Option<Builtin> {
    Some(match canonical(text) {
        "+" => Builtin::Arithmetic(Arithmetic::Add),
        "-" => Builtin::Arithmetic(Arithmetic::Subtract),
        "×" => Builtin::Arithmetic(Arithmetic::Multiply),
        "/" | "div" => Builtin::Arithmetic(Arithmetic::Divide),
        "mod" | "%" => Builtin::Arithmetic(Arithmetic::Remainder),
        "=" | "==" => Builtin::Compare(Comparison::Equal),
        "≠" => Builtin::Compare(Comparison::Unequal),
        "<" => Builtin::Compare(Comparison::Less),
        "≤" => Builtin::Compare(Comparison::AtMost),
        ">" => Builtin::Compare(Comparison::Greater),
        "≥" => Builtin::Compare(Comparison::AtLeast),
        "∧" => Builtin::And,
        "∨" => Builtin::Or,
        _ => return None,
    })
}

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_') && text != "λ"
}
