//! Vectors of `f64`, and how scalars are packed into them. A plain `f64` is a vector of one lane.

use super::real::{Real, Size};
use std::ops::{BitAnd, BitOr, Not};

/// No vector has more lanes than this.
pub const MAX_WIDTH: usize = 16;

/// Adding this to a small integer leaves its biased exponent in the low bits of the sum.
pub(super) const EXPONENT_SHIFTER: f64 = (1u64 << 52) as f64 + 1023.0;

/// A [`Real`] that holds `WIDTH` scalars.
pub trait Pack: Real {
    /// What one lane holds.
    type Scalar: Clone;
    /// The number of lanes.
    const WIDTH: usize;

    /// A pack like `self` whose lane `i` is `scalar(i)`.
    fn gather(&self, scalar: impl Fn(usize) -> Self::Scalar) -> Self;
    /// Hands each lane to `store`, with its index.
    fn scatter(&self, store: impl FnMut(usize, Self::Scalar));
    /// `self` in the lanes where `a < b`, and `other` in the rest.
    fn where_below(&self, a: Self::Size, b: Self::Size, other: &Self) -> Self;
}

/// A vector of `f64`. Code that uses it is fast only if it is inlined into a
/// [`Kernel`](super::Kernel).
pub trait Lanes: Size + Pack<Scalar = f64> {
    /// One truth value for each lane.
    type Mask: Copy
        + BitAnd<Output = Self::Mask>
        + BitOr<Output = Self::Mask>
        + Not<Output = Self::Mask>;

    /// `value` in every lane of a vector like `self`.
    fn splat(self, value: f64) -> Self;
    /// The first `WIDTH` values, in a vector like `self`.
    fn load(self, values: &[f64]) -> Self;
    /// Overwrites the first `WIDTH` values.
    fn store(self, values: &mut [f64]);
    /// The absolute value.
    fn absolute(self) -> Self;
    /// The square root.
    fn root(self) -> Self;
    /// `self * factor + addend`, rounded once on every back end.
    fn fused(self, factor: Self, addend: Self) -> Self;
    /// Where `self < other`. False for NaN.
    fn below(self, other: Self) -> Self::Mask;
    /// `yes` where the mask is set, and `no` elsewhere.
    fn select(mask: Self::Mask, yes: Self, no: Self) -> Self;
    /// The mask, with lane `i` in bit `i`.
    fn bits(mask: Self::Mask) -> u32;
    /// The unbiased exponent field of a non-negative number: from -1023 to 1024.
    fn raw_exponent(self) -> Self;
    /// Two to the power `self`, which must be an integer in -1022..=1023.
    fn power_of_two(self) -> Self;

    /// `self * factor + addend`, fused where that is fast.
    #[inline(always)]
    fn multiply_add(self, factor: Self, addend: Self) -> Self {
        self.fused(factor, addend)
    }

    /// The number within `-limit..=limit` that is nearest to `self`. NaN stays.
    #[inline(always)]
    fn within(self, limit: Self) -> Self {
        self.at_least(-limit).at_most(limit)
    }

    /// The binary exponent of a non-negative number, limited to ±1022.
    #[inline(always)]
    fn exponent(self) -> Self {
        self.raw_exponent().within(self.constant(1022.0))
    }

    /// The sum of all lanes.
    #[inline(always)]
    fn sum(self) -> f64 {
        let mut values = [0.0; MAX_WIDTH];
        self.store(&mut values);
        values[..Self::WIDTH].iter().sum()
    }
}

/// Implements [`Real`], [`Size`] and [`Pack`] from the methods of [`Lanes`] and the operators.
macro_rules! vector_from_lanes {
    ([$($generics:tt)*] $type:ty, $width:expr) => {
        impl<$($generics)*> $crate::arithmetic::Real for $type {
            type Size = Self;
            $crate::arithmetic::scalar::real::real_from_operators!();

            #[inline(always)]
            fn constant(&self, value: f64) -> Self {
                self.splat(value)
            }
            #[inline(always)]
            fn scaled(&self, power: Self) -> Self {
                *self * power
            }
            #[inline(always)]
            fn size(&self) -> Self {
                self.absolute()
            }
            #[inline(always)]
            fn signed_size(&self) -> Self {
                *self
            }
            #[inline(always)]
            fn roundoff(&self) -> Self {
                self.splat($crate::arithmetic::ROUNDOFF)
            }
            #[inline(always)]
            fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
                self.multiply_add(*factor, *addend)
            }
        }

        impl<$($generics)*> $crate::arithmetic::Size for $type {
            #[inline(always)]
            fn square_root(self) -> Self {
                self.root()
            }
            #[inline(always)]
            fn if_below(self, other: Self, yes: Self, no: Self) -> Self {
                Self::select(self.below(other), yes, no)
            }
            #[inline(always)]
            fn any_below(self, other: Self) -> bool {
                Self::bits(self.below(other)) != 0
            }
            #[inline(always)]
            fn inverse_binade(self) -> Self {
                (-self.exponent()).power_of_two()
            }
        }

        impl<$($generics)*> $crate::arithmetic::Pack for $type {
            type Scalar = f64;
            const WIDTH: usize = $width;

            #[inline(always)]
            fn gather(&self, scalar: impl Fn(usize) -> f64) -> Self {
                let mut values = [0.0; $crate::arithmetic::MAX_WIDTH];
                for (lane, value) in values[..Self::WIDTH].iter_mut().enumerate() {
                    *value = scalar(lane);
                }
                self.load(&values)
            }
            #[inline(always)]
            fn scatter(&self, mut store: impl FnMut(usize, f64)) {
                let mut values = [0.0; $crate::arithmetic::MAX_WIDTH];
                self.store(&mut values);
                for (lane, &value) in values[..Self::WIDTH].iter().enumerate() {
                    store(lane, value);
                }
            }
            #[inline(always)]
            fn where_below(&self, a: Self, b: Self, other: &Self) -> Self {
                Self::select(a.below(b), *self, *other)
            }
        }
    };
}
pub(super) use vector_from_lanes;

vector_from_lanes!([] f64, 1);

impl Lanes for f64 {
    type Mask = bool;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        value
    }
    #[inline(always)]
    fn absolute(self) -> Self {
        self.abs()
    }
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn multiply_add(self, factor: Self, addend: Self) -> Self {
        self * factor + addend
    }
    #[inline(always)]
    fn load(self, values: &[f64]) -> Self {
        values[0]
    }
    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        values[0] = self;
    }
    #[inline(always)]
    fn fused(self, factor: Self, addend: Self) -> Self {
        self.mul_add(factor, addend)
    }
    #[inline(always)]
    fn below(self, other: Self) -> bool {
        self < other
    }
    #[inline(always)]
    fn select(mask: bool, yes: Self, no: Self) -> Self {
        if mask { yes } else { no }
    }
    #[inline(always)]
    fn bits(mask: bool) -> u32 {
        mask.into()
    }
    #[inline(always)]
    fn raw_exponent(self) -> Self {
        f64::from((self.to_bits() >> 52) as i32 - 1023)
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        f64::from_bits((self + EXPONENT_SHIFTER).to_bits() << 52)
    }
}
