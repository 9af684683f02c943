//! An SVG that stands alone: real text, with the font inside it.

use super::{Block, Page, page::pieces};
use crate::notation::*;
use crate::pace::pause;
use crate::syntax::{Class, Mark, Token};
use crate::text::printable;

/// Pixels in an em, and ems in a margin.
const EM: f32 = 16.0;
const MARGIN: f32 = 1.0;
/// The part of the page's width that text and rule sheets take.
const PROSE: f32 = 0.7;

fn escaped(text: &str) -> String {
    let legal = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    legal
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}

#[derive(Default)]
struct Canvas {
    body: String,
    width: f32,
    /// The top of the next block.
    y: f32,
}

impl Canvas {
    /// Each token has its own place, so that a viewer without the font still keeps the layout.
    fn line(&mut self, tokens: &[Token], (mut x, y): (f32, f32), scale: f32, colour: &str) {
        let (height, mut spans) = (Typeset.line_height() * scale, String::new());
        let baseline = y + height / 2.0 + 0.262 * scale;
        let mut span = |text: &str, x: f32, y: f32, extra: &str| {
            if !text.trim().is_empty() {
                spans += &format!(
                    "<tspan x=\"{:.1}\" y=\"{:.1}\"{extra}>{}</tspan>",
                    x * EM,
                    y * EM,
                    escaped(text)
                );
            }
        };
        for run in tokens.chunk_by(|left, right| left.mark == right.mark) {
            let tint = match run[0].mark {
                Mark::Redex => Some("#fdecc0"),
                Mark::CONTEXT => Some("#e6ebf5"),
                Mark::Reduct | Mark::Changed => Some("#d5f0dc"),
                _ => None,
            };
            let size =
                [x, y + 0.05, Typeset.line_width(run) * scale, height - 0.1].map(|ems| ems * EM);
            self.body.extend(tint.map(|tint| {
                format!(
                    "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"3\" fill=\"{tint}\"/>\n",
                    size[0], size[1], size[2], size[3]
                )
            }));
            for token in run {
                let ((base, subscript, primes), face) = (token.typeset(), Face::of(token.class));
                let after = x + face.width(&base) * scale;
                span(
                    &base,
                    x,
                    baseline,
                    ["", " font-style=\"italic\"", " font-weight=\"bold\""][face as usize],
                );
                span(
                    subscript,
                    after,
                    baseline + 0.16 * scale,
                    &format!(" font-size=\"{:.1}\"", SUBSCRIPT * scale * EM),
                );
                span(
                    &primes,
                    after + SUBSCRIPT * scale * Face::Regular.width(subscript),
                    baseline,
                    "",
                );
                x += Typeset.width(token) * scale;
            }
        }
        self.body += &format!(
            "<text xml:space=\"preserve\" font-size=\"{:.1}\" fill=\"{colour}\">{spans}</text>\n",
            scale * EM
        );
        self.width = self.width.max(x);
    }

    fn paragraph(&mut self, tokens: &[Token], page: Page) {
        for (row, line) in wrap(tokens, page.width * PROSE, page.metrics)
            .iter()
            .enumerate()
        {
            self.line(
                line,
                (if row == 0 { 0.0 } else { 2.0 }, self.y),
                1.0,
                "#1c1b19",
            );
            self.y += Typeset.line_height();
        }
    }

    /// Sets figures side by side with their conclusions level, on as many rows as they need.
    fn trees(&mut self, figures: &[Figure], start: f32, page: Page) {
        let lay_out = |figure| {
            (
                figure,
                Layout::new(figure, Arrangement::Tree, page.width, page.metrics),
            )
        };
        let mut rest = figures.iter().map(lay_out).peekable();
        while rest.peek().is_some() {
            let (mut row, mut x) = (Vec::new(), start);
            while let Some((figure, layout)) =
                rest.next_if(|(_, layout)| row.is_empty() || x + layout.width <= page.width * PROSE)
            {
                let left = x;
                x += layout.width + 3.0;
                row.push((figure, layout, left));
            }
            let level = self.y
                + 0.3
                + row
                    .iter()
                    .map(|(_, layout, ..)| layout.nodes[0].y)
                    .fold(0.0, f32::max);
            for (figure, layout, left) in &row {
                self.tree(figure, layout, (*left, level - layout.nodes[0].y));
            }
        }
    }

