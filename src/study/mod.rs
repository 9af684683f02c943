//! Studying a language from its rules alone: random programs, its theorems, and exercises.

mod equivalence;
mod exercise;
mod feedback;
mod generate;
mod practice;
mod property;
mod trial;

pub use equivalence::{Agreement, Equivalence, agreement};
pub use exercise::{exercise, exercise_paced};
pub use generate::Generator;
pub use practice::{Level, Move, Practice, Task};
pub use trial::{Counterexample, Trial};
