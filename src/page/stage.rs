//! A tree on the screen: what is folded, named, selected and in focus.

use super::{browser, camera::*, job::*, shown::*};
use leptos::prelude::*;
use rustc_hash::FxHashMap;
use std::{rc::Rc, sync::Arc};
use stepladder::engine::Proof;
use stepladder::language::RuleId;
use stepladder::limits;
use stepladder::notation::*;
use stepladder::pace::pause;
use stepladder::syntax::Token;

/// The least size of a first view's judgments in pixels, at which its rule names are still 13.
const READABLE: f32 = 15.0;
/// A way up a tree that is longer than this is not shown from the root.
const LONGEST_WAY: usize = 8;
/// Nodes that a replay opens.
const REPLAYED: usize = 150;
/// Nodes that are opened between looks at the clock.
const OPENED_AT_ONCE: usize = 50;

pub struct Scene {
    pub tree: Tree,
    pub names: Rc<Names>,
    pub root: NodeId,
    /// The node that a first view must show.
    keep: NodeId,
    pub view: Framing,
    drawn: FxHashMap<NodeId, Drawn>,
    /// The number of the last use of a rule that was found.
    found: Option<u32>,
    /// Set for a tree that a student is building, which is never folded for them.
    sketch: bool,
}

impl Scene {
    pub fn brevity(&self) -> Brevity {
        Brevity::LEVELS[self.view.level]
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

    pub fn figure(&mut self) -> Figure {
        self.draw_all();
        Figure::with(&self.tree, self.root, |id| self.drawn[&id].clone())
    }
}

#[derive(Clone, Copy)]
pub struct Stage {
    pub scene: StoredValue<Option<Scene>, LocalStorage>,
    pub shown: RwSignal<Arc<Shown>>,
    pub camera: Camera,
    pub selected: RwSignal<NodeId>,
    pub lit: RwSignal<Option<RuleId>>,
    pub arrangement: RwSignal<Arrangement>,
    pub named: RwSignal<bool>,
    /// How many events of a replay have happened; `None` when the whole tree is shown.
    pub replay: RwSignal<Option<usize>>,
    /// Set when as much is open as can be, and more was asked for.
    pub crowded: RwSignal<bool>,
    /// Whether the reader has changed the view, so that a resize should leave it alone.
    pub touched: StoredValue<bool>,
    /// Once a run has needed names it keeps them, so that they do not come and go from step to step.
    level: StoredValue<usize>,
    opening: Job,
}

impl Stage {
    pub fn new() -> Stage {
        Stage {
            scene: StoredValue::new_local(None),
            shown: RwSignal::default(),
            camera: Camera::new(),
            selected: RwSignal::new(0),
            lit: RwSignal::new(None),
            arrangement: RwSignal::new(if browser::is_phone() {
                Arrangement::Outline
            } else {
                Arrangement::Tree
            }),
            named: RwSignal::new(true),
            replay: RwSignal::new(None),
            crowded: RwSignal::new(false),
            touched: StoredValue::new(false),
            level: StoredValue::new(0),
            opening: Job::new(),
        }
    }

    pub fn is_empty(self) -> bool {
        self.scene.with_value(Option::is_none)
    }

    /// Lets go of a run's tree. Its picture stays until there is another.
    pub fn forget(self) {
        self.opening.cancel();
        self.scene.set_value(None);
        self.level.set_value(0);
        self.lit.set(None);
    }

    fn edit<T>(self, change: impl FnOnce(&mut Scene) -> T) -> Option<T> {
        self.scene
            .try_update_value(|scene| scene.as_mut().map(change))
            .flatten()
    }

    fn begin(self, tree: Tree, names: &Rc<Names>, keep: NodeId, sketch: bool) {
        let root = tree.start_of(keep);
        let view = Framing {
            level: 0,
            room: f32::INFINITY,
        };
        self.scene.set_value(Some(Scene {
            tree,
            names: names.clone(),
            root,
            keep,
            view,
            drawn: FxHashMap::default(),
            found: None,
            sketch,
        }));
        self.shown.update_untracked(|shown| {
            *shown = Arc::new(Shown {
                serial: shown.serial + 1,
                ..Shown::default()
            })
        });
        self.selected.set(keep);
        self.first_view();
    }

    /// Shows a tree, open along a way up it.
    pub fn show(self, mut tree: Tree, names: &Rc<Names>, way: &[Proof]) {
        let keep = tree.reveal(way, LONGEST_WAY);
        self.begin(tree, names, keep, false);
    }

