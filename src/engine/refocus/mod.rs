//! Takes a series of steps without their trees, which a run does not keep anyway.
//!
//! One step is mostly near the last, under the same congruence rules. So those rules stay open, as the frames of an
//! evaluation context, and each step is proved only for the phrase in the hole: Danvy and Nielsen's refocusing. The
//! whole configuration is put together when the series ends. The counts are those of the whole trees.

mod prover;

use super::{Configuration, Search, Status, derivation::Record, solver::*};
use crate::language::{Congruence, Index, Rule, RuleId, RuleSet, Shortcut, Sifted};
use crate::limits;
use crate::syntax::JudgmentId;
use crate::term::{Node, Origin, Term, mix};
use prover::{Prover, Unusual};
use std::{mem::replace, rc::Rc};

/// A step whose hole takes more work than this is left to the run, which can pause in the middle of it.
const LONGEST_STEP: u64 = 5_000;

/// The rule applications of a run.
pub(super) struct Tally {
    pub nodes: u64,
    /// By rule.
    pub uses: Vec<u64>,
}

impl Tally {
    pub fn new(rules: &RuleSet) -> Tally {
        Tally {
            nodes: 0,
            uses: vec![0; rules.language.rules.len()],
        }
    }
}

/// A congruence rule that is open at its premise.
struct Frame<'a> {
    index: &'a Index,
    rule: RuleId,
    congruence: &'a Congruence,
    /// The phrase as it was when the frame was opened, and the steps that had been taken then.
    phrase: Term,
    since: u64,
    /// The syntax nodes that it and the frames below it add to the hole's.
    size: u32,
    /// Whether it, or a frame below it, passes on only steps that leave the state alone.
    pure: bool,
}

/// The step is one for the run's own solver.
struct Declined;

