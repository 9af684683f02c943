//! Text as people bring it: decoding, cleaning, and messages that point into it.

pub(crate) mod bars;
mod clean;
mod code_page;
mod decode;
mod diagnostic;
pub(crate) mod excerpt;
pub(crate) mod latex;
pub(crate) mod normalize;
pub(crate) mod sketch;

pub use clean::Cleaned;
pub use decode::{decode, decode_with_warning};
pub(crate) use diagnostic::Lines;
pub use diagnostic::{Diagnostic, Place, Severity, Span};
pub(crate) use excerpt::Excerpt;
pub(crate) use sketch::Sketch;

/// Makes text safe for a terminal or a one-line label: control and direction characters become visible.
pub fn printable(text: &str) -> String {
    let hidden =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let visible = |c: char| if c.is_whitespace() { ' ' } else { '\u{fffd}' };
    text.chars()
        .map(|c| if hidden(c) { visible(c) } else { c })
        .collect()
}

/// The words of an annotation, without the one pair of quotes around them.
pub(crate) fn unquoted(text: &str) -> String {
    let text = text.trim();
    let inner = text
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'));
    printable(inner.unwrap_or(text))
}

/// Cuts text to at most `most` characters, marking the cut.
pub fn shortened(text: &str, most: usize) -> String {
    match text.char_indices().nth(most) {
        Some((at, _)) => format!("{}…", &text[..at]),
        None => text.to_string(),
    }
}

/// Joins words as a sentence does: "a, b or c".
pub fn listed<S: AsRef<str>>(words: &[S], conjunction: &str) -> String {
    let words: Vec<&str> = words.iter().map(AsRef::as_ref).collect();
    match words.split_last() {
        None => String::new(),
        Some((last, [])) => last.to_string(),
        Some((last, rest)) => format!("{} {conjunction} {last}", rest.join(", ")),
    }
}

/// Puts "a" or "an" before a noun.
pub fn with_article(noun: &str) -> String {
    let vowel = noun.starts_with(['a', 'e', 'i', 'o', 'u']);
    format!("{} {noun}", if vowel { "an" } else { "a" })
}

/// Writes a number with commas between the thousands.
pub fn grouped(number: u64) -> String {
    let digits = number.to_string();
    let mut out = String::new();
    for (index, digit) in digits.chars().enumerate() {
        if index > 0 && (digits.len() - index).is_multiple_of(3) {
            out.push(',');
        }
        out.push(digit);
    }
    out
}

/// "1 step", "45 steps".
pub fn counted(number: u64, noun: &str) -> String {
    format!(
        "{} {noun}{}",
        grouped(number),
        if number == 1 { "" } else { "s" }
    )
}
