//! Exact constants for formulas.

mod elementary;
mod expression;
mod functions;
mod lifting;
mod operators;
mod rational;
mod residue;
mod rounded;
#[cfg(test)]
pub mod tests;

pub use elementary::Elementary;
pub use expression::{Expression, ZeroTest, deciding_bits};
pub use lifting::WithConstants;
pub use rational::Rational;
pub use residue::Residue;
pub use rounded::RoundedConstant;

use super::{Internals, Precision, in_default_mode, nearest};
use num_complex::Complex64;
use std::sync::Arc;

/// The most operations in a constant that is not rational. They are evaluated by recursion.
const MAX_SIZE: usize = 256;
/// The most bits in a rational constant, and in its power of two.
const MAX_BITS: u64 = 1 << 24;
/// A constant beyond two to the power of ± this is recorded as a mantissa and a power of two.
const MAX_EXPONENT: i64 = 800;

const TOO_LARGE: &str = "takes more than 2^24 bits, or more than 256 operations on irrational numbers; \
                         do that arithmetic on the values of the formula";
const ZERO_DIVISOR: &str = "is divided by 0; correct the divisor";
const UNKNOWN_DIVISOR: &str =
    "is divided by a number that cannot be told from 0; simplify the divisor";
const COMPLEX_ROOT: &str = "is the square root of a number that is not known to be real; \
                            write the root by its real and imaginary part";
const UNKNOWN_ROOT: &str =
    "is the square root of a number that cannot be told from 0; simplify that number";

/// An exact number in a formula: a rational, π, e, or what sums, products, quotients, roots, powers, exp, ln, sin
/// and cos make of such.
///
/// The solver computes it in whatever precision the proof needs. `Constant::from` takes every
/// [`Coefficient`](crate::Coefficient): floats at their binary value, integers of any size, ratios, and
/// strings such as `"0.1"` or `"1/3"`.
///
/// ```
/// use allroots::{Constant, roots_of};
///
/// let golden = (Constant::from(5).sqrt() + 1) / 2;
/// let roots = roots_of(|z| (z - &golden) * (z * 3 - Constant::pi()) * (z - "0.1"))?;
/// let values: Vec<f64> = roots.real_roots()?.iter().map(|root| root.value().re).collect();
/// assert!((values[2] - 1.618033988749895).abs() < 1e-12);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// No operation fails. A constant that has no value, such as a quotient by 0 or a string that is no
/// number, makes the formula that uses it an [`Error::InvalidConstant`](crate::Error::InvalidConstant).
#[derive(Clone, Debug)]
pub struct Constant(pub(crate) Value);

/// What a [`Constant`] holds.
#[derive(Clone, Debug)]
pub enum Value {
    /// It may be NaN or infinite.
    Float(Complex64),
    Exact(Arc<Expression>),
    /// The cause and the remedy.
    Invalid(Arc<str>),
}

/// How a formula records an exact constant.
pub enum Recorded {
    Float(Complex64),
    /// The constant times two to this power.
    Scaled(RoundedConstant, i64),
}

impl Constant {
    /// The number π.
    pub fn pi() -> Self {
        Self::of(Expression::Pi)
    }

    /// The square root of a real number. That of a negative number is i times a positive one.
    #[must_use]
    pub fn sqrt(&self) -> Self {
        self.apply(self, |a, _| match (a.zero_test(), &*a) {
            (ZeroTest::Zero, _) => self.clone(),
            (ZeroTest::Unknown, _) => Self::invalid(UNKNOWN_ROOT),
            _ if !a.is_real() => Self::invalid(COMPLEX_ROOT),
            // The ball of a real number that is proved not to be 0 shows its sign.
            _ if a.ball(Precision::DOUBLE).center.re.is_below_zero() => {
                (-self).sqrt().times(&Self(Value::Float(Complex64::I)))
            }
            (_, Expression::Rational(value)) => {
                let root = value.exact_root().map(Expression::Rational);
                Self::of(root.unwrap_or_else(|| Expression::SquareRoot(a.clone())))
            }
            _ => Self::of(Expression::SquareRoot(a)),
        })
    }

    /// About the nearest `Complex64`, or NaN if the constant has no value.
    pub fn to_complex(&self) -> Complex64 {
        match &self.0 {
            Value::Float(value) => *value,
            Value::Exact(a) => in_default_mode(|| nearest(&a.ball(Precision::DOUBLE).center)),
            Value::Invalid(_) => Complex64::new(f64::NAN, f64::NAN),
        }
    }

