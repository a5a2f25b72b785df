//! The exact polynomial, with its sums, products and powers.

use super::packing;
use super::size::{MAX_BITS, Size, TERM_BITS, all_of, too_large};
use crate::arithmetic::long::{self, complex_product as product};
use crate::arithmetic::{Claim, checkpoint};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_complex::Complex;
use num_traits::{One, Signed, Zero};

pub type Gaussian = Complex<BigInt>;
/// A power of the variable, and the numerator of its coefficient.
pub(super) type Term = (u64, Gaussian);

/// The highest degree. Twice this is still a `u64`.
const MAX_DEGREE: u64 = 1 << 62;
/// The most bits in one integer.
const MAX_INTEGER_BITS: u64 = 1 << 24;

/// A polynomial with Gaussian integers as coefficients, over one denominator. Only its terms take room.
#[derive(Clone, Debug)]
pub struct ExactPolynomial {
    /// In ascending order, and none is 0.
    terms: Vec<Term>,
    /// Positive, and not always the least.
    denominator: BigInt,
}

impl ExactPolynomial {
    /// The powers must all differ, and the denominator must not be 0.
    pub fn new(terms: impl IntoIterator<Item = Term>, denominator: BigInt) -> Self {
        let mut terms: Vec<_> = terms.into_iter().filter(|(_, a)| !a.is_zero()).collect();
        terms.sort_unstable_by_key(|term| term.0);
        let value = Self { terms, denominator: denominator.abs() };
        if denominator.is_negative() { value.negated() } else { value }
    }

    /// The polynomial with these terms and the denominator 1.
    pub fn whole(terms: impl IntoIterator<Item = Term>) -> Self {
        Self::new(terms, BigInt::one())
    }

    /// The variable to a power.
    pub fn monomial(power: u64) -> Self {
        Self::whole([(power, Gaussian::one())])
    }

