//! Exact sums and products of sparse polynomials, on a budget.

use super::Fault;
use super::graph::{Graph, Id, Node};
use crate::enclosure::{Number, Polynomial};
use crate::support::Error;
use num_bigint::BigInt;
use num_complex::Complex;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, ToPrimitive, Zero};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The most bits in one integer, and in all integers of one value.
const MAX_BITS: [u64; 2] = [1 << 22, 1 << 30];
/// The work for a whole expression, in products of two words: a second or two.
const BUDGET: f64 = 2e9;
/// What one operation on integers costs besides its arithmetic.
const OVERHEAD: f64 = 300.0;

pub(super) const TOO_LARGE: &str = "this is too large to multiply out; use lower powers";
pub(super) const ZERO_DIVISOR: &str = "this divides by 0; correct it";
pub(super) const IRRATIONAL: &str = "this is not exact as a coefficient; write a decimal or a fraction, or read it with `io::ExpressionReader`";
/// A sum of two terms has one more than the exponent, and no more can be multiplied out on the budget.
const MAX_EXPONENT_OF_SUM: u64 = 1 << 13;

type Gaussian = Complex<BigInt>;

/// A polynomial with Gaussian integers as coefficients, none of them 0, over one denominator.
#[derive(Clone)]
pub(super) struct Value {
    terms: BTreeMap<u64, Gaussian>,
    denominator: BigInt,
}

impl Value {
    fn monomial(power: u64, coefficient: Gaussian, denominator: BigInt) -> Self {
        Self {
            terms: [(power, coefficient)].into_iter().filter(|(_, a)| !a.is_zero()).collect(),
            denominator,
        }
    }

    fn integer(value: BigInt) -> Self {
        Self::monomial(0, value.into(), BigInt::one())
    }

