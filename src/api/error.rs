//! The one error of the API.

use crate::engine::{Field, InputError};
use crate::export::TooLarge;
use crate::language::Request;
use crate::text::{Diagnostic, printable};

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No built-in language has the id.
    UnknownLanguage,
    /// The text of a definition.
    Definition,
    /// The text of a program.
    Program,
    /// The text of a state.
    State,
    /// The numbers that a program reads.
    Input,
    /// A semantics, an option or a value that the language does not have.
    Settings,
    /// An export that is too large, or of something that is not there.
    Export,
}

/// Why a language, a question or an export was refused. It displays safely in a terminal, with an excerpt of the text
/// at fault.
///
/// ```
/// use stepladder::{ErrorKind, Language};
///
/// let error = Language::built_in("l1")?.run("l := 1;\nl + 2").unwrap_err();
/// assert_eq!((error.kind(), error.place()), (ErrorKind::Program, Some((2, 1))));
/// assert_eq!(error.message(), "a `!` is missing: the contents of `l` are written `!l`");
/// # Ok::<(), stepladder::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{shown}")]
pub struct Error {
    kind: ErrorKind,
    message: String,
    place: Option<(usize, usize)>,
    shown: String,
}

impl Error {
    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// What is wrong, on one line and without its place.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line and the column, counting from 1, in the text that its [kind](Error::kind) names.
    pub fn place(&self) -> Option<(usize, usize)> {
        self.place
    }

    pub(super) fn new(kind: ErrorKind, message: impl AsRef<str>) -> Error {
        let message = printable(message.as_ref());
        Error {
            kind,
            shown: message.clone(),
            message,
            place: None,
        }
    }

    /// There is at least one fault.
    pub(super) fn in_text(kind: ErrorKind, faults: &[Diagnostic], name: &str, text: &str) -> Error {
        let place = faults[0].place(text);
        let shown =
            Vec::from_iter(faults.iter().map(|fault| fault.render(name, text))).join("\n\n");
        Error {
            place: Some((place.line, place.column)),
            // Whoever reports an error says that it is one.
            shown: shown.strip_prefix("error: ").unwrap_or(&shown).into(),
            ..Error::new(kind, &faults[0].message)
        }
    }

    pub(super) fn in_request(error: &InputError, request: &Request) -> Error {
        let kind = match error.field {
            Field::Program => ErrorKind::Program,
            Field::State => ErrorKind::State,
            Field::Input => ErrorKind::Input,
            Field::Settings => ErrorKind::Settings,
        };
        match error.source(request) {
            Some((name, text)) => {
                Error::in_text(kind, std::slice::from_ref(&error.diagnostic), name, text)
            }
            None => Error::new(kind, &error.diagnostic.message),
        }
    }

    pub(super) fn too_large(error: TooLarge) -> Error {
        Error::new(ErrorKind::Export, error.to_string())
    }
}
