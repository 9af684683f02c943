//! Reads a request as a problem, or says which part of it is at fault.

use super::Problem;
use crate::engine::{Goal, Search};
use crate::language::{Language, Request, RuleSet};
use crate::limits;
use crate::pace::finish;
use crate::syntax::{ANY, Grammar, Mode, Reading, Refusal, split_configuration_paced};
use crate::term::{Map, SortId};
use crate::text::{Diagnostic, Span};
use std::rc::Rc;

/// Which part of a request is at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Program,
    State,
    Input,
    /// The semantics or an option; there is no text to point into.
    Settings,
}

/// A request that cannot be run.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{diagnostic}")]
pub struct InputError {
    pub field: Field,
    pub diagnostic: Diagnostic,
}

impl InputError {
    /// The name and the text of the part at fault.
    pub fn source<'a>(&self, request: &'a Request) -> Option<(&'static str, &'a str)> {
        match self.field {
            Field::Program => Some(("program", &request.program)),
            Field::State => Some(("state", &request.state)),
            Field::Input => Some(("input", &request.input)),
            Field::Settings => None,
        }
    }
}

impl Problem {
    /// Reads a request.
    pub fn new(language: &Rc<Language>, request: &Request) -> Result<Problem, InputError> {
        finish(Problem::new_paced(language, request))
    }

    /// The same, with pauses in a long text.
    pub async fn new_paced(
        language: &Rc<Language>,
        request: &Request,
    ) -> Result<Problem, InputError> {
        let within = |field: Field, offset: usize| {
            move |diagnostic: Diagnostic| InputError {
                field,
                diagnostic: Diagnostic {
                    span: Span::new(diagnostic.span.start + offset, diagnostic.span.end + offset),
                    ..diagnostic
                },
            }
        };
        let refused = |field: Field, end: usize, message: String| {
            within(field, 0)(Diagnostic::error(Span::new(0, end), message))
        };
        let semantics = language
            .semantics_named(&request.semantics)
            .map_err(|message| refused(Field::Settings, 0, message))?;
        let settings = language
            .settings(&request.options)
            .map_err(|message| refused(Field::Settings, 0, message))?;
        let (grammar, entries) = (&language.grammar, &language.semantics[semantics].entries);
        let sorts: Vec<SortId> = entries.iter().map(|entry| entry.program).collect();
        let reading = Reading::new(Mode::Program, &sorts);
        let read = async |span: Span| {
            let parsed = grammar
                .parse_paced(&request.program[span.start..span.end], &reading)
                .await;
            parsed
                .map(|parsed| (parsed, span.start))
                .map_err(within(Field::Program, span.start))
        };
        let (source, state, field, offset) = match read(Span::new(0, request.program.len())).await {
            Ok(source) => (source, &request.state[..], Field::State, 0),
            Err(error) => {
                let (program, state) = split_configuration_paced(&request.program)
                    .await
                    .ok_or(error)?;
                (
                    read(program).await?,
                    &request.program[state.start..state.end],
                    Field::Program,
                    state.start,
                )
            }
        };
        let entry = &entries[source.0.start];
        let state = match entry.state {
            Some(sort) => grammar
                .parse_state_paced(state, sort)
                .await
                .map_err(within(field, offset))?,
            None if Grammar::is_empty_state(state) => Map::default().into(),
            None => {
                let message = format!(
                    "{} of {} takes no state",
                    language.semantics_phrase(semantics),
                    language.title
                );
                return Err(within(field, offset)(Diagnostic::error(
                    Span::new(0, state.len()),
                    message,
                )));
            }
        };
        let input = Grammar::parse_input(&request.input).map_err(within(Field::Input, 0))?;
        let rules = RuleSet::shared(language, settings);
        let problem =
            Problem::of_terms(rules, semantics, source.0.term.clone(), state, input.into());
        let unposed = || {
            refused(
                Field::Program,
                request.program.len(),
                "the conditions of no `run` line hold for this program".into(),
            )
        };
        let problem = Problem {
            source: Some(source),
            ..problem.ok_or_else(unposed)?
        };
        match problem.refusal() {
            Some(refusal) => Err(within(Field::Program, 0)(refusal)),
            None => Ok(problem),
        }
    }

    /// What the first `@outside` function that has a value for the program says of it.
    fn refusal(&self) -> Option<Diagnostic> {
        let grammar = self.grammar();
        let refuses = |refusal: &Refusal| {
            let sort = grammar.judgment(refusal.function).inputs[0];
            grammar
                .sorts_of(&self.program)
                .contains(sort)
                .then_some(())?;
            let goal = Goal {
                judgment: refusal.function,
                star: false,
                inputs: vec![self.program.clone()],
                read: 0,
            };
            let answer = self
                .solve_within_work(&goal, Search::First, limits::BUDGET)
                .answer()?;
            let phrase = answer
                .outputs
                .first()
                .filter(|_| refusal.concerns(grammar, &self.program))?;
            let message = refusal.message.replace("{}", &grammar.mention(phrase, ANY));
            Some(Diagnostic::error(
                self.span(phrase).unwrap_or_default(),
                message,
            ))
        };
        let refusal = grammar.traits.refusals.iter().find_map(refuses);
        self.refresh();
        refusal
    }
}
