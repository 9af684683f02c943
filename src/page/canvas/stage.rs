//! A tree on the screen: what is folded, named, selected and in focus.

use super::camera::Camera;
use super::scene::{LONGEST_WAY, Scene};
use super::shown::Shown;
use crate::page::browser::{self, Job, in_slices, rest_after};
use leptos::prelude::*;
use std::{rc::Rc, sync::Arc};
use stepladder::claim::Exhibit;
use stepladder::engine::Proof;
use stepladder::language::RuleId;
use stepladder::limits;
use stepladder::notation::{Arrangement, Brevity, Figure, Layout, Names, NodeId, Tree, Typeset};
use stepladder::pace::pause;
use stepladder::syntax::{Token, unicode};

/// The least size of a first view's judgments in pixels, at which its rule names are still 13.
const READABLE: f32 = 15.0;
/// Nodes that are opened between looks at the clock.
const OPENED_AT_ONCE: usize = 50;

/// How a replay is looked at. It stays the same from frame to frame, so that the tree grows in
/// place.
#[derive(Clone, Copy)]
struct Vantage {
    zoom: f32,
    /// Where in the box the root stands, when there is room for that.
    foot: (f32, f32),
}

#[derive(Clone, Copy)]
pub struct Stage {
    scene: StoredValue<Option<Scene>, LocalStorage>,
    pub shown: RwSignal<Arc<Shown>>,
    pub(super) camera: Camera,
    pub selected: RwSignal<NodeId>,
    pub lit: RwSignal<Option<RuleId>>,
    pub arrangement: RwSignal<Arrangement>,
    pub named: RwSignal<bool>,
    /// The frame of the replay that is shown, from 1; `None` for the whole tree.
    pub replay: RwSignal<Option<usize>>,
    vantage: StoredValue<Option<Vantage>>,
    /// Set when as much is open as can be, and more was asked for.
    pub crowded: RwSignal<bool>,
    /// Whether the reader has changed the view, so that a resize should leave it alone.
    touched: StoredValue<bool>,
    /// Once a run has needed names it keeps them, so that they do not come and go from step to
    /// step.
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
            vantage: StoredValue::new(None),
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

    pub fn with_scene<T>(self, using: impl FnOnce(&Scene) -> T) -> Option<T> {
        self.scene.with_value(|scene| scene.as_ref().map(using))
    }

    pub fn names(self) -> Option<Rc<Names>> {
        self.with_scene(|scene| scene.names.clone())
    }

    pub fn brevity(self) -> Brevity {
        self.with_scene(Scene::brevity).unwrap_or(Brevity::NONE)
    }

    fn edit<T>(self, change: impl FnOnce(&mut Scene) -> T) -> Option<T> {
        self.scene
            .try_update_value(|scene| scene.as_mut().map(change))
            .flatten()
    }

    /// Changes the scene. Ids mean other nodes from then on.
    fn begin(self, scene: Option<Scene>) {
        self.opening.cancel();
        self.selected
            .set(scene.as_ref().map_or(0, |scene| scene.keep));
        self.scene.set_value(scene);
        self.shown.update_untracked(|shown| {
            *shown = Arc::new(Shown {
                serial: shown.serial + 1,
                ..Shown::default()
            })
        });
    }

    /// Shows a tree, open along a way up it.
    pub fn show(self, mut tree: Tree, names: &Rc<Names>, way: &[Proof]) {
        let keep = tree.reveal(way, LONGEST_WAY);
        self.begin(Some(Scene::new(tree, names, keep, false)));
        self.first_view();
    }

    /// Shows a student's tree, at one of its goals.
    pub fn show_sketch(self, tree: Tree, names: &Rc<Names>, current: NodeId) {
        self.begin(Some(Scene::new(tree, names, current, true)));
        self.first_view();
    }

    /// Shows a tree of a checked claim.
    pub fn show_exhibit(self, exhibit: Exhibit, names: &Rc<Names>) {
        self.begin(Some(Scene::of_exhibit(exhibit, names)));
        self.first_view();
    }

    /// Shows a configuration or a goal that has no tree.
    pub fn show_line(self, tokens: Vec<Token>) {
        self.show_lines(Figure::line(tokens));
    }

