//! The value that a formula computes with while it is recorded, and its operators.

use super::record::{Operation, Place, Record, exact, fault, float, float_at, push};
use crate::arithmetic::{Claim, Constant, Recorded, Ring, Sealed, in_default_mode, power_of_two};
use crate::support::Error;
use num_complex::Complex64;
use num_traits::{One, Zero};
use std::iter::{Product, Sum};
use std::marker::PhantomData;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

/// A power of two beyond the range of `f64` is recorded as a power of two to this.
const TWOS_PER_FACTOR: i64 = 512;

/// A function of z, inside the closure of a [`Family`](crate::Family). It has no numeric value: each
/// operation on it is recorded, and the solver replays the record.
///
/// Terms can be added, subtracted, multiplied, divided and negated. On the right of `+`, `-`, `*` and `/` can stand
/// anything that makes a [`Constant`], and it is taken exactly: `z / 3` is a third of z. On the left of
/// those can stand an `f64`, a `Complex64`, an `i32` or a `Constant`.
///
/// ```
/// use allroots::{Term, roots_of};
///
/// let roots = roots_of(|z| (1..=4).map(|k| z - k).product::<Term>() + (1 - z).pow(2) / 3 - 2.0 * z)?;
/// assert_eq!(roots.len(), 4);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// A term is valid only in the call that made it. It is a [`Ring`], so generic formulas accept it.
///
/// It has `Zero`, `One` and `PartialEq`, which nalgebra and ndarray need to multiply matrices. Two terms are equal
/// if they are the same recorded value, or the same float. So `==` and `is_zero` may be false of equal functions,
/// such as `z - z` and 0. That suits a shortcut, but not the choice of a pivot.
#[derive(Clone, Copy, Debug)]
pub struct Term {
    pub(super) place: Place,
    /// The record belongs to one thread.
    thread: PhantomData<*const ()>,
}

impl Term {
    pub(super) fn at(place: Place) -> Self {
        Self { place, thread: PhantomData }
    }

    pub(super) fn of(value: &Constant) -> Self {
        match in_default_mode(|| value.recorded()) {
            Ok(Recorded::Float(value)) => Self::at(float(value)),
            Ok(Recorded::Scaled(mantissa, 0)) => Self::at(exact(mantissa)),
            Ok(Recorded::Scaled(mantissa, twos)) => {
                let (mantissa, two_to) =
                    (Self::at(exact(mantissa)), |twos| power_of_two(twos as i32));
                let factor = mantissa.constant(two_to(TWOS_PER_FACTOR * twos.signum()));
                let factors = (twos / TWOS_PER_FACTOR).unsigned_abs();
                mantissa * two_to(twos % TWOS_PER_FACTOR) * factor.pow(factors)
            }
            Err(cause) => Self::at(fault(Error::InvalidConstant(cause.to_string()))),
        }
    }

    /// A constant polynomial, such as the first term of a recurrence.
    #[must_use]
    pub fn constant(self, value: impl Into<Constant>) -> Self {
        Self::of(&value.into())
    }

    /// The square.
    #[must_use]
    pub fn square(self) -> Self {
        self * self
    }

    /// The power, by repeated squaring. The zeroth power is 1.
    #[must_use]
    pub fn pow(self, exponent: u64) -> Self {
        Ring::pow(self, exponent)
    }

    /// The sum of a·zᵏ over the pairs (k, a), in ascending order. This is Horner's rule, with a power for each gap.
    pub(crate) fn horner(
        self,
        terms: impl DoubleEndedIterator<Item = (u64, impl Into<Constant>)>,
    ) -> Self {
        let mut terms = terms.rev();
        let Some((degree, leading)) = terms.next() else { return Self::zero() };
        let step =
            |(sum, above): (Self, u64), (power, a)| (sum * self.pow(above - power) + a, power);
        let (sum, lowest) = terms.fold((self.constant(leading), degree), step);
        sum * self.pow(lowest)
    }

    fn with(self, other: Self, operation: fn(u32, u32) -> Operation) -> Self {
        Self::at(push([self.place, other.place], operation))
    }
}

impl Record {
    /// Records a formula that is known to be the same at each call.
    pub fn of(formula: &mut dyn FnMut(Term) -> Term) -> Result<Self, Error> {
        Self::of_places(&mut |z| formula(Term::at(z)).place)
    }

    /// Records a formula, and refuses it unless a second call does the same.
    pub fn of_repeatable(formula: &mut dyn FnMut(Term) -> Term) -> Result<Self, Error> {
        let record = Self::of(formula)?;
        let _claim = Claim::of(record.bytes());
        let again = Self::of(formula)?;
        if in_default_mode(|| record == again) {
            Ok(record)
        } else {
            Err(Error::FormulaNotRepeatable)
        }
    }
}

impl Sealed for Term {}

impl Ring for Term {
    fn constant(self, value: impl Into<Complex64>) -> Self {
        Self::constant(self, value.into())
    }
}

impl Neg for Term {
    type Output = Self;
    fn neg(self) -> Self {
        self.with(self, |a, _| Operation::Negative(a))
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operation:ident),+) => {$(
        impl $trait for Term {
            type Output = Self;
            fn $method(self, other: Self) -> Self {
                self.with(other, Operation::$operation)
            }
        }
        impl $trait<&Term> for Term {
            type Output = Self;
            fn $method(self, other: &Self) -> Self {
                self.$method(*other)
            }
        }
        // With a second integer type here, the type of `1 - z` could not be inferred.
        operators!(@ $trait $method: f64, Complex64, i32, Constant, &Constant);
    )+};
    (@ $trait:ident $method:ident: $($left:ty),+) => {$(
        impl $trait<Term> for $left {
            type Output = Term;
            fn $method(self, term: Term) -> Term {
                term.constant(self).$method(term)
            }
        }
    )+};
}
operators!(Add add Sum, Sub sub Difference, Mul mul Product, Div div Quotient);

macro_rules! with_constants {
    ($($trait:ident $method:ident $assign_trait:ident $assign:ident $step:ident $prepare:expr),+) => {$(
        impl<C: Into<Constant>> $trait<C> for Term {
            type Output = Self;
            fn $method(self, value: C) -> Self {
                let prepare: fn(Constant) -> Constant = $prepare;
                self.$step(self.constant(prepare(value.into())))
            }
        }
        impl<Operand> $assign_trait<Operand> for Term
        where
            Self: $trait<Operand, Output = Self>,
        {
            fn $assign(&mut self, operand: Operand) {
                *self = self.$method(operand);
            }
        }
    )+};
}
// A sum can be fused with a product, and a difference cannot.
with_constants!(
    Add add AddAssign add_assign add |value| value,
    Sub sub SubAssign sub_assign add |value| -value,
    Mul mul MulAssign mul_assign mul |value| value,
    Div div DivAssign div_assign mul |value| value.reciprocal()
);

impl Sum for Term {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Add::add).unwrap_or_else(Self::zero)
    }
}

impl Product for Term {
    fn product<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.reduce(Mul::mul).unwrap_or_else(Self::one)
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        self.place == other.place
            || float_at(self.place).is_some_and(|value| Some(value) == float_at(other.place))
    }
}

impl Zero for Term {
    fn zero() -> Self {
        Self::at(float(Complex64::ZERO))
    }

    fn is_zero(&self) -> bool {
        float_at(self.place) == Some(Complex64::ZERO)
    }
}

impl One for Term {
    fn one() -> Self {
        Self::at(float(Complex64::ONE))
    }
}
