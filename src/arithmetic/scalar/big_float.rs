//! Floating point of any precision, in pure Rust.

use super::limbs::{Limbs, to_integer};
use super::{DoubleDouble, Internals, Kind, LEAST_BITS, Pack, Real, Scalar, Wide, magnitude};
use crate::arithmetic::{Enclosable, Enclosed, checkpoint, long};
use num_bigint::{BigInt, Sign};
use num_traits::float::FloatCore;
use std::cmp::Ordering;
use std::sync::OnceLock;

/// Finite numbers other than 0 are within two to the power of ± this. MPFR holds them all.
const MAX_EXPONENT: i64 = (1 << 30) - 2;
/// A sum of more limbs than this is worth a checkpoint.
const LONG_SUM: usize = 64;
/// The exponent that marks a number as not finite.
const NOT_FINITE: i32 = i32::MAX;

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
// Invariant: the size is fraction·2^exponent, and `bits` ≥ 53 significant bits hold it exactly.
pub struct BigFloat {
    /// In [1/2, 1), and its lowest limb is not zero. Zero and NaN have no limbs.
    fraction: Limbs,
    /// It is 0 for zero.
    exponent: i32,
    bits: u32,
    /// Never set for zero or NaN.
    is_negative: bool,
    /// What `parts` lends out. Arithmetic never fills it.
    mantissa: OnceLock<Box<BigInt>>,
}

impl BigFloat {
    /// `mantissa` times two to the `exponent`, rounded to `bits` bits, or 53 if that is more.
    pub fn from_parts(mantissa: BigInt, exponent: i64, bits: u32) -> Self {
        let bits = bits.max(LEAST_BITS);
        let size = magnitude::from_integer(mantissa.magnitude(), bits);
        Self::new(mantissa.sign() == Sign::Minus, size, exponent, bits)
    }

    /// An integer m and an exponent e such that the number is exactly m·2^e; `None` for NaN.
    pub fn parts(&self) -> Option<(&BigInt, i64)> {
        let mantissa = || &**self.mantissa.get_or_init(|| Box::new(self.odd_mantissa()));
        self.is_finite().then(|| (mantissa(), self.lowest_place()))
    }

    /// The same as `parts`, but the number does not keep a copy.
    pub(crate) fn to_parts(&self) -> Option<(BigInt, i64)> {
        self.is_finite().then(|| (self.odd_mantissa(), self.lowest_place()))
    }

