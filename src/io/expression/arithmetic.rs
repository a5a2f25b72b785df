//! Exact sums and products of sparse polynomials, on a budget.

use crate::enclosure::{Number, Polynomial};
use crate::support::Error;
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;

/// The highest degree of any part of an expression.
const MAX_DEGREE: u64 = 1 << 31;
/// The most bits in one integer, and in all integers of one value.
const MAX_BITS: [u64; 2] = [1 << 22, 1 << 30];
/// The work for a whole expression, in products of two words: a second or two.
const BUDGET: f64 = 2e9;
/// What one operation on integers costs besides its arithmetic.
const OVERHEAD: f64 = 300.0;

const TOO_LARGE: &str =
    "this is too large to multiply out; use lower powers, or write a `Formula` in Rust";

type Gaussian = Complex<BigInt>;

/// A polynomial with Gaussian integers as coefficients, none of them 0, over one denominator.
#[derive(Clone)]
pub(super) struct Value {
    terms: BTreeMap<u64, Gaussian>,
    denominator: BigInt,
}

impl Value {
    pub fn monomial(power: u64, coefficient: Gaussian, denominator: BigInt) -> Self {
        Self {
            terms: [(power, coefficient)].into_iter().filter(|(_, a)| !a.is_zero()).collect(),
            denominator,
        }
    }

    fn integer(value: BigInt) -> Self {
        Self::monomial(0, value.into(), BigInt::one())
    }

    fn degree(&self) -> u64 {
        self.terms.keys().next_back().copied().unwrap_or(0)
    }

    fn bits(&self) -> u64 {
        self.terms
            .values()
            .map(|a| a.re.bits().max(a.im.bits()))
            .fold(self.denominator.bits(), u64::max)
    }

    /// How many integers in a coefficient may not be 0.
    fn parts(&self) -> f64 {
        if self.terms.values().all(|a| a.im.is_zero()) { 1.0 } else { 2.0 }
    }

    pub fn negated(mut self) -> Self {
        self.denominator = -self.denominator;
        self
    }

    /// The value, if it is a whole number.
    pub fn whole_number(&self) -> Option<i64> {
        let top = self.terms.get(&0).cloned().unwrap_or_default();
        let is_whole = self.degree() == 0
            && top.im.is_zero()
            && self.bits() < 4096
            && (&top.re % &self.denominator).is_zero();
        (top.re / &self.denominator).to_i64().filter(|_| is_whole)
    }

    pub fn into_polynomial(self) -> Result<Polynomial, Error> {
        // The denominator changes no root, but it is kept so that this is the polynomial written.
        let over = |top| BigRational::new_raw(top, self.denominator.clone());
        let terms = self
            .terms
            .iter()
            .map(|(&power, a)| (power, Complex::new(over(a.re.clone()), over(a.im.clone()))));
        if self.terms.is_empty() {
            Err(Error::ZeroPolynomial)
        } else {
            Polynomial::from_terms(terms)
        }
    }
}

/// Does the arithmetic, and refuses each step that would pass a limit before starting it.
pub(super) struct Calculator {
    work: f64,
}

type Outcome = Result<Value, &'static str>;

impl Calculator {
    pub fn new() -> Self {
        Self { work: 0.0 }
    }