    fn tree(&mut self, figure: &Figure, layout: &Layout, corner: (f32, f32)) {
        for (index, (node, drawn)) in layout.nodes.iter().zip(&figure.nodes).enumerate() {
            let (x, y) = (corner.0 + node.x, corner.1 + node.y);
            let ink = if drawn.standing == Standing::Culprit {
                "#b3261e"
            } else {
                "#1c1b19"
            };
            node.lines
                .iter()
                .for_each(|line| self.line(&line.tokens, (x + line.x, y + line.y), 1.0, ink));
            node.label.iter().chain(&node.elided).for_each(|line| {
                self.line(&line.tokens, (x + line.x, y + line.y), SMALL, "#55524c")
            });
            for stroke in layout.tie(figure, index, &Typeset) {
                let [x, y, width, height] =
                    [x + stroke.x, y + stroke.y, stroke.width, stroke.height].map(|ems| ems * EM);
                self.body += &format!(
                    "<path d=\"M{x:.1} {y:.1}l{width:.1} {height:.1}\" stroke=\"{ink}\" stroke-dasharray=\"1 3\"/>\n"
                );
            }
            if let Some((left, top, length)) = node.bar {
                let dashes = if drawn.bar == Bar::Dashed {
                    " stroke-dasharray=\"4 3\""
                } else {
                    ""
                };
                let [left, top, length] = [x + left, y + top, length].map(|ems| ems * EM);
                self.body += &format!(
                    "<path d=\"M{left:.1} {top:.1}h{length:.1}\" stroke=\"{ink}\"{dashes}/>\n"
                );
            }
        }
        (self.width, self.y) = (
            self.width.max(corner.0 + layout.width),
            self.y.max(corner.1 + layout.height + 1.0),
        );
    }
}

fn words(text: &str, class: Class) -> Vec<Token> {
    let word = |word: &str| {
        pieces(word)
            .into_iter()
            .map(|piece| Token::new(piece, class))
            .chain([Token::new(" ", Class::Space)])
    };
    text.split(' ').flat_map(word).collect()
}

pub(super) async fn render(title: &str, blocks: Vec<Block>, page: Page) -> String {
    let mut canvas = Canvas::default();
    for block in blocks {
        pause().await;
        match &block {
            Block::Heading(text) => canvas.paragraph(&words(text, Class::Keyword), page),
            Block::Note(text) => canvas.paragraph(&words(text, Class::Function), page),
            Block::Tree(figure) => canvas.trees(std::slice::from_ref(figure), 0.0, page),
            Block::Part(name, figure) => {
                canvas.paragraph(name, page);
                canvas.trees(std::slice::from_ref(figure), 2.0, page);
            }
            Block::Rules(figures) => canvas.trees(figures, 0.0, page),
            Block::Lines(lines) => {
                for line in lines {
                    canvas.paragraph(line, page);
                    pause().await;
                }
                canvas.y += 0.6;
            }
        }
    }
    let (width, height, margin) = (
        ((canvas.width + 2.0 * MARGIN) * EM).ceil(),
        ((canvas.y + MARGIN) * EM).ceil(),
        MARGIN * EM,
    );
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" role=\"img\" \
         font-family=\"Stepladder, 'STIX Two Text', 'STIX Two Math', 'Times New Roman', serif\">\n<title>{}</title>\n\
         <style>{}text{{font-synthesis:none}}</style>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
         <g transform=\"translate({margin} {margin})\">\n{}</g>\n</svg>\n",
        escaped(title),
        font_faces(),
        canvas.body,
    )
}
