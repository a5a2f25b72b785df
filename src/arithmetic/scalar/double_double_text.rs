//! [`DoubleDouble`] to and from decimal text and integers, by way of [`BigFloat`].

use super::{BigFloat, DoubleDouble, Internals, ParseNumberError};
use crate::arithmetic::Precision;
use num_bigint::BigInt;
use num_traits::Zero;
use std::fmt;
use std::str::FromStr;

/// Every double-double is a whole number of units of 2^-UNIT_BITS.
const UNIT_BITS: i64 = 1074 + 53;
/// Enough decimals to stay within 2^-106 of the number.
const DEFAULT_DECIMALS: usize = 32;

impl DoubleDouble {
    fn exact(self) -> BigFloat {
        self.convert(Precision::DOUBLE_DOUBLE_SPAN.bits())
    }

    fn units(self) -> Option<BigInt> {
        self.exact().on_grid(-UNIT_BITS).to_parts().map(|(m, exponent)| m << (exponent + UNIT_BITS))
    }
}

/// The integer part, or `None` if the number is not finite.
pub(super) fn truncated(value: &DoubleDouble) -> Option<BigInt> {
    Some(value.units()? / (BigInt::from(1) << UNIT_BITS))
}

/// The remainder of truncating division, as `%` gives it for `f64`.
pub(super) fn remainder(dividend: &DoubleDouble, divisor: &DoubleDouble) -> DoubleDouble {
    match (dividend.units(), divisor.units()) {
        (Some(a), Some(b)) if !b.is_zero() => {
            BigFloat::from_parts(a % b, -UNIT_BITS, Precision::DOUBLE_DOUBLE_SPAN.bits())
                .to_double_double()
        }
        _ => f64::NAN.into(),
    }
}

/// Scientific notation, rounded to nearest: 33 digits, or as many decimals as the format asks for.
impl fmt::LowerExp for DoubleDouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return fmt::LowerExp::fmt(&(self.high() + self.low()), f);
        }
        let text = format!("{:.*e}", f.precision().unwrap_or(DEFAULT_DECIMALS), self.abs().exact());
        f.pad_integral(self.high() >= 0.0, "", &text)
    }
}

/// Scientific notation with 33 digits, or fixed-point notation if the format has a precision.
impl fmt::Display for DoubleDouble {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_finite() && f.precision().is_some() {
            fmt::Display::fmt(&self.exact(), f)
        } else {
            fmt::LowerExp::fmt(self, f)
        }
    }
}

/// Reads a decimal number such as `-1.25e-3` and below 1.7e308, to a relative 2^-105 plus 2^-1073.
impl FromStr for DoubleDouble {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, ParseNumberError> {
        let super::Numeral { digits, tens } = super::Numeral::parse(text)?;
        let value = BigFloat::from_parts(digits, 0, 256).times_ten_to(tens, 256).to_double_double();
        if value.is_finite() { Ok(value) } else { Err(ParseNumberError::OutOfRange) }
    }
}
