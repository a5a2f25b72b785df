//! Exact arithmetic on a [`Polynomial`], for users.

use super::{Coefficient, ExactNumber, MAX_LENGTH, Number, Polynomial, exact_number};
use crate::arithmetic::{Constant, in_default_mode, long};
use crate::enclosure::Term;
use crate::exact::{ExactPolynomial, Gaussian, unless_too_large};
use crate::support::{Error, Halt, Limits, Meter};
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::Zero;
use std::ops::{Add, Mul, Neg, Sub};

/// Runs exact arithmetic under the limits of the work that this thread is doing.
pub fn exactly<V>(job: impl FnOnce(&Meter) -> Result<V, Halt>) -> Result<V, Error> {
    let meter = Meter::start(Limits::inherited());
    let outcome = in_default_mode(|| unless_too_large(meter.interruptible(|| job(&meter))));
    outcome?.ok_or(Error::ResultTooLarge)
}

fn constant(value: &ExactNumber) -> ExactPolynomial {
    let Complex { re, im } = value;
    let top = [(re, im), (im, re)].map(|(a, b)| long::product(a.numer(), b.denom()));
    let [re_top, im_top] = top;
    ExactPolynomial::new(
        [(0, Gaussian::new(re_top, im_top))],
        long::product(re.denom(), im.denom()),
    )
}

/// The product by halves, which keeps the factors of each step alike in size.
fn product(factors: &[ExactPolynomial], meter: &Meter) -> Result<ExactPolynomial, Halt> {
    match factors {
        [] => Ok(ExactPolynomial::monomial(0)),
        [only] => Ok(only.clone()),
        _ => {
            let (low, high) = factors.split_at(factors.len() / 2);
            product(low, meter)?.times(&product(high, meter)?, meter)
        }
    }
}

/// Exact arithmetic. There is no polynomial 0, so a result that is 0 gives [`Error::ZeroPolynomial`], and one that
/// would not fit in memory gives [`Error::ResultTooLarge`]. For that reason `+`, `-` and `*` return a `Result` too.
///
/// ```
/// use allroots::Polynomial;
///
/// let p = (&Polynomial::from_roots([1, 2])? * &"x + 1/3".parse()?)?;
/// assert_eq!(p.evaluate(3)?.re.to_string(), "20/3");
/// let slope: Vec<_> = p.derivative()?.coefficients()?.iter().map(|a| a.re.to_string()).collect();
/// assert_eq!(slope, ["1", "-16/3", "3"]);
/// # Ok::<(), allroots::Error>(())
/// ```
impl Polynomial {
    /// The monic polynomial with these roots, each as often as it is listed.
    pub fn from_roots(roots: impl IntoIterator<Item: Coefficient>) -> Result<Self, Error> {
        let roots = roots.into_iter().take(MAX_LENGTH).enumerate();
        let roots: Vec<_> =
            roots.map(|(index, root)| exact_number(&root, index)).collect::<Result<_, _>>()?;
        Self::computed(&|meter| {
            let factor = |root| ExactPolynomial::monomial(1).plus(constant(root).negated(), meter);
            product(&roots.iter().map(factor).collect::<Result<Vec<_>, _>>()?, meter)
        })
    }

    /// The coefficients in lowest terms, with the constant term first.
    ///
    /// # Errors
    /// [`Error::TooManyCoefficients`] above degree 2^24.
    pub fn coefficients(&self) -> Result<Vec<Complex<BigRational>>, Error> {
        if self.degree() >= MAX_LENGTH as u64 {
            return Err(Error::TooManyCoefficients);
        }
        let mut list = vec![ExactNumber::zero(); self.degree() as usize + 1];
        for term in &self.terms {
            list[term.power as usize] = exact_number(&term.value, term.power as usize)?;
        }
        Ok(list)
    }

    /// The exact value at a number.
    pub fn evaluate(&self, x: impl Coefficient) -> Result<Complex<BigRational>, Error> {
        self.value_at(&exact_number(&x, 0)?)
    }

    fn value_at(&self, x: &ExactNumber) -> Result<ExactNumber, Error> {
        let value = exactly(|meter| {
            let (x, p) = (constant(x), self.to_exact(meter)?);
            let (mut sum, mut above) = (ExactPolynomial::whole([]), p.degree());
            for (power, a) in p.terms().iter().rev().chain([&(0, Gaussian::zero())]) {
                let raised = sum.times(&x.power(above - power, meter)?, meter)?;
                (sum, above) =
                    (raised.plus(ExactPolynomial::whole([(0, a.clone())]), meter)?, *power);
            }
            sum.times(
                &ExactPolynomial::new(
                    [(0, Gaussian::new(1.into(), 0.into()))],
                    p.denominator().clone(),
                ),
                meter,
            )
        })?;
        let top = value.terms().first().map(|term| term.1.clone()).unwrap_or_default();
        let over = |top| BigRational::new_raw(top, value.denominator().clone());
        exact_number(&Complex::new(over(top.re), over(top.im)), 0)
            .map_err(|_| Error::ResultTooLarge)
    }

    /// The polynomial of a [`Term`], for use in a closure.
    pub fn of_term(&self, z: Term) -> Term {
        z.horner(self.terms.iter().map(|term| (term.power, Constant::from(&term.value))))
    }

    /// The derivative.
    pub fn derivative(&self) -> Result<Self, Error> {
        Self::computed(&|meter| Ok(self.to_exact(meter)?.derivative()))
    }

    fn computed(job: &dyn Fn(&Meter) -> Result<ExactPolynomial, Halt>) -> Result<Self, Error> {
        Self::from_exact(&exactly(job)?).map_err(|error| match error {
            Error::InvalidCoefficient { .. } => Error::ResultTooLarge,
            other => other,
        })
    }

    fn to_exact(&self, meter: &Meter) -> Result<ExactPolynomial, Halt> {
        let (multiple, factor) = self.cleared_with_factor(meter)?;
        let (denominator, tens) = factor.apply(&Number::Float(1.0));
        let denominator = long::product(&denominator, &long::ten_to(tens as i64));
        Ok(ExactPolynomial::new(multiple.terms().iter().cloned(), denominator))
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        -self.clone()
    }
}

impl Neg for Polynomial {
    type Output = Self;
    fn neg(mut self) -> Self {
        for part in self.terms.iter_mut().flat_map(|term| [&mut term.value.re, &mut term.value.im])
        {
            match part {
                Number::Float(value) => *value = -*value,
                Number::Fraction(value) => value.numerator = -std::mem::take(&mut value.numerator),
            }
        }
        Self { program: Default::default(), program_in_blocks: Default::default(), ..self }
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident |$a:ident, $b:ident, $meter:ident| $result:expr),+) => {$(
        impl $trait for &Polynomial {
            type Output = Result<Polynomial, Error>;
            fn $method(self, other: Self) -> Self::Output {
                Polynomial::computed(&|$meter| {
                    let ($a, $b) = (self.to_exact($meter)?, other.to_exact($meter)?);
                    $result
                })
            }
        }
        impl $trait for Polynomial {
            type Output = Result<Self, Error>;
            fn $method(self, other: Self) -> Self::Output {
                (&self).$method(&other)
            }
        }
    )+};
}
operators!(
    Add add |a, b, meter| a.plus(b, meter),
    Sub sub |a, b, meter| a.plus(b.negated(), meter),
    Mul mul |a, b, meter| a.times(&b, meter)
);
