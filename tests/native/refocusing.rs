//! A run keeps congruence rules open from step to step, and builds no trees. It must go just as the trees do.

use crate::support::*;
use std::rc::Rc;
use stepladder::engine::{Limit, Outcome, Problem, Run, Search};
use stepladder::study::Generator;
use stepladder::term::Term;

const STEPS: u64 = 300;

/// Holds a run to the steps that the solver finds for each whole configuration, and gives their number.
#[track_caller]
fn assert_follows_trees(problem: Rc<Problem>, what: &str) -> u64 {
    let (run, language) = (
        Run::new(problem.clone(), STEPS).finished(),
        problem.language(),
    );
    let what = format!(
        "{} in\n{what}",
        problem.grammar().show(&problem.program, problem.sort)
    );
    let step = |configuration: &_| {
        problem.refresh();
        Some(problem.solve(&problem.goal_at(configuration)?, Search::First))
            .filter(|proof| proof.answer().is_some())
    };
    let (mut uses, mut seen) = (vec![0; language.rules.len()], vec![problem.initial()]);
    for _ in 0..run.steps().unwrap() {
        let mut pending = vec![step(seen.last().unwrap()).expect(&what)];
        seen.push(problem.after(&pending[0].answer().unwrap()));
        while let Some(proof) = pending.pop() {
            if let Some(rule) = proof.rule() {
                uses[language.written_rule(rule).0 as usize] += 1;
            }
            pending.extend(problem.drawn_premises(&proof));
        }
    }
    let (last, earlier) = seen.split_last().unwrap();
    assert_eq!(run.nodes(), uses.iter().sum::<u64>(), "{what}");
    let counted: Vec<_> = language
        .rule_ids()
        .zip(uses)
        .filter(|(_, count)| *count > 0)
        .collect();
    assert_eq!(
        (run.uses().collect::<Vec<_>>(), run.current()),
        (counted, last),
        "{what}"
    );
    match (run.outcome().unwrap(), run.recurrence) {
        (Outcome::Limit(_), _) => assert!(
            !earlier
                .iter()
                .take(earlier.len() / 4)
                .any(|configuration| configuration == last),
            "{what}"
        ),
        (_, Some(first)) => assert_eq!(&earlier[first as usize], last, "{what}"),
        _ => assert!(step(last).is_none(), "{what}"),
    }
    earlier.len() as u64
}

fn with_program(posed: &Problem, program: Term) -> Option<Rc<Problem>> {
    let (state, input) = (posed.state.clone(), posed.input().clone());
    Problem::of_terms(posed.rules.clone(), posed.semantics, program, state, input).map(Rc::new)
}

#[test]
fn in_every_language() {
    for language in languages() {
        let mut generator = Generator::new(language.clone(), 11);
        for posed in language
            .examples
            .iter()
            .map(|example| problem(&language, &example.request))
            .filter(|posed| posed.is_stepped())
        {
            generator.keep(&posed.program);
            let random = (0..20)
                .filter_map(|size| with_program(&posed, generator.term(posed.sort, 8 + size)?));
            for problem in random.chain([posed.clone()]) {
                assert_follows_trees(problem, &language.id);
            }
        }
    }
}

const GRAMMAR: &str = "stepladder 1
language trial \"Trial\"
n, k, m ::= <integer>
v ::= n | [v, v]
e ::= n | [e, e] | {e + e} | tick | peek | read | spin | quit | under(n, e) | box(e) | lift(c)
c ::= do(e) | nil
function depth(e) = n
  depth(box(e)) = depth(e) + 1
  depth(e) = 0
semantics small
transition k |- <e, m> --> <e', m'>  @or m'
transition <m, c> => <m', c'>
run 0 |- <e, 0> -->* <v, m>  @program e
";

