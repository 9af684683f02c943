//! Lays a frame out from what it shows, trimmed so that the root and the goal in hand are both in
//! its window. Finished premises fold first, the oldest before the newest, and then the middle of
//! the way from the root to the goal is left out.

use super::script::Entry;
use crate::notation::figure::elision;
use crate::notation::{
    Arrangement, Drawn, Figure, Framing, Layout, NodeId, Standing, Tree, Typeset,
};
use crate::syntax::{Class, Token};
use crate::text::counted;

/// How much wider than its window a tree may be, and so how much smaller it is set, if that keeps
/// the whole way to its goal in view.
pub const SQUEEZE: f32 = 1.15;

/// Where a frame is shown, and how its finished tree is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window {
    pub framing: Framing,
    pub arrangement: Arrangement,
    /// The width and height, in ems.
    pub size: (f32, f32),
}

/// What a node of a frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    /// A goal whose result is still to come.
    Open,
    Settled,
    /// It stands for nodes that are left out, and has the id of the first.
    Gap,
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub figure: Figure,
    pub layout: Layout,
    /// One for each node of the figure.
    pub parts: Vec<Part>,
    /// The node that has just been opened or settled.
    pub goal: NodeId,
    /// What an inference has learned since the frame before; `None` outside one.
    pub discoveries: Option<Vec<String>>,
    /// The nodes whose rules have just solved an unknown.
    pub solvers: Vec<NodeId>,
}

/// What a frame gives up to fit its window.
#[derive(Clone, Copy)]
struct Trim {
    /// The width that judgments are broken to.
    room: f32,
    /// Nodes that were settled by this time are folded.
    folded: usize,
    /// How many goals just above the root are left out.
    skipped: usize,
    /// Whether the finished premises of open goals are left out.
    bare: bool,
}

/// The least number up to `most` that passes a test, which `most` itself is taken to pass.
fn least(most: usize, mut passes: impl FnMut(usize) -> bool) -> usize {
    if most == 0 || passes(0) {
        return 0;
    }
    let (mut failing, mut passing) = (0, most);
    while passing - failing > 1 {
        let middle = failing.midpoint(passing);
        if passes(middle) {
            passing = middle;
        } else {
            failing = middle;
        }
    }
    passing
}

/// A replay at one time.
pub(super) struct Framer<'a> {
    pub entries: &'a [Entry],
    /// One for each entry that has been opened.
    pub drawn: Vec<&'a Drawn>,
    pub tree: &'a Tree,
    pub window: Window,
    pub time: usize,
    /// The entries from the root up to the goal.
    pub way: Vec<usize>,
}

impl Framer<'_> {
    /// The frame that gives up least, of those that fit.
    pub fn fitted(&self) -> Frame {
        let (width, height) = self.window.size;
        let within = |trim: Trim, width: f32| {
            let layout = self.trimmed(trim).layout;
            layout.width <= width + 0.01 && layout.height <= height + 0.01
        };
        let fitting = |trim: Trim| within(trim, width);
        let (own, all) = (self.window.framing.room, self.way.len());
        // The most that a plan gives up. `kept` counts the goal and the nodes just below it.
        let plan = |room: f32, kept: usize, bare: bool| Trim {
            room: own.min(room),
            folded: self.time,
            skipped: all.saturating_sub(1 + kept),
            bare,
        };
        let squeezed = self.window.arrangement == Arrangement::Tree;
        let whole_way =
            Some(plan(own, all, false)).filter(|plan| squeezed && within(*plan, width * SQUEEZE));
        let plans = [
            plan(own, 2, false),
            plan(width, 2, false),
            plan(width * 0.8, 2, false),
            plan(width, 1, false),
            plan(width, 2, true),
            plan(width, 1, true),
            plan(width * 0.8, 1, true),
        ];
        let Some(mut trim) = whole_way.or_else(|| plans.into_iter().find(|plan| fitting(*plan)))
        else {
            return self.trimmed(plan(width, 1, true));
        };
        trim.skipped = least(trim.skipped, |skipped| fitting(Trim { skipped, ..trim }));
        trim.folded = least(trim.folded, |folded| fitting(Trim { folded, ..trim }));
        self.trimmed(trim)
    }

    fn trimmed(&self, trim: Trim) -> Frame {
        let mut frame = Frame {
            figure: Figure::default(),
            layout: Layout::default(),
            parts: Vec::new(),
            discoveries: None,
            solvers: Vec::new(),
            goal: self.entries[self.way[self.way.len() - 1]].id,
        };
        self.add(&mut frame, 0, None, trim);
        frame.layout = Layout::new(&frame.figure, self.window.arrangement, trim.room, &Typeset);
        frame
    }

    /// Adds an entry, and what is shown above it, as a premise of the frame's node `parent`.
    fn add(&self, frame: &mut Frame, index: usize, parent: Option<usize>, trim: Trim) {
        let entries = self.entries;
        let (entry, node) = (&entries[index], self.tree.node(entries[index].id));
        let settled = entry.settles <= self.time;
        let mut drawn = Drawn {
            id: entry.id,
            ..self.drawn[index].clone()
        };
        if settled {
            let folded =
                node.has_premises() && (entry.premises.is_empty() || entry.settles <= trim.folded);
            if folded {
                drawn.elided = elision(node);
            }
            let at = frame.push(drawn, Part::Settled, parent);
            for &premise in entry.premises.iter().filter(|_| !folded) {
                self.add(frame, premise, Some(at), trim);
            }
            return;
        }
        let at = frame.push(drawn, Part::Open, parent);
        let reached = entry
            .premises
            .partition_point(|premise| entries[*premise].opens <= self.time);
        // The last premise that an open goal has reached is on the way to the goal in hand.
        let Some((&onward, finished)) = entry.premises[..reached].split_last() else {
            return;
        };
        match finished.first() {
            Some(&first) if trim.bare => drop(frame.push_gap(
                entries[first].id,
                counted(finished.len() as u64, "premise"),
                at,
            )),
            _ => finished
                .iter()
                .for_each(|premise| self.add(frame, *premise, Some(at), trim)),
        }
        if parent.is_none() && trim.skipped > 0 {
            let gap = frame.push_gap(
                entries[onward].id,
                counted(trim.skipped as u64, "open goal"),
                at,
            );
            self.add(frame, self.way[1 + trim.skipped], Some(gap), trim);
        } else {
            self.add(frame, onward, Some(at), trim);
        }
    }
}

impl Frame {
    fn push(&mut self, drawn: Drawn, part: Part, parent: Option<usize>) -> usize {
        let nodes = &mut self.figure.nodes;
        let (index, depth) = (
            nodes.len(),
            parent.map_or(0, |parent| nodes[parent].depth + 1),
        );
        if let Some(parent) = parent {
            nodes[parent].children.push(index);
        }
        nodes.push(Drawn { depth, ..drawn });
        self.parts.push(part);
        index
    }

    fn push_gap(&mut self, id: NodeId, what: String, parent: usize) -> usize {
        let drawn = Drawn {
            id,
            judgment: vec![Token::new(format!("⋮ {what}"), Class::Symbol)],
            standing: Standing::Unsettled,
            ..Drawn::default()
        };
        self.push(drawn, Part::Gap, Some(parent))
    }
}
