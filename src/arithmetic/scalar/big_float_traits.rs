//! The operators and the `num-traits` of [`BigFloat`].

use super::{BigFloat, ParseNumberError, Real, Scalar};
use num_bigint::{BigInt, BigUint};
use num_traits::{Num, One, Zero};
use std::ops::{
    Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Rem, RemAssign, Sub, SubAssign,
};

/// The remainder of truncating division, as `%` gives it for `f64`.
fn remainder(dividend: &BigFloat, divisor: &BigFloat) -> BigFloat {
    let bits = dividend.precision().max(divisor.precision());
    let Some(((a, e), (b, f))) =
        dividend.to_parts().zip(divisor.to_parts().filter(|(b, _)| !b.is_zero()))
    else {
        return BigFloat::nan(bits);
    };
    if dividend.abs() < divisor.abs() {
        return dividend.with_precision(bits);
    }
    // The exponents may be a billion apart.
    let modulus = b.magnitude() << (f - e).max(0);
    let power = BigUint::from(2u8).modpow(&((e - f).max(0) as u64).into(), &modulus);
    BigFloat::from_parts(
        BigInt::from_biguint(a.sign(), a.magnitude() * power % modulus),
        e.min(f),
        bits,
    )
}

macro_rules! operators {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $function:path),+) => {$(
        operators!(@ $trait $method $function: BigFloat | BigFloat, BigFloat | &BigFloat, &BigFloat | BigFloat, &BigFloat | &BigFloat);
        impl $assign_trait for BigFloat {
            fn $assign(&mut self, other: Self) {
                *self = $function(self, &other);
            }
        }
    )+};
    (@ $trait:ident $method:ident $function:path: $($left:ty | $right:ty),+) => {$(
        impl $trait<$right> for $left {
            type Output = BigFloat;
            fn $method(self, other: $right) -> BigFloat {
                $function(&self, &other)
            }
        }
    )+};
}
operators!(
    Add add AddAssign add_assign BigFloat::plus,
    Sub sub SubAssign sub_assign BigFloat::minus,
    Mul mul MulAssign mul_assign BigFloat::times,
    Div div DivAssign div_assign BigFloat::over,
    Rem rem RemAssign rem_assign remainder
);

impl Neg for BigFloat {
    type Output = Self;
    fn neg(self) -> Self {
        self.negated()
    }
}

/// The number exactly, with 53 bits.
impl From<f64> for BigFloat {
    fn from(value: f64) -> Self {
        Self::from_f64(value, super::LEAST_BITS)
    }
}

impl Default for BigFloat {
    fn default() -> Self {
        Self::zero()
    }
}

impl Zero for BigFloat {
    fn zero() -> Self {
        0.0.into()
    }

    fn is_zero(&self) -> bool {
        self.is_finite() && self.significant_bits() == 0
    }
}

impl One for BigFloat {
    fn one() -> Self {
        1.0.into()
    }
}

/// Only the radix 10 can be read.
impl Num for BigFloat {
    type FromStrRadixErr = ParseNumberError;

    fn from_str_radix(text: &str, radix: u32) -> Result<Self, ParseNumberError> {
        if radix == 10 { text.parse() } else { Err(ParseNumberError::Syntax) }
    }
}
