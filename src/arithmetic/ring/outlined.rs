//! Keeps operations from being inlined where that is pure cost.
//!
//! Operations on vector lanes are fast only if they are inlined, so the algebras force that. In multiple
//! precision it gains nothing, and one kernel would take longer to compile than all vector kernels.

use super::Algebra;
use crate::arithmetic::checkpoint;
use num_complex::Complex64;

/// About the least nanoseconds that a product takes here.
const PRODUCT_WORK: u64 = 20;

/// Runs a block in line, or as a call if the real type is heavy.
macro_rules! unless_heavy {
    ($real:ty, $body:block) => {
        if const { <$real>::IS_HEAVY } {
            $crate::arithmetic::ring::outlined::call(|| $body)
        } else {
            $body
        }
    };
}
pub(crate) use unless_heavy;

#[inline(never)]
pub fn call<V>(body: impl FnOnce() -> V) -> V {
    body()
}

/// A number of the algebra `A`, with the same results, whose operations are calls. It is for rare paths.
#[derive(Clone)]
pub struct Outlined<A>(pub A);

impl<A: Algebra> Algebra for Outlined<A> {
    #[inline(never)]
    fn lift(&self, value: Complex64) -> Self {
        Self(self.0.lift(value))
    }
    #[inline(never)]
    fn negated(&self) -> Self {
        Self(self.0.negated())
    }
    #[inline(never)]
    fn doubled(&self) -> Self {
        Self(self.0.doubled())
    }
    #[inline(never)]
    fn plus(&self, other: &Self) -> Self {
        Self(self.0.plus(&other.0))
    }
    #[inline(never)]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        checkpoint(PRODUCT_WORK);
        Self(self.0.times_plus(&factor.0, &addend.0))
    }
    #[inline(never)]
    fn square_plus(&self, addend: &Self) -> Self {
        checkpoint(PRODUCT_WORK);
        Self(self.0.square_plus(&addend.0))
    }
}
