//! Gaussian integers modulo an odd number. Every `f64` has an exact image here, so a formula gives the
//! same value on every machine, however it is written.

use super::Algebra;
use num_complex::Complex64;
use num_traits::float::FloatCore;

#[derive(Clone, Copy, Debug)]
pub struct Residue {
    /// The real and the imaginary part, each below the modulus.
    pub parts: [u64; 2],
    modulus: u64,
}

impl Residue {
    /// A number modulo an odd one of 64 bits, from any three words.
    pub fn new([re, im, modulus]: [u64; 3]) -> Self {
        let modulus = modulus | 1 << 63 | 1;
        Self { parts: [re % modulus, im % modulus], modulus }
    }

    /// ab + c.
    fn combine(&self, a: u64, b: u64, c: u64) -> u64 {
        ((u128::from(a) * u128::from(b) + u128::from(c)) % u128::from(self.modulus)) as u64
    }

    fn negative(&self, a: u64) -> u64 {
        (self.modulus - a) % self.modulus
    }

    fn image(&self, x: f64) -> u64 {
        let (mantissa, exponent, sign) = x.integer_decode();
        let base = if exponent < 0 { self.modulus.div_ceil(2) } else { 2 };
        let factor = |bit: u32| if exponent.unsigned_abs() >> bit & 1 == 1 { base } else { 1 };
        let step = |power, bit| self.combine(self.combine(power, power, 0), factor(bit), 0);
        let size = self.combine(mantissa, (0..11).rev().fold(1, step), 0);
        if sign < 0 { self.negative(size) } else { size }
    }
}

impl Algebra for Residue {
    fn lift(&self, value: Complex64) -> Self {
        Self { parts: [value.re, value.im].map(|part| self.image(part)), ..*self }
    }

    fn negated(&self) -> Self {
        Self { parts: self.parts.map(|part| self.negative(part)), ..*self }
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn plus(&self, other: &Self) -> Self {
        Self { parts: [0, 1].map(|k| self.combine(1, self.parts[k], other.parts[k])), ..*self }
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let ([a, b], [c, d], [re, im]) = (self.parts, factor.parts, addend.parts);
        let re = self.combine(a, c, self.combine(self.negative(b), d, re));
        Self { parts: [re, self.combine(a, d, self.combine(b, c, im))], ..*self }
    }
}
