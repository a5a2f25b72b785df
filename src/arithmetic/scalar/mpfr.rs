//! MPFR floats as a [`Scalar`]. Every operation is rounded correctly, to nearest, at the larger
//! precision of its operands.

use super::{BigFloat, DoubleDouble, Internals, Kind, LEAST_BITS, Pack, Real, Scalar, Wide};
use crate::arithmetic::{Enclosable, Enclosed, checkpoint};
use num_bigint::{BigInt, Sign};
use rug::float::Round;
use rug::integer::Order;
use rug::{Float, Integer};

macro_rules! operations {
    ($($name:ident $operator:tt),+) => {$(
        fn $name(&self, other: &Self) -> Self {
            let bits = self.prec().max(other.prec());
            checkpoint(work(bits));
            Float::with_val(bits, self $operator other)
        }
    )+};
}

/// About the nanoseconds of a product. MPFR cannot be stopped inside an operation, but its longest take a
/// fraction of a second.
fn work(bits: u32) -> u64 {
    let words = u64::from(bits / 64);
    20 + words * words.min(200)
}

fn shift(exponent: i64) -> i32 {
    exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32
}

impl Real for Float {
    type Size = Wide;
    const IS_HEAVY: bool = true;
    operations!(plus +, minus -, times *, over /);

    fn constant(&self, value: f64) -> Self {
        Self::from_f64(value, self.prec())
    }
    fn negated(&self) -> Self {
        -self.clone()
    }
    fn scaled(&self, power: Wide) -> Self {
        let (mantissa, exponent) = power.parts();
        (self.clone() << shift(exponent)) * mantissa
    }
    fn size(&self) -> Wide {
        let (mantissa, exponent) = self.to_f64_exp();
        Wide::new(mantissa.abs(), exponent.into())
    }
    fn signed_size(&self) -> Wide {
        let (mantissa, exponent) = self.to_f64_exp();
        Wide::new(mantissa, exponent.into())
    }
    fn enclose(&self, number: &impl Enclosable) -> Enclosed<Self> {
        number.long(self)
    }
    fn roundoff(&self) -> Wide {
        Wide::new(1.0, -i64::from(self.prec()))
    }
    fn underflow(&self) -> Wide {
        Wide::new(1.0, i64::from(rug::float::exp_min()) + 64)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let bits = self.prec().max(factor.prec()).max(addend.prec());
        checkpoint(work(bits));
        Float::with_val(bits, self.mul_add_ref(factor, addend))
    }
}

impl Pack for Float {
    type Scalar = Self;
    const WIDTH: usize = 1;

    /// The scalar at the precision of `self`, which must be no lower than its own.
    fn gather(&self, scalar: impl Fn(usize) -> Self) -> Self {
        let mut value = scalar(0);
        value.set_prec(self.prec());
        value
    }
    fn scatter(&self, mut store: impl FnMut(usize, Self)) {
        store(0, self.clone());
    }
    fn where_below(&self, a: Wide, b: Wide, other: &Self) -> Self {
        if a < b { self.clone() } else { other.clone() }
    }
}

impl Scalar for Float {
    fn from_f64(value: f64, bits: u32) -> Self {
        Float::with_val(bits.max(LEAST_BITS), value)
    }
    fn to_f64(&self) -> f64 {
        Float::to_f64(self)
    }
    fn precision(&self) -> u32 {
        self.prec()
    }
}

impl Internals for Float {
    const KIND: Kind = Kind::Multiple;

    fn convert<T: Scalar>(&self, bits: u32) -> T {
        T::from_mpfr(self, bits)
    }
    fn from_double_double(value: DoubleDouble, bits: u32) -> Self {
        Self::from_f64(value.high(), bits) + value.low()
    }
    fn from_big_float(value: &BigFloat, bits: u32) -> Self {
        let Some((mantissa, exponent)) = value.to_parts() else {
            return Self::from_f64(f64::NAN, bits);
        };
        let (sign, digits) = mantissa.to_u32_digits();
        let size = Float::with_val(bits.max(LEAST_BITS), Integer::from_digits(&digits, Order::Lsf));
        (if sign == Sign::Minus { -size } else { size }) << shift(exponent)
    }
    fn from_mpfr(value: &Float, bits: u32) -> Self {
        Float::with_val(bits.max(LEAST_BITS), value)
    }
    fn is_below_zero(&self) -> bool {
        *self < 0
    }
    fn from_size(size: Wide) -> Self {
        let (mantissa, exponent) = size.parts();
        let value = Float::with_val(LEAST_BITS, mantissa) << shift(exponent);
        if value.is_zero() && mantissa != 0.0 {
            return Float::with_val(LEAST_BITS, 1) << rug::float::exp_min();
        }
        value
    }
    fn push_decimal(&self, text: &mut String) {
        let digits = (f64::from(self.prec()) * std::f64::consts::LOG10_2) as usize + 3;
        if self.is_zero() {
            text.push('0')
        } else {
            checkpoint(work(self.prec()));
            text.push_str(&self.to_string_radix(10, Some(digits)))
        }
    }
    fn push_short_decimal(&self, text: &mut String) {
        text.push_str(&self.to_string_radix_round(10, Some(3), Round::Nearest));
    }
}

/// The same number, unless it is at the very edge of the range.
pub(super) fn to_big_float(value: &Float) -> BigFloat {
    let Some((integer, exponent)) = value.to_integer_exp() else {
        return BigFloat::nan(value.prec());
    };
    let sign = if integer.is_negative() { Sign::Minus } else { Sign::Plus };
    let mantissa = BigInt::new(sign, integer.to_digits(Order::Lsf));
    BigFloat::from_parts(mantissa, exponent.into(), value.prec())
}
