//! One text on the screen. It is read, then run or checked a slice at a time, and the tree of the
//! chosen step goes on its stage.

use super::checked::Checked;
use super::report::{Choice, Report};
use super::running::{Posed, Running};
use crate::page::browser::{self, Job, for_a_slice, in_slices, rest_after};
use crate::page::canvas::{LEGEND, Stage};
use crate::page::widgets::COLOURED;
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::claim::{self, Claim, Input, Question};
use stepladder::engine::{InputError, Problem, Run};
use stepladder::language::RuleId;
use stepladder::limits;
use stepladder::notation::{Brevity, Legend, Names, explain};
use stepladder::pace::pause;
use stepladder::syntax::Token;

/// Rule applications between looks at the clock.
const BURST: u64 = 5_000;
/// Milliseconds between reports of a run's progress. Drawing one in every frame would take a third
/// of its time.
const PROGRESS_INTERVAL: f64 = 80.0;
/// A tree with more nodes than this takes longer to fit and draw than a keystroke should.
const QUICKLY_DRAWN: u64 = 100;

#[derive(Clone, Copy)]
pub struct Session {
    pub is_main: bool,
    pub posed: StoredValue<Option<Posed>, LocalStorage>,
    running: StoredValue<Option<Running>, LocalStorage>,
    checked: StoredValue<Option<Checked>, LocalStorage>,
    pub reading: Job,
    advancing: Job,
    searching: Job,
    discarding: Job,
    /// Busy while a run's result is shown ahead of its tree.
    pub drawing: Job,
    /// The last program that could be read.
    pub problem: RwSignal<Option<Rc<Problem>>, LocalStorage>,
    pub error: RwSignal<Option<InputError>>,
    pub report: RwSignal<Report>,
    /// Fires when a run starts and when it ends.
    pub settled: Trigger,
    pub step: RwSignal<u64>,
    /// The step that was asked for, which the run may not have reached yet.
    wanted: StoredValue<u64>,
    pub choices: RwSignal<Vec<Choice>>,
    /// What the tree of a claim is.
    pub heading: RwSignal<Option<String>>,
    /// Whether the text is a program, and not a judgment.
    pub is_program: StoredValue<bool>,
    pub stage: Stage,
}

impl Session {
    pub fn new(is_main: bool, presenting: Signal<bool>) -> Session {
        Session {
            is_main,
            posed: StoredValue::new_local(None),
            running: StoredValue::new_local(None),
            checked: StoredValue::new_local(None),
            reading: Job::new(),
            advancing: Job::new(),
            searching: Job::new(),
            discarding: Job::new(),
            drawing: Job::new(),
            problem: RwSignal::new_local(None),
            error: RwSignal::new(None),
            report: RwSignal::new(Report::default()),
            settled: Trigger::new(),
            step: RwSignal::new(1),
            wanted: StoredValue::new(1),
            choices: RwSignal::new(Vec::new()),
            heading: RwSignal::new(None),
            is_program: StoredValue::new(true),
            stage: Stage::new(presenting),
        }
    }

    pub fn with_run<T>(self, using: impl FnOnce(&Run, &Rc<Names>) -> T) -> Option<T> {
        self.running.with_value(|running| {
            running
                .as_ref()
                .map(|running| using(&running.run, &running.names))
        })
    }

    /// The names in its tree and its list of steps.
    pub fn names(self) -> Option<Rc<Names>> {
        self.stage
            .names()
            .or_else(|| self.with_run(|_, names| names.clone()))
    }

    /// The names in some rows that are not defined under the tree, with their definitions.
    pub fn other_names(self, rows: &[&[Token]], brevity: Brevity) -> Legend {
        let legend = |names: Rc<Names>| names.legend_of_rows(rows, brevity, LEGEND);
        let mut legend = self.names().map(legend).unwrap_or_default();
        self.stage
            .shown
            .with(|shown| legend.retain(|own| shown.legend.iter().all(|other| other.0 != own.0)));
        legend
    }

    /// The run and its names, for work that goes on between frames.
    pub fn shared(self) -> Option<(Rc<Run>, Rc<Names>)> {
        self.running.with_value(|running| {
            running
                .as_ref()
                .map(|running| (running.run.clone(), running.names.clone()))
        })
    }

    pub fn question(self) -> Option<Rc<Question>> {
        self.running
            .with_value(|running| Some(running.as_ref()?.question.clone()))
    }

