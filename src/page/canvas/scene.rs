//! A tree with its folds and names, and how it is laid out, whole or as a frame of its replay.

use super::shown::Shown;
use rustc_hash::FxHashMap;
use std::{borrow::Cow, ops::RangeInclusive, rc::Rc};
use stepladder::claim::{Exhibit, Marked, Verdict};
use stepladder::engine::Proof;
use stepladder::language::RuleId;
use stepladder::limits;
use stepladder::link::Sight;
use stepladder::notation::{
    Arrangement, Brevity, Drawn, Figure, Framing, Layout, Names, Node, NodeId, Part, Replay, Style,
    Tree, Typeset, Window, first_view,
};
use stepladder::syntax::unicode;

/// The most names that are defined under a tree.
pub const LEGEND: usize = 60;
/// A way up a tree that is longer than this is not shown from the root.
pub const LONGEST_WAY: usize = 8;
/// The wrong nodes of a pasted tree that a first view opens the way to.
const EXPOSED: usize = 20;
/// A tree with more nodes in view than this is too large to gain by another shape.
const ENLARGED: usize = 100;
/// Names take room under the tree, so more of them must make it this much larger.
const NAMING_GAIN: f32 = 1.2;

/// Where a tree comes from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Run,
    /// A student is building it, so it is never folded for them.
    Sketch,
    Claim,
}

pub struct Scene {
    pub tree: Tree,
    pub names: Rc<Names>,
    pub root: NodeId,
    /// The node that a first view must show.
    pub(super) keep: NodeId,
    /// The node to keep until the reader goes elsewhere.
    home: NodeId,
    /// The rule application that the reader last went to: its number and its node.
    visited: Option<(u32, NodeId)>,
    framing: Framing,
    drawn: FxHashMap<NodeId, Drawn>,
    replay: Option<Replay>,
    origin: Origin,
    /// For a pasted tree, the verdict on each node.
    marks: FxHashMap<NodeId, Marked>,
}

impl Scene {
    fn new(tree: Tree, names: &Rc<Names>, keep: NodeId, origin: Origin) -> Scene {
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
            home: keep,
            visited: None,
            origin,
            marks: FxHashMap::default(),
        }
    }

    pub(super) fn of_run(tree: Tree, names: &Rc<Names>, keep: NodeId) -> Scene {
        Scene::new(tree, names, keep, Origin::Run)
    }

    pub(super) fn of_sketch(tree: Tree, names: &Rc<Names>, goal: NodeId) -> Scene {
        Scene::new(tree, names, goal, Origin::Sketch)
    }

    pub(super) fn of_exhibit(mut exhibit: Exhibit, names: &Rc<Names>) -> Scene {
        if !exhibit.marks.is_empty() {
            exhibit.tree.count_above();
        }
        let marks = exhibit.marks.into_iter().map(|mark| (mark.node, mark));
        Scene {
            marks: marks.collect(),
            ..Scene::new(exhibit.tree, names, exhibit.focus, Origin::Claim)
        }
    }

    pub fn mark(&self, id: NodeId) -> Option<&Marked> {
        self.marks.get(&id)
    }

    pub fn brevity(&self) -> Brevity {
        Brevity::LEVELS[self.framing.level]
    }

    /// Whether the root has the run's result in it, as that of a step has not.
    pub(super) fn gives_result(&self) -> bool {
        self.origin == Origin::Run && !self.tree.problem.is_stepped()
    }

    /// The node of the rule application of a given number, from 0.
    fn visit(&mut self, number: u32) -> NodeId {
        if let Some((_, id)) = self.visited.filter(|(last, _)| *last == number) {
            return id;
        }
        let way = self.tree.way_to(number);
        self.visited
            .insert((number, self.tree.reveal(&way, LONGEST_WAY)))
            .1
    }

    /// Goes to the place that a sight gives, and gives the node to select there.
    pub(super) fn locate(&mut self, sight: &Sight) -> NodeId {
        self.keep = sight.node.map_or(self.home, |number| self.visit(number));
        self.root = self.tree.start_of(self.keep);
        if !sight.focus.is_empty() {
            self.root = self.tree.along(self.root, &sight.focus);
            self.keep = self.root;
        }
        self.keep
    }

    /// What a sight must give to focus on the end of a way up the tree.
    pub(super) fn place_of(&mut self, way: &[Proof]) -> (Option<u32>, Vec<usize>) {
        let number = self.tree.number_along(way);
        let id = self.visit(number);
        (Some(number), self.tree.places_to(id))
    }

    /// Makes a node of a pasted tree the one to keep, if it is one.
    pub(super) fn start_at(&mut self, id: NodeId) -> bool {
        self.marks
            .contains_key(&id)
            .then(|| self.home = id)
            .is_some()
    }

    /// Names and folds the tree to fit `size` ems, then folds it as the reader has.
    pub(super) fn fit(
        &mut self,
        sight: &Sight,
        levels: RangeInclusive<usize>,
        arrangement: Arrangement,
        size: (f32, f32),
    ) {
        let ends = (self.root, self.keep);
        self.framing = first_view(&mut self.tree, ends, &self.names, levels, arrangement, size);
        if self.origin == Origin::Sketch {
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
        if let Some(depth) = sight.depth {
            self.tree.open_to(self.root, depth, limits::OPEN_NODES);
        }
        self.tree.refold(self.root, &sight.folds);
        self.drawn.clear();
    }

    pub(super) fn level(&self) -> usize {
        self.framing.level
    }

    pub(super) fn set_room(&mut self, room: f32) {
        self.framing.room = room;
    }

    /// Stacks what is open so that it can be set largest in `size`, up to `enough` times as large,
    /// and gives how many times as large that is.
    pub(super) fn reshape(&mut self, size: (f32, f32), enough: f32) -> f32 {
        let (room, scale) = Layout::best_room(&self.figure(), size, enough, &Typeset);
        self.framing.room = room;
        scale
    }

    /// The same, with names up to the level `last` if they help. It is never given more room than
    /// it had, since it will not be set smaller.
    pub(super) fn enlarge(&mut self, size: (f32, f32), enough: f32, last: usize) {
        if self.tree.visible(self.root).len() > ENLARGED {
            return;
        }
        let widest = self.framing.room;
        let (mut largest, mut best) = (self.reshape(size, enough), self.framing);
        for level in best.level + 1..=last {
            if largest < enough {
                self.set_level(level);
                let scale = self.reshape(size, enough);
                if scale >= enough.min(largest * NAMING_GAIN) {
                    (largest, best) = (scale, self.framing);
                }
            }
        }
        if self.framing.level != best.level {
            self.set_level(best.level);
        }
        self.framing.room = best.room.min(widest);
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

    /// The number of a rule's next use after the `last` node gone to, going round to the first.
    pub(super) fn next_use(&mut self, rule: RuleId, last: Option<u32>) -> Option<u32> {
        let from = last.map_or(0, |last| last.saturating_add(1));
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

    fn figure(&mut self) -> Figure {
        self.draw_all();
        Figure::with(&self.tree, self.root, |id| self.drawn[&id].clone())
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
        let figure = self.figure();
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
