//! A rectangle in `f64`, with sides along the axes.

use crate::arithmetic::Ball;
use num_complex::Complex64;

/// The points from `low` to `high`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub low: Complex64,
    pub high: Complex64,
}

impl Rect {
    /// The square whose sides are that far from its center.
    pub fn square(center: Complex64, half: f64) -> Self {
        Self { low: center, high: center }.grown(Complex64::new(half, half))
    }

    pub fn center(&self) -> Complex64 {
        (self.low + self.high) / 2.0
    }

    /// From the center to the upper right corner.
    pub fn half(&self) -> Complex64 {
        (self.high - self.low) / 2.0
    }

    /// Half its longer side.
    pub fn radius(&self) -> f64 {
        self.half().re.max(self.half().im)
    }

    /// A ball about it, but for rounding.
    pub fn ball(&self) -> Ball<f64> {
        Ball { center: self.center(), radius: self.half().norm() }
    }

    /// The point at these shares of its width and its height.
    pub fn at(&self, re: f64, im: f64) -> Complex64 {
        self.low + Complex64::new(re * self.half().re, im * self.half().im) * 2.0
    }

    #[inline]
    pub fn contains(&self, z: Complex64) -> bool {
        (self.low.re <= z.re)
            & (z.re < self.high.re)
            & (self.low.im <= z.im)
            & (z.im < self.high.im)
    }

    pub fn grown(&self, margin: Complex64) -> Self {
        Self { low: self.low - margin, high: self.high + margin }
    }

    /// What it shares with another, unless that is nothing.
    pub fn within(&self, other: &Self) -> Option<Self> {
        let low = Complex64::new(self.low.re.max(other.low.re), self.low.im.max(other.low.im));
        let high = Complex64::new(self.high.re.min(other.high.re), self.high.im.min(other.high.im));
        (low.re <= high.re && low.im <= high.im).then_some(Self { low, high })
    }

    /// The two parts of a cut across its longer side, at that share of it.
    pub fn parts(&self, share: f64) -> [Self; 2] {
        let (mut first, mut second, cut) = (*self, *self, self.at(share, share));
        if self.half().re >= self.half().im {
            (first.high.re, second.low.re) = (cut.re, cut.re);
        } else {
            (first.high.im, second.low.im) = (cut.im, cut.im);
        }
        [first, second]
    }
}
