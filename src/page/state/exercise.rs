//! The exercise that a student is doing. Its moves are part of the work, so a link holds their
//! progress.

use super::session::Session;
use leptos::prelude::*;
use std::rc::Rc;
use stepladder::link::Work;
use stepladder::notation::Names;
use stepladder::study::{Level, Move, Practice};

#[derive(Clone, Copy, PartialEq)]
pub enum Tone {
    Right,
    Wrong,
    Hint,
}

struct InHand {
    practice: Practice,
    level: Level,
    names: Rc<Names>,
}

#[derive(Clone, Copy)]
pub struct Exercise {
    /// It reads the program, and has the stage.
    session: Session,
    in_hand: RwSignal<Option<InHand>, LocalStorage>,
    pub feedback: RwSignal<Option<(Tone, String)>>,
    /// Which step's tree is shown.
    pub shown: RwSignal<usize>,
    /// The nodes that a new exercise is to have, as the menu's value.
    pub size: RwSignal<String>,
}

impl Exercise {
    pub(super) fn new(session: Session) -> Exercise {
        Exercise {
            session,
            in_hand: RwSignal::new_local(None),
            feedback: RwSignal::new(None),
            shown: RwSignal::new(0),
            size: RwSignal::new("8".into()),
        }
    }

    /// Makes the exercise that the work holds.
    pub(super) fn follow(self, work: &Work) {
        let Some((level, problem)) = work.practice.zip(self.session.problem.get_untracked()) else {
            return self.in_hand.set(None);
        };
        let (current, names) = self.in_hand.with_untracked(|old| {
            match old
                .as_ref()
                .filter(|old| Rc::ptr_eq(&old.practice.problem, &problem))
            {
                Some(old) => (
                    old.level == level && old.practice.moves == work.moves,
                    old.names.clone(),
                ),
                None => (false, Rc::new(Names::new(problem.clone()))),
            }
        });
        if !current {
            let mut practice = Practice::new(problem, level, &work.moves);
            // A mistake is not undone with the moves after it.
            self.in_hand.with_untracked(|old| {
                if let (Some(old), Ok(new)) = (old, &mut practice)
                    && old.level == level
                    && Rc::ptr_eq(&old.practice.problem, &new.problem)
                {
                    new.remember(&old.practice);
                }
            });
            self.feedback.set(
                practice
                    .as_ref()
                    .err()
                    .map(|why| (Tone::Wrong, why.clone())),
            );
            self.in_hand.set(practice.ok().map(|practice| InHand {
                practice,
                level,
                names,
            }));
        }
        self.show(usize::MAX);
    }

    pub fn with<T>(self, using: impl FnOnce(&Practice, &Rc<Names>) -> T) -> Option<T> {
        self.in_hand.with(|in_hand| {
            let InHand {
                practice, names, ..
            } = in_hand.as_ref()?;
            Some(using(practice, names))
        })
    }

    /// Shows the tree of a step, from 0, or else the last.
    pub fn show(self, index: usize) {
        let stage = self.session.stage;
        let show = |practice: &Practice, names: &Rc<Names>| {
            self.shown.set(index.min(practice.tree_count() - 1));
            let (tree, current) = practice.tree(self.shown.get());
            stage.show_sketch(tree, names, current.unwrap_or(0));
        };
        if untrack(|| self.with(show)).is_none() {
            stage.show_line(Vec::new());
        }
    }

    /// Tries a move and answers it. If it is right, gives all the moves so far.
    pub fn play(
        self,
        attempt: impl FnOnce(&mut Practice, &Names) -> Result<(), String>,
    ) -> Option<Vec<Move>> {
        let tried = self.in_hand.try_update_untracked(|in_hand| {
            let InHand {
                practice, names, ..
            } = in_hand.as_mut()?;
            let step = practice.tree_count();
            Some(
                attempt(practice, names).map(|()| match practice.tree_count() > step {
                    true => format!("Right: step {step} is done. Here is the next."),
                    false => "Right.".into(),
                }),
            )
        })??;
        let right = tried.is_ok();
        self.feedback.set(Some(match tried {
            Ok(praise) => (Tone::Right, praise),
            Err(why) => (Tone::Wrong, why),
        }));
        right.then(|| {
            self.in_hand.notify();
            untrack(|| self.with(|practice, _| practice.moves.clone()))
        })?
    }
}
