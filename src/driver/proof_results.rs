//! What the proofs for some points gave.

use crate::arithmetic::{DoubleDouble, Precision, Scalar, converted};
use crate::proof::{FoundDisk, MixedDisks};
use num_complex::Complex;

/// How many of the points at which nothing could be proved are kept, to look for clusters there.
pub const MAX_UNPROVED: usize = 1 << 20;

/// Disks, which may meet, and the points that gave none.
pub struct ProofResults<W: Scalar = DoubleDouble> {
    pub disks: MixedDisks<W>,
    pub unproved: Vec<Complex<W>>,
    /// Whether anything was evaluated in `W`.
    pub was_raised: bool,
    /// How many roots were proved in `W`, and then narrowed to `f64`.
    pub narrowed: u64,
}

impl<W: Scalar> Default for ProofResults<W> {
    fn default() -> Self {
        Self { disks: MixedDisks::default(), unproved: Vec::new(), was_raised: false, narrowed: 0 }
    }
}

impl<W: Scalar> ProofResults<W> {
    /// Disks that were proved in `W`.
    pub fn of_fine(fine: Vec<FoundDisk<W>>) -> Self {
        Self { disks: MixedDisks { plain: Vec::new(), fine }, was_raised: true, ..Self::default() }
    }

    pub fn append(&mut self, mut other: Self) {
        self.disks.append(other.disks);
        self.unproved.append(&mut other.unproved);
        self.unproved.truncate(MAX_UNPROVED);
        self.was_raised |= other.was_raised;
        self.narrowed += other.narrowed;
    }

    pub fn converted<U: Scalar>(self, precision: Precision) -> ProofResults<U> {
        let Self { disks, unproved, was_raised, narrowed } = self;
        let unproved = unproved.iter().map(|z| converted(z, precision)).collect();
        ProofResults { disks: disks.converted(precision), unproved, was_raised, narrowed }
    }
}

/// The results of some tasks of a sweep, sorted by where they go.
#[derive(Default)]
pub struct TaskResults {
    /// Disks that can be settled, with the cell that they lie in. A cell may occur several times.
    pub by_cell: Vec<(usize, MixedDisks)>,
    /// All else.
    pub pending: ProofResults,
}

impl TaskResults {
    pub fn append(&mut self, mut other: Self) {
        self.by_cell.append(&mut other.by_cell);
        self.pending.append(other.pending);
    }
}
