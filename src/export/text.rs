//! Trees drawn in a terminal's cells.

use super::{Block, Page};
use crate::notation::{Arrangement, Bar, Figure, Layout, Standing, Stroke};
use crate::pace::{concatenated, pause};
use crate::syntax::{Class, Mark, Token, unicode};
use crate::text::printable;
use unicode_width::UnicodeWidthStr;

/// What a piece of text is, for a screen that has colours.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ink {
    Judgment,
    Culprit,
    /// A bar, or what stands beside it.
    Rule,
    Heading,
}

/// What a terminal does otherwise than a file.
pub(super) trait Screen {
    fn paint(&self, tokens: &[Token], _: Ink) -> String {
        printable(&unicode(tokens))
    }

    /// A tree is read back from text only if its premises are side by side.
    fn lay_out(&self, figure: &Figure, page: Page, is_rule: bool) -> Layout {
        match is_rule {
            true => Layout::new(figure, Arrangement::Tree, page.width, page.metrics),
            false => Layout::side_by_side(figure, page.width, page.metrics),
        }
    }

    fn prose<'a>(&self, text: &'a str) -> Vec<&'a str> {
        vec![text]
    }
}

pub(super) struct Plain;

impl Screen for Plain {}

fn tree(figure: &Figure, page: Page, screen: &dyn Screen, is_rule: bool) -> String {
    let layout = screen.lay_out(figure, page, is_rule);
    // Each piece of a row has its column and its width.
    let mut rows: Vec<Vec<(usize, usize, String)>> =
        vec![Vec::new(); layout.height.ceil() as usize + 1];
    for (index, (node, drawn)) in layout.nodes.iter().zip(&figure.nodes).enumerate() {
        let cell = |x: f32| (node.x + x + 0.01) as usize;
        let mut put = |x: f32, y: f32, tokens: &[Token], ink: Ink| {
            let ink = if drawn.standing == Standing::Culprit {
                Ink::Culprit
            } else {
                ink
            };
            let piece = (
                cell(x),
                Plain.paint(tokens, ink).width(),
                screen.paint(tokens, ink),
            );
            let row = &mut rows[(node.y + y + 0.01) as usize];
            // Where the strokes of a tie meet, the upright one is drawn.
            match row.binary_search_by_key(&piece.0, |other| other.0) {
                Ok(at) if row[at].2.contains('┊') => {}
                Ok(at) => row[at] = piece,
                Err(at) => row.insert(at, piece),
            }
        };
        for line in &node.lines {
            put(line.x, line.y, &line.tokens, Ink::Judgment);
        }
        for line in node.label.iter().chain(&node.elided) {
            put(line.x, line.y, &line.tokens, Ink::Rule);
        }
        let sign = |sign: &str| [Token::new(sign, Class::Symbol)];
        for Stroke {
            x,
            y,
            width,
            height,
        } in layout.tie(figure, index, page.metrics)
        {
            (0..cell(x + width) - cell(x))
                .for_each(|at| put(x + at as f32, y, &sign("·"), Ink::Rule));
            // It reaches the row in which it turns, but stops over the bar's.
            let row = |y: f32| (node.y + y + 0.01).floor();
            let bar = node.bar.map_or(f32::INFINITY, |(_, y, _)| row(y));
            let end = (node.y + y + height - 0.01).ceil().min(bar);
            if height > 0.0 {
                (0..(end - row(y)) as usize)
                    .for_each(|at| put(x, y + at as f32, &sign("┊"), Ink::Rule));
            }
        }
        if let Some((x, y, length)) = node.bar {
            let stroke = if drawn.bar == Bar::Dashed {
                "┄"
            } else {
                "─"
            };
            put(
                x,
                y,
                &sign(&stroke.repeat(cell(x + length) - cell(x))),
                Ink::Rule,
            );
        }
    }
    let mut text = String::new();
    for row in rows.iter().filter(|row| !row.is_empty()) {
        let mut end = 0;
        for (x, width, piece) in row {
            text += &" ".repeat(x.saturating_sub(end));
            text += piece;
            end = end.max(*x) + width;
        }
        text += "\n";
    }
    text
}

/// A line, and under it another that points at what is marked, if anything is.
fn underlined(indent: usize, tokens: &[Token], screen: &dyn Screen) -> String {
    let margin = " ".repeat(indent);
    let text = format!("{margin}{}\n", screen.paint(tokens, Ink::Judgment));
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

pub(super) async fn render(blocks: Vec<Block>, page: Page, screen: &dyn Screen) -> String {
    let line = |tokens: &Vec<_>| {
        let parts = page.paragraph(tokens);
        let indented = |(at, part): (usize, &Vec<Token>)| {
            underlined(if at == 0 { 2 } else { 6 }, part, screen)
        };
        parts.iter().enumerate().map(indented).collect::<String>()
    };
    let prose = |text: &str, ink: Ink| {
        let line = |line| screen.paint(&[Token::new(line, Class::Function)], ink) + "\n";
        screen.prose(text).into_iter().map(line).collect::<String>()
    };
    let mut body = String::new();
    for block in blocks {
        body += &match &block {
            Block::Heading(text) => prose(text, Ink::Heading),
            Block::Note(text) => prose(text, Ink::Judgment),
            Block::Part(name, figure) => {
                format!(
                    "{}\n{}\n",
                    unicode(name).trim_end(),
                    tree(figure, page, screen, false)
                )
            }
            Block::Tree(figure) => tree(figure, page, screen, false) + "\n",
            Block::Rules(figures) => {
                figures
                    .iter()
                    .map(|figure| format!("\n{}", tree(figure, page, screen, true)))
                    .collect::<String>()
                    + "\n"
            }
            Block::Lines(lines) => concatenated(lines.iter().map(line)).await + "\n",
        };
        pause().await;
    }
    body.trim_end().to_string() + "\n"
}
