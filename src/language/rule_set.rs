//! The rules that are in force under some options, indexed by the shape of the input that they match.

use super::*;
use crate::syntax::{Grammar, JudgmentKind, Role};
use crate::term::{Map, Sorts};
use std::{ops::Range, rc::Rc};

/// The heads that come before the constructors: a number, a name, a location, a collection.
const LEAVES: usize = 4;

#[inline(always)]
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

/// The rules of one judgment for one head of its subject.
#[derive(Debug, Default)]
struct Bucket {
    /// A range of `RuleSet::candidates`.
    rules: Range<u32>,
    /// For some operands of the subject, and each head that one can have: which of the first 32 rules can still apply.
    sieves: Vec<(usize, Vec<u32>)>,
}

#[derive(Debug)]
pub(crate) struct Index {
    /// The input that tells the rules apart best.
    pub subject: usize,
    pub inputs: usize,
    pub registers: u32,
    pub function: bool,
    by_head: Vec<Bucket>,
}

impl Index {
    /// The range of candidates for a goal with this subject, and a bit for each of its first 32 that is worth trying.
    #[inline(always)]
    pub fn sift(&self, subject: Option<&Term>) -> (Range<u32>, u32) {
        let bucket = &self.by_head[subject.map_or(0, head)];
        let mut worthwhile = u32::MAX;
        if let Some(Term::Node(node)) = subject {
            for (operand, sieve) in &bucket.sieves {
                worthwhile &= sieve[head(&node.operands[*operand])];
            }
        }
        (bucket.rules.clone(), worthwhile)
    }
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
    /// For each candidate, how many of its first operations are tests that the index has already made.
    pub(crate) assured: Vec<usize>,
}

/// The sorts that a term with each head can have.
fn sorts_by_head(grammar: &Grammar) -> Vec<Sorts> {
    let leaves = [Term::integer(0), Term::name("x"), Term::Location(0), Map::default().into()]
        .map(|leaf| grammar.sorts_of(&leaf));
    // A run meets only the language's own constructors, and those come first.
    let constructors = grammar.constructors.iter().take_while(|it| it.role == Role::Syntax);
    leaves
        .into_iter()
        .chain(constructors.map(|it| it.refinements.iter().map(|(_, sorts)| *sorts).chain([it.sorts]).collect()))
        .collect()
}

impl RuleSet {
    pub fn new(language: Rc<Language>, settings: Vec<usize>) -> RuleSet {
        let (heads, negatives) = (sorts_by_head(&language.grammar), !language.grammar.has_only_naturals());
        let mut set = RuleSet {
            language: language.clone(),
            settings,
            negatives,
            indices: Vec::new(),
            candidates: Vec::new(),
            assured: Vec::new(),
        };
        for judgment in 0..language.grammar.judgments.len() {
            set.add_index(JudgmentId(judgment as u16), &heads);
        }
        for (judgment, own) in
            (0..set.indices.len()).flat_map(|judgment| (LEAVES..heads.len()).map(move |own| (judgment, own)))
        {
            let index = &set.indices[judgment];
            let rules = &set.candidates[index.by_head[own].rules.start as usize..index.by_head[own].rules.end as usize];
            let operands = if rules.len() > 1 { language.grammar.constructors[own - LEAVES].operands.len() } else { 0 };
            let sieves = (0..operands)
                .filter_map(|operand| Some((operand, set.sieve(rules, index.subject, operand, &heads)?)))
                .collect();
            set.indices[judgment].by_head[own].sieves = sieves;
        }
        let buckets = set.indices.iter().flat_map(|index| index.by_head.iter().map(move |it| (index.subject, it)));
        let assured = buckets.flat_map(|(subject, bucket)| {
            let rules = &set.candidates[bucket.rules.start as usize..bucket.rules.end as usize];
            rules.iter().map(move |rule| (subject, bucket, *rule))
        });
        set.assured = assured.map(|(subject, bucket, rule)| set.assured_tests(subject, bucket, rule)).collect();
        set
    }

    fn assured_tests(&self, subject: usize, bucket: &Bucket, rule: RuleId) -> usize {
        let grammar = self.grammar();
        let sifted = |place: &Place| {
            place.register == subject && bucket.sieves.iter().any(|(operand, _)| place.path[..] == [*operand as u8])
        };
        let by_head_alone = |sort: SortId| {
            let has = |number: i64| grammar.sorts_of(&Term::integer(number)).contains(sort);
            let mut refinements = grammar.constructors.iter().flat_map(|it| &it.refinements);
            has(0) == has(-1) && !refinements.any(|(_, sorts)| sorts.contains(sort))
        };
        let assured = |operation: &&Operation| match operation {
            Operation::HasConstructor(place, _) => {
                sifted(place) || (place.register == subject && place.path.is_empty())
            }
            Operation::HasSort(place, sort) => sifted(place) && by_head_alone(*sort),
            _ => false,
        };
        self.language.rule(rule).code.operations.iter().take_while(assured).count()
    }

