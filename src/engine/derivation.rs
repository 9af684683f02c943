//! Derivations, stored flat: a tree of any depth is three vectors.

use super::Doubt;
use super::inference::Inference;
use super::unknowns::Moment;
use crate::language::{Language, RuleId};
use crate::pace;
use crate::syntax::{Grammar, JudgmentId, JudgmentKind, Purpose};
use crate::term::Term;
use rustc_hash::FxHashMap;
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
            answer.map(|answer| (answer.form, &answer.outputs[..])),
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

/// In a record: no rule, or no other answer.
pub(super) const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub judgment: JudgmentId,
    pub status: Status,
    pub star: bool,
    /// Whether the goal is known to have no other answer.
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

impl Record {
    pub fn rule(&self) -> Option<RuleId> {
        (self.rule != NONE).then_some(RuleId(self.rule))
    }
}

/// What a record says, with its terms and premises at hand.
pub(super) struct Finding<'a> {
    pub judgment: JudgmentId,
    pub star: bool,
    pub inputs: &'a [Term],
    pub read: u32,
    pub status: Status,
    pub rule: Option<RuleId>,
    /// The form, the outputs, and how much input has been read after it.
    pub result: (u8, &'a [Term], u32),
    pub premises: &'a [u32],
}

/// All that one search found, failures included.
#[derive(Clone, Debug, Default)]
pub struct Derivation {
    pub(super) values: Vec<Term>,
    /// Indices of values, for inputs and outputs, and of records, for premises.
    pub(super) links: Vec<u32>,
    pub(super) records: Vec<Record>,
    /// The parts of it that have unknowns, in the order of their records.
    pub(super) inferences: Vec<Rc<Inference>>,
    /// Why it is unfinished, if the search has something to say of that.
    pub(super) doubt: Option<Doubt>,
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

    pub(super) fn add(&mut self, finding: Finding) -> u32 {
        let (form, outputs, read_after) = finding.result;
        let (inputs, first) = (self.links.len() as u32, self.values.len() as u32);
        self.values
            .extend(finding.inputs.iter().chain(outputs).cloned());
        self.links.extend(first..self.values.len() as u32);
        self.links.extend_from_slice(finding.premises);
        self.records.push(Record {
            judgment: finding.judgment,
            status: finding.status,
            star: finding.star,
            complete: false,
            form,
            output_count: outputs.len() as u8,
            rule: finding.rule.map_or(NONE, |rule| rule.0),
            inputs,
            outputs: inputs + finding.inputs.len() as u32,
            premise_count: finding.premises.len() as u32,
            read_before: finding.read,
            read_after,
            next: NONE,
        });
        self.records.len() as u32 - 1
    }

    pub(super) fn goal(&self, grammar: &Grammar, id: u32) -> Goal {
        let record = &self.records[id as usize];
        let inputs = self.terms(
            record.inputs,
            grammar.judgment(record.judgment).inputs.len(),
        );
        Goal {
            judgment: record.judgment,
            star: record.star,
            inputs: inputs.cloned().collect(),
            read: record.read_before,
        }
    }

    pub(super) fn outputs(&self, id: u32) -> Answer {
        let record = &self.records[id as usize];
        let outputs = self.terms(record.outputs, record.output_count.into());
        Answer {
            form: record.form,
            outputs: outputs.cloned().collect(),
            read: record.read_after,
        }
    }

    /// The value of a call that has one, and its equation unless it was remembered.
    pub(super) fn value(&self, id: u32) -> Option<(&Term, Option<RuleId>)> {
        let record = &self.records[id as usize];
        let value = self
            .terms(record.outputs, record.output_count.into())
            .next();
        Some((
            value.filter(|_| record.status == Status::Proved)?,
            record.rule(),
        ))
    }

