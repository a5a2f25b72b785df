//! Disks in `f64` and in a wider scalar, and which of them meet disks that are known already.

use super::ledger::fold;
use super::overlap::{are_apart, crossings, extract, largest_reach, order};
use crate::answer::Root;
use crate::scalar::{DoubleDouble, Scalar};

/// A disk with more neighbours than this in its vertical strip counts as meeting one.
const MAX_NEIGHBOURS: usize = 64;

/// Disks: most in `f64`, and in a wider scalar those that need it.
#[derive(Clone)]
pub struct Disks<W: Scalar = DoubleDouble> {
    pub plain: Vec<Root>,
    pub fine: Vec<Root<W>>,
}

impl<W: Scalar> Default for Disks<W> {
    fn default() -> Self {
        Self { plain: Vec::new(), fine: Vec::new() }
    }
}

impl<W: Scalar> Disks<W> {
    pub fn len(&self) -> usize {
        self.plain.len() + self.fine.len()
    }

    pub fn append(&mut self, mut other: Self) {
        self.plain.append(&mut other.plain);
        self.fine.append(&mut other.fine);
    }

    /// Replaces each disk by the one that stands for it and its mirror image.
    pub fn fold(&mut self) {
        self.plain.iter_mut().for_each(fold);
        self.fine.iter_mut().for_each(fold);
    }

    /// Disks in another scalar that hold these.
    pub fn converted<U: Scalar>(self, bits: u32) -> Disks<U> {
        let fine = self.fine.iter().map(|root| root.converted(bits)).collect();
        Disks { plain: self.plain, fine }
    }

    /// A disk in `f64` around each disk, with its place: the plain ones come first. They are sorted.
    pub fn hulls(&self) -> Vec<(Root, usize)> {
        let fine = self.fine.iter().map(|root| root.converted(53));
        let mut hulls: Vec<_> = self.plain.iter().copied().chain(fine).zip(0..).collect();
        hulls.sort_by(|a, b| order(&a.0, &b.0));
        hulls
    }

    /// The places of those of the sorted and finite `hulls` whose disks may meet one of `known`. Its
    /// plain disks must be sorted, and none may reach further than `reach`.
    ///
    /// A disk that is isolated in `f64` keeps other roots far enough away for hulls to decide.
    pub fn meeting(&self, hulls: &[(Root, usize)], known: &Disks, reach: f64) -> Vec<usize> {
        let new: Vec<_> = hulls.iter().map(|hull| hull.0).collect();
        let plain = crossings(&known.plain, reach, &new).into_iter().map(|(_, new)| hulls[new].1);
        let known_fine = Disks { plain: Vec::new(), fine: known.fine.clone() };
        let (old, old_places): (Vec<_>, Vec<_>) = known_fine.hulls().into_iter().unzip();
        let fine =
            crossings(&old, largest_reach(&old), &new).into_iter().filter_map(|(old, new)| {
                let (old, place) = (&known.fine[old_places[old]], hulls[new].1);
                let is_apart =
                    |new: &Root<W>| are_apart(&old.converted(new.ball.center.re.precision()), new);
                let fine = place.checked_sub(self.plain.len()).map(|index| &self.fine[index]);
                (!fine.is_some_and(is_apart)).then_some(place)
            });
        plain.chain(fine).collect()
    }

    /// Removes the disks at these places.
    pub fn remove(&mut self, places: &[usize]) {
        let plain = self.plain.len();
        extract(&mut self.fine, places.iter().filter_map(|place| place.checked_sub(plain)));
        extract(&mut self.plain, places.iter().copied().filter(|&place| place < plain));
    }
}

/// Whether a disk in `f64` is small enough for sums and differences with it not to overflow.
pub fn is_tame(hull: &Root) -> bool {
    hull.reach() < f64::MAX / 16.0 && hull.ball.center.l1_norm() < f64::MAX / 16.0
}

/// A few disks that others are tested against one by one.
pub struct Obstacles {
    pub hulls: Vec<Root>,
    reach: f64,
}

impl Obstacles {
    pub fn new(mut hulls: Vec<Root>) -> Self {
        let reach = if hulls.iter().all(is_tame) { largest_reach(&hulls) } else { f64::INFINITY };
        hulls.retain(is_tame);
        hulls.sort_by(order);
        Self { hulls, reach }
    }

    /// Whether a disk is proved to meet none of them.
    #[inline]
    pub fn are_clear_of(&self, disk: &Root) -> bool {
        let (x, margin) = (disk.ball.center.re, 2.0 * (self.reach + disk.reach()));
        let first = self.hulls.partition_point(|other| x - other.ball.center.re > margin);
        let near =
            self.hulls[first..].iter().take_while(|other| other.ball.center.re - x <= margin);
        let is_clear = |(index, other)| index < MAX_NEIGHBOURS && are_apart(disk, other);
        margin < f64::INFINITY && near.enumerate().all(is_clear)
    }
}
