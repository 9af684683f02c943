//! The cases of `tests/cases`. Only the fields that a case expects are compared, and spaces do not count.

use crate::support::*;
use serde_json::{Value, json};
use std::{collections::BTreeSet, path::PathBuf, rc::Rc};
use stepladder::claim::{self, Choice, Input};
use stepladder::engine::{Graph, Problem, Proof, Run};
use stepladder::export::json;
use stepladder::language::{Language, Request, RuleId};
use stepladder::limits;

fn cases() -> Vec<Value> {
    let read = |path: PathBuf| {
        let all: Value = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
        all["cases"].as_array().unwrap().clone()
    };
    let files = std::fs::read_dir(in_project("tests/cases")).unwrap();
    files
        .map(|file| file.unwrap().path())
        .filter(|path| path.is_file())
        .flat_map(read)
        .collect()
}

fn input(case: &Value) -> Option<(Input, u64)> {
    let text = |key: &str| case[key].as_str().unwrap_or_default().to_string();
    let options = case["options"].as_object().into_iter().flatten();
    let request = Request {
        options: options
            .map(|(name, value)| (name.clone(), value.as_str().unwrap().into()))
            .collect(),
        input: text("input"),
        ..request(&text("semantics"), &text("program"), &text("state"))
    };
    let language = match text("lang") {
        path if path.ends_with(".sos") => load(&read(&format!("tests/cases/{path}"))),
        id => language(&id),
    };
    let input = claim::read(&language, &request, Choice::Fixed).ok()?;
    Some((input, case["max_steps"].as_u64().unwrap_or(limits::BUDGET)))
}

fn posed(case: &Value) -> Option<(Rc<Problem>, u64)> {
    input(case).map(|(input, budget)| (input.problem(), budget))
}

fn outcome(case: &Value) -> Value {
    match input(case) {
        None => json!({"outcome": "rejected"}),
        Some((input, budget)) if case["command"] == "explore" => {
            let mut graph = Graph::new(input.problem(), budget);
            graph.grow(limits::GRAPH_CONFIGURATIONS, u64::MAX);
            json::graph_summary(&graph)
        }
        Some((input, budget)) => json::response_summary(&input.response(budget)),
    }
}

fn squeezed(value: &Value) -> Value {
    serde_json::from_str(&value.to_string().replace(' ', "")).unwrap()
}

fn agrees(expected: &Value, got: &Value) -> bool {
    expected
        .as_object()
        .unwrap()
        .iter()
        .all(|(key, wanted)| match (key.as_str(), wanted) {
            ("outcome", Value::Array(any)) => any.contains(&got[key]),
            ("finals", Value::Array(finals)) => got[key].as_array().is_some_and(|found| {
                found.len() == finals.len()
                    && finals
                        .iter()
                        .all(|wanted| found.iter().any(|ending| agrees(wanted, ending)))
            }),
            ("state_includes", _) => agrees(wanted, &got["state"]),
            _ => *wanted == got[key],
        })
}

#[test]
fn every_case_gives_its_result() {
    let cases = cases();
    assert!(cases.len() > 700);
    let failure = |case: &Value| {
        let got = outcome(case);
        (!agrees(&squeezed(&case["expect"]), &squeezed(&got)))
            .then(|| format!("{}: got {got}", case["id"]))
    };
    assert_eq!(
        cases.iter().filter_map(failure).collect::<Vec<_>>(),
        Vec::<String>::new()
    );
}

/// A rule as it is written, so that an inherited one is the same in every language that has it.
fn written(language: &Language, id: RuleId) -> String {
    let rule = language.rule(id);
    let squeeze = |term| {
        language
            .grammar
            .show(term, stepladder::syntax::ANY)
            .replace([' ', '(', ')'], "")
    };
    let parts: Vec<String> = [&rule.conclusion]
        .into_iter()
        .chain(&rule.premises)
        .map(squeeze)
        .collect();
    format!("({}) {}", rule.name, parts.join("  "))
}

/// The rules of a run, and if it is explored, of every step from its first configurations.
fn rules_used(problem: Rc<Problem>, budget: u64, explored: bool) -> Vec<RuleId> {
    let mut used: Vec<RuleId> = Run::new(problem.clone(), budget.min(20_000))
        .finished()
        .uses()
        .map(|(rule, _)| rule)
        .collect();
    for vertex in if explored && problem.is_stepped() {
        graph(problem.clone(), 60).vertices
    } else {
        Vec::new()
    } {
        let mut pending: Vec<Proof> = problem
            .successors(&vertex.configuration)
            .unwrap_or_default();
        while let Some(proof) = pending.pop() {
            used.extend(proof.rule());
            pending.extend(proof.premises());
        }
    }
    used
}

#[test]
fn every_rule_is_used_by_an_example_or_a_case() {
    let examples = |language: Rc<Language>| {
        language
            .examples
            .iter()
            .map(|example| (problem(&language, &example.request), limits::BUDGET, true))
            .collect::<Vec<_>>()
    };
    let mut used = BTreeSet::new();
    let case = |case: &Value| {
        posed(case).map(|(problem, budget)| (problem, budget, case["command"] == "explore"))
    };
    for (problem, budget, explored) in languages()
        .flat_map(examples)
        .chain(cases().iter().filter_map(case))
    {
        let ids: BTreeSet<u32> = rules_used(problem.clone(), budget, explored)
            .into_iter()
            .map(|id| problem.language().written_rule(id).0)
            .collect();
        used.extend(
            ids.into_iter()
                .map(|id| written(problem.language(), RuleId(id))),
        );
    }
    let mut unused = Vec::new();
    for language in languages() {
        let rules = language
            .rule_ids()
            .filter(|id| !language.rule(*id).name.is_empty() && language.is_written(*id));
        let missing = rules
            .map(|id| written(&language, id))
            .filter(|rule| used.insert(rule.clone()));
        unused.extend(missing.map(|rule| format!("{}: {rule}", language.id)));
    }
    // (var) comes first for a named location, and no program can name one that `ref` has made.
    // Those of OCaml type what only a run makes, which is for the theorems.
    assert_eq!(
        unused,
        [
            "l3: (loc) Γ⊢ℓ:Tref",
            "ocaml: (case-none) Γ⊢·:T1->T2",
            "ocaml: (recursive) Γ⊢finrecrs:T  Γ⊢letrecrsinf:T",
            "ocaml: (loc) Γ⊢loc:Tref"
        ]
    );
}
