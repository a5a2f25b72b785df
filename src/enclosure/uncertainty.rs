//! Coefficients that are known only within bounds.

use super::{BasisSeries, Polynomial};
use crate::arithmetic::{Precision, ROUNDOFF, Rational, Real, Size, Wide, checkpoint};
use crate::support::Error;
use num_complex::Complex;

/// How far the true coefficients may be from those of a [`Polynomial`]. Each may be off in any complex
/// direction. [`Solver::solve_uncertain`](crate::Solver::solve_uncertain) takes it.
#[derive(Clone, Debug, PartialEq)]
pub struct Uncertainty(Bounds);

#[derive(Clone, Debug, PartialEq)]
enum Bounds {
    Relative(f64),
    Ascending(Vec<f64>),
}

impl Uncertainty {
    /// Each coefficient is within this fraction of its modulus. One that is 0 is then exact.
    pub fn relative(fraction: f64) -> Self {
        Self(Bounds::Relative(fraction))
    }

    /// A radius for each coefficient, with that of the constant term first.
    pub fn ascending(radii: impl IntoIterator<Item = f64>) -> Self {
        Self(Bounds::Ascending(radii.into_iter().take(super::MAX_LENGTH + 1).collect()))
    }

    /// A radius for each coefficient, with that of the constant term last.
    pub fn descending(radii: impl IntoIterator<Item = f64>) -> Self {
        let mut radii: Vec<_> = radii.into_iter().take(super::MAX_LENGTH + 1).collect();
        radii.reverse();
        Self(Bounds::Ascending(radii))
    }
}

/// Bounds on what an uncertainty may add to a polynomial.
pub struct Perturbation {
    /// The powers whose coefficients are uncertain, in ascending order, each with an upper bound on its radius.
    radii: Vec<(u64, Wide)>,
    leading_below: Wide,
    /// For a series, its origin and its slope, each to two roundings. The powers are then the indices of its terms.
    scale: Option<[Wide; 2]>,
}

impl Perturbation {
    pub fn new(p: &Polynomial, Uncertainty(bounds): &Uncertainty) -> Result<Self, Error> {
        let refusal = |message: &str| Err(Error::InvalidOption(message.into()));
        let sizes: Vec<_> = p
            .rounded_terms()
            .iter()
            .map(|(power, a)| (power + p.zero_order(), a.re.hypot(a.im)))
            .collect();
        let (given, mut radii): (&[f64], Vec<(u64, Wide)>) = match bounds {
            Bounds::Relative(fraction) => (
                std::slice::from_ref(fraction),
                sizes
                    .iter()
                    .map(|&(power, size)| (power, size.by(*fraction).rounded_up()))
                    .collect(),
            ),
            Bounds::Ascending(radii)
                if (radii.len() as u64) <= p.degree() || radii.len() > super::MAX_LENGTH =>
            {
                return refusal(
                    "the list of radii does not match the coefficients; give one radius for each",
                );
            }
            Bounds::Ascending(radii) => {
                (radii, (0..).zip(radii.iter().map(|&radius| radius.into())).collect())
            }
        };
        if !given.iter().all(|bound| (0.0..f64::INFINITY).contains(bound)) {
            return refusal(
                "an uncertainty is negative, infinite or NaN; give a finite bound of at least 0",
            );
        }
        radii.retain(|(_, radius)| *radius > 0.0.into());
        let leading_below = sizes[sizes.len() - 1].1.rounded_down();
        let may_vanish = |&(power, radius): &(u64, Wide)| {
            power > p.degree() || (power == p.degree() && !(radius < leading_below))
        };
        if radii.last().is_some_and(may_vanish) {
            return refusal(
                "the leading coefficient may be 0 within its uncertainty, so a root may be anywhere; drop it, or give a smaller bound",
            );
        }
        Ok(Self { radii, leading_below, scale: None })
    }

    pub fn of_series(series: &BasisSeries, uncertainty: &Uncertainty) -> Result<Self, Error> {
        let Self { radii, leading_below, .. } = Self::new(series.coefficients(), uncertainty)?;
        let rounded = |x: &Rational| x.ball(Precision::LEAST_MULTIPLE).center.re.signed_size();
        Ok(Self {
            radii,
            leading_below: (leading_below * series.leading_factor_below()).rounded_down(),
            scale: Some([series.origin(), series.slope()].map(rounded)),
        })
    }

