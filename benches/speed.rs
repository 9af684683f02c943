//! Stepladder beside its peers on the same work, and on each kind of work at two sizes. Run it with `scripts/bench`.
//!
//! Each measurement is a process of its own, so that its peak memory is its own too.

use serde_json::Value;
use std::{process::Command, rc::Rc, time::Instant};
use stepladder::claim::{self, Choice, Response};
use stepladder::definition::catalog;
use stepladder::engine::{Outcome, Problem, Run};
use stepladder::language::{Language, Request};
use stepladder::notation::{Brevity, Figure, Names, Style, Tree};
use stepladder::{Format, Question};

const ROUNDS: usize = 10;

/// Each kind of work, with a size and one that makes about ten times as many nodes.
const WORK: [(&str, [u64; 2]); 7] = [
    ("L1 sum loop", [10_000, 100_000]),
    ("While loop, big-step", [25_000, 250_000]),
    ("letrec Fibonacci", [18, 23]),
    ("Plotkin's factorial", [100, 316]),
    ("parsing While", [500, 5_000]),
    ("parsing plotkin-modules", [500, 5_000]),
    ("loading plotkin-modules", [1, 10]),
];

/// Each kind of search, with its Prolog peer, what that is told, and two sizes.
const SEARCHES: [(&str, &str, &str, [u64; 2]); 4] = [
    ("reachability", "reach", "", [20_000, 200_000]),
    ("inference", "infer", "directed", [1_000, 10_000]),
    (
        "inference, Prolog untabled",
        "infer",
        "untabled",
        [1_000, 10_000],
    ),
    (
        "inference, overlapping rules",
        "infer",
        "overlapping",
        [1_000, 10_000],
    ),
];

