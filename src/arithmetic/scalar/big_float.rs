//! Floating point of any precision, in pure Rust.

use super::{DoubleDouble, Internals, Kind, LEAST_BITS, Pack, Real, Scalar, Wide};
use num_bigint::{BigInt, Sign};
use num_traits::Zero;
use num_traits::float::FloatCore;
use std::cmp::Ordering;

/// Finite numbers other than 0 are within two to the power of ± this. MPFR holds them all.
const MAX_EXPONENT: i64 = (1 << 30) - 2;
/// The exponent that marks a number as not finite.
const NOT_FINITE: i64 = i64::MAX;

/// A real number of any precision, with a range of about 10^±300,000,000.
///
/// A sum, difference or product is rounded to nearest at the larger precision of its operands, and
/// a quotient errs by at most twice that. Overflow and division by zero give NaN, which is the only
/// value that is not finite. Numbers compare by value, whatever their precision.
///
/// It is a `num_traits::Num`, so `Complex<BigFloat>` has arithmetic and can be printed.
///
/// ```
/// use allroots::{BigFloat, Scalar};
///
/// let third = BigFloat::from_f64(1.0, 200) / BigFloat::from_f64(3.0, 53);
/// assert_eq!(format!("{third:.40e}"), "3.3333333333333333333333333333333333333333e-1");
/// let tiny: BigFloat = "2.5e-5000".parse()?;
/// assert_eq!(format!("{:.2e}", tiny.clone() * tiny), "6.25e-10000");
/// # Ok::<(), allroots::ParseNumberError>(())
/// ```
// Invariant: the value is mantissa·2^exponent, and `bits` ≥ 53 significant bits hold it exactly.
#[derive(Clone)]
pub struct BigFloat {
    mantissa: BigInt,
    exponent: i64,
    bits: u32,
}

impl BigFloat {
    /// `mantissa` times two to the `exponent`, rounded to `bits` bits, or 53 if that is more.
    pub fn from_parts(mantissa: BigInt, exponent: i64, bits: u32) -> Self {
        let (bits, (sign, mut size)) = (bits.max(LEAST_BITS), mantissa.into_parts());
        let excess = size.bits().saturating_sub(bits.into());
        if excess > 0 {
            let rounds_up = size.bit(excess - 1);
            size >>= excess;
            size += u8::from(rounds_up);
        }
        let exponent = exponent.saturating_add(excess as i64);
        let top = exponent.saturating_add(size.bits() as i64);
        if size.is_zero() || top < -MAX_EXPONENT {
            Self { mantissa: BigInt::ZERO, exponent: 0, bits }
        } else if top > MAX_EXPONENT {
            Self::nan(bits)
        } else {
            Self { mantissa: BigInt::from_biguint(sign, size), exponent, bits }
        }
    }

    /// An integer m and an exponent e such that the number is exactly m·2^e; `None` for NaN.
    pub fn parts(&self) -> Option<(&BigInt, i64)> {
        self.is_finite().then_some((&self.mantissa, self.exponent))
    }

    /// Whether the number is not NaN.
    pub fn is_finite(&self) -> bool {
        self.exponent != NOT_FINITE
    }

    /// The number rounded to `bits` bits, or 53 if that is more.
    #[must_use]
    pub fn with_precision(&self, bits: u32) -> Self {
        self.parts().map_or(Self::nan(bits), |(m, e)| Self::from_parts(m.clone(), e, bits))
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        if self.mantissa.sign() == Sign::Minus { self.negated() } else { self.clone() }
    }

