//! Characters as pdfLaTeX can set them. A user's text never becomes a command.

use crate::notation::{Metrics, Typeset};
use crate::syntax::Token;
use crate::text::latex::symbols::{ACCENTS, MATHS};
use crate::text::normalize::{composed, decomposed};
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// The width in ems of a character that is given by its code, as [U+D569].
const CODE_WIDTH: f32 = 4.3;

/// The measures of the bundled font, which are near TeX's, with room for characters that are given by their codes.
pub(super) struct Tex;

impl Metrics for Tex {
    fn width(&self, token: &Token) -> f32 {
        let coded = token
            .text
            .chars()
            .filter(|c| !c.is_ascii() && glyph(*c).is_none())
            .count();
        Typeset.width(token) + coded as f32 * (CODE_WIDTH - 0.6)
    }

    fn small(&self) -> f32 {
        Typeset.small()
    }

    fn line_height(&self) -> f32 {
        Typeset.line_height()
    }

    fn bar_height(&self) -> f32 {
        Typeset.bar_height()
    }

    fn gaps(&self) -> (f32, f32) {
        Typeset.gaps()
    }
}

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
fn command(c: char) -> Option<String> {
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
        '_' => "\\rule{.4em}{.4pt}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '\'' | '’' => "'".into(),
        '`' | '‘' => "{`}".into(),
        '“' => "{``}".into(),
        '”' => "{''}".into(),
        '–' => "\\textendash{}".into(),
        '—' => "\\textemdash{}".into(),
        _ if let Some(command) = command(c) => format!("\\ensuremath{{{command}}}"),
        ' '..='~' => c.to_string(),
        // The letters that LaTeX's default encoding has, or builds by itself.
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        _ if "ıŁłŒœŞşŐőŰű".contains(c) => c.to_string(),
        _ => accented(c)
            .filter(|(letter, ..)| letter.is_ascii_alphabetic())
            .map(|(letter, accent, _)| format!("\\{accent}{{{letter}}}"))?,
    })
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

/// Text for maths mode, with its letters in the font of a command such as `mathit`.
pub(super) fn maths(word: &str, font: &str) -> String {
    if word.len() > 1 && word.chars().all(|c| c.is_ascii_alphanumeric()) {
        return format!("\\{font}{{{word}}}");
    }
    // The quote of `'a` is no prime of what stands before it.
    if let Some(name) = word
        .strip_prefix('\'')
        .filter(|name| name.starts_with(char::is_alphabetic))
    {
        return format!("\\textit{{\\char39{{}}{}}}", text(name));
    }
    let set = |c: char| match command(c) {
        Some(command) => format!("{{{command}}}"),
        None if c == ' ' => "\\ ".into(),
        None if c.is_ascii_alphabetic() && font == "mathit" && word.len() == 1 => c.to_string(),
        None if c.is_ascii_alphabetic() => format!("\\{font}{{{c}}}"),
        None if c.is_ascii_digit() || "()".contains(c) => c.to_string(),
        None if c.is_ascii_punctuation() && !"\"`".contains(c) => format!("{{{c}}}"),
        None => format!(
            "\\{}{{{}}}",
            font.replace("math", "text"),
            text(&c.to_string())
        ),
    };
    let letters =
        |left: &char, right: &char| left.is_ascii_alphabetic() && right.is_ascii_alphabetic();
    let run = |run: &[char]| {
        if run.len() > 1 {
            maths(&run.iter().collect::<String>(), font)
        } else {
            set(run[0])
        }
    };
    word.chars()
        .collect::<Vec<_>>()
        .chunk_by(letters)
        .map(run)
        .collect()
}
