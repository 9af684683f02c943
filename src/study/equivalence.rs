//! Whether two runs end alike, and whether two programs do from random states.

use super::Generator;
use crate::engine::{Ending, InputError, Outcome, Problem, Run};
use crate::language::{Language, Request};
use crate::notation::headline;
use crate::syntax::ANY;
use crate::term::{Map, Term};
use crate::text::{counted, grouped};
use std::rc::Rc;

const BUDGET: u64 = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Agreement {
    Same,
    /// Neither has a result.
    Neither,
    Different,
    /// One was cut off, or the results are functions, which cannot be compared by their text.
    Unknown,
}

/// What can be seen of a result: its value, and the entries of its store that have a variable's name.
fn observed(problem: &Problem, ending: &Ending) -> (Option<String>, Option<Vec<(String, String)>>) {
    let named = |store: &(Term, _)| {
        let keys = store.0.as_map().map(Map::sorted).unwrap_or_default();
        let anonymous = |key: &Term, name: &str| {
            matches!(key, Term::Location(_)) && problem.grammar().show(key, ANY) == name
        };
        problem
            .entries_of(store)
            .into_iter()
            .zip(keys)
            .filter(|(entry, (key, _))| !anonymous(key, &entry.0))
            .map(|(entry, _)| entry)
            .collect()
    };
    (
        ending
            .value
            .as_ref()
            .map(|(term, sort)| problem.grammar().show(term, *sort)),
        ending.store.as_ref().map(named),
    )
}

/// Compares two runs of one language.
pub fn agreement(first: &Run, second: &Run) -> Agreement {
    let (Some(a), Some(b)) = (first.ending(), second.ending()) else {
        return Agreement::Unknown;
    };
    let grammar = first.problem.grammar();
    let opaque = |term: &Term| {
        term.as_map().is_some()
            || term
                .constructor()
                .map(|id| grammar.constructor(id))
                .is_some_and(|it| {
                    !it.binders.is_empty() || (it.internal && !it.operands.is_empty())
                })
    };
    match (a.outcome, b.outcome) {
        (Outcome::Limit(_), _) | (_, Outcome::Limit(_)) => Agreement::Unknown,
        (Outcome::Done, Outcome::Done) => {
            let (one, other) = (observed(&first.problem, a), observed(&second.problem, b));
            let functional = |ending: &Ending| {
                ending.value.as_ref().is_some_and(|(term, _)| {
                    term.height() > 0 && term.as_map().is_none() && term.subterms().any(opaque)
                })
            };
            match one.0 == other.0 && one.1.zip(other.1).is_none_or(|(one, other)| one == other) {
                true => Agreement::Same,
                false if functional(a) && functional(b) => Agreement::Unknown,
                false => Agreement::Different,
            }
        }
        (Outcome::Done, _) | (_, Outcome::Done) => Agreement::Different,
        _ => Agreement::Neither,
    }
}

/// A test of two programs, one random state at a time.
pub struct Equivalence {
    problems: [Problem; 2],
    generator: Generator,
    cases: u64,
    pub tried: u64,
    /// The states from which both gave a result.
    pub exercised: u64,
    /// A state that tells the two apart, and how each ends from it.
    pub difference: Option<(String, [String; 2])>,
}

impl Equivalence {
    /// Compares a request's program with another. An error says which of the two it is in.
    pub fn new(
        language: &Rc<Language>,
        request: &Request,
        other: &str,
        seed: u64,
        cases: u64,
    ) -> Result<Equivalence, (usize, InputError)> {
        let read = |index: usize, program: &str| {
            Problem::new(
                language,
                &Request {
                    program: program.into(),
                    state: String::new(),
                    ..request.clone()
                },
            )
            .map_err(|error| (index, error))
        };
        let problems = [read(0, &request.program)?, read(1, other)?];
        let names = problems
            .iter()
            .flat_map(|it| it.program.subterms())
            .filter(|it| matches!(it, Term::Name(..)))
            .cloned();
        let mut generator = Generator::new(language.clone(), seed);
        generator.names = Map::set(names)
            .sorted()
            .into_iter()
            .map(|(name, _)| name.clone())
            .collect();
        let stateless = generator.names.is_empty() || problems[0].state_sort().is_none();
        Ok(Equivalence {
            problems,
            generator,
            cases: if stateless { 1 } else { cases },
            tried: 0,
            exercised: 0,
            difference: None,
        })
    }

    /// Tries one more state, and says whether the test is over.
    pub fn advance(&mut self) -> bool {
        if self.tried >= self.cases || self.difference.is_some() {
            return true;
        }
        self.tried += 1;
        let state = self.problems[0]
            .state_sort()
            .map(|sort| self.generator.state(sort))
            .unwrap_or_default();
        let run = |problem: &Problem| {
            let posed = super::property::pose(
                &problem.rules,
                problem.semantics,
                &problem.program,
                &state,
                problem.input(),
            )?;
            Some(Run::new(posed, BUDGET).finished())
        };
        if let Some((first, second)) = run(&self.problems[0]).zip(run(&self.problems[1])) {
            match agreement(&first, &second) {
                Agreement::Same => self.exercised += 1,
                Agreement::Different => {
                    self.difference = Some((state, [headline(&first), headline(&second)]))
                }
                _ => {}
            }
        }
        false
    }

    pub fn report(&self) -> String {
        match &self.difference {
            Some((state, [first, second])) => {
                let from = if state.is_empty() {
                    String::new()
                } else {
                    format!(" From {state}:")
                };
                format!(
                    "Not equivalent.{from} the first is “{first}”, and the second is “{second}”."
                )
            }
            None => format!(
                "No difference in {}; both programs gave a result from {} of them.",
                counted(self.tried, "state"),
                grouped(self.exercised)
            ),
        }
    }
}
