//! Whole trees and explanations, pinned to the courses' notes.

use crate::support::*;
use stepladder::engine::Run;
use stepladder::export::{Document, Format};
use stepladder::language::RuleSet;
use stepladder::notation::{Brevity, Names, Sheet, explain, misleading_indentation};
use stepladder::syntax::plain;

fn drawn(run: &Run, columns: usize, brevity: Brevity) -> String {
    let format = Format::Text { columns };
    format
        .render(&Document::of_run(run, &Names::of(run), None, Some(brevity), format).unwrap())
        .unwrap()
}

#[test]
fn the_three_steps_of_two_sums() {
    let run = run(&language("l1"), &request("small", "(2 + 3) + (6 + 7)", ""));
    insta::assert_snapshot!(drawn(&run, 120, Brevity::NONE));
}

#[test]
fn the_while_factorial() {
    insta::assert_snapshot!(drawn(
        &run(&language("while"), &request("big", FACTORIAL, "x = 3")),
        160,
        Brevity::USUAL
    ));
}

#[test]
fn a_closure_keeps_its_environment() {
    let program = "let x = 1 in let f = proc (y) (x + y) in let x = 2 in f 3";
    insta::assert_snapshot!(drawn(
        &run(&language("fun"), &request("", program, "")),
        160,
        Brevity::USUAL
    ));
}

#[test]
fn a_run_with_no_result_is_explained() {
    let explained = [
        ("l1", "small", "2 + true"),
        ("l1", "small", "15 + !l"),
        ("l1", "types", "if 5 then true else 0"),
        ("l1", "types", "if true then true else 0"),
        ("l1", "small", "while true do skip"),
        ("while", "big", "while true do skip"),
        ("fun", "", "let f = proc (x) f x in f 1"),
        ("fun", "", "1 2"),
    ]
    .map(|(id, semantics, program)| {
        format!(
            "{program}\n    {}",
            explain(&run(&language(id), &request(semantics, program, "")))
                .unwrap()
                .sentence
        )
    });
    insta::assert_snapshot!(explained.join("\n"));
}

#[test]
fn a_line_that_only_looks_inside_a_loop_gets_a_hint() {
    let hint = |program: &str| {
        misleading_indentation(
            &problem(&language("while"), &request("", program, "")),
            program,
        )
    };
    let misleading = "while 1 <= x do\n  y := y + x;\n  x := x - 1";
    assert_eq!(hint(misleading).unwrap().place(misleading).line, 3);
    assert!(hint("while 1 <= x do (\n  y := y + x;\n  x := x - 1)").is_none());
    assert!(hint("while 1 <= x do\n  x := x - 1;\ny := x").is_none());
}

#[test]
fn a_rule_sheet_has_the_sorts_with_no_noun() {
    let language = load(&edited("l1", "e \"expression\"", "e"));
    let sheet = Sheet::new(&RuleSet::new(language, Vec::new()), &[0]);
    assert!(
        sheet
            .grammar
            .iter()
            .any(|(_, production)| plain(production).starts_with("e ::= n | b"))
    );
}

#[test]
fn a_rule_sheet_leaves_out_a_sort_that_only_a_signature_has() {
    let sheet = Sheet::new(&RuleSet::new(language("fun-set"), Vec::new()), &[0]);
    assert!(
        sheet
            .grammar
            .iter()
            .all(|(_, production)| !plain(production).starts_with("start"))
    );
}
