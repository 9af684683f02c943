//! Reads what people paste from notes and homework: judgments, chains of them, side conditions and named phrases.
//!
//! It uses the language's own productions and forms of judgment. A word is a name wherever a name can stand, and a
//! metavariable only where none can. A text may have several readings, and all are given, the likeliest first.

mod arrows;
mod links;

pub(crate) use arrows::Arrow;
pub(crate) use links::Link;

use super::chart::{Chart, Cost};
use super::lexer::{Lexeme, canonical_name};
use super::parser::{Aim, Halt, Start, refuse_oversized};
use super::{grammar::*, tables::Dialect};
use crate::limits;
use crate::sorting::Order;
use crate::term::{SortId, Sorts, Symbol, Term};
use crate::text::{Cleaned, Diagnostic, Span, grouped};
use smallvec::SmallVec;

/// Letters that stand for a store or a context in some course, and so may in any language.
const MAP_LETTERS: [&str; 8] = ["s", "m", "σ", "ρ", "μ", "Γ", "Δ", "env"];
/// Readings to keep of one phrase.
const READINGS: usize = 4;

/// A result that is asked for.
pub(crate) fn hole() -> Term {
    Term::Meta(Symbol::new("?"), ANY)
}

/// A store or a context that was left out.
pub(crate) fn omitted() -> Term {
    Term::Meta(Symbol::new("␣"), ANY)
}

pub(crate) fn is_hole(term: &Term) -> bool {
    matches!(term, Term::Meta(name, _) if name.text() == "?")
}

pub(crate) fn is_omitted(term: &Term) -> bool {
    matches!(term, Term::Meta(name, _) if name.text() == "␣")
}

/// Gives the terms that a name has been defined to stand for.
pub(crate) type Meanings<'a> = &'a dyn Fn(Symbol) -> Vec<Term>;

/// The symbol by which a name is known, however its index and primes were typed.
pub(crate) fn name_of(word: &str) -> Symbol {
    let name = canonical_name(word);
    match Symbol::parts(name.text()) {
        (_, "", _) | (_, _, 0) => name,
        (stem, digits, primes) => Symbol::new(&[stem, digits, &"'".repeat(primes)].concat()),
    }
}

/// A cleaned text as tokens.
pub(crate) struct Pasted<'a> {
    grammar: &'a Grammar,
    lexemes: Vec<Lexeme<'a>>,
    /// The arrows that say how many steps they take, by the index of each.
    arrows: Vec<(usize, Arrow)>,
}

impl Grammar {
    /// The sorts that a definition declares, as opposed to those that every language has.
    pub(crate) fn written_sorts(&self) -> Sorts {
        let written = |sort: &SortId| self.sort(*sort).kind != SortKind::Hidden && *sort != SET;
        self.sort_ids().filter(written).map(Sorts::only).collect()
    }

    pub(crate) fn is_program(&self, sort: SortId) -> bool {
        self.programs.contains(sort)
    }

    pub(crate) fn has_locations(&self) -> bool {
        self.sorts
            .iter()
            .any(|sort| sort.kind == SortKind::Location)
    }

    /// Whether a word is the name of one of the language's functions.
    pub(crate) fn is_function(&self, word: &str) -> bool {
        let tables = self.tables(Dialect::Judgment);
        let starts = |(terminal, _): &(usize, bool)| !tables.by_terminal[*terminal].is_empty();
        self.is_name(word)
            && tables
                .lexicon
                .get(word)
                .is_some_and(|terminals| terminals.iter().any(starts))
    }

    /// Whether a text has a symbol that some form of judgment has, and no program.
    pub(crate) fn has_judgment_symbol(&self, text: &str) -> bool {
        let lexicon = &self.tables(Dialect::Program).lexicon;
        let relations = self
            .judgments
            .iter()
            .filter(|judgment| judgment.kind != JudgmentKind::Function);
        let forms = relations
            .flat_map(|judgment| &judgment.forms)
            .filter_map(|form| self.primary(form.constructor));
        let symbols = forms
            .flat_map(|form| &form.items)
            .filter(|item| item.sort().is_none() && item.text != ",");
        let is_there = |symbol: &str| {
            text.match_indices(symbol)
                .any(|(at, _)| !text[at + symbol.len()..].starts_with('='))
        };
        symbols
            .map(|item| item.text.as_str())
            .any(|symbol| !lexicon.contains_key(symbol) && is_there(symbol))
    }

    /// A form of judgment as its definition writes it.
    pub(crate) fn form_text(&self, form: &Form) -> String {
        let production = self.primary(form.constructor);
        super::unicode(&self.written_items(production.map_or(&[], |production| &production.items)))
    }

