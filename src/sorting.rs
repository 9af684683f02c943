//! The standard stable sort, compiled once. Each direct use of it is a copy of some kilobytes in the
//! page's download, so what the page links sorts through [`Order`].

use std::cmp::Ordering;

/// The swaps that sort some items: the first item with the one at the first place, and so on.
#[inline(never)]
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut order: Vec<usize> = (0..count).collect();
    order.sort_by(|one, other| compare(*one, *other));
    // Where each item is, and which item is in each place, as the swaps are made.
    let (mut place_of, mut item_at): (Vec<usize>, Vec<usize>) =
        (0..count).map(|at| (at, at)).unzip();
    for (at, item) in order.iter_mut().enumerate() {
        let (from, displaced) = (place_of[*item], item_at[at]);
        (place_of[displaced], item_at[from], *item) = (from, displaced, from);
    }
    order
}

fn rearrange<T>(items: &mut [T], swaps: Vec<usize>) {
    for (at, from) in swaps.into_iter().enumerate() {
        items.swap(at, from);
    }
}

/// Stable sorts of a slice.
pub trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    /// Each key is worked out once.
    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if !self.is_sorted_by(|one, other| compare(one, other).is_le()) {
            let swaps = swaps(self.len(), &mut |one, other| {
                compare(&self[one], &self[other])
            });
            rearrange(self, swaps);
        }
    }

    fn order_by_key<K: Ord>(&mut self, key: impl FnMut(&T) -> K) {
        if self.len() > 1 {
            let keys: Vec<K> = self.iter().map(key).collect();
            rearrange(
                self,
                swaps(keys.len(), &mut |one, other| keys[one].cmp(&keys[other])),
            );
        }
    }
}

/// Sorts stably by keys that are worked out once each. They may be lengths, but never NaN.
pub fn sort_by_key<T, K: PartialOrd>(items: &mut Vec<T>, mut key: impl FnMut(&T) -> K) {
    let mut keyed: Vec<(K, T)> = items.drain(..).map(|item| (key(&item), item)).collect();
    keyed.order_by(|(own, _), (other, _)| own.partial_cmp(other).unwrap_or(Ordering::Equal));
    items.extend(keyed.into_iter().map(|(_, item)| item));
}