    /// Shows a student's tree, at one of its goals.
    pub fn show_sketch(self, tree: Tree, names: &Rc<Names>, current: NodeId) {
        self.begin(tree, names, current, true);
    }

    /// Shows a configuration or a goal that has no tree.
    pub fn show_line(self, tokens: Vec<Token>) {
        self.opening.cancel();
        self.scene.set_value(None);
        let figure = Figure::line(tokens);
        let layout = Layout::new(&figure, Arrangement::Tree, self.room().0, &Typeset);
        self.camera.set_extent((layout.width, layout.height));
        let item = |(drawn, placed): (Drawn, Placed)| Item {
            bounds: placed.bounds(&Typeset),
            drawn,
            placed,
            position: (1, 1),
            ..Item::default()
        };
        let items = figure
            .nodes
            .into_iter()
            .zip(layout.nodes)
            .map(item)
            .collect();
        self.shown.update(|shown| {
            *shown = Arc::new(Shown {
                serial: shown.serial + 1,
                items,
                index: [(0, 0)].into_iter().collect(),
                ..Shown::default()
            })
        });
        self.selected.set(0);
        self.replay.set(None);
        self.frame(true);
    }

    /// The size of the box in ems of readable type.
    fn room(self) -> (f32, f32) {
        let size = self.camera.size();
        (
            (size.0 - 2.0 * MARGIN) / READABLE,
            (size.1 - 2.0 * MARGIN) / READABLE,
        )
    }

    /// Folds, names and sizes the tree to fit.
    pub fn first_view(self) {
        let (arrangement, room) = (self.arrangement.get_untracked(), self.room());
        let levels = if self.named.get_untracked() {
            self.level.get_value()..=Brevity::LEVELS.len() - 1
        } else {
            0..=0
        };
        self.edit(|scene| {
            scene.view = first_view(
                &mut scene.tree,
                (scene.root, scene.keep),
                &scene.names,
                levels,
                arrangement,
                room,
            );
            if scene.sketch {
                scene
                    .tree
                    .open_to(scene.root, usize::MAX, limits::OPEN_NODES);
            }
            scene.drawn.clear();
            self.level.set_value(scene.view.level.min(2));
        });
        self.touched.set_value(false);
        self.crowded.set(false);
        self.redraw();
        self.frame(true);
    }

    /// Brings as much into view as can be, in type that is `readable` or else as small as it takes.
    pub fn frame(self, readable: bool) {
        let tree = self.arrangement.get_untracked() == Arrangement::Tree;
        let largest = if tree {
            (self.camera.size().0 / 52.0).clamp(18.0, 30.0)
        } else {
            READABLE.max(self.camera.size().0 / 60.0).min(17.0)
        };
        let zoom = self
            .camera
            .fitting_zoom()
            .clamp(if readable { READABLE } else { 0.0 }, largest);
        let keep = self
            .scene
            .with_value(|scene| scene.as_ref().map_or(0, |scene| scene.keep));
        let focus = self.shown.with_untracked(|shown| {
            shown
                .item(keep)
                .or(shown.items.first())
                .map(|item| item.bounds)
        });
        self.camera.frame(zoom, focus.unwrap_or_default(), tree);
    }

    /// Lays out what is open, and shows it.
    fn redraw(self) {
        self.opening.cancel();
        self.publish(self.laid_out());
    }

    fn laid_out(self) -> Option<(Shown, (f32, f32))> {
        let (arrangement, serial) = (
            self.arrangement.get_untracked(),
            self.shown.with_untracked(|shown| shown.serial),
        );
        self.edit(|scene| lay_out(scene, arrangement, serial))
    }

    fn publish(self, laid_out: Option<(Shown, (f32, f32))>) {
        let Some((shown, extent)) = laid_out else {
            return;
        };
        self.camera.set_extent(extent);
        if shown.item(self.selected.get_untracked()).is_none() {
            self.selected.set(shown.items[0].drawn.id);
        }
        self.replay.set(None);
        self.shown.set(Arc::new(shown));
    }

    fn corner(self, id: NodeId) -> Option<(f32, f32)> {
        self.shown
            .with_untracked(|shown| shown.item(id).map(|item| (item.placed.x, item.placed.y)))
    }

    /// Changes the tree, and keeps one node just where it is on the screen.
    fn around(self, id: NodeId, change: impl FnOnce(&mut Scene)) {
        let at = self.corner(id).map(|corner| self.camera.on_screen(corner));
        self.touched.set_value(true);
        self.edit(change);
        self.redraw();
        if let Some((corner, at)) = self.corner(id).zip(at) {
            self.camera.pin(corner, at, self.camera.zoom());
        }
    }

