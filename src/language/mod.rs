//! A checked and compiled language: its grammar, its rules as code for the engine, its examples and its theorems.

mod code;
mod compile;
mod congruence;
mod declarations;
mod draft;
mod expand;
mod index;
mod load;
mod names;
mod relations;
mod rule_set;
mod slips;
mod warnings;
mod wording;

pub use code::*;
pub use compile::split;
pub(crate) use congruence::Congruence;
pub(crate) use draft::{Line, Sense};
pub(crate) use expand::Expansions;
pub(crate) use index::{Index, Sifted};
pub(crate) use relations::calculation;
pub use rule_set::RuleSet;
pub(crate) use rule_set::Shortcut;

use crate::definition::LanguageOption;
use crate::syntax::{Grammar, JudgmentId};
use crate::term::{SortId, Term};
use crate::text::{Diagnostic, listed};

/// An index into a language's rules, among which the equations of its functions are counted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RuleId(pub u32);

/// When a rule or a theorem is in force: for each option that it names, the values that it allows.
#[derive(Clone, Debug, Default)]
pub struct Guard(pub Vec<(usize, Vec<usize>)>);

impl Guard {
    /// `settings` holds the index of each option's value.
    pub fn allows(&self, settings: &[usize]) -> bool {
        self.0
            .iter()
            .all(|(option, values)| values.contains(&settings[*option]))
    }

    /// Whether no settings satisfy both.
    pub fn excludes(&self, other: &Guard) -> bool {
        let clash = |(option, allowed): &(usize, Vec<usize>)| {
            other.0.iter().any(|(theirs, values)| {
                theirs == option && values.iter().all(|value| !allowed.contains(value))
            })
        };
        self.0.iter().any(clash)
    }
}

/// An inference rule, or an equation of a function.
#[derive(Debug)]
pub struct Rule {
    /// Empty for an equation.
    pub name: String,
    pub judgment: JudgmentId,
    pub form: u8,
    /// What stands above the bar: judgments, and perhaps conditions.
    pub premises: Vec<Term>,
    /// What stands beside the bar.
    pub conditions: Vec<Term>,
    pub conclusion: Term,
    pub guard: Guard,
    /// Whether the course's notes lack it.
    pub added: bool,
    /// What to tell the reader of a run that uses it.
    pub note: Option<String>,
    pub code: Code,
}

/// A `run` line: how a program and a state become a goal, and which of its answers count as done.
#[derive(Debug)]
pub struct Entry {
    pub program: SortId,
    pub state: Option<SortId>,
    pub value: Option<SortId>,
    pub judgment: JudgmentId,
    pub pattern: Term,
    /// Takes the program and the state, and gives the value.
    pub code: Code,
}

#[derive(Debug)]
pub struct Semantics {
    pub id: String,
    pub title: String,
    pub entries: Vec<Entry>,
}

#[derive(Clone, Debug, Default)]
pub struct Example {
    pub title: String,
    pub about: String,
    pub request: Request,
}

/// What to run, as text.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Request {
    /// Empty for the language's first.
    pub semantics: String,
    pub options: Vec<(String, String)>,
    pub program: String,
    pub state: String,
    pub input: String,
}

/// What a theorem says. Each index is a semantics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    /// No configuration has two successors.
    Deterministic(usize),
    /// Every way to run a program ends alike.
    Confluent(usize),
    /// No run gets stuck.
    Unstuck(usize),
    /// Both give the same result, or neither gives one.
    Agree(usize, usize),
    /// A well-typed configuration is final or can step.
    Progress { steps: usize, types: usize },
    /// A step keeps the type.
    Preservation { steps: usize, types: usize },
}

#[derive(Clone, Debug)]
pub struct Theorem {
    pub title: String,
    pub property: Property,
    pub guard: Guard,
}

