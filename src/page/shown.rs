//! What is open of a tree, laid out: all that the canvas needs to draw it.

use super::{camera::Rectangle, stage::Scene};
use rustc_hash::FxHashMap;
use stepladder::notation::*;

/// The most names that are defined under a tree.
const LEGEND: usize = 60;

/// A node as the page draws it.
#[derive(Clone, Default, PartialEq)]
pub struct Item {
    pub drawn: Drawn,
    pub placed: Placed,
    pub bounds: Rectangle,
    pub parent: Option<NodeId>,
    /// Its place among its siblings, from 1, and their number.
    pub position: (usize, usize),
    pub expanded: Option<bool>,
    pub premises: usize,
    /// When a replay opens it, and when it fills in its result.
    pub times: (usize, usize),
}

#[derive(Default)]
pub struct Shown {
    /// Changes when the tree does, since ids then mean other nodes.
    pub serial: u64,
    pub items: Vec<Item>,
    pub index: FxHashMap<NodeId, usize>,
    pub legend: Legend,
    /// The nodes below the one in focus, from the root up, each with what to call it.
    pub trail: Vec<(NodeId, String)>,
    pub events: usize,
}

impl Shown {
    pub fn item(&self, id: NodeId) -> Option<&Item> {
        self.items.get(*self.index.get(&id)?)
    }
}

/// Lays a scene out, and gives its width and height.
pub fn lay_out(scene: &mut Scene, arrangement: Arrangement, serial: u64) -> (Shown, (f32, f32)) {
    let (brevity, figure) = (scene.brevity(), scene.figure());
    let (tree, names) = (&scene.tree, &scene.names);
    let (layout, legend) = (
        Layout::new(&figure, arrangement, scene.view.room, &Typeset),
        names.legend([&figure], brevity, LEGEND),
    );
    let item = |(drawn, placed): (Drawn, Placed)| {
        let node = tree.node(drawn.id);
        let (expanded, premises) = (
            node.has_premises().then_some(node.open),
            node.premise_count(&tree.problem),
        );
        Item {
            bounds: placed.bounds(&Typeset),
            drawn,
            placed,
            expanded,
            premises,
            position: (1, 1),
            ..Item::default()
        }
    };
    let mut items: Vec<Item> = figure
        .nodes
        .into_iter()
        .zip(layout.nodes)
        .map(item)
        .collect();
    let (mut open, mut events): (Vec<usize>, usize) = (Vec::new(), 0);
    for index in 0..=items.len() {
        for closed in open
            .split_off(items.get(index).map_or(0, |item| item.drawn.depth))
            .into_iter()
            .rev()
        {
            // A condition has no result to wait for.
            events += usize::from(items[closed].drawn.bar != Bar::None);
            items[closed].times.1 = events;
        }
        let Some(item) = items.get_mut(index) else {
            break;
        };
        events += 1;
        item.times.0 = events;
        open.push(index);
        let (id, children) = (item.drawn.id, item.drawn.children.clone());
        for (at, child) in children.iter().enumerate() {
            (items[*child].parent, items[*child].position) = (Some(id), (at + 1, children.len()));
        }
    }
    let crumb = |id: NodeId| {
        (
            id,
            tree.node(id).rule.map_or("steps".into(), |rule| {
                format!("({})", tree.problem.language().rule(rule).name)
            }),
        )
    };
    let mut trail: Vec<(NodeId, String)> = tree
        .ancestors(tree.node(scene.root).parent)
        .map(crumb)
        .collect();
    trail.reverse();
    let index = items
        .iter()
        .enumerate()
        .map(|(at, item)| (item.drawn.id, at))
        .collect();
    (
        Shown {
            serial,
            items,
            index,
            legend,
            trail,
            events,
        },
        (layout.width, layout.height),
    )
}
