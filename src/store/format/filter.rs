//! Which disks of a store are wanted, by their centers.

use crate::arithmetic::{Ball, DoubleDouble};
use std::ops::{Bound, RangeBounds};

/// The ends of a range on one axis.
pub(super) type Ends = (Bound<f64>, Bound<f64>);

/// A rectangle, or its part of the real axis.
#[derive(Clone, Copy, Debug)]
pub(super) struct Filter {
    re: Ends,
    im: Ends,
    pub is_only_real: bool,
    /// Whether each stored disk above the axis stands for its mirror image too.
    pub is_mirrored: bool,
}

impl Filter {
    pub fn all(is_mirrored: bool, is_only_real: bool) -> Self {
        let axis = (Bound::Unbounded, Bound::Unbounded);
        Self { re: axis, im: axis, is_only_real, is_mirrored }
    }

    /// Its part in a rectangle, unless a side of that is NaN or reversed.
    pub fn within(self, re: Ends, im: Ends) -> Option<Self> {
        let is_valid = [re, im].map(closure).iter().all(|[low, high]| low <= high);
        is_valid.then(|| Self {
            re: intersection(self.re, re),
            im: intersection(self.im, im),
            ..self
        })
    }

    /// Whether the rectangle is less than the plane.
    pub fn is_bounded(&self) -> bool {
        [self.re, self.im].map(closure) != [[f64::NEG_INFINITY, f64::INFINITY]; 2]
    }

    /// Whether it may have a disk, or the mirror image of one, whose center rounds into these ranges.
    pub fn may_meet(&self, re: [f64; 2], im: [f64; 2]) -> bool {
        let meets =
            |[low, high]: [f64; 2], ends| low <= closure(ends)[1] && closure(ends)[0] <= high;
        let is_mirror_in = self.is_mirrored && meets([-im[1], -im[0]], self.im);
        meets(re, self.re)
            && (meets(im, self.im) || is_mirror_in)
            && !(self.is_only_real && im[0] > 0.0)
    }

    pub fn holds(&self, ball: &Ball<DoubleDouble>) -> bool {
        let is_in = |x, (low, high): Ends| {
            (low.map(DoubleDouble::from), high.map(DoubleDouble::from)).contains(&x)
        };
        let z = ball.center;
        is_in(z.re, self.re) && is_in(z.im, self.im) && (ball.is_on_axis() || !self.is_only_real)
    }
}

fn intersection(a: Ends, b: Ends) -> Ends {
    let ([a_low, a_high], [b_low, b_high]) = (closure(a), closure(b));
    let is_open = |end| matches!(end, Bound::Excluded(_));
    let low = if a_low > b_low || (a_low == b_low && is_open(a.0)) { a.0 } else { b.0 };
    (low, if a_high < b_high || (a_high == b_high && is_open(a.1)) { a.1 } else { b.1 })
}

fn closure((low, high): Ends) -> [f64; 2] {
    [(low, f64::NEG_INFINITY), (high, f64::INFINITY)].map(|(end, otherwise)| match end {
        Bound::Included(x) | Bound::Excluded(x) => x,
        Bound::Unbounded => otherwise,
    })
}
