//! Real numbers: the scalars, vector lanes, and the choice of instruction set.

mod backend;
mod big_float;
#[cfg(test)]
mod big_float_tests;
mod big_float_text;
mod big_float_traits;
mod double_double;
mod double_double_text;
mod double_double_traits;
mod lanes;
mod limb_product;
mod limb_quotient;
mod limb_rounding;
mod limb_sum;
mod limbs;
mod magnitude;
#[cfg(feature = "mpfr")]
mod mpfr;
mod numeral;
mod pair;
mod real;
#[cfg(feature = "serde")]
mod serialization;
#[cfg(test)]
pub mod tests;
mod vector;
mod vectorized;
mod wide;

pub use backend::{Backend, Kernel};
pub use big_float::BigFloat;
pub use double_double::DoubleDouble;
pub use lanes::{Lanes, MAX_WIDTH, Pack};
pub use numeral::{MAX_TENS, Numeral, ParseNumberError};
pub use real::{Enclosable, Enclosed, ROUNDOFF, Real, Size, power_of_two};
pub use vectorized::Vectorized;
pub use wide::Wide;

use super::Precision;
use std::fmt::{Debug, Display, LowerExp};
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A real number type that roots can be computed and returned in.
///
/// | type | bits | needs |
/// |---|---|---|
/// | `f64` | 53 | |
/// | [`DoubleDouble`] | 103 | |
/// | [`BigFloat`] | any | |
/// | `rug::Float` | any | the feature `mpfr` |
///
/// The proofs depend on how each type rounds, so the trait is sealed. Only the methods that are
/// listed here are part of the interface.
#[diagnostic::on_unimplemented(
    message = "roots cannot be computed in `{Self}`",
    note = "use `f64`, `DoubleDouble`, `BigFloat` or, with the feature `mpfr`, `rug::Float`"
)]
pub trait Scalar:
    Internals
    + Clone
    + Debug
    + Display
    + LowerExp
    + PartialOrd
    + Send
    + Sync
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
    + 'static
{
    /// `value` exactly. A type of variable precision gets `bits` bits, or 53 if that is more.
    fn from_f64(value: f64, bits: u32) -> Self;

    /// The nearest `f64`.
    fn to_f64(&self) -> f64;

    /// The exact value, unless it is not finite.
    fn to_exact(&self) -> Option<num_rational::BigRational> {
        let bits = self.precision().max(super::Precision::DOUBLE_DOUBLE_SPAN.bits());
        let (top, twos) = super::in_default_mode(|| self.convert::<BigFloat>(bits)).to_parts()?;
        let zeros = top.trailing_zeros().map_or(-twos, |zeros| zeros as i64).min(-twos).max(0);
        let bottom = num_bigint::BigInt::from(1) << ((-twos).max(0) - zeros);
        Some(num_rational::BigRational::new_raw((top >> zeros) << twos.max(0), bottom))
    }

    /// The number of bits to which sums and products of this number are accurate.
    fn precision(&self) -> u32;
}

/// The scalars, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// `f64`.
    Double,
    /// [`DoubleDouble`].
    DoubleDouble,
    /// [`BigFloat`] or `rug::Float`.
    Multiple,
}

/// The scalar in which formulas are evaluated beyond double-double.
#[cfg(feature = "mpfr")]
pub type Multiple = rug::Float;
/// The scalar in which formulas are evaluated beyond double-double.
#[cfg(not(feature = "mpfr"))]
pub type Multiple = BigFloat;

/// The fewest bits of a number in multiple precision. Any `f64` then fits.
const LEAST_BITS: u32 = Precision::DOUBLE.bits();

/// Sixteen times the spacing of the smallest `f64`.
const GRAIN: f64 = f64::from_bits(16);

/// The error bound of a single scalar.
pub trait Radius: Size + PartialOrd + Debug + Send + Sync + From<f64> + Into<Wide> {
    /// The nearest number of this type.
    fn from_wide(value: Wide) -> Self;
    /// The nearest `f64`.
    fn nearest(self) -> f64;
}

impl Radius for f64 {
    fn from_wide(value: Wide) -> Self {
        value.to_f64()
    }
    #[inline(always)]
    fn nearest(self) -> f64 {
        self
    }
}

impl Radius for Wide {
    fn from_wide(value: Wide) -> Self {
        value
    }
    fn nearest(self) -> f64 {
        self.to_f64()
    }
}

/// The part of [`Scalar`] that only the library uses.
pub trait Internals: Real<Size: Radius> {
    /// Which scalar this is.
    const KIND: Kind;

