//! Takes one task of the chart search: finds points on its models in `f64`, and proves them there or on the
//! finer models that those were rounded from.

use super::proof_results::ProofResults;
use super::prove::Prover;
use crate::arithmetic::{ComplexOps, DoubleDouble, Precision, Radius, Size, Wide, converted};
use crate::enclosure::charts::Charts;
use crate::enclosure::{StepBounds, Tier};
use crate::proof::{AsBall, FoundDisk, are_apart, prove_simple};
use crate::search::{
    Arithmetic, ChartSearch, Doubt, Ratios, Sighting, Task, Undone, polish, polish_together,
};
use crate::support::{Halt, Workers};
use num_complex::{Complex, Complex64};

/// The models give points to a few roundings. A goal below this needs them polished.
const POLISHED_GOAL: f64 = 5e-14;
/// Charts are searched and proved so many at a time, between which the limits are checked.
const BATCH: usize = 2048;
/// A model should err by this share of its values, to be searched well.
const SHARP: f64 = 1e-12;
/// The quarters of a steep cell get no more bits if its error is below this share of its least values.
const SHARP_ENOUGH: f64 = 1e-6;

/// The memory of one thread, which serves task after task.
#[derive(Default)]
pub(super) struct Scratch {
    plain: Vec<f64>,
    fine: Vec<DoubleDouble>,
}

/// What a task gave.
pub(super) struct TaskOutcome<W: Tier> {
    pub results: ProofResults<W>,
    pub undone: Vec<Undone>,
    /// The unproved points that no later round will look at.
    pub abandoned: Vec<Complex<W>>,
}

/// The models that the charts in `f64` were rounded from.
struct FineModels<'a, T> {
    ratios: &'a Ratios<'a, T>,
    bounds: &'a dyn StepBounds<T>,
    precision: Precision,
    /// The error of the model in a row as a share of its size, where that is known better than in `f64`.
    blur: &'a dyn Fn(usize) -> Option<Wide>,
}

/// A point in a cell that `f64` could not finish.
struct OpenPoint {
    row: usize,
    point: Complex64,
    /// The bits that its disk lacks, if it has one.
    lacking_bits: Option<f64>,
}

#[derive(Clone, Copy)]
pub(super) struct TaskRun<'a> {
    pub search: &'a ChartSearch<'a>,
    pub task: &'a Task,
    pub prover: Prover<'a>,
}

/// The larger of two lacks, of which an unknown one is the largest.
fn larger_lack(a: Option<f64>, b: Option<f64>) -> Option<f64> {
    Some(a?.max(b?))
}

