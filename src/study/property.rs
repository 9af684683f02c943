//! Checks one property of one program.

use super::{Agreement, agreement};
use crate::engine::{Configuration, Graph, Outcome, Problem, Run, Search, Status};
use crate::language::{Property, RuleSet};
use crate::notation::{explain, headline};
use crate::syntax::ANY;
use crate::term::{Map, Term};
use crate::text::listed;
use std::rc::Rc;

/// Random programs are small, so these are plenty for one that ends at all.
const BUDGET: u64 = 400;
const CONFIGURATIONS: usize = 120;
const WORK: u64 = 60_000;

pub(super) enum Verdict {
    /// The program does not put the property to the test; it may still mean something.
    Idle {
        meaningful: bool,
    },
    Holds,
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
        .find(|it| grammar.sorts_of(program).contains(it.program))?;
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

fn explored(problem: Rc<Problem>) -> Graph {
    let mut graph = Graph::new(problem, 10 * BUDGET);
    graph.grow(CONFIGURATIONS, WORK);
    graph
}

fn shown(problem: &Problem, configuration: &Configuration) -> String {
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

    pub fn check(&self, property: Property) -> Verdict {
        let verdict = match property {
            Property::Deterministic(semantics) => self.under(semantics).map(deterministic),
            Property::Confluent(semantics) => self.under(semantics).map(explored).map(confluent),
            Property::Unstuck(semantics) => self.under(semantics).map(unstuck),
            Property::Agree(first, second) => self.under(first).zip(self.under(second)).map(agree),
            Property::Progress { steps, types } => self.sound(steps, types, true),
            Property::Preservation { steps, types } => self.sound(steps, types, false),
        };
        verdict.unwrap_or(MEANINGLESS)
    }

    /// The type of a program, which may be nothing at all; `None` if it is ill-typed.
    fn type_of(&self, program: &Term, types: usize) -> Option<Option<String>> {
        let run = bounded_run(Subject { program, ..*self }.under(types)?);
        let ending = run
            .ending()
            .filter(|ending| ending.outcome == Outcome::Done)?;
        Some(
            ending
                .value
                .as_ref()
                .map(|(term, sort)| self.rules.grammar().mention(term, *sort)),
        )
    }

    /// Progress, or else preservation, at every configuration that a well-typed program reaches.
    fn sound(&self, steps: usize, types: usize, progress: bool) -> Option<Verdict> {
        let first = self.type_of(self.program, types)?;
        let graph = explored(self.under(steps)?);
        let (problem, subject) = (
            &graph.problem,
            self.rules.subject(graph.problem.goal.judgment),
        );
        let named = |it: &Option<String>| {
            it.as_ref()
                .map_or("is well-typed".into(), |name| format!("has type {name}"))
        };
        for vertex in graph
            .vertices
            .iter()
            .filter(|vertex| vertex.configuration.form == 0)
        {
            let (here, own) = (
                shown(problem, &vertex.configuration),
                self.type_of(&vertex.configuration.terms[subject], types),
            );
            let stuck = vertex
                .ending
                .as_ref()
                .is_some_and(|ending| ending.outcome == Outcome::Stuck);
            match own {
                Some(own) if progress && stuck => {
                    return Some(Verdict::Fails(
                        format!("{here} {}, and is stuck.", named(&own)),
                        vertex.depth as u64 + 1,
                    ));
                }
                own if !progress && own.as_ref() != Some(&first) => {
                    let after = own.map_or("is ill-typed".into(), |own| named(&own));
                    return Some(Verdict::Fails(
                        format!(
                            "The program {}, and steps to {here}, which {after}.",
                            named(&first)
                        ),
                        vertex.depth as u64,
                    ));
                }
                _ => {}
            }
        }
        Some(if graph.edges.is_empty() {
            Verdict::Idle { meaningful: true }
        } else {
            Verdict::Holds
        })
    }
}

fn deterministic(problem: Rc<Problem>) -> Verdict {
    if !problem.is_stepped() {
        let meaningful = bounded_run(problem.clone()).outcome() == Some(Outcome::Done);
        let Some(proof) = meaningful
            .then(|| problem.solve(&problem.goal, Search::All))
            .filter(|it| it.status() == Status::Proved)
        else {
            return MEANINGLESS;
        };
        let results = proof.alternatives().filter_map(|it| it.answer()).map(|it| {
            problem
                .grammar()
                .result(problem.goal.judgment, it.form, &it.outputs)
        });
        let results: Vec<String> = results
            .take(2)
            .map(|result| problem.grammar().mention(&result, ANY))
            .collect();
        return if results.len() > 1 {
            Verdict::Fails(
                format!("It has two results: {}.", listed(&results, "and")),
                1,
            )
        } else {
            Verdict::Holds
        };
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
            Verdict::Fails(
                format!("{from} steps both to {one} and to {other}."),
                graph.vertices[pair[0].from].depth as u64 + 1,
            )
        }
        None if graph.edges.is_empty() => Verdict::Idle {
            meaningful: graph.finals().any(|it| it.1.outcome == Outcome::Done),
        },
        None => Verdict::Holds,
    }
}

fn confluent(graph: Graph) -> Verdict {
    let finals: Vec<String> = graph
        .finals()
        .take(2)
        .map(|(vertex, _)| shown(&graph.problem, &vertex.configuration))
        .collect();
    match finals.len() {
        2 => Verdict::Fails(format!("It can end at {}.", listed(&finals, "or at")), 1),
        1 if graph.is_complete() && graph.edges.len() >= graph.vertices.len() => Verdict::Holds,
        _ => Verdict::Idle {
            meaningful: graph.is_complete(),
        },
    }
}

fn unstuck(problem: Rc<Problem>) -> Verdict {
    let run = bounded_run(problem.clone());
    if run.outcome() == Some(Outcome::Stuck) {
        return Verdict::Fails(
            format!(
                "{}. {}",
                headline(&run),
                explain(&run).unwrap_or_default().sentence
            ),
            run.steps().unwrap_or(0) + 1,
        );
    }
    let graph = problem.is_stepped().then(|| explored(problem.clone()));
    match graph
        .iter()
        .flat_map(Graph::finals)
        .find(|it| it.1.outcome == Outcome::Stuck)
    {
        Some((vertex, _)) => Verdict::Fails(
            format!(
                "It can reach {}, which is stuck.",
                shown(&problem, &vertex.configuration)
            ),
            1,
        ),
        None if run.nodes() > 0 && !matches!(run.outcome(), Some(Outcome::Limit(_))) => {
            Verdict::Holds
        }
        None => MEANINGLESS,
    }
}

fn agree((first, second): (Rc<Problem>, Rc<Problem>)) -> Verdict {
    let runs = [first, second].map(bounded_run);
    let told = |run: &Run| {
        format!(
            "under {} it is “{}”",
            run.problem.language().semantics[run.problem.semantics].id,
            headline(run)
        )
    };
    match agreement(&runs[0], &runs[1]) {
        Agreement::Same => Verdict::Holds,
        Agreement::Different => Verdict::Fails(
            format!("They differ: {}, and {}.", told(&runs[0]), told(&runs[1])),
            1,
        ),
        _ => MEANINGLESS,
    }
}
