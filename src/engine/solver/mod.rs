//! Proof search on an explicit stack, which can stop at any goal and go on later.
//!
//! A goal tries its candidate rules in order. The premises that it has solved are remembered until it is finished,
//! so that rules which share one solve it once. Usually only the first answer of each premise is sought. If no rule
//! then applies, the goal tries again with all of its premises' answers, so a derivation is found if there is one.

mod apply;

use super::{Limit, derivation::*, star::Walk};
use crate::language::{RuleId, RuleSet, Sifted};
use crate::limits;
use crate::syntax::JudgmentId;
use crate::term::Term;
use rustc_hash::FxHashMap;
use std::{cell::Cell, rc::Rc};

/// Goals this deep start to look for themselves further down. Shallow ones are the common case, and stay cheap.
const RECURRENCE_DEPTH: usize = 16;
/// The work between looks at the limits.
const BETWEEN_CHECKS: u64 = 256;
/// Results of functions to remember before starting afresh.
const REMEMBERED_CALLS: usize = 50_000;

/// The goals after which a derivation is taken to be a large one, and the most bytes set aside for one of its lists.
const LARGE: u64 = 30_000;
const MOST_RESERVED: usize = 80_000_000;

/// How many answers to look for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    First,
    All,
}

/// Where a search has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Progress {
    /// The record of the root goal.
    Finished(u32),
    Paused,
    Limit(Limit),
}

/// A goal that is being worked on.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub judgment: JudgmentId,
    pub star: bool,
    function: bool,
    /// Whether all of its answers are wanted.
    pub all: bool,
    /// Whether all of its premises' answers are wanted.
    thorough: bool,
    /// Whether a premise might have had another answer.
    doubtful: bool,
    pub loops: bool,
    /// The candidate being tried, the range of them, which are worth trying, and the next operation.
    candidate: u32,
    first: u32,
    end: u32,
    worthwhile: u32,
    operation: u32,
    pub inputs: u32,
    pub read: u32,
    /// Where its part of each of the solver's stacks starts, and where its registers end.
    registers: u32,
    registers_end: u32,
    pub solved: u32,
    choices: u32,
    values: u32,
    records: u32,
    /// Its first answer so far.
    pub answers: u32,
}

impl Frame {
    /// Moves to the first candidate from `from` on that is worth trying.
    #[inline(always)]
    fn seek(&mut self, from: u32) {
        let skipped = self
            .worthwhile
            .checked_shr(from - self.first)
            .map_or(0, |rest| {
                rest.trailing_zeros().min(32 - (from - self.first))
            });
        (self.candidate, self.operation) = (self.end.min(from + skipped), 0);
    }
}

/// An operation with alternatives left: records that are chained, or a range of values.
#[derive(Clone, Copy)]
struct Choice {
    operation: u32,
    next: u32,
    end: u32,
    read: u32,
}

pub(super) struct Solver {
    pub rules: Rc<RuleSet>,
    input: Rc<[Term]>,
    pub derivation: Derivation,
    pub frames: Vec<Frame>,
    registers: Vec<u32>,
    /// The records of the goals that each frame has solved.
    pub solved: Vec<u32>,
    choices: Vec<Choice>,
    pub walks: Vec<Walk>,
    /// A goal that has just been finished, for the frame on top to take up.
    returned: u32,
    pub read: u32,
    calls: FxHashMap<(JudgmentId, Term), Term>,
    /// Whether each goal counts against the budget, as it does when there are no steps to count.
    pub counts_goals: bool,
    reserved: bool,
    pub spent: u64,
    pub budget: u64,
    pub work: Cell<u64>,
    /// The rules with a note that have been used.
    pub noted: Vec<RuleId>,
}

impl Solver {
    pub fn new(rules: Rc<RuleSet>, input: Rc<[Term]>, budget: u64) -> Solver {
        Solver {
            rules,
            input,
            derivation: Derivation::default(),
            frames: Vec::new(),
            registers: Vec::new(),
            solved: Vec::new(),
            choices: Vec::new(),
            walks: Vec::new(),
            returned: NONE,
            read: 0,
            calls: FxHashMap::default(),
            counts_goals: false,
            reserved: false,
            spent: 0,
            budget,
            work: Cell::new(0),
            noted: Vec::new(),
        }
    }

    /// Forgets the last search, and starts on a goal.
    pub fn start(
        &mut self,
        judgment: JudgmentId,
        star: bool,
        inputs: &[Term],
        read: u32,
        search: Search,
    ) {
        let Derivation {
            values,
            links,
            records,
        } = &mut self.derivation;
        values.clear();
        links.clear();
        records.clear();
        values.extend_from_slice(inputs);
        links.extend(0..inputs.len() as u32);
        self.frames.clear();
        self.solved.clear();
        self.choices.clear();
        self.walks.clear();
        self.read = read;
        let rules = self.rules.clone();
        self.returned = self.enter(&rules, judgment, star, 0, search == Search::All);
    }

    /// What the limits on work and records are multiples of.
    fn scale(&self) -> u64 {
        self.budget.max(limits::BUDGET / 10)
    }

