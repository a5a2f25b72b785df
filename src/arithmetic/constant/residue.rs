//! Gaussian integers modulo an odd number. Every `f64` and nearly every rational has an exact image here, and a
//! number whose image is not 0 is not 0 itself. That is all that a residue proves: equal residues do not show that
//! two numbers are equal. Other constants get arbitrary values, which are part of the format of a store.

use super::{Expression, RoundedConstant, WithConstants};
use crate::arithmetic::{Algebra, checkpoint};
use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_traits::ToPrimitive;
use num_traits::float::FloatCore;
use std::sync::Arc;

/// About the nanoseconds of an operation.
const OPERATION_WORK: u64 = 100;

#[derive(Clone, Copy, Debug)]
pub struct Residue {
    /// The real and the imaginary part, each below the modulus.
    pub parts: [u64; 2],
    modulus: u64,
    /// Whether every constant so far had an exact image. The others are only hashed.
    is_image: bool,
}

impl Residue {
    /// A number modulo an odd one of 64 bits, from any three words.
    pub fn new([re, im, modulus]: [u64; 3]) -> Self {
        let modulus = modulus | 1 << 63 | 1;
        Self { parts: [re % modulus, im % modulus], modulus, is_image: true }
    }

    /// Whether the number that this is the image of is proved not to be 0.
    pub fn proves_non_zero(&self) -> bool {
        self.is_image && self.parts != [0, 0]
    }

    fn image_of(&self, expression: &Expression) -> Self {
        let zero = self.lift(Complex64::ZERO);
        let hashed = |operand: Self, tag: u64| {
            let tag = Self { parts: [tag, 0], is_image: false, ..*self };
            operand.square_plus(&tag).times_plus(&operand, &tag)
        };
        match expression {
            Expression::Rational(value) => {
                let ((numerator, twos, denominator), modulus) =
                    (value.parts(), BigInt::from(self.modulus));
                checkpoint(value.bits());
                let base = BigInt::from(if twos < 0 { self.modulus.div_ceil(2) } else { 2 });
                let inverse = denominator.modinv(&modulus);
                let is_image = inverse.is_some();
                let factor = base.modpow(&twos.abs().into(), &modulus)
                    * inverse.unwrap_or_else(|| denominator + 1);
                let image =
                    |part: &BigInt| (part * &factor).mod_floor(&modulus).to_u64().unwrap_or(0);
                Self { parts: [&numerator.re, &numerator.im].map(image), is_image, ..*self }
            }
            Expression::Pi => hashed(zero, 0x3243_f6a8_885a_308d),
            Expression::SquareRoot(a) => hashed(self.image_of(a), 0x16a0_9e66_7f3b_cc90),
            Expression::Reciprocal(a) => hashed(self.image_of(a), 0x19e3_779b_97f4_a7c1),
            Expression::Function(function, a) => {
                let tag = function.name().bytes().fold(0, |tag, byte| tag << 8 | u64::from(byte));
                hashed(self.image_of(a), tag)
            }
            Expression::Sum(a, b) => self.image_of(a).plus(&self.image_of(b)),
            Expression::Product(a, b) => self.image_of(a).times_plus(&self.image_of(b), &zero),
        }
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
        checkpoint(OPERATION_WORK);
        let parts = [0, 1].map(|k| self.combine(1, self.parts[k], other.parts[k]));
        Self { parts, is_image: self.is_image && other.is_image, ..*self }
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        checkpoint(OPERATION_WORK);
        let ([a, b], [c, d], [re, im]) = (self.parts, factor.parts, addend.parts);
        let re = self.combine(a, c, self.combine(self.negative(b), d, re));
        let is_image = self.is_image && factor.is_image && addend.is_image;
        Self { parts: [re, self.combine(a, d, self.combine(b, c, im))], is_image, ..*self }
    }
}

impl WithConstants for Residue {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        self.image_of(&constant.expression)
    }
}
