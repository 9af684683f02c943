//! Reads a text as a term: feeds the chart, and picks the one best reading.

use super::{chart::*, grammar::*, lexer::*, pieces::PieceKind, tables::*};
use crate::limits;
use crate::pace::{finish, pause};
use crate::term::{ConstructorId, Origin, SortId, Sorts, Term};
use crate::text::{Cleaned, Diagnostic, Span, grouped, latex};
use fixedbitset::FixedBitSet;
use std::cmp;

/// Chart operations between pauses.
const WORK_AT_ONCE: usize = 2_000;

/// What a text must be.
#[derive(Clone, Copy)]
pub enum Start<'a> {
    /// A phrase of one of the sorts; the first that fits is taken.
    Sorts(&'a [SortId]),
    /// A phrase made by one of the constructors.
    Constructors(&'a [ConstructorId]),
}

/// Finds the term that a name such as s₁ stands for.
pub type Named<'a> = &'a dyn Fn(&str) -> Option<Term>;

/// How to read a text.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    pub mode: Mode,
    pub start: Start<'a>,
    pub named: Option<Named<'a>>,
}

impl<'a> Reading<'a> {
    pub fn new(mode: Mode, sorts: &'a [SortId]) -> Reading<'a> {
        Reading {
            mode,
            start: Start::Sorts(sorts),
            named: None,
        }
    }
}

/// What the chart is to find in some tokens.
#[derive(Clone, Copy)]
pub(super) struct Aim<'a> {
    pub dialect: Dialect,
    pub start: Start<'a>,
}

/// A term, and where each of its parts was written.
#[derive(Clone, Debug)]
pub struct Parsed {
    pub term: Term,
    /// Which of the start's sorts or constructors it is.
    pub start: usize,
    spans: Vec<Span>,
}

impl Parsed {
    pub fn span(&self, origin: Origin) -> Option<Span> {
        self.spans.get((origin.0 as usize).checked_sub(1)?).copied()
    }
}

/// Why a list of tokens has no term.
pub(super) enum Halt {
    /// No reading survives this many tokens.
    After(usize),
    Refused(Diagnostic),
}

impl Grammar {
    /// Reads a text as a user typed or pasted it. Places are in that text.
    pub fn parse(&self, source: &str, reading: &Reading) -> Result<Parsed, Diagnostic> {
        finish(self.parse_paced(source, reading))
    }

    pub(crate) async fn parse_paced(
        &self,
        source: &str,
        reading: &Reading<'_>,
    ) -> Result<Parsed, Diagnostic> {
        refuse_oversized(source)?;
        // Cleaning takes a backtick for Markdown's, as it is if it opens the text.
        if reading.mode == Mode::Program
            && source.trim_start().find('`').is_some_and(|at| at > 0)
            && !self.traits.outside.is_empty()
        {
            let pieces = self.pieces(source, Dialect::Program).await;
            self.outside_symbols(source, &pieces).map_or(Ok(()), Err)?;
        }
        let read = async |text: &str| {
            let cleaned = Cleaned::program(text);
            let parsed = self.parse_clean_paced(&cleaned.text, reading).await;
            relocated(parsed, |span| cleaned.original(span))
        };
        match read(source).await {
            Err(_) if self.is_latex(source) => {
                let text = latex::typeset_phrase(source)?;
                relocated(read(&text).await, |span| text.place(span))
            }
            parsed => parsed,
        }
    }

    /// Whether a text that does not parse as it stands is to be read as LaTeX.
    pub(crate) fn is_latex(&self, source: &str) -> bool {
        let backslashed = |terminal: &Terminal| terminal.text == "λ" || terminal.text == "\\";
        let mut in_programs = self.tables(Mode::Program).lexicon.values().flatten();
        // A string's escapes are no macros.
        let bare: Option<String> =
            (self.has_shape(NameShape::String) && source.contains(['\\', '$'])).then(|| {
                let mut bare = source.to_string();
                let pieces = finish(self.pieces(source, Dialect::Program));
                for piece in pieces
                    .iter()
                    .filter(|piece| piece.is_comment() || piece.kind == PieceKind::Quoted)
                {
                    bare.replace_range(
                        piece.span.start..piece.span.end,
                        &" ".repeat(piece.text.len()),
                    );
                }
                bare
            });
        latex::is_latex(
            bare.as_deref().unwrap_or(source),
            in_programs.any(|(id, _)| backslashed(&self.terminals[*id])),
        )
    }

    /// Whether a text is a program of some semantics.
    pub fn accepts(&self, source: &str) -> bool {
        let program = super::split_configuration(source)
            .map_or(source, |(span, _)| &source[span.start..span.end]);
        self.parse(
            program,
            &Reading::new(Mode::Program, &self.programs.iter().collect::<Vec<_>>()),
        )
        .is_ok()
    }

