//! A sweep on disk, as jobs whose results are remembered.
//!
//! Every rank runs the whole solver, and so does a run that resumes. Only the jobs here are shared, or
//! skipped. A receipt is named by a hash of all that its job depended on: the problem, every settled
//! or pending disk, and the cells. So disks are only ever taken up in the very surroundings that
//! they were kept disjoint from, whichever process or machine found them.

use super::merging::Group;
use super::receipts::key_of;
use super::session::Session;
use super::task_files::{OUTLINES, Outline, TaskFiles};
use crate::driver::ProofResults;
use crate::driver::parts::{Job, PartStorage, SweepResults, Work, cells_around};
use crate::proof::{Cells, encode};
use crate::store::format::folder::WORK;
use crate::store::format::sealing::FirstGeneration;
use crate::support::{Error, Halt, StoreError, lock};
use num_complex::Complex64;
use std::ops::Range;

/// Files that are damaged this many times in a row end the run.
const MAX_ATTEMPTS: usize = 3;
/// A generation has at least this many groups of cells, if it has that many cells, and a group at most this many cells.
const GROUPS: usize = 32;

impl PartStorage for Session<'_> {
    fn sweep(&self, job: &Job, work: &mut dyn Work) -> Result<SweepResults, Halt> {
        Ok(self.build_generation(job, work)?)
    }
}

impl Session<'_> {
    fn build_generation(&self, job: &Job, work: &mut dyn Work) -> Result<SweepResults, Error> {
        self.check_pending(size_of_val(job.pending) as u64)?;
        let history = &mut *lock(&self.history);
        let sizes = (job.tasks, job.orbits, job.depth, job.frame.mirrored);
        let plan = key_of(&(&history.key, sizes, job.inputs, encode(job.pending)));
        let sample = self.sample(&plan, work)?;
        let key = key_of(&(&plan, &sample));
        let cells = cells_around(sample, job.depth);
        let cells_per_group = (cells.count() / GROUPS).clamp(1, GROUPS);
        let files = TaskFiles { folder: &self.folder, key: &key, cells_per_group, rows: self.rows };
        let (outlines, groups) = self.complete_groups((job, &cells, files), work)?;

        let mut pending = ProofResults::default();
        for outline in &outlines {
            pending.append(outline.pending.results(self.rows).ok_or(StoreError::RanksDisagree)?);
        }
        let chunks = groups.iter().flat_map(|group| &group.pair.chunks);
        history.key = key_of(&(&key, chunks.map(|chunk| chunk.digest()).collect::<Vec<_>>()));
        groups.iter().for_each(|group| history.add_chunks(&group.pair));
        if history.first_generation.is_none() && !history.chunks.is_empty() {
            history.first_generation =
                Some(FirstGeneration { cells: cells.clone(), chunks: history.chunks.len() });
        }
        history.keys.extend([plan, key]);
        let parts = groups.into_iter().flat_map(|group| self.parts_of(group)).collect();
        Ok(SweepResults { cells, parts, pending, outcome: Ok(()) })
    }

    /// The points that the cells are cut from.
    fn sample(&self, plan: &str, work: &mut dyn Work) -> Result<Vec<Complex64>, Error> {
        let name = format!("{plan}.sample");
        self.link.by_first(plan, || {
            if let Some(sample) = self.folder.recall(&name)? {
                return Ok(sample);
            }
            let sample = work.sample()?;
            if !sample.is_empty() {
                self.folder.record(&name, &sample, Vec::new())?;
            }
            Ok(sample)
        })
    }

    /// Searches and merges until every group is intact. Returns them, with the outlines of the first
    /// full search, which tell what to search again when a group is lost.
    fn complete_groups(
        &self,
        sweep: (&Job, &Cells, TaskFiles),
        work: &mut dyn Work,
    ) -> Result<(Vec<Outline>, Vec<Group>), Error> {
        let (job, cells, files @ TaskFiles { key, .. }) = sweep;
        let (name, count) = (format!("{key}{OUTLINES}"), cells.count() / files.cells_per_group);
        let mut first: Option<Vec<Outline>> =
            self.link.by_first(key, || Ok(self.folder.recall(&name)?))?;
        let mut groups = match first {
            Some(_) => self.share(key, count, |number| {
                job.meter.charge(0)?;
                self.recall_group(key, number)
            })?,
            None => (0..count).map(|_| None).collect(),
        };
        for attempt in 0..MAX_ATTEMPTS {
            let open: Vec<_> = (0..count).filter(|&number| groups[number].is_none()).collect();
            let is_needed =
                |outline: &&Outline| outline.groups.iter().any(|&number| groups[number].is_none());
            let needed: Vec<Range<u64>> = match &first {
                Some(first) => {
                    first.iter().filter(is_needed).map(|outline| outline.tasks.clone()).collect()
                }
                None => std::iter::once(0..job.tasks).collect(),
            };
            let outlines = self.search(sweep, &needed, work)?;
            if first.is_none() && self.link.rank == 0 {
                self.folder.record(&name, &outlines, Vec::new())?;
            }
            work.note_merge(
                if attempt == 0 { 1.0 - open.len() as f64 / count as f64 } else { 0.0 },
                false,
            );
            let mergers = self.share(key, open.len(), |index| {
                job.meter.charge(0)?;
                let merger = self.merge((job, files, &outlines), open[index])?;
                work.note_merge(self.link.size as f64 / count as f64, true);
                Ok(merger)
            })?;
            open.into_iter().zip(mergers).for_each(|(number, group)| groups[number] = group);
            let first = first.get_or_insert(outlines);
            if groups.iter().all(Option::is_some) {
                (self.link.rank == 0).then(|| files.discard_all()).transpose()?;
                return Ok((std::mem::take(first), groups.into_iter().flatten().collect()));
            }
            self.link.by_first(key, || Ok(files.discard_damaged()?))?;
        }
        Err(StoreError::Damaged { path: self.folder.path.join(WORK) }.into())
    }
}
