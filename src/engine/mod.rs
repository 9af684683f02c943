//! Runs any language's rules: finds derivations, takes steps, and explores every way to go.

mod application;
mod attempt;
mod backwards;
mod configuration;
mod derivation;
mod doubt;
mod evaluate;
mod explore;
mod inference;
mod problem;
mod question;
mod rebuild;
mod refocus;
mod run;
mod search;
mod solver;
mod substitute;
mod undrawn;
mod unknowns;

pub use attempt::{Attempt, Cause, Failure, Oracle, Tried};
pub(crate) use backwards::{Chance, derivable};
pub use configuration::Configuration;
pub use derivation::{Answer, Derivation, Goal, Proof, Status};
pub use doubt::Doubt;
pub use explore::{Edge, Graph, Vertex};
pub use inference::{Conflict, Discovery};
pub use problem::{Ending, Field, InputError, Problem};
pub use question::Decision;
pub use run::{Run, Step};
pub use solver::Search;
pub(crate) use substitute::all_names;
pub use unknowns::Moment;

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
