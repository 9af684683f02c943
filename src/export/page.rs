//! The room that an export has, and how text is broken to fit it.

use super::Block;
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
    /// The lines of a judgment.
    pub fn lines(&self, drawn: &Drawn) -> Vec<Vec<Token>> {
        abridged(wrap(
            &drawn.judgment,
            self.width * JUDGMENT_SHARE,
            self.metrics,
        ))
    }

    /// The lines beside a judgment's bar.
    pub fn label(&self, drawn: &Drawn) -> Vec<Vec<Token>> {
        abridged(drawn.label_lines(self.metrics))
    }

    /// The lines of a definition or a production, with room to indent them.
    pub fn paragraph(&self, tokens: &[Token]) -> Vec<Vec<Token>> {
        wrap(tokens, self.width - 6.0, self.metrics)
    }

    /// The width and the height of a judgment with its bar, and the width of what stands beside the bar.
    pub fn measure(&self, drawn: &Drawn) -> (f32, f32, f32) {
        let widest = |lines: &[Vec<Token>]| {
            lines
                .iter()
                .map(|line| self.metrics.line_width(line))
                .fold(0.0, f32::max)
        };
        let (lines, label) = (self.lines(drawn), self.label(drawn));
        let height = lines.len().max(label.len()) as f32 * self.metrics.line_height()
            + self.metrics.bar_height();
        (
            widest(&lines),
            height,
            widest(&label) * self.metrics.small() + self.metrics.gaps().1,
        )
    }

    /// The width of a tree that has been split, with no subtree tucked under another.
    pub fn tree_width(&self, figure: &Figure, index: usize) -> f32 {
        let (drawn, gap) = (&figure.nodes[index], self.metrics.gaps().0);
        let across = drawn
            .children
            .iter()
            .map(|child| self.tree_width(figure, *child) + gap)
            .sum::<f32>()
            - gap;
        let (width, _, label) = self.measure(drawn);
        width.max(across) + label
    }
}

/// Whether a token is the star after an arrow, which is set raised.
pub(super) fn is_star(tokens: &[Token], at: usize) -> bool {
    let arrow = |token: &Token| token.text.ends_with(|c| matches!(c, '←'..='⇿' | '⟵'..='⟿'));
    tokens[at].text == "*" && tokens[..at].last().is_some_and(arrow)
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
