//! How many roots are inside a region, on its edge and outside it.
//!
//! A disk that is clear of a boundary tells the side of its roots, and a disk that is not may be replaced by a
//! smaller one. No disk shows that a root is exactly on a boundary. An exact value shows that for a rational
//! point, and symmetry shows it for any other.

use crate::arithmetic::{Ball, BigFloat, ComplexOps, Precision, Scalar, Size, Wide, checkpoint};
use crate::enclosure::{
    Boundary, ExactNumber, Polynomial, Problem, RoundedBoundary, Tier, rational,
};
use crate::proof::{
    AsBall, Extent, Findings, FoundDisk, RealLine, Side, isolated, prove_simple, side_of,
};
use crate::support::{Halt, Meter};
use num_complex::Complex;
use num_traits::Zero;
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// About the work of placing one disk against a boundary in `f64`, or against the other disks.
const DISK_WORK: u64 = 100;
/// And that in multiple precision, for each bit.
const WORK_PER_BIT: u64 = 20;

/// How the roots lie to a [`Region`](crate::Region), with their multiplicities. The four numbers add up to the degree.
/// One that is too large for `u64` is given as `u64::MAX`, and [`BigCount`](crate::BigCount) has it.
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

/// A distance from the center of a ball that holds the mirror images of all its points.
fn reach_of_image<T: Scalar>(boundary: &RoundedBoundary<T>, ball: &Ball<T>) -> Wide {
    let radius: Wide = ball.radius.into();
    let distance = (boundary.distance(&ball.center).most + radius).rounded_up();
    (radius + boundary.reflection_bound(distance)).rounded_up()
}

/// The disks of a proved answer, each as its hull and, on demand, in multiple precision.
pub struct Located<'a> {
    hulls: Vec<Ball<f64>>,
    counts: Vec<u64>,
    is_isolated: bool,
    /// Whether no disk was taken out, so that every root is in one of these.
    is_whole: bool,
    /// That holds only in this part of the plane, if there is one.
    extent: Option<&'a Extent>,
    /// The disks that are known to hold only real roots.
    real: Vec<bool>,
    /// It holds the center of each disk, with a word to spare.
    precision: Precision,
    original: Box<dyn Fn(usize, Precision) -> Ball<BigFloat> + 'a>,
    /// The disks that have taken the place of the original ones.
    smaller: BTreeMap<usize, Ball<BigFloat>>,
}

/// A root is within some distance of the center of a [fine](Located::fine) disk.
struct Nearby {
    disk: usize,
    distance: Wide,
}

impl<'a> Located<'a> {
    /// It is `None` unless the answer is proved.
    pub fn of<D: AsBall>(findings: &'a Findings<D>) -> Option<Self> {
        let disks = findings.disks();
        let used = disks.iter().map(|disk| Precision::of(&disk.ball().center)).max();
        let is_symmetric = !matches!(findings.real_line(), RealLine::NotSymmetric);
        let is_real = |disk: &D| {
            is_symmetric
                && disk.ball().is_on_axis()
                && (disk.count() == 1 || findings.is_isolated())
        };
        findings.is_proved().then(|| Self {
            hulls: disks.iter().map(|disk| disk.ball().hull()).collect(),
            counts: disks.iter().map(AsBall::count).collect(),
            is_isolated: findings.is_isolated(),
            is_whole: findings.removed().is_empty(),
            extent: findings.extent(),
            real: disks.iter().map(is_real).collect(),
            precision: used.unwrap_or(Precision::DOUBLE).plus(u64::BITS),
            original: Box::new(move |index, precision| disks[index].ball().converted(precision)),
            smaller: BTreeMap::new(),
        })
    }

    /// A ball in `f64` that holds a disk.
    pub fn hull(&self, disk: usize) -> &Ball<f64> {
        &self.hulls[disk]
    }

    /// A disk in multiple precision. All have the same.
    pub fn fine(&self, disk: usize) -> Ball<BigFloat> {
        checkpoint(WORK_PER_BIT * u64::from(self.precision.bits()));
        match self.smaller.get(&disk) {
            Some(ball) => ball.converted(self.precision),
            None => (self.original)(disk, self.precision),
        }
    }

    /// The number of roots in a disk.
    pub fn count(&self, disk: usize) -> u64 {
        self.counts[disk]
    }

    /// Whether a disk is known to hold just one distinct root.
    pub fn has_one_root(&self, disk: usize) -> bool {
        self.is_isolated || self.counts[disk] == 1
    }

