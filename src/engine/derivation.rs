//! Derivations, stored flat: a tree of any depth is three vectors.

use crate::language::{Language, RuleId};
use crate::pace;
use crate::syntax::{Grammar, JudgmentId, JudgmentKind};
use crate::term::Term;
use std::rc::Rc;

/// A judgment whose inputs are known.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Goal {
    pub judgment: JudgmentId,
    /// Whether it asks for all the steps from a configuration.
    pub star: bool,
    pub inputs: Vec<Term>,
    /// How many numbers of the input have been read.
    pub read: u32,
}

/// The outputs of a judgment.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Answer {
    pub form: u8,
    pub outputs: Vec<Term>,
    pub read: u32,
}

impl Goal {
    /// The judgment as a term that can be printed, with `?` if there is no answer.
    pub fn instance(&self, grammar: &Grammar, answer: Option<&Answer>) -> Term {
        grammar.instance(
            self.judgment,
            self.star,
            &self.inputs,
            answer.map(|it| (it.form, &it.outputs[..])),
        )
    }
}

/// What became of a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Proved,
    Failed,
    /// It failed, and a goal above it recurs.
    Loops,
    /// It is the same as a goal below it.
    Recurs,
    /// It was still being worked on when the run was cut off.
    Open,
}

pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub judgment: JudgmentId,
    pub status: Status,
    pub star: bool,
    /// Whether all the goal's answers were sought.
    pub complete: bool,
    pub form: u8,
    pub output_count: u8,
    pub rule: u32,
    /// Offsets in `links`. The premises come right after the outputs.
    pub inputs: u32,
    pub outputs: u32,
    pub premise_count: u32,
    pub read_before: u32,
    pub read_after: u32,
    /// Another answer to the same goal.
    pub next: u32,
}

/// All that one search found, failures included.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub(super) values: Vec<Term>,
    /// Indices of values, for inputs and outputs, and of records, for premises.
    pub(super) links: Vec<u32>,
    pub(super) records: Vec<Record>,
}

impl Derivation {
    #[inline]
    pub(super) fn links(&self, start: u32, count: usize) -> &[u32] {
        &self.links[start as usize..][..count]
    }

    #[inline]
    pub(super) fn terms(&self, start: u32, count: usize) -> impl Iterator<Item = &Term> {
        self.links(start, count)
            .iter()
            .map(|index| &self.values[*index as usize])
    }

    #[inline]
    pub(super) fn premises(&self, record: &Record) -> &[u32] {
        self.links(
            record.outputs + u32::from(record.output_count),
            record.premise_count as usize,
        )
    }

    pub(super) fn size(&self) -> usize {
        self.records.len() + self.values.len() / 2
    }

    pub(super) async fn discard(self) {
        pace::discard(self.values).await;
    }

    /// Adds up the uses of each rule in a proof, and gives their total.
    pub(super) fn count(&self, root: u32, uses: &mut [u64]) -> u64 {
        let (mut total, mut next, mut pending) = (0, Some(root), Vec::new());
        while let Some(record) = next.map(|id| &self.records[id as usize]) {
            if let Some(count) = uses.get_mut(record.rule as usize) {
                *count += 1;
                total += 1;
            }
            next = match self.premises(record) {
                [only] => Some(*only),
                premises => {
                    pending.extend_from_slice(premises);
                    pending.pop()
                }
            };
        }
        total
    }
}

/// One node of a derivation, proved or not.
#[derive(Clone, Debug)]
pub struct Proof {
    pub(super) derivation: Rc<Derivation>,
    pub(super) id: u32,
}

impl Proof {
    fn record(&self) -> &Record {
        &self.derivation.records[self.id as usize]
    }

    fn at(&self, id: u32) -> Proof {
        Proof {
            derivation: self.derivation.clone(),
            id,
        }
    }

    pub fn status(&self) -> Status {
        self.record().status
    }

    pub fn is_star(&self) -> bool {
        self.record().star
    }

    /// The rule that proves it, or that was being tried when the run was cut off. A `→*` has none.
    pub fn rule(&self) -> Option<RuleId> {
        Some(RuleId(self.record().rule)).filter(|rule| rule.0 != NONE)
    }

    pub fn goal(&self, grammar: &Grammar) -> Goal {
        let Record {
            judgment,
            star,
            inputs,
            read_before,
            ..
        } = *self.record();
        let inputs = self
            .derivation
            .terms(inputs, grammar.judgment(judgment).inputs.len())
            .cloned()
            .collect();
        Goal {
            judgment,
            star,
            inputs,
            read: read_before,
        }
    }

    pub fn answer(&self) -> Option<Answer> {
        let Record {
            status,
            form,
            outputs,
            output_count,
            read_after,
            ..
        } = *self.record();
        let outputs = self
            .derivation
            .terms(outputs, output_count.into())
            .cloned()
            .collect();
        (status == Status::Proved).then_some(Answer {
            form,
            outputs,
            read: read_after,
        })
    }

    pub fn premise_count(&self) -> usize {
        self.record().premise_count as usize
    }

    pub fn premise(&self, index: usize) -> Proof {
        self.at(self.derivation.premises(self.record())[index])
    }

    /// Its premises, or the steps of a `→*`. If it is not proved, every goal that was tried for it.
    pub fn premises(&self) -> impl DoubleEndedIterator<Item = Proof> {
        self.derivation
            .premises(self.record())
            .iter()
            .map(|id| self.at(*id))
    }

    /// This proof, and those of the goal's other answers if they were sought.
    pub fn alternatives(&self) -> impl Iterator<Item = Proof> + use<> {
        std::iter::successors(Some(self.clone()), |proof| {
            Some(proof.record().next)
                .filter(|id| *id != NONE)
                .map(|id| proof.at(id))
        })
    }

    /// This proof, then its last premise, and so on up, as far as any `→*`.
    pub fn spine(&self) -> impl Iterator<Item = Proof> + use<> {
        let onward = |proof: &Proof| proof.premises().next_back().filter(|it| !it.is_star());
        std::iter::successors(Some(self.clone()), onward)
    }

    /// Whether a rule is applied anywhere in its tree.
    pub fn uses(&self, rule: RuleId) -> bool {
        let mut pending = vec![self.id];
        std::iter::from_fn(|| {
            let record = &self.derivation.records[pending.pop()? as usize];
            pending.extend(self.derivation.premises(record));
            Some(record.rule)
        })
        .any(|used| used == rule.0)
    }

    /// For each record of the derivation, the rule applications in its tree. Look one up with `index`.
    pub fn sizes(&self, language: &Language) -> Vec<u32> {
        let mut sizes: Vec<u32> = Vec::with_capacity(self.derivation.records.len());
        // A record is made after its premises, so one pass is enough.
        for record in &self.derivation.records {
            let counts = !record.star
                && language.grammar.judgment(record.judgment).kind != JudgmentKind::Function;
            let premises = self
                .derivation
                .premises(record)
                .iter()
                .map(|id| sizes[*id as usize]);
            sizes.push(premises.fold(u32::from(counts), u32::saturating_add));
        }
        sizes
    }

    pub fn index(&self) -> usize {
        self.id as usize
    }

    /// Tells derivations apart while they live.
    pub fn derivation_key(&self) -> usize {
        Rc::as_ptr(&self.derivation).addr()
    }
}
