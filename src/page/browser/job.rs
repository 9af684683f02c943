//! Work that goes on between frames, so that no one task holds the page up.

use super::clock::{breathe, now};
use leptos::{prelude::*, task::spawn_local};
use std::pin::{Pin, pin};
use std::task::{Context, Poll, Waker};

/// Milliseconds of work between chances for the browser to draw and to take input.
const SLICE: f64 = 12.0;
/// The first slice is longer, so that most of what the reader asks for is done in one.
const FIRST_SLICE: f64 = 30.0;

/// A place for one piece of work at a time. The work is dropped when other work starts there, or
/// when its part of the page is gone.
#[derive(Clone, Copy)]
pub struct Job {
    turn: StoredValue<u64>,
    busy: RwSignal<bool>,
}

impl Job {
    pub fn new() -> Job {
        Job {
            turn: StoredValue::new(0),
            busy: RwSignal::new(false),
        }
    }

    /// Whether its work has had to wait, and has not ended.
    pub fn is_busy(self) -> bool {
        self.busy.get()
    }

    /// Does some work at once as far as its first wait, and the rest later.
    pub fn start(self, work: impl Future<Output = ()> + 'static) {
        self.start_boxed(Box::pin(work));
    }

    pub fn cancel(self) {
        self.start(async {});
    }

    fn start_boxed(self, mut work: Pin<Box<dyn Future<Output = ()>>>) {
        let mine = self.turn.try_update_value(|turn| {
            *turn += 1;
            *turn
        });
        let wanted = move || mine.is_some() && self.turn.try_get_value() == mine;
        let mut poll = move |context: &mut Context| {
            let progress = if wanted() {
                untrack(|| work.as_mut().poll(context))
            } else {
                Poll::Ready(())
            };
            if wanted() && self.busy.get_untracked() != progress.is_pending() {
                self.busy.set(progress.is_pending());
            }
            progress
        };
        if poll(&mut Context::from_waker(Waker::noop())).is_pending() {
            spawn_local(std::future::poll_fn(poll));
        }
    }
}

/// Calls `step` for one slice of time, and says whether it has finished.
pub fn for_a_slice(mut step: impl FnMut() -> bool) -> bool {
    let end = now() + SLICE;
    loop {
        let finished = step();
        if finished || now() >= end {
            return finished;
        }
    }
}

/// Does the library's paced work, and lets the browser have a turn whenever it has gone on for a
/// while.
pub async fn in_slices<T>(work: impl Future<Output = T>) -> T {
    let (mut work, mut end) = (pin!(work), now() + FIRST_SLICE);
    loop {
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
        if now() >= end {
            breathe().await;
            end = now() + SLICE;
        }
    }
}

/// Lets the browser have a turn, if more than a slice has gone by since `start`.
pub async fn rest_after(start: f64) {
    if now() - start > SLICE {
        breathe().await;
    }
}