    /// Whether the number is not NaN.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.exponent != NOT_FINITE
    }

    /// The number rounded to `bits` bits, or 53 if that is more.
    #[must_use]
    #[inline]
    pub fn with_precision(&self, bits: u32) -> Self {
        let bits = bits.max(LEAST_BITS);
        if bits >= self.bits || self.significant_bits() <= i64::from(bits) {
            return self.copy(self.is_negative, bits);
        }
        let size = magnitude::shortened(&self.fraction, bits);
        Self::new(self.is_negative, size, self.exponent.into(), bits)
    }

    /// The absolute value.
    #[must_use]
    pub fn abs(&self) -> Self {
        self.copy(false, self.bits)
    }

    /// The square root, to two roundings; NaN for a negative number.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        let Some((mantissa, exponent)) = self.to_parts().filter(|_| !self.is_negative) else {
            return Self::nan(self.bits);
        };
        let shift = 2 * i64::from(self.bits + 2) + (exponent & 1);
        Self::from_parts(
            long::square_root(&(mantissa << shift)).0,
            (exponent - shift) / 2,
            self.bits,
        )
    }

    /// ±`size`·2^`shift`, for a result of [`magnitude`]. It is NaN or zero if it is out of range.
    #[inline(always)]
    fn new(is_negative: bool, size: (i64, Limbs), shift: i64, bits: u32) -> Self {
        let (exponent, fraction) = (size.0.saturating_add(shift), size.1);
        if fraction.is_empty() || exponent < -MAX_EXPONENT {
            return Self::without_limbs(0, bits);
        }
        if exponent > MAX_EXPONENT {
            return Self::nan(bits);
        }
        debug_assert!(fraction[0] != 0 && fraction[fraction.len() - 1].leading_zeros() == 0);
        Self { fraction, exponent: exponent as i32, bits, is_negative, mantissa: OnceLock::new() }
    }

    #[inline]
    fn without_limbs(exponent: i32, bits: u32) -> Self {
        let (fraction, mantissa) = (Limbs::EMPTY, OnceLock::new());
        Self { fraction, exponent, bits, is_negative: false, mantissa }
    }

    #[inline]
    pub(super) fn nan(bits: u32) -> Self {
        Self::without_limbs(NOT_FINITE, bits.max(LEAST_BITS))
    }

    /// The same size with another sign, at a precision that holds it.
    #[inline]
    fn copy(&self, is_negative: bool, bits: u32) -> Self {
        let is_negative = is_negative && !self.fraction.is_empty();
        let (fraction, mantissa) = (self.fraction.clone(), OnceLock::new());
        Self { fraction, exponent: self.exponent, bits, is_negative, mantissa }
    }

    /// The product with 2^`shift`.
    #[inline]
    fn shifted(&self, shift: i64) -> Self {
        if !self.is_finite() {
            return Self::nan(self.bits);
        }
        Self::new(self.is_negative, (self.exponent.into(), self.fraction.clone()), shift, self.bits)
    }

    /// The number of bits from the highest that is set to the lowest.
    #[inline]
    pub(super) fn significant_bits(&self) -> i64 {
        let zeros = self.fraction.first().map_or(0, |limb| limb.trailing_zeros());
        64 * self.fraction.len() as i64 - i64::from(zeros)
    }

    /// The exponent of the lowest bit that is set; 0 for zero.
    fn lowest_place(&self) -> i64 {
        i64::from(self.exponent) - self.significant_bits()
    }

    /// The number in units of its lowest bit that is set.
    fn odd_mantissa(&self) -> BigInt {
        let Some(lowest) = self.fraction.first() else { return BigInt::ZERO };
        let sign = if self.is_negative { Sign::Minus } else { Sign::Plus };
        BigInt::from_biguint(sign, to_integer(&self.fraction) >> lowest.trailing_zeros())
    }

    /// A multiple of 2^`unit` within that distance of the number, in as few bits as hold it.
    pub(crate) fn on_grid(&self, unit: i64) -> Self {
        let shift = unit - self.lowest_place();
        if self.fraction.is_empty() || shift <= 0 {
            return self.with_precision(self.significant_bits() as u32);
        }
        let mantissa: BigInt = ((self.odd_mantissa() >> (shift - 1)) + 1) >> 1;
        let zeros = mantissa.trailing_zeros().unwrap_or(0);
        let bits = (mantissa.bits() - zeros) as u32;
        Self::from_parts(mantissa >> zeros, unit + zeros as i64, bits)
    }

    /// `value` exactly, unless it is out of range.
    #[inline]
    pub(crate) fn from_wide(value: Wide, bits: u32) -> Self {
        let (fraction, exponent) = value.parts();
        if !fraction.is_finite() {
            return Self::nan(bits);
        }
        let bits = bits.max(LEAST_BITS);
        if fraction == 0.0 {
            return Self::without_limbs(0, bits);
        }
        // The mantissa of a `Wide` is in [1, 2), so all 53 bits of this integer count.
        let limb = fraction.integer_decode().0 << (64 - f64::MANTISSA_DIGITS);
        Self::new(fraction < 0.0, (1, Limbs::new(&[limb])), exponent, bits)
    }

    /// The nearest number of 53 bits.
    #[inline]
    pub(crate) fn to_wide(&self) -> Wide {
        let Some((&highest, rest)) = self.fraction.split_last() else {
            return if self.is_finite() { 0.0 } else { f64::NAN }.into();
        };
        // The lowest bit stands for all that follows, so that the rounding is correct.
        let size = (highest | u64::from(!rest.is_empty())) as f64;
        Wide::new(if self.is_negative { -size } else { size }, i64::from(self.exponent) - 64)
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
        let other_is_negative = other.is_negative != subtracts;
        let (large, small, is_negative) = if self.compare_sizes(other) == Ordering::Less {
            (other, self, other_is_negative)
        } else {
            (self, other, self.is_negative)
        };
        // A term below a quarter of the other's last place rounds away.
        let gap = u64::from(large.exponent.abs_diff(small.exponent));
        if small.fraction.is_empty() || gap > u64::from(bits) + 2 {
            return large.copy(is_negative, bits);
        }
        if large.fraction.len() > LONG_SUM || gap > 64 * LONG_SUM as u64 {
            checkpoint(u64::from(bits / 32));
        }
        let signs_differ = self.is_negative != other_is_negative;
        let size = magnitude::sum(&large.fraction, &small.fraction, gap, signs_differ, bits);
        Self::new(is_negative, size, large.exponent.into(), bits)
    }

    /// Compares the absolute values of finite numbers.
    #[inline(always)]
    fn compare_sizes(&self, other: &Self) -> Ordering {
        let order = |x: &Self| if x.fraction.is_empty() { i32::MIN } else { x.exponent };
        let by_exponent = order(self).cmp(&order(other));
        by_exponent.then_with(|| magnitude::compare(&self.fraction, &other.fraction))
    }
}

