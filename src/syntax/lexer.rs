//! From text to tokens. A token lists everything that it could be, and the parser decides.

use super::pieces::{Extras, Piece, PieceKind, pieces};
use super::{Class, Reading, comments, grammar::*, spelling, strings, tables::*};
use crate::limits;
use crate::pace::{Every, finish};
use crate::term::{Origin, Symbol, Term};
use crate::text::{Cleaned, Diagnostic, Span, grouped};
use num_bigint::BigInt;
use smallvec::SmallVec;

/// The tokens that are worked on between pauses.
const TOKENS_AT_ONCE: usize = 256;

#[derive(Clone, Debug, Default)]
pub(super) struct Lexeme<'a> {
    pub text: &'a str,
    pub span: Span,
    pub terminals: Candidates,
    pub leaves: SmallVec<[Term; 1]>,
}

/// Gives the terms that a word can stand for, the likeliest first.
pub(super) type WordLeaves<'a> = &'a dyn Fn(&str) -> SmallVec<[Term; 1]>;

/// `l_1` and `l1` are one name.
pub(super) fn canonical_name(word: &str) -> Symbol {
    let (stem, ..) = Symbol::parts(word);
    match stem.strip_suffix('_') {
        Some(bare)
            if !bare.is_empty() && word[stem.len()..].starts_with(|c: char| c.is_ascii_digit()) =>
        {
            Symbol::new(&format!("{bare}{}", &word[stem.len()..]))
        }
        _ => Symbol::new(word),
    }
}

/// Reads a decimal numeral, perhaps signed.
pub(super) fn numeral(text: &str, span: Span) -> Result<Term, Diagnostic> {
    // Converting is quadratic, so the length is looked at first.
    let small = |value: &BigInt| value.bits() <= limits::INTEGER_BITS;
    let big = || {
        (text.len() as u64 <= limits::INTEGER_BITS / 3).then(|| text.parse().ok().filter(small))?
    };
    text.parse()
        .ok()
        .map(Term::integer)
        .or_else(|| big().map(Term::from))
        .ok_or_else(|| {
            Diagnostic::error(
                span,
                format!(
                    "this integer is larger than the limit of {} bits",
                    grouped(limits::INTEGER_BITS)
                ),
            )
        })
}

/// Reads a numeral such as `1_000`.
fn grouped_numeral(text: &str, span: Span) -> Result<Term, Diagnostic> {
    match text.replace('_', "") {
        digits if digits.bytes().all(|digit| digit.is_ascii_digit()) => numeral(&digits, span),
        _ => Err(Diagnostic::error(
            span,
            "a number here has only decimal digits and `_`",
        )),
    }
}

/// The most pieces that one symbol of a language is joined from.
const LONGEST_SYMBOL: usize = 6;

