//! Compiles the exports with the real pdfLaTeX and Typst, and reads back what they set.
//!
//! Needs `pdflatex`, `pdftotext`, and a Python with the `typst` module: `STEPLADDER_PYTHON`, or else `python3`.
#![cfg(not(target_arch = "wasm32"))]

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::{fs, process::Command, rc::Rc, time::Instant};
use stepladder::definition::catalog;
use stepladder::engine::{Graph, Outcome, Problem, Run};
use stepladder::export::{Block, Document, Format, ProofPackage, TooLarge, json};
use stepladder::language::{Language, Request, RuleSet};
use stepladder::limits;
use stepladder::notation::{Brevity, Names};

const EBPROOF: Format = Format::Latex {
    package: ProofPackage::Ebproof,
    snippet: false,
};
const BUSSPROOFS: Format = Format::Latex {
    package: ProofPackage::Bussproofs,
    snippet: false,
};
const TYPST: Format = Format::Typst { snippet: false };
const TEXT: Format = Format::Text { columns: 120 };
const PAPER: [Format; 3] = [EBPROOF, BUSSPROOFS, TYPST];

fn built_in(id: &str) -> Rc<Language> {
    Rc::new(Language::built_in(id).unwrap())
}

fn finished(language: &Rc<Language>, request: &Request, budget: u64) -> Run {
    Run::new(Rc::new(Problem::new(language, request).unwrap()), budget).finished()
}

fn run(language: &Rc<Language>, semantics: &str, program: &str, state: &str) -> Run {
    let request = Request {
        semantics: semantics.into(),
        program: program.into(),
        state: state.into(),
        ..Request::default()
    };
    finished(language, &request, limits::BUDGET)
}

fn sum_loop(semantics: &str, rounds: u32) -> Run {
    let program = "my_sum := 0; while 1 <= x do (my_sum := my_sum + x; x := x - 1)";
    run(
        &built_in("while"),
        semantics,
        program,
        &format!("[x ↦ {rounds}]"),
    )
}

fn document(run: &Run, step: Option<u64>, format: Format) -> Document {
    Document::of_run(run, &Names::of(run), step, None, format).unwrap()
}

fn rule_sheet(language: &Rc<Language>) -> Document {
    let rules = RuleSet::new(language.clone(), language.settings(&[]).unwrap());
    Document::of_rules(&rules, &(0..language.semantics.len()).collect::<Vec<_>>())
}

fn joined(documents: impl IntoIterator<Item = Document>) -> Document {
    Document {
        title: "Several".into(),
        blocks: documents
            .into_iter()
            .flat_map(|document| document.blocks)
            .collect(),
    }
}

/// Every example of a language: the whole of a short run, and the first, middle and last trees of a longer one.
fn examples(id: &str, format: Format) -> Document {
    let language = built_in(id);
    assert!(!language.examples.is_empty(), "{id} has no examples");
    joined(language.examples.iter().flat_map(|example| {
        let run = finished(&language, &example.request, 2_000);
        let steps = match run.steps() {
            Some(steps @ 4..) => vec![
                Some(1),
                Some(steps / 2),
                Some(steps + u64::from(run.proof().is_some())),
            ],
            _ => vec![None],
        };
        steps
            .into_iter()
            .map(move |step| document(&run, step, format))
    }))
}

/// A file in a directory of its own, since tests run at the same time.
fn scratch(name: &str, extension: &str, content: &str) -> PathBuf {
    let directory = PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join("exports")
        .join(format!("{name}-{extension}"));
    fs::create_dir_all(&directory).unwrap();
    let path = directory.join(format!("export.{extension}"));
    fs::write(&path, content).unwrap();
    path
}

/// What a tool prints. One that is missing or fails, fails the test.
fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let end = &out[out.floor_char_boundary(out.len().saturating_sub(1_500))..];
    assert!(output.status.success(), "{command:?} failed:\n{end}\n{err}");
    out
}

