//! Notices a line that is indented as if it were inside a loop or a branch that it is outside.

use crate::engine::Problem;
use crate::term::Term;
use crate::text::{Diagnostic, Span};

/// A warning at the first such line. `source` is the text that the program was read from.
pub fn misleading_indentation(problem: &Problem, source: &str) -> Option<Diagnostic> {
    let grammar = problem.grammar();
    let line_start = |at: usize| source[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let indent = |at: usize| {
        source[line_start(at)..]
            .chars()
            .take_while(|c| *c == ' ' || *c == '\t')
            .count()
    };
    let is_sequence =
        |term: &&Term| grammar.keyword(term) == Some(";") && term.operands().len() == 2;
    let misleads = |sequence: &Term| {
        let (first, second) = (&sequence.operands()[0], &sequence.operands()[1]);
        let keyword = grammar
            .keyword(first)
            .filter(|word| grammar.usage.of(word).body)?;
        let (outer, next) = (problem.span(first)?, problem.span(second)?);
        let body = problem.span(first.operands().last()?)?;
        let between = source.get(outer.end..next.start)?;
        let unbracketed = body.end == outer.end && between.trim() == ";" && between.contains('\n');
        let column = || source[line_start(outer.start)..outer.start].chars().count();
        (unbracketed && indent(next.start) > column()).then(|| {
            let length = source[next.start..].find([';', '\n']);
            let end = length.map_or(next.end, |length| next.end.min(next.start + length));
            let message = format!(
                "this line is indented under the `{keyword}`, but runs after it; \
                 put brackets around the whole body"
            );
            Diagnostic::warning(Span::new(next.start, end), message)
        })
    };
    let sequences = problem.program.subterms().filter(is_sequence);
    sequences.take(20_000).find_map(misleads)
}
