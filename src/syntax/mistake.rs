//! Says why a text does not parse, in the terms of its language, and names the cause where it is a common one.

use super::{
    Printer,
    chart::{Chart, Progress},
    grammar::*,
    lexer::Lexeme,
    parser::*,
    spelling,
};
use crate::definition::Associativity;
use crate::sorting::sort_by_key;
use crate::term::{SortId, Term};
use crate::text::{Diagnostic, Span, listed, shortened, with_article};

/// Keywords that a reader may bring from another language.
const FOREIGN: &str = "let letrec rec proc fun function procedure for while if match set ref var const repeat return \
    print not and or mod fi od done begin module class";

fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text, 30))
}

impl Grammar {
    /// How many of the tokens some phrase can start with, given that it is at most `most`.
    async fn readable(
        &self,
        lexemes: &[Lexeme<'_>],
        most: usize,
        reading: &Reading<'_>,
    ) -> (usize, Chart<'_>) {
        let mut count = most.min(lexemes.len());
        loop {
            let mut chart = self.chart(reading);
            let fed = self
                .feed(&mut chart, &lexemes[..count], reading, false)
                .await
                .is_ok();
            let whole = chart
                .whole
                .iter()
                .any(|phrase| self.starts_fitted(phrase, reading).is_some());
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
        reading: &Reading<'_>,
    ) -> Diagnostic {
        let (mut at, mut chart) = self.readable(lexemes, halted, reading).await;
        // A lone `-` can look readable when the literal that it starts is the fault.
        if at > 0 && lexemes[at - 1].text == "-" && lexemes[at - 1].terminals.is_empty() {
            (at, chart) = self.readable(lexemes, at - 1, reading).await;
        }
        let end = lexemes.last().map_or(0, |last| last.span.end);
        let span = lexemes
            .get(at)
            .map_or(Span::new(end, end), |lexeme| lexeme.span);
        let expected = self.expected(&chart, at, reading);
        let found = lexemes
            .get(at)
            .map_or("the end of the text".into(), |lexeme| quoted(lexeme.text));
        let plain = format!("expected {expected}, found {found}");
        if reading.mode == Mode::Rule {
            let unknown = lexemes
                .get(at)
                .filter(|it| it.terminals.is_empty() && it.leaves.is_empty());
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
        self.cause(lexemes, at, &chart, reading, &plain)
            .await
            .unwrap_or_else(|| Diagnostic::error(span, plain))
    }

    fn noun(&self, sort: SortId) -> String {
        with_article(&self.sort(sort).noun)
    }

    fn expected(&self, chart: &Chart, at: usize, reading: &Reading) -> String {
        let mut wanted: Vec<String> = Vec::new();
        let mut operators = Vec::new();
        if at == 0 {
            match reading.start {
                Start::Sorts(sorts) => wanted.extend(sorts.iter().map(|sort| self.noun(*sort))),
                Start::Constructors(_) => wanted.push("a result".into()),
            }
        }
        for item in chart.current() {
            let production = &self.productions[item.production];
            let next = &production.items[item.dot];
            let text = next
                .sort()
                .map_or_else(|| quoted(&next.text), |sort| self.noun(sort));
            let extends = item.dot == 1
                && production
                    .first_sort()
                    .is_some_and(|it| self.sort(it).kind != SortKind::Name);
            match (extends, next.part) {
                (true, Part::Terminal(_)) if next.text != ";" => operators.push(text),
                (false, _) | (_, Part::Terminal(_)) => wanted.push(text),
                _ => {}
            }
        }
        sort_by_key(&mut operators, String::clone);
        operators.dedup();
        wanted.extend(if operators.len() > 3 {
            vec!["an operator".into()]
        } else {
            operators
        });
        if chart
            .whole
            .iter()
            .any(|phrase| self.starts_fitted(phrase, reading).is_some())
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

    async fn cause(
        &self,
        lexemes: &[Lexeme<'_>],
        at: usize,
        chart: &Chart<'_>,
        reading: &Reading<'_>,
        plain: &str,
    ) -> Option<Diagnostic> {
        let lexicon = &self.tables(Mode::Program).lexicon;
        let title = &self.title;
        let near = lexemes[at.saturating_sub(2)..lexemes.len().min(at + 1)]
            .iter()
            .filter(|it| it.terminals.is_empty());
        for lexeme in near {
            let (word, lower) = (quoted(lexeme.text), lexeme.text.to_lowercase());
            if lower != lexeme.text && lexeme.text.len() > 1 && lexicon.contains_key(&lower) {
                return Some(Diagnostic::error(
                    lexeme.span,
                    format!("keywords are lower case: write `{lower}`, not {word}"),
                ));
            }
            if FOREIGN.split(' ').any(|foreign| foreign == lexeme.text) {
                return Some(Diagnostic::error(
                    lexeme.span,
                    format!("{title} has no {word}; {plain}"),
                ));
            }
        }
        let Some(found) = lexemes.get(at) else {
            let bracket = |item: &&Progress| {
                let items = &self.productions[item.production].items;
                item.dot + 1 == items.len()
                    && items[0].sort().is_none()
                    && items[item.dot].sort().is_none()
            };
            let open = chart.current().iter().rfind(bracket)?;
            let opener = &self.productions[open.production].items[0].text;
            return Some(Diagnostic::error(
                chart.start_of(open),
                format!("this `{opener}` is never closed: {plain}"),
            ));
        };
        let error = |message: String| Some(Diagnostic::error(found.span, message));
        let next = lexemes
            .get(at + 1)
            .filter(|next| next.span.start == found.span.end);
        let assigns = lexicon.get(":=").map(|terminals| Lexeme {
            terminals: terminals.clone(),
            ..found.clone()
        });
        if found.text == "=" && assigns.is_some_and(|assigns| chart.continues_with(&assigns)) {
            return error("assignment is written `:=`, not `=`".into());
        }
        if found.text == "-"
            && self.has_only_naturals()
            && next.is_some_and(|next| !next.leaves.is_empty())
        {
            return error(format!("{title} has no negative numbers; {plain}"));
        }
        if let Some(missing) = self.missing_prefix(lexemes, at, reading).await {
            return Some(missing);
        }
        if let Some(before) = lexemes[..at]
            .last()
            .filter(|before| before.span.end == found.span.start)
        {
            let (symbol, span) = (
                format!("{}{}", before.text, found.text),
                Span::new(before.span.start, found.span.end),
            );
            if spelling::operator(&symbol).is_some()
                && !spelling::is_word(&symbol)
                && !self.operators().is_empty()
            {
                let message = format!(
                    "{title} has no `{symbol}`: its operators are {}",
                    listed(&self.operators(), "and")
                );
                return Some(Diagnostic::error(span, message));
            }
        }
        if found.terminals.is_empty() && found.leaves.is_empty() {
            let symbol = next.filter(|next| {
                next.leaves.is_empty() && !spelling::is_word(next.text) && next.text != "("
            });
            let symbol = quoted(&format!(
                "{}{}",
                found.text,
                symbol.map_or("", |next| next.text)
            ));
            let operators = self.operators();
            let operator = !operators.is_empty()
                && found
                    .text
                    .starts_with(|c: char| "+-*/%^<>=≤≥≠&|∧∨¬~!★×·∗".contains(c));
            return error(match operator {
                true => format!(
                    "{title} has no {symbol}: its operators are {}",
                    listed(&operators, "and")
                ),
                false => format!("{title} has no {}; {plain}", quoted(found.text)),
            });
        }
        self.wrong_sort(chart)
            .or_else(|| self.misplaced(found, &lexemes[..at], plain))
            .and_then(|why| error(format!("{plain}: {why}")))
    }

    /// A whole phrase has been read where another sort is wanted, so that only an operator could save it.
    fn wrong_sort(&self, chart: &Chart) -> Option<String> {
        let extended = |item: &Progress| {
            self.productions[item.production]
                .first_sort()
                .filter(|_| item.dot == 1)
        };
        let first = chart
            .current()
            .iter()
            .min_by_key(|item| item.origin)
            .filter(|_| chart.current().iter().all(|it| extended(it).is_some()))?;
        let (own, wanted) = (extended(first)?, chart.awaited(first.origin).next()?);
        (!self.includes(wanted, own)).then(|| {
            format!(
                "what comes before it is {}, where {} is needed",
                self.noun(own),
                self.noun(wanted)
            )
        })
    }

    /// The infix operators that compute something.
    fn operators(&self) -> Vec<String> {
        let productions = self
            .tables(Mode::Program)
            .productions
            .iter()
            .map(|id| &self.productions[*id]);
        let infix = productions.filter_map(|production| match &production.items[..] {
            [left, middle, right] if left.sort().is_some() && left.part == right.part => {
                spelling::operator(&middle.text).map(|_| quoted(&middle.text))
            }
            _ => None,
        });
        infix.collect()
    }

    /// A bare name where the language wants a symbol before it, as L1 wants `!l`.
    async fn missing_prefix(
        &self,
        lexemes: &[Lexeme<'_>],
        at: usize,
        reading: &Reading<'_>,
    ) -> Option<Diagnostic> {
        let productions = self
            .tables(Mode::Program)
            .productions
            .iter()
            .map(|id| &self.productions[*id]);
        let takes_name = |item: &Item| {
            item.sort()
                .is_some_and(|sort| self.sort(sort).kind == SortKind::Name)
        };
        let (prefix, terminal) =
            productions
                .into_iter()
                .find_map(|production| match &production.items[..] {
                    [
                        Item {
                            part: Part::Terminal(terminal),
                            text,
                            ..
                        },
                        name,
                    ] if takes_name(name) => Some((text, *terminal)),
                    _ => None,
                })?;
        let is_name =
            |index: &usize| matches!(lexemes[*index].leaves.first(), Some(Term::Name(..)));
        for index in (at.saturating_sub(1)..lexemes.len().min(at + 1)).filter(is_name) {
            let mut mended = lexemes[..lexemes.len().min(at + 1)].to_vec();
            mended.insert(
                index,
                Lexeme {
                    terminals: [(terminal, false)][..].into(),
                    ..Lexeme::default()
                },
            );
            if self
                .feed(&mut self.chart(reading), &mended, reading, false)
                .await
                .is_ok()
            {
                let name = shortened(lexemes[index].text, 30);
                let message = format!(
                    "a `{prefix}` is missing: the contents of `{name}` are written `{prefix}{name}`"
                );
                return Some(Diagnostic::error(lexemes[index].span, message));
            }
        }
        None
    }

    /// Why a token that the language does have cannot stand here.
    fn misplaced(&self, found: &Lexeme, before: &[Lexeme], plain: &str) -> Option<String> {
        let has = |lexeme: &Lexeme, item: &Item| {
            lexeme
                .terminals
                .iter()
                .any(|(it, _)| item.part == Part::Terminal(*it))
        };
        let productions = || {
            self.tables(Mode::Program)
                .productions
                .iter()
                .map(|id| &self.productions[*id])
        };
        let keyed = |lexeme: &Lexeme| {
            productions().find(|it| {
                it.items
                    .iter()
                    .find(|item| item.sort().is_none())
                    .is_some_and(|key| has(lexeme, key))
            })
        };
        let production =
            keyed(found).filter(|_| !["(", "{", "begin", ",", ";"].contains(&found.text))?;
        if let Some((level, Associativity::None)) = production.level {
            let earlier = before
                .iter()
                .rev()
                .filter_map(keyed)
                .find(|other| other.own_level() <= level);
            if earlier.is_some_and(|other| other.own_level() == level) {
                return Some("these operators do not chain".into());
            }
        }
        let made = production.constructor()?;
        let owner = self.sort_ids().find(|sort| {
            self.sort(*sort)
                .alternatives
                .iter()
                .any(|it| it.makes == Makes::Constructor(made))
        })?;
        let several = self
            .sorts
            .iter()
            .filter(|sort| sort.alternatives.iter().any(|it| it.items.len() > 2))
            .count()
            > 1;
        (several && owner != TRUTH && !plain.contains(&self.noun(owner)))
            .then(|| format!("{} makes {}", quoted(found.text), self.noun(owner)))
    }

    /// Shows both readings of the smallest phrase that has two.
    pub(super) fn ambiguity(&self, parsed: &Parsed, rival: &Term) -> Diagnostic {
        let (mut one, mut other) = (&parsed.term, rival);
        while one.constructor() == other.constructor() {
            let differing: Vec<_> = one
                .operands()
                .iter()
                .zip(other.operands())
                .filter(|(a, b)| a != b)
                .collect();
            match differing[..] {
                [(a, b)] if a.size() > 1 && b.size() > 1 => (one, other) = (a, b),
                _ => break,
            }
        }
        let show = |term: &Term| {
            let tokens = Printer {
                all_brackets: true,
                limit: 60,
                ..Printer::new(self)
            }
            .print(term, ANY);
            let noun = self.sort_ids().rfind(|it| {
                self.sorts_of(term).contains(*it) && self.sort(*it).kind == SortKind::Syntax
            });
            (
                super::unicode(&tokens),
                noun.map_or("a judgment".into(), |sort| self.noun(sort)),
            )
        };
        let ((first, first_noun), (second, second_noun)) = (show(one), show(other));
        let message = match first == second {
            true => format!("`{first}` has two readings: as {first_noun} and as {second_noun}"),
            false => format!(
                "this has two readings, `{first}` and `{second}`: add brackets to choose one"
            ),
        };
        Diagnostic::error(parsed.span(one.origin()).unwrap_or_default(), message)
    }
}
