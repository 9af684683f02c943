//! Trees drawn in a terminal's cells.

use super::{Block, Page};
use crate::notation::{Arrangement, Bar, Figure, Layout, Line};
use crate::pace::{concatenated, pause};
use crate::syntax::{Mark, Token, unicode};
use crate::text::printable;
use unicode_width::UnicodeWidthStr;

fn tree(figure: &Figure, page: Page) -> String {
    let layout = Layout::new(figure, Arrangement::Tree, page.width, page.metrics);
    let mut rows: Vec<Vec<(usize, String)>> = vec![Vec::new(); layout.height.ceil() as usize + 1];
    for (index, (node, drawn)) in layout.nodes.iter().zip(&figure.nodes).enumerate() {
        let cell = |x: f32| (node.x + x + 0.01) as usize;
        let mut put =
            |x: f32, y: f32, text: String| rows[(node.y + y + 0.01) as usize].push((cell(x), text));
        for Line { x, y, tokens, .. } in node.lines.iter().chain(&node.label).chain(&node.elided) {
            put(*x, *y, printable(&unicode(tokens)));
        }
        for stroke in layout.tie(figure, index, page.metrics) {
            let across = cell(stroke.x + stroke.width) - cell(stroke.x);
            (0..across).for_each(|at| put(stroke.x + at as f32, stroke.y, "·".into()));
            (0..stroke.height.ceil() as usize)
                .for_each(|at| put(stroke.x, stroke.y + at as f32, "┊".into()));
        }
        if let Some((x, y, length)) = node.bar {
            put(
                x,
                y,
                if drawn.bar == Bar::Dashed {
                    "┄"
                } else {
                    "─"
                }
                .repeat(cell(x + length) - cell(x)),
            );
        }
    }
    let row = |mut pieces: Vec<(usize, String)>| {
        pieces.sort();
        // Where the strokes of a tie meet, the upright one is drawn.
        pieces.reverse();
        pieces.dedup_by_key(|piece| piece.0);
        pieces.reverse();
        let mut width = 0;
        let spaced = pieces.into_iter().map(|(x, text)| {
            let piece = " ".repeat(x.saturating_sub(width)) + &text;
            width += piece.width();
            piece
        });
        spaced.collect::<String>() + "\n"
    };
    rows.into_iter()
        .filter(|pieces| !pieces.is_empty())
        .map(row)
        .collect()
}

/// A line, and under it another that points at what is marked, if anything is.
fn underlined(indent: usize, tokens: &[Token]) -> String {
    let margin = " ".repeat(indent);
    let text = format!("{margin}{}\n", printable(&unicode(tokens)));
    if tokens.iter().all(|token| token.mark != Mark::Redex) {
        return text;
    }
    let under = |token: &Token| {
        let width = printable(&unicode(std::slice::from_ref(token))).width();
        if token.mark == Mark::Redex { "^" } else { " " }.repeat(width)
    };
    format!(
        "{text}{margin}{}\n",
        tokens.iter().map(under).collect::<String>().trim_end()
    )
}

pub(super) async fn render(blocks: Vec<Block>, page: Page) -> String {
    let line = |tokens: &Vec<_>| {
        let parts = page.paragraph(tokens);
        let indented =
            |(at, part): (usize, &Vec<Token>)| underlined(if at == 0 { 2 } else { 6 }, part);
        parts.iter().enumerate().map(indented).collect::<String>()
    };
    let mut body = String::new();
    for block in blocks {
        body += &match &block {
            Block::Heading(text) | Block::Note(text) => printable(text) + "\n",
            Block::Part(name, figure) => {
                format!("{}\n{}\n", unicode(name).trim_end(), tree(figure, page))
            }
            Block::Tree(figure) => tree(figure, page) + "\n",
            Block::Rules(figures) => {
                figures
                    .iter()
                    .map(|figure| format!("\n{}", tree(figure, page)))
                    .collect::<String>()
                    + "\n"
            }
            Block::Lines(lines) => concatenated(lines.iter().map(line)).await + "\n",
        };
        pause().await;
    }
    body.trim_end().to_string() + "\n"
}
