//! Kept for programs that were written against release 0.1.0. New code uses the standard sorts.

use std::cmp::Ordering;

/// Sorts stably by keys that are worked out once each. They may be lengths, but never NaN.
pub fn sort_by_key<T, K: PartialOrd>(items: &mut Vec<T>, mut key: impl FnMut(&T) -> K) {
    let mut keyed: Vec<(K, T)> = items.drain(..).map(|item| (key(&item), item)).collect();
    keyed.sort_by(|(own, _), (other, _)| own.partial_cmp(other).unwrap_or(Ordering::Equal));
    items.extend(keyed.into_iter().map(|(_, item)| item));
}
