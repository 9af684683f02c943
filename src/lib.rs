//! Stepladder runs the inference rules of a language that is defined in a text file, and shows the derivations.
//!
//! ```
//! use stepladder::{Format, Language, Outcome};
//!
//! let l1 = Language::built_in("l1")?;
//! let run = l1.run("(2 + 3) + (6 + 7)")?;
//! assert_eq!((run.outcome(), run.steps()), (Outcome::Done, Some(3)));
//! assert_eq!(run.value().as_deref(), Some("18"));
//!
//! let second = run.step(2).expect("it has three steps");
//! assert_eq!(second.rule(), Some("op2"));
//! assert!(run.export(Format::Latex)?.contains(r"\begin{prooftree}"));
//! # Ok::<(), stepladder::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Load a language | [`Language::built_in`], [`Language::load`] |
//! | Run a program | [`Language::run`], which gives a [`Run`] |
//! | Choose its semantics, state or options | [`Language::ask`], with a [`Question`] |
//! | Walk a tree | [`Run::step`] or [`Run::derivation`], which give a [`Derivation`] |
//! | Write it out | [`Run::export`] or [`Language::export_rules`], with a [`Format`] or an [`Export`] |
//!
//! Terms come and go as text, in the language's own syntax. A language and its runs share their memory, and stay on
//! the thread that made them.

#![warn(missing_docs)]

mod api;

pub use api::{Derivation, Error, ErrorKind, Export, Format, Language, Outcome, Question, Run};

// The stages, which the page and the command line use. They are public because release 0.1.0 made them so;
// `docs/architecture.md` describes them.
#[doc(hidden)]
pub mod claim;
#[doc(hidden)]
pub mod definition;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod export;
#[doc(hidden)]
pub mod language;
#[doc(hidden)]
pub mod limits;
#[doc(hidden)]
pub mod link;
#[doc(hidden)]
pub mod notation;
#[doc(hidden)]
pub mod pace;
#[doc(hidden)]
pub mod sorting;
#[doc(hidden)]
pub mod study;
#[doc(hidden)]
pub mod syntax;
#[doc(hidden)]
pub mod term;
#[doc(hidden)]
pub mod text;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
