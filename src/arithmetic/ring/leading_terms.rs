//! The first few terms of a series in t, exactly. With z = t they bound the multiplicity of a root
//! at 0 from below, and with z = 1/t they bound the degree from above.

use super::Algebra;
use crate::arithmetic::{DoubleDouble, power_of_two};
use num_complex::Complex64;

/// How many terms are kept, and so how many can cancel while the order stays sharp.
const TERMS: usize = 4;
/// Orders are cut off at this size. Zero has this order.
const MAX_ORDER: i128 = 1 << 100;

/// What is known for certain about one coefficient.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Coefficient {
    Exactly(Complex64),
    NonZero,
    Unknown,
}
use Coefficient::{Exactly, NonZero, Unknown};
const ZERO: Coefficient = Exactly(Complex64::ZERO);

fn exact_sum(a: f64, b: f64) -> Option<f64> {
    let sum = DoubleDouble::from_sum(a, b);
    (sum.is_finite() && sum.low() == 0.0).then_some(sum.high())
}

fn exact_product(a: f64, b: f64) -> Option<f64> {
    let product = a * b;
    // Below this size the rounding error itself may underflow.
    let exact = product.abs() > power_of_two(-900) && a.mul_add(b, -product) == 0.0;
    (exact || a == 0.0 || b == 0.0).then_some(product)
}

impl Coefficient {
    fn plus(self, other: Self) -> Self {
        match (self, other) {
            (ZERO, term) | (term, ZERO) => term,
            (Exactly(a), Exactly(b)) => match (exact_sum(a.re, b.re), exact_sum(a.im, b.im)) {
                (Some(re), Some(im)) => Exactly(Complex64::new(re, im)),
                _ => NonZero,
            },
            _ => Unknown,
        }
    }

    fn times(self, other: Self) -> Self {
        let exact = |a: Complex64, b: Complex64| {
            let re = exact_sum(exact_product(a.re, b.re)?, exact_product(-a.im, b.im)?)?;
            let im = exact_sum(exact_product(a.re, b.im)?, exact_product(a.im, b.re)?)?;
            Some(Exactly(Complex64::new(re, im)))
        };
        match (self, other) {
            (ZERO, _) | (_, ZERO) => ZERO,
            (Unknown, _) | (_, Unknown) => Unknown,
            (Exactly(a), Exactly(b)) => exact(a, b).unwrap_or(NonZero),
            _ => NonZero,
        }
    }
}

/// A series with no term below t^`order`, and what is known of the next coefficients.
#[derive(Clone, Copy, Debug)]
pub struct LeadingTerms {
    order: i128,
    coefficients: [Coefficient; TERMS],
}

impl LeadingTerms {
    /// A constant of which at most that is known.
    pub fn inexact_constant(is_non_zero: bool) -> Self {
        let mut coefficients = [ZERO; TERMS];
        coefficients[0] = if is_non_zero { NonZero } else { Unknown };
        Self::new(0, coefficients)
    }

    /// The series t^`order`.
    pub fn power(order: i128) -> Self {
        Self::monomial(Complex64::ONE, order)
    }

    /// The series has no term of a lower order than this. At ±2^100 it may be farther out.
    pub fn order(&self) -> i128 {
        self.order
    }

    /// Whether the term of that order is known to be present.
    pub fn is_sharp(&self) -> bool {
        self.coefficients[0] != Unknown
    }

    fn monomial(value: Complex64, order: i128) -> Self {
        let mut coefficients = [ZERO; TERMS];
        coefficients[0] = Exactly(value);
        Self::new(if value == Complex64::ZERO { MAX_ORDER } else { order }, coefficients)
    }

    fn new(order: i128, coefficients: [Coefficient; TERMS]) -> Self {
        if order.abs() >= MAX_ORDER {
            return Self { order: order.signum() * MAX_ORDER, coefficients: [Unknown; TERMS] };
        }
        let zeros = coefficients.iter().take_while(|&&c| c == ZERO).count();
        let coefficients =
            std::array::from_fn(|k| *coefficients.get(k + zeros).unwrap_or(&Unknown));
        Self { order: order + zeros as i128, coefficients }
    }

    /// The coefficient of t^`order`, which must be below `self.order + TERMS`.
    fn coefficient(&self, order: i128) -> Coefficient {
        usize::try_from(order - self.order).map_or(ZERO, |k| self.coefficients[k])
    }

    fn times(&self, other: &Self) -> Self {
        let convolution = |k: usize| {
            let products = (0..=k).map(|j| self.coefficients[j].times(other.coefficients[k - j]));
            products.fold(ZERO, Coefficient::plus)
        };
        Self::new(self.order + other.order, std::array::from_fn(convolution))
    }
}

impl Algebra for LeadingTerms {
    fn lift(&self, value: Complex64) -> Self {
        Self::monomial(value, 0)
    }
    fn negated(&self) -> Self {
        let negate = |c| if let Exactly(value) = c { Exactly(-value) } else { c };
        Self { order: self.order, coefficients: self.coefficients.map(negate) }
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        let order = self.order.min(other.order);
        let sum = |k| self.coefficient(order + k).plus(other.coefficient(order + k));
        Self::new(order, std::array::from_fn(|k| sum(k as i128)))
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }
}
