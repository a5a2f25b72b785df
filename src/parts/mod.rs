//! The roots of a large polynomial, in parts of the plane that need not be in memory together.
//!
//! Each large sweep leaves a layer: one part for each cell of a partition of its own. All disks of all
//! layers are disjoint, from each other and from the ledger's. Within a part the merge sees to that,
//! and between the parts of a layer the cells do. Otherwise the older disk stays, and the newer one is
//! dropped or left to the ledger.

mod cache;
mod harvest;
mod part;
mod shelf;
#[cfg(test)]
mod tests;

#[cfg(feature = "store")]
pub use cache::BYTES_PER_DISK;
pub use harvest::{Finds, Harvest, MAX_DOUBTFUL};
pub use part::{Part, part_size};
#[cfg(feature = "store")]
pub use part::{Source, Summary};
pub use shelf::{Built, Job, Memory, Shelf, Work};

use crate::answer::StopReason;
use crate::certify::{Disks, Partition, is_tame};
use crate::scalar::Scalar;
use crate::search::{FarField, Frame, Queries};
use cache::Cache;

struct Layer {
    partition: Partition,
    /// The number of its first part.
    first: usize,
    far_field: FarField,
}

/// The disks that are settled: they hold one root each, are small enough, and never change.
pub struct Bulk {
    frame: Frame,
    layers: Vec<Layer>,
    parts: Cache,
    count: u64,
}

impl Bulk {
    /// Each thread keeps about `bytes_per_thread` of parts at hand.
    pub fn new(frame: Frame, bytes_per_thread: u64) -> Self {
        Self { frame, layers: Vec::new(), parts: Cache::new(bytes_per_thread), count: 0 }
    }

    pub fn frame(&self) -> Frame {
        self.frame
    }

    /// The number of roots, mirror images included.
    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn layers(&self) -> usize {
        self.layers.len()
    }

    pub fn parts(&self) -> impl ExactSizeIterator<Item = &Part> {
        self.parts.iter()
    }

    /// Adds a layer, with a part for each cell.
    pub fn push(&mut self, partition: Partition, parts: Vec<Part>) {
        let expansions = parts.iter().map(|part| &part.summary.expansion);
        if let Some(far_field) = FarField::new(expansions, self.frame) {
            self.count += parts.iter().map(|part| part.summary.count).sum::<u64>();
            let first = self.parts().len();
            self.layers.push(Layer { partition, first, far_field });
            self.parts.extend(parts);
        }
    }

    /// Removes the disks that may meet one in the layers from `first` on. In a mirrored frame they
    /// must have been folded.
    pub fn drop_known<W: Scalar>(
        &self,
        disks: &mut Disks<W>,
        first: usize,
    ) -> Result<(), StopReason> {
        if first >= self.layers.len() {
            return Ok(());
        }
        let (hulls, wild): (Vec<_>, Vec<_>) =
            disks.hulls().into_iter().partition(|(hull, _)| is_tame(hull));
        let mut known: Vec<_> = wild.into_iter().map(|(_, place)| place).collect();
        let mut pairs = Vec::new();
        for layer in &self.layers[first..] {
            for (index, (hull, _)) in hulls.iter().enumerate() {
                let mut visit = |cell| pairs.push((layer.first + cell, index));
                layer.partition.for_each_near(hull, &mut visit);
            }
        }
        pairs.sort_unstable();
        self.parts.visit(&pairs, |part, near| {
            let near: Vec<_> = near.iter().map(|&index| hulls[index]).collect();
            known.extend(disks.meeting(&near, &part.disks, part.reach));
        })?;
        disks.remove(&known);
        Ok(())
    }

    /// Adds all roots to the sums of a deflation. Only the parts near a query are opened.
    pub fn add_sums<T: Scalar>(&self, queries: &mut Queries<T>) -> Result<(), StopReason> {
        let mut pairs = Vec::new();
        for layer in &self.layers {
            let near = layer.far_field.add_sums(queries).into_iter();
            pairs.extend(near.map(|(cell, query)| (layer.first + cell, query)));
        }
        self.parts.visit(&pairs, |part, chosen| {
            let (plain, fine) = part.trees(self.frame);
            plain.iter().for_each(|tree| tree.add_sums(queries, chosen));
            fine.iter().for_each(|tree| tree.add_sums(queries, chosen));
        })
    }

    /// The parts, and nothing that was made from them.
    pub fn into_parts(self) -> Vec<Part> {
        self.parts.into_parts()
    }
}