    /// The number as a `T` of `bits` bits, with the error of one operation of `T`.
    fn convert<T: Scalar>(&self, bits: u32) -> T;
    /// One case of `convert`.
    fn from_double_double(value: DoubleDouble, bits: u32) -> Self;
    /// One case of `convert`.
    fn from_big_float(value: &BigFloat, bits: u32) -> Self;
    /// One case of `convert`.
    #[cfg(feature = "mpfr")]
    fn from_mpfr(value: &rug::Float, bits: u32) -> Self {
        Self::from_big_float(&mpfr::to_big_float(value), bits)
    }
    /// More than underflow takes from a conversion, or from a few operations on sizes. Unlike
    /// `underflow()` it is tight, so that the whole normal range of `f64` can hold answers.
    #[inline(always)]
    fn grain(&self) -> Self::Size {
        if Self::KIND == Kind::Multiple { self.underflow() } else { GRAIN.into() }
    }
    /// Whether the number is negative, and not NaN.
    fn is_below_zero(&self) -> bool;
    /// A non-negative size exactly, or rounded up if it is too small for the type.
    fn from_size(size: Self::Size) -> Self;
    /// Appends decimal text that is within `roundoff()` of the number, relatively, plus half of `grain()`.
    fn push_decimal(&self, text: &mut String);
    /// Appends three digits that are within 0.501% of a positive number.
    fn push_short_decimal(&self, text: &mut String);
}

impl Scalar for f64 {
    #[inline(always)]
    fn from_f64(value: f64, _bits: u32) -> Self {
        value
    }
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        *self
    }
    #[inline(always)]
    fn precision(&self) -> u32 {
        Precision::DOUBLE.bits()
    }
}

impl Internals for f64 {
    const KIND: Kind = Kind::Double;

    #[inline(always)]
    fn convert<T: Scalar>(&self, bits: u32) -> T {
        T::from_f64(*self, bits)
    }
    #[inline(always)]
    fn from_double_double(value: DoubleDouble, _bits: u32) -> Self {
        value.high()
    }
    fn from_big_float(value: &BigFloat, _bits: u32) -> Self {
        value.to_f64()
    }
    #[inline(always)]
    fn is_below_zero(&self) -> bool {
        *self < 0.0
    }
    #[inline(always)]
    fn from_size(size: f64) -> Self {
        size
    }
    fn push_decimal(&self, text: &mut String) {
        if *self == 0.0 { text.push('0') } else { text.push_str(ryu::Buffer::new().format(*self)) }
    }
    fn push_short_decimal(&self, text: &mut String) {
        // Exact formatting takes longer than finding the root did.
        let tens = self.log10().floor().clamp(-99.0, 99.0) as i32;
        let digits = (self * 10f64.powi(2 - tens) + 0.5) as u32;
        if !(100..1000).contains(&digits) || !(-98..=-10).contains(&tens) {
            return text.push_str(&format!("{self:.2e}"));
        }
        let digit = |number: u32| char::from(b'0' + (number % 10) as u8);
        let exponent = tens.unsigned_abs();
        text.extend([
            digit(digits / 100),
            '.',
            digit(digits / 10),
            digit(digits),
            'e',
            '-',
            digit(exponent / 10),
            digit(exponent),
        ]);
    }
}

impl Scalar for DoubleDouble {
    #[inline(always)]
    fn from_f64(value: f64, _bits: u32) -> Self {
        value.into()
    }
    #[inline(always)]
    fn to_f64(&self) -> f64 {
        self.high()
    }
    #[inline(always)]
    fn precision(&self) -> u32 {
        Precision::DOUBLE_DOUBLE.bits()
    }
}

impl Internals for DoubleDouble {
    const KIND: Kind = Kind::DoubleDouble;

    #[inline(always)]
    fn convert<T: Scalar>(&self, bits: u32) -> T {
        T::from_double_double(*self, bits)
    }
    #[inline(always)]
    fn from_double_double(value: DoubleDouble, _bits: u32) -> Self {
        value
    }
    fn from_big_float(value: &BigFloat, _bits: u32) -> Self {
        value.to_double_double()
    }
    #[inline(always)]
    fn is_below_zero(&self) -> bool {
        self.high() < 0.0
    }
    #[inline(always)]
    fn from_size(size: f64) -> Self {
        size.into()
    }
    fn push_decimal(&self, text: &mut String) {
        if self.high() == 0.0 { text.push('0') } else { text.push_str(&format!("{self:e}")) }
    }
    fn push_short_decimal(&self, text: &mut String) {
        self.high().push_short_decimal(text);
    }
}