    pub fn toggle(self, id: NodeId) {
        let (expanded, count) = self.shown.with_untracked(|shown| {
            (
                shown.item(id).and_then(|item| item.expanded),
                shown.items.len(),
            )
        });
        let crowded = expanded == Some(false) && count > 2 * limits::OPEN_NODES;
        self.crowded.set(crowded);
        if let (Some(expanded), false) = (expanded, crowded) {
            self.around(id, |scene| scene.tree.set_open(id, !expanded));
        }
    }

    /// Shows so many levels of premises, and no more.
    pub fn open_to(self, depth: usize) {
        self.touched.set_value(true);
        let open = move |most: usize| {
            self.edit(|scene| {
                scene.keep = scene.root;
                let whole = scene.tree.open_to(scene.root, depth, most);
                scene.draw_all();
                whole
            })
        };
        let open_all = async move {
            for most in (OPENED_AT_ONCE..=limits::OPEN_NODES).step_by(OPENED_AT_ONCE) {
                if open(most) != Some(false) {
                    return true;
                }
                pause().await;
            }
            false
        };
        self.opening.start(async move {
            let start = browser::now();
            let whole = in_slices(open_all).await;
            rest_after(start).await;
            let laid_out = self.laid_out();
            rest_after(start).await;
            self.crowded.set(!whole);
            self.publish(laid_out);
            self.frame(true);
        });
    }

    pub fn set_named(self, named: bool) {
        self.named.set(named);
        self.level.set_value(if named { 2 } else { 0 });
        if !self.touched.get_value() {
            return self.first_view();
        }
        self.around(self.selected.get_untracked(), |scene| {
            scene.view.level = self.level.get_value();
            scene.drawn.clear();
        });
    }

    /// Shows the tree from one node up.
    pub fn focus(self, id: NodeId) {
        self.edit(|scene| (scene.root, scene.keep) = (id, id));
        self.selected.set(id);
        self.first_view();
    }

    /// Selects a node, and brings it into view.
    pub fn select(self, id: NodeId) {
        self.selected.set(id);
        if let Some(bounds) = self
            .shown
            .with_untracked(|shown| shown.item(id).map(|item| item.bounds))
        {
            self.camera.bring(bounds);
        }
    }

    /// Goes to the rule application of a given number, from 0.
    pub fn go_to_node(self, number: u32) {
        let found = self.edit(|scene| {
            let way = scene.tree.way_to(number);
            scene.keep = scene.tree.reveal(&way, LONGEST_WAY);
            scene.root = scene.tree.start_of(scene.keep);
            scene.found = Some(number);
            scene.keep
        });
        if let Some(id) = found {
            self.selected.set(id);
            self.first_view();
        }
    }

    /// Goes to the next use of a rule in this tree.
    pub fn find(self, rule: RuleId) {
        let next = |scene: &mut Scene| {
            scene
                .tree
                .find_use(rule, scene.found.map_or(0, |last| last + 1))
                .or_else(|| scene.tree.find_use(rule, 0))
        };
        if let Some(number) = self.edit(next).flatten() {
            self.go_to_node(number);
        }
    }

    /// Shows a replay after so many events; or the whole tree, if that is all of them.
    pub fn replay_at(self, time: impl FnOnce(usize, usize) -> usize) {
        if self.replay.get_untracked().is_none() {
            self.edit(|scene| scene.tree.open_to(scene.root, usize::MAX, REPLAYED));
            self.touched.set_value(true);
            self.redraw();
            self.frame(true);
        }
        let events = self.shown.with_untracked(|shown| shown.events);
        let time =
            time(self.replay.get_untracked().unwrap_or(events), events).clamp(1, events.max(1));
        self.replay.set((time < events).then_some(time));
        let current = self.shown.with_untracked(|shown| {
            shown
                .items
                .iter()
                .find(|it| it.times.0 == time || it.times.1 == time)
                .map(|it| it.drawn.id)
        });
        if let Some(id) = current {
            self.select(id);
        }
    }

    /// A node's judgment with `?` for its result.
    pub fn pending(self, id: NodeId) -> Vec<Token> {
        let draw = |scene: &Scene| {
            Figure::draw(
                &scene.tree.node(id).unanswered(),
                &scene.names,
                Style::screen(scene.brevity()),
            )
            .judgment
        };
        self.scene
            .with_value(|scene| scene.as_ref().map(draw))
            .unwrap_or_default()
    }
}
