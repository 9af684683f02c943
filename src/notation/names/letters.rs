//! How names are spelled: by the letter of their sort, and never like one of the program's own.

use crate::engine::Problem;
use crate::syntax::{Grammar, Makes, SortKind};
use crate::term::{ConstructorId, Map, SortId, Symbol, Term};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::RefCell;

const LOOP: &str = "W";
/// For a term whose own letters the program has taken.
const SPARE: [&str; 5] = ["P", "Q", "K", "G", "H"];

#[derive(Clone)]
pub(super) struct Letters {
    /// The program's identifiers.
    taken: FxHashSet<Symbol>,
    /// Their stems, each with whether some identifier has a number after it.
    stems: FxHashMap<&'static str, bool>,
    /// The program's loop, if it has only one.
    lone_loop: Option<Term>,
    counts: RefCell<FxHashMap<String, usize>>,
}

pub(super) fn is_loop(grammar: &Grammar, term: &Term) -> bool {
    (grammar.keyword(term)).is_some_and(|word| grammar.usage.of(word).repeats)
}

/// The widest of the sorts that list a constructor, as `e` is and `v` is not for a function.
fn home(grammar: &Grammar, id: ConstructorId) -> Option<SortId> {
    let lists = |sort: &SortId| {
        let mut alternatives = grammar.sort(*sort).alternatives.iter();
        alternatives.any(|own| own.makes == Makes::Constructor(id))
    };
    let sorts = grammar.sort_ids().filter(lists);
    sorts.min_by_key(|sort| grammar.sort(*sort).supersets.0.count_ones())
}

impl Letters {
    pub fn new(problem: &Problem) -> Letters {
        let mut letters = Letters {
            taken: FxHashSet::default(),
            stems: FxHashMap::default(),
            lone_loop: None,
            counts: RefCell::default(),
        };
        let state = problem.state.as_map().into_iter().flat_map(Map::iter);
        let mut several = false;
        for term in problem.program.subterms().chain(state.map(|(key, _)| key)) {
            match term {
                Term::Name(name, _) | Term::Meta(name, _) if letters.taken.insert(*name) => {
                    let (stem, digits, _) = Symbol::parts(name.text());
                    *letters.stems.entry(stem).or_default() |= !digits.is_empty();
                }
                Term::Node(_) if !several && is_loop(problem.grammar(), term) => {
                    several = letters.lone_loop.get_or_insert_with(|| term.clone()) != term;
                }
                _ => {}
            }
        }
        letters.lone_loop.take_if(|_| several);
        letters
    }

    /// A loop is W, a recursive function goes by its own name, a value by the letter of values, and all else by the
    /// letter of its sort.
    pub fn stem(&self, problem: &Problem, term: &Term, expected: SortId) -> String {
        let grammar = problem.grammar();
        let is_numbered = |stem: &str| self.stems.get(stem) == Some(&true);
        let is_closure = (term.constructor()).is_some_and(|id| grammar.constructor(id).internal);
        if let Some(Term::Name(name, _)) = term.operands().first()
            && let (stem, ..) = Symbol::parts(name.text())
            && is_closure
            && grammar.opaque(term).is_some()
            && !is_numbered(stem)
        {
            return stem.into();
        }
        let own = match term.constructor() {
            Some(id) => {
                let entries = &problem.language().semantics[problem.semantics].entries;
                let mut values = entries.iter().filter_map(|entry| entry.value);
                let is_value = |sort: &SortId| {
                    grammar.sort(*sort).kind == SortKind::Syntax
                        && grammar.sorts_of(term).contains(*sort)
                };
                values.find(is_value).or_else(|| home(grammar, id))
            }
            None => grammar.collection(expected).map(|(sort, _)| sort),
        };
        let stems = grammar.sort(own.unwrap_or(expected)).stems.iter();
        let spare = SPARE
            .into_iter()
            .filter(|letter| grammar.sort_of_metavariable(letter).is_none());
        // No map stands where an identifier could, so s₁ is clear beside a variable s, though not beside an s₂.
        let is_free = |stem: &&str| match term {
            Term::Map(_) => !is_numbered(stem),
            _ => !self.stems.contains_key(*stem),
        };
        let mut all = (is_loop(grammar, term).then_some(LOOP).into_iter())
            .chain(stems.map(|stem| Symbol::parts(stem).0))
            .chain(spare);
        all.find(is_free).unwrap_or("X").into()
    }

    /// A name for a term that has none yet.
    pub fn next(&self, problem: &Problem, term: &Term, sort: SortId) -> String {
        let stem = self.stem(problem, term, sort);
        if stem == LOOP && self.lone_loop.as_ref() == Some(term) {
            return stem;
        }
        let mut counts = self.counts.borrow_mut();
        let count = counts.entry(stem.clone()).or_default();
        loop {
            *count += 1;
            let name = format!("{stem}{count}");
            let mut declared = problem.grammar().extensions.terms.iter();
            if !self.taken.contains(&Symbol::new(&name)) && declared.all(|own| own.0 != name) {
                return name;
            }
        }
    }
}
