//! Checks one property of one program.

use super::Generator;
use super::results::{Comparison, compare_programs};
use crate::engine::{Configuration, Graph, Outcome, Problem, Run, Search, Status};
use crate::language::{Property, RuleId, RuleSet};
use crate::notation::{explain, headline};
use crate::syntax::ANY;
use crate::term::{Map, Term};
use crate::text::listed;
use std::rc::Rc;

/// Random programs are small, so these are plenty for one that ends at all.
const BUDGET: u64 = 400;
const CONFIGURATIONS: usize = 120;
pub(super) const WORK: u64 = 60_000;

pub(super) enum Verdict {
    /// The program does not put the property to the test; it may still mean something.
    Idle { meaningful: bool },
    /// Its results differ only in functions.
    Incomparable,
    /// With the rules that it used.
    Holds(Vec<RuleId>),
    /// What went wrong, and the step at which to look.
    Fails(String, u64),
}

const MEANINGLESS: Verdict = Verdict::Idle { meaningful: false };

/// A program under a semantics, with a state that is read as that semantics reads one.
pub(super) fn pose(
    rules: &Rc<RuleSet>,
    semantics: usize,
    program: &Term,
    state: &str,
    input: &Rc<[Term]>,
) -> Option<Rc<Problem>> {
    let grammar = rules.grammar();
    let entry = rules.language.semantics[semantics]
        .entries
        .iter()
        .find(|entry| grammar.sorts_of(program).contains(entry.program))?;
    let state = entry.state.map_or(Some(Map::default().into()), |sort| {
        grammar.parse_state(state, sort).ok()
    })?;
    Problem::of_terms(
        rules.clone(),
        semantics,
        program.clone(),
        state,
        input.clone(),
    )
    .map(Rc::new)
}

/// The numbers that a random program's `read` takes.
pub(super) const INPUT: [i64; 6] = [3, 0, 2, 1, 5, 4];

pub(super) struct Subject<'a> {
    pub rules: &'a Rc<RuleSet>,
    pub program: &'a Term,
    pub state: &'a str,
}

pub(super) fn bounded_run(problem: Rc<Problem>) -> Run {
    let mut run = Run::new(problem, BUDGET);
    run.advance(WORK);
    run.stop();
    run
}

pub(super) fn explored(problem: Rc<Problem>) -> Graph {
    let mut graph = Graph::new(problem, 10 * BUDGET);
    graph.grow(CONFIGURATIONS, WORK);
    graph
}

pub(super) fn shown(problem: &Problem, configuration: &Configuration) -> String {
    problem.grammar().mention(&problem.show(configuration), ANY)
}

impl Subject<'_> {
    pub fn under(&self, semantics: usize) -> Option<Rc<Problem>> {
        pose(
            self.rules,
            semantics,
            self.program,
            self.state,
            &INPUT.map(Term::integer).into(),
        )
    }

    pub fn check(&self, property: Property, generator: &mut Generator) -> Verdict {
        let verdict = match property {
            Property::Deterministic(semantics) => self.under(semantics).map(deterministic),
            Property::Confluent(semantics) => self.under(semantics).map(explored).map(confluent),
            Property::Unstuck(semantics) => self.under(semantics).map(unstuck),
            Property::Agree(first, second) => self.under(first).zip(self.under(second)).map(agree),
            Property::Progress { steps, types } => self.sound(steps, types, true, generator),
            Property::Preservation { steps, types } => self.sound(steps, types, false, generator),
        };
        verdict.unwrap_or(MEANINGLESS)
    }
}

fn used_by(run: &Run) -> impl Iterator<Item = RuleId> {
    run.uses().map(|(rule, _)| rule)
}

