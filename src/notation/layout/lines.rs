//! Breaks judgments and side conditions into lines.

use super::Line;
use crate::notation::{Drawn, Metrics};
use crate::syntax::{Class, Token};

/// Breaks tokens into lines no wider than `most`: at a judgment's arrow if it can, and else at a
/// space.
pub fn wrap(tokens: &[Token], most: f32, metrics: &dyn Metrics) -> Vec<Vec<Token>> {
    let widths: Vec<f32> = tokens.iter().map(|token| metrics.width(token)).collect();
    let (mut lines, mut start) = (Vec::new(), 0);
    while start < tokens.len() {
        let mut total = 0.0;
        let over = (start..tokens.len()).find(|at| {
            total += widths[*at];
            total > most && *at > start
        });
        let end = over.map_or(tokens.len(), |over| {
            let worthwhile = |at: &usize| widths[start..*at].iter().sum::<f32>() > most / 4.0;
            let last = |wanted: &dyn Fn(usize) -> bool| {
                (start + 1..=over)
                    .rfind(|at| tokens[*at].is_space() && wanted(*at))
                    .filter(worthwhile)
            };
            let keyword = |at: usize| {
                tokens[at - 1].text == ";"
                    || tokens
                        .get(at + 1)
                        .is_some_and(|next| next.class == Class::Keyword)
            };
            let late = |at: &usize| widths[start..*at].iter().sum::<f32>() > most * 0.6;
            last(&|at| tokens[at].class == Class::Gap)
                .or_else(|| last(&keyword).filter(late))
                .or_else(|| last(&|_| true))
                .unwrap_or(over)
        });
        lines.push(tokens[start..end].to_vec());
        start = end + usize::from(tokens.get(end).is_some_and(Token::is_space));
    }
    lines
}

/// The most room that side conditions take beside a bar, in widths of three digits.
const CONDITION_WIDTH: f32 = 17.0;

pub(super) fn one_under_another(
    lines: Vec<Vec<Token>>,
    scale: f32,
    metrics: &dyn Metrics,
) -> Vec<Line> {
    let line = |(row, tokens): (usize, Vec<Token>)| Line {
        x: 0.0,
        y: row as f32 * metrics.line_height() * scale,
        width: metrics.line_width(&tokens) * scale,
        tokens,
    };
    lines.into_iter().enumerate().map(line).collect()
}

pub(super) fn widest(lines: &[Line]) -> f32 {
    lines
        .iter()
        .map(|line| line.x + line.width)
        .fold(0.0, f32::max)
}

impl Drawn {
    /// Its side conditions as one run of text, after "if".
    pub fn joined_conditions(&self) -> Vec<Token> {
        let joined = self
            .conditions
            .join(&[Token::new(",", Class::Symbol), Token::new(" ", Class::Gap)][..]);
        (!joined.is_empty())
            .then(|| Token::new("if ", Class::Function))
            .into_iter()
            .chain(joined)
            .collect()
    }

    /// The lines at the right of its bar.
    pub fn label_lines(&self, metrics: &dyn Metrics) -> Vec<Vec<Token>> {
        let (most, conditions) = (
            CONDITION_WIDTH * metrics.width(&Token::new("000", Class::Number)),
            self.joined_conditions(),
        );
        let name = (!self.label.is_empty()).then(|| vec![Token::new(&self.label, Class::Function)]);
        match name {
            Some(name)
                if !conditions.is_empty() && metrics.line_width(&conditions) < most * 0.34 =>
            {
                vec![[name, vec![Token::new(" ", Class::Space)], conditions].concat()]
            }
            name => name
                .into_iter()
                .chain(wrap(&conditions, most, metrics))
                .collect(),
        }
    }
}
