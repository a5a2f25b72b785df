//! One sweep of a run: its tasks search and prove, and sort their disks into the cells of the plane.

use super::diagnose::is_outside;
use super::progress::Journal;
use super::prove::Prover;
use super::run::{Run, keep_successes};
use crate::answer::{Phase, Root, StopReason};
use crate::certify::{Disks, Obstacles, Partition};
use crate::evaluable::{Tier, evaluations_on_this_thread};
use crate::parts::{Built, Bulk, Finds, Harvest, Job, MAX_DOUBTFUL, Memory, Work, part_size};
use crate::scalar::{Kind, Scalar};
use crate::search::{KnownRoots, Plan, Queries, Ratios, Sweep};
use crate::workers::Workers;
use num_complex::{Complex, Complex64};
use std::ops::Range;
use std::time::{Duration, Instant};

/// A sweep for fewer roots leaves all its disks to the ledger.
const LEAST_LAYER: u64 = 1 << 14;
/// The points for each cell from which a partition is made.
const SAMPLES_PER_CELL: u64 = 6;

impl<W: Tier> Run<'_, W> {
    /// Whether a sweep for `count` roots settles its disks in a layer.
    pub(super) fn makes_layer(&self, count: u64) -> bool {
        count >= LEAST_LAYER && W::KIND == Kind::DoubleDouble && self.settings.answer_bits <= 103
    }

    /// Runs a sweep in the scalar `T`: for all roots in the phase of search, and else for those that
    /// are missing.
    pub(super) fn sweep<T: Tier>(&mut self, plan: Plan, phase: Phase) -> Result<(), StopReason> {
        let (problem, settings, frame, bulk) =
            (self.problem, self.settings, self.bulk.frame(), &self.bulk);
        let deflates = phase == Phase::Completion;
        let plain = self.ledger.plain().iter().filter(|_| deflates);
        let plain = plain.flat_map(|batch| &batch.roots).copied().collect::<Vec<_>>();
        let plain = KnownRoots::new(&plain, frame);
        let fine = deflates.then(|| KnownRoots::new(self.ledger.fine(), frame)).flatten();
        let ratios: &Ratios<T> = &|points: &[Complex<T>], out| {
            problem.ratios(points, out)?;
            if deflates {
                let mut queries = Queries::new(frame, points);
                let all: Vec<_> = queries.all().collect();
                bulk.add_sums(&mut queries)?;
                plain.iter().for_each(|tree| tree.add_sums(&mut queries, &all));
                fine.iter().for_each(|tree| tree.add_sums(&mut queries, &all));
                queries.deflate(out);
            }
            Ok(())
        };

        let (prover, known, layers) = (self.prover(), self.count(), bulk.layers());
        let (bits, settles) = (self.ledger.bits(), self.makes_layer(plan.count));
        let rows = if settles { plan.count >> u32::from(frame.mirrored) } else { 0 };
        let depth = rows.div_ceil(part_size(self.degree)).next_power_of_two().ilog2();
        let obstacles = Obstacles::new(self.ledger.hulls());
        let sweep = Sweep::new(ratios, plan, problem.backend)?;
        let job = Job {
            tasks: sweep.tasks(),
            orbits: sweep.orbits(),
            depth,
            frame,
            workers: self.workers,
            meter: &problem.meter,
            description: &(plan, phase, prover.raised_bits),
            loose: &obstacles.hulls,
        };
        let (degree, fine) = (self.degree, self.fine_disks());
        let obstacles = settles.then_some(&obstacles);
        let mut work = Finder {
            sorter: Sorter {
                prover,
                bulk,
                obstacles,
                most_doubtful: MAX_DOUBTFUL / job.tasks.max(1) as usize,
            },
            sweep: &sweep,
            workers: self.workers,
            samples: (SAMPLES_PER_CELL << depth) * u64::from(depth > 0),
            phase,
            journal: &mut self.journal,
            found: (known as f64, plan.count as f64),
            check_memory: &|more| settings.check_fine(degree, fine + more, bits),
            fine: 0,
            wide: Harvest::<W>::default(),
        };
        // Nothing beyond double-double is stored or shared: each process finds it for itself.
        let shelf = if W::KIND == Kind::Multiple { &Memory } else { settings.shelf };
        let Built { partition, parts, loose, outcome } = shelf.build(&job, &mut work)?;
        let mut harvest = work.wide;
        harvest.append(loose.converted(bits));
        self.bulk.push(partition, parts);
        outcome.and(self.store_since(layers, harvest))
    }
}

/// Decides where each disk goes.
#[derive(Clone, Copy)]
struct Sorter<'a> {
    prover: Prover<'a>,
    bulk: &'a Bulk,
    /// The disks of the ledger, if any disks are to be settled.
    obstacles: Option<&'a Obstacles>,
    /// The most points of one task at which to look for clusters.
    most_doubtful: usize,
}

