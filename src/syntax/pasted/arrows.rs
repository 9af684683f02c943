//! What is written on and around the symbols of a judgment: `→*`, `→³`, `↛`, `⊢_α`, `[[a]]`.

use super::Pasted;
use crate::syntax::lexer::Lexeme;
use crate::syntax::spelling::canonical;
use crate::syntax::tables::{Candidates, Dialect};
use crate::syntax::{Class, Token};
use crate::text::{Diagnostic, Span};

/// How many steps an arrow stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrow {
    One,
    /// `↛`: one step, which is denied.
    Not,
    Any,
    AtLeastOne,
    Exactly(u64),
}

impl Arrow {
    /// Makes a printed judgment say what this arrow does, given its form's own arrow.
    pub fn decorate(self, tokens: &mut Vec<Token>, symbol: &str) {
        let is_arrow = |at: &usize| {
            *at > 0 && tokens[at - 1].class == Class::Gap && tokens[*at].text == symbol
        };
        let Some(at) = (0..tokens.len()).rfind(is_arrow) else {
            return;
        };
        let raised = |digit: char| RAISED_DIGITS.chars().nth(digit.to_digit(10)? as usize);
        match (self, tokens.get_mut(at + 1).filter(|star| star.text == "*")) {
            (Arrow::AtLeastOne, Some(star)) => star.text = "⁺".into(),
            (Arrow::Exactly(count), Some(star)) => {
                star.text = count.to_string().chars().filter_map(raised).collect()
            }
            (Arrow::Not, _) => {
                tokens[at].text = if canonical(symbol) == "⇒" {
                    "⇏"
                } else {
                    "↛"
                }
                .into();
                if tokens.last().is_some_and(|last| last.text == "?") {
                    tokens.truncate(at + 1);
                }
            }
            _ => {}
        }
    }
}

/// Arrows that some course uses for one step, and for evaluation to a result.
const STEPPING: [&str; 5] = ["→", "⇒", "⇝", "↪", "↦"];
const EVALUATING: [&str; 2] = ["⇓", "↓"];
const DENIED: [(&str, &str); 2] = [("↛", "→"), ("⇏", "⇒")];
const RAISED_DIGITS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

fn touches(before: &Lexeme, after: &Lexeme) -> bool {
    before.span.end == after.span.start
}

/// The length of the bracketed group that some tokens start with.
fn group(lexemes: &[Lexeme], open: &str, close: &str) -> Option<usize> {
    let mut depth = 0;
    lexemes.first().filter(|first| first.text == open)?;
    let end = lexemes.iter().position(|lexeme| {
        depth += i32::from(lexeme.text == open) - i32::from(lexeme.text == close);
        depth == 0
    })?;
    Some(end + 1)
}

impl<'a> Pasted<'a> {
    fn terminals(&self, text: &str) -> Candidates {
        let lexicon = &self.grammar.tables(Dialect::Calculation).lexicon;
        lexicon.get(text).cloned().unwrap_or_default()
    }

