//! Loading a language, and putting questions to it.

use super::{Error, ErrorKind, Export, Question, Run};
use crate::claim;
use crate::definition::catalog;
use crate::export::Document;
use crate::language::{self, RuleSet};
use crate::text::listed;
use std::{fmt, rc::Rc};

/// A grammar and its inference rules, checked and ready to run. It is cheap to clone.
#[derive(Clone)]
pub struct Language(Rc<language::Language>);

impl Language {
    /// The ids of the languages that Stepladder comes with.
    pub fn built_in_ids() -> impl Iterator<Item = &'static str> {
        catalog::ids()
    }

    /// One of the languages that Stepladder comes with, such as `l1` or `while`.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::UnknownLanguage`] if `id` is not among the [built-in ids](Language::built_in_ids).
    pub fn built_in(id: &str) -> Result<Language, Error> {
        let unknown = || {
            let known = listed(&Vec::from_iter(catalog::ids()), "and");
            Error::new(
                ErrorKind::UnknownLanguage,
                format!("there is no language `{id}`: there are {known}"),
            )
        };
        Language::load(catalog::source(id).ok_or_else(unknown)?)
    }

    /// Loads the text of a `.sos` file, which may extend a built-in language.
    ///
    /// ```
    /// use stepladder::Language;
    ///
    /// let sums = Language::load(
    ///     "stepladder 1
    ///      language sums
    ///      n ::= <integer>
    ///      e ::= n | e + e
    ///      left +
    ///
    ///      semantics big
    ///      judgment e ==> n  @output n
    ///      run e ==> n  @program e  @value n
    ///      axiom (num)  n ==> n
    ///
    ///      e1 ==> n1    e2 ==> n2
    ///      ---------------------- (add)
    ///      e1 + e2 ==> n1 + n2",
    /// )?;
    /// assert_eq!(sums.run("1 + 2 + 3")?.value().as_deref(), Some("6"));
    /// # Ok::<(), stepladder::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Definition`], at the first fault. Displaying the error shows the others too.
    pub fn load(definition: &str) -> Result<Language, Error> {
        language::Language::load(definition)
            .map(|language| Language(Rc::new(language)))
            .map_err(|faults| {
                Error::in_text(ErrorKind::Definition, &faults, "definition", definition)
            })
    }

    /// The id on its `language` line.
    pub fn id(&self) -> &str {
        &self.0.id
    }

    /// Its name for readers.
    pub fn title(&self) -> &str {
        &self.0.title
    }

    /// The ids of its semantics, such as `small` and `types`. The first is the default.
    pub fn semantics(&self) -> impl Iterator<Item = &str> {
        self.0
            .semantics
            .iter()
            .map(|semantics| semantics.id.as_str())
    }

    /// The name and the values of each of its options. The first value is the default.
    pub fn options(&self) -> impl Iterator<Item = (&str, &[String])> {
        self.0
            .options
            .iter()
            .map(|option| (option.name.as_str(), option.values.as_slice()))
    }

    /// Runs a program to its end, with all the defaults of a [`Question`].
    ///
    /// A judgment, a chain of steps or a whole derivation may stand in place of the program; see [`Run::claim`].
    ///
    /// # Errors
    ///
    /// As for [`Language::ask`].
    pub fn run(&self, program: &str) -> Result<Run, Error> {
        self.ask(&Question::new(program))
    }

    /// Runs a question to its end, or to the end of its budget.
    ///
    /// ```
    /// use stepladder::{Language, Question};
    ///
    /// let typing = Question::new("!l >= 1").semantics("types").state("l:intref");
    /// let run = Language::built_in("l1")?.ask(&typing)?;
    /// assert_eq!(run.value().as_deref(), Some("bool"));
    /// # Ok::<(), stepladder::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If a part of the question cannot be read; the [`ErrorKind`] says which. A program that gets stuck or never ends
    /// is no error, but an [`Outcome`](crate::Outcome).
    pub fn ask(&self, question: &Question) -> Result<Run, Error> {
        let request = &question.request;
        let input = claim::read(&self.0, request, claim::Choice::Fixed)
            .map_err(|error| Error::in_request(&error, request))?;
        Ok(Run::new(
            input.response(question.budget),
            request.program.clone(),
        ))
    }

    /// Writes out its grammar, and the rules of every semantics under the default options.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::Export`] for JSON or a step, which a rule sheet does not have.
    pub fn export_rules(&self, export: impl Into<Export>) -> Result<String, Error> {
        let export = export.into();
        let Some(format) = export.drawing().filter(|_| export.step.is_none()) else {
            return Err(Error::new(
                ErrorKind::Export,
                "rules are given whole, as text, LaTeX, Typst or SVG",
            ));
        };
        let rules = RuleSet::new(self.0.clone(), vec![0; self.0.options.len()]);
        let semantics = Vec::from_iter(0..self.0.semantics.len());
        export
            .render(format, Document::of_rules(&rules, &semantics))
            .map_err(Error::too_large)
    }
}

impl fmt::Debug for Language {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("Language").field(&self.id()).finish()
    }
}
