//! Random programs of `ocaml`, beside the real toplevel. `scripts/test` installs it.

use crate::support::*;
use std::{fs::File, path::Path, process::Command};
use stepladder::export::json;
use stepladder::study::Generator;
use stepladder::syntax::Grammar;
use stepladder::term::Term;

const SEPARATOR: &str = "<next>";

/// What the toplevel says of a program.
#[derive(Debug)]
enum Reply {
    Value { of_type: String, value: String },
    Raises,
    Refused,
}

fn replies(programs: &[String]) -> Vec<Reply> {
    // A file for each, since a syntax error would take the rest of a script with it.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("real-ocaml");
    std::fs::create_dir_all(&folder).unwrap();
    let mut script = String::from("Format.set_margin 1_000_000;;\n");
    for (index, program) in programs.iter().enumerate() {
        std::fs::write(folder.join(format!("p{index}.ml")), program).unwrap();
        script += &format!("print_string \"{SEPARATOR}\";;\n#use \"p{index}.ml\";;\n");
    }
    std::fs::write(folder.join("script"), script).unwrap();
    let output = Command::new("ocaml")
        .args(["-noinit", "-noprompt", "-color", "never", "-w", "-a"])
        .current_dir(&folder)
        .stdin(File::open(folder.join("script")).unwrap())
        .output()
        .expect("`ocaml` is installed");
    let output = String::from_utf8(output.stdout).unwrap();
    let reply = |(said, program): (&str, &String)| {
        let last = said.trim().lines().last().unwrap().strip_prefix("- : ");
        match last.and_then(|line| line.split_once(" = ")) {
            _ if said.contains("Error: ") => Reply::Refused,
            _ if said.contains("Exception:") => Reply::Raises,
            Some((of_type, value)) => Reply::Value {
                of_type: lettered(of_type),
                value: value.replace("Stdlib.", ""),
            },
            None => panic!("{program}\n{said}"),
        }
    };
    let replies: Vec<Reply> = output
        .split(SEPARATOR)
        .skip(1)
        .zip(programs)
        .map(reply)
        .collect();
    assert_eq!(replies.len(), programs.len());
    replies
}

/// A type with its variables, weak or not, named in order of first appearance.
fn lettered(of_type: &str) -> String {
    let mut parts = of_type.split('\'');
    let (mut text, mut seen) = (parts.next().unwrap().to_string(), Vec::new());
    for part in parts {
        let rest =
            part.trim_start_matches(|letter: char| letter.is_alphanumeric() || letter == '_');
        let name = &part[..part.len() - rest.len()];
        if !seen.contains(&name) {
            seen.push(name);
        }
        let number = seen.iter().position(|own| *own == name).unwrap();
        let letter = ('a'..='z').cycle().nth(number).unwrap();
        text += &match number / 26 {
            0 => format!("'{letter}{rest}"),
            round => format!("'{letter}{round}{rest}"),
        };
    }
    text
}

/// Whether a program has `(a and b) and c`, for which OCaml has no brackets.
fn groups_bindings(grammar: &Grammar, program: &Term) -> bool {
    let is_and = |term: &Term| grammar.keyword(term) == Some("and");
    program
        .subterms()
        .any(|term| is_and(term) && is_and(&term.operands()[0]))
}

#[test]
fn random_programs_have_the_types_and_values_that_ocaml_gives() {
    let ocaml = language("ocaml");
    let first = problem(&ocaml, &request("types", "0", ""));
    let mut generator = Generator::new(ocaml.clone(), 16);
    let mut programs = Vec::new();
    for round in 0..400 {
        // Few that come from the grammar alone are well typed, which tests the refusals.
        let program = match round % 4 {
            0 => generator.term(first.sort, 3 + round % 9),
            _ => generator.well_typed(&first.rules, 4 + round % 25),
        };
        let program = program.filter(|program| !groups_bindings(&ocaml.grammar, program));
        programs.extend(program.map(|program| ocaml.grammar.show(&program, first.sort)));
    }
    let ours = |semantics: &str, program: &str| {
        let problem = problem(&ocaml, &request(semantics, program, ""));
        json::summary(&stepladder::engine::Run::new(problem, 3_000).finished())
    };
    // The real one would not come back from these.
    programs.retain(|program| {
        !["limit", "loops"].contains(&ours("big", program)["outcome"].as_str().unwrap())
    });

    let (mut counts, mut differences) = ([0; 3], Vec::new());
    for (program, reply) in programs.iter().zip(replies(&programs)) {
        let typing = ours("types", program);
        let runs = ["small", "big"].map(|semantics| ours(semantics, program));
        // OCaml takes operands from the right, and prints what no value here is written as.
        let is_ordered = program.contains(":=") || program.contains("try");
        let is_comparable = |value: &str| {
            !is_ordered
                && !["<fun>", "{", "...", "Match_failure"]
                    .iter()
                    .any(|part| value.contains(part))
        };
        let (kind, agrees) = match &reply {
            Reply::Refused => (0, typing["outcome"] == "stuck"),
            Reply::Raises => (
                1,
                typing["outcome"] == "done" && runs.iter().all(|run| run["outcome"] == "error"),
            ),
            Reply::Value { of_type, value } => {
                let ends = |run: &serde_json::Value| {
                    run["outcome"] == "done" && (!is_comparable(value) || run["value"] == **value)
                };
                (2, typing["value"] == **of_type && runs.iter().all(ends))
            }
        };
        counts[kind] += 1;
        if !agrees {
            let said = [&typing, &runs[0], &runs[1]]
                .map(|run| format!("{} {}", run["outcome"], run["value"]));
            differences.push(format!("{program}\n  OCaml: {reply:?}\n  here: {said:?}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
    assert!(
        counts[0] > 40 && counts[1] > 5 && counts[2] > 150,
        "{counts:?}"
    );
}
