//! Mends the places where a reader's spaces differ from the grammar's: `abc` for three symbols, `let rec` for `letrec`.

use super::lexer::{Lexeme, WordLeaves};
use super::{grammar::*, spelling, tables::Dialect};
use crate::text::Span;
use rustc_hash::FxHashSet;

/// A shorter word after a keyword is a variable, as in `if f`, whatever the two would spell.
const SHORTEST_HALF: usize = 3;

impl<'a> Lexeme<'a> {
    /// A part of its text, with nothing known of it yet.
    fn part(&self, start: usize, end: usize) -> Lexeme<'a> {
        Lexeme {
            text: &self.text[start..end],
            span: Span::new(self.span.start + start, self.span.start + end),
            ..Lexeme::default()
        }
    }

    fn letters(&self) -> impl Iterator<Item = Lexeme<'a>> {
        let letters = self.text.char_indices();
        letters.map(|(at, letter)| self.part(at, at + letter.len_utf8()))
    }
}

impl Grammar {
    fn has_sort(&self, kind: &SortKind) -> bool {
        self.sorts.iter().any(|sort| sort.kind == *kind)
    }

    fn as_terminal<'a>(&self, lexeme: Lexeme<'a>, dialect: Dialect) -> Option<Lexeme<'a>> {
        let terminals = self.tables(dialect).lexicon.get(lexeme.text)?.clone();
        Some(Lexeme {
            terminals,
            ..lexeme
        })
    }

    /// In a language that has no names, `abc` is the terminals a, b and c; and likewise `0100` where there are no
    /// numbers.
    pub(super) fn split_symbols(&self, lexemes: &mut Vec<Lexeme>, dialect: Dialect) {
        let has_names = self.has_sort(&SortKind::Name);
        let has_numbers = self.extensions.numerals.is_some()
            || self.has_sort(&SortKind::Integer)
            || self.has_sort(&SortKind::Natural);
        if has_names && has_numbers {
            return;
        }
        let tables = self.tables(dialect);
        for (index, word) in std::mem::take(lexemes).into_iter().enumerate() {
            let starts = |(terminal, _): &(usize, bool)| !tables.by_terminal[*terminal].is_empty();
            let keyword = word
                .terminals
                .iter()
                .any(|candidate| index > 0 || starts(candidate));
            let unreadable = match spelling::is_word(word.text) {
                true => !has_names,
                false => !has_numbers && word.text.bytes().all(|byte| byte.is_ascii_digit()),
            };
            let letters = word
                .letters()
                .map(|letter| self.as_terminal(letter, dialect));
            match (unreadable && !keyword).then(|| letters.collect::<Option<Vec<_>>>()) {
                Some(Some(letters)) => lexemes.extend(letters),
                _ => lexemes.push(word),
            }
        }
    }

    /// Whether programs have strings of names, made by `w ::= ε | a w`.
    fn has_strings(&self) -> bool {
        let productions = self.tables(Mode::Program).productions.iter();
        productions
            .map(|id| &self.productions[*id])
            .any(|production| {
                let [first, rest] = &production.items[..] else {
                    return false;
                };
                first.sort().zip(rest.sort()).is_some_and(|(first, rest)| {
                    self.leaves.name.contains(first)
                        && !self.leaves.name.contains(rest)
                        && production.may_be.contains(rest)
                })
            })
    }

    /// In a language of strings of names, the tokens with each word split that is made of letters which the text also
    /// has alone, as `SS` is; or that has such a capital among a few other letters, as `aSb` has.
    pub(super) fn split_strings<'a>(
        &self,
        lexemes: &[Lexeme<'a>],
        dialect: Dialect,
        leaves: WordLeaves,
    ) -> Option<Vec<Lexeme<'a>>> {
        if !self.has_strings() {
            return None;
        }
        let symbols = || {
            let is_symbol = |word: &&Lexeme| {
                word.text.starts_with(|first: char| first.is_ascii_digit())
                    || self.is_name(word.text)
            };
            lexemes.iter().filter(is_symbol).map(|word| word.text)
        };
        let alone = symbols().filter(|word| word.chars().count() == 1);
        let mut letters: FxHashSet<char> = alone.flat_map(str::chars).collect();
        let holds_capital = |word: &&str| {
            word.chars()
                .any(|letter| letter.is_uppercase() && letters.contains(&letter))
                && word
                    .split(|letter: char| !letter.is_lowercase())
                    .all(|run| run.len() < 3)
        };
        let strings: FxHashSet<&str> = symbols().filter(holds_capital).collect();
        letters.extend(strings.iter().flat_map(|word| word.chars()));
        let splits = |word: &Lexeme| {
            word.text.chars().count() > 1
                && word.text.chars().all(|letter| letters.contains(&letter))
                && (self.is_name(word.text) || word.terminals.is_empty())
        };
        if !lexemes.iter().any(splits) {
            return None;
        }
        let symbol = |letter: Lexeme<'a>| Lexeme {
            leaves: match letter.text.parse() {
                Ok(digit) => [crate::term::Term::integer(digit)].into(),
                Err(_) => leaves(letter.text),
            },
            ..self.as_terminal(letter.clone(), dialect).unwrap_or(letter)
        };
        let mut split = Vec::new();
        for word in lexemes {
            match splits(word) {
                true => split.extend(word.letters().map(symbol)),
                false => split.push(word.clone()),
            }
        }
        Some(split)
    }

    /// The tokens with `let rec` joined where the keyword is `letrec`, and `letrec` parted where there are two.
    pub(super) fn respaced<'a>(
        &self,
        text: &'a str,
        lexemes: &[Lexeme<'a>],
        dialect: Dialect,
    ) -> Option<Vec<Lexeme<'a>>> {
        let lexicon = &self.tables(dialect).lexicon;
        let (mut respaced, mut changed) = (Vec::<Lexeme>::new(), false);
        let opens = |keyword: &Lexeme| {
            let starts = |(terminal, _): &(usize, bool)| {
                !self.tables(dialect).by_terminal[*terminal].is_empty()
            };
            spelling::is_word(keyword.text)
                && keyword.leaves.is_empty()
                && keyword.terminals.iter().any(starts)
        };
        for (at, word) in lexemes.iter().enumerate() {
            let is_defined = lexemes.get(at + 1).is_some_and(|next| next.text == "=");
            if !self.is_name(word.text) || !word.terminals.is_empty() || is_defined {
                respaced.push(word.clone());
                continue;
            }
            let keyword = respaced
                .last_mut()
                .filter(|last| opens(last) && word.text.len() >= SHORTEST_HALF);
            let joined = keyword
                .and_then(|last| Some((lexicon.get(&[last.text, word.text].concat())?, last)));
            if let Some((terminals, last)) = joined {
                last.span.end = word.span.end;
                (last.text, last.terminals) =
                    (&text[last.span.start..last.span.end], terminals.clone());
                changed = true;
            } else if let Some(keywords) = self.two_keywords(word, dialect) {
                respaced.extend(keywords);
                changed = true;
            } else {
                respaced.push(word.clone());
            }
        }
        changed.then_some(respaced)
    }

    /// The two keywords that open some phrase and that a word runs together.
    fn two_keywords<'a>(&self, word: &Lexeme<'a>, dialect: Dialect) -> Option<[Lexeme<'a>; 2]> {
        let productions = self.tables(Mode::Program).productions.iter();
        let cut = productions
            .map(|id| &self.productions[*id].items[..])
            .find_map(|items| {
                let [first, second, ..] = items else {
                    return None;
                };
                let keywords = first.sort().or(second.sort()).is_none();
                let spelled = word.text.strip_prefix(&first.text) == Some(&second.text);
                (keywords && spelled).then_some(first.text.len())
            })?;
        let first = self.as_terminal(word.part(0, cut), dialect)?;
        Some([
            first,
            self.as_terminal(word.part(cut, word.text.len()), dialect)?,
        ])
    }
}
