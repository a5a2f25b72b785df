//! Takes the tasks of the chart search: first in `f64`, and again in double-double where that falls short.

use super::memory::ChartRoom;
use super::progress::Journal;
use super::proof_results::ProofResults;
use super::prove::Prover;
use crate::answer::Phase;
use crate::arithmetic::{DoubleDouble, Precision, Radius, converted};
use crate::enclosure::charts::Charts;
use crate::proof::{AsBall, FoundDisk, prove_simple};
use crate::search::{ChartTasks, Log, MAX_GAIN, Sighting, polish};
use crate::support::{Halt, Workers};
use num_complex::Complex64;
use std::mem::take;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

/// A chart in `f64` is searched if its error is below this share of its size. Worse ones prove little.
const PLAIN_BLUR: f64 = 1e-5;
/// And one from double-double, which has no second chance, below this.
const FINE_BLUR: f64 = 1e-2;
/// Double-double aims this far below the error that would just have been enough, since the points
/// that were not seen may need more. Eight more orders gain about that much.
const SPARE_GAIN: f64 = 1e4;
/// The models give points to a few roundings. A goal below this needs them polished.
const POLISHED_GOAL: f64 = 5e-14;
/// Charts are searched and proved so many at a time, between which the limits are checked.
const BATCH: usize = 2048;
/// The work of one chart in double-double.
const FINE_CHART_WORK: u64 = 3000;
/// Progress is reported after about so many charts for each thread.
const WAVE: usize = 1 << 17;

/// The memory of one thread, which serves task after task.
#[derive(Default)]
struct Scratch {
    plain: Vec<f64>,
    fine: Vec<DoubleDouble>,
}

/// What the charts of a task have left undone.
#[derive(Default)]
struct Shortfall {
    /// The rows that are too blurred to be searched.
    blurred: Vec<usize>,
    /// The points that have no disk, and their rows.
    points: Vec<Complex64>,
    rows: Vec<usize>,
    /// The factor by which the errors have to fall.
    gain: f64,
}

#[derive(Clone, Copy)]
pub(super) struct ChartRun<'a> {
    pub tasks: &'a ChartTasks<'a>,
    pub prover: Prover<'a>,
    pub room: ChartRoom,
    /// The search is abandoned once more charts than this are left undone.
    pub most_undone: u64,
}

pub(super) struct ChartResults {
    /// What each task gave, in order.
    pub jobs: Vec<Result<ProofResults, Halt>>,
    /// Whether some charts were too inexact.
    pub has_undone: bool,
}

