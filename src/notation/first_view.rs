//! Chooses how much of a tree to show at first, and how much to name, so that it fits a window at a
//! readable size.

use super::{Arrangement, Brevity, Drawn, Figure, Layout, Names, NodeId, Style, Tree, Typeset};
use rustc_hash::FxHashMap;

/// More nodes than this never fit, so they are not tried.
const MOST_NODES: usize = 70;

/// How a tree is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Framing {
    /// An index of `Brevity::LEVELS`.
    pub level: usize,
    /// The width that judgments are broken to fit, in ems.
    pub room: f32,
}

/// Folds and opens the tree above `root` to fit `size` ems, with names of one of the `levels`. The
/// way to `keep` stays open whatever room it takes.
pub fn first_view(
    tree: &mut Tree,
    (root, keep): (NodeId, NodeId),
    names: &Names,
    levels: std::ops::RangeInclusive<usize>,
    arrangement: Arrangement,
    size: (f32, f32),
) -> Framing {
    let mut drawn: FxHashMap<(usize, NodeId), Drawn> = FxHashMap::default();
    let mut measure = |tree: &Tree, view: Framing| {
        let style = Style::screen(Brevity::LEVELS[view.level]);
        let draw = |id| {
            drawn
                .entry((view.level, id))
                .or_insert_with(|| Figure::draw(tree.node(id), names, style))
                .clone()
        };
        let layout = Layout::new(
            &Figure::with(tree, root, draw),
            arrangement,
            view.room,
            &Typeset,
        );
        (layout.width, layout.height)
    };
    let outline = arrangement == Arrangement::Outline;
    let fits = |(width, height): (f32, f32)| {
        width <= size.0 + 0.01 && height <= size.1 * if outline { 2.0 } else { 1.0 }
    };
    let unbroken = |level: usize| Framing {
        level,
        room: if outline { size.0 } else { f32::INFINITY },
    };
    let usual = 2.clamp(*levels.start(), *levels.end());
    if tree.open_at_first(root, MOST_NODES)
        && !outline
        && let Some(view) = (*levels.start()..=usual)
            .map(unbroken)
            .find(|view| fits(measure(tree, *view)))
    {
        return view;
    }
    tree.open_to(root, 1, usize::MAX);
    let way: Vec<NodeId> = tree
        .ancestors(Some(keep))
        .take_while(|id| *id != root)
        .collect();
    for id in way.into_iter().rev() {
        tree.open_to(id, 1, usize::MAX);
    }
    let broken = [1.0, 0.9, 0.8].map(|part| Framing {
        level: *levels.end(),
        room: size.0 * part,
    });
    let mut views = (usual..=*levels.end()).map(unbroken).chain(broken);
    let view = views
        .find(|view| measure(tree, *view).0 <= size.0 + 0.01)
        .unwrap_or(broken[0]);
    let least = measure(tree, view);
    let mut queue: std::collections::VecDeque<NodeId> = tree.visible(root).into();
    let mut shown = queue.len();
    while let Some(id) = queue.pop_front().filter(|_| shown < MOST_NODES) {
        if tree.node(id).has_premises() && !tree.node(id).open && !tree.is_folded(id) {
            tree.open_to(id, 1, usize::MAX);
            let now = measure(tree, view);
            tree.set_open(id, fits(now) || (now.0 <= least.0 && now.1 <= least.1));
            shown += tree.visible_children(id).len();
            queue.extend(tree.visible_children(id));
        }
    }
    view
}
