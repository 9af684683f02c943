//! Seeded mutations of good input never panic, and their errors point into the text.
//! `STEPLADDER_FUZZ=N` makes it N times as long.

use crate::support::*;
use fastrand::Rng;
use serde_json::Value;
use std::{panic, rc::Rc};
use stepladder::claim::{self, Choice};
use stepladder::definition::catalog;
use stepladder::engine::{Problem, Run};
use stepladder::export::{Document, Format, ProofPackage, json};
use stepladder::language::{Language, Request};
use stepladder::link::Work;
use stepladder::notation::{Brevity, Names, explain};
use stepladder::study::{Level, Move, Practice, Trial};
use stepladder::text::Diagnostic;

const PIECES: [&str; 42] = [
    "(",
    ")",
    "{",
    "}",
    "⟨",
    "⟩",
    "[",
    "]",
    ",",
    "|",
    "\"",
    "'",
    "@",
    "#",
    "\n",
    "   ",
    "---",
    "::=",
    "*",
    "-",
    "%",
    "&",
    "\\",
    "\u{0}",
    "\u{301}",
    "𝑥",
    "₁",
    "ﬁ",
    "...",
    "99999999999999999999",
    "?",
    "⟶",
    "↛",
    "^",
    "_",
    "$",
    "\\\\",
    "⊢",
    "⋮",
    "\\hline",
    "\\frac",
    "\\infer",
];

fn mutated(text: &str, random: &mut Rng) -> String {
    let mut words: Vec<&str> = text
        .split_inclusive([' ', '\n', '(', ')', ',', '&', '='])
        .collect();
    words.push("");
    for _ in 0..random.usize(1..=2) {
        let (at, other) = (random.usize(..words.len()), random.usize(..words.len()));
        let near = (at + random.usize(..12)).min(words.len() - 1);
        match random.u8(..7) {
            0 => words[at] = "",
            1 => words[at] = words[other],
            2 => words[at] = words[near],
            3 => words.swap(at, near),
            4 => drop(words.drain(at..near)),
            5 => {
                words[at] =
                    &words[at][..words[at].floor_char_boundary(random.usize(..=words[at].len()))]
            }
            _ => words.insert(at, PIECES[random.usize(..PIECES.len())]),
        }
    }
    words.concat()
}

/// Tries mutations of the seeds. Some must be accepted and some refused, or the trial shows nothing.
fn fuzz(rounds: u64, seeds: &[String], accepts: impl Fn(usize, &str) -> bool) {
    let rounds =
        rounds * std::env::var("STEPLADDER_FUZZ").map_or(1, |factor| factor.parse().unwrap());
    let (mut accepted, mut panics) = (0, Vec::new());
    for round in 0..rounds {
        let index = round as usize % seeds.len();
        let text = mutated(&seeds[index], &mut Rng::with_seed(round));
        match panic::catch_unwind(panic::AssertUnwindSafe(|| accepts(index, &text))) {
            Ok(well) => accepted += u64::from(well),
            Err(_) => panics.push(
                text.lines()
                    .filter(|line| !seeds[index].lines().any(|seeded| seeded == *line))
                    .collect::<String>(),
            ),
        }
    }
    assert_eq!(panics, Vec::<String>::new());
    assert!(0 < accepted && accepted < rounds, "{accepted} of {rounds}");
}

fn assert_placed(diagnostic: &Diagnostic, source: &str) {
    assert!(
        source
            .get(diagnostic.span.start..diagnostic.span.end)
            .is_some(),
        "{diagnostic:?}"
    );
    assert_has(&diagnostic.render("text", source), "text");
}

/// Does what the page would with a request.
fn shown(language: &Rc<Language>, request: &Request) -> bool {
    let placed = |error: &stepladder::engine::InputError| {
        error
            .source(request)
            .into_iter()
            .for_each(|(_, source)| assert_placed(&error.diagnostic, source));
    };
    let Ok(problem) = Problem::new(language, request)
        .inspect_err(placed)
        .map(Rc::new)
    else {
        return false;
    };
    let (run, format) = (
        Run::new(problem, 30).finished(),
        Format::Text { columns: 100 },
    );
    let _ = (json::run(&run, None), explain(&run));
    let _ = Document::of_run(&run, &Names::of(&run), None, None, format)
        .and_then(|document| format.render(&document));
    true
}

