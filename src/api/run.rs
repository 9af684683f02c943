//! A run that has ended.

use super::{Derivation, Error, ErrorKind, Export};
use crate::claim::{Response, Verdict};
use crate::engine::{self, Doubt, Ending, Problem};
use crate::export::{Document, json};
use crate::notation::{explain, headline};
use std::fmt;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// It has a result, or the claim is true.
    Done,
    /// No rule applies, or no derivation exists: a claim is false, or under a type system the program is ill-typed.
    Stuck,
    /// It reached the language's error configuration.
    Error,
    /// A configuration or a goal recurs, so it provably never ends.
    Loops,
    /// It was cut off by its budget or another limit, and nothing is known.
    Limit,
    /// A rule must look inside a metavariable, so the result depends on what that stands for.
    Depends,
}

/// A run that has ended, or a claim that has been checked: its result, and its derivations. It displays as its outcome in a few words.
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
pub struct Run {
    response: Response,
    /// The text that was read, which the places in an export refer to.
    source: String,
}

impl Run {
    pub(super) fn new(response: Response, source: String) -> Run {
        Run { response, source }
    }

    /// The run of the rules, unless it was a claim with no question in it.
    fn run(&self) -> Option<&engine::Run> {
        match &self.response {
            Response::Ran(_, run) => Some(run),
            Response::Checked(report) => report.sequel(),
        }
    }

    fn ending(&self) -> Option<(&Problem, &Ending)> {
        match &self.response {
            Response::Ran(_, run) => Some((&run.problem, run.ending()?)),
            Response::Checked(report) => report.ending(),
        }
    }

    /// How it ended.
    pub fn outcome(&self) -> Outcome {
        let run = match (&self.response, self.run()) {
            (_, Some(run)) => run,
            (Response::Checked(report), _) if report.verdict() == Verdict::Depends => {
                return Outcome::Depends;
            }
            _ => {
                return self.claim().map_or(Outcome::Limit, |holds| {
                    if holds { Outcome::Done } else { Outcome::Stuck }
                });
            }
        };
        match run.outcome() {
            _ if matches!(run.doubt(), Some(Doubt::Depends(_))) => Outcome::Depends,
            Some(engine::Outcome::Done) => Outcome::Done,
            Some(engine::Outcome::Stuck) => Outcome::Stuck,
            Some(engine::Outcome::Error) => Outcome::Error,
            Some(engine::Outcome::Loops) => Outcome::Loops,
            Some(engine::Outcome::Limit(_)) | None => Outcome::Limit,
        }
    }

    /// Whether the text was true, if it was a judgment, a chain or a derivation with every part written, and that
    /// is known.
    ///
    /// ```
    /// let simpl = stepladder::Language::built_in("simpl")?;
    /// assert_eq!(simpl.run("(5 + 2) + 0 --> 7 + 0 --> 7")?.claim(), Some(true));
    /// assert_eq!(simpl.run("x:int |- x + 2 : bool")?.claim(), Some(false));
    /// assert_eq!(simpl.run("x:int |- x + 2 : ?")?.claim(), None);
    /// # Ok::<(), stepladder::Error>(())
    /// ```
    pub fn claim(&self) -> Option<bool> {
        match &self.response {
            Response::Ran(question, run) => question.claim(run),
            Response::Checked(report) => report.claim(),
        }
    }

    /// The resulting value, or under a type system the type, if there is one.
    pub fn value(&self) -> Option<String> {
        let (problem, ending) = self.ending()?;
        let (value, sort) = ending.value.as_ref()?;
        Some(problem.grammar().show(value, *sort))
    }

    /// The names and values of the last store, if the semantics has one.
    pub fn state(&self) -> Option<Vec<(String, String)>> {
        let (problem, ending) = self.ending()?;
        Some(problem.entries_of(ending.store.as_ref()?))
    }

    /// A sentence on why it is stuck, endless or cut off, or why a claim is not true.
    pub fn explanation(&self) -> Option<String> {
        match &self.response {
            Response::Ran(_, run) => explain(run).map(|explanation| explanation.sentence),
            Response::Checked(report) => (!report.succeeded()).then(|| report.sentence().into()),
        }
    }

    /// The transitions that it made; `None` for a big-step or typing run.
    pub fn steps(&self) -> Option<u64> {
        match &self.response {
            Response::Ran(_, run) => run.steps(),
            Response::Checked(report) => report.steps(),
        }
    }

    /// The derivations that the rules gave, from the one of a given number on.
    fn derivations(&self, first: u64) -> Box<dyn Iterator<Item = Derivation> + '_> {
        match &self.response {
            Response::Ran(_, run) if run.steps().is_some() => {
                let steps = run.steps_from(first);
                Box::new(steps.filter_map(|step| Derivation::new(&run.problem, step.proof)))
            }
            Response::Ran(_, run) => Box::new(
                run.proof()
                    .and_then(|proof| Derivation::new(&run.problem, proof.clone()))
                    .into_iter(),
            ),
            Response::Checked(report) => {
                let proofs = report
                    .proofs()
                    .skip(usize::try_from(first - 1).unwrap_or(usize::MAX));
                Box::new(
                    proofs.filter_map(|(problem, proof)| Derivation::new(problem, proof.clone())),
                )
            }
        }
    }

    /// The derivation of one transition, counting from 1.
    pub fn step(&self, number: u64) -> Option<Derivation> {
        self.steps()
            .filter(|steps| (1..=*steps).contains(&number))?;
        self.derivations(number).next()
    }

    /// The derivation of each transition, in order. Each is built when it is reached.
    pub fn transitions(&self) -> impl Iterator<Item = Derivation> {
        self.derivations(1)
            .take(usize::try_from(self.steps().unwrap_or(0)).unwrap_or(usize::MAX))
    }

    /// The one derivation of a big-step or typing run, if it found one.
    pub fn derivation(&self) -> Option<Derivation> {
        self.derivations(1)
            .next()
            .filter(|_| self.steps().is_none())
    }

    /// Writes out its trees as the command line does. A run with no result is drawn as far as it got.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Export`] if there is no such step, or the export is past a limit on its size.
    pub fn export(&self, export: impl Into<Export>) -> Result<String, Error> {
        let (response, export) = (&self.response, export.into());
        let trees = response.tree_count();
        if let Some(step) = export.step.filter(|step| !(1..=trees).contains(step)) {
            return Err(Error::new(
                ErrorKind::Export,
                format!("this run has no step {step}"),
            ));
        }
        if let Some(slides) = export.slides() {
            return Ok(slides.of_response(response, export.step));
        }
        let written = match export.drawing() {
            Some(format) => Document::of_response(response, export.step, None, format)
                .and_then(|document| export.render(format, document)),
            None => json::response(response, &self.source, export.step),
        };
        written.map_err(Error::too_large)
    }
}

impl fmt::Display for Run {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match &self.response {
            Response::Ran(_, run) => formatter.pad(&headline(run)),
            Response::Checked(report) => formatter.pad(report.sentence()),
        }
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
