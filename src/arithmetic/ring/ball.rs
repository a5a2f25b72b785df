//! Complex ball arithmetic: the result of an operation holds its exact result for all points of the
//! operands, or else it is not finite.
//!
//! Below, u is the roundoff of the centers, which must all have one precision. Radii are computed in 53 bits, rounding to nearest.
//! Each is a sum of products of non-negative terms, no term suffers more than 20 roundings, and
//! `rounded_up` makes up for 31. The term `underflow()` covers underflow in centers and radii.

use super::{Algebra, ComplexOps, Outlined, converted};
use crate::arithmetic::{Kind, Precision, Radius, Real, Scalar, Size};
use num_complex::{Complex, Complex64};
use std::any::TypeId;

/// A closed disk of complex numbers.
#[derive(Clone, Copy, Debug)]
pub struct Ball<R: Real> {
    /// The center.
    pub center: Complex<R>,
    /// The radius.
    pub radius: R::Size,
}

impl<R: Real> Ball<R> {
    /// The ball that holds one number.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn point(center: Complex<R>) -> Self {
        Self { radius: center.re.size().constant(0.0), center }
    }

    /// The ball about `center` of radius `spread` plus `roundings` times u.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn rounded(center: Complex<R>, spread: R::Size, roundings: R::Size) -> Self {
        let radius = center.re.roundoff().times_plus(&roundings, &(spread + center.re.underflow()));
        Self { center, radius: radius.rounded_up() }
    }

    /// The ball of ab + c, given its center as `Complex::times_plus` or `square_plus` computes it.
    ///
    /// Without fusing, the terms with Im a are rounded three times, those with Re a and c twice.
    /// So the center errs by at most (3|Im a| + 2|Re a|)|b|u + 2|c|u, to first order in u, and
    /// 3|Im a| + 2|Re a| ≤ √13·|a| < 4|a|.
    #[cfg_attr(not(unoptimized), inline(always))]
    fn product(center: Complex<R>, a: &Self, b: &Self, c: &Self) -> Self {
        let (size_a, size_b) = (a.center.modulus_above(), b.center.modulus_above());
        let spread = size_a.times_plus(&b.radius, &c.radius);
        let spread = (size_b + b.radius).times_plus(&a.radius, &spread);
        let roundings = size_a.doubled().times_plus(&size_b, &c.center.taxicab()).doubled();
        Self::rounded(center, spread, roundings)
    }

    /// An upper bound on the modulus of every point.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn modulus_above(&self) -> R::Size {
        (self.center.modulus_above() + self.radius + self.center.re.underflow()).rounded_up()
    }

    /// An upper bound on |x/y| for x in `self` and y in `divisor`. It is infinite or NaN if the
    /// divisor may hold zero, or if a ball is not finite.
    #[cfg_attr(not(unoptimized), inline(always))]
    pub fn quotient_above(&self, divisor: &Self) -> R::Size {
        let least = divisor.center.modulus_below() - divisor.radius;
        let quotient = (self.modulus_above() / least + self.center.re.underflow()).rounded_up();
        least.constant(0.0).if_below(least, quotient, least.constant(f64::INFINITY))
    }
}

impl<T: Scalar> Ball<T> {
    /// A ball that holds x/y for x in `self` and y in `divisor`. It is not finite if y may be 0.
    pub fn over(&self, divisor: &Self) -> Self {
        // Any quotient will do as the center, since the residual bounds its error.
        let quotient = Outlined(Self::point(self.center.over(&divisor.center)));
        let residual =
            quotient.negated().times_plus(&Outlined(divisor.clone()), &Outlined(self.clone()));
        Self { radius: residual.0.quotient_above(divisor), ..quotient.0 }
    }

    /// A ball in `f64` that holds this one. It is called the hull.
    #[inline]
    pub fn hull(&self) -> Ball<f64> {
        self.converted(Precision::DOUBLE)
    }

    /// A ball in another scalar that holds this one. An exact zero stays exact.
    #[inline]
    pub fn converted<U: Scalar>(&self, precision: Precision) -> Ball<U> {
        let center = converted::<T, U>(&self.center, precision);
        let zero = T::Size::from(0.0);
        if self.center.taxicab() == zero && self.radius == zero {
            return Ball::point(center);
        }
        let radius = match T::KIND {
            Kind::Multiple => U::Size::from_wide(self.radius.into()),
            _ => self.radius.nearest().into(),
        };
        let same_type = TypeId::of::<T>() == TypeId::of::<U>()
            && self.center.re.precision() == center.re.precision();
        if T::KIND == Kind::Double || (same_type && self.center.im.precision() <= precision.bits())
        {
            return Ball { center, radius };
        }
        let moved = center.re.roundoff() * center.taxicab() + center.re.grain();
        Ball { center, radius: (radius + moved).rounded_up() }
    }
}

impl<R: Real> Algebra for Ball<R> {
    #[cfg_attr(not(unoptimized), inline(always))]
    fn lift(&self, value: Complex64) -> Self {
        Self::point(self.center.lift(value))
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn negated(&self) -> Self {
        Self { center: self.center.negated(), radius: self.radius }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn doubled(&self) -> Self {
        Self { center: self.center.doubled(), radius: self.radius.doubled() }
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn plus(&self, other: &Self) -> Self {
        let center = self.center.plus(&other.center);
        let roundings = center.taxicab();
        Self::rounded(center, self.radius + other.radius, roundings)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        let center = self.center.times_plus(&factor.center, &addend.center);
        Self::product(center, self, factor, addend)
    }
    #[cfg_attr(not(unoptimized), inline(always))]
    fn square_plus(&self, addend: &Self) -> Self {
        Self::product(self.center.square_plus(&addend.center), self, self, addend)
    }
}
