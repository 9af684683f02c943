//! A run: its summary, and its configurations and trees.

use super::{End, forest::Forest, versioned_text, versioned_value};
use crate::claim::{Question, outcome_name};
use crate::engine::{Outcome, Run};
use crate::export::TooLarge;
use crate::language::{Language, RuleId};
use crate::limits;
use crate::notation::Variables;
use crate::notation::explain;
use crate::pace::finish;
use crate::syntax::ANY;
use serde::Serialize;
use serde_json::{Value, value::RawValue};
use std::collections::BTreeMap;

/// Nodes to give of a run that has no end.
const GLIMPSE: usize = 1_000;

#[derive(Serialize)]
pub(super) struct Summary<'a> {
    #[serde(flatten)]
    pub end: Option<End>,
    pub steps: Option<u64>,
    pub nodes: u64,
    pub rules: BTreeMap<&'a str, u64>,
    pub claim: Option<bool>,
}

impl Summary<'_> {
    pub fn new(run: &Run) -> Summary<'_> {
        let end = |ending| End {
            outcome: outcome_name(run),
            ..End::new(&run.problem, ending)
        };
        Summary {
            end: run.ending().map(end),
            steps: run.steps(),
            nodes: run.nodes(),
            rules: Summary::by_name(run.problem.language(), run.uses()),
            claim: None,
        }
    }

    pub fn by_name(
        language: &Language,
        uses: impl Iterator<Item = (RuleId, u64)>,
    ) -> BTreeMap<&str, u64> {
        let mut rules = BTreeMap::new();
        for (rule, count) in uses {
            *rules.entry(language.rule(rule).name.as_str()).or_default() += count;
        }
        rules
    }
}

/// From each location of the last store to the variable that it was made for, in a language that has both.
fn variables(run: &Run) -> Option<super::Object> {
    let (variables, (store, _)) = (Variables::of(run)?, run.ending()?.store.as_ref()?);
    let show = |term| run.problem.grammar().show(term, ANY);
    let entries = store.as_map()?.sorted().into_iter();
    Some(super::object(entries.filter_map(|(at, _)| {
        Some((show(at), show(variables.name(at)?)))
    })))
}

#[derive(Serialize)]
struct Transition {
    step: u64,
    from: usize,
    to: usize,
    root: usize,
}

#[derive(Serialize)]
struct Whole<'a> {
    #[serde(flatten)]
    summary: Summary<'a>,
    language: &'a str,
    semantics: &'a str,
    explanation: Option<String>,
    /// The judgment that was asked, with its result.
    answer: Option<String>,
    remarks: &'a [String],
    variables: Option<super::Object>,
    complete: bool,
    configurations: Vec<String>,
    transitions: Vec<Transition>,
    root: Option<usize>,
    tree_nodes: Vec<Box<RawValue>>,
}

/// How a run that has ended went.
pub fn summary(run: &Run) -> Value {
    versioned_value(Summary::new(run))
}

/// The summary of a run, with its configurations and its trees, or those of one step.
pub fn run(run: &Run, step: Option<u64>) -> Result<String, TooLarge> {
    finish(run_paced(run, step))
}

/// The same, with a pause after each node.
pub async fn run_paced(run: &Run, step: Option<u64>) -> Result<String, TooLarge> {
    whole_run(run, None, step).await
}

pub(super) async fn whole_run(
    run: &Run,
    question: Option<&Question>,
    step: Option<u64>,
) -> Result<String, TooLarge> {
    let (problem, mut forest) = (&run.problem, Forest::default());
    let endless =
        step.is_none() && matches!(run.outcome(), Some(Outcome::Limit(_) | Outcome::Loops));
    let room = if endless { GLIMPSE } else { limits::JSON_NODES };
    if step.is_none() && !endless && run.nodes() > room as u64 {
        return Err(TooLarge::Nodes);
    }
    let show = |configuration: &_| problem.grammar().show(&problem.show(configuration), ANY);
    let (mut configurations, mut transitions, mut whole) = (Vec::new(), Vec::new(), true);
    let wanted = if step.is_some() { 1 } else { usize::MAX };
    for taken in run.steps_from(step.unwrap_or(1)).take(wanted) {
        if forest.nodes.len() >= room {
            whole = false;
            break;
        }
        if configurations.is_empty() {
            configurations.push(show(&taken.before));
        }
        let to = configurations.len();
        configurations.push(show(&taken.after));
        forest.size.add(&configurations[to])?;
        let (root, opened) = forest.add_proof(problem, &taken.proof, room).await?;
        whole &= opened;
        transitions.push(Transition {
            step: taken.number,
            from: to - 1,
            to,
            root,
        });
    }
    if configurations.is_empty() && run.steps().is_some() {
        configurations.push(show(run.current()));
    }
    let last = match run.proof() {
        Some(proof) if step.is_none() || transitions.is_empty() => {
            Some(forest.add_proof(problem, proof, room).await?)
        }
        _ => None,
    };
    let language = problem.language();
    Ok(versioned_text(Whole {
        summary: Summary {
            claim: question.and_then(|question| question.claim(run)),
            ..Summary::new(run)
        },
        answer: question
            .and_then(|question| question.filled(run))
            .map(|filled| problem.grammar().show(&filled, ANY)),
        remarks: question.map_or(&[], Question::remarks),
        variables: variables(run),
        language: &language.id,
        semantics: &language.semantics[problem.semantics].id,
        explanation: explain(run).map(|explanation| explanation.sentence),
        complete: whole && last.is_none_or(|(_, opened)| opened),
        configurations,
        transitions,
        root: last.map(|(root, _)| root),
        tree_nodes: forest.nodes,
    }))
}
