//! Whole documents compile, stay within their pages and lose nothing.

use crate::samples::*;
use crate::tools::*;
use std::rc::Rc;
use stepladder::engine::{Graph, Outcome, Problem};
use stepladder::export::{Document, Format, TooLarge, json};
use stepladder::language::Language;
use stepladder::limits;
use stepladder::notation::{Brevity, Names};

#[test]
fn every_example_compiles_with_ebproof() {
    assert_all_complete("examples", EBPROOF, |id| examples(id, EBPROOF));
}

#[test]
fn every_example_compiles_with_bussproofs() {
    assert_all_complete("examples", BUSSPROOFS, |id| examples(id, BUSSPROOFS));
}

#[test]
fn every_example_compiles_with_typst() {
    assert_all_complete("examples", TYPST, |id| examples(id, TYPST));
}

#[test]
fn every_rule_sheet_compiles_with_mathpartir() {
    assert_all_complete("rules", EBPROOF, |id| rule_sheet(&built_in(id)));
}

#[test]
fn every_rule_sheet_compiles_with_typst() {
    assert_all_complete("rules", TYPST, |id| rule_sheet(&built_in(id)));
}

#[test]
fn every_example_and_rule_sheet_is_whole_as_svg_and_as_text() {
    for format in [Format::Svg, TEXT] {
        assert_all_complete("all", format, |id| {
            joined([examples(id, format), rule_sheet(&built_in(id))])
        });
    }
}

#[test]
fn a_loop_of_forty_rounds_is_split_into_named_parts() {
    let run = sum_loop("big", 40);
    for format in [EBPROOF, BUSSPROOFS, TYPST, Format::Svg, TEXT] {
        let text = seen("forty", &document(&run, None, format), format);
        assert_eq!(text.matches("(while-true)").count(), 40, "{format:?}");
        // TeX draws the underscore as a rule.
        let name = if let Format::Latex { .. } = format {
            "mysum"
        } else {
            "my_sum"
        };
        assert!(text.contains(name) && text.contains("820"), "{format:?}");
    }
    let text = TEXT.render(&document(&run, None, TEXT)).unwrap();
    let names: Vec<&str> = text
        .lines()
        .filter_map(|line| line.strip_suffix(" ="))
        .collect();
    assert!(names.len() >= 10, "{text}");
    for name in names {
        assert_eq!(
            text.split_whitespace().filter(|word| *word == name).count(),
            2,
            "{name} is used once"
        );
    }
    assert!(
        text.lines().all(|line| line.chars().count() <= 120),
        "{text}"
    );
}

#[test]
fn a_whole_run_a_deep_tree_and_a_graph_compile() {
    let l1 = built_in("l1");
    let deep = run(
        &l1,
        "types",
        &format!("{}1{}", "1 + (".repeat(150), ")".repeat(150)),
        "",
    );
    let tall = run(&built_in("inductive"), "big", "900 ∈ S", "");
    let net = built_in("petri-net");
    let mut graph = Graph::new(
        Rc::new(Problem::new(&net, &net.examples[0].request).unwrap()),
        limits::BUDGET,
    );
    graph.grow(100, u64::MAX);
    for format in PAPER {
        let runs = [&sum_loop("small", 5), &deep, &tall].map(|run| document(run, None, format));
        assert_complete(
            "large",
            &joined(runs.into_iter().chain([Document::of_graph(&graph)])),
            format,
        );
    }
}

#[test]
fn a_long_name_is_broken_over_lines() {
    // On one line, this name would be wider than TeX's largest length.
    let program = format!("{}end := 1", "long".repeat(1_000));
    let run = run(&built_in("while"), "big", &program, "");
    for format in [EBPROOF, BUSSPROOFS, TYPST, Format::Svg] {
        let document =
            Document::of_run(&run, &Names::of(&run), None, Some(Brevity::NONE), format).unwrap();
        assert!(
            seen("long", &document, format).contains("longend"),
            "{format:?}"
        );
    }
}

#[test]
fn a_rule_may_have_more_premises_than_bussproofs_takes() {
    let each = |written: fn(u32) -> String, between: &str| {
        (1..=12).map(written).collect::<Vec<_>>().join(between)
    };
    let source = format!(
        "stepladder 1\nlanguage wide\nn ::= <integer>\ne ::= n | all({})\nsemantics big\njudgment e ⇓ n  @output n\n\
         run e ⇓ n  @program e\naxiom (leaf)  n ⇓ n\n\n{}\n--- (all)\nall({}) ⇓ n12\n",
        each(|_| "e".into(), ", "),
        each(|at| format!("e{at} ⇓ n{at}"), "    "),
        each(|at| format!("e{at}"), ", "),
    );
    let language = Rc::new(Language::load(&source).unwrap());
    let run = run(
        &language,
        "big",
        &format!("all({})", each(|at| at.to_string(), ", ")),
        "",
    );
    for format in PAPER {
        assert_eq!(
            seen("wide", &document(&run, None, format), format)
                .matches("(leaf)")
                .count(),
            12,
            "{format:?}"
        );
    }
    assert!(
        BUSSPROOFS
            .render(&document(&run, None, BUSSPROOFS))
            .unwrap()
            .contains("\\noLine")
    );
    assert_complete("wide-rules", &rule_sheet(&language), EBPROOF);
}

#[test]
fn an_export_past_the_limit_is_refused() {
    for semantics in ["big", "small"] {
        let run = sum_loop(semantics, 60_000);
        assert_eq!(run.outcome(), Some(Outcome::Done));
        let names = Names::of(&run);
        for format in [EBPROOF, TYPST, Format::Svg] {
            assert_eq!(
                Document::of_run(&run, &names, None, None, format).err(),
                Some(TooLarge::Judgments)
            );
        }
        assert_eq!(json::run(&run, None).err(), Some(TooLarge::Nodes));
    }
    let step = document(&sum_loop("small", 60_000), Some(100_000), EBPROOF);
    assert!(EBPROOF.render(&step).unwrap().contains("Step 100,000"));
}
