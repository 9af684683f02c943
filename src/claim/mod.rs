//! Whatever a reader pastes where a program goes: a program, a judgment, a chain of steps or a whole derivation, in
//! plain text or in LaTeX. All of it is read by the language's own grammar, and checked by its rules.
//!
//! [`read`] gives a [`Question`], which is run as a program is, or a [`Claim`], whose check gives a [`Report`].

mod chain;
mod conditions;
mod derivation;
mod difference;
mod draft;
mod finding;
mod labels;
mod meaning;
mod names;
mod prose;
mod reach;
mod reader;
mod reasons;
mod report;
mod stated;
mod statements;
mod step;
mod values;

pub use report::{CheckedLink, Exhibit, Marked, Report, Verdict, outcome_name};

use crate::engine::{InputError, Outcome, Problem, Run};
use crate::language::{Language, Request};
use crate::pace::finish;
use crate::syntax::pasted::Arrow;
use crate::term::Term;
use reader::Reader;
use std::rc::Rc;

/// What to make of the semantics that a request names, when its text is a judgment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Choice {
    /// The judgment must be of that semantics. With none named, its form chooses.
    Fixed,
    /// Its form chooses, and the request's semantics only settles a tie.
    Preferred,
}

/// What a text turned out to be.
pub enum Input {
    Question(Question),
    Claim(Box<Claim>),
}

/// Something to run: a program, or a judgment whose result is asked for.
pub struct Question {
    pub problem: Rc<Problem>,
    /// The arrow of the judgment, unless it was a program.
    asked: Option<Arrow>,
    /// Whether the program is itself a judgment with every part written, as `9 ∈ S` is.
    asserts: bool,
    remarks: Vec<String>,
}

/// Judgments or derivations that can be checked.
pub struct Claim {
    reader: Reader,
    assertions: Vec<Assertion>,
}

/// What a text comes to.
pub enum Response {
    /// A run that has ended.
    Ran(Question, Box<Run>),
    Checked(Box<Report>),
}

enum Assertion {
    Chain(Vec<chain::Link>),
    Derivation(draft::Draft),
}

/// Reads a request whose program may be a judgment, a chain of them or a derivation.
pub fn read(
    language: &Rc<Language>,
    request: &Request,
    choice: Choice,
) -> Result<Input, InputError> {
    finish(read_paced(language, request, choice))
}

/// The same, with pauses in a long text.
pub async fn read_paced(
    language: &Rc<Language>,
    request: &Request,
    choice: Choice,
) -> Result<Input, InputError> {
    match Problem::new_paced(language, request).await {
        Ok(problem) => {
            let asserts = statements::is_own_judgment(&problem, &request.program).await;
            Ok(Input::Question(Question {
                problem: Rc::new(problem),
                asked: None,
                asserts,
                remarks: Vec::new(),
            }))
        }
        Err(error) => statements::read(language, request, choice, error).await,
    }
}

impl Input {
    /// The run that it is about: for a claim, the one from its first judgment. This has the semantics that was chosen.
    pub fn problem(&self) -> Rc<Problem> {
        match self {
            Input::Question(question) => question.problem.clone(),
            Input::Claim(claim) => claim.problem(),
        }
    }

    /// Runs a question to its end, or checks a claim.
    pub fn response(self, budget: u64) -> Response {
        match self {
            Input::Question(question) => {
                let run = Run::new(question.problem.clone(), budget).finished();
                Response::Ran(question, Box::new(run))
            }
            Input::Claim(claim) => Response::Checked(Box::new(claim.check(budget))),
        }
    }
}

impl Response {
    /// Whether a run is done, or a claim is true.
    pub fn succeeded(&self) -> bool {
        match self {
            Response::Ran(_, run) => run.outcome() == Some(Outcome::Done),
            Response::Checked(report) => report.succeeded(),
        }
    }

    /// How many trees it has to show.
    pub fn tree_count(&self) -> u64 {
        match self {
            Response::Ran(_, run) => run.steps().unwrap_or(0) + u64::from(run.proof().is_some()),
            Response::Checked(report) => report.tree_count() as u64,
        }
    }
}

impl Question {
    /// Whether it was written as a judgment or a configuration, and not as a program.
    pub fn is_judgment(&self) -> bool {
        self.asked.is_some()
    }

    /// What the reader should know of how the text was read.
    pub fn remarks(&self) -> &[String] {
        &self.remarks
    }

    /// The judgment that was asked, with its result from a run of this question, if there is one.
    pub fn filled(&self, run: &Run) -> Option<Term> {
        let (problem, arrow) = (&self.problem, self.asked?);
        let (grammar, goal) = (problem.grammar(), &problem.goal);
        let answer = match arrow {
            _ if !problem.is_stepped() => run.proof()?.answer()?,
            Arrow::One => run.step(1)?.proof.answer()?,
            _ => {
                let ended =
                    [Outcome::Done, Outcome::Stuck, Outcome::Error].contains(&run.outcome()?);
                let end = stated::Stated::reaching(grammar, goal, run.current());
                return ended.then(|| end.instance(grammar));
            }
        };
        Some(goal.instance(grammar, Some(&answer)))
    }

    /// Whether the program holds, if it is itself a judgment and a run of it has settled that.
    pub fn claim(&self, run: &Run) -> Option<bool> {
        match run.outcome().filter(|_| self.asserts)? {
            Outcome::Limit(_) => None,
            outcome => Some(outcome == Outcome::Done),
        }
    }
}

impl Claim {
    /// The run from its first judgment.
    pub fn problem(&self) -> Rc<Problem> {
        let first = match &self.assertions[0] {
            Assertion::Chain(links) => &links[0].readings[0],
            Assertion::Derivation(draft) => &draft.nodes[0].readings[0],
        };
        self.reader.posed(first.goal(0))
    }

    /// Checks it. `budget` bounds the steps of each `→*`, and the nodes of each derivation that is searched for.
    pub fn check(&self, budget: u64) -> Report {
        finish(self.check_paced(budget))
    }

    /// The same, with pauses.
    pub async fn check_paced(&self, budget: u64) -> Report {
        let mut report = Report::new(self.problem(), self.reader.remarks.clone());
        for assertion in &self.assertions {
            match assertion {
                Assertion::Chain(links) => {
                    chain::check(&self.reader, links, budget, &mut report).await
                }
                Assertion::Derivation(draft) => {
                    derivation::check(&self.reader, draft, budget, &mut report).await;
                }
            }
        }
        report.conclude(budget).await;
        report
    }
}