    /// An upper bound on the *size* of the points within `spread` of one, whose power k bounds the term of that
    /// index. For powers that is the modulus. For a series it is s + √(s² − 1), with s = (|t − 1| + |t + 1|)/2.
    pub fn size_near(&self, point: Complex<Wide>, spread: Wide) -> Wide {
        let Some([origin, slope]) = self.scale else {
            return (point.re.hypot(point.im) + spread).rounded_up();
        };
        let (re, im, one) = ((point.re - origin) * slope, point.im * slope, Wide::from(1.0));
        let moved = (spread
            + (point.re.size() + point.im.size() + origin.size()).by(8.0 * ROUNDOFF))
            * slope;
        let s = (((re - one).hypot(im) + (re + one).hypot(im)).by(0.5) + moved).rounded_up();
        (s + ((s - one) * (s + one)).square_root()).rounded_up()
    }

    /// Whether every polynomial within it has 0 as a root of that order, if the given one has.
    pub fn keeps_zero_order(&self, order: u64) -> bool {
        self.scale.is_none() && self.order() >= Some(order)
    }

    /// The lowest power whose coefficient is uncertain, if there is any.
    pub fn order(&self) -> Option<u64> {
        self.radii.first().map(|term| term.0)
    }

    /// A lower bound on the modulus of the leading coefficient that was given.
    pub fn leading_below(&self) -> Wide {
        self.leading_below
    }

    /// An upper bound on the change of the polynomial at points up to that [size](Self::size_near).
    pub fn at(&self, modulus: Wide) -> Wide {
        let Some(&(top, _)) = self.radii.last() else { return 0.0.into() };
        checkpoint(10 * self.radii.len() as u64);
        let step = |(sum, above): (Wide, u64), &(power, radius): &(u64, Wide)| {
            (sum * modulus.pow(above - power) + radius, power)
        };
        let (sum, least) = self.radii.iter().rev().fold((0.0.into(), top), step);
        // This power may underflow, and a large sum would bring it back. In the others a radius covers that.
        let lowest = modulus.pow(least) + modulus.underflow();
        // A power k is rounded fewer than k times, and each step twice more. The degree is at most 2^48.
        (sum * lowest + sum.underflow()).by(1.0 + 4.0 * ROUNDOFF * top as f64).rounded_up()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arithmetic::{BigFloat, Scalar, power_of_two};
    use num_complex::Complex64;

    /// That of (3 + 4i)·z^`power`, whose coefficient is uncertain by 1.25.
    fn of_monomial(power: u64) -> Perturbation {
        let p = Polynomial::from_terms([(power, Complex64::new(3.0, 4.0))]).unwrap();
        Perturbation::new(&p, &Uncertainty::relative(0.25)).unwrap()
    }

    #[test]
    fn the_bound_makes_up_for_the_roundings_of_a_high_power() {
        for modulus in (1..20).map(|k| 0.9 + f64::from(k) / 97.0) {
            let power = (0..20).fold(BigFloat::from_f64(modulus, 200), |x, _| x.times(&x));
            let share = of_monomial(1 << 20).at(modulus.into()) / power.to_wide().by(1.25);
            assert!((1.0 + 1e-15..1.0 + 1e-8).contains(&share.to_f64()), "{share:?}");
        }
    }

    #[test]
    fn a_power_that_underflows_is_not_taken_for_zero() {
        let p = Polynomial::from_terms([(1 << 20, power_of_two(900))]).unwrap();
        let perturbation = Perturbation::new(&p, &Uncertainty::relative(0.5)).unwrap();
        // The power is above 2^-(2^40 + 93), and the least `Wide` is 2^-(2^40).
        let modulus = Wide::new(1.0 - power_of_two(-14), -(1 << 20));
        assert!(perturbation.at(modulus) > Wide::new(1.0, 899 - 93 - (1 << 40)));
    }
}
