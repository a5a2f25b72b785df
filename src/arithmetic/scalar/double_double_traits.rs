//! The standard operators and the `num-traits` set for [`DoubleDouble`].

use super::double_double_text::{remainder, truncated};
use super::{DoubleDouble, ParseNumberError, Real};
use num_traits::{FromPrimitive, Num, One, Signed, ToPrimitive, Zero};
use std::iter::{Product, Sum};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $function:path),+) => {$(
        impl $trait for DoubleDouble {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                $function(&self, &other)
            }
        }
        impl $assign_trait for DoubleDouble {
            #[inline]
            fn $assign(&mut self, other: Self) {
                *self = $function(self, &other);
            }
        }
    )+};
}
operators!(
    Add add AddAssign add_assign Real::plus,
    Sub sub SubAssign sub_assign Real::minus,
    Mul mul MulAssign mul_assign Real::times,
    Div div DivAssign div_assign Real::over,
    Rem rem RemAssign rem_assign remainder
);

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        self.negated()
    }
}

impl Sum for DoubleDouble {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::zero(), Add::add)
    }
}

impl Product for DoubleDouble {
    fn product<I: Iterator<Item = Self>>(factors: I) -> Self {
        factors.fold(Self::one(), Mul::mul)
    }
}

impl Zero for DoubleDouble {
    fn zero() -> Self {
        Self::from(0.0)
    }
    fn is_zero(&self) -> bool {
        self.high() == 0.0
    }
}

impl One for DoubleDouble {
    fn one() -> Self {
        Self::from(1.0)
    }
}

impl Num for DoubleDouble {
    type FromStrRadixErr = ParseNumberError;

    /// Only radix 10 is read.
    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseNumberError> {
        if radix == 10 { text.parse() } else { Err(ParseNumberError::Syntax) }
    }
}

impl Signed for DoubleDouble {
    fn abs(&self) -> Self {
        DoubleDouble::abs(*self)
    }
    fn abs_sub(&self, other: &Self) -> Self {
        if self <= other { Self::zero() } else { *self - *other }
    }
    fn signum(&self) -> Self {
        Self::from(self.high().signum())
    }
    fn is_positive(&self) -> bool {
        self.high() > 0.0
    }
    fn is_negative(&self) -> bool {
        self.high() < 0.0
    }
}

impl FromPrimitive for DoubleDouble {
    fn from_i64(value: i64) -> Option<Self> {
        Some(from_integer(value.into()))
    }
    fn from_u64(value: u64) -> Option<Self> {
        Some(from_integer(value.into()))
    }
    fn from_f64(value: f64) -> Option<Self> {
        Some(value.into())
    }
}

/// Exact for integers of up to 106 bits.
fn from_integer(value: i128) -> DoubleDouble {
    let high = value as f64;
    DoubleDouble::from_sum(high, (value - high as i128) as f64)
}

impl ToPrimitive for DoubleDouble {
    fn to_i64(&self) -> Option<i64> {
        truncated(self)?.to_i64()
    }
    fn to_u64(&self) -> Option<u64> {
        truncated(self)?.to_u64()
    }
    fn to_f64(&self) -> Option<f64> {
        Some(self.high())
    }
}
