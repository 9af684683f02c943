//! A tree with its folds and names, and how it is laid out, whole or as a frame of its replay.

use super::shown::Shown;
use rustc_hash::FxHashMap;
use std::{borrow::Cow, ops::RangeInclusive, rc::Rc};
use stepladder::claim::{Exhibit, Marked, Verdict};
use stepladder::language::RuleId;
use stepladder::limits;
use stepladder::notation::{
    Arrangement, Brevity, Drawn, Figure, Framing, Layout, Names, Node, NodeId, Part, Replay, Style,
    Tree, Typeset, Window, first_view,
};
use stepladder::syntax::unicode;

/// The most names that are defined under a tree.
const LEGEND: usize = 60;
/// A way up a tree that is longer than this is not shown from the root.
pub const LONGEST_WAY: usize = 8;
/// The wrong nodes of a pasted tree that a first view opens the way to.
const EXPOSED: usize = 20;

pub struct Scene {
    pub tree: Tree,
    pub names: Rc<Names>,
    pub root: NodeId,
    /// The node that a first view must show.
    pub(super) keep: NodeId,
    framing: Framing,
    drawn: FxHashMap<NodeId, Drawn>,
    replay: Option<Replay>,
    /// The number of the last use of a rule that was found.
    found: Option<u32>,
    /// Set for a tree that a student is building, which is never folded for them.
    sketch: bool,
    /// For a pasted tree, the verdict on each node.
    marks: FxHashMap<NodeId, Marked>,
}

impl Scene {
    pub(super) fn new(tree: Tree, names: &Rc<Names>, keep: NodeId, sketch: bool) -> Scene {
        Scene {
            root: tree.start_of(keep),
            tree,
            names: names.clone(),
            keep,
            framing: Framing {
                level: 0,
                room: f32::INFINITY,
            },
            drawn: FxHashMap::default(),
            replay: None,
            found: None,
            sketch,
            marks: FxHashMap::default(),
        }
    }

    pub(super) fn of_exhibit(mut exhibit: Exhibit, names: &Rc<Names>) -> Scene {
        if !exhibit.marks.is_empty() {
            exhibit.tree.count_above();
        }
        let marks = exhibit.marks.into_iter().map(|mark| (mark.node, mark));
        Scene {
            marks: marks.collect(),
            ..Scene::new(exhibit.tree, names, exhibit.focus, false)
        }
    }

    pub fn mark(&self, id: NodeId) -> Option<&Marked> {
        self.marks.get(&id)
    }

    pub fn brevity(&self) -> Brevity {
        Brevity::LEVELS[self.framing.level]
    }

    /// Folds and names the tree to fit `size` ems, and gives the level of names that it took.
    pub(super) fn fit(
        &mut self,
        levels: RangeInclusive<usize>,
        arrangement: Arrangement,
        size: (f32, f32),
    ) -> usize {
        let ends = (self.root, self.keep);
        self.framing = first_view(&mut self.tree, ends, &self.names, levels, arrangement, size);
        if self.sketch {
            self.tree.open_to(self.root, usize::MAX, limits::OPEN_NODES);
        }
        let wrong = self
            .marks
            .values()
            .filter(|mark| mark.verdict == Verdict::False);
        for mark in wrong.take(EXPOSED) {
            let way: Vec<NodeId> = self
                .tree
                .ancestors(Some(mark.node))
                .take(limits::OPEN_NODES)
                .collect();
            way.into_iter().for_each(|id| self.tree.set_open(id, true));
        }
        self.drawn.clear();
        self.framing.level
    }

    pub(super) fn set_level(&mut self, level: usize) {
        self.framing.level = level;
        self.drawn.clear();
    }

    /// Opens so many levels of premises, up to `most` nodes, and says whether that was enough.
    pub(super) fn open_to(&mut self, depth: usize, most: usize) -> bool {
        self.keep = self.root;
        let whole = self.tree.open_to(self.root, depth, most);
        self.draw_all();
        whole
    }

    /// Opens the way to the rule application of a given number, from 0, and gives its node.
    pub(super) fn reveal(&mut self, number: u32) -> NodeId {
        let way = self.tree.way_to(number);
        self.keep = self.tree.reveal(&way, LONGEST_WAY);
        self.root = self.tree.start_of(self.keep);
        self.found = Some(number);
        self.keep
    }

