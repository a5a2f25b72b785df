//! The bases other than the powers, and the formula of a series in each.

use crate::arithmetic::{Claim, Constant, checkpoint};
use crate::enclosure::Term;

/// About the nanoseconds of the exact arithmetic for one term.
pub const TERM_WORK: u64 = 1000;
/// The bytes of a rational `Constant` in a list, or of an `ExactNumber`, without long digits.
pub const CONSTANT_BYTES: usize = 168;

/// A basis of polynomials on an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// Chebyshev's polynomials of the first kind, on [−1, 1] by default. The coefficient of T₀ is not halved.
    Chebyshev,
    /// Legendre's polynomials, on [−1, 1] by default. Each is 1 at the upper end.
    Legendre,
    /// The polynomials binomial(n, k)·tᵏ·(1 − t)ⁿ⁻ᵏ, on [0, 1] by default. There are n + 1 coefficients.
    Bernstein,
}

impl Basis {
    /// The ends of the interval that a series in this basis is on, unless another is stated.
    pub fn default_interval(self) -> [f64; 2] {
        if self == Self::Bernstein { [0.0, 1.0] } else { [-1.0, 1.0] }
    }

    /// The series at a point `t` of the default interval.
    pub(crate) fn sum(self, coefficients: &[Constant], t: Term) -> Term {
        // The record counts a coefficient only once it gets to it.
        let _claim = Claim::of(coefficients.len() * CONSTANT_BYTES);
        let (zero, last) = (t.constant(0), coefficients.len() - 1);
        let terms = coefficients.iter().enumerate().inspect(|_| checkpoint(TERM_WORK));
        match self {
            // These two are Clenshaw's recurrence.
            Self::Chebyshev => {
                let twice = t + t;
                let step = |(next, later), (k, a)| {
                    (if k == 0 { t } else { twice } * next - later + a, next)
                };
                terms.rev().fold((zero, zero), step).0
            }
            Self::Legendre => {
                let ratio = |top: usize, bottom: usize| Constant::from(top) / bottom;
                let step = |(next, later): (Term, Term), (k, a): (usize, _)| {
                    (t * ratio(2 * k + 1, k + 1) * next - later * ratio(k + 1, k + 2) + a, next)
                };
                terms.rev().fold((zero, zero), step).0
            }
            Self::Bernstein => {
                let rest = 1 - t;
                let step = |(sum, power): (Term, Term), (k, a): (usize, _)| {
                    (sum * rest + power * a, power * t * (Constant::from(last - k) / (k + 1)))
                };
                terms.fold((zero, t.constant(1)), step).0
            }
        }
    }
}