    /// The work that the budget allows.
    pub fn most_work(&self) -> u64 {
        self.scale().saturating_mul(limits::WORK_PER_STEP)
    }

    /// Works until the goal is settled or the work done reaches `pause`.
    pub fn resume(&mut self, pause: u64) -> Progress {
        let rules = self.rules.clone();
        let most_work = self.most_work();
        // Offsets are 32 bits wide.
        let most_records = self
            .scale()
            .saturating_mul(limits::RECORDS_PER_STEP)
            .min(200_000_000) as usize;
        loop {
            if self.spent > self.budget {
                return Progress::Limit(Limit::Budget);
            }
            let Some(star) = self.frames.last().map(|frame| frame.star) else {
                return Progress::Finished(self.returned);
            };
            let work = self.work.get();
            if work > most_work || self.derivation.size() + self.frames.len() > most_records {
                return Progress::Limit(Limit::Work);
            }
            if work >= pause {
                return Progress::Paused;
            }
            if self.counts_goals
                && self.spent >= LARGE
                && !std::mem::replace(&mut self.reserved, true)
            {
                self.reserve();
            }
            if star {
                self.returned = self.walk(&rules, self.returned);
            } else if let Err(limit) = self.advance(&rules, pause.min(work + BETWEEN_CHECKS)) {
                return Progress::Limit(limit);
            }
        }
    }

    /// Sets room aside for a derivation as large as the usual budget. Room that is never used costs no memory, whereas
    /// WebAssembly keeps all that a vector has outgrown.
    #[cold]
    fn reserve(&mut self) {
        fn scale<T>(list: &mut Vec<T>, factor: usize) {
            list.reserve((list.len() * factor).min(MOST_RESERVED / size_of::<T>()));
        }
        let factor = (self.budget.min(limits::BUDGET) / self.spent) as usize;
        scale(&mut self.derivation.values, factor);
        scale(&mut self.derivation.links, factor);
        scale(&mut self.derivation.records, factor);
        scale(&mut self.frames, factor);
        scale(&mut self.registers, factor);
    }

    /// Takes the derivation. If the search was cut off, its open goals become records too.
    pub fn take(&mut self, progress: Progress) -> Proof {
        let mut id = if let Progress::Finished(id) = progress {
            id
        } else {
            self.returned
        };
        let (mut end, mut walks) = (self.solved.len(), self.walks.len());
        for index in (0..self.frames.len()).rev() {
            let frame = self.frames[index];
            walks -= usize::from(frame.star);
            let tried = if frame.star {
                self.walks[walks].path()
            } else {
                self.solved[frame.solved as usize..end].to_vec()
            };
            let rule = self
                .rules
                .candidates
                .get(frame.candidate as usize)
                .filter(|_| !frame.star)
                .map_or(NONE, |rule| rule.0);
            let outputs = self.derivation.links.len() as u32;
            self.derivation
                .links
                .extend(tried.into_iter().chain(Some(id).filter(|id| *id != NONE)));
            id = self.record(&frame, Status::Open, rule, 0, outputs, 0);
            end = frame.solved as usize;
        }
        Proof {
            derivation: Rc::new(std::mem::take(&mut self.derivation)),
            id,
        }
    }

    /// Takes back the derivation of a search that was cut off, so as to go on with it.
    pub fn restore(&mut self, proof: Proof) {
        self.derivation = Rc::unwrap_or_clone(proof.derivation);
    }

    /// Records a goal whose outputs and then premises are the links from `outputs` on.
    #[inline(always)]
    pub fn record(
        &mut self,
        frame: &Frame,
        status: Status,
        rule: u32,
        form: u8,
        outputs: u32,
        output_count: usize,
    ) -> u32 {
        self.derivation.records.push(Record {
            judgment: frame.judgment,
            status,
            star: frame.star,
            complete: frame.all || frame.function,
            form,
            output_count: output_count as u8,
            rule,
            inputs: frame.inputs,
            outputs,
            premise_count: self.derivation.links.len() as u32 - outputs - output_count as u32,
            read_before: frame.read,
            read_after: self.read,
            next: NONE,
        });
        self.derivation.records.len() as u32 - 1
    }

