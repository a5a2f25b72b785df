//! Guesses a polynomial from its images modulo primes. Whoever takes a guess has to check it, or to know a
//! bound on the coefficients.

use super::polynomial::{ExactPolynomial, Gaussian};
use super::residues::{Image, Residues};
use super::size::{MAX_BITS, too_large};
use crate::arithmetic::{checkpoint, long};
use crate::support::{Halt, Meter};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};

/// A fraction is believed if it is so many bits shorter than the modulus.
const SPARE_BITS: u64 = 18;
/// A denominator is sought for so many steps, which find one of about 400 bits.
const MAX_STEPS: usize = 256;

/// The coefficients of a polynomial, modulo the product of the primes so far.
pub struct Lifting {
    /// The real parts and, unless it is real, the imaginary ones.
    parts: Vec<Vec<BigInt>>,
    modulus: BigInt,
}

impl Lifting {
    pub fn new() -> Self {
        Self { parts: Vec::new(), modulus: BigInt::one() }
    }

    /// Adds a prime, by the Chinese remainder theorem. A complex polynomial has a second image, with −i for i.
    pub fn add(&mut self, ring: Residues, images: &[Image], meter: &Meter) -> Result<(), Halt> {
        let (field, length) = (ring.field, images[0].len());
        let count = (images.len() * length) as u64;
        if count * self.modulus.bits() > MAX_BITS {
            return Err(too_large());
        }
        let each = 60 + self.modulus.bits() / 16;
        meter.spend(1000 + count * each)?;
        let half = field.element(field.prime / 2 + 1);
        let inverse = field.inverse(field.residue(&self.modulus));
        self.parts.resize_with(images.len(), || vec![BigInt::ZERO; length]);
        for (side, part) in self.parts.iter_mut().enumerate() {
            for ((integer, &a), &b) in
                part.iter_mut().zip(&images[0]).zip(&images[images.len() - 1])
            {
                checkpoint(each);
                let twice = [field.plus(a, b), field.times(field.minus(b, a), ring.unit)][side];
                let miss = field.minus(field.times(twice, half), field.residue(integer));
                *integer += &self.modulus * field.word(field.times(miss, inverse));
            }
        }
        self.modulus *= field.prime;
        Ok(())
    }

    /// A multiple with integer coefficients, if all are short fractions once they are multiplied by `scale`.
    pub fn guess(&self, scale: &BigInt, meter: &Meter) -> Result<Option<ExactPolynomial>, Halt> {
        let (mut scale, bits) = (scale.clone(), self.modulus.bits());
        for integer in self.parts.iter().flatten() {
            let (mut a, mut b) = (self.modulus.clone(), self.scaled(integer, &scale, meter)?.abs());
            // Euclid's algorithm keeps ±b/`denominator` congruent to the number.
            let (mut before, mut denominator) = (BigInt::ZERO, BigInt::one());
            let mut steps = 0;
            while b.bits() + denominator.bits() + SPARE_BITS > bits {
                if b.is_zero() || steps == MAX_STEPS {
                    return Ok(None);
                }
                meter.spend(100 + bits / 16)?;
                let (quotient, rest) = long::divide(&a, &b);
                let next = before + quotient * &denominator;
                (a, b, before, denominator, steps) = (b, rest, denominator, next, steps + 1);
            }
            if steps > 0 {
                scale *= denominator;
            }
            if scale.bits() + SPARE_BITS > bits {
                return Ok(None);
            }
        }
        self.nearest(&scale, meter).map(Some)
    }

    /// The polynomial with the smallest integers that is congruent to this one times `scale`.
    pub fn nearest(&self, scale: &BigInt, meter: &Meter) -> Result<ExactPolynomial, Halt> {
        let part = |side: usize, power: usize| match self.parts.get(side) {
            Some(part) => self.scaled(&part[power], scale, meter),
            None => Ok(BigInt::ZERO),
        };
        let powers =
            (0..self.parts[0].len()).filter(|&k| self.parts.iter().any(|x| !x[k].is_zero()));
        let terms = powers.map(|k| Ok((k as u64, Gaussian::new(part(0, k)?, part(1, k)?))));
        terms.collect::<Result<Vec<_>, _>>().map(ExactPolynomial::whole)
    }

    /// The integer nearest to 0 that is congruent to the product.
    fn scaled(&self, a: &BigInt, scale: &BigInt, meter: &Meter) -> Result<BigInt, Halt> {
        if a.is_zero() {
            return Ok(BigInt::ZERO);
        }
        meter.spend(4 * long::product_work(a.bits(), scale.bits()))?;
        let rest = long::divide(&long::product(a, scale), &self.modulus).1;
        Ok(if &rest << 1 > self.modulus { rest - &self.modulus } else { rest })
    }
}