impl Sorter<'_> {
    /// Proves the ends of a task, and keeps the disks that are not settled already.
    fn prove<T: Tier, W: Tier>(&self, ends: Vec<Complex<T>>) -> Result<Harvest<W>, StopReason> {
        let mut harvest = self.prover.prove(ends)?;
        self.prover.narrow(&mut harvest)?;
        harvest.doubtful.truncate(self.most_doubtful.max(1));
        if self.prover.mirrored {
            harvest.disks.fold();
        }
        self.bulk.drop_known(&mut harvest.disks, 0)?;
        Ok(harvest)
    }

    /// Sets apart the disks that can be settled.
    fn place(&self, mut loose: Harvest, cells: &Partition) -> Finds {
        let Some(obstacles) = self.obstacles else { return Finds { placed: Vec::new(), loose } };
        let (Prover { problem, goal, .. }, mut placed) = (self.prover, Placed::default());
        let is_binding = goal.is_binding(problem.evidence);
        let cell = |hull: &Root, guess| {
            let is_plain = hull.count == 1 && !is_outside(problem, hull);
            cells.cell_of(hull, guess).filter(|_| is_plain && obstacles.are_clear_of(hull))
        };
        let is_small = goal.test();
        loose.disks.plain.retain(|root| {
            let cell = cell(root, placed.cell()).filter(|_| !is_binding || is_small(root));
            cell.map(|cell| placed.disks_of(cell).plain.push(*root)).is_none()
        });
        let is_small = goal.with_room().test();
        loose.disks.fine.retain(|root| {
            let cell = cell(&root.converted(53), placed.cell()).filter(|_| is_small(root));
            cell.map(|cell| placed.disks_of(cell).fine.push(*root)).is_none()
        });
        Finds { placed: placed.pieces, loose }
    }
}

/// The disks of a task by their cells, of which there are few.
#[derive(Default)]
struct Placed {
    pieces: Vec<(usize, Disks)>,
    last: usize,
}

impl Placed {
    /// The cell that was used last.
    fn cell(&self) -> usize {
        self.pieces.get(self.last).map_or(0, |piece| piece.0)
    }

    #[inline]
    fn disks_of(&mut self, cell: usize) -> &mut Disks {
        if self.pieces.get(self.last).is_none_or(|piece| piece.0 != cell) {
            self.last = self.pieces.partition_point(|piece| piece.0 < cell);
            if self.pieces.get(self.last).is_none_or(|piece| piece.0 != cell) {
                self.pieces.insert(self.last, (cell, Disks::default()));
            }
        }
        &mut self.pieces[self.last].1
    }
}

/// Does the pieces of a sweep, and keeps the books.
struct Finder<'a, 'j, T, W: Scalar> {
    sweep: &'a Sweep<'a, T>,
    sorter: Sorter<'a>,
    workers: Workers,
    samples: u64,
    phase: Phase,
    journal: &'a mut Journal<'j>,
    /// An estimate of the roots that are known, and the number that the sweep is for.
    found: (f64, f64),
    /// Checks that so many more fine disks fit.
    check_memory: &'a dyn Fn(u64) -> Result<(), StopReason>,
    /// The number of fine disks so far.
    fine: u64,
    /// All disks, if they are wider than double-double.
    wide: Harvest<W>,
}

impl<T: Tier, W: Tier> Work for Finder<'_, '_, T, W> {
    fn sample(&mut self) -> Result<Vec<Complex64>, StopReason> {
        if self.samples == 0 {
            return Ok(Vec::new());
        }
        let mut points = self.sweep.sample(self.samples, self.workers)?;
        if self.sorter.prover.mirrored {
            points.iter_mut().for_each(|z| z.im = z.im.abs());
        }
        Ok(points)
    }

    fn search(&mut self, tasks: Range<u64>, cells: &Partition) -> (Finds, Result<(), StopReason>) {
        let (sweep, sorter, phase) = (self.sweep, self.sorter, self.phase);
        self.journal.enter(phase, self.found.0 as u64);
        let tasks = match sweep.prepare(tasks, self.workers) {
            Ok(tasks) => tasks,
            Err(reason) => return (Finds::default(), Err(reason)),
        };
        let outcomes = self.workers.map(tasks, |task| {
            let start = Instant::now();
            let mut ends = sweep.finish(task)?;
            if phase == Phase::Completion {
                sorter.prover.polish(&mut ends)?;
            }
            let (middle, before) = (Instant::now(), evaluations_on_this_thread());
            let harvest = sorter.prove::<T, W>(ends)?;
            let cost = (middle - start, middle.elapsed(), evaluations_on_this_thread() - before);
            Ok(match W::KIND {
                Kind::Multiple => (Finds::default(), harvest, cost),
                _ => (sorter.place(harvest.converted(103), cells), Harvest::default(), cost),
            })
        });
        let (mut finds, mut total) = (Finds::default(), (Duration::ZERO, Duration::ZERO, 0));
        let outcome = keep_successes(outcomes, |(more, wide, cost)| {
            let placed = more.placed.iter().map(|(_, disks)| disks.fine.len()).sum::<usize>();
            self.fine += (placed + more.loose.disks.fine.len() + wide.disks.fine.len()) as u64;
            finds.append(more);
            self.wide.append(wide);
            total = (total.0 + cost.0, total.1 + cost.1, total.2 + cost.2);
        });
        let share = total.1.div_duration_f64((total.0 + total.1).max(Duration::from_nanos(1)));
        self.journal.book_proofs(share, total.2);
        (finds, outcome.and_then(|()| (self.check_memory)(self.fine)))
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
