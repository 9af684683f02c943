//! Tokens as Typst's mathematics. A user's text is only ever a string, a letter or an escaped sign.

use crate::export::latex::command;
use crate::export::source::breaking;
use crate::export::spacing::{BINARY, RELATIONS, Role, roles};
use crate::notation::Face;
use crate::syntax::{Class, Mark, Token};
use crate::text::printable;

pub(super) fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}

/// Whether a character can stand by itself in a formula.
fn is_sign(c: char) -> bool {
    c.is_ascii_graphic() || command(c).is_some()
}

/// `enclosed` is for an argument, which a comma or a stray bracket would end.
fn word(token: &Token, enclosed: bool) -> String {
    let (base, subscript, primes) = token.typeset();
    let mut letters = base.chars();
    let single = letters
        .next()
        .filter(|c| letters.next().is_none() && is_sign(*c));
    let base = match (single, Face::of(token.class)) {
        (Some(c), _) if "\\/_^&#$\"'@".contains(c) || (enclosed && ",;".contains(c)) => {
            format!("\\{c}")
        }
        (Some(c), Face::Regular) if c.is_ascii_alphabetic() => format!("upright({c})"),
        // Typst sets these close up to what stands before them.
        (Some('?' | '!'), _) => string(&base),
        (Some(_), _) if base == "−" => "-".into(),
        (Some(_), _) => base,
        (None, Face::Bold) => format!("kw({})", string(&base)),
        (None, Face::Italic) => format!("italic({})", string(&base)),
        _ if base.starts_with('"') => format!("mono({})", string(&base)),
        _ if ["()", "[]"].contains(&&*base) => base,
        _ if token.class == Class::Number && !base.contains('…') => base.replace('−', "-"),
        _ => string(&base),
    };
    let subscript = match subscript {
        "" => String::new(),
        _ if subscript.len() == 1 || subscript.bytes().all(|digit| digit.is_ascii_digit()) => {
            format!("_{subscript}")
        }
        _ => format!("_({subscript})"),
    };
    base + &primes.replace('″', "''").replace('′', "'") + &subscript
}

/// Whether each bracket among some tokens has its fellow there.
fn is_balanced(tokens: &[Token]) -> bool {
    let mut open = Vec::new();
    for token in tokens {
        match BRACKETS.iter().position(|bracket| *bracket == token.text) {
            Some(at) if at % 2 == 0 => open.push(at + 1),
            Some(at) if open.pop() != Some(at) => return false,
            _ => {}
        }
    }
    open.is_empty()
}

const BRACKETS: [&str; 16] = [
    "(", ")", "[", "]", "{", "}", "⟨", "⟩", "⟦", "⟧", "⦇", "⦈", "⌊", "⌋", "⌈", "⌉",
];

pub(super) fn maths(tokens: &[Token]) -> String {
    let (roles, mut source, mut at) = (roles(tokens), String::new(), 0);
    let is_redex = |token: &Token| token.mark == Mark::Redex;
    for run in tokens.chunk_by(|left, right| is_redex(left) == is_redex(right)) {
        let enclosed = is_redex(&run[0]);
        let stray = enclosed && !is_balanced(run);
        for (index, token) in run.iter().enumerate() {
            let text = &*token.text;
            let class = |class: &str| format!("class(\"{class}\", {})", word(token, true));
            let native = RELATIONS.contains(text) || BINARY.contains(text);
            let native = native && text.chars().count() == 1;
            let set = match roles[at] {
                Role::Implied => breaking(token).into(),
                Role::Space if text.len() > 1 => " quad ".into(),
                Role::Space => " thick ".into(),
                Role::Star => "^*".into(),
                _ if roles.get(at + 1) == Some(&Role::Star) => {
                    format!("scripts({})", word(token, true))
                }
                Role::Infix if ["|", ":=", "::=", "->"].contains(&text) => text.into(),
                Role::Infix if !native => class("binary"),
                Role::Tight if native => class("normal"),
                _ if stray && BRACKETS.contains(&text) => format!("\\{text}"),
                _ => word(token, enclosed),
            };
            let set = if enclosed && index == 0 {
                format!("underline({set}")
            } else {
                set
            };
            // Two letters would be a variable, two signs may be a shorthand, and a subscript takes in a bracket.
            let (last, next) = (
                source.chars().next_back().unwrap_or(' '),
                set.chars().next().unwrap_or(' '),
            );
            let lowered = at > 0 && !tokens[at - 1].typeset().1.is_empty();
            let fuses = |signs: &str, c: char| "-<>=!:|.~*".contains(c) || signs.contains(c);
            if (last.is_alphanumeric() && next.is_alphanumeric())
                || (fuses("[", last) && fuses("]", next))
                || (lowered && "([{⟨⟦⦇.".contains(next))
            {
                source += " ";
            }
            source += &set;
            at += 1;
        }
        source += if enclosed { ")" } else { "" };
    }
    source
}
