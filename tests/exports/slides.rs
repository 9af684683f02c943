//! Beamer decks: what is on each slide, and that it fits.

use crate::samples::*;
use crate::tools::*;
use stepladder::definition::catalog;
use stepladder::engine::Run;
use stepladder::export::{ProofPackage, Slides};
use stepladder::notation::{Brevity, Names};
use stepladder::pace::finish;
use stepladder::{Export, Format, Language, limits};

fn deck(run: &Run, step: Option<u64>, slides: Slides) -> String {
    finish(slides.of_run_paced(run, &Names::of(run), step))
}

fn frames(deck: &str) -> Vec<&str> {
    let frames = deck.split(r"\begin{frame}").skip(1);
    frames
        .map(|frame| frame.split_once(r"\end{frame}").unwrap().0)
        .collect()
}

#[test]
fn a_tree_is_built_goal_by_goal() {
    let run = run(&built_in("while"), "big", FACTORIAL, "[x ↦ 3]");
    for package in [ProofPackage::Ebproof, ProofPackage::Bussproofs] {
        let deck = deck(
            &run,
            None,
            Slides {
                package,
                ..Slides::default()
            },
        );
        let pages = pages(&pdflatex("factorial", &deck));
        // Each of the 11 goals is posed, and then settled.
        assert_eq!(pages.len(), 22);
        let (last, earlier) = pages.split_last().unwrap();
        assert!(
            earlier
                .iter()
                .all(|page| page.contains('?') && !page.contains("Done"))
        );
        assert!(!last.contains('?') && last.contains("Done"), "{last}");
        assert!(!pages[0].contains("(assign)") && pages[1].contains("(assign)"));
        assert!(!deck.contains("shrink]"), "{deck}");
    }
}

#[test]
fn a_run_has_a_slide_for_each_step() {
    let run = Language::built_in("l1")
        .unwrap()
        .run("(2 + 3) + (6 + true)")
        .unwrap();
    let shown = pages(&pdflatex("steps", &run.export(Format::Beamer).unwrap()));
    assert_eq!(shown.len(), 2);
    assert!(
        shown[0].contains("Step1") && shown[0].contains("(op1)"),
        "{shown:?}"
    );
    assert!(
        shown[1].contains("Nofurtherstep") && shown[1].contains("Stuckafter1step"),
        "{shown:?}"
    );
    let step = run
        .export(Export::new(Format::Beamer).step(1).snippet())
        .unwrap();
    assert_eq!(frames(&step).len(), 4);
    assert!(!step.contains(r"\documentclass"));
}

#[test]
fn each_slide_defines_the_names_on_it() {
    let slides = Slides {
        brevity: Some(Brevity::LEVELS[3]),
        ..Slides::default()
    };
    let mut found = 0;
    for semantics in ["big", "small"] {
        for frame in frames(&deck(&sum_loop(semantics, 2), None, slides)) {
            for name in (1..=9)
                .map(|number| format!("s_{number}"))
                .filter(|name| frame.contains(name))
            {
                assert!(frame.contains(&format!("${name} =")), "{name} in {frame}");
                found += 1;
            }
        }
    }
    assert!(found > 20, "{found}");
}

#[test]
fn a_false_claim_is_shown_with_its_verdict() {
    let l1 = Language::built_in("l1").unwrap();
    let deck = l1
        .run("⟨2 + 3, ∅⟩ ⟶ ⟨6, ∅⟩")
        .unwrap()
        .export(Format::Beamer)
        .unwrap();
    let pages = pages(&pdflatex("false", &deck));
    assert!(pages.len() == 1 && pages[0].contains("False"), "{pages:?}");
    let value = pdflatex(
        "value",
        &l1.run("5").unwrap().export(Format::Beamer).unwrap(),
    );
    assert!(printed_once(&value).contains("Done"));
    assert!(l1.export_rules(Format::Beamer).is_err());
}

fn printed_once(pdf: &std::path::Path) -> String {
    let [only] = pages(pdf).try_into().unwrap();
    only
}

#[test]
fn a_long_run_is_cut_short_and_a_deep_step_abridged() {
    let long = deck(&sum_loop("small", 200), None, Slides::default());
    assert_eq!(frames(&long).len(), limits::SLIDES);
    assert!(frames(&long)[limits::SLIDES - 1].contains("Not shown: "));
    let deep = run(
        &built_in("l1"),
        "small",
        &format!("{}1 + 1{}", "(".repeat(20), ") + 1".repeat(20)),
        "",
    );
    let first = &pages(&pdflatex("deep", &deck(&deep, None, Slides::default())))[0];
    assert!(
        first.contains("rules") && first.contains("(op+)"),
        "{first}"
    );
}

#[test]
fn slides_of_every_language_fit() {
    let snippet = Slides {
        snippet: true,
        ..Slides::default()
    };
    let mut chosen = Vec::new();
    for language in catalog::ids().map(built_in) {
        let mut seen = Vec::new();
        for example in &language.examples {
            if !seen.contains(&&example.request.semantics) {
                seen.push(&example.request.semantics);
                let deck = deck(&finished(&language, &example.request, 60), None, snippet);
                let frames = frames(&deck);
                chosen.extend(
                    [frames.len() / 2, frames.len() - 1]
                        .map(|at| format!("\\begin{{frame}}{}\\end{{frame}}\n", frames[at])),
                );
            }
        }
    }
    let map = deck(
        &run(&built_in("ocaml"), "types", MAP, ""),
        None,
        Slides::default(),
    );
    let source = map.replace(r"\end{document}", &(chosen.concat() + r"\end{document}"));
    let count = pages(&pdflatex("all-slides", &source)).len();
    assert_eq!(count, frames(&source).len());
    let shrunk = source.matches("shrink]").count();
    assert!(shrunk * 20 < count, "{shrunk} of {count} slides are shrunk");
}