fn has_one_result(problem: Rc<Problem>) -> Verdict {
    let run = bounded_run(problem.clone());
    let all = || problem.solve_within_work(&problem.goal, Search::All, WORK);
    let proof = (run.outcome() == Some(Outcome::Done)).then(all);
    let Some(proof) = proof.filter(|proof| proof.status() == Status::Proved) else {
        return MEANINGLESS;
    };
    let (grammar, answers) = (
        problem.grammar(),
        proof.alternatives().filter_map(|proof| proof.answer()),
    );
    let results: Vec<Term> = answers
        .map(|answer| grammar.result(problem.goal.judgment, answer.form, &answer.outputs))
        .collect();
    match results
        .iter()
        .find(|other| !grammar.alike(&results[0], other))
    {
        Some(other) => {
            let [one, other] = [&results[0], other].map(|result| grammar.mention(result, ANY));
            Verdict::Fails(format!("It has two results: {one} and {other}."), 1)
        }
        None => Verdict::Holds(used_by(&run).collect()),
    }
}

fn deterministic(problem: Rc<Problem>) -> Verdict {
    if !problem.is_stepped() {
        return has_one_result(problem);
    }
    let graph = explored(problem);
    match graph
        .edges
        .windows(2)
        .find(|pair| pair[0].from == pair[1].from)
    {
        Some(pair) => {
            let [from, one, other] = [pair[0].from, pair[0].to, pair[1].to]
                .map(|id| shown(&graph.problem, &graph.vertices[id].configuration));
            let ways = match pair[0].to == pair[1].to {
                true => format!("to {one} with two labels"),
                false => format!("both to {one} and to {other}"),
            };
            Verdict::Fails(
                format!("{from} steps {ways}."),
                graph.vertices[pair[0].from].depth as u64 + 1,
            )
        }
        None if graph.edges.is_empty() => Verdict::Idle {
            meaningful: graph
                .finals()
                .any(|(_, ending)| ending.outcome == Outcome::Done),
        },
        None => Verdict::Holds(graph.used_rules().collect()),
    }
}

fn confluent(graph: Graph) -> Verdict {
    let ends = graph
        .finals()
        .filter(|(_, ending)| ending.outcome != Outcome::Loops);
    let finals: Vec<String> = ends
        .take(2)
        .map(|(vertex, _)| shown(&graph.problem, &vertex.configuration))
        .collect();
    let chooses = graph
        .edges
        .windows(2)
        .any(|pair| pair[0].from == pair[1].from);
    match finals.len() {
        2 => Verdict::Fails(format!("It can end at {}.", listed(&finals, "or at")), 1),
        1 if graph.is_complete() && chooses => Verdict::Holds(graph.used_rules().collect()),
        _ => Verdict::Idle {
            meaningful: graph.is_complete(),
        },
    }
}

fn unstuck(problem: Rc<Problem>) -> Verdict {
    let run = bounded_run(problem.clone());
    if run.outcome() == Some(Outcome::Stuck) {
        let reason = format!(
            "{}. {}",
            headline(&run),
            explain(&run).unwrap_or_default().sentence
        );
        return Verdict::Fails(reason, run.steps().unwrap_or(0) + 1);
    }
    let graph = problem.is_stepped().then(|| explored(problem.clone()));
    match graph
        .iter()
        .flat_map(Graph::finals)
        .find(|(_, ending)| ending.outcome == Outcome::Stuck)
    {
        Some((vertex, _)) => Verdict::Fails(
            format!(
                "It can reach {}, which is stuck.",
                shown(&problem, &vertex.configuration)
            ),
            1,
        ),
        None if run.nodes() > 0 && !matches!(run.outcome(), Some(Outcome::Limit(_))) => {
            Verdict::Holds(
                used_by(&run)
                    .chain(graph.iter().flat_map(Graph::used_rules))
                    .collect(),
            )
        }
        None => MEANINGLESS,
    }
}

fn agree((first, second): (Rc<Problem>, Rc<Problem>)) -> Verdict {
    let runs = [first, second].map(bounded_run);
    match compare_programs([&runs[0], &runs[1]]) {
        Comparison::Same => Verdict::Holds(runs.iter().flat_map(used_by).collect()),
        Comparison::Different([one, other]) => {
            let [first, second] = runs.each_ref().map(|run| {
                run.problem
                    .language()
                    .semantics_phrase(run.problem.semantics)
            });
            Verdict::Fails(
                format!(
                    "They differ: under {first} it is “{one}”, and under {second} it is “{other}”."
                ),
                1,
            )
        }
        Comparison::Incomparable => Verdict::Incomparable,
        Comparison::Idle => MEANINGLESS,
    }
}
