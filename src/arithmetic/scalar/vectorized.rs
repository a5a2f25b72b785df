//! The scalars that have vector lanes.

use super::double_double::double_double_lanes;
use super::{DoubleDouble, Lanes, Pack, Real, Scalar};

/// A scalar made of `f64`, which has vector lanes.
pub trait Vectorized: Scalar + Copy + Pack<Scalar = Self, Size = f64> {
    /// One such scalar in each lane.
    type On<L: Lanes>: Pack<Scalar = Self, Size = L>;

    /// The zero on the lanes of `zero`.
    fn on<L: Lanes>(zero: L) -> Self::On<L>;
    /// `value` in every lane.
    fn splat<L: Lanes>(zero: L, value: Self) -> Self::On<L>;
    /// The same numbers, exactly.
    fn of_lanes<L: Lanes>(values: L) -> Self::On<L>;
    /// The same numbers, exactly.
    fn to_fine<L: Lanes>(values: &Self::On<L>) -> DoubleDouble<L>;
    /// The nearest numbers.
    fn of_fine<L: Lanes>(values: DoubleDouble<L>) -> Self::On<L>;
}

impl Vectorized for f64 {
    type On<L: Lanes> = L;

    #[inline(always)]
    fn on<L: Lanes>(zero: L) -> L {
        zero
    }
    #[inline(always)]
    fn splat<L: Lanes>(zero: L, value: f64) -> L {
        zero.splat(value)
    }
    #[inline(always)]
    fn of_lanes<L: Lanes>(values: L) -> L {
        values
    }
    #[inline(always)]
    fn to_fine<L: Lanes>(values: &L) -> DoubleDouble<L> {
        double_double_lanes(*values, values.splat(0.0))
    }
    #[inline(always)]
    fn of_fine<L: Lanes>(values: DoubleDouble<L>) -> L {
        values.signed_size()
    }
}

impl Vectorized for DoubleDouble {
    type On<L: Lanes> = DoubleDouble<L>;

    #[inline(always)]
    fn on<L: Lanes>(zero: L) -> DoubleDouble<L> {
        double_double_lanes(zero, zero)
    }
    #[inline(always)]
    fn splat<L: Lanes>(zero: L, value: Self) -> DoubleDouble<L> {
        double_double_lanes(zero.splat(value.high()), zero.splat(value.low()))
    }
    #[inline(always)]
    fn of_lanes<L: Lanes>(values: L) -> DoubleDouble<L> {
        f64::to_fine(&values)
    }
    #[inline(always)]
    fn to_fine<L: Lanes>(values: &DoubleDouble<L>) -> DoubleDouble<L> {
        *values
    }
    #[inline(always)]
    fn of_fine<L: Lanes>(values: DoubleDouble<L>) -> DoubleDouble<L> {
        values
    }
}
