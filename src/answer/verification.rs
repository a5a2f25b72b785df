//! Checks someone else's list of roots against the proved ones.

use super::pairing::Pairing;
use super::{Goal, Root, Roots};
use crate::arithmetic::{ComplexOps, Radius, Scalar, Size, Wide, to_wide};
use crate::proof::AsBall;
use num_complex::Complex;

/// One thing that is wrong with a list of approximations. Each `index` is a place in that list, and
/// each `disk` a place in [`Verification::roots`].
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

/// The verdict on a list of approximations.
#[derive(Clone, Debug)]
pub struct Verification<T: Scalar = f64> {
    roots: Roots<T>,
    mismatches: Vec<Mismatch>,
    digits: f64,
}

impl<T: Scalar> Verification<T> {
    /// Compares finite approximations with the true roots, to the digits of the goal.
    pub(crate) fn new(roots: Roots<T>, approximations: &[Complex<T>], goal: Goal) -> Self {
        // The goal is a power of ten only to about nine digits.
        let (mismatches, worst) =
            Matcher::new(roots.as_slice()).pair_off(approximations, goal.ratio().by(0.999_999));
        Self { roots, mismatches, digits: -worst.log2() * std::f64::consts::LOG10_2 }
    }

    /// Whether it is proved that the approximations pair off with all the roots, counted with
    /// multiplicity, each to the digits asked.
    pub fn is_proved(&self) -> bool {
        self.mismatches.is_empty() && self.roots.is_proved()
    }

    /// What is wrong: first with the approximations, in order, and then what is missing.
    pub fn mismatches(&self) -> &[Mismatch] {
        &self.mismatches
    }

    /// The true roots.
    pub fn roots(&self) -> &Roots<T> {
        &self.roots
    }

    pub(crate) fn into_roots(self) -> Roots<T> {
        self.roots
    }

    /// The fewest digits that an accepted approximation is proved to have; infinite if all are exact.
    pub fn digits(&self) -> f64 {
        self.digits
    }
}

/// The disks in order along a slanted line, which no row of roots is likely to cross at right angles.
struct Matcher<'a, T: Scalar> {
    disks: &'a [Root<T>],
    keys: Vec<(T, usize)>,
    /// What the distance to a root at 0 is measured by.
    zero_scale: Wide,
}

fn key<T: Scalar>(z: &Complex<T>) -> T {
    z.re.times(&z.re.constant(0.4)).plus(&z.im.times(&z.re.constant(0.29)))
}

fn is_zero<T: Scalar>(root: &Root<T>) -> bool {
    root.ball().radius == 0.0.into()
}

/// A lower bound on the modulus of each root in a disk, which does not underflow.
fn least_modulus<T: Scalar>(root: &Root<T>) -> Wide {
    to_wide(&root.ball().center).modulus_below() - root.ball().radius.into()
}

impl<'a, T: Scalar> Matcher<'a, T> {
    fn new(disks: &'a [Root<T>]) -> Self {
        let mut keys: Vec<_> = disks.iter().map(|root| key(&root.ball().center)).zip(0..).collect();
        keys.sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        let sizes = disks.iter().filter(|root| !is_zero(root)).map(least_modulus);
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
        let (below, above) = self.keys.split_at(self.keys.partition_point(|(key, _)| *key < own));
        let (mut best, slack) = (None, (z.taxicab() * own.roundoff()).by(4.0));
        for step in 0..below.len().max(above.len()) {
            let pair =
                [below.len().checked_sub(step + 1).map(|index| &below[index]), above.get(step)];
            let near = pair.map(|entry| {
                entry.filter(|(key, _)| key.minus(&own).size() <= reach.by(0.5) + slack)
            });
            if near.iter().all(Option::is_none) {
                break;
            }
            for &(_, disk) in near.into_iter().flatten().filter(|(_, disk)| wanted(*disk)) {
                let distance = z.minus(&self.disks[disk].ball().center).modulus_above();
                if distance <= reach {
                    (best, reach) = (Some(disk), distance);
                }
            }
        }
        best
    }

    /// Gives each approximation a root of its own: the nearest one if that is free. Returns the largest
    /// error too.
    fn pair_off(&self, points: &[Complex<T>], tolerance: Wide) -> (Vec<Mismatch>, Wide) {
        let (mut pairing, mut mismatches) =
            (Pairing::new(self.disks.iter().map(Root::multiplicity)), Vec::new());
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
                let digits = closest.map_or(0.0, |disk| {
                    (-self.error(z, disk).log2() * std::f64::consts::LOG10_2).max(0.0)
                });
                mismatches.push(Mismatch::Stray { index, disk: closest, digits });
            }
        }
        mismatches.extend(pairing.missing().map(|(disk, count)| Mismatch::Missing { disk, count }));
        let errors = pairing.pairs().map(|(index, disk)| self.error(&points[index], disk));
        (mismatches, errors.fold(Wide::from(0.0), Size::at_least))
    }
}
