//! Nothing is said that is not established: by a run, by a graph or by the theorem tester.

use crate::command_line::{Finished, scratch, stepladder};
use crate::support::*;
use serde_json::Value;
use stepladder::engine::{Doubt, Outcome, Run};
use stepladder::export::json;
use stepladder::notation::{explain, headline};

/// Runs the command on one of `tests/cases/definitions`.
fn on(command: &str, file: &str, more: &[&str]) -> Finished {
    let path = in_project(&format!("tests/cases/definitions/{file}.sos"))
        .display()
        .to_string();
    let naming = if command == "check" {
        vec![command, &path]
    } else {
        vec![command, "-l", &path]
    };
    stepladder(&[&naming, more].concat(), b"")
}

fn run_of(file: &str, program: &str) -> Run {
    run(
        &load(&read(&format!("tests/cases/definitions/{file}.sos"))),
        &request("", program, ""),
    )
}

fn own(rules: &str, program: &str) -> Run {
    run(
        &load(&format!("stepladder 1\nlanguage own\n{rules}\n")),
        &request("", program, ""),
    )
}

fn result(run: &Run) -> String {
    let summary = json::summary(run);
    summary["value"]
        .as_str()
        .or(summary["outcome"].as_str())
        .unwrap()
        .into()
}

#[test]
fn a_theorem_that_nothing_tested_is_no_pass() {
    for (done, said) in [
        (on("test", "untested", &["--cases", "50"]), "not tested"),
        (
            on("test", "functions-differ", &["--cases", "50"]),
            "functions were not compared",
        ),
        (
            stepladder(&["test", "-l", "simpl", "--cases", "0"], b""),
            "not tested",
        ),
        (
            stepladder(
                &["equivalent", "-l", "l1", "1 + true", "while true do skip"],
                b"",
            ),
            "Nothing was compared",
        ),
    ] {
        assert_has(&done.output, said);
        assert_eq!(done.status, Some(1), "{}", done.output);
    }
}

#[test]
fn types_are_compared_whole() {
    assert_has(&on("test", "long-types", &[]).output, "-> int -> bool.");
}

#[test]
fn a_counterexample_is_a_real_one() {
    for file in ["two-types", "growing", "beta", "full-beta", "agree-names"] {
        let done = on("test", file, &["--cases", "60"]);
        assert_eq!(
            done.status,
            Some(0),
            "{file}: {}{}",
            done.output,
            done.errors
        );
    }
}

const CHOICES: &str = "n ::= <integer>\ne ::= n | e or e\nleft or
semantics small\ntransition e --> e'\nrun e -->* n  @program e  @value n
axiom (right)  e1 or e2 --> e2\naxiom (left)  e1 or e2 --> e1
semantics big\njudgment e ==> n  @output n\nrun e ==> n  @program e  @value n
axiom (int)  n ==> n\ne1 ==> n\n--- (left)\ne1 or e2 ==> n\ne2 ==> n\n--- (right)\ne1 or e2 ==> n
theorem \"Agree\" agree small big\n";

#[test]
fn semantics_that_choose_differently_agree_unless_one_has_a_result_of_its_own() {
    let path = scratch(
        "choices.sos",
        &format!("stepladder 1\nlanguage choices\n{CHOICES}"),
    );
    assert_eq!(
        stepladder(&["test", "-l", &path, "--cases", "40"], b"").status,
        Some(0)
    );
    assert_eq!(
        stepladder(&["equivalent", "-l", &path, "1 or 2", "2 or 1"], b"").status,
        Some(0)
    );
    assert_has(
        &stepladder(&["equivalent", "-l", &path, "1 or 2", "1"], b"").output,
        "Not equivalent",
    );
}

