//! LaTeX that pdfLaTeX compiles and a person can edit: trees with ebproof or bussproofs, rule sheets with mathpartir,
//! and slides with Beamer.

pub(super) mod beamer;
mod characters;
mod maths;
mod proofs;

pub(super) use characters::{command, has_glyph};

use super::Block;
use super::fit::{Fitter, Inference};
use super::page::{Page, Row, prose};
use super::source::{filled, indented, paragraph};
use crate::pace::pause;
use crate::syntax::Token;
use maths::maths;
use proofs::environment;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProofPackage {
    #[default]
    Ebproof,
    Bussproofs,
}

impl ProofPackage {
    fn name(self) -> &'static str {
        match self {
            ProofPackage::Ebproof => "ebproof",
            ProofPackage::Bussproofs => "bussproofs",
        }
    }
}

/// Each macro as it is used, and its definition, which yields to one that a document has already.
const MACROS: [(&str, &str); 2] = [
    (
        "\\kw{",
        "\\providecommand{\\kw}[1]{\\mathbf{#1}} % a keyword\n",
    ),
    (
        "\\fitted{",
        "\\providecommand{\\fitted}[1]{% shrinks a tree only if its column is too narrow\n  \
         \\resizebox{\\ifdim\\width>\\linewidth\\linewidth\\else\\width\\fi}{!}{$#1$}}\n",
    ),
];

/// The width in ems of a slide, the narrowest place that a snippet is likely to go into.
const COLUMN: f32 = 28.0;
/// Rows in one `align*`, which TeX holds in its memory all at once.
const MOST_ROWS: usize = 200;

fn macros(body: &str) -> String {
    let used = MACROS.iter().filter(|(command, _)| body.contains(command));
    used.map(|(_, definition)| *definition).collect()
}

fn words(text: &str) -> String {
    paragraph(&prose(text, characters::text, "\\allowbreak "), 76).join("\n")
}

/// A tree after its name, if it has one. It can shrink if it is wider than `safe`.
fn display(
    lead: &[Token],
    tree: &Inference,
    safe: f32,
    page: Page,
    package: ProofPackage,
) -> String {
    let mut source = proofs::tree(tree, package);
    if !lead.is_empty() {
        source = format!("{}\n{source}", maths(lead).trim_end());
    }
    let tall = tree.height > page.height + 4.0;
    if tall {
        source = format!(
            "\\resizebox*{{!}}{{.9\\textheight}}{{$\n{}$}}",
            indented(&source)
        );
    }
    let source = indented(&source);
    filled(
        &match tall || tree.width() + page.metrics.line_width(lead) > safe {
            true => format!("\\[\\fitted{{\n{source}}}\\]"),
            false => format!("\\[\n{source}\\]"),
        },
    )
}

fn aligned(rows: &[Row]) -> String {
    let row = |row: &Row| {
        let indent = if row.continues { "\\quad " } else { "" };
        let row = format!("{} &{indent}{}", maths(&row.head), maths(&row.body));
        row.trim_start().to_string()
    };
    let body = rows.iter().map(row).collect::<Vec<_>>().join(" \\\\\n");
    let display = environment("align*", "", &body);
    filled(&match rows.len() > 4 {
        true => format!("{{\\allowdisplaybreaks\n{display}}}"),
        false => display,
    })
}

pub(super) async fn render(
    blocks: Vec<Block>,
    page: Page,
    package: ProofPackage,
    snippet: bool,
) -> String {
    let has_rules = blocks.iter().any(|block| matches!(block, Block::Rules(_)));
    let proofs = if has_rules {
        "mathpartir"
    } else {
        package.name()
    };
    let safe = if snippet { COLUMN } else { page.width - 2.0 };
    let (mut body, mut named) = (String::new(), 0);
    for block in blocks {
        match &block {
            Block::Heading(text) => {
                body += &format!("\n\\noindent\\textbf{{{}}}\\nopagebreak\n", words(text))
            }
            Block::Note(text) if text.len() < 50 => {
                body += &format!("\n\\noindent {}\n", words(text))
            }
            // A line with a term in it may have nowhere to stretch.
            Block::Note(text) => {
                body += &format!(
                    "\\begin{{flushleft}}\n{}\n\\end{{flushleft}}\n",
                    words(text)
                )
            }
            Block::Tree(figure) | Block::Part(_, figure) => {
                let mut trees = Fitter::split(figure, page, &mut named).await;
                if let Block::Part(name, _) = &block {
                    trees[0].0 = name.clone();
                }
                for (lead, tree) in trees {
                    body += if body.ends_with("\\]\n") {
                        "\\bigskip\n"
                    } else {
                        ""
                    };
                    body += &display(&lead, &tree, safe, page, package);
                    pause().await;
                }
            }
            Block::Rules(rules) => {
                let rule = |figure| proofs::rule(&Fitter::rule(figure, page));
                let rules = rules.iter().map(rule).collect::<Vec<_>>().join("\\and\n");
                body += &filled(&environment("mathparpagebreakable", "", &rules));
            }
            Block::Lines(lines) => {
                for lines in lines.chunks(MOST_ROWS) {
                    for rows in page.aligned(lines).chunks(MOST_ROWS) {
                        body += &aligned(rows);
                        pause().await;
                    }
                }
            }
        }
        pause().await;
    }
    let packages = format!("\\usepackage{{amsmath,amssymb,color,graphicx,{proofs}}}");
    let macros = macros(&body);
    if snippet {
        return format!("% Needs {packages}\n{macros}{body}");
    }
    format!(
        "\\documentclass[10pt]{{article}}\n\\usepackage[a4paper,landscape,margin=15mm]{{geometry}}\n\
         {packages}\n{macros}\\pagestyle{{empty}}\n\\begin{{document}}\n{body}\\end{{document}}\n"
    )
}
