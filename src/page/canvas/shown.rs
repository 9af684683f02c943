//! What is open of a tree, laid out: all that the canvas needs to draw it.

use super::camera::Rectangle;
use rustc_hash::FxHashMap;
use stepladder::notation::{Drawn, Figure, Layout, Legend, NodeId, Placed, Stroke, Typeset};

/// A node as the page draws it.
#[derive(Clone, Default, PartialEq)]
pub struct Item {
    pub drawn: Drawn,
    pub placed: Placed,
    /// The dotted line from its raised premises.
    pub tie: Vec<Stroke>,
    pub bounds: Rectangle,
    pub parent: Option<NodeId>,
    /// Its place among its siblings, from 1, and their number.
    pub position: (usize, usize),
    pub expanded: Option<bool>,
    /// What a screen reader says of it.
    pub spoken: String,
    /// Whether a replay has yet to give its result.
    pub waiting: bool,
    /// Whether its rule has just solved an unknown.
    pub solver: bool,
    /// Whether it is a leaf of a pasted tree that is taken on trust.
    pub assumed: bool,
}

#[derive(Default)]
pub struct Shown {
    /// Changes when the tree does, since ids then mean other nodes.
    pub serial: u64,
    /// Each before its premises.
    pub items: Vec<Item>,
    pub index: FxHashMap<NodeId, usize>,
    /// The width and height, in ems.
    pub extent: (f32, f32),
    pub legend: Legend,
    /// In the replay of an inference, what it has just learned.
    pub discoveries: Option<Vec<String>>,
    /// The nodes below the one in focus, from the root up, each with what to call it.
    pub trail: Vec<(NodeId, String)>,
}

impl Shown {
    /// `speak` gives what a screen reader says of the figure's node at an index.
    pub fn new(figure: Figure, layout: Layout, speak: impl Fn(usize, &Drawn) -> String) -> Shown {
        let mut ties: Vec<Vec<Stroke>> = (0..figure.nodes.len())
            .map(|at| layout.tie(&figure, at, &Typeset))
            .collect();
        let item = |(at, (drawn, placed)): (usize, (Drawn, Placed))| Item {
            bounds: placed.bounds(&Typeset),
            tie: std::mem::take(&mut ties[at]),
            expanded: match (drawn.children.is_empty(), drawn.elided.is_empty()) {
                (true, true) => None,
                (folded, _) => Some(!folded),
            },
            spoken: speak(at, &drawn),
            drawn,
            placed,
            position: (1, 1),
            ..Item::default()
        };
        let nodes = figure.nodes.into_iter().zip(layout.nodes);
        let mut items: Vec<Item> = nodes.enumerate().map(item).collect();
        let mut index = FxHashMap::default();
        for at in 0..items.len() {
            let (id, children) = (items[at].drawn.id, items[at].drawn.children.clone());
            index.insert(id, at);
            for (place, &child) in (1..).zip(&children) {
                items[child].parent = Some(id);
                items[child].position = (place, children.len());
            }
        }
        Shown {
            items,
            index,
            extent: (layout.width, layout.height),
            ..Shown::default()
        }
    }

    pub fn item(&self, id: NodeId) -> Option<&Item> {
        self.items.get(*self.index.get(&id)?)
    }

    /// The middle of the top of the root's judgment, which a replay holds still.
    pub fn foot(&self) -> (f32, f32) {
        let foot = |Item { placed, .. }: &Item| (placed.x + placed.width / 2.0, placed.y);
        self.items.first().map(foot).unwrap_or_default()
    }
}