impl TaskRun<'_> {
    pub fn take<W: Tier>(&self, scratch: &mut Scratch) -> Result<TaskOutcome<W>, Halt> {
        self.prover.problem.meter.charge(0)?;
        let (Self { search, task, prover }, plain) = (*self, std::mem::take(&mut scratch.plain));
        let resources = prover.problem.resources(Workers::ONE);
        let (outcome, charts) = match task.arithmetic {
            Arithmetic::Plain => {
                let charts = search.charts(task, resources, plain)?;
                (self.examine::<DoubleDouble, W>(&charts, None)?, charts)
            }
            Arithmetic::DoubleDouble => {
                let fine = search.charts(task, resources, std::mem::take(&mut scratch.fine))?;
                let charts = fine.narrowed(plain);
                let models = FineModels {
                    ratios: &|points, out| fine.ratios(points, out),
                    bounds: &fine,
                    precision: Precision::DOUBLE_DOUBLE,
                    blur: &|_| None,
                };
                let outcome = self.examine(&charts, Some(&models))?;
                scratch.fine = fine.into_rows();
                (outcome, charts)
            }
            Arithmetic::Fixed(length) => prover.interruptible(|| {
                scratch.fine = Vec::new();
                let (precise, charts) = search.precise_charts(task, length, resources, plain);
                let models = FineModels::<W> {
                    ratios: &|points, out| precise.ratios(points, out),
                    bounds: &precise,
                    precision: self.precision(),
                    blur: &|row| Some(precise.blur(row)),
                };
                Ok((self.examine(&charts, Some(&models))?, charts))
            })?,
        };
        scratch.plain = charts.into_rows();
        Ok(outcome)
    }

    /// That of the fine disks of the run.
    fn precision(&self) -> Precision {
        self.prover.raised.unwrap_or(Precision::DOUBLE_DOUBLE)
    }

    fn examine<T: Tier, W: Tier>(
        &self,
        charts: &Charts<f64>,
        fine: Option<&FineModels<T>>,
    ) -> Result<TaskOutcome<W>, Halt> {
        let results = ProofResults { was_raised: fine.is_some(), ..ProofResults::default() };
        let mut outcome = TaskOutcome { results, undone: Vec::new(), abandoned: Vec::new() };
        let Prover { problem, symmetry, answer, .. } = self.prover;
        for rows in self.task.rows().chunks(BATCH) {
            problem.meter.charge(0)?;
            let sighting = ChartSearch::search(self.task, charts, rows, problem.backend);
            let blur_of = |row| fine.and_then(|fine| (fine.blur)(row));
            outcome
                .undone
                .extend(sighting.doubts.iter().map(|doubt| undone(doubt, blur_of(doubt.row))));
            let open = self.prove_plain(charts, sighting, &mut outcome.results.disks.plain)?;
            match fine {
                Some(fine) => self.prove_fine(fine, &open, &mut outcome)?,
                None => {
                    for cell in open.chunk_by(|a, b| a.row == b.row) {
                        let lacking_bits = cell
                            .iter()
                            .map(|point| point.lacking_bits)
                            .fold(Some(0.0), larger_lack);
                        outcome.undone.push(Undone {
                            row: cell[0].row,
                            lacking_bits,
                            is_steep: false,
                        });
                    }
                    // For a wider answer no proof was tried, so the points show nothing of multiple roots.
                    let failed = open.iter().filter(|open| {
                        answer == Precision::DOUBLE && open.lacking_bits != Some(0.0)
                    });
                    outcome
                        .results
                        .unproved
                        .extend(failed.map(|open| converted(&open.point, self.precision())));
                }
            }
        }
        // A cell may have both doubts and unproved points. If it is steep, the points are no guide to its bits.
        outcome.undone.sort_by_key(|undone| (undone.row, !undone.is_steep));
        outcome.undone.dedup_by(|next, kept| {
            if next.row == kept.row && !kept.is_steep {
                kept.lacking_bits = larger_lack(kept.lacking_bits, next.lacking_bits);
            }
            next.row == kept.row
        });
        if fine.is_some() {
            let plain = &outcome.results.disks.plain;
            outcome.results.narrowed = plain.iter().map(|disk| disk.count_with(symmetry)).sum();
        }
        Ok(outcome)
    }

    /// For an answer in `f64`, adds the disks that `f64` gives. Returns all points of the cells that this does not
    /// finish, by their rows.
    fn prove_plain(
        &self,
        charts: &Charts<f64>,
        sighting: Sighting,
        disks: &mut Vec<FoundDisk>,
    ) -> Result<Vec<OpenPoint>, Halt> {
        let Sighting { mut points, rows, crowded, .. } = sighting;
        let (mut lacks, mut open_rows) = (vec![Some(0.0); points.len()], crowded);
        if self.prover.answer > Precision::DOUBLE {
            open_rows.clone_from(&rows);
        } else {
            let (is_small, ratio) = (self.prover.plain_test(), self.prover.goal.ratio().nearest());
            if ratio < POLISHED_GOAL {
                polish(&|points, out| charts.ratios(points, out), &mut points)?;
            }
            for (index, disk) in prove_simple(charts, &points)?.into_iter().enumerate() {
                match disk.map(FoundDisk::from) {
                    Some(disk) if is_small(&disk) => disks.push(disk),
                    disk => {
                        lacks[index] = disk.map(|disk| self.lacking_bits(&disk));
                        open_rows.push(rows[index]);
                    }
                }
            }
        }
        open_rows.sort_unstable();
        let is_open = |index: &usize| open_rows.binary_search(&rows[*index]).is_ok();
        let open_point = |index: usize| OpenPoint {
            row: rows[index],
            point: points[index],
            lacking_bits: lacks[index],
        };
        let mut open: Vec<_> = (0..points.len()).filter(is_open).map(open_point).collect();
        open.sort_by_key(|point| point.row);
        Ok(open)
    }

    /// The bits by which a disk that misses the goal is too wide: at least one.
    fn lacking_bits<T: Tier>(&self, disk: &FoundDisk<T>) -> f64 {
        let share: Wide = (disk.ball().radius / disk.ball().center.modulus_above()).into();
        let goal = self.prover.goal;
        (share / goal.ratio().by(goal.share_at(&disk.ball().center))).log2().max(1.0)
    }

    /// Polishes and proves those points on the fine models.
    fn prove_fine<T: Tier, W: Tier>(
        &self,
        fine: &FineModels<T>,
        open: &[OpenPoint],
        outcome: &mut TaskOutcome<W>,
    ) -> Result<(), Halt> {
        let (meets_goal, precision) = (self.prover.goal.with_room().test(), self.precision());
        let rows: Vec<_> = open.iter().map(|open| open.row).collect();
        let mut points: Vec<_> =
            open.iter().map(|open| converted(&open.point, fine.precision)).collect();
        polish_together(fine.ratios, &mut points, &rows)?;
        let mut proofs = prove_simple(fine.bounds, &points)?.into_iter().zip(&points);
        for cell in rows.chunk_by(|a, b| a == b) {
            let (mut disks, mut failed, mut lacking_bits) =
                (Vec::<FoundDisk<T>>::new(), Vec::new(), Some(0.0));
            for (disk, z) in proofs.by_ref().take(cell.len()) {
                let is_new = |disk: &FoundDisk<T>| {
                    disks.iter().all(|old| are_apart(old.ball(), disk.ball()))
                };
                match disk.map(FoundDisk::from).filter(is_new) {
                    Some(disk) if meets_goal(disk.ball()) => disks.push(disk),
                    disk => {
                        lacking_bits =
                            larger_lack(lacking_bits, disk.map(|disk| self.lacking_bits(&disk)));
                        failed.push(converted::<T, W>(z, precision));
                    }
                }
            }
            outcome.results.disks.fine.extend(disks.iter().map(|disk| disk.converted(precision)));
            // A model with twice the bits of the points tells apart any two roots that those can.
            let finest = Wide::new(1.0, -2 * i64::from(precision.bits()));
            if (fine.blur)(cell[0]).is_some_and(|blur| blur < finest) {
                outcome.abandoned.extend(failed.iter().cloned());
            } else if !failed.is_empty() {
                outcome.undone.push(Undone { row: cell[0], lacking_bits, is_steep: false });
            }
            outcome.results.unproved.append(&mut failed);
        }
        Ok(())
    }
}

/// What a cell needs that could not be searched. `fine_blur` is that of the model before it was rounded.
fn undone(doubt: &Doubt, fine_blur: Option<Wide>) -> Undone {
    let Doubt { row, blur, is_steep } = *doubt;
    // The orders that `f64` leaves out count as error there, and only a smaller cell needs fewer.
    if !is_steep && fine_blur.is_some_and(|blur| blur < Wide::from(SHARP).by(SHARP)) {
        return Undone { row, lacking_bits: Some(0.0), is_steep: true };
    }
    let aim = if is_steep { SHARP_ENOUGH } else { SHARP };
    Undone { row, lacking_bits: (blur < 1.0).then(|| (blur / aim).log2()), is_steep }
}