    fn symbol(&self, text: &'a str, span: Span) -> Lexeme<'a> {
        Lexeme {
            text,
            span,
            terminals: self.terminals(text),
            ..Lexeme::default()
        }
    }

    /// Lets a token also be another symbol, if no reading has it as itself.
    fn widen(&self, lexeme: &mut Lexeme, other: &str) {
        for (terminal, _) in self.terminals(other) {
            if lexeme.terminals.iter().all(|(own, _)| *own != terminal) {
                lexeme.terminals.push((terminal, true));
            }
        }
    }

    /// Whether a token may be the arrow of a judgment.
    pub(super) fn is_arrow(&self, lexeme: &Lexeme) -> bool {
        let symbol = canonical(lexeme.text);
        let mut judgments = self.grammar.judgments.iter();
        STEPPING.contains(&symbol)
            || EVALUATING.contains(&symbol)
            || judgments.any(|judgment| canonical(&judgment.arrow) == symbol)
    }

    pub(super) fn has_labels(&self) -> bool {
        self.grammar
            .judgments
            .iter()
            .any(|judgment| judgment.labels > 0)
    }

    /// Rewrites the tokens in the symbols of the language's forms, and notes how many steps each arrow takes.
    pub(super) fn read_decorations(&mut self) -> Result<(), Diagnostic> {
        let written = self.with_brackets();
        self.lexemes.clear();
        let mut at = 0;
        while let Some(lexeme) = written.get(at) {
            at += 1;
            if let Some((length, arrow)) = denied(&written[at - 1..]) {
                self.arrows.push((self.lexemes.len(), Arrow::Not));
                at += length - 1;
                let span = Span::new(lexeme.span.start, written[at - 1].span.end);
                self.lexemes.push(self.symbol(arrow, span));
                continue;
            }
            self.lexemes.push(lexeme.clone());
            if canonical(lexeme.text) == "⊢" {
                at += index_length(lexeme, &written[at..]);
            } else if self.is_arrow(lexeme) {
                at += index_length(lexeme, &written[at..]);
                at += self.read_exponent(&written[at - 1], &written[at..])?;
            }
        }
        Ok(())
    }

    /// The tokens, with each bracket free to be the one that the language has in its place.
    fn with_brackets(&self) -> Vec<Lexeme<'a>> {
        let (mut lexemes, mut doubled) = (Vec::<Lexeme>::new(), Vec::new());
        let (has_angles, has_double) = (
            !self.terminals("⟨").is_empty(),
            !self.terminals("⟦").is_empty(),
        );
        let mut rest = self.lexemes.iter().cloned().peekable();
        while let Some(mut lexeme) = rest.next() {
            let others: &[&str] = match lexeme.text {
                "(" => &["⟨"],
                ")" => &["⟩"],
                "⟨" if !has_angles => &["("],
                "<" if !has_angles
                    && lexemes
                        .last()
                        .is_none_or(|last| self.is_arrow(last) || last.text == "*") =>
                {
                    &["("]
                }
                "⟩" if !has_angles => &[")"],
                ">" if !has_angles
                    && rest
                        .peek()
                        .is_none_or(|next| self.is_arrow(next) || next.text == "↛") =>
                {
                    &[")"]
                }
                "[" => &["⟦"],
                "]" => &["⟧"],
                _ => &[],
            };
            others
                .iter()
                .for_each(|other| self.widen(&mut lexeme, other));
            let applied = lexemes
                .last()
                .is_some_and(|name| !name.terminals.is_empty() && !name.leaves.is_empty());
            let again = |next: &Lexeme| next.text == lexeme.text && touches(&lexeme, next);
            let double = match lexeme.text {
                "[" => has_double && applied && rest.next_if(again).is_some(),
                "]" => doubled.pop() == Some(true) && rest.next_if(again).is_some(),
                _ => false,
            };
            doubled.extend((lexeme.text == "[").then_some(double));
            lexemes.push(match lexeme.text {
                "[" if double => self.symbol("⟦", lexeme.span),
                "]" if double => self.symbol("⟧", lexeme.span),
                _ => lexeme,
            });
        }
        lexemes
    }

