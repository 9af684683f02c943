//! Long work that can be done a little at a time, so that a page stays alive while it goes on.
//!
//! Such work is an `async fn` that waits for nothing: it only offers to stop now and then. Whoever polls it decides
//! whether to go straight on. Each has a plain function beside it that does all of it at once.

use std::task::{Context, Poll, Waker};

/// Offers to stop here for a while.
pub async fn pause() {
    let mut offered = false;
    let offer = |context: &mut Context| {
        if std::mem::replace(&mut offered, true) {
            return Poll::Ready(());
        }
        context.waker().wake_by_ref();
        Poll::Pending
    };
    std::future::poll_fn(offer).await
}

/// Does all of some work, with no pauses.
pub fn finish<T>(work: impl Future<Output = T>) -> T {
    let mut work = std::pin::pin!(work);
    loop {
        if let Poll::Ready(result) = work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return result;
        }
    }
}

/// Pauses once in so many small pieces of work, which are too quick to pause after each.
pub(crate) struct Every {
    pieces: usize,
    done: usize,
}

impl Every {
    pub fn new(pieces: usize) -> Every {
        Every { pieces, done: 0 }
    }

    pub async fn tick(&mut self) {
        self.done += 1;
        if self.done == self.pieces {
            self.done = 0;
            pause().await;
        }
    }
}

/// Joins texts that are made one by one, with a pause after each.
pub(crate) async fn concatenated(parts: impl Iterator<Item = String>) -> String {
    let mut whole = String::new();
    for part in parts {
        whole += &part;
        pause().await;
    }
    whole
}

/// Frees a long list a part at a time, from its end.
pub(crate) async fn discard<T>(mut items: Vec<T>) {
    while !items.is_empty() {
        items.truncate(items.len().saturating_sub(4_096));
        pause().await;
    }
}
