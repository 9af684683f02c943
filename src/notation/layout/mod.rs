//! Places a figure: as inference rules, with premises over a bar, or as an indented outline.

mod contour;
mod lines;
mod outline;
mod ties;
mod tree;

use super::{Figure, Metrics};
use crate::syntax::Token;
pub use lines::wrap;
pub use ties::Stroke;
use tree::Setter;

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

impl Layout {
    /// Places a figure. A tree that is wider than `room` has its premises stacked, its side
    /// conditions put above their bars and its judgments broken, as far as that helps.
    pub fn new(
        figure: &Figure,
        arrangement: Arrangement,
        room: f32,
        metrics: &dyn Metrics,
    ) -> Layout {
        let nodes = match arrangement {
            Arrangement::Tree => {
                let mut setter = Setter::new(figure, metrics);
                setter.fit(room);
                setter.into_nodes()
            }
            Arrangement::Outline => outline::outline(figure, room, metrics),
        };
        Layout::of(nodes, metrics)
    }

    /// Places a tree with nothing stacked. Its judgments are broken shorter and shorter until it fits `room`.
    pub fn side_by_side(figure: &Figure, room: f32, metrics: &dyn Metrics) -> Layout {
        let mut setter = Setter::new(figure, metrics);
        for part in [1.0, 0.9, 0.8, 0.72, 0.6, 0.5] {
            if setter.side_by_side(room * part) <= room {
                break;
            }
        }
        Layout::of(setter.into_nodes(), metrics)
    }

    fn of(mut nodes: Vec<Placed>, metrics: &dyn Metrics) -> Layout {
        let (left, top, right, bottom) = extent(&nodes, metrics);
        nodes
            .iter_mut()
            .for_each(|node| (node.x, node.y) = (node.x - left, node.y - top));
        Layout {
            nodes,
            width: (right - left).max(0.0),
            height: (bottom - top).max(0.0),
        }
    }

    /// The room to give a tree so that it can be set largest in a box of some size, and how many
    /// times it can then be magnified. Once that is `enough`, no more of it is stacked.
    pub fn best_room(
        figure: &Figure,
        size: (f32, f32),
        enough: f32,
        metrics: &dyn Metrics,
    ) -> (f32, f32) {
        /// Parts of the box's width.
        const ROOMS: [f32; 13] = [
            f32::INFINITY,
            8.0,
            4.0,
            2.8,
            2.0,
            1.5,
            1.2,
            1.0,
            0.87,
            0.75,
            0.65,
            0.55,
            0.45,
        ];
        /// Premises read best side by side, so stacking more of them must gain this much.
        const GAIN: f32 = 1.08;
        let mut setter = Setter::new(figure, metrics);
        let (mut best, mut largest) = (size.0, 0.0);
        for room in ROOMS.map(|part| part * size.0) {
            let (width, height) = setter.fit(room);
            let (across, down) = (size.0 / width, size.1 / height);
            let first_to_fit = largest < 1.0 && across.min(down) >= 1.0;
            if first_to_fit
                || across.min(down) >= enough
                || across.min(down).min(enough) > largest * GAIN
            {
                (best, largest) = (room, across.min(down));
            }
            if largest >= enough || down < largest {
                break;
            }
        }
        // With a finite room, what is opened later is stacked rather than pushed out of the box.
        (
            if best.is_finite() {
                best
            } else {
                size.0 / largest.min(enough) + 0.01
            },
            largest,
        )
    }
}

/// The left, top, right and bottom of some nodes.
fn extent(nodes: &[Placed], metrics: &dyn Metrics) -> (f32, f32, f32, f32) {
    let (mut left, mut top, mut right, mut bottom) = (f32::MAX, f32::MAX, 0.0f32, f32::MIN);
    for (x0, y0, x1, y1) in nodes.iter().map(|node| node.bounds(metrics)) {
        (left, top, right, bottom) = (left.min(x0), top.min(y0), right.max(x1), bottom.max(y1));
    }
    (left, top, right, bottom)
}

impl Placed {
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
