//! Complex numbers and balls with an exponent of their own, for values that leave the range of
//! `f64`. A polynomial of degree a million does so a short way from its roots.

use super::{Algebra, Ball, ComplexOps};
use crate::arithmetic::{Lanes, Real, Size, power_of_two};
use num_complex::{Complex, Complex64};

/// The exponent of zero: so low that zero never absorbs the other term of a sum.
const ZERO_EXPONENT: f64 = -power_of_two(49);
/// Exponents are integers held in `f64`. Beyond this size their sums would no longer be exact.
const MAX_EXPONENT: f64 = power_of_two(51);
/// The smaller term of a sum is shifted by no more than this, which keeps it a normal number.
const MAX_SHIFT: f64 = 600.0;
/// Added to the radius at each shift. Mantissas stay below 2^8, so it covers both underflow and a
/// shift that was cut short.
const SHIFT_ERROR: f64 = power_of_two(-500);

/// An algebra whose elements can be given an exponent.
pub trait Mantissa: Algebra {
    /// The type of its sizes.
    type Size: Size;
    /// The largest of the parts: within a factor of three of the largest modulus.
    fn extent(&self) -> Self::Size;
    /// The product with a power of two.
    fn shifted(&self, power: Self::Size) -> Self;
}

impl<R: Real> Mantissa for Complex<R> {
    type Size = R::Size;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn extent(&self) -> R::Size {
        self.re.size().at_least(self.im.size())
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn shifted(&self, power: R::Size) -> Self {
        self.scaled(power)
    }
}

impl<R: Real> Mantissa for Ball<R> {
    type Size = R::Size;

    #[cfg_attr(not(unoptimized), inline(always))]
    fn extent(&self) -> R::Size {
        self.center.extent().at_least(self.radius)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn shifted(&self, power: R::Size) -> Self {
        let radius = self.radius.times_plus(&power, &power.constant(SHIFT_ERROR)).rounded_up();
        Self { center: self.center.scaled(power), radius }
    }
}

/// `mantissa` times two to the `exponent`. The extent of the mantissa is below 4.
#[derive(Clone)]
pub struct Scaled<A: Mantissa> {
    pub(super) mantissa: A,
    pub(super) exponent: A::Size,
}

impl<L: Lanes, A: Mantissa<Size = L>> Scaled<A> {
    /// The number with a mantissa near 1, or NaN if the exponent is out of range.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn normalized(mantissa: A, exponent: L) -> Self {
        let extent = mantissa.extent();
        let shift = extent.exponent();
        let exponent = exponent + shift;
        let exponent =
            extent.constant(0.0).if_below(extent, exponent, shift.constant(ZERO_EXPONENT));
        let (limit, nan) = (shift.constant(MAX_EXPONENT), shift.constant(f64::NAN));
        let power = exponent.size().if_below(limit, (-shift).power_of_two(), nan);
        Self { mantissa: mantissa.shifted(power), exponent }
    }

    /// The mantissa that goes with an exponent no less than the present one.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn aligned(&self, exponent: L) -> A {
        let shift = (self.exponent - exponent).at_least(exponent.constant(-MAX_SHIFT));
        self.mantissa.shifted(shift.power_of_two())
    }

    #[cfg_attr(not(unoptimized), inline(always))]
    fn zero_mantissa(&self) -> A {
        self.mantissa.lift(Complex64::ZERO)
    }
}

impl<L: Lanes, A: Mantissa<Size = L>> Algebra for Scaled<A> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift(&self, value: Complex64) -> Self {
        Self::wrap(self.mantissa.lift(value))
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn negated(&self) -> Self {
        Self { mantissa: self.mantissa.negated(), exponent: self.exponent }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn doubled(&self) -> Self {
        let exponent = self.exponent + self.exponent.constant(1.0);
        Self { mantissa: self.mantissa.clone(), exponent }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn plus(&self, other: &Self) -> Self {
        let exponent = self.exponent.at_least(other.exponent);
        Self::normalized(self.aligned(exponent).plus(&other.aligned(exponent)), exponent)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let mantissa = self.mantissa.times_plus(&factor.mantissa, &self.zero_mantissa());
        Self { mantissa, exponent: self.exponent + factor.exponent }.plus(addend)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn square_plus(&self, addend: &Self) -> Self {
        let mantissa = self.mantissa.square_plus(&self.zero_mantissa());
        Self { mantissa, exponent: self.exponent.doubled() }.plus(addend)
    }
}

/// The algebra `A` with or without an exponent, so that one evaluation routine serves both.
pub trait Layer<A: Mantissa>: Algebra {
    /// The same number in this layer.
    fn wrap(value: A) -> Self;
    /// The number, up to a power of two.
    fn mantissa(&self) -> &A;
    /// Two powers of two whose product turns the quotient of the mantissas into `self / divisor`.
    /// Where they fall short of that, the true quotient is far outside the range of `f64`.
    fn quotient_scale(&self, divisor: &Self) -> Option<[A::Size; 2]>;
}

impl<A: Mantissa> Layer<A> for A {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn wrap(value: A) -> Self {
        value
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn mantissa(&self) -> &A {
        self
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn quotient_scale(&self, _divisor: &Self) -> Option<[A::Size; 2]> {
        None
    }
}

impl<L: Lanes, A: Mantissa<Size = L>> Layer<A> for Scaled<A> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn wrap(value: A) -> Self {
        let exponent = value.extent().constant(0.0);
        Self::normalized(value, exponent)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn mantissa(&self) -> &A {
        &self.mantissa
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn quotient_scale(&self, divisor: &Self) -> Option<[L; 2]> {
        let (exponent, limit) = (self.exponent - divisor.exponent, self.exponent.constant(1022.0));
        let first = exponent.within(limit);
        Some([first.power_of_two(), (exponent - first).within(limit).power_of_two()])
    }
}
