//! The definitions in the manual run as it says.

use crate::support::*;
use stepladder::claim::{self, Choice};
use stepladder::definition::catalog;
use stepladder::export::json;
use stepladder::study::Trial;

/// Each definition of the manual, with the rows of the table after it.
fn definitions() -> Vec<(String, Vec<Vec<String>>)> {
    let mut all: Vec<(String, Vec<Vec<String>>)> = Vec::new();
    let manual = read("docs/definitions.md") + &read("docs/reference.md");
    for part in manual.split("```sos\n").skip(1) {
        let (block, after) = part.split_once("```").unwrap();
        if block.starts_with("stepladder") {
            all.push(Default::default());
        }
        let (source, rows) = all.last_mut().unwrap();
        source.push_str(block);
        let table = after
            .lines()
            .skip_while(|line| !line.starts_with("| Semantics"))
            .skip(2);
        let cells = |line: &str| {
            line.split('`')
                .skip(1)
                .step_by(2)
                .map(String::from)
                .collect()
        };
        rows.extend(table.take_while(|line| line.starts_with('|')).map(cells));
    }
    all
}

/// The text of the one with an id.
pub fn definition(id: &str) -> String {
    let mut sources = definitions().into_iter().map(|(source, _)| source);
    sources
        .find(|source| source.contains(&format!("\nlanguage {id} ")))
        .expect(id)
}

#[test]
fn each_table_holds() {
    assert_eq!(definitions().len(), 7);
    for (source, rows) in definitions() {
        let language = load(&source);
        assert!(
            language.warnings.is_empty() && !rows.is_empty(),
            "{:?}",
            language.warnings
        );
        for row in rows {
            let run = run(&language, &request(&row[0], &row[1], ""));
            let (summary, store) = (json::summary(&run), run.ending().unwrap().store.as_ref());
            let store = store.map(|(store, sort)| language.grammar.show(store, *sort));
            let result = if summary["outcome"] == "done" {
                summary["value"].as_str()
            } else {
                summary["outcome"].as_str()
            };
            assert_eq!(result.or(store.as_deref()), Some(&row[2][..]), "{}", row[1]);
        }
    }
}

#[test]
fn the_lambda_calculus_is_as_short_as_it_says_and_its_theorems_hold() {
    let source = &definitions()[0].0;
    assert!(source.lines().count() < 60);
    assert_has(
        &read("docs/definitions.md"),
        &format!("one file of {} lines", source.lines().count()),
    );
    let language = load(source);
    for theorem in &language.theorems {
        let trial = Trial::new(language.clone(), theorem.clone(), 1, 100).finished();
        assert!(
            trial.counterexample().is_none() && trial.exercised > 10,
            "{}",
            trial.report()
        );
    }
}

#[test]
fn parallel_assignments_have_both_results() {
    let graph = graph(
        problem(
            &load(&definitions()[1].0),
            &request("", "x := 1 || x := 2", ""),
        ),
        100,
    );
    assert_eq!(graph.finals().count(), 2);
}

#[test]
fn each_judgment_of_the_manual_has_its_result() {
    let manual = read("docs/judgments.md");
    let summary = |id: &str, text: &str| {
        let input = claim::read(&language(id), &request("", text, ""), Choice::Fixed);
        json::response_summary(
            &input
                .unwrap_or_else(|error| panic!("{text}: {error}"))
                .response(1_000),
        )
    };
    let rows = manual
        .lines()
        .map(|line| Vec::from_iter(line.split('`').skip(1).step_by(2)));
    let rows: Vec<_> = rows
        .filter(|cells| cells.len() == 3 && catalog::source(cells[0]).is_some())
        .collect();
    assert!(rows.len() > 10);
    for cells in rows {
        let summary = summary(cells[0], cells[1]);
        let result = summary["claim"]
            .as_bool()
            .map_or(summary["outcome"].clone(), |claim| claim.to_string().into());
        assert_eq!(result, cells[2], "{}", cells[1]);
    }
    let drawn = manual
        .split("```text\n")
        .nth(1)
        .and_then(|rest| rest.split("```").next());
    assert_eq!(
        summary("while", drawn.unwrap())["rules"],
        serde_json::json!({"assign": 2, "seq": 1})
    );
}
