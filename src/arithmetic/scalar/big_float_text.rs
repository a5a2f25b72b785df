//! [`BigFloat`] to and from decimal text.

use super::{BigFloat, Internals, Numeral, ParseNumberError, Real, Scalar};
use crate::arithmetic::long;
use num_bigint::BigInt;
use std::f64::consts::{LOG2_10, LOG10_2};
use std::fmt;
use std::str::FromStr;

impl BigFloat {
    /// The product with 10^`tens`, to a relative 1.01·2^-`bits` if it is in range.
    pub(crate) fn times_ten_to(&self, tens: i64, bits: u32) -> Self {
        let (Some((mantissa, exponent)), Some(top)) =
            (self.to_parts(), tens.unsigned_abs().checked_ilog2())
        else {
            return self.with_precision(bits);
        };
        // Each squaring doubles the error so far, so the power errs by under 2^(top + 2) roundoffs.
        let guarded = bits.max(super::LEAST_BITS) + top + 12;
        let five = Self::from_parts(5.into(), 0, guarded);
        let power = (0..top).rev().fold(five.clone(), |power, bit| {
            let square = power.times(&power);
            if tens.unsigned_abs() >> bit & 1 == 1 { square.times(&five) } else { square }
        });
        let shifted = Self::from_parts(mantissa, exponent + tens, guarded);
        if tens > 0 { shifted.times(&power) } else { shifted.over(&power) }.with_precision(bits)
    }

    /// The digits of an integer within 0.5001 of the size times 10^`tens`, which is below 10^`length`.
    pub(crate) fn digits(&self, tens: i64, length: usize) -> String {
        let scaled =
            self.abs().times_ten_to(tens, (length as f64 * LOG2_10) as u32 + 64).on_grid(0);
        let integer = scaled.to_parts().map(|(mantissa, exponent)| mantissa << exponent.max(0));
        long::decimal(&integer.unwrap_or(BigInt::ZERO))
    }

    /// The power of ten of the leading digit, or up to two less.
    fn tens_below(&self) -> i64 {
        (self.size().parts().1 as f64 * LOG10_2 - 0.001).floor() as i64
    }

    fn scientific(&self, decimals: usize) -> (String, i64) {
        let (guess, mut text) = (self.tens_below(), ("0".repeat(decimals + 1), 0));
        for exponent in (guess..=guess + 3).filter(|_| self.size() > 0.0.into()) {
            text = (self.digits(decimals as i64 - exponent, decimals + 4), exponent);
            if text.0.len() == decimals + 1 {
                break;
            }
        }
        text
    }
}

/// Scientific notation, with as many decimals as the format asks for. By default it has three more
/// digits than the precision, less any zeros at the end.
impl fmt::LowerExp for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.is_finite() {
            return f.pad_integral(true, "", "NaN");
        }
        let default = (f64::from(self.precision()) * LOG10_2) as usize + 2;
        let (digits, exponent) = self.scientific(f.precision().unwrap_or(default));
        let (first, rest) = digits.split_at(1);
        let rest = if f.precision().is_some() { rest } else { rest.trim_end_matches('0') };
        let point = if rest.is_empty() { "" } else { "." };
        f.pad_integral(!self.is_below_zero(), "", &format!("{first}{point}{rest}e{exponent}"))
    }
}

/// Scientific notation or, if the format has a precision and the number is below 1e10000,
/// fixed-point notation.
impl fmt::Display for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let whole = self.tens_below().max(0) as usize + 3;
        let Some(decimals) = f.precision().filter(|_| self.is_finite() && whole < 10_000) else {
            let is_zero = self.size() == 0.0.into();
            return if is_zero {
                f.pad_integral(true, "", "0")
            } else {
                fmt::LowerExp::fmt(self, f)
            };
        };
        let digits = self.digits(decimals as i64, whole + decimals);
        let mut text = "0".repeat((decimals + 1).saturating_sub(digits.len())) + &digits;
        if decimals > 0 {
            text.insert(text.len() - decimals, '.');
        }
        f.pad_integral(!self.is_below_zero(), "", &text)
    }
}

impl fmt::Debug for BigFloat {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// Reads a decimal number such as `-1.25e-3`, with 64 bits more than its digits need.
impl FromStr for BigFloat {
    type Err = ParseNumberError;

    fn from_str(text: &str) -> Result<Self, ParseNumberError> {
        let Numeral { digits, tens } = Numeral::parse(text)?;
        let written = text.split(['e', 'E']).next().map_or(0, str::len).min(1 << 21);
        let bits = ((written as f64 * LOG2_10) as u32).max(digits.bits() as u32) + 64;
        Ok(Self::from_parts(digits, 0, bits).times_ten_to(tens, bits))
    }
}
