//! The stated theorems hold on random programs, and planted faults are found.

use crate::support::*;
use stepladder::language::Language;
use stepladder::study::{Counterexample, Equivalence, Trial};

#[test]
fn every_stated_theorem_is_exercised_and_holds() {
    let mut count = 0;
    for language in languages() {
        for theorem in &language.theorems {
            let trial = Trial::new(language.clone(), theorem.clone(), 1, 60).finished();
            let said = format!("{}, {}: {}", language.id, theorem.title, trial.report());
            assert!(
                trial.counterexample().is_none() && trial.exercised >= 5,
                "{said}"
            );
            assert_has(&said, "no counterexample in 60 programs");
            count += 1;
        }
    }
    assert!(count >= 30, "{count}");
}

#[track_caller]
fn assert_found(source: &str, title: &str) {
    let language = std::rc::Rc::new(Language::load(source).unwrap());
    let theorem = language
        .theorems
        .iter()
        .find(|it| it.title == title)
        .unwrap();
    for seed in 1..=5 {
        let trial = Trial::new(language.clone(), theorem.clone(), seed, 500).finished();
        let Counterexample { request, size, .. } =
            trial.counterexample().expect("a counterexample");
        assert!(size <= 10, "seed {seed}: {request:?}");
        assert_eq!(problem(&language, &request).program.size(), size);
    }
}

#[test]
fn op2_without_its_value_restriction_is_not_deterministic() {
    assert_found(
        &edited(
            "l1",
            "⟨v op e2, s⟩ ⟶ ⟨v op e2', s'⟩",
            "⟨e1 op e2, s⟩ ⟶ ⟨e1 op e2', s'⟩",
        ),
        "Determinacy",
    );
}

#[test]
fn a_typing_rule_that_ignores_a_branch_breaks_preservation() {
    assert_found(
        &edited("l1", "Γ ⊢ e2 : T    Γ ⊢ e3 : T", "Γ ⊢ e2 : T"),
        "Type preservation",
    );
}

#[test]
fn a_loop_that_runs_its_body_once_disagrees_with_small_steps() {
    let source = edited(
        "while",
        "⟨S, s⟩ → s'    ⟨while b do S, s'⟩ → s''",
        "⟨S, s⟩ → s''",
    );
    assert_found(&source, "Big-step and small-step agree");
}

#[test]
fn equivalence_is_tried_over_random_states() {
    let difference = |first: &str, second: &str| {
        let mut test =
            Equivalence::new(&language("while"), &request("", first, ""), second, 1, 100).unwrap();
        while !test.advance() {}
        assert!(test.exercised == 100 || test.difference.is_some());
        test.difference
    };
    assert_eq!(difference("x := y + y", "x := 2 * y"), None);
    assert!(difference("x := y; y := x", "y := x; x := y").is_some());
}
