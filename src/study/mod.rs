//! Studying a language from its rules alone: random programs, its theorems, and exercises.

mod equivalence;
mod exercise;
mod feedback;
mod generate;
mod practice;
mod programs;
mod property;
mod results;
mod soundness;
mod trial;

pub use equivalence::Equivalence;
pub use exercise::{exercise, exercise_paced};
pub(crate) use feedback::wrong_result;
pub use generate::Generator;
pub use practice::{Level, Mistake, Move, Practice, Summary, Task};
pub use results::{Agreement, agreement};
pub use trial::{Counterexample, Trial, TrialVerdict};