    /// For each root, whether it is proved to be one of those of its disk. No disk may be named twice.
    ///
    /// Each root is in some disk. So it is in this one if no other comes within its distance.
    fn own(&self, roots: &[Nearby]) -> Vec<bool> {
        if roots.is_empty() || !self.is_whole {
            return vec![false; roots.len()];
        }
        checkpoint(DISK_WORK * self.hulls.len() as u64);
        let (mut hulls, mut distances) = (self.hulls.clone(), vec![None; self.hulls.len()]);
        for &Nearby { disk, distance } in roots.iter().filter(|root| root.distance.is_finite()) {
            let room = distance.to_f64() + f64::MIN_POSITIVE;
            hulls[disk].radius = (hulls[disk].radius + room).rounded_up();
            distances[disk] = Some(distance);
        }
        let mut is_alone = isolated(&hulls);
        // Two disks can meet only if neither hull is alone.
        let crowded: Vec<_> = (0..hulls.len()).filter(|&disk| !is_alone[disk]).collect();
        let widened = |&disk: &usize| {
            let Ball { center, radius } = self.fine(disk);
            Ball { center, radius: radius.at_least(distances[disk].unwrap_or(radius)) }
        };
        let balls: Vec<_> = crowded.iter().map(widened).collect();
        crowded.iter().zip(isolated(&balls)).for_each(|(&disk, alone)| is_alone[disk] = alone);
        let side = self.extent.map(|extent| extent.locator(self.precision));
        let is_known = |root: &Nearby| {
            let ball = || Ball { center: self.fine(root.disk).center, radius: root.distance };
            side.as_ref().is_none_or(|side| side(&ball()) == Side::Inside)
        };
        roots
            .iter()
            .map(|root| is_alone[root.disk] && root.distance.is_finite() && is_known(root))
            .collect()
    }

    /// A root in a ball, which must have the precision of the disks, as it is seen from a disk.
    fn nearby(&self, disk: usize, ball: &Ball<BigFloat>) -> Nearby {
        let offset = ball.center.minus(&self.fine(disk).center).modulus_above();
        Nearby { disk, distance: (offset + ball.radius).rounded_up() }
    }

    /// The sides as far as the hulls tell, for the region that is on the inner side of each of the boundaries.
    pub fn sides(self, boundaries: &'a [Boundary]) -> Sides<'a> {
        let sides_of = |boundary: &Boundary| {
            let plain = boundary.rounded(Precision::DOUBLE);
            let side = |hull: &Ball<f64>| {
                checkpoint(DISK_WORK);
                let is_zero = hull.radius == 0.0 && hull.center.is_zero();
                match side_of(&plain, hull) {
                    Side::Undecided if is_zero && boundary.passes_through(&Zero::zero()) => {
                        Side::On
                    }
                    side => side,
                }
            };
            self.hulls.iter().map(side).collect()
        };
        Sides { sides: boundaries.iter().map(sides_of).collect(), boundaries, disks: self }
    }
}

/// For each boundary of a region, the side of each disk of a proved answer.
pub struct Sides<'a> {
    disks: Located<'a>,
    boundaries: &'a [Boundary],
    sides: Vec<Vec<Side>>,
}

