//! One stable sort for lists of every type. The standard one is compiled anew for each, which costs the page 20 kB.

use std::cmp::Ordering;

#[inline(never)]
fn order(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut places: Vec<usize> = (0..count).collect();
    places.sort_by(|a, b| compare(*a, *b));
    places
}

/// Sorts a list by keys that are worked out once each. They may be lengths, but never NaN.
pub fn sort_by_key<T, K: PartialOrd>(items: &mut Vec<T>, key: impl FnMut(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    let order = order(keys.len(), &|a, b| {
        keys[a].partial_cmp(&keys[b]).unwrap_or(Ordering::Equal)
    });
    let mut old: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(order.into_iter().filter_map(|place| old[place].take()));
}
