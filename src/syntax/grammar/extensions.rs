//! What a grammar knows of its sequences, evaluation contexts, defaults, comments and named terms.

use super::{Grammar, Item, JudgmentId};
use crate::limits;
use crate::term::{ConstructorId, Indexed, Operands, Origin, SortId, Symbol, Term};
use rustc_hash::FxHashSet;

/// The sort that a sequence such as `e1, …, en` stands for. Its terms are chains of cells.
#[derive(Clone, Debug)]
pub(crate) struct List {
    pub sort: SortId,
    pub(in crate::syntax) element: Vec<Item>,
    pub(in crate::syntax) separator: Option<Item>,
    /// Its fewest elements.
    pub least: usize,
}

/// The cell of a list, whose last operand is the rest of it, and the `…` that can stand among such cells in a rule.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cell {
    pub constructor: ConstructorId,
    pub dots: ConstructorId,
}

/// One alternative of a sort of evaluation contexts, as two patterns that differ in `inner` and `hole`.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub context: Term,
    pub inner: Term,
    pub phrase: Term,
    pub hole: Term,
}

/// A sort of evaluation contexts.
#[derive(Clone, Debug)]
pub(crate) struct Context {
    pub sort: SortId,
    /// What one is when its hole is filled.
    pub target: SortId,
    /// Its `[]`, unless it gets one only through another sort.
    pub empty: Option<Term>,
    pub frames: Vec<Frame>,
    /// The function `E[e]`, for each sort that its hole can have.
    pub plugs: Vec<(SortId, JudgmentId)>,
}

/// A further kind of entry in a map. Its keys are wrapped, so that they hide none of another kind.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EntryKind {
    pub key: SortId,
    pub value: SortId,
    pub wrapper: ConstructorId,
    /// The value of the map's first kind, which tells the maps apart.
    pub beside: SortId,
}

#[derive(Clone, Debug)]
pub(crate) struct Comment {
    pub open: String,
    /// `None` if it runs to the end of its line.
    pub close: Option<String>,
    pub nested: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Extensions {
    pub lists: Vec<List>,
    pub cells: Vec<Cell>,
    /// The empty alternative, which is also the empty list.
    pub empty: Option<Term>,
    /// Each sequence as its production writes it, by the text of the operand that stands for it.
    pub(in crate::syntax) spellings: Vec<(String, Vec<Item>)>,
    /// The operands of cells that may not recur in one list.
    pub distinct: Vec<(ConstructorId, usize)>,
    /// An update or a substitution with `…` after it, and the same without.
    pub folds: Vec<(ConstructorId, ConstructorId)>,
    /// A spelling such as `λx1 … xn. e`, and the phrase that it nests.
    pub nests: Vec<(ConstructorId, ConstructorId)>,
    pub contexts: Vec<Context>,
    pub kinds: Vec<EntryKind>,
    /// By sort: what a map gives for a key that it lacks, and the state that a run starts from.
    pub defaults: Vec<(SortId, Term)>,
    pub initials: Vec<(SortId, Term)>,
    /// `None` for the usual ones.
    pub comments: Option<Vec<Comment>>,
    pub terms: Vec<(String, Term)>,
    /// The zero and the successor that numerals stand for.
    pub numerals: Option<(ConstructorId, ConstructorId)>,
}

fn of_sort(terms: &[(SortId, Term)], sort: SortId) -> Option<&Term> {
    let found = terms.iter().find(|(own, _)| *own == sort);
    found.map(|(_, term)| term)
}

impl Grammar {
    pub(crate) fn cell(&self, term: &Term) -> Option<Cell> {
        let (id, mut cells) = (term.constructor()?, self.extensions.cells.iter().copied());
        cells.find(|cell| cell.constructor == id || cell.dots == id)
    }