/// Rules that are congruences, rules that only look like them, and rules that compete with both.
/// A `/` stands for the bar, and a condition comes last.
const RULES: &[&str] = &[
    "k |- <e1, m> --> <e1', m'> / k |- <{e1 + e2}, m> --> <{e1' + e2}, m'>",
    "k |- <e2, m> --> <e2', m'> / k |- <{e1 + e2}, m> --> <{e1 + e2'}, m'>",
    "k |- <e2, m> --> <e2', m'> / k |- <{v + e2}, m> --> <{v + e2'}, m'>",
    "k |- <e1, m> --> <e1', m'> / k |- <{e1 + e2}, m> --> <{e2 + e1'}, m'>",
    "k |- <e1, m> --> <e1', m'> / k |- <{e1 + e1}, m> --> <{e1' + e1}, m'>",
    "k |- <e1, m> --> <e1', m'> / k |- <{e1 + tick}, m> --> <{e1' + peek}, m'>",
    "k |- <e1, m> --> <e1', m'> / k |- <{e1 + tick}, m> --> <{e1' + tick}, m'>",
    "k |- <e1, m> --> m' / k |- <{e1 + e2}, m> --> <e2, m'>",
    "k |- <e1, m> --> <e1', m'> / k |- <[e1, e2], m> --> <[e1', e2], m'>",
    "k |- <e2, m> --> <e2', m'> / k |- <[v, e2], m> --> <[v, e2'], m'>",
    "k |- <e1, m> --> <e1', m'> / k |- <[e1, e2], m> --> <[e1', e2], m>",
    "k |- <e1, m + 1> --> <e1', m'> / k |- <[e1, e2], m> --> <[e1', e2], m'>",
    "k + n |- <e, m> --> <e', m'> / k |- <under(n, e), m> --> <under(n, e'), m'>",
    "m |- <e, m> --> <e', m'> / k |- <under(n, e), m> --> <under(n, e'), m'>",
    "depth(e) |- <e, m> --> <e', m'> / k |- <under(n, e), m> --> <under(n, e'), m'>",
    "k |- <e, m> --> <e', m'> / k |- <under(n, e), m> --> <under(n, e'), m'> / n > k",
    "k |- <e, m> --> <e', m'> / k |- <box(e), m> --> <box(e'), m'>",
    "k |- <e, m> --> <e', m'> / k |- <box(e), m> --> <box(e'), m'> / m < 2",
    "k |- <e, m> --> <v, m'> / k |- <box(e), m> --> <box(v), m'>",
    "k |- <e, m> --> <e', m> / k |- <box(e), m> --> <box(e'), m>",
    "k |- <e1, m> --> <e1', m> / k |- <{e1 + e2}, m> --> <{e1' + e2}, m>",
    "k |- <e2, m> --> <e2', k> / k |- <{e1 + e2}, m> --> <{e1 + e2'}, m>",
    "k |- <e, m> --> m' / k |- <box(e), m> --> m'",
    "<m, c> => <m', c'> / k |- <lift(c), m> --> <lift(c'), m'>",
    "7 |- <e, m> --> <e', m'> / <m, do(e)> => <m', do(e')>",
    "/ <m, do(v)> => <m + 1, nil>",
    "/ k |- <lift(nil), m> --> <k, m>",
    "/ k |- <{n1 + n2}, m> --> <n, m> / n = n1 + n2",
    "/ k |- <{[v1, v2] + e}, m> --> <{v1 + e}, m>",
    "/ k |- <{{n + e1} + e2}, m> --> <{e1 + e2}, n>",
    "/ k |- <box(v), m> --> <v, m>",
    "/ k |- <box(e), 3> --> <e, 4>",
    "/ k |- <under(n, v), m> --> <v, m>",
    "/ k |- <tick, m> --> <m, m + 1>",
    "/ k |- <tick, m> --> <{peek + tick}, m + 1>",
    "/ k |- <peek, m> --> <k, m>",
    "/ k |- <read, m> --> <n, m> / n = next input",
    "/ k |- <spin, m> --> <box(spin), m> / k > 2",
    "/ k |- <spin, m> --> <spin, (m + 1) mod 3>",
    "/ k |- <quit, m> --> m",
];

#[test]
fn under_rules_drawn_at_random() {
    let (mut rng, mut steps) = (fastrand::Rng::with_seed(5), 0);
    for seed in 0..150 {
        let mut rules: Vec<&str> = RULES.iter().copied().filter(|_| rng.u8(..4) > 0).collect();
        rng.shuffle(&mut rules);
        let written = |(number, rule): (usize, &&str)| {
            let parts: Vec<&str> = rule.split('/').map(str::trim).collect();
            let condition = parts
                .get(2)
                .map(|condition| format!("  if {condition}"))
                .unwrap_or_default();
            format!("\n{}\n--- (r{number}){condition}\n{}\n", parts[0], parts[1])
        };
        let source =
            GRAMMAR.to_string() + &rules.iter().enumerate().map(written).collect::<String>();
        let language = load(&source);
        let posed = problem(
            &language,
            &stepladder::language::Request {
                input: "1 2".into(),
                ..request("", "0", "")
            },
        );
        let mut generator = Generator::new(language, seed);
        for problem in (0..30)
            .filter_map(|size| with_program(&posed, generator.term(posed.sort, 3 + size / 2)?))
        {
            steps += assert_follows_trees(problem, &source);
        }
    }
    assert!(steps > 20_000, "{steps}");
}

#[test]
fn a_term_that_outgrows_its_limit_in_a_hole_is_cut_off() {
    let rules = "k |- <e, m> --> <e', m'>\n--- (in)\nk |- <[e, e2], m> --> <[e', e2], m'>\n\n\
                 axiom (double)  k |- <box(e), m> --> <box({e + e}), m>\n\n\
                 axiom (share)  k |- <under(n, e), m> --> <[[box(e), e], e], m>   if n = 0\n\
                 axiom (grow)  k |- <under(n, e), m> --> <under(n1, {e + e}), m>   if n1 = n - 1\n";
    // Neither the phrase in the hole nor what is around it is past the limit by itself.
    let run = run(
        &load(&format!("{GRAMMAR}\n{rules}")),
        &request("", "under(17, 0)", ""),
    );
    assert_eq!(
        (run.outcome(), run.steps()),
        (Some(Outcome::Limit(Limit::Term)), Some(18))
    );
}
