//! Who does which piece of a sweep, and where its results are kept. This one keeps them in memory.

use super::{Finds, Harvest, Part};
use crate::answer::{Root, StopReason};
use crate::certify::{Disks, Partition};
use crate::evaluable::Meter;
use crate::search::{BLOCK, Frame};
use crate::workers::Workers;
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
    /// Its partition has 2^`depth` cells.
    pub depth: u32,
    pub frame: Frame,
    pub workers: Workers,
    pub meter: &'a Meter,
    /// With the earlier layers and the ledger, this determines the result.
    pub description: &'a (dyn std::fmt::Debug + Sync),
    /// The disks of the ledger, in `f64`.
    pub loose: &'a [Root],
}

/// The pieces of a sweep. None depends on another having been done by the same process.
pub trait Work {
    /// Points that are distributed as the roots are, enough of them for the partition.
    fn sample(&mut self) -> Result<Vec<Complex64>, StopReason>;

    /// Does some tasks. If it is stopped, what was proved until then is still returned.
    fn search(&mut self, tasks: Range<u64>, cells: &Partition) -> (Finds, Result<(), StopReason>);

    /// Says that a further `share` of the search is done, now or by an earlier run.
    fn note_search(&mut self, share: f64, is_new: bool);

    /// Says the same of the merge.
    fn note_merge(&mut self, share: f64, is_new: bool);
}

/// The result of a sweep.
pub struct Built {
    pub partition: Partition,
    /// One for each cell.
    pub parts: Vec<Part>,
    pub loose: Harvest,
    /// Why it was cut short, if it was. The disks hold anyway.
    pub outcome: Result<(), StopReason>,
}

/// Where a run keeps its parts.
pub trait Shelf: Sync {
    /// Gets all pieces of a sweep done, and merges what they find in each cell.
    fn build(&self, job: &Job, work: &mut dyn Work) -> Result<Built, StopReason>;
}

/// The shelf of a run with no disk.
pub struct Memory;

impl Shelf for Memory {
    fn build(&self, job: &Job, work: &mut dyn Work) -> Result<Built, StopReason> {
        let partition = Partition::around(work.sample()?, job.depth);
        let mut cells = vec![Vec::new(); partition.cells()];
        let (mut loose, mut outcome, mut done) = (Harvest::default(), Ok(()), 0);
        let threads = job.workers.threads() as u64;
        let wave = (job.tasks / 4).clamp(BLOCK * threads, TASKS_PER_WAVE * threads);
        while outcome.is_ok() && done < job.tasks {
            let (tasks, finds);
            tasks = done..job.tasks.min(done + wave.next_multiple_of(BLOCK));
            (finds, outcome) = work.search(tasks.clone(), &partition);
            finds.placed.into_iter().for_each(|(cell, disks)| cells[cell].push(disks));
            loose.append(finds.loose);
            work.note_search((tasks.end - done) as f64 / job.tasks as f64, true);
            done = tasks.end;
        }
        work.note_merge(0.0, true);
        let frame = job.frame;
        let parts = job.workers.map(cells, |pieces| {
            let plain = Vec::with_capacity(pieces.iter().map(Disks::len).sum());
            let mut found = Disks { plain, fine: Vec::new() };
            pieces.into_iter().for_each(|piece| found.append(piece));
            let (disks, summary) = Part::merge(found, frame);
            Part { summary, source: Box::new(Arc::new(disks)) }
        });
        work.note_merge(1.0, true);
        Ok(Built { partition, parts, loose, outcome })
    }
}