    /// Reads what is raised after the arrow that was taken last, and says how many tokens that was.
    fn read_exponent(&mut self, arrow: &Lexeme, rest: &[Lexeme<'a>]) -> Result<usize, Diagnostic> {
        let Some(first) = rest.first().filter(|first| touches(arrow, first)) else {
            return Ok(0);
        };
        let starts_phrase = |next: &Lexeme| {
            !touches(first, next)
                && next
                    .text
                    .starts_with(|start: char| start.is_alphanumeric() || "([{⟨".contains(start))
        };
        let is_number = first.text.starts_with(|digit: char| digit.is_ascii_digit());
        let raised = rest
            .iter()
            .take_while(|digit| RAISED_DIGITS.contains(digit.text))
            .count();
        let (exponent, length) = match first.text {
            "^" => match group(&rest[1..], "{", "}") {
                Some(length) => (&rest[2..length], length + 1),
                None => (&rest[1..rest.len().min(2)], rest.len().min(2)),
            },
            "*" | "∗" | "⋆" | "⁺" => (&rest[..1], 1),
            "+" if rest.get(1).is_some_and(starts_phrase) => (&rest[..1], 1),
            // A PDF's `−→3` has lost its raising.
            _ if arrow.text == "-→" && is_number && rest.get(1).is_some_and(starts_phrase) => {
                (&rest[..1], 1)
            }
            _ if raised > 0 => (&rest[..raised], raised),
            _ => return Ok(0),
        };
        let lowered = |digit: char| {
            let value = RAISED_DIGITS.chars().position(|raised| raised == digit);
            value
                .and_then(|value| char::from_digit(value as u32, 10))
                .unwrap_or(digit)
        };
        let text: String = exponent
            .iter()
            .flat_map(|lexeme| lexeme.text.chars())
            .map(lowered)
            .collect();
        let span = Span::new(first.span.start, rest[length - 1].span.end);
        let is_label = self.has_labels() && first.text == "^";
        let steps = match (canonical(&text), text.parse()) {
            ("×", _) => Arrow::Any,
            ("+" | "⁺", _) => Arrow::AtLeastOne,
            (_, Ok(count)) if !is_label => Arrow::Exactly(count),
            _ if is_label => {
                let at = self.lexemes.len() - 1;
                let label = [self.symbol("-", span)]
                    .into_iter()
                    .chain(exponent.iter().cloned());
                self.lexemes.splice(at..at, label);
                return Ok(length);
            }
            // The name of a rule, written over the arrow.
            _ if text.chars().count() > 1 && text.contains(char::is_alphabetic) => {
                return Ok(length);
            }
            _ => {
                let message = "an arrow may be raised to `*`, `+` or a number of steps";
                return Err(Diagnostic::error(span, message));
            }
        };
        self.arrows.push((self.lexemes.len() - 1, steps));
        self.lexemes.push(self.symbol("*", span));
        Ok(length)
    }

    /// The tokens with each arrow free to be another course's arrow for the same thing, if that changes any.
    pub(super) fn with_other_arrows(&self) -> Option<Vec<Lexeme<'a>>> {
        let (mut lexemes, mut changed, mut depth) = (self.lexemes.clone(), false, 0);
        for lexeme in &mut lexemes {
            depth += super::links::nesting(lexeme);
            let (symbol, before) = (canonical(lexeme.text), lexeme.terminals.len());
            let others = match () {
                _ if depth > 0 => &[][..],
                _ if STEPPING.contains(&symbol) => &["→", "⇒", "⇝", "↪", "⇓", "↓"],
                _ if EVALUATING.contains(&symbol) => &["→", "⇒", "⇓", "↓"],
                _ => &[],
            };
            others.iter().for_each(|other| self.widen(lexeme, other));
            changed |= lexeme.terminals.len() > before;
        }
        changed.then_some(lexemes)
    }

    /// Whether a token is an arrow that no course uses for a single step.
    pub(super) fn is_evaluation(lexeme: &Lexeme) -> bool {
        EVALUATING.contains(&canonical(lexeme.text))
    }
}

/// The length of a struck-out arrow at the start of some tokens, and the arrow.
fn denied(lexemes: &[Lexeme]) -> Option<(usize, &'static str)> {
    let joined = |length: usize| {
        let lexemes = lexemes.get(..length)?;
        let touching = lexemes.windows(2).all(|pair| touches(&pair[0], &pair[1]));
        touching.then(|| lexemes.iter().map(|lexeme| lexeme.text).collect::<String>())
    };
    if let Some((_, arrow)) = DENIED.iter().find(|(struck, _)| *struck == lexemes[0].text) {
        return Some((1, arrow));
    }
    let may_start = ["-", "/", "→", "⟶"].contains(&lexemes[0].text);
    let spellings = [
        "-/->",
        "-/-->",
        "--/->",
        "/->",
        "/-->",
        "⟶\u{338}",
        "→\u{338}",
    ];
    let spelled = |length: &usize| joined(*length).is_some_and(|text| spellings.contains(&&*text));
    Some(((2..=5).filter(|_| may_start).find(spelled)?, "→"))
}

/// The length of the index that a turnstile or an arrow has, as in `⊢_α`. The rules here do without it.
fn index_length(symbol: &Lexeme, rest: &[Lexeme]) -> usize {
    match rest
        .first()
        .filter(|first| touches(symbol, first))
        .map(|first| first.text)
    {
        Some("_") => group(&rest[1..], "{", "}").map_or(0, |length| length + 1),
        Some(word) => usize::from(word.starts_with('_')),
        None => 0,
    }
}
