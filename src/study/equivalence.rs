//! Whether two programs end alike from random states.

use super::Generator;
use super::results::{Comparison, compare_programs};
use crate::engine::{InputError, Problem, Run};
use crate::language::{Language, Request};
use crate::term::{Map, Term};
use crate::text::{counted, grouped};
use std::rc::Rc;

const BUDGET: u64 = 2_000;

/// A test of two programs, one random state at a time.
pub struct Equivalence {
    problems: [Problem; 2],
    generator: Generator,
    cases: u64,
    pub tried: u64,
    /// The states from which both gave a result.
    pub exercised: u64,
    /// Those from which the results differed only in functions.
    incomparable: u64,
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
            .flat_map(|problem| problem.program.subterms())
            .filter(|term| matches!(term, Term::Name(..)))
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
            incomparable: 0,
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
            match compare_programs([&first, &second]) {
                Comparison::Same => self.exercised += 1,
                Comparison::Different(endings) => self.difference = Some((state, endings)),
                Comparison::Incomparable => self.incomparable += 1,
                Comparison::Idle => {}
            }
        }
        false
    }

    /// Whether any state has put the two to the test.
    pub fn is_tested(&self) -> bool {
        self.exercised > 0 || self.difference.is_some()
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
            None if self.incomparable > 0 && self.exercised == 0 => {
                "Nothing was compared: the results are functions, which may do the same though they are written differently.".into()
            }
            None if self.exercised == 0 => {
                format!("Nothing was compared: in {}, the two programs never both gave a result.", counted(self.tried, "state"))
            }
            None => format!(
                "No difference in {}; both programs gave a result from {} of them.",
                counted(self.tried, "state"),
                grouped(self.exercised)
            ),
        }
    }
}