    /// The powers and the numerators of their coefficients, in ascending order.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (u64, &Gaussian)> {
        self.terms.iter().map(|(power, a)| (*power, a))
    }

    /// The value, if it is a constant that a coefficient can hold.
    pub fn constant(&self) -> Option<Complex<Number>> {
        let top = self.terms.get(&0).cloned().unwrap_or_default();
        let over = |top| Number::fraction(top, self.denominator.clone(), 0).ok();
        Some(Complex::new(over(top.re)?, over(top.im)?)).filter(|_| self.degree() == 0)
    }

    /// The value divided by the highest power of the variable that divides it, up to `limit`.
    pub fn without_zero_roots(self, limit: u64) -> Self {
        let shift = self.terms.keys().next().map_or(0, |&order| order.min(limit));
        Self {
            terms: self.terms.into_iter().map(|(power, a)| (power - shift, a)).collect(),
            ..self
        }
    }

    pub fn degree(&self) -> u64 {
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

    fn negated(mut self) -> Self {
        self.denominator = -self.denominator;
        self
    }

    /// Twice the value, if that is a whole number.
    pub fn halves(&self) -> Option<i64> {
        let top = self.terms.get(&0).cloned().unwrap_or_default();
        if self.degree() > 0 || !top.im.is_zero() || self.bits() >= 4096 {
            return None;
        }
        let (halves, rest) = (top.re * 2u8).div_rem(&self.denominator);
        halves.to_i64().filter(|_| rest.is_zero())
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
#[derive(Default)]
pub(super) struct Calculator {
    work: f64,
}

type Outcome = Result<Value, &'static str>;

impl Calculator {
    /// Multiplies a node out.
    pub fn expand(&mut self, graph: &Graph, root: Id) -> Result<Value, Fault> {
        graph
            .evaluate(root, |node, place| {
                let mut step = |node: Node<Rc<Value>>| {
                    let value = match node {
                        Node::Number(index) => self.number(graph.number(index))?,
                        Node::Variable => Value::monomial(1, One::one(), One::one()),
                        Node::ImaginaryUnit => Value::monomial(0, Complex::i(), One::one()),
                        Node::Pi | Node::SquareRoot(_) => return Err(IRRATIONAL),
                        Node::Negative(a) => self.owned(a)?.negated(),
                        Node::Reciprocal(a) => self.reciprocal(&a)?,
                        Node::Sum(a, b) => {
                            let (a, b) = (self.owned(a)?, self.owned(b)?);
                            self.sum(a, b)?
                        }
                        Node::Product(a, b) => self.product(&a, &b)?,
                        Node::Power(a, exponent) => {
                            let base = self.owned(a)?;
                            self.power(base, exponent)?
                        }
                    };
                    Ok(Rc::new(value))
                };
                step(node).map_err(|message: &str| Fault::new(place, message))
            })
            .map(Rc::unwrap_or_clone)
    }

    /// The value itself, or a copy if another node still needs it.
    fn owned(&mut self, value: Rc<Value>) -> Outcome {
        let copied = if Rc::strong_count(&value) > 1 { value.terms.len() } else { 0 };
        self.charge(1.0 + copied as f64, if copied > 0 { value.bits() } else { 0 }, 0)?;
        Ok(Rc::unwrap_or_clone(value))
    }

    /// A greatest common divisor, by Euclid's algorithm. Neither value may be 0.
    pub fn common_divisor(&mut self, a: &Value, b: &Value) -> Outcome {
        let (mut a, mut b) = (a.clone(), self.primitive(b)?);
        // Each pass lowers the degree of `b`.
        loop {
            let (_, rest) = self.divide(a, &b)?;
            if rest.terms.is_empty() {
                return Ok(b);
            }
            (a, b) = (b, self.primitive(&rest)?);
        }
    }

    /// A multiple of a value other than 0, whose integers have no common divisor, the leading one real.
    fn primitive(&mut self, value: &Value) -> Outcome {
        let lead = value.terms.values().next_back().ok_or(ZERO_DIVISOR)?;
        let factor = if lead.im.is_zero() { One::one() } else { lead.conj() };
        let mut terms = self.product(value, &Value::monomial(0, factor, One::one()))?.terms;
        let mut content = BigInt::zero();
        for integer in terms.values().flat_map(|a| [&a.re, &a.im]).filter(|a| !a.is_zero()) {
            self.charge(2.0, integer.bits(), content.bits())?;
            let rest = if content.is_zero() { integer.clone() } else { integer % &content };
            // The binary algorithm makes one pass for each bit.
            self.charge(
                if rest.is_zero() { 0.0 } else { content.bits() as f64 },
                content.bits(),
                0,
            )?;
            content = content.gcd(&rest);
        }
        terms.values_mut().for_each(|a| *a = &*a / &content);
        Ok(Value { terms, denominator: One::one() })
    }

    /// The quotient and the remainder, each up to a constant factor. The divisor's leading coefficient is real.
    pub fn divide(&mut self, a: Value, divisor: &Value) -> Result<(Value, Value), &'static str> {
        let (&degree, lead) = divisor.terms.last_key_value().ok_or(ZERO_DIVISOR)?;
        let (lead, bits) = (&lead.re, divisor.bits());
        let (mut quotient, mut rest) = (BTreeMap::<u64, Gaussian>::new(), a.terms);
        // Each pass removes the leading term of `rest`.
        while let Some((&power, top)) = rest.last_key_value().filter(|(power, _)| **power >= degree)
        {
            let top_bits = top.re.bits().max(top.im.bits());
            let digit = if (top % lead).is_zero() {
                top / lead
            } else {
                let digit = top.clone();
                for a in rest.values_mut().chain(quotient.values_mut()) {
                    self.charge(2.0, a.re.bits().max(a.im.bits()), bits)?;
                    *a = &*a * lead;
                }
                digit
            };
            self.charge(4.0 * (2 + divisor.terms.len()) as f64, top_bits, bits)?;
            for (place, b) in &divisor.terms {
                add_term(&mut rest, place + power - degree, -(&digit * b));
            }
            quotient.insert(power - degree, digit);
        }
        let whole = |terms| Value { terms, denominator: One::one() };
        Ok((whole(quotient), whole(rest)))
    }

    /// Books `count` products of integers of these lengths.
    fn charge(&mut self, count: f64, a: u64, b: u64) -> Result<(), &'static str> {
        let (short, long) = (1.0 + a.min(b) as f64 / 64.0, 1.0 + a.max(b) as f64 / 64.0);
        // Karatsuba's method takes over from 32 words.
        self.work += count * (OVERHEAD + long * short.min(4.2 * short.powf(0.585)));
        if self.work <= BUDGET && a + b <= MAX_BITS[0] { Ok(()) } else { Err(TOO_LARGE) }
    }

    fn number(&mut self, number: &Number) -> Outcome {
        let bits = number.to_fraction().tens.unsigned_abs() * 10 / 3;
        self.charge(1.0, bits / 2, bits / 2)?;
        let (top, bottom) = number.to_rational().into_raw();
        Ok(Value::monomial(0, top.into(), bottom))
    }

    fn sum(&mut self, mut a: Value, mut b: Value) -> Outcome {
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

    fn product(&mut self, a: &Value, b: &Value) -> Outcome {
        let (degree, pairs) =
            (a.degree() + b.degree(), a.terms.len() as u64 * b.terms.len() as u64);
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

    fn reciprocal(&mut self, value: &Value) -> Outcome {
        let top = value.terms.get(&0).ok_or(ZERO_DIVISOR)?;
        self.charge(4.0, value.bits(), value.bits())?;
        Ok(if top.im.is_zero() {
            Value::monomial(0, value.denominator.clone().into(), top.re.clone())
        } else {
            Value::monomial(0, top.conj() * &value.denominator, top.norm_sqr())
        })
    }

    fn power(&mut self, base: Value, exponent: u64) -> Outcome {
        let Some(top) = exponent.checked_ilog2() else { return Ok(Value::integer(BigInt::one())) };
        if (base.terms.len() > 1 && exponent > MAX_EXPONENT_OF_SUM)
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
