//! The API at the crate's root says what the command line does.

use crate::command_line::stepladder;
use crate::support::{self, assert_has};
use serde_json::Value;
use std::collections::BTreeMap;
use stepladder::{Derivation, ErrorKind, Export, Format, Language, Outcome, Question};

fn l1() -> Language {
    Language::built_in("l1").unwrap()
}

/// The judgment of each rule application, each before its premises, and how often each rule is used.
fn walk(roots: Vec<Derivation>) -> (Vec<String>, BTreeMap<String, u64>) {
    let (mut judgments, mut rules) = (Vec::new(), BTreeMap::new());
    let mut pending = Vec::from_iter(roots.into_iter().rev());
    while let Some(node) = pending.pop() {
        if let Some(rule) = node.rule() {
            judgments.push(node.judgment());
            *rules.entry(rule.into()).or_default() += 1;
        }
        pending.extend(Vec::from_iter(node.premises()).into_iter().rev());
    }
    (judgments, rules)
}

#[test]
fn the_derivations_of_the_examples_are_those_of_the_json() {
    let mut walked = 0;
    for id in Language::built_in_ids() {
        let language = Language::built_in(id).unwrap();
        for example in &support::language(id).examples {
            let request = example.request.clone();
            let question = Question::new(request.program)
                .semantics(request.semantics)
                .state(request.state)
                .input(request.input)
                .budget(200);
            let question = request
                .options
                .into_iter()
                .fold(question, |question, (name, value)| {
                    question.option(name, value)
                });
            let run = language.ask(&question).unwrap();
            if run.outcome() != Outcome::Done {
                continue;
            }
            let json: Value = serde_json::from_str(&run.export(Format::Json).unwrap()).unwrap();
            let (judgments, rules) = walk(run.transitions().chain(run.derivation()).collect());
            let nodes = json["tree_nodes"].as_array().unwrap().iter();
            let applied = nodes.filter(|node| node["kind"] == "rule");
            let expected = Vec::from_iter(applied.map(|node| node["judgment"].as_str().unwrap()));
            assert_eq!(judgments, expected, "{id}: {}", example.title);
            assert_eq!(
                serde_json::json!(rules),
                json["rules"],
                "{id}: {}",
                example.title
            );
            assert_eq!(run.value().as_deref(), json["value"].as_str());
            walked += 1;
        }
    }
    assert!(walked > 50, "{walked}");
}

#[test]
fn a_run_with_no_result_has_its_outcome_and_no_false_derivation() {
    let endless = "while true do l := !l + 1";
    for (question, outcome) in [
        (Question::new("1 + true"), Outcome::Stuck),
        (Question::new("1 + true").semantics("types"), Outcome::Stuck),
        (Question::new("while true do skip"), Outcome::Loops),
        (
            Question::new(endless).state("l = 0").budget(50),
            Outcome::Limit,
        ),
    ] {
        let run = l1().ask(&question).unwrap();
        assert_eq!((run.outcome(), run.value()), (outcome, None));
        assert!(run.derivation().is_none() && run.explanation().is_some());
        let after_last = run.steps().unwrap_or(0) + 1;
        assert!(run.step(0).is_none() && run.step(after_last).is_none());
    }
}

#[test]
fn an_export_is_the_command_lines() {
    let program = "(2 + 3) + (6 + 7)";
    let run = l1().run(program).unwrap();
    for (export, flags) in [
        (Export::new(Format::Text), "--format text"),
        (Export::new(Format::Text).columns(0), "--width 40"),
        (
            Export::new(Format::Latex).step(2),
            "--format latex --step 2",
        ),
        (
            Export::new(Format::LatexBussproofs),
            "--format latex --package bussproofs",
        ),
        (
            Export::new(Format::Typst).snippet(),
            "--format typst --snippet",
        ),
        (Export::new(Format::Beamer), "--format beamer"),
        (Export::new(Format::Svg), "--format svg"),
        (Export::new(Format::Json).step(3), "--format json --step 3"),
    ] {
        let arguments = ["run", "-l", "l1", "-e", program]
            .into_iter()
            .chain(flags.split(' '));
        let printed = stepladder(&Vec::from_iter(arguments), b"").output;
        assert_eq!(run.export(export).unwrap().trim_end(), printed.trim_end());
    }
    let sheet = stepladder(&["rules", "-l", "l1"], b"").output;
    assert_eq!(
        l1().export_rules(Format::Text).unwrap().trim_end(),
        sheet.trim_end()
    );
}

#[test]
fn an_error_says_what_it_is_about_and_where() {
    let l1 = l1();
    let ask = |question: Question| l1.ask(&question).unwrap_err();
    let one = || Question::new("1");
    let missing_step = l1
        .run("1 + 1")
        .unwrap()
        .export(Export::new(Format::Text).step(2));
    for (error, kind, place, shown) in [
        (
            Language::built_in("l\u{1b}").unwrap_err(),
            ErrorKind::UnknownLanguage,
            None,
            "no language `l\u{fffd}`",
        ),
        (
            Language::load("stepladder 1\nwhat\nnow").unwrap_err(),
            ErrorKind::Definition,
            Some((2, 1)),
            "3 | now",
        ),
        (
            ask(Question::new("1 +\n then")),
            ErrorKind::Program,
            Some((2, 2)),
            "2 |  then",
        ),
        (
            ask(one().state("l = true")),
            ErrorKind::State,
            Some((1, 5)),
            "state:1:5",
        ),
        (
            ask(one().input("1 x")),
            ErrorKind::Input,
            Some((1, 3)),
            "input:1:3",
        ),
        (
            ask(one().semantics("none")),
            ErrorKind::Settings,
            None,
            "no semantics `none`",
        ),
        (
            ask(one().option("none", "on")),
            ErrorKind::Settings,
            None,
            "no option `none`",
        ),
        (
            missing_step.unwrap_err(),
            ErrorKind::Export,
            None,
            "no step 2",
        ),
        (
            l1.export_rules(Format::Json).unwrap_err(),
            ErrorKind::Export,
            None,
            "LaTeX",
        ),
    ] {
        assert_eq!((error.kind(), error.place()), (kind, place), "{error}");
        assert!(error.to_string().starts_with(error.message()), "{error}");
        let sendable: Box<dyn std::error::Error + Send + Sync> = error.into();
        assert_has(&sendable.to_string(), shown);
    }
}
