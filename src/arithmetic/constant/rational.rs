//! Complex rational numbers. Most that a formula meets are binary fractions, and those need no gcd here.

use crate::arithmetic::{
    Ball, BigFloat, ComplexOps, Precision, Real, Size, Wide, long, to_big, to_wide,
};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use num_rational::BigRational;
use num_traits::float::FloatCore;
use num_traits::{One, Signed, Zero};

/// The guard bits of a rounded quotient.
const GUARD_BITS: u32 = 8;

/// `numerator` times two to the `twos`, over `denominator`. It need not be in lowest terms.
#[derive(Clone, Debug, PartialEq)]
pub struct Rational {
    numerator: Complex<BigInt>,
    twos: i64,
    /// Positive and odd.
    denominator: BigInt,
}

impl Rational {
    /// The denominator must not be 0.
    fn new(mut numerator: Complex<BigInt>, mut twos: i64, mut denominator: BigInt) -> Self {
        let parts = [&numerator.re, &numerator.im];
        let Some(zeros) = parts.into_iter().filter_map(BigInt::trailing_zeros).min() else {
            return Self { numerator, twos: 0, denominator: BigInt::one() };
        };
        if zeros > 0 {
            numerator = Complex::new(numerator.re >> zeros, numerator.im >> zeros);
            twos += zeros as i64;
        }
        if let Some(zeros @ 1..) = denominator.trailing_zeros() {
            denominator >>= zeros;
            twos -= zeros as i64;
        }
        if denominator.is_negative() {
            (numerator, denominator) = (-numerator, -denominator);
        }
        Self { numerator, twos, denominator }
    }

    /// A finite number, at its binary value.
    pub fn from_float(value: Complex64) -> Self {
        let part = |x: f64, unit: Complex<i8>| {
            let (mantissa, exponent, sign) = x.integer_decode();
            let integer = |factor: i8| BigInt::from(mantissa as i64 * i64::from(sign * factor));
            Self::new(Complex::new(integer(unit.re), integer(unit.im)), exponent.into(), 1.into())
        };
        let re = part(value.re, Complex::new(1, 0));
        if value.im == 0.0 { re } else { re.plus(&part(value.im, Complex::i())) }
    }

    pub fn from_parts(re: BigRational, im: BigRational) -> Self {
        let ((a, b), (c, d)) = (re.into_raw(), im.into_raw());
        Self::new(a.into(), 0, b).plus(&Self::new(Complex::new(BigInt::ZERO, c), 0, d))
    }

    /// The same number, unless it is not finite.
    pub fn from_big(z: &Complex<BigFloat>) -> Option<Self> {
        let ((re, re_twos), (im, im_twos)) = (z.re.to_parts()?, z.im.to_parts()?);
        let imaginary = Self::new(Complex::new(BigInt::ZERO, im), im_twos, BigInt::one());
        Some(Self::new(re.into(), re_twos, BigInt::one()).plus(&imaginary))
    }

    /// The same number, or 0 if it is beyond the range of `BigFloat`.
    pub fn from_wide(z: Complex<Wide>) -> Self {
        Self::from_big(&to_big(&z)).unwrap_or_else(|| Self::from_float(Complex64::ZERO))
    }

    /// Its parts, which need not be in lowest terms.
    pub fn to_exact(&self) -> Complex<BigRational> {
        let (up, down) = (self.twos.max(0), (-self.twos).max(0));
        let part = |top: &BigInt| BigRational::new_raw(top << up, &self.denominator << down);
        Complex::new(part(&self.numerator.re), part(&self.numerator.im))
    }

    /// About the number, in 53 bits.
    pub fn to_wide(&self) -> Complex<Wide> {
        to_wide(&self.ball(Precision::DOUBLE).center)
    }

    /// About its modulus.
    pub fn size(&self) -> Wide {
        let Complex { re, im } = self.to_wide();
        re.hypot(im)
    }

    /// A number near it whose parts are multiples of two to the `twos`.
    pub fn on_grid(&self, twos: i64) -> Self {
        let shift = self.twos - twos;
        if shift >= 0 && self.denominator.is_one() {
            return self.clone();
        }
        let part = |top: &BigInt| {
            let top = if shift >= 0 { top << shift } else { top >> -shift };
            if self.denominator.is_one() { top } else { long::divide(&top, &self.denominator).0 }
        };
        Self::new(
            Complex::new(part(&self.numerator.re), part(&self.numerator.im)),
            twos,
            BigInt::one(),
        )
    }

