//! Runs the typesetters, and reads back what they set.

use crate::samples::joined;
use std::path::{Path, PathBuf};
use std::{fs, process::Command};
use stepladder::definition::catalog;
use stepladder::export::{Block, Document, Format};
use unicode_normalization::UnicodeNormalization;

/// A file in a directory of its own, since tests run at the same time.
pub fn scratch(name: &str, extension: &str, content: &str) -> PathBuf {
    let directory = PathBuf::from(env!("CARGO_TARGET_TMPDIR"))
        .join("exports")
        .join(format!("{name}-{extension}"));
    fs::create_dir_all(&directory).unwrap();
    let path = directory.join(format!("export.{extension}"));
    fs::write(&path, content).unwrap();
    path
}

/// What a tool prints. One that is missing or fails, fails the test.
pub fn output(command: &mut Command) -> String {
    let output = command
        .output()
        .unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let [out, err] =
        [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let end = &out[out.floor_char_boundary(out.len().saturating_sub(1_500))..];
    assert!(output.status.success(), "{command:?} failed:\n{end}\n{err}");
    out
}

pub fn python(script: &str, path: &Path) -> String {
    let python = std::env::var_os("STEPLADDER_PYTHON").unwrap_or("python3".into());
    output(
        Command::new(python)
            .env("PYTHONIOENCODING", "utf-8")
            .args(["-c", script])
            .arg(path),
    )
}

/// Compiles LaTeX, with no box overfull and no character lost.
pub fn pdflatex(name: &str, source: &str) -> PathBuf {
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
pub fn typst(name: &str, source: &str) -> PathBuf {
    const SCRIPT: &str = "import sys, typst
_, warnings = typst.compile_with_warnings(sys.argv[1], output=sys.argv[1][:-3] + 'pdf', ignore_system_fonts=True)
sys.exit('\\n'.join(map(str, warnings)) or 0)";
    let path = scratch(name, "typ", source);
    python(SCRIPT, &path);
    path.with_extension("pdf")
}

/// The words of a PDF with no spaces between them, each of which must lie within its page's margins.
pub fn printed(pdf: &Path) -> String {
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
    // Ligatures, and the letters of mathematical alphabets, become plain letters.
    .nfkc()
    .collect()
}

/// The text of each page of a PDF, with no spaces.
pub fn pages(pdf: &Path) -> Vec<String> {
    let text = output(Command::new("pdftotext").arg("-raw").arg(pdf).arg("-"));
    let page = |page: &str| page.nfkc().filter(|c| !c.is_whitespace()).collect();
    text.split_terminator('\u{c}').map(page).collect()
}

/// The text of an SVG with no spaces in it. It must be well-formed, and hold nothing that runs or links.
pub fn svg_text(name: &str, source: &str) -> String {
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

/// An article with its default margins and only the packages that a snippet names, in which no tree can shrink.
pub fn article(snippet: &str, options: &str) -> String {
    let packages = snippet
        .lines()
        .next()
        .and_then(|line| line.strip_prefix("% Needs "))
        .unwrap();
    format!(
        "\\documentclass[{options}]{{article}}{packages}\n\\newcommand{{\\fitted}}[1]{{#1}}\n\
         \\begin{{document}}\n{snippet}\\end{{document}}"
    )
}

/// What a reader sees of an export, with no spaces.
pub fn seen(name: &str, document: &Document, format: Format) -> String {
    let source = format.render(document).unwrap();
    match format {
        Format::Latex {
            package,
            snippet: true,
        } => printed(&pdflatex(
            &format!("{name}-{package:?}-snippet"),
            &article(&source, ""),
        )),
        Format::Typst { snippet: true } => printed(&typst(&format!("{name}-snippet"), &source)),
        Format::Latex { package, .. } => {
            printed(&pdflatex(&format!("{name}-{package:?}"), &source))
        }
        Format::Typst { .. } => printed(&typst(name, &source)),
        Format::Svg => svg_text(name, &source),
        Format::Text { .. } => source.split_whitespace().collect(),
    }
}

/// Checks that a document compiles and fits, and that each rule application in it is there to be seen.
pub fn assert_complete(name: &str, document: &Document, format: Format) {
    // TeX's fonts do not give back other characters as they were written.
    let letters = |text: &str| {
        text.chars()
            .filter(|c| c.is_ascii_alphanumeric() || "()".contains(*c))
            .collect::<String>()
    };
    let text = letters(&seen(name, document, format));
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
pub fn assert_all_complete(name: &str, format: Format, of: impl Fn(&str) -> Document) {
    for ids in catalog::ids().collect::<Vec<_>>().chunks(5) {
        assert_complete(
            &format!("{name}-{}", ids[0]),
            &joined(ids.iter().map(|id| of(id))),
            format,
        );
    }
}
