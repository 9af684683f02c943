//! Tokens as the mathematics that a person would type.

use super::characters::{self, command, ends_in_command};
use crate::export::source::breaking;
use crate::export::spacing::{BINARY, RELATIONS, Role, roles};
use crate::notation::Face;
use crate::syntax::{Class, Mark, Token};

fn word(token: &Token) -> String {
    let (base, subscript, primes) = token.typeset();
    let set = |font| characters::maths(&base, font);
    let mut letters = base.chars();
    let single = letters.next().filter(|_| letters.next().is_none());
    let is_symbol = single.is_some_and(|c| command(c).is_some());
    let base = match Face::of(token.class) {
        _ if base.starts_with('"') => characters::typed(&base),
        _ if is_symbol => set("text"),
        Face::Bold => format!("\\kw{{{}}}", set("textbf")),
        // The quote of `'a` is no prime of what stands before it.
        Face::Italic if base.starts_with('\'') => {
            format!("\\textit{{{}}}", characters::text(&base))
        }
        Face::Italic if single.is_some() => set("textit"),
        Face::Italic => format!("\\mathit{{{}}}", set("textit")),
        Face::Regular if token.class == Class::Function && base.contains(' ') => {
            format!(
                "\\text{{{}}}",
                characters::text(&base).replace("  ", "\\enspace ")
            )
        }
        Face::Regular if base.contains(char::is_alphabetic) => {
            format!("\\mathrm{{{}}}", set("text"))
        }
        Face::Regular => set("text"),
    };
    let subscript = match subscript.len() {
        0 => String::new(),
        1 => format!("_{subscript}"),
        _ => format!("_{{{subscript}}}"),
    };
    base + &subscript + &primes.replace('″', "''").replace('′', "'")
}

fn infix(token: &Token) -> String {
    let text = &*token.text;
    match text {
        "|" => "\\mid".into(),
        "\\" => "\\setminus".into(),
        "->" => "\\to".into(),
        _ if text.chars().all(|c| RELATIONS.contains(c)) => word(token),
        _ if text.chars().count() == 1 && BINARY.contains(text) => word(token),
        _ if text.is_ascii() && text.len() > 1 => {
            format!("\\mathbin{{{}}}", characters::typed(text))
        }
        _ => format!("\\mathbin{{{}}}", word(token)),
    }
}

pub(super) fn maths(tokens: &[Token]) -> String {
    let (roles, mut source) = (roles(tokens), String::new());
    let is_redex = |at: usize| {
        tokens
            .get(at)
            .is_some_and(|token| token.mark == Mark::Redex)
    };
    let mut last = None;
    for (at, token) in tokens.iter().enumerate() {
        let text = &*token.text;
        let opens = is_redex(at) && !is_redex(at.wrapping_sub(1));
        // TeX takes a sign for an operator only after an operand.
        let after_operand = !opens
            && last.is_some_and(|last: usize| {
                roles[last] != Role::Infix && !"([{⟨,;".contains(&tokens[last].text)
            });
        let set = match roles[at] {
            Role::Implied => breaking(token).into(),
            Role::Space if text.len() > 1 => " \\quad ".into(),
            Role::Space => "\\ ".into(),
            Role::Star => "^*".into(),
            Role::Infix if at == 0 && BINARY.contains(text) => format!("{{}} {}", infix(token)),
            Role::Infix => infix(token),
            Role::Tight if text.contains(|c| RELATIONS.contains(c) || BINARY.contains(c)) => {
                format!("{{{}}}", word(token))
            }
            _ if text.starts_with('-') && after_operand => format!("{{{}}}", word(token)),
            // It takes these for closing brackets, and would leave no space before them.
            _ if text.starts_with(['!', '?'])
                && !opens
                && last.is_some_and(|last| roles[last] == Role::Infix) =>
            {
                format!("{{{}}}", word(token))
            }
            _ => word(token),
        };
        let set = if opens {
            format!("\\underline{{{set}")
        } else {
            set
        };
        let runs_on =
            ends_in_command(&source) && set.starts_with(|c: char| c.is_ascii_alphabetic());
        if runs_on || source.ends_with("\\langle") || (text == "⟩" && at > 0) {
            source += " ";
        }
        source += &set;
        if is_redex(at) && !is_redex(at + 1) {
            source += "}";
        }
        if !token.is_space() && roles[at] != Role::Star {
            last = Some(at);
        }
    }
    source
}
