//! The one enclosure that the test for a single root needs.

use crate::arithmetic::Scalar;
use crate::support::Halt;
use num_complex::Complex;

/// Later layers cannot name this, so they cannot offer bounds of their own.
pub trait Sealed {}

/// A source of bounds on Newton steps. On each disk it stands for an analytic function f whose roots
/// there are roots of the polynomial.
pub trait StepBounds<T: Scalar>: Sealed {
    /// For each disk, a proved upper bound on |f(center)|/m, where the ball of f′ on the disk stays
    /// at least m > 0 from zero. If there is no such bound, a number that is not finite.
    fn step_bounds(&self, centers: &[Complex<T>], radii: &[T::Size]) -> Result<Vec<T::Size>, Halt>;

    /// The multiplicity that each root of f has at least, as a root of the polynomial.
    fn multiplicity(&self) -> u64 {
        1
    }
}