impl ChartRun<'_> {
    /// Searches in those rows and, for an answer in `f64`, proves what is found.
    fn examine(
        &self,
        (task, charts): (usize, &Charts<f64>),
        (rows, blur): (&[usize], f64),
        disks: &mut Vec<FoundDisk>,
    ) -> Result<Shortfall, Halt> {
        let (Prover { problem, goal, answer, .. }, mut shortfall) =
            (self.prover, Shortfall::default());
        let (is_small, ratio) = (self.prover.plain_test(), goal.ratio().nearest());
        for rows in rows.chunks(BATCH) {
            problem.meter.charge(0)?;
            let Sighting { mut points, mut rows, mut blurred, blur } =
                self.tasks.search((task, charts), rows, blur, problem.backend);
            shortfall.blurred.append(&mut blurred);
            // A model that is all error does not show how small the polynomial is there.
            let gain = if blur < 1.0 { blur * charts.layout().reach / ratio } else { MAX_GAIN };
            shortfall.gain = shortfall.gain.max(gain);
            if answer > Precision::DOUBLE {
                shortfall.points.append(&mut points);
                shortfall.rows.append(&mut rows);
            } else if ratio < POLISHED_GOAL {
                polish(&|points, out| charts.ratios(points, out), &mut points)?;
            }
            for ((disk, z), row) in prove_simple(charts, &points)?.into_iter().zip(points).zip(rows)
            {
                match disk.map(FoundDisk::from) {
                    Some(disk) if is_small(&disk) => disks.push(disk),
                    disk => {
                        let gain =
                            disk.map_or(MAX_GAIN, |disk| disk.ball().radius / (ratio * z.norm()));
                        shortfall.gain = shortfall.gain.max(gain);
                        shortfall.points.push(z);
                        shortfall.rows.push(row);
                    }
                }
            }
        }
        Ok(shortfall)
    }

    /// Proves the points in double-double, and keeps those that fail.
    fn prove_fine(
        &self,
        charts: &Charts<DoubleDouble>,
        results: &mut ProofResults,
    ) -> Result<(), Halt> {
        let meets_goal = self.prover.goal.with_room().test();
        for points in take(&mut results.unproved).chunks_mut(BATCH) {
            polish(&|points, out| charts.ratios(points, out), points)?;
            for (disk, z) in prove_simple(charts, points)?.into_iter().zip(points) {
                match disk.map(FoundDisk::from).filter(|disk| meets_goal(disk.ball())) {
                    Some(disk) => results.disks.fine.push(disk),
                    None => results.unproved.push(*z),
                }
            }
        }
        Ok(())
    }

    /// The disks of a task, and the number of its charts and points that are left undone.
    fn take(&self, task: usize, scratch: &mut Scratch) -> Result<(ProofResults, usize), Halt> {
        let Prover { problem, raised, answer, symmetry, .. } = self.prover;
        let (resources, mut results) = (problem.resources(Workers::ONE), ProofResults::default());
        let (mut rows, disks) =
            (Vec::from_iter(0..self.tasks.size(task)), &mut results.disks.plain);
        let (mut shortfall, mut gain, mut fine) = (Shortfall::default(), MAX_GAIN, None);
        if answer == Precision::DOUBLE {
            let charts = self.tasks.charts((task, 1.0), resources, take(&mut scratch.plain))?;
            shortfall = self.examine((task, &charts), (&rows, PLAIN_BLUR), disks)?;
            scratch.plain = charts.into_rows();
            gain = SPARE_GAIN * shortfall.gain.max(1.0);
            rows = [&shortfall.blurred[..], &shortfall.rows].concat();
            rows.sort_unstable();
            rows.dedup();
        }
        if raised.is_some() && self.room.may_raise && !rows.is_empty() {
            let built = self.tasks.charts(
                (task, gain.min(MAX_GAIN)),
                resources,
                take(&mut scratch.fine),
            )?;
            let (charts, before) =
                (fine.insert(built).narrowed(take(&mut scratch.plain)), disks.len());
            shortfall = self.examine((task, &charts), (&rows, FINE_BLUR), disks)?;
            scratch.plain = charts.into_rows();
            results.narrowed = disks[before..].iter().map(|disk| disk.count_with(symmetry)).sum();
        }
        results.unproved =
            shortfall.points.iter().map(|z| converted(z, Precision::DOUBLE_DOUBLE)).collect();
        if let Some(fine) = fine {
            self.prove_fine(&fine, &mut results)?;
            (scratch.fine, results.was_raised) = (fine.into_rows(), true);
        }
        let undone = shortfall.blurred.len() + results.unproved.len();
        Ok((results, undone))
    }

    pub fn take_all(&self, workers: Workers, journal: &mut Journal) -> ChartResults {
        let (Self { tasks, prover, room, most_undone }, undone) = (*self, AtomicU64::new(0));
        let threads = room.threads;
        let mut scratches: Vec<Scratch> = (0..threads).map(|_| Scratch::default()).collect();
        let total = (0..tasks.len()).map(|task| tasks.size(task)).sum::<usize>();
        let (mut outcomes, mut found) = (Vec::<Result<ProofResults, Halt>>::new(), 0);
        while outcomes.len() < tasks.len() {
            // A wave has several tasks for each thread, so that few stand idle at its end.
            let (start, mut end, mut charts) = (outcomes.len(), outcomes.len(), 0);
            while end < tasks.len() && (charts < WAVE * threads || end - start < 4 * threads) {
                (charts, end) = (charts + tasks.size(end), end + 1);
            }
            let next = AtomicUsize::new(start);
            let work = |scratch: &mut Scratch| {
                let claim = || Some(next.fetch_add(1, Relaxed)).filter(|&task| task < end);
                let mut attempt = |task: usize| {
                    let outcome =
                        (undone.load(Relaxed) <= most_undone).then(|| self.take(task, scratch));
                    let (results, count) = outcome.unwrap_or_else(|| Ok(Default::default()))?;
                    undone.fetch_add(count as u64, Relaxed);
                    Ok(results)
                };
                std::iter::from_fn(claim).map(|task| (task, attempt(task))).collect::<Vec<_>>()
            };
            outcomes.resize_with(end, || Ok(ProofResults::default()));
            for (task, outcome) in
                workers.map(scratches.iter_mut().collect(), work).into_iter().flatten()
            {
                found += outcome.as_ref().map_or(0, |results| results.disks.len() as u64);
                outcomes[task] = outcome;
            }
            if outcomes[start..].iter().any(Result::is_err) {
                break;
            }
            journal.advance_by(0.9 * charts as f64 / total as f64, true);
            journal.enter(Phase::Search, found << u32::from(prover.symmetry.is_some()));
        }
        let undone = undone.into_inner();
        if undone > most_undone {
            // Which tasks were skipped depends on the threads, and nothing else may.
            outcomes.retain(Result::is_err);
        }
        let raised = (0..outcomes.len())
            .filter(|&task| outcomes[task].as_ref().is_ok_and(|job| job.was_raised));
        prover
            .problem
            .meter
            .note(raised.map(|task| FINE_CHART_WORK * tasks.size(task) as u64).sum());
        ChartResults { jobs: outcomes, has_undone: undone > 0 }
    }
}
