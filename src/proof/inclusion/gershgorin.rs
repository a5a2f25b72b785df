//! Disks about d distinct points b_j that hold all roots, from the values of p there alone.
//!
//! Let w_j ≥ |W_j|, where W_j = p(b_j)/(a_d·Π(b_j − b_k)). By Lagrange's formula a root z that is
//! none of the points has Σ W_j/(z − b_j) = −1. So it lies in some disk D(b_j, 8d·w_j), since
//! outside them all the sum is at most 1/8 in size. That stays true as all W_j shrink to 0 together,
//! when the roots move to the points. So a union of m disks that meets no other holds m roots.
//!
//! The root in a disk that meets no other has |W_j/(z − b_j)| ≥ 7/8, so it is within 8/7·w_j of b_j.

use crate::arithmetic::{
    Ball, ComplexOps, MAX_WIDTH, Multiple, Precision, ROUNDOFF, Size, Wide, converted, to_wide,
    widened,
};
use crate::enclosure::{
    ExactPoint, Factor, FactorFacts, PAIR_WORK, PointValue, Separation, separations,
};
use crate::proof::narrowing::merge_meeting;
use crate::proof::{AsBall, FoundDisk, ProvedDisk, UnprovedDisk};
use crate::support::{Halt, Resources, StopReason};

/// A little more than 8/7.
const ALONE: f64 = 1.143;
/// Disks are given in `f64` only if no two points are closer than this fraction of their size.
const PLAIN_GAP: f64 = 1e-14;
/// A job of a thread is about this many pairs of points.
const TASK_PAIRS: usize = 1 << 16;
/// Fine disks get this many bits more than it takes to tell the points apart.
const SPARE_BITS: u32 = 16;

/// A ball that holds the value at a point.
#[derive(Clone, Copy)]
pub struct Value {
    pub ball: Ball<Wide>,
    /// The precision that it took, if it is known at all.
    pub precision: Option<Precision>,
}

impl Value {
    /// The ball that holds every number.
    fn unknown() -> Self {
        let ball = Ball { center: widened(0.0.into()), radius: f64::INFINITY.into() };
        Self { ball, precision: None }
    }

    /// The value in 53 bits.
    pub fn rounded(value: &PointValue, precision: Precision) -> Self {
        let center = to_wide(&value.ball().center);
        let radius = (value.ball().radius + center.taxicab().by(ROUNDOFF)).rounded_up();
        Self { ball: Ball { center, radius }, precision: Some(precision) }
    }
}

/// One point for each root of a factor, with bounds on their corrections. A search chooses the points,
/// but cannot touch what is known at them.
pub struct Corrections {
    factor: FactorFacts,
    points: Vec<ExactPoint>,
    separations: Vec<Separation>,
    values: Vec<Value>,
    bounds: Vec<Wide>,
}

fn task_size(count: usize) -> usize {
    (1 + TASK_PAIRS / count).next_multiple_of(MAX_WIDTH)
}

impl Corrections {
    /// The corrections at these points, from values in `f64` if the factor has them.
    pub fn new(
        factor: &Factor,
        points: Vec<ExactPoint>,
        resources: Resources,
    ) -> Result<Self, Halt> {
        let plain: Option<Vec<_>> = points.iter().map(ExactPoint::plain).collect();
        let values = match factor.values().horner().zip(plain).filter(|_| !points.is_empty()) {
            Some((horner, plain)) => {
                resources.workers.try_ranges(plain.len(), task_size(plain.len()), |range| {
                    resources.meter.charge(range.len())?;
                    let balls = horner.values(resources.backend, &plain[range]).into_iter();
                    let value = |ball| Value { ball, precision: Some(Precision::DOUBLE) };
                    Ok::<_, Halt>(balls.map(value).collect())
                })?
            }
            None => vec![Value::unknown(); points.len()],
        };
        Self::measure(*factor.facts(), points, values, resources)
    }

    /// The corrections at other points. A point that has not moved keeps its value.
    pub fn moved(&self, points: Vec<ExactPoint>, resources: Resources) -> Result<Self, Halt> {
        let old = points.iter().zip(&self.points).zip(&self.values);
        let kept =
            old.map(|((new, old), value)| if new == old { *value } else { Value::unknown() });
        let values = kept.collect();
        Self::measure(self.factor, points, values, resources)
    }

    fn measure(
        factor: FactorFacts,
        points: Vec<ExactPoint>,
        values: Vec<Value>,
        resources: Resources,
    ) -> Result<Self, Halt> {
        // The proof needs one point for each root.
        if points.len() as u64 != factor.degree {
            return Err(StopReason::Stalled.into());
        }
        let separations =
            resources.workers.try_ranges(points.len(), task_size(points.len()), |rows| {
                resources.meter.spend(PAIR_WORK * (rows.len() * points.len()) as u64)?;
                Ok::<_, Halt>(separations(resources.backend, &points, rows))
            })?;
        let mut this = Self { factor, points, separations, values, bounds: Vec::new() };
        this.bounds = (0..this.points.len()).map(|index| this.bound_at(index)).collect();
        Ok(this)
    }

