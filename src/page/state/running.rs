//! A run, with what the page says and shows of it.

use super::report::{Choice, Report};
use crate::page::canvas::Stage;
use std::rc::Rc;
use stepladder::claim::Question;
use stepladder::engine::{Proof, Run, Step};
use stepladder::language::{Language, Request};
use stepladder::notation::{
    Brevity, Drawn, Explanation, Figure, Names, Remedy, Tree, calculation, configuration_focus,
    headline, type_error,
};
use stepladder::syntax::{ANY, JudgmentKind};

/// The most lines of a function's calculation that are shown.
const CALCULATION_LINES: usize = 200;

/// What a run is made from.
#[derive(Clone)]
pub struct Posed {
    pub language: Rc<Language>,
    pub request: Request,
    pub picks: Vec<(u64, usize)>,
    /// Whether to run the program, or only to read it.
    pub runs: bool,
}

impl Posed {
    pub(super) fn is_about(&self, language: &Rc<Language>, request: &Request) -> bool {
        Rc::ptr_eq(&self.language, language) && self.request == *request
    }

    /// Whether it has another program, under the same rules.
    pub(super) fn is_edit_of(&self, old: &Posed) -> bool {
        Rc::ptr_eq(&self.language, &old.language)
            && self.request.semantics == old.request.semantics
            && self.request.program != old.request.program
    }
}

impl PartialEq for Posed {
    fn eq(&self, other: &Posed) -> bool {
        self.is_about(&other.language, &other.request)
            && (&self.picks, self.runs) == (&other.picks, other.runs)
    }
}

pub struct Running {
    pub posed: Posed,
    pub question: Rc<Question>,
    /// It stands still while an export or a search has a share of it.
    pub run: Rc<Run>,
    pub names: Rc<Names>,
    pub explanation: Option<Explanation>,
    pub budget: u64,
}

impl Running {
    pub fn report(&self) -> Report {
        let Running { question, run, .. } = self;
        let parts =
            |why: &Explanation| (why.sentence.clone(), why.others.clone(), why.remedy.clone());
        let (sentence, others, remedy) = self.explanation.as_ref().map(parts).unwrap_or_default();
        // A judgment has its state in it, where the page cannot add to it.
        let helps =
            |remedy: &Remedy| !(question.is_judgment() && matches!(remedy, Remedy::Declare(_)));
        let remarks = question.remarks().iter().map(String::as_str);
        let filled = run
            .ending()
            .filter(|_| self.is_stepped())
            .and_then(|_| question.filled(run));
        Report {
            headline: headline(run),
            outcome: run.outcome(),
            can_go_on: run.can_go_on(),
            steps: run.steps(),
            trees: run.steps().unwrap_or(0) + u64::from(run.proof().is_some()),
            progress: run.spent() as f64 / self.budget as f64,
            sentence,
            others,
            remedy: remedy.filter(helps),
            notes: remarks.chain(run.notes()).map(String::from).collect(),
            filled: filled
                .map(|judgment| self.names.print(&judgment, ANY, Brevity::NONE, &[], 120)),
            ill_typed: type_error(run)
                .filter(|_| !question.is_judgment())
                .map(|error| error.span),
            claim: None,
        }
    }

    /// With no steps, the root of the tree is the judgment filled in.
    fn is_stepped(&self) -> bool {
        self.run.problem.is_stepped()
    }

    /// Puts a step's tree on a stage, and gives the steps that could be taken in its place.
    pub fn show(&self, step: u64, stage: Stage) -> Vec<Choice> {
        let Running { run, names, .. } = self;
        let (problem, grammar) = (&run.problem, names.grammar());
        if let Some(taken) = run.step(step) {
            stage.show_step(Tree::new(problem.clone(), &taken.proof), names);
            return alternatives(names, &taken);
        }
        let is_call = grammar.judgment(problem.goal.judgment).kind == JudgmentKind::Function;
        let line =
            |term, limit| stage.show_line(names.print(&term, ANY, Brevity::NONE, &[], limit));
        match run.proof() {
            Some(proof) if is_call && proof.answer().is_some() => {
                stage.show_lines(self.calculation())
            }
            Some(proof) => {
                let trail = self.explanation.as_ref().map(|why| &why.trail[..]);
                stage.show(
                    Tree::new(problem.clone(), proof),
                    names,
                    trail.unwrap_or_default(),
                );
            }
            None if run.ending().is_some() => line(problem.show(run.current()), 250),
            None => line(problem.goal.instance(grammar, None), 30),
        }
        Vec::new()
    }

    /// The call that was asked, with each call that it makes under it.
    fn calculation(&self) -> Figure {
        let (mut pending, mut nodes) = (vec![(self.run.problem.goal.clone(), 0)], Vec::new());
        while let Some((call, depth)) = pending.pop().filter(|_| nodes.len() < CALCULATION_LINES) {
            let (judgment, calls) = calculation(&self.names, &call, Brevity::NONE);
            pending.extend(calls.into_iter().rev().map(|call| (call, depth + 1)));
            nodes.push(Drawn {
                id: nodes.len(),
                depth,
                judgment,
                ..Drawn::default()
            });
        }
        Figure { nodes }
    }
}

/// The steps that could be taken in place of one, if there are several.
fn alternatives(names: &Names, step: &Step) -> Vec<Choice> {
    let problem = &names.problem;
    let successors = problem
        .successors(&step.before)
        .filter(|all| all.len() > 1)
        .unwrap_or_default();
    let choice = |proof: &Proof| {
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
