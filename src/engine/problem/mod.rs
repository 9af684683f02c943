//! A program and its state, posed as a goal; and the configurations that it goes through.

mod ending;
mod request;

pub use ending::Ending;
pub use request::{Field, InputError};

use super::{Answer, Attempt, Configuration, Goal};
use crate::language::{Entry, Language, RuleSet, split};
use crate::syntax::{ANY, Class, Grammar, Parsed, Printer, Role, SortKind, Token};
use crate::term::{Map, SortId, Term};
use crate::text::Span;
use std::{cell::Cell, rc::Rc};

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
        let problem = Problem {
            program,
            state,
            ..Problem::of_goal(rules, semantics, goal, input)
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

    /// Whether a store is empty, in a language whose judgments then leave it out.
    pub fn hides(&self, store: &Term) -> bool {
        let form = &self.grammar().judgment(self.goal.judgment).forms[0];
        store.as_map().is_some_and(|map| map.is_empty())
            && self.grammar().hides_store(form, &self.goal.inputs)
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
}
