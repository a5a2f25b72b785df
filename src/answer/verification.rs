//! The verdict on someone else's list of roots.

use super::{Goal, Roots};
use crate::arithmetic::Scalar;
use crate::proof::{Comparison, Mismatch};
use num_complex::Complex;

/// The verdict on a list of approximations.
#[derive(Clone, Debug)]
pub struct Verification<T: Scalar = f64> {
    roots: Roots<T>,
    comparison: Comparison,
}

impl<T: Scalar> Verification<T> {
    /// Compares finite approximations with the true roots, to the digits of the goal.
    pub(crate) fn new(roots: Roots<T>, approximations: &[Complex<T>], goal: Goal) -> Self {
        Self { comparison: roots.findings.compare(approximations, goal.ratio()), roots }
    }

    /// Whether it is proved that the approximations pair off with all the roots, counted with
    /// multiplicity, each to the digits asked.
    pub fn is_proved(&self) -> bool {
        self.comparison.is_proved
    }

    /// What is wrong: first with the approximations, in order, and then what is missing.
    pub fn mismatches(&self) -> &[Mismatch] {
        &self.comparison.mismatches
    }

    /// The true roots.
    pub fn roots(&self) -> &Roots<T> {
        &self.roots
    }

    pub(crate) fn into_roots(self) -> Roots<T> {
        self.roots
    }

    /// The fewest digits that an accepted approximation is proved to have; infinite if all are exact.
    pub fn digits(&self) -> f64 {
        self.comparison.digits
    }
}
