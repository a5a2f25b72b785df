//! Newton steps and their proved bounds, each from the chart that is nearest to the point.
//!
//! Let A(x) be the sum of the taxicab norms of the coefficients times xᵗ, and let x bound |w| on a disk.
//! In Horner's rule the coefficient of order t is rounded 4t + 3 times on its way to the value, and 4t + 1
//! times on its way to the slope, its own rounding included. On the disk, the model moves by at most A′(x)
//! times the radius, and its slope by A″(x) times that.

use super::Charts;
use super::terms::exponent_of;
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, DoubleDouble, Kernel, Lanes, MAX_WIDTH, Pack, Real, Vectorized,
    choose, load, load_complex, power_of_two, store, store_complex, widened,
};
use crate::enclosure::step_bounds::{Sealed, StepBounds};
use crate::support::Halt;
use num_complex::{Complex, Complex64};

/// z/c_k is computed to this many roundoffs of double-double, where it is below 1.26 in modulus: five for
/// the root of unity, nine for 1/c, and three for each product. What is left over covers underflow in the scaling.
const QUOTIENT_ROUNDINGS: f64 = 26.0;
/// This makes up for the terms of second order in the roundoff, and for the roundings in a bound itself.
const MARGIN: f64 = 1.0 + power_of_two(-30);
/// A Newton step is given up to this modulus of w. The models are still fair there.
const SEARCH_RADIUS: f64 = 1.25;

impl<T: Vectorized> Charts<'_, T> {
    /// About p/p′ at each point that is near a root. It is NaN outside the charts.
    pub fn ratios(&self, points: &[Complex<T>], ratios: &mut [Complex<T>]) -> Result<(), Halt> {
        self.evaluate(points, &vec![0.0; points.len()], ratios).map(drop)
    }

    fn evaluate(
        &self,
        points: &[Complex<T>],
        radii: &[f64],
        ratios: &mut [Complex<T>],
    ) -> Result<Vec<f64>, Halt> {
        self.resources.meter.charge(points.len())?;
        let mut bounds = vec![f64::INFINITY; points.len()];
        self.resources.backend.run(Evaluate {
            charts: self,
            points,
            radii,
            ratios,
            bounds: &mut bounds,
        });
        Ok(bounds)
    }
}

impl<T> Sealed for Charts<'_, T> {}

impl<T: Vectorized> StepBounds<T> for Charts<'_, T> {
    fn step_bounds(&self, centers: &[Complex<T>], radii: &[f64]) -> Result<Vec<f64>, Halt> {
        self.evaluate(centers, radii, &mut centers.to_vec())
    }

    fn multiplicity(&self) -> u64 {
        self.multiplicity
    }
}

struct Evaluate<'a, T> {
    charts: &'a Charts<'a, T>,
    points: &'a [Complex<T>],
    radii: &'a [f64],
    ratios: &'a mut [Complex<T>],
    bounds: &'a mut [f64],
}

impl<T: Vectorized> Kernel for Evaluate<'_, T> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { charts, points, radii, ratios, bounds } = self;
        let (layout, like, fine) = (&charts.layout, T::on(zero), DoubleDouble::on(zero));
        let (one, roundoff, first_angle) = (zero.splat(1.0), like.roundoff(), layout.center.arg());
        // Points and centers are scaled to about 1, so that no quotient leaves the range.
        let shift = power_of_two(-exponent_of(&widened(layout.center)) as i32);
        let origin = Complex::new(fine, fine);
        let (center, whole_error) = (layout.center * shift, zero.splat(charts.error()));
        let inverse = origin.lift(center).reciprocal();
        let unit = zero.splat(center.modulus_above() * layout.reach);
        let inverse_reach = fine.constant(1.0).over(&fine.constant(layout.reach));

        for first in (0..points.len()).step_by(L::WIDTH) {
            let group = first..points.len().min(first + L::WIDTH);
            let (mut rows, mut turns) =
                ([charts.row(0); MAX_WIDTH], [Complex::<DoubleDouble>::default(); MAX_WIDTH]);
            for (lane, z) in points[group.clone()].iter().enumerate() {
                let chart = layout.nearest_chart(z, first_angle);
                (rows[lane], turns[lane]) =
                    (charts.row(layout.reversed(chart)), charts.roots.get(chart, layout.count));
            }
            let z = load_complex(&like, &points[group.clone()]);
            let scaled =
                Complex::new(T::to_fine(&z.re), T::to_fine(&z.im)).scaled(zero.splat(shift));
            let turn = load_complex(&fine, &turns[..group.len()]).mirrored();
            let quotient = scaled.times(&turn).times(&inverse);
            let w = quotient.minus(&origin.lift(Complex64::ONE)).times_real(&inverse_reach);
            let w = Complex::new(T::of_fine(w.re), T::of_fine(w.im));
            // The difference, the product and the conversion round w itself, and |w| is below 1.
            let blur = fine.roundoff().by(QUOTIENT_ROUNDINGS / layout.reach + 6.0) + roundoff;
            let radius =
                load(&zero, &radii[group.clone()], Clone::clone).absolute().by(shift) / unit;
            let (radius, inner) =
                ((radius + blur).by(MARGIN), (w.modulus_above() + blur).by(MARGIN));
            let outer = (inner + radius).by(MARGIN);

            let (mut value, mut slope) = (w.lift(Complex64::ZERO), w.lift(Complex64::ZERO));
            let (mut size, mut steepness, mut half_bend) = (zero, zero, zero);
            let mut error = zero.splat(charts.errors[layout.orders]);
            for order in (0..layout.orders).rev() {
                let coefficient = Complex::new(
                    like.gather(|lane| rows[lane][order]),
                    like.gather(|lane| rows[lane][layout.orders + order]),
                );
                slope = slope.times_plus(&w, &value);
                value = value.times_plus(&w, &coefficient);
                half_bend = half_bend.multiply_add(outer, steepness);
                steepness = steepness.multiply_add(outer, size);
                size = size.multiply_add(outer, coefficient.taxicab());
                error = error.multiply_add(inner, zero.splat(charts.errors[order]));
            }
            let rounding = roundoff * (steepness * outer).by(4.0).plus(&size.by(3.0));
            let value_error = (rounding + blur * steepness + error).by(MARGIN);
            // By Cauchy's estimate, the error of the model on the unit disk bounds that of its slope.
            let rounding = roundoff * (half_bend * outer).by(8.0).plus(&steepness.by(5.0));
            let slope_error =
                (rounding + radius * half_bend.doubled() + whole_error / (one - outer)).by(MARGIN);
            let step = Ball { center: value.clone(), radius: value_error }
                .quotient_above(&Ball { center: slope.clone(), radius: slope_error });
            // The last term is for underflow in the division by the shift.
            let bound = (step * unit).by(MARGIN).by(1.0 / shift) + zero.splat(f64::from_bits(1));
            let bound = outer.if_below(one, bound, zero.splat(f64::INFINITY));
            store(&bound, &mut bounds[group.clone()], |bound| bound);

            // In z a step is R·c_k times that in w. Only its leading digits matter, so `f64` will do.
            let short = Complex::new(quotient.re.signed_size(), quotient.im.signed_size());
            let factor = short.reciprocal().times_real(&zero.splat(layout.reach));
            let factor = Complex::new(T::of_lanes(factor.re), T::of_lanes(factor.im));
            let ratio = value.over(&slope).times(&factor).times(&z);
            let ratio = choose(inner, zero.splat(SEARCH_RADIUS), &ratio, &z.lift(f64::NAN.into()));
            store_complex(&ratio, &mut ratios[group]);
        }
    }
}
