//! The common causes of a text that does not parse.

use super::quoted;
use crate::definition::Associativity;
use crate::syntax::chart::{Chart, Progress};
use crate::syntax::{grammar::*, lexer::Lexeme, parser::Aim, spelling};
use crate::term::Term;
use crate::text::{Diagnostic, Span, listed, shortened};

impl Grammar {
    pub(super) async fn cause(
        &self,
        lexemes: &[Lexeme<'_>],
        at: usize,
        chart: &Chart<'_>,
        aim: &Aim<'_>,
        plain: &str,
    ) -> Option<Diagnostic> {
        let lexicon = &self.tables(Mode::Program).lexicon;
        let title = &self.title;
        let near = lexemes[at.saturating_sub(2)..lexemes.len().min(at + 1)]
            .iter()
            .filter(|lexeme| lexeme.terminals.is_empty());
        for lexeme in near {
            let (word, lower) = (quoted(lexeme.text), lexeme.text.to_lowercase());
            if lower != lexeme.text && lexeme.text.len() > 1 && lexicon.contains_key(&lower) {
                return Some(Diagnostic::error(
                    lexeme.span,
                    format!("keywords are lower case: write `{lower}`, not {word}"),
                ));
            }
            if self.usage.is_foreign(lexeme.text) && !self.has_symbol(lexeme.text) {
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
        for (symbol, noun) in self.usage.meant_by(found.text) {
            let meant = lexicon.get(symbol).map(|terminals| Lexeme {
                terminals: terminals.clone(),
                ..found.clone()
            });
            if meant.is_some_and(|meant| chart.continues_with(&meant)) {
                return error(format!(
                    "{noun} is written `{symbol}`, not `{}`",
                    found.text
                ));
            }
        }
        if found.text == "-"
            && self.has_only_naturals()
            && next.is_some_and(|next| !next.leaves.is_empty())
        {
            return error(format!("{title} has no negative numbers; {plain}"));
        }
        if let Some(missing) = self.missing_prefix(lexemes, at, aim).await {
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
                && !lexicon.contains_key(&symbol)
                && !self.operators().is_empty()
            {
                let message = format!(
                    "{title} has no `{symbol}`: its operators are {}",
                    listed(&self.operators(), "and")
                );
                return Some(Diagnostic::error(span, message));
            }
        }
        if found.terminals.is_empty() && found.leaves.is_empty() && self.has_symbol(found.text) {
            return error(format!("{plain}, which is not part of a program"));
        }
        let foreign = aim.dialect.is_pasted() && !self.has_symbol(found.text);
        if (found.terminals.is_empty() || foreign) && found.leaves.is_empty() {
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

    /// Whether a symbol is in some phrase, value or judgment of the language, as opposed to the notation of its rules.
    fn has_symbol(&self, text: &str) -> bool {
        let own = |production: &&Production| {
            let role = production.constructor().map(|id| self.constructor(id).role);
            let is_own = matches!(
                role,
                None | Some(Role::Syntax | Role::Form { star: false, .. })
            );
            is_own && ![Modes::NONE, Modes::PASTED].contains(&production.modes)
        };
        let items = self
            .productions
            .iter()
            .filter(own)
            .flat_map(|production| &production.items);
        let separators = self.sorts.iter().filter_map(|sort| match &sort.kind {
            SortKind::Collection(collection) if collection.value.is_some() => Some(collection),
            _ => None,
        });
        let separators = separators.flat_map(|map| [&map.open, &map.separator, &map.close]);
        let symbols = items
            .filter(|item| item.sort().is_none())
            .map(|item| &item.text);
        let spells =
            |symbol: &String| spelling::canonical(symbol.trim()) == spelling::canonical(text);
        symbols.chain(separators).any(spells)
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
            .filter(|_| chart.current().iter().all(|item| extended(item).is_some()))?;
        let (own, wanted) = (extended(first)?, chart.awaited(first.origin).next()?);
        (!self.includes(wanted, own) && self.written_sorts().contains(wanted)).then(|| {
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

    /// A bare name where the language wants a symbol before it, as in `!l`.
    async fn missing_prefix(
        &self,
        lexemes: &[Lexeme<'_>],
        at: usize,
        aim: &Aim<'_>,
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
                    ] if takes_name(name) && !spelling::is_word(text) => Some((text, *terminal)),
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
                .feed(&mut self.chart(aim), &mended, aim, false)
                .await
                .is_ok()
            {
                let name = shortened(lexemes[index].text, 30);
                let message = if self.usage.of(prefix).contents {
                    format!(
                        "a `{prefix}` is missing: the contents of `{name}` are written `{prefix}{name}`"
                    )
                } else {
                    format!("a `{prefix}` is missing: write `{prefix}{name}`")
                };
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
                .any(|(terminal, _)| item.part == Part::Terminal(*terminal))
        };
        let productions = || {
            self.tables(Mode::Program)
                .productions
                .iter()
                .map(|id| &self.productions[*id])
        };
        let keyed = |lexeme: &Lexeme| {
            productions().find(|production| {
                production
                    .items
                    .iter()
                    .find(|item| item.sort().is_none())
                    .is_some_and(|key| has(lexeme, key))
            })
        };
        // Punctuation and brackets serve many sorts, so they say nothing about the one that was meant.
        let opens_brackets = |production: &Production| {
            matches!(production.template, Template::Operand(_)) && has(found, &production.items[0])
        };
        if ["(", "{", ",", ";"].contains(&found.text) || productions().any(opens_brackets) {
            return None;
        }
        let production = keyed(found)?;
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
                .any(|alternative| alternative.makes == Makes::Constructor(made))
        })?;
        let several = self
            .sorts
            .iter()
            .filter(|sort| {
                sort.alternatives
                    .iter()
                    .any(|alternative| alternative.items.len() > 2)
            })
            .count()
            > 1;
        (several && owner != TRUTH && !plain.contains(&self.noun(owner)))
            .then(|| format!("{} makes {}", quoted(found.text), self.noun(owner)))
    }
}
