//! LaTeX and Typst are source that a person would write, and LaTeX is read back.

use crate::samples::*;
use stepladder::export::Format;
use stepladder::{Language, Question};

fn written(format: Format, id: &str, semantics: &str, program: &str) -> String {
    let run = run(&built_in(id), semantics, program, "");
    format.render(&document(&run, Some(1), format)).unwrap()
}

fn assert_has(source: &str, wanted: &str) {
    assert!(source.contains(wanted), "no\n{wanted}\nin\n{source}");
}

#[test]
fn premises_are_indented_and_mathematics_is_spaced_as_it_is_typed() {
    let wanted = [
        r"
\[
  \begin{prooftree}
      \infer0[\footnotesize (op +) if $5 = 2 + 3$]
        {\langle \underline{2 + 3}, \varnothing \rangle
          \longrightarrow \langle 5, \varnothing \rangle}
    \infer1[\footnotesize (op2)]
      {\langle 1 + \underline{(2 + 3)}, \varnothing \rangle
        \longrightarrow \langle 1 + 5, \varnothing \rangle}
  \end{prooftree}
\]",
        r"
      \AxiomC{}
    \RightLabel{\footnotesize (op +) if $5 = 2 + 3$}
    \UnaryInfC{$\langle \underline{2 + 3}, \varnothing \rangle
      \longrightarrow \langle 5, \varnothing \rangle$}
  \RightLabel{\footnotesize (op2)}",
        r#"
#derivation(
  infer(
    name: "(op2)",
    infer(
      name: "(op +)",
      side: $5 = 2 + 3$,
      $⟨underline(2 + 3), ∅⟩ ⟶ ⟨5, ∅⟩$,
    ),
    $⟨1 + underline((2 + 3)), ∅⟩ ⟶ ⟨1 + 5, ∅⟩$,
  ),
)"#,
    ];
    for (format, wanted) in PAPER.into_iter().zip(wanted) {
        assert_has(&written(format, "l1", "small", "1 + (2 + 3)"), wanted);
    }
}

#[test]
fn signs_that_are_no_operators_get_no_space_around_them() {
    let sheet = EBPROOF.render(&rule_sheet(&built_in("l1"))).unwrap();
    assert_has(&sheet, r"\mathit{op} &::= {+} \mid {\geq}");
    assert_has(&sheet, r"\kw{if}\ e_1\ \kw{then}\ e_2\ \kw{else}\ e_3");
    assert_has(
        &written(EBPROOF, "l1", "small", "if true then -1 else 2"),
        r"\kw{then}\ {-1}\ \kw{else}\ 2",
    );
    assert_has(&written(EBPROOF, "l1", "small", "2 + -3"), "2 + -3");
    let typing = written(EBPROOF, "ocaml", "types", "fun my_x -> my_x");
    // The source's line ends within this judgment.
    assert_has(
        &Vec::from_iter(typing.split_whitespace()).join(" "),
        r"\kw{fun}\ \mathit{my\_x} \to \mathit{my\_x} : \textit{'a}",
    );
}

#[test]
fn lines_are_short() {
    let ocaml = built_in("ocaml");
    for format in PAPER.into_iter().chain(SNIPPETS) {
        let runs = [
            sum_loop("small", 1),
            sum_loop("big", 3),
            run(&ocaml, "types", MAP, ""),
        ];
        let trees = joined(runs.iter().map(|run| document(run, None, format)));
        for document in [trees, rule_sheet(&ocaml)] {
            for line in format.render(&document).unwrap().lines() {
                assert!(line.chars().count() <= 100, "{format:?}: {line}");
            }
        }
    }
}

fn is_true(id: &str, text: &str, remarks: &str) -> bool {
    let run = Language::built_in(id)
        .unwrap()
        .ask(&Question::new(text))
        .unwrap();
    assert_has(&run.export(stepladder::Format::Json).unwrap(), remarks);
    run.claim() == Some(true)
}

const NOTHING_ASSUMED: &str = r#""assumptions":[]"#;

#[test]
fn stacked_premises_are_read_back_and_checked() {
    let run = run(&built_in("while"), "big", FACTORIAL, "[x ↦ 3]");
    let source = SNIPPETS[0]
        .render(&document(&run, None, SNIPPETS[0]))
        .unwrap();
    assert_has(&source, r"\\[\medskipamount]");
    assert!(is_true("while", &source, NOTHING_ASSUMED));
    assert!(!is_true(
        "while",
        &source.replacen(r"= \kw{true}", r"= \kw{false}", 1),
        NOTHING_ASSUMED
    ));
    // A tree is often copied without the macros at the top.
    let body = &source[source.find("\n\\[").unwrap()..];
    assert!(is_true("while", body, NOTHING_ASSUMED));
}

#[test]
fn latex_with_every_sign_in_braces_is_still_read() {
    for text in [
        include_str!("old-ebproof.tex"),
        include_str!("old-bussproofs.tex"),
    ] {
        assert!(is_true("while", text, NOTHING_ASSUMED));
    }
}
