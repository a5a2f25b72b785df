//! Takes the tasks of the chart search: first in `f64`, and again in double-double where that falls short.

use super::progress::Journal;
use super::proof_results::ProofResults;
use super::prove::Prover;
use crate::answer::Phase;
use crate::arithmetic::{DoubleDouble, Precision, Radius, converted};
use crate::enclosure::charts::Charts;
use crate::proof::{AsBall, FoundDisk, prove_simple};
use crate::search::{ChartTasks, Log, MAX_GAIN, polish};
use crate::support::{Halt, Workers};
use num_complex::{Complex, Complex64};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU64, AtomicUsize};

/// A chart in `f64` is searched if its error is below this share of its size. Worse ones prove little.
const PLAIN_BLUR: f64 = 1e-6;
/// And one from double-double, which has no second chance, below this.
const FINE_BLUR: f64 = 1e-2;
/// Double-double aims this far below the error that would just have been enough.
const SPARE_GAIN: f64 = 100.0;
/// The models give points to a few roundings. A goal below this needs them polished.
const POLISHED_GOAL: f64 = 5e-14;
/// Charts are searched and proved so many at a time, between which the limits are checked.
const BATCH: usize = 2048;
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
    /// The rows that are blurred, or have a point without a disk.
    rows: Vec<usize>,
    points: Vec<Complex<DoubleDouble>>,
    /// The factor by which the errors have to fall.
    gain: f64,
}

struct ChartRun<'a> {
    tasks: &'a ChartTasks<'a>,
    prover: Prover<'a>,
}

impl ChartRun<'_> {
    /// Searches and proves in those rows. With `fine` charts, the disks are in double-double.
    fn examine(
        &self,
        (task, charts, fine): (usize, &Charts<f64>, Option<&Charts<DoubleDouble>>),
        (rows, blur): (&[usize], f64),
        results: &mut ProofResults,
    ) -> Result<Shortfall, Halt> {
        let (Prover { problem, goal, .. }, mut shortfall) = (self.prover, Shortfall::default());
        let (is_small, meets_goal) = (self.prover.plain_test(), goal.with_room().test());
        let widen = |z: &Complex64| converted(z, Precision::DOUBLE_DOUBLE);
        for rows in rows.chunks(BATCH) {
            let mut sighting = self.tasks.search((task, charts), rows, blur, problem.backend);
            if !sighting.blurred.is_empty() {
                shortfall.gain = MAX_GAIN;
                shortfall.rows.append(&mut sighting.blurred);
            }
            let mut fall_short = |index: usize, z, gain: f64| {
                shortfall.rows.push(sighting.rows[index]);
                shortfall.points.push(z);
                shortfall.gain = shortfall.gain.max(gain);
            };
            if let Some(fine) = fine {
                let mut points: Vec<_> = sighting.points.iter().map(widen).collect();
                polish(&|points, out| fine.ratios(points, out), &mut points)?;
                for (index, disk) in prove_simple(fine, &points)?.into_iter().enumerate() {
                    match disk.map(FoundDisk::from).filter(|disk| meets_goal(disk.ball())) {
                        Some(disk) => results.disks.fine.push(disk),
                        None => fall_short(index, points[index], MAX_GAIN),
                    }
                }
                continue;
            }
            let points = &mut sighting.points;
            if goal.ratio().nearest() < POLISHED_GOAL {
                polish(&|points, out| charts.ratios(points, out), points)?;
            }
            for (index, disk) in prove_simple(charts, points)?.into_iter().enumerate() {
                match disk.map(FoundDisk::from) {
                    Some(disk) if is_small(&disk) => results.disks.plain.push(disk),
                    disk => {
                        let aim = goal.ratio().nearest() * points[index].norm();
                        let gain = disk.map_or(MAX_GAIN, |disk| disk.ball().radius / aim);
                        fall_short(index, widen(&points[index]), gain.max(1.0));
                    }
                }
            }
        }
        shortfall.rows.sort_unstable();
        shortfall.rows.dedup();
        Ok(shortfall)
    }

    /// The disks of a task, and the number of its charts that are left undone.
    fn take(&self, task: usize, scratch: &mut Scratch) -> Result<(ProofResults, usize), Halt> {
        let Prover { problem, raised, answer, .. } = self.prover;
        let (resources, mut results) = (problem.resources(Workers::ONE), ProofResults::default());
        let rows = (0..self.tasks.size(task)).collect();
        let mut shortfall = Shortfall { rows, points: Vec::new(), gain: MAX_GAIN };
        if answer == Precision::DOUBLE {
            let charts =
                self.tasks.charts((task, 1.0), resources, std::mem::take(&mut scratch.plain))?;
            shortfall =
                self.examine((task, &charts, None), (&shortfall.rows, PLAIN_BLUR), &mut results)?;
            scratch.plain = charts.into_rows();
        }
        if raised.is_some() && !shortfall.rows.is_empty() {
            let gain = (SPARE_GAIN * shortfall.gain).min(MAX_GAIN);
            let fine =
                self.tasks.charts((task, gain), resources, std::mem::take(&mut scratch.fine))?;
            let (charts, before) =
                (fine.narrowed(std::mem::take(&mut scratch.plain)), results.disks.len());
            let group = (task, &charts, Some(&fine).filter(|_| answer > Precision::DOUBLE));
            shortfall = self.examine(group, (&shortfall.rows, FINE_BLUR), &mut results)?;
            (scratch.plain, scratch.fine) = (charts.into_rows(), fine.into_rows());
            let count = |disk: &FoundDisk| disk.count_with(self.prover.symmetry);
            results.narrowed = results.disks.plain.iter().skip(before).map(count).sum();
            results.was_raised = true;
        }
        results.unproved = shortfall.points;
        Ok((results, shortfall.rows.len()))
    }
}

/// Takes the tasks on at most so many `threads`, until more than `most_undone` charts are left undone.
/// Returns what each gave, in order.
pub(super) fn run(
    (tasks, prover): (&ChartTasks, Prover),
    (workers, threads): (Workers, usize),
    most_undone: u64,
    journal: &mut Journal,
) -> Vec<Result<ProofResults, Halt>> {
    let (run, undone) = (ChartRun { tasks, prover }, AtomicU64::new(0));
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
            let mut take = |task: usize| {
                let outcome =
                    (undone.load(Relaxed) <= most_undone).then(|| run.take(task, scratch));
                let (results, count) = outcome.unwrap_or_else(|| Ok(Default::default()))?;
                undone.fetch_add(count as u64, Relaxed);
                Ok(results)
            };
            std::iter::from_fn(claim).map(|task| (task, take(task))).collect::<Vec<_>>()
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
    if undone.into_inner() > most_undone {
        // Which tasks were skipped depends on the threads, and nothing else may.
        outcomes.retain(Result::is_err);
    }
    outcomes
}