    fn add_index(&mut self, id: JudgmentId, heads: &[Sorts]) {
        let (language, grammar) = (&self.language, &self.language.grammar);
        let judgment = grammar.judgment(id);
        let own =
            |rule: &RuleId| language.rule(*rule).judgment == id && language.rule(*rule).guard.allows(&self.settings);
        let inputs = |id: RuleId| (id, std::mem::take(&mut split(grammar, &language.rule(id).conclusion)[0]));
        let rules: Vec<(RuleId, Vec<(Term, SortId)>)> = language.rule_ids().filter(own).map(inputs).collect();
        let shaped = |input: &usize| {
            rules
                .iter()
                .filter(|(_, inputs)| !matches!(&inputs[*input].0, Term::Meta(_, sort) if *sort == inputs[*input].1))
                .count()
        };
        let subject = (judgment.context()..judgment.inputs.len()).rev().max_by_key(shaped).unwrap_or(0);
        let bucket = |(own, sorts): (usize, &Sorts)| {
            let start = self.candidates.len() as u32;
            let fits = |pattern: &(Term, SortId)| match &pattern.0 {
                Term::Meta(_, sort) => sorts.contains(*sort),
                other if grammar.role(other) == Role::Syntax => head(other) == own,
                _ => sorts.contains(pattern.1),
            };
            self.candidates.extend(
                rules.iter().filter(|(_, inputs)| inputs.get(subject).map_or(own == 0, fits)).map(|(id, _)| *id),
            );
            Bucket { rules: start..self.candidates.len() as u32, sieves: Vec::new() }
        };
        let by_head = heads.iter().enumerate().map(bucket).collect();
        let (inputs, function) = (judgment.inputs.len(), judgment.kind == JudgmentKind::Function);
        let registers = rules.iter().map(|(id, _)| language.rule(*id).code.registers).fold(inputs, usize::max) as u32;
        self.indices.push(Index { subject, inputs, registers, function, by_head });
    }

    /// Which rules each head of one operand allows, unless it rules nothing out. A rule is out if its pattern does
    /// not fit, or if its first premise is about that operand and has no rules of its own.
    fn sieve(&self, rules: &[RuleId], subject: usize, operand: usize, heads: &[Sorts]) -> Option<Vec<u32>> {
        let here = |place: &Place| place.register == subject && place.path[..] == [operand as u8];
        let mut sieve = vec![u32::MAX; heads.len()];
        for (bit, rule) in rules.iter().take(32).enumerate() {
            let mut copy = None;
            for operation in &self.language.rule(*rule).code.operations {
                let mut allow = |allowed: &dyn Fn(usize) -> bool| {
                    (0..heads.len()).for_each(|own| sieve[own] &= !(u32::from(!allowed(own)) << bit))
                };
                match operation {
                    Operation::HasConstructor(place, id) if here(place) => {
                        allow(&|own| own == LEAVES + usize::from(id.0))
                    }
                    Operation::HasSort(place, sort) if here(place) => allow(&|own| heads[own].contains(*sort)),
                    Operation::Let(register, Expression::Place(place)) if here(place) => copy = Some(*register),
                    Operation::Solve(solve) => {
                        let index = self.index(solve.judgment);
                        if !solve.star && copy.is_some() && solve.inputs.get(index.subject).copied() == copy {
                            allow(&|own| !index.by_head[own].rules.is_empty());
                        }
                        break;
                    }
                    _ => {}
                }
            }
        }
        sieve.iter().any(|allowed| *allowed != u32::MAX).then_some(sieve)
    }

    #[inline(always)]
    pub(crate) fn index(&self, judgment: JudgmentId) -> &Index {
        &self.indices[usize::from(judgment.0)]
    }

    #[inline]
    pub fn grammar(&self) -> &Grammar {
        &self.language.grammar
    }

    /// Which input of a judgment is the phrase that its rules are about.
    #[inline]
    pub fn subject(&self, judgment: JudgmentId) -> usize {
        self.index(judgment).subject
    }

    /// The rules that could conclude a goal, going by the head of its subject.
    pub fn candidates(&self, judgment: JudgmentId, inputs: &[Term]) -> &[RuleId] {
        let range = self.index(judgment).sift(inputs.get(self.subject(judgment))).0;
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