fn python(script: &str, path: &Path) -> String {
    let python = std::env::var_os("STEPLADDER_PYTHON").unwrap_or("python3".into());
    output(
        Command::new(python)
            .env("PYTHONIOENCODING", "utf-8")
            .args(["-c", script])
            .arg(path),
    )
}

/// Compiles LaTeX, with no box overfull and no character lost.
fn pdflatex(name: &str, source: &str) -> PathBuf {
    let path = scratch(name, "tex", source);
    let options = [
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        "export.tex",
    ];
    output(
        Command::new("pdflatex")
            .args(options)
            .current_dir(path.parent().unwrap()),
    );
    let log = String::from_utf8_lossy(&fs::read(path.with_extension("log")).unwrap()).into_owned();
    let faults: Vec<&str> = log
        .lines()
        .filter(|line| line.starts_with("Overfull") || line.starts_with("Missing character"))
        .collect();
    assert!(faults.is_empty(), "{}: {faults:#?}", path.display());
    path.with_extension("pdf")
}

/// Compiles Typst with its own fonts alone, and with no warning.
fn typst(name: &str, source: &str) -> PathBuf {
    const SCRIPT: &str = "import sys, typst
_, warnings = typst.compile_with_warnings(sys.argv[1], output=sys.argv[1][:-3] + 'pdf', ignore_system_fonts=True)
sys.exit('\\n'.join(map(str, warnings)) or 0)";
    let path = scratch(name, "typ", source);
    python(SCRIPT, &path);
    path.with_extension("pdf")
}

/// The words of a PDF with no spaces between them, each of which must lie within its page's margins.
fn printed(pdf: &Path) -> String {
    const LEAST_MARGIN: f32 = 25.0;
    let listing = output(Command::new("pdftotext").arg("-bbox").arg(pdf).arg("-"));
    let (mut text, mut size, mut page) = (String::new(), [0.0; 2], 0);
    for line in listing.lines().map(str::trim) {
        let numbers = || {
            line.split('"')
                .skip(1)
                .step_by(2)
                .map_while(|number| number.parse().ok())
                .collect::<Vec<f32>>()
        };
        if line.starts_with("<page ") {
            (size, page) = ([numbers()[0], numbers()[1]], page + 1);
        } else if let Some(word) = line.strip_suffix("</word>") {
            let inside = |(at, place): (usize, &f32)| {
                (LEAST_MARGIN..size[at % 2] - LEAST_MARGIN).contains(place)
            };
            assert!(
                numbers()[..4].iter().enumerate().all(inside),
                "{}, page {page}: {line}",
                pdf.display()
            );
            text += word.split_once('>').unwrap().1;
        }
    }
    assert!(!text.is_empty(), "{} is blank", pdf.display());
    [
        ("&lt;", "<"),
        ("&gt;", ">"),
        ("&quot;", "\""),
        ("&apos;", "'"),
        ("\u{200b}", ""),
        ("&amp;", "&"),
    ]
    .iter()
    .fold(text, |text, (written, meant)| text.replace(written, meant))
}

/// The text of an SVG with no spaces in it. It must be well-formed, and hold nothing that runs or links.
fn svg_text(name: &str, source: &str) -> String {
    const SCRIPT: &str = "import sys, xml.etree.ElementTree as xml
root = xml.parse(sys.argv[1]).getroot()
for element in root.iter():
    tag = element.tag.removeprefix('{http://www.w3.org/2000/svg}')
    assert tag in ('svg', 'title', 'style', 'rect', 'g', 'text', 'tspan', 'path'), tag
    assert not any(key.startswith('on') or 'href' in key for key in element.attrib), element.attrib
    if tag == 'style':
        assert element.text.count('url(') == element.text.count('url(data:') > 0
    if tag == 'tspan':
        assert 0 <= float(element.get('x')) < float(root.get('width')), element.text
        assert 0 <= float(element.get('y')) < float(root.get('height')), element.text
        print(element.text)";
    python(SCRIPT, &scratch(name, "svg", source))
        .split_whitespace()
        .collect()
}

