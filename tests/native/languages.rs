//! What holds of every built-in language, and the four systems of Plotkin's section 1.3.

use crate::support::*;
use stepladder::engine::{Graph, Outcome, Run};
use stepladder::export::json;
use stepladder::study::Generator;
use stepladder::syntax::{ANY, Mode, Printer, Reading, plain, unicode};
use stepladder::term::Sorts;

#[test]
fn each_loads_with_no_warning_and_is_in_the_manual() {
    let manual = read("docs/languages.md");
    assert_eq!(
        languages().count(),
        std::fs::read_dir(in_project("languages"))
            .unwrap()
            .filter(|file| file.as_ref().unwrap().path().is_file())
            .count()
    );
    for language in languages() {
        assert!(
            language.warnings.is_empty(),
            "{}: {:?}",
            language.id,
            language.warnings
        );
        assert!(
            language.examples.len() >= 2
                && language
                    .examples
                    .iter()
                    .all(|example| !example.about.is_empty())
        );
        assert_has(&manual, &format!("`{}`", language.id));
    }
}

#[test]
fn printing_and_then_parsing_gives_the_same_term() {
    let mut failures = Vec::new();
    for language in languages() {
        let (grammar, mut generator, mut tried) =
            (&language.grammar, Generator::new(language.clone(), 7), 0);
        let entries = language
            .semantics
            .iter()
            .flat_map(|semantics| &semantics.entries);
        let sorts: Vec<_> = entries
            .map(|entry| Sorts::only(entry.program))
            .collect::<Sorts>()
            .iter()
            .collect();
        for (size, sort) in
            (1..=150).flat_map(|round| sorts.iter().map(move |sort| (round % 25 + 1, *sort)))
        {
            let Some(term) = generator.term(sort, size) else {
                continue;
            };
            tried += 1;
            let tokens = Printer::new(grammar).print(&term, sort);
            let bracketed = Printer {
                all_brackets: true,
                ..Printer::new(grammar)
            }
            .print(&term, sort);
            for text in [plain(&tokens), unicode(&tokens), plain(&bracketed)] {
                match grammar.parse(&text, &Reading::new(Mode::Program, &[sort])) {
                    Ok(parsed) if parsed.term == term => {}
                    Ok(_) => {
                        failures.push(format!("{}: {text} is read as another term", language.id))
                    }
                    Err(error) => {
                        failures.push(format!("{}: {text}: {}", language.id, error.message))
                    }
                }
            }
        }
        assert!(tried >= 100, "{} gave only {tried} terms", language.id);
    }
    failures.sort_by_key(String::len);
    assert!(
        failures.is_empty(),
        "{} failures:\n{}",
        failures.len(),
        failures[..failures.len().min(30)].join("\n")
    );
}

fn configurations(graph: &Graph) -> Vec<String> {
    let problem = &graph.problem;
    graph
        .vertices
        .iter()
        .map(|vertex| {
            problem
                .grammar()
                .show(&problem.show(&vertex.configuration), ANY)
        })
        .collect()
}

#[test]
fn example_3_accepts_just_the_words_with_two_zeros_in_a_row() {
    let mut request = example("automaton", "Example 3");
    let machine = request.program[..request.program.find("input").unwrap()].to_string();
    for word in (1..64)
        .map(|number| format!("{number:b}")[1..].to_string())
        .filter(|word| !word.is_empty())
    {
        request.program = format!(
            "{machine} input {}",
            word.replace('0', "0 ").replace('1', "1 ")
        );
        let graph = graph(problem(&language("automaton"), &request), 1_000);
        assert_eq!(
            graph
                .finals()
                .any(|(_, ending)| ending.outcome == Outcome::Done),
            word.contains("00"),
            "{word}"
        );
    }
}

#[test]
fn example_4_computes_the_successor() {
    for number in [0, 2, 9] {
        let mut request = example("counter-machine", "Example 4");
        request.program = request
            .program
            .replace("input 2", &format!("input {number}"));
        let summary = json::summary(&run(&language("counter-machine"), &request));
        assert_eq!(summary["value"], (number + 1).to_string());
        assert_eq!(summary["steps"], 3 * number + 2);
    }
}

#[test]
fn example_5_derives_only_balanced_brackets() {
    let graph = graph(
        problem(&language("grammar"), &example("grammar", "Example 5")),
        2_000,
    );
    let words: Vec<String> = configurations(&graph)
        .iter()
        .map(|word| word.replace([' ', 'ε'], ""))
        .collect();
    for word in &words {
        let mut rest = word.replace('S', "");
        while rest.contains("()") {
            rest = rest.replace("()", "");
        }
        assert_eq!(rest, "", "{word}");
    }
    assert!(
        ["", "()", "(())", "()()"]
            .iter()
            .all(|word| words.iter().any(|known| known == word))
            && !graph.is_complete()
    );
}

#[test]
fn example_9_never_lets_the_two_writers_overlap() {
    let graph = graph(
        problem(&language("petri-net"), &example("petri-net", "Example 9")),
        1_000,
    );
    let cases = configurations(&graph);
    let both = |first: &str, second: &str| {
        cases
            .iter()
            .any(|case| case.contains(first) && case.contains(second))
    };
    // Each process is in one of four places.
    assert_eq!((graph.is_complete(), cases.len()), (true, 4 * 4 - 1));
    assert!(
        both("reading1", "reading2") && both("writing1", "ready2") && !both("writing1", "writing2")
    );
}

#[test]
fn any_order_gives_a_diamond_and_each_side_can_be_picked() {
    let mut request = request("small", "(1 + 2) + (3 + 4)", "");
    request.options.push(("order".into(), "any".into()));
    let problem = problem(&language("plotkin-l"), &request);
    let graph = graph(problem.clone(), 100);
    let edges: Vec<_> = graph
        .edges
        .iter()
        .map(|edge| (edge.from, edge.to))
        .collect();
    assert_eq!(edges, [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)]);
    for pick in 0..2 {
        let run = Run::new(problem.clone(), 100)
            .picking([(1, pick)])
            .finished();
        assert_eq!(
            run.step(1).unwrap().after,
            graph.vertices[1 + pick].configuration
        );
    }
}
