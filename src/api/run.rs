//! A run that has ended.

use super::{Derivation, Error, ErrorKind, Export};
use crate::engine;
use crate::export::{Document, json};
use crate::notation::{Names, explain, headline};
use std::fmt;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// It has a result.
    Done,
    /// No rule applies, or no derivation exists. Under a type system, the program is ill-typed.
    Stuck,
    /// It reached the language's error configuration.
    Error,
    /// A configuration or a goal recurs, so it provably never ends.
    Loops,
    /// It was cut off by its budget or another limit, and nothing is known.
    Limit,
}

/// A run that has ended: its result, and its derivations. It displays as its outcome in a few words.
///
/// ```
/// use stepladder::{Language, Outcome};
///
/// let run = Language::built_in("l1")?.run("(1 + 1) + true")?;
/// assert_eq!(run.outcome(), Outcome::Stuck);
/// assert_eq!(run.to_string(), "Stuck after 1 step");
/// assert!(run.explanation().is_some_and(|why| why.contains("true")));
/// # Ok::<(), stepladder::Error>(())
/// ```
pub struct Run(engine::Run);

impl Run {
    pub(super) fn new(finished: engine::Run) -> Run {
        Run(finished)
    }

    /// How it ended.
    pub fn outcome(&self) -> Outcome {
        match self.0.outcome() {
            Some(engine::Outcome::Done) => Outcome::Done,
            Some(engine::Outcome::Stuck) => Outcome::Stuck,
            Some(engine::Outcome::Error) => Outcome::Error,
            Some(engine::Outcome::Loops) => Outcome::Loops,
            Some(engine::Outcome::Limit(_)) | None => Outcome::Limit,
        }
    }

    /// The resulting value, or under a type system the type, if there is one.
    pub fn value(&self) -> Option<String> {
        let (value, sort) = self.0.ending()?.value.as_ref()?;
        Some(self.0.problem.grammar().show(value, *sort))
    }

    /// The names and values of the last store, if the semantics has one.
    pub fn state(&self) -> Option<Vec<(String, String)>> {
        Some(self.0.problem.entries_of(self.0.ending()?.store.as_ref()?))
    }

    /// A sentence on why it is stuck, endless or cut off.
    pub fn explanation(&self) -> Option<String> {
        explain(&self.0).map(|explanation| explanation.sentence)
    }

    /// The transitions that it made; `None` for a big-step or typing run.
    pub fn steps(&self) -> Option<u64> {
        self.0.steps()
    }

    /// The derivation of one transition, counting from 1.
    pub fn step(&self, number: u64) -> Option<Derivation> {
        let step = self.0.step(number).filter(|step| step.number == number)?;
        Derivation::new(&self.0.problem, step.proof)
    }

    /// The derivation of each transition, in order. Each is built when it is reached.
    pub fn transitions(&self) -> impl Iterator<Item = Derivation> {
        self.0
            .steps_from(1)
            .filter_map(|step| Derivation::new(&self.0.problem, step.proof))
    }

    /// The one derivation of a big-step or typing run, if it found one.
    pub fn derivation(&self) -> Option<Derivation> {
        let proof = self.0.proof().filter(|_| self.steps().is_none())?;
        Derivation::new(&self.0.problem, proof.clone())
    }

    /// Writes out its trees as the command line does. A run with no result is drawn as far as it got.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Export`] if there is no such step, or the export is past a limit on its size.
    pub fn export(&self, export: impl Into<Export>) -> Result<String, Error> {
        let (run, export) = (&self.0, export.into());
        let trees = run.steps().unwrap_or(0) + u64::from(run.proof().is_some());
        if let Some(step) = export.step.filter(|step| !(1..=trees).contains(step)) {
            return Err(Error::new(
                ErrorKind::Export,
                format!("this run has no step {step}"),
            ));
        }
        let written = match export.drawing() {
            Some(format) => Document::of_run(run, &Names::of(run), export.step, None, format)
                .and_then(|document| format.render(&document)),
            None => json::run(run, export.step),
        };
        written.map_err(Error::too_large)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.pad(&headline(&self.0))
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_tuple("Run")
            .field(&self.to_string())
            .finish()
    }
}