/// What a reader sees of an export, with no spaces.
fn seen(name: &str, document: &Document, format: Format) -> String {
    let source = format.render(document).unwrap();
    match format {
        Format::Latex { package, .. } => {
            printed(&pdflatex(&format!("{name}-{package:?}"), &source))
        }
        Format::Typst { .. } => printed(&typst(name, &source)),
        Format::Svg => svg_text(name, &source),
        Format::Text { .. } => source.split_whitespace().collect(),
    }
}

/// Checks that a document compiles and fits, and that each rule application in it is there to be seen.
fn assert_complete(name: &str, document: &Document, format: Format) {
    // TeX's fonts do not give back other characters as they were written.
    let letters = |text: &str| {
        text.chars()
            .filter(|c| c.is_ascii_alphanumeric() || "()".contains(*c))
            .collect::<String>()
    };
    let text = letters(
        &seen(name, document, format)
            .replace('ﬁ', "fi")
            .replace('ﬂ', "fl")
            .replace('ﬀ', "ff"),
    );
    let figures = document.blocks.iter().flat_map(|block| match block {
        Block::Tree(figure) => std::slice::from_ref(figure),
        Block::Rules(figures) => figures,
        _ => &[],
    });
    let mut labels: Vec<&str> = figures
        .flat_map(|figure| &figure.nodes)
        .map(|node| node.label.as_str())
        .collect();
    labels.retain(|label| label.starts_with('(') && label.is_ascii());
    labels.sort();
    assert!(!labels.is_empty(), "{name} applies no rule");
    for same in labels.chunk_by(|a, b| a == b) {
        let found = text.matches(&letters(same[0])).count();
        assert!(
            found >= same.len(),
            "{name}, {format:?}: {} is there {found} times of {}",
            same[0],
            same.len()
        );
    }
}

/// A few languages to a document, since starting a compiler takes longer than a language's examples do.
fn assert_all_complete(name: &str, format: Format, of: impl Fn(&str) -> Document) {
    for ids in catalog::ids().collect::<Vec<_>>().chunks(5) {
        assert_complete(
            &format!("{name}-{}", ids[0]),
            &joined(ids.iter().map(|id| of(id))),
            format,
        );
    }
}

#[test]
fn every_example_compiles_with_ebproof() {
    assert_all_complete("examples", EBPROOF, |id| examples(id, EBPROOF));
}

#[test]
fn every_example_compiles_with_bussproofs() {
    assert_all_complete("examples", BUSSPROOFS, |id| examples(id, BUSSPROOFS));
}

#[test]
fn every_example_compiles_with_typst() {
    assert_all_complete("examples", TYPST, |id| examples(id, TYPST));
}

#[test]
fn every_rule_sheet_compiles_with_mathpartir() {
    assert_all_complete("rules", EBPROOF, |id| rule_sheet(&built_in(id)));
}

#[test]
fn every_rule_sheet_compiles_with_typst() {
    assert_all_complete("rules", TYPST, |id| rule_sheet(&built_in(id)));
}

#[test]
fn every_example_and_rule_sheet_is_whole_as_svg_and_as_text() {
    for format in [Format::Svg, TEXT] {
        assert_all_complete("all", format, |id| {
            joined([examples(id, format), rule_sheet(&built_in(id))])
        });
    }
}

