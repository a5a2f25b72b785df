//! One sweep of a run: its tasks search and prove, and sort their disks into the cells of the plane.

use super::diagnose::is_outside;
use super::found_roots::FoundRoots;
use super::parts::{InMemory, Job, Obstacles, SettledDisks, SweepResults, Work, part_size};
use super::progress::Journal;
use super::proof_results::{MAX_UNPROVED, ProofResults, TaskResults};
use super::prove::Prover;
use super::settings::Settings;
use crate::answer::Phase;
use crate::arithmetic::{Ball, Instant, Kind, Precision, Scalar};
use crate::enclosure::Tier;
use crate::proof::{AsBall, Cells, MixedDisks};
use crate::search::{Log, Sweep};
use crate::support::{Halt, Workers, evaluations_on_this_thread, keep_successes};
use num_complex::{Complex, Complex64};
use std::ops::Range;
use std::time::Duration;

/// A sweep for fewer roots settles none of its disks.
const LEAST_GENERATION: u64 = 1 << 14;
/// The points for each cell from which the cells are cut.
const SAMPLES_PER_CELL: u64 = 6;

/// What a sweep found. The second has all disks instead, if they are wider than double-double.
pub(super) type SweepOutcome<W> = (SweepResults, ProofResults<W>);

/// Gets all tasks of a sweep done, and their points proved.
pub(super) fn run<T: Tier, W: Tier>(
    sweep: Sweep<T>,
    (prover, found): (Prover, &FoundRoots<W>),
    (settings, workers): (&Settings, Workers),
    journal: &mut Journal,
) -> Result<SweepOutcome<W>, Halt> {
    let (plan, frame, precision) = (sweep.plan(), found.frame(), found.pending.precision());
    let settles = plan.count >= LEAST_GENERATION
        && W::KIND == Kind::DoubleDouble
        && settings.answer <= precision;
    let rows = if settles { plan.count >> u32::from(frame.mirrored) } else { 0 };
    let depth = rows.div_ceil(part_size(found.degree)).next_power_of_two().ilog2();
    let obstacles = Obstacles::new(found.pending.hulls());
    let job = Job {
        tasks: sweep.tasks(),
        orbits: sweep.orbits(),
        depth,
        frame,
        workers,
        meter: &prover.problem.meter,
        symmetry: prover.symmetry,
        inputs: (plan.words(), prover.raised.map(Precision::bits)),
        pending: &obstacles.hulls,
    };
    let (degree, fine) = (found.degree, found.fine_load(precision));
    let mut work = SweepWork {
        sorter: Sorter {
            prover,
            settled: &found.settled,
            obstacles: settles.then_some(&obstacles),
            most_unproved: MAX_UNPROVED / job.tasks.max(1) as usize,
        },
        sweep: &sweep,
        workers,
        samples: (SAMPLES_PER_CELL << depth) * u64::from(depth > 0),
        phase: if plan.is_deflated || plan.care > 1.0 { Phase::Completion } else { Phase::Search },
        journal,
        found: (found.root_count() as f64, plan.count.min(found.missing_count()) as f64),
        check_memory: &|more| settings.check_fine(degree, fine + more, precision),
        fine: 0,
        wide: ProofResults::<W>::default(),
    };
    // Nothing beyond double-double is stored or shared: each process finds it for itself.
    let storage = if W::KIND == Kind::Multiple { &InMemory } else { settings.storage };
    Ok((storage.sweep(&job, &mut work)?, work.wide))
}

/// Decides where each disk goes.
#[derive(Clone, Copy)]
struct Sorter<'a> {
    prover: Prover<'a>,
    settled: &'a SettledDisks,
    /// The pending disks, if any disks are to be settled.
    obstacles: Option<&'a Obstacles>,
    /// The most points of one task at which to look for clusters.
    most_unproved: usize,
}

impl Sorter<'_> {
    /// Proves the ends of a task, and keeps the disks that are not settled already.
    fn prove<T: Tier, W: Tier>(&self, ends: Vec<Complex<T>>) -> Result<ProofResults<W>, Halt> {
        let mut results = self.prover.prove(ends)?;
        self.prover.narrow(&mut results)?;
        results.unproved.truncate(self.most_unproved.max(1));
        results.disks.fold(self.prover.symmetry);
        self.settled.drop_known(&mut results.disks, 0)?;
        Ok(results)
    }

    /// Sets apart the disks that can be settled.
    fn place(&self, mut pending: ProofResults, cells: &Cells) -> TaskResults {
        let Some(obstacles) = self.obstacles else {
            return TaskResults { by_cell: Vec::new(), pending };
        };
        let (Prover { problem, goal, .. }, mut placed) = (self.prover, DisksByCell::default());
        let (is_binding, root_disk) = (goal.is_binding(problem.evidence), problem.stated_disk());
        let cell = |hull: &Ball<f64>, guess| {
            cells
                .cell_of(hull, guess)
                .filter(|_| !is_outside(root_disk, hull) && obstacles.are_clear_of(hull))
        };
        let is_small = goal.test();
        pending.disks.plain.retain(|disk| {
            let is_final = disk.count() == 1 && (!is_binding || is_small(disk.ball()));
            let cell = cell(disk.ball(), placed.cell()).filter(|_| is_final);
            cell.map(|cell| placed.disks_of(cell).plain.push(*disk)).is_none()
        });
        let is_small = goal.with_room().test();
        pending.disks.fine.retain(|disk| {
            let cell = cell(&disk.ball().hull(), placed.cell())
                .filter(|_| disk.count() == 1 && is_small(disk.ball()));
            cell.map(|cell| placed.disks_of(cell).fine.push(*disk)).is_none()
        });
        TaskResults { by_cell: placed.pieces, pending }
    }
}

