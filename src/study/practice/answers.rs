//! Results that a student types, and hints.

use super::{Mistake, Move, Practice, Showing};
use crate::engine::{Answer, Goal};
use crate::language::split;
use crate::notation::Names;
use crate::study::feedback::{meanings, wrong_result};
use crate::syntax::{ANY, Mode, Reading, Start};
use crate::term::{ConstructorId, Symbol, Term};

fn symbol(term: &Term) -> Option<Symbol> {
    match term {
        Term::Name(name, _) | Term::Meta(name, _) => Some(*name),
        _ => None,
    }
}

impl Practice {
    /// Whether typed outputs are the right ones. The student chooses the letters for what an inference leaves open,
    /// except for those that the goal has already.
    fn is_right(&self, goal: &Goal, typed: &[Term], right: &[Term]) -> bool {
        let grammar = self.problem.grammar();
        if !self.problem.rules.has_unknowns(goal.judgment) {
            return grammar.all_alike(typed, right);
        }
        let taken = crate::engine::all_names(&goal.inputs);
        let mut pairs: Vec<(&Term, &Term)> = typed.iter().zip(right).collect();
        let mut letters: Vec<(Symbol, Symbol)> = Vec::new();
        while let Some((typed, right)) = pairs.pop() {
            let fits = match symbol(typed).zip(symbol(right)) {
                Some((own, theirs)) if taken.contains(&own) || taken.contains(&theirs) => {
                    own == theirs
                }
                Some(pair) => {
                    letters.push(pair);
                    letters
                        .iter()
                        .all(|other| (other.0 == pair.0) == (other.1 == pair.1))
                }
                None if typed.constructor().is_some()
                    && typed.constructor() == right.constructor() =>
                {
                    pairs.extend(typed.operands().iter().zip(right.operands()));
                    true
                }
                None => grammar.alike(typed, right),
            };
            if !fits {
                return false;
            }
        }
        true
    }

    /// Judges a typed result, in any spelling and with the names that are on the screen.
    pub fn answer(&mut self, text: &str, names: &Names) -> Result<(), String> {
        let id = self.current.ok_or("The exercise is over.")?;
        let (grammar, item) = (self.problem.grammar(), &self.items[id]);
        let (rule, judgment) = (
            item.rule.ok_or("Pick a rule first.")?,
            grammar.judgment(item.goal.judgment),
        );
        let forms: Vec<_> = judgment.forms.iter().map(|form| form.result).collect();
        // A Greek letter stands for an open type, also where the grammar has no type variables.
        let open = item.ways.iter().filter_map(|way| way.result.as_ref().ok());
        let open = open
            .flat_map(|answer| &answer.outputs)
            .flat_map(Term::metavariables)
            .next();
        let letter = |name: &str| match open {
            Some(Term::Meta(_, sort))
                if name.starts_with(|letter| ('α'..='ω').contains(&letter))
                    && grammar.names_at(*sort).0 == 0 =>
            {
                Some(Term::Meta(Symbol::new(name), *sort))
            }
            _ => None,
        };
        let reading = Reading {
            mode: Mode::Value,
            start: Start::Constructors(&forms),
            named: Some(&|name| names.meaning(name).or_else(|| letter(name))),
        };
        // A result that is a state alone may also be written in any way that a program's state may.
        let as_state = |(form, result): (usize, &ConstructorId)| match grammar
            .constructor(*result)
            .operands[..]
        {
            [sort] if grammar.collection(sort).is_some() && !text.trim().is_empty() => {
                Some((form, vec![grammar.parse_state(text, sort).ok()?]))
            }
            _ => None,
        };
        let (form, typed) = match grammar.parse(text, &reading) {
            Ok(typed) => (typed.start, typed.term.operands().to_vec()),
            Err(error) => forms
                .iter()
                .enumerate()
                .find_map(as_state)
                .ok_or(format!("That does not parse: {error}."))?,
        };
        let answers: Vec<&Answer> = item
            .ways
            .iter()
            .filter_map(|way| way.result.as_ref().ok())
            .collect();
        let right = answers.iter().position(|answer| {
            usize::from(answer.form) == form
                && self.is_right(&item.goal, &typed, &answer.outputs[judgment.labels..])
        });
        match (right, item.ways.iter().find(|way| way.result.is_ok())) {
            (Some(index), _) => self.apply(Move::Result(index)),
            (None, Some(first)) => {
                let why = wrong_result(&self.problem, rule, form, &typed, first);
                let name = self.problem.language().rule(rule).name.clone();
                self.record_mistake(id, Mistake::Result(name));
                Err(why)
            }
            (None, None) => Err("Pick a rule first.".into()),
        }
    }

    pub fn hint(&self) -> String {
        let Some(id) = self.current else {
            return "The exercise is over.".into();
        };
        let (language, item) = (self.problem.language(), &self.items[id]);
        self.problem.refresh();
        self.record(id, Showing::Helped);
        match (item.rule, item.ways.first()) {
            (Some(rule), Some(way)) => {
                let [_, outputs] = split(&language.grammar, &language.rule(rule).conclusion);
                let written = language
                    .unexpanded(rule)
                    .map(|written| &written.conclusion.term);
                let rule = language.rule(rule);
                let outputs: Vec<&Term> = outputs.iter().map(|(output, _)| output).collect();
                let given = match written {
                    Some(_) => String::new(),
                    None => meanings(&self.problem, &outputs, way, &|_| true),
                };
                format!(
                    "({}) concludes {}{given}.",
                    rule.name,
                    language
                        .grammar
                        .mention(written.unwrap_or(&rule.conclusion), ANY)
                )
            }
            _ => self.applicable(id).map_or(
                "Check each rule's pattern, premises and side conditions: none goes through."
                    .into(),
                |rule| format!("Try ({}).", language.rule(rule).name),
            ),
        }
    }
}
