//! Errors and warnings, with the place they point at.

use super::printable;
use unicode_width::UnicodeWidthStr;

/// A range of bytes in a text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start, end }
    }
}

/// Whether a diagnostic stops the work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A message about a part of a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Span,
}

/// Where a diagnostic points, as a reader counts, with the words around it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub line: usize,
    pub column: usize,
    pub before: String,
    pub marked: String,
    pub after: String,
}

/// Finds the lines and columns of many places in one text.
pub(crate) struct Lines<'a> {
    source: &'a str,
    starts: Vec<usize>,
}

impl Lines<'_> {
    pub fn new(source: &str) -> Lines<'_> {
        let ends_line =
            |(at, end): &(usize, &str)| *end == "\n" || !source[at + 1..].starts_with('\n');
        let ends = source.match_indices(['\n', '\r']).filter(ends_line);
        let starts = [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect();
        Lines { source, starts }
    }

    /// The line and the column of an offset, each from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.source.floor_char_boundary(offset);
        let line = self.starts.partition_point(|start| *start <= offset);
        let before = self.source[self.starts[line - 1]..offset].trim_start_matches('\u{feff}');
        (line, before.chars().count() + 1)
    }
}

/// Characters of context on each side of an excerpt.
const CONTEXT: usize = 48;

impl Diagnostic {
    pub fn error(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span,
        }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(span, message)
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// Finds the line and column in `source`, the text that the diagnostic is about.
    pub fn place(&self, source: &str) -> Place {
        let start = source.floor_char_boundary(self.span.start);
        let end = source.floor_char_boundary(self.span.end).max(start);
        let head = &source[..start];
        let line_start = head.rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let line_end = source[start..]
            .find(['\n', '\r'])
            .map_or(source.len(), |at| start + at);
        let before = source[line_start..start].trim_start_matches('\u{feff}');
        let (line, column) = Lines::new(source).position(start);
        let before = match before.char_indices().nth_back(CONTEXT) {
            Some((at, _)) => format!("…{}", &before[at..]),
            None => before.to_string(),
        };
        Place {
            line,
            column,
            before: printable(&before),
            marked: printable(&super::shortened(
                &source[start..end.min(line_end)],
                2 * CONTEXT,
            )),
            after: printable(&super::shortened(
                &source[end.min(line_end)..line_end],
                CONTEXT,
            )),
        }
    }

    /// The message for a terminal, under the name of the text, with an underlined excerpt.
    pub fn render(&self, name: &str, source: &str) -> String {
        let Place {
            line,
            column,
            before,
            marked,
            after,
        } = self.place(source);
        let kind = if self.is_error() { "error" } else { "warning" };
        let margin = " ".repeat(line.to_string().len());
        let underline = " ".repeat(before.width()) + &"^".repeat(marked.width().max(1));
        format!(
            "{kind}: {}\n{margin}--> {}:{line}:{column} (line {line}, column {column})\n\
             {line} | {before}{marked}{after}\n{margin} | {underline}",
            printable(&self.message),
            printable(name),
        )
    }
}