/// The disks of a task by their cells, of which there are few.
#[derive(Default)]
struct DisksByCell {
    pieces: Vec<(usize, MixedDisks)>,
    last: usize,
}

impl DisksByCell {
    /// The cell that was used last.
    fn cell(&self) -> usize {
        self.pieces.get(self.last).map_or(0, |piece| piece.0)
    }

    #[inline]
    fn disks_of(&mut self, cell: usize) -> &mut MixedDisks {
        if self.pieces.get(self.last).is_none_or(|piece| piece.0 != cell) {
            self.last = self.pieces.partition_point(|piece| piece.0 < cell);
            if self.pieces.get(self.last).is_none_or(|piece| piece.0 != cell) {
                self.pieces.insert(self.last, (cell, MixedDisks::default()));
            }
        }
        &mut self.pieces[self.last].1
    }
}

/// Does the pieces of a sweep, and keeps the books.
struct SweepWork<'a, 'j, T, W: Scalar> {
    sweep: &'a Sweep<'a, T>,
    sorter: Sorter<'a>,
    workers: Workers,
    samples: u64,
    phase: Phase,
    journal: &'a mut Journal<'j>,
    /// An estimate of the roots that are known, and the number that the sweep is for.
    found: (f64, f64),
    /// Checks that so many more fine disks fit.
    check_memory: &'a dyn Fn(u64) -> Result<(), Halt>,
    /// The number of fine disks so far.
    fine: u64,
    /// All disks, if they are wider than double-double.
    wide: ProofResults<W>,
}

impl<T: Tier, W: Tier> Work for SweepWork<'_, '_, T, W> {
    fn sample(&mut self) -> Result<Vec<Complex64>, Halt> {
        if self.samples == 0 {
            return Ok(Vec::new());
        }
        let mut points = self.sweep.sample(self.samples, self.workers)?;
        if self.sorter.prover.symmetry.is_some() {
            points.iter_mut().for_each(|z| z.im = z.im.abs());
        }
        Ok(points)
    }

    fn search(&mut self, tasks: Range<u64>, cells: &Cells) -> (TaskResults, Result<(), Halt>) {
        let (sweep, sorter, phase) = (self.sweep, self.sorter, self.phase);
        self.journal.enter(phase, self.found.0 as u64);
        let tasks = match sweep.prepare(tasks, self.workers) {
            Ok(tasks) => tasks,
            Err(halt) => return (TaskResults::default(), Err(halt)),
        };
        let outcomes = self.workers.map(tasks, |task| {
            let start = Instant::now();
            let mut ends = sweep.finish(task)?;
            if sweep.plan().is_deflated {
                sorter.prover.polish(&mut ends)?;
            }
            let (middle, before) = (Instant::now(), evaluations_on_this_thread());
            let results = sorter.prove::<T, W>(ends)?;
            let cost = (
                middle.saturating_duration_since(start),
                middle.elapsed(),
                evaluations_on_this_thread() - before,
            );
            Ok::<_, Halt>(match W::KIND {
                Kind::Multiple => (TaskResults::default(), results, cost),
                _ => (
                    sorter.place(results.converted(Precision::DOUBLE_DOUBLE), cells),
                    ProofResults::default(),
                    cost,
                ),
            })
        });
        let (mut results, mut total) =
            (TaskResults::default(), (Duration::ZERO, Duration::ZERO, 0));
        let outcome = keep_successes(outcomes, |(more, wide, cost)| {
            let placed = more.by_cell.iter().map(|(_, disks)| disks.fine.len()).sum::<usize>();
            self.fine += (placed + more.pending.disks.fine.len() + wide.disks.fine.len()) as u64;
            self.fine += (more.pending.unproved.len() + wide.unproved.len()) as u64 / 2;
            results.append(more);
            self.wide.append(wide);
            total = (total.0 + cost.0, total.1 + cost.1, total.2 + cost.2);
        });
        let share = total.1.div_duration_f64((total.0 + total.1).max(Duration::from_nanos(1)));
        self.journal.book_proofs(share, total.2);
        (results, outcome.and_then(|()| (self.check_memory)(self.fine)))
    }

    fn note_search(&mut self, share: f64, is_new: bool) {
        self.found.0 += share * self.found.1;
        self.journal.advance(self.phase, share, is_new);
        self.journal.enter(self.phase, self.found.0 as u64);
    }

    fn note_merge(&mut self, share: f64, is_new: bool) {
        let share = if self.phase == Phase::Search { share } else { 0.0 };
        self.journal.advance(Phase::Merge, share, is_new);
        self.journal.enter(Phase::Merge, self.found.0 as u64);
    }
}
