//! The `stepladder` command.

use crate::support::*;
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

pub struct Finished {
    pub status: Option<i32>,
    pub output: String,
    pub errors: String,
}

/// Runs the command, which is killed if it takes 2 GB of memory or 10 s of processor time.
pub fn stepladder(arguments: &[&str], input: &[u8]) -> Finished {
    let capped = [
        "-c",
        "ulimit -v 2097152; ulimit -t 10; exec \"$0\" \"$@\"",
        env!("CARGO_BIN_EXE_stepladder"),
    ];
    let mut command = Command::new("sh");
    command
        .args(capped)
        .args(arguments)
        .env_remove("COLUMNS")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // It may refuse its input before the end.
    let _ = child.stdin.take().unwrap().write_all(input);
    let done = child.wait_with_output().unwrap();
    let text = |bytes: Vec<u8>| String::from_utf8(bytes).unwrap();
    Finished {
        status: done.status.code(),
        output: text(done.stdout),
        errors: text(done.stderr),
    }
}

pub fn scratch(name: &str, text: &str) -> String {
    let path = format!("{}/{name}", env!("CARGO_TARGET_TMPDIR"));
    std::fs::write(&path, text).unwrap();
    path
}

fn json(arguments: &[&str]) -> (Option<i32>, Value) {
    let done = stepladder(arguments, b"");
    (
        done.status,
        serde_json::from_str(&done.output).expect(&done.errors),
    )
}

#[test]
fn a_summary_is_one_line_of_json() {
    let (status, got) = json(&[
        "run",
        "-l",
        "l1",
        "--format",
        "summary",
        "--state",
        "l₁ ↦ 3, l₂ ↦ 0",
        "-e",
        SUM_LOOP,
    ]);
    assert_eq!(
        (status, &got["format"], &got["value"]),
        (Some(0), &json!(1), &json!("skip"))
    );
    assert_eq!(
        (&got["state"], &got["steps"], &got["nodes"]),
        (&json!({"l1": "0", "l2": "6"}), &json!(45), &json!(118))
    );
    assert_eq!(got["rules"]["deref"], 13);
}

#[test]
fn the_status_tells_done_from_stuck_from_bad_input() {
    for (program, status) in [
        ("-1 + 2", 0),
        ("2 + true", 1),
        ("while true do skip", 1),
        ("2 +", 2),
    ] {
        assert_eq!(
            stepladder(&["run", "-l", "l1", "-e", program], b"").status,
            Some(status),
            "{program}"
        );
    }
    let bad: [(&[&str], &str); 6] = [
        (&["run", "-l", "l9", "-e", "1"], "l9"),
        (
            &["run", "-l", "l1", "-s", "big", "-e", "1"],
            "small and types",
        ),
        (
            &["run", "-l", "fun", "-o", "scope=wide", "-e", "1"],
            "dynamic",
        ),
        (&["run", "-l", "l1", "no-such-file"], "no-such-file"),
        (
            &["run", "-l", "l1", "--step", "2", "-e", "1 + 1"],
            "no step 2",
        ),
        (&["explore", "-l", "fun", "-e", "1"], "steps"),
    ];
    for (arguments, message) in bad {
        let done = stepladder(arguments, b"");
        assert_eq!((done.status, &done.output[..]), (Some(2), ""));
        assert_has(&done.errors, message);
    }
}

#[test]
fn a_program_comes_from_standard_input_in_any_encoding() {
    let bytes: Vec<u8> = "\u{feff}2 ≥ 1\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    assert_has(
        &stepladder(&["run", "-l", "l1", "-"], &bytes).output,
        "true",
    );
}

#[test]
fn languages_and_rules_are_listed() {
    assert_has(&stepladder(&["languages"], b"").output, "plotkin-modules");
    assert_has(
        &json(&["languages", "--format", "json"]).1.to_string(),
        "\"id\":\"while\"",
    );
    assert_has(&stepladder(&["rules", "-l", "l1"], b"").output, "(assign2)");
}

#[test]
fn a_definition_is_checked_run_and_tested_from_its_file() {
    let faulty = scratch(
        "faulty.sos",
        &edited("l1", "Γ ⊢ e2 : T    Γ ⊢ e3 : T", "Γ ⊢ e2 : T"),
    );
    assert_eq!(stepladder(&["check", &faulty], b"").status, Some(0));
    let program = "if true then 1 else skip";
    assert_eq!(
        json(&[
            "run", "-l", &faulty, "-s", "types", "--format", "summary", "-e", program
        ])
        .1["value"],
        "int"
    );
    let tested = stepladder(&["test", "-l", &faulty, "--seed", "4"], b"");
    assert_eq!(tested.status, Some(1));
    assert_has(&tested.output, "stepladder run -l");
    assert_eq!(
        stepladder(&["test", "-l", "l1", "--cases", "20"], b"").status,
        Some(0)
    );
    let broken = stepladder(
        &[
            "check",
            &scratch("broken.sos", &edited("l1", "<integer>", "<real>")),
        ],
        b"",
    );
    assert_eq!(broken.status, Some(2));
    assert_has(&broken.errors, "broken.sos");
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let escape = "\u{1b}[31m";
    let source = edited("l1", "(op +)", &format!("(op{escape})"))
        .replace("\"L1\"", &format!("\"{escape}\""));
    let source = source
        .replace("\"integer\"", &format!("\"{escape}\""))
        .replace("Determinacy", escape);
    let file = scratch("escapes.sos", &source);
    let commands: [&[&str]; 7] = [
        &["check", &file],
        &["rules", "-l", &file],
        &["test", "-l", &file, "--cases", "1"],
        &["run", "-l", &file, "-e", "1 + 2 + true"],
        &["explore", "-l", &file, "-e", "1 + 2"],
        &["run", "-l", &file, "-e", "1 +"],
        &["run", "-l", &file, "-s", escape, "-e", "1"],
    ];
    for arguments in commands {
        let done = stepladder(arguments, b"");
        let all = done.output + &done.errors;
        assert!(
            !all.is_empty() && !all.contains('\u{1b}'),
            "{arguments:?}: {all:?}"
        );
    }
}
