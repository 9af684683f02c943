//! What the page says of a run, as plain values.

use stepladder::engine::{Outcome, Proof, Run, Step};
use stepladder::notation::{Brevity, Explanation, Names, Remedy, configuration_focus, headline};
use stepladder::syntax::{ANY, Token};

#[derive(Clone, Default, PartialEq)]
pub struct Report {
    pub headline: String,
    /// `None` while it runs.
    pub outcome: Option<Outcome>,
    /// Whether more budget could take it further.
    pub can_go_on: bool,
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

impl Report {
    pub(super) fn new(run: &Run, explanation: Option<&Explanation>, budget: u64) -> Report {
        let parts =
            |why: &Explanation| (why.sentence.clone(), why.others.clone(), why.remedy.clone());
        let (sentence, others, remedy) = explanation.map(parts).unwrap_or_default();
        Report {
            headline: headline(run),
            outcome: run.outcome(),
            can_go_on: run.can_go_on(),
            steps: run.steps(),
            trees: run.steps().unwrap_or(0) + u64::from(run.proof().is_some()),
            progress: run.spent() as f64 / budget as f64,
            sentence,
            others,
            remedy,
            notes: run.notes().map(String::from).collect(),
        }
    }
}

/// One of several steps that can be taken.
#[derive(Clone, PartialEq)]
pub struct Choice {
    pub rule: String,
    pub label: Vec<Token>,
    pub result: Vec<Token>,
    pub taken: bool,
}

/// The steps that could be taken in place of one, if there are several.
pub(super) fn alternatives(names: &Names, step: &Step) -> Vec<Choice> {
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