    /// The report on the claim, if the text is one.
    pub fn claim(self) -> Option<Rc<claim::Report>> {
        self.checked
            .with_value(|checked| Some(checked.as_ref()?.report.clone()))
    }

    /// The rules that the run or the claim uses, each with its count.
    pub fn uses(self) -> Vec<(RuleId, u64)> {
        self.settled.track();
        let of_run = self.with_run(|run, _| run.uses().collect());
        of_run
            .or_else(|| Some(self.claim()?.uses().collect()))
            .unwrap_or_default()
    }

    fn change_run<T>(self, change: impl FnOnce(&mut Run) -> T) -> Option<T> {
        self.running
            .try_update_value(|running| Rc::get_mut(&mut running.as_mut()?.run).map(change))
            .flatten()
    }

    fn is_unfinished(self) -> bool {
        self.with_run(|run, _| run.ending().is_none()) == Some(true)
    }

    /// Reads a program, runs it and shows a step. What has not changed is not done again. Calls
    /// `then` once it is read.
    pub fn pose(self, posed: Posed, step: u64, then: impl FnOnce() + 'static) {
        if self.posed.with_value(|old| old.as_ref() != Some(&posed)) {
            self.posed.set_value(Some(posed.clone()));
            self.wanted.set_value(step.max(1));
            self.advancing.cancel();
            self.searching.cancel();
            self.reading.start(async move {
                self.read(posed).await;
                then();
            });
        } else if untrack(|| self.reading.is_busy()) {
            self.wanted.set_value(step.max(1));
        } else {
            if posed.runs && step.max(1) != self.wanted.get_value() {
                self.go(step);
            }
            then();
        }
    }

    async fn read(self, posed: Posed) {
        let Posed {
            language,
            request,
            runs,
            ..
        } = &posed;
        // Typing in a long text has taken the browser much of this task already.
        if request.program.len() > COLOURED {
            browser::breathe().await;
        }
        let start = browser::now();
        // A comparison is of two semantics, so there the judgment's form must not choose.
        let choice = if self.is_main {
            claim::Choice::Preferred
        } else {
            claim::Choice::Fixed
        };
        let input = match in_slices(claim::read_paced(language, request, choice)).await {
            Ok(input) => input,
            Err(error) => {
                self.error.set(Some(error));
                return self.stop();
            }
        };
        // Another choice of step keeps the names, which the graph has too.
        let same = |running: &&Running| running.posed.is_about(language, request);
        let names = self
            .running
            .with_value(|running| Some(running.as_ref().filter(same)?.names.clone()));
        let is_edit = self.running.with_value(|running| {
            running
                .as_ref()
                .is_some_and(|running| posed.is_edit_of(&running.posed))
        });
        self.discard();
        rest_after(start).await;
        self.error.set(None);
        self.is_program
            .set_value(matches!(&input, Input::Question(question) if !question.is_judgment()));
        self.problem.set(Some(input.problem()));
        self.choices.set(Vec::new());
        self.heading.set(None);
        match input {
            _ if !runs => self.report.set(Report::default()),
            Input::Question(question) => return self.run(question, posed, names, is_edit),
            Input::Claim(claim) => self.check(&claim).await,
        }
        self.settled.notify();
    }

    fn run(self, question: Question, posed: Posed, names: Option<Rc<Names>>, is_edit: bool) {
        let mut run = Run::new(question.problem.clone(), limits::BUDGET)
            .picking(posed.picks.clone())
            .no_deeper_than(limits::STEP_DEPTH);
        for_a_slice(|| run.advance(BURST));
        // Someone who is typing waits for the result, and a large tree can follow in the next frame.
        let is_large = run.steps().is_none() && run.spent() > QUICKLY_DRAWN;
        let is_presented = self.stage.presenting.get_untracked();
        if is_edit && is_large && run.ending().is_some() && !is_presented {
            self.drawing.start(async move {
                browser::after_frame().await;
                self.catch_up();
            });
        }
        self.running.set_value(Some(Running {
            question: Rc::new(question),
            posed,
            names: Rc::new(names.map_or_else(|| Names::of(&run), |names| names.carried_to(&run))),
            run: Rc::new(run),
            explanation: None,
            budget: limits::BUDGET,
        }));
        self.settle();
        self.keep_running();
    }