    /// Starts on a goal whose inputs are the last links. Gives its record if that settles it, and else `NONE`.
    #[inline(always)]
    pub fn enter(
        &mut self,
        rules: &RuleSet,
        judgment: JudgmentId,
        star: bool,
        inputs: u32,
        all: bool,
    ) -> u32 {
        let (
            index,
            Derivation {
                values,
                links,
                records,
            },
        ) = (rules.index(judgment), &self.derivation);
        let arguments = &links[inputs as usize..];
        let Sifted { range, worthwhile } =
            index.sift(arguments.get(index.subject).map(|at| &values[*at as usize]));
        let (function, registers) = (
            index.function,
            self.frames.last().map_or(0, |below| below.registers_end),
        );
        let mut frame = Frame {
            judgment,
            star,
            function,
            all: all && !function,
            thorough: all,
            doubtful: false,
            loops: false,
            candidate: 0,
            first: range.start,
            end: range.end,
            worthwhile,
            operation: 0,
            inputs,
            read: self.read,
            registers,
            registers_end: registers + index.registers,
            solved: self.solved.len() as u32,
            choices: self.choices.len() as u32,
            values: values.len() as u32,
            records: records.len() as u32,
            answers: NONE,
        };
        frame.seek(range.start);
        *self.work.get_mut() += 1 + u64::from(range.end - range.start) / 8;
        if self.registers.len() < frame.registers_end as usize {
            self.registers.resize(frame.registers_end as usize, 0);
        }
        copy(&mut self.registers[registers as usize..], arguments);
        if function || star || frame.candidate == frame.end || self.frames.len() >= RECURRENCE_DEPTH
        {
            let settled = self.settle_early(frame, index.inputs);
            if settled != NONE {
                return settled;
            }
        }
        self.spent += u64::from(self.counts_goals && !function && !star && !all);
        self.frames.push(frame);
        NONE
    }

    /// The record of a goal that needs no work: it has no rules, or recurs, or is a call that is remembered.
    #[inline(never)]
    fn settle_early(&mut self, frame: Frame, count: usize) -> u32 {
        let end = self.derivation.links.len() as u32;
        if frame.candidate == frame.end && !frame.star {
            return self.record(&frame, Status::Failed, NONE, 0, end, 0);
        }
        if self.frames.len() >= RECURRENCE_DEPTH && self.recurs(&frame, count) {
            return self.record(&frame, Status::Recurs, NONE, 0, end, 0);
        }
        if frame.function
            && let Some(value) = self
                .call_key(&frame, count)
                .and_then(|key| self.calls.get(&key))
        {
            self.derivation
                .links
                .push(self.derivation.values.len() as u32);
            self.derivation.values.push(value.clone());
            return self.record(&frame, Status::Proved, NONE, 0, end, 1);
        }
        if frame.star {
            self.walks.push(Walk::new(frame.inputs, self.read));
        }
        NONE
    }

    /// Brent's method, on the stack: a goal is compared with the one at the last depth that is a power of two.
    fn recurs(&self, frame: &Frame, count: usize) -> bool {
        let other = &self.frames[(1 << self.frames.len().ilog2()) - 1];
        (other.judgment, other.star, other.read) == (frame.judgment, frame.star, frame.read)
            && self
                .derivation
                .terms(other.inputs, count)
                .eq(self.derivation.terms(frame.inputs, count))
    }

    /// Closures share environments, so a function such as FV would take exponential time unless it is remembered.
    fn call_key(&self, frame: &Frame, count: usize) -> Option<(JudgmentId, Term)> {
        let argument = self
            .derivation
            .terms(frame.inputs, count)
            .next()
            .filter(|it| count == 1 && it.height() >= 3)?;
        Some((frame.judgment, argument.clone()))
    }

    /// Adds a proof to the answers of the goal on top, unless an earlier one has the same outputs.
    pub fn add_answer(&mut self, id: u32) {
        let Some(frame) = self.frames.last_mut() else {
            return;
        };
        if frame.answers == NONE {
            frame.answers = id;
            return;
        }
        let (derivation, new) = (&self.derivation, self.derivation.records[id as usize]);
        let outputs =
            |record: &Record| derivation.terms(record.outputs, record.output_count.into());
        let mut last = frame.answers as usize;
        loop {
            let old = &derivation.records[last];
            self.work.set(self.work.get() + 1);
            if (old.form, old.read_after) == (new.form, new.read_after)
                && outputs(old).eq(outputs(&new))
            {
                return;
            }
            if old.next == NONE {
                break;
            }
            last = old.next as usize;
        }
        self.derivation.records[last].next = id;
    }

    /// Pops the frame on top, and gives its record. A failure keeps the goals that were tried, to explain it by.
    #[inline(always)]
    pub fn leave(&mut self) -> u32 {
        let Some(frame) = &self.frames.pop() else {
            return NONE;
        };
        let mut id = frame.answers;
        if id == NONE {
            let outputs = self.derivation.links.len() as u32;
            self.derivation
                .links
                .extend_from_slice(&self.solved[frame.solved as usize..]);
            id = self.record(
                frame,
                if frame.loops {
                    Status::Loops
                } else {
                    Status::Failed
                },
                NONE,
                0,
                outputs,
                0,
            );
        }
        self.read = frame.read;
        self.solved.truncate(frame.solved as usize);
        self.choices.truncate(frame.choices as usize);
        id
    }
}

/// Copies a few registers. A call of `memcpy` would cost more than the copying.
#[inline(always)]
fn copy(target: &mut [u32], source: &[u32]) {
    match (target, source) {
        ([a, ..], [x]) => *a = *x,
        ([a, b, ..], [x, y]) => (*a, *b) = (*x, *y),
        ([a, b, c, ..], [x, y, z]) => (*a, *b, *c) = (*x, *y, *z),
        (target, source) => target[..source.len()].copy_from_slice(source),
    }
}
