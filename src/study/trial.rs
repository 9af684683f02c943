//! Tries a theorem on random programs, and shrinks one on which it fails. It goes a program at a time, so that a
//! page can stay alive.

use super::{Generator, property::*};
use crate::language::{Language, Property, Request, RuleSet, Theorem};
use crate::term::{Map, SortId, Term};
use crate::text::{counted, grouped};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Programs to draw for one case, in search of one that means something.
const DRAWS: usize = 6;
const LARGEST: u64 = 24;

/// A program on which a theorem fails.
#[derive(Clone, Debug)]
pub struct Counterexample {
    pub request: Request,
    /// The other semantics that the theorem is about, if there is one.
    pub other: Option<String>,
    pub step: u64,
    pub reason: String,
    /// The program's syntax nodes.
    pub size: u32,
}

#[derive(Clone)]
struct Case {
    rules: Rc<RuleSet>,
    program: Term,
    sort: SortId,
    state: String,
}

pub struct Trial {
    language: Rc<Language>,
    pub theorem: Theorem,
    generator: Generator,
    rule_sets: FxHashMap<Vec<usize>, Rc<RuleSet>>,
    cases: u64,
    pub tried: u64,
    /// The programs that put the property to the test.
    pub exercised: u64,
    /// The smallest failure so far, and the smaller programs still to try.
    failure: Option<(Case, String, u64)>,
    smaller: Vec<Term>,
}

impl Property {
    /// The semantics that it is about.
    fn semantics(self) -> (usize, Option<usize>) {
        match self {
            Property::Deterministic(only) | Property::Confluent(only) | Property::Unstuck(only) => {
                (only, None)
            }
            Property::Agree(first, second) => (first, Some(second)),
            Property::Progress { steps, types } | Property::Preservation { steps, types } => {
                (steps, Some(types))
            }
        }
    }

    /// What a program must do to put it to the test.
    fn demand(self) -> &'static str {
        match self {
            Property::Deterministic(_) => "took a step or had a derivation",
            Property::Confluent(_) => "had a choice of steps and ended",
            Property::Unstuck(_) => "were followed to their end",
            Property::Agree(..) => "ended with a result",
            Property::Progress { .. } | Property::Preservation { .. } => {
                "were well-typed and took a step"
            }
        }
    }
}

/// A state with only the names that a program uses.
pub(super) fn trimmed_state(
    language: &Language,
    semantics: usize,
    program: &Term,
    state: &str,
) -> String {
    let grammar = &language.grammar;
    let trimmed = language.semantics[semantics]
        .entries
        .iter()
        .find_map(|entry| entry.state)
        .and_then(|sort| {
            let used = Map::set(
                program
                    .subterms()
                    .filter(|it| matches!(it, Term::Name(..)))
                    .cloned(),
            );
            let map = grammar
                .parse_state(state, sort)
                .ok()?
                .as_map()?
                .restricted(&used);
            Some(if map.is_empty() {
                String::new()
            } else {
                grammar.show(&map.into(), sort)
            })
        });
    trimmed.unwrap_or_else(|| state.into())
}

/// The input that random programs are given, if the semantics takes any.
pub(super) fn input_text(language: &Language, semantics: usize) -> String {
    if language.takes_input(semantics) {
        INPUT.map(|number| number.to_string()).join(" ")
    } else {
        String::new()
    }
}

impl Trial {
    pub fn new(language: Rc<Language>, theorem: Theorem, seed: u64, cases: u64) -> Trial {
        let generator = Generator::new(language.clone(), seed);
        Trial {
            language,
            theorem,
            generator,
            rule_sets: FxHashMap::default(),
            cases,
            tried: 0,
            exercised: 0,
            failure: None,
            smaller: Vec::new(),
        }
    }

    pub fn finished(mut self) -> Trial {
        while !self.advance() {}
        self
    }

