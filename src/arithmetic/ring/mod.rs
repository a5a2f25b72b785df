//! What a formula runs on.
//!
//! A user's formula is generic over [`Ring`](super::Ring). The library records it once, and replays the record
//! on any [`Algebra`]: complex numbers, balls, numbers with their own exponent, dual numbers that
//! carry the derivative, Taylor series, and leading terms.

mod ball;
mod complex;
mod dual;
mod leading_terms;
pub(crate) mod outlined;
mod packing;
mod scaled;
mod series;
#[cfg(test)]
pub mod tests;

pub use ball::Ball;
pub use complex::{ComplexOps, converted, is_finite, narrowed, nearest, to_big, to_wide, widened};
pub use dual::Dual;
pub use leading_terms::LeadingTerms;
pub use outlined::Outlined;
pub use packing::{choose, load, load_column, load_complex, store, store_column, store_complex};
pub use scaled::Scaled;
pub use series::Series;

use num_complex::Complex64;

/// The operations that a recorded formula is made of.
pub trait Algebra: Clone {
    /// `value` exactly, with the lanes and the precision of `self`.
    fn lift(&self, value: Complex64) -> Self;
    /// The negative.
    fn negated(&self) -> Self;
    /// Twice the number.
    fn doubled(&self) -> Self;
    /// The sum.
    fn plus(&self, other: &Self) -> Self;
    /// `self * factor + addend`.
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self;

    /// `self * self + addend`.
    #[inline(always)]
    fn square_plus(&self, addend: &Self) -> Self {
        self.times_plus(self, addend)
    }
}

/// The power, for an exponent of at least 1.
pub fn power_of<A: Algebra>(base: &A, exponent: u64) -> A {
    (0..exponent.ilog2()).rev().fold(base.clone(), |power, bit| {
        let zero = base.lift(Complex64::ZERO);
        let square = power.square_plus(&zero);
        if exponent >> bit & 1 == 1 { square.times_plus(base, &zero) } else { square }
    })
}
