//! Outcomes in plain sentences, in the terms of the rules.

use super::diagnosis::trail;
use super::misses::stuck;
use super::type_error::typing_sentence;
use super::unset::unset_variable;
use super::variables::Variables;
use crate::engine::{Doubt, Graph, Limit, Outcome, Problem, Proof, Run, Status};
use crate::syntax::{ANY, JudgmentKind};
use crate::term::Term;
use crate::text::{counted, grouped};

/// Something that the reader can do about a stuck run.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remedy {
    /// Give these names a value in the state.
    Declare(Vec<String>),
    MoreInput,
}

/// Why a run did not end with a result.
#[derive(Clone, Debug, Default)]
pub struct Explanation {
    pub sentence: String,
    /// Why each other rule does not apply.
    pub others: Vec<String>,
    /// The goals from the root to the one that is to blame.
    pub trail: Vec<Proof>,
    pub remedy: Option<Remedy>,
}

/// A run's outcome in a few words.
pub fn headline(run: &Run) -> String {
    let grammar = run.problem.grammar();
    let done = if run.steps().is_some() {
        counted(run.steps().unwrap_or(0), "step")
    } else {
        counted(run.spent(), "goal")
    };
    let Some(ending) = run.ending() else {
        return format!("Running: {done} so far");
    };
    // A value with locations in it, such as an environment, needs them in the store too.
    let has_locations = |(value, _): &(Term, _)| {
        value
            .subterms()
            .any(|part| matches!(part, Term::Location(_) | Term::Map(_)))
    };
    let store = ending
        .store
        .clone()
        .filter(|(store, _)| !run.problem.hides(store))
        .map(|(store, sort)| match Variables::of(run) {
            Some(variables) => (
                variables.renamed(&store, ending.value.iter().any(has_locations)),
                sort,
            ),
            None => (store, sort),
        });
    let results = ending.value.iter().chain(&store);
    let results: Vec<String> = results
        .map(|(term, sort)| grammar.mention(term, *sort))
        .collect();
    let problem = &run.problem;
    let is_function = grammar.judgment(problem.goal.judgment).kind == JudgmentKind::Function;
    let is_typing = problem.language().is_typing(problem.semantics);
    match (ending.outcome, run.steps()) {
        (Outcome::Done, None) if is_function && !results.is_empty() => {
            format!("Done: {}", results[0])
        }
        (Outcome::Stuck, None) if is_function => "Stuck: the function has no value here".into(),
        (Outcome::Stuck, None) if is_typing => "Ill-typed: there is no derivation".into(),
        (Outcome::Done, Some(_)) => format!("Done in {done}: {}", results.join(", "))
            .trim_end_matches([':', ' '])
            .into(),
        (Outcome::Done, None) if results.is_empty() => {
            format!("Done: derived in {}", counted(run.nodes(), "node"))
        }
        (Outcome::Done, None) => format!(
            "Done: {}, derived in {}",
            results.join(", "),
            counted(run.nodes(), "node")
        ),
        (Outcome::Stuck, Some(_)) => format!("Stuck after {done}"),
        (Outcome::Stuck, None) if run.nodes() > 0 => "Stuck: no derivation ends in a result".into(),
        (Outcome::Stuck, None) => "Stuck: there is no derivation".into(),
        (Outcome::Error, _) if ending.value.is_some() => {
            format!("Error after {done}: {}", results[0])
        }
        (Outcome::Error, Some(_)) => format!("Error after {done}"),
        (Outcome::Error, None) => "Error".into(),
        (Outcome::Loops, Some(_)) if run.first_choice().is_some() => {
            "Loops: this choice of steps goes round for ever".into()
        }
        (Outcome::Loops, _) => "Loops: it never ends".into(),
        (Outcome::Limit(_), steps) if let Some(Doubt::Depends(meta)) = run.doubt() => {
            let after = steps.map(|_| format!(", after {done}")).unwrap_or_default();
            format!("Depends on {}{after}", grammar.mention(meta, ANY))
        }
        (Outcome::Limit(_), _) if run.doubt().is_some_and(|doubt| !doubt.is_budget()) => {
            "Limit: the rules do not settle it".into()
        }
        (Outcome::Limit(_), _) => format!("Limit: cut off after {done}"),
    }
}

