//! What the reader does to a tree: folding, zooming, and going to a node.

use super::scene::Scene;
use super::stage::Stage;
use crate::page::browser::{self, in_slices, rest_after};
use leptos::prelude::*;
use stepladder::engine::Proof;
use stepladder::language::RuleId;
use stepladder::limits;
use stepladder::link::Sight;
use stepladder::notation::{Arrangement, NodeId};
use stepladder::pace::pause;

/// Nodes that are opened between looks at the clock.
const OPENED_AT_ONCE: usize = 50;

impl Stage {
    pub fn arrange(self, outline: bool) {
        self.outline.set(Some(outline));
        self.refit();
    }

    /// Brings all that is open into view, however small that makes it.
    pub fn fit(self) {
        self.zoom.set_value(None);
        if self.replay.get_untracked().is_some() {
            return self.refit();
        }
        if self.arrangement.get_untracked() == Arrangement::Tree {
            let sizes = self.sizes();
            self.edit(|scene| {
                scene.reshape(self.camera.room(sizes.least), sizes.good / sizes.least)
            });
            self.redraw();
        }
        self.frame(0.0);
    }

    pub fn zoom_by(self, factor: f32, at: Option<(f32, f32)>) {
        self.touched.set_value(true);
        self.camera.zoom_by(factor, at);
        self.zoom.set_value(Some(self.camera.zoom()));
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
    pub fn toggle(self, id: NodeId) {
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
            self.sight.update(|sight| sight.folds = self.folds());
        }
    }

    /// Shows so many levels of premises, and no more.
    pub fn open_to(self, depth: usize) {
        self.touched.set_value(true);
        let frame = self.end_of_replay();
        self.sight.update(|sight| {
            (sight.depth, sight.folds, sight.frame) = (Some(depth), String::new(), frame)
        });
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
            let least = self.sizes().least;
            let room = self.camera.room(self.zoom.get_value().unwrap_or(least)).0;
            self.edit(|scene| scene.set_room(room));
            let laid_out = self.laid_out();
            rest_after(start).await;
            self.crowded.set(!whole);
            if let Some(shown) = laid_out {
                self.publish(shown, None);
            }
            self.frame(least);
        });
    }

    pub fn set_named(self, named: bool) {
        self.named.set(named);
        self.level.set_value(if named { 2 } else { 0 });
        if !self.touched.get_value() || self.replay.get_untracked().is_some() {
            return self.refit();
        }
        self.around(self.selected.get_untracked(), |scene| {
            scene.set_level(self.level.get_value())
        });
    }

    /// Takes the first view of another place.
    fn go(self, node: Option<u32>, focus: Vec<usize>) {
        let mut sight = Sight::default();
        (sight.node, sight.focus) = (node, focus);
        self.sight.set(sight);
        self.look_again();
    }

    /// Undoes all that the reader has done to the view.
    pub fn start_over(self) {
        self.zoom.set_value(None);
        self.go(None, Vec::new());
    }

    /// Shows the tree from one node up.
    pub fn focus(self, id: NodeId) {
        let node = self.sight.with_untracked(|sight| sight.node);
        let place = |scene: &Scene| {
            // The way down from a node that stands apart ends at the root.
            let apart = scene.tree.start_of(id) != scene.tree.start_of(scene.root);
            (if apart { Some(0) } else { node }, scene.tree.places_to(id))
        };
        if let Some((node, focus)) = self.with_scene(place) {
            self.go(node, focus);
        }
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

    /// Shows the tree from the end of a way up it.
    pub fn focus_along(self, way: &[Proof]) {
        if let Some((node, focus)) = self.edit(|scene| scene.place_of(way)) {
            self.go(node, focus);
        }
    }

    /// Opens the way to a node of a pasted tree, and selects it.
    pub fn reveal(self, id: NodeId) {
        if self.edit(|scene| scene.start_at(id)) == Some(true) {
            self.go(None, Vec::new());
        }
    }

    /// Goes to the rule application of a given number, from 0.
    pub fn go_to_node(self, number: u32) {
        self.go(Some(number), Vec::new());
    }

    /// Goes to the next use of a rule in this tree.
    pub fn find(self, rule: RuleId) {
        let last = self.sight.with_untracked(|sight| sight.node);
        if let Some(number) = self.edit(|scene| scene.next_use(rule, last)).flatten() {
            self.go_to_node(number);
        }
    }
}
