//! Which new disks may meet disks that are known already.

use crate::arithmetic::{Ball, Precision, Scalar};
use crate::proof::{AsBall, FoundDisk, MixedDisks, are_apart, crossings, largest_reach, sort};

/// A disk with more neighbours than this in its vertical strip counts as meeting one.
const MAX_NEIGHBOURS: usize = 64;

/// Whether a disk in `f64` is small enough for sums and differences with it not to overflow.
pub(super) fn is_tame(hull: &Ball<f64>) -> bool {
    hull.reach() < f64::MAX / 16.0 && hull.center.l1_norm() < f64::MAX / 16.0
}

/// The hull of a disk, with the place of that disk in its list.
#[derive(Clone, Copy)]
pub(super) struct PlacedHull {
    pub ball: Ball<f64>,
    pub place: usize,
}

impl AsBall for PlacedHull {
    type Scalar = f64;

    fn ball(&self) -> &Ball<f64> {
        &self.ball
    }
}

impl PlacedHull {
    pub fn sorted(hulls: Vec<Ball<f64>>) -> Vec<Self> {
        let mut hulls: Vec<_> =
            hulls.into_iter().zip(0..).map(|(ball, place)| Self { ball, place }).collect();
        sort(&mut hulls);
        hulls
    }
}

/// The places of those `new` disks that may meet one of `known`, among those with the sorted and finite
/// `hulls`. The known plain disks must be sorted, and none may reach further than `reach`.
///
/// A disk that is isolated in `f64` keeps other roots far enough away for hulls to decide.
pub(super) fn meeting<W: Scalar>(
    new: &MixedDisks<W>,
    hulls: &[PlacedHull],
    known: &MixedDisks,
    reach: f64,
) -> Vec<usize> {
    let mut places: Vec<_> = crossings(&known.plain, reach, hulls)
        .into_iter()
        .map(|(_, new)| hulls[new].place)
        .collect();
    let old = PlacedHull::sorted(known.fine.iter().map(|disk| disk.ball().hull()).collect());
    for (index, hull) in crossings(&old, largest_reach(&old), hulls) {
        let (old, place) = (known.fine[old[index].place].ball(), hulls[hull].place);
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
    pub hulls: Vec<Ball<f64>>,
    reach: f64,
}

impl Obstacles {
    pub fn new(mut hulls: Vec<Ball<f64>>) -> Self {
        let reach = if hulls.iter().all(is_tame) { largest_reach(&hulls) } else { f64::INFINITY };
        hulls.retain(is_tame);
        sort(&mut hulls);
        Self { hulls, reach }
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
