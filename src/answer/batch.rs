//! The answers for many polynomials.

use super::roots::NOT_SYMMETRIC;
use super::{Root, Roots};
use crate::proof::CertifiedRow;
use crate::support::{Error, StopReason};
use std::fmt;
use std::ops::Range;

/// What [`Solver::solve_batch`](crate::Solver::solve_batch) found: for each row, its roots or its own error.
///
/// ```
/// use allroots::{CoefficientRows, Error, Solver};
///
/// let numbers = [[1.0, -2.0, 1.0], [1.0, f64::NAN, 1.0]];
/// let batch = Solver::new().solve_batch(&CoefficientRows::from_descending(numbers.as_flattened(), 3)?)?;
/// assert!(matches!(batch.get(0), Some(Ok(roots)) if roots.as_slice()[0].multiplicity() == 2));
/// assert!(matches!(batch.get(1), Some(Err(Error::NotFinite { index: 1, .. }))));
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone)]
pub struct Batch {
    /// All but the last have `block_rows` rows.
    blocks: Vec<BlockAnswers>,
    block_rows: usize,
}

/// The answers for some consecutive rows.
#[derive(Clone)]
pub struct BlockAnswers {
    disks: Vec<Root>,
    rows: Vec<RowAnswer>,
}

#[derive(Clone)]
enum RowAnswer {
    /// The places of its disks in the block, each of which holds one root.
    Certified { places: Range<usize>, is_real: bool },
    /// What the ordinary solver returned.
    Solved(Box<Result<Roots, Error>>),
}

impl BlockAnswers {
    /// No answers yet, and room for so many rows and disks.
    pub fn with_capacity(rows: usize, disks: usize) -> Self {
        Self { disks: Vec::with_capacity(disks), rows: Vec::with_capacity(rows) }
    }

    /// The number of rows so far.
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    #[inline]
    pub fn push_certified(&mut self, row: &CertifiedRow) {
        let places = self.disks.len()..self.disks.len() + row.disks().len();
        self.disks.extend(row.disks().iter().copied().map(Root));
        self.rows.push(RowAnswer::Certified { places, is_real: row.is_real() });
    }

    /// Takes the result of `solve`. Roots without a proof are not kept as an answer.
    pub fn push_solved(&mut self, result: Result<Roots, Error>) {
        let proved = |roots: Roots| match roots.is_proved() {
            true => Ok(roots),
            false => Err(Error::Interrupted(StopReason::Rejected)),
        };
        self.rows.push(RowAnswer::Solved(Box::new(result.and_then(proved))));
    }
}

impl Batch {
    pub(crate) fn new(blocks: Vec<BlockAnswers>, block_rows: usize) -> Self {
        debug_assert!(blocks.iter().rev().skip(1).all(|block| block.len() == block_rows));
        Self { blocks, block_rows }
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.blocks.last().map_or(0, |last| (self.blocks.len() - 1) * self.block_rows + last.len())
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.blocks.is_empty()
    }

    /// The answer for one row, or `None` if there is no such row.
    pub fn get(&self, row: usize) -> Option<Result<RowRoots<'_>, &Error>> {
        (row < self.len()).then(|| self.answer(row))
    }

    /// The answer for each row, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Result<RowRoots<'_>, &Error>> {
        (0..self.len()).map(|row| self.answer(row))
    }

    #[inline]
    fn answer(&self, row: usize) -> Result<RowRoots<'_>, &Error> {
        let block = &self.blocks[row / self.block_rows];
        Ok(RowRoots(match &block.rows[row % self.block_rows] {
            RowAnswer::Certified { places, is_real } => {
                Source::Certified { disks: &block.disks[places.clone()], is_real: *is_real }
            }
            RowAnswer::Solved(result) => Source::Solved(Result::as_ref(result)?),
        }))
    }
}

/// Shows the first few rows only.
impl fmt::Debug for Batch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Batch")
            .field("len", &self.len())
            .field("first_rows", &self.iter().take(4).collect::<Vec<_>>())
            .finish_non_exhaustive()
    }
}

/// The proved roots of one row of a [`Batch`].
///
/// As in [`Roots`], the disks are disjoint and sorted, each holds exactly its multiplicity, and there is no
/// other root. If the row is real, each disk is centered on the real axis or has its conjugate in the list.
#[derive(Clone, Copy)]
pub struct RowRoots<'a>(Source<'a>);

#[derive(Clone, Copy)]
enum Source<'a> {
    Certified { disks: &'a [Root], is_real: bool },
    Solved(&'a Roots),
}

impl<'a> RowRoots<'a> {
    /// The disks, in order.
    #[inline]
    pub fn as_slice(&self) -> &'a [Root] {
        match self.0 {
            Source::Certified { disks, .. } => disks,
            Source::Solved(roots) => roots.as_slice(),
        }
    }

    /// The disks, in order.
    #[inline]
    pub fn iter(&self) -> std::slice::Iter<'a, Root> {
        self.as_slice().iter()
    }

    /// The real roots in ascending order, as [`Roots::real_roots`] gives them. Without a list, a disk of
    /// multiplicity 1 in a real row holds a real root exactly if [`Root::is_real`] is true.
    ///
    /// # Errors
    /// [`Error::NotProvedReal`] if a coefficient of the row is not real.
    pub fn real_roots(&self) -> Result<Vec<Root>, Error> {
        match self.0 {
            Source::Certified { disks, is_real: true } => {
                Ok(disks.iter().copied().filter(Root::is_real).collect())
            }
            Source::Certified { .. } => Err(Error::NotProvedReal(NOT_SYMMETRIC.into())),
            Source::Solved(roots) => roots.real_roots(),
        }
    }
}

impl<'a> IntoIterator for RowRoots<'a> {
    type Item = &'a Root;
    type IntoIter = std::slice::Iter<'a, Root>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl fmt::Debug for RowRoots<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_slice().fmt(f)
    }
}
