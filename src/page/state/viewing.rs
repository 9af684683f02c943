//! How the work is being looked at, which the address holds beside the work.

use super::app::{App, Drawer};
use crate::page::browser::History;
use leptos::prelude::*;
use stepladder::link::{Sight, View, Work};

impl App {
    pub fn view(self) -> View {
        let (stage, mut view) = (self.main.stage, View::default());
        view.sight = stage.sight.get();
        (view.outline, view.unnamed) = (stage.outline.get(), !stage.named.get());
        view.graph = self.drawer.get() == Some(Drawer::Graph);
        view.present = self.presenting.get();
        view
    }

    /// Takes up the view of a link that is being opened.
    pub(super) fn set_view(self, view: &View) {
        let stage = self.main.stage;
        stage.sight.set(view.sight.clone());
        self.other.stage.sight.set(Sight::default());
        stage.outline.set(view.outline);
        stage.named.set(!view.unnamed);
        self.presenting.set(view.present);
        if view.graph != (self.drawer.get_untracked() == Some(Drawer::Graph)) {
            self.toggle(Drawer::Graph);
        }
        self.keeper.view.set_value(view.clone());
    }

    /// Keeps the address up with the view.
    pub fn follow_view(self) {
        Effect::new(move || {
            let view = self.view();
            if self.keeper.view.with_value(|old| *old != view) {
                self.keeper.view.set_value(view);
                self.keeper.save(History::Replace);
            }
        });
    }

    /// Keeps as much of each tree's sight as still means something after a change to the work.
    pub(super) fn carry_sight(self, old: &Work, new: &Work) {
        let run = |work: &Work| Work {
            step: 0,
            picks: Vec::new(),
            compare: None,
            ..work.clone()
        };
        let (main, other) = (self.main.stage.sight, self.other.stage.sight);
        let restarted = run(old) != run(new);
        if restarted {
            main.set(Sight::default());
        } else if (old.step.max(1), &old.picks) != (new.step.max(1), &new.picks) {
            main.update(|sight| *sight = sight.stepped());
        }
        if restarted || old.compare != new.compare {
            other.set(Sight::default());
        }
        self.keeper.view.set_value(untrack(|| self.view()));
    }

    /// Starts or ends a presentation, which Back undoes.
    pub fn present(self, presenting: bool) {
        self.keeper.flush();
        self.presenting.set(presenting);
        if self.drawer.get_untracked() != Some(Drawer::Graph) {
            self.drawer.set(None);
        }
        self.main.stage.rescale();
        self.other.stage.rescale();
        self.keeper.view.set_value(untrack(|| self.view()));
        self.keeper.save(History::Push);
    }
}
