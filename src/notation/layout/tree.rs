//! A figure as inference rules. Premises stand side by side while they fit. Those that do not are
//! raised over the earlier ones, as books do, and tied to the bar by a dotted line.

use super::contour::Contour;
use super::lines::{one_under_another, widest};
use super::ties::{depth, margin, rise};
use super::{Line, Placed, extent, wrap};
use crate::notation::{Bar, Figure, Metrics};
use crate::syntax::{Class, Token};

/// The least part of the whole room that a subtree is given, however deep it lies.
const NARROWEST: f32 = 0.6;
/// A tree that is too wide by less than this part is set again, in less room.
const NEARLY: f32 = 0.3;
const TRIES: usize = 3;

/// A node's text, measured once.
struct Measure {
    judgment: f32,
    /// The rule's name, and the name with its side conditions, each with the gap before it.
    name: f32,
    label: f32,
    /// The lines that go beside its bar, kept while its side conditions stand above it.
    beside: Option<Vec<Line>>,
}

/// Premises that stand side by side. Its places are from the first one's corner.
struct Tier {
    premises: Vec<usize>,
    contour: Contour,
    /// The width of their judgments.
    span: f32,
    depth: f32,
}

/// All that stands over one bar. Its places are from the left end of the premises' span, and from
/// the bottom of the lowest.
#[derive(Default)]
struct Pile {
    contour: Contour,
    span: f32,
    /// Whether a tie comes down at the end of the span, which must then be the end of the bar.
    tied: bool,
}

/// Sets one figure, in as many rooms as are tried.
pub(super) struct Setter<'a> {
    figure: &'a Figure,
    metrics: &'a dyn Metrics,
    measures: Vec<Measure>,
    nodes: Vec<Placed>,
    /// The width with nothing stacked, once it is known.
    natural: Option<f32>,
    /// The width past which a judgment is broken in any room.
    longest: f32,
}