    /// Checks a claim, and shows its first fault unless a later tree was asked for.
    async fn check(self, claim: &Claim) {
        let checked = Checked::new(in_slices(claim.check_paced(limits::BUDGET)).await);
        let focus = checked.report.focus() as u64 + 1;
        self.report.set(checked.report());
        self.checked.set_value(Some(checked));
        self.show(
            Some(self.wanted.get_value())
                .filter(|step| *step > 1)
                .unwrap_or(focus),
        );
    }

    /// Lets go of the run or the claim.
    fn discard(self) {
        self.drawing.cancel();
        self.stage.forget();
        self.checked.set_value(None);
        let run = self
            .running
            .try_update_value(Option::take)
            .flatten()
            .and_then(|running| Rc::into_inner(running.run));
        // A run does not grow while the one before it is being freed, so two in a row are never
        // both large.
        if let Some(run) = run.filter(|_| !self.discarding.is_busy()) {
            self.discarding.start(in_slices(run.discard()));
        }
    }

    fn keep_running(self) {
        if !self.is_unfinished() {
            return;
        }
        self.advancing.start(async move {
            browser::after_frame().await;
            let mut published = browser::now();
            while self.discarding.is_busy()
                || self.change_run(|run| for_a_slice(|| run.advance(BURST))) != Some(true)
            {
                if browser::now() - published > PROGRESS_INTERVAL {
                    self.publish();
                    published = browser::now();
                }
                browser::breathe().await;
            }
            // Ending a large run and showing it are a task each.
            browser::breathe().await;
            self.settle();
        });
    }

    fn publish(self) {
        let report = self
            .running
            .with_value(|running| running.as_ref().map(Running::report));
        self.report.set(report.unwrap_or_default());
    }

    /// Shows a run that has just started or just ended.
    fn settle(self) {
        self.running.update_value(|running| {
            if let Some(running) = running {
                running.explanation = explain(&running.run);
            }
        });
        self.publish();
        if !untrack(|| self.drawing.is_busy()) {
            self.catch_up();
        }
        self.settled.notify();
    }

    /// Shows the step that was asked for, unless it is on the stage.
    fn catch_up(self) {
        if self.stage.is_empty() || self.step.get_untracked() != self.wanted.get_value() {
            self.go(self.wanted.get_value());
        }
    }

    pub fn stop(self) {
        if self.is_unfinished() {
            self.intervene(Run::stop);
        }
    }

    /// Goes on with a run that was stopped or cut off.
    pub fn resume(self) {
        // The tree and the explanation share the derivation, which would otherwise have to be
        // copied.
        self.stage.forget();
        self.running.update_value(|running| {
            if let Some(running) = running {
                running.explanation = None;
                running.budget += limits::BUDGET;
            }
        });
        self.intervene(|run| run.extend(limits::BUDGET));
    }

    /// Makes a change to the run as soon as nothing else has a share of it, and shows what comes of
    /// it.
    fn intervene(self, change: fn(&mut Run)) {
        self.searching.cancel();
        self.advancing.start(async move {
            while self.change_run(change).is_none() && self.shared().is_some() {
                browser::breathe().await;
            }
            self.settle();
            self.keep_running();
        });
    }

    /// Shows a step, or the nearest that there is.
    pub fn go(self, step: u64) {
        self.wanted.set_value(step.max(1));
        self.show(step);
    }

    fn show(self, step: u64) {
        let step = step.clamp(1, self.report.with_untracked(|report| report.trees.max(1)));
        self.step.set(step);
        if let Some(running) = &*self.running.read_value() {
            self.choices.set(running.show(step, self.stage));
        } else if let Some(checked) = &*self.checked.read_value() {
            self.heading.set(checked.show(step, self.stage));
        }
    }

    /// Finds the next use of a rule after what is shown, going round to the start. `go` moves to a
    /// step.
    pub fn find(self, rule: RuleId, go: impl Fn(u64) + 'static) {
        self.stage.lit.set(Some(rule));
        let Some(steps) = self.with_run(|run, _| run.steps()).flatten() else {
            return self.stage.find(rule);
        };
        let Some((run, _)) = self
            .shared()
            .filter(|(run, _)| run.uses().any(|(used, _)| used == rule))
        else {
            return;
        };
        let from = self.step.get_untracked().min(steps);
        let search = async move {
            for step in run
                .steps_from(from + 1)
                .chain(run.steps_from(1).take(from as usize))
            {
                if step.proof.uses(rule) {
                    return Some(step.number);
                }
                pause().await;
            }
            None
        };
        self.searching.start(async move {
            if let Some(step) = in_slices(search).await {
                go(step);
                self.stage.find(rule);
            }
        });
    }
}
