//! Tries a theorem on random programs, and shrinks one on which it fails. It goes a program at a time, so that a
//! page can stay alive.

use super::{Generator, programs::phrase_of, property::*};
use crate::language::{Language, Property, Request, RuleId, RuleSet, Theorem};
use crate::term::{Map, SortId, Symbol, Term};
use crate::text::{counted, grouped, listed};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Programs to draw for one case, in search of one that means something.
const DRAWS: usize = 6;
const LARGEST: u64 = 24;
/// Programs to draw in search of a smaller failure, once no part of one can be made simpler. Simplifying one part of a
/// well-typed program seldom leaves it so.
const REDRAWS: usize = 600;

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

/// What a trial has come to so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TrialVerdict {
    /// Some programs put the theorem to the test, and it held of them all.
    Passed,
    /// None did, which is no pass.
    Untested,
    Failed,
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
    /// The rules of the semantics that it is about, each with the first of those that has it.
    about: Vec<(RuleId, usize)>,
    generator: Generator,
    rule_sets: FxHashMap<Vec<usize>, Rc<RuleSet>>,
    cases: u64,
    pub tried: u64,
    /// The programs that put the property to the test.
    pub exercised: u64,
    /// Those whose results differed only in functions.
    incomparable: u64,
    /// The rules that the programs which put it to the test have used.
    used: FxHashSet<RuleId>,
    /// The smallest failure so far, and the smaller programs still to try.
    failure: Option<(Case, String, u64)>,
    smaller: Vec<Term>,
    redrawn: usize,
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
            Property::Agree(..) => "ended with results that could be compared",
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
                    .filter(|term| matches!(term, Term::Name(..)))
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
        let mut theorem = theorem;
        for option in language
            .grammar
            .advice(&theorem.title)
            .iter()
            .flat_map(|advice| &advice.assumed)
        {
            if theorem.guard.0.iter().all(|(own, _)| own != option) {
                theorem.guard.0.push((*option, vec![0]));
            }
        }
        let (first, second) = theorem.property.semantics();
        let mut about: Vec<(RuleId, usize)> = Vec::new();
        for semantics in [first].into_iter().chain(second) {
            let is_new = |rule: &RuleId| {
                !language.rule(*rule).name.is_empty()
                    && language.is_written(*rule)
                    && about.iter().all(|(own, _)| own != rule)
            };
            let rules: Vec<RuleId> = language
                .rules_of(semantics)
                .into_iter()
                .filter(is_new)
                .collect();
            about.extend(rules.into_iter().map(|rule| (rule, semantics)));
        }
        Trial {
            about,
            language,
            theorem,
            generator,
            rule_sets: FxHashMap::default(),
            cases,
            tried: 0,
            exercised: 0,
            incomparable: 0,
            used: FxHashSet::default(),
            failure: None,
            smaller: Vec::new(),
            redrawn: 0,
        }
    }

    /// The same, with each option that the theorem `@assumes` as a reader has set it.
    pub fn with_options(
        language: Rc<Language>,
        mut theorem: Theorem,
        options: &[(String, String)],
        seed: u64,
        cases: u64,
    ) -> Trial {
        if let Some((advice, settings)) = language
            .grammar
            .advice(&theorem.title)
            .zip(language.settings(options).ok())
        {
            theorem.guard.0.extend(
                advice
                    .assumed
                    .iter()
                    .map(|option| (*option, vec![settings[*option]])),
            );
        }
        Trial::new(language, theorem, seed, cases)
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
            (Some(_), None) if self.redrawn == REDRAWS => return true,
            (Some((case, ..)), None) => {
                self.redrawn += 1;
                let size = case.program.size();
                if let Some(other) = self
                    .draw(size.into())
                    .filter(|other| other.program.size() < size)
                {
                    self.check(other);
                }
            }
            _ if self.tried >= self.cases => return true,
            _ => {
                self.tried += 1;
                let (before, largest) = (self.incomparable, 4 + self.tried / 4);
                self.exercised += u64::from(
                    (0..DRAWS).any(|_| self.draw(largest).is_some_and(|case| self.check(case))),
                );
                self.incomparable = self.incomparable.min(before + 1);
            }
        }
        false
    }

    fn draw(&mut self, largest: u64) -> Option<Case> {
        let (language, generator) = (self.language.clone(), &mut self.generator);
        let setting = |(option, values): (usize, usize)| {
            let allowed = |value: &usize| {
                self.theorem
                    .guard
                    .0
                    .iter()
                    .all(|(own, values)| *own != option || values.contains(value))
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
                .any(|entry| entry.state.is_some())
        });
        let state = entry
            .state
            .filter(|_| both)
            .map(|sort| generator.state(sort))
            .unwrap_or_default();
        let size = 1 + generator.below(largest.min(LARGEST) as usize) as u32;
        let pattern = self.pattern(&rules, entry.program);
        let typing = match self.theorem.property {
            Property::Progress { types, .. } | Property::Preservation { types, .. } => Some(types),
            // The others are about ill-typed programs too.
            _ => language.typing().filter(|_| self.generator.below(2) == 0),
        };
        let typed =
            typing.and_then(|typing| self.generator.typed(&rules, typing, &state, &pattern, size));
        let program =
            typed.or_else(|| self.generator.instance(&language.grammar, &pattern, size))?;
        if language.grammar.repeated(&program).is_some() {
            return None;
        }
        Some(Case {
            rules,
            program,
            sort: entry.program,
            state,
        })
    }

    /// What the next program is an instance of: anything, or now and then the phrase of a rule, an unused one if it can.
    fn pattern(&mut self, rules: &RuleSet, sort: SortId) -> Term {
        let any = Term::Meta(Symbol::new("program"), sort);
        let advised = rules
            .grammar()
            .advice(&self.theorem.title)
            .map_or(&[][..], |advice| &advice.patterns);
        if !advised.is_empty() && self.generator.below(4) == 0 {
            let pattern = &advised[self.generator.below(advised.len())];
            if rules.grammar().sorts_of(pattern).contains(sort) {
                return pattern.clone();
            }
        }
        if self.generator.below(2) == 0 {
            return any;
        }
        let fitting = |rule: RuleId| {
            let phrase = phrase_of(rules, rule)
                .filter(|phrase| rules.grammar().sorts_of(phrase).contains(sort));
            Some((rule, phrase?))
        };
        let mut phrases: Vec<(RuleId, Term)> =
            self.rules_under(rules).filter_map(fitting).collect();
        if self.generator.below(2) == 0 && phrases.iter().any(|(rule, _)| !self.used.contains(rule))
        {
            phrases.retain(|(rule, _)| !self.used.contains(rule));
        }
        match phrases.get(self.generator.below(phrases.len())) {
            Some((_, phrase)) if self.generator.below(3) == 0 => phrase.clone(),
            Some((_, phrase)) => self.generator.loosened(rules.grammar(), phrase, &mut 0),
            None => any,
        }
    }

    /// The rules of the semantics that the theorem is about.
    fn rules_under(&self, rules: &RuleSet) -> impl Iterator<Item = RuleId> {
        let in_force = |rule: &RuleId| self.language.rule(*rule).guard.allows(&rules.settings);
        self.about.iter().map(|(rule, _)| *rule).filter(in_force)
    }

    /// Says whether the case put the property to the test.
    fn check(&mut self, case: Case) -> bool {
        match (Subject {
            rules: &case.rules,
            program: &case.program,
            state: &case.state,
        })
        .check(self.theorem.property, &mut self.generator)
        {
            Verdict::Incomparable => {
                self.incomparable += 1;
                return false;
            }
            Verdict::Idle { meaningful } => {
                if meaningful {
                    self.generator.keep(&case.program);
                }
                return false;
            }
            Verdict::Holds(used) => {
                let written = used
                    .into_iter()
                    .map(|rule| self.language.written_rule(rule));
                self.used.extend(written);
                self.generator.keep(&case.program)
            }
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
        .check(
            self.theorem.property,
            &mut Generator::new(language.clone(), 0),
        ) {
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

    pub fn verdict(&self) -> TrialVerdict {
        match (&self.failure, self.exercised) {
            (Some(_), _) => TrialVerdict::Failed,
            (None, 0) => TrialVerdict::Untested,
            (None, _) => TrialVerdict::Passed,
        }
    }

    /// The rules that were in force for some case, and that none of those which put the theorem to the test used.
    pub fn unused_rules(&self) -> Vec<RuleId> {
        let was_in_force = |rule: &RuleId| {
            self.rule_sets
                .keys()
                .any(|settings| self.language.rule(*rule).guard.allows(settings))
        };
        let rules = self.about.iter().map(|(rule, _)| *rule);
        rules
            .filter(|rule| was_in_force(rule) && !self.used.contains(rule))
            .collect()
    }

    /// The unused rules by name, for each semantics.
    fn coverage(&self) -> String {
        let (unused, several) = (
            self.unused_rules(),
            self.theorem.property.semantics().1.is_some(),
        );
        let of_semantics = |rules: &[(RuleId, usize)]| {
            let own = rules.iter().filter(|(rule, _)| unused.contains(rule));
            let mut names: Vec<String> = own
                .map(|(rule, _)| format!("({})", self.language.rule(*rule).name))
                .collect();
            names.dedup();
            let semantics = if several {
                format!(" of {}", self.language.semantics_phrase(rules[0].1))
            } else {
                String::new()
            };
            (!names.is_empty()).then(|| listed(&names, "or") + &semantics)
        };
        let lists: Vec<String> = self
            .about
            .chunk_by(|one, other| one.1 == other.1)
            .filter_map(of_semantics)
            .collect();
        if lists.is_empty() {
            String::new()
        } else {
            format!("; none used {}", lists.join(", nor "))
        }
    }

    /// What has been found so far. A pass is never called a proof.
    pub fn report(&self) -> String {
        let (programs, demand) = (
            counted(self.tried, "program"),
            self.theorem.property.demand(),
        );
        let functions = match self.incomparable {
            0 => String::new(),
            count => format!(
                "; results that are functions were not compared, for {}",
                counted(count, "program")
            ),
        };
        match self.verdict() {
            TrialVerdict::Failed => format!("a counterexample, after {programs}"),
            TrialVerdict::Untested => {
                format!("not tested: of {programs}, none {demand}{functions}")
            }
            TrialVerdict::Passed => {
                format!(
                    "no counterexample in {programs}, of which {} {demand}{functions}{}",
                    grouped(self.exercised),
                    self.coverage()
                )
            }
        }
    }
}
