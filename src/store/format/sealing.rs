//! Passes the chunks of a store through the gate, as they are on disk, and makes their index.

use super::chunk::Chunk;
use super::documents::{Index, Manifest};
use crate::answer::Roots;
use crate::arithmetic::{Ball, DoubleDouble, Precision, Scalar};
use crate::enclosure::Problem;
use crate::proof::{AsBall, CellTally, Cells, CheckedRows, FoundDisk, Gate, MixedDisks, Symmetry};
use crate::support::{Error, StopReason, StoreError, Workers};
use std::ops::Range;
use std::path::Path;

/// The cells in one job of a rank.
const CELLS_PER_JOB: usize = 64;
/// The cells in one job of a thread. Neighbours share the blocks of later generations, which are then read once.
const CELLS_PER_TASK: usize = 8;

/// Has each of so many jobs done by some rank, and returns all results in order.
pub type Share<'a> = dyn Fn(usize, &dyn Fn(usize) -> Result<Vec<CellTally>, Error>) -> Result<Vec<Vec<CellTally>>, Error>
    + 'a;

/// The number of a chunk, and of a block in it.
#[derive(Clone, Copy, PartialEq)]
struct BlockNumber {
    chunk: usize,
    block: usize,
}

/// Some cells, and the number of chunks at the start whose blocks each lie in one cell. If that is not so, the
/// gate refuses.
pub struct FirstGeneration {
    pub cells: Cells,
    pub chunks: usize,
}

/// All rows of a store.
pub struct Rows<'a> {
    pub store: &'a Path,
    pub chunks: &'a [Chunk],
    pub first_generation: Option<&'a FirstGeneration>,
}

impl Rows<'_> {
    /// The index, if the gate gives these rows a certificate. `rest` has all disks of several roots.
    pub fn seal(
        &self,
        problem: &Problem,
        manifest: &Manifest,
        rest: &Roots<DoubleDouble>,
        workers: Workers,
        share: &Share,
    ) -> Result<Index, Error> {
        let (rows, cells) =
            (CheckedRows::of(problem), self.first_generation.map(|generation| &generation.cells));
        let mut loose = MixedDisks::default();
        let mut blocks_by_cell = vec![Vec::new(); cells.map_or(0, Cells::count)];
        for (chunk, Chunk { blocks, .. }) in self.chunks.iter().enumerate() {
            for (number, block) in blocks.iter().enumerate() {
                let number = BlockNumber { chunk, block: number };
                if let Some(cells) = cells {
                    cells.for_each_in([block.re, block.im], &mut |cell| {
                        blocks_by_cell[cell].push(number)
                    });
                }
                if !self.is_in_first_generation(chunk) {
                    problem.meter.charge(0)?;
                    let is_loose = |hull: &Ball<f64>| {
                        cells.is_none_or(|cells| cells.cell_of(hull, 0).is_none())
                    };
                    copy_chosen(&self.read(number, rows)?, ALL, &is_loose, &mut loose);
                }
            }
        }
        let symmetry = Symmetry::of(problem).filter(|_| manifest.mirrored);
        let gate = Gate::new(problem, symmetry, cells, loose, Precision::DOUBLE_DOUBLE)?;
        let count = blocks_by_cell.len();
        let tallies = share(count.div_ceil(CELLS_PER_JOB), &|job| {
            let first = job * CELLS_PER_JOB;
            workers.try_ranges(CELLS_PER_JOB.min(count - first), CELLS_PER_TASK, |range| {
                problem.meter.charge(0)?;
                self.check_cells(
                    &gate,
                    first + range.start..first + range.end,
                    &blocks_by_cell,
                    rows,
                )
            })
        })?;
        let certificate = gate.close(&tallies.into_iter().flatten().collect::<Vec<_>>())?;
        let index = certificate
            .filter(|_| {
                symmetry.is_some() == manifest.mirrored && problem.stated_degree == manifest.degree
            })
            .and_then(|certificate| {
                // Only `rest` says whether a disk of several roots on the axis holds real ones.
                let shared = rest.findings().wholly_real_shared_disks();
                let is_axis_real = shared == Some(certificate.tally().multiple_on_axis);
                Index::new(manifest, certificate, self.chunks, is_axis_real)
            });
        index.ok_or(Error::Interrupted(StopReason::Rejected))
    }

    fn is_in_first_generation(&self, chunk: usize) -> bool {
        self.first_generation.is_some_and(|generation| chunk < generation.chunks)
    }

    fn read(
        &self,
        BlockNumber { chunk, block }: BlockNumber,
        rows: CheckedRows,
    ) -> Result<MixedDisks, StoreError> {
        let chunk = &self.chunks[chunk];
        chunk.read(self.store, &chunk.blocks[block], rows)
    }

    fn check_cells(
        &self,
        gate: &Gate<DoubleDouble>,
        range: Range<usize>,
        blocks_by_cell: &[Vec<BlockNumber>],
        rows: CheckedRows,
    ) -> Result<Vec<CellTally>, Error> {
        let Some(FirstGeneration { cells, .. }) = self.first_generation else {
            return Ok(Vec::new());
        };
        let (mut tallies, mut open) = (Vec::new(), Vec::<(BlockNumber, MixedDisks)>::new());
        for cell in range {
            let (blocks, mut inside) = (&blocks_by_cell[cell], MixedDisks::default());
            open.retain(|(number, _)| blocks.contains(number));
            for &number in blocks {
                if self.is_in_first_generation(number.chunk) {
                    inside.append(self.read(number, rows)?);
                } else if open.iter().all(|block| block.0 != number) {
                    open.push((number, self.read(number, rows)?));
                }
            }
            for (_, disks) in &open {
                copy_chosen(
                    disks,
                    cells.sides(cell)[0],
                    &|hull| cells.holds(cell, hull),
                    &mut inside,
                );
            }
            tallies.push(gate.check_cell(cell, inside)?);
        }
        Ok(tallies)
    }
}

const ALL: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Appends those of the sorted disks whose real parts are in a range, and whose hulls are chosen.
fn copy_chosen(
    from: &MixedDisks,
    re: [f64; 2],
    is_chosen: &dyn Fn(&Ball<f64>) -> bool,
    to: &mut MixedDisks,
) {
    fn within<T: Scalar>(disks: &[FoundDisk<T>], [low, high]: [f64; 2]) -> &[FoundDisk<T>] {
        let disks = &disks[disks.partition_point(|disk| disk.ball().center.re.to_f64() < low)..];
        &disks[..disks.partition_point(|disk| disk.ball().center.re.to_f64() <= high)]
    }
    to.plain.extend(within(&from.plain, re).iter().filter(|disk| is_chosen(disk.ball())));
    to.fine.extend(within(&from.fine, re).iter().filter(|disk| is_chosen(&disk.ball().hull())));
}
