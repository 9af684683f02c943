//! The rules that are in force under some options, indexed by the shape of the input that they match.

use super::{index::*, *};
use crate::syntax::{Grammar, JudgmentKind, Purpose, Role};
use crate::term::{Map, Sorts};
use std::{cell::OnceCell, rc::Rc};

/// What is known of a rule once the index has offered it for a goal.
#[derive(Debug)]
pub(crate) struct Shortcut {
    pub rule: RuleId,
    /// How many of its first operations are tests that the index has already made.
    pub assured: usize,
    pub congruence: Option<Congruence>,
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
    /// One for each candidate.
    pub(crate) shortcuts: Vec<Shortcut>,
    /// The sorts that a term with each head can have.
    pub(super) heads: Vec<Sorts>,
    /// By rule, once it is needed.
    pub(super) relational: Vec<OnceCell<Code>>,
}

/// The sorts that a term with each head can have.
fn sorts_by_head(grammar: &Grammar) -> Vec<Sorts> {
    let [number, location, map] = [Term::integer(0), Term::Location(0), Map::default().into()]
        .map(|leaf| grammar.sorts_of(&leaf));
    let leaves = [number, grammar.sorts_with_names(), location, map];
    // A run meets only the language's own constructors, and those come first.
    let constructors = grammar
        .constructors
        .iter()
        .take_while(|constructor| constructor.role == Role::Syntax);
    leaves
        .into_iter()
        .chain(constructors.map(|constructor| {
            constructor
                .refinements
                .iter()
                .map(|(_, sorts)| *sorts)
                .chain([constructor.sorts])
                .collect()
        }))
        .collect()
}

impl RuleSet {
    pub fn new(language: Rc<Language>, settings: Vec<usize>) -> RuleSet {
        let (heads, negatives) = (
            sorts_by_head(&language.grammar),
            !language.grammar.has_only_naturals(),
        );
        let (indices, candidates, shortcuts) = (Vec::new(), Vec::new(), Vec::new());
        let mut set = RuleSet {
            heads: heads.clone(),
            relational: language.rules.iter().map(|_| OnceCell::new()).collect(),
            language,
            settings,
            negatives,
            indices,
            candidates,
            shortcuts,
        };
        let judgments = 0..set.grammar().judgments.len();
        judgments
            .clone()
            .for_each(|judgment| set.add_index(JudgmentId(judgment as u16), &heads));
        let (open, typings) = (set.language.with_unknowns(), set.language.typings());
        for (index, open) in set.indices.iter_mut().zip(open) {
            (index.open, index.typing) = (open, typings.contains(&index.judgment));
        }
        // A sieve looks at the indices of the premises, and a shortcut at the sieves.
        judgments.for_each(|judgment| set.add_sieves(judgment, &heads));
        let buckets = set.indices.iter().flat_map(|index| {
            index
                .by_head
                .iter()
                .map(move |bucket| (index.subject, bucket))
        });
        set.shortcuts = buckets
            .flat_map(|(subject, bucket)| set.shortcuts_of(subject, bucket))
            .collect();
        set
    }

    /// The same, unless the last that was made here is still held and will do, as it is from one keystroke to the next.
    pub(crate) fn shared(language: &Rc<Language>, settings: Vec<usize>) -> Rc<RuleSet> {
        let last = language.grammar.in_force.borrow().upgrade();
        last.filter(|last| last.settings == settings)
            .unwrap_or_else(|| {
                let rules = Rc::new(RuleSet::new(language.clone(), settings));
                language.grammar.in_force.replace(Rc::downgrade(&rules));
                rules
            })
    }

    fn rules_in(&self, bucket: &Bucket) -> &[RuleId] {
        &self.candidates[bucket.rules.start as usize..bucket.rules.end as usize]
    }

