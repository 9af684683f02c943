//! Chooses how much of a tree to show at first, and how much to name, so that it fits a window at a
//! readable size.

use super::{Arrangement, Brevity, Drawn, Figure, Layout, Names, NodeId, Style, Tree, Typeset};
use rustc_hash::FxHashMap;
use std::{collections::VecDeque, ops::RangeInclusive};

/// More nodes than this never fit, so they are not tried.
const MOST_NODES: usize = 70;
/// The level of names that a tree takes unless it needs fewer, or more.
const USUAL: usize = 2;

/// How much smaller a tree may be set, if it is then whole with its stores written out.
pub const SHRINK: f32 = 15.0 / 14.0;

/// How a tree is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framing {
    /// An index of `Brevity::LEVELS`.
    pub level: usize,
    /// The width that it is laid out to fit, in ems.
    pub room: f32,
}

/// Tries a tree in a window, folded and named in various ways.
struct Fitting<'a> {
    root: NodeId,
    names: &'a Names,
    arrangement: Arrangement,
    size: (f32, f32),
    drawn: FxHashMap<(usize, NodeId), Drawn>,
}

impl Fitting<'_> {
    fn lay_out(&mut self, tree: &Tree, Framing { level, room }: Framing) -> Layout {
        let style = Style::screen(Brevity::LEVELS[level]);
        let figure = Figure::with(tree, self.root, |id| {
            let draw = || Figure::draw(tree.node(id), self.names, style);
            self.drawn.entry((level, id)).or_insert_with(draw).clone()
        });
        Layout::new(&figure, self.arrangement, room, &Typeset)
    }

    fn fits(&self, layout: &Layout) -> bool {
        // An outline is read by scrolling.
        let screens = if self.arrangement == Arrangement::Outline {
            2.0
        } else {
            1.0
        };
        layout.width <= self.size.0 + 0.01 && layout.height <= self.size.1 * screens
    }

    /// The fewest names with which what is open fits. Writing everything out is worth no stacking,
    /// and naming more is better than breaking a judgment.
    fn naming(&mut self, tree: &Tree, levels: RangeInclusive<usize>) -> Option<usize> {
        let (last, mut broken) = (*levels.end(), None);
        for level in levels {
            let room = if level == 0 && last > 0 {
                f32::INFINITY
            } else {
                self.size.0
            };
            let layout = self.lay_out(tree, Framing { level, room });
            if self.fits(&layout) {
                if layout.nodes.iter().all(|node| node.lines.len() <= 1) {
                    return Some(level);
                }
                broken = broken.filter(|_| level > USUAL).or(Some(level));
            }
        }
        broken
    }

    /// Opens one node after another, from the root up, and folds again each that does not fit.
    fn open_what_fits(&mut self, tree: &mut Tree, framing: Framing) {
        let least = self.lay_out(tree, framing);
        let mut queue: VecDeque<NodeId> = tree.visible(self.root).into();
        let mut shown = queue.len();
        while let Some(id) = queue.pop_front().filter(|_| shown < MOST_NODES) {
            if tree.node(id).has_premises() && !tree.node(id).open && !tree.is_folded(id) {
                tree.open_to(id, 1, usize::MAX);
                let now = self.lay_out(tree, framing);
                let no_larger = now.width <= least.width && now.height <= least.height;
                tree.set_open(id, self.fits(&now) || no_larger);
                shown += tree.visible_children(id).len();
                queue.extend(tree.visible_children(id));
            }
        }
    }
}

/// Folds and opens the tree above `root` to fit `size` ems, with names of one of the `levels`. The
/// way to `keep` stays open whatever room it takes.
pub fn first_view(
    tree: &mut Tree,
    (root, keep): (NodeId, NodeId),
    names: &Names,
    levels: RangeInclusive<usize>,
    arrangement: Arrangement,
    size: (f32, f32),
) -> Framing {
    let mut fitting = Fitting {
        root,
        names,
        arrangement,
        size,
        drawn: FxHashMap::default(),
    };
    let (room, standing) = (size.0, arrangement == Arrangement::Tree);
    let way: Vec<NodeId> = tree
        .ancestors(Some(keep))
        .take_while(|id| *id != root)
        .collect();
    let usual = USUAL.clamp(*levels.start(), *levels.end());
    if standing && tree.open_at_first(root, MOST_NODES) {
        way.iter().skip(1).for_each(|id| tree.set_open(*id, true));
        let level = fitting.naming(tree, levels.clone());
        if level.is_none_or(|level| level > usual) {
            fitting.size = (size.0 * SHRINK, size.1 * SHRINK);
            if let Some(level) = fitting.naming(tree, usual..=usual) {
                return Framing {
                    level,
                    room: fitting.size.0,
                };
            }
            fitting.size = size;
        }
        if let Some(level) = level {
            return Framing { level, room };
        }
    }
    tree.open_to(root, 1, usize::MAX);
    for id in way.into_iter().rev() {
        tree.open_to(id, 1, usize::MAX);
    }
    let level = match standing {
        true => fitting
            .naming(tree, usual..=*levels.end())
            .unwrap_or(*levels.end()),
        false => usual,
    };
    fitting.open_what_fits(tree, Framing { level, room });
    Framing { level, room }
}