    /// Makes every proof rest on the earliest proofs of its premises, and gives the earliest of the root's judgment.
    /// A record is made after its premises, so no judgment then stands above itself.
    pub(super) fn untangle(&mut self, grammar: &Grammar, root: u32) -> u32 {
        let (mut earliest, mut first) =
            (Vec::with_capacity(self.records.len()), FxHashMap::default());
        for id in 0..self.records.len() as u32 {
            let record = self.records[id as usize];
            if record.status != Status::Proved {
                earliest.push(id);
                continue;
            }
            earliest.push(
                *first
                    .entry((self.goal(grammar, id), self.outputs(id)))
                    .or_insert(id),
            );
            let start = record.outputs as usize + usize::from(record.output_count);
            for premise in &mut self.links[start..][..record.premise_count as usize] {
                *premise = earliest[*premise as usize];
            }
        }
        earliest[root as usize]
    }

    pub(super) fn size(&self) -> usize {
        self.records.len() + self.values.len() / 2
    }

    pub(super) async fn discard(self) {
        pace::discard(self.values).await;
    }

    /// Adds up the uses of each rule in a proof, and gives their total.
    pub(super) fn count(&self, grammar: &Grammar, root: u32, uses: &mut [u64]) -> u64 {
        let (mut total, mut next, mut pending) = (0, Some(root), Vec::new());
        while let Some(record) = next.map(|id| &self.records[id as usize]) {
            if let Some(count) = uses.get_mut(record.rule as usize) {
                *count += 1;
                total += 1;
            }
            next = match self.premises(record) {
                _ if grammar.purpose(record.judgment) == Some(Purpose::Aside) => pending.pop(),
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
    /// When in an inference it is read as of, if not at the end.
    pub(super) moment: Option<Moment>,
}

impl Proof {
    fn record(&self) -> &Record {
        &self.derivation.records[self.id as usize]
    }

    pub(super) fn at(&self, id: u32) -> Proof {
        Proof { id, ..self.clone() }
    }

    pub(super) fn inference(&self) -> Option<&Inference> {
        let inferences = &self.derivation.inferences;
        let found =
            inferences.get(inferences.partition_point(|inference| inference.root < self.id))?;
        found.holds(self.id).then_some(found)
    }

    /// Fills in the unknowns of some of its terms.
    fn solve(&self, terms: &mut [Term]) {
        if let Some(inference) = self.inference() {
            terms
                .iter_mut()
                .for_each(|term| *term = inference.read(term, self.moment));
        }
    }

    /// Why it is open, if that is more than that a run was cut off.
    pub fn doubt(&self) -> Option<&Doubt> {
        self.derivation
            .doubt
            .as_ref()
            .filter(|_| self.status() == Status::Open)
    }

    pub fn status(&self) -> Status {
        self.record().status
    }

    pub fn is_star(&self) -> bool {
        self.record().star
    }

    /// The rule that proves it, or that was being tried when the run was cut off. A `→*` has none.
    pub fn rule(&self) -> Option<RuleId> {
        self.record().rule()
    }

    pub fn goal(&self, grammar: &Grammar) -> Goal {
        let mut goal = self.derivation.goal(grammar, self.id);
        self.solve(&mut goal.inputs);
        goal
    }

    pub(super) fn outputs(&self) -> Answer {
        let mut answer = self.derivation.outputs(self.id);
        self.solve(&mut answer.outputs);
        answer
    }

    pub fn answer(&self) -> Option<Answer> {
        (self.status() == Status::Proved).then(|| self.outputs())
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
        let onward = |proof: &Proof| {
            proof
                .premises()
                .next_back()
                .filter(|premise| !premise.is_star())
        };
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
            let purpose = language.grammar.purpose(record.judgment);
            let counts = !record.star
                && purpose.is_none()
                && language.grammar.judgment(record.judgment).kind != JudgmentKind::Function;
            let drawn = |id: &u32| {
                let rules = record
                    .rule()
                    .zip(self.derivation.records[*id as usize].rule());
                let is_merged = rules.is_some_and(|(own, above)| {
                    !language.grammar.is_auxiliary(language.rule(above).judgment)
                        && language.continues(own, above)
                });
                sizes[*id as usize].saturating_sub(is_merged.into())
            };
            let premises = self.derivation.premises(record).iter().map(drawn);
            let premises = premises.filter(|_| purpose != Some(Purpose::Aside));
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
