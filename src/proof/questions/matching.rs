//! Checks someone else's list of roots against the proved ones.

use super::pairing::Pairing;
use crate::arithmetic::{ComplexOps, Radius, Scalar, Size, Wide, checkpoint, to_wide};
use crate::proof::{AsBall, Findings};
use num_complex::Complex;
use std::f64::consts::LOG10_2;

/// About the work of one step along the disks.
const STEP_WORK: u64 = 50;

/// One thing that is wrong with a list of approximations. Each `index` is a place in that list, and
/// each `disk` a place in [`Verification::roots`](crate::Verification::roots).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Mismatch {
    /// An approximation does not have the digits of any root.
    #[non_exhaustive]
    Stray {
        /// The approximation.
        index: usize,
        /// The nearest root, unless there is none.
        disk: Option<usize>,
        /// About how many digits it has of that root.
        digits: f64,
    },
    /// An approximation stands for a root that earlier ones account for.
    #[non_exhaustive]
    Repeated {
        /// The approximation.
        index: usize,
        /// An earlier one for the same root.
        earlier: usize,
    },
    /// Roots that no approximation stands for.
    #[non_exhaustive]
    Missing {
        /// Their disk.
        disk: usize,
        /// How many of its roots are missing.
        count: u64,
    },
}

/// How some approximations stand to the roots.
#[derive(Clone, Debug)]
pub struct Comparison {
    /// Whether it is proved that they pair off with all the roots.
    pub is_proved: bool,
    pub mismatches: Vec<Mismatch>,
    /// The fewest digits of an approximation that was accepted.
    pub digits: f64,
}

impl<D: AsBall> Findings<D> {
    /// Compares finite approximations with the roots. Each may have a relative error of `ratio`, which stands
    /// for a power of ten to about nine digits.
    pub fn compare(&self, approximations: &[Complex<D::Scalar>], ratio: Wide) -> Comparison {
        let pairs = Matcher::new(self.disks()).pair_off(approximations, ratio.by(0.999_999));
        Comparison { is_proved: pairs.is_proved && self.is_proved(), ..pairs }
    }
}

/// The disks in order along a slanted line, which no row of roots is likely to cross at right angles.
struct Matcher<'a, D: AsBall> {
    disks: &'a [D],
    keys: Vec<Key<D::Scalar>>,
    /// What the distance to a root at 0 is measured by.
    zero_scale: Wide,
}

#[derive(PartialEq, PartialOrd)]
struct Key<T> {
    along: T,
    disk: usize,
}

fn key<T: Scalar>(z: &Complex<T>) -> T {
    z.re.times(&z.re.constant(0.4)).plus(&z.im.times(&z.re.constant(0.29)))
}

fn is_zero(root: &impl AsBall) -> bool {
    root.ball().radius == 0.0.into()
}

/// A lower bound on the modulus of each root in a disk, which does not underflow.
fn least_modulus(root: &impl AsBall) -> Wide {
    to_wide(&root.ball().center).modulus_below() - root.ball().radius.into()
}

impl<'a, T: Scalar, D: AsBall<Scalar = T>> Matcher<'a, D> {
    fn new(disks: &'a [D]) -> Self {
        let keyed = |(disk, root): (usize, &D)| Key { along: key(&root.ball().center), disk };
        let mut keys: Vec<_> = disks.iter().enumerate().map(keyed).collect();
        keys.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let sizes = disks.iter().filter(|root| !is_zero(*root)).map(least_modulus);
        Self { disks, keys, zero_scale: sizes.fold(Wide::from(1.0), Size::at_most) }
    }