    /// In ascending order, and none is 0.
    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn denominator(&self) -> &BigInt {
        &self.denominator
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    /// The highest power, or 0 if there is none.
    pub fn degree(&self) -> u64 {
        self.terms.last().map_or(0, |term| term.0)
    }

    /// The lowest power, or 0 if there is none.
    pub fn order(&self) -> u64 {
        self.terms.first().map_or(0, |term| term.0)
    }

    pub fn size(&self) -> Size {
        let terms = self.terms.len() as u64;
        let span = self.degree() - self.order() + 1;
        let mut size = Size { terms, span, bits: 0, mean_bits: 0, parts: 1 };
        for (_, a) in &self.terms {
            let bits = a.re.bits().max(a.im.bits());
            (size.bits, size.mean_bits) = (size.bits.max(bits), size.mean_bits + bits);
            size.parts = if a.im.is_zero() { size.parts } else { 2 };
        }
        Size { mean_bits: size.mean_bits / terms.max(1), ..size }
    }

    pub fn negated(mut self) -> Self {
        self.terms.iter_mut().for_each(|(_, a)| *a = -std::mem::take(a));
        self
    }

    /// The quotient by the highest power of the variable that divides it, up to `limit`.
    pub fn without_zero_roots(mut self, limit: u64) -> Self {
        let shift = self.order().min(limit);
        self.terms.iter_mut().for_each(|term| term.0 -= shift);
        self
    }

    pub fn derivative(&self) -> Self {
        let terms = self.terms.iter().filter(|term| term.0 > 0);
        let terms = terms.map(|(k, a)| (k - 1, Complex::new(&a.re * k, &a.im * k))).collect();
        Self { terms, denominator: self.denominator.clone() }
    }

    /// The reciprocal of its constant term, unless that is 0.
    pub fn reciprocal(&self, meter: &Meter) -> Result<Option<Self>, Halt> {
        let Some((0, a)) = self.terms.first() else { return Ok(None) };
        let bottom = Gaussian::from(self.denominator.clone());
        if a.im.is_zero() {
            return Ok(Some(Self::new([(0, bottom)], a.re.clone())));
        }
        let bits = self.size().bits.max(self.denominator.bits());
        meter.spend(6 * long::product_work(bits, bits))?;
        Ok(Some(Self::new([(0, product(&bottom, &a.conj()))], product(a, &a.conj()).re)))
    }

    pub fn plus(self, other: Self, meter: &Meter) -> Result<Self, Halt> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self });
        }
        let (mut a, mut b) = (self, other);
        if a.denominator != b.denominator {
            let mut work = 4 * long::product_work(a.denominator.bits(), b.denominator.bits());
            let common = long::common_factor(&a.denominator, &b.denominator, &mut work);
            meter.spend(work)?;
            let [for_b, for_a] = [&a, &b].map(|x| long::divide(&x.denominator, &common).0);
            (a, b) = (a.widened(for_a, meter)?, b.widened(for_b, meter)?);
        }
        meter.spend(a.size().pass_work() + b.size().pass_work())?;
        Ok(Self { terms: merged(a.terms, b.terms), denominator: a.denominator })
    }

    /// The same value, with its numerators and its denominator multiplied by a positive factor.
    pub(super) fn widened(self, factor: BigInt, meter: &Meter) -> Result<Self, Halt> {
        if factor.is_one() {
            return Ok(self);
        }
        self.times(&Self::new([(0, factor.clone().into())], factor), meter)
    }

    pub fn times(&self, other: &Self, meter: &Meter) -> Result<Self, Halt> {
        let (a, b) = (self.size(), other.size());
        let bottoms = [self, other].map(|x| x.denominator.bits());
        let parts = a.parts.max(b.parts);
        let if_dense = all_of([a.span + b.span, parts * a.width(b) + TERM_BITS]);
        let if_sparse = all_of([a.terms, b.terms, parts * (a.mean_bits + b.mean_bits) + TERM_BITS]);
        if if_dense.min(if_sparse) > MAX_BITS
            || (a.bits + b.bits).max(bottoms[0] + bottoms[1]) > MAX_INTEGER_BITS
            || self.degree() + other.degree() > MAX_DEGREE
        {
            return Err(too_large());
        }
        meter
            .spend(a.product_work(b).saturating_add(long::product_work(bottoms[0], bottoms[1])))?;
        // The factors are there too, and the product once more while it is made.
        let _claim = Claim::of(3 * (if_dense.min(if_sparse) / 8) as usize);
        let terms = if a.packed_work(b) < a.plain_work(b) {
            let [x, y] = [self, other].map(|x| packing::pack(&x.terms, a.width(b)));
            packing::unpack(&product(&x, &y), a.width(b), self.order() + other.order())
        } else if a.terms < b.terms {
            plain_product(&self.terms, &other.terms)
        } else {
            plain_product(&other.terms, &self.terms)
        };
        Ok(Self { terms, denominator: long::product(&self.denominator, &other.denominator) })
    }

    /// The zeroth power is 1.
    pub fn power(&self, exponent: u64, meter: &Meter) -> Result<Self, Halt> {
        // A power that is bound to be too large is refused before the squarings that lead up to it.
        let Size { terms, bits, parts, .. } = self.size();
        let least_bits = all_of([bits.max(self.denominator.bits()) - 1, exponent]);
        let sum_bits = all_of([exponent, parts, all_of([bits.max(2) - 1, exponent])]);
        if least_bits > MAX_INTEGER_BITS || (terms > 1 && sum_bits > MAX_BITS) {
            return Err(too_large());
        }
        match exponent {
            0 => Ok(Self::monomial(0)),
            _ => long::raised(self, exponent, |a, b| a.times(b, meter)),
        }
    }

    /// Whether each of the two is a constant times the other, and neither is 0.
    pub fn is_multiple_of(&self, other: &Self, meter: &Meter) -> Result<bool, Halt> {
        let (Some((_, a)), Some((_, b))) = (self.terms.last(), other.terms.last()) else {
            return Ok(false);
        };
        let size = self.size();
        meter.spend(all_of([2, size.plain_work(Size { terms: 1, ..other.size() })]))?;
        let agree = |((i, x), (j, y)): (&Term, &Term)| i == j && product(x, b) == product(y, a);
        Ok(self.terms.len() == other.terms.len() && self.terms.iter().zip(&other.terms).all(agree))
    }
}

/// The sum of the rows, by halves, so that merging them is never quadratic.
fn plain_product(short: &[Term], long: &[Term]) -> Vec<Term> {
    match short {
        [] => Vec::new(),
        [(i, a)] if a.is_one() => long.iter().map(|(j, b)| (i + j, b.clone())).collect(),
        [(i, a)] => long.iter().map(|(j, b)| (i + j, product(a, b))).collect(),
        _ => {
            let (low, high) = short.split_at(short.len() / 2);
            merged(plain_product(low, long), plain_product(high, long))
        }
    }
}

/// The terms of a sum.
fn merged(a: Vec<Term>, b: Vec<Term>) -> Vec<Term> {
    checkpoint(20 * (a.len() + b.len()) as u64);
    let (mut sum, mut b) = (Vec::with_capacity(a.len().max(b.len()) + 1), b.into_iter());
    for (power, mut x) in a {
        while b.as_slice().first().is_some_and(|next| next.0 <= power) {
            match b.next() {
                Some((other, y)) if other == power => x += y,
                lower => sum.extend(lower),
            }
        }
        if !x.is_zero() {
            sum.push((power, x));
        }
    }
    sum.extend(b);
    sum
}
