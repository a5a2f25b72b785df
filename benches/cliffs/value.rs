//! A polynomial that is written once, and comes out as a formula, as an expression or as coefficients.

use allroots::{BigInt, Term};
use std::ops::{Add, Mul, Sub};
use std::rc::Rc;

/// The longest expression, and the most products of words for one product of lists.
const MAX_TEXT: usize = 1 << 17;
const MAX_PRODUCTS: u64 = 1 << 27;

#[derive(Clone, Debug)]
pub enum Value {
    Formula(Term),
    Text(Rc<str>),
    /// In ascending order.
    List(Rc<[BigInt]>),
    /// This form would be too long.
    TooLong,
}

impl Value {
    /// An integer in the same form.
    pub fn integer(&self, n: i64) -> Self {
        match self {
            Self::Formula(x) => Self::Formula(x.constant(n)),
            Self::Text(_) => Self::Text(format!("({n})").into()),
            Self::List(_) => Self::List([n.into()].into()),
            Self::TooLong => Self::TooLong,
        }
    }

    pub fn pow(&self, n: u32) -> Self {
        match self {
            Self::Text(text) => Self::text(format!("({text}^{n})")),
            _ => (0..u32::BITS - n.leading_zeros()).rev().fold(self.integer(1), |power, bit| {
                if n >> bit & 1 == 1 { &power * &power * self } else { &power * &power }
            }),
        }
    }

    fn text(text: String) -> Self {
        if text.len() <= MAX_TEXT { Self::Text(text.into()) } else { Self::TooLong }
    }

    fn combine(&self, sign: char, other: &Self) -> Self {
        match (self, other, sign) {
            (&Self::Formula(a), &Self::Formula(b), '+') => Self::Formula(a + b),
            (&Self::Formula(a), &Self::Formula(b), '-') => Self::Formula(a - b),
            (&Self::Formula(a), &Self::Formula(b), _) => Self::Formula(a * b),
            (Self::Text(a), Self::Text(b), _) => Self::text(format!("({a}{sign}{b})")),
            (Self::List(a), Self::List(b), '*') => product(a, b),
            (Self::List(a), Self::List(b), _) => {
                let at = |list: &[BigInt], k| list.get(k).cloned().unwrap_or_default();
                let term = |k| if sign == '+' { at(a, k) + at(b, k) } else { at(a, k) - at(b, k) };
                Self::List((0..a.len().max(b.len())).map(term).collect())
            }
            _ => Self::TooLong,
        }
    }
}

fn product(a: &[BigInt], b: &[BigInt]) -> Value {
    let terms = |list| (0..).zip(list).filter(|(_, a): &(usize, &BigInt)| a.bits() > 0);
    let words = |list| terms(list).map(|(_, a)| 4 + a.bits() / 64).sum::<u64>();
    if words(a) * words(b) > MAX_PRODUCTS {
        return Value::TooLong;
    }
    let (mut product, others) =
        (vec![BigInt::ZERO; a.len() + b.len() - 1], Vec::from_iter(terms(b)));
    for (i, x) in terms(a) {
        others.iter().for_each(|&(j, y)| product[i + j] += x * y);
    }
    Value::List(product.into())
}

macro_rules! operator {
    ($trait:ident $method:ident $sign:literal) => {
        operator!($trait $method $sign, Value);
        operator!($trait $method $sign, &Value);
    };
    ($trait:ident $method:ident $sign:literal, $left:ty) => {
        impl $trait<Value> for $left {
            type Output = Value;
            fn $method(self, other: Value) -> Value {
                self.combine($sign, &other)
            }
        }
        impl $trait<&Value> for $left {
            type Output = Value;
            fn $method(self, other: &Value) -> Value {
                self.combine($sign, other)
            }
        }
        impl $trait<i64> for $left {
            type Output = Value;
            fn $method(self, other: i64) -> Value {
                self.combine($sign, &self.integer(other))
            }
        }
    };
}
operator!(Add add '+');
operator!(Sub sub '-');
operator!(Mul mul '*');
