//! How far a ball reaches once it is printed, and where it lies against the real axis.
//!
//! The gate compares disks at their reach, so the printed rows are disjoint too. A table rounds further, but only as
//! far as each row stays disjoint from all other disks of the polynomial, including those that it leaves out. Where
//! those are not at hand, as for a part of a store, each row stays within its reach.

use crate::arithmetic::{Ball, ComplexOps, ROUNDOFF, Real, Scalar, Size, Wide, to_wide};

/// Disks are compared at this multiple of what printing can make of them. A radius that is printed with
/// three digits grows by up to 1.1%. The rest dwarfs the few roundings in any comparison.
const REACH_MARGIN: f64 = 1.03;
/// A radius above this share of the center is printed with five digits, and grows by under 0.02%. So only this
/// part of it gets the margin above, and the rest a smaller one. A large disk can then pass between close roots.
const WIDE_SHARE: f64 = 1.0 / 1024.0;
const WIDE_MARGIN: f64 = 1.001;

/// Whatever has a place and a size, so that it can be sorted and compared.
pub trait AsBall {
    type Scalar: Scalar;
    /// Whether lists of this type are long enough to deserve a sort of their own.
    const IS_COMMON: bool = false;

    fn ball(&self) -> &Ball<Self::Scalar>;

    /// The number of roots that it is said to hold.
    fn count(&self) -> u64 {
        1
    }
}

impl<T: Scalar> AsBall for Ball<T> {
    type Scalar = T;

    #[inline]
    fn ball(&self) -> &Self {
        self
    }
}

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
        let moved = self.printed_radius().doubled() - self.radius;
        let narrow_part = self.center.taxicab().by(WIDE_SHARE).at_most(moved);
        moved.by(WIDE_MARGIN) + narrow_part.by(REACH_MARGIN - WIDE_MARGIN)
    }

    /// Whether its radius has to be printed with five digits, to stay within its reach.
    #[inline]
    pub fn is_wide(&self) -> bool {
        self.printed_radius() > self.center.taxicab().by(WIDE_SHARE)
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

/// Whether the real parts of a ball, at `clearance` times its size, may meet a closed interval. The ends of that
/// may be off by a rounding.
pub fn may_meet_interval<T: Scalar>(
    ball: &Ball<T>,
    [start, end]: [f64; 2],
    clearance: f64,
) -> bool {
    let x = to_wide(&ball.center).re;
    let reach = (x.size().by(4.0 * ROUNDOFF) + ball.reach().into()).by(clearance);
    !(Wide::from(start) - x > reach || x - end.into() > reach)
}
