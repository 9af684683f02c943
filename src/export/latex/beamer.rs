//! A deck's frames as Beamer source.

use super::{ProofPackage, display, macros, words};
use super::{maths::maths, proofs::environment};
use crate::export::fit::Inference;
use crate::export::slides::{PAGE, Slide};
use crate::export::source::filled;

const PREAMBLE: &str = r"\usefonttheme[onlymath]{serif}
\setbeamersize{text margin left=5mm, text margin right=5mm}
\setbeamertemplate{navigation symbols}{}
";

pub fn frame(title: &str, slide: &Slide, package: ProofPackage) -> String {
    let notes = slide
        .notes
        .iter()
        .map(|note| format!("\\smallskip {}\\par\n", words(note)));
    let mut body = notes.collect::<String>() + "\\vskip 0pt plus 1filll\n";
    body += &display(&[], &slide.tree, PAGE.width - 2.0, PAGE, package);
    if !slide.legend.is_empty() {
        let entry = |entry: &Inference| {
            let lines = entry.lines.iter().map(|line| format!("${}$", maths(line)));
            lines.collect::<Vec<_>>().join(" \\\\\n\\qquad ")
        };
        let row =
            |row: &Vec<Inference>| row.iter().map(entry).collect::<Vec<_>>().join(" \\qquad\n");
        let rows = slide
            .legend
            .iter()
            .map(row)
            .collect::<Vec<_>>()
            .join(" \\\\\n");
        body += &format!("where {}\n", environment("tabular", "[t]{l}", &rows));
    }
    // The root stays low, so that a tree grows upwards from frame to frame.
    let options = if slide.scale < 1.0 { "b, shrink" } else { "b" };
    let head = format!("[{options}]{{{}}}", words(title));
    format!(
        "\n{}",
        filled(&environment("frame", &head, &(body + "\\medskip")))
    )
}

pub fn deck(frames: &str, package: ProofPackage, snippet: bool) -> String {
    let (packages, macros) = (
        format!("\\usepackage{{{}}}", package.name()),
        macros(frames),
    );
    if snippet {
        return format!("% Needs {packages}\n{macros}{frames}");
    }
    format!(
        "\\documentclass[10pt, aspectratio=169]{{beamer}}\n{packages}\n{PREAMBLE}{macros}\
         \\begin{{document}}\n{frames}\n\\end{{document}}\n"
    )
}
