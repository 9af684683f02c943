//! A tree on the screen. It is shown as its first view, with what the reader has done to that.

use super::camera::Camera;
use super::scene::{LONGEST_WAY, Scene};
use super::shown::Shown;
use super::sizes::Sizes;
use crate::page::browser::{self, Job};
use leptos::prelude::*;
use std::{rc::Rc, sync::Arc};
use stepladder::claim::Exhibit;
use stepladder::engine::Proof;
use stepladder::language::RuleId;
use stepladder::link::Sight;
use stepladder::notation::{
    Arrangement, Brevity, Figure, Layout, Names, NodeId, SHRINK, Tree, Typeset,
};
use stepladder::syntax::{Token, unicode};

/// A step whose work is done higher up than this is not shown from its root.
const LONGEST_CONTEXT: usize = 24;
/// A tree with more nodes in view is not laid out again as its box changes.
const REFITTED: usize = 200;
/// Milliseconds after a box has shrunk in which its growing is taken for a consequence. The names
/// under a tree can shrink its box, and fitting the tree again can take those names away.
const REBOUND: f64 = 300.0;

/// How a replay is looked at. It stays the same from frame to frame, so that the tree grows in
/// place.
#[derive(Clone, Copy)]
pub(super) struct Vantage {
    pub zoom: f32,
    /// Where in the box the root stands, when there is room for that.
    pub foot: (f32, f32),
}

#[derive(Clone, Copy)]
pub struct Stage {
    scene: StoredValue<Option<Scene>, LocalStorage>,
    pub shown: RwSignal<Arc<Shown>>,
    pub(super) camera: Camera,
    pub selected: RwSignal<NodeId>,
    pub lit: RwSignal<Option<RuleId>>,
    /// It outlasts the tree, and whoever changes the work says how much of it still holds.
    pub sight: RwSignal<Sight>,
    /// Whether the tree is an outline, if the reader has said.
    pub outline: RwSignal<Option<bool>>,
    pub named: RwSignal<bool>,
    /// Pixels in an em, if the reader has zoomed.
    pub(super) zoom: StoredValue<Option<f32>>,
    pub presenting: Signal<bool>,
    /// Whether the tree is now an outline or stands.
    pub arrangement: RwSignal<Arrangement>,
    /// The frame of the replay that is shown, from 1; `None` for the whole tree.
    pub replay: RwSignal<Option<usize>>,
    /// The frames of the picture's replay, which outlast its tree as the picture does.
    pub(super) frames: StoredValue<usize>,
    pub(super) vantage: StoredValue<Option<Vantage>>,
    /// Set when as much is open as can be, and more was asked for.
    pub crowded: RwSignal<bool>,
    /// Whether the reader has changed this view, so that it should hold still.
    pub(super) touched: StoredValue<bool>,
    /// The size of the box that the view was made for, and when that last shrank.
    fitted: StoredValue<(f32, f32)>,
    shrunk_at: StoredValue<f64>,
    /// Once a run has needed names it keeps them, so that they do not come and go from step to
    /// step.
    pub(super) level: StoredValue<usize>,
    pub(super) opening: Job,
}

