//! A multiple of a polynomial that has no denominators, and the way back from an exact polynomial.

use super::Polynomial;
use super::number::{Fraction, Number};
use crate::arithmetic::long;
use crate::exact::{ExactPolynomial, Gaussian, too_large};
use crate::support::{Error, Halt, Meter};
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, Zero};

/// The most bits that all the cleared numbers may take together.
const MAX_BITS: u64 = 1 << 29;

/// A positive factor, `denominator`·10^`tens`, that turns some numbers into integers.
pub struct Clearing {
    pub denominator: BigInt,
    pub tens: i64,
}

impl Clearing {
    /// The factor for `numbers`, which are some of `count` in all; `None` if it is too long.
    pub fn of<'a>(numbers: impl Iterator<Item = &'a Number>, count: usize) -> Option<Self> {
        let mut clearing = Self { denominator: BigInt::one(), tens: 0 };
        for Fraction { denominator, tens, .. } in numbers.map(Number::to_fraction) {
            if !denominator.is_one() {
                let common = long::common_factor(&clearing.denominator, &denominator, &mut 0);
                let missing = long::divide(&denominator, &common).0;
                clearing.denominator = long::product(&clearing.denominator, &missing);
            }
            clearing.tens = clearing.tens.max(-tens);
            if clearing.denominator.bits().saturating_mul(count as u64) > MAX_BITS {
                return None;
            }
        }
        Some(clearing)
    }

    /// One of the numbers times the factor, as an integer and a power of ten.
    pub fn apply(&self, number: &Number) -> (BigInt, u64) {
        let Fraction { numerator, denominator, tens } = number.to_fraction();
        let factor = long::divide(&self.denominator, &denominator).0;
        (long::product(&numerator, &factor), (tens + self.tens) as u64)
    }
}

impl Polynomial {
    /// A positive multiple whose coefficients are Gaussian integers.
    pub(in crate::enclosure) fn cleared(&self, meter: &Meter) -> Result<ExactPolynomial, Halt> {
        self.cleared_with_factor(meter).map(|(multiple, _)| multiple)
    }

    pub(super) fn cleared_with_factor(
        &self,
        meter: &Meter,
    ) -> Result<(ExactPolynomial, Clearing), Halt> {
        let count = 2 * self.terms.len();
        meter.spend(100 * count as u64)?;
        let present = self.numbers().filter(|number| !number.is_zero());
        let (clearing, mut room) = (Clearing::of(present, count).ok_or_else(too_large)?, MAX_BITS);
        let mut integer = |number: &Number| -> Result<_, Halt> {
            if number.is_zero() {
                return Ok(BigInt::zero());
            }
            let (integer, tens) = clearing.apply(number);
            let bits = integer.bits() + 4 * tens;
            room = room.checked_sub(bits).ok_or_else(too_large)?;
            meter.spend(long::product_work(bits / 2, bits / 2))?;
            Ok(long::product(&integer, &long::ten_to(tens as i64)))
        };
        let terms = self.terms.iter().map(|term| {
            Ok((term.power, Gaussian::new(integer(&term.value.re)?, integer(&term.value.im)?)))
        });
        Ok((ExactPolynomial::whole(terms.collect::<Result<Vec<_>, Halt>>()?), clearing))
    }

    /// The same polynomial. The denominator changes no root, but it is kept.
    pub(crate) fn from_exact(exact: &ExactPolynomial) -> Result<Self, Error> {
        let over = |top: &BigInt| BigRational::new_raw(top.clone(), exact.denominator().clone());
        let terms = exact.terms().iter().map(|(k, a)| (*k, Complex::new(over(&a.re), over(&a.im))));
        if exact.is_zero() { Err(Error::ZeroPolynomial) } else { Self::from_terms(terms) }
    }
}
