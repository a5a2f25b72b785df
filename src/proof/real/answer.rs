//! Answers that have all real roots in a range, and say nothing of the other roots.

use super::Isolation;
use crate::arithmetic::{Precision, ROUNDOFF, Rational, Real, Scalar, Size, Wide};
use crate::enclosure::{Problem, compare_exact};
use crate::proof::gate::Rejection;
use crate::proof::{
    AsBall, Census, Findings, FoundDisk, Gate, RealLine, may_meet_interval, root_at_zero,
};
use num_bigint::BigInt;

impl Isolation {
    /// The answer, if there is a disk inside each interval, in their order. Each then holds the one root of its
    /// interval. The problem must be the one that was isolated.
    pub fn conclude<T: Scalar>(
        &self,
        problem: &Problem,
        mut disks: Vec<FoundDisk<T>>,
        precision: Precision,
    ) -> Result<Findings<FoundDisk<T>>, Rejection> {
        let (range, intervals) = self.result().ok_or(Rejection::Misplaced)?;
        let is_inside = |(disk, [low, high]): (&FoundDisk<T>, &[Wide; 2])| {
            let (center, reach): (Wide, Wide) =
                (disk.ball().center.re.signed_size().into(), disk.ball().reach().into());
            let reach = (reach + center.size().by(4.0 * ROUNDOFF)).rounded_up();
            disk.count() == 1
                && disk.ball().is_on_axis()
                && *low < center - reach
                && center + reach < *high
        };
        if disks.len() != intervals.len() || !disks.iter().zip(intervals).all(is_inside) {
            return Err(Rejection::Misplaced);
        }
        disks.extend(root_at_zero(problem).map(|disk| disk.converted(precision)));
        let roots = intervals.len() as u64 + problem.zero_order;
        let (disks, certificate) = Gate::pass_real(problem, disks, roots, precision)?;
        Ok(Findings::of_real_roots(disks, certificate, range, problem.stated_degree))
    }
}

impl<D: AsBall> Findings<D> {
    /// The answer for a rectangle as one for the real roots in a range, if it has all of those. They have to be in
    /// the rectangle, which they are if the range is, or the part of it in a window with `all` roots of that degree.
    pub fn on_real_axis(
        mut self,
        range: [f64; 2],
        all: Option<(&Census, &BigInt)>,
        degree: u64,
    ) -> Option<Self> {
        let rectangle =
            self.extent().filter(|extent| extent.hole.is_none() && !extent.window.is_round())?;
        let [low, high] = rectangle.window.corners().map(|corner| corner.to_exact());
        let all = all.filter(|(census, degree)| census.roots() == *degree);
        let bounds = all.map(|(census, _)| {
            census.extent().window.bounding().corners().map(|corner| corner.to_exact().re)
        });
        let end = |side: usize| {
            let own = range[side]
                .is_finite()
                .then(|| Rational::from_float(range[side].into()).to_exact().re);
            own.into_iter().chain(bounds.as_ref().map(|bounds| bounds[side].clone()))
        };
        let zero = BigInt::ZERO.into();
        let covers = compare_exact(&low.im, &zero).is_lt()
            && compare_exact(&high.im, &zero).is_gt()
            && end(0).any(|end| compare_exact(&low.re, &end).is_le())
            && end(1).any(|end| compare_exact(&high.re, &end).is_ge());
        let is_lost =
            |disk: &D| disk.ball().is_on_axis() && may_meet_interval(disk.ball(), range, 1.0);
        let has_all = self.is_proved()
            && !self.removed().iter().any(is_lost)
            && !matches!(self.real_line(), RealLine::NotSymmetric);
        (covers && has_all).then(|| {
            self.restrict_to(range, degree);
            self
        })
    }
}
