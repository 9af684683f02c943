//! Concrete syntax. One grammar, built from a definition, reads programs and rules and prints terms.

mod build;
mod chart;
mod grammar;
mod lexer;
mod mistake;
mod parser;
mod print;
mod spelling;
mod state;
mod tables;

pub use grammar::*;
pub use lexer::highlight;
pub use parser::{Parsed, Reading, Start};
pub use print::{Class, Focus, Mark, Position, Printer, Token, plain, unicode};
pub use state::split_configuration;
pub(crate) use state::split_configuration_paced;
