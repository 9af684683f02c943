//! A run: resumable, with a budget. It keeps checkpoints, and builds the tree of a step when someone asks for it.

mod loops;
mod replay;

use super::{derivation::*, refocus::*, search::Wish, solver::*, *};
use crate::language::RuleId;
use crate::term::{SortId, Term};
use std::{cell::OnceCell, collections::BTreeMap, rc::Rc};

/// The least and the most work between checkpoints, and so about what going to a step repeats. A checkpoint holds
/// about as much as its step built, so they are spaced by at least some steps where that fits.
const CHECKPOINT_WORK: (u64, u64) = (2_000, 40_000);
const CHECKPOINT_STEPS: u64 = 16;
/// Stopping costs as much work as the evaluation context is deep. So a run goes on for so many times that before it
/// pauses, and before it makes a checkpoint.
const WORK_PER_FRAME: (u64, u64) = (2, 8);
/// A step that took this much work keeps its tree, while all such trees hold fewer than `KEPT_RECORDS`.
const HEAVY_STEP: u64 = 60_000;
const KEPT_RECORDS: usize = 3_000_000;

#[derive(Clone, Copy)]
struct Checkpoint {
    steps: u64,
    work: u64,
}

impl Checkpoint {
    /// Whether it is too far back, at a step that is so many frames deep.
    #[inline]
    fn is_long_before(self, steps: u64, work: u64, depth: u64) -> bool {
        let work = work - self.work;
        work >= CHECKPOINT_WORK.0.max(WORK_PER_FRAME.1 * depth)
            && (work >= CHECKPOINT_WORK.1 || steps - self.steps >= CHECKPOINT_STEPS)
    }
}

/// One transition.
#[derive(Clone, Debug)]
pub struct Step {
    /// From 1.
    pub number: u64,
    pub before: Configuration,
    pub after: Configuration,
    pub proof: Proof,
}

/// A run of one program, which may not have ended yet.
pub struct Run {
    pub problem: Rc<Problem>,
    solver: Solver,
    /// Whether the solver is in the middle of a goal.
    solving: bool,
    ending: Option<Ending>,
    /// The whole derivation of a run with no steps; else the failure of the step after the last.
    proof: Option<Proof>,
    steps: u64,
    tally: Tally,
    current: Configuration,
    checkpoints: Vec<(u64, Configuration)>,
    /// When the last checkpoint was made.
    checkpoint: Checkpoint,
    /// The configuration after the last step whose number is a power of two, for Brent's cycle detection.
    landmark: (u64, Configuration),
    /// The first step whose configuration comes round again.
    pub recurrence: Option<u64>,
    loop_end: Option<u64>,
    /// Which successor to take at some steps, in place of the first.
    picks: BTreeMap<u64, usize>,
    kept: BTreeMap<u64, Proof>,
    kept_records: usize,
    step_work: u64,
    /// The congruence rules that may be open at once, and how many more each extension allows.
    depth: (u64, u64),
    doubt: Option<Doubt>,
    first_choice: OnceCell<Option<u64>>,
}

impl Run {
    /// A run that has not started. `budget` bounds its steps, or its nodes if it has no steps.
    pub fn new(problem: Rc<Problem>, budget: u64) -> Run {
        let (mut solver, current) = (problem.solver(budget), problem.initial());
        solver.counts_goals = !problem.is_stepped();
        Run {
            solver,
            solving: false,
            ending: None,
            proof: None,
            steps: 0,
            tally: Tally::new(&problem.rules),
            checkpoints: vec![(0, current.clone())],
            checkpoint: Checkpoint { steps: 0, work: 0 },
            landmark: (0, current.clone()),
            current,
            recurrence: None,
            loop_end: None,
            picks: BTreeMap::new(),
            kept: BTreeMap::new(),
            kept_records: 0,
            step_work: 0,
            depth: (u64::MAX, 0),
            doubt: None,
            first_choice: OnceCell::new(),
            problem,
        }
    }

    /// Makes step `number` take the successor of that index, for each pair.
    pub fn picking(self, picks: impl IntoIterator<Item = (u64, usize)>) -> Run {
        Run {
            picks: picks.into_iter().collect(),
            ..self
        }
    }

