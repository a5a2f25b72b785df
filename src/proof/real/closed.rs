//! Whether a real root is in a closed interval, if its disk meets an end.

use crate::arithmetic::{Ball, Scalar};
use crate::enclosure::{Polynomial, compare_exact};
use num_traits::Zero;

/// The disk must be centered on the axis and hold one distinct root of `p`, which is real. If it holds an end at
/// which p is exactly 0, then that is its root. It is `None` if only a smaller disk can tell.
pub fn is_in_interval<T: Scalar>(
    p: &Polynomial,
    disk: &Ball<T>,
    [low, high]: [f64; 2],
) -> Option<bool> {
    let (center, radius) = (disk.center.re.to_exact()?, T::from_size(disk.radius).to_exact()?);
    let (least, most) = (&center - &radius, &center + &radius);
    let is_at_least = |end: f64, sign: f64| {
        let Some(exact) = end.to_exact() else { return Some(end * sign < 0.0) };
        match (compare_exact(&least, &exact).is_gt(), compare_exact(&most, &exact).is_lt()) {
            (true, _) => Some(sign > 0.0),
            (_, true) => Some(sign < 0.0),
            _ => p.evaluate(end).ok()?.is_zero().then_some(true),
        }
    };
    Some(is_at_least(low, 1.0)? && is_at_least(high, -1.0)?)
}
