//! Long lists.

use crate::page::browser::{self, Job};
use leptos::prelude::*;

/// A long list, of which each frame adds a batch: laying all of it out at once would hold the page
/// up.
pub fn gradually(batch: usize, views: Box<dyn Iterator<Item = AnyView>>) -> AnyView {
    let (views, waiting) = (StoredValue::new_local(Some(views)), Job::new());
    waiting.start(browser::after_frame());
    let shown = move || {
        let mut views = if waiting.is_busy() {
            None
        } else {
            views.try_update_value(Option::take)?
        }?;
        let first: Vec<AnyView> = untrack(|| views.by_ref().take(batch).collect());
        let rest = (first.len() == batch).then(|| untrack(|| gradually(batch, views)));
        Some((first, rest))
    };
    shown.into_any()
}
