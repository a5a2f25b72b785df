//! The roots of a store in a rectangle.

use super::filter::Filter;
use super::store::Store;
use super::stream::{StoredRoot, Stream};
use crate::answer::Root;
use crate::arithmetic::{DoubleDouble, in_default_mode};
use crate::support::Error;
use std::ops::RangeBounds;

/// The disks of a [`Store`] whose centers are in a rectangle. Nothing is read until it is iterated.
///
/// It can also be [written](Self::write) to a file of any [`Format`](crate::io::Format).
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct Selection<'a> {
    pub(crate) store: &'a Store,
    filter: Filter,
    #[cfg(feature = "plot")]
    pub(crate) plot_size: Option<u32>,
}

impl Store {
    /// All disks.
    pub fn roots(&self) -> Selection<'_> {
        Selection {
            store: self,
            filter: Filter::all(self.manifest.mirrored, false),
            #[cfg(feature = "plot")]
            plot_size: None,
        }
    }

    /// The real roots, as certain as the [`evidence`](Self::evidence).
    ///
    /// # Errors
    /// [`Error::NotProvedReal`] if the polynomial is not real, or a disk on the axis holds several roots
    /// that are not all known to be real.
    pub fn real_roots(&self) -> Result<Selection<'_>, Error> {
        let message = "real roots are proved only for real coefficients, and only if none shares a disk; select the disks with im = 0";
        let filter = Filter::all(self.manifest.mirrored, true);
        let selection = self.real_count().map(|_| Selection { filter, ..self.roots() });
        selection.ok_or_else(|| Error::NotProvedReal(message.into()))
    }
}

impl<'a> Selection<'a> {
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
        let message = "a side of the rectangle is NaN or reversed; give the lower end first";
        let filter = in_default_mode(|| self.filter.within(re, im));
        Ok(Self { filter: filter.ok_or_else(|| Error::InvalidOption(message.into()))?, ..self })
    }

    /// The disks, by ascending real part. They are read as they are needed, and only from the blocks
    /// that meet the rectangle. Centers that needed no more than `f64` have a low part of 0.
    ///
    /// Every block is checked before a disk of it is given. An error is the last item.
    pub fn iter(&self) -> Iter<'a> {
        Iter(Stream::new(self.store, self.filter))
    }

    pub(crate) fn rows(&self) -> impl Iterator<Item = Result<StoredRoot, Error>> + use<'a> {
        Stream::new(self.store, self.filter).map(|row| row.map_err(Error::from))
    }

    /// Whether the rectangle is less than the plane.
    pub(crate) fn is_bounded(&self) -> bool {
        self.filter.is_bounded()
    }

    pub(crate) fn is_only_real(&self) -> bool {
        self.filter.is_only_real
    }

    /// Whether any of its disks may be beyond `f64`.
    pub(crate) fn may_be_fine(&self) -> bool {
        let mut chunks = self.store.index.chunks().iter().filter(|chunk| chunk.fine);
        in_default_mode(|| {
            chunks.any(|chunk| {
                chunk.blocks.iter().any(|block| self.filter.may_meet(block.re, block.im))
            })
        })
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
