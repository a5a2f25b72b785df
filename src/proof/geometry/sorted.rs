//! Lists of disks that are finite and sorted. Every search for overlaps needs that, so it is a type.

use super::AsBall;
use crate::arithmetic::{Ball, Real, Scalar, Size};
use crate::support::{extract, order_by_key, permute};
use std::cmp::Ordering;
use std::ops::{Deref, DerefMut};

/// The type of the radius of a disk.
type RadiusOf<D> = <<D as AsBall>::Scalar as Real>::Size;

/// Orders finite disks by real part, imaginary part, radius and count.
#[inline]
pub fn order<D: AsBall>(a: &D, b: &D) -> Ordering {
    let key = |disk: &D| (disk.ball().radius, disk.count());
    let (z, w) = (&a.ball().center, &b.ball().center);
    if z.re < w.re {
        Ordering::Less
    } else if z.re > w.re {
        Ordering::Greater
    } else {
        (&z.im, key(a)).partial_cmp(&(&w.im, key(b))).unwrap_or(Ordering::Equal)
    }
}

/// Sorts by [`order`]. A list that is made of a few sorted runs takes linear time.
pub fn sort<D: AsBall>(disks: &mut [D]) {
    if const { D::IS_COMMON } {
        disks.sort_by(order);
    } else if !disks.is_sorted_by(|a, b| order(a, b).is_le()) {
        // Rounding to nearest never swaps two numbers.
        let keys = disks.iter().map(|disk| disk.ball().center.re.to_f64()).collect();
        let sources = order_by_key(keys, &|a, b| order(&disks[a], &disks[b]));
        permute(disks, sources);
    }
}

/// Finite disks whose real parts ascend. `L` owns or borrows them.
pub struct Sorted<D: AsBall, L = Vec<D>> {
    list: L,
    /// No disk reaches further.
    reach: RadiusOf<D>,
}

/// A view of [`Sorted`] disks.
pub type SortedSlice<'a, D> = Sorted<D, &'a [D]>;

impl<D: AsBall, L: Clone> Clone for Sorted<D, L> {
    fn clone(&self) -> Self {
        Self { list: self.list.clone(), reach: self.reach }
    }
}

impl<D: AsBall, L: Copy> Copy for Sorted<D, L> {}

impl<D: AsBall, L: Deref<Target = [D]>> Deref for Sorted<D, L> {
    type Target = [D];

    #[inline]
    fn deref(&self) -> &[D] {
        &self.list
    }
}

/// The largest reach of the disks, unless one is not finite.
fn largest_reach<D: AsBall>(disks: &[D]) -> Option<RadiusOf<D>> {
    let (mut largest, mut are_finite) = (RadiusOf::<D>::from(0.0), true);
    for reach in disks.iter().map(|disk| disk.ball().reach()) {
        are_finite &= reach < f64::INFINITY.into();
        largest = largest.at_least(reach);
    }
    are_finite.then_some(largest)
}

impl<D: AsBall, L: Deref<Target = [D]>> Sorted<D, L> {
    /// Sorts the disks by [`order`], unless one is not finite.
    pub fn new(mut list: L) -> Option<Self>
    where
        L: DerefMut,
    {
        let reach = largest_reach(&list)?;
        sort(&mut list);
        Some(Self { list, reach })
    }

    /// The disks as they are, if they are finite and their real parts ascend.
    pub fn checked(list: L) -> Option<Self> {
        let reach = largest_reach(&list)?;
        let ascend = list.is_sorted_by(|a, b| a.ball().center.re <= b.ball().center.re);
        ascend.then_some(Self { list, reach })
    }

    pub fn view(&self) -> SortedSlice<'_, D> {
        Sorted { list: &self.list, reach: self.reach }
    }

    /// A bound on the reach of each disk.
    pub fn reach(&self) -> RadiusOf<D> {
        self.reach
    }

    pub fn into_inner(self) -> L {
        self.list
    }
}

impl<D: AsBall> Sorted<D> {
    /// Sorts those of the disks that are finite.
    pub fn of_finite(mut list: Vec<D>) -> Self {
        let reach = largest_reach(&list).or_else(|| {
            list.retain(|disk| disk.ball().is_finite());
            largest_reach(&list)
        });
        sort(&mut list);
        Self { list, reach: reach.expect("only finite disks are left") }
    }

    /// Removes the disks at some indices, which may repeat, and returns them.
    pub fn extract(&mut self, indices: &[usize]) -> Vec<D> {
        let removed = extract(&mut self.list, indices);
        if removed.iter().any(|disk| disk.ball().reach() == self.reach) {
            self.reach = largest_reach(&self.list).unwrap_or(self.reach);
        }
        removed
    }

    pub fn shrink_to_fit(&mut self) {
        self.list.shrink_to_fit();
    }
}

impl<'a, D: AsBall> SortedSlice<'a, D> {
    /// Takes off the disks whose real parts are below `x`.
    pub fn split_off_below(&mut self, x: &D::Scalar) -> Self {
        let below;
        (below, self.list) =
            self.list.split_at(self.list.partition_point(|disk| disk.ball().center.re < *x));
        Self { list: below, reach: self.reach }
    }
}

/// A disk with the place that it had before it was sorted.
#[derive(Clone)]
pub struct Placed<T: Scalar = f64> {
    pub ball: Ball<T>,
    pub place: usize,
}

impl<T: Scalar> Placed<T> {
    pub fn all(balls: impl IntoIterator<Item = Ball<T>>) -> Vec<Self> {
        balls.into_iter().zip(0..).map(|(ball, place)| Self { ball, place }).collect()
    }
}

impl<T: Scalar> AsBall for Placed<T> {
    type Scalar = T;

    #[inline]
    fn ball(&self) -> &Ball<T> {
        &self.ball
    }
}