    /// The square root, to two roundings; NaN for a negative number.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        let Some((mantissa, exponent)) = self.parts().filter(|(m, _)| m.sign() != Sign::Minus)
        else {
            return Self::nan(self.bits);
        };
        let shift = 2 * i64::from(self.bits + 2) + (exponent & 1);
        Self::from_parts((mantissa << shift).sqrt(), (exponent - shift) / 2, self.bits)
    }

    pub(super) fn nan(bits: u32) -> Self {
        Self { mantissa: BigInt::ZERO, exponent: NOT_FINITE, bits: bits.max(LEAST_BITS) }
    }

    /// The number is below two to this power, and at least half of it.
    fn top(&self) -> i64 {
        self.exponent + self.mantissa.bits() as i64
    }

    /// A multiple of 2^`unit` within that distance of the number, in as few bits as hold it.
    pub(crate) fn on_grid(&self, unit: i64) -> Self {
        let Some((mantissa, exponent)) = self.parts() else { return self.clone() };
        let shift = (unit - exponent).max(0);
        let mantissa =
            if shift == 0 { mantissa.clone() } else { ((mantissa >> (shift - 1)) + 1) >> 1 };
        let zeros = mantissa.trailing_zeros().unwrap_or(0);
        let bits = (mantissa.bits() - zeros) as u32;
        Self::from_parts(mantissa >> zeros, exponent + shift + zeros as i64, bits)
    }

    /// `value` exactly, unless it is out of range.
    pub(crate) fn from_wide(value: Wide, bits: u32) -> Self {
        let (fraction, exponent) = value.parts();
        if !fraction.is_finite() {
            return Self::nan(bits);
        }
        let (mantissa, shift, sign) = fraction.integer_decode();
        let mantissa = BigInt::from(mantissa as i64 * i64::from(sign));
        Self::from_parts(mantissa, exponent + i64::from(shift), bits)
    }

    /// The nearest number of 53 bits.
    pub(crate) fn to_wide(&self) -> Wide {
        if !self.is_finite() {
            return f64::NAN.into();
        }
        let mut words = self.mantissa.iter_u64_digits();
        let (count, high, low) = (words.len() as i64, words.next_back(), words.next_back());
        // The lowest bit stands for all that follows, so that the rounding is correct.
        let rest = u128::from(words.any(|word| word != 0));
        let size =
            (u128::from(high.unwrap_or(0)) << 64 | u128::from(low.unwrap_or(0)) | rest) as f64;
        let sign = if self.mantissa.sign() == Sign::Minus { -1.0 } else { 1.0 };
        Wide::new(sign * size, self.exponent + 64 * (count - 2))
    }

    /// The double-double within a relative 2^-105 of the number, but for underflow and overflow.
    pub(super) fn to_double_double(&self) -> DoubleDouble {
        let high = self.to_f64();
        DoubleDouble::from_sum(high, self.minus(&self.constant(high)).to_f64())
    }

    /// The sum with `other` or, if `subtracts`, with its negative.
    fn sum(&self, other: &Self, subtracts: bool) -> Self {
        let bits = self.bits.max(other.bits);
        if !(self.is_finite() && other.is_finite()) {
            return Self::nan(bits);
        }
        // A term below a quarter of the other's last place rounds away.
        let gap = self.top() - other.top();
        let reach = i64::from(bits) + 2;
        if other.mantissa.is_zero() || (gap > reach && !self.mantissa.is_zero()) {
            return Self { bits, ..self.clone() };
        }
        if self.mantissa.is_zero() || gap < -reach {
            return Self { bits, ..if subtracts { other.negated() } else { other.clone() } };
        }
        let shift = self.exponent - other.exponent;
        let mantissa = match (shift >= 0, subtracts) {
            (true, false) => (&self.mantissa << shift) + &other.mantissa,
            (true, true) => (&self.mantissa << shift) - &other.mantissa,
            (false, false) => &self.mantissa + (&other.mantissa << -shift),
            (false, true) => &self.mantissa - (&other.mantissa << -shift),
        };
        Self::from_parts(mantissa, self.exponent.min(other.exponent), bits)
    }
}

impl Real for BigFloat {
    type Size = Wide;
    const IS_HEAVY: bool = true;

