//! The room that an export has, and how text is broken to fit it.

use super::{Block, modern::Modern, spacing::spaced};
use crate::notation::{Drawn, Figure, Metrics, wrap};
use crate::syntax::{Class, Token};

/// The part of a page's width that one line of a judgment may take.
const JUDGMENT_SHARE: f32 = 0.72;
/// Lines in a judgment or a label. More could not be read once shrunk to a page, and would overflow TeX's lengths.
const MOST_LINES: usize = 100;
/// Characters in a word that is never broken, and in each piece of a longer one.
const LONG_WORD: usize = 40;
const PIECE: usize = 8;

/// The room that one tree may take.
#[derive(Clone, Copy)]
pub(super) struct Page {
    pub metrics: &'static dyn Metrics,
    pub width: f32,
    pub height: f32,
    /// Whether trees can be stacked as premises, which bussproofs does not allow.
    pub nests: bool,
}

/// A line of an aligned display, as what stands before the point of alignment and after it.
pub(super) struct Row {
    pub head: Vec<Token>,
    pub body: Vec<Token>,
    /// Whether it goes on from the line before.
    pub continues: bool,
}

/// Leaves out the middle of too many lines: a judgment's result is at its end.
fn abridged(mut lines: Vec<Vec<Token>>) -> Vec<Vec<Token>> {
    if lines.len() > MOST_LINES {
        lines.splice(
            MOST_LINES / 2..=lines.len() - MOST_LINES / 2,
            [vec![Token::new("⋮", Class::Symbol)]],
        );
    }
    lines
}

impl Page {
    /// The text of an article of some width for a snippet, and else of A4 on its side.
    pub fn paper(article: Option<f32>, nests: bool) -> Page {
        Page {
            metrics: &Modern,
            width: article.unwrap_or(74.0),
            height: 42.0,
            nests,
        }
    }

    /// The page for what cannot be shrunk if it turns out too wide, as it may in an article in 12 pt type.
    pub fn strict(self) -> Page {
        Page {
            width: self.width - 2.0,
            ..self
        }
    }

    /// Whether it has room for under a hundred digits.
    pub fn is_narrow(&self) -> bool {
        self.width < 100.0 * self.metrics.width(&Token::new("0", Class::Number))
    }

    pub fn widest(&self, lines: &[Vec<Token>]) -> f32 {
        lines
            .iter()
            .map(|line| self.metrics.line_width(line))
            .fold(0.0, f32::max)
    }

    /// The lines of a judgment that is set as mathematics.
    pub fn maths_lines(&self, tokens: &[Token], room: f32) -> Vec<Vec<Token>> {
        abridged(wrap(&spaced(tokens), room, self.metrics))
    }

    /// Definitions or productions as rows, aligned at their signs if each has one near its start.
    pub fn aligned(&self, lines: &[Vec<Token>]) -> Vec<Row> {
        let lines: Vec<Vec<Token>> = lines.iter().map(|line| spaced(line)).collect();
        let sign = |line: &[Token]| {
            let is_sign = |token: &Token| ["=", "::=", "∈", ":"].contains(&&*token.text);
            line.iter().position(is_sign).unwrap_or(line.len())
        };
        let head = |line: &Vec<Token>| match sign(line) {
            at if at < line.len() => self.metrics.line_width(&line[..at]),
            _ => f32::INFINITY,
        };
        let heads = Some(lines.iter().map(head).fold(0.0, f32::max))
            .filter(|heads| *heads < self.width / 4.0);
        let room = self.strict().width - heads.unwrap_or(0.0) - 2.0;
        let mut rows = Vec::new();
        for line in &lines {
            let (mut head, body) = line.split_at(heads.map_or(0, |_| sign(line)));
            for (at, body) in wrap(body, room, self.metrics).into_iter().enumerate() {
                let mut head = std::mem::take(&mut head).to_vec();
                head.pop_if(|last| last.is_space());
                rows.push(Row {
                    head,
                    body,
                    continues: at > 0,
                });
            }
        }
        rows
    }

    /// The lines of a definition or a production, with room to indent them.
    pub fn paragraph(&self, tokens: &[Token]) -> Vec<Vec<Token>> {
        wrap(tokens, self.width - 6.0, self.metrics)
    }

    /// The width and the height of a judgment with its bar, and the width of what stands beside the bar.
    pub fn measure(&self, drawn: &Drawn) -> (f32, f32, f32) {
        let lines = abridged(wrap(
            &drawn.judgment,
            self.width * JUDGMENT_SHARE,
            self.metrics,
        ));
        let label = abridged(drawn.label_lines(self.metrics));
        let height = lines.len().max(label.len()) as f32 * self.metrics.line_height()
            + self.metrics.bar_height();
        (
            self.widest(&lines),
            height,
            self.widest(&label) * self.metrics.small() + self.metrics.gaps().1,
        )
    }
}

/// A word in the pieces that a line may end between.
pub(super) fn pieces(word: &str) -> Vec<String> {
    let letters: Vec<char> = word.chars().collect();
    letters
        .chunks(if letters.len() > LONG_WORD {
            PIECE
        } else {
            LONG_WORD
        })
        .map(String::from_iter)
        .collect()
}

/// Prose as `set` writes it, with `chance` wherever a long word may be broken.
pub(super) fn prose(text: &str, set: impl Fn(&str) -> String, chance: &str) -> String {
    let word = |word| {
        pieces(word)
            .iter()
            .map(|piece| set(piece))
            .collect::<Vec<_>>()
            .join(chance)
    };
    text.split(' ').map(word).collect::<Vec<_>>().join(" ")
}

/// Makes several tokens of a very long number or name, since lines end only between tokens.
pub(super) fn break_long_words(block: &mut Block) {
    let long =
        |token: &Token| token.text.len() > LONG_WORD && token.text.chars().nth(LONG_WORD).is_some();
    let broken = |token: Token| {
        if !long(&token) {
            return vec![token];
        }
        // As a name, each piece would have its last digits lowered.
        let class = if token.class == Class::Name {
            Class::Function
        } else {
            token.class
        };
        pieces(&token.text)
            .into_iter()
            .map(|text| Token {
                text,
                class,
                mark: token.mark,
            })
            .collect()
    };
    let line = |tokens: &mut Vec<Token>| {
        if tokens.iter().any(long) {
            *tokens = std::mem::take(tokens)
                .into_iter()
                .flat_map(broken)
                .collect();
        }
    };
    let figure = |figure: &mut Figure| {
        figure
            .nodes
            .iter_mut()
            .flat_map(|node| node.conditions.iter_mut().chain([&mut node.judgment]))
            .for_each(line)
    };
    match block {
        Block::Tree(tree) | Block::Part(_, tree) => figure(tree),
        Block::Rules(rules) => rules.iter_mut().for_each(figure),
        Block::Lines(lines) => lines.iter_mut().for_each(line),
        Block::Heading(_) | Block::Note(_) => {}
    }
}
