//! The fragment of the page's address, written no faster than browsers allow.
//!
//! Safari throws on the 101st history call in 30 seconds. So each call spends a token, and no
//! 30 seconds give more than `BURST + 30_000 / REFILL` of them, which is 95.

use super::clock::{now, sleep};
use super::job::Job;
use super::storage::Storage;
use super::window::was_reloaded;
use leptos::prelude::*;
use std::collections::VecDeque;
use wasm_bindgen::JsValue;

const BURST: f64 = 20.0;
/// Milliseconds in which a token comes back.
const REFILL: f64 = 400.0;
/// Tokens that typing and stepping leave, so that a change which Back should undo need not wait.
const RESERVE: f64 = 8.0;
/// Milliseconds before a call that was refused all the same is tried again.
const RETRY: i32 = 5_000;
/// Holds a fragment that was still waiting when the page was left.
const UNWRITTEN: &str = "stepladder.unwritten";

/// Whether a change is one that Back should undo by itself.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum History {
    Push,
    Replace,
}

struct Queue {
    waiting: VecDeque<(History, String)>,
    tokens: f64,
    counted_at: f64,
}

impl Queue {
    /// At most a replacement and then a push ever wait: a later change takes the last one's place.
    fn add(&mut self, history: History, fragment: String) {
        match (self.waiting.back_mut(), history) {
            (None, _) | (Some((History::Replace, _)), History::Push) => {
                self.waiting.push_back((history, fragment))
            }
            (Some((_, last)), _) => *last = fragment,
        }
    }

    /// Makes the calls that it can, and gives the milliseconds until the next, if one is left.
    fn drain(&mut self) -> Option<i32> {
        let time = now();
        self.tokens = BURST.min(self.tokens + (time - self.counted_at) / REFILL);
        self.counted_at = time;
        let pushing = matches!(self.waiting.back(), Some((History::Push, _)));
        let needed = if pushing { 1.0 } else { 1.0 + RESERVE };
        while let Some((history, fragment)) = self.waiting.front() {
            if *fragment != current() {
                if self.tokens < needed {
                    return Some(((needed - self.tokens) * REFILL).ceil() as i32);
                }
                self.tokens -= 1.0;
                if call(*history, fragment).is_err() {
                    return Some(RETRY);
                }
            }
            self.waiting.pop_front();
        }
        None
    }
}

fn current() -> String {
    let hash = window().location().hash().unwrap_or_default();
    hash.trim_start_matches('#').into()
}

fn call(history: History, fragment: &str) -> Result<(), JsValue> {
    let (browser, address) = (window().history()?, format!("#{fragment}"));
    match history {
        History::Push => browser.push_state_with_url(&JsValue::NULL, "", Some(&address)),
        History::Replace => browser.replace_state_with_url(&JsValue::NULL, "", Some(&address)),
    }
}

#[derive(Clone, Copy)]
pub struct Address {
    queue: StoredValue<Queue>,
    writing: Job,
    /// What was still to be written when the page was reloaded.
    unwritten: StoredValue<Option<String>>,
}

impl Address {
    pub fn new() -> Address {
        let unwritten = Storage::Tab.get(UNWRITTEN).filter(|_| was_reloaded());
        Storage::Tab.remove(UNWRITTEN);
        Address {
            unwritten: StoredValue::new(unwritten),
            queue: StoredValue::new(Queue {
                waiting: VecDeque::new(),
                tokens: BURST,
                counted_at: now(),
            }),
            writing: Job::new(),
        }
    }

    /// The whole address that has a given fragment.
    pub fn with_fragment(fragment: &str) -> String {
        let address = window().location().href().unwrap_or_default();
        format!(
            "{}#{fragment}",
            address.split('#').next().unwrap_or_default()
        )
    }

    /// The fragment that the reader has come to. What was waiting belongs to the one before it.
    pub fn arrive(self) -> String {
        self.queue.update_value(|queue| queue.waiting.clear());
        let unwritten = self.unwritten.try_update_value(Option::take).flatten();
        unwritten.unwrap_or_else(current)
    }

    pub fn write(self, history: History, fragment: String) {
        self.queue
            .update_value(|queue| queue.add(history, fragment));
        self.writing.start(async move {
            while let Some(wait) = self.queue.try_update_value(Queue::drain).flatten() {
                sleep(wait).await;
            }
        });
    }

    /// A reload has chosen its address by the time that the page hears of it, so the latest
    /// fragment, if it has yet to be written, is left for the next page.
    pub fn leave(self, latest: Option<String>) {
        let waiting = || {
            self.queue
                .with_value(|queue| Some(queue.waiting.back()?.1.clone()))
        };
        match latest.or_else(waiting) {
            Some(fragment) => drop(Storage::Tab.set(UNWRITTEN, &fragment)),
            None => Storage::Tab.remove(UNWRITTEN),
        }
    }
}