impl Grammar {
    pub(super) async fn pieces<'a>(&self, text: &'a str, dialect: Dialect) -> Vec<Piece<'a>> {
        let pieces = self.bare_pieces(text, dialect).await;
        match self.has_shape(NameShape::Quoted) {
            true => comments::with_quotes(text, pieces),
            false => pieces,
        }
    }

    async fn bare_pieces<'a>(&self, text: &'a str, dialect: Dialect) -> Vec<Piece<'a>> {
        if dialect == Dialect::Rule {
            return self.with_subscripts(text, pieces(text, Extras::Quotes).await);
        }
        let has_strings = self.has_shape(NameShape::String);
        if has_strings || self.extensions.comments.is_some() {
            let (usual, pieces) = (comments::usual(), pieces(text, Extras::None).await);
            let own = self.extensions.comments.as_deref().unwrap_or(&usual);
            return comments::gathered(text, pieces, own, has_strings);
        }
        let taken =
            |terminal: &Terminal| terminal.text.starts_with('#') || terminal.text.starts_with("//");
        let opens = |production: &Production| {
            let texts = |pair: &[Item]| [pair[0].text.as_str(), &pair[1].text].concat();
            let comment = |text: &str| {
                ["(*", "(∗", "/*"]
                    .iter()
                    .any(|opener| text.starts_with(opener))
            };
            production.modes.contains(Mode::Program)
                && production
                    .items
                    .windows(2)
                    .any(|pair| comment(&texts(pair)))
        };
        let starred = || text.contains(['*', '∗']) && self.productions.iter().any(opens);
        let (lines, flat) = (!self.terminals.iter().any(taken), starred());
        pieces(text, Extras::Comments { lines, flat }).await
    }

    /// The metavariable with a letter for its subscript that a word of a rule is.
    fn subscripted(&self, word: &str) -> Option<Term> {
        let is_free = || !self.tables(Mode::Rule).lexicon.contains_key(word);
        let found = (!self.extensions.lists.is_empty() && is_free())
            .then(|| self.indexed_metavariable(word));
        found.flatten().map(|(name, sort)| Term::Meta(name, sort))
    }

    /// Makes one word of `si-1`, with any primes after it.
    fn with_subscripts<'a>(&self, text: &'a str, pieces: Vec<Piece<'a>>) -> Vec<Piece<'a>> {
        let mut joined: Vec<Piece> = Vec::with_capacity(pieces.len());
        for piece in pieces {
            let back = if piece.kind == PieceKind::Number {
                2
            } else {
                usize::from(piece.text == "'")
            };
            let word = joined
                .len()
                .checked_sub(back)
                .filter(|_| back > 0)
                .and_then(|at| {
                    let span = Span::new(joined[at].span.start, piece.span.end);
                    let text = &text[span.start..span.end];
                    let is_plain = self.sort_of_metavariable(joined[at].text).is_some();
                    self.subscripted(text).filter(|_| !is_plain)?;
                    joined.truncate(at);
                    Some(Piece {
                        kind: PieceKind::Word,
                        text,
                        span,
                    })
                });
            joined.push(word.unwrap_or(piece));
        }
        joined
    }

    pub(super) async fn lex<'a>(
        &self,
        text: &'a str,
        dialect: Dialect,
        leaves: WordLeaves<'_>,
    ) -> Result<Vec<Lexeme<'a>>, Diagnostic> {
        let pieces = self.pieces(text, dialect).await;
        if dialect == Dialect::Program
            && let Some(refusal) = self.outside_symbols(text, &pieces)
        {
            return Err(refusal);
        }
        let mut lexemes = Vec::with_capacity(pieces.len());
        let (mut at, mut pace) = (0, Every::new(TOKENS_AT_ONCE));
        while let Some(piece) = pieces.get(at) {
            pace.tick().await;
            let (mut lexeme, count) = self.longest_terminal(text, &pieces[at..], dialect);
            at += count;
            match piece.kind {
                PieceKind::OpenComment => {
                    let opener: usize = piece.text.chars().take(2).map(char::len_utf8).sum();
                    let span = Span::new(piece.span.start, piece.span.start + opener);
                    return Err(Diagnostic::error(span, "this comment is never closed"));
                }
                _ if piece.is_comment() => continue,
                _ if count > 1 => {}
                PieceKind::Number
                    if self.traits.exact
                        && let Some(word) = pieces.get(at).filter(|next| {
                            next.kind == PieceKind::Word && next.span.start == piece.span.end
                        }) =>
                {
                    at += 1;
                    lexeme.span.end = word.span.end;
                    lexeme.text = &text[lexeme.span.start..lexeme.span.end];
                    lexeme
                        .leaves
                        .push(grouped_numeral(lexeme.text, lexeme.span)?);
                }
                PieceKind::Number => {
                    let large = || {
                        Diagnostic::error(
                            piece.span,
                            format!(
                                "numerals here go up to {}",
                                grouped(limits::UNARY_NUMERAL as u64)
                            ),
                        )
                    };
                    let number = self.counted_out(numeral(piece.text, piece.span)?);
                    lexeme.leaves.push(number.ok_or_else(large)?)
                }
                PieceKind::Quoted if dialect != Dialect::Rule => {
                    let string = strings::read(piece.text, piece.span)?;
                    lexeme.leaves.push(Term::Name(string, Origin::default()))
                }
                PieceKind::Word if piece.text.starts_with('\'') => {
                    lexeme.leaves.push(Term::name(piece.text))
                }
                PieceKind::Quoted => {
                    let inner = piece.text.trim_matches('"');
                    lexeme.terminals = self
                        .tables(dialect)
                        .lexicon
                        .get(inner)
                        .cloned()
                        .unwrap_or_default();
                    // What could be no name is a string, where there are any.
                    let is_word = inner
                        .chars()
                        .all(|letter| letter.is_alphanumeric() || "_'".contains(letter));
                    let name = match !is_word && self.has_shape(NameShape::String) {
                        true => strings::literal(inner),
                        false => Symbol::new(inner),
                    };
                    lexeme.leaves.extend(
                        lexeme
                            .terminals
                            .is_empty()
                            .then(|| Term::Name(name, Origin::default())),
                    );
                }
                _ => {
                    if let Some(binder) = self.leading_binder(&mut lexeme, dialect) {
                        lexemes.push(binder);
                    }
                    lexeme.leaves = leaves(lexeme.text);
                }
            }
            lexemes.push(lexeme);
        }
        if dialect != Dialect::Rule {
            self.drop_last_separators(&mut lexemes);
        }
        Ok(lexemes)
    }

    /// Joins adjacent pieces into the longest terminal that they spell, and says how many it took.
    fn longest_terminal<'a>(
        &self,
        text: &'a str,
        pieces: &[Piece<'a>],
        dialect: Dialect,
    ) -> (Lexeme<'a>, usize) {
        let lexicon = &self.tables(dialect).lexicon;
        let touching = pieces
            .windows(2)
            .take(LONGEST_SYMBOL)
            .take_while(|pair| pair[0].span.end == pair[1].span.start);
        let joined = (0..=touching.count()).rev().find_map(|last| {
            let span = Span::new(pieces[0].span.start, pieces[last].span.end);
            let text = &text[span.start..span.end];
            Some((
                Lexeme {
                    text,
                    span,
                    terminals: lexicon.get(text)?.clone(),
                    ..Lexeme::default()
                },
                last + 1,
            ))
        });
        joined.unwrap_or((
            Lexeme {
                text: pieces[0].text,
                span: pieces[0].span,
                ..Lexeme::default()
            },
            1,
        ))
    }

    /// Takes off the front of a word the letter that binds it, as in `Λt`.
    fn leading_binder<'a>(&self, word: &mut Lexeme<'a>, dialect: Dialect) -> Option<Lexeme<'a>> {
        let letter = word
            .text
            .chars()
            .next()
            .filter(|letter| !letter.is_ascii())?;
        let (text, rest) = word.text.split_at(letter.len_utf8());
        if !word.terminals.is_empty() || !rest.starts_with(|next: char| next.is_ascii_alphabetic())
        {
            return None;
        }
        let tables = self.tables(dialect);
        let binds = |production: &usize| {
            let next = self.productions[*production]
                .items
                .get(1)
                .and_then(Item::sort);
            next.is_some_and(|sort| self.sort(sort).kind == SortKind::Name)
        };
        let terminals = tables.lexicon.get(text).filter(|terminals| {
            terminals
                .iter()
                .any(|(id, _)| tables.by_terminal[*id].iter().any(binds))
        })?;
        if self.sort_of_metavariable(word.text).is_some() {
            return None;
        }
        let span = Span::new(word.span.start, word.span.start + text.len());
        (word.text, word.span.start) = (rest, span.end);
        word.terminals = tables.lexicon.get(rest).cloned().unwrap_or_default();
        Some(Lexeme {
            text,
            span,
            terminals: terminals.clone(),
            ..Lexeme::default()
        })
    }

    /// The name that a word of a program is.
    pub(super) fn spelled(&self, word: &str) -> Symbol {
        if self.traits.exact {
            Symbol::new(word)
        } else {
            canonical_name(word)
        }
    }

    /// Whether a word is free to be a name.
    pub(crate) fn is_name(&self, word: &str) -> bool {
        let unreserved = || self.usage.unreserved.iter().any(|own| own == word);
        spelling::is_word(word)
            && (!self.tables(Mode::Program).lexicon.contains_key(word) || unreserved())
    }

    pub(super) fn leaves_of(&self, word: &str, reading: &Reading) -> SmallVec<[Term; 1]> {
        let mut leaves = SmallVec::new();
        if reading.mode == Mode::Rule {
            let name = canonical_name(word);
            let sort = self.sort_of_metavariable(name.text());
            let plain = sort.map(|sort| Term::Meta(name, sort));
            leaves.extend(plain.or_else(|| self.subscripted(word)));
        } else if self.is_name(word) {
            let name = self.spelled(word);
            if reading.mode == Mode::Value {
                leaves.extend(reading.named.and_then(|named| named(name.text())));
                leaves.extend(self.location(name.text()));
            }
            leaves.push(Term::Name(name, Origin::default()));
        }
        leaves
    }

    /// The stem with which locations are written.
    pub(super) fn location_stem(&self) -> &str {
        self.sorts
            .iter()
            .find(|sort| sort.kind == SortKind::Location)
            .map_or("", |sort| &sort.stems[0])
    }

    pub(super) fn location(&self, name: &str) -> Option<Term> {
        let (stem, digits, primes) = Symbol::parts(name);
        let plain_stem = Cleaned::program(self.location_stem()).text;
        digits
            .parse()
            .ok()
            .filter(|_| stem == plain_stem && primes == 0)
            .map(Term::Location)
    }

    /// A `;` before a closing bracket, a word such as `else` or the end means nothing. Nor does a
    /// `@terminator` that has no phrase on one side.
    fn drop_last_separators(&self, lexemes: &mut Vec<Lexeme>) {
        let tables = self.tables(Mode::Program);
        let (mut closing, mut ended) = (true, true);
        let ends = |lexeme: &Lexeme| {
            self.traits
                .terminators
                .iter()
                .any(|(_, own)| own == lexeme.text)
        };
        lexemes.reverse();
        lexemes.retain(|lexeme| {
            let dropped =
                (tables.separates && closing && lexeme.text == ";") || (ended && ends(lexeme));
            ended = ends(lexeme);
            let closer = |(terminal, _): &(usize, bool)| tables.closers.contains(*terminal);
            let own = tables
                .lexicon
                .get(lexeme.text)
                .filter(|_| lexeme.leaves.is_empty());
            closing = dropped
                || ended
                || own.map_or([",", "⟩"].contains(&lexeme.text), |own| {
                    own.iter().all(closer)
                });
            !dropped
        });
        lexemes.pop_if(|first| ends(first));
        lexemes.reverse();
    }
}

/// The keywords, numbers and comments of a program, for an editor to colour. `None` marks a comment.
pub fn highlight(grammar: &Grammar, source: &str) -> Vec<(Span, Option<Class>)> {
    let cleaned = Cleaned::program(source);
    let lexicon = &grammar.tables(Mode::Program).lexicon;
    let class = |piece: &Piece| match piece.kind {
        PieceKind::Number | PieceKind::Quoted => Some(Some(Class::Number)),
        PieceKind::Word
            if lexicon.contains_key(piece.text)
                || lexicon.contains_key(&format!("{}?", piece.text)) =>
        {
            Some(Some(Class::Keyword))
        }
        PieceKind::Word | PieceKind::Symbol => None,
        _ => Some(None),
    };
    let pieces = finish(grammar.pieces(&cleaned.text, Dialect::Program));
    pieces
        .iter()
        .filter_map(|piece| Some((cleaned.original(piece.span), class(piece)?)))
        .collect()
}
