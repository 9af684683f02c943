//! Concrete syntax. One grammar, built from a definition, reads programs and rules and prints terms.

mod alpha;
mod build;
mod chart;
mod comments;
mod grammar;
mod lexer;
mod mistake;
mod parser;
pub(crate) mod pasted;
mod patterns;
mod pieces;
mod print;
mod respell;
mod scoping;
pub(crate) mod spelling;
mod state;
pub(crate) mod strings;
mod tables;
mod token;
mod updates;
mod usage;

pub use grammar::*;
pub use lexer::highlight;
pub(crate) use parser::refuse_oversized;
pub use parser::{Parsed, Reading, Start};
pub(crate) use pasted::{is_omitted, omitted};
pub use print::{Focus, Position, Printer};
pub(crate) use scoping::Variable;
pub use state::split_configuration;
pub(crate) use state::split_configuration_paced;
pub use token::{Class, Mark, Token, plain, unicode};
pub(crate) use usage::OptionWords;