    fn constant(&self, value: f64) -> Self {
        Self::from_f64(value, self.bits)
    }
    fn plus(&self, other: &Self) -> Self {
        self.sum(other, false)
    }
    fn minus(&self, other: &Self) -> Self {
        self.sum(other, true)
    }
    fn times(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        match (self.parts(), other.parts()) {
            (Some((a, e)), Some((b, f))) => Self::from_parts(a * b, e + f, bits),
            _ => Self::nan(bits),
        }
    }
    fn over(&self, other: &Self) -> Self {
        let bits = self.bits.max(other.bits);
        match (self.parts(), other.parts()) {
            (Some((a, e)), Some((b, f))) if !b.is_zero() => {
                // The integer quotient has at least two bits more than are kept.
                let shift = i64::from(bits) + 2 + b.bits() as i64 - a.bits() as i64;
                Self::from_parts((a << shift) / b, e - f - shift, bits)
            }
            _ => Self::nan(bits),
        }
    }
    fn negated(&self) -> Self {
        Self { mantissa: -&self.mantissa, ..*self }
    }
    fn scaled(&self, power: Wide) -> Self {
        match (self.parts(), power.parts()) {
            (Some((m, e)), (1.0, shift)) => Self::from_parts(m.clone(), e + shift, self.bits),
            _ => self.times(&Self::from_wide(power, LEAST_BITS)),
        }
    }
    fn size(&self) -> Wide {
        self.to_wide().size()
    }
    fn roundoff(&self) -> Wide {
        Wide::new(1.0, -i64::from(self.bits))
    }
    fn underflow(&self) -> Wide {
        Wide::new(1.0, 64 - MAX_EXPONENT)
    }
}

impl Pack for BigFloat {
    type Scalar = Self;
    const WIDTH: usize = 1;

    /// The scalar at the precision of `self`, which must be no lower than its own.
    fn gather(&self, scalar: impl Fn(usize) -> Self) -> Self {
        scalar(0).with_precision(self.bits)
    }
    fn scatter(&self, mut store: impl FnMut(usize, Self)) {
        store(0, self.clone());
    }
    fn where_below(&self, a: Wide, b: Wide, other: &Self) -> Self {
        if a < b { self.clone() } else { other.clone() }
    }
}

impl Scalar for BigFloat {
    fn from_f64(value: f64, bits: u32) -> Self {
        Self::from_wide(value.into(), bits)
    }
    fn to_f64(&self) -> f64 {
        self.to_wide().to_f64()
    }
    fn precision(&self) -> u32 {
        self.bits
    }
}

impl Internals for BigFloat {
    const KIND: Kind = Kind::Multiple;

    fn convert<T: Scalar>(&self, bits: u32) -> T {
        T::from_big_float(self, bits)
    }
    fn from_double_double(value: DoubleDouble, bits: u32) -> Self {
        Self::from_f64(value.high(), bits).plus(&Self::from_f64(value.low(), LEAST_BITS))
    }
    fn from_big_float(value: &BigFloat, bits: u32) -> Self {
        value.with_precision(bits)
    }
    fn is_below_zero(&self) -> bool {
        self.mantissa.sign() == Sign::Minus
    }
    fn from_size(size: Wide) -> Self {
        let least = Wide::new(1.0, -MAX_EXPONENT);
        Self::from_wide(if size > 0.0.into() && size < least { least } else { size }, LEAST_BITS)
    }
    fn push_decimal(&self, text: &mut String) {
        text.push_str(&self.to_string());
    }
    fn push_short_decimal(&self, text: &mut String) {
        text.push_str(&format!("{self:.2e}"));
    }
}

impl PartialEq for BigFloat {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for BigFloat {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        let ((a, e), (b, f)) = (self.parts()?, other.parts()?);
        if a.sign() != b.sign() || a.is_zero() {
            return Some(a.sign().cmp(&b.sign()));
        }
        let aligned = |m: &BigInt, exponent: i64| m.magnitude() << (exponent - e.min(f));
        let by_size = self.top().cmp(&other.top()).then_with(|| aligned(a, e).cmp(&aligned(b, f)));
        Some(if a.sign() == Sign::Minus { by_size.reverse() } else { by_size })
    }
}