    /// Shows lines that are no derivation, each indented by its depth.
    pub fn show_lines(self, figure: Figure) {
        self.begin(None);
        let room = self.camera.room(READABLE).0;
        let layout = Layout::new(&figure, Arrangement::Outline, room, &Typeset);
        self.publish(
            Shown::new(figure, layout, |_, drawn| unicode(&drawn.judgment)),
            None,
        );
        self.frame(READABLE);
    }

    /// Folds, names and sizes the tree to fit.
    fn first_view(self) {
        let (arrangement, room) = (self.arrangement.get_untracked(), self.camera.room(READABLE));
        let levels = if self.named.get_untracked() {
            self.level.get_value()..=Brevity::LEVELS.len() - 1
        } else {
            0..=0
        };
        if let Some(level) = self.edit(|scene| scene.fit(levels, arrangement, room)) {
            self.level.set_value(level.min(2));
        }
        self.touched.set_value(false);
        self.crowded.set(false);
        self.redraw();
        self.frame(READABLE);
    }

    /// Takes the first view again, and goes back to the frame that a replay was at.
    fn refit(self) {
        let frame = self.replay.get_untracked();
        self.first_view();
        if let Some(frame) = frame {
            self.replay_at(frame);
        }
    }

    /// Follows a change in the size of the box.
    pub(super) fn resized(self) {
        if self.touched.get_value() && self.replay.get_untracked().is_none() {
            self.camera.look()
        } else {
            self.refit()
        }
    }

    pub(super) fn arrange(self, arrangement: Arrangement) {
        self.arrangement.set(arrangement);
        self.refit();
    }

    /// Brings as much into view as can be, in type of `smallest` pixels or more.
    fn frame(self, smallest: f32) {
        let tree = self.arrangement.get_untracked() == Arrangement::Tree;
        let width = self.camera.size().0;
        let largest = if tree {
            (width / 52.0).clamp(18.0, 30.0)
        } else {
            (width / 60.0).clamp(READABLE, 17.0)
        };
        let zoom = self.camera.fitting_zoom().clamp(smallest, largest);
        let keep = self.with_scene(|scene| scene.keep).unwrap_or(0);
        let focus = self.shown.with_untracked(|shown| {
            shown
                .item(keep)
                .or(shown.items.first())
                .map(|item| item.bounds)
        });
        self.camera.frame(zoom, focus.unwrap_or_default(), tree);
    }

    /// Brings all that is open into view, however small that makes it.
    pub(super) fn fit(self) {
        self.frame(0.0);
    }

    pub(super) fn zoom_by(self, factor: f32, at: Option<(f32, f32)>) {
        self.touched.set_value(true);
        self.camera.zoom_by(factor, at);
        let zoom = self.camera.zoom();
        self.vantage
            .update_value(|vantage| *vantage = vantage.map(|old| Vantage { zoom, ..old }));
    }

    /// Lays out what is open, and shows it.
    fn redraw(self) {
        self.opening.cancel();
        if let Some(shown) = self.laid_out() {
            self.publish(shown, None);
        }
    }

    fn laid_out(self) -> Option<Shown> {
        self.edit(|scene| scene.lay_out(self.arrangement.get_untracked()))
    }

    /// Shows the whole tree, or else the given frame of its replay.
    fn publish(self, shown: Shown, frame: Option<usize>) {
        self.camera.set_extent(shown.extent);
        if shown.item(self.selected.get_untracked()).is_none() {
            self.selected.set(shown.items[0].drawn.id);
        }
        if frame.is_none() {
            self.vantage.set_value(None);
        }
        self.replay.set(frame);
        let serial = self.shown.with_untracked(|old| old.serial);
        self.shown.set(Arc::new(Shown { serial, ..shown }));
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

    /// Folds or opens a node. A replay does its own folding.
    pub(super) fn toggle(self, id: NodeId) {
        if self.replay.get_untracked().is_some() {
            return;
        }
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
    pub(super) fn open_to(self, depth: usize) {
        self.touched.set_value(true);
        let open = move |most: usize| self.edit(|scene| scene.open_to(depth, most));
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
            if let Some(shown) = laid_out {
                self.publish(shown, None);
            }
            self.frame(READABLE);
        });
    }

