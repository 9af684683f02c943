//! Names for long stores, environments, closures and phrases, as an author gives them by hand.
//! A run has one table of what each term is called; each [`View`] chooses which terms go by their names.

mod legend;
mod letters;
mod measure;
mod view;

pub(crate) use view::{Survey, View};

use crate::engine::{Problem, Run};
use crate::syntax::{Focus, Grammar, Position, Printer, Token};
use crate::term::{SortId, Term};
use letters::Letters;
use measure::{Form, Shape};
use rustc_hash::FxHashMap;
use std::{cell::RefCell, rc::Rc};

/// How many characters a map, and a phrase, may take before it is named.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Brevity {
    pub map: usize,
    pub phrase: usize,
}

impl Brevity {
    pub const NONE: Brevity = Brevity {
        map: usize::MAX,
        phrase: usize::MAX,
    };
    pub const USUAL: Brevity = Brevity {
        map: 24,
        phrase: 26,
    };
    /// From writing everything out to naming nearly everything.
    pub const LEVELS: [Brevity; 4] = [
        Brevity::NONE,
        Brevity {
            map: 36,
            phrase: 40,
        },
        Brevity::USUAL,
        Brevity { map: 8, phrase: 16 },
    ];
}

/// Names with their definitions.
pub type Legend = Vec<(Token, Vec<Token>)>;

/// Steps to take in advance, so that stores are numbered in the order in which they arise.
const FORESEEN: usize = 100;

#[derive(Clone, Default)]
struct Table {
    named: Vec<(String, Term, SortId)>,
    by_term: FxHashMap<Term, usize>,
    by_name: FxHashMap<String, usize>,
}

/// The names of one run. A term keeps its name however the reader folds or steps.
pub struct Names {
    pub problem: Rc<Problem>,
    table: RefCell<Table>,
    letters: Letters,
    shapes: RefCell<FxHashMap<Term, Rc<Shape>>>,
}

impl Names {
    pub fn new(problem: Rc<Problem>) -> Names {
        Names {
            letters: Letters::new(&problem),
            problem,
            table: RefCell::default(),
            shapes: RefCell::default(),
        }
    }

    /// The names of a run, with the first stores of its steps numbered.
    pub fn of(run: &Run) -> Names {
        let names = Names::new(run.problem.clone());
        let sorts = &names.grammar().judgment(run.problem.goal.judgment).inputs;
        let mut work = 0;
        for step in run.steps_from(1).take(FORESEEN) {
            for (term, sort) in step.before.terms.iter().zip(sorts) {
                if term.as_map().is_some() && names.is_long(term, *sort, Brevity::USUAL) {
                    names.name(term, *sort);
                }
            }
            // A step may have a whole run above it.
            work += step.proof.index();
            if work > 10 * FORESEEN {
                break;
            }
        }
        names
    }

    /// The same names, for another run of the same program.
    pub fn carried_to(&self, run: &Run) -> Names {
        Names {
            problem: run.problem.clone(),
            table: self.table.clone(),
            letters: self.letters.clone(),
            shapes: RefCell::default(),
        }
    }

    pub fn grammar(&self) -> &Grammar {
        self.problem.grammar()
    }

    /// The term that a name stands for.
    pub fn meaning(&self, name: &str) -> Option<Term> {
        let table = self.table.borrow();
        Some(table.named[*table.by_name.get(name)?].1.clone())
    }

    /// The name that a term has already, from its language or from this run.
    pub(super) fn known(&self, term: &Term) -> Option<String> {
        let table = self.table.borrow();
        let given = || Some(table.named[*table.by_term.get(term)?].0.clone());
        let declared = self.grammar().name_of(term);
        declared.map(String::from).or_else(given)
    }

    /// The letter that a term's name has, or would have.
    pub(super) fn letter(&self, term: &Term, sort: SortId) -> String {
        self.letters.stem(&self.problem, term, sort)
    }

    pub(super) fn name(&self, term: &Term, expected: SortId) -> String {
        if let Some(name) = self.known(term) {
            return name;
        }
        let collection = self.grammar().collection(expected);
        let sort = (collection.filter(|_| term.as_map().is_some())).map_or(expected, |own| own.0);
        let name = self.letters.next(&self.problem, term, sort);
        let table = &mut *self.table.borrow_mut();
        table.by_term.insert(term.clone(), table.named.len());
        table.by_name.insert(name.clone(), table.named.len());
        table.named.push((name.clone(), term.clone(), sort));
        name
    }

    /// The name to print for a term that is too long, whatever else is in view. Phrases down to depth `shown` keep
    /// their outermost form.
    pub fn abbreviation(
        &self,
        term: &Term,
        at: Position,
        brevity: Brevity,
        shown: usize,
    ) -> Option<String> {
        let is_named = match self.form(term, at.sort) {
            _ if at.depth == 0 || brevity == Brevity::NONE => false,
            Form::Map => self.is_long(term, at.sort, brevity),
            _ if at.holds_focus => false,
            Form::Phrase if at.depth > shown => {
                self.width(term, at.sort, brevity.phrase, &|_, _| false) > brevity.phrase
            }
            _ => self.is_long(term, at.sort, brevity),
        };
        is_named.then(|| self.name(term, at.sort))
    }

    /// A judgment or a configuration, with names for what is long.
    pub fn print(
        &self,
        term: &Term,
        sort: SortId,
        brevity: Brevity,
        focus: &[Focus],
        limit: usize,
    ) -> Vec<Token> {
        View::new(brevity).print(self, term, sort, focus, limit)
    }

    /// The value of a metavariable, which is itself named if it is long.
    pub fn print_value(&self, term: &Term, sort: SortId, brevity: Brevity) -> Vec<Token> {
        let abbreviate = |term: &Term, at: Position| {
            let depth = at.depth + 1;
            self.abbreviation(term, Position { depth, ..at }, brevity, 0)
        };
        Printer {
            limit: 100,
            abbreviate: Some(&abbreviate),
            ..Printer::new(self.grammar())
        }
        .print(term, sort)
    }
}