fn in_benches(path: &str) -> String {
    format!("{}/benches/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// A balanced sum of so many applications, which differ so that no table serves two.
fn applications(first: u64, count: u64) -> String {
    match count / 2 {
        0 => format!("(λf. λx. f (f x)) (λy. y + {first}) {first}"),
        half => format!(
            "({}) + ({})",
            applications(first, half),
            applications(first + half, count - half)
        ),
    }
}

/// Does one search, and prints a line as its peer does.
fn search(file: &str, rules: &str, size: u64) {
    let source = std::fs::read_to_string(in_benches(&format!("languages/{file}.sos")));
    let language = Rc::new(Language::load(&source.expect("a definition")).expect("a valid one"));
    let (program, outcome) = match file {
        "reach" => (format!("within {size}"), Outcome::Stuck),
        _ => (applications(0, size), Outcome::Done),
    };
    let options = Vec::from_iter((rules == "overlapping").then(|| ("rules".into(), rules.into())));
    let request = Request {
        program,
        options,
        ..Request::default()
    };
    let problem = Rc::new(Problem::new(&language, &request).expect("a valid program"));
    let start = Instant::now();
    let run = Run::new(problem, 100_000_000).finished();
    assert_eq!(run.outcome(), Some(outcome));
    report(0, run.nodes().max(size), start);
    std::mem::forget(run);
}

fn searches(own: &str) {
    println!(
        "\n| Search | Size | Milliseconds | Peak MB | SWI-Prolog's milliseconds | Stepladder's speed over it |\n|---|--:|--:|--:|--:|--:|"
    );
    for (work, file, rules, sizes) in SEARCHES {
        for size in sizes.map(|size| size.to_string()) {
            let peer = in_benches(&format!("peers/{file}.pl"));
            let told = ["swipl", "-O", &peer, &size, rules];
            let [ours, theirs] = best(
                3,
                [
                    &[own, "search", file, rules, &size],
                    &told[..4 + usize::from(!rules.is_empty())],
                ],
            );
            let [_, _, seconds, kilobytes] = ours.expect("the measurement runs");
            let peer = theirs.map_or("not installed |".into(), |run| {
                format!("{:.1} | {:.2}", run[2] * 1e3, run[2] / seconds)
            });
            println!(
                "| {work} | {size} | {:.1} | {:.0} | {peer} |",
                seconds * 1e3,
                kilobytes / 1024.0
            );
        }
    }
}

/// So many top-level definitions, each of which uses the one before it.
fn definitions(count: u64) -> String {
    let group = |n: u64| {
        let before = n.saturating_sub(1);
        format!(
            "let rec map{n} f = function [] -> [] | h :: t -> f h :: map{n} f t\n\
             let rec fold{n} f a l = match l with [] -> a | h :: t -> fold{n} f (f a h) t\n\
             let total{n} l = fold{n} ( + ) {n} (map{before} (fun x -> x * x) l)\n\
             let pair{n} = let id x = x in (id (total{n} [1; 2]), id (Some \"{n}\"))\n"
        )
    };
    (0..count / 4).map(group).collect()
}

/// The least time that a whole process takes, from its start.
fn elapsed(command: &[&str]) -> Option<f64> {
    let once = |_| {
        let start = Instant::now();
        let output = Command::new(command[0]).args(&command[1..]).output().ok()?;
        output
            .status
            .success()
            .then(|| start.elapsed().as_secs_f64())
    };
    (0..ROUNDS).filter_map(once).min_by(f64::total_cmp)
}

fn typing() {
    println!(
        "\n| OCaml definitions | Milliseconds | Those of `ocamlc -i` | Times as long |\n|--:|--:|--:|--:|"
    );
    for count in [100, 1_000, 10_000] {
        let file = format!("{}/definitions.ml", env!("CARGO_TARGET_TMPDIR"));
        std::fs::write(&file, definitions(count)).expect("a place to write");
        let program = env!("CARGO_BIN_EXE_stepladder");
        let ours = elapsed(&[
            program, "run", "-l", "ocaml", "-s", "types", "--format", "summary", &file,
        ])
        .expect("the program has a type");
        let peer = elapsed(&["ocamlc", "-i", &file]).map_or("not installed |".into(), |theirs| {
            format!("{:.1} | {:.2}", theirs * 1e3, ours / theirs)
        });
        println!("| {count} | {:.1} | {peer} |", ours * 1e3);
    }
}

fn request(work: &str, n: u64) -> (&'static str, String, String) {
    let lines = |line: &dyn Fn(u64) -> String| (0..n).map(line).collect::<Vec<_>>().join(";\n");
    match work {
        "L1 sum loop" => (
            "l1",
            "l2 := 0; while !l1 >= 1 do (l2 := !l2 + !l1; l1 := !l1 + -1)".into(),
            format!("l1={n}, l2=0"),
        ),
        "While loop, big-step" => (
            "while",
            "while 1 <= x do (y := y + x; x := x - 1)".into(),
            format!("x={n}, y=0"),
        ),
        "letrec Fibonacci" => (
            "fun",
            format!("letrec fib(n) = if n < 2 then n else fib (n - 1) + fib (n - 2) in fib {n}"),
            String::new(),
        ),
        "Plotkin's factorial" => (
            "plotkin-functions",
            format!("let rec f(x : nat) : nat = if x = 0 then 1 else x * f(x - 1) in f({n})"),
            String::new(),
        ),
        "parsing While" => (
            "while",
            lines(&|i| format!("if x <= {i} then y := y + x * {i} else (x := x - 1; skip)")),
            String::new(),
        ),
        _ => (
            "plotkin-modules",
            lines(&|i| format!("var x{i} : nat = f(y, {i}) + 1; m.p(x{i})")),
            String::new(),
        ),
    }
}

/// Does one piece of work, and prints a line as the peers do.
fn measure(work: &str, n: u64) {
    let (id, program, state) = request(work, n);
    let language = Rc::new(Language::built_in(id).expect("a built-in language"));
    let request = Request {
        program,
        state,
        ..Request::default()
    };
    let mut start = Instant::now();
    let (steps, nodes) = if work.starts_with("loading") {
        let source = catalog::source(id).expect("a built-in language");
        (
            0,
            (0..n)
                .map(|_| {
                    Language::load(source)
                        .expect("a valid definition")
                        .rules
                        .len() as u64
                })
                .sum(),
        )
    } else {
        let problem = Rc::new(Problem::new(&language, &request).expect("a valid program"));
        if work.starts_with("parsing") {
            (0, problem.program.size().into())
        } else {
            start = Instant::now();
            let run = Run::new(problem, 100_000_000).finished();
            assert_eq!(run.outcome(), Some(Outcome::Done));
            let counts = (run.steps().unwrap_or(0), run.nodes());
            // The peers do not time freeing their result either.
            std::mem::forget(run);
            counts
        }
    };
    report(steps, nodes, start);
}

fn report(steps: u64, nodes: u64, start: Instant) {
    let seconds = start.elapsed().as_secs_f64();
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    println!(
        "steps {steps} nodes {nodes} seconds {seconds} kilobytes {}",
        field(&status, "VmHWM:").unwrap_or(0.0)
    );
}

fn field(line: &str, name: &str) -> Option<f64> {
    line.split_whitespace()
        .skip_while(|word| *word != name)
        .nth(1)?
        .parse()
        .ok()
}

/// The steps, nodes, seconds and kilobytes of one run of a command.
fn measured(command: &[&str]) -> Option<[f64; 4]> {
    let output = String::from_utf8(
        Command::new(command[0])
            .args(&command[1..])
            .output()
            .ok()?
            .stdout,
    )
    .ok()?;
    let [steps, nodes, seconds, kilobytes] =
        ["steps", "nodes", "seconds", "kilobytes"].map(|name| field(&output, name));
    Some([steps?, nodes?, seconds?, kilobytes.unwrap_or(0.0)])
}

/// The quickest run of each command. They take turns, so that a slow spell of the machine favours none of them.
fn best<const N: usize>(rounds: usize, commands: [&[&str]; N]) -> [Option<[f64; 4]>; N] {
    let rounds: Vec<_> = (0..rounds).map(|_| commands.map(measured)).collect();
    std::array::from_fn(|at| {
        rounds
            .iter()
            .filter_map(|round| round[at])
            .min_by(|a, b| a[2].total_cmp(&b[2]))
    })
}

fn peers(own: &str) {
    let peer = |file: &str| in_benches(&format!("peers/{file}"));
    let floor = format!("{}/l1-floor", env!("CARGO_TARGET_TMPDIR"));
    let _ = Command::new("rustc")
        .args(["-O", &peer("l1.rs"), "-o", &floor])
        .status();
    let runs = best(
        ROUNDS,
        [
            &[own, "measure", "L1 sum loop", "100000"],
            &["racket", &peer("l1.rkt"), "300"],
            &["swipl", "-O", &peer("l1.pl"), "100000"],
            &[&floor, "100000"],
        ],
    );
    let ours = runs[0].expect("the measurement runs");
    let runs = [
        "Stepladder",
        "PLT Redex (l1 = 300)",
        "SWI-Prolog",
        "Hand-written Rust",
    ]
    .into_iter()
    .zip(runs);
    println!(
        "| L1's sum loop | Steps | Nodes | Steps a second | Stepladder's speed over it |\n|---|--:|--:|--:|--:|"
    );
    for (name, run) in runs {
        match run {
            Some([steps, nodes, seconds, _]) => {
                println!(
                    "| {name} | {steps} | {nodes} | {:.0} | {:.2} |",
                    steps / seconds,
                    ours[0] / ours[2] / (steps / seconds)
                );
            }
            None => println!("| {name} | not installed | | | |"),
        }
    }
}

/// Milliseconds from a pasted text to the figure of its first tree, in a language that has just been loaded.
fn pasted(id: &str, request: &Request) -> f64 {
    let language = Rc::new(Language::built_in(id).expect("a built-in language"));
    let start = Instant::now();
    let input = claim::read(&language, request, Choice::Fixed).expect("a text that reads");
    let (problem, response) = (input.problem(), input.response(2_000));
    let tree = match &response {
        Response::Checked(report) => report.tree(report.focus()).map(|exhibit| exhibit.tree),
        Response::Ran(_, run) => {
            let proof = run.step(1).map(|step| step.proof).or(run.proof().cloned());
            proof.map(|proof| Tree::new(problem.clone(), &proof))
        }
    };
    if let Some(mut tree) = tree {
        tree.open_to(0, usize::MAX, 100);
        std::hint::black_box(Figure::new(
            &tree,
            0,
            &Names::new(problem),
            Style::screen(Brevity::USUAL),
        ));
    }
    start.elapsed().as_secs_f64() * 1e3
}

fn pastes() {
    let least = |id: &str, request: &Request| {
        (0..ROUNDS)
            .map(|_| pasted(id, request))
            .fold(f64::MAX, f64::min)
    };
    let path = format!("{}/tests/cases/as-written.json", env!("CARGO_MANIFEST_DIR"));
    let cases: Value =
        serde_json::from_slice(&std::fs::read(path).expect("the cases")).expect("JSON");
    let time = |case: &Value| {
        let text = |key: &str| case[key].as_str().unwrap_or_default().to_string();
        let options = case["options"].as_object().into_iter().flatten();
        let request = Request {
            semantics: text("semantics"),
            options: options
                .map(|(name, value)| (name.clone(), value.as_str().unwrap_or_default().into()))
                .collect(),
            program: text("program"),
            state: text("state"),
            input: text("input"),
        };
        least(&text("lang"), &request)
    };
    let mut times: Vec<f64> = cases["cases"]
        .as_array()
        .expect("cases")
        .iter()
        .map(time)
        .collect();
    times.sort_by(f64::total_cmp);
    println!("\n| A paste, to its first tree | Milliseconds |\n|---|--:|");
    println!(
        "| {} texts as the courses write them: median | {:.1} |",
        times.len(),
        times[times.len() / 2]
    );
    println!("| The slowest of those | {:.1} |", times[times.len() - 1]);
    let language = stepladder::Language::built_in("while").expect("a built-in language");
    for (name, format) in [("text", Format::Text), ("LaTeX", Format::Latex)] {
        for rounds in [10, 100] {
            let (id, program, state) = request("While loop, big-step", rounds);
            let run = language
                .ask(&Question::new(program).state(state))
                .expect("a valid program");
            let program = run.export(format).expect("a small export");
            let time = least(
                id,
                &Request {
                    program,
                    ..Request::default()
                },
            );
            println!(
                "| A derivation of {} nodes, as {name} | {time:.1} |",
                4 * rounds + 1
            );
        }
    }
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    if let [_, command, work, size] = &arguments[..]
        && command == "measure"
    {
        return measure(work, size.parse().expect("a size"));
    }
    if let [_, command, file, rules, size] = &arguments[..]
        && command == "search"
    {
        return search(file, rules, size.parse().expect("a size"));
    }
    if arguments.iter().any(|argument| argument == "pastes") {
        return pastes();
    }
    peers(&arguments[0]);
    pastes();
    searches(&arguments[0]);
    typing();
    println!(
        "\n| Work | Size | Nodes | Milliseconds | Peak MB | Growth of nodes, time, memory |\n|---|--:|--:|--:|--:|--:|"
    );
    for (work, sizes) in WORK {
        let own = arguments[0].as_str();
        let runs = best(
            ROUNDS,
            [
                &[own, "measure", work, &sizes[0].to_string()],
                &[own, "measure", work, &sizes[1].to_string()],
            ],
        );
        let [small, large] = runs.map(|run| run.expect("the measurement runs"));
        let growth = [1, 2, 3]
            .map(|at| format!("{:.1}", large[at] / small[at]))
            .join(", ");
        for (size, [_, nodes, seconds, kilobytes], growth) in
            [(sizes[0], small, ""), (sizes[1], large, &growth)]
        {
            println!(
                "| {work} | {size} | {nodes} | {:.1} | {:.0} | {growth} |",
                seconds * 1e3,
                kilobytes / 1024.0
            );
        }
    }
}
