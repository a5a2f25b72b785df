//! [`DoubleDouble`] to and from decimal text and integers, by way of [`BigFloat`].

use super::{BigFloat, DoubleDouble, Internals, ParseNumberError};
use crate::arithmetic::Precision;
use num_bigint::BigInt;
use num_traits::Zero;
use num_traits::float::FloatCore;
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

/// The size of `x` times 10^`tens`·2^`twos`, rounded down, if 5^`tens` and the result fit 127 bits.
fn scaled_size(x: f64, tens: u32, twos: i32) -> Option<i128> {
    let (mantissa, exponent, _) = x.integer_decode();
    let (fives, mantissa) = (5u128.checked_pow(tens)?, u128::from(mantissa));
    // The product is `high`·2^64 + `low`.
    let low = mantissa * u128::from(fives as u64);
    let (high, low) = (mantissa * (fives >> 64) + (low >> 64), u128::from(low as u64));
    let size = match i32::from(exponent) + tens as i32 + twos {
        ..=-192 => 0,
        shift @ ..=-64 => high >> (-64 - shift),
        shift @ ..=0 => high.checked_mul(1 << (64 + shift))?.checked_add(low >> -shift)?,
        _ => return None,
    };
    size.try_into().ok()
}

/// The default digits of a positive number of moderate size, and its power of ten. They are within 0.5001 of it,
/// as those of `BigFloat` are, and take a twentieth of the time.
fn quick_digits(value: DoubleDouble) -> Option<(String, i32)> {
    const FRACTION_BITS: i32 = 16;
    let exponent = value.high().log10().floor() as i32;
    let tens = u32::try_from((DEFAULT_DECIMALS as i32).checked_sub(exponent)?).ok()?;
    let [high, low] = [value.high(), value.low()].map(|x| scaled_size(x, tens, FRACTION_BITS));
    let sum = if value.low() < 0.0 { high? - low? } else { high?.checked_add(low?)? };
    // The digits of a number just below a power of ten start one place later.
    let has_all = sum >> FRACTION_BITS >= 10i128.pow(DEFAULT_DECIMALS as u32);
    let digits = (((sum >> (FRACTION_BITS - 1)) + 1) >> 1).to_string();
    (has_all && digits.len() == DEFAULT_DECIMALS + 1).then_some((digits, exponent))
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
        let decimals = f.precision().unwrap_or(DEFAULT_DECIMALS);
        let text = match (decimals == DEFAULT_DECIMALS).then(|| quick_digits(self.abs())).flatten()
        {
            Some((digits, exponent)) => format!("{}.{}e{exponent}", &digits[..1], &digits[1..]),
            None => format!("{:.*e}", decimals, self.abs().exact()),
        };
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
