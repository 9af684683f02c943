//! Typst that needs no package. A user's text is only ever inside a string.

use super::Block;
use super::page::{Page, is_star, prose};
use crate::notation::{Bar, Face, Figure, Standing};
use crate::pace::{concatenated, pause};
use crate::syntax::{Mark, Token};
use crate::text::printable;

/// What a snippet leaves to the document that it goes into. Both fonts come with Typst.
const SETUP: &str = r#"#set page(paper: "a4", flipped: true, margin: 15mm)
#set text(10pt, font: ("New Computer Modern", "New Computer Modern Math"))
"#;

fn string(text: &str) -> String {
    format!(
        "\"{}\"",
        printable(text).replace('\\', "\\\\").replace('"', "\\\"")
    )
}

/// An expression that is content.
fn content(tokens: &[Token]) -> String {
    let run = |run: &[Token]| {
        let (mut parts, mut upright) = (Vec::new(), String::new());
        for (at, token) in run.iter().enumerate() {
            let (base, subscript, primes) = token.typeset();
            let part = match Face::of(token.class) {
                _ if is_star(run, at) => "many".into(),
                Face::Regular => {
                    upright += &base;
                    continue;
                }
                Face::Bold => format!("kw({})", string(&base)),
                Face::Italic => {
                    let below = if subscript.is_empty() {
                        String::new()
                    } else {
                        format!(", index: {}", string(subscript))
                    };
                    let count = primes.replace('″', "′′").chars().count();
                    let above = if count == 0 {
                        String::new()
                    } else {
                        format!(", primes: {count}")
                    };
                    format!("var({}{below}{above})", string(&base))
                }
            };
            parts.extend((!upright.is_empty()).then(|| string(&std::mem::take(&mut upright))));
            parts.push(part);
        }
        parts.extend((!upright.is_empty()).then(|| string(&upright)));
        if run[0].mark == Mark::Redex {
            format!(
                "underline(offset: 0.25em, evade: false, {{{}}})",
                parts.join("; ")
            )
        } else {
            parts.join("; ")
        }
    };
    format!(
        "{{[]; {}}}",
        tokens
            .chunk_by(|left, right| left.mark == right.mark)
            .map(run)
            .collect::<Vec<_>>()
            .join("; ")
    )
}

fn rows(lines: &[Vec<Token>], side: &str) -> String {
    match lines {
        [] => "[]".into(),
        [only] => content(only),
        _ => format!(
            "rows({side}, {})",
            lines
                .iter()
                .map(|line| content(line))
                .collect::<Vec<_>>()
                .join(", ")
        ),
    }
}

fn nodes(figure: &Figure, index: usize, page: Page, out: &mut String) {
    let drawn = &figure.nodes[index];
    drawn
        .children
        .iter()
        .for_each(|child| nodes(figure, *child, page, out));
    if !drawn.elided.is_empty() {
        *out += &format!("  (0, {}, [], none),\n", content(&drawn.elided));
    }
    let count = drawn.children.len() + usize::from(!drawn.elided.is_empty());
    let conclusion = rows(&page.lines(drawn), "center");
    let conclusion = if drawn.standing == Standing::Culprit {
        format!("text(red, {conclusion})")
    } else {
        conclusion
    };
    let stroke = match drawn.bar {
        Bar::None => "none",
        Bar::Solid => "solid",
        Bar::Dashed => "dashed",
    };
    *out += &format!(
        "  ({count}, {conclusion}, {}, {stroke}),\n",
        rows(&page.label(drawn), "left")
    );
}

fn array(figure: &Figure, page: Page) -> String {
    let mut out = String::new();
    nodes(figure, 0, page, &mut out);
    format!("(\n{out})")
}

pub(super) async fn render(blocks: Vec<Block>, page: Page, snippet: bool) -> String {
    let line = |tokens: &Vec<Token>| {
        format!(
            "#entry({})\n",
            page.paragraph(tokens)
                .iter()
                .map(|line| content(line))
                .collect::<Vec<_>>()
                .join(", ")
        )
    };
    let words = |text: &str| string(&prose(text, str::to_string, "\u{200b}"));
    let mut text = format!(
        "{}{}\n",
        if snippet { "" } else { SETUP },
        include_str!("derivation.typ")
    );
    for block in blocks {
        text += &match &block {
            Block::Heading(text) => format!("#heading(level: 3, {})\n", words(text)),
            Block::Note(text) => format!("#block({})\n", words(text)),
            Block::Tree(figure) => format!("#derivation({})\n", array(figure, page)),
            Block::Part(name, figure) => format!(
                "#derivation(name: {}, {})\n",
                content(name),
                array(figure, page)
            ),
            Block::Rules(rules) => {
                format!(
                    "#rule-sheet(\n{}\n)\n",
                    rules
                        .iter()
                        .map(|figure| array(figure, page))
                        .collect::<Vec<_>>()
                        .join(",\n")
                )
            }
            Block::Lines(lines) => concatenated(lines.iter().map(line)).await,
        };
        pause().await;
    }
    text
}