    fn add_sieves(&mut self, judgment: usize, heads: &[Sorts]) {
        for own in LEAVES..heads.len() {
            let index = &self.indices[judgment];
            let rules = self.rules_in(&index.by_head[own]);
            let operands = if rules.len() > 1 {
                self.grammar().constructors[own - LEAVES].operands.len()
            } else {
                0
            };
            let sieve =
                |operand: usize| Some((operand, self.sieve(rules, index.subject, operand, heads)?));
            self.indices[judgment].by_head[own].sieves = (0..operands).filter_map(sieve).collect();
        }
    }

    fn shortcuts_of(&self, subject: usize, bucket: &Bucket) -> impl Iterator<Item = Shortcut> {
        self.rules_in(bucket)
            .iter()
            .enumerate()
            .map(move |(at, id)| {
                let rule = self.language.rule(*id);
                let assured = if at < SIFTED {
                    self.assured_tests(subject, bucket, *id)
                } else {
                    0
                };
                // The solver notes a rule's first use, so one with a note is not left open.
                let congruence = self
                    .congruence(rule, assured)
                    .filter(|_| rule.note.is_none());
                Shortcut {
                    rule: *id,
                    assured,
                    congruence,
                }
            })
    }

    fn assured_tests(&self, subject: usize, bucket: &Bucket, rule: RuleId) -> usize {
        let grammar = self.grammar();
        let sifted = |place: &Place| {
            bucket
                .sieves
                .iter()
                .any(|(operand, _)| place.is(subject, &[*operand as u8]))
        };
        let by_head_alone = |sort: SortId| {
            let has = |number: i64| grammar.sorts_of(&Term::integer(number)).contains(sort);
            let mut refinements = grammar
                .constructors
                .iter()
                .flat_map(|constructor| &constructor.refinements);
            let by_name = grammar.has_shapes() && grammar.sorts_with_names().contains(sort);
            has(0) == has(-1) && !by_name && !refinements.any(|(_, sorts)| sorts.contains(sort))
        };
        let assured = |operation: &&Operation| match operation {
            Operation::HasConstructor(place, _) => sifted(place) || place.is(subject, &[]),
            Operation::HasSort(place, sort) => sifted(place) && by_head_alone(*sort),
            _ => false,
        };
        self.language
            .rule(rule)
            .code
            .operations
            .iter()
            .take_while(assured)
            .count()
    }

    fn add_index(&mut self, id: JudgmentId, heads: &[Sorts]) {
        let (language, grammar) = (&self.language, &self.language.grammar);
        let judgment = grammar.judgment(id);
        let own = |rule: &RuleId| {
            language.rule(*rule).judgment == id && language.rule(*rule).guard.allows(&self.settings)
        };
        let inputs = |id: RuleId| {
            (
                id,
                std::mem::take(&mut split(grammar, &language.rule(id).conclusion)[0]),
            )
        };
        let rules: Vec<(RuleId, Vec<(Term, SortId)>)> =
            language.rule_ids().filter(own).map(inputs).collect();
        let shaped = |input: &usize| {
            rules
                .iter()
                .filter(|(_, inputs)| !matches!(&inputs[*input].0, Term::Meta(_, sort) if *sort == inputs[*input].1))
                .count()
        };
        let subject = (judgment.context()..judgment.inputs.len())
            .rev()
            .max_by_key(shaped)
            .unwrap_or(0);
        // What each rule asks of the head of its subject: to be a certain one, or of a certain sort.
        let demand = |(_, inputs): &(RuleId, Vec<(Term, SortId)>)| match inputs.get(subject) {
            Some((Term::Meta(_, sort), _)) => Err(*sort),
            Some((pattern, _)) if grammar.role(pattern) == Role::Syntax => Ok(head(pattern)),
            Some((_, sort)) => Err(*sort),
            None => Ok(0),
        };
        let demands: Vec<Result<usize, SortId>> = rules.iter().map(demand).collect();
        let bucket = |(own, sorts): (usize, &Sorts)| {
            let start = self.candidates.len() as u32;
            for ((id, _), demand) in rules.iter().zip(&demands) {
                if demand.map_or_else(|sort| sorts.contains(sort), |head| head == own) {
                    self.candidates.push(*id);
                }
            }
            Bucket {
                rules: start..self.candidates.len() as u32,
                sieves: Vec::new(),
            }
        };
        let by_head = heads.iter().enumerate().map(bucket).collect();
        let (inputs, function) = (
            judgment.inputs.len(),
            judgment.kind == JudgmentKind::Function,
        );
        let registers = rules
            .iter()
            .map(|(id, _)| language.rule(*id).code.registers)
            .fold(inputs, usize::max) as u32;
        let (context, labels) = (judgment.context(), judgment.labels);
        self.indices.push(Index {
            judgment: id,
            subject,
            inputs,
            context,
            labels,
            registers,
            function,
            drawn: !function && grammar.purpose(id) != Some(Purpose::Aside),
            open: false,
            typing: false,
            rules: rules.into_iter().map(|(id, _)| id).collect(),
            by_head,
        });
    }

