//! Decimal text, read exactly.

use crate::arithmetic::long;
use num_bigint::BigInt;
use num_traits::Zero;
use std::fmt;

/// The most digits that a number may be written with.
const MAX_DIGITS: usize = 1_100_000;
/// A number other than 0 is within ten to the power of ± this.
pub const MAX_TENS: i64 = 1_000_000;

/// So many digits always fit in a `u64`.
const WORD_DIGITS: usize = 19;

/// Why a text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ParseNumberError {
    /// It is not written as one.
    Syntax,
    /// It is NaN or infinite, or a fraction over 0.
    NotFinite,
    /// It is too long, too large or too small.
    OutOfRange,
}

impl fmt::Display for ParseNumberError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax => "is not a number; write it as -12, 0.5, 1.25e-3 or 2/3",
            Self::NotFinite => "is NaN or infinite; give a finite number",
            Self::OutOfRange => "is out of range; keep to 1,100,000 digits, and to sizes from 1e-1000000 to 1e1000000",
        })
    }
}

impl std::error::Error for ParseNumberError {}

/// `digits` times ten to the power `tens`.
#[derive(Clone, Debug)]
pub struct Numeral {
    pub digits: BigInt,
    pub tens: i64,
}

impl Numeral {
    /// Reads a number such as `-1.25e-3`. Limits are checked before any arithmetic.
    pub fn parse(text: &str) -> Result<Self, ParseNumberError> {
        let (is_negative, text) = split_sign(text);
        let (whole, rest) = split_digits(text.as_bytes());
        let (fraction, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), split_digits);
        let (is_small, exponent) = match rest {
            [] => (false, "0"),
            [b'e' | b'E', after @ ..] => split_sign(&text[text.len() - after.len()..]),
            _ => (false, ""),
        };
        let has_exponent = !exponent.is_empty() && exponent.bytes().all(|b| b.is_ascii_digit());
        if !has_exponent || whole.len() + fraction.len() == 0 {
            let is_special =
                ["nan", "inf", "infinity"].iter().any(|name| text.eq_ignore_ascii_case(name));
            return Err(if is_special {
                ParseNumberError::NotFinite
            } else {
                ParseNumberError::Syntax
            });
        }
        let written = || whole.iter().chain(fraction).copied();
        let Some(leading) = written().position(|digit| digit != b'0') else {
            return Ok(Self { digits: BigInt::zero(), tens: 0 });
        };
        let trailing = written().rev().take_while(|&digit| digit == b'0').count();
        let length = whole.len() + fraction.len() - leading - trailing;
        let exponent = exponent.parse::<i32>().map_err(|_| ParseNumberError::OutOfRange)?;
        let exponent = if is_small { -i64::from(exponent) } else { exponent.into() };
        let tens = exponent + trailing as i64 - fraction.len() as i64;
        if length > MAX_DIGITS || (tens + length as i64 - 1).abs() > MAX_TENS {
            return Err(ParseNumberError::OutOfRange);
        }
        let significant = written().skip(leading).take(length);
        let digits = if length <= WORD_DIGITS {
            significant.fold(0, |sum, digit| 10 * sum + u64::from(digit - b'0')).into()
        } else {
            integer(&significant.collect::<Vec<_>>())
        };
        Ok(Self { digits: if is_negative { -digits } else { digits }, tens })
    }
}

/// The digits at the start, and the rest.
fn split_digits(text: &[u8]) -> (&[u8], &[u8]) {
    text.split_at(text.iter().position(|byte| !byte.is_ascii_digit()).unwrap_or(text.len()))
}

fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

/// Halving keeps a million digits from taking quadratic time.
fn integer(digits: &[u8]) -> BigInt {
    if digits.len() <= 4096 {
        return BigInt::parse_bytes(digits, 10).unwrap_or_default();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    long::product(&integer(high), &long::ten_to(low.len() as i64)) + integer(low)
}
