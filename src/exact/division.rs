//! Exact division.

use super::packing::{pack, unpack};
use super::polynomial::{ExactPolynomial, Gaussian, Term};
use super::size::{MAX_BITS, Size, TERM_BITS, all_of, too_large};
use crate::arithmetic::long::{self, complex_product as product};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::collections::BTreeMap;

/// A quotient of integers takes about as long as so many products. So does a step of long division.
const DIVISION_COST: u64 = 3;

/// The quotient by a positive integer, unless there is a remainder.
fn over(a: &Gaussian, divisor: &BigInt) -> Option<Gaussian> {
    if divisor.is_one() {
        return Some(a.clone());
    }
    let [(re, re_rest), (im, im_rest)] = [&a.re, &a.im].map(|part| long::divide(part, divisor));
    (re_rest.is_zero() && im_rest.is_zero()).then_some(Gaussian::new(re, im))
}

/// The outcome of a division. The remainder has a lower degree than the divisor, or is 0.
pub struct Division {
    pub quotient: ExactPolynomial,
    pub remainder: ExactPolynomial,
}

impl ExactPolynomial {
    /// Long division by a polynomial other than 0. Both results are in lowest terms.
    pub fn divided(&self, divisor: &Self, meter: &Meter) -> Result<Division, Halt> {
        let Some(steps) = self.degree().checked_sub(divisor.degree()).filter(|_| !self.is_zero())
        else {
            return Ok(Division {
                quotient: Self::whole([]),
                remainder: self.in_lowest_terms(meter)?,
            });
        };
        let leading = |p: &Self| {
            Self::new(p.terms().last().map(|(_, a)| (0, a.clone())), p.denominator().clone())
        };
        let primitive = divisor.primitive(meter)?;
        // With this factor each digit is an integer.
        let scale = leading(&primitive).power(steps + 1, meter)?.terms()[0].1.re.clone();
        let scaled = self.clone().widened(scale, meter)?;
        let mut rest = Vec::new();
        let digits = long_division(scaled.terms(), primitive.terms(), Some(&mut rest), meter)?;
        let [quotient, remainder] = [digits.ok_or_else(too_large)?, rest]
            .map(|terms| Self::new(terms, scaled.denominator().clone()));
        let ratio = leading(divisor)
            .reciprocal(meter)?
            .ok_or_else(too_large)?
            .times(&leading(&primitive), meter)?;
        let quotient = quotient.times(&ratio, meter)?.in_lowest_terms(meter)?;
        Ok(Division { quotient, remainder: remainder.in_lowest_terms(meter)? })
    }

    fn in_lowest_terms(&self, meter: &Meter) -> Result<Self, Halt> {
        let common = self.content(self.denominator().clone(), meter)?;
        let terms = self.terms().iter().filter_map(|(k, a)| Some((*k, over(a, &common)?)));
        Ok(Self::new(terms, long::divide(self.denominator(), &common).0))
    }

    /// The greatest common divisor of `start` and all parts of the numerators.
    fn content(&self, start: BigInt, meter: &Meter) -> Result<BigInt, Halt> {
        let mut content = start;
        for part in self.terms().iter().rev().flat_map(|(_, a)| [&a.re, &a.im]) {
            if !content.is_one() {
                meter.spend(2 * DIVISION_COST * long::product_work(part.bits(), content.bits()))?;
                content = long::gcd(part, &content, |work| meter.spend(work))?;
            }
        }
        Ok(content)
    }

    /// Its *primitive* multiple: the parts of the coefficients are integers without a common divisor, and the
    /// leading coefficient is positive. That of 0 is 0.
    pub(super) fn primitive(&self, meter: &Meter) -> Result<Self, Halt> {
        let Some((_, lead)) = self.terms().last() else { return Ok(self.clone()) };
        let factor = if lead.im.is_zero() { lead.re.signum().into() } else { lead.conj() };
        let turned = self.times(&Self::whole([(0, factor)]), meter)?;
        let content = turned.content(BigInt::zero(), meter)?;
        let terms = turned.terms().iter().filter_map(|(k, a)| Some((*k, over(a, &content)?)));
        Ok(Self::whole(terms))
    }

