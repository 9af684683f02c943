//! Characters as pdfLaTeX can set them. A user's text never becomes a command.

use crate::text::latex::symbols::{ACCENTS, MATHS};
use crate::text::normalize::{composed, decomposed};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// A letter with one accent, as the letter and the accent's two commands.
fn accented(c: char) -> Option<(char, &'static str, &'static str)> {
    let [letter, mark] = decomposed(&c.to_string()).chars().collect::<Vec<_>>()[..] else {
        return None;
    };
    ACCENTS
        .iter()
        .find(|(accent, ..)| *accent == mark)
        .map(|(_, text, maths)| (letter, *text, *maths))
}

/// What sets a character in maths mode, unless it is ordinary text.
pub(in crate::export) fn command(c: char) -> Option<String> {
    static TABLE: LazyLock<FxHashMap<char, &str>> = LazyLock::new(|| {
        let mut words = MATHS.split_whitespace();
        std::iter::from_fn(|| words.next()?.chars().next().zip(words.next())).collect()
    });
    let plain = || {
        composed(&c.to_string())
            .chars()
            .next()
            .filter(|_| !c.is_ascii())
    };
    match (TABLE.get(&c), c) {
        (Some(command), _) => Some(command.to_string()),
        (_, '₀'..='₉') => plain().map(|digit| format!("{{}}_{digit}")),
        (_, '\u{2102}'..='\u{2134}' | '\u{1d49c}'..='\u{1d4b5}') => plain()
            .filter(char::is_ascii_uppercase)
            .map(|capital| format!("\\mathcal{{{capital}}}")),
        (_, 'Ά'..='ώ') => accented(c)
            .and_then(|(letter, _, accent)| Some(format!("\\{accent}{{{}}}", command(letter)?))),
        _ => None,
    }
}

/// What sets a character in text mode, if LaTeX's default fonts have it.
fn glyph(c: char) -> Option<String> {
    Some(match c {
        '_' | '#' | '%' | '&' => format!("\\{c}"),
        '"' => "\\texttt{\\char34}".into(),
        '\'' | '’' => "'".into(),
        '`' | '‘' => "{`}".into(),
        '“' => "{``}".into(),
        '”' => "{''}".into(),
        '–' => "\\textendash{}".into(),
        '—' => "\\textemdash{}".into(),
        _ if let Some(command) = command(c) => format!("${command}$"),
        ' '..='~' => c.to_string(),
        // The letters that LaTeX's default encoding has, or builds by itself.
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        _ if "ıŁłŒœŞşŐőŰű".contains(c) => c.to_string(),
        _ => accented(c)
            .filter(|(letter, ..)| letter.is_ascii_alphabetic())
            .map(|(letter, accent, _)| format!("\\{accent}{{{letter}}}"))?,
    })
}

pub(in crate::export) fn has_glyph(c: char) -> bool {
    glyph(c).is_some()
}

/// Text for text mode.
pub(super) fn text(text: &str) -> String {
    let set = |c: char| glyph(c).unwrap_or_else(|| format!("\\texttt{{[U+{:04X}]}}", u32::from(c)));
    // Two hyphens would become a dash.
    text.chars()
        .map(set)
        .collect::<String>()
        .replace("--", "-{}-{}")
}

/// A string of a program, in a typewriter's letters.
pub(super) fn typed(string: &str) -> String {
    let set = |c: char| match c {
        '"' | '<' | '>' | '|' => c.to_string(),
        // A quote that followed a space would be read back as a prime.
        '\'' => "\\char39{}".into(),
        _ => text(&c.to_string()),
    };
    format!(
        "\\texttt{{{}}}",
        string.chars().map(set).collect::<String>()
    )
}

/// Whether some source ends with a command that a letter would become a part of.
pub(super) fn ends_in_command(source: &str) -> bool {
    let before = source.trim_end_matches(|c: char| c.is_ascii_alphabetic());
    before.len() < source.len() && before.ends_with('\\')
}

/// A word or a symbol for maths mode, in the font that is in force. `font` is that font's command in text mode.
pub(super) fn maths(word: &str, font: &str) -> String {
    let mut source = String::new();
    for c in word.chars() {
        let set = match command(c) {
            Some(command) => command,
            None if c == ' ' => "\\ ".into(),
            None if c.is_ascii_graphic() && !"\"`".contains(c) => c.to_string(),
            None => format!("\\{font}{{{}}}", text(&c.to_string())),
        };
        if ends_in_command(&source) && set.starts_with(|c: char| c.is_ascii_alphabetic()) {
            source += "{}";
        }
        source += &set;
    }
    source
}
