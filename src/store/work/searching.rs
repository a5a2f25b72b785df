//! The search of a sweep on disk: the ranks share the tasks that no task file covers yet.

use super::session::Session;
use super::task_files::{Outline, TaskFiles};
use crate::driver::parts::{Job, Work};
use crate::proof::Cells;
use crate::search::BLOCK;
use crate::support::{Error, StopReason};
use std::ops::Range;
use std::time::{Duration, Instant};

/// A task file is closed after this long. A crash loses the open one, and at most the one before it.
const FILE_TIME: Duration = Duration::from_secs(10);
/// A wave of tasks grows while it is quicker than this, and shrinks while it takes four times as long.
const WAVE_TIME: Duration = Duration::from_secs(1);
/// The most tasks for each thread in a wave, which is held in memory.
const TASKS_PER_WAVE: u64 = 16;
/// The stripes of tasks for each rank of a team. More balance better, and each costs a few syncs.
const STRIPES_PER_RANK: u64 = 24;

/// The parts of the sorted `ranges` that none of the sorted `files` covers.
fn uncovered(ranges: &[Range<u64>], files: &[Outline]) -> Vec<Range<u64>> {
    let mut gaps = Vec::new();
    for range in ranges {
        let mut next = range.start;
        let first = files.partition_point(|file| file.tasks.end <= range.start);
        for file in files[first..].iter().take_while(|file| file.tasks.start < range.end) {
            gaps.push(next..file.tasks.start);
            next = next.max(file.tasks.end);
        }
        gaps.push(next..range.end);
    }
    gaps.retain(|gap| !gap.is_empty());
    gaps
}

impl Session<'_> {
    /// Sees to it that task files cover the `needed` tasks, and returns all of those in order.
    pub(super) fn search(
        &self,
        (job, cells, files): (&Job, &Cells, TaskFiles),
        needed: &[Range<u64>],
        work: &mut dyn Work,
    ) -> Result<Vec<Outline>, Error> {
        let mut outlines = self.link.by_first(files.key, || Ok(files.outlines()?))?;
        let gaps = uncovered(needed, &outlines);
        let missing: u64 = gaps.iter().map(|gap| gap.end - gap.start).sum();
        work.note_search(1.0 - missing as f64 / job.tasks.max(1) as f64, false);

        let (ranks, threads) = (self.link.size as u64, job.workers.threads() as u64);
        // All ranks have to cut alike, whatever threads they have.
        let stripe = match ranks {
            1 => (missing / 8).max(TASKS_PER_WAVE * threads),
            _ => (missing / (STRIPES_PER_RANK * ranks)).max(BLOCK.min(missing / ranks)).max(1),
        };
        let stripe = if stripe > BLOCK { stripe.next_multiple_of(BLOCK) } else { stripe };
        let cut = |gap: Range<u64>| {
            gap.clone()
                .step_by(stripe as usize)
                .map(move |start| start..gap.end.min(start + stripe))
        };
        let stripes: Vec<_> = gaps.into_iter().flat_map(cut).collect();
        let (mut wave, mut pending, mut fresh) = (threads, 0, Vec::new());
        let sizes = self.share(files.key, stripes.len(), |number| {
            let (Range { start: mut next, end }, before) = (stripes[number].clone(), pending);
            while next < end {
                let (mut writer, opened) = (files.begin(next)?, Instant::now());
                let mut outcome = self.check_team();
                while outcome.is_ok() && next < end && opened.elapsed() < FILE_TIME {
                    let (tasks, start) = (next..end.min(next + wave), Instant::now());
                    let (results, ending) = work.search(tasks.clone(), cells);
                    outcome = ending.map_err(Error::from);
                    if outcome.is_ok() {
                        writer.push(tasks.end, results, job.workers)?;
                        let share = (tasks.end - next) * ranks;
                        work.note_search(share as f64 / job.tasks as f64, true);
                        next = tasks.end;
                        wave = next_wave(wave, start.elapsed())
                            .clamp(threads, TASKS_PER_WAVE * threads);
                    }
                }
                if !writer.tasks.is_empty() {
                    let outline = writer.finish()?;
                    pending += outline.pending.bytes();
                    fresh.push(outline);
                }
                outcome.and_then(|()| self.check_pending(pending))?;
            }
            Ok(pending - before)
        })?;
        self.check_pending(
            outlines.iter().map(|outline| outline.pending.bytes()).chain(sizes).sum(),
        )?;
        outlines.extend(self.link.gather(files.key, fresh)?.into_iter().flatten());
        outlines.sort_by_key(|outline| outline.tasks.start);
        Ok(outlines)
    }

    /// The disks that cannot be settled stay in memory, several times over while they are merged.
    pub(super) fn check_pending(&self, bytes: u64) -> Result<(), Error> {
        if bytes <= self.memory / 24 {
            Ok(())
        } else {
            Err(Error::Interrupted(StopReason::MemoryLimit))
        }
    }
}

fn next_wave(tasks: u64, time: Duration) -> u64 {
    if time < WAVE_TIME / 4 {
        4 * tasks
    } else if time < WAVE_TIME {
        2 * tasks
    } else if time < 4 * WAVE_TIME {
        tasks
    } else {
        tasks / 2
    }
}