    /// Cuts it off when a step lies `levels` deeper than the program is nested, since making the tree of such a step
    /// cannot pause. Each `extend` allows as many again.
    pub fn no_deeper_than(self, levels: u64) -> Run {
        let nesting = self.current.terms.iter().map(Term::height).max();
        Run {
            depth: (levels.saturating_add(nesting.unwrap_or(0).into()), levels),
            ..self
        }
    }

    /// Runs to the end, or to the end of the budget.
    pub fn finished(mut self) -> Run {
        while !self.advance(u64::MAX) {}
        self
    }

    /// Does about `work` rule applications, and says whether the run has ended.
    pub fn advance(&mut self, work: u64) -> bool {
        let pause = self.solver.work.get().saturating_add(work);
        while self.ending.is_none() {
            if !self.solving && self.solver.work.get() >= pause {
                return false;
            }
            if !self.solving && self.take_series(pause) {
                continue;
            }
            if !std::mem::replace(&mut self.solving, true) {
                self.step_work = self.solver.work.get();
                let wish = match self.solver.counts_goals {
                    true => Some(self.problem.wish()),
                    false => self.wish(self.steps + 1),
                };
                let Configuration { terms, read, .. } = &self.current;
                self.solver
                    .start_wishing(self.problem.goal.judgment, false, terms, *read, wish);
            }
            match self.solver.resume(pause) {
                Progress::Paused => return false,
                Progress::Limit(limit) => self.cut_off(limit),
                Progress::Finished(id) if self.solver.counts_goals => self.conclude(id),
                Progress::Finished(id) => self.take_step(id),
            }
        }
        true
    }

    /// Ends the run where it stands, as if its budget had run out.
    pub fn stop(&mut self) {
        if self.ending.is_none() {
            self.cut_off(Limit::Budget);
        }
    }

    /// Whether it was cut off, and a larger budget would get further.
    pub fn can_go_on(&self) -> bool {
        matches!(self.outcome(), Some(Outcome::Limit(limit)) if limit.is_budget())
            && self.doubt().is_none_or(Doubt::is_budget)
    }

    /// What the search has to say of a run whose outcome is a limit.
    pub fn doubt(&self) -> Option<&Doubt> {
        self.doubt.as_ref()
    }

    /// Lets a run that was cut off go on for another `more` of budget. Trees of it should be dropped first.
    pub fn extend(&mut self, more: u64) {
        if self.can_go_on() {
            (self.ending, self.doubt) = (None, None);
            self.first_choice.take();
            self.depth.0 = self.depth.0.saturating_add(self.depth.1);
            self.solver.budget = self.solver.budget.saturating_add(more);
            if let Some(proof) = self.proof.take() {
                self.solver.restore(proof);
            }
        }
    }

    /// Frees it with pauses, since a large derivation is a million small pieces.
    pub async fn discard(self) {
        let proofs = self.proof.into_iter().chain(self.kept.into_values());
        for derivation in proofs
            .filter_map(|proof| Rc::into_inner(proof.derivation))
            .chain([self.solver.derivation])
        {
            derivation.discard().await;
        }
    }

    fn wish(&self, step: u64) -> Option<Wish> {
        self.picks.contains_key(&step).then(|| Wish {
            all: true,
            ..Wish::default()
        })
    }

    /// The record of the successor that a step takes, from that of its first.
    fn picked(&self, derivation: &Derivation, step: u64, first: u32) -> u32 {
        let all = std::iter::successors(Some(first), |id| {
            Some(derivation.records[*id as usize].next).filter(|id| *id != NONE)
        });
        self.picks
            .get(&step)
            .and_then(|index| all.into_iter().nth(*index))
            .unwrap_or(first)
    }

    fn cut_off(&mut self, limit: Limit) {
        let proof = self
            .solving
            .then(|| self.solver.take(Progress::Limit(limit)));
        let store = proof.as_ref().and_then(|proof| self.last_store(proof));
        let ending = if self.solver.counts_goals {
            Ending {
                outcome: Outcome::Stuck,
                value: None,
                store,
            }
        } else {
            self.problem.ending_at(&self.current)
        };
        self.doubt = proof.as_ref().and_then(Proof::doubt).cloned();
        (self.proof, self.ending) = (proof, Some(ending.cut_off(limit)));
    }

