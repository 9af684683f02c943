//! On small random sets of rules, the engine agrees with the least relation that is closed under them.

use crate::support::*;
use std::collections::{BTreeMap, BTreeSet};
use stepladder::engine::{Answer, Decision, Goal, Outcome, Problem, Proof, Search};
use stepladder::syntax::JudgmentId;
use stepladder::term::Term;

const POINTS: usize = 4;
const ARROWS: [&str; 2] = ["<:", "~>"];

/// A relation and its two operands. Those below `POINTS` are numbers, and the rest are variables.
type Atom = (usize, usize, usize);
const A: usize = POINTS;
const B: usize = POINTS + 1;
const C: usize = POINTS + 2;

struct Rule {
    premises: Vec<Atom>,
    conclusion: Atom,
}

fn random_rule(rng: &mut fastrand::Rng, with_unknowns: bool) -> Rule {
    let [own, first, second] = [(); 3].map(|()| rng.usize(..2));
    let [one, other, third] = [(); 3].map(|()| rng.usize(..POINTS));
    let (premises, conclusion) = match rng.usize(..if with_unknowns { 13 } else { 10 }) {
        0..=3 => (vec![], (own, one, other)),
        4 => (vec![], (own, A, A)),
        5 => (vec![(own, A, B), (own, B, C)], (own, A, C)),
        6 => (vec![(first, A, B), (second, B, C)], (own, A, C)),
        // Symmetry, as it can be run forwards: from each point in turn.
        7 => (vec![(own, one, A)], (own, A, one)),
        8 => (vec![(first, one, B), (second, B, third)], (own, other, B)),
        9 => (vec![(first, A, B), (second, A, B)], (own, A, B)),
        10 => (vec![(own, B, A)], (own, A, B)),
        11 => (vec![(first, C, A), (second, C, B)], (own, A, B)),
        _ => (vec![(first, B, C), (second, A, C)], (own, A, B)),
    };
    Rule {
        premises,
        conclusion,
    }
}

fn source(rules: &[Rule], with_unknowns: bool) -> String {
    let operand = |index: usize| {
        if index < POINTS {
            index.to_string()
        } else {
            format!("n{index}")
        }
    };
    let atom = |&(relation, from, to): &Atom| {
        format!("{} {} {}", operand(from), ARROWS[relation], operand(to))
    };
    let mark = if with_unknowns { "@unknowns" } else { "" };
    let mut text = "stepladder 1\nlanguage random\nn ::= <natural>\nsemantics big\n".to_string();
    for arrow in ARROWS {
        text += &format!("judgment n {arrow} n'  @output n'  {mark}\n");
    }
    text += "run n <: n'  @program n  @value n'\n";
    for (number, rule) in rules.iter().enumerate() {
        let premises: Vec<String> = rule.premises.iter().map(atom).collect();
        text += &format!(
            "\n{}\n--- (r{number})\n{}\n",
            premises.join("    "),
            atom(&rule.conclusion)
        );
    }
    text
}

/// Each fact that follows, with the fewest nodes that derive it.
fn closure(rules: &[Rule]) -> BTreeMap<Atom, usize> {
    let mut facts = BTreeMap::new();
    loop {
        let before = facts.clone();
        for (rule, values) in rules
            .iter()
            .flat_map(|rule| (0..POINTS.pow(3)).map(move |values| (rule, values)))
        {
            let value = |index: usize| {
                index.checked_sub(POINTS).map_or(index, |variable| {
                    values / POINTS.pow(variable as u32) % POINTS
                })
            };
            let ground = |&(relation, from, to): &Atom| (relation, value(from), value(to));
            let above: Option<usize> = rule
                .premises
                .iter()
                .map(|premise| before.get(&ground(premise)))
                .sum();
            if let Some(above) = above {
                let nodes = facts.entry(ground(&rule.conclusion)).or_insert(above + 1);
                *nodes = (above + 1).min(*nodes);
            }
        }
        if facts == before {
            return facts;
        }
    }
}

