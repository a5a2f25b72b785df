//! Runs a formula exactly modulo a polynomial. That takes little work at any degree, if the remainders stay short.
//!
//! Taking a remainder respects sums and products, so the result is the remainder of the formula. A value with an
//! irrational constant in it is known only as a rational polynomial times an unknown one.

use super::Program;
use super::expansion::Expanded;
use crate::arithmetic::{Algebra, Expression, RoundedConstant, WithConstants};
use crate::exact::{ExactPolynomial, unless_too_large};
use crate::support::{Halt, Meter};
use num_complex::Complex64;
use std::sync::Arc;

impl Program {
    /// A divisor of both the formula and `modulus`, which must not be 0. It is the greatest if all constants are rational.
    fn common_divisor(
        &self,
        modulus: &ExactPolynomial,
        meter: &Meter,
    ) -> Result<ExactPolynomial, Halt> {
        let variable = Remainder { known: Expanded::variable(meter), has_cofactor: false, modulus };
        Ok(modulus.gcd(&*self.value_at(variable).known.value?, meter)?.divisor)
    }

    /// Whether exact arithmetic shows that `base`^`power` divides the formula. The base must not be 0.
    pub(crate) fn is_divisible(
        &self,
        base: &ExactPolynomial,
        power: u64,
        meter: &Meter,
    ) -> Result<bool, Halt> {
        let test = || {
            let modulus = base.power(power, meter)?;
            Ok(self.common_divisor(&modulus, meter)?.degree() == modulus.degree())
        };
        Ok(unless_too_large(meter.interruptible(test))? == Some(true))
    }

    /// The number of distinct roots other than 0 that two formulas share, if exact arithmetic can tell. Only the
    /// one of the lower degree is multiplied out. Neither may be 0.
    pub(crate) fn common_root_count(
        &self,
        other: &Self,
        meter: &Meter,
    ) -> Result<Option<u64>, Halt> {
        let is_lower = self.shape().degree_bound < other.shape().degree_bound;
        let (low, high) = if is_lower { (self, other) } else { (other, self) };
        if !(low.is_rational() && high.is_rational()) {
            return Ok(None);
        }
        unless_too_large(meter.interruptible(|| {
            let modulus = low.value_at(Expanded::variable(meter)).value?;
            let common = high.common_divisor(&modulus, meter)?.without_zero_roots(u64::MAX);
            Ok(common.gcd(&common.derivative(), meter)?.first.degree())
        }))
    }
}

/// A value that is congruent to `known`, or to that times some polynomial if it `has_cofactor`.
#[derive(Clone)]
struct Remainder<'a> {
    known: Expanded<'a>,
    has_cofactor: bool,
    modulus: &'a ExactPolynomial,
}

impl<'a> Remainder<'a> {
    fn reduced(&self, value: Expanded<'a>, has_cofactor: bool) -> Self {
        let known =
            value.with(|| Ok(value.value.clone()?.divided(self.modulus, value.meter)?.remainder));
        Self { known, has_cofactor, ..*self }
    }

    fn is_zero(&self) -> bool {
        self.known.value.as_ref().is_ok_and(|value| value.is_zero())
    }
}

impl Algebra for Remainder<'_> {
    fn lift(&self, value: Complex64) -> Self {
        Self { known: self.known.lift(value), has_cofactor: false, ..*self }
    }
    fn negated(&self) -> Self {
        Self { known: self.known.negated(), ..*self }
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        if !(self.has_cofactor || other.has_cofactor) {
            return Self { known: self.known.plus(&other.known), ..*self };
        }
        // All that is known of the sum is what divides both terms and the modulus.
        let common = self.known.with(|| {
            [self, other].iter().try_fold(self.modulus.clone(), |common, term| {
                Ok(common.gcd(&*term.known.value.clone()?, self.known.meter)?.divisor)
            })
        });
        self.reduced(common, true)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let product = self.known.times_plus(&factor.known, &self.known.lift(Complex64::ZERO));
        self.reduced(product, self.has_cofactor || factor.has_cofactor).plus(addend)
    }
}

impl WithConstants for Remainder<'_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        match &*constant.expression {
            Expression::Rational(_) => {
                Self { known: self.known.lift_exact(constant), has_cofactor: false, ..*self }
            }
            _ => Self { has_cofactor: true, ..self.lift(Complex64::ONE) },
        }
    }
}