    /// Reads a text that has already been cleaned.
    pub fn parse_clean(&self, text: &str, reading: &Reading) -> Result<Parsed, Diagnostic> {
        finish(self.parse_clean_paced(text, reading))
    }

    pub(super) async fn parse_clean_paced(
        &self,
        text: &str,
        reading: &Reading<'_>,
    ) -> Result<Parsed, Diagnostic> {
        let aim = Aim {
            dialect: reading.mode.into(),
            start: reading.start,
        };
        let leaves = |word: &str| self.leaves_of(word, reading);
        let mut lexemes = self.lex(text, aim.dialect, &leaves).await?;
        if reading.mode == Mode::Rule {
            if lexemes.len() > limits::PATTERN_TOKENS {
                let message = format!(
                    "this has more than the limit of {} symbols",
                    limits::PATTERN_TOKENS
                );
                return Err(Diagnostic::error(Span::new(0, text.len()), message));
            }
            return self.parse_lexemes(&lexemes, &aim).await;
        }
        self.split_symbols(&mut lexemes, aim.dialect);
        if let Some(letters) = self.split_strings(&lexemes, aim.dialect, &leaves)
            && let Ok(parsed) = self.parse_lexemes(&letters, &aim).await
        {
            return Ok(parsed);
        }
        let error = match self.parse_lexemes(&lexemes, &aim).await {
            Ok(parsed) => return Ok(parsed),
            Err(error) => error,
        };
        let Some(respaced) = self.respaced(text, &lexemes, aim.dialect) else {
            return Err(error);
        };
        let further = |other| cmp::max_by_key(other, error, |error| error.span.start);
        self.parse_lexemes(&respaced, &aim).await.map_err(further)
    }

    async fn parse_lexemes(
        &self,
        lexemes: &[Lexeme<'_>],
        aim: &Aim<'_>,
    ) -> Result<Parsed, Diagnostic> {
        let mut chart = self.chart(aim);
        let fed = self.feed(&mut chart, lexemes, aim, true).await;
        match fed.and_then(|()| self.best(chart, lexemes.len(), aim)) {
            Ok(parsed) => Ok(parsed),
            Err(Halt::Refused(error)) => Err(error),
            Err(Halt::After(count)) => Err(self.mistake(lexemes, count, aim).await),
        }
    }

    fn made_by(&self, constructors: &[ConstructorId], production: usize) -> Option<usize> {
        constructors.iter().position(|constructor| {
            Some(*constructor) == self.productions[production].constructor()
        })
    }

    pub(super) fn chart(&self, aim: &Aim) -> Chart<'_> {
        let among = &self.tables(aim.dialect).productions;
        let root: FixedBitSet = match aim.start {
            Start::Sorts(sorts) => {
                let mut root = FixedBitSet::new();
                for sort in sorts {
                    root |= &self.tables(aim.dialect).starts[usize::from(sort.0)];
                }
                root
            }
            Start::Constructors(constructors) => {
                let own = among
                    .iter()
                    .copied()
                    .filter(|id| self.made_by(constructors, *id).is_some());
                let firsts = own
                    .clone()
                    .filter_map(|id| self.productions[id].first_sort())
                    .map(Sorts::only);
                let mut root = self.predict(among, firsts.collect(), 0).0;
                root.extend(own);
                root
            }
        };
        Chart::new(
            self,
            aim.dialect,
            root,
            matches!(aim.start, Start::Sorts([TRUTH])),
        )
    }

