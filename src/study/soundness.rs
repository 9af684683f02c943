//! Progress and preservation, at every configuration that one program reaches.

use super::Generator;
use super::property::{Subject, Verdict, WORK, explored, shown};
use crate::engine::{Answer, Decision, Outcome, Problem, Run, Search, Vertex};
use crate::term::{Symbol, Term};
use std::rc::Rc;

/// The nodes of a typing. One that is cut off shows nothing.
const TYPING_BUDGET: u64 = 2_000;
/// The syntax nodes in all the configurations of one program that are typed.
const TYPED_NODES: u32 = 3_000;
/// The types of one program that are followed, where it has several.
const TYPES: usize = 4;

/// What is known of whether a configuration has a type.
enum Typing {
    Has(Answer),
    Lacks,
    Unknown,
}

fn typed_run(problem: Rc<Problem>) -> Run {
    let mut run = Run::new(problem, TYPING_BUDGET);
    run.advance(WORK);
    run.stop();
    run
}

fn typing(run: &Run) -> Typing {
    match (run.outcome(), run.proof().and_then(|proof| proof.answer())) {
        (Some(Outcome::Done), Some(answer)) => Typing::Has(answer),
        (Some(Outcome::Stuck), _) => Typing::Lacks,
        _ => Typing::Unknown,
    }
}

fn described(problem: &Problem, answer: &Answer) -> String {
    let value = problem.ending_of(answer).value;
    value.map_or("is well-typed".into(), |(term, sort)| {
        format!("has type {}", problem.grammar().show(&term, sort))
    })
}

fn locations(term: &Term) -> impl Iterator<Item = &Term> {
    term.subterms()
        .filter(|part| matches!(part, Term::Location(_)))
}

/// The typing of a phrase in a context that gives an open type to each of its locations, which a run has made.
fn with_store_typing(problem: &Problem, phrase: &Term) -> Option<Problem> {
    let types = problem
        .grammar()
        .collection(problem.state_sort()?)?
        .1
        .value?;
    let mut context = problem.state.as_map()?.clone();
    for (index, location) in locations(phrase).enumerate() {
        context.insert(
            location.clone(),
            Term::Meta(Symbol::new(&format!("type {index}")), types),
        );
    }
    Problem::of_terms(
        problem.rules.clone(),
        problem.semantics,
        phrase.clone(),
        context.into(),
        problem.input().clone(),
    )
}

impl Subject<'_> {
    /// Progress, or else preservation.
    pub(super) fn sound(
        &self,
        steps: usize,
        types: usize,
        progress: bool,
        generator: &mut Generator,
    ) -> Option<Verdict> {
        let first = typed_run(self.under(types)?);
        let Typing::Has(answer) = typing(&first) else {
            return None;
        };
        let graph = explored(self.under(steps)?);
        let (problem, subject) = (
            &graph.problem,
            self.rules.subject(graph.problem.goal.judgment),
        );
        let vertices = graph
            .vertices
            .iter()
            .filter(|vertex| vertex.configuration.form == 0);
        let posed = |vertex: &Vertex| {
            Subject {
                program: &vertex.configuration.terms[subject],
                ..*self
            }
            .under(types)
        };
        let failure = if progress {
            let is_stuck = |vertex: &&Vertex| {
                vertex
                    .ending
                    .as_ref()
                    .is_some_and(|ending| ending.outcome == Outcome::Stuck)
            };
            vertices.filter(is_stuck).find_map(|vertex| {
                let (here, own) = (shown(problem, &vertex.configuration), posed(vertex)?);
                let reason = match typing(&typed_run(own.clone())) {
                    Typing::Has(answer) => {
                        format!("{here} {}, and is stuck.", described(&own, &answer))
                    }
                    _ if locations(&own.program).next().is_some() => {
                        format!(
                            "The program {}, and steps to {here}, which is stuck.",
                            described(&first.problem, &answer)
                        )
                    }
                    _ => return None,
                };
                Some(Verdict::Fails(reason, vertex.depth as u64 + 1))
            })
        } else {
            let answers = types_of(&first.problem, answer, generator);
            let mut room = TYPED_NODES;
            let fits = |vertex: &&Vertex| {
                room.checked_sub(vertex.configuration.terms[subject].size())
                    .map(|rest| room = rest)
                    .is_some()
            };
            vertices.skip(1).filter(fits).find_map(|vertex| {
                let reason = loses_type(
                    &first.problem,
                    &answers,
                    posed(vertex)?,
                    &shown(problem, &vertex.configuration),
                )?;
                Some(Verdict::Fails(reason, vertex.depth as u64))
            })
        };
        Some(match failure {
            Some(failure) => failure,
            None if graph.edges.is_empty() => Verdict::Idle { meaningful: true },
            None => Verdict::Holds(
                graph
                    .used_rules()
                    .chain(first.uses().map(|(rule, _)| rule))
                    .collect(),
            ),
        })
    }
}

/// Some types of a program, the first among them. What one leaves open is filled in at random.
fn types_of(problem: &Problem, first: Answer, generator: &mut Generator) -> Vec<Answer> {
    let grammar = problem.grammar();
    if problem.rules.has_unknowns(problem.goal.judgment) {
        let whole = problem.goal.instance(grammar, Some(&first));
        let instance =
            generator.instance(grammar, &whole, 3 * whole.metavariables().count() as u32);
        let outputs = instance.map(|instance| {
            crate::language::split(grammar, &instance)[1]
                .iter()
                .map(|(output, _)| output.clone())
                .collect()
        });
        return vec![Answer {
            outputs: outputs.unwrap_or(first.outputs),
            ..first
        }];
    }
    let all = problem.solve_within_work(&problem.goal, Search::All, WORK / 10);
    let others = all.alternatives().filter_map(|proof| proof.answer());
    let others = others
        .filter(|answer| *answer != first && problem.ending_of(answer).outcome == Outcome::Done);
    [first.clone()]
        .into_iter()
        .chain(others)
        .take(TYPES)
        .collect()
}

/// What to say of a configuration that is known to lack one of a program's types.
fn loses_type(
    program: &Problem,
    types: &[Answer],
    configuration: Rc<Problem>,
    here: &str,
) -> Option<String> {
    if let Some(location) = locations(&configuration.program).next() {
        // A typing with no rule for locations does not mean to speak of this configuration.
        if with_store_typing(&configuration, location)?.is_refuted_for_all(None, WORK) {
            return None;
        }
        let open = with_store_typing(&configuration, &configuration.program)?;
        let lost = types
            .iter()
            .find(|answer| open.is_refuted_for_all(Some(answer), WORK))?;
        let before = described(program, lost);
        return Some(format!(
            "The program {before}, and steps to {here}, which does not, whatever types its locations have."
        ));
    }
    let lacks = |answer: &&Answer| {
        let value = program.ending_of(answer).value.map(|(value, _)| value);
        matches!(
            configuration.decide_value(answer, value, TYPING_BUDGET, WORK),
            Decision::Refuted(_)
        )
    };
    let lost = types.iter().find(lacks)?;
    let after = match typing(&typed_run(configuration.clone())) {
        Typing::Has(own) => described(&configuration, &own),
        Typing::Lacks => "is ill-typed".into(),
        Typing::Unknown => "does not".into(),
    };
    Some(format!(
        "The program {}, and steps to {here}, which {after}.",
        described(program, lost)
    ))
}
