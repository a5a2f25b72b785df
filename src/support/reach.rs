//! How far a ball reaches once it is printed, and where it lies against the real axis.

use crate::arithmetic::{Ball, ComplexOps, Real, Scalar, Size};

/// Disks are compared at this multiple of what printing can make of them. A radius that is printed with
/// three digits grows by up to 1.1%. The rest dwarfs the few roundings in any comparison.
const REACH_MARGIN: f64 = 1.03;

impl<T: Scalar> Ball<T> {
    /// A radius, short by a few roundings, that holds the ball about its center as that is printed.
    #[inline]
    pub fn printed_radius(&self) -> T::Size {
        let slack = self.center.re.roundoff() * self.center.taxicab() + self.center.re.grain();
        self.radius + slack
    }

    /// A radius about the center that holds the whole printed disk, whose center has moved and
    /// whose radius was rounded up. Disks are kept disjoint at this size.
    #[inline]
    pub fn reach(&self) -> T::Size {
        (self.printed_radius().doubled() - self.radius).by(REACH_MARGIN)
    }

    /// Whether the center and the reach are finite.
    #[inline]
    pub fn is_finite(&self) -> bool {
        self.reach() < f64::INFINITY.into()
    }

    /// Whether the center is on the real axis.
    #[inline]
    pub fn is_on_axis(&self) -> bool {
        self.center.im.size() == 0.0.into()
    }

    /// Whether the ball is proved to lie above the real axis.
    #[inline]
    pub fn is_above_axis(&self) -> bool {
        self.center.im.size() > self.reach() && !self.center.im.is_below_zero()
    }
}