    /// Which rules each head of one operand allows, unless it rules nothing out. A rule is out if its pattern does
    /// not fit, or if its first premise is about that operand and has no rules of its own.
    fn sieve(
        &self,
        rules: &[RuleId],
        subject: usize,
        operand: usize,
        heads: &[Sorts],
    ) -> Option<Vec<u32>> {
        let here = |place: &Place| place.is(subject, &[operand as u8]);
        let mut sieve = vec![u32::MAX; heads.len()];
        for (bit, rule) in rules.iter().take(SIFTED).enumerate() {
            let mut copy = None;
            for operation in &self.language.rule(*rule).code.operations {
                let mut allow = |allowed: &dyn Fn(usize) -> bool| {
                    (0..heads.len())
                        .for_each(|own| sieve[own] &= !(u32::from(!allowed(own)) << bit))
                };
                match operation {
                    Operation::HasConstructor(place, id) if here(place) => {
                        allow(&|own| own == LEAVES + usize::from(id.0))
                    }
                    Operation::HasSort(place, sort) if here(place) => {
                        allow(&|own| heads[own].contains(*sort))
                    }
                    Operation::Let(register, Expression::Place(place)) if here(place) => {
                        copy = Some(*register)
                    }
                    _ if operation.as_skip().is_some() => break,
                    Operation::Solve(solve) => {
                        let index = self.index(solve.judgment);
                        // A built-in function has no rules.
                        if !solve.star
                            && self.grammar().polymorphism(solve.judgment).is_none()
                            && copy.is_some()
                            && solve.inputs.get(index.subject).copied() == copy
                        {
                            allow(&|own| !index.by_head[own].rules.is_empty());
                        }
                        break;
                    }
                    _ => {}
                }
            }
        }
        sieve
            .iter()
            .any(|allowed| *allowed != u32::MAX)
            .then_some(sieve)
    }

    #[inline(always)]
    pub(crate) fn index(&self, judgment: JudgmentId) -> &Index {
        &self.indices[usize::from(judgment.0)]
    }

    /// The first candidate that is worth trying.
    #[inline(always)]
    pub(crate) fn first(&self, candidates: &Sifted) -> Option<&Shortcut> {
        candidates.clone().next().map(|at| &self.shortcuts[at])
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
        self.candidates_for(judgment, inputs.get(self.subject(judgment)))
    }

    /// The options that are not at their defaults, as a request gives them.
    pub fn options(&self) -> Vec<(String, String)> {
        let changed = self
            .language
            .options
            .iter()
            .zip(&self.settings)
            .filter(|(_, value)| **value > 0);
        changed
            .map(|(option, value)| (option.name.clone(), option.values[*value].clone()))
            .collect()
    }

    /// The rules and equations that a semantics uses under these options.
    pub fn rules_of(&self, semantics: usize) -> Vec<RuleId> {
        let mut rules = self.language.rules_of(semantics);
        rules.retain(|id| self.language.rule(*id).guard.allows(&self.settings));
        rules
    }
}