impl<'a> Setter<'a> {
    pub fn new(figure: &'a Figure, metrics: &'a dyn Metrics) -> Setter<'a> {
        let (mut measures, mut nodes) = (Vec::new(), Vec::new());
        for drawn in &figure.nodes {
            let spaced = |width: f32| {
                if width > 0.0 {
                    width + metrics.gaps().1
                } else {
                    0.0
                }
            };
            let small = |lines| one_under_another(lines, metrics.small(), metrics);
            let label = small(drawn.label_lines(metrics));
            let name = metrics.width(&Token::new(&drawn.label, Class::Function));
            measures.push(Measure {
                judgment: metrics.line_width(&drawn.judgment),
                name: spaced(name * metrics.small()),
                label: spaced(widest(&label)),
                beside: None,
            });
            nodes.push(Placed {
                label,
                elided: small(vec![drawn.elided.clone()])
                    .pop()
                    .filter(|line| !line.tokens.is_empty()),
                ..Placed::default()
            });
        }
        Setter {
            figure,
            metrics,
            measures,
            nodes,
            natural: None,
            longest: f32::INFINITY,
        }
    }

    pub fn into_nodes(self) -> Vec<Placed> {
        self.nodes
    }

    /// Sets the tree within `room` if it can be, and gives its width and height.
    pub fn fit(&mut self, room: f32) -> (f32, f32) {
        if self.natural.is_none_or(|width| width <= room) {
            let size = self.set(f32::INFINITY);
            if *self.natural.insert(size.0) <= room {
                return size;
            }
        }
        // A subtree is set before it is known what will stick out under it.
        let first = self.set(room);
        let (mut size, mut given) = (first, room);
        for _ in 0..TRIES {
            if size.0 <= room || size.0 > room * (1.0 + NEARLY) {
                break;
            }
            given -= (size.0 - room).max(margin(self.metrics)).ceil();
            size = self.set(given);
        }
        if size.0 > room && size.0 >= first.0 && given < room {
            size = self.set(room);
        }
        size
    }

    /// Sets the tree with nothing stacked and no line longer than `longest`, and gives its width.
    pub fn side_by_side(&mut self, longest: f32) -> f32 {
        self.longest = longest;
        self.set(f32::INFINITY).0
    }

    fn set(&mut self, room: f32) -> (f32, f32) {
        let (figure, margin) = (self.figure, margin(self.metrics));
        let mut rooms = vec![room; figure.nodes.len()];
        for (index, drawn) in figure.nodes.iter().enumerate() {
            if let Some((last, earlier)) = drawn.children.split_last() {
                // A later premise may need a tie beside them, and after that comes the rule's name.
                let beside = if self.is_bare(*last) {
                    0.0
                } else {
                    2.0 * margin
                };
                let less = rooms[index] - beside - self.measures[index].name;
                for premise in earlier {
                    rooms[*premise] = less.max(room * NARROWEST);
                }
                rooms[*last] = if self.is_bare(*last) {
                    less.max(room * NARROWEST)
                } else {
                    rooms[index]
                };
            }
        }
        let mut contours = vec![Contour::default(); rooms.len()];
        for (index, room) in rooms.into_iter().enumerate().rev() {
            self.break_judgment(index, room);
            let tiers = self.tiers(index, room, &mut contours);
            let pile = self.pile(index, room, tiers);
            contours[index] = self.conclude(index, room, pile);
        }
        for (index, drawn) in figure.nodes.iter().enumerate() {
            let Placed { x, y, .. } = self.nodes[index];
            self.shift(&drawn.children, x, y);
        }
        let (left, top, right, bottom) = extent(&self.nodes, self.metrics);
        (right - left, bottom - top)
    }

    /// Whether a node is a line alone, over which another can stand without seeming its premise.
    fn is_bare(&self, index: usize) -> bool {
        let drawn = &self.figure.nodes[index];
        drawn.bar == Bar::None && drawn.children.is_empty() && drawn.elided.is_empty()
    }

    fn shift(&mut self, nodes: &[usize], x: f32, y: f32) {
        for index in nodes {
            self.nodes[*index].x += x;
            self.nodes[*index].y += y;
        }
    }

    fn break_judgment(&mut self, index: usize, room: f32) {
        let (node, measure) = (&mut self.nodes[index], &self.measures[index]);
        let own = (room - measure.name)
            .max(room * NARROWEST)
            .min(self.longest);
        if node.lines.len() != 1 || measure.judgment > own {
            let judgment = &self.figure.nodes[index].judgment;
            let lines = match measure.judgment > own {
                true => wrap(judgment, own, self.metrics),
                false => vec![judgment.clone()],
            };
            node.lines = one_under_another(lines, 1.0, self.metrics);
        }
        node.width = widest(&node.lines);
        node.height = node.lines.len() as f32 * self.metrics.line_height();
        for line in &mut node.lines {
            line.x = (node.width - line.width) / 2.0;
        }
        (node.x, node.y) = (0.0, 0.0);
    }

    /// Fills one tier after another with a node's premises.
    fn tiers(&mut self, index: usize, room: f32, contours: &mut [Contour]) -> Vec<Tier> {
        let (name, premises) = (
            self.measures[index].name,
            &self.figure.nodes[index].children,
        );
        let mut tiers: Vec<Tier> = Vec::new();
        for (at, &premise) in premises.iter().enumerate() {
            let contour = std::mem::take(&mut contours[premise]);
            let node = &mut self.nodes[premise];
            let depth = depth(node, self.metrics);
            if let Some(tier) = tiers.last_mut() {
                let x = tier.contour.clearance(&contour) + self.metrics.gaps().0;
                let joined = tier.contour.with(&contour.clone().shifted(x, 0.0));
                let (left, right) = joined.sides();
                let needed = match at + 1 < premises.len() {
                    true => right + 2.0 * margin(self.metrics) + name,
                    false => right.max(x + node.width + name),
                };
                if needed - left <= room {
                    node.x = x;
                    tier.premises.push(premise);
                    (tier.contour, tier.span, tier.depth) =
                        (joined, x + node.width, tier.depth.max(depth));
                    continue;
                }
            }
            tiers.push(Tier {
                premises: vec![premise],
                contour,
                span: node.width,
                depth,
            });
        }
        tiers
    }

    /// Puts a tier on a pile, with its first corner at `x` and its bottom at `y`.
    fn put(&mut self, pile: &mut Pile, tier: Tier, x: f32, y: f32) {
        self.shift(&tier.premises, x, y - tier.depth);
        pile.contour = pile.contour.with(&tier.contour.shifted(x, y - tier.depth));
    }

    fn pile(&mut self, index: usize, room: f32, mut tiers: Vec<Tier>) -> Pile {
        let mut pile = Pile::default();
        let mut later = tiers.iter().skip(1).flat_map(|tier| &tier.premises);
        if later.all(|premise| self.is_bare(*premise)) {
            // Plain lines are read from the top down.
            pile.span = tiers.iter().map(|tier| tier.span).fold(0.0, f32::max);
            for tier in tiers.into_iter().rev() {
                let (x, y) = ((pile.span - tier.span) / 2.0, pile.contour.top());
                self.put(&mut pile, tier, x, y);
            }
            return pile;
        }
        let (margin, rise) = (margin(self.metrics), rise(self.metrics));
        let Some(highest) = tiers.pop() else {
            return pile;
        };
        for tier in tiers {
            let (x, y) = match pile.tied {
                true => (
                    pile.contour.sides().0 - tier.contour.sides().0,
                    pile.contour.top() - rise,
                ),
                false => (0.0, 0.0),
            };
            self.put(&mut pile, tier, x, y);
            pile.tied = true;
        }
        let (left, right) = pile.contour.sides();
        pile.span = (right + 2.0 * margin).max(self.nodes[index].width);
        let (line, bottom) = (pile.span - margin, pile.contour.top() - rise);
        // It stands over the lower ones, and moves out to meet its tie if there is room.
        let (start, end) = highest.contour.sides();
        let right = pile.span + self.measures[index].name;
        let flush = (left - start, right - end);
        let spare = (room - (right - left).max(end - start)).max(0.0);
        let (least, most) = (flush.0.min(flush.1), flush.0.max(flush.1));
        let x = (line - highest.span / 2.0)
            .clamp(least, most)
            .min(line - margin)
            .max(line + margin - highest.span)
            .clamp(least - spare, most + spare);
        self.put(&mut pile, highest, x, bottom);
        let tie = Contour::rectangle((line, pile.span), (bottom, 0.0));
        pile.contour = pile.contour.with(&tie);
        pile
    }

    /// Where a bar starts under a pile, its length, and the width of the whole with `label` after
    /// the bar. It is centred, unless moving it keeps the whole within `room`.
    fn bar_under(pile: &Pile, least: f32, label: f32, room: f32) -> (f32, f32, f32) {
        let (length, (left, right)) = (least.max(pile.span), pile.contour.sides());
        let whole = |x: f32| right.max(x + length + label) - left.min(x);
        let mut x = (pile.span - length) / if pile.tied { 1.0 } else { 2.0 };
        if whole(x) > room && !pile.tied && pile.span > 0.0 {
            x = x
                .min(right - length - label)
                .max(left)
                .clamp(pile.span - length, 0.0);
        }
        (x, length, whole(x))
    }

    /// Puts a node's side conditions above its bar, in the room given, or back beside it.
    fn move_conditions(&mut self, index: usize, above: Option<f32>) {
        let (node, measure, metrics) = (
            &mut self.nodes[index],
            &mut self.measures[index],
            self.metrics,
        );
        if let Some(beside) = measure.beside.take() {
            node.label = beside;
        }
        if let Some(room) = above {
            let drawn = &self.figure.nodes[index];

            let mut lines = vec![vec![Token::new(&drawn.label, Class::Function)]];
            lines.extend(wrap(
                &drawn.joined_conditions(),
                room / metrics.small(),
                metrics,
            ));
            let lines = one_under_another(lines, metrics.small(), metrics);
            measure.beside = Some(std::mem::replace(&mut node.label, lines));
        }
    }

    /// Puts a node under its premises, with its bar and label, and gives the subtree's contour.
    fn conclude(&mut self, index: usize, room: f32, pile: Pile) -> Contour {
        let (drawn, metrics) = (&self.figure.nodes[index], self.metrics);
        let Measure { name, label, .. } = self.measures[index];
        let elided = self.nodes[index]
            .elided
            .as_ref()
            .map_or(0.0, |line| line.width);
        let least = self.nodes[index].width.max(elided);
        let beside = Setter::bar_under(&pile, least, label, room);
        let moved = beside.2 > room && label > name;
        // Conditions above the bar stop short of a tie.
        let reserved = if pile.tied && moved {
            2.0 * margin(metrics)
        } else {
            0.0
        };
        let across = if pile.tied { pile.span } else { room - name };
        self.move_conditions(
            index,
            moved.then(|| (across - reserved).max(room * NARROWEST / 2.0)),
        );
        let node = &mut self.nodes[index];
        let split = if moved { 1 } else { node.label.len() };
        let (aside, above) = node.label.split_at_mut(split);
        let wide = above
            .iter()
            .map(|line| line.width + reserved)
            .fold(least, f32::max);
        let (start, length, _) = if moved {
            Setter::bar_under(&pile, wide, name, room)
        } else {
            beside
        };

        let (small, bar) = (
            metrics.line_height() * metrics.small(),
            metrics.bar_height(),
        );
        let (left, mut top) = ((node.width - length) / 2.0, -bar);
        node.bar = (drawn.bar != Bar::None).then_some((left, -bar / 2.0, length));
        for (row, line) in aside.iter_mut().enumerate() {
            line.x = left + length + metrics.gaps().1;
            line.y = (row as f32 - 0.5) * small - bar / 2.0;
        }
        for line in above.iter_mut().rev().chain(&mut node.elided) {
            top -= small;
            (line.x, line.y) = ((node.width - line.width - reserved) / 2.0, top);
        }
        let right = left + length;
        let own_top = if node.bar.is_some() || top < -bar {
            top
        } else {
            0.0
        };
        let mut own = Contour::rectangle((left, right), (own_top, node.height));
        if let (Some(first), Some(last)) = (aside.first(), aside.last()) {
            let bottom = (last.y + small).max(node.height);
            own = own.with(&Contour::rectangle(
                (right, widest(aside)),
                (first.y, bottom),
            ));
        }
        self.shift(&drawn.children, left - start, top);
        own.with(&pile.contour.shifted(left - start, top))
    }
}
