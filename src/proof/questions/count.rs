//! How many roots are inside a region, on its edge and outside it.
//!
//! A disk that is clear of a boundary tells the side of its roots. No disk shows that a root is exactly on a
//! boundary, so the number of such roots is found by symmetry. Once no more roots than that are near it, those are
//! they.

use crate::arithmetic::{Ball, BigFloat, Precision, Scalar, Size, Wide, checkpoint};
use crate::enclosure::{Boundary, Mirrored, Polynomial, RoundedBoundary};
use crate::proof::{AsBall, Findings, are_apart};
use crate::support::{Halt, Meter};
use num_traits::Zero;

/// A mirror image that takes O(d²) long products is computed up to this degree.
const MAX_MIRRORED_DEGREE: u64 = 1 << 13;

/// How the roots lie to a [`Region`](crate::Region), with their multiplicities. The four numbers add up to the degree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Count {
    /// The roots that are proved to be inside.
    pub inside: u64,
    /// The roots that are proved to be exactly on the boundary.
    pub on: u64,
    /// The roots that are proved to be outside.
    pub outside: u64,
    /// The roots whose disks meet the boundary, and of which no more is known.
    pub undecided: u64,
}

/// Where the roots of a disk are. Over several boundaries the last of these counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Side {
    Inside,
    On,
    Undecided,
    Outside,
}

fn side_of<T: Scalar>(boundary: &RoundedBoundary<T>, ball: &Ball<T>) -> Side {
    let distance = boundary.distance(&ball.center);
    match (ball.radius.into() < distance.least && distance.least.is_finite(), distance.is_inside) {
        (true, true) => Side::Inside,
        (true, false) => Side::Outside,
        (false, _) => Side::Undecided,
    }
}

/// For each boundary of a region, the side of each disk of a proved answer.
pub struct Sides<'a> {
    boundaries: &'a [Boundary],
    counts: Vec<u64>,
    sides: Vec<Vec<Side>>,
}

impl Sides<'_> {
    /// The roots whose disks meet a boundary, where they may be on it.
    fn near(&self, boundary: usize) -> u64 {
        let is_near = |(side, _): &(&Side, _)| matches!(side, Side::On | Side::Undecided);
        self.sides[boundary].iter().zip(&self.counts).filter(is_near).map(|(_, count)| count).sum()
    }

    pub fn is_undecided(&self, boundary: usize) -> bool {
        // A root that is outside another boundary is settled, wherever it is to this one.
        let is_outside =
            |index: usize| self.sides.iter().any(|sides| sides[index] == Side::Outside);
        (0..self.counts.len())
            .any(|index| self.sides[boundary][index] == Side::Undecided && !is_outside(index))
    }

    /// Takes the number of roots that are exactly on a boundary. If no more are near it, those are they.
    pub fn settle(&mut self, on: &OnBoundary) {
        if let Some(boundary) = self.boundaries.iter().position(|own| own == on.boundary)
            && self.near(boundary) == on.count
        {
            let undecided =
                self.sides[boundary].iter_mut().filter(|side| **side == Side::Undecided);
            undecided.for_each(|side| *side = Side::On);
        }
    }

    pub fn count(&self) -> Count {
        let mut total = Count::default();
        for (index, count) in self.counts.iter().enumerate() {
            *match self.sides.iter().map(|sides| sides[index]).fold(Side::Inside, Ord::max) {
                Side::Inside => &mut total.inside,
                Side::On => &mut total.on,
                Side::Undecided => &mut total.undecided,
                Side::Outside => &mut total.outside,
            } += count;
        }
        total
    }
}

/// The disks of a proved answer, each as its hull and, on demand, in multiple precision.
pub struct Located<'a> {
    hulls: Vec<Ball<f64>>,
    counts: Vec<u64>,
    is_isolated: bool,
    precision: Precision,
    fine: Box<dyn Fn(usize) -> Ball<BigFloat> + 'a>,
}

impl<'a> Located<'a> {
    /// It is `None` unless the answer is proved.
    pub fn of<D: AsBall>(findings: &'a Findings<D>) -> Option<Self> {
        let disks = findings.disks();
        let used = disks.iter().map(|disk| Precision::of(&disk.ball().center)).max();
        let precision = used.unwrap_or(Precision::DOUBLE).plus(u64::BITS);
        findings.is_proved().then(|| Self {
            hulls: disks.iter().map(|disk| disk.ball().hull()).collect(),
            counts: disks.iter().map(AsBall::count).collect(),
            is_isolated: findings.is_isolated(),
            precision,
            fine: Box::new(move |index| disks[index].ball().converted(precision)),
        })
    }

    fn sides_of(&self, boundary: &Boundary) -> Vec<Side> {
        let (plain, fine) = (boundary.rounded(Precision::DOUBLE), boundary.rounded(self.precision));
        let side = |(index, hull): (usize, &Ball<f64>)| match side_of(&plain, hull) {
            Side::Undecided
                if hull.radius == 0.0
                    && hull.center.is_zero()
                    && boundary.passes_through_zero() =>
            {
                Side::On
            }
            Side::Undecided => side_of(&fine, &(self.fine)(index)),
            side => side,
        };
        self.hulls.iter().enumerate().map(side).collect()
    }