    pub(crate) fn invalid(cause: &str) -> Self {
        Self(Value::Invalid(cause.into()))
    }

    pub(crate) fn of(expression: Expression) -> Self {
        let fits = match &expression {
            Expression::Rational(value) => {
                value.bits() + value.parts().1.unsigned_abs() <= MAX_BITS
            }
            other => other.size() <= MAX_SIZE,
        };
        if fits { Self(Value::Exact(expression.into())) } else { Self::invalid(TOO_LARGE) }
    }

    /// The operation, or else an operand that has no value.
    fn apply(
        &self,
        other: &Self,
        operation: impl FnOnce(Arc<Expression>, Arc<Expression>) -> Self,
    ) -> Self {
        let expression = |constant: &Self| match &constant.0 {
            Value::Float(value) if value.is_finite() => {
                Ok(Arc::new(Expression::Rational(Rational::from_float(*value))))
            }
            Value::Exact(expression) => Ok(expression.clone()),
            _ => Err(constant.clone()),
        };
        in_default_mode(|| match (expression(self), expression(other)) {
            (Ok(a), Ok(b)) => operation(a, b),
            (Err(invalid), _) | (_, Err(invalid)) => invalid,
        })
    }

    fn plus(&self, other: &Self) -> Self {
        self.apply(other, |a, b| match (&*a, &*b) {
            (Expression::Rational(a), Expression::Rational(b)) => {
                Self::of(Expression::Rational(a.plus(b)))
            }
            _ if is_negative_of(&a, &b) || is_negative_of(&b, &a) => {
                Self(Value::Float(Complex64::ZERO))
            }
            _ => Self::of(Expression::Sum(a, b)),
        })
    }

    fn times(&self, other: &Self) -> Self {
        self.apply(other, |a, b| match (&*a, &*b) {
            (Expression::Rational(a), Expression::Rational(b)) => {
                Self::of(Expression::Rational(a.times(b)))
            }
            (Expression::Rational(zero), _) | (_, Expression::Rational(zero)) if zero.is_zero() => {
                Self(Value::Float(Complex64::ZERO))
            }
            (Expression::SquareRoot(a), Expression::SquareRoot(b)) if a == b => {
                Self(Value::Exact(a.clone()))
            }
            _ => Self::of(Expression::Product(a, b)),
        })
    }

    pub(crate) fn reciprocal(&self) -> Self {
        self.apply(self, |a, _| match (a.zero_test(), &*a) {
            (ZeroTest::Zero, _) => Self::invalid(ZERO_DIVISOR),
            (ZeroTest::Unknown, _) => Self::invalid(UNKNOWN_DIVISOR),
            (_, Expression::Rational(value)) => Self::of(Expression::Rational(value.reciprocal())),
            _ => Self::of(Expression::Reciprocal(a)),
        })
    }

    /// The form in which a formula holds it, or why it has no value.
    pub(crate) fn recorded(&self) -> Result<Recorded, Arc<str>> {
        let mut expression = match &self.0 {
            Value::Float(value) => return Ok(Recorded::Float(*value)),
            Value::Exact(expression) => expression.clone(),
            Value::Invalid(cause) => return Err(cause.clone()),
        };
        let mut ball = expression.ball(Precision::LEAST_MULTIPLE);
        let value = nearest(&ball.center);
        if let Expression::Rational(exact) = &*expression
            && value.is_finite()
            && Rational::from_float(value).plus(&exact.negated()).is_zero()
        {
            return Ok(Recorded::Float(value));
        }
        let size = ball.modulus_above();
        let twos = Some(size.parts().1).filter(|twos| twos.abs() > MAX_EXPONENT).unwrap_or(0);
        if !size.is_finite() || twos.unsigned_abs() > MAX_BITS {
            return Err(TOO_LARGE.into());
        }
        if twos != 0 {
            let scale = Rational::power_of_two(-twos);
            expression = Arc::new(match &*expression {
                Expression::Rational(exact) => Expression::Rational(exact.times(&scale)),
                _ => Expression::Product(expression, Expression::Rational(scale).into()),
            });
            ball = expression.ball(Precision::LEAST_MULTIPLE);
        }
        Ok(Recorded::Scaled(RoundedConstant::new(expression, &ball), twos))
    }
}

/// Whether `a` is written as the negative of `b`.
fn is_negative_of(a: &Expression, b: &Expression) -> bool {
    let minus_one = || Expression::Rational(Rational::power_of_two(0).negated());
    matches!(a, Expression::Product(x, sign) if **x == *b && **sign == minus_one())
}
