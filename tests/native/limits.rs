//! Each limit is met with a refusal or the outcome `limit`, and great depth with an answer, within the command's caps.

use crate::command_line::{scratch, stepladder};
use crate::support::*;
use stepladder::{limits, text::grouped};

#[track_caller]
fn assert_ends(arguments: &str, program: &str, status: i32, said: &str) {
    let done = stepladder(
        &arguments.split(' ').chain(["-"]).collect::<Vec<_>>(),
        program.as_bytes(),
    );
    assert_eq!(
        done.status,
        Some(status),
        "{arguments}: {}",
        stepladder::text::shortened(&done.errors, 400)
    );
    assert_has(&(done.output + &done.errors), said);
}

#[test]
fn source_size() {
    assert_ends(
        "run -l l1",
        &"1 + ".repeat(limits::SOURCE_BYTES),
        2,
        "limit",
    );
    assert_ends("run -l l1", &"9".repeat(500_000), 2, "limit");
    let long = scratch(
        "long.sos",
        &edited("l1", "about", &("# remark\n".repeat(50_000) + "about")),
    );
    assert_ends(&format!("run -l {long}"), "1", 2, "limit");
}

#[test]
fn nesting() {
    let sum = |depth: usize| format!("{}1{}", "(1 + ".repeat(depth), ")".repeat(depth));
    assert_ends(
        "run -l fun --format summary",
        &sum(20_000),
        0,
        "\"value\":\"20001\"",
    );
    assert_ends(
        "run -l l1 -s types --format summary",
        &sum(20_000),
        0,
        "\"value\":\"int\"",
    );
    assert_ends(
        "run -l l1 --max-steps 3 --format summary",
        &sum(20_000),
        1,
        "\"steps\":3",
    );
    assert_ends(
        "run -l fun --format summary",
        &sum(limits::NESTING as usize + 1),
        2,
        "limit",
    );
    assert_ends("run -l fun", &"(".repeat(900_000), 2, "");
}

#[test]
fn a_long_program_and_a_deep_recursion_run() {
    for semantics in ["big", "small"] {
        let arguments = format!("run -l while -s {semantics} --format summary");
        assert_ends(
            &arguments,
            &("x := x + 1;\n".repeat(5_000) + "skip"),
            0,
            "\"x\":\"5000\"",
        );
    }
    let one_line = "if x <= 1 then skip else skip; ".repeat(20_000);
    assert_ends("run -l while --format summary", &one_line, 0, "\"done\"");
    let sum = "letrec sum(n) = if iszero n then 0 else n + sum (n - 1) in sum 50000";
    assert_ends("run -l fun --format summary", sum, 0, "1250025000");
}

#[test]
fn integer_size() {
    for semantics in ["big", "small"] {
        assert_ends(
            &format!("run -l while -s {semantics}"),
            "x := 2; while true do x := x * x",
            1,
            "an integer grew",
        );
    }
}

fn rewriting(name: &str, rules: &str) -> String {
    let head = "stepladder 1\nlanguage t \"T\"\nn ::= <integer>\ne ::= n | [e, e] | wrap e\n";
    scratch(
        name,
        &format!("{head}semantics small\ntransition e --> e'\nrun e -->* n  @program e\n{rules}\n"),
    )
}

#[test]
fn term_growth() {
    assert_ends(
        &format!(
            "run -l {}",
            rewriting("doubling.sos", "axiom (double)  e --> [e, e]")
        ),
        "1",
        1,
        "a term grew",
    );
    let deepening = rewriting("deepening.sos", "axiom (wrap)  e --> wrap wrap e");
    assert_ends(
        &format!("run -l {deepening} --format summary"),
        "1",
        1,
        "\"limit\"",
    );
}

#[test]
fn steps() {
    let counting = "while true do x := x + 1";
    assert_ends(
        "run -l while -s small --format summary",
        counting,
        1,
        "\"limit\"",
    );
    assert_ends("run -l while -s big", counting, 1, "budget");
    assert_ends(
        "run -l fun",
        "letrec f(n) = 1 + f (n + 1) in f 0",
        1,
        "budget",
    );
    assert_ends(
        "run -l plotkin-l --state x=0 --format summary",
        "while tt do x := x + 1",
        1,
        "\"limit\"",
    );
    let endless = "let rec f(x : nat) : nat = f(x + 1) in f(0)";
    assert_ends(
        "run -l plotkin-functions --format summary",
        endless,
        1,
        "\"limit\"",
    );
    assert_ends(
        "run -l imp-fun --format summary",
        "(fun x -> x x x) (fun x -> x x x)",
        1,
        "\"limit\"",
    );
    assert_ends(
        "run -l core-ocaml --format summary",
        "let rec f x = 1 + f x in f 0",
        1,
        "\"limit\"",
    );
}

#[test]
fn rules_that_never_come_to_an_axiom() {
    let growing = rewriting("growing.sos", "wrap e --> e'\n--- (more)\ne --> e'");
    assert_ends(&format!("run -l {growing}"), "1", 1, "grew");
    let circular = rewriting("circular.sos", "e --> e'\n--- (same)\ne --> e'");
    assert_ends(
        &format!("run -l {circular} --format summary"),
        "wrap 1",
        1,
        "\"stuck\"",
    );
}

#[test]
fn graph_size() {
    assert_ends(
        "explore -l while -s small --format summary",
        "while true do x := x + 1",
        1,
        "\"complete\":false",
    );
    assert_ends(
        "explore -l grammar --format summary",
        &example("grammar", "Example 5").program,
        1,
        "\"complete\":false",
    );
}

#[test]
fn export_size() {
    for format in ["latex", "typst", "svg"] {
        assert_ends(
            &format!("run -l l1 --state l1=20000,l2=0 --format {format}"),
            SUM_LOOP,
            2,
            "limit",
        );
    }
}

#[test]
fn the_manual_states_the_limits() {
    let manual = read("docs/limits.md");
    let stated = [
        limits::SOURCE_BYTES,
        limits::DEFINITION_BYTES,
        limits::GRAPH_CONFIGURATIONS,
        limits::EXPORT_NODES,
    ];
    let stated = stated.into_iter().chain([
        limits::EXPORT_BYTES,
        limits::LINK_BYTES,
        limits::OPEN_NODES,
        limits::JSON_NODES,
        limits::EXERCISE_GOALS,
    ]);
    for limit in stated.map(|limit| limit as u64).chain([
        limits::NESTING.into(),
        limits::INTEGER_BITS,
        limits::BUDGET,
    ]) {
        assert_has(&manual, &format!("| {} ", grouped(limit)));
    }
}
