//! Ball arithmetic for users.

use crate::arithmetic::{self, Algebra, Outlined, Precision, Scalar, Size, in_default_mode};
use crate::support::Disk;
use num_complex::{Complex, Complex64};
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// A ball that holds the disk. A negative radius counts as infinite.
pub fn ball_around<T: Scalar>(disk: &Disk<T>) -> arithmetic::Ball<T> {
    let is_valid = !disk.radius.is_below_zero() && disk.radius.size() >= 0.0.into();
    let radius = if is_valid { disk.radius.size().rounded_up() } else { f64::INFINITY.into() };
    arithmetic::Ball { center: disk.center.clone(), radius }
}

/// A complex number with a bound on its error: the arithmetic that a hand-written
/// [`Evaluable::enclose`](crate::Evaluable::enclose) needs.
///
/// The result of `+`, `-`, `*` and `/` holds the exact result for all points of the operands, with every
/// rounding error counted. On overflow, and on division by a ball that holds 0, it is not finite, and proves
/// nothing. An `f64` or a `Complex64` can stand on the right, at its binary value.
///
/// ```
/// use allroots::{Ball, Complex64, Disk, Enclosure, Evaluable, Scalar, find_all_roots};
///
/// struct CubeRootsOfTwo;
///
/// impl Evaluable for CubeRootsOfTwo {
///     fn degree(&self) -> u64 {
///         3
///     }
///     fn root_disk(&self) -> Disk {
///         Disk::about_origin(1.5)
///     }
///     fn newton_ratio(&self, z: Complex64) -> Complex64 {
///         (z * z * z - 2.0) / (3.0 * z * z)
///     }
///     fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
///         let (center, all) = (Ball::point(disk.center.clone()), Ball::from(disk));
///         Some(Enclosure::new((center.pow(3) - 2.0).into(), (&all * &all * 3.0).into()))
///     }
/// }
///
/// assert!(find_all_roots(&CubeRootsOfTwo)?.is_proved());
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone)]
pub struct Ball<T: Scalar = f64>(arithmetic::Ball<T>);

impl<T: Scalar> Ball<T> {
    /// The ball that holds just one number.
    pub fn point(center: Complex<T>) -> Self {
        Self(arithmetic::Ball::point(center))
    }

    /// The ball that holds just `value`, in the precision of `self`.
    #[must_use]
    pub fn constant(&self, value: impl Into<Complex64>) -> Self {
        let value = value.into();
        Self(in_default_mode(|| self.0.lift(value)))
    }

    /// The center.
    pub fn center(&self) -> &Complex<T> {
        &self.0.center
    }

    /// The radius.
    pub fn radius(&self) -> T {
        in_default_mode(|| T::from_size(self.0.radius))
    }

    /// The power, by repeated squaring. The zeroth power is 1.
    #[must_use]
    pub fn pow(&self, exponent: u64) -> Self {
        if exponent == 0 {
            return self.constant(1.0);
        }
        self.apply(self, |base, _| arithmetic::power_of(&base, exponent).0)
    }

    /// The bounds on rounding need one precision for all parts.
    fn apply(
        &self,
        other: &Self,
        operation: impl FnOnce(
            Outlined<arithmetic::Ball<T>>,
            Outlined<arithmetic::Ball<T>>,
        ) -> arithmetic::Ball<T>,
    ) -> Self {
        let precision = Precision::of(self.center()).max(Precision::of(other.center()));
        let widened = |ball: &Self| {
            let center = arithmetic::converted(ball.center(), precision);
            Outlined(arithmetic::Ball { center, radius: ball.0.radius })
        };
        Self(in_default_mode(|| operation(widened(self), widened(other))))
    }
}

/// A ball that holds the disk. A negative radius counts as infinite.
impl<T: Scalar> From<&Disk<T>> for Ball<T> {
    fn from(disk: &Disk<T>) -> Self {
        Self(in_default_mode(|| ball_around(disk)))
    }
}

impl<T: Scalar> From<Ball<T>> for Disk<T> {
    fn from(ball: Ball<T>) -> Self {
        let radius = ball.radius();
        Self::new(ball.0.center, radius)
    }
}

impl<T: Scalar> fmt::Debug for Ball<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ball")
            .field("center", self.center())
            .field("radius", &self.radius())
            .finish()
    }
}

impl<T: Scalar> Neg for &Ball<T> {
    type Output = Ball<T>;
    fn neg(self) -> Ball<T> {
        self.apply(self, |a, _| a.negated().0)
    }
}

impl<T: Scalar> Neg for Ball<T> {
    type Output = Self;
    fn neg(self) -> Self {
        -&self
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $operation:expr),+) => {$(
        operators!(@ $trait $method $operation; Ball<T>);
        operators!(@ $trait $method $operation; &Ball<T>);
    )+};
    (@ $trait:ident $method:ident $operation:expr; $left:ty) => {
        impl<T: Scalar> $trait<&Ball<T>> for $left {
            type Output = Ball<T>;
            fn $method(self, other: &Ball<T>) -> Ball<T> {
                self.apply(other, $operation)
            }
        }
        impl<T: Scalar> $trait<Ball<T>> for $left {
            type Output = Ball<T>;
            fn $method(self, other: Ball<T>) -> Ball<T> {
                self.$method(&other)
            }
        }
        operators!(@@ $trait $method $left: f64, Complex64);
    };
    (@@ $trait:ident $method:ident $left:ty: $($number:ty),+) => {$(
        impl<T: Scalar> $trait<$number> for $left {
            type Output = Ball<T>;
            fn $method(self, value: $number) -> Ball<T> {
                let constant = self.constant(value);
                self.$method(constant)
            }
        }
    )+};
}
operators!(
    Add add |a, b| a.plus(&b).0,
    Sub sub |a, b| a.plus(&b.negated()).0,
    Mul mul |a, b| a.times_plus(&b, &a.lift(Complex64::ZERO)).0,
    Div div |a, b| a.0.over(&b.0)
);
