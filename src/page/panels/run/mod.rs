//! The middle of the page: a run's controls and outcome, its tree, and the selected node's rule.

pub mod compare;
mod controls;
mod explanation;
mod inspector;
mod outcome;
mod pane;
mod practice;

pub use controls::{step_by, step_by_key};
pub use pane::pane;
