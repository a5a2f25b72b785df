//! Growing lists, and sorting and thinning them by their indices.
//!
//! Each use of a sort from the standard library compiles to tens of kilobytes. The sorts here are not
//! generic, so they are compiled once, and they serve wherever sorting is not the main cost.

use std::cmp::Ordering;

/// Appends to a list that may fill much of the memory. It reserves a quarter more, and not as much again.
#[inline]
pub fn push_sparingly<I>(list: &mut Vec<I>, item: I) {
    if list.len() == list.capacity() && list.len() >= 1 << 12 {
        list.reserve_exact(list.len() / 4);
    }
    list.push(item);
}

/// The bytes that such a list has reserved or, if it is nearly full, is about to.
#[inline]
pub fn reserved_bytes<I>(list: &Vec<I>) -> usize {
    let bytes = list.capacity() * size_of::<I>();
    if list.capacity() - list.len() < 4 { bytes + bytes / 4 } else { bytes }
}

/// Sorts indices by a total order. Equal ones keep their places.
pub fn sort_indices(indices: &mut [usize], order: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_by(|&a, &b| order(a, b));
}

/// The indices of the `keys` in ascending order. Among equal keys, `tie` decides, and then the index.
pub fn order_by_key(keys: Vec<f64>, tie: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    // Adding 0 turns −0 into 0.
    let mut pairs: Vec<_> = keys.into_iter().map(|key| key + 0.0).zip(0..).collect();
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0).then_with(|| tie(a.1, b.1)));
    pairs.into_iter().map(|(_, index)| index).collect()
}

/// Moves the item at `sources[k]` to the place k. `sources` must hold each index once.
pub fn permute<I>(items: &mut [I], mut sources: Vec<usize>) {
    debug_assert_eq!(items.len(), sources.len());
    for start in 0..items.len() {
        // Each turn puts one item in its place for good.
        let mut place = start;
        while sources[place] != start {
            let source = std::mem::replace(&mut sources[place], place);
            items.swap(place, source);
            place = source;
        }
        sources[place] = place;
    }
}

/// Removes the items at the given indices, which may repeat, and returns them in order.
pub fn extract<I>(items: &mut Vec<I>, indices: &[usize]) -> Vec<I> {
    if indices.is_empty() {
        return Vec::new();
    }
    let mut is_chosen = vec![false; items.len()];
    indices.iter().for_each(|&index| is_chosen[index] = true);
    let mut flags = is_chosen.into_iter();
    items.extract_if(.., |_| flags.next() == Some(true)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::scalar::tests::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn sorting_by_keys_agrees_with_a_direct_sort(
            mut items in prop::collection::vec((-5..5, 0..3u8), 0..60),
        ) {
            let mut expected = items.clone();
            expected.sort();
            let keys = items.iter().map(|item| f64::from(item.0)).collect();
            let sources = order_by_key(keys, &|a, b| items[a].1.cmp(&items[b].1));
            permute(&mut items, sources);
            prop_assert_eq!(items, expected);
        }
    }
}