impl<'a> Sides<'a> {
    pub fn disks(&self) -> &Located<'a> {
        &self.disks
    }

    /// The disks whose side of one boundary is not known.
    pub fn undecided(&self, boundary: usize) -> Vec<usize> {
        let sides = &self.sides[boundary];
        (0..sides.len()).filter(|&disk| sides[disk] == Side::Undecided).collect()
    }

    /// Whether a boundary keeps a root undecided. One that is outside another boundary is settled, wherever it
    /// is to this one.
    pub fn is_open(&self, boundary: usize) -> bool {
        let is_outside = |disk: usize| self.sides.iter().any(|sides| sides[disk] == Side::Outside);
        !self.undecided(boundary).into_iter().all(is_outside)
    }

    /// Judges the undecided disks in multiple precision.
    pub fn sharpen(&mut self) {
        for (index, boundary) in self.boundaries.iter().enumerate() {
            let undecided = self.undecided(index);
            if !undecided.is_empty() {
                let rounded = boundary.rounded(self.disks.precision);
                for disk in undecided {
                    self.sides[index][disk] = side_of(&rounded, &self.disks.fine(disk));
                }
            }
        }
    }

    /// Replaces disks about simple roots by smaller ones about these points, where those can be proved. The
    /// disks must be in ascending order.
    pub fn shrink<T: Tier>(
        &mut self,
        problem: &Problem,
        disks: &[usize],
        points: &[Complex<T>],
    ) -> Result<(), Halt> {
        let (located, mut smaller) = (&mut self.disks, Vec::new());
        let precisions = points.iter().map(|z| Precision::of(z).plus(u64::BITS));
        located.precision = precisions.fold(located.precision, Ord::max);
        for (&disk, proved) in disks.iter().zip(prove_simple(problem, points)?) {
            let ball = proved.map(|it| FoundDisk::from(it).ball().converted(located.precision));
            let is_new = smaller.last().is_none_or(|(last, _)| *last < disk);
            let is_smaller = |ball: &Ball<BigFloat>| ball.radius < located.fine(disk).radius;
            if is_new && located.counts[disk] == 1 {
                smaller.extend(ball.filter(is_smaller).map(|ball| (disk, ball)));
            }
        }
        let nearby = smaller.iter().map(|(disk, ball)| located.nearby(*disk, ball));
        let is_own = located.own(&nearby.collect::<Vec<_>>());
        for ((disk, ball), _) in smaller.into_iter().zip(is_own).filter(|(_, is_own)| *is_own) {
            located.hulls[disk] = ball.hull();
            located.smaller.insert(disk, ball);
        }
        Ok(())
    }

    /// Settles each disk whose roots are all at the point that `guess` names for its hull, if that is on the
    /// boundary and exact arithmetic shows it. What was settled before a `Halt` is lost.
    pub fn try_points(
        &mut self,
        problem: &Problem,
        boundary: usize,
        guess: &dyn Fn(&Ball<f64>) -> Option<ExactNumber>,
    ) -> Result<(), Halt> {
        let (located, mut roots) = (&self.disks, Vec::new());
        for disk in self.undecided(boundary) {
            checkpoint(DISK_WORK);
            if let Some(point) = guess(located.hull(disk))
                && self.boundaries[boundary].passes_through(&point)
                && problem.vanishes_at(&rational(&point), located.counts[disk])?
            {
                roots.push(located.nearby(disk, &rational(&point).ball(located.precision)));
            }
        }
        self.put_on(boundary, &roots);
        Ok(())
    }

    /// Settles the real roots, if the boundary is a level line.
    pub fn take_real_roots(&mut self, boundary: usize) {
        let side = match self.boundaries[boundary].side_of_real_axis() {
            Some(Ordering::Less) => Side::Inside,
            Some(Ordering::Equal) => Side::On,
            Some(Ordering::Greater) => Side::Outside,
            None => return,
        };
        let real = self.undecided(boundary).into_iter().filter(|&disk| self.disks.real[disk]);
        real.for_each(|disk| self.sides[boundary][disk] = side);
    }

    /// Puts each disk on the boundary that is proved to own its root.
    fn put_on(&mut self, boundary: usize, roots: &[Nearby]) {
        for (root, _) in roots.iter().zip(self.disks.own(roots)).filter(|(_, is_own)| *is_own) {
            self.sides[boundary][root.disk] = Side::On;
        }
    }

    /// A root beyond a window, or one that was taken out, may be on a boundary too.
    fn has_all_roots(&self) -> bool {
        self.disks.is_whole && self.disks.extent.is_none()
    }

    /// The boundary of a symmetric part, if these are the disks of all of that part and of nothing else.
    fn mirror_of(&self, part: &SymmetricPart) -> Option<usize> {
        let is_whole = self.has_all_roots()
            && self.disks.counts.iter().sum::<u64>() == part.polynomial.degree();
        self.boundaries.iter().position(|own| std::ptr::eq(own, part.boundary)).filter(|_| is_whole)
    }

    /// Settles the roots that are their own mirror images, if the polynomial is all of its symmetric part. The
    /// image of a root is a root. If that is in the same disk, which holds no other, the root is on the boundary.
    pub fn reflect(&mut self, part: &SymmetricPart) {
        let Some(boundary) = self.mirror_of(part) else { return };
        let plain = part.boundary.rounded(Precision::DOUBLE);
        let fine = part.boundary.rounded(self.disks.precision);
        for is_fine in [false, true] {
            let image = |disk: usize| {
                checkpoint(DISK_WORK);
                let distance = match is_fine {
                    true => reach_of_image(&fine, &self.disks.fine(disk)),
                    false => reach_of_image(&plain, self.disks.hull(disk)),
                };
                Nearby { disk, distance }
            };
            let undecided = self.undecided(boundary).into_iter();
            let images = undecided.filter(|&disk| self.disks.has_one_root(disk)).map(image);
            self.put_on(boundary, &images.collect::<Vec<_>>());
        }
    }

    /// The roots whose disks meet a boundary, where they may be on it.
    fn near(&self, boundary: usize) -> u64 {
        let is_near = |(side, _): &(&Side, _)| matches!(side, Side::On | Side::Undecided);
        let sides = self.sides[boundary].iter().zip(&self.disks.counts);
        sides.filter(is_near).map(|(_, count)| count).sum()
    }

    /// The roots on the boundary of a symmetric part, if these are its disks and all are decided.
    pub fn on_boundary<'b>(&self, part: &SymmetricPart<'b>) -> Option<OnBoundary<'b>> {
        let index = self.mirror_of(part).filter(|&index| self.undecided(index).is_empty())?;
        Some(OnBoundary { boundary: part.boundary, count: self.near(index) })
    }

    /// Takes the number of roots that are exactly on a boundary. If no more are near it, those are they.
    pub fn settle(&mut self, on: &OnBoundary) {
        if let Some(boundary) =
            self.boundaries.iter().position(|own| std::ptr::eq(own, on.boundary))
            && self.has_all_roots()
            && self.near(boundary) == on.count
        {
            self.undecided(boundary).iter().for_each(|&disk| self.sides[boundary][disk] = Side::On);
        }
    }

    pub fn count(&self) -> Count {
        let mut total = Count::default();
        for (index, count) in self.disks.counts.iter().enumerate() {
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

/// The [factor](Boundary::symmetric_part) of a polynomial that is its own mirror image in a boundary.
pub struct SymmetricPart<'a> {
    polynomial: Polynomial,
    boundary: &'a Boundary,
}

/// The number of roots that are exactly on a boundary.
pub struct OnBoundary<'a> {
    boundary: &'a Boundary,
    count: u64,
}