#[test]
fn a_loop_of_forty_rounds_is_split_into_named_parts() {
    let run = sum_loop("big", 40);
    for format in [EBPROOF, BUSSPROOFS, TYPST, Format::Svg, TEXT] {
        let text = seen("forty", &document(&run, None, format), format);
        assert_eq!(text.matches("(while-true)").count(), 40, "{format:?}");
        // TeX draws the underscore as a rule.
        let name = if let Format::Latex { .. } = format {
            "mysum"
        } else {
            "my_sum"
        };
        assert!(text.contains(name) && text.contains("820"), "{format:?}");
    }
    let text = TEXT.render(&document(&run, None, TEXT)).unwrap();
    let names: Vec<&str> = text
        .lines()
        .filter_map(|line| line.strip_suffix(" ="))
        .collect();
    assert!(names.len() >= 10, "{text}");
    for name in names {
        assert_eq!(
            text.split_whitespace().filter(|word| *word == name).count(),
            2,
            "{name} is used once"
        );
    }
    assert!(
        text.lines().all(|line| line.chars().count() <= 120),
        "{text}"
    );
}

#[test]
fn a_whole_run_a_deep_tree_and_a_graph_compile() {
    let l1 = built_in("l1");
    let deep = run(
        &l1,
        "types",
        &format!("{}1{}", "1 + (".repeat(150), ")".repeat(150)),
        "",
    );
    let tall = run(&built_in("inductive"), "big", "900 ∈ S", "");
    let net = built_in("petri-net");
    let mut graph = Graph::new(
        Rc::new(Problem::new(&net, &net.examples[0].request).unwrap()),
        limits::BUDGET,
    );
    graph.grow(100, u64::MAX);
    for format in PAPER {
        let runs = [&sum_loop("small", 5), &deep, &tall].map(|run| document(run, None, format));
        assert_complete(
            "large",
            &joined(runs.into_iter().chain([Document::of_graph(&graph)])),
            format,
        );
    }
}

#[test]
fn a_long_name_is_broken_over_lines() {
    // On one line, this name would be wider than TeX's largest length.
    let program = format!("{}end := 1", "long".repeat(1_000));
    let run = run(&built_in("while"), "big", &program, "");
    for format in [EBPROOF, BUSSPROOFS, TYPST, Format::Svg] {
        let document =
            Document::of_run(&run, &Names::of(&run), None, Some(Brevity::NONE), format).unwrap();
        assert!(
            seen("long", &document, format).contains("longend"),
            "{format:?}"
        );
    }
}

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

