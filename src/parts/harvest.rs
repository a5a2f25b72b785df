//! What a search and its proofs bring in.

use crate::certify::Disks;
use crate::ring::converted;
use crate::scalar::{DoubleDouble, Scalar};
use num_complex::Complex;

/// How many of the points at which nothing could be proved are kept, to look for clusters there.
pub const MAX_DOUBTFUL: usize = 1 << 20;

/// Proved disks, which may meet.
pub struct Harvest<W: Scalar = DoubleDouble> {
    pub disks: Disks<W>,
    pub doubtful: Vec<Complex<W>>,
    /// Whether anything was evaluated in `W`.
    pub was_raised: bool,
    /// How many roots were proved in `W`, and then narrowed to `f64`.
    pub narrowed: u64,
}

impl<W: Scalar> Default for Harvest<W> {
    fn default() -> Self {
        Self { disks: Disks::default(), doubtful: Vec::new(), was_raised: false, narrowed: 0 }
    }
}

impl<W: Scalar> Harvest<W> {
    /// Disks that were proved in `W`.
    pub fn of_fine(fine: Vec<crate::answer::Root<W>>) -> Self {
        Self { disks: Disks { plain: Vec::new(), fine }, was_raised: true, ..Self::default() }
    }

    pub fn append(&mut self, mut other: Self) {
        self.disks.append(other.disks);
        self.doubtful.append(&mut other.doubtful);
        self.doubtful.truncate(MAX_DOUBTFUL);
        self.was_raised |= other.was_raised;
        self.narrowed += other.narrowed;
    }

    pub fn converted<U: Scalar>(self, bits: u32) -> Harvest<U> {
        let Self { disks, doubtful, was_raised, narrowed } = self;
        let doubtful = doubtful.iter().map(|z| converted(z, bits)).collect();
        Harvest { disks: disks.converted(bits), doubtful, was_raised, narrowed }
    }
}

/// The harvest of some tasks of a sweep, sorted by where it goes.
#[derive(Default)]
pub struct Finds {
    /// Disks that can be settled, with the cell that they lie in. A cell may occur several times.
    pub placed: Vec<(usize, Disks)>,
    /// What is left to the ledger.
    pub loose: Harvest,
}

impl Finds {
    pub fn append(&mut self, mut other: Self) {
        self.placed.append(&mut other.placed);
        self.loose.append(other.loose);
    }
}