#[test]
fn definitions() {
    let ids = [
        "l1",
        "while",
        "fun",
        "fun-ref",
        "imp",
        "simpl",
        "automaton",
        "petri-net",
        "grammar",
        "plotkin-let",
    ];
    fuzz(
        500,
        &ids.map(|id| catalog::source(id).unwrap().into()),
        |_, source| {
            let placed = |all: &Vec<Diagnostic>| {
                all.iter()
                    .for_each(|diagnostic| assert_placed(diagnostic, source))
            };
            let Ok(language) = Language::load(source).inspect_err(placed).map(Rc::new) else {
                return false;
            };
            placed(&language.warnings);
            for example in language.examples.iter().take(3) {
                shown(&language, &example.request);
            }
            for theorem in &language.theorems {
                Trial::new(language.clone(), theorem.clone(), 1, 1).finished();
            }
            true
        },
    );
}

#[test]
fn programs_and_states() {
    let of = |language: Rc<Language>| {
        language
            .examples
            .clone()
            .into_iter()
            .map(move |example| (language.clone(), example.request))
    };
    let all: Vec<(Rc<Language>, Request)> = languages().flat_map(of).collect();
    fuzz(
        2_000,
        &all.iter()
            .map(|(_, request)| request.program.clone())
            .collect::<Vec<_>>(),
        |index, text| {
            shown(
                &all[index].0,
                &Request {
                    program: text.into(),
                    ..all[index].1.clone()
                },
            )
        },
    );
    fuzz(
        500,
        &all.iter()
            .map(|(_, request)| request.state.clone())
            .collect::<Vec<_>>(),
        |index, text| {
            shown(
                &all[index].0,
                &Request {
                    state: text.into(),
                    ..all[index].1.clone()
                },
            )
        },
    );
}

#[test]
fn links() {
    let seeds = ["v1.link", "v1.draft", "v1-compressed.link"]
        .map(|name| read(&format!("tests/stored/{name}")).trim().into());
    fuzz(2_000, &seeds, |_, text| {
        let decoded = Work::decode(text);
        if let Ok(problem) = Problem::new(&language("fun"), &decoded.work.request).map(Rc::new) {
            Run::new(problem.clone(), 30)
                .picking(decoded.work.picks.clone())
                .finished();
            let _ = Practice::new(problem, Level::Rules, &decoded.work.moves)
                .map(|mut pair| pair.apply(Move::Finish));
        }
        assert_eq!(
            Work::decode(&decoded.work.encode()).work.request.program,
            decoded.work.request.program
        );
        decoded.complaint.is_none()
    });
}

/// Does what the command line would with a pasted text.
fn checked(language: &Rc<Language>, text: &str) -> bool {
    let request = request("", text, "");
    let input = claim::read(language, &request, Choice::Fixed);
    let Ok(input) = input.inspect_err(|error| assert_placed(&error.diagnostic, text)) else {
        return false;
    };
    let (response, format) = (input.response(30), Format::Text { columns: 100 });
    let _ = json::response(&response, text, None);
    let _ = Document::of_response(&response, None, None, format)
        .and_then(|document| format.render(&document));
    true
}

#[test]
fn judgments() {
    let cases: Value = serde_json::from_str(&read("tests/cases/as-written.json")).unwrap();
    let field = |key: &str| -> Vec<String> {
        cases["cases"]
            .as_array()
            .unwrap()
            .iter()
            .map(|case| case[key].as_str().unwrap().into())
            .collect()
    };
    let (ids, mut seeds) = (field("lang"), field("program"));
    seeds
        .iter_mut()
        .zip(&ids)
        .filter(|(_, id)| *id == "while")
        .for_each(|(seed, _)| *seed += "\nwhere s(z) = 1, c = skip");
    fuzz(3_000, &seeds, |index, text| {
        checked(&language(&ids[index]), text)
    });
}

#[test]
fn derivations() {
    let latex = |package| Format::Latex {
        package,
        snippet: false,
    };
    let formats = [
        Format::Text { columns: 90 },
        latex(ProofPackage::Ebproof),
        latex(ProofPackage::Bussproofs),
    ];
    let (mut ids, mut seeds) = (Vec::new(), Vec::new());
    for (id, title) in [
        ("while", "The larger"),
        ("l1", "Read, add"),
        ("imp", "A while loop"),
        ("simpl", "Typing a let"),
    ] {
        let run = run(&language(id), &example(id, title));
        for format in formats {
            let document =
                Document::of_run(&run, &Names::of(&run), None, Some(Brevity::USUAL), format);
            seeds.push(format.render(&document.unwrap()).unwrap());
            ids.push(id);
        }
    }
    for drawing in crate::derivations::DRAWINGS {
        seeds.push(format!(
            r"\newcommand{{\st}}[1]{{[x \mapsto #1]}} {}",
            drawing.replace('#', r"\st{1}")
        ));
        seeds.push(drawing.replace('#', "[x ↦ 1, y ↦ 2]"));
        ids.extend(["while"; 2]);
    }
    fuzz(2_000, &seeds, |index, text| {
        checked(&language(ids[index]), text)
    });
}
