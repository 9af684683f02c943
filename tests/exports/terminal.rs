//! Text fits the terminal, and is coloured only there.

use crate::samples::*;
use crate::tools::output;
use std::process::Command;
use stepladder::definition::catalog;
use stepladder::export::Terminal;
use stepladder::{Export, Format, Language, Question};
use unicode_width::UnicodeWidthStr;

const STEPLADDER: &str = env!("CARGO_BIN_EXE_stepladder");
const RUN: [&str; 7] = ["run", "-l", "while", "--state", "[x ↦ 3]", "-e", FACTORIAL];

/// Runs a command on a pseudo-terminal of some columns, and prints what it shows.
const ON_A_TERMINAL: &str = "import fcntl, os, pty, struct, subprocess, sys, termios
screen, device = pty.openpty()
fcntl.ioctl(device, termios.TIOCSWINSZ, struct.pack('4H', 24, int(sys.argv[1]), 0, 0))
child = subprocess.Popen(sys.argv[2:], stdout=device)
os.close(device)
try:
    while shown := os.read(screen, 4096): sys.stdout.buffer.write(shown.replace(b'\\r', b''))
except OSError: pass
sys.exit(child.wait())";

/// What the factorial prints on a terminal of some columns, or with none, into a pipe.
fn shown(columns: Option<u16>, flags: &[&str], variables: &[(&str, &str)]) -> String {
    let mut command = Command::new(columns.map_or(STEPLADDER, |_| "python3"));
    if let Some(columns) = columns {
        command.args(["-c", ON_A_TERMINAL, &columns.to_string(), STEPLADDER]);
    }
    command
        .env_remove("COLUMNS")
        .env_remove("NO_COLOR")
        .env("TERM", "xterm");
    output(
        command
            .args(RUN)
            .args(flags)
            .envs(variables.iter().copied()),
    )
}

fn uncoloured(text: &str) -> String {
    let mut parts = text.split('\u{1b}');
    let first = parts.next().unwrap().to_string();
    parts.fold(first, |text, part| text + part.split_once('m').unwrap().1)
}

fn widest(text: &str) -> usize {
    uncoloured(text).lines().map(str::width).max().unwrap()
}

#[test]
fn the_width_is_the_flags_or_the_variables_or_the_windows() {
    let narrow = [("COLUMNS", "60")];
    for (columns, flags, variables, widths) in [
        (Some(80), &[][..], &[][..], 61..=80),
        (Some(10), &[], &[], 30..=40),
        (Some(80), &[], &narrow, 46..=60),
        (Some(80), &[], &[("COLUMNS", "wide")], 61..=80),
        (Some(80), &["--width", "45"], &narrow, 30..=45),
        (None, &[], &narrow, 46..=60),
        (None, &[], &[], 81..=120),
    ] {
        let text = shown(columns, flags, variables);
        assert!(
            widths.contains(&widest(&text)),
            "{columns:?} {flags:?} {variables:?}\n{text}"
        );
    }
}

#[test]
fn only_a_terminal_has_colour_unless_it_is_asked_for() {
    let declined = [("NO_COLOR", "1")];
    for (columns, flags, variables, coloured) in [
        (Some(80), &[][..], &[][..], true),
        (Some(80), &[], &declined, false),
        (Some(80), &[], &[("TERM", "dumb")], false),
        (Some(80), &["--color", "never"], &[], false),
        (Some(80), &["--format", "latex"], &[], false),
        (None, &[], &[], false),
        (None, &["--color", "always"], &declined, true),
    ] {
        let text = shown(columns, flags, variables);
        assert_eq!(
            text.contains('\u{1b}'),
            coloured,
            "{columns:?} {flags:?} {variables:?}"
        );
    }
    assert_eq!(
        uncoloured(&shown(None, &["--color", "always"], &[])),
        shown(None, &[], &[])
    );
}

#[test]
fn a_terminal_stacks_a_tree_and_a_file_has_parts_that_are_read_back() {
    let language = Language::built_in("while").unwrap();
    let stacked = shown(Some(100), &["--color", "never"], &[]);
    assert!(stacked.contains('┊') && !stacked.contains('𝒟'), "{stacked}");
    assert!(!stacked.contains("─┊"), "{stacked}");
    let refusal = language.run(&stacked).unwrap_err();
    assert!(refusal.message().contains("stacked premises"), "{refusal}");
    let run = language
        .ask(&Question::new(FACTORIAL).state("[x ↦ 3]"))
        .unwrap();
    for columns in [40, 60, 80] {
        let text = run
            .export(Export::new(Format::Text).columns(columns))
            .unwrap();
        assert_eq!(language.run(&text).unwrap().claim(), Some(true), "{text}");
    }
}

#[test]
fn every_example_and_rule_sheet_fits() {
    for id in catalog::ids() {
        for (columns, stacks) in [(40, true), (60, false), (80, true)] {
            let terminal = Terminal {
                columns: Some(columns),
                colour: true,
                stacks,
            };
            let document = joined([examples(id, terminal.format()), rule_sheet(&built_in(id))]);
            for line in uncoloured(&terminal.render(document).unwrap()).lines() {
                assert!(line.width() <= columns, "{id} in {columns} columns: {line}");
            }
        }
    }
}

#[test]
fn bash_completes_commands_flags_and_languages() {
    const SCRIPT: &str = r#"eval "$("$0" completions bash)"
COMP_WORDS=(stepladder "$@"); COMP_CWORD=$#
_stepladder stepladder "${COMP_WORDS[$#]}" "${COMP_WORDS[$# - 1]}"
echo "${COMPREPLY[@]}""#;
    for (typed, offered) in [
        ("expl", "explore"),
        ("run --sni", "--snippet"),
        ("run --format be", "beamer"),
        ("rules -l plotkin-mo", "plotkin-modules"),
    ] {
        let reply = output(
            Command::new("bash")
                .args(["-c", SCRIPT, STEPLADDER])
                .args(typed.split(' ')),
        );
        assert_eq!(reply.trim(), offered);
    }
    for shell in ["zsh", "fish", "powershell", "elvish"] {
        assert!(output(Command::new(STEPLADDER).args(["completions", shell])).contains("snippet"));
    }
}
