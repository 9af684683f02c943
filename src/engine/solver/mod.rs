//! Proof search on an explicit stack, which can stop at any goal and go on later.
//!
//! A goal tries its candidate rules in order, on the first answer of each premise. The premises that it has solved
//! are remembered until it is finished, so that rules which share one solve it once. That needs no tables, and is how
//! nearly every derivation is found. Where it settles nothing, the goal is handed to the search.

mod apply;
mod handover;
mod pose;
mod star;

use super::search::{Inquiry, Wish};
use super::{Limit, derivation::*};
use crate::language::{Index, RuleId, RuleSet, Sifted};
use crate::limits;
use crate::syntax::JudgmentId;
use crate::term::Term;
use rustc_hash::FxHashMap;
use star::Walk;
use std::{cell::Cell, rc::Rc};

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

/// What comes of posing a goal.
#[derive(Clone, Copy)]
enum Posed {
    /// Its record.
    Settled(u32),
    /// It is the goal on top.
    Pending,
    /// The search has it, or has a goal below it.
    HandedOver,
}

/// A goal that is being worked on.
#[derive(Clone, Copy)]
struct Frame {
    judgment: JudgmentId,
    star: bool,
    function: bool,
    /// Whether a premise might have had another answer, and whether one never ends.
    doubtful: bool,
    loops: bool,
    /// The candidate being tried, the range of them, which are worth trying, and the next operation.
    candidate: u32,
    first: u32,
    end: u32,
    worthwhile: u32,
    operation: u32,
    /// Where its inputs are among the links, and how much of the program's input had been read.
    inputs: u32,
    read: u32,
    /// Where its part of each of the solver's stacks starts, and where its registers end.
    registers: u32,
    registers_end: u32,
    solved: u32,
    choices: u32,
    values: u32,
    records: u32,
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

/// A choice with a range of values left.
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
    frames: Vec<Frame>,
    registers: Vec<u32>,
    /// The records of the goals that each frame has solved.
    solved: Vec<u32>,
    choices: Vec<Choice>,
    walks: Vec<Walk>,
    /// A goal that has just been finished, for the frame on top to take up.
    returned: Option<u32>,
    read: u32,
    /// What is wanted of the root, if not just its first answer.
    wish: Option<Wish>,
    /// The search that has the goal on top, and the record of an answer to it that was not wanted.
    inquiry: Option<(Box<Inquiry>, Option<u32>)>,
    /// Whether the search has had a part in this derivation, and whether it has proved a goal above the root.
    pub searched: bool,
    grafted: bool,
    /// The work that it may do, if that is not to go by its budget.
    work_limit: Option<u64>,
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
            returned: None,
            wish: None,
            inquiry: None,
            searched: false,
            grafted: false,
            work_limit: None,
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
        let wish = (search == Search::All).then(|| Wish {
            all: true,
            ..Wish::default()
        });
        self.start_wishing(judgment, star, inputs, read, wish)
    }

    /// The same, for an answer that is not just the first.
    pub fn start_wishing(
        &mut self,
        judgment: JudgmentId,
        star: bool,
        inputs: &[Term],
        read: u32,
        wish: Option<Wish>,
    ) {
        let derivation = &mut self.derivation;
        derivation.values.clear();
        derivation.links.clear();
        derivation.records.clear();
        derivation.inferences.clear();
        derivation.doubt = None;
        derivation.values.extend_from_slice(inputs);
        derivation.links.extend(0..inputs.len() as u32);
        self.frames.clear();
        self.solved.clear();
        self.choices.clear();
        self.walks.clear();
        (self.read, self.returned, self.inquiry) = (read, None, None);
        (self.searched, self.grafted) = (false, false);
        let rules = self.rules.clone();
        let beyond = wish
            .as_ref()
            .is_some_and(|wish| wish.all || wish.rule.is_some());
        self.wish = wish;
        if beyond || rules.index(judgment).open || inputs.iter().any(Term::is_open) {
            self.hand_over_root(judgment, star, None);
        } else if let Posed::Settled(record) = self.enter(&rules, judgment, star, 0) {
            self.returned = Some(record);
        }
    }

    pub fn allow_work(&mut self, work: u64) {
        self.work_limit = Some(work);
    }

    /// What the limits on work and records are multiples of.
    fn scale(&self) -> u64 {
        self.budget.max(limits::BUDGET / 10)
    }

    /// The work that the budget allows.
    pub fn most_work(&self) -> u64 {
        self.work_limit
            .unwrap_or(self.scale().saturating_mul(limits::WORK_PER_STEP))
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
            if self.inquiry.is_some() {
                match self.consult(pause, most_records) {
                    Some(progress) => return progress,
                    None => continue,
                }
            }
            let Some(star) = self.frames.last().map(|frame| frame.star) else {
                match self.finish() {
                    Some(root) => return Progress::Finished(root),
                    None => continue,
                }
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
                self.walk(&rules);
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
        let mut above = if let Progress::Finished(id) = progress {
            Some(id)
        } else {
            self.returned
        };
        let (mut end, mut walks) = (self.solved.len(), self.walks.len());
        for index in (0..self.frames.len()).rev() {
            let frame = self.frames[index];
            let searched = self.inquiry.is_some() && index + 1 == self.frames.len();
            let tried = match (searched, frame.star) {
                (true, _) => &[][..],
                (false, true) => {
                    walks -= 1;
                    &self.walks[walks].steps
                }
                (false, false) => &self.solved[frame.solved as usize..end],
            };
            let rule = self.rules.candidates.get(frame.candidate as usize);
            let rule = rule
                .filter(|_| !frame.star && !searched)
                .map_or(NONE, |rule| rule.0);
            let outputs = self.derivation.links.len() as u32;
            self.derivation
                .links
                .extend(tried.iter().copied().chain(above));
            above = Some(self.record(&frame, Status::Open, rule, 0, outputs, 0));
            end = frame.solved as usize;
        }
        if let Some((inquiry, _)) = self
            .inquiry
            .as_ref()
            .filter(|_| self.derivation.doubt.is_none())
        {
            self.derivation.doubt = inquiry.effort();
        }
        Proof {
            derivation: Rc::new(std::mem::take(&mut self.derivation)),
            id: above.unwrap_or(0),
            moment: None,
        }
    }

    /// Takes back the derivation of a search that was cut off, so as to go on with it.
    pub fn restore(&mut self, proof: Proof) {
        self.derivation = Rc::unwrap_or_clone(proof.derivation);
        self.derivation.doubt = None;
    }

    /// Records a goal whose outputs and then premises are the links from `outputs` on.
    #[inline(always)]
    fn record(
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
            complete: frame.function,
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

    /// Pops the frame on top, and hands its record to the one below.
    #[inline(always)]
    fn leave(&mut self, record: u32) {
        if let Some(frame) = self.frames.pop() {
            self.read = frame.read;
            self.solved.truncate(frame.solved as usize);
            self.choices.truncate(frame.choices as usize);
        }
        self.returned = Some(record);
    }

    /// Records that a goal has no derivation, with the goals that were tried for it, to explain that by.
    #[inline(always)]
    fn fail(&mut self, frame: &Frame) {
        let outputs = self.derivation.links.len() as u32;
        self.derivation
            .links
            .extend_from_slice(&self.solved[frame.solved as usize..]);
        let loops = frame.loops && !self.rules.index(frame.judgment).typing;
        let status = if loops { Status::Loops } else { Status::Failed };
        let record = self.record(frame, status, NONE, 0, outputs, 0);
        self.leave(record);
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