impl<'a> SymmetricPart<'a> {
    /// It is `None` if the numbers are too long.
    pub fn of(p: &Polynomial, boundary: &'a Boundary, meter: &Meter) -> Result<Option<Self>, Halt> {
        Ok(boundary.symmetric_part(p, meter)?.map(|polynomial| Self { polynomial, boundary }))
    }

    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Region;
    use num_bigint::BigInt;
    use num_rational::BigRational;

    /// Disks on the real axis, by their centers and radii.
    fn disks(list: &[(f64, f64)]) -> Located<'_> {
        let ball = |&(x, radius): &(f64, f64)| Ball { center: Complex::from(x), radius };
        Located {
            is_isolated: true,
            is_whole: true,
            extent: None,
            real: vec![false; list.len()],
            hulls: list.iter().map(ball).collect(),
            counts: vec![1; list.len()],
            precision: Precision::LEAST_MULTIPLE,
            original: Box::new(move |index, precision| ball(&list[index]).converted(precision)),
            smaller: BTreeMap::new(),
        }
    }

    #[test]
    fn a_root_is_not_its_own_image_if_another_disk_may_hold_that() {
        let (line, circle) = (Region::left_half_plane(), Region::unit_disk());
        let on = |region: &Region, list| {
            let polynomial = "x^2 - 1".parse().unwrap();
            let part = SymmetricPart { polynomial, boundary: &region.boundaries[0] };
            let mut sides = disks(list).sides(&region.boundaries);
            sides.reflect(&part);
            sides.on_boundary(&part).map(|on| on.count)
        };
        assert_eq!(on(&line, &[(0.05, 0.1), (-0.9, 0.05)]), Some(1));
        assert_eq!(on(&line, &[(0.05, 0.1), (-0.14, 0.02)]), None);
        // The image of 0.7 is 1.43.
        assert_eq!(on(&circle, &[(1.0, 0.3), (3.0, 0.01)]), Some(1));
        assert_eq!(on(&circle, &[(1.0, 0.3), (1.42, 0.01)]), None);
        // These are the disks of more than the part.
        assert_eq!(on(&circle, &[(1.0, 0.01), (3.0, 0.01), (5.0, 0.01)]), None);
    }

    #[test]
    fn only_the_point_zero_is_on_a_boundary_without_more_ado() {
        let region = Region::left_half_plane();
        let count = |radius| disks(&[(0.0, radius)]).sides(&region.boundaries).count();
        assert_eq!((count(0.0).on, count(1e-300).undecided), (1, 1));
    }

    #[test]
    fn a_disk_takes_no_root_of_another() {
        let (p, region) = ("(x + 1)(x - 1.05)".parse::<Polynomial>().unwrap(), Region::unit_disk());
        let problem = Problem::unlimited(&p).unwrap();
        let mut sides = disks(&[(-1.0, 0.1), (1.0, 0.1)]).sides(&region.boundaries);
        let mut on_after = |top: i32, bottom: i32| {
            let guess = |_: &_| Some(BigRational::new(top.into(), bottom.into()).into());
            sides.try_points(&problem, 0, &guess).unwrap();
            sides.count().on
        };
        // These are no root, and not on the circle.
        assert_eq!([on_after(1, 1), on_after(21, 20)], [0, 0]);
        let guess = |hull: &Ball<f64>| {
            Some(BigRational::from(BigInt::from(-1)).into()).filter(|_| hull.center.re > 0.0)
        };
        sides.try_points(&problem, 0, &guess).unwrap();
        assert_eq!(sides.count().on, 0);
        for (disk, outside) in [(0, 0), (1, 1)] {
            sides.shrink(&problem, &[disk], &[Complex::from(1.05)]).unwrap();
            sides.sharpen();
            assert_eq!(sides.count().outside, outside);
        }
    }
}