/// Checks that each node is a fact and stands above no copy of itself, and counts them.
fn checked_size(
    problem: &Problem,
    proof: &Proof,
    facts: &BTreeMap<Atom, usize>,
    below: &[Atom],
    text: &str,
) -> usize {
    let (goal, answer) = (proof.goal(problem.grammar()), proof.answer().expect(text));
    let point = |term: &Term| {
        if let Term::Integer(value, _) = term {
            *value as usize
        } else {
            0
        }
    };
    let atom = (
        usize::from(goal.judgment.0),
        point(&goal.inputs[0]),
        point(&answer.outputs[0]),
    );
    assert!(
        facts.contains_key(&atom) && !below.contains(&atom),
        "{atom:?} above {below:?} in\n{text}"
    );
    assert!(
        problem.instantiation(proof).is_some(),
        "{atom:?} in\n{text}"
    );
    let below = [below, &[atom]].concat();
    1 + proof
        .premises()
        .map(|premise| checked_size(problem, &premise, facts, &below, text))
        .sum::<usize>()
}

fn agree_on_random_rules(with_unknowns: bool) {
    let (mut rng, mut verdicts) = (fastrand::Rng::with_seed(7), [0, 0]);
    for _ in 0..150 {
        let rules: Vec<Rule> = (0..rng.usize(3..10))
            .map(|_| random_rule(&mut rng, with_unknowns))
            .collect();
        let (text, facts) = (source(&rules, with_unknowns), closure(&rules));
        let language = load(&text);
        for from in 0..POINTS {
            let run = run(&language, &request("", &from.to_string(), ""));
            let (problem, derivable) = (
                &run.problem,
                (0..POINTS).any(|to| facts.contains_key(&(0, from, to))),
            );
            assert_eq!(
                run.outcome() == Some(Outcome::Done),
                derivable,
                "{from} in\n{text}"
            );
            assert!(
                !matches!(run.outcome(), Some(Outcome::Limit(_))),
                "{from} in\n{text}"
            );
            if derivable {
                checked_size(problem, run.proof().unwrap(), &facts, &[], &text);
            }
            for (relation, arrow) in ARROWS.iter().enumerate() {
                let (judgment, inputs) = (
                    JudgmentId(relation as u16),
                    vec![Term::integer(from as i64)],
                );
                let goal = Goal {
                    judgment,
                    star: false,
                    inputs,
                    read: 0,
                };
                let mut derived = BTreeSet::new();
                for to in 0..POINTS {
                    let answer = Answer {
                        form: 0,
                        outputs: vec![Term::integer(to as i64)],
                        read: 0,
                    };
                    let least = facts.get(&(relation, from, to));
                    verdicts[usize::from(least.is_some())] += 1;
                    problem.refresh();
                    match (problem.decide(&goal, Some(&answer), 10_000), least) {
                        (Decision::Derived(proof), Some(least)) => {
                            let nodes = checked_size(problem, &proof, &facts, &[], &text);
                            assert!(
                                !with_unknowns || nodes == *least,
                                "{from} {to}: {nodes} nodes in\n{text}"
                            );
                            derived.insert(answer.outputs);
                        }
                        (Decision::Refuted(_), None) => {}
                        (decision, _) => panic!("{from} {arrow} {to} is {decision:?} in\n{text}"),
                    }
                }
                if !with_unknowns {
                    let all = problem
                        .replies(&goal, Search::All)
                        .into_iter()
                        .filter_map(|(answer, _)| answer);
                    let mut all: Vec<_> = all.map(|answer| answer.outputs).collect();
                    all.sort();
                    assert_eq!(all, Vec::from_iter(derived), "{from} in\n{text}");
                }
            }
        }
    }
    assert!(verdicts.iter().all(|count| *count > 500), "{verdicts:?}");
}

#[test]
fn with_rules_that_run_forwards() {
    agree_on_random_rules(false);
}

#[test]
fn with_unknowns_and_by_a_smallest_derivation() {
    agree_on_random_rules(true);
}
