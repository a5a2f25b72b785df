//! The roots, powers and elementary functions of a [`Constant`], and their domains.

use super::elementary::{Elementary, MAX_ARGUMENT_TWOS};
use super::{Constant, Expression, Rational, Value, ZeroTest};
use crate::arithmetic::{Internals, Precision, long};
use num_bigint::BigInt;
use num_complex::Complex64;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};
use std::cmp::Ordering;
use std::convert::Infallible;

/// A root of a rational number with more bits than this is not tried for being rational.
const MAX_EXACT_ROOT_BITS: u64 = 1 << 14;

const HUGE_ARGUMENT: &str = "is exp, sin or cos of a number above 2^4096; reduce that number";

impl Constant {
    /// Euler's number e.
    pub fn e() -> Self {
        Self::whole(1).exp()
    }

    /// The exponential function, of a real or a complex number.
    ///
    /// ```
    /// use allroots::{Constant, roots_of};
    ///
    /// let roots = roots_of(|z| z * Constant::from(1000).exp() - Constant::from("1000.5").exp())?;
    /// assert!((roots[0].value().re - 0.5f64.exp()).abs() < 1e-14);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    #[must_use]
    pub fn exp(&self) -> Self {
        self.function(Elementary::Exp)
    }

    /// The natural logarithm of a positive number. Any other number has none here.
    #[must_use]
    pub fn ln(&self) -> Self {
        self.function(Elementary::Log)
    }

    /// The sine, of a real or a complex number in radians.
    #[must_use]
    pub fn sin(&self) -> Self {
        self.function(Elementary::Sin)
    }

    /// The cosine, of a real or a complex number in radians.
    #[must_use]
    pub fn cos(&self) -> Self {
        self.function(Elementary::Cos)
    }

    /// The real `n`-th root of a real number, which may be negative only if `n` is odd. For `n` = 2 it is
    /// [`sqrt`](Self::sqrt).
    #[must_use]
    pub fn nth_root(&self, n: u32) -> Self {
        match (n, self.sign("a root")) {
            (0, _) => Self::invalid("is a zeroth root; choose an index from 1 up"),
            (1, _) | (_, Ok(Ordering::Equal)) => self.clone(),
            (2, _) => self.sqrt(),
            (_, Err(invalid)) => invalid,
            (_, Ok(Ordering::Less)) if n % 2 == 1 => -(-self).nth_root(n),
            (_, Ok(Ordering::Less)) => Self::invalid(
                "is an even root of a negative number; write it by its real and imaginary part",
            ),
            _ if n.is_multiple_of(2) => self.sqrt().nth_root(n / 2),
            _ => self.apply(self, |a, _| match exact_root(&a, n) {
                Some(root) => Self::of(Expression::Rational(root)),
                None => (self.ln() / Self::whole(n.into())).exp(),
            }),
        }
    }

    /// The power. A whole exponent takes any base, and so does an odd number of halves any real one, as in
    /// [`sqrt`](Self::sqrt). Other exponents need a base that is not negative.
    #[must_use]
    pub fn pow(&self, exponent: impl Into<Self>) -> Self {
        let exponent = exponent.into();
        self.apply(&exponent, |_, b| match (fraction(&b), self.sign("a power")) {
            (Some((top, bottom @ (1 | 2))), _) => self.nth_root(bottom).whole_power(top),
            (_, Err(invalid)) => invalid,
            (_, Ok(Ordering::Less)) => Self::invalid(
                "is a fractional power of a negative number, which has several values; take the sign out of it",
            ),
            (Some((top, bottom)), sign) => match self.nth_root(bottom) {
                root if root.is_rational() || top == 1 || matches!(sign, Ok(Ordering::Equal)) => {
                    root.whole_power(top)
                }
                _ => (self.ln() * &exponent).exp(),
            },
            (_, Ok(Ordering::Equal)) if matches!(exponent.sign(""), Ok(Ordering::Greater)) => self.clone(),
            _ => (self.ln() * &exponent).exp(),
        })
    }

    fn whole_power(&self, exponent: i64) -> Self {
        let base = if exponent < 0 { self.reciprocal() } else { self.clone() };
        base.raised(exponent.unsigned_abs())
    }

    pub(crate) fn raised(&self, exponent: u64) -> Self {
        // A base that has no value passes that on, even to its zeroth power.
        if exponent == 0 {
            return self.times(&Self::whole(0)).plus(&Self::whole(1));
        }
        // A product of many equal factors would be too long a tree.
        if let Value::Exact(base) = &self.0
            && let Expression::Function(Elementary::Exp, argument) = &**base
            && let Ok(times) = i64::try_from(exponent)
        {
            return Self(Value::Exact(argument.clone())).times(&Self::whole(times)).exp();
        }
        let Ok(power) = long::raised(self, exponent, |a, b| Ok::<_, Infallible>(a.times(b)));
        power
    }