    /// For the region that is on the inner side of each of the boundaries.
    pub fn sides<'b>(&self, boundaries: &'b [Boundary]) -> Sides<'b> {
        Sides {
            boundaries,
            counts: self.counts.clone(),
            sides: boundaries.iter().map(|boundary| self.sides_of(boundary)).collect(),
        }
    }

    /// The number of roots on the boundary, if these disks are small enough to tell, and each holds one distinct
    /// root. The mirror image of each root near the boundary must be a root.
    fn on_mirror(&self, boundary: &Boundary) -> Option<u64> {
        if !self.is_isolated {
            return None;
        }
        let (rounded, mut count) = (boundary.rounded::<BigFloat>(self.precision), 0);
        for (index, side) in self.sides_of(boundary).into_iter().enumerate() {
            if side == Side::Undecided {
                checkpoint(4 * self.hulls.len() as u64);
                // The image of the root is in this disk. If that meets no other, the root is its own image.
                let Ball { center, radius } = (self.fine)(index);
                let moved: Wide = rounded
                    .reflection_bound((rounded.distance(&center).most + radius).rounded_up());
                let around = Ball { center, radius: (radius + moved).rounded_up() };
                let hull = around.hull();
                let is_apart = |other: usize| {
                    (hull.is_finite()
                        && self.hulls[other].is_finite()
                        && are_apart(&hull, &self.hulls[other]))
                        || other == index
                        || are_apart(&around, &(self.fine)(other))
                };
                if !(around.is_finite() && (0..self.hulls.len()).all(is_apart)) {
                    return None;
                }
            }
            count +=
                if matches!(side, Side::On | Side::Undecided) { self.counts[index] } else { 0 };
        }
        Some(count)
    }
}

/// A polynomial whose roots near a boundary have their mirror images among its roots. It has the same roots on
/// that boundary as the one that it was made from.
pub struct Symmetrized<'a> {
    polynomial: Polynomial,
    boundary: &'a Boundary,
    /// Each of those roots has this multiple of its multiplicity.
    factor: u64,
}

/// The number of roots that are exactly on a boundary.
pub struct OnBoundary<'a> {
    boundary: &'a Boundary,
    count: u64,
}

impl<'a> Symmetrized<'a> {
    /// `p` itself if it is its own mirror image, and else its product with that. It is `None` if the numbers are
    /// too long, or if `is_quick` and a product is needed.
    pub fn new(
        p: &Polynomial,
        boundary: &'a Boundary,
        is_quick: bool,
        meter: &Meter,
    ) -> Result<Option<Self>, Halt> {
        let most_terms = if is_quick { 0 } else { MAX_MIRRORED_DEGREE };
        let Some(mirrored) = Mirrored::new(p, boundary, most_terms, meter)? else {
            return Ok(None);
        };
        let (symmetric, factor) = match mirrored.is_symmetric() {
            true => (Some(p.clone()), 1),
            false if is_quick => (None, 2),
            false => (mirrored.product(meter)?, 2),
        };
        Ok(symmetric.map(|polynomial| Self { polynomial, boundary, factor }))
    }

    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// The roots that the first polynomial has on the boundary, if the `disks` of this one are small enough to tell.
    pub fn on_boundary(&self, disks: &Located) -> Option<OnBoundary<'a>> {
        let is_whole = disks.counts.iter().sum::<u64>() == self.polynomial.degree();
        let count = disks.on_mirror(self.boundary).filter(|_| is_whole)? / self.factor;
        Some(OnBoundary { boundary: self.boundary, count })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Region;
    use num_complex::Complex;

    /// Disks on the real axis, by their centers and radii.
    fn disks(list: &[(f64, f64)]) -> Located<'_> {
        let ball = |&(x, radius): &(f64, f64)| Ball { center: Complex::from(x), radius };
        let precision = Precision::LEAST_MULTIPLE;
        let fine = Box::new(move |index: usize| ball(&list[index]).converted(precision));
        Located {
            is_isolated: true,
            hulls: list.iter().map(ball).collect(),
            counts: vec![1; list.len()],
            precision,
            fine,
        }
    }

    #[test]
    fn a_root_is_not_its_own_image_if_another_disk_may_hold_that() {
        let (line, circle) = (Region::left_half_plane(), Region::unit_disk());
        let on = |region: &Region, list| disks(list).on_mirror(&region.boundaries[0]);
        assert_eq!(on(&line, &[(0.05, 0.1), (-0.9, 0.05)]), Some(1));
        assert_eq!(on(&line, &[(0.05, 0.1), (-0.14, 0.02)]), None);
        // The image of 0.7 is 1.43.
        assert_eq!(on(&circle, &[(1.0, 0.3), (3.0, 0.01)]), Some(1));
        assert_eq!(on(&circle, &[(1.0, 0.3), (1.42, 0.01)]), None);
    }

    #[test]
    fn only_the_point_zero_is_on_a_boundary_without_more_ado() {
        let count =
            |radius| disks(&[(0.0, radius)]).sides(&Region::left_half_plane().boundaries).count();
        assert_eq!((count(0.0).on, count(1e-300).undecided), (1, 1));
    }
}
