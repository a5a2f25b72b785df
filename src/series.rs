//! Polynomials in other bases than the powers, and secular equations. Each is recorded as a formula, so it
//! is evaluated as it was given.

use crate::arithmetic::{Claim, Constant, checkpoint, in_default_mode};
use crate::enclosure::{Coefficient, ExactNumber, Program, Term, compare_exact, exact_number};
use crate::family::Family;
use crate::support::{Error, push_sparingly};
use num_traits::Zero;
use std::convert::identity;

/// The most terms of a series. Its formula then stays within the limit on operations.
pub(crate) const MAX_TERMS: usize = 1 << 20;
/// About the nanoseconds of the exact arithmetic for one term.
const TERM_WORK: u64 = 1000;
/// The bytes of a rational `Constant` in a list, or of an `ExactNumber`, without long digits.
pub(crate) const CONSTANT_BYTES: usize = 168;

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
    fn sum(self, coefficients: &[Constant], t: Term) -> Term {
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

/// What `keep` makes of each number of a list.
fn exact_list<V>(
    list: impl Iterator<Item: Coefficient>,
    keep: impl Fn(ExactNumber) -> V,
) -> Result<Vec<V>, Error> {
    let (mut numbers, mut claim, mut digits) = (Vec::new(), Claim::default(), 0);
    for (index, number) in list.enumerate() {
        if index >= MAX_TERMS {
            return Err(Error::FormulaTooLarge);
        }
        checkpoint(TERM_WORK);
        let number = exact_number(&number, index)?;
        let parts = [&number.re, &number.im];
        digits += parts.iter().map(|x| x.numer().bits() + x.denom().bits()).sum::<u64>() / 8;
        claim.raise_to(index * CONSTANT_BYTES + digits as usize);
        push_sparingly(&mut numbers, keep(number));
    }
    if numbers.is_empty() { Err(Error::NoCoefficients) } else { Ok(numbers) }
}

impl Family {
    /// The series with these coefficients in a basis, on its default interval. That of index 0 comes first.
    ///
    /// ```
    /// use allroots::{Basis, Family, find_all_roots};
    ///
    /// // T₂(x) = 2x² − 1
    /// let roots = find_all_roots(&Family::from_series(Basis::Chebyshev, [0, 0, 1])?)?;
    /// assert!((roots[1].value().re - 0.5f64.sqrt()).abs() < 1e-15);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of a [`Polynomial`](crate::Polynomial), and [`Error::FormulaTooLarge`] for over 2^20 coefficients.
    pub fn from_series(
        basis: Basis,
        coefficients: impl IntoIterator<Item: Coefficient>,
    ) -> Result<Self, Error> {
        Self::from_series_on(basis, coefficients, basis.default_interval())
    }

    /// The same on another interval. The roots are those in the variable of that interval, wherever they lie.
    ///
    /// # Errors
    /// Also [`Error::InvalidOption`] unless the ends are real, and the first is below the second.
    pub fn from_series_on(
        basis: Basis,
        coefficients: impl IntoIterator<Item: Coefficient>,
        interval: [impl Coefficient; 2],
    ) -> Result<Self, Error> {
        Self::of_series(basis, &exact_list(coefficients.into_iter(), Constant::from)?, interval)
    }

    /// There must be 1 to `MAX_TERMS` coefficients.
    pub(crate) fn of_series(
        basis: Basis,
        coefficients: &[Constant],
        interval: [impl Coefficient; 2],
    ) -> Result<Self, Error> {
        let ends =
            interval.each_ref().map(|end| exact_number(end, 0).ok().filter(|end| end.im.is_zero()));
        let [Some(start), Some(end)] = ends else {
            return Err(Error::InvalidOption(
                "an end of the interval is no finite real number; correct it".into(),
            ));
        };
        if compare_exact(&start.re, &end.re).is_ge() {
            return Err(Error::InvalidOption(
                "the interval is empty or reversed; give its lower end first".into(),
            ));
        }
        let [low, high] = basis.default_interval();
        let slope = Constant::from(high - low) / Constant::from(&end - &start);
        // The shift comes first, so that nothing cancels on an interval far from 0.
        let origin = Constant::from(&start) - Constant::from(low) / &slope;
        Self::of(Program::record_once(&mut |x| basis.sum(coefficients, (x - &origin) * &slope))?)
    }

    /// The secular equation Σ a/(z − b) = 1, for the pairs (a, b) of a weight and a pole.
    ///
    /// The weights of equal poles are added, and a pole whose weight is 0 is left out. So no root is a pole.
    ///
    /// ```
    /// use allroots::{Family, find_all_roots};
    ///
    /// let roots = find_all_roots(&Family::from_secular([(2, 0), (3, 1), (-1, 1)])?)?;
    /// assert_eq!(roots.real_roots()?.len(), 2);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// As [`from_series`](Self::from_series). An index counts the pairs.
    pub fn from_secular<A: Coefficient, B: Coefficient>(
        terms: impl IntoIterator<Item = (A, B)>,
    ) -> Result<Self, Error> {
        let (weights, poles): (Vec<_>, Vec<_>) = terms.into_iter().take(MAX_TERMS + 1).unzip();
        // The pairs are there once more while they are sorted, and when they become constants.
        let claim = Claim::of(4 * CONSTANT_BYTES * weights.len());
        let (weights, poles) =
            (exact_list(weights.into_iter(), identity)?, exact_list(poles.into_iter(), identity)?);
        let mut pairs: Vec<_> = weights.into_iter().zip(poles).collect();
        let order = |(_, a): &(_, ExactNumber), (_, b): &(_, ExactNumber)| {
            checkpoint(TERM_WORK);
            compare_exact(&a.re, &b.re).then_with(|| compare_exact(&a.im, &b.im))
        };
        pairs.sort_by(order);
        let constants = |equal: &[(ExactNumber, ExactNumber)]| {
            let weight: ExactNumber = equal.iter().map(|pair| &pair.0).sum();
            (!weight.is_zero()).then(|| (Constant::from(weight), Constant::from(&equal[0].1)))
        };
        let terms: Vec<_> = in_default_mode(|| {
            pairs.chunk_by(|a, b| order(a, b).is_eq()).filter_map(constants).collect()
        });
        drop((pairs, claim));
        Self::of(Program::record_once(&mut |z| {
            let _claim = Claim::of(2 * CONSTANT_BYTES * terms.len());
            let step = |(top, bottom): (Term, Term), (weight, pole): &(Constant, Constant)| {
                checkpoint(TERM_WORK);
                let factor = z - pole;
                (top * factor - bottom * weight, bottom * factor)
            };
            terms.iter().fold((z.constant(1), z.constant(1)), step).0
        })?)
    }
}