    pub(super) fn set_named(self, named: bool) {
        self.named.set(named);
        self.level.set_value(if named { 2 } else { 0 });
        if !self.touched.get_value() || self.replay.get_untracked().is_some() {
            return self.refit();
        }
        self.around(self.selected.get_untracked(), |scene| {
            scene.set_level(self.level.get_value())
        });
    }

    /// Shows the tree from one node up.
    pub(super) fn focus(self, id: NodeId) {
        self.edit(|scene| (scene.root, scene.keep) = (id, id));
        self.selected.set(id);
        self.first_view();
    }

    /// Selects a node, and brings it into view.
    pub(super) fn select(self, id: NodeId) {
        self.selected.set(id);
        if let Some(bounds) = self
            .shown
            .with_untracked(|shown| shown.item(id).map(|item| item.bounds))
        {
            self.camera.bring(bounds);
        }
    }

    /// Shows the tree from the end of a way up it.
    pub fn focus_along(self, way: &[Proof]) {
        if let Some(id) = self.edit(|scene| scene.tree.reveal(way, LONGEST_WAY)) {
            self.focus(id);
        }
    }

    /// Opens the way to a node of a pasted tree, and selects it.
    pub fn reveal(self, id: NodeId) {
        let keep = |scene: &mut Scene| {
            scene
                .mark(id)
                .is_some()
                .then(|| (scene.root, scene.keep) = (0, id))
        };
        if self.edit(keep).flatten().is_some() {
            self.selected.set(id);
            self.first_view();
        }
    }

    /// Goes to the rule application of a given number, from 0.
    pub(super) fn go_to_node(self, number: u32) {
        if let Some(id) = self.edit(|scene| scene.reveal(number)) {
            self.selected.set(id);
            self.first_view();
        }
    }

    /// Goes to the next use of a rule in this tree.
    pub fn find(self, rule: RuleId) {
        if let Some(number) = self.edit(|scene| scene.next_use(rule)).flatten() {
            self.go_to_node(number);
        }
    }

    /// How many frames the tree's replay has.
    pub fn frames(self) -> usize {
        self.shown.track();
        self.edit(Scene::frames).unwrap_or(1)
    }

    /// Shows a frame of the replay, from 1. The last is the whole tree, as it is first seen.
    pub fn replay_at(self, frame: usize) {
        if frame >= untrack(|| self.frames()) {
            if self.replay.get_untracked().is_some() {
                self.selected
                    .set(self.with_scene(|scene| scene.keep).unwrap_or(0));
                self.first_view();
            }
            return;
        }
        let vantage = self
            .vantage
            .get_value()
            .unwrap_or_else(|| self.choose_vantage());
        let (arrangement, room) = (
            self.arrangement.get_untracked(),
            self.camera.room(vantage.zoom),
        );
        let Some((shown, goal)) = self.edit(|scene| scene.lay_out_frame(frame, arrangement, room))
        else {
            return;
        };
        let foot = shown.foot();
        self.vantage.set_value(Some(vantage));
        self.selected.set(goal);
        self.publish(shown, Some(frame));
        self.camera.contain(foot, vantage.foot, vantage.zoom);
    }

    /// A replay grows into the first view if that shows the whole tree, and else takes all the
    /// room.
    fn choose_vantage(self) -> Vantage {
        self.first_view();
        let shown = self.shown.get_untracked();
        let whole = shown.items.iter().all(|item| item.expanded != Some(false));
        let (width, height) = self.camera.size();
        match (self.arrangement.get_untracked(), whole) {
            (Arrangement::Tree, true) => Vantage {
                zoom: self.camera.zoom(),
                foot: self.camera.on_screen(shown.foot()),
            },
            (Arrangement::Tree, false) => Vantage {
                zoom: READABLE,
                foot: (width / 2.0, height),
            },
            (Arrangement::Outline, _) => Vantage {
                zoom: READABLE,
                foot: (0.0, 0.0),
            },
        }
    }
}
