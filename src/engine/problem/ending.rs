//! What a goal's answer says as the result of a run.

use super::Problem;
use crate::engine::search::Wish;
use crate::engine::{Answer, Configuration, Failure, Goal, Limit, Outcome};
use crate::language::{Entry, split};
use crate::limits;
use crate::syntax::SortKind;
use crate::term::{Map, SortId, Term};
use std::rc::Rc;

/// How a run ended, with its value and store as they are typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ending {
    pub outcome: Outcome,
    pub value: Option<(Term, SortId)>,
    pub store: Option<(Term, SortId)>,
}

impl Ending {
    pub(in crate::engine) fn cut_off(self, limit: Limit) -> Ending {
        Ending {
            outcome: Outcome::Limit(limit),
            value: None,
            ..self
        }
    }
}

impl Problem {
    /// The last of some terms that is a store.
    pub(in crate::engine) fn store_among(
        &self,
        terms: &[Term],
        sorts: &[SortId],
    ) -> Option<(Term, SortId)> {
        let is_store = |sort: &SortId| matches!(&self.grammar().sort(*sort).kind, SortKind::Collection(collection) if collection.store);
        terms
            .iter()
            .zip(sorts)
            .rfind(|(_, sort)| is_store(sort))
            .map(|(term, sort)| (term.clone(), *sort))
    }

    /// The result of a run whose goal has this answer. `labels` is how many outputs the answer has left off.
    pub(in crate::engine) fn ending(&self, answer: &Answer, labels: usize) -> Ending {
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
    pub(in crate::engine) fn undecided_by(&self, answer: &Answer) -> Option<Term> {
        let attempts = self
            .entries()
            .flat_map(|entry| self.through(entry, Some(answer)));
        attempts
            .filter_map(|attempt| attempt.result.err())
            .find_map(|failure: Failure| failure.depends_on().cloned())
    }

    /// What a run with no steps wants of its goal: an answer that a `run` line counts as done.
    pub(in crate::engine) fn wish(self: &Rc<Problem>) -> Wish {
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
    pub(in crate::engine) fn as_answer(&self, configuration: &Configuration) -> Answer {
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