    /// The negative literal that `-` and the number after it would be.
    fn negative<'a>(&self, lexemes: &[Lexeme<'a>], dialect: Dialect) -> Option<Lexeme<'a>> {
        let [minus, number, ..] = lexemes else {
            return None;
        };
        let touching = minus.text == "-" && minus.span.end == number.span.start;
        if !touching || !number.text.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let span = Span::new(minus.span.start, number.span.end);
        let value = numeral(&format!("-{}", number.text.replace('_', "")), span).ok()?;
        (dialect == Dialect::Rule || !self.has_only_naturals()).then(|| Lexeme {
            span,
            leaves: [value].into(),
            ..Lexeme::default()
        })
    }

    fn lookahead(&self, rest: &[Lexeme], dialect: Dialect) -> Lookahead {
        let next = rest.first()?;
        let leaves = next.leaves.iter().map(|leaf| match leaf {
            Term::Integer(..) | Term::Big(_) => Leaf::Number,
            Term::Name(..) => Leaf::Name,
            Term::Location(_) => Leaf::Location,
            _ => Leaf::Other,
        });
        let leaves = leaves
            .chain(self.negative(rest, dialect).map(|_| Leaf::Number))
            .map(|leaf| self.class(leaf));
        Some(
            next.terminals
                .iter()
                .map(|(terminal, _)| *terminal)
                .chain(leaves)
                .collect(),
        )
    }

    /// Scans the tokens. Looking ahead is quicker, but blurs which token is at fault by one.
    pub(super) async fn feed(
        &self,
        chart: &mut Chart<'_>,
        lexemes: &[Lexeme<'_>],
        aim: &Aim<'_>,
        whole: bool,
    ) -> Result<(), Halt> {
        let (mut at, mut paused) = (0, chart.work);
        while let Some(lexeme) = lexemes.get(at) {
            if chart.work > paused + WORK_AT_ONCE {
                paused = chart.work;
                pause().await;
            }
            let negative = self
                .negative(&lexemes[at..], aim.dialect)
                .filter(|_| !chart.continues_with(lexeme));
            let next = at + 1 + usize::from(negative.is_some());
            if !chart.scan(
                negative.as_ref().unwrap_or(lexeme),
                self.lookahead(&lexemes[next..], aim.dialect),
            ) {
                return Err(Halt::After(if whole { next } else { at }));
            }
            let allowed = if aim.dialect == Dialect::Rule {
                limits::PARSER_WORK / 100
            } else {
                limits::PARSER_WORK
            };
            if chart.work > allowed {
                let message = "this has too many possible readings to try them all; add brackets";
                return Err(Halt::Refused(Diagnostic::error(lexeme.span, message)));
            }
            at = next;
        }
        Ok(())
    }

    /// Which of the start's alternatives a phrase is, best first.
    pub(super) fn starts_fitted(&self, phrase: &Phrase, aim: &Aim) -> Option<usize> {
        match aim.start {
            Start::Sorts(sorts) => sorts
                .iter()
                .position(|sort| self.sorts_of(&phrase.term).contains(*sort)),
            Start::Constructors(constructors) => self.made_by(constructors, phrase.production?),
        }
    }

    fn best(&self, chart: Chart, count: usize, aim: &Aim) -> Result<Parsed, Halt> {
        let ranked = chart
            .whole
            .iter()
            .filter_map(|phrase| Some(((self.starts_fitted(phrase, aim)?, phrase.cost), phrase)));
        let (rank, best) = ranked
            .clone()
            .min_by_key(|(rank, _)| *rank)
            .ok_or(Halt::After(count))?;
        let readings = ranked
            .filter(|(other, _)| *other == rank)
            .flat_map(|(_, phrase)| [&phrase.term].into_iter().chain(&phrase.rival));
        let rival = readings
            .into_iter()
            .find(|term| **term != best.term)
            .cloned();
        let parsed = Parsed {
            term: best.term.clone(),
            start: rank.0,
            spans: chart.spans,
        };
        if let Some(rival) = rival {
            return Err(Halt::Refused(self.ambiguity(&parsed, &rival)));
        }
        if aim.dialect == Dialect::Program
            && let Some(refusal) = self.outside_name(&parsed)
        {
            return Err(Halt::Refused(refusal));
        }
        if let Some(twice) = self.repeated(&parsed.term) {
            let message = format!("`{}` is given twice", self.mention(twice, ANY));
            let place = parsed.span(twice.origin()).unwrap_or_default();
            return Err(Halt::Refused(Diagnostic::error(place, message)));
        }
        if parsed.term.height() > limits::NESTING {
            let deepest = parsed
                .term
                .subterms()
                .find(|term| term.height() == 1)
                .map(Term::origin)
                .unwrap_or_default();
            let message = format!(
                "this is nested more deeply than the limit of {} levels",
                grouped(limits::NESTING.into())
            );
            return Err(Halt::Refused(Diagnostic::error(
                parsed.span(deepest).unwrap_or_default(),
                message,
            )));
        }
        Ok(parsed)
    }
}

/// A reading of a text, with its places in the text that that one came from.
fn relocated(
    parsed: Result<Parsed, Diagnostic>,
    original: impl Fn(Span) -> Span,
) -> Result<Parsed, Diagnostic> {
    let mut parsed = parsed.map_err(|error| Diagnostic {
        span: original(error.span),
        ..error
    })?;
    parsed
        .spans
        .iter_mut()
        .for_each(|span| *span = original(*span));
    Ok(parsed)
}

pub(crate) fn refuse_oversized(source: &str) -> Result<(), Diagnostic> {
    if source.len() <= limits::SOURCE_BYTES {
        return Ok(());
    }
    let message = format!(
        "this text is larger than the limit of {} bytes",
        grouped(limits::SOURCE_BYTES as u64)
    );
    Err(Diagnostic::error(Span::default(), message))
}
