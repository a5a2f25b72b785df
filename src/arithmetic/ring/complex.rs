//! Complex arithmetic on any [`Real`]. `num_complex` offers it only for types with `Num`.

use super::Algebra;
use super::outlined::unless_heavy;
use crate::arithmetic::{BigFloat, Precision, Radius, Real, Scalar, Size, Wide, power_of_two};
use num_complex::{Complex, Complex64};

impl<R: Real> Algebra for Complex<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift(&self, value: Complex64) -> Self {
        Self::new(self.re.constant(value.re), self.re.constant(value.im))
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn negated(&self) -> Self {
        Self::new(self.re.negated(), self.im.negated())
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn doubled(&self) -> Self {
        Self::new(self.re.doubled(), self.im.doubled())
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn plus(&self, other: &Self) -> Self {
        unless_heavy!(R, { Self::new(self.re.plus(&other.re), self.im.plus(&other.im)) })
    }
    // The error bound of `Ball::times_plus` depends on the order of operations in these two.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        unless_heavy!(R, {
            let re = self.im.negated().times_plus(&factor.im, &addend.re);
            let im = self.im.times_plus(&factor.re, &addend.im);
            Self::new(self.re.times_plus(&factor.re, &re), self.re.times_plus(&factor.im, &im))
        })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn square_plus(&self, addend: &Self) -> Self {
        unless_heavy!(R, {
            let re = self.im.negated().times_plus(&self.im, &addend.re);
            let im = self.re.doubled().times_plus(&self.im, &addend.im);
            Self::new(self.re.times_plus(&self.re, &re), im)
        })
    }
}

/// What complex numbers offer beyond [`Algebra`].
pub trait ComplexOps<R: Real>: Sized {
    /// The difference.
    fn minus(&self, other: &Self) -> Self;
    /// The product.
    fn times(&self, other: &Self) -> Self;
    /// The product with a real number.
    fn times_real(&self, factor: &R) -> Self;
    /// The product with a power of two.
    fn scaled(&self, power: R::Size) -> Self;
    /// The conjugate.
    fn mirrored(&self) -> Self;
    /// The squared modulus.
    fn norm_squared(&self) -> R;
    /// The reciprocal of a number whose squared modulus is within range.
    fn reciprocal(&self) -> Self;
    /// The quotient, for operands of any size.
    fn over(&self, other: &Self) -> Self;
    /// |re| + |im|, to two roundings of `f64`.
    fn taxicab(&self) -> R::Size;
    /// An upper bound on the modulus, short by at most four roundings of `f64`. It is tight
    /// between 2^-470 and 2^510, and within √2 elsewhere.
    fn modulus_above(&self) -> R::Size;
    /// A tight lower bound on the modulus, with twenty roundings of `f64` to spare. It may be
    /// negative, and it is NaN if a part is not finite.
    fn modulus_below(&self) -> R::Size;
}

impl<R: Real> ComplexOps<R> for Complex<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn minus(&self, other: &Self) -> Self {
        unless_heavy!(R, { Self::new(self.re.minus(&other.re), self.im.minus(&other.im)) })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times(&self, other: &Self) -> Self {
        unless_heavy!(R, {
            Self::new(
                self.im.negated().times_plus(&other.im, &self.re.times(&other.re)),
                self.im.times_plus(&other.re, &self.re.times(&other.im)),
            )
        })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times_real(&self, factor: &R) -> Self {
        unless_heavy!(R, { Self::new(self.re.times(factor), self.im.times(factor)) })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn scaled(&self, power: R::Size) -> Self {
        Self::new(self.re.scaled(power), self.im.scaled(power))
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn mirrored(&self) -> Self {
        Self::new(self.re.clone(), self.im.negated())
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn norm_squared(&self) -> R {
        unless_heavy!(R, { self.re.times_plus(&self.re, &self.im.times(&self.im)) })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn reciprocal(&self) -> Self {
        unless_heavy!(R, {
            self.mirrored().times_real(&self.re.constant(1.0).over(&self.norm_squared()))
        })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn over(&self, other: &Self) -> Self {
        unless_heavy!(R, {
            // Without scaling, the squared modulus overflows and a far point looks like a root.
            let scale = other.re.size().at_least(other.im.size()).inverse_binade();
            self.scaled(scale).times(&other.scaled(scale).reciprocal())
        })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn taxicab(&self) -> R::Size {
        unless_heavy!(R, { self.re.size() + self.im.size() })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn modulus_above(&self) -> R::Size {
        unless_heavy!(R, {
            let (x, y) = (self.re.size(), self.im.size());
            // The floor outweighs whatever the squares lose to underflow.
            let floor = self.re.underflow();
            (x + y).at_most(x.times_plus(&x, &y.times_plus(&y, &floor)).square_root())
        })
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn modulus_below(&self) -> R::Size {
        unless_heavy!(R, {
            let (x, y) = (self.re.size(), self.im.size());
            let scale = x.at_least(y).inverse_binade();
            let (x, y) = (x * scale, y * scale);
            let modulus = (x * x + y * y).square_root() / scale;
            let nan_unless_finite = modulus.by(0.0);
            modulus.rounded_down() - self.re.underflow().by(power_of_two(-20)) + nan_unless_finite
        })
    }
}

/// Whether both parts are finite.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn is_finite<T: Scalar>(z: &Complex<T>) -> bool {
    unless_heavy!(T, { (z.re.size().by(0.0) + z.im.size().by(0.0)).nearest() == 0.0 })
}

/// The nearest `Complex64`.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn nearest<T: Scalar>(z: &Complex<T>) -> Complex64 {
    Complex64::new(z.re.to_f64(), z.im.to_f64())
}

/// The number in another scalar, which gets `precision` if it has a choice.
#[cfg_attr(not(unoptimized), inline(always))]
pub fn converted<T: Scalar, U: Scalar>(z: &Complex<T>, precision: Precision) -> Complex<U> {
    Complex::new(z.re.convert(precision.bits()), z.im.convert(precision.bits()))
}

/// The number exactly, with an exponent that cannot overflow.
#[inline]
pub fn widened(z: Complex64) -> Complex<Wide> {
    Complex::new(z.re.into(), z.im.into())
}

/// The nearest number whose parts have 53 bits, and exponents that cannot overflow.
pub fn to_wide<T: Scalar>(z: &Complex<T>) -> Complex<Wide> {
    let part = |x: &T| {
        let size: Wide = x.size().into();
        if x.is_below_zero() { -size } else { size }
    };
    Complex::new(part(&z.re), part(&z.im))
}

/// The number exactly.
pub fn to_big(z: &Complex<Wide>) -> Complex<BigFloat> {
    let bits = Precision::DOUBLE.bits();
    Complex::new(BigFloat::from_wide(z.re, bits), BigFloat::from_wide(z.im, bits))
}

/// The nearest `Complex64`.
#[inline]
pub fn narrowed(z: &Complex<Wide>) -> Complex64 {
    Complex64::new(z.re.to_f64(), z.im.to_f64())
}
