//! The operators of [`Constant`].

use super::{Constant, Value};
use num_complex::Complex64;
use std::ops::{Add, Div, Mul, Neg, Sub};

impl From<&Constant> for Constant {
    fn from(constant: &Constant) -> Self {
        constant.clone()
    }
}

impl Neg for &Constant {
    type Output = Constant;
    fn neg(self) -> Constant {
        match self.0 {
            Value::Float(value) => Constant(Value::Float(-value)),
            _ => self.times(&Constant(Value::Float(-Complex64::ONE))),
        }
    }
}

impl Neg for Constant {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident |$a:ident, $b:ident| $result:expr),+) => {$(
        impl<C: Into<Constant>> $trait<C> for &Constant {
            type Output = Constant;
            fn $method(self, other: C) -> Constant {
                let ($a, $b): (_, Constant) = (self, other.into());
                $result
            }
        }
        impl<C: Into<Constant>> $trait<C> for Constant {
            type Output = Self;
            fn $method(self, other: C) -> Self {
                (&self).$method(other)
            }
        }
        /// With the constant rounded, so that a formula can be tried on a plain number.
        impl $trait<&Constant> for Complex64 {
            type Output = Self;
            fn $method(self, constant: &Constant) -> Self {
                self.$method(constant.to_complex())
            }
        }
    )+};
}
operators!(
    Add add |a, b| a.plus(&b),
    Sub sub |a, b| a.plus(&-b),
    Mul mul |a, b| a.times(&b),
    Div div |a, b| a.times(&b.reciprocal())
);
