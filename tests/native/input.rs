//! Text as people bring it gives the clean text's result, or a message that names the cause.

use crate::support::*;
use stepladder::definition::catalog;
use stepladder::engine::Problem;
use stepladder::export::json;
use stepladder::text::decode;

const CLEAN: &str = "flag := 1;\nwhile 1 <= x do (\n  flag := flag * x;\n  x := x - 1)\n";

/// The text as other editors save it, and as it arrives from a chat or a web page.
fn saved(text: &str) -> Vec<String> {
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
        decode(
            &format!("{mark}{text}")
                .encode_utf16()
                .flat_map(bytes)
                .collect::<Vec<u8>>(),
        )
    };
    vec![
        decode(format!("\u{feff}{text}").as_bytes()),
        format!("\u{feff}{text}"),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        text.replace('\n', "\r\n"),
        text.replace('\n', "\r"),
        text.replace("    ", "\t"),
        text.replace(' ', "\u{a0}"),
        text.replace(' ', " \u{200b}"),
        text.replace("fl", "ﬂ").replace("fi", "ﬁ"),
        text.replace('x', "𝑥"),
        text.replace(":=", "≔"),
        format!("```\n{text}\n```"),
        format!("```text\n{text}\n```\n"),
    ]
}

#[test]
fn a_program_and_a_state_give_the_clean_result() {
    let expected = summary("while", "", CLEAN, "x = 4, flag = -1");
    assert_eq!(expected["state"]["flag"], "24");
    let mut programs = saved(CLEAN);
    programs.extend(["−", "–", "—"].map(|dash| CLEAN.replace('-', dash)));
    let windows_1252 = |byte: u8| match byte {
        b'-' => 0x96,
        b'*' => 0xd7,
        _ => byte,
    };
    programs.push(decode(&CLEAN.bytes().map(windows_1252).collect::<Vec<_>>()));
    programs.push(
        CLEAN
            .replace("while", "𝐰𝐡𝐢𝐥𝐞")
            .replace("<=", "≤")
            .replace(' ', "\t"),
    );
    for program in programs {
        assert_eq!(
            summary("while", "", &program, "x = 4"),
            expected,
            "{program:?}"
        );
    }
    for state in saved("x = 4,\nflag = −1") {
        assert_eq!(summary("while", "", CLEAN, &state), expected, "{state:?}");
    }
}

#[test]
fn a_definition_gives_the_clean_result() {
    for source in saved(catalog::source("while").unwrap()) {
        let run = run(&load(&source), &request("", CLEAN, "x = 4"));
        assert_eq!(json::summary(&run), summary("while", "", CLEAN, "x = 4"));
    }
}

#[test]
fn names_may_be_in_any_script() {
    for name in ["합계", "счёт", "größe", "数", "योग", "my_sum"] {
        assert_eq!(
            summary(
                "while",
                "",
                &format!("{name} := {name} + 1"),
                &format!("{name} = 1")
            )["state"][name],
            "2"
        );
    }
    assert_eq!(
        summary("while", "", "caf\u{e9} := 1; y := cafe\u{301}", "")["state"]["y"],
        "1"
    );
}

#[test]
fn a_mistake_is_named_in_its_place() {
    let mistakes = [
        ("while", "WHILE x <= 1 do skip", ""),
        ("while", "x := 1;\ny = 2", ""),
        ("l1", "l := l + 1", ""),
        ("l1", "(1 + 2", ""),
        ("l1", "1 + 2)", ""),
        ("l1", "if true then 1", ""),
        ("l1", "1 § 2", ""),
        ("l1", "", ""),
        ("l1", "!l", "{l ↦ true}"),
        ("l1", "!l", "l = 1, l = 2"),
        ("fun", "let x = 1\r\n\tin\tx +", ""),
        ("fun", "-(3, 1)", ""),
        ("l1", "(∗ 1", ""),
        ("imp", "if x <> 1 then skip else skip fi", ""),
        ("while", "skip", "[x ↦ 1"),
        ("fun", "1 + \u{1b}[31m", ""),
    ];
    let told = mistakes.map(|(id, program, state)| {
        let request = request("", program, state);
        let error = Problem::new(&language(id), &request).unwrap_err();
        let (name, source) = error.source(&request).unwrap();
        error.diagnostic.render(name, source)
    });
    insta::assert_snapshot!(told.join("\n\n"));
}

#[test]
fn a_state_may_be_a_chain_of_updates() {
    for state in ["[x ↦ 1][y ↦ 2][x ↦ 3]", "s = [][y −→ 2, x ↦ 3]"] {
        assert_eq!(
            summary("while", "", "skip", state)["state"],
            serde_json::json!({"x": "3", "y": "2"})
        );
    }
}
