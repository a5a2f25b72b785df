//! [`Lanes`] on one of the processor's vector registers.

use super::lanes::{EXPONENT_SHIFTER, Lanes, vector_from_lanes};
use fearless_simd::prelude::*;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// As many lanes as one register of the back end `S` holds.
#[derive(Clone, Copy, Debug)]
pub struct Vector<S: Simd>(S::f64s);

macro_rules! operators {
    ($($trait:ident $method:ident $operator:tt),+) => {$(
        impl<S: Simd> $trait for Vector<S> {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                Self(self.0 $operator other.0)
            }
        }
    )+};
}
operators!(Add add +, Sub sub -, Mul mul *, Div div /);

impl<S: Simd> Neg for Vector<S> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl<S: Simd> Vector<S> {
    #[inline(always)]
    pub(super) fn zero(simd: S) -> Self {
        Self(S::f64s::splat(simd, 0.0))
    }
}

vector_from_lanes!([S: Simd] Vector<S>, S::f64s::LEN);

impl<S: Simd> Lanes for Vector<S> {
    type Mask = S::mask64s;

    #[inline(always)]
    fn splat(self, value: f64) -> Self {
        Self(S::f64s::splat(self.0.token(), value))
    }
    #[inline(always)]
    fn load(self, values: &[f64]) -> Self {
        Self(S::f64s::from_slice(self.0.token(), &values[..S::f64s::LEN]))
    }
    #[inline(always)]
    fn store(self, values: &mut [f64]) {
        self.0.store_slice(&mut values[..S::f64s::LEN]);
    }
    #[inline(always)]
    fn absolute(self) -> Self {
        Self(self.0.abs())
    }
    #[inline(always)]
    fn root(self) -> Self {
        Self(self.0.sqrt())
    }
    #[inline(always)]
    fn fused(self, factor: Self, addend: Self) -> Self {
        Self(self.0.mul_add_precise(factor.0, addend.0))
    }
    #[inline(always)]
    fn below(self, other: Self) -> S::mask64s {
        self.0.simd_lt(other.0)
    }
    #[inline(always)]
    fn select(mask: S::mask64s, yes: Self, no: Self) -> Self {
        Self(mask.select(yes.0, no.0))
    }
    #[inline(always)]
    fn bits(mask: S::mask64s) -> u32 {
        mask.to_bitmask() as u32
    }
    #[inline(always)]
    fn raw_exponent(self) -> Self {
        const TWO_TO_52: u64 = 0x433 << 52;
        Self(S::f64s::from_bits((self.0.to_bits() >> 52) | TWO_TO_52) - EXPONENT_SHIFTER)
    }
    #[inline(always)]
    fn power_of_two(self) -> Self {
        Self(S::f64s::from_bits((self.0 + EXPONENT_SHIFTER).to_bits() << 52))
    }
}
