//! A value with its derivative.

use super::Algebra;
use num_complex::Complex64;

/// The value of a function of z, and its derivative by z.
#[derive(Clone, Copy, Debug)]
pub struct Dual<A> {
    /// The value.
    pub value: A,
    /// The derivative.
    pub slope: A,
}

impl<A: Algebra> Dual<A> {
    /// The function z itself, at `value`.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn variable(value: A) -> Self {
        Self { slope: value.lift(Complex64::ONE), value }
    }
}

impl<A: Algebra> Algebra for Dual<A> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift(&self, value: Complex64) -> Self {
        Self { value: self.value.lift(value), slope: self.value.lift(Complex64::ZERO) }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn negated(&self) -> Self {
        Self { value: self.value.negated(), slope: self.slope.negated() }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn doubled(&self) -> Self {
        Self { value: self.value.doubled(), slope: self.slope.doubled() }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn plus(&self, other: &Self) -> Self {
        Self { value: self.value.plus(&other.value), slope: self.slope.plus(&other.slope) }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let partial = self.value.times_plus(&factor.slope, &addend.slope);
        Self {
            value: self.value.times_plus(&factor.value, &addend.value),
            slope: self.slope.times_plus(&factor.value, &partial),
        }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn square_plus(&self, addend: &Self) -> Self {
        Self {
            value: self.value.square_plus(&addend.value),
            slope: self.value.doubled().times_plus(&self.slope, &addend.slope),
        }
    }
}
