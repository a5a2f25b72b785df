//! A real number that is known exactly.

use crate::arithmetic::long::{self, Field, ten_to};
use crate::arithmetic::{
    BigFloat, DoubleDouble, Internals, MAX_TENS, Numeral, ParseNumberError, Real, Scalar, Wide,
    power_of_two,
};
use crate::exact::ExactPolynomial;
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{One, Signed, ToPrimitive, Zero};
use std::f64::consts::LOG10_2;

/// The powers of ten that are exact in `f64`.
const POWERS_OF_TEN: [f64; 23] = {
    let (mut powers, mut tens) = ([1.0; 23], 1);
    while tens < powers.len() {
        powers[tens] = 10.0 * powers[tens - 1];
        tens += 1;
    }
    powers
};

/// An exact real number.
#[derive(Clone, Debug)]
pub enum Number {
    /// A finite number, at its binary value.
    Float(f64),
    /// Any other but 0.
    Fraction(Box<Fraction>),
}

/// `numerator`/`denominator` times ten to the `tens`. The power is kept apart, so that a number
/// takes no more memory than its text.
#[derive(Clone, Debug)]
pub struct Fraction {
    pub numerator: BigInt,
    /// Positive.
    pub denominator: BigInt,
    pub tens: i64,
}

impl Number {
    pub const ZERO: Self = Self::Float(0.0);
    /// The most bits in a numerator or a denominator.
    pub(crate) const MAX_BITS: u64 = 1 << 22;

    #[inline]
    pub fn float(value: f64) -> Result<Self, ParseNumberError> {
        if value.is_finite() { Ok(Self::Float(value)) } else { Err(ParseNumberError::NotFinite) }
    }

    /// `numerator`/`denominator` times ten to the `tens`, if it is within the limits.
    pub fn fraction(
        numerator: BigInt,
        denominator: BigInt,
        tens: i64,
    ) -> Result<Self, ParseNumberError> {
        if denominator.is_zero() {
            return Err(ParseNumberError::NotFinite);
        }
        let size = (numerator.bits() as f64 - denominator.bits() as f64) * LOG10_2 + tens as f64;
        if numerator.is_zero() {
            Ok(Self::ZERO)
        } else if numerator.bits().max(denominator.bits()) > Self::MAX_BITS
            || size.abs() > MAX_TENS as f64 + 2.0
        {
            Err(ParseNumberError::OutOfRange)
        } else if denominator.is_one() && (0..16).contains(&tens) && size < 15.0 {
            // The product is below 2^53, so it is exact.
            Self::float(numerator.to_f64().unwrap_or(f64::NAN) * POWERS_OF_TEN[tens as usize])
        } else {
            let (numerator, denominator) = match denominator.is_negative() {
                true => (-numerator, -denominator),
                false => (numerator, denominator),
            };
            Ok(Self::Fraction(Box::new(Fraction { numerator, denominator, tens })))
        }
    }

    /// `mantissa` times two to the `exponent`, if it is within the limits.
    pub fn dyadic(mantissa: &BigInt, exponent: i64) -> Result<Self, ParseNumberError> {
        if exponent.unsigned_abs() > Self::MAX_BITS {
            return Err(ParseNumberError::OutOfRange);
        }
        Self::fraction(mantissa << exponent.max(0), BigInt::one() << (-exponent).max(0), 0)
    }

    /// Reads a decimal number, or a quotient of two.
    pub fn parse(text: &str) -> Result<Self, ParseNumberError> {
        if let Some((top, bottom)) = text.split_once('/') {
            return Self::quotient(top.trim(), bottom.trim());
        }
        let Numeral { digits, tens } = Numeral::parse(text.trim())?;
        Self::fraction(digits, BigInt::one(), tens)
    }