    pub fn power_of_two(twos: i64) -> Self {
        Self::new(BigInt::one().into(), twos, BigInt::one())
    }

    /// The numerator, the power of two, and the odd denominator.
    pub fn parts(&self) -> (&Complex<BigInt>, i64, &BigInt) {
        (&self.numerator, self.twos, &self.denominator)
    }

    pub fn is_zero(&self) -> bool {
        self.numerator.is_zero()
    }

    pub fn is_real(&self) -> bool {
        self.numerator.im.is_zero()
    }

    /// The bits that the numerator and the denominator take.
    pub fn bits(&self) -> u64 {
        self.numerator.re.bits() + self.numerator.im.bits() + self.denominator.bits()
    }

    pub fn negated(&self) -> Self {
        Self { numerator: -&self.numerator, twos: self.twos, denominator: self.denominator.clone() }
    }

    /// The conjugate.
    pub fn mirrored(&self) -> Self {
        Self { numerator: self.numerator.conj(), ..self.clone() }
    }

    pub fn minus(&self, other: &Self) -> Self {
        self.plus(&other.negated())
    }

    /// The sum. It takes as many more bits as the powers of two are apart.
    pub fn plus(&self, other: &Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self }.clone();
        }
        let twos = self.twos.min(other.twos);
        let aligned = |x: &Self| {
            let shift = x.twos - twos;
            Complex::new(&x.numerator.re << shift, &x.numerator.im << shift)
        };
        let (a, b) = (&self.denominator, &other.denominator);
        if a == b {
            return Self::new(aligned(self) + aligned(other), twos, a.clone());
        }
        let common = long::common_factor(a, b, &mut 0);
        let [own, others] = [b, a].map(|bottom| long::divide(bottom, &common).0);
        let sum = scaled(&aligned(self), &own) + scaled(&aligned(other), &others);
        Self::new(sum, twos, long::product(a, &own))
    }

    pub fn times(&self, other: &Self) -> Self {
        let numerator = long::complex_product(&self.numerator, &other.numerator);
        let denominator = long::product(&self.denominator, &other.denominator);
        Self::new(numerator, self.twos + other.twos, denominator)
    }

    /// The reciprocal of a number other than 0.
    pub fn reciprocal(&self) -> Self {
        let (top, bottom) = (self.denominator.clone(), &self.numerator);
        if self.is_real() {
            return Self::new(top.into(), -self.twos, bottom.re.clone());
        }
        let norm = long::complex_product(bottom, &bottom.conj()).re;
        Self::new(scaled(&bottom.conj(), &top), -self.twos, norm)
    }

    /// The square root of a positive number, if that is rational.
    pub fn exact_root(&self) -> Option<Self> {
        let square = long::product(&self.numerator.re, &self.denominator) << (self.twos & 1);
        let (root, rest) = long::square_root(&square);
        rest.is_zero().then(|| Self::new(root.into(), self.twos >> 1, self.denominator.clone()))
    }

    /// A ball that holds the number. It is not finite if the number is too large for `BigFloat`.
    pub fn ball(&self, precision: Precision) -> Ball<BigFloat> {
        let (bits, guarded) = (precision.bits(), precision.bits() + GUARD_BITS);
        let denominator = BigFloat::from_parts(self.denominator.clone(), 0, guarded);
        let part = |integer: &BigInt| {
            let top = BigFloat::from_parts(integer.clone(), self.twos, guarded);
            if self.denominator.is_one() { top } else { top.over(&denominator) }
                .with_precision(bits)
        };
        let center = Complex::new(part(&self.numerator.re), part(&self.numerator.im));
        // One rounding at the end, and four in the guard bits.
        let radius = center.re.roundoff().by(1.125) * center.taxicab() + center.re.underflow();
        Ball { center, radius }
    }
}

fn scaled(a: &Complex<BigInt>, factor: &BigInt) -> Complex<BigInt> {
    Complex::new(long::product(&a.re, factor), long::product(&a.im, factor))
}
