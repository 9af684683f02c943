//! The documented API. Its fields are private and its enums are `non_exhaustive`, so that it can grow.

mod derivation;
mod error;
mod export;
mod language;
mod question;
mod run;

pub use derivation::Derivation;
pub use error::{Error, ErrorKind};
pub use export::{Export, Format};
pub use language::Language;
pub use question::Question;
pub use run::{Outcome, Run};
