//! What a user has written stays text, whatever its script or its markup.

use crate::samples::*;
use crate::tools::*;
use std::rc::Rc;
use stepladder::engine::Outcome;
use stepladder::export::{Format, Slides};
use stepladder::language::Language;
use stepladder::notation::Names;
use stepladder::pace::finish;

#[test]
fn names_in_other_scripts_are_set_or_given_by_their_codes() {
    let run = run(
        &built_in("while"),
        "big",
        "합계 := 1; сумма := 2; λόγος := 3; größe := 4; čaj := 합계",
        "",
    );
    for format in [EBPROOF, BUSSPROOFS] {
        let text = seen("scripts", &document(&run, None, format), format);
        assert!(
            text.contains("[U+D569][U+ACC4]") && text.contains("[U+0441]"),
            "{text}"
        );
        assert!(
            !text.contains("[U+03") && !text.contains("[U+00") && !text.contains("[U+01"),
            "{text}"
        );
    }
    // Typst's own fonts have no Hangul.
    assert!(seen("scripts", &document(&run, None, TYPST), TYPST).contains("сумма"));
    for format in [Format::Svg, TEXT] {
        let text = seen("scripts", &document(&run, None, format), format);
        assert!(
            ["합계", "сумма", "λόγος", "größe", "čaj"]
                .iter()
                .all(|name| text.contains(name)),
            "{text}"
        );
    }
}

/// Markup of each format, wherever a definition takes free text.
const MARKUP: &str = r##"stepladder 1
language markup "</title><script>one</script> \end{document} #panic()"
course "\input{absent} $x^2_ % & ~ ]]> <!-- #import *b* `c` @d \"
# \undefined </svg> #panic()

n ::= <integer>
e ::= n | "\stop" e | e "</text>&" e | "#$%" e "^_~}" | e "\\" e

left "</text>&" | "\\"
right "\stop"

semantics big "\section{two} <b>&amp; #panic() //"
judgment e ⇓ n  @output n
run e ⇓ n  @program e

axiom (\undefined{ $ % #panic <a href="x">&lt; ]\)  n ⇓ n  @note "\bye <i>three</i> #panic() ^^M"

e ⇓ n
--- ("; panic; "}] \\ [1cm] ESCAPE[31m)
"\stop" e ⇓ n

e1 ⇓ n1    e2 ⇓ n2
--- (--><svg onload='x'>)
e1 "</text>&" e2 ⇓ n2

e1 ⇓ n1    e2 ⇓ n2
--- (\par)
e1 "\\" e2 ⇓ n2

e ⇓ n
--- (_^~)
"#$%" e "^_~}" ⇓ n
"##;

#[test]
fn markup_in_a_definition_stays_text() {
    let language = Rc::new(Language::load(&MARKUP.replace("ESCAPE", "\u{1b}")).unwrap());
    let run = run(&language, "big", r"\stop 1 </text>& #$% 2 ^_~} \\ 3", "");
    assert_eq!(run.outcome(), Some(Outcome::Done));
    let deck = finish(Slides::default().of_run_paced(&run, &Names::of(&run), None));
    let shown = pages(&pdflatex("markup-slides", &deck)).concat();
    assert!(
        shown.contains("#panic()") && shown.contains("</text>&"),
        "{shown}"
    );
    for format in [EBPROOF, BUSSPROOFS, TYPST, SNIPPETS[2], Format::Svg, TEXT] {
        let documents = [document(&run, None, format), rule_sheet(&language)];
        let text = seen("markup-tree", &documents[0], format)
            + &seen("markup-rules", &documents[1], format);
        let expected = [
            r"<script>one</script>\end{document}#panic()",
            r"\input{absent}$x",
            r"\section{two}<b>&amp;#panic()//",
            r"\bye<i>three</i>#panic()",
            r"\undefined{$%#panic<ahref=",
            r"\stop",
            "</text>&",
            "#$%",
        ];
        for markup in expected {
            assert!(text.contains(markup), "{format:?} lacks {markup}: {text}");
        }
        assert!(
            documents
                .iter()
                .all(|document| !format.render(document).unwrap().contains('\u{1b}')),
            "{format:?}"
        );
    }
}

#[test]
fn markup_in_a_string_stays_text() {
    let run = run(
        &built_in("ocaml"),
        "small",
        r#"("$ #panic() \\end{x} %" ^ ", 'b) // -> \"", -1)"#,
        "",
    );
    for format in PAPER {
        let text = seen("string", &document(&run, None, format), format);
        assert!(
            text.contains(r"$#panic()\\end{x}%,") && text.contains("b)//->"),
            "{format:?}: {text}"
        );
    }
}
