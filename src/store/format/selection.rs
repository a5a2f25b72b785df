//! The roots of a store in a rectangle.

use super::store::Store;
use super::stream::{StoredRoot, Stream};
use crate::answer::Root;
use crate::arithmetic::{Ball, DoubleDouble, in_default_mode};
use crate::support::Error;
use std::ops::{Bound, RangeBounds};

/// The ends of a range on one axis.
type Ends = (Bound<f64>, Bound<f64>);

/// The disks of a [`Store`] whose centers are in a rectangle. Nothing is read until it is iterated.
///
/// It can also be [written](Self::write) to a file of any [`Format`](crate::io::Format).
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Selection<'a> {
    pub(crate) store: &'a Store,
    pub(super) re: Ends,
    pub(super) im: Ends,
    pub(crate) is_only_real: bool,
}

impl<'a> Selection<'a> {
    pub(super) fn all(store: &'a Store) -> Self {
        let axis = (Bound::Unbounded, Bound::Unbounded);
        Self { store, re: axis, im: axis, is_only_real: false }
    }

    /// Keeps only the disks in a rectangle, given by ranges such as `-2.0..-1.9` or `..`. Centers are compared exactly, so
    /// half-open rectangles that tile the plane get each disk once. A root is within its radius of its
    /// center, and so may be just outside.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if an end is NaN, or a range starts above its end.
    pub fn within(
        self,
        re: impl RangeBounds<f64>,
        im: impl RangeBounds<f64>,
    ) -> Result<Self, Error> {
        let re = (re.start_bound().cloned(), re.end_bound().cloned());
        let im = (im.start_bound().cloned(), im.end_bound().cloned());
        if in_default_mode(|| [re, im].map(closure).iter().all(|[low, high]| low <= high)) {
            Ok(in_default_mode(|| Self {
                re: intersection(self.re, re),
                im: intersection(self.im, im),
                ..self
            }))
        } else {
            Err(Error::InvalidOption(
                "a side of the rectangle is NaN or reversed; give the lower end first".into(),
            ))
        }
    }

    /// The disks, by ascending real part. They are read as they are needed, and only from the blocks
    /// that meet the rectangle. Centers that needed no more than `f64` have a low part of 0.
    ///
    /// Every block is checked before a disk of it is given. An error is the last item.
    pub fn iter(&self) -> Iter<'a> {
        Iter(Stream::new(*self))
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<StoredRoot, Error>> + use<'a> {
        Stream::new(*self).map(|row| row.map_err(Error::from))
    }

    /// Whether the rectangle is less than the plane.
    pub(crate) fn is_bounded(&self) -> bool {
        [self.re, self.im].map(closure) != [[f64::NEG_INFINITY, f64::INFINITY]; 2]
    }

    /// Whether any of its disks may be beyond `f64`.
    pub(crate) fn may_be_fine(&self) -> bool {
        let mut chunks = self.store.index.chunks().iter().filter(|chunk| chunk.fine);
        in_default_mode(|| {
            chunks.any(|chunk| chunk.blocks.iter().any(|block| self.may_meet(block.re, block.im)))
        })
    }

    /// Whether it may have a disk, or the mirror image of one, whose center rounds into these ranges.
    pub(super) fn may_meet(&self, re: [f64; 2], im: [f64; 2]) -> bool {
        let meets =
            |[low, high]: [f64; 2], ends| low <= closure(ends)[1] && closure(ends)[0] <= high;
        let is_mirror_in = self.store.manifest.mirrored && meets([-im[1], -im[0]], self.im);
        meets(re, self.re)
            && (meets(im, self.im) || is_mirror_in)
            && !(self.is_only_real && im[0] > 0.0)
    }

    pub(super) fn holds(&self, ball: &Ball<DoubleDouble>) -> bool {
        let is_in = |x, (low, high): Ends| {
            (low.map(DoubleDouble::from), high.map(DoubleDouble::from)).contains(&x)
        };
        let z = ball.center;
        is_in(z.re, self.re) && is_in(z.im, self.im) && (ball.is_on_axis() || !self.is_only_real)
    }
}

/// The disks of a [`Selection`], as [`Selection::iter`] gives them.
pub struct Iter<'a>(Stream<'a>);

impl Iterator for Iter<'_> {
    type Item = Result<Root<DoubleDouble>, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|row| row.root).map_err(Error::from))
    }
}

impl std::fmt::Debug for Iter<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Iter").finish_non_exhaustive()
    }
}

impl<'a> IntoIterator for Selection<'a> {
    type Item = Result<Root<DoubleDouble>, Error>;
    type IntoIter = Iter<'a>;

    fn into_iter(self) -> Iter<'a> {
        self.iter()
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
