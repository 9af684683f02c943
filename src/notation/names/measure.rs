//! Which terms can have names, and how wide a term is. No measure looks further into a term than its answer needs.

use super::{Brevity, Names, letters::is_loop};
use crate::syntax::{ANY, Position, Printer, Role};
use crate::term::{SortId, Term};
use std::{cell::RefCell, rc::Rc};

/// The characters that a name counts as.
pub(super) const NAME: usize = 2;
/// A map with more entries than this is long, whatever they are.
const ENTRIES: usize = 40;
/// No width is measured past this, since closures share their environments and can be of any size in full.
const WIDEST: usize = 2_000;
/// The shape of a taller term is not kept: finding it again would compare two copies to their whole depth.
const TALLEST_KEPT: u32 = 200;

/// What a term is, as far as naming goes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    /// Its language has a name for it.
    Declared,
    Map,
    /// A value that no program can spell.
    Closure,
    /// A loop that is being run, and so comes round again.
    Loop,
    Phrase,
    /// A list, a pattern, a judgment or a calculation: only its parts can be named.
    Plain,
}

/// The outermost layer of a term as it is printed.
pub(super) struct Shape {
    /// The characters that are not in its parts.
    pub own: usize,
    pub parts: Vec<(Term, SortId)>,
}

impl Names {
    pub(super) fn form(&self, term: &Term, sort: SortId) -> Form {
        let (grammar, problem) = (self.grammar(), &self.problem);
        let node = match term {
            Term::Map(map) if !map.is_empty() => return Form::Map,
            Term::Node(node) => node,
            _ => return Form::Plain,
        };
        let (constructor, traits) = (grammar.constructor(node.constructor), &grammar.traits);
        let is_pattern = || {
            let is_meta = |part: &Term| matches!(part, Term::Meta(..));
            term.is_open() && term.size() < 100 && term.subterms().any(is_meta)
        };
        // The parts of a program, a state or a value have a letter that no one can write.
        let is_of_parts =
            || (grammar.sort(sort).stems.first()).is_some_and(|own| own.contains(' '));
        match () {
            _ if grammar.name_of(term).is_some() => Form::Declared,
            _ if constructor.role != Role::Syntax
                || node.sorts.0 & traits.unnamed.0 != 0
                || (traits.chains.contains(sort) && !node.sorts.contains(ANY))
                || grammar.is_list(term)
                || is_of_parts()
                || is_pattern() =>
            {
                Form::Plain
            }
            _ if constructor.internal => Form::Closure,
            _ if is_loop(grammar, term) && !problem.language().is_typing(problem.semantics) => {
                Form::Loop
            }
            _ => Form::Phrase,
        }
    }

    pub(super) fn shape(&self, term: &Term, sort: SortId) -> Rc<Shape> {
        let is_kept = term.height() <= TALLEST_KEPT;
        if is_kept && let Some(known) = self.shapes.borrow().get(term) {
            return known.clone();
        }
        let parts = RefCell::new(Vec::new());
        let set_aside = |part: &Term, at: Position| {
            (at.depth > 0).then(|| {
                parts.borrow_mut().push((part.clone(), at.sort));
                String::new()
            })
        };
        let printer = Printer {
            limit: 4 * ENTRIES,
            abbreviate: Some(&set_aside),
            ..Printer::new(self.grammar())
        };
        let own = match term.as_map() {
            Some(map) if map.len() > ENTRIES => 8 * ENTRIES,
            _ => (printer
                .print(term, sort)
                .iter()
                .map(|token| token.text.chars().count()))
            .sum(),
        };
        let shape = Rc::new(Shape {
            own,
            parts: parts.into_inner(),
        });
        if is_kept {
            self.shapes.borrow_mut().insert(term.clone(), shape.clone());
        }
        shape
    }

    /// About how many characters a term takes with some of its parts named; or, if that is over `most`, some number
    /// that is.
    pub(super) fn width(
        &self,
        term: &Term,
        sort: SortId,
        most: usize,
        is_named: &dyn Fn(&Term, SortId) -> bool,
    ) -> usize {
        let (mut pending, mut width) = (vec![self.shape(term, sort)], 0);
        while let Some(shape) = pending.pop().filter(|_| width <= most.min(WIDEST)) {
            // Each layer counts for something, so that the walk is as short as `most`.
            width += shape.own.max(1);
            for (part, sort) in &shape.parts {
                match self.grammar().name_of(part) {
                    Some(name) => width += name.len(),
                    None if is_named(part, *sort) => width += NAME,
                    None => pending.push(self.shape(part, *sort)),
                }
            }
        }
        width
    }

    /// Whether a term is named wherever it stands. Other phrases are named only to make room.
    pub(super) fn is_long(&self, term: &Term, sort: SortId, brevity: Brevity) -> bool {
        let exceeds = |term: &Term, sort, most| self.width(term, sort, most, &|_, _| false) > most;
        let is_long_in_full = |term: &Term, sort| match self.form(term, sort) {
            Form::Declared => true,
            Form::Map => exceeds(term, sort, brevity.map),
            Form::Closure | Form::Loop => exceeds(term, sort, brevity.phrase / 3 * 2),
            Form::Phrase | Form::Plain => false,
        };
        if term.as_map().is_none_or(|map| map.is_empty()) {
            return is_long_in_full(term, sort);
        }
        // A context changes each time that an unknown is solved, and a new name for each would hide how.
        let most = brevity
            .map
            .saturating_mul(if term.is_open() { 2 } else { 1 });
        self.width(term, sort, most, &is_long_in_full) > most
    }
}