    /// The quotient of two decimal numbers.
    pub fn quotient(top: &str, bottom: &str) -> Result<Self, ParseNumberError> {
        let (top, bottom) = (Numeral::parse(top)?, Numeral::parse(bottom)?);
        Self::fraction(top.digits, bottom.digits, top.tens - bottom.tens)
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Float(value) if *value == 0.0)
    }

    /// The bytes that it has on the heap.
    #[inline]
    pub(crate) fn heap_bytes(&self) -> usize {
        match self {
            Self::Float(_) => 0,
            Self::Fraction(fraction) => {
                let bits = fraction.numerator.bits() + fraction.denominator.bits();
                size_of::<Fraction>() + bits as usize / 8
            }
        }
    }

    /// The number in `bits` ≥ 53 bits, to a relative 1.02·2^-`bits`.
    pub fn to_big(&self, bits: u32) -> BigFloat {
        match self {
            Self::Float(value) => BigFloat::from_f64(*value, bits),
            Self::Fraction(fraction) => {
                let rounded =
                    |integer: &BigInt| BigFloat::from_parts(integer.clone(), 0, bits + 16);
                let mut value = rounded(&fraction.numerator);
                if !fraction.denominator.is_one() {
                    value = value.over(&rounded(&fraction.denominator));
                }
                value.times_ten_to(fraction.tens, bits)
            }
        }
    }

    /// The number to a relative 2^-101, if one operation on double-doubles gives that.
    pub fn to_double_double(&self) -> Option<DoubleDouble> {
        let Fraction { numerator, denominator, tens } = match self {
            Self::Float(value) => return Some((*value).into()),
            Self::Fraction(fraction) => &**fraction,
        };
        // Up to 10^22 a power of ten is exact in `f64`, so the product of two is exact here.
        let part = |tens: u64| DoubleDouble::from(POWERS_OF_TEN[tens as usize]);
        let size = Some(tens.unsigned_abs()).filter(|&size| size <= 44 && denominator.is_one())?;
        let power = part(size / 2) * part(size - size / 2);
        let integer = numerator.to_i128().filter(|_| numerator.bits() <= 100)?;
        let (high, low) = ((integer >> 50) as i64, (integer & ((1 << 50) - 1)) as i64);
        let integer = DoubleDouble::from_sum(high as f64 * power_of_two(50), low as f64);
        Some(if *tens < 0 { integer / power } else { integer * power })
    }

    /// The number to a relative 2^-101, but for underflow and overflow.
    pub(crate) fn to_fine(&self) -> DoubleDouble {
        self.to_double_double().unwrap_or_else(|| self.to_big(128).convert(0))
    }

    /// Twice the number.
    pub(crate) fn doubled(&self) -> Self {
        match self {
            Self::Float(value) if (2.0 * value).is_finite() => Self::Float(2.0 * value),
            _ => {
                let Fraction { numerator, denominator, tens } = self.to_fraction();
                Self::Fraction(Box::new(Fraction { numerator: numerator * 2, denominator, tens }))
            }
        }
    }

    /// The number to a relative 1.01·2^-53.
    #[inline]
    pub fn to_wide(&self) -> Wide {
        match self {
            Self::Float(value) => (*value).into(),
            Self::Fraction(_) => self
                .to_double_double()
                .map_or_else(|| self.to_big(64).to_wide(), |x| x.high().into()),
        }
    }

    /// The same number as a fraction, which may be 0.
    pub fn to_fraction(&self) -> Fraction {
        match self {
            Self::Fraction(fraction) => (**fraction).clone(),
            Self::Float(value) => {
                let (mantissa, exponent, sign) = value.integer_decode();
                let zeros =
                    if mantissa == 0 { -exponent } else { mantissa.trailing_zeros() as i16 };
                let (mantissa, exponent) = (BigInt::from(mantissa) >> zeros, exponent + zeros);
                Fraction {
                    numerator: (mantissa << exponent.max(0)) * sign,
                    denominator: BigInt::one() << (-exponent).max(0),
                    tens: 0,
                }
            }
        }
    }

    /// The same number with its power of ten multiplied out, and not in lowest terms.
    pub fn to_rational(&self) -> BigRational {
        let Fraction { numerator, denominator, tens } = self.to_fraction();
        let part =
            |integer, tens| if tens > 0 { long::product(&integer, &ten_to(tens)) } else { integer };
        BigRational::new_raw(part(numerator, tens), part(denominator, -tens))
    }

    /// The same number as a constant polynomial.
    pub(crate) fn to_exact(&self, meter: &Meter) -> Result<ExactPolynomial, Halt> {
        let bits = self.to_fraction().tens.unsigned_abs() * 10 / 3;
        meter.spend(300 + long::product_work(bits, bits))?;
        let (top, bottom) = self.to_rational().into_raw();
        Ok(ExactPolynomial::new([(0, top.into())], bottom))
    }

    /// The number modulo a prime, unless that divides its denominator.
    pub(crate) fn image(&self, field: Field) -> Option<u64> {
        let Fraction { numerator, denominator, tens } = self.to_fraction();
        let part = |integer, tens: i64| {
            field.times(field.residue(integer), field.power(field.element(10), tens.max(0) as u64))
        };
        let (top, bottom) = (part(&numerator, tens), part(&denominator, -tens));
        (bottom != 0).then(|| field.times(top, field.inverse(bottom)))
    }
}