#[test]
fn a_run_that_is_done_has_no_failed_node() {
    let done = on(
        "run",
        "inner-steps",
        &["--format", "json", "-e", "print 1 + 2"],
    );
    let whole: Value = serde_json::from_str(&done.output).unwrap();
    let kinds: Vec<_> = whole["tree_nodes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|node| node["kind"].as_str().unwrap())
        .collect();
    assert_eq!(kinds, ["rule", "steps", "rule"]);
}

#[test]
fn a_definition_is_not_misread_in_silence() {
    for (file, program, warning) in [
        ("hash", "fst [1, 2]", "a comment starts here"),
        ("counted", "1 + 2", "no run can use (add)"),
    ] {
        let done = on("run", file, &["-e", program]);
        assert!(
            done.status == Some(0) || done.errors.contains(warning),
            "{file}: {}",
            done.errors
        );
    }
    assert_has(
        &on("check", "two-states", &[]).errors,
        "a run has one @state",
    );
    let curried = on("check", "curried-value", &[]);
    assert!(
        curried.status == Some(0) || curried.errors.contains("the shape of `cons v`"),
        "{}",
        curried.errors
    );
}

#[test]
fn one_choice_that_goes_wrong_is_not_said_of_all() {
    let looping = run_of("choice", "spin or 1");
    assert!(!headline(&looping).contains("never ends"));
    assert_has(
        &explain(&looping).unwrap().sentence,
        "Other steps were possible, first at step 1",
    );
    assert_eq!(headline(&run_of("choice", "spin")), "Loops: it never ends");
}

#[test]
fn a_run_takes_the_first_answer_that_counts_as_done() {
    assert_eq!(result(&run_of("run-value", "fail or 1")), "1");
    assert_eq!(
        headline(&run_of("run-value", "fail or fail")),
        "Stuck: no derivation ends in a result"
    );
}

#[test]
fn a_natural_is_never_negative() {
    assert_eq!(
        [
            result(&run_of("below-zero", "pred 0")),
            result(&run_of("below-zero", "pred 2"))
        ],
        ["stuck", "1"]
    );
}

#[test]
fn no_judgment_stands_above_itself() {
    assert_eq!(run_of("subsumption", "neg 1").nodes(), 4);
    assert_eq!(run_of("transitive", "list nat below list int").nodes(), 3);
}

#[test]
fn only_an_evaluation_loops() {
    assert_eq!(result(&run_of("transitive", "int below nat")), "stuck");
    assert_eq!(result(&run_of("reach", "5 to 3")), "stuck");
    let big = "n ::= <natural>\ne ::= n | spin | fail | e + e\nleft +\nsemantics big\njudgment e ==> n  @output n
run e ==> n  @program e  @value n\naxiom (int)  n ==> n\nspin ==> n\n--- (spin)\nspin ==> n\ne ==> n\n--- (again)\ne ==> n";
    assert_eq!(
        [result(&own(big, "spin")), result(&own(big, "fail"))],
        ["loops", "stuck"]
    );
}

#[test]
fn an_endless_supply_of_answers_is_searched_fairly_and_never_exhausted() {
    let endless = read("tests/cases/definitions/reach.sos").replace("  if n1 < 50", "");
    let (language, budget) = (load(&endless), 1_000);
    let outcome =
        |program| Run::new(problem(&language, &request("", program, "")), budget).finished();
    assert_eq!(outcome("0 to 300").outcome(), Some(Outcome::Done));
    let never = outcome("5 to 3");
    assert!(matches!(never.doubt(), Some(Doubt::Unfinished { .. })) && never.can_go_on());
    assert_has(&explain(&never).unwrap().sentence, "The search asked");
}

#[test]
fn a_connective_needs_only_the_side_that_settles_it() {
    let rules = |condition: &str| {
        format!(
            "n ::= <natural>\ne ::= test n\nfunction half(n) = n\n  half(0) = 0\n  half(n + 2) = half(n) + 1
semantics big\njudgment e ==> n  @output n\nrun e ==> n  @program e  @value n
axiom (yes)  test n ==> 1   if {condition}\naxiom (no)  test n ==> 0"
        )
    };
    for (condition, results) in [
        ("(n = 1) ∨ (half(n) = 1)", ["0", "1", "1", "0"]),
        ("¬((n ≠ 1) ∧ (half(n) = 1))", ["1", "1", "0", "0"]),
        ("(6 / n = 3) ∨ (n = 0)", ["1", "0", "1", "0"]),
    ] {
        assert_eq!(
            [0, 1, 2, 3].map(|number| result(&own(&rules(condition), &format!("test {number}")))),
            results,
            "{condition}"
        );
    }
    let unbracketed = format!("stepladder 1\nlanguage own\n{}\n", rules("n = 1 ∨ n = 2"));
    assert_has(
        &stepladder::language::Language::load(&unbracketed).unwrap_err()[0].message,
        "brackets of its own",
    );
}

#[test]
fn a_deep_recursion_in_small_steps_is_charged_only_for_its_steps() {
    let program = "let rec s n = if n < 1 then 0 else n + s (n-1) in s 20000";
    let run = run(&language("core-ocaml"), &request("small", program, ""));
    assert_eq!(result(&run), "200010000");
    let middle = run.step(run.steps().unwrap() * 3 / 4).unwrap();
    assert!(middle.proof.spine().count() > 15_000);
}
