//! A snippet fits a portrait article without shrinking, and leaves the article as it was.

use crate::samples::*;
use crate::tools::*;
use stepladder::definition::catalog;
use stepladder::export::Format;

const TYPST_SNIPPET: Format = SNIPPETS[2];

#[test]
fn every_example_fits_with_ebproof() {
    assert_all_complete("examples", SNIPPETS[0], |id| examples(id, SNIPPETS[0]));
}

#[test]
fn every_example_fits_with_bussproofs() {
    assert_all_complete("examples", SNIPPETS[1], |id| examples(id, SNIPPETS[1]));
}

#[test]
fn every_rule_sheet_fits_in_10_and_12_point_type() {
    let sheets = joined(catalog::ids().map(|id| rule_sheet(&built_in(id))));
    assert_complete("rules", &sheets, SNIPPETS[0]);
    pdflatex(
        "rules-12pt",
        &article(&SNIPPETS[0].render(&sheets).unwrap(), "12pt"),
    );
}

#[test]
fn every_example_and_rule_sheet_fits_in_typst() {
    for ids in catalog::ids().collect::<Vec<_>>().chunks(5) {
        let both = |id: &&str| joined([examples(id, TYPST_SNIPPET), rule_sheet(&built_in(id))]);
        let snippet = TYPST_SNIPPET.render(&joined(ids.iter().map(both))).unwrap();
        let shrinking = "  text(calc.min(1,";
        assert_eq!(snippet.matches(shrinking).count(), 1);
        let strict = format!("  assert(width <= room.width, message: repr(width))\n{shrinking}");
        printed(&typst(
            &format!("fit-{}", ids[0]),
            &snippet.replace(shrinking, &strict),
        ));
    }
}

#[test]
fn in_a_narrower_column_trees_shrink() {
    let run = run(
        &built_in("l1"),
        "small",
        "l := (2 + !l) + -4; true + 1",
        "l ↦ 3",
    );
    for format in SNIPPETS {
        let snippet = format.render(&document(&run, None, format)).unwrap();
        let pdf = match format {
            TYPST_SNIPPET => typst("narrow", &format!("#set page(paper: \"a5\")\n{snippet}")),
            _ => {
                let narrow = article(&snippet, "").replace(
                    r"\newcommand{\fitted}[1]{#1}",
                    r"\setlength{\textwidth}{28em}",
                );
                pdflatex("narrow", &narrow)
            }
        };
        assert!(printed(&pdf).contains("(deref)"), "{format:?}");
    }
}

#[test]
fn latex_snippets_share_a_document_and_its_own_macros() {
    let snippet = SNIPPETS[0]
        .render(&document(&sum_loop("big", 1), None, SNIPPETS[0]))
        .unwrap();
    let source = article(&snippet.repeat(2), "").replace(
        r"\begin{document}",
        r"\newcommand{\kw}[1]{\mathrm{own#1}}\begin{document}",
    );
    let text = printed(&pdflatex("twice", &source));
    assert!(text.contains("ownwhile"), "{text}");
    assert_eq!(text.matches("(while-false)").count(), 2);
}

#[test]
fn a_typst_snippet_leaves_its_document_as_it_was() {
    let documents = [
        document(&sum_loop("small", 1), None, TYPST_SNIPPET),
        rule_sheet(&built_in("l1")),
    ];
    let snippets = documents.map(|document| TYPST_SNIPPET.render(&document).unwrap());
    let defined = snippets[0]
        .lines()
        .filter_map(|line| line.trim().strip_prefix("#let ")?.split(['(', ' ']).next());
    let names: Vec<&str> = defined.collect();
    assert!(names.contains(&"infer"), "{names:?}");
    let each = |line: fn(&str) -> String| names.iter().map(|name| line(name)).collect::<String>();
    let source = format!(
        r#"#set heading(numbering: "1.")
#set math.equation(numbering: "(1)")
#set par(justify: true)
{}#let settings() = (text.size, text.font, text.top-edge, text.bottom-edge, par.leading, par.justify, page.width,
  math.equation.numbering, math.lr.size, counter(heading).get(), counter(math.equation).get(),
  measure(width: 9em)[Some words, and $(a / b)$ and $ x $ = Title])
#let before = state("before")
#context before.update(settings())
{}
#context assert.eq(settings(), before.get())
{}The end."#,
        each(|name| format!("#let {name} = \"mine\"\n")),
        snippets.concat(),
        each(|name| format!("#assert.eq({name}, \"mine\")\n")),
    );
    assert!(printed(&typst("own-settings", &source)).ends_with("Theend."));
}