impl Clone for BigFloat {
    #[inline]
    fn clone(&self) -> Self {
        let (fraction, mantissa) = (self.fraction.clone(), OnceLock::new());
        Self { fraction, mantissa, ..*self }
    }
}

impl Real for BigFloat {
    type Size = Wide;
    const IS_HEAVY: bool = true;

    #[inline]
    fn constant(&self, value: f64) -> Self {
        Self::from_f64(value, self.bits)
    }
    #[inline]
    fn plus(&self, other: &Self) -> Self {
        self.sum(other, false)
    }
    #[inline]
    fn minus(&self, other: &Self) -> Self {
        self.sum(other, true)
    }
    fn times(&self, other: &Self) -> Self {
        let (bits, a, b) = (self.bits.max(other.bits), &*self.fraction, &*other.fraction);
        if a.is_empty() || b.is_empty() {
            let is_finite = self.is_finite() && other.is_finite();
            return if is_finite { Self::without_limbs(0, bits) } else { Self::nan(bits) };
        }
        checkpoint((a.len() * b.len()) as u64);
        let shift = i64::from(self.exponent) + i64::from(other.exponent);
        Self::new(
            self.is_negative != other.is_negative,
            magnitude::product(a, b, bits),
            shift,
            bits,
        )
    }
    fn over(&self, other: &Self) -> Self {
        let (bits, a, b) = (self.bits.max(other.bits), &*self.fraction, &*other.fraction);
        if a.is_empty() || b.is_empty() {
            return if b.is_empty() { Self::nan(bits) } else { self.copy(false, bits) };
        }
        checkpoint(u64::from(bits / 64) * b.len() as u64);
        let shift = i64::from(self.exponent) - i64::from(other.exponent);
        Self::new(
            self.is_negative != other.is_negative,
            magnitude::quotient(a, b, bits),
            shift,
            bits,
        )
    }
    #[inline]
    fn negated(&self) -> Self {
        self.copy(!self.is_negative, self.bits)
    }
    #[inline]
    fn doubled(&self) -> Self {
        self.shifted(1)
    }
    #[inline]
    fn scaled(&self, power: Wide) -> Self {
        match power.parts() {
            (1.0, shift) => self.shifted(shift),
            _ => self.times(&Self::from_wide(power, LEAST_BITS)),
        }
    }
    #[inline]
    fn size(&self) -> Wide {
        self.to_wide().size()
    }
    fn signed_size(&self) -> Wide {
        self.to_wide()
    }
    fn enclose(&self, number: &impl Enclosable) -> Enclosed<Self> {
        number.long(self)
    }
    #[inline]
    fn roundoff(&self) -> Wide {
        Wide::new(1.0, -i64::from(self.bits))
    }
    #[inline]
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
    #[inline]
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
        self.is_negative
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
        if !(self.is_finite() && other.is_finite()) {
            return None;
        }
        Some(match (self.is_negative, other.is_negative) {
            (false, false) => self.compare_sizes(other),
            (true, true) => other.compare_sizes(self),
            (false, true) => Ordering::Greater,
            (true, false) => Ordering::Less,
        })
    }
}
