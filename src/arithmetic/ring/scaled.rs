//! A value and its derivative with one exponent for both, for values that leave the range of `f64`. A
//! polynomial of degree a million does so a short way from its roots. Only searches use them.

use super::{Algebra, ComplexOps, Dual};
use crate::arithmetic::{Lanes, Real, power_of_two};
use num_complex::{Complex, Complex64};

/// The exponent of zero: so low that zero never absorbs the other term of a sum.
const ZERO_EXPONENT: f64 = -power_of_two(49);
/// Exponents are integers held in `f64`. Beyond this size their sums would no longer be exact.
const MAX_EXPONENT: f64 = power_of_two(51);
/// The smaller term of a sum is shifted by no more than this, which keeps it a normal number.
const MAX_SHIFT: f64 = 600.0;
/// Constants within this factor of 1 serve as mantissas as they are.
const MODERATE: f64 = power_of_two(32);
/// A product of more mantissas than this is brought back near 1.
const MAX_FACTORS: u32 = 4;

/// `mantissa` times two to the `exponent`. The derivative is by z in units of about |z|, so that it is
/// alike in size to the value.
#[derive(Clone)]
pub struct Scaled<R: Real> {
    pub(in crate::arithmetic) mantissa: Dual<Complex<R>>,
    pub(in crate::arithmetic) exponent: R::Size,
    /// The mantissa is a product of so many moderate numbers. It is 0 for the constant 0.
    factors: u32,
}

impl<L: Lanes, R: Real<Size = L>> Scaled<R> {
    /// The function z itself, and the unit of z.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn variable(z: Complex<R>) -> (Self, L) {
        let (size, zero) = (z.taxicab(), z.re.size().constant(0.0));
        let unit = zero.if_below(size, size.exponent(), zero).power_of_two();
        let slope = z.lift(Complex64::ONE).scaled(unit);
        (Self::normalized(Dual { value: z, slope }, zero), unit)
    }

    /// The value over the derivative, in units of z.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn ratio(&self) -> Complex<R> {
        self.mantissa.value.over(&self.mantissa.slope)
    }

    /// The number with a mantissa near 1, or NaN if the exponent is out of range.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub(in crate::arithmetic) fn normalized(mantissa: Dual<Complex<R>>, exponent: L) -> Self {
        let extent = mantissa.value.taxicab() + mantissa.slope.taxicab();
        let shift = extent.exponent();
        let exponent = exponent + shift;
        let exponent =
            extent.constant(0.0).if_below(extent, exponent, shift.constant(ZERO_EXPONENT));
        let (limit, nan) = (shift.constant(MAX_EXPONENT), shift.constant(f64::NAN));
        let power = exponent.size().if_below(limit, (-shift).power_of_two(), nan);
        Self { mantissa: Self::scaled(&mantissa, power), exponent, factors: 1 }
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn scaled(mantissa: &Dual<Complex<R>>, power: L) -> Dual<Complex<R>> {
        Dual { value: mantissa.value.scaled(power), slope: mantissa.slope.scaled(power) }
    }

    /// The mantissa that goes with an exponent no less than the present one.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn aligned(&self, exponent: L) -> Dual<Complex<R>> {
        let shift = (self.exponent - exponent).at_least(exponent.constant(-MAX_SHIFT));
        Self::scaled(&self.mantissa, shift.power_of_two())
    }
}

impl<L: Lanes, R: Real<Size = L>> Algebra for Scaled<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift(&self, value: Complex64) -> Self {
        let (size, zero) = (value.l1_norm(), self.exponent.constant(0.0));
        let mantissa = self.mantissa.lift(value);
        if size == 0.0 {
            Self { mantissa, exponent: zero.constant(ZERO_EXPONENT), factors: 0 }
        } else if (1.0 / MODERATE..MODERATE).contains(&size) {
            Self { mantissa, exponent: zero, factors: 1 }
        } else {
            let exponent = Lanes::exponent(size);
            let mantissa = self.mantissa.lift(value * (-exponent).power_of_two());
            Self { mantissa, exponent: zero.constant(exponent), factors: 1 }
        }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn negated(&self) -> Self {
        Self { mantissa: self.mantissa.negated(), ..*self }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn doubled(&self) -> Self {
        let exponent = self.exponent + self.exponent.constant(1.0);
        Self { mantissa: self.mantissa.clone(), exponent, ..*self }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.at_least(other.exponent);
        Self::normalized(self.aligned(exponent).plus(&other.aligned(exponent)), exponent)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let (a, b) = (&self.mantissa, &factor.mantissa);
        let slope = a.slope.times_plus(&b.value, &a.value.times(&b.slope));
        let product = Self {
            mantissa: Dual { value: a.value.times(&b.value), slope },
            exponent: self.exponent + factor.exponent,
            factors: (self.factors + factor.factors).max(1),
        };
        if addend.factors == 0 && product.factors <= MAX_FACTORS {
            product
        } else {
            product.plus(addend)
        }
    }
}
