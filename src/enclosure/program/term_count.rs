//! Estimates what multiplying out a formula would take, so that a hopeless try is not begun.

use crate::arithmetic::{Algebra, RoundedConstant};
use num_complex::Complex64;
use std::cell::Cell;
use std::sync::Arc;

/// Upper bounds on the degree of a value and on its number of terms.
#[derive(Clone, Copy)]
pub(super) struct TermCount<'a> {
    degree: f64,
    terms: f64,
    /// The products of coefficients so far.
    products: &'a Cell<f64>,
}

impl<'a> TermCount<'a> {
    pub fn variable(products: &'a Cell<f64>) -> Self {
        Self { degree: 1.0, terms: 1.0, products }
    }

    fn with(&self, degree: f64, terms: f64) -> Self {
        Self { degree, terms: terms.min(degree + 1.0), ..*self }
    }
}

impl Algebra for TermCount<'_> {
    fn lift(&self, value: Complex64) -> Self {
        self.with(0.0, f64::from(value != Complex64::ZERO))
    }
    fn lift_exact(&self, _: &Arc<RoundedConstant>) -> Self {
        self.with(0.0, 1.0)
    }
    fn negated(&self) -> Self {
        *self
    }
    fn doubled(&self) -> Self {
        *self
    }
    fn plus(&self, other: &Self) -> Self {
        self.with(self.degree.max(other.degree), self.terms + other.terms)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.products.set(self.products.get() + self.terms * factor.terms);
        self.with(self.degree + factor.degree, self.terms * factor.terms).plus(addend)
    }
}
