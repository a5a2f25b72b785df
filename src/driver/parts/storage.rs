//! Who does which piece of a sweep, and where its results are kept.

use super::{Part, cells_around};
use crate::arithmetic::Ball;
use crate::driver::proof_results::{ProofResults, TaskResults};
use crate::proof::{Cells, MixedDisks, Symmetry};
use crate::search::{BLOCK, SumFrame};
use crate::support::{Halt, Meter, Workers};
use num_complex::Complex64;
use std::ops::Range;
use std::sync::Arc;

/// The most tasks for each thread between two reports to the observer.
const TASKS_PER_WAVE: u64 = 32;

/// One sweep.
#[cfg_attr(not(feature = "store"), expect(dead_code, reason = "only a store needs some of it"))]
pub struct Job<'a> {
    pub tasks: u64,
    /// The number of final orbits.
    pub orbits: u64,
    /// It has 2^`depth` cells.
    pub depth: u32,
    pub frame: SumFrame,
    pub workers: Workers,
    pub meter: &'a Meter,
    pub symmetry: Option<Symmetry>,
    /// The plan, and the bits of its proofs. With the disks that are known, these determine the result.
    pub inputs: ([u64; 11], Option<u32>),
    /// The hulls of the pending disks.
    pub pending: &'a [Ball<f64>],
}

/// The pieces of a sweep. None depends on another having been done by the same process.
pub trait Work {
    /// Points that are distributed as the roots are, enough of them to cut the cells.
    fn sample(&mut self) -> Result<Vec<Complex64>, Halt>;

    /// Does some tasks. If it is stopped, what was proved until then is still returned.
    fn search(&mut self, tasks: Range<u64>, cells: &Cells) -> (TaskResults, Result<(), Halt>);

    /// Says that a further `share` of the search is done, now or by an earlier run.
    fn note_search(&mut self, share: f64, is_new: bool);

    /// Says the same of the merge.
    fn note_merge(&mut self, share: f64, is_new: bool);
}

/// The result of a sweep.
pub struct SweepResults {
    pub cells: Cells,
    /// One for each cell.
    pub parts: Vec<Part>,
    pub pending: ProofResults,
    /// Why it was cut short, if it was. The disks hold anyway.
    pub outcome: Result<(), Halt>,
}

/// Where a run keeps its parts.
pub trait PartStorage: Sync {
    /// Gets all pieces of a sweep done, and merges what they find in each cell.
    fn sweep(&self, job: &Job, work: &mut dyn Work) -> Result<SweepResults, Halt>;
}

/// The storage of a run that has no store.
pub struct InMemory;

impl PartStorage for InMemory {
    fn sweep(&self, job: &Job, work: &mut dyn Work) -> Result<SweepResults, Halt> {
        let cells = cells_around(work.sample()?, job.depth);
        let mut by_cell = vec![Vec::new(); cells.count()];
        let (mut pending, mut outcome, mut done) = (ProofResults::default(), Ok(()), 0);
        let threads = job.workers.threads() as u64;
        let wave = (job.tasks / 4).clamp(BLOCK * threads, TASKS_PER_WAVE * threads);
        while outcome.is_ok() && done < job.tasks {
            let (tasks, results);
            tasks = done..job.tasks.min(done + wave.next_multiple_of(BLOCK));
            (results, outcome) = work.search(tasks.clone(), &cells);
            results.by_cell.into_iter().for_each(|(cell, disks)| by_cell[cell].push(disks));
            pending.append(results.pending);
            work.note_search((tasks.end - done) as f64 / job.tasks as f64, true);
            done = tasks.end;
        }
        work.note_merge(0.0, true);
        let parts = job.workers.map(by_cell, |pieces| {
            let plain = Vec::with_capacity(pieces.iter().map(MixedDisks::len).sum());
            let mut found = MixedDisks { plain, fine: Vec::new() };
            pieces.into_iter().for_each(|piece| found.append(piece));
            let (disks, summary) = Part::merge(found, job.symmetry, job.frame);
            Part { summary, loader: Box::new(Arc::new(disks)) }
        });
        work.note_merge(1.0, true);
        Ok(SweepResults { cells, parts, pending, outcome })
    }
}
