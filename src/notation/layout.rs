//! Places a figure: as inference rules, with premises side by side over a bar, or as an indented
//! outline.

use super::{Bar, Drawn, Figure, Metrics};
use crate::syntax::{Class, Token};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrangement {
    Tree,
    Outline,
}

/// A line of text and its top left corner.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub tokens: Vec<Token>,
}

/// One node's parts. Their places are relative to its own corner, which is that of its judgment.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Placed {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
    pub lines: Vec<Line>,
    /// The bar's left end, height and length.
    pub bar: Option<(f32, f32, f32)>,
    /// The rule's name, then its side conditions, in small type.
    pub label: Vec<Line>,
    pub elided: Option<Line>,
}

/// A figure's nodes in their places, in the figure's order.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layout {
    pub nodes: Vec<Placed>,
    pub width: f32,
    pub height: f32,
}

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

/// In widths of three digits: the least room that a judgment is wrapped to, and the most that side
/// conditions take.
const NARROWEST: f32 = 15.0;
const CONDITION_WIDTH: f32 = 17.0;

fn stacked(lines: Vec<Vec<Token>>, scale: f32, metrics: &dyn Metrics) -> Vec<Line> {
    let line = |(row, tokens): (usize, Vec<Token>)| Line {
        x: 0.0,
        y: row as f32 * metrics.line_height() * scale,
        width: metrics.line_width(&tokens) * scale,
        tokens,
    };
    lines.into_iter().enumerate().map(line).collect()
}

