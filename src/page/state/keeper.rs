//! Keeps the work: always in the address, and in the draft and the recent list once it is the
//! reader's own.

use super::shelf::{Entry, Shelf};
use crate::page::browser::{self, Address, History, Job};
use leptos::prelude::*;
use stepladder::link::{View, Work};

/// Milliseconds between two saves of a stream of changes.
const INTERVAL: f64 = 110.0;
const REFUSED: &str = "This browser's storage is full or switched off, \
    so there is no draft, and recent work lasts only as long as this tab. \
    The address still holds your work.";

#[derive(Clone, Copy)]
pub struct Keeper {
    work: RwSignal<Work>,
    notice: RwSignal<Option<String>>,
    /// How the work is being looked at, which only the address keeps.
    pub view: StoredValue<View>,
    pub address: Address,
    pub shelf: StoredValue<Shelf>,
    /// Whether the reader has written in the work. Looking through a link or an example stores
    /// nothing.
    pub own: StoredValue<bool>,
    /// Busy while a change waits to be saved.
    waiting: Job,
    saved_at: StoredValue<f64>,
    /// Whether the reader has been told that storage is refused.
    warned: StoredValue<bool>,
}

impl Keeper {
    pub fn new(work: RwSignal<Work>, notice: RwSignal<Option<String>>) -> Keeper {
        Keeper {
            work,
            notice,
            view: StoredValue::default(),
            address: Address::new(),
            shelf: StoredValue::default(),
            own: StoredValue::new(false),
            waiting: Job::new(),
            saved_at: StoredValue::new(0.0),
            warned: StoredValue::new(false),
        }
    }

    fn is_waiting(self) -> bool {
        untrack(|| self.waiting.is_busy())
    }

    /// Puts the work on the shelf. An embedded tree leaves no trace.
    fn store(self, fragment: String, put: impl FnOnce(&mut Shelf, Entry) -> bool) {
        let entry = self
            .work
            .with_untracked(|work| (!work.embed).then(|| Entry::new(work, fragment)));
        let Some(entry) = entry else {
            return;
        };
        let refused = self.shelf.try_update_value(|shelf| put(shelf, entry)) == Some(false);
        if refused && !self.warned.get_value() {
            self.notice.set(Some(REFUSED.into()));
        }
        self.warned.set_value(refused);
    }

    /// What the address should hold.
    pub fn fragment(self) -> String {
        self.work
            .with_untracked(|work| work.encode_with(&self.view.read_value()))
    }

    fn write(self, history: History) {
        self.address.write(history, self.fragment());
        if self.own.get_value() {
            self.store(self.work.with_untracked(Work::encode), Shelf::revise);
        }
        self.saved_at.set_value(browser::now());
    }

    /// Saves a change that has just been made.
    pub fn save(self, history: History) {
        if history == History::Push {
            self.waiting.cancel();
            self.write(history);
        } else if !self.is_waiting() {
            self.waiting.start(async move {
                // The change itself is drawn first.
                browser::after_frame().await;
                let wait = self.saved_at.get_value() + INTERVAL - browser::now();
                browser::sleep(wait.max(0.0) as i32).await;
                self.write(history);
            });
        }
    }

    /// Saves a change that is still waiting.
    pub fn flush(self) {
        if self.is_waiting() {
            self.waiting.cancel();
            self.write(History::Replace);
        }
    }

    /// Saves what it can as the page goes.
    pub fn leave(self) {
        let latest = self.is_waiting().then(|| self.fragment());
        self.address.leave(latest);
        self.flush();
    }

    /// Ends a piece of work that is about to be replaced, and lists it as it stands if it is
    /// `original`. The address is left alone, since it may be the next work's already.
    pub fn set_aside(self, original: bool) {
        let fragment = || self.work.with_untracked(Work::encode);
        if self.own.get_value() && self.is_waiting() {
            self.store(fragment(), Shelf::revise);
        } else if original {
            self.store(fragment(), |shelf, entry| shelf.keep(&entry));
        }
        self.waiting.cancel();
        self.shelf.update_value(Shelf::let_go);
    }
}
