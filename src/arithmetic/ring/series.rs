//! Taylor series, cut off after a given order.

use super::Algebra;
use num_complex::Complex64;

/// The first Taylor coefficients of a function of z.
#[derive(Clone)]
pub struct Series<A> {
    /// Never empty. The coefficients that are left out, up to the order, are exactly 0.
    pub(in crate::arithmetic) terms: Vec<A>,
    order: usize,
}

impl<A: Algebra> Series<A> {
    /// The function `value` + `unit`·z.
    pub fn variable(value: A, unit: f64, order: usize) -> Self {
        let slope = (order > 0).then(|| value.lift(unit.into()));
        Self { terms: [value].into_iter().chain(slope).collect(), order }
    }

    /// A constant, cut off like `self`.
    pub fn constant(&self, value: A) -> Self {
        Self { terms: vec![value], ..*self }
    }

    /// The coefficients from the value up to the order.
    pub fn into_terms(mut self) -> Vec<A> {
        self.terms.resize(self.order + 1, self.terms[0].lift(Complex64::ZERO));
        self.terms
    }

    /// The coefficients, with zeros up to `length` if the order allows.
    fn padded(&self, length: usize) -> Vec<A> {
        let length = length.clamp(self.terms.len(), self.order + 1);
        let mut terms = Vec::with_capacity(length);
        terms.extend_from_slice(&self.terms);
        terms.resize_with(length, || self.terms[0].lift(Complex64::ZERO));
        terms
    }

    fn map(&self, operation: impl Fn(&A) -> A) -> Self {
        Self { terms: self.terms.iter().map(operation).collect(), ..*self }
    }
}

impl<A: Algebra> Algebra for Series<A> {
    fn lift(&self, value: Complex64) -> Self {
        self.constant(self.terms[0].lift(value))
    }
    fn negated(&self) -> Self {
        self.map(A::negated)
    }
    fn doubled(&self) -> Self {
        self.map(A::doubled)
    }
    fn plus(&self, other: &Self) -> Self {
        let (long, short) =
            if self.terms.len() < other.terms.len() { (other, self) } else { (self, other) };
        let mut sum = long.clone();
        sum.terms.iter_mut().zip(&short.terms).for_each(|(term, other)| *term = term.plus(other));
        sum
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let mut terms = addend.padded(self.terms.len() + factor.terms.len() - 1);
        for (i, a) in self.terms.iter().enumerate() {
            for (term, b) in terms[i..].iter_mut().zip(&factor.terms) {
                *term = a.times_plus(b, term);
            }
        }
        Self { terms, ..*self }
    }
    /// Each mixed product is computed once.
    fn square_plus(&self, addend: &Self) -> Self {
        let mut terms = addend.padded(2 * self.terms.len() - 1);
        for (i, a) in self.terms.iter().enumerate().take(self.order / 2 + 1) {
            terms[2 * i] = a.square_plus(&terms[2 * i]);
            let twice = a.doubled();
            for (term, b) in terms[2 * i + 1..].iter_mut().zip(&self.terms[i + 1..]) {
                *term = twice.times_plus(b, term);
            }
        }
        Self { terms, ..*self }
    }
}