/// The size of a graph, and whether it is all there.
pub fn graph_headline(graph: &Graph) -> String {
    let (configurations, transitions) = (
        counted(graph.vertices.len() as u64, "configuration"),
        counted(graph.edges.len() as u64, "transition"),
    );
    let stuck = graph
        .finals()
        .filter(|(_, ending)| ending.outcome == Outcome::Stuck)
        .count();
    let counts = format!(
        "{configurations} and {transitions}; {} final, {stuck} stuck.",
        graph.finals().count() - stuck
    );
    match graph.limit {
        _ if graph.is_complete() => format!("Complete: {counts}"),
        Some(limit) => {
            let doubt = graph
                .doubt()
                .map(|doubt| format!(" {}", doubt_sentence(&graph.problem, doubt)));
            match graph.doubt().is_none_or(Doubt::is_budget) {
                true => format!(
                    "Cut off because {}: {counts}{}",
                    limit.reason(),
                    doubt.unwrap_or_default()
                ),
                false => format!("Incomplete: {counts}{}", doubt.unwrap_or_default()),
            }
        }
        None => format!("There are more. So far: {counts}"),
    }
}

/// Explains a run that is stuck, endless or cut off.
pub fn explain(run: &Run) -> Option<Explanation> {
    let (problem, outcome) = (
        &run.problem,
        run.outcome()
            .filter(|outcome| !matches!(outcome, Outcome::Done | Outcome::Error))?,
    );
    problem.refresh();
    let trail = run
        .proof()
        .map(|proof| trail(problem, proof))
        .unwrap_or_default();
    let sentence = match (outcome, trail.last(), run.recurrence) {
        (Outcome::Limit(limit), ..) => cut_off(run, limit),
        (Outcome::Loops, _, Some(first)) => {
            let earlier = if first == 0 {
                "the first one".into()
            } else {
                format!("the one after step {}", grouped(first))
            };
            format!(
                "The configuration after step {} is {earlier} again, so these steps repeat for ever.",
                grouped(run.steps()?)
            )
        }
        (_, Some(last), _) if matches!(last.status(), Status::Loops | Status::Recurs) => {
            let goal = last.goal(problem.grammar());
            let shown = problem
                .grammar()
                .mention(&goal.instance(problem.grammar(), None), ANY);
            match goal.star {
                true => format!(
                    "The steps of {shown} come round to a configuration that they have already reached."
                ),
                false => format!(
                    "The goal {shown} is needed for its own proof, so no finite derivation exists."
                ),
            }
        }
        (Outcome::Stuck, Some(last), _) if last.status() == Status::Failed => {
            let mut explanation = stuck(problem, last);
            explanation.sentence = typing_sentence(problem, &trail).unwrap_or(explanation.sentence);
            explanation.sentence += &other_ways(run);
            return Some(Explanation {
                trail,
                ..explanation
            });
        }
        _ => "The run has ended, but not with a result that this semantics accepts.".into(),
    };
    let (unset, remedy) = unset_variable(run).unzip();
    Some(Explanation {
        sentence: sentence + &other_ways(run) + &unset.unwrap_or_default(),
        trail,
        remedy,
        ..Explanation::default()
    })
}

/// What to add of a run that took the first of several steps, and came to no result.
fn other_ways(run: &Run) -> String {
    let choice =
        matches!(run.outcome(), Some(Outcome::Stuck | Outcome::Loops)).then(|| run.first_choice());
    choice.flatten().map_or(String::new(), |step| {
        format!(
            " Other steps were possible, first at step {}, and may end differently: `explore`, or the page's graph, follows them all.",
            grouped(step)
        )
    })
}

fn cut_off(run: &Run, limit: Limit) -> String {
    let what = if run.steps().is_none() && run.doubt().is_some() {
        "there is a derivation"
    } else {
        "it ends"
    };
    let reason = format!(
        "The run was cut off because {}, so whether {what} is not known.",
        limit.reason()
    );
    match run.doubt() {
        Some(doubt) if doubt.is_budget() => {
            format!("{reason} {}", doubt_sentence(&run.problem, doubt))
        }
        Some(doubt) => doubt_sentence(&run.problem, doubt),
        None => reason,
    }
}

/// Why a search has no verdict, or what it has tried.
pub fn doubt_sentence(problem: &Problem, doubt: &Doubt) -> String {
    let grammar = problem.grammar();
    match doubt {
        Doubt::Depends(meta) => format!("What comes next depends on {}: a rule must look inside it.", grammar.mention(meta, ANY)),
        Doubt::Unsettled(Some((rule, part))) => format!(
            "({}) cannot work out {}, because nothing solves the unknowns in it. So whether there is a derivation is not known.",
            problem.language().rule(*rule).name,
            grammar.mention(part, ANY)
        ),
        Doubt::Unsettled(None) => {
            "A rule must look inside an unknown that nothing solves, so whether there is a derivation is not known.".into()
        }
        Doubt::Paradox => "By these rules a configuration has a step only if it has none, so they give no verdict.".into(),
        Doubt::Unfinished { goals, judgments, nodes } => {
            let none = nodes.filter(|nodes| *nodes > 0).map(|nodes| format!(" There is none of up to {}.", counted(nodes, "node")));
            format!("The search asked {} and derived {}.{}", counted(*goals, "goal"), counted(*judgments, "judgment"), none.unwrap_or_default())
        }
    }
}
