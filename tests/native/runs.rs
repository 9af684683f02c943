//! Pausing, continuing and going back change nothing about a run.

use crate::support::*;
use stepladder::engine::{Limit, Outcome, Run};
use stepladder::export::json;

#[test]
fn every_example_gives_the_same_result_in_small_slices() {
    for language in languages() {
        for example in &language.examples {
            let problem = problem(&language, &example.request);
            let mut sliced = Run::new(problem.clone(), 3_000);
            while !sliced.advance(3) {}
            let whole = Run::new(problem, 3_000).finished();
            let told = |run: &Run| (json::summary(run), run.work());
            assert_eq!(told(&sliced), told(&whole), "{}", example.title);
        }
    }
}

#[test]
fn a_run_that_is_cut_off_or_stopped_can_be_continued() {
    for (id, semantics, program, state) in [
        ("l1", "small", SUM_LOOP, "l1=30, l2=0"),
        ("while", "big", FACTORIAL, "x=30"),
    ] {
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
    let walked: Vec<_> = run
        .steps_from(1)
        .map(|step| (step.before, step.after))
        .collect();
    assert_eq!(
        (walked.len(), &walked.last().unwrap().1),
        (13 * 500 + 6, run.current())
    );
    for number in (1..=walked.len()).step_by(97) {
        assert_eq!(
            run.step(number as u64)
                .map(|step| (step.before, step.after))
                .unwrap(),
            walked[number - 1]
        );
    }
    assert!(run.step(0).is_none() && run.step(walked.len() as u64 + 1).is_none());
}

#[test]
fn a_premise_that_two_rules_share_is_solved_once() {
    // Solving each test again for the second rule would take 2⁴⁰ goals.
    let program = (0..40).fold("iszero 1".to_string(), |test, _| {
        format!("if ({test}) then iszero 0 else iszero 1")
    });
    let run = run(&language("fun"), &request("", &program, ""));
    assert_eq!(json::summary(&run)["value"], "false");
    assert!(run.work() < 1_000, "{}", run.work());
}