impl Stage {
    pub fn new(presenting: Signal<bool>) -> Stage {
        Stage {
            scene: StoredValue::new_local(None),
            shown: RwSignal::default(),
            camera: Camera::new(),
            selected: RwSignal::new(0),
            lit: RwSignal::new(None),
            sight: RwSignal::default(),
            outline: RwSignal::new(None),
            named: RwSignal::new(true),
            zoom: StoredValue::new(None),
            presenting,
            arrangement: RwSignal::new(Arrangement::Tree),
            replay: RwSignal::new(None),
            frames: StoredValue::new(1),
            vantage: StoredValue::new(None),
            crowded: RwSignal::new(false),
            touched: StoredValue::new(false),
            fitted: StoredValue::default(),
            shrunk_at: StoredValue::new(0.0),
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

    /// Of its box, in pixels.
    pub fn width(self) -> f32 {
        self.camera.size().0
    }

    /// How the tree is folded now, whether by the reader or to fit.
    pub fn folds(self) -> String {
        self.with_scene(|scene| scene.tree.folds(scene.root))
            .unwrap_or_default()
    }

    pub(super) fn edit<T>(self, change: impl FnOnce(&mut Scene) -> T) -> Option<T> {
        self.scene
            .try_update_value(|scene| scene.as_mut().map(change))
            .flatten()
    }

    pub(super) fn sizes(self) -> Sizes {
        Sizes::new(
            self.width(),
            self.arrangement.get_untracked(),
            self.presenting.get_untracked(),
        )
    }

    /// Changes the scene. Ids mean other nodes from then on.
    fn begin(self, scene: Option<Scene>) {
        self.opening.cancel();
        self.scene.set_value(scene);
        self.frames.set_value(1);
        self.shown.update_untracked(|shown| {
            *shown = Arc::new(Shown {
                serial: shown.serial + 1,
                ..Shown::default()
            })
        });
        self.look_again();
    }

    /// Shows a tree, open along a way up it.
    pub fn show(self, mut tree: Tree, names: &Rc<Names>, way: &[Proof]) {
        let keep = tree.reveal(way, LONGEST_WAY);
        self.begin(Some(Scene::of_run(tree, names, keep)));
    }

    /// Shows the tree of a step, at the rule that does its work.
    pub fn show_step(self, mut tree: Tree, names: &Rc<Names>) {
        let keep = tree.working_node(LONGEST_CONTEXT);
        self.begin(Some(Scene::of_run(tree, names, keep)));
    }

    /// Shows a student's tree, at one of its goals.
    pub fn show_sketch(self, tree: Tree, names: &Rc<Names>, current: NodeId) {
        self.begin(Some(Scene::of_sketch(tree, names, current)));
    }

    /// Shows a tree of a checked claim.
    pub fn show_exhibit(self, exhibit: Exhibit, names: &Rc<Names>) {
        self.begin(Some(Scene::of_exhibit(exhibit, names)));
    }

    /// Shows a configuration or a goal that has no tree.
    pub fn show_line(self, tokens: Vec<Token>) {
        self.show_lines(Figure::line(tokens));
    }

    /// Shows lines that are no derivation, each indented by its depth.
    pub fn show_lines(self, figure: Figure) {
        self.begin(None);
        let least = self.sizes().least;
        let room = self.camera.room(least).0;
        let layout = Layout::new(&figure, Arrangement::Outline, room, &Typeset);
        self.publish(
            Shown::new(figure, layout, |_, drawn| unicode(&drawn.judgment)),
            None,
        );
        self.frame(least);
    }

    /// Goes to the place that the sight now gives, and selects the node there.
    pub fn look_again(self) {
        let sight = self.sight.get_untracked();
        self.selected
            .set(self.edit(|scene| scene.locate(&sight)).unwrap_or(0));
        self.refit();
    }

    /// Fits the tree to its box again, and goes back to the frame that a replay was at.
    pub fn refit(self) {
        self.show_whole();
        self.resume_replay();
    }

    /// Starts on a screen of another kind, where the reader's zoom and the names that were needed
    /// no longer hold.
    pub fn rescale(self) {
        self.zoom.set_value(None);
        self.level.set_value(0);
        self.sight.update(|sight| sight.frame = None);
        self.refit();
    }

    /// Folds, names and sizes the whole tree.
    fn show_whole(self) {
        self.arrangement.set(
            match self
                .outline
                .get_untracked()
                .unwrap_or_else(browser::is_phone)
            {
                true => Arrangement::Outline,
                false => Arrangement::Tree,
            },
        );
        let (arrangement, sizes) = (self.arrangement.get_untracked(), self.sizes());
        let levels = match self.named.get_untracked() {
            true => self.level.get_value()..=Brevity::LEVELS.len() - 1,
            false => 0..=0,
        };
        let (sight, size) = (self.sight.get_untracked(), self.camera.room(sizes.least));
        let enough = sizes.good / sizes.least;
        let level = self.edit(|scene| {
            let last = *levels.end();
            scene.fit(&sight, levels, arrangement, size);
            match self.zoom.get_value() {
                Some(zoom) => scene.set_room(self.camera.room(zoom).0),
                None if arrangement == Arrangement::Outline => {}
                // At the back of a hall, large type matters more than seeing a store written out.
                None if self.presenting.get_untracked() => scene.enlarge(size, enough, last),
                None => scene.enlarge(size, enough, 0),
            }
            scene.level()
        });
        if let Some(level) = level {
            self.level.set_value(level.min(2));
        }
        self.fitted.set_value(self.camera.size());
        self.touched.set_value(false);
        self.crowded.set(false);
        self.redraw();
        let shrunk = sizes.least / SHRINK;
        self.frame(if self.camera.fitting_zoom() > shrunk - 0.01 {
            shrunk
        } else {
            sizes.least
        });
    }

    /// Follows a change in the size of the box.
    pub(super) fn resized(self) {
        let (old, new, now) = (self.fitted.get_value(), self.camera.size(), browser::now());
        if new.1 < old.1 {
            self.shrunk_at.set_value(now);
        }
        let (wider, replaying) = (new.0 != old.0, self.replay.get_untracked().is_some());
        let large = self
            .shown
            .with_untracked(|shown| shown.items.len() > REFITTED);
        let rebound = new.1 > old.1 && now - self.shrunk_at.get_value() < REBOUND;
        let held = large || (!wider && self.touched.get_value() && !replaying);
        if held || (!wider && rebound && !replaying) {
            self.camera.look();
        } else {
            self.refit();
        }
    }

    /// Brings as much into view as can be, in type of `smallest` pixels or more, or else at the
    /// reader's own zoom.
    pub(super) fn frame(self, smallest: f32) {
        let fitting = || {
            self.camera
                .fitting_zoom()
                .min(self.sizes().most)
                .max(smallest)
        };
        let zoom = self.zoom.get_value().unwrap_or_else(fitting);
        let keep = self.with_scene(|scene| scene.keep).unwrap_or(0);
        let focus = self.shown.with_untracked(|shown| {
            shown
                .item(keep)
                .or(shown.items.first())
                .map(|item| item.bounds)
        });
        let standing = self.arrangement.get_untracked() == Arrangement::Tree;
        self.camera.frame(zoom, focus.unwrap_or_default(), standing);
    }

    /// Lays out what is open, and shows it.
    pub(super) fn redraw(self) {
        self.opening.cancel();
        if let Some(shown) = self.laid_out() {
            self.publish(shown, None);
        }
    }

    pub(super) fn laid_out(self) -> Option<Shown> {
        self.edit(|scene| scene.lay_out(self.arrangement.get_untracked()))
    }

    /// Shows the whole tree, or else the given frame of its replay.
    pub(super) fn publish(self, shown: Shown, frame: Option<usize>) {
        self.camera.set_extent(shown.extent);
        let selected = self.selected.get_untracked();
        if shown.item(selected).is_none() {
            let below = |scene: &Scene| {
                let mut way = scene.tree.ancestors(scene.tree.get(selected)?.parent);
                way.find(|id| shown.item(*id).is_some())
            };
            self.selected.set(
                self.with_scene(below)
                    .flatten()
                    .unwrap_or(shown.items[0].drawn.id),
            );
        }
        if frame.is_none() {
            self.vantage.set_value(None);
        }
        self.replay.set(frame);
        let serial = self.shown.with_untracked(|old| old.serial);
        self.shown.set(Arc::new(Shown { serial, ..shown }));
    }
}
