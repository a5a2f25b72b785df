//! Runs a program on a batch of points, generic over the scalar, the lanes and the exponent range.

use super::covariance::{Binade, Machine};
use super::{LATE_STAGES, Program};
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Dual, Lanes, Pack, Real, Scaled, Size, choose, load, load_complex,
    power_of_two, store, store_complex,
};
use num_complex::Complex;

/// A result within this factor of the underflow allowance may have lost digits to underflow.
const UNDERFLOW_MARGIN: f64 = power_of_two(200);

impl Program {
    /// p/p′ in the exponent range of `R`. Where that range was left, the ratio is not finite.
    /// Returns whether all ratios are finite.
    #[inline(always)]
    pub(in crate::enclosure) fn plain_ratios<R: Pack>(
        &self,
        like: &R,
        points: &[Complex<R::Scalar>],
        ratios: &mut [Complex<R::Scalar>],
    ) -> bool {
        let (mut slots, mut nan_unless_finite) = (Vec::new(), like.size().constant(0.0));
        let mut is_calm = false;
        for (points, ratios) in points.chunks(R::WIDTH).zip(ratios.chunks_mut(R::WIDTH)) {
            let z = load_complex(like, points);
            let size = z.taxicab();
            let p = self.run_until_escape(z, &mut slots, &mut is_calm);
            // The value matters down to about |z·p′| times the roundoff.
            let one = size.constant(1.0);
            let scale =
                p.slope.taxicab() * size.constant(0.0).if_below(size, size.at_most(one), one);
            let floor = like.underflow().by(UNDERFLOW_MARGIN);
            let nan = p.value.lift(f64::NAN.into());
            let ratio = choose(floor, scale, &p.value.over(&p.slope), &nan);
            nan_unless_finite = ratio.taxicab().times_plus(&one.constant(0.0), &nan_unless_finite);
            store_complex(&ratio, ratios);
        }
        let (zero, one) = (nan_unless_finite.constant(0.0), nan_unless_finite.constant(1.0));
        !zero.any_below(nan_unless_finite.if_below(one, zero, one))
    }

    /// A value and a slope whose quotient is p/p′. No lane's result depends on another lane.
    ///
    /// Points are *calm* if none escapes before the late stages. If the last ones were, these likely are too, and
    /// the early stages run as one. If they are not, those run again one by one, so the result is the same.
    #[inline(always)]
    fn run_until_escape<R: Pack>(
        &self,
        z: Complex<R>,
        slots: &mut Vec<Dual<Complex<R>>>,
        is_calm: &mut bool,
    ) -> Dual<Complex<R>> {
        let (one, never) = (z.re.size().constant(1.0), z.re.size().constant(f64::INFINITY));
        let mut limit =
            z.taxicab().at_least(one).by(256.0 * self.largest_constant) / z.re.roundoff();
        let z = Dual::variable(z);
        let mut current = self.start(&z, slots);
        let mut escaped = current.clone();
        let mut is_running = one;
        let mut is_joined = std::mem::replace(is_calm, !self.joined.is_empty());
        let mut stages = if is_joined { self.joined() } else { &self.stages }.iter();
        while let Some(stage) = stages.next() {
            current = self.run_stage::<_, 0>(stage, current, &z, slots);
            let size = current.value.taxicab();
            // A value that has overflowed may be NaN.
            if std::mem::take(&mut is_joined) && (-one).any_below(size.if_below(limit, -one, one)) {
                (current, stages, *is_calm) = (z.clone(), self.stages.iter(), false);
            } else if limit.any_below(size) {
                *is_calm &= stages.len() < LATE_STAGES;
                let slope =
                    current.slope.times_real(&current.slope.re.constant(stage.remaining_power));
                escaped.value = choose(limit, size, &current.value, &escaped.value);
                escaped.slope = choose(limit, size, &slope, &escaped.slope);
                is_running = limit.if_below(size, -one, is_running);
                limit = limit.if_below(size, never, limit);
                if !(-one).any_below(is_running) {
                    return escaped;
                }
            }
        }
        Dual {
            value: choose(-one, is_running, &current.value, &escaped.value),
            slope: choose(-one, is_running, &current.slope, &escaped.slope),
        }
    }

    /// p/p′, computed with an exponent of its own for every value.
    #[inline(always)]
    pub(super) fn scaled_ratios<R: Pack<Size: Lanes>>(
        &self,
        like: &R,
        points: &[Complex<R::Scalar>],
        ratios: &mut [Complex<R::Scalar>],
    ) {
        let mut slots = Vec::new();
        for (points, ratios) in points.chunks(R::WIDTH).zip(ratios.chunks_mut(R::WIDTH)) {
            let (z, unit) = Scaled::variable(load_complex(like, points));
            store_complex(&self.run(z, &mut slots).ratio().scaled(unit), ratios);
        }
    }

    /// For each disk, an upper bound on |p(center)/p′(z)| for all z in it, or a number that is
    /// not finite. It uses plain balls.
    #[inline(always)]
    pub(super) fn plain_step_bounds<R: Pack<Size: Lanes>>(
        &self,
        like: &R,
        centers: &[Complex<R::Scalar>],
        radii: &[f64],
        bounds: &mut [f64],
    ) {
        let mut slots = (Vec::new(), Vec::new());
        let disks = centers.chunks(R::WIDTH).zip(radii.chunks(R::WIDTH));
        for ((centers, radii), bounds) in disks.zip(bounds.chunks_mut(R::WIDTH)) {
            let radius = load(&like.size(), radii, Clone::clone);
            let disk = Ball { center: load_complex(like, centers), radius };
            let value = self.run(Ball::point(disk.center.clone()), &mut slots.0);
            let slope = self.run(Dual::variable(disk), &mut slots.1).slope;
            store(&value.quotient_above(&slope), bounds, |bound| bound);
        }
    }

    /// The same bound for one disk in each lane, from the tapes.
    #[inline(always)]
    pub(super) fn step_bound_on<R: Real<Size: Binade>>(
        &self,
        machine: &mut Machine<R>,
        disk: Ball<R>,
    ) -> R::Size {
        let mut results = Vec::with_capacity(2);
        for (tape, ball) in self.tapes().iter().zip([Ball::point(disk.center.clone()), disk]) {
            results.push(machine.run(tape, ball));
        }
        results[0].quotient_above(&results[1])
    }
}
