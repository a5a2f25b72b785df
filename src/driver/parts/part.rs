//! The settled disks of one cell, and what is known of them while they are not at hand.

use crate::arithmetic::Precision;
use crate::driver::DisjointDisks;
use crate::proof::{MixedDisks, Symmetry};
use crate::search::{Expansion, SumFrame};
use crate::support::Halt;
use std::sync::Arc;

/// About the most roots in a part. It depends on the degree alone, and so the answer does not depend
/// on memory. Small parts are quick to sort and to open; but each has a summary, which stays in memory.
pub fn part_size(degree: u64) -> u64 {
    (degree.isqrt() / 2).max(1 << 14)
}

/// What stays in memory of a part.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "store", derive(serde::Serialize, serde::Deserialize))]
pub struct Summary {
    /// The number of roots, mirror images included.
    pub count: u64,
    /// How many of them are in fine disks.
    pub fine_count: u64,
    /// The number of plain disks.
    pub plain: u64,
    /// The number of fine disks.
    pub fine: u64,
    /// The largest reach of a plain disk.
    #[cfg_attr(not(feature = "store"), expect(dead_code, reason = "it is part of a receipt"))]
    pub reach: f64,
    pub expansion: Expansion,
}

/// Where the disks of a part are.
pub trait PartLoader: Send + Sync {
    fn load(&self) -> Result<Arc<MixedDisks>, Halt>;
}

impl PartLoader for Arc<MixedDisks> {
    fn load(&self) -> Result<Arc<MixedDisks>, Halt> {
        Ok(self.clone())
    }
}

/// Disjoint disks inside one cell. Those of each scalar are sorted.
pub struct Part {
    pub summary: Summary,
    pub loader: Box<dyn PartLoader>,
}

impl Part {
    /// Of the folded disks that were found in a cell, keeps one for each root.
    pub fn merge(
        found: MixedDisks,
        symmetry: Option<Symmetry>,
        frame: SumFrame,
    ) -> (MixedDisks, Summary) {
        let mut disjoint = DisjointDisks::new(symmetry, Precision::DOUBLE_DOUBLE);
        disjoint.add(found);
        let (count, fine_count) = (disjoint.root_count(), disjoint.fine_root_count());
        let (reach, mut disks) = (disjoint.plain_reach(), disjoint.into_disks());
        disks.fine.shrink_to_fit();
        let summary = Summary {
            count,
            fine_count,
            plain: disks.plain.len() as u64,
            fine: disks.fine.len() as u64,
            reach,
            expansion: Expansion::of_roots(&disks.plain, &disks.fine, frame),
        };
        (disks, summary)
    }

    pub fn load(&self) -> Result<Arc<MixedDisks>, Halt> {
        self.loader.load()
    }

    pub fn into_disks(self) -> Result<MixedDisks, Halt> {
        let disks = self.load()?;
        drop(self);
        Ok(Arc::unwrap_or_clone(disks))
    }
}