    pub(crate) fn function(&self, function: Elementary) -> Self {
        let float = |value: Complex64| Self(Value::Float(value));
        self.apply(self, |a, _| {
            if function == Elementary::Log {
                return match self.sign("the logarithm") {
                    Err(invalid) => invalid,
                    Ok(Ordering::Greater) if fraction(&a) == Some((1, 1)) => Self::whole(0),
                    Ok(Ordering::Greater) => match &*a {
                        Expression::Function(Elementary::Exp, real) => {
                            Self(Value::Exact(real.clone()))
                        }
                        _ => Self::of(Expression::Function(function, a)),
                    },
                    Ok(_) => Self::invalid(
                        "is the logarithm of 0 or of a negative number; give a positive one",
                    ),
                };
            }
            // No ball shows that a value is exactly 0 or real, so those at quarter turns are set here.
            let unit = if function == Elementary::Exp { -Complex64::I } else { Complex64::ONE };
            let angle = multiple_of_pi(&a).map(|it| it.times(&Rational::from_float(2.0 * unit)));
            let quarters = angle.and_then(|it| fraction(&Expression::Rational(it)));
            if let Some((quarters, 1)) = quarters {
                let point = Complex64::I.powu(quarters.rem_euclid(4) as u32);
                return float(match function {
                    Elementary::Sin => (point.im + 0.0).into(),
                    Elementary::Cos => (point.re + 0.0).into(),
                    _ => point + Complex64::ZERO,
                });
            }
            let size = a.evaluate(Precision::LEAST_MULTIPLE).modulus_above();
            if size.is_finite() && size.parts().1 >= MAX_ARGUMENT_TWOS {
                return Self::invalid(HUGE_ARGUMENT);
            }
            Self::of(Expression::Function(function, a))
        })
    }

    fn whole(value: i64) -> Self {
        let value = Rational::from_parts(BigInt::from(value).into(), Zero::zero());
        Self::of(Expression::Rational(value))
    }

    fn is_rational(&self) -> bool {
        !matches!(&self.0, Value::Exact(a) if !matches!(**a, Expression::Rational(_)))
    }

    /// How a real number compares with 0, or else a constant that says why `what` of it has no value.
    fn sign(&self, what: &str) -> Result<Ordering, Self> {
        let mut sign = None;
        let invalid = self.apply(self, |a, _| {
            let cause = match a.zero_test() {
                ZeroTest::Unknown => "cannot be told from 0; simplify that number",
                _ if !a.is_real() => {
                    "is not known to be real; write it by its real and imaginary part"
                }
                test => {
                    // The ball of a real number that is proved not to be 0 shows its sign.
                    let is_negative = || a.ball(Precision::DOUBLE).center.re.is_below_zero();
                    sign = Some(match test {
                        ZeroTest::Zero => Ordering::Equal,
                        _ if is_negative() => Ordering::Less,
                        _ => Ordering::Greater,
                    });
                    return self.clone();
                }
            };
            Self::invalid(&format!("is {what} of a number that {cause}"))
        });
        sign.ok_or(invalid)
    }
}

/// The numerator and the denominator of a short real fraction, in lowest terms.
fn fraction(expression: &Expression) -> Option<(i64, u32)> {
    let Expression::Rational(value) = expression else { return None };
    if !value.is_real() || expression.written_bits() > MAX_EXACT_ROOT_BITS {
        return None;
    }
    let lowest = value.to_exact().re.reduced();
    lowest.numer().to_i64().zip(lowest.denom().to_u32())
}

/// The root of a positive number, if it is short and its root is rational.
fn exact_root(expression: &Expression, n: u32) -> Option<Rational> {
    let Expression::Rational(value) = expression else { return None };
    if expression.written_bits() > MAX_EXACT_ROOT_BITS {
        return None;
    }
    let (top, bottom) = value.to_exact().re.into_raw();
    let common = top.gcd(&bottom);
    let root = |whole: BigInt| match whole.nth_root(n) {
        root if root.is_one() => whole.is_one().then_some(root),
        root => (root.pow(n) == whole).then_some(root),
    };
    let root = (root(top / &common)?, root(bottom / &common)?);
    Some(Rational::from_parts(root.into(), Zero::zero()))
}

/// The number over π, if it is written as a rational multiple of π.
fn multiple_of_pi(expression: &Expression) -> Option<Rational> {
    match expression {
        Expression::Pi => Some(Rational::power_of_two(0)),
        Expression::Rational(value) => value.is_zero().then(|| value.clone()),
        Expression::Sum(a, b) => Some(multiple_of_pi(a)?.plus(&multiple_of_pi(b)?)),
        Expression::Product(a, b) => match (&**a, &**b) {
            (Expression::Rational(factor), other) | (other, Expression::Rational(factor)) => {
                Some(multiple_of_pi(other)?.times(factor))
            }
            _ => None,
        },
        _ => None,
    }
}
