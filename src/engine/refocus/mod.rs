//! Takes a series of steps without their trees, which a run does not keep anyway.
//!
//! One step is mostly near the last, under the same congruence rules. So those rules stay open, as the frames of an
//! evaluation context, and each step is proved only for the phrase in the hole: Danvy and Nielsen's refocusing. The
//! whole configuration is put together when the series ends. The counts are those of the whole trees.

mod prover;

use super::{Configuration, Search, Status, solver::*};
use crate::language::{Congruence, Index, Operation, Rule, RuleId, RuleSet, Sifted};
use crate::limits;
use crate::syntax::JudgmentId;
use crate::term::Term;
use prover::{Prover, Unusual};

/// A step whose hole takes more work than this is left to the run, which can pause in the middle of it.
const LONGEST_STEP: u64 = 5_000;

/// The rule applications of a run.
pub(super) struct Tally {
    pub nodes: u64,
    /// By rule.
    pub uses: Vec<u64>,
}

/// A goal, by its judgment and the first of its registers.
#[derive(Clone, Copy)]
struct Focus<'a> {
    index: &'a Index,
    base: usize,
    /// The values that it and the goals below it hold.
    values: usize,
}

/// A congruence rule that is open at its premise.
struct Frame<'a> {
    goal: Focus<'a>,
    id: RuleId,
    rule: &'a Rule,
    congruence: Congruence,
    /// The steps that had been taken when it was opened.
    since: u64,
    /// The work that it and the frames below it add to a step, and the syntax nodes that they add to the hole's.
    work: u64,
    size: u32,
}

/// The step is one for the run's own solver.
struct Declined;

pub(super) struct Series<'a> {
    prover: Prover<'a>,
    solver: &'a mut Solver,
    tally: &'a mut Tally,
    frames: Vec<Frame<'a>>,
    focus: Focus<'a>,
    form: u8,
    read: u32,
    pub steps: u64,
}

