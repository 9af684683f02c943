//! A file in a Windows code page opens, and a guess at which one is never silent.

use crate::command_line::stepladder;
use crate::support::*;
use encoding_rs::{EUC_KR, Encoding, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252, WINDOWS_1253};
use stepladder::text::decode_with_warning;

fn saved(encoding: &'static Encoding, text: &str) -> Vec<u8> {
    let (bytes, _, lossy) = encoding.encode(text);
    assert!(!lossy, "{} cannot hold {text}", encoding.name());
    bytes.into()
}

#[test]
fn western_signs_are_read_without_a_warning() {
    for text in [
        "while ¬(x = 1) do y := y × x",
        "¬¬b",
        "x\u{a0}\u{a0}:= x’ – 1",
        "f(··)",
        "2 ×× 3 ÷ 4",
    ] {
        assert_eq!(
            decode_with_warning(&saved(WINDOWS_1252, text)),
            (text.into(), None)
        );
    }
}

#[test]
fn letters_are_read_in_the_code_page_that_the_warning_names() {
    for (encoding, name, texts) in [
        (
            WINDOWS_1252,
            "Western",
            &["größe := 1", "é := à", "ação := 2 × x", "SITUAÇÃO := é"][..],
        ),
        (
            WINDOWS_1253,
            "Greek",
            &["μήκος := 3", "αβ := 1", "(λx. x) 1 // ταυτότητα"],
        ),
        (
            EUC_KR,
            "Korean",
            &[
                "합 := 1",
                "while x ≤ 3 do skip",
                "λx. x",
                "[x → 1] // 팩토리얼 계산",
            ],
        ),
    ] {
        for text in texts {
            let (read, warning) = decode_with_warning(&saved(encoding, text));
            let warning = warning.expect(text);
            assert_eq!(&read, text);
            assert_has(&warning.message, name);
            assert_eq!(Some(warning.span.start), text.find(|c: char| !c.is_ascii()));
        }
    }
}

#[test]
fn a_file_that_cannot_be_told_apart_is_told_the_cause() {
    for (encoding, text) in [
        (WINDOWS_1253, "α := 1"),
        (WINDOWS_1251, "сумма := 1"),
        (SHIFT_JIS, "合計 := 1"),
    ] {
        let done = stepladder(&["run", "-l", "while", "-"], &saved(encoding, text));
        assert_has(&done.errors, "save the file as UTF-8");
        assert_has(&done.errors, "(line 1, column 1)");
    }
}

#[test]
fn the_command_line_runs_a_korean_file() {
    let program = saved(EUC_KR, "합계 := 0; while 합계 ≤ 2 do 합계 := 합계 + 1");
    let done = stepladder(
        &["run", "-l", "while", "--format", "summary", "-"],
        &program,
    );
    assert_has(&done.output, r#""state":{"합계":"3"}"#);
}
