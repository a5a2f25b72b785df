//! Gaussian integers modulo a prime. Every `f64` has an exact image here, so a formula gives the same
//! value on every machine, however it is written.

use super::Algebra;
use num_complex::{Complex, Complex64};
use num_traits::float::FloatCore;

/// It is 3 modulo 4, so the Gaussian integers modulo it are a field.
const PRIME: u64 = u64::MAX - 188;

fn plus(a: u64, b: u64) -> u64 {
    ((u128::from(a) + u128::from(b)) % u128::from(PRIME)) as u64
}

fn times(a: u64, b: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(PRIME)) as u64
}

fn negated(a: u64) -> u64 {
    (PRIME - a) % PRIME
}

fn image(x: f64) -> u64 {
    let (mantissa, exponent, sign) = x.integer_decode();
    let base = if exponent < 0 { PRIME.div_ceil(2) } else { 2 };
    let step = |power, bit: u32| {
        times(times(power, power), if exponent.unsigned_abs() >> bit & 1 == 1 { base } else { 1 })
    };
    let size = times(mantissa, (0..11).rev().fold(1, step));
    if sign < 0 { negated(size) } else { size }
}

/// A number whose parts are below the prime.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Residue(pub Complex<u64>);

impl Algebra for Residue {
    fn lift(&self, value: Complex64) -> Self {
        Self(Complex::new(image(value.re), image(value.im)))
    }

    fn negated(&self) -> Self {
        Self(Complex::new(negated(self.0.re), negated(self.0.im)))
    }

    fn doubled(&self) -> Self {
        self.plus(self)
    }

    fn plus(&self, other: &Self) -> Self {
        Self(Complex::new(plus(self.0.re, other.0.re), plus(self.0.im, other.0.im)))
    }

    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let (a, b) = (self.0, factor.0);
        let re = plus(times(a.re, b.re), negated(times(a.im, b.im)));
        Self(Complex::new(re, plus(times(a.re, b.im), times(a.im, b.re)))).plus(addend)
    }
}
