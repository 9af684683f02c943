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
        .find(|theorem| theorem.title == title)
        .unwrap();
    for seed in 1..=5 {
        let trial = Trial::new(language.clone(), theorem.clone(), seed, 500).finished();
        let Counterexample { request, size, .. } =
            trial.counterexample().expect("a counterexample");
        assert!(size <= 12, "seed {seed}: {request:?}");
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
fn faults_that_only_a_well_typed_program_of_some_size_shows_are_found() {
    let sound = crate::manual::definition("lambda");
    for (old, new, title) in [
        (
            "Γ |- e1 : T1 -> T2    Γ |- e2 : T1",
            "Γ |- e1 : T1 -> T2    Γ |- e2 : T2",
            "Preservation",
        ),
        (
            "Γ |- x : Γ(x)",
            "Γ |- x : int   if x ∈ dom(Γ)",
            "Preservation",
        ),
        (
            "Γ |- e1 : int    Γ |- e2 : int",
            "Γ |- e1 : int    Γ |- e2 : T",
            "Progress",
        ),
        ("v e --> v e'", "n e --> n e'", "Progress"),
    ] {
        assert!(sound.contains(old), "{old}");
        assert_found(&sound.replace(old, new), title);
    }
}

#[test]
fn most_programs_test_soundness_and_unused_rules_are_named() {
    let source = crate::manual::definition("lambda")
        .replace("axiom (beta)", "axiom (never)  n e --> n\naxiom (beta)");
    let language = load(&source);
    let trial = Trial::new(language.clone(), language.theorems[0].clone(), 1, 100).finished();
    assert!(trial.exercised > 80, "{}", trial.report());
    assert!(
        trial
            .report()
            .ends_with("; none used (never) of the small-step semantics"),
        "{}",
        trial.report()
    );
}

const CELLS: &str = "stepladder 1
language cells
n ::= <integer>
l ::= <location>
T ::= int | T ref
e ::= n | l | new e | get e
v ::= n | l
s ::= <map> {l |-> v}  @store
Γ ::= <map> l:T
semantics small
transition <e, s> --> <e', s'>
run <e, ∅> -->* <v, s'>  @program e  @value v
axiom (new)  <new v, s> --> <l, s[l |-> v]>   if l ∉ dom(s)
axiom (get)  <get l, s> --> <s(l), s>
<e, s> --> <e', s'>
--- (in-new)
<new e, s> --> <new e', s'>
<e, s> --> <e', s'>
--- (in-get)
<get e, s> --> <get e', s'>
semantics types
judgment Γ |- e : T  @output T
run Γ |- e : T  @program e  @state Γ  @value T
axiom (int)  Γ |- n : int
axiom (loc)  Γ |- l : T ref   if Γ(l) = T
Γ |- e : T
--- (new)
Γ |- new e : T ref
Γ |- e : T ref
--- (get)
Γ |- get e : T
theorem \"Preservation\" preservation small types
";

#[test]
fn the_locations_that_a_run_makes_may_have_any_types() {
    let language = load(CELLS);
    let trial = Trial::new(language.clone(), language.theorems[0].clone(), 1, 60).finished();
    assert!(
        trial.counterexample().is_none() && trial.exercised > 40,
        "{}",
        trial.report()
    );
    assert_found(&CELLS.replace("<s(l), s>", "<l, s>"), "Preservation");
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
