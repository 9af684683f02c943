//! Lays source text out as its author would: indented, and in short lines.

use crate::syntax::{Class, Token};
use unicode_width::UnicodeWidthStr;

const COLUMNS: usize = 80;

pub(super) fn indented(text: &str) -> String {
    let line = |line: &str| {
        if line.is_empty() {
            "\n".into()
        } else {
            format!("  {line}\n")
        }
    };
    text.lines().map(line).collect()
}

/// Whether two texts can share a line, with room to indent it.
pub(super) fn share_a_line(first: &str, second: &str) -> bool {
    first.width() + second.width() <= COLUMNS - 12
        && !first.contains('\n')
        && !second.contains('\n')
}

/// The space of a token in some code. A tab marks the best place for `filled` to end a line.
pub(super) fn breaking(space: &Token) -> &'static str {
    if space.class == Class::Gap { "\t" } else { " " }
}

/// Breaks a line at some of `places`: the offsets of spaces, each with whether it is a good one.
fn broken<'a>(line: &'a str, columns: usize, places: &[(usize, bool)]) -> Vec<&'a str> {
    let (mut lines, mut start, mut next) = (Vec::new(), 0, 0);
    while next < places.len() {
        let fits = |end: usize| line[start..end].width() <= columns;
        let within = places[next..]
            .iter()
            .take_while(|(end, _)| fits(*end))
            .count();
        if next + within == places.len() && fits(line.len()) {
            break;
        }
        let good = |(end, good): &(usize, bool)| *good && end - start > columns / 4;
        let chosen = places[next..next + within].iter().rposition(good);
        next += chosen.unwrap_or(within.saturating_sub(1)) + 1;
        lines.push(&line[start..places[next - 1].0]);
        start = places[next - 1].0 + 1;
    }
    lines.push(&line[start..]);
    lines
}

/// Whether a line is better not ended between two texts: inside a bracket, or before the end of a row.
fn clings((before, after): (&str, &str)) -> bool {
    before.ends_with("\\langle")
        || after.starts_with(" \\rangle")
        || after.starts_with(" \\\\")
        || after == " \\"
}

/// Code with its long lines broken, though never in a string or an escape.
pub(super) fn filled(code: &str) -> String {
    let mut text = String::new();
    for whole in code.lines() {
        let line = whole.trim_start();
        let margin = &whole[..whole.len() - line.len()];
        let (mut places, mut quoted, mut escaped) = (Vec::new(), false, false);
        for (at, byte) in line.bytes().enumerate() {
            quoted ^= byte == b'"' && !escaped;
            if matches!(byte, b' ' | b'\t') && !quoted && !escaped && !clings(line.split_at(at)) {
                places.push((at, byte == b'\t'));
            }
            escaped = byte == b'\\' && !escaped;
        }
        let room = COLUMNS.saturating_sub(margin.len()).max(COLUMNS / 2);
        let slack = if line.width() > room { 2 } else { 0 };
        text += margin;
        text +=
            &broken(&line.replace('\t', " "), room - slack, &places).join(&format!("\n  {margin}"));
        text += "\n";
    }
    text
}

/// The lines of a paragraph. If it can be helped none starts as `x = 1` does, which would be read back as a definition.
pub(super) fn paragraph(text: &str, columns: usize) -> Vec<&str> {
    let harmless = |at: &usize| {
        !text[at + 1..]
            .split(' ')
            .take(3)
            .any(|word| word.contains('='))
    };
    let spaces = (0..text.len()).filter(|at| text.as_bytes()[*at] == b' ');
    broken(
        text,
        columns,
        &spaces.map(|at| (at, harmless(&at))).collect::<Vec<_>>(),
    )
}
