//! Frees a deep term without a deep stack: a tall node hands its contents to a queue that the outermost one empties.

use super::{Map, Node};
use std::{any::Any, cell::RefCell, mem::take};

/// Terms up to this height are freed by plain recursion.
const SHALLOW: u32 = 32;

thread_local! {
    /// `None` while no tall term is being freed.
    static QUEUE: RefCell<Option<Vec<Box<dyn Any>>>> = const { RefCell::new(None) };
}

#[cold]
fn defer(contents: Box<dyn Any>) {
    let outermost = QUEUE.try_with(|queue| {
        let mut queue = queue.borrow_mut();
        let outermost = queue.is_none();
        queue.get_or_insert_default().push(contents);
        outermost
    });
    if outermost == Ok(true) {
        while let Some(contents) = QUEUE.with_borrow_mut(|queue| queue.as_mut()?.pop()) {
            drop(contents);
        }
        QUEUE.set(None);
    }
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.extent.height() > SHALLOW {
            defer(Box::new(take(&mut self.operands)));
        }
    }
}

impl Drop for Map {
    fn drop(&mut self) {
        if self.height() > SHALLOW {
            defer(Box::new((take(&mut self.entries), self.open.take())));
        }
    }
}