    /// The cells of a list, from the first.
    pub(crate) fn cells<'t>(&self, list: &'t Term) -> impl Iterator<Item = &'t Term> {
        let rests = std::iter::successors(Some(list), |cell| cell.operands().last());
        rests.take_while(|rest| self.cell(rest).is_some())
    }

    /// The metavariable that a word such as `ei` or `si-1` is, in a language with sequences.
    pub(crate) fn indexed_metavariable(&self, word: &str) -> Option<(Symbol, SortId)> {
        let name = Indexed::typed(word)?;
        Some((name.at(name.subscript), *self.stems.get(name.stem)?))
    }

    /// The second occurrence of something that is `@distinct`, such as a label that a record has twice.
    pub(crate) fn repeated<'t>(&self, term: &'t Term) -> Option<&'t Term> {
        if self.extensions.distinct.is_empty() {
            return None;
        }
        let lists = term.subterms().flat_map(|phrase| {
            let (operands, is_cell) = (phrase.operands(), self.cell(phrase).is_some());
            &operands[..operands.len() - usize::from(is_cell)]
        });
        [term].into_iter().chain(lists).find_map(|list| {
            let distinct = self.extensions.distinct.iter();
            let mut own = distinct.filter(|(cell, _)| list.constructor() == Some(*cell));
            own.find_map(|(_, at)| {
                let mut seen = FxHashSet::default();
                let mut keys = self.cells(list).filter_map(|cell| cell.operands().get(*at));
                keys.find(|key| !key.is_open() && !seen.insert(*key))
            })
        })
    }

    /// `λx y. e` as `λx. λy. e`. Any other term stays as it is.
    pub(in crate::syntax) fn nested(&self, term: Term) -> Term {
        let mut nests = self.extensions.nests.iter();
        let nest = nests.find(|(spelling, _)| term.constructor() == Some(*spelling));
        let (Some((_, phrase)), [list, body]) = (nest, term.operands()) else {
            return term;
        };
        let cells: Vec<&Term> = self.cells(list).collect();
        cells.iter().rfold(body.clone(), |inner, cell| {
            let element = &cell.operands()[..cell.operands().len() - 1];
            let operands = element.iter().cloned().chain([inner]).collect();
            self.make(*phrase, operands, term.origin())
        })
    }

    /// What a number stands for: itself, or so many successors of zero.
    pub(in crate::syntax) fn counted_out(&self, number: Term) -> Option<Term> {
        let Some((zero, successor)) = self.extensions.numerals else {
            return Some(number);
        };
        let Term::Integer(count @ ..=limits::UNARY_NUMERAL, _) = number else {
            return None;
        };
        Some((0..count).fold(Term::atom(zero), |less, _| self.pattern(successor, [less])))
    }

    /// The numeral that stands for a term, if one does.
    pub(in crate::syntax) fn numeral_of(&self, term: &Term) -> Option<usize> {
        let (zero, successor) = self.extensions.numerals?;
        let chain = std::iter::successors(Some(term), |term| {
            term.operands()
                .first()
                .filter(|_| term.constructor() == Some(successor))
        });
        let (count, last) = chain
            .take(limits::UNARY_NUMERAL as usize + 1)
            .enumerate()
            .last()?;
        (last.constructor() == Some(zero)).then_some(count)
    }

    pub(crate) fn context(&self, sort: SortId) -> Option<&Context> {
        let mut contexts = self.extensions.contexts.iter();
        contexts.find(|context| context.sort == sort)
    }

    pub(crate) fn default_of(&self, map: SortId) -> Option<&Term> {
        of_sort(&self.extensions.defaults, map)
    }

    /// The state that a run starts from when none is given, if its sort says.
    pub(crate) fn initial_state(&self, sort: SortId) -> Option<&Term> {
        of_sort(&self.extensions.initials, sort)
    }

    /// The name that a `term` line gives to a term, or else to one that differs only in its bound names.
    pub(crate) fn name_of(&self, term: &Term) -> Option<&str> {
        let terms = self.extensions.terms.iter();
        let mut sized = terms.filter(|(_, own)| own.size() == term.size());
        let exact = sized.clone().find(|(_, own)| own == term);
        let found = exact.or_else(|| sized.find(|(_, own)| self.alike(own, term)));
        found.map(|(name, _)| name.as_str())
    }
}

impl EntryKind {
    pub fn wrap(&self, grammar: &Grammar, key: Term) -> Term {
        grammar.make(self.wrapper, Operands::One([key]), Origin::default())
    }
}