    /// An upper bound on the relative distance from `z`, before it was rounded, to each root in a disk.
    fn error(&self, z: &Complex<T>, disk: usize) -> Wide {
        let root = &self.disks[disk];
        let grain = if z.taxicab() == 0.0.into() { 0.0.into() } else { z.re.grain() };
        let rounding = (z.taxicab() * z.re.roundoff().at_least(z.im.roundoff())).by(1.01) + grain;
        let distance: Wide =
            (z.minus(&root.ball().center).modulus_above() + root.ball().radius + rounding)
                .rounded_up()
                .into();
        let modulus = if is_zero(root) { self.zero_scale } else { least_modulus(root) };
        if modulus > 0.0.into() { (distance / modulus).rounded_up() } else { f64::INFINITY.into() }
    }

    /// The nearest disk that is `wanted`, if one is within `reach`.
    fn nearest(
        &self,
        z: &Complex<T>,
        mut reach: T::Size,
        mut wanted: impl FnMut(usize) -> bool,
    ) -> Option<usize> {
        let own = key(z);
        let (below, above) = self.keys.split_at(self.keys.partition_point(|key| key.along < own));
        let (mut best, slack) = (None, (z.taxicab() * own.roundoff()).by(4.0));
        for step in 0..below.len().max(above.len()) {
            // A stray point may pass all disks.
            checkpoint(STEP_WORK);
            let pair =
                [below.len().checked_sub(step + 1).map(|index| &below[index]), above.get(step)];
            let near = pair.map(|entry| {
                entry.filter(|key| key.along.minus(&own).size() <= reach.by(0.5) + slack)
            });
            if near.iter().all(Option::is_none) {
                break;
            }
            for disk in near.into_iter().flatten().map(|key| key.disk).filter(|&disk| wanted(disk))
            {
                let distance = z.minus(&self.disks[disk].ball().center).modulus_above();
                if distance <= reach {
                    (best, reach) = (Some(disk), distance);
                }
            }
        }
        best
    }

    /// Gives each approximation a root of its own: the nearest one if that is free.
    fn pair_off(&self, points: &[Complex<T>], tolerance: Wide) -> Comparison {
        let (mut pairing, mut mismatches) =
            (Pairing::new(self.disks.iter().map(AsBall::count)), Vec::new());
        let fits = |index: usize, disk: usize| self.error(&points[index], disk) <= tolerance;
        let nearest_fit = |index: usize, wanted: &mut dyn FnMut(usize) -> bool| {
            let reach = Radius::from_wide(tolerance.by(2.0) * points[index].taxicab().into());
            self.nearest(&points[index], reach, |disk| fits(index, disk) && wanted(disk))
        };
        for (index, z) in points.iter().enumerate() {
            let closest = self.nearest(z, f64::INFINITY.into(), |_| true);
            if let Some(disk) = closest.filter(|&disk| fits(index, disk)) {
                let taken = pairing.add(index, disk, &nearest_fit).err();
                mismatches.extend(taken.map(|earlier| Mismatch::Repeated { index, earlier }));
            } else {
                let digits =
                    closest.map_or(0.0, |disk| (-self.error(z, disk).log2() * LOG10_2).max(0.0));
                mismatches.push(Mismatch::Stray { index, disk: closest, digits });
            }
        }
        mismatches.extend(pairing.missing().map(|(disk, count)| Mismatch::Missing { disk, count }));
        let errors = pairing.pairs().map(|(index, disk)| self.error(&points[index], disk));
        let digits = -errors.fold(Wide::from(0.0), Size::at_least).log2() * LOG10_2;
        Comparison { is_proved: mismatches.is_empty(), mismatches, digits }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::{Alarm, Ball, Cutoff};

    /// Each point at the center of a ring is compared with all its disks.
    #[test]
    fn a_long_comparison_can_be_cancelled() {
        let disk = |k| Ball { center: Complex::cis(f64::from(k)), radius: 1e-15 };
        let disks: Vec<_> = (0..200).map(disk).collect();
        let cutoff = Cutoff { cancelled: Some(std::sync::Arc::new(true.into())), ..Cutoff::NONE };
        let compare = || Matcher::new(&disks).pair_off(&[Complex::ZERO; 200], 1e-9.into());
        assert_eq!(cutoff.run(compare).err(), Some(Alarm::Cancelled));
    }
}
