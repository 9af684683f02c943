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
mod token;
mod usage;

pub use grammar::*;
pub use lexer::highlight;
pub use parser::{Parsed, Reading, Start};
pub use print::{Focus, Position, Printer};
pub use state::split_configuration;
pub(crate) use state::split_configuration_paced;
pub use token::{Class, Mark, Token, plain, unicode};