impl<'a> Series<'a> {
    pub fn new(
        rules: &'a RuleSet,
        solver: &'a mut Solver,
        tally: &'a mut Tally,
        judgment: JudgmentId,
        start: Configuration,
    ) -> Series<'a> {
        let focus = Focus { index: rules.index(judgment), base: 0, values: start.terms.len() };
        let mut prover = Prover::new(rules, start.terms);
        prover.reserve(focus.index, 0);
        Series { prover, solver, tally, frames: Vec::new(), focus, form: 0, read: start.read, steps: 0 }
    }

    /// Steps until the configuration is final, may be `landmark`, or `enough` says so of the steps and the work.
    /// Gives `false` if it has stopped at a step that it cannot take.
    pub fn advance(&mut self, landmark: &Configuration, enough: impl Fn(u64, u64) -> bool) -> bool {
        let root = self.frames.first().map_or(self.focus, |frame| frame.goal).index;
        let size = landmark.terms[root.subject].size();
        loop {
            let before = (self.solver.work.get(), self.solver.spent);
            if self.step().is_err() {
                (*self.solver.work.get_mut(), self.solver.spent) = before;
                return false;
            }
            // Every frame shares the root's state, so that is up to date even though the phrase is not.
            let alike =
                |at: usize| at == root.subject || self.prover.values[at].digest() == landmark.terms[at].digest();
            if self.form != 0
                || enough(self.steps, self.solver.work.get())
                || self.solver.spent >= self.solver.budget
                || (self.around() + self.phrase().size() == size && (root.context..root.inputs).all(alike))
            {
                return true;
            }
        }
    }

    /// The configuration that has been reached.
    pub fn finish(mut self) -> Configuration {
        while self.close() {}
        self.prover.values.truncate(self.focus.values);
        Configuration { form: self.form, terms: self.prover.values, read: self.read }
    }

    fn phrase(&self) -> &Term {
        self.prover.get(self.focus.base + self.focus.index.subject)
    }

    /// The syntax nodes around the hole.
    fn around(&self) -> u32 {
        self.frames.last().map_or(0, |frame| frame.size)
    }

    #[inline(always)]
    fn step(&mut self) -> Result<(), Declined> {
        *self.solver.work.get_mut() += self.frames.last().map_or(0, |frame| frame.work);
        let mut candidates = self.descend();
        let (pause, mut doubtful) = (self.solver.work.get() + LONGEST_STEP, false);
        loop {
            let Focus { index, base, .. } = self.focus;
            self.prover.goals = 0;
            self.prover.used.clear();
            let proved = self.prover.prove(self.solver, (index, base), candidates, doubtful);
            *self.solver.work.get_mut() += u64::from(self.prover.goals);
            let form = match proved {
                Ok(Some(rule)) if rule.form == 0 => return self.arrive(rule),
                Ok(None) => None,
                Ok(Some(rule)) if !self.frames.is_empty() => Some(rule.form),
                Ok(Some(_)) | Err(Unusual) => match self.solve(pause)? {
                    Some(form) if form == 0 || self.frames.is_empty() => return Ok(()),
                    form => form,
                },
            };
            // The hole has no step of the form that its frame wants, so the frame's other rules have their turn.
            if self.solver.work.get() >= pause || !self.close() {
                return Err(Declined);
            }
            (candidates, doubtful) = (self.prover.sift(self.focus.index, self.focus.base), form.is_some());
            candidates.next();
        }
    }

    /// Opens congruence rules for as long as one comes first, and gives the candidates of the goal that is left.
    #[inline(always)]
    fn descend(&mut self) -> Sifted {
        loop {
            let candidates = self.prover.sift(self.focus.index, self.focus.base);
            let first = candidates.clone().next().map(|at| &self.prover.rules.shortcuts[at]);
            let Some((first, congruence)) = first.and_then(|it| Some((it, it.congruence?))) else { return candidates };
            if !self.open(first.rule, first.assured, congruence) {
                return candidates;
            }
        }
    }

    #[inline(always)]
    fn open(&mut self, id: RuleId, assured: usize, congruence: Congruence) -> bool {
        let (goal, rule, start) = (self.focus, self.prover.rules.language.rule(id), self.solver.work.get());
        let [before @ .., Operation::Solve(premise), _] = &rule.code.operations[assured..] else { return false };
        self.prover.goals = 1;
        let applies = self.prover.follow(self.solver, (goal.index, goal.base), before, &mut false);
        if !matches!(applies, Ok(true)) {
            return false;
        }
        *self.solver.work.get_mut() += u64::from(self.prover.goals);
        let (whole, base) = (self.phrase().size(), goal.base + goal.index.registers as usize);
        self.focus =
            Focus { index: self.prover.pose(premise, goal.base, base), base, values: self.prover.values.len() };
        let (work, size) = self.frames.last().map_or((0, 0), |below| (below.work, below.size));
        let (work, size) = (work + self.solver.work.get() - start, size + whole - self.phrase().size());
        self.frames.push(Frame { goal, id, rule, congruence, since: self.steps, work, size });
        true
    }

    /// Puts the hole's phrase back in the innermost frame, if there is one, and makes that the focus.
    #[inline(always)]
    fn close(&mut self) -> bool {
        let Some(Frame { goal, id, rule, congruence, since, .. }) = self.frames.pop() else { return false };
        if let [Operation::Solve(premise), Operation::Let(_, phrase)] = &rule.code.operations[congruence.premise..]
            && since < self.steps
        {
            let Focus { index, base, .. } = self.focus;
            self.tally.uses[id.0 as usize] += self.steps - since;
            let result = goal.base + premise.output(index.subject - index.context);
            self.prover.registers[result] = self.prover.registers[base + index.subject];
            // Only its size could be refused, and each step has checked that.
            if let Ok(phrase) = self.prover.scope(self.solver, goal.base).value(phrase) {
                let slot = self.prover.slot(goal.base + goal.index.subject);
                self.prover.values[slot] = phrase;
            }
        }
        self.prover.values.truncate(goal.values);
        self.focus = goal;
        true
    }

    /// Takes the step that the prover has found, by its last rule.
    #[inline(always)]
    fn arrive(&mut self, rule: &Rule) -> Result<(), Declined> {
        let Focus { index, base, .. } = self.focus;
        let outputs = &rule.code.outputs[index.labels..];
        self.check_size(self.prover.get(base + outputs[index.subject - index.context]))?;
        // An output may be another part's input, so all are read before any is written.
        for output in outputs {
            self.prover.values.push(self.prover.get(base + output).clone());
        }
        self.tally.nodes += self.prover.used.len() as u64;
        self.prover.used.iter().for_each(|rule| self.tally.uses[rule.0 as usize] += 1);
        self.replace_configuration();
        Ok(())
    }

    fn check_size(&self, phrase: &Term) -> Result<(), Declined> {
        let grown = !self.frames.is_empty() && self.around().saturating_add(phrase.size()) > limits::TERM_SIZE;
        if grown { Err(Declined) } else { Ok(()) }
    }

    /// Ends a step: the last values become the configuration in the hole.
    #[inline(always)]
    fn replace_configuration(&mut self) {
        let Focus { index, base, values } = self.focus;
        for register in (base + index.context..base + index.inputs).rev() {
            let slot = self.prover.slot(register);
            self.prover.values.swap_remove(slot);
        }
        self.prover.values.truncate(values);
        self.count_step();
        // The frames further out see only the constructors inside them, and those have not changed.
        if let Some(Frame { goal, id, congruence, .. }) = self.frames.last() {
            let around = self.prover.get(goal.base + goal.index.subject);
            let first = goal.index.sift_with(around, congruence.hole, self.phrase()).next();
            if first.is_none_or(|at| self.prover.rules.shortcuts[at].rule != *id) {
                self.close();
            }
        }
    }

    fn count_step(&mut self) {
        self.tally.nodes += self.frames.len() as u64;
        self.solver.spent += 1;
        self.steps += 1;
    }

    /// Has the solver prove the goal in the hole, and gives the form of its answer. Takes the step if it is one that
    /// the frames pass on.
    #[inline(never)]
    fn solve(&mut self, pause: u64) -> Result<Option<u8>, Declined> {
        let (Focus { index, base, .. }, spent) = (self.focus, self.solver.spent);
        let inputs: Vec<Term> = (base..base + index.inputs).map(|register| self.prover.get(register).clone()).collect();
        self.solver.start(index.judgment, false, &inputs, self.read, Search::First);
        let Progress::Finished(id) = self.solver.resume(pause) else { return Err(Declined) };
        let (derivation, record) = (&self.solver.derivation, self.solver.derivation.records[id as usize]);
        // Where a recurrence is noticed depends on how deep the goal stands.
        if self.solver.spent >= self.solver.budget || derivation.records.iter().any(|it| it.status == Status::Recurs) {
            return Err(Declined);
        }
        let form = (record.status == Status::Proved).then_some(record.form);
        if form.is_none_or(|form| form != 0 && !self.frames.is_empty()) {
            self.solver.spent = spent;
            return Ok(form);
        }
        if record.form != 0 {
            self.prover.values.truncate(index.context);
        }
        let first = self.prover.values.len();
        self.prover
            .values
            .extend(derivation.terms(record.outputs, record.output_count.into()).skip(index.labels).cloned());
        if record.form == 0 {
            self.check_size(&self.prover.values[first + index.subject - index.context])?;
        }
        self.tally.nodes += derivation.count(id, &mut self.tally.uses);
        (self.form, self.read) = (record.form, record.read_after);
        if record.form == 0 {
            self.replace_configuration();
        } else {
            self.focus.values = self.prover.values.len();
            self.count_step();
        }
        Ok(form)
    }
}