    /// Books `count` products of integers of these lengths.
    fn charge(&mut self, count: f64, a: u64, b: u64) -> Result<(), &'static str> {
        let (short, long) = (1.0 + a.min(b) as f64 / 64.0, 1.0 + a.max(b) as f64 / 64.0);
        // Karatsuba's method takes over from 32 words.
        self.work += count * (OVERHEAD + long * short.min(4.2 * short.powf(0.585)));
        if self.work <= BUDGET && a + b <= MAX_BITS[0] { Ok(()) } else { Err(TOO_LARGE) }
    }

    pub fn number(&mut self, number: &Number) -> Outcome {
        let bits = number.to_fraction().tens.unsigned_abs() * 10 / 3;
        self.charge(1.0, bits / 2, bits / 2)?;
        let (top, bottom) = number.to_rational().into_raw();
        Ok(Value::monomial(0, top.into(), bottom))
    }

    pub fn sum(&mut self, mut a: Value, mut b: Value) -> Outcome {
        if a.denominator != b.denominator {
            // Most often one denominator divides the other, as powers of ten do.
            self.charge(2.0, a.denominator.bits(), b.denominator.bits())?;
            let divides = |x: &Value, y: &Value| (&y.denominator % &x.denominator).is_zero();
            let common = if divides(&b, &a) {
                a.denominator.clone()
            } else if divides(&a, &b) {
                b.denominator.clone()
            } else {
                &a.denominator * &b.denominator
            };
            (a, b) = (self.over(a, &common)?, self.over(b, &common)?);
        }
        self.charge(b.terms.len() as f64, b.bits(), 0)?;
        for (power, term) in b.terms {
            add_term(&mut a.terms, power, term);
        }
        Ok(a)
    }

    /// The same value over a multiple of its denominator.
    fn over(&mut self, value: Value, denominator: &BigInt) -> Outcome {
        if value.denominator == *denominator {
            return Ok(value);
        }
        let terms = self.product(&value, &Value::integer(denominator / &value.denominator))?.terms;
        Ok(Value { terms, denominator: denominator.clone() })
    }

    pub fn product(&mut self, a: &Value, b: &Value) -> Outcome {
        let (degree, pairs) =
            (a.degree() + b.degree(), a.terms.len() as u64 * b.terms.len() as u64);
        if degree > MAX_DEGREE {
            return Err("the degree is above the limit of 2^31; use lower powers");
        }
        if pairs.min(degree + 1).saturating_mul(a.bits() + b.bits() + 512) > MAX_BITS[1] {
            return Err(TOO_LARGE);
        }
        self.charge(1.0 + pairs as f64 * a.parts() * b.parts(), a.bits(), b.bits())?;
        let mut terms = BTreeMap::new();
        for (i, x) in &a.terms {
            b.terms.iter().for_each(|(j, y)| add_term(&mut terms, i + j, x * y));
        }
        Ok(Value { terms, denominator: &a.denominator * &b.denominator })
    }

    pub fn reciprocal(&mut self, value: &Value) -> Outcome {
        if value.degree() > 0 {
            return Err("a polynomial has no variable in a denominator; multiply through by it");
        }
        let top = value.terms.get(&0).ok_or("this divides by 0; correct it")?;
        self.charge(4.0, value.bits(), value.bits())?;
        Ok(if top.im.is_zero() {
            Value::monomial(0, value.denominator.clone().into(), top.re.clone())
        } else {
            Value::monomial(0, top.conj() * &value.denominator, top.norm_sqr())
        })
    }

    pub fn power(&mut self, base: Value, exponent: i64) -> Outcome {
        let base = if exponent < 0 { self.reciprocal(&base)? } else { base };
        let exponent = exponent.unsigned_abs();
        let Some(top) = exponent.checked_ilog2() else { return Ok(Value::integer(BigInt::one())) };
        if base.degree().saturating_mul(exponent) > MAX_DEGREE {
            return Err("the degree is above the limit of 2^31; use lower powers");
        }
        // A sum of two terms has one more than the exponent.
        if (base.terms.len() > 1 && exponent > 1 << 13)
            || (base.bits() - 1).saturating_mul(exponent) > MAX_BITS[0]
        {
            return Err(TOO_LARGE);
        }
        (0..top).rev().try_fold(base.clone(), |power, bit| {
            let square = self.product(&power, &power)?;
            if exponent >> bit & 1 == 1 { self.product(&square, &base) } else { Ok(square) }
        })
    }
}

fn add_term(terms: &mut BTreeMap<u64, Gaussian>, power: u64, term: Gaussian) {
    let sum = terms.entry(power).or_default();
    *sum += term;
    if sum.is_zero() {
        terms.remove(&power);
    }
}