fn widest(lines: &[Line]) -> f32 {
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

/// The left and right edges of a subtree on each of its rows, relative to its root's corner;
/// topmost row first.
type Contour = Vec<(f32, f32)>;

impl Layout {
    /// Places a figure. Judgments are broken so that, where they can be, a node and its premises
    /// fit in `room`.
    pub fn new(
        figure: &Figure,
        arrangement: Arrangement,
        room: f32,
        metrics: &dyn Metrics,
    ) -> Layout {
        let mut layout = match arrangement {
            Arrangement::Tree => Layout::tree(figure, room, metrics),
            Arrangement::Outline => Layout::outline(figure, room, metrics),
        };
        let (mut left, mut top, mut right, mut bottom) = (f32::MAX, f32::MAX, 0.0f32, f32::MIN);
        for (x0, y0, x1, y1) in layout.nodes.iter().map(|node| node.bounds(metrics)) {
            (left, top, right, bottom) = (left.min(x0), top.min(y0), right.max(x1), bottom.max(y1));
        }
        layout
            .nodes
            .iter_mut()
            .for_each(|node| (node.x, node.y) = (node.x - left, node.y - top));
        Layout {
            width: (right - left).max(0.0),
            height: (bottom - top).max(0.0),
            ..layout
        }
    }

    fn tree(figure: &Figure, room: f32, metrics: &dyn Metrics) -> Layout {
        let (gap, label_gap) = metrics.gaps();
        let narrowest = NARROWEST * metrics.width(&Token::new("000", Class::Number));
        let mut nodes = vec![Placed::default(); figure.nodes.len()];
        let mut rooms = vec![room; nodes.len()];
        for (index, drawn) in figure.nodes.iter().enumerate() {
            let label = stacked(drawn.label_lines(metrics), metrics.small(), metrics);
            let own = rooms[index] - widest(&label) - label_gap;
            let mut lines = stacked(
                wrap(&drawn.judgment, own.max(narrowest.min(room * 0.7)), metrics),
                1.0,
                metrics,
            );
            let (width, height) = (widest(&lines), lines.len() as f32 * metrics.line_height());
            lines
                .iter_mut()
                .for_each(|line| line.x = (width - line.width) / 2.0);
            nodes[index] = Placed {
                width,
                height,
                lines,
                label,
                ..Placed::default()
            };
            let alone = drawn.children.len() == 1;
            share(
                figure,
                &drawn.children,
                if alone { rooms[index] - label_gap } else { own },
                &mut rooms,
                metrics,
            );
        }
        let mut contours: Vec<Contour> = vec![Vec::new(); nodes.len()];
        for (index, drawn) in figure.nodes.iter().enumerate().rev() {
            let mut contour = Contour::new();
            for &child in &drawn.children {
                let own = std::mem::take(&mut contours[child]);
                let shared = contour.iter().rev().zip(own.iter().rev());
                nodes[child].x = shared
                    .map(|(placed, new)| placed.1 + gap - new.0)
                    .fold(0.0, f32::max);
                contour = merged(contour, own, nodes[child].x);
            }
            let span = drawn
                .children
                .last()
                .map(|last| nodes[*last].x + nodes[*last].width);
            let shift = (nodes[index].width - span.unwrap_or(0.0)) / 2.0;
            drawn
                .children
                .iter()
                .for_each(|child| nodes[*child].x += shift);
            contour
                .iter_mut()
                .for_each(|row| *row = (row.0 + shift, row.1 + shift));
            contours[index] = nodes[index].add_bar(drawn, span, contour, metrics);
        }
        let mut heights = vec![
            0.0f32;
            figure
                .nodes
                .iter()
                .map(|drawn| drawn.depth + 1)
                .max()
                .unwrap_or(0)
        ];
        for (node, drawn) in nodes.iter().zip(&figure.nodes) {
            // Side conditions must clear the name of the rule below, which rises above its own bar.
            let small = metrics.line_height() * metrics.small();
            let label = node.label.last().map_or(0.0, |line| {
                line.y + small + (small - metrics.bar_height()) * 0.8
            });
            heights[drawn.depth] = heights[drawn.depth].max(node.height.max(label));
        }
        let mut tops = vec![0.0; heights.len()];
        (1..tops.len()).for_each(|depth| {
            tops[depth] = tops[depth - 1] - metrics.bar_height() - heights[depth]
        });
        for (index, drawn) in figure.nodes.iter().enumerate() {
            nodes[index].y = tops[drawn.depth];
            drawn
                .children
                .iter()
                .for_each(|child| nodes[*child].x += nodes[index].x);
        }
        Layout {
            nodes,
            ..Layout::default()
        }
    }

    fn outline(figure: &Figure, room: f32, metrics: &dyn Metrics) -> Layout {
        let (indent, mut y) = (metrics.gaps().0 * 0.6, 0.0);
        let place = |drawn: &Drawn| {
            let x = drawn.depth as f32 * indent;
            let own = (room - x).max(room * 0.6);
            let lines = stacked(wrap(&drawn.judgment, own, metrics), 1.0, metrics);
            let (width, height) = (widest(&lines), lines.len() as f32 * metrics.line_height());
            let parts = [
                vec![Token::new(&drawn.label, Class::Function)],
                drawn.joined_conditions(),
                drawn.elided.clone(),
            ];
            let parts: Vec<Vec<Token>> = parts
                .into_iter()
                .filter(|part| part.iter().any(|token| !token.text.is_empty()))
                .collect();
            let text = parts.join(&Token::new("  ", Class::Gap));
            let mut label = stacked(
                wrap(&text, own / metrics.small(), metrics),
                metrics.small(),
                metrics,
            );
            let (end, row) = lines.last().map_or((0.0, 0.0), |line| (line.width, line.y));
            let beside = label.len() == 1 && end + indent + widest(&label) < own;
            let nudge = metrics.line_height() * (1.0 - metrics.small()) * 0.6;
            label.iter_mut().for_each(|line| {
                if beside {
                    (line.x, line.y) = (end + indent, row + nudge)
                } else {
                    line.y += height
                }
            });
            let placed = Placed {
                x,
                y,
                width,
                height,
                lines,
                label,
                ..Placed::default()
            };
            y = placed.bounds(metrics).3 + metrics.bar_height() * 0.8;
            placed
        };
        Layout {
            nodes: figure.nodes.iter().map(place).collect(),
            ..Layout::default()
        }
    }
}

/// Shares out room among premises: those that need less than an equal share leave the rest to the
/// others.
fn share(
    figure: &Figure,
    children: &[usize],
    mut room: f32,
    rooms: &mut [f32],
    metrics: &dyn Metrics,
) {
    let (gap, label_gap) = metrics.gaps();
    let need = |child: &usize| {
        let drawn = &figure.nodes[*child];
        let label = drawn
            .label_lines(metrics)
            .iter()
            .map(|line| metrics.line_width(line))
            .fold(0.0, f32::max);
        (
            metrics.line_width(&drawn.judgment) + label * metrics.small() + 2.0 * label_gap,
            *child,
        )
    };
    if !room.is_finite() {
        return;
    }
    let mut needs: Vec<(f32, usize)> = children.iter().map(need).collect();
    needs.sort_by(|left, right| left.0.total_cmp(&right.0));
    let whole = room;
    room -= gap * needs.len().saturating_sub(1) as f32;
    for (served, (need, child)) in needs.iter().enumerate() {
        let part = room / (needs.len() - served) as f32;
        // A premise that fits is left alone, and so is what stands above it.
        rooms[*child] = if *need <= part { whole } else { part };
        room -= need.min(part);
    }
}

fn merged(left: Contour, right: Contour, offset: f32) -> Contour {
    let right: Contour = right
        .into_iter()
        .map(|row| (row.0 + offset, row.1 + offset))
        .collect();
    let (mut taller, shorter) = if left.len() >= right.len() {
        (left, right)
    } else {
        (right, left)
    };
    taller
        .iter_mut()
        .rev()
        .zip(shorter.iter().rev())
        .for_each(|(row, other)| *row = (row.0.min(other.0), row.1.max(other.1)));
    taller
}

impl Placed {
    /// Adds the bar and what goes with it, given how wide the premises are, and gives the subtree's
    /// contour.
    fn add_bar(
        &mut self,
        drawn: &Drawn,
        span: Option<f32>,
        mut contour: Contour,
        metrics: &dyn Metrics,
    ) -> Contour {
        let small = metrics.line_height() * metrics.small();
        if !drawn.elided.is_empty() {
            let width = metrics.line_width(&drawn.elided) * metrics.small();
            let line = Line {
                x: (self.width - width) / 2.0,
                y: -metrics.bar_height() - small,
                width,
                tokens: drawn.elided.clone(),
            };
            contour.push((line.x, line.x + width));
            self.elided = Some(line);
        }
        let length = self
            .width
            .max(span.unwrap_or(0.0))
            .max(self.elided.as_ref().map_or(0.0, |line| line.width));
        let (left, y) = ((self.width - length) / 2.0, -metrics.bar_height() / 2.0);
        self.bar = (drawn.bar != Bar::None).then_some((left, y, length));
        self.label.iter_mut().for_each(|line| {
            (line.x, line.y) = (left + length + metrics.gaps().1, line.y + y - small / 2.0)
        });
        // The name stands level with the bar, so it reaches a little into the row above.
        if let (Some(name), true) = (self.label.first(), small > metrics.bar_height()) {
            let reach = (name.x, name.x + name.width);
            match contour.last_mut() {
                Some(row) => row.1 = row.1.max(reach.1),
                None => contour.push(reach),
            }
        }
        contour.push((left, widest(&self.label).max(left + length)));
        contour
    }

    /// The left, top, right and bottom of all its parts.
    pub fn bounds(&self, metrics: &dyn Metrics) -> (f32, f32, f32, f32) {
        let small = metrics.line_height() * metrics.small();
        let lines = self
            .label
            .iter()
            .chain(&self.elided)
            .map(|line| (line.x, line.y, line.x + line.width, line.y + small));
        let bar = self
            .bar
            .map(|(x, y, length)| (x, y - metrics.bar_height() / 2.0, x + length, 0.0));
        let all = lines
            .chain(bar)
            .fold((0.0f32, 0.0f32, self.width, self.height), |all, part| {
                (
                    all.0.min(part.0),
                    all.1.min(part.1),
                    all.2.max(part.2),
                    all.3.max(part.3),
                )
            });
        (
            self.x + all.0,
            self.y + all.1,
            self.x + all.2,
            self.y + all.3,
        )
    }
}
