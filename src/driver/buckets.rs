//! Sorts by dealing items into buckets, in linear time if they are spread about evenly.

use std::ops::RangeInclusive;

/// Fewer items are quick to sort anyway. With more, the copy would leave the cache.
pub(super) const LENGTHS: RangeInclusive<usize> = 1 << 10..=1 << 16;

/// Sorts by `place`, and then each bucket by `sort_bucket`. Whatever the places are, no item is lost.
pub(super) fn sort<I: Clone>(
    items: &mut [I],
    place: impl Fn(&I) -> f64,
    sort_bucket: impl Fn(&mut [I]),
) {
    let widen = |(low, high): (f64, f64), x: f64| (low.min(x), high.max(x));
    let (low, high) = items.iter().map(&place).fold((f64::MAX, f64::MIN), widen);
    let count = items.len() as u32;
    let scale = f64::from(count) / (high - low);
    // A span of 0 or infinity gives NaN, which the cast turns into the first bucket.
    let bucket = |item| (((place(item) - low) * scale) as u32).min(count - 1);
    let buckets: Vec<u32> = items.iter().map(bucket).collect();

    let mut bounds = vec![0u32; items.len() + 1];
    buckets.iter().for_each(|&bucket| bounds[bucket as usize] += 1);
    (1..bounds.len()).for_each(|index| bounds[index] += bounds[index - 1]);
    let originals = items.to_vec();
    for (item, bucket) in originals.into_iter().zip(buckets) {
        let bound = &mut bounds[bucket as usize];
        *bound -= 1;
        items[*bound as usize] = item;
    }
    for pair in bounds.windows(2).filter(|pair| pair[1] > pair[0] + 1) {
        sort_bucket(&mut items[pair[0] as usize..pair[1] as usize]);
    }
}

#[cfg(test)]
mod tests {
    use crate::arithmetic::scalar::tests::seeded;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(seeded(200))]

        #[test]
        fn agrees_with_a_comparison_sort(
            steps in prop::collection::vec(-40..40, 0..200),
            center in prop::sample::select(vec![0.0, 1.0, -2.0, 1e300]),
            unit in prop::sample::select(vec![0.0, 5e-324, 1e-16, 0.1, 4e306]),
        ) {
            let places = steps.into_iter().map(|step| center + f64::from(step) * unit);
            let mut items: Vec<_> = places.zip(0..).collect();
            let order = |a: &(f64, u32), b: &(f64, u32)| a.partial_cmp(b).unwrap();
            let mut expected = items.clone();
            expected.sort_by(order);
            super::sort(&mut items, |item| item.0, |bucket| bucket.sort_by(order));
            prop_assert_eq!(items, expected);
        }
    }
}
