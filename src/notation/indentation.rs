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
    problem.program.subterms().filter(is_sequence).take(20_000).find_map(|sequence| {
        let (first, second) = (&sequence.operands()[0], &sequence.operands()[1]);
        let keyword = grammar.keyword(first).filter(|word| ["while", "for", "if"].contains(word))?;
        let (outer, body, next) =
            (problem.span(first)?, problem.span(first.operands().last()?)?, problem.span(second)?);
        let unbracketed = body.end == outer.end
            && source.get(outer.end..next.start)?.trim() == ";"
            && source[outer.end..next.start].contains('\n');
        let column = || source[line_start(outer.start)..outer.start].chars().count();
        (unbracketed && indent(next.start) > column()).then(|| {
            let word =
                source[next.start..].find([';', '\n']).map_or(next.end, |length| next.end.min(next.start + length));
            let message = format!(
                "this line is indented under the `{keyword}`, but runs after it; put brackets around the whole body"
            );
            Diagnostic::warning(Span::new(next.start, word), message)
        })
    })
}