    /// The store of the last goal that was tried.
    fn last_store(&self, proof: &Proof) -> Option<(Term, SortId)> {
        let grammar = self.problem.grammar();
        let unsettled = |proof: &Proof| {
            proof
                .premises()
                .rfind(|premise| premise.status() != Status::Proved)
        };
        let goals: Vec<Proof> = std::iter::successors(Some(proof.clone()), unsettled).collect();
        let store = |goal: Goal| {
            self.problem
                .store_among(&goal.inputs, &grammar.judgment(goal.judgment).inputs)
        };
        store(proof.goal(grammar))?;
        goals
            .iter()
            .rev()
            .find_map(|proof| store(proof.goal(grammar)))
    }

    /// Notes why an answer cannot be said to be a result or not, if it cannot.
    fn result(&mut self, ending: Ending, answer: &Answer) -> Ending {
        if let Outcome::Limit(_) = ending.outcome {
            self.doubt = self.problem.undecided_by(answer).map(Doubt::Depends);
        }
        ending
    }

    fn come_to_rest(&mut self) -> Ending {
        self.result(
            self.problem.ending_at(&self.current),
            &self.problem.as_answer(&self.current),
        )
    }

    fn conclude(&mut self, id: u32) {
        let proof = self.solver.take(Progress::Finished(id));
        self.ending = Some(match proof.answer() {
            Some(answer) => {
                self.tally.nodes =
                    proof
                        .derivation
                        .count(self.problem.grammar(), id, &mut self.tally.uses);
                self.result(self.problem.ending_of(&answer), &answer)
            }
            None => {
                let outcome = if proof.status() == Status::Failed {
                    Outcome::Stuck
                } else {
                    Outcome::Loops
                };
                Ending {
                    outcome,
                    value: None,
                    store: self.last_store(&proof),
                }
            }
        });
        self.proof = Some(proof);
    }

    /// Takes steps without their trees, up to the next one after which there is something to do. Gives `false` if
    /// the next step is one for the solver.
    fn take_series(&mut self, pause: u64) -> bool {
        let before_pick = self
            .picks
            .range(self.steps + 1..)
            .next()
            .map(|(step, _)| step - 1);
        let next_landmark = (self.steps + 1).next_power_of_two();
        let most = before_pick
            .into_iter()
            .chain(self.loop_end)
            .fold(next_landmark, u64::min)
            - self.steps;
        let (
            most_work,
            Solver {
                counts_goals,
                spent,
                budget,
                ..
            },
        ) = (self.solver.most_work(), &self.solver);
        if most == 0
            || *counts_goals
            || spent >= budget
            || self.work() >= most_work
            || self.current.is_open()
        {
            return false;
        }
        let (rules, start, last) = (
            self.problem.rules.clone(),
            self.current.clone(),
            self.checkpoint,
        );
        let (taken, started, pause) = (self.steps, self.work(), pause.min(most_work));
        let deepest = self.depth.0;
        let mut series = Series::new(
            &rules,
            &mut self.solver,
            &mut self.tally,
            self.problem.goal.judgment,
            start,
        );
        let enough = |steps: u64, work: u64, depth: u64| {
            steps == most
                || depth > deepest
                || (work >= pause && work - started >= WORK_PER_FRAME.0 * depth)
                || last.is_long_before(taken + steps, work, depth)
        };
        let whole = series.advance(Some(&self.landmark.1), enough);
        let (steps, depth) = (series.steps, series.depth());
        self.current = series.finish();
        if steps > 0 {
            self.arrive(steps, depth);
        }
        if whole && depth > deepest && self.ending.is_none() && self.steps > 0 {
            self.cut_off(Limit::Work);
        }
        whole
    }

