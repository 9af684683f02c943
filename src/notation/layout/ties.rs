//! The dotted line from a raised premise down to its place on the bar. Without it, the premise
//! would seem to belong to the subtree that it stands over.

use super::{Layout, Placed};
use crate::notation::{Figure, Metrics};

/// A straight part of a tie, from its top left end: it has a width or a height, but not both.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stroke {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
}

/// The room on each side of a tie.
pub(super) fn margin(metrics: &dyn Metrics) -> f32 {
    2.0 * metrics.gaps().1
}

/// The room under a raised premise, in which its tie runs across.
pub(super) fn rise(metrics: &dyn Metrics) -> f32 {
    metrics.bar_height().max(metrics.line_height() * 0.66)
}

/// How far a node reaches under the top of its judgment.
pub(super) fn depth(node: &Placed, metrics: &dyn Metrics) -> f32 {
    // Side conditions must clear the name of the rule below, which rises above its own bar.
    let small = metrics.line_height() * metrics.small();
    let clear = small + (small - metrics.bar_height()) * 0.8;
    let lowest = node.label.iter().map(|line| line.y + clear);
    lowest.fold(node.height, f32::max)
}

impl Layout {
    /// The tie from the raised premises of the figure's node at an index, relative to that node's
    /// corner. It is empty if none is raised.
    pub fn tie(&self, figure: &Figure, index: usize, metrics: &dyn Metrics) -> Vec<Stroke> {
        let (node, premises) = (&self.nodes[index], &figure.nodes[index].children);
        let (Some((left, foot, length)), Some(first)) = (node.bar, premises.first()) else {
            return Vec::new();
        };
        let (margin, lowest) = (margin(metrics), self.nodes[*first].y);
        let line = left + length - margin;
        let stroke = |(x, across): (f32, f32), (y, down): (f32, f32)| Stroke {
            x: x.min(across),
            y,
            width: (across - x).abs(),
            height: down - y,
        };
        let (mut strokes, mut top, mut straight) = (Vec::new(), foot, None);
        let raised: Vec<&Placed> = premises
            .iter()
            .map(|premise| &self.nodes[*premise])
            .filter(|premise| premise.y < lowest)
            .collect();
        for tier in raised.chunk_by(|left, right| left.y == right.y) {
            let y = tier[0].y - node.y;
            let deepest = tier.iter().map(|premise| depth(premise, metrics));
            top = y + deepest.fold(0.0, f32::max) + rise(metrics) / 2.0;
            let mut rail = (line, line);
            for premise in tier {
                let (start, inset) = (premise.x - node.x, margin.min(premise.width / 2.0));
                let x = line.min(start + premise.width - inset).max(start + inset);
                match x == line {
                    true => straight = Some(y + premise.height),
                    false => strokes.push(stroke((x, x), (y + premise.height, top))),
                }
                rail = (rail.0.min(x), rail.1.max(x));
            }
            strokes.push(stroke(rail, (top, top)));
        }
        strokes.push(stroke((line, line), (straight.unwrap_or(top), foot)));
        strokes.retain(|stroke| stroke.width + stroke.height > 0.01);
        strokes
    }
}
