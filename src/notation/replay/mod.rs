//! A tree built as on a blackboard: goals open with `?`, and their results fill in one by one. In
//! an inference, each frame has the unknowns as they stood at that point.

mod frame;
mod script;

use super::figure::draw_open;
use super::{Brevity, Drawn, Figure, Names, Node, NodeId, Style, Tree, discoveries};
use crate::engine::{Discovery, Moment, Proof};
use frame::Framer;
pub use frame::{Frame, Part, SQUEEZE, Window};
use script::{Event, Script};
use std::borrow::Cow;

/// All that a node's drawing depends on.
#[derive(Clone, Copy, PartialEq)]
struct Look {
    level: usize,
    settled: bool,
    moment: Option<Moment>,
}

pub struct Replay {
    script: Script,
    /// Each entry as it was last drawn.
    drawn: Vec<Option<(Look, Drawn)>>,
}

impl Replay {
    /// The replay of a tree from `root` up. The tree stays folded as it was.
    pub fn new(tree: &mut Tree, root: NodeId) -> Replay {
        let script = Script::new(tree, root);
        Replay {
            drawn: vec![None; script.entries.len()],
            script,
        }
    }

    pub fn root(&self) -> NodeId {
        self.script.entries[0].id
    }

    /// How many frames it has. The last is the finished tree.
    pub fn frames(&self) -> usize {
        self.script.events.len()
    }

    fn event(&self, number: usize) -> Event {
        self.script.events[number.clamp(1, self.frames()) - 1]
    }

    /// The moment at which a frame shows an entry, if it is of the inference in hand.
    fn moment(&self, index: usize, number: usize) -> Option<Moment> {
        let (entries, event) = (&self.script.entries, self.event(number));
        event
            .moment
            .filter(|_| entries[index].inference == entries[event.entry].inference)
    }

    /// A node with its unknowns as they stand in a frame.
    pub fn node<'a>(&self, tree: &'a Tree, id: NodeId, number: usize) -> Cow<'a, Node> {
        let index = self.script.entries.iter().position(|entry| entry.id == id);
        match index.and_then(|index| self.moment(index, number)) {
            Some(moment) => Cow::Owned(tree.as_of(id, moment)),
            None => Cow::Borrowed(tree.node(id)),
        }
    }

    /// The frame of a given number, from 1. It fits its window, but for [`SQUEEZE`], unless the
    /// root and the goal alone are too large for it.
    pub fn frame(&mut self, tree: &Tree, names: &Names, number: usize, window: Window) -> Frame {
        let (time, level) = (number.clamp(1, self.frames()), window.framing.level);
        let entries = &self.script.entries;
        let opened = entries.partition_point(|entry| entry.opens <= time);
        for (index, entry) in entries[..opened].iter().enumerate() {
            let look = Look {
                level,
                settled: entry.settles <= time,
                moment: self.moment(index, time),
            };
            if self.drawn[index]
                .as_ref()
                .is_none_or(|(old, _)| *old != look)
            {
                let draw = if look.settled {
                    Figure::draw
                } else {
                    draw_open
                };
                let style = Style::screen(Brevity::LEVELS[level]);
                self.drawn[index] =
                    Some((look, draw(&self.node(tree, entry.id, time), names, style)));
            }
        }
        let goal = self.event(time).entry;
        let mut way: Vec<usize> =
            std::iter::successors(Some(goal), |index| entries[*index].parent).collect();
        way.reverse();
        let drawn = self.drawn[..opened]
            .iter()
            .flatten()
            .map(|(_, drawn)| drawn)
            .collect();
        let mut frame = Framer {
            entries,
            drawn,
            tree,
            window,
            time,
            way,
        }
        .fitted();
        if let Some((proof, from, to)) = self.progress(tree, time) {
            frame.discoveries = Some(discoveries(&tree.problem, proof, from, to));
            frame.solvers = self.solvers(tree, proof.discoveries(from, to));
        }
        frame
    }

    /// The inference that a frame is in, and its moments in the frame before and in this one.
    fn progress<'a>(&self, tree: &'a Tree, time: usize) -> Option<(&'a Proof, Moment, Moment)> {
        let (entries, event) = (&self.script.entries, self.event(time));
        let first = &entries[entries[event.entry].inference?];
        let before = match time == first.opens {
            true => Some(Moment::default()).filter(|_| tree.node(first.id).parent.is_none()),
            false => self.moment(event.entry, time - 1),
        };
        let (proof, now) = (tree.node(first.id).proof.as_ref()?, event.moment?);
        Some((proof, before.unwrap_or(now), now))
    }

    fn solvers(&self, tree: &Tree, discoveries: Vec<Discovery>) -> Vec<NodeId> {
        let solver = |found: &Discovery| match found {
            Discovery::Solved(_, _, solver) => Some(solver.index()),
            _ => None,
        };
        let solvers: Vec<usize> = discoveries.iter().filter_map(solver).collect();
        let solved_by = |proof: &Proof| solvers.contains(&proof.index());
        let ids = self.script.entries.iter().map(|entry| entry.id);
        ids.filter(|id| tree.node(*id).proof.as_ref().is_some_and(solved_by))
            .collect()
    }
}
