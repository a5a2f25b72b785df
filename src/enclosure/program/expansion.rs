//! Multiplies a formula out exactly, and estimates what that takes.

use super::Program;
use crate::arithmetic::{Algebra, Expression, Rational, RoundedConstant, WithConstants};
use crate::exact::{ExactPolynomial, Size, too_large, unless_too_large};
use crate::support::{Halt, Meter};
use num_complex::{Complex, Complex64};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;

/// The nanoseconds of an operation, besides its terms.
const OPERATION_WORK: u64 = 200;

impl Program {
    /// The exact coefficients. It is `None` if a constant is not rational, or if they are too large.
    pub(crate) fn expansion(&self, meter: &Meter) -> Result<Option<Rc<ExactPolynomial>>, Halt> {
        if !self.is_rational() {
            return Ok(None);
        }
        meter.interruptible(|| unless_too_large(self.value_at(Expanded::variable(meter)).value))
    }

    /// About the work of [`expansion`](Self::expansion), from one pass over the operations. It is too high if
    /// many terms cancel, and `u64::MAX` if a constant is not rational.
    pub(crate) fn expansion_work(&self) -> u64 {
        let work = Cell::new(u64::MAX);
        if self.is_rational() {
            work.set(0);
            let parts = if self.is_real() { 1 } else { 2 };
            let (log_norm, log_denominator) = (0.0, 0.0);
            let variable =
                Estimate { degree: 1.0, terms: 1.0, log_norm, log_denominator, parts, work: &work };
            self.value_at(variable);
        }
        work.get()
    }
}

/// A value as an exact polynomial, or why the work ended.
#[derive(Clone)]
pub(super) struct Expanded<'a> {
    pub value: Result<Rc<ExactPolynomial>, Halt>,
    pub meter: &'a Meter,
}

impl<'a> Expanded<'a> {
    pub fn variable(meter: &'a Meter) -> Self {
        Self { value: Ok(ExactPolynomial::monomial(1).into()), meter }
    }

    pub fn with(&self, operation: impl FnOnce() -> Result<ExactPolynomial, Halt>) -> Self {
        let value = self.meter.spend(OPERATION_WORK).and_then(|()| operation());
        Self { value: value.map(Rc::new), meter: self.meter }
    }

    fn copy(&self) -> Result<ExactPolynomial, Halt> {
        let value = self.value.clone()?;
        self.meter.spend(value.size().pass_work() / 2).map(|()| (*value).clone())
    }

    fn constant(&self, value: &Rational) -> Self {
        let (top, twos, bottom) = value.parts();
        let top = Complex::new(&top.re << twos.max(0), &top.im << twos.max(0));
        self.with(|| Ok(ExactPolynomial::new([(0, top)], bottom << (-twos).max(0))))
    }
}

impl Algebra for Expanded<'_> {
    fn lift(&self, value: Complex64) -> Self {
        self.constant(&Rational::from_float(value))
    }
    fn negated(&self) -> Self {
        self.with(|| Ok(self.copy()?.negated()))
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        self.with(|| self.copy()?.plus(other.copy()?, self.meter))
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.with(|| {
            let (a, b, c) = (self.value.clone()?, factor.value.clone()?, addend.copy()?);
            a.times(&b, self.meter)?.plus(c, self.meter)
        })
    }
}

impl WithConstants for Expanded<'_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        match &*constant.expression {
            Expression::Rational(value) => self.constant(value),
            _ => self.with(|| Err(too_large())),
        }
    }
}

/// Bounds on the size of a value, as if nothing cancelled.
#[derive(Clone, Copy)]
struct Estimate<'a> {
    degree: f64,
    terms: f64,
    /// log₂ of the sum of the moduli of the coefficients.
    log_norm: f64,
    log_denominator: f64,
    parts: u64,
    /// The work so far.
    work: &'a Cell<u64>,
}

impl Estimate<'_> {
    fn size(&self) -> Size {
        let bits = (self.log_norm + self.log_denominator + 1.0) as u64;
        let (terms, span) = (self.terms as u64, (self.degree + 1.0) as u64);
        Size { terms, span, bits, mean_bits: bits - bits / 4, parts: self.parts }
    }

    /// Books the work of the operation that gave this value.
    fn after(self, work: u64) -> Self {
        self.work.set(self.work.get().saturating_add(work).saturating_add(OPERATION_WORK));
        Self { terms: self.terms.min(self.degree + 1.0), ..self }
    }

    fn constant(&self, value: &Rational, size: f64) -> Self {
        let (_, twos, bottom) = value.parts();
        let log_denominator = (bottom.bits() - 1 + (-twos).max(0) as u64) as f64;
        let (terms, log_norm) = (f64::from(!value.is_zero()), size.max(f64::MIN_POSITIVE).log2());
        Self { degree: 0.0, terms, log_norm, log_denominator, ..*self }.after(0)
    }
}

impl Algebra for Estimate<'_> {
    fn lift(&self, value: Complex64) -> Self {
        self.constant(&Rational::from_float(value), value.l1_norm())
    }
    fn negated(&self) -> Self {
        self.after(self.size().pass_work())
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        if other.terms == 0.0 {
            return *self;
        }
        let gap = (self.log_norm - other.log_norm).abs();
        let sum = Self {
            degree: self.degree.max(other.degree),
            terms: self.terms + other.terms,
            log_norm: self.log_norm.max(other.log_norm) + (1.0 + (-gap).exp2()).log2(),
            log_denominator: self.log_denominator.max(other.log_denominator),
            ..*self
        };
        sum.after(sum.size().pass_work())
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let product = Self {
            degree: self.degree + factor.degree,
            terms: self.terms * factor.terms,
            log_norm: self.log_norm + factor.log_norm,
            log_denominator: self.log_denominator + factor.log_denominator,
            ..*self
        };
        product.after(self.size().product_work(factor.size())).plus(addend)
    }
}

impl WithConstants for Estimate<'_> {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        match &*constant.expression {
            Expression::Rational(value) => self.constant(value, constant.high.l1_norm()),
            _ => self.after(u64::MAX),
        }
    }
}
