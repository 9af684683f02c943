//! Pausing, continuing and going back change nothing about a run.

use crate::support::*;
use std::rc::Rc;
use stepladder::engine::{Limit, Outcome, Problem, Run};
use stepladder::export::json;
use stepladder::study::Generator;

#[test]
fn every_example_gives_the_same_result_in_small_slices() {
    for language in languages() {
        for example in &language.examples {
            let problem = problem(&language, &example.request);
            let mut sliced = Run::new(problem.clone(), 3_000);
            while !sliced.advance(3) {}
            assert_eq!(
                json::summary(&sliced),
                json::summary(&Run::new(problem, 3_000).finished()),
                "{}",
                example.title
            );
        }
    }
}

#[test]
fn a_run_that_is_cut_off_or_stopped_can_be_continued() {
    for (id, semantics, program, state) in
        [("l1", "small", SUM_LOOP, "l1=30, l2=0"), ("while", "big", FACTORIAL, "x=30")]
    {
        let problem = problem(&language(id), &request(semantics, program, state));
        let mut run = Run::new(problem, 5).finished();
        assert_eq!(run.outcome(), Some(Outcome::Limit(Limit::Budget)));
        while run.outcome() == Some(Outcome::Limit(Limit::Budget)) {
            run.extend(7);
            run.advance(11);
            run.stop();
        }
        assert_eq!(json::summary(&run), summary(id, semantics, program, state));
    }
}

#[test]
fn a_jump_gives_the_step_that_walking_gives() {
    let run = run(&language("l1"), &request("small", SUM_LOOP, "l1=500, l2=0"));
    let walked: Vec<_> = run.steps_from(1).map(|step| (step.before, step.after)).collect();
    assert_eq!((walked.len(), &walked.last().unwrap().1), (13 * 500 + 6, run.current()));
    for number in (1..=walked.len()).step_by(97) {
        assert_eq!(run.step(number as u64).map(|step| (step.before, step.after)).unwrap(), walked[number - 1]);
    }
    assert!(run.step(0).is_none() && run.step(walked.len() as u64 + 1).is_none());
}

#[test]
fn a_premise_that_two_rules_share_is_solved_once() {
    // Solving each test again for the second rule would take 2⁴⁰ goals.
    let program = (0..40).fold("iszero 1".to_string(), |test, _| format!("if ({test}) then iszero 0 else iszero 1"));
    let run = run(&language("fun"), &request("", &program, ""));
    assert_eq!(json::summary(&run)["value"], "false");
    assert!(run.work() < 1_000, "{}", run.work());
}

/// A run takes ordinary steps without their trees; `steps_from` always builds them.
#[test]
fn a_run_counts_what_its_trees_hold() {
    for language in languages() {
        let mut generator = Generator::new(language.clone(), 11);
        for example in &language.examples {
            let posed = problem(&language, &example.request);
            let random = (0..8).filter_map(|_| {
                let (rules, program) = (posed.rules.clone(), generator.term(posed.sort, 12)?);
                Problem::of_terms(rules, posed.semantics, program, posed.state.clone(), posed.input().clone())
            });
            for problem in random.map(Rc::new).chain([posed.clone()]).filter(|it| it.is_stepped()) {
                let run = Run::new(problem.clone(), 300).finished();
                let (mut uses, mut last) = (vec![0; language.rules.len()], problem.initial());
                for step in run.steps_from(1) {
                    let mut pending = vec![step.proof];
                    while let Some(proof) = pending.pop() {
                        proof.rule().into_iter().for_each(|rule| uses[rule.0 as usize] += 1);
                        pending.extend(proof.premises());
                    }
                    last = step.after;
                }
                let counted: Vec<_> = language.rule_ids().zip(uses).filter(|(_, count)| *count > 0).collect();
                assert_eq!((run.uses().collect::<Vec<_>>(), run.current()), (counted, &last), "{}", example.title);
            }
        }
    }
}