/// A language, ready to run.
#[derive(Debug)]
pub struct Language {
    pub id: String,
    pub title: String,
    pub course: String,
    pub about: String,
    pub grammar: Grammar,
    pub options: Vec<LanguageOption>,
    pub semantics: Vec<Semantics>,
    pub rules: Vec<Rule>,
    pub examples: Vec<Example>,
    pub theorems: Vec<Theorem>,
    pub warnings: Vec<Diagnostic>,
}

impl Language {
    #[inline]
    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id.0 as usize]
    }

    pub fn rule_ids(&self) -> impl Iterator<Item = RuleId> + use<> {
        (0..self.rules.len() as u32).map(RuleId)
    }

    /// The index of a semantics; the first if `id` is empty.
    pub fn semantics_named(&self, id: &str) -> Result<usize, String> {
        self.semantics
            .iter()
            .position(|semantics| id.is_empty() || semantics.id == id)
            .ok_or_else(|| {
                let known: Vec<&str> = self
                    .semantics
                    .iter()
                    .map(|semantics| semantics.id.as_str())
                    .collect();
                format!(
                    "{} has no semantics `{id}`: it has {}",
                    self.title,
                    listed(&known, "and")
                )
            })
    }

    /// The index of each option's value, from those that are given.
    pub fn settings(&self, given: &[(String, String)]) -> Result<Vec<usize>, String> {
        let mut settings = vec![0; self.options.len()];
        for (name, value) in given {
            let (option, value) = declarations::option_value(&self.options, name, value)?;
            settings[option] = value;
        }
        Ok(settings)
    }

    /// The rules and equations that a semantics can come to use under any options, in the order of the definition.
    pub fn rules_of(&self, semantics: usize) -> Vec<RuleId> {
        let mut reached = vec![false; self.grammar.judgments.len()];
        let mut pending: Vec<JudgmentId> = self.semantics[semantics]
            .entries
            .iter()
            .map(|entry| entry.judgment)
            .collect();
        while let Some(judgment) = pending.pop() {
            if !std::mem::replace(&mut reached[usize::from(judgment.0)], true) {
                pending.extend(
                    self.rules
                        .iter()
                        .filter(|rule| rule.judgment == judgment)
                        .flat_map(|rule| rule.code.goals()),
                );
            }
        }
        self.rule_ids()
            .filter(|id| reached[usize::from(self.rule(*id).judgment.0)])
            .collect()
    }

    /// The options that make a difference to a semantics.
    pub fn options_of(&self, semantics: usize) -> Vec<&LanguageOption> {
        let rules = self.rules_of(semantics);
        let used = |index: usize| {
            rules.iter().any(|id| {
                self.rule(*id)
                    .guard
                    .0
                    .iter()
                    .any(|(option, _)| *option == index)
            })
        };
        self.options
            .iter()
            .enumerate()
            .filter(|(index, _)| used(*index))
            .map(|(_, option)| option)
            .collect()
    }

    /// Whether a semantics has a rule that takes input.
    pub fn takes_input(&self, semantics: usize) -> bool {
        self.rules_of(semantics).iter().any(|id| {
            self.rule(*id)
                .code
                .operations
                .iter()
                .any(|operation| matches!(operation, Operation::Input(_)))
        })
    }

    /// The semantics that says whether a program is well typed, if there is one.
    pub fn typing(&self) -> Option<usize> {
        self.grammar.usage.typing.first().copied()
    }

    /// Whether a semantics gives a program's type, and not its value.
    pub fn is_typing(&self, semantics: usize) -> bool {
        self.grammar.usage.typing.contains(&semantics)
    }

    /// Whether a semantics runs a program, in steps or at once.
    pub fn evaluates(&self, semantics: usize) -> bool {
        self.is_stepped(semantics) || self.grammar.usage.evaluation.contains(&semantics)
    }

    /// Whether a semantics runs in steps.
    pub fn is_stepped(&self, semantics: usize) -> bool {
        self.grammar
            .judgment(self.semantics[semantics].entries[0].judgment)
            .is_transition()
    }
}
