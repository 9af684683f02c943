//! Typst that needs no package. A user's text is only ever inside a string.

use super::{Block, Page};
use crate::notation::{Bar, Face, Figure, Standing, wrap};
use crate::syntax::{Mark, Token};
use crate::text::printable;

fn string(text: &str) -> String {
    format!("\"{}\"", printable(text).replace('\\', "\\\\").replace('"', "\\\""))
}

/// An expression that is content.
fn content(tokens: &[Token]) -> String {
    let run = |run: &[Token]| {
        let (mut parts, mut upright) = (Vec::new(), String::new());
        for token in run {
            let (base, subscript, primes) = token.typeset();
            let style = match Face::of(token.class) {
                Face::Regular => {
                    upright += &base;
                    continue;
                }
                Face::Italic => "var",
                Face::Bold => "kw",
            };
            parts.extend((!upright.is_empty()).then(|| string(&upright)));
            parts.push(format!("{style}({})", string(&base)));
            parts.extend((!subscript.is_empty()).then(|| format!("sub({})", string(subscript))));
            upright = primes;
        }
        parts.extend((!upright.is_empty()).then(|| string(&upright)));
        if run[0].mark == Mark::Redex {
            format!("underline(offset: 0.25em, evade: false, {{{}}})", parts.join("; "))
        } else {
            parts.join("; ")
        }
    };
    format!("{{[]; {}}}", tokens.chunk_by(|a, b| a.mark == b.mark).map(run).collect::<Vec<_>>().join("; "))
}

fn rows(lines: &[Vec<Token>], side: &str) -> String {
    match lines {
        [] => "[]".into(),
        [only] => content(only),
        _ => format!("rows({side}, {})", lines.iter().map(|line| content(line)).collect::<Vec<_>>().join(", ")),
    }
}

fn nodes(figure: &Figure, index: usize, page: Page, out: &mut String) {
    let drawn = &figure.nodes[index];
    drawn.children.iter().for_each(|child| nodes(figure, *child, page, out));
    if !drawn.elided.is_empty() {
        *out += &format!("  (0, {}, [], none),\n", content(&drawn.elided));
    }
    let count = drawn.children.len() + usize::from(!drawn.elided.is_empty());
    let conclusion = rows(&page.lines(drawn), "center");
    let conclusion = if drawn.standing == Standing::Culprit { format!("text(red, {conclusion})") } else { conclusion };
    let stroke = match drawn.bar {
        Bar::None => "none",
        Bar::Solid => "solid",
        Bar::Dashed => "dashed",
    };
    *out += &format!("  ({count}, {conclusion}, {}, {stroke}),\n", rows(&drawn.label_lines(page.metrics), "left"));
}

fn derivation(figure: &Figure, page: Page) -> String {
    let mut out = String::new();
    nodes(figure, 0, page, &mut out);
    format!("derivation(\n{out})")
}

pub(super) fn render(blocks: &[Block], page: Page, snippet: bool) -> String {
    let line = |tokens: &Vec<Token>| {
        format!(
            "#block(spacing: 0.5em, inset: (left: 1em), {})\n",
            rows(&wrap(tokens, page.width - 6.0, page.metrics), "left")
        )
    };
    let block = |block: &Block| match block {
        Block::Heading(text) => format!("#heading(level: 3, {})\n", string(text)),
        Block::Note(text) => format!("#block({})\n", string(text)),
        Block::Caption(tokens) => format!("#block(sticky: true, {})\n", content(tokens)),
        Block::Tree(figure) => format!("#fitted({})\n", derivation(figure, page)),
        Block::Rules(rules) => {
            let rules: Vec<String> =
                rules.iter().map(|it| format!("box(inset: (x: 1.2em, y: 0.5em), {})", derivation(it, page))).collect();
            format!("#align(center, {{\n{}\n}})\n", rules.join("\n[ ]\n"))
        }
        Block::Lines(lines) => lines.iter().map(line).collect(),
    };
    let setup = if snippet { "" } else { "#set page(paper: \"a4\", flipped: true, margin: 15mm)\n#set text(10pt)\n" };
    format!("{setup}{}\n{}", include_str!("derivation.typ"), blocks.iter().map(block).collect::<String>())
}
