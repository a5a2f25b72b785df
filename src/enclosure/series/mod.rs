//! Series of Chebyshev's or Legendre's polynomials, with rational coefficients.
//!
//! Their roots come from a [list on the unit circle](CircleList), so the formula is recorded only if that leaves
//! something to do.

mod basis;
mod circle_list;
mod legendre;
#[cfg(test)]
mod tests;

pub use basis::{Basis, CONSTANT_BYTES, TERM_WORK};
pub use circle_list::{CircleCosts, CircleList, RoundedList};

use super::{Footprint, Polynomial, Program};
use crate::arithmetic::{
    Algebra, Claim, ComplexOps, Constant, DoubleDouble, Dual, Precision, Rational, Real, Size,
    Wide, checkpoint, converted, in_default_mode, power_of_two,
};
use crate::support::Error;
use num_complex::Complex;
use std::sync::OnceLock;

/// A sum in double-double that is this share of its terms is no rounding error.
const CLEAR_SHARE: f64 = power_of_two(-80);

/// The polynomial Σ a_k·B_k(t) of x, where t = (x − `origin`)·`slope`.
#[derive(Debug)]
pub struct BasisSeries {
    /// Not that of Bernstein.
    basis: Basis,
    /// The polynomial whose term of power k has the coefficient a_k.
    coefficients: Polynomial,
    /// Both are real, and the slope is positive.
    origin: Rational,
    slope: Rational,
    program: OnceLock<Result<Program, Error>>,
}

impl BasisSeries {
    /// The series on the interval between two real ends, of which the first is the lower.
    ///
    /// # Panics
    /// For the basis of Bernstein.
    pub fn new(basis: Basis, coefficients: Polynomial, [start, end]: [Rational; 2]) -> Self {
        assert!(basis != Basis::Bernstein);
        let half = Rational::power_of_two(-1);
        let (origin, slope) =
            (start.plus(&end).times(&half), end.minus(&start).times(&half).reciprocal());
        Self { basis, coefficients, origin, slope, program: OnceLock::new() }
    }

    pub fn coefficients(&self) -> &Polynomial {
        &self.coefficients
    }

    /// The point x at which t is 0.
    pub fn origin(&self) -> &Rational {
        &self.origin
    }

    pub fn slope(&self) -> &Rational {
        &self.slope
    }

    /// The t at which x is 0.
    pub fn place_of_zero(&self) -> Rational {
        self.origin.times(&self.slope).negated()
    }

    /// Its formula.
    pub fn recorded(&self) -> &Result<Program, Error> {
        self.program.get_or_init(|| in_default_mode(|| self.record()))
    }

    /// Its formula, if that has been recorded.
    pub(super) fn recorded_so_far(&self) -> Option<&Program> {
        self.program.get()?.as_ref().ok()
    }

    fn record(&self) -> Result<Program, Error> {
        let length = self.coefficients.degree() as usize + 1;
        let claim = Claim::of(length * CONSTANT_BYTES);
        let mut constants = vec![Constant::from(0); length];
        for term in &self.coefficients.terms {
            checkpoint(TERM_WORK);
            constants[term.power as usize] = Constant::from(&term.value);
        }
        drop(claim);
        let [origin, slope] = [&self.origin, &self.slope].map(|it| Constant::from(it.to_exact()));
        // The shift comes first, so that nothing cancels on an interval far from 0.
        let program =
            Program::record_once(&mut |x| self.basis.sum(&constants, (x - &origin) * &slope))?;
        Claim::of(program.footprint().held as usize).keep();
        Ok(program)
    }

    /// The memory of its terms, and of its formula once that is recorded.
    pub(super) fn footprint(&self) -> Footprint {
        let recorded = self.recorded_so_far().map(Program::footprint).unwrap_or_default();
        Footprint { held: self.coefficients.footprint().held + recorded.held, ..recorded }
    }

    /// At least this many roots are at x = 0. The formula is asked only if there seem to be more than parity shows.
    pub(super) fn zero_order(&self) -> u64 {
        let is_odd =
            self.origin.is_zero() && self.coefficients.terms.iter().all(|term| term.power % 2 == 1);
        let (sum, [values, slopes]) = self.at_zero();
        let (lowest, sizes) = if is_odd { (sum.slope, slopes) } else { (sum.value, values) };
        let shape = || self.recorded().as_ref().ok()?.checked_shape().ok().map(|it| it.zero_order);
        let more = (lowest.taxicab() <= sizes * CLEAR_SHARE).then(shape).flatten();
        u64::from(is_odd).max(more.unwrap_or(0))
    }

    /// About the value and the slope in t at x = 0, and the sums of the sizes of their terms.
    fn at_zero(&self) -> (Dual<Complex<DoubleDouble>>, [f64; 2]) {
        let place = self.place_of_zero().ball(Precision::LEAST_MULTIPLE).center;
        let t: DoubleDouble = converted::<_, DoubleDouble>(&place, Precision::DOUBLE_DOUBLE).re;
        let (zero, one) = (t.constant(0.0), t.constant(1.0));
        let origin = Complex::new(zero, zero);
        let (mut sum, mut sizes) = (Dual { value: origin, slope: origin }, [0.0; 2]);
        // The values and the slopes of B_(k−1) and of B_k.
        let (mut old, mut now, mut k) = ([zero; 2], [one, zero], 0);
        for term in &self.coefficients.terms {
            while k < term.power {
                checkpoint(50);
                let kept = match self.basis {
                    Basis::Legendre => t.constant(k as f64) / t.constant(k as f64 + 1.0),
                    _ => t.constant(k.min(1) as f64),
                };
                let product = [t * now[0], t * now[1] + now[0]];
                (old, now, k) =
                    (now, [0, 1].map(|j| product[j] + kept * (product[j] - old[j])), k + 1);
            }
            let a = Complex::new(term.value.re.to_fine(), term.value.im.to_fine());
            sum = sum.plus(&Dual { value: a.times_real(&now[0]), slope: a.times_real(&now[1]) });
            sizes = [0, 1].map(|j| sizes[j] + a.taxicab() * (now[j].size() + old[j].size()));
        }
        (sum, sizes)
    }

    /// A lower bound on the coefficient of x^d in B_d(t), for the degree d.
    pub(super) fn leading_factor_below(&self) -> Wide {
        let degree = self.coefficients.degree();
        // That of t^d is 2^(d−1) in T_d. In P_d it is binomial(2d, d)/2^d, which is above 2^d/√(π·(d + 1/2)).
        let share = match self.basis {
            _ if degree == 0 => 1.0,
            Basis::Legendre => (std::f64::consts::PI * (degree as f64 + 0.5)).sqrt().recip(),
            _ => 0.5,
        };
        let slope = self.slope.ball(Precision::LEAST_MULTIPLE).center.re.size().rounded_down();
        // A power d is rounded fewer than d times, which the 34 roundings of each factor make up for.
        slope.doubled().pow(degree).by(share).rounded_down()
    }
}
