//! One program's run: reads it, runs it a slice at a time, and puts the chosen step's tree on its stage.

use super::{browser, stage::Stage};
use leptos::{prelude::*, task::spawn_local};
use std::rc::Rc;
use stepladder::engine::{InputError, Outcome, Problem, Run};
use stepladder::language::{Language, Request, RuleId};
use stepladder::limits;
use stepladder::notation::{Brevity, Explanation, Names, Remedy, Tree, configuration_focus, explain, headline};
use stepladder::syntax::{ANY, Token};

/// Rule applications between looks at the clock, and steps between them when searching.
const BURST: u64 = 2_000;
const SEARCHED: usize = 500;

/// What the page says of a run.
#[derive(Clone, Default, PartialEq)]
pub struct Report {
    pub headline: String,
    /// `None` while it runs.
    pub outcome: Option<Outcome>,
    pub steps: Option<u64>,
    /// The steps, and one more if there is a failed or unfinished one after them.
    pub trees: u64,
    /// The part of the budget that is spent.
    pub progress: f64,
    pub sentence: String,
    pub others: Vec<String>,
    pub remedy: Option<Remedy>,
    pub notes: Vec<String>,
}

/// One of several steps that can be taken.
#[derive(Clone, PartialEq)]
pub struct Choice {
    pub rule: String,
    pub label: Vec<Token>,
    pub result: Vec<Token>,
    pub taken: bool,
}

/// What a run was made from.
type Key = (Rc<Language>, Request, Vec<(u64, usize)>, bool);

struct Running {
    run: Run,
    names: Rc<Names>,
    explanation: Option<Explanation>,
    budget: u64,
}

#[derive(Clone, Copy)]
pub struct Session {
    pub is_main: bool,
    key: StoredValue<Option<Key>, LocalStorage>,
    running: StoredValue<Option<Running>, LocalStorage>,
    /// Counts the runs, so that work on an old one can tell that it is not wanted.
    epoch: StoredValue<u64>,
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
    pub stage: Stage,
}

impl Session {
    pub fn new(is_main: bool) -> Session {
        Session {
            is_main,
            key: StoredValue::new_local(None),
            running: StoredValue::new_local(None),
            epoch: StoredValue::new(0),
            problem: RwSignal::new_local(None),
            error: RwSignal::new(None),
            report: RwSignal::new(Report::default()),
            settled: Trigger::new(),
            step: RwSignal::new(1),
            wanted: StoredValue::new(1),
            choices: RwSignal::new(Vec::new()),
            stage: Stage::new(),
        }
    }

    pub fn with_run<T>(self, using: impl FnOnce(&Run, &Rc<Names>) -> T) -> Option<T> {
        self.running.with_value(|running| running.as_ref().map(|it| using(&it.run, &it.names)))
    }

    /// Reads a request and, if `runs`, runs it and shows a step. What has not changed is not done again.
    pub fn pose(self, language: &Rc<Language>, request: &Request, picks: &[(u64, usize)], step: u64, runs: bool) {
        let same = |key: &Key| Rc::ptr_eq(&key.0, language) && key.1 == *request && key.2 == picks && key.3 == runs;
        if self.key.with_value(|key| key.as_ref().is_some_and(same)) {
            if runs && step.max(1) != self.wanted.get_value() {
                self.go(step);
            }
            return;
        }
        self.key.set_value(Some((language.clone(), request.clone(), picks.to_vec(), runs)));
        let problem = Problem::new(language, request).map(Rc::new);
        self.error.set(problem.as_ref().err().cloned());
        let Ok(problem) = problem else { return self.stop() };
        self.epoch.update_value(|epoch| *epoch += 1);
        self.problem.set(Some(problem.clone()));
        self.stage.forget();
        self.running.set_value(None);
        self.choices.set(Vec::new());
        if runs {
            let mut run = Run::new(problem, limits::BUDGET).picking(picks.iter().copied());
            browser::for_a_slice(|| run.advance(BURST));
            self.running.set_value(Some(Running {
                names: Rc::new(Names::of(&run)),
                run,
                explanation: None,
                budget: limits::BUDGET,
            }));
            self.wanted.set_value(step.max(1));
            self.settle();
            self.keep_running();
        } else {
            self.report.set(Report::default());
            self.settled.notify();
        }
    }

    fn keep_running(self) {
        let epoch = self.epoch.get_value();
        let wanted =
            move || self.epoch.get_value() == epoch && self.with_run(|run, _| run.ending().is_none()) == Some(true);
        spawn_local(async move {
            while wanted() {
                browser::breathe().await;
                if wanted() {
                    let advance = |running: &mut Option<Running>| {
                        running.as_mut().is_some_and(|it| browser::for_a_slice(|| it.run.advance(BURST)))
                    };
                    if self.running.try_update_value(advance) == Some(true) { self.settle() } else { self.publish() }
                }
            }
        });
    }

