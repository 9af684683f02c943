//! Says why a text does not parse, in the terms of its language.

mod ambiguity;
mod causes;
mod outside;

use super::{chart::Chart, grammar::*, lexer::Lexeme, parser::*, tables::Dialect};
use crate::sorting::Order;
use crate::term::SortId;
use crate::text::{Diagnostic, Span, listed, shortened, with_article};

fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 30))
}

impl Grammar {
    /// How many of the tokens some phrase can start with, given that it is at most `most`.
    async fn readable(
        &self,
        lexemes: &[Lexeme<'_>],
        most: usize,
        aim: &Aim<'_>,
    ) -> (usize, Chart<'_>) {
        let mut count = most.min(lexemes.len());
        loop {
            let mut chart = self.chart(aim);
            let fed = self
                .feed(&mut chart, &lexemes[..count], aim, false)
                .await
                .is_ok();
            let whole = chart
                .whole
                .iter()
                .any(|phrase| self.starts_fitted(phrase, aim).is_some());
            if count == 0 || (fed && (whole || !chart.current().is_empty())) {
                return (count, chart);
            }
            count -= 1;
        }
    }

    pub(super) async fn mistake(
        &self,
        lexemes: &[Lexeme<'_>],
        halted: usize,
        aim: &Aim<'_>,
    ) -> Diagnostic {
        let (mut at, mut chart) = self.readable(lexemes, halted, aim).await;
        // A lone `-` can look readable when the literal that it starts is the fault.
        if at > 0 && lexemes[at - 1].text == "-" && lexemes[at - 1].terminals.is_empty() {
            (at, chart) = self.readable(lexemes, at - 1, aim).await;
        }
        let end = lexemes.last().map_or(0, |last| last.span.end);
        let span = lexemes
            .get(at)
            .map_or(Span::new(end, end), |lexeme| lexeme.span);
        let expected = self.expected(&chart, at, aim);
        let found = lexemes
            .get(at)
            .map_or("the end of the text".into(), |lexeme| quoted(lexeme.text));
        let plain = format!("expected {expected}, found {found}");
        if aim.dialect == Dialect::Rule {
            let unknown = lexemes
                .get(at)
                .filter(|lexeme| lexeme.terminals.is_empty() && lexeme.leaves.is_empty());
            let message = match unknown {
                _ if ["`if`", "`where`"].contains(&found.as_str()) => {
                    format!("{plain}; a side condition has three or more spaces before it")
                }
                Some(_) => format!(
                    "{found} is no metavariable of a declared sort, and no symbol of the grammar"
                ),
                None => plain,
            };
            return Diagnostic::error(span, message);
        }
        self.cause(lexemes, at, &chart, aim, &plain)
            .await
            .unwrap_or_else(|| Diagnostic::error(span, plain))
    }

    fn noun(&self, sort: SortId) -> String {
        with_article(&self.sort(sort).noun)
    }

    fn expected(&self, chart: &Chart, at: usize, aim: &Aim) -> String {
        let mut wanted: Vec<String> = Vec::new();
        let mut operators = Vec::new();
        if at == 0 {
            match aim.start {
                Start::Sorts(sorts) => wanted.extend(sorts.iter().map(|sort| self.noun(*sort))),
                Start::Constructors(_) if aim.dialect.is_pasted() => {
                    wanted.push("a judgment".into())
                }
                Start::Constructors(_) => wanted.push("a result".into()),
            }
        }
        let is_loose = |production: &Production| {
            let role = production.constructor().map(|id| self.constructor(id).role);
            aim.dialect.is_pasted()
                && (production.modes == Modes::PASTED || matches!(role, Some(Role::Builtin(_))))
        };
        let others = chart
            .current()
            .iter()
            .any(|item| !is_loose(&self.productions[item.production]));
        for item in chart.current() {
            let production = &self.productions[item.production];
            let next = &production.items[item.dot];
            // The other ways to write a store would crowd out the language's own.
            if others && is_loose(production) && next.sort().is_none() {
                continue;
            }
            let text = next
                .sort()
                .map_or_else(|| quoted(&next.text), |sort| self.noun(sort));
            let extends = item.dot == 1
                && production
                    .first_sort()
                    .is_some_and(|sort| self.sort(sort).kind != SortKind::Name);
            match (extends, next.part) {
                (true, Part::Terminal(_)) if next.text != ";" => operators.push(text),
                (false, _) | (_, Part::Terminal(_)) => wanted.push(text),
                _ => {}
            }
        }
        operators.order();
        operators.dedup();
        wanted.extend(if operators.len() > 3 {
            vec!["an operator".into()]
        } else {
            operators
        });
        if chart
            .whole
            .iter()
            .any(|phrase| self.starts_fitted(phrase, aim).is_some())
        {
            wanted.push("the end of the text".into());
        }
        let mut distinct: Vec<String> = Vec::new();
        for text in wanted {
            if !distinct.contains(&text) {
                distinct.push(text);
            }
        }
        distinct.truncate(6);
        if distinct.is_empty() {
            "more".into()
        } else {
            listed(&distinct, "or")
        }
    }
}