    /// The quotient by a primitive polynomial other than 0, unless there is a remainder.
    pub(super) fn quotient(&self, divisor: &Self, meter: &Meter) -> Result<Option<Self>, Halt> {
        if self.is_zero() || divisor.degree() == 0 {
            return Ok(Some(self.clone()));
        }
        let by = divisor.size();
        if self.order() < divisor.order() || self.size().span < by.span {
            return Ok(None);
        }
        // By Gauss's lemma the quotient has integer coefficients. A complex divisor may still have a complex
        // factor in all its coefficients, which then divides the leading one.
        let lead = &divisor.terms()[divisor.terms().len() - 1].1.re;
        let scale = if by.parts == 1 { BigInt::one() } else { lead.clone() };
        let scaled = self.clone().widened(scale, meter)?;
        let size = scaled.size();
        let span = size.span - by.span + 1;
        let mut guess = Size { span, terms: size.terms.min(span), ..size };
        let terms = loop {
            if guess.plain_work(by) <= guess.packed_work(by) {
                break long_division(scaled.terms(), divisor.terms(), None, meter)?;
            }
            meter.spend(all_of([DIVISION_COST, by.parts, guess.packed_work(by)]))?;
            let width = guess.width(by);
            let [mut a, mut b] = [&scaled, divisor].map(|x| pack(x.terms(), width));
            if !b.im.is_zero() {
                (a, b) = (product(&a, &b.conj()), product(&b, &b.conj()));
            }
            let Some(value) = over(&a, &b.re) else { break None };
            let quotient = Self::whole(unpack(&value, width, self.order() - divisor.order()));
            if quotient.times(divisor, meter)?.terms() == scaled.terms() {
                break Some(quotient.terms().to_vec());
            }
            // A quotient can have longer coefficients than the dividend, but within Mignotte's bound.
            if guess.bits > size.bits + size.span + 64 {
                break None;
            }
            (guess.bits, guess.mean_bits) = (2 * width, 2 * width);
        };
        Ok(terms.map(|terms| Self::new(terms, scaled.denominator().clone())))
    }
}

/// The terms of the quotient, if they are Gaussian integers. Nothing may remain, unless there is a list for the
/// `remainder`. The divisor's lead is positive.
fn long_division(
    a: &[Term],
    divisor: &[Term],
    mut remainder: Option<&mut Vec<Term>>,
    meter: &Meter,
) -> Result<Option<Vec<Term>>, Halt> {
    let Some(((degree, lead), lower)) = divisor.split_last() else { return Ok(None) };
    let divisor_bits = divisor.iter().map(|(_, a)| a.re.bits().max(a.im.bits())).max().unwrap_or(0);
    // Terms of the dividend join the rest only when it is their turn, which keeps the map small.
    let (mut waiting, mut rest) = (a.iter().rev().peekable(), BTreeMap::<u64, Gaussian>::new());
    let (mut quotient, mut room) = (Vec::new(), MAX_BITS);
    // Each pass removes the leading term of the rest.
    loop {
        let highest = rest.last_key_value().map_or(0, |(power, _)| *power);
        if let Some((power, a)) = waiting.next_if(|term| term.0 >= highest) {
            *rest.entry(*power).or_default() += a;
        }
        let Some((power, top)) = rest.pop_last() else { break };
        if top.is_zero() {
            continue;
        }
        if let Some(remainder) = remainder.as_mut().filter(|_| power < *degree) {
            remainder.push((power, top));
            continue;
        }
        let Some((power, digit)) = power.checked_sub(*degree).zip(over(&top, &lead.re)) else {
            return Ok(None);
        };
        let bits = digit.re.bits() + digit.im.bits();
        room = room.checked_sub(bits + TERM_BITS).ok_or_else(too_large)?;
        meter
            .spend(divisor.len() as u64 * DIVISION_COST * long::product_work(bits, divisor_bits))?;
        for (place, b) in lower {
            *rest.entry(place + power).or_default() -= product(&digit, b);
        }
        quotient.push((power, digit));
    }
    Ok(Some(quotient))
}
