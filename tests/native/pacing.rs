//! Long work offers to pause often, wherever its text is cut.

use crate::support::*;
use std::task::{Context, Poll, Waker};
use stepladder::definition::catalog;
use stepladder::engine::Problem;
use stepladder::export::{Document, Format, json};
use stepladder::language::Language;
use stepladder::notation::Names;

/// The result of some work, which must pause at least so many times.
#[track_caller]
fn pausing<T>(least: usize, work: impl Future<Output = T>) -> T {
    let (mut work, mut pauses) = (std::pin::pin!(work), 0);
    loop {
        match work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Pending => pauses += 1,
            Poll::Ready(result) => {
                assert!(pauses >= least, "it paused {pauses} times");
                return result;
            }
        }
    }
}

#[test]
fn reading_a_long_program_or_state_pauses() {
    let (language, program) = (language("while"), "x := x + 1;\n".repeat(5_000));
    let problem = pausing(
        100,
        Problem::new_paced(&language, &request("", &program, "")),
    )
    .unwrap();
    assert_eq!(problem.program.size(), 6 * 5_000 - 1);

    let mistyped = format!("{program} y = 2");
    let error = pausing(
        100,
        Problem::new_paced(&language, &request("", &mistyped, "")),
    )
    .unwrap_err();
    assert_eq!(error.diagnostic.place(&mistyped).line, 5_001);

    let state: String = (0..5_000)
        .map(|number| format!("x{number} = 1, "))
        .collect();
    let problem = pausing(
        50,
        Problem::new_paced(&language, &request("", "skip", &state)),
    )
    .unwrap();
    assert_eq!(problem.state.as_map().unwrap().len(), 5_000);
}

#[test]
fn loading_pauses_at_each_rule() {
    let source = catalog::source("plotkin-modules").unwrap();
    assert_eq!(
        pausing(200, Language::load_paced(source)).unwrap().id,
        "plotkin-modules"
    );
}

#[test]
fn exporting_pauses_at_each_judgment() {
    let run = run(
        &language("while"),
        &request("", "while 1 <= x do x := x - 1", "x = 200"),
    );
    let (names, format) = (Names::of(&run), Format::Svg);
    let document = pausing(
        400,
        Document::of_run_paced(&run, &names, None, None, format),
    )
    .unwrap();
    assert_has(
        &pausing(400, format.render_paced(document)).unwrap(),
        "(while-false)",
    );
    assert_has(
        &pausing(400, json::run_paced(&run, None)).unwrap(),
        "while-false",
    );
}

/// A long text is split into pieces 4,096 bytes at a time.
#[test]
fn a_token_or_a_comment_may_lie_across_a_window() {
    let text = "größe := 12345 (* a; b *) ⋆ 2; // c := 1\n/* (* */ y := größe # z\n";
    let expected = summary("while", "", text, "");
    for padding in 4_096 - text.len()..=4_096 {
        assert_eq!(
            summary("while", "", &(" ".repeat(padding) + text), ""),
            expected,
            "{padding}"
        );
    }
    let long = "y".repeat(70_000);
    assert_eq!(
        summary(
            "while",
            "",
            &format!("(* {long} *) {long} := 1; x := {long} // {long}"),
            ""
        )["state"]["x"],
        "1"
    );
}
