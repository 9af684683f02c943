//! Stepladder runs the inference rules of a language that is defined in a text file, and shows the derivations.
//!
//! ```
//! use std::rc::Rc;
//! use stepladder::engine::{Outcome, Problem, Run};
//! use stepladder::language::{Language, Request};
//!
//! let l1 = Rc::new(Language::built_in("l1").unwrap());
//! let request = Request { program: "(2 + 3) + (6 + 7)".into(), ..Request::default() };
//! let run = Run::new(Rc::new(Problem::new(&l1, &request)?), 1_000).finished();
//! assert_eq!((run.outcome(), run.steps()), (Some(Outcome::Done), Some(3)));
//!
//! let rule = run.step(2).and_then(|step| step.proof.rule()).unwrap();
//! assert_eq!(l1.rule(rule).name, "op2");
//! # Ok::<(), stepladder::engine::InputError>(())
//! ```
//!
//! The stages, each of which uses only those before it: [`text`], [`term`], [`definition`], [`syntax`], [`language`],
//! [`engine`], [`notation`], then [`export`], [`study`] and [`link`]. Any may use [`limits`] and [`pace`].

pub mod definition;
pub mod engine;
pub mod export;
pub mod language;
pub mod limits;
pub mod link;
pub mod notation;
pub mod pace;
#[doc(hidden)]
pub mod sorting;
pub mod study;
pub mod syntax;
pub mod term;
pub mod text;
