//! What to run, and how.

use crate::language::Request;
use crate::limits;

/// A program, with the semantics, options and state to run it under. [`Language::ask`](crate::Language::ask) answers it.
///
/// ```
/// use stepladder::{Language, Question};
///
/// let factorial = Question::new("y := 1; while not (x = 1) do (y := y * x; x := x - 1)")
///     .semantics("small")
///     .state("[x -> 3]");
/// let state = Language::built_in("while")?.ask(&factorial)?.state().expect("While has a state");
/// assert_eq!(state, [("x".into(), "1".into()), ("y".into(), "6".into())]);
/// # Ok::<(), stepladder::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Question {
    pub(super) request: Request,
    pub(super) budget: u64,
}

impl Question {
    /// A program under the language's first semantics and default options, with an empty state.
    pub fn new(program: impl Into<String>) -> Question {
        Question {
            request: Request {
                program: program.into(),
                ..Request::default()
            },
            budget: limits::BUDGET,
        }
    }

    /// Chooses one of the language's [semantics](crate::Language::semantics).
    pub fn semantics(mut self, id: impl Into<String>) -> Question {
        self.request.semantics = id.into();
        self
    }

    /// Sets one of the language's [options](crate::Language::options).
    pub fn option(mut self, name: impl Into<String>, value: impl Into<String>) -> Question {
        self.request.options.push((name.into(), value.into()));
        self
    }

    /// Sets the store, the environment or the typing context to start from.
    pub fn state(mut self, state: impl Into<String>) -> Question {
        self.request.state = state.into();
        self
    }

    /// Sets the numbers that the program reads, with spaces between them.
    pub fn input(mut self, numbers: impl Into<String>) -> Question {
        self.request.input = numbers.into();
        self
    }

    /// Sets the most steps that the run may take; or nodes, if it is not in steps. The default is a million.
    pub fn budget(mut self, budget: u64) -> Question {
        self.budget = budget;
        self
    }
}