    /// Whether a line must go on from the one before it, by how that one ends or this one starts.
    pub(crate) fn joins(&self, before: &str, after: &str) -> bool {
        let tables = self.tables(Dialect::Program);
        let apart = |letter: char| !letter.is_alphanumeric() && letter != '_';
        let never = |word: Option<&str>, edge: fn(&[Item]) -> Option<&Item>| {
            let mut edges = tables
                .productions
                .iter()
                .filter_map(|id| edge(&self.productions[*id].items));
            word.and_then(|word| tables.lexicon.get(word))
                .is_some_and(|terminals| {
                    !edges.any(|item| {
                        terminals
                            .iter()
                            .any(|(id, _)| item.part == Part::Terminal(*id))
                    })
                })
        };
        before.ends_with(|last| "=:;+-*|&→⟶⇒⇓⊢".contains(last))
            || before.ends_with("->")
            || before.ends_with("=>")
            || after.starts_with(|first| "=:;,+-*&→⟶⇒⟹⇓⇝↝↛⇏".contains(first))
            || never(before.rsplit(apart).next(), <[Item]>::last)
            || never(after.split(apart).next(), <[Item]>::first)
    }

    /// A cleaned text as a program of one of some sorts, if it is one.
    pub(crate) async fn parse_program(&self, text: &str, sorts: &[SortId]) -> Option<Term> {
        let reading = super::Reading::new(Mode::Program, sorts);
        Some(self.parse_clean_paced(text, &reading).await.ok()?.term)
    }

    /// The sort of a pasted metavariable, whose letter has lost its style.
    pub(crate) fn pasted_sort(&self, name: Symbol) -> Option<SortId> {
        self.sort_of_metavariable(name.text()).or_else(|| {
            let stem = Symbol::parts(name.text()).0;
            let plain = |own: &String| !own.is_ascii() && Cleaned::program(own).text == stem;
            let single = stem.len() == 1;
            self.sort_ids()
                .find(|sort| single && self.sort(*sort).stems.iter().any(plain))
        })
    }

    /// The sorts of map that a name may stand for.
    pub(crate) fn map_sorts(&self, name: Symbol) -> Vec<SortId> {
        let is_map = |sort: &SortId| matches!(&self.sort(*sort).kind, SortKind::Collection(collection) if collection.value.is_some());
        let conventional = MAP_LETTERS.contains(&Symbol::parts(name.text()).0);
        let own = self.pasted_sort(name).filter(is_map);
        let others = self
            .sort_ids()
            .filter(|sort| conventional && Some(*sort) != own);
        own.into_iter().chain(others.filter(is_map)).collect()
    }

    fn pasted_leaves(&self, word: &str, meanings: Meanings) -> SmallVec<[Term; 1]> {
        if word == "?" {
            return [hole()].into();
        }
        if !super::spelling::is_word(word) && self.sort_of_metavariable(word).is_none() {
            return SmallVec::new();
        }
        let name = name_of(word);
        let mut leaves = SmallVec::from_vec(meanings(name));
        let defined = !leaves.is_empty();
        // Where K₁ could be a constructor, its definition says that it is none.
        if self.is_name(word) && !(defined && self.has_shape(NameShape::Capitalised)) {
            leaves.extend(self.location(name.text()));
            leaves.push(Term::Name(self.spelled(word), Default::default()));
        }
        if !defined {
            let maps = self.map_sorts(name);
            let own = self
                .pasted_sort(name)
                .filter(|sort| self.sort(*sort).kind != SortKind::Name && !maps.contains(sort));
            // One course's v is another's V.
            let swapped = || {
                let swap = |letter: char| {
                    if letter.is_ascii_lowercase() {
                        letter.to_ascii_uppercase()
                    } else {
                        letter.to_ascii_lowercase()
                    }
                };
                let sort =
                    self.sort_of_metavariable(&word.chars().map(swap).collect::<String>())?;
                (self.pasted_sort(name).is_none()
                    && maps.is_empty()
                    && self.sort(sort).kind != SortKind::Name)
                    .then_some(sort)
            };
            let own = own.or_else(swapped);
            leaves.extend(
                own.into_iter()
                    .chain(maps)
                    .map(|sort| Term::Meta(name, sort)),
            );
        }
        leaves
    }

    /// Whether a term works something out in a place that is for the language's own syntax, as `2 * 3` would in a
    /// language with no `*`.
    fn calculates_syntax(&self, judgment: &Term) -> bool {
        let calculates = |term: &Term| {
            use Builtin::{And, Apply, Arithmetic, Compare, Not, Or};
            matches!(
                self.role(term),
                Role::Builtin(Arithmetic(_) | Compare(_) | And | Or | Not | Apply)
            )
        };
        judgment.subterms().any(|term| {
            let sorts = term
                .constructor()
                .map_or(&[][..], |id| &self.constructor(id).operands);
            let own =
                |sort: &SortId| self.role(term) == Role::Syntax || self.programs.contains(*sort);
            let mut operands = term.operands().iter().zip(sorts);
            operands.any(|(operand, sort)| calculates(operand) && own(sort))
        })
    }
}

