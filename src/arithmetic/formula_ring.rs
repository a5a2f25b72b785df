//! The arithmetic that a user's formula is written in.

use super::Constant;
use num_complex::Complex64;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// The numbers that a [`Formula`](crate::Formula) computes with.
///
/// They can be added, subtracted, multiplied and negated. An `f64`, a `Complex64` or a `&Constant` can
/// stand **on the right** of `+`, `-`, `*` and `/`: write `z * 2.0`, not `2.0 * z` or `z * 2`. A float stands
/// for its exact binary value, so `z / 3.0` is exactly a third of z. They cannot be divided by each other or
/// compared, so whatever is computed is a polynomial. [`Term`](crate::Term), the ring of closures, takes
/// constants on the left too.
///
/// `Complex64` is a ring too, so a formula can be tried on a plain number.
///
/// ```
/// use allroots::{Complex64, Ring};
///
/// fn chebyshev_3<R: Ring>(z: R) -> R {
///     z.pow(3) * 4.0 - z * 3.0
/// }
/// assert_eq!(chebyshev_3(Complex64::new(2.0, 0.0)).re, 26.0);
/// ```
pub trait Ring:
    Sealed
    + Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
    + Add<Complex64, Output = Self>
    + Sub<Complex64, Output = Self>
    + Mul<Complex64, Output = Self>
    + Div<f64, Output = Self>
    + Div<Complex64, Output = Self>
    + for<'c> Add<&'c Constant, Output = Self>
    + for<'c> Sub<&'c Constant, Output = Self>
    + for<'c> Mul<&'c Constant, Output = Self>
    + for<'c> Div<&'c Constant, Output = Self>
    + DivAssign<f64>
    + DivAssign<Complex64>
    + AddAssign
    + SubAssign
    + MulAssign
    + AddAssign<f64>
    + SubAssign<f64>
    + MulAssign<f64>
    + AddAssign<Complex64>
    + SubAssign<Complex64>
    + MulAssign<Complex64>
{
    /// A constant in the same ring as `self`, such as the first term of a recurrence.
    fn constant(self, value: impl Into<Complex64>) -> Self;

    /// The square.
    fn square(self) -> Self {
        self * self
    }

    /// The power, by repeated squaring. The zeroth power is 1.
    fn pow(self, exponent: u64) -> Self {
        let Some(top) = exponent.checked_ilog2() else {
            return self.constant(1.0);
        };
        (0..top).rev().fold(self, |power, bit| {
            if exponent >> bit & 1 == 1 { power.square() * self } else { power.square() }
        })
    }
}

/// Keeps [`Ring`] free to grow.
pub trait Sealed {}

impl Sealed for Complex64 {}

impl Ring for Complex64 {
    fn constant(self, value: impl Into<Complex64>) -> Self {
        value.into()
    }
}
