//! The rules that are in force under some options, indexed by the shape of the input that they match.

use super::*;
use crate::syntax::{Grammar, Role};
use crate::term::{Map, Sorts};
use std::{ops::Range, rc::Rc};

/// The heads that come before the constructors: a number, a name, a location, a collection.
const LEAVES: usize = 4;

#[inline]
fn head(term: &Term) -> usize {
    match term {
        Term::Node(node) => LEAVES + usize::from(node.constructor.0),
        Term::Atom(constructor, _) => LEAVES + usize::from(constructor.0),
        Term::Integer(..) | Term::Big(_) => 0,
        Term::Name(..) | Term::Meta(..) => 1,
        Term::Location(_) => 2,
        Term::Map(_) => 3,
    }
}

#[derive(Debug)]
struct Index {
    /// The input that tells the rules apart best.
    subject: usize,
    by_head: Vec<Range<u32>>,
    registers: usize,
}

/// A language with its options set.
#[derive(Debug)]
pub struct RuleSet {
    pub language: Rc<Language>,
    pub settings: Vec<usize>,
    /// Whether a subtraction can go below zero.
    pub(crate) negatives: bool,
    indices: Vec<Index>,
    /// The rules of each judgment and head, in the order of the definition.
    pub(crate) candidates: Vec<RuleId>,
}

/// The sorts that a term with each head can have.
fn sorts_by_head(grammar: &Grammar) -> Vec<Sorts> {
    let leaves = [Term::integer(0), Term::name("x"), Term::Location(0), Map::default().into()].map(|leaf| grammar.sorts_of(&leaf));
    let constructors = grammar.constructors.iter().map(|it| match it.role {
        Role::Syntax => it.refinements.iter().map(|(_, sorts)| *sorts).chain([it.sorts]).collect(),
        _ => Sorts::default(),
    });
    leaves.into_iter().chain(constructors).collect()
}

impl RuleSet {
    pub fn new(language: Rc<Language>, settings: Vec<usize>) -> RuleSet {
        let grammar = &language.grammar;
        let heads = sorts_by_head(grammar);
        let (mut indices, mut candidates) = (Vec::new(), Vec::new());
        for (at, judgment) in grammar.judgments.iter().enumerate() {
            let own = |id: &RuleId| usize::from(language.rule(*id).judgment.0) == at && language.rule(*id).guard.allows(&settings);
            let inputs = |id: RuleId| (id, std::mem::take(&mut split(grammar, &language.rule(id).conclusion)[0]));
            let rules: Vec<(RuleId, Vec<(Term, SortId)>)> = language.rule_ids().filter(own).map(inputs).collect();
            let shaped = |input: &usize| rules.iter().filter(|(_, inputs)| !matches!(&inputs[*input].0, Term::Meta(_, sort) if *sort == inputs[*input].1)).count();
            let subject = (judgment.context()..judgment.inputs.len()).rev().max_by_key(shaped).unwrap_or(0);
            let by_head = heads.iter().enumerate().map(|(own, sorts)| {
                let start = candidates.len() as u32;
                let fits = |pattern: &(Term, SortId)| match &pattern.0 {
                    Term::Meta(_, sort) => sorts.contains(*sort),
                    other if grammar.role(other) == Role::Syntax => head(other) == own,
                    _ => sorts.contains(pattern.1),
                };
                candidates.extend(rules.iter().filter(|(_, inputs)| inputs.get(subject).map_or(own == 0, fits)).map(|(id, _)| *id));
                start..candidates.len() as u32
            });
            let registers = rules.iter().map(|(id, _)| language.rule(*id).code.registers).max().unwrap_or(0);
            indices.push(Index { subject, by_head: by_head.collect(), registers });
        }
        RuleSet { negatives: !grammar.has_only_naturals(), language, settings, indices, candidates }
    }

    #[inline]
    pub fn grammar(&self) -> &Grammar {
        &self.language.grammar
    }

    /// Which input of a judgment is the phrase that its rules are about.
    #[inline]
    pub fn subject(&self, judgment: JudgmentId) -> usize {
        self.indices[usize::from(judgment.0)].subject
    }

    #[inline]
    pub(crate) fn registers(&self, judgment: JudgmentId) -> usize {
        self.indices[usize::from(judgment.0)].registers
    }

    /// The range of `candidates` that could conclude a goal with this subject.
    #[inline]
    pub(crate) fn range(&self, judgment: JudgmentId, subject: Option<&Term>) -> Range<u32> {
        self.indices[usize::from(judgment.0)].by_head[subject.map_or(0, head)].clone()
    }

    /// The rules that could conclude a goal, going by the head of its subject.
    pub fn candidates(&self, judgment: JudgmentId, inputs: &[Term]) -> &[RuleId] {
        let range = self.range(judgment, inputs.get(self.subject(judgment)));
        &self.candidates[range.start as usize..range.end as usize]
    }

    /// The options that are not at their defaults, as a request gives them.
    pub fn options(&self) -> Vec<(String, String)> {
        let changed = self.language.options.iter().zip(&self.settings).filter(|(_, value)| **value > 0);
        changed.map(|(option, value)| (option.name.clone(), option.values[*value].clone())).collect()
    }

    /// The rules and equations that a semantics uses under these options.
    pub fn rules_of(&self, semantics: usize) -> Vec<RuleId> {
        let mut rules = self.language.rules_of(semantics);
        rules.retain(|id| self.language.rule(*id).guard.allows(&self.settings));
        rules
    }
}