impl<'a> Pasted<'a> {
    pub async fn new(
        grammar: &'a Grammar,
        text: &'a str,
        meanings: Meanings<'_>,
    ) -> Result<Pasted<'a>, Diagnostic> {
        refuse_oversized(text)?;
        let (dialect, leaves) = (Dialect::Calculation, |word: &str| {
            grammar.pasted_leaves(word, meanings)
        });
        let mut lexemes = grammar.lex(text, dialect, &leaves).await?;
        grammar.split_symbols(&mut lexemes, dialect);
        lexemes = grammar
            .split_strings(&lexemes, dialect, &leaves)
            .unwrap_or(lexemes);
        lexemes = grammar.respaced(text, &lexemes, dialect).unwrap_or(lexemes);
        // The full stop or comma of the sentence that it stood in.
        lexemes.pop_if(|last| [".", ","].contains(&last.text));
        let mut pasted = Pasted {
            grammar,
            lexemes,
            arrows: Vec::new(),
        };
        pasted.read_decorations()?;
        Ok(pasted)
    }

    fn span(&self, from: usize, to: usize) -> Span {
        let lexemes = &self.lexemes[from..to];
        let (first, last) = (lexemes.first(), lexemes.last());
        first.zip(last).map_or(Span::default(), |(first, last)| {
            Span::new(first.span.start, last.span.end)
        })
    }

    /// The readings of the whole text as a phrase of any of some sorts.
    pub async fn phrases(&self, sorts: &[SortId]) -> Result<Vec<Term>, Diagnostic> {
        self.whole(
            Start::Sorts(sorts),
            &[Dialect::Judgment, Dialect::Calculation],
        )
        .await
    }

    /// The readings of the whole text as a side condition.
    pub async fn conditions(&self) -> Result<Vec<Term>, Diagnostic> {
        self.whole(Start::Sorts(&[TRUTH]), &[Dialect::Calculation])
            .await
    }

    /// The readings of the whole text as a result of a judgment, each a fragment of one of its forms.
    pub async fn results(&self, judgment: JudgmentId) -> Result<Vec<Term>, Diagnostic> {
        let forms = &self.grammar.judgment(judgment).forms;
        let results: Vec<_> = forms.iter().map(|form| form.result).collect();
        self.whole(Start::Constructors(&results), &[Dialect::Judgment])
            .await
    }

    async fn whole(&self, start: Start<'_>, dialects: &[Dialect]) -> Result<Vec<Term>, Diagnostic> {
        let (grammar, mut halted) = (self.grammar, None);
        for &dialect in dialects {
            let aim = Aim { dialect, start };
            let mut chart = grammar.chart(&aim);
            let count = match grammar.feed(&mut chart, &self.lexemes, &aim, true).await {
                Err(Halt::Refused(error)) => return Err(error),
                Err(Halt::After(count)) => count,
                Ok(()) => {
                    let mut readings = self.ranked(finished(grammar, &chart, &aim))?;
                    if !matches!(start, Start::Sorts([TRUTH])) {
                        readings.retain(|term| !grammar.calculates_syntax(term));
                    }
                    readings.truncate(READINGS);
                    if !readings.is_empty() {
                        return Ok(readings);
                    }
                    self.lexemes.len()
                }
            };
            halted = halted.or(Some((aim, count)));
        }
        let (aim, count) = halted.unwrap_or((
            Aim {
                dialect: Dialect::Judgment,
                start,
            },
            0,
        ));
        Err(grammar.mistake(&self.lexemes, count, &aim).await)
    }

    /// The distinct terms among some readings, the cheapest first.
    fn ranked(&self, mut readings: Vec<((Cost, usize), Term)>) -> Result<Vec<Term>, Diagnostic> {
        readings.order_by_key(|(rank, _)| *rank);
        let mut terms: Vec<Term> = Vec::new();
        for (_, term) in readings {
            if term.height() > limits::NESTING || term.size() > limits::TERM_SIZE {
                let message = format!(
                    "this is past the limit of {} levels of nesting or {} nodes",
                    grouped(limits::NESTING.into()),
                    grouped(limits::TERM_SIZE.into())
                );
                return Err(Diagnostic::error(self.span(0, self.lexemes.len()), message));
            }
            if !terms.contains(&term) {
                terms.push(term);
            }
        }
        Ok(terms)
    }
}

/// The phrases that span all that a chart has read and are what was aimed at, each with its rank.
fn finished(grammar: &Grammar, chart: &Chart, aim: &Aim) -> Vec<((Cost, usize), Term)> {
    let mut readings = Vec::new();
    for phrase in &chart.whole {
        if let Some(start) = grammar.starts_fitted(phrase, aim) {
            let terms = [&phrase.term].into_iter().chain(&phrase.rival);
            readings.extend(terms.map(|term| ((phrase.cost, start), term.clone())));
        }
    }
    readings
}
