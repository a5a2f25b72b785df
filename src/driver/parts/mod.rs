//! The roots of a large polynomial, in parts of the plane that need not be in memory together.
//!
//! A large sweep cuts the plane into cells. The disks that it settles in one cell are a *part*, and its
//! parts together are a *generation*. No disk of any generation meets another, or a pending one. Within a part the
//! merge sees to that, and between the parts of a generation the cells do. Otherwise the older disk stays, and
//! the newer one is dropped or stays pending.

mod cache;
mod obstacles;
mod part;
mod partition;
mod storage;
#[cfg(test)]
mod tests;

pub use cache::BYTES_PER_DISK;
pub use obstacles::Obstacles;
pub use part::{Part, part_size};
#[cfg(feature = "store")]
pub use part::{PartLoader, Summary};
pub use partition::cells_around;
pub use storage::{InMemory, Job, PartStorage, SweepResults, Work};

use crate::arithmetic::Scalar;
use crate::proof::{Cells, MixedDisks, Placed, Sorted};
use crate::search::{FarField, Queries, SumFrame};
use crate::support::{Halt, extract};
use cache::Cache;
use obstacles::{is_tame, meeting};

struct Generation {
    cells: Cells,
    /// The number of its first part.
    first: usize,
    far_field: FarField,
}

/// The disks that are settled: they hold one root each, are small enough, and never change.
pub struct SettledDisks {
    generations: Vec<Generation>,
    parts: Cache,
    root_count: u64,
}

impl SettledDisks {
    /// Each thread keeps about `bytes_per_thread` of parts at hand.
    pub fn new(bytes_per_thread: u64) -> Self {
        Self { generations: Vec::new(), parts: Cache::new(bytes_per_thread), root_count: 0 }
    }

    /// The number of roots, mirror images included.
    pub fn root_count(&self) -> u64 {
        self.root_count
    }

    pub fn generations(&self) -> usize {
        self.generations.len()
    }

    pub fn parts(&self) -> impl ExactSizeIterator<Item = &Part> {
        self.parts.iter()
    }

    /// Adds a generation, with a part for each cell, unless all are empty.
    pub fn push(&mut self, cells: Cells, parts: Vec<Part>, frame: SumFrame) {
        debug_assert_eq!(cells.count(), parts.len());
        if let Some(far_field) =
            FarField::new(parts.iter().map(|part| &part.summary.expansion), frame)
        {
            self.root_count += parts.iter().map(|part| part.summary.count).sum::<u64>();
            let first = self.parts().len();
            self.generations.push(Generation { cells, first, far_field });
            self.parts.extend(parts);
        }
    }

    /// Removes the disks that may meet one in the generations from `first` on. For a real polynomial they
    /// must have been folded.
    pub fn drop_known<W: Scalar>(
        &self,
        disks: &mut MixedDisks<W>,
        first: usize,
    ) -> Result<(), Halt> {
        if first >= self.generations.len() {
            return Ok(());
        }
        let (mut hulls, mut known) = (Placed::all(disks.hulls()), Vec::new());
        known.extend(hulls.extract_if(.., |hull| !is_tame(&hull.ball)).map(|hull| hull.place));
        self.parts.visit(&self.near_parts(&hulls, first), &mut |part, near| {
            let near = Sorted::of_finite(near.iter().map(|&index| hulls[index].clone()).collect());
            known.extend(meeting(disks, &near, part.plain.view(), &part.disks.fine));
        })?;
        let plain = disks.plain.len();
        extract(
            &mut disks.fine,
            &known.iter().filter_map(|place| place.checked_sub(plain)).collect::<Vec<_>>(),
        );
        known.retain(|&place| place < plain);
        extract(&mut disks.plain, &known);
        Ok(())
    }

    /// The pairs of a part and a hull that may meet it, in order.
    fn near_parts(&self, hulls: &[Placed], first: usize) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for generation in &self.generations[first..] {
            for (index, hull) in hulls.iter().enumerate() {
                generation.cells.for_each_near(&hull.ball, &mut |cell| {
                    pairs.push((generation.first + cell, index))
                });
            }
        }
        pairs.sort_unstable();
        pairs
    }

    /// Adds all roots to the sums of a deflation. Only the parts near a query are opened.
    pub fn add_sums<T: Scalar>(&self, queries: &mut Queries<T>) -> Result<(), Halt> {
        let (mut pairs, frame) = (Vec::new(), queries.frame());
        for generation in &self.generations {
            let near = generation.far_field.add_sums(queries).into_iter();
            pairs.extend(near.map(|(cell, query)| (generation.first + cell, query)));
        }
        self.parts.visit(&pairs, &mut |part, chosen| {
            let (plain, fine) = part.trees(frame);
            plain.iter().for_each(|tree| tree.add_sums(queries, chosen));
            fine.iter().for_each(|tree| tree.add_sums(queries, chosen));
        })
    }

    /// The cells of the first generation, the disks in each of them, and the disks of all other generations.
    pub fn into_first_generation_and_others(
        self,
    ) -> Result<(Option<Cells>, Vec<MixedDisks>, MixedDisks), Halt> {
        let cells = self.generations.into_iter().next().map(|generation| generation.cells);
        let (mut inside, mut others) = (Vec::new(), MixedDisks::default());
        for part in self.parts.into_parts() {
            match part.into_disks()? {
                disks if inside.len() < cells.as_ref().map_or(0, Cells::count) => {
                    inside.push(disks)
                }
                disks => others.append(disks),
            }
        }
        Ok((cells, inside, others))
    }
}
