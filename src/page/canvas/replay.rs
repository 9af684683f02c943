//! A tree's replay on the screen.

use super::scene::Scene;
use super::stage::{Stage, Vantage};
use leptos::prelude::*;
use stepladder::notation::{Arrangement, SHRINK};

impl Stage {
    /// How many frames the tree's replay has.
    pub fn frames(self) -> usize {
        self.shown.track();
        if let Some(frames) = self.edit(Scene::frames) {
            self.frames.set_value(frames);
        }
        self.frames.get_value()
    }

    /// A presented tree starts as a bare goal, so that a class can work out its result.
    fn starts_unbuilt(self) -> bool {
        self.presenting.get_untracked() && self.with_scene(Scene::gives_result) == Some(true)
    }

    /// What a sight gives as its frame when the tree is whole.
    pub(super) fn end_of_replay(self) -> Option<usize> {
        self.starts_unbuilt().then(|| untrack(|| self.frames()))
    }

    /// Shows the frame that the sight gives. The whole tree must be on show.
    pub(super) fn resume_replay(self) {
        let frame = self.sight.with_untracked(|sight| sight.frame);
        let frame = frame.or(self.starts_unbuilt().then_some(1));
        if let Some(frame) = frame.filter(|frame| *frame < untrack(|| self.frames())) {
            self.show_frame(frame);
        }
    }

    /// Shows a frame of the replay, from 1. The last is the whole tree.
    pub fn replay_at(self, frame: usize) {
        let whole = frame >= untrack(|| self.frames());
        let kept = if whole {
            self.end_of_replay()
        } else {
            Some(frame)
        };
        self.sight.update(|sight| sight.frame = kept);
        match (whole, self.replay.get_untracked()) {
            (true, Some(_)) => self.look_again(),
            (true, None) => {}
            (false, Some(_)) => self.show_frame(frame),
            (false, None) => self.refit(),
        }
    }

    fn show_frame(self, frame: usize) {
        let vantage = self
            .vantage
            .get_value()
            .unwrap_or_else(|| self.choose_vantage());
        let (own, arrangement) = (self.zoom.get_value(), self.arrangement.get_untracked());
        let zoom = own.unwrap_or(vantage.zoom);
        let room = self.camera.room(zoom);
        let Some((shown, goal)) = self.edit(|scene| scene.lay_out_frame(frame, arrangement, room))
        else {
            return;
        };
        let foot = shown.foot();
        self.vantage.set_value(Some(vantage));
        self.selected.set(goal);
        self.publish(shown, Some(frame));
        // A lecture's first frames are as large as they can be, and shrink as the tree grows.
        let enlarged = own.is_none() && self.presenting.get_untracked();
        let zoom = if enlarged {
            zoom.max(self.sizes().good * 1.2)
        } else {
            zoom
        };
        self.camera.contain(foot, vantage.foot, zoom);
    }

    /// A replay grows into the first view if that shows the whole tree, and else takes all the
    /// room.
    fn choose_vantage(self) -> Vantage {
        let shown = self.shown.get_untracked();
        let whole = shown.items.iter().all(|item| item.expanded != Some(false));
        let ((width, height), zoom) = (self.camera.size(), self.sizes().least);
        let fits = self.camera.fitting_zoom() > zoom / SHRINK - 0.01;
        match self.arrangement.get_untracked() {
            Arrangement::Tree if whole && fits => Vantage {
                zoom: self.camera.zoom(),
                foot: self.camera.on_screen(shown.foot()),
            },
            Arrangement::Tree => Vantage {
                zoom,
                foot: (width / 2.0, height),
            },
            Arrangement::Outline => Vantage {
                zoom,
                foot: (0.0, 0.0),
            },
        }
    }
}
