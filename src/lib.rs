pub mod definition;
pub mod engine;
pub mod language;
pub mod limits;
pub mod notation;
pub mod syntax;
pub mod term;
pub mod text;