    /// Takes a value that was computed in `precision`, if it is of this factor and of the point at `index`.
    pub fn set_value(&mut self, index: usize, value: &PointValue, precision: Precision) {
        if value.is_of(&self.factor, &self.points[index]) {
            self.values[index] = Value::rounded(value, precision);
            self.bounds[index] = self.bound_at(index);
        }
    }

    /// An upper bound w on a correction, or a number that is not finite. What `product_below` has to spare
    /// covers all roundings here.
    #[inline]
    fn bound_at(&self, index: usize) -> Wide {
        let (value, separation) = (&self.values[index].ball, &self.separations[index]);
        let divisor = self.factor.leading_below * separation.product_below(self.points.len());
        let bound = (value.center.re.hypot(value.center.im) + value.radius) / divisor;
        if divisor > 0.0.into() { bound } else { f64::INFINITY.into() }
    }

    pub fn points(&self) -> &[ExactPoint] {
        &self.points
    }

    pub fn separations(&self) -> &[Separation] {
        &self.separations
    }

    pub fn values(&self) -> &[Value] {
        &self.values
    }

    /// The upper bounds w on the corrections.
    pub fn bounds(&self) -> &[Wide] {
        &self.bounds
    }

    #[inline]
    fn wide_radius(&self, bound: Wide) -> Wide {
        bound.by((8.0 * self.points.len() as f64).rounded_up())
    }

    /// Whether the disks of radius 8d·w are disjoint, since each is short of half the way to any point.
    fn are_apart(&self) -> bool {
        let diameter = self.wide_radius(2.0.into());
        let is_alone =
            |(&bound, separation): (&Wide, &Separation)| bound * diameter < separation.gap;
        self.bounds.iter().zip(&self.separations).all(is_alone)
    }

    /// Disks in `f64` that hold one root of the factor each, if `f64` is enough for that, with room to spare.
    pub fn plain_disks(&self) -> Option<Vec<FoundDisk>> {
        let mut disks = Vec::with_capacity(self.points.len());
        for ((point, bound), separation) in
            self.points.iter().zip(&self.bounds).zip(&self.separations)
        {
            let center =
                point.plain().filter(|z| separation.gap.to_f64() > PLAIN_GAP * z.l1_norm())?;
            let radius = (ALONE * bound.to_f64()).max(f64::MIN_POSITIVE);
            disks.push(
                ProvedDisk::about_one_root(Ball { center, radius }, self.factor.power).into(),
            );
        }
        self.are_apart().then_some(disks)
    }

    /// Disks that together hold all roots of the factor, in at least that precision; or none, if a bound
    /// is not finite.
    pub fn fine_disks(&self, precision: Precision) -> Vec<FoundDisk<Multiple>> {
        let mut unions = Vec::with_capacity(self.points.len());
        for (point, &bound) in self.points.iter().zip(&self.bounds) {
            let z = point.big();
            let center = converted(&z, precision.max(Precision::of(&z)));
            let ball = Ball::<Multiple> { center, radius: self.wide_radius(bound) };
            // A single disk of radius 8d·w need not hold a root.
            unions.push(FoundDisk::from(UnprovedDisk { ball, count: 1 }));
        }
        if !self.are_apart() {
            unions = merge_meeting(unions, None).into_inner();
        }
        let is_finite = unions.iter().all(|union| union.ball().is_finite());
        if !is_finite || unions.iter().map(AsBall::count).sum::<u64>() != self.factor.degree {
            return Vec::new();
        }
        let proved = |union: &FoundDisk<Multiple>| {
            let mut ball = union.ball().clone();
            if union.count() > 1 {
                return ProvedDisk::new(ball, union.count() * self.factor.power).into();
            }
            ball.radius = ball.radius.by(ALONE / (8.0 * self.points.len() as f64));
            ProvedDisk::about_one_root(ball, self.factor.power).into()
        };
        unions.iter().map(proved).collect()
    }

    /// A precision that holds every point, and whose roundings are small against every gap.
    pub fn precision(&self) -> Precision {
        let needed = |(point, separation): (&ExactPoint, &Separation)| {
            let depth = (point.size() / separation.gap).log2().clamp(0.0, 1e8) as u32;
            let depth = if separation.gap > 0.0.into() { depth } else { 0 };
            Precision::of(&point.big()).max(Precision::new(depth))
        };
        let all = self.points.iter().zip(&self.separations).map(needed);
        all.fold(Precision::DOUBLE, Ord::max).plus(SPARE_BITS)
    }
}