#[test]
fn a_rule_may_have_more_premises_than_bussproofs_takes() {
    let each = |written: fn(u32) -> String, between: &str| {
        (1..=12).map(written).collect::<Vec<_>>().join(between)
    };
    let source = format!(
        "stepladder 1\nlanguage wide\nn ::= <integer>\ne ::= n | all({})\nsemantics big\njudgment e ⇓ n  @output n\n\
         run e ⇓ n  @program e\naxiom (leaf)  n ⇓ n\n\n{}\n--- (all)\nall({}) ⇓ n12\n",
        each(|_| "e".into(), ", "),
        each(|at| format!("e{at} ⇓ n{at}"), "    "),
        each(|at| format!("e{at}"), ", "),
    );
    let language = Rc::new(Language::load(&source).unwrap());
    let run = run(
        &language,
        "big",
        &format!("all({})", each(|at| at.to_string(), ", ")),
        "",
    );
    for format in PAPER {
        assert_eq!(
            seen("wide", &document(&run, None, format), format)
                .matches("(leaf)")
                .count(),
            12,
            "{format:?}"
        );
    }
    assert!(
        BUSSPROOFS
            .render(&document(&run, None, BUSSPROOFS))
            .unwrap()
            .contains("\\noLine")
    );
    assert_complete("wide-rules", &rule_sheet(&language), EBPROOF);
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
    for format in [EBPROOF, BUSSPROOFS, TYPST, Format::Svg, TEXT] {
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
fn snippets_fit_a_narrow_page_with_only_the_packages_they_name() {
    let documents = [
        document(&sum_loop("big", 2), None, EBPROOF),
        rule_sheet(&built_in("l1")),
    ];
    for (name, package, document) in [
        ("ebproof", ProofPackage::Ebproof, &documents[0]),
        ("bussproofs", ProofPackage::Bussproofs, &documents[0]),
        ("mathpartir", ProofPackage::Ebproof, &documents[1]),
    ] {
        let snippet = Format::Latex {
            package,
            snippet: true,
        }
        .render(document)
        .unwrap();
        let packages = snippet
            .lines()
            .next()
            .and_then(|line| line.strip_prefix("% Needs "))
            .unwrap();
        assert!(packages.contains(name), "{packages}");
        let source = format!(
            "\\documentclass{{article}}{packages}\\begin{{document}}\n{snippet}\\end{{document}}"
        );
        assert!(printed(&pdflatex(&format!("snippet-{name}"), &source)).contains("(while"));
    }
    let snippets = documents
        .map(|document| Format::Typst { snippet: true }.render(&document).unwrap())
        .concat();
    assert!(
        !snippets.contains("#set ") && !snippets.contains("#import"),
        "a snippet leaves its document's style alone"
    );
    assert!(
        printed(&typst(
            "snippet",
            &format!("#set page(paper: \"a5\")\n{snippets}")
        ))
        .contains("(while-true)")
    );
}

#[test]
fn an_export_past_the_limit_is_refused_before_it_is_made() {
    for semantics in ["big", "small"] {
        let run = sum_loop(semantics, 60_000);
        assert_eq!(run.outcome(), Some(Outcome::Done));
        let (names, start) = (Names::of(&run), Instant::now());
        for format in [EBPROOF, TYPST, Format::Svg] {
            assert_eq!(
                Document::of_run(&run, &names, None, None, format).err(),
                Some(TooLarge::Judgments)
            );
        }
        assert_eq!(json::run(&run, None).err(), Some(TooLarge::Nodes));
        assert!(
            start.elapsed().as_secs() < 2,
            "refusing took {:?}",
            start.elapsed()
        );
    }
    let step = document(&sum_loop("small", 60_000), Some(100_000), EBPROOF);
    assert!(EBPROOF.render(&step).unwrap().contains("Step 100,000"));
}

#[test]
fn the_indices_of_the_json_make_trees() {
    let index = |value: &Value| value.as_u64().map(|index| index as usize);
    for id in catalog::ids() {
        let language = built_in(id);
        for example in &language.examples {
            let (run, about) = (
                finished(&language, &example.request, 2_000),
                format!("{id}: {}", example.title),
            );
            let whole: Value = serde_json::from_str(&json::run(&run, None).unwrap()).unwrap();
            let [nodes, transitions, configurations] =
                ["tree_nodes", "transitions", "configurations"]
                    .map(|field| whole[field].as_array().unwrap());
            assert_eq!(whole["format"], json::VERSION);
            // Each node is a root or the premise of one earlier node.
            let mut uses = vec![0; nodes.len()];
            transitions
                .iter()
                .chain([&whole])
                .filter_map(|holder| index(&holder["root"]))
                .for_each(|root| uses[root] += 1);
            for (at, node) in nodes.iter().enumerate() {
                for premise in node["premises"]
                    .as_array()
                    .unwrap()
                    .iter()
                    .map(|premise| index(premise).unwrap())
                {
                    assert!(premise > at, "{about}");
                    uses[premise] += 1;
                }
            }
            assert!(uses.iter().all(|count| *count == 1), "{about}");
            for (at, transition) in transitions.iter().enumerate() {
                let found = ["step", "from", "to"].map(|field| index(&transition[field]));
                assert_eq!(found, [at + 1, at, at + 1].map(Some), "{about}");
            }
            assert_eq!(
                configurations.len(),
                run.steps().map_or(0, |_| transitions.len() + 1),
                "{about}"
            );
            if run.outcome() == Some(Outcome::Done) {
                assert_eq!(whole["complete"], true, "{about}");
                assert_eq!(
                    index(&whole["steps"]).unwrap_or(0),
                    transitions.len(),
                    "{about}"
                );
                let applied = nodes.iter().filter(|node| node["kind"] == "rule").count();
                assert_eq!(index(&whole["nodes"]), Some(applied), "{about}");
            }
        }
    }
}
