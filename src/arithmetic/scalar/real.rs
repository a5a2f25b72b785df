//! The real arithmetic that scalars and vector lanes share.

use std::ops::{Add, Div, Mul, Neg, Sub};

/// A center, and a bound on its distance from a number.
pub type Enclosed<R> = (num_complex::Complex<R>, <R as Real>::Size);

/// An exact number that every real type can approximate.
pub trait Enclosable {
    /// For a type of at most 106 bits.
    fn short<R: Real>(&self, like: &R) -> Enclosed<R>;
    /// For multiple precision.
    fn long<T: super::Scalar>(&self, like: &T) -> Enclosed<T>;
}

/// The unit roundoff of `f64`: a rounded result is within this fraction of the true one.
pub const ROUNDOFF: f64 = power_of_two(-53);

/// Far more than underflow can take from one complex operation on `f64` or double-double.
/// It is a normal number, because subnormal operands are slow on many processors.
pub const UNDERFLOW: f64 = power_of_two(-1000);

/// Two to the power `exponent`, which must lie in -1022..=1023.
pub const fn power_of_two(exponent: i32) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}

/// One real number, or one in each lane of a vector.
///
/// The proofs rest on this contract. Unless its result is not finite, each of `plus`, `minus` and
/// `times` errs by at most `roundoff()` times the true result, plus 2^-60 of `underflow()`.
/// A result computed from an operand that is not finite is not finite, except by `over`.
pub trait Real: Clone {
    /// The type of error bounds on this number.
    type Size: Size;
    /// Whether an operation takes so much code that complex arithmetic on it should not be inlined.
    const IS_HEAVY: bool = false;

    /// `value` exactly, with the lanes and the precision of `self`.
    fn constant(&self, value: f64) -> Self;
    /// The rounded sum.
    fn plus(&self, other: &Self) -> Self;
    /// The rounded difference.
    fn minus(&self, other: &Self) -> Self;
    /// The rounded product.
    fn times(&self, other: &Self) -> Self;
    /// The quotient, to a few roundoffs.
    fn over(&self, other: &Self) -> Self;
    /// The exact negative.
    fn negated(&self) -> Self;
    /// The product with a power of two: exact, but for underflow.
    fn scaled(&self, power: Self::Size) -> Self;
    /// The absolute value, to a relative 2^-53.
    fn size(&self) -> Self::Size;
    /// The number itself, to a relative 2^-53.
    fn signed_size(&self) -> Self::Size;
    /// The relative error of one operation; at most 2^-53.
    fn roundoff(&self) -> Self::Size;

    /// A generous bound on what one operation loses to underflow.
    #[inline(always)]
    fn underflow(&self) -> Self::Size {
        self.size().constant(UNDERFLOW)
    }

    /// A number with the lanes and the precision of `self`.
    #[inline(always)]
    fn enclose(&self, number: &impl Enclosable) -> Enclosed<Self> {
        number.short(self)
    }

    /// Exactly twice the number.
    #[inline(always)]
    fn doubled(&self) -> Self {
        self.plus(self)
    }

    /// `self * factor + addend`, with one rounding or two.
    #[inline(always)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }
}

/// A 53-bit number, rounded to nearest, for radii and other error bounds.
pub trait Size:
    Real<Size = Self>
    + Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Neg<Output = Self>
{
    /// The rounded square root.
    fn square_root(self) -> Self;
    /// `yes` where `self < other`, and `no` elsewhere, which includes NaN.
    fn if_below(self, other: Self, yes: Self, no: Self) -> Self;
    /// Whether `self < other` in some lane.
    fn any_below(self, other: Self) -> bool;
    /// A power of two that brings a positive normal `self` into [1, 4).
    fn inverse_binade(self) -> Self;

    /// The smaller number; `self` if either is NaN.
    #[inline(always)]
    fn at_most(self, limit: Self) -> Self {
        limit.if_below(self, limit, self)
    }

    /// The larger number; `self` if either is NaN.
    #[inline(always)]
    fn at_least(self, limit: Self) -> Self {
        self.if_below(limit, limit, self)
    }

    /// The product with a constant.
    #[inline(always)]
    fn by(self, factor: f64) -> Self {
        self * self.constant(factor)
    }

    /// Makes up for 31 roundings in a non-negative result, and for its own.
    #[inline(always)]
    fn rounded_up(self) -> Self {
        self.by(1.0 + 34.0 * ROUNDOFF)
    }

    /// The counterpart of `rounded_up`, for lower bounds.
    #[inline(always)]
    fn rounded_down(self) -> Self {
        self.by(1.0 - 34.0 * ROUNDOFF)
    }
}

/// Writes the arithmetic methods of [`Real`] for a `Copy` type that has the operators.
macro_rules! real_from_operators {
    () => {
        $crate::arithmetic::scalar::real::real_from_operators!(plus +, minus -, times *, over /);

        #[inline(always)]
        fn negated(&self) -> Self {
            -*self
        }
    };
    ($($name:ident $operator:tt),+) => {$(
        #[inline(always)]
        fn $name(&self, other: &Self) -> Self {
            *self $operator *other
        }
    )+};
}
pub(super) use real_from_operators;