pub(super) struct Series<'a> {
    /// Between steps, its values are just the inputs of the goal in the hole.
    prover: Prover<'a>,
    solver: &'a mut Solver,
    tally: &'a mut Tally,
    frames: Vec<Frame<'a>>,
    /// The contexts of the frames whose premises have another.
    contexts: Vec<Term>,
    /// The last redex, whose memory will serve for the next phrase that is put together.
    spare: Option<Rc<Node>>,
    /// The judgment of the goal in the hole.
    index: &'a Index,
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
        let (index, mut prover) = (rules.index(judgment), Prover::new(rules, start.terms));
        prover.restart(index);
        let (frames, contexts) = (Vec::new(), Vec::new());
        Series {
            prover,
            solver,
            tally,
            frames,
            contexts,
            spare: None,
            index,
            form: 0,
            read: start.read,
            steps: 0,
        }
    }

    /// Steps until the configuration is final, may be `landmark`, or `enough` says so of the steps, the work and the
    /// depth. Gives `false` if it has stopped at a step that it cannot take.
    pub fn advance(
        &mut self,
        landmark: Option<&Configuration>,
        enough: impl Fn(u64, u64, u64) -> bool,
    ) -> bool {
        let (size, state) = landmark.map_or((0, 0), |landmark| {
            (
                landmark.terms[self.index.subject].size(),
                state_digest(self.index, &landmark.terms),
            )
        });
        let mut candidates = self.sift();
        loop {
            let before = (self.solver.work.get(), self.solver.spent);
            if self.step(candidates).is_err() {
                (*self.solver.work.get_mut(), self.solver.spent) = before;
                return false;
            }
            (self.steps, self.solver.spent) = (self.steps + 1, self.solver.spent + 1);
            self.tally.nodes += self.frames.len() as u64;
            if self.form == 0
                && self.around() + self.phrase().size() == size
                && state_digest(self.index, &self.prover.values) == state
            {
                // The whole configuration is put together to be compared, and that may be so at every step.
                *self.solver.work.get_mut() += self.depth();
                return true;
            }
            if self.form != 0
                || enough(self.steps, self.solver.work.get(), self.depth())
                || self.solver.spent >= self.solver.budget
            {
                return true;
            }
            candidates = self.refocus();
        }
    }

    /// How many congruence rules are open.
    #[inline(always)]
    pub fn depth(&self) -> u64 {
        self.frames.len() as u64
    }

    /// The configuration that has been reached.
    pub fn finish(mut self) -> Configuration {
        if self.form == 0 {
            self.prover.values.truncate(self.index.inputs);
        }
        while self.close() {}
        Configuration {
            form: self.form,
            terms: self.prover.values,
            read: self.read,
        }
    }

    #[inline(always)]
    fn phrase(&self) -> &Term {
        &self.prover.values[self.index.subject]
    }

    #[inline(always)]
    fn sift(&self) -> Sifted {
        self.index.sift(Some(self.phrase()))
    }

    /// The syntax nodes around the hole.
    #[inline(always)]
    fn around(&self) -> u32 {
        self.frames.last().map_or(0, |frame| frame.size)
    }

    /// Closes the innermost frame if its rule no longer comes first, and gives the candidates of the goal in the hole.
    /// The frames further out see only the constructors inside them, and those have not changed.
    #[inline(always)]
    fn refocus(&mut self) -> Sifted {
        if let Some(Frame {
            index,
            rule,
            congruence,
            phrase,
            ..
        }) = self.frames.last()
        {
            let candidates = index.sift_with(phrase, congruence.hole, self.phrase());
            if self
                .prover
                .rules
                .first(&candidates)
                .is_none_or(|first| first.rule != *rule)
            {
                self.close();
                return candidates;
            }
        }
        self.sift()
    }

    #[inline(always)]
    fn step(&mut self, mut candidates: Sifted) -> Result<(), Declined> {
        while self
            .prover
            .rules
            .first(&candidates)
            .is_some_and(|first| self.open(first))
        {
            candidates = self.sift();
        }
        let (pause, mut doubtful) = (self.solver.work.get() + LONGEST_STEP, false);
        loop {
            self.prover.goals = 0;
            self.prover.used.clear();
            let proved = self
                .prover
                .prove(self.solver, (self.index, 0), candidates, doubtful);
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
            self.prover.values.truncate(self.index.inputs);
            if self.solver.work.get() >= pause || !self.close() {
                return Err(Declined);
            }
            (candidates, doubtful) = (self.sift(), form.is_some());
            candidates.next();
        }
    }

    /// Makes a rule's premise the goal, if it is a congruence that applies.
    #[inline(always)]
    fn open(&mut self, shortcut: &'a Shortcut) -> bool {
        let Some(congruence) = &shortcut.congruence else {
            return false;
        };
        // The frame below will not look at this phrase again, so its constructor must keep it in that frame's sort.
        if let Some(sort) = self.frames.last().and_then(|below| below.congruence.sort) {
            let grammar = self.prover.rules.grammar();
            let keeps = |id| grammar.constructor(id).sorts.contains(sort);
            if !self.phrase().constructor().is_some_and(keeps) {
                return false;
            }
        }
        // It is not charged: closing it takes a step or a failure, which is, and so a pause costs no work.
        let (index, work) = (self.index, self.solver.work.get());
        let phrase = if congruence.plain {
            let operand = self.phrase().operands()[congruence.hole].clone();
            replace(&mut self.prover.values[index.subject], operand)
        } else {
            let Some(phrase) = self.enter_premise(shortcut) else {
                return false;
            };
            phrase
        };
        self.solver.work.set(work);
        let (size, pure) = self
            .frames
            .last()
            .map_or((0, false), |below| (below.size, below.pure));
        let size = size + phrase.size() - self.phrase().size();
        let (rule, since, pure) = (shortcut.rule, self.steps, pure || congruence.pure);
        self.frames.push(Frame {
            index,
            rule,
            congruence,
            phrase,
            since,
            size,
            pure,
        });
        true
    }

    /// Follows a congruence rule as far as its premise, and sets the context aside. Gives the rule's own phrase.
    #[inline(never)]
    fn enter_premise(&mut self, shortcut: &Shortcut) -> Option<Term> {
        let (before, premise, _) = self
            .prover
            .rules
            .language
            .rule(shortcut.rule)
            .code
            .around_last_goal()?;
        self.prover.goals = 0;
        if !self
            .prover
            .follow(
                self.solver,
                (self.index, 0),
                &before[shortcut.assured..],
                &mut false,
            )
            .ok()?
        {
            return None;
        }
        let (phrase, held) = (self.phrase().clone(), self.prover.values.len());
        premise
            .inputs
            .iter()
            .for_each(|input| self.prover.values.push(self.prover.get(*input).clone()));
        self.contexts
            .extend(self.prover.values.drain(..held).take(self.index.context));
        self.index = self.prover.rules.index(premise.judgment);
        self.prover.restart(self.index);
        Some(phrase)
    }

    /// Puts the hole's phrase back in the innermost frame, if there is one, and makes that the goal.
    #[inline(always)]
    fn close(&mut self) -> bool {
        let Some(Frame {
            index,
            rule,
            congruence,
            phrase,
            since,
            ..
        }) = self.frames.pop()
        else {
            return false;
        };
        if !congruence.plain {
            self.leave_premise(index);
        }
        let hole = &mut self.prover.values[index.subject];
        match phrase {
            Term::Node(node) if since < self.steps => {
                self.tally.uses[rule.0 as usize] += self.steps - since;
                let operands = node
                    .operands
                    .with(congruence.hole, replace(hole, Term::integer(0)));
                let node =
                    self.prover
                        .rules
                        .grammar()
                        .node(node.constructor, operands, Origin::default());
                *hole = Term::Node(recycled(self.spare.take(), node));
            }
            unchanged => *hole = unchanged,
        }
        true
    }

    /// Goes back to the judgment and the context of a frame. The state stays, and so does the hole's phrase.
    #[inline(never)]
    fn leave_premise(&mut self, outer: &'a Index) {
        let (values, inner) = (&mut self.prover.values, replace(&mut self.index, outer));
        let phrase = values.remove(inner.subject);
        values.splice(
            ..inner.context,
            self.contexts.drain(self.contexts.len() - outer.context..),
        );
        values.insert(outer.subject, phrase);
        self.prover.restart(outer);
    }

    /// Takes the step that the prover has found, by its last rule.
    #[inline(always)]
    fn arrive(&mut self, rule: &Rule) -> Result<(), Declined> {
        let (index, prover) = (self.index, &self.prover);
        let outputs = &rule.code.outputs[index.labels..];
        self.check(|part| prover.get(outputs[part]))?;
        self.tally.nodes += prover.used.len() as u64;
        for rule in &prover.used {
            self.tally.uses[rule.0 as usize] += 1;
        }
        if let Term::Node(redex) = self.phrase()
            && Rc::strong_count(redex) == 1
        {
            self.spare = Some(redex.clone());
        }
        self.prover.replace_inputs(index.context, outputs);
        Ok(())
    }

    /// Whether the frames can pass on a step that gives these parts of a configuration.
    #[inline(always)]
    fn check<'t>(&self, part: impl Fn(usize) -> &'t Term) -> Result<(), Declined> {
        let (index, Some(frame)) = (self.index, self.frames.last()) else {
            return Ok(());
        };
        let phrase = part(index.subject - index.context);
        let outgrown = frame.size.saturating_add(phrase.size()) > limits::TERM_SIZE;
        let strays = |sort| !self.prover.rules.grammar().sorts_of(phrase).contains(sort);
        let changed = |at: usize| *part(at - index.context) != self.prover.values[at];
        if outgrown
            || frame.congruence.sort.is_some_and(strays)
            || (frame.pure && index.state().any(changed))
        {
            Err(Declined)
        } else {
            Ok(())
        }
    }

    /// Has the solver prove the goal in the hole, and gives the form of its answer. Takes the step if it is one that
    /// the frames pass on.
    #[inline(never)]
    fn solve(&mut self, pause: u64) -> Result<Option<u8>, Declined> {
        let (index, spent) = (self.index, self.solver.spent);
        self.solver.start(
            index.judgment,
            false,
            &self.prover.values[..index.inputs],
            self.read,
            Search::First,
        );
        let Progress::Finished(id) = self.solver.resume(pause) else {
            return Err(Declined);
        };
        let (derivation, record) = (
            &self.solver.derivation,
            self.solver.derivation.records[id as usize],
        );
        // What the search makes of a goal that recurs depends on the goals below it.
        let recurs = |record: &Record| record.status == Status::Recurs;
        if self.solver.spent >= self.solver.budget
            || (self.solver.searched && record.status != Status::Failed)
            || derivation.records.iter().any(recurs)
        {
            return Err(Declined);
        }
        let form = (record.status == Status::Proved).then_some(record.form);
        if form.is_none_or(|form| form != 0 && !self.frames.is_empty()) {
            self.solver.spent = spent;
            return Ok(form);
        }
        let outputs: Vec<&Term> = derivation
            .terms(record.outputs, record.output_count.into())
            .skip(index.labels)
            .collect();
        self.check(|part| outputs[part])?;
        self.prover.values.truncate(index.context);
        self.prover.values.extend(outputs.into_iter().cloned());
        self.tally.nodes += derivation.count(self.prover.rules.grammar(), id, &mut self.tally.uses);
        (self.form, self.read) = (record.form, record.read_after);
        Ok(form)
    }
}

#[inline(always)]
fn recycled(spare: Option<Rc<Node>>, node: Node) -> Rc<Node> {
    if let Some(mut spare) = spare
        && let Some(old) = Rc::get_mut(&mut spare)
    {
        *old = node;
        return spare;
    }
    Rc::new(node)
}

/// A hash of a configuration apart from its phrase. Every frame has the same.
fn state_digest(index: &Index, inputs: &[Term]) -> u64 {
    index
        .state()
        .fold(0, |hash, at| mix(hash, inputs[at].digest()))
}
