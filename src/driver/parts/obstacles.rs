//! Which new disks may meet disks that are known already.

use crate::arithmetic::{Ball, DoubleDouble, Precision, Scalar};
use crate::proof::{
    AsBall, Crossing, FoundDisk, MixedDisks, Placed, Sorted, SortedSlice, are_apart, crossings,
};

/// A disk with more neighbours than this in its vertical strip counts as meeting one.
const MAX_NEIGHBOURS: usize = 64;

/// Whether a disk in `f64` is small enough for sums and differences with it not to overflow.
pub(super) fn is_tame(hull: &Ball<f64>) -> bool {
    hull.reach() < f64::MAX / 16.0 && hull.center.l1_norm() < f64::MAX / 16.0
}

/// The places of those `new` disks that may meet a known one, among those with the `hulls`.
///
/// A disk that is isolated in `f64` keeps other roots far enough away for hulls to decide.
pub(super) fn meeting<W: Scalar>(
    new: &MixedDisks<W>,
    hulls: &Sorted<Placed>,
    known_plain: SortedSlice<FoundDisk>,
    known_fine: &[FoundDisk<DoubleDouble>],
) -> Vec<usize> {
    let mut places: Vec<_> =
        crossings(known_plain, hulls.view()).iter().map(|pair| hulls[pair.few].place).collect();
    let old = Sorted::of_finite(Placed::all(known_fine.iter().map(|disk| disk.ball().hull())));
    for Crossing { many, few } in crossings(old.view(), hulls.view()) {
        let (old, place) = (known_fine[old[many].place].ball(), hulls[few].place);
        let is_apart = |new: &FoundDisk<W>| {
            are_apart(&old.converted(Precision::of(&new.ball().center)), new.ball())
        };
        let fine = place.checked_sub(new.plain.len()).map(|index| &new.fine[index]);
        places.extend((!fine.is_some_and(is_apart)).then_some(place));
    }
    places
}

/// A few disks that others are tested against one by one.
pub struct Obstacles {
    pub hulls: Sorted<Ball<f64>>,
    reach: f64,
}

impl Obstacles {
    pub fn new(mut hulls: Vec<Ball<f64>>) -> Self {
        let count = hulls.len();
        hulls.retain(is_tame);
        let hulls = Sorted::of_finite(hulls);
        Self { reach: if hulls.len() == count { hulls.reach() } else { f64::INFINITY }, hulls }
    }

    /// Whether a disk is proved to meet none of them.
    #[inline]
    pub fn are_clear_of(&self, ball: &Ball<f64>) -> bool {
        let (x, margin) = (ball.center.re, 2.0 * (self.reach + ball.reach()));
        let first = self.hulls.partition_point(|other| x - other.center.re > margin);
        let near = self.hulls[first..].iter().take_while(|other| other.center.re - x <= margin);
        let is_clear = |(index, other)| index < MAX_NEIGHBOURS && are_apart(ball, other);
        margin < f64::INFINITY && near.enumerate().all(is_clear)
    }
}
