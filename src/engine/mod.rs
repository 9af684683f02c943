//! Runs any language's rules: finds derivations, takes steps, and explores every way to go.

mod attempt;
mod derivation;
mod evaluate;
mod explore;
mod problem;
mod refocus;
mod run;
mod solver;
mod star;
mod substitute;

pub use attempt::{Attempt, Cause, Failure, Oracle, Tried};
pub use derivation::{Answer, Derivation, Goal, Proof, Status};
pub use explore::{Edge, Graph, Vertex};
pub use problem::{Configuration, Ending, Field, InputError, Problem};
pub use run::{Run, Step};
pub use solver::Search;

use crate::{limits, text::grouped};

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Done,
    /// No rule applies, or no derivation exists.
    Stuck,
    /// It reached an error configuration.
    Error,
    /// A configuration or a goal recurs, so it never ends.
    Loops,
    /// It was cut off, and nothing is known.
    Limit(Limit),
}

impl Outcome {
    /// The word for it in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Outcome::Done => "done",
            Outcome::Stuck => "stuck",
            Outcome::Error => "error",
            Outcome::Loops => "loops",
            Outcome::Limit(_) => "limit",
        }
    }
}

/// What cut a run off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The steps, or the nodes, of its budget.
    Budget,
    /// The rule applications, or the memory, that go with its budget.
    Work,
    Integer,
    Term,
    Subsets,
}

impl Limit {
    /// Whether a larger budget would get further.
    pub fn is_budget(self) -> bool {
        matches!(self, Limit::Budget | Limit::Work)
    }

    pub fn reason(self) -> String {
        match self {
            Limit::Budget => "the budget ran out".into(),
            Limit::Work => "its derivations outgrew the budget".into(),
            Limit::Integer => format!(
                "an integer grew past the limit of {} bits",
                grouped(limits::INTEGER_BITS)
            ),
            Limit::Term => format!(
                "a term grew past the limit of {} nodes",
                grouped(limits::TERM_SIZE.into())
            ),
            Limit::Subsets => {
                format!(
                    "a rule chooses among the subsets of more than {} elements",
                    limits::SUBSET_ELEMENTS
                )
            }
        }
    }
}
