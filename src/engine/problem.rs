//! A program and its state, read and posed as a goal; and what a goal's answer says as a result.

use super::search::Wish;
use super::{Answer, Attempt, Configuration, Failure, Goal, Limit, Outcome};
use crate::language::{Entry, Language, Request, RuleSet, split};
use crate::limits;
use crate::pace::finish;
use crate::syntax::{
    ANY, Class, Grammar, Mode, Parsed, Printer, Reading, Role, SortKind, Token,
    split_configuration_paced,
};
use crate::term::{Map, SortId, Term};
use crate::text::{Diagnostic, Span};
use std::{cell::Cell, rc::Rc};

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

/// How a run ended, with its value and store as they are typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    pub outcome: Outcome,
    pub value: Option<(Term, SortId)>,
    pub store: Option<(Term, SortId)>,
}

/// A program that is ready to run.
#[derive(Debug)]
pub struct Problem {
    pub rules: Rc<RuleSet>,
    pub semantics: usize,
    pub program: Term,
    pub sort: SortId,
    pub state: Term,
    pub goal: Goal,
    pub(super) input: Rc<[Term]>,
    /// The program's text, if it had one, and how far into the request's text it starts.
    source: Option<(Parsed, usize)>,
    pub(super) side_work: Cell<u64>,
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
        let rules = Rc::new(RuleSet::new(language.clone(), settings));
        let problem =
            Problem::of_terms(rules, semantics, source.0.term.clone(), state, input.into());
        let unposed = || {
            refused(
                Field::Program,
                request.program.len(),
                "the conditions of no `run` line hold for this program".into(),
            )
        };
        Ok(Problem {
            source: Some(source),
            ..problem.ok_or_else(unposed)?
        })
    }

    /// Poses a program that is already a term, if the semantics runs its sort.
    pub fn of_terms(
        rules: Rc<RuleSet>,
        semantics: usize,
        program: Term,
        state: Term,
        input: Rc<[Term]>,
    ) -> Option<Problem> {
        let language = rules.language.clone();
        let entries = &language.semantics[semantics].entries;
        let goal = Goal {
            judgment: entries[0].judgment,
            star: false,
            inputs: Vec::new(),
            read: 0,
        };
        let sort = entries[0].program;
        let problem = Problem {
            rules,
            semantics,
            program,
            sort,
            state,
            goal,
            input,
            source: None,
            side_work: Cell::new(0),
        };
        let posed = |entry: &Entry| {
            Some((
                entry.program,
                problem
                    .through(entry, None)
                    .into_iter()
                    .find_map(|mut attempt| attempt.premises.pop())?
                    .goal,
            ))
        };
        let (sort, goal) = entries
            .iter()
            .filter(|entry| {
                language
                    .grammar
                    .sorts_of(&problem.program)
                    .contains(entry.program)
            })
            .find_map(posed)?;
        Some(Problem {
            sort,
            goal: Goal {
                star: false,
                ..goal
            },
            ..problem
        })
    }

    /// Poses a goal of any judgment or function. Where no `run` line is about that, any answer is a result.
    pub fn of_goal(rules: Rc<RuleSet>, semantics: usize, goal: Goal, input: Rc<[Term]>) -> Problem {
        let (sorts, subject) = (
            &rules.grammar().judgment(goal.judgment).inputs,
            rules.subject(goal.judgment),
        );
        let phrase = goal
            .inputs
            .get(subject)
            .cloned()
            .zip(sorts.get(subject).copied());
        let (program, sort) = phrase.unwrap_or((Map::default().into(), ANY));
        let is_map =
            |sort: SortId| matches!(rules.grammar().sort(sort).kind, SortKind::Collection(_));
        let state = goal
            .inputs
            .iter()
            .zip(sorts)
            .rfind(|(_, sort)| is_map(**sort));
        let state = state.map_or(Map::default().into(), |(state, _)| state.clone());
        let goal = Goal {
            star: false,
            ..goal
        };
        Problem {
            rules,
            semantics,
            program,
            sort,
            state,
            goal,
            input,
            source: None,
            side_work: Cell::new(0),
        }
    }

    /// Follows a `run` line, with the given answer to its goal.
    fn through(&self, entry: &Entry, answer: Option<&Answer>) -> Vec<Attempt> {
        self.refresh();
        self.follow(
            &entry.code,
            0,
            &[self.program.clone(), self.state.clone()],
            0,
            &|_, _| vec![(answer.cloned(), None)],
        )
    }

    pub fn language(&self) -> &Rc<Language> {
        &self.rules.language
    }

    pub fn grammar(&self) -> &Grammar {
        self.rules.grammar()
    }

    pub fn input(&self) -> &Rc<[Term]> {
        &self.input
    }

    pub fn is_stepped(&self) -> bool {
        self.grammar().judgment(self.goal.judgment).is_transition()
    }

    /// The sort of the state that the user gives, if there is one.
    pub fn state_sort(&self) -> Option<SortId> {
        self.entries().find_map(|entry| entry.state)
    }

    fn entries(&self) -> impl Iterator<Item = &Entry> {
        let entries = self.language().semantics[self.semantics].entries.iter();
        entries.filter(|entry| entry.program == self.sort && entry.judgment == self.goal.judgment)
    }

    /// Where in the program's text a term was written.
    pub fn span(&self, term: &Term) -> Option<Span> {
        let (parsed, offset) = self.source.as_ref()?;
        parsed
            .span(term.origin())
            .map(|span| Span::new(span.start + offset, span.end + offset))
    }

    pub fn initial(&self) -> Configuration {
        Configuration {
            form: 0,
            terms: self.goal.inputs.clone(),
            read: 0,
        }
    }

    /// The goal of stepping from a configuration, unless it is final by its form.
    pub fn goal_at(&self, configuration: &Configuration) -> Option<Goal> {
        (configuration.form == 0).then(|| Goal {
            inputs: configuration.terms.clone(),
            read: configuration.read,
            ..self.goal.clone()
        })
    }

    /// The configuration that an answer to a step leads to.
    pub fn after(&self, answer: &Answer) -> Configuration {
        let judgment = self.grammar().judgment(self.goal.judgment);
        let terms = [
            &self.goal.inputs[..judgment.context()],
            &answer.outputs[judgment.labels..],
        ]
        .concat();
        Configuration {
            form: answer.form,
            terms,
            read: answer.read,
        }
    }

    /// A configuration as a term that can be printed.
    pub fn show(&self, configuration: &Configuration) -> Term {
        let context = self.grammar().judgment(self.goal.judgment).context();
        self.grammar().result(
            self.goal.judgment,
            configuration.form,
            &configuration.terms[context..],
        )
    }

    /// The label of a step with these outputs, if its transitions have one.
    pub fn label(&self, outputs: &[Term]) -> Vec<Token> {
        let (judgment, printer) = (
            self.grammar().judgment(self.goal.judgment),
            Printer {
                limit: 60,
                ..Printer::new(self.grammar())
            },
        );
        let parts = outputs
            .iter()
            .zip(&judgment.forms[0].outputs)
            .take(judgment.labels)
            .map(|(term, sort)| printer.print(term, *sort));
        parts
            .collect::<Vec<_>>()
            .join(&Token::new(" ", Class::Space))
    }

    /// Whether a goal asks a value to step: its configuration is one at which some run would be done.
    pub fn is_final(&self, goal: &Goal) -> bool {
        let grammar = self.grammar();
        let fits = |(pattern, _): &(Term, SortId), term: &Term| {
            let mut pairs = vec![(pattern, term)];
            std::iter::from_fn(|| {
                let (pattern, term) = pairs.pop()?;
                pairs.extend(pattern.operands().iter().zip(term.operands()));
                Some(match pattern {
                    Term::Meta(_, sort) => grammar.sorts_of(term).contains(*sort),
                    _ => pattern.constructor() == term.constructor(),
                })
            })
            .all(|fits| fits)
        };
        let configuration = &goal.inputs[grammar.judgment(goal.judgment).context()..];
        self.language()
            .semantics
            .iter()
            .flat_map(|semantics| &semantics.entries)
            .any(|entry| {
                grammar.role(&entry.pattern)
                    == Role::Form {
                        judgment: goal.judgment,
                        form: 0,
                        star: true,
                    }
                    && split(grammar, &entry.pattern)[1]
                        .iter()
                        .zip(configuration)
                        .all(|(pattern, term)| fits(pattern, term))
            })
    }

    /// The last of some terms that is a store.
    pub(super) fn store_among(&self, terms: &[Term], sorts: &[SortId]) -> Option<(Term, SortId)> {
        let is_store = |sort: &SortId| matches!(&self.grammar().sort(*sort).kind, SortKind::Collection(collection) if collection.store);
        terms
            .iter()
            .zip(sorts)
            .rfind(|(_, sort)| is_store(sort))
            .map(|(term, sort)| (term.clone(), *sort))
    }

    /// The result of a run whose goal has this answer. `labels` is how many outputs the answer has left off.
    pub(super) fn ending(&self, answer: &Answer, labels: usize) -> Ending {
        let judgment = self.grammar().judgment(self.goal.judgment);
        let form = &judgment.forms[usize::from(answer.form)];
        let attempts = self.entries().flat_map(|entry| {
            let attempts = self.through(entry, Some(answer));
            attempts
                .into_iter()
                .map(move |attempt| (entry, attempt.result))
        });
        let (mut done, mut unsure, mut error) = (None, false, form.error);
        for (entry, result) in attempts {
            match result {
                Ok(result) => {
                    done = Some(result.outputs.into_iter().next().zip(entry.value));
                    error |= self.is_error(entry);
                    break;
                }
                Err(failure) => unsure |= failure.depends_on().is_some(),
            }
        }
        if self.entries().next().is_none() {
            done = self.unlisted_result(answer, &form.outputs[labels..]);
        }
        let outcome = match done {
            _ if error => Outcome::Error,
            Some(_) => Outcome::Done,
            None if unsure => Outcome::Limit(Limit::Work),
            None => Outcome::Stuck,
        };
        let store = self
            .store_among(&answer.outputs, &form.outputs[labels..])
            .or_else(|| self.store_among(&self.goal.inputs, &judgment.inputs));
        Ending {
            outcome,
            value: done.flatten(),
            store,
        }
    }

    /// Whether a `run` line is marked `@error`.
    fn is_error(&self, entry: &Entry) -> bool {
        let entries = &self.language().semantics[self.semantics].entries;
        let is_it = |at: usize| entries.get(at).is_some_and(|own| std::ptr::eq(own, entry));
        let mut errors = self.grammar().traits.errors.iter();
        errors.any(|&(semantics, at)| semantics == self.semantics && is_it(at))
    }

    /// The value of an answer to a goal that no `run` line is about, unless it is a configuration that is stuck.
    fn unlisted_result(&self, answer: &Answer, sorts: &[SortId]) -> Option<Option<(Term, SortId)>> {
        let (grammar, judgment) = (self.grammar(), self.goal.judgment);
        let inputs = [
            &self.goal.inputs[..grammar.judgment(judgment).context()],
            &answer.outputs,
        ]
        .concat();
        if self.is_stepped()
            && answer.form == 0
            && !self.is_final(&Goal {
                inputs,
                ..self.goal.clone()
            })
        {
            return None;
        }
        let mut outputs = answer.outputs.iter().cloned().zip(sorts.iter().copied());
        Some(outputs.find(|(term, sort)| {
            self.store_among(std::slice::from_ref(term), &[*sort])
                .is_none()
        }))
    }

    /// The metavariable on which it depends whether an answer counts as done.
    pub(super) fn undecided_by(&self, answer: &Answer) -> Option<Term> {
        let attempts = self
            .entries()
            .flat_map(|entry| self.through(entry, Some(answer)));
        attempts
            .filter_map(|attempt| attempt.result.err())
            .find_map(|failure: Failure| failure.depends_on().cloned())
    }

    /// What a run with no steps wants of its goal: an answer that a `run` line counts as done.
    pub(super) fn wish(self: &Rc<Problem>) -> Wish {
        let patterns = match self.entries().collect::<Vec<_>>()[..] {
            [only] => split(self.grammar(), &only.pattern)[1]
                .iter()
                .map(|(pattern, _)| pattern.clone())
                .collect(),
            _ => Vec::new(),
        };
        let problem = self.clone();
        let is_done = move |answer: &Answer| problem.ending_of(answer).outcome != Outcome::Stuck;
        Wish {
            test: Some(Rc::new(is_done)),
            patterns,
            ..Wish::default()
        }
    }

    /// The result of a run with no steps whose goal has this answer.
    pub fn ending_of(&self, answer: &Answer) -> Ending {
        self.ending(answer, 0)
    }

    /// The result of a run that has come to rest at a configuration.
    pub fn ending_at(&self, configuration: &Configuration) -> Ending {
        self.ending(
            &self.as_answer(configuration),
            self.grammar().judgment(self.goal.judgment).labels,
        )
    }

    /// A configuration as the answer of a `→*` that ends at it.
    pub(super) fn as_answer(&self, configuration: &Configuration) -> Answer {
        let context = self.grammar().judgment(self.goal.judgment).context();
        Answer {
            form: configuration.form,
            outputs: configuration.terms[context..].to_vec(),
            read: configuration.read,
        }
    }

    /// A store's entries as they are typed. A location that a variable of the given state denotes goes by its name.
    pub fn entries_of(&self, (store, sort): &(Term, SortId)) -> Vec<(String, String)> {
        let grammar = self.grammar();
        let ((_, map), Some((_, notation))) =
            (grammar.known_entries(store), grammar.collection(*sort))
        else {
            return Vec::new();
        };
        let variables = self
            .goal
            .inputs
            .iter()
            .filter_map(Term::as_map)
            .flat_map(Map::iter);
        let variables: Map = variables
            .filter(|entry| matches!(entry, (Term::Name(..), Term::Location(_))))
            .map(|(name, at)| (at.clone(), name.clone()))
            .collect();
        let entry = |(key, value): (&Term, &Term)| {
            let value = notation
                .value
                .map(|sort| grammar.show(value, sort))
                .unwrap_or_default();
            (
                grammar.show(variables.get(key).unwrap_or(key), notation.key),
                value,
            )
        };
        let mut bytes = 0;
        let fits = |(key, value): &(String, String)| {
            bytes += key.len() + value.len();
            bytes < limits::EXPORT_BYTES / 2
        };
        map.sorted()
            .into_iter()
            .map(entry)
            .take_while(fits)
            .collect()
    }
}

impl Ending {
    pub(super) fn cut_off(self, limit: Limit) -> Ending {
        Ending {
            outcome: Outcome::Limit(limit),
            value: None,
            ..self
        }
    }
}
