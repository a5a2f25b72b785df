//! The types that a coefficient can be given in.

use super::Number;
use crate::arithmetic::{
    BigFloat, Constant, DoubleDouble, Expression, Internals, ParseNumberError, Precision, Rational,
    Value, in_default_mode,
};
use num_bigint::{BigInt, BigUint};
use num_complex::Complex;
use num_rational::Ratio;

type Converted = Result<Complex<Number>, ParseNumberError>;

/// A coefficient of a [`Polynomial`](super::Polynomial). Each is taken at its exact value.
///
/// | types | value |
/// |---|---|
/// | `f32`, `f64`, [`DoubleDouble`], [`BigFloat`], `rug::Float` | the binary value: `0.1` is not quite a tenth |
/// | all integers, `BigInt`, `BigUint`, `rug::Integer`, and a `Ratio` of the first three | itself |
/// | `str`, `String` | the decimal value: `"0.1"`, `"-2/3"`, `"1e-5000"`, `"1.5-2i"`, `"3j"` |
/// | `Complex<T>` of any of these, and references | re + i·im |
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a coefficient",
    note = "give floats, integers, ratios, decimal strings, or a `Complex` of one of these",
    note = "pairs of a power and a coefficient go to `Polynomial::from_terms`"
)]
pub trait Coefficient: Exact {}
#[diagnostic::do_not_recommend]
impl<T: Exact + ?Sized> Coefficient for T {}

/// The exact value. One that cannot be read makes a constant without a value.
impl<C: Coefficient> From<C> for Constant {
    #[inline]
    fn from(value: C) -> Self {
        in_default_mode(|| constant_of(value.exact()))
    }
}

fn constant_of(value: Converted) -> Constant {
    match value {
        Ok(Complex { re: Number::Float(re), im: Number::Float(im) }) => {
            Constant(Value::Float(Complex::new(re, im)))
        }
        Ok(Complex { re, im }) => Constant::of(Expression::Rational(Rational::from_parts(
            re.to_rational(),
            im.to_rational(),
        ))),
        Err(ParseNumberError::NotFinite) => Constant(Value::Float(f64::NAN.into())),
        Err(cause) => Constant::invalid(&cause.to_string()),
    }
}

/// The part of [`Coefficient`] that only the library uses.
pub trait Exact {
    /// The exact value.
    fn exact(&self) -> Converted;
}

#[inline]
fn real(number: Result<Number, ParseNumberError>) -> Converted {
    Ok(Complex::new(number?, Number::ZERO))
}

impl<T: Exact + ?Sized> Exact for &T {
    #[inline]
    fn exact(&self) -> Converted {
        (**self).exact()
    }
}

impl<T: Exact> Exact for Complex<T> {
    #[inline]
    fn exact(&self) -> Converted {
        let (re, im) = (self.re.exact()?, self.im.exact()?);
        let are_real = re.im.is_zero() && im.im.is_zero();
        if are_real { Ok(Complex::new(re.re, im.re)) } else { Err(ParseNumberError::Syntax) }
    }
}

impl Exact for Number {
    fn exact(&self) -> Converted {
        real(Ok(self.clone()))
    }
}

macro_rules! exact {
    ($($type:ty),+; |$value:ident| $number:expr) => {$(
        impl Exact for $type {
            #[inline]
            fn exact(&self) -> Converted {
                let $value = self;
                real($number)
            }
        }
    )+};
}
exact!(f64; |value| Number::float(*value));
exact!(f32, i8, i16, i32, u8, u16, u32; |value| Number::float(f64::from(*value)));
exact!(i64, i128, isize, u64, u128, usize; |value| Number::fraction((*value).into(), 1.into(), 0));
exact!(BigInt; |value| Number::fraction(value.clone(), 1.into(), 0));
exact!(BigUint; |value| Number::fraction(value.clone().into(), 1.into(), 0));
exact!(BigFloat; |value| binary(value));
exact!(DoubleDouble; |value| binary(&value.convert(Precision::DOUBLE_DOUBLE_SPAN.bits())));
#[cfg(feature = "mpfr")]
exact!(rug::Float; |value| match value.get_exp() {
    // `BigFloat` would take the very smallest for 0.
    Some(exponent) if exponent < -(1 << 29) => Err(ParseNumberError::OutOfRange),
    _ => binary(&value.convert(value.prec())),
});
#[cfg(feature = "mpfr")]
exact!(rug::Integer; |value| Number::parse(&value.to_string()));

fn binary(value: &BigFloat) -> Result<Number, ParseNumberError> {
    let (mantissa, exponent) = value.to_parts().ok_or(ParseNumberError::NotFinite)?;
    Number::dyadic(&mantissa, exponent)
}

impl<T: Clone + Into<BigInt>> Exact for Ratio<T> {
    fn exact(&self) -> Converted {
        real(Number::fraction(self.numer().clone().into(), self.denom().clone().into(), 0))
    }
}

impl Exact for String {
    fn exact(&self) -> Converted {
        self.as_str().exact()
    }
}

impl Exact for str {
    fn exact(&self) -> Converted {
        let Some(text) = self.trim().strip_suffix(['i', 'j', 'I', 'J']) else {
            return real(Number::parse(self));
        };
        // The last sign that is not that of an exponent starts the imaginary part.
        let mut signs = text.rmatch_indices(['+', '-']).map(|(index, _)| index);
        let start = signs.find(|&index| !text[..index].ends_with(['e', 'E'])).unwrap_or(0);
        let (re, im) = text.split_at(start);
        let size = im.trim_start_matches(['+', '-']);
        let (sign, size) = (&im[..im.len() - size.len()], size.trim());
        let size = if size.is_empty() { "1" } else { size.trim_end_matches('*') };
        let re = if re.is_empty() { Number::ZERO } else { Number::parse(re)? };
        Ok(Complex::new(re, Number::parse(&[sign, size].concat())?))
    }
}
