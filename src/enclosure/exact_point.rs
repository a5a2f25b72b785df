//! An approximation of a root, which is as precise as it needs to be.

use crate::arithmetic::{
    BigFloat, ComplexOps, Kind, Precision, Real, Scalar, Size, Wide, converted, narrowed, nearest,
    power_of_two, to_big, to_wide, widened,
};
use num_complex::{Complex, Complex64};

/// Vector kernels take the points whose size is within this factor of 1.
const PLAIN_RANGE: f64 = power_of_two(200);
/// A point from a scalar wider than `f64` keeps at least this many bits, which hold the digits of a double-double.
const LEAST_FINE_BITS: u32 = 200;
/// Below this fraction of their size, the distance between rounded points is not trusted.
pub(super) const CLOSE: f64 = power_of_two(-20);

/// An exact point of any size and precision. Most take 53 bits, and no allocation.
#[derive(Clone, Debug, PartialEq)]
pub struct ExactPoint {
    /// The point, with each part rounded to 53 bits.
    shadow: Complex<Wide>,
    /// The shadow exactly, if it is in the range of the vector kernels.
    plain: Option<Complex64>,
    /// The point, unless it is its shadow.
    fine: Option<Box<Complex<BigFloat>>>,
}

impl ExactPoint {
    /// A point within a rounding of `z`, whose parts are multiples of one unit in 53 bits. Such a
    /// point is the quickest to evaluate at.
    pub fn near(z: Complex<Wide>) -> Self {
        let scale = z.re.size().at_least(z.im.size()).inverse_binade();
        let part = |x: Wide| Wide::from(on_grid((x * scale).to_f64())) / scale;
        Self::with_shadow(Complex::new(part(z.re), part(z.im)), None)
    }

    /// The same for a finite `Complex64`.
    #[inline]
    pub fn near_plain(z: Complex64) -> Self {
        let scale = z.re.abs().max(z.im.abs()).inverse_binade();
        let z = Complex64::new(on_grid(z.re * scale), on_grid(z.im * scale)) / scale;
        Self { shadow: widened(z), plain: Some(z).filter(is_in_range), fine: None }
    }

    /// The point `z`, to its own precision or more.
    pub fn at<T: Scalar>(z: &Complex<T>) -> Self {
        if T::KIND == Kind::Double {
            return Self::near_plain(nearest(z));
        }
        let z: Complex<BigFloat> =
            converted(z, Precision::of(z).max(Precision::new(LEAST_FINE_BITS)));
        Self::within(&z, z.taxicab() * z.re.roundoff())
    }

    /// A point within about `resolution` of `z`.
    pub fn within(z: &Complex<BigFloat>, resolution: Wide) -> Self {
        let unit = resolution.parts().1;
        let z = Complex::new(z.re.on_grid(unit), z.im.on_grid(unit));
        let shadow = to_wide(&z);
        Self::with_shadow(shadow, (to_big(&shadow) != z).then(|| Box::new(z)))
    }

    fn with_shadow(shadow: Complex<Wide>, fine: Option<Box<Complex<BigFloat>>>) -> Self {
        let plain = narrowed(&shadow);
        Self {
            shadow,
            plain: Some(plain).filter(|z| is_in_range(z) && widened(*z) == shadow),
            fine,
        }
    }

    #[inline]
    pub fn shadow(&self) -> Complex<Wide> {
        self.shadow
    }

    /// The nearest `Complex64`.
    pub fn nearest(&self) -> Complex64 {
        narrowed(&self.shadow)
    }

    /// The shadow, if vector kernels can take it.
    #[inline]
    pub fn plain_shadow(&self) -> Option<Complex64> {
        self.plain
    }

    /// The point itself, if vector kernels can take it.
    #[inline]
    pub fn plain(&self) -> Option<Complex64> {
        self.plain.filter(|_| self.fine.is_none())
    }

    /// The point. Its parts may differ in precision.
    pub fn big(&self) -> Complex<BigFloat> {
        self.fine.as_deref().cloned().unwrap_or_else(|| to_big(&self.shadow))
    }

    /// Between the modulus and √2 times it.
    #[inline]
    pub fn size(&self) -> Wide {
        self.plain.map_or_else(|| self.shadow.taxicab(), |z| z.l1_norm().into())
    }

    /// The difference, to a relative 2^-31: shadows are within 2^-53 of their points, and they are
    /// used only if they are exact or `CLOSE` apart.
    pub fn minus(&self, other: &Self) -> Complex<Wide> {
        let offset = match (self.plain, other.plain) {
            (Some(a), Some(b)) => widened(a - b),
            _ => self.shadow.minus(&other.shadow),
        };
        if (self.fine.is_none() && other.fine.is_none())
            || offset.taxicab() >= self.size().by(CLOSE)
        {
            return offset;
        }
        to_wide(&self.big().minus(&other.big()))
    }

    /// About the taxicab distance.
    #[inline]
    pub fn distance(&self, other: &Self) -> Wide {
        match (self.plain(), other.plain()) {
            (Some(a), Some(b)) => (a - b).l1_norm().into(),
            _ => self.minus(other).taxicab(),
        }
    }

    /// A point within about `resolution` of this one plus `offset`.
    pub fn moved(&self, offset: &Complex<Wide>, resolution: Wide) -> Self {
        Self::sum(&self.big(), &to_big(offset), resolution)
    }

    /// A point within about `resolution` of a sum.
    pub fn sum(a: &Complex<BigFloat>, b: &Complex<BigFloat>, resolution: Wide) -> Self {
        let bits = (((a.taxicab() + b.taxicab()) / resolution).log2() + 8.0) as u32;
        let part = |a: &BigFloat, b: &BigFloat| a.with_precision(bits).plus(b);
        Self::within(&Complex::new(part(&a.re, &b.re), part(&a.im, &b.im)), resolution)
    }
}

fn is_in_range(z: &Complex64) -> bool {
    (1.0 / PLAIN_RANGE..PLAIN_RANGE).contains(&z.l1_norm())
}

/// The nearest multiple of 2^-52.
#[inline]
fn on_grid(x: f64) -> f64 {
    if x.abs() < 1.0 { (x.abs() + 1.0 - 1.0).copysign(x) + 0.0 } else { x }
}