    /// Tries one more program, and says whether the trial is over.
    pub fn advance(&mut self) -> bool {
        match (self.failure.clone(), self.smaller.pop()) {
            (Some((case, ..)), Some(program)) => {
                self.check(Case { program, ..case });
            }
            (Some(_), None) => return true,
            _ if self.tried >= self.cases => return true,
            _ => {
                self.tried += 1;
                self.exercised +=
                    u64::from((0..DRAWS).any(|_| self.draw().is_some_and(|case| self.check(case))));
            }
        }
        false
    }

    fn draw(&mut self) -> Option<Case> {
        let (language, generator) = (self.language.clone(), &mut self.generator);
        let setting = |(option, values): (usize, usize)| {
            let allowed = |value: &usize| {
                self.theorem
                    .guard
                    .0
                    .iter()
                    .all(|it| it.0 != option || it.1.contains(value))
            };
            let allowed: Vec<usize> = (0..values).filter(allowed).collect();
            allowed.get(generator.below(allowed.len())).copied()
        };
        let settings = language
            .options
            .iter()
            .map(|option| option.values.len())
            .enumerate()
            .map(setting)
            .collect::<Option<Vec<_>>>()?;
        let rules = self
            .rule_sets
            .entry(settings.clone())
            .or_insert_with(|| Rc::new(RuleSet::new(language.clone(), settings)))
            .clone();
        let (first, second) = self.theorem.property.semantics();
        let entries = &language.semantics[first].entries;
        let entry = &entries[generator.below(entries.len())];
        let both = second.is_none_or(|other| {
            language.semantics[other]
                .entries
                .iter()
                .any(|it| it.state.is_some())
        });
        let state = entry
            .state
            .filter(|_| both)
            .map(|sort| generator.state(sort))
            .unwrap_or_default();
        let size = 1 + generator.below((4 + self.tried / 4).min(LARGEST) as usize) as u32;
        Some(Case {
            rules,
            program: generator.term(entry.program, size)?,
            sort: entry.program,
            state,
        })
    }

    /// Says whether the case put the property to the test.
    fn check(&mut self, case: Case) -> bool {
        match (Subject {
            rules: &case.rules,
            program: &case.program,
            state: &case.state,
        })
        .check(self.theorem.property)
        {
            Verdict::Idle { meaningful } => {
                if meaningful {
                    self.generator.keep(&case.program);
                }
                return false;
            }
            Verdict::Holds => self.generator.keep(&case.program),
            Verdict::Fails(reason, step) => {
                self.smaller = self.generator.simpler(&case.program, case.sort);
                self.smaller.reverse();
                self.failure = Some((case, reason, step));
            }
        }
        true
    }

    pub fn counterexample(&self) -> Option<Counterexample> {
        let (case, reason, step) = self.failure.as_ref()?;
        let (language, (first, second)) = (&self.language, self.theorem.property.semantics());
        let state = trimmed_state(language, first, &case.program, &case.state);
        let (state, reason) = match (Subject {
            rules: &case.rules,
            program: &case.program,
            state: &state,
        })
        .check(self.theorem.property)
        {
            Verdict::Fails(reason, _) => (state, reason),
            _ => (case.state.clone(), reason.clone()),
        };
        let request = Request {
            semantics: language.semantics[first].id.clone(),
            options: case.rules.options(),
            program: language.grammar.show(&case.program, case.sort),
            state,
            input: input_text(language, first),
        };
        let other = second.map(|other| language.semantics[other].id.clone());
        Some(Counterexample {
            request,
            other,
            step: *step,
            reason,
            size: case.program.size(),
        })
    }

    /// What has been found so far. A pass is never called a proof.
    pub fn report(&self) -> String {
        let programs = counted(self.tried, "program");
        match self.failure {
            Some(_) => format!("a counterexample, after {programs}"),
            None => format!(
                "no counterexample in {programs}, of which {} {}",
                grouped(self.exercised),
                self.theorem.property.demand()
            ),
        }
    }
}
