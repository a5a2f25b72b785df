//! Greatest common divisors, and the factors of a polynomial by their multiplicities.
//!
//! Modulo a prime that keeps the degree of a polynomial, a common divisor keeps its degree too. So a guess that
//! has the degree of the greatest one there, and that divides both exactly, is the greatest.

use super::lifting::Lifting;
use super::polynomial::ExactPolynomial;
use super::residues::Residues;
use super::size::too_large;
use crate::arithmetic::long::{Field, complex_product as product};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// Images take at least about so many nanoseconds for each power, whether it has a term or not.
const POWER_WORK: u64 = 16;
/// A step of Euclid's algorithm on the terms takes about so many for each of them.
const TERM_WORK: u64 = 200;

/// The greatest common divisor of two polynomials, and the exact quotient of each by it.
pub struct Common {
    /// It is primitive.
    pub divisor: ExactPolynomial,
    pub first: ExactPolynomial,
    pub second: ExactPolynomial,
}

impl ExactPolynomial {
    /// The greatest common divisor with another polynomial. This one must not be 0.
    pub fn gcd(&self, other: &Self, meter: &Meter) -> Result<Common, Halt> {
        // Sparse polynomials often have sparse remainders. That is tried for as long as images would take.
        let budget = POWER_WORK.saturating_mul(self.degree().max(other.degree()));
        let terms = (self.terms().len() + other.terms().len()) as u64;
        let divisor = match other.is_zero() {
            true => Some(self.clone()),
            false if terms * TERM_WORK < budget => {
                meter.within(budget, || self.euclid(other, meter))?
            }
            false => None,
        };
        match divisor.map(|divisor| self.common(other, &divisor, meter)).transpose()?.flatten() {
            Some(common) => Ok(common),
            None => self.lifted_gcd(other, meter),
        }
    }

    /// The quotients by a divisor, if it divides both.
    fn common(&self, other: &Self, divisor: &Self, meter: &Meter) -> Result<Option<Common>, Halt> {
        let divisor = divisor.primitive(meter)?;
        let Some(first) = self.quotient(&divisor, meter)? else { return Ok(None) };
        Ok(other.quotient(&divisor, meter)?.map(|second| Common { divisor, first, second }))
    }

    /// Euclid's algorithm. Each pass cancels the leading term of the higher degree.
    fn euclid(&self, other: &Self, meter: &Meter) -> Result<Self, Halt> {
        let (mut a, mut b) = (self.primitive(meter)?, other.primitive(meter)?);
        while let (Some((i, x)), Some((j, y))) = (a.terms().last(), b.terms().last()) {
            if *j == 0 {
                return Ok(b);
            } else if i < j {
                (a, b) = (b, a);
                continue;
            }
            let multiple = b.times(&Self::whole([(i - j, -x)]), meter)?;
            let scaled = a.times(&Self::whole([(0, y.clone())]), meter)?;
            a = scaled.plus(multiple, meter)?.primitive(meter)?;
        }
        Ok(b)
    }

    /// Lifts the divisor and its cofactor in this polynomial side by side, until the shorter of them is right.
    fn lifted_gcd(&self, other: &Self, meter: &Meter) -> Result<Common, Halt> {
        let Some((_, lead)) = self.terms().last() else { return Err(too_large()) };
        let sides = self.size().parts.max(other.size().parts) as usize;
        let (mut of_divisor, mut of_cofactor) = (Lifting::new(), Lifting::new());
        let (mut least, mut primes, mut next_try) = (usize::MAX, 0, 0);
        'primes: for field in Field::all() {
            let (ring, mut divisors, mut cofactors) = (Residues::new(field, meter), vec![], vec![]);
            for unit in [ring.unit, field.minus(0, ring.unit)].into_iter().take(sides) {
                let mut ring = ring;
                ring.unit = unit;
                let image = ring.image(self)?;
                if image.len() as u64 != self.degree() + 1 {
                    continue 'primes;
                }
                let divisor = ring.gcd(&image, &ring.image(other)?)?;
                if divisor.len() == 1 {
                    let (first, second) = (self.clone(), other.clone());
                    return Ok(Common { divisor: Self::monomial(0), first, second });
                }
                cofactors.push(ring.monic(ring.divide(image, &divisor)?.0));
                divisors.push(divisor);
            }
            // Roots that coincide modulo a prime only ever raise the degree.
            let length = divisors[0].len();
            if length > least || length != divisors[sides - 1].len() {
                continue;
            } else if length < least {
                (of_divisor, of_cofactor) = (Lifting::new(), Lifting::new());
                (least, primes, next_try) = (length, 0, 0);
            }
            of_divisor.add(ring, &divisors, meter)?;
            of_cofactor.add(ring, &cofactors, meter)?;
            primes += 1;
            if primes < next_try {
                continue;
            }
            next_try = primes + primes / 4;
            // The second scale clears every denominator, but it may be far longer than they are.
            let norm = if lead.im.is_zero() { lead.clone() } else { product(lead, &lead.conj()) };
            for scale in [BigInt::one(), norm.re] {
                for (lifting, is_cofactor) in [(&of_divisor, false), (&of_cofactor, true)] {
                    let mut guess = lifting.guess(&scale, meter)?.filter(|guess| !guess.is_zero());
                    if let (Some(cofactor), true) = (&guess, is_cofactor) {
                        guess = self.quotient(&cofactor.primitive(meter)?, meter)?;
                    }
                    if let Some(guess) = guess.filter(|guess| guess.degree() + 1 == least as u64)
                        && let Some(common) = self.common(other, &guess, meter)?
                    {
                        return Ok(common);
                    }
                }
            }
        }
        Err(too_large())
    }

    /// For each multiplicity, in ascending order, the product over the roots that have it (Yun's algorithm). There
    /// are none if no root is multiple. The polynomial must not be 0.
    pub fn repeated_factors(&self, meter: &Meter) -> Result<Vec<(u64, Self)>, Halt> {
        let Common { divisor, mut first, mut second } = self.gcd(&self.derivative(), meter)?;
        let mut factors = Vec::new();
        if divisor.degree() == 0 {
            return Ok(factors);
        }
        for multiplicity in 1..=self.degree() {
            if first.degree() == 0 {
                break;
            }
            let common = first.gcd(&second.plus(first.derivative().negated(), meter)?, meter)?;
            factors.extend((common.divisor.degree() > 0).then_some((multiplicity, common.divisor)));
            (first, second) = (common.first, common.second);
        }
        Ok(if self.is_product_of(&factors, meter)? { factors } else { Vec::new() })
    }

    /// Whether it is a multiple of the product of these powers, other than 0. The proofs rest on this check alone.
    pub(super) fn is_product_of(
        &self,
        factors: &[(u64, Self)],
        meter: &Meter,
    ) -> Result<bool, Halt> {
        let times = |product: Self, (power, factor): &(u64, Self)| {
            product.times(&factor.power(*power, meter)?, meter)
        };
        factors.iter().try_fold(Self::monomial(0), times)?.is_multiple_of(self, meter)
    }
}