    /// The number of a rule's next use, going round to the first.
    pub(super) fn next_use(&mut self, rule: RuleId) -> Option<u32> {
        let from = self.found.map_or(0, |last| last + 1);
        self.tree
            .find_use(rule, from)
            .or_else(|| self.tree.find_use(rule, 0))
    }

    /// A node's judgment is printed once, when it is first open.
    fn draw_all(&mut self) {
        let style = Style::screen(self.brevity());
        for id in self.tree.visible(self.root) {
            self.drawn
                .entry(id)
                .or_insert_with(|| Figure::draw(self.tree.node(id), &self.names, style));
        }
    }

    fn spoken(&self, drawn: &Drawn) -> String {
        match self
            .mark(drawn.id)
            .filter(|mark| mark.verdict != Verdict::True)
        {
            Some(mark) => format!(
                "{}, {}. {}",
                unicode(&drawn.judgment),
                mark.verdict.name(),
                mark.sentence
            ),
            None => drawn.spoken(self.tree.node(drawn.id).premise_count(&self.tree.problem)),
        }
    }

    fn trail(&self) -> Vec<(NodeId, String)> {
        let (tree, language) = (&self.tree, self.tree.problem.language());
        let crumb = |id: NodeId| match tree.node(id).rule {
            Some(rule) => (id, format!("({})", language.rule(rule).name)),
            None => (id, "steps".into()),
        };
        let mut trail: Vec<_> = tree
            .ancestors(tree.node(self.root).parent)
            .map(crumb)
            .collect();
        trail.reverse();
        trail
    }

    fn shown(
        &self,
        figure: Figure,
        layout: Layout,
        speak: impl Fn(usize, &Drawn) -> String,
    ) -> Shown {
        Shown {
            legend: self.names.legend([&figure], self.brevity(), LEGEND),
            trail: self.trail(),
            ..Shown::new(figure, layout, speak)
        }
    }

    /// The tree as the reader has folded it.
    pub(super) fn lay_out(&mut self, arrangement: Arrangement) -> Shown {
        self.draw_all();
        let figure = Figure::with(&self.tree, self.root, |id| self.drawn[&id].clone());
        let layout = Layout::new(&figure, arrangement, self.framing.room, &Typeset);
        let mut shown = self.shown(figure, layout, |_, drawn| self.spoken(drawn));
        for item in &mut shown.items {
            item.assumed = self
                .mark(item.drawn.id)
                .is_some_and(|mark| mark.verdict == Verdict::Assumed);
        }
        shown
    }

    /// A node as it is in the whole tree, or else in a frame of the replay.
    pub fn node(&self, id: NodeId, frame: Option<usize>) -> Option<Cow<'_, Node>> {
        let node = self.tree.get(id)?;
        Some(match self.replay.as_ref().zip(frame) {
            Some((replay, frame)) => replay.node(&self.tree, id, frame),
            None => Cow::Borrowed(node),
        })
    }

    fn take_replay(&mut self) -> Replay {
        let kept = self
            .replay
            .take()
            .filter(|replay| replay.root() == self.root);
        kept.unwrap_or_else(|| Replay::new(&mut self.tree, self.root))
    }

    /// How many frames its replay has.
    pub(super) fn frames(&mut self) -> usize {
        let replay = self.take_replay();
        self.replay.insert(replay).frames()
    }

    /// A frame of the replay, from 1, made to fit `size` ems, and the goal that it is about.
    pub(super) fn lay_out_frame(
        &mut self,
        number: usize,
        arrangement: Arrangement,
        size: (f32, f32),
    ) -> (Shown, NodeId) {
        let window = Window {
            framing: self.framing,
            arrangement,
            size,
        };
        let mut replay = self.take_replay();
        let frame = replay.frame(&self.tree, &self.names, number, window);
        self.replay = Some(replay);
        let speak = |at: usize, drawn: &Drawn| match frame.parts[at] {
            Part::Open => format!("{}, open", unicode(&drawn.judgment)),
            Part::Settled => self.spoken(drawn),
            Part::Gap => format!("{}, left out", unicode(&drawn.judgment)),
        };
        let mut shown = self.shown(frame.figure, frame.layout, speak);
        for (item, part) in shown.items.iter_mut().zip(&frame.parts) {
            item.waiting = *part != Part::Settled;
            item.solver = frame.solvers.contains(&item.drawn.id);
        }
        shown.discoveries = frame.discoveries;
        (shown, frame.goal)
    }
}
