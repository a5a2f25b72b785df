//! Polynomials in other bases than the powers, and secular equations. Each is evaluated as it was given.

use crate::arithmetic::{Claim, Constant, checkpoint, in_default_mode};
use crate::enclosure::{
    Basis, BasisSeries, CONSTANT_BYTES, Coefficient, ExactNumber, MAX_LENGTH, Polynomial, Program,
    TERM_WORK, Term, compare_exact, exact_number, rational,
};
use crate::family::Family;
use crate::support::{Error, push_sparingly};
use num_traits::Zero;
use std::convert::identity;

/// The most terms of a series that is recorded at once. Its formula then stays within the limit on operations.
pub(crate) const MAX_TERMS: usize = 1 << 20;
/// The most terms of any other. Its circle list is twice as long.
pub(crate) const MAX_RATIONAL_TERMS: usize = MAX_LENGTH / 2;

/// The ends of an interval, if they are real and in order.
fn exact_interval(interval: [impl Coefficient; 2]) -> Result<[ExactNumber; 2], Error> {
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
    Ok([start, end])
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
    /// Those of a [`Polynomial`](crate::Polynomial), and [`Error::FormulaTooLarge`] for over 2^23 coefficients, or 2^20
    /// in the basis of Bernstein.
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
        if basis == Basis::Bernstein {
            return Self::of_series(
                basis,
                &exact_list(coefficients.into_iter(), Constant::from)?,
                interval,
            );
        }
        let mut rest = coefficients.into_iter();
        let list = Polynomial::from_ascending(rest.by_ref().take(MAX_RATIONAL_TERMS));
        rest.next().map_or(Ok(()), |_| Err(Error::FormulaTooLarge))?;
        Self::of_rational_series(basis, list?, interval)
    }

    /// The terms of the `list` give the coefficients of a series that is not in the basis of Bernstein.
    pub(crate) fn of_rational_series(
        basis: Basis,
        list: Polynomial,
        interval: [impl Coefficient; 2],
    ) -> Result<Self, Error> {
        if list.degree() >= MAX_RATIONAL_TERMS as u64 {
            return Err(Error::FormulaTooLarge);
        }
        let ends = exact_interval(interval)?;
        Ok(Self::of_basis_series(in_default_mode(|| {
            BasisSeries::new(basis, list, ends.each_ref().map(rational))
        })))
    }

    /// There must be 1 to `MAX_TERMS` coefficients.
    pub(crate) fn of_series(
        basis: Basis,
        coefficients: &[Constant],
        interval: [impl Coefficient; 2],
    ) -> Result<Self, Error> {
        let [start, end] = exact_interval(interval)?;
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
    /// As [`from_series`](Self::from_series) for the basis of Bernstein. An index counts the pairs.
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