    fn publish(self) {
        let report = |Running { run, explanation, budget, .. }: &Running| {
            let (sentence, others, remedy) = explanation
                .as_ref()
                .map(|it| (it.sentence.clone(), it.others.clone(), it.remedy.clone()))
                .unwrap_or_default();
            Report {
                headline: headline(run),
                outcome: run.outcome(),
                steps: run.steps(),
                trees: run.steps().unwrap_or(0) + u64::from(run.proof().is_some()),
                progress: run.spent() as f64 / *budget as f64,
                sentence,
                others,
                remedy,
                notes: run.notes().map(String::from).collect(),
            }
        };
        self.report.set(self.running.with_value(|running| running.as_ref().map(report)).unwrap_or_default());
    }

    /// Shows a run that has just started or just ended.
    fn settle(self) {
        self.running.update_value(|running| running.iter_mut().for_each(|it| it.explanation = explain(&it.run)));
        self.publish();
        if self.stage.is_empty() || self.step.get_untracked() != self.wanted.get_value() {
            self.go(self.wanted.get_value());
        }
        self.settled.notify();
    }

    pub fn stop(self) {
        if self.with_run(|run, _| run.ending().is_none()) == Some(true) {
            self.running.update_value(|running| running.iter_mut().for_each(|it| it.run.stop()));
            self.settle();
        }
    }

    /// Goes on with a run that was stopped or cut off.
    pub fn resume(self) {
        self.epoch.update_value(|epoch| *epoch += 1);
        // The tree shares the derivation, which would otherwise have to be copied.
        self.stage.forget();
        self.running.update_value(|running| {
            if let Some(it) = running {
                it.explanation = None;
                it.run.extend(limits::BUDGET);
                it.budget += limits::BUDGET;
            }
        });
        self.settle();
        self.keep_running();
    }

    /// Shows a step, or the nearest that there is.
    pub fn go(self, step: u64) {
        self.wanted.set_value(step.max(1));
        let step = step.clamp(1, self.report.with_untracked(|report| report.trees.max(1)));
        self.step.set(step);
        self.running.with_value(|running| {
            let Some(Running { run, names, explanation, .. }) = running else { return };
            let taken = run.step(step);
            self.choices.set(taken.as_ref().map(|taken| choices(names, taken)).unwrap_or_default());
            match (taken, run.proof()) {
                (Some(taken), _) => self.stage.show(Tree::new(run.problem.clone(), &taken.proof), names, &[]),
                (_, Some(proof)) => self.stage.show(
                    Tree::new(run.problem.clone(), proof),
                    names,
                    explanation.as_ref().map_or(&[], |it| &it.trail),
                ),
                _ if run.ending().is_some() => {
                    self.stage.show_line(names.print(&run.problem.show(run.current()), ANY, Brevity::NONE, &[], 250))
                }
                _ => self.stage.show_line(names.print(
                    &run.problem.goal.instance(names.grammar(), None),
                    ANY,
                    Brevity::NONE,
                    &[],
                    30,
                )),
            }
        });
    }

    /// Finds the next use of a rule after what is shown, going round to the start. `go` moves to a step.
    pub fn find(self, rule: RuleId, go: impl Fn(u64) + 'static) {
        self.stage.lit.set(Some(rule));
        let Some(steps) = self.report.with_untracked(|report| report.steps) else { return self.stage.find(rule) };
        let (epoch, from) = (self.epoch.get_value(), self.step.get_untracked());
        let used = self.with_run(|run, _| run.uses().any(|(used, _)| used == rule)) == Some(true);
        spawn_local(async move {
            let starts = (from + 1..=steps).step_by(SEARCHED).chain((1..=from).step_by(SEARCHED));
            for start in starts.take_while(|_| used && self.epoch.get_value() == epoch) {
                if let Some(Some(step)) =
                    self.with_run(|run, _| run.steps_from(start).take(SEARCHED).find(|step| step.proof.uses(rule)))
                {
                    go(step.number);
                    return self.stage.find(rule);
                }
                browser::breathe().await;
            }
        });
    }
}

fn choices(names: &Names, step: &stepladder::engine::Step) -> Vec<Choice> {
    let problem = &names.problem;
    let successors = problem.successors(&step.before).filter(|all| all.len() > 1).unwrap_or_default();
    let choice = |proof: &stepladder::engine::Proof| {
        let (answer, rule) = (proof.answer()?, problem.working_rule(proof)?);
        let result = names.print(
            &problem.show(&problem.after(&answer)),
            ANY,
            Brevity::LEVELS[1],
            &configuration_focus(problem, proof)[1],
            40,
        );
        let taken = step.proof.answer().as_ref() == Some(&answer);
        Some(Choice {
            rule: problem.language().rule(rule).name.clone(),
            label: problem.label(&answer.outputs),
            result,
            taken,
        })
    };
    successors.iter().take(60).filter_map(choice).collect()
}
