//! String literals. A string is kept as it is printed, so that equal strings are one name.

use crate::term::Symbol;
use crate::text::{Diagnostic, Span};

const ESCAPES: [(char, char); 6] = [
    ('"', '"'),
    ('\\', '\\'),
    ('n', '\n'),
    ('t', '\t'),
    ('r', '\r'),
    ('b', '\u{8}'),
];

/// The length of the literal that a text starts with, unless it is never closed.
pub(super) fn length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (at, b'"') => return Some(at + 1),
            (_, b'\\') => drop(bytes.next()),
            _ => {}
        }
    }
}

/// The literal for some characters.
pub(super) fn literal(contents: &str) -> Symbol {
    let mut text = String::from('"');
    for letter in contents.chars() {
        match ESCAPES.iter().find(|(_, meaning)| *meaning == letter) {
            Some((escape, _)) => text.extend(['\\', *escape]),
            None if letter.is_ascii_control() => text += &format!("\\{:03}", u32::from(letter)),
            None => text.push(letter),
        }
    }
    text.push('"');
    Symbol::new(&text)
}

fn inside(literal: &str) -> &str {
    literal
        .get(1..literal.len().saturating_sub(1))
        .unwrap_or_default()
}

/// What a literal holds, or where it has an escape that means nothing.
fn contents(literal: &str) -> Result<String, usize> {
    let (mut contents, mut rest) = (String::new(), inside(literal));
    while let Some((before, after)) = rest.split_once('\\') {
        let at = literal.len() - after.len() - 2;
        let next = after.chars().next().ok_or(at)?;
        contents += before;
        rest = match ESCAPES.iter().find(|(escape, _)| *escape == next) {
            _ if next == '\n' => after[1..].trim_start_matches([' ', '\t']),
            None if next != '\'' && next != ' ' => {
                let code = after.get(..3).and_then(|digits| digits.parse().ok());
                contents.push(char::from(code.filter(u8::is_ascii).ok_or(at)?));
                &after[3..]
            }
            known => {
                contents.push(known.map_or(next, |(_, meaning)| *meaning));
                &after[1..]
            }
        };
    }
    Ok(contents + rest)
}

/// Reads a literal, which may lack its end.
pub(super) fn read(text: &str, span: Span) -> Result<Symbol, Diagnostic> {
    let error = |at: usize, message: &str| {
        Diagnostic::error(Span::new(span.start + at, span.start + at + 1), message)
    };
    length(text).ok_or_else(|| error(0, "this string is never closed"))?;
    let unknown = r#"a string's escapes are \n, \t, \r, \b, \", \\ and \000 to \127"#;
    Ok(literal(&contents(text).map_err(|at| error(at, unknown))?))
}

/// One string after another.
pub(crate) fn joined(one: Symbol, other: Symbol) -> Symbol {
    Symbol::new(&format!(
        "\"{}{}\"",
        inside(one.text()),
        inside(other.text())
    ))
}

/// The order of two strings by their bytes, or of two other names.
pub(crate) fn order(one: Symbol, other: Symbol) -> std::cmp::Ordering {
    let key = |name: Symbol| match name.text() {
        text if text.starts_with('"') => contents(text).unwrap_or_default(),
        text => text.into(),
    };
    key(one).cmp(&key(other))
}
