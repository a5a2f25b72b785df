//! Horner's rule in `f64`, on vector lanes.
//!
//! Every few steps each lane divides its sums by a power of two, and from then on the coefficients
//! too. So nothing overflows outside the unit circle, whatever the degree.

use super::RoundedTerm;
use crate::arithmetic::{
    Algebra, Backend, Ball, ComplexOps, Dual, Kernel, Lanes, MAX_WIDTH, ROUNDOFF, Wide, checkpoint,
    load_complex, narrowed,
};
use num_complex::{Complex, Complex64};

/// The first and the last coefficient have to be within two to this power of the largest.
const MAX_SPREAD: i64 = 850;

/// A value and a slope whose quotient is p/p′, and the size below which that value is noise.
pub struct Sample<L> {
    pub p: Dual<Complex<L>>,
    pub noise: L,
}

/// The coefficients of a polynomial in descending order, divided by 2^`exponent` and with their
/// taxicab norms. These are below 3.
pub struct Horner {
    coefficients: Vec<(Complex64, f64)>,
    exponent: i64,
}

impl Horner {
    /// `None` if the coefficients differ too much in size. The first term must be the constant.
    pub fn new(terms: &[RoundedTerm]) -> Option<Self> {
        let top = |(_, a): &RoundedTerm| a.re.hypot(a.im).parts().1;
        let (exponent, leading) = (terms.iter().map(top).max()?, terms.last()?);
        if top(&terms[0]).min(top(leading)) < exponent - MAX_SPREAD {
            return None;
        }
        let mut coefficients = vec![(Complex64::ZERO, 0.0); leading.0 as usize + 1];
        let scale = Wide::new(1.0, -exponent);
        for (power, a) in terms {
            checkpoint(20);
            let a = narrowed(&a.scaled(scale));
            coefficients[(leading.0 - power) as usize] = (a, a.l1_norm());
        }
        Some(Self { coefficients, exponent })
    }

    /// How many steps keep a sum that starts below 4 in range, at points of these moduli.
    #[inline(always)]
    fn block<L: Lanes>(modulus: L) -> usize {
        (900.0 / (modulus.sum().exponent() + 1.0).max(1.0)).clamp(1.0, 128.0) as usize
    }

    /// p and p′, up to one factor in each lane.
    #[inline(always)]
    pub fn sample<L: Lanes>(&self, z: Complex<L>) -> Sample<L> {
        let (modulus, one) = (z.norm_squared().root(), z.re.splat(1.0));
        let (mut value, mut slope) = (z.lift(Complex64::ZERO), z.lift(Complex64::ZERO));
        let (mut sum, mut scale) = (value.re, one);
        for (index, block) in self.coefficients.chunks(Self::block(modulus)).enumerate() {
            if index > 0 {
                let shift = sum.at_least(one).inverse_binade();
                (value, slope) = (value.scaled(shift), slope.scaled(shift));
                (sum, scale) = (sum * shift, scale * shift);
            }
            for &(a, size) in block {
                slope = slope.times_plus(&z, &value);
                value = value.times_plus(&z, &z.lift(a).scaled(scale));
                sum = sum.multiply_add(modulus, scale.by(size));
            }
        }
        Sample { p: Dual { value, slope }, noise: sum.by(2.0 * ROUNDOFF) }
    }

    /// For each point a ball that holds p, or is not finite. The points must be within 2^±201.
    pub fn values(&self, backend: Backend, points: &[Complex64]) -> Vec<Ball<Wide>> {
        backend.run(Values { horner: self, points })
    }

    /// A ball and an exponent whose product holds p(z)/2^`self.exponent`.
    ///
    /// With u = 2^-53, a step bz + a errs by at most (4|b||z| + 2|a|)u, as in `Ball::product`, and
    /// the coefficient is within 1.01|a|u of the true one. `underflow()` covers all underflow in
    /// one step and one shift, and that of the coefficient and its scale.
    #[inline(always)]
    fn enclose<L: Lanes>(&self, z: Complex<L>) -> (Ball<L>, L) {
        let (modulus, one) = (z.modulus_above().rounded_up(), z.re.splat(1.0));
        let (growth, floor) = (modulus.by(4.0 * ROUNDOFF), z.re.underflow());
        let mut value = z.lift(Complex64::ZERO);
        let (mut error, mut exponent, mut scale) = (value.re, value.re, one);
        for (index, block) in self.coefficients.chunks(Self::block(modulus)).enumerate() {
            if index > 0 {
                let step = (value.taxicab() + error).at_least(one).exponent();
                let shift = (-step).power_of_two();
                (value, error) = (value.scaled(shift), error * shift + floor);
                (scale, exponent) = (scale * shift, exponent + step);
            }
            let weight = scale.by(4.0 * ROUNDOFF);
            for &(a, size) in block {
                let rounding = value
                    .taxicab()
                    .multiply_add(growth, weight.multiply_add(one.splat(size), floor));
                error = error.multiply_add(modulus, rounding);
                value = value.times_plus(&z, &z.lift(a).scaled(scale));
            }
        }
        // Each part of the bound is rounded a few times when it arises, and thrice in each step.
        let radius = error.by(1.0 + 4.0 * ROUNDOFF * self.coefficients.len() as f64).rounded_up();
        (Ball { center: value, radius }, exponent)
    }
}

struct Values<'a> {
    horner: &'a Horner,
    points: &'a [Complex64],
}

impl Kernel for Values<'_> {
    type Output = Vec<Ball<Wide>>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let mut values = Vec::with_capacity(self.points.len());
        for points in self.points.chunks(L::WIDTH) {
            checkpoint(2 * self.horner.coefficients.len() as u64);
            let (ball, exponent) = self.horner.enclose(load_complex(&zero, points));
            let mut rows = [[0.0; MAX_WIDTH]; 4];
            for (row, lanes) in
                rows.iter_mut().zip([ball.center.re, ball.center.im, ball.radius, exponent])
            {
                lanes.store(row);
            }
            values.extend((0..points.len()).map(|lane| {
                let wide = |row: usize| {
                    Wide::new(rows[row][lane], rows[3][lane] as i64 + self.horner.exponent)
                };
                Ball { center: Complex::new(wide(0), wide(1)), radius: wide(2) }
            }));
        }
        values
    }
}