    fn take_step(&mut self, first: u32) {
        let id = if self.picks.is_empty() {
            first
        } else {
            self.picked(&self.solver.derivation, self.steps + 1, first)
        };
        let record = self.solver.derivation.records[id as usize];
        if record.status != Status::Proved {
            let ending = self.come_to_rest();
            let ending = if record.status == Status::Failed {
                ending
            } else {
                Ending {
                    outcome: Outcome::Loops,
                    value: None,
                    ..ending
                }
            };
            self.proof =
                (ending.outcome != Outcome::Done).then(|| self.solver.take(Progress::Finished(id)));
            self.ending = Some(ending);
            return;
        }
        self.solving = false;
        if self.solver.spent >= self.solver.budget {
            return self.cut_off(Limit::Budget);
        }
        let (derivation, judgment) = (
            &self.solver.derivation,
            self.problem.grammar().judgment(record.judgment),
        );
        self.tally.nodes += derivation.count(self.problem.grammar(), id, &mut self.tally.uses);
        let outputs = derivation.terms(record.outputs, record.output_count.into());
        self.current.terms.truncate(judgment.context());
        self.current
            .terms
            .extend(outputs.skip(judgment.labels).cloned());
        self.current.read = record.read_after;
        if self.solver.work.get() - self.step_work >= HEAVY_STEP && self.kept_records < KEPT_RECORDS
        {
            self.kept_records += self.solver.derivation.size();
            self.kept
                .insert(self.steps + 1, self.solver.take(Progress::Finished(id)));
        }
        (self.current.form, self.solver.spent) = (record.form, self.solver.spent + 1);
        self.arrive(1, 0);
    }

    /// Counts the steps that have led to the current configuration.
    fn arrive(&mut self, steps: u64, depth: u64) {
        self.steps += steps;
        if self
            .checkpoint
            .is_long_before(self.steps, self.work(), depth)
        {
            self.checkpoints.push((self.steps, self.current.clone()));
            self.checkpoint = Checkpoint {
                steps: self.steps,
                work: self.work(),
            };
        }
        if self.current.form != 0 {
            self.ending = Some(self.come_to_rest());
        } else {
            self.watch_for_loop();
        }
    }

    /// `None` until the run has ended.
    pub fn ending(&self) -> Option<&Ending> {
        self.ending.as_ref()
    }

    pub fn outcome(&self) -> Option<Outcome> {
        self.ending().map(|ending| ending.outcome)
    }

    /// The transitions so far; `None` if the semantics has no steps.
    pub fn steps(&self) -> Option<u64> {
        (!self.solver.counts_goals).then_some(self.steps)
    }

    /// The rule applications in all the finished trees.
    pub fn nodes(&self) -> u64 {
        let language = self.problem.language();
        let uses = language.rules.iter().zip(&self.tally.uses);
        let auxiliary = uses.filter(|(rule, _)| language.grammar.is_auxiliary(rule.judgment));
        self.tally
            .nodes
            .saturating_sub(auxiliary.map(|(_, count)| count).sum())
    }

    /// How much of the budget has been used.
    pub fn spent(&self) -> u64 {
        self.solver.used()
    }

    /// The rule applications that have been tried, with a charge for those that were costly.
    pub fn work(&self) -> u64 {
        self.solver.work.get()
    }

    /// The rules that the finished trees use, each with its count.
    pub fn uses(&self) -> impl Iterator<Item = (RuleId, u64)> {
        let (language, mut uses) = (self.problem.language(), vec![0; self.tally.uses.len()]);
        for (id, count) in language.rule_ids().zip(&self.tally.uses) {
            if !language.grammar.is_auxiliary(language.rule(id).judgment) {
                uses[language.written_rule(id).0 as usize] += count;
            }
        }
        language
            .rule_ids()
            .zip(uses)
            .filter(|(_, count)| *count > 0)
    }

    /// What the rules that were used have to tell the reader.
    pub fn notes(&self) -> impl Iterator<Item = &str> {
        self.solver
            .noted
            .iter()
            .filter_map(|rule| self.problem.language().rule(*rule).note.as_deref())
    }

    /// The derivation of a run with no steps. For one in steps, the failed or unfinished step after the last.
    pub fn proof(&self) -> Option<&Proof> {
        self.proof.as_ref()
    }

    /// The last configuration so far.
    pub fn current(&self) -> &Configuration {
        &self.current
    }
}
