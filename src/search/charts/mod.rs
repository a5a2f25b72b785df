//! The chart search: all roots of a long list of coefficients, in about linear time.
//!
//! [Rings](rings) of cells cover the moduli at which roots may lie. One FFT gives a short model of the
//! polynomial about each cell of a ring, and the roots of those [models](models) are the proposals. A large
//! ring is done in several [tasks](tasks), each of which takes every so-many-th cell.
//!
//! The search goes in *rounds*. The first is in `f64`. Each later one takes only the cells that the last has
//! left undone, in more bits, or cut into four.

mod models;
mod rings;
mod tasks;
mod together;

pub use models::{Doubt, Sighting};
pub use tasks::{Arithmetic, Task, task_bytes};
pub use together::polish_together;

use crate::arithmetic::fixed::DIGIT_BITS;
use crate::arithmetic::{Backend, Precision, Vectorized, Wide};
use crate::enclosure::Problem;
use crate::enclosure::charts::{Charts, DenseFactor, PreciseCharts, UnitRoots};
use crate::support::{Halt, Resources, order_by_key, permute};
use std::collections::BTreeMap;
use tasks::{FINE_GAIN, LEAST_CHARTS, MAX_TASKS, Patch, ROOT_WORK, TASK_WORK};

/// The charts are sized for at least this relative accuracy of the roots.
const USUAL_ACCURACY: f64 = 1e-12;
/// Charts in double-double give about this accuracy.
const FINE_ACCURACY: f64 = 2e-26;
/// A round aims so many bits below the error that would just have been enough, since the points that were not
/// seen may need more. Eight more orders gain about that much.
const SPARE_BITS: f64 = 13.0;
/// So many rings cover the whole range of `f64`.
const MAX_RINGS: usize = 1 << 14;
/// About so many rings have roots in them, however low the degree is.
const OCCUPIED_RINGS: f64 = 30.0;

/// The work of the search in `f64`, for so many roots in so many rings.
pub fn chart_work(roots: u64, rings: usize) -> u64 {
    ROOT_WORK.saturating_mul(roots).saturating_add(TASK_WORK * rings as u64)
}

/// About the work of the round in fixed point, if so many roots of that relative `accuracy` need one.
pub fn precise_chart_work(roots: u64, accuracy: Wide) -> f64 {
    if accuracy >= FINE_ACCURACY.into() {
        return 0.0;
    }
    let bits = f64::from(DIGIT_BITS) - accuracy.log2();
    let (length, orders) = (bits / f64::from(DIGIT_BITS), 24.0 + bits / 5.0);
    // Long models fill the memory of a task, so that more tasks have to go through the band.
    let root = 40.0 * orders * length * (length + 3.0) * (1.0 + orders / 500.0);
    root * roots as f64 + OCCUPIED_RINGS * length * TASK_WORK as f64
}

/// A cell whose roots are not all proved.
#[derive(Clone, Copy, Debug)]
pub struct Undone {
    pub row: usize,
    /// The bits by which the error of its model has to fall, if the model shows that.
    pub lacking_bits: Option<f64>,
    /// Whether the model varies too much in it to be searched in `f64`.
    pub is_steep: bool,
}

/// The tasks of the next round, the dearest first. Each can be done alone, at any time.
pub struct ChartSearch<'a> {
    factors: Vec<DenseFactor<'a>>,
    is_real: bool,
    accuracy: Wide,
    tasks: Vec<Task>,
    roots: UnitRoots,
}

impl<'a> ChartSearch<'a> {
    /// The first round, for roots of that relative `accuracy`. It is `None` if the rings alone would take more
    /// than `most_work`, or if roots may be beyond the range of `f64`.
    pub fn new(problem: &'a Problem, accuracy: Wide, most_work: f64) -> Option<Self> {
        let most_rings = ((most_work / TASK_WORK as f64) as usize).min(MAX_RINGS);
        let (factors, mut tasks, mut rings) = (problem.dense_factors(), Vec::new(), 0);
        for (index, factor) in factors.iter().enumerate() {
            let plain_accuracy = accuracy.to_f64().clamp(FINE_ACCURACY, USUAL_ACCURACY);
            let mut cover = rings::cover(factor, plain_accuracy, most_rings)?;
            // The roots of a circle list inside the unit circle are the reciprocals of those outside.
            cover.retain(|ring| {
                !(problem.is_circle_list() && ring.log_radius + 1.01 * ring.half_width < 0.0)
            });
            for ring in cover {
                // The mirror image of cell k is cell −1 − k, so half the tasks show all roots of a real factor.
                let halves = 1 + usize::from(problem.is_real);
                let stride = (ring.cells / LEAST_CHARTS).clamp(halves, MAX_TASKS);
                tasks.extend((0..stride / halves).map(|first| Task {
                    factor: index,
                    ring,
                    first,
                    stride,
                    gain: 0.0,
                    arithmetic: Arithmetic::Plain,
                    rows: None,
                    work: 0.0,
                }));
                rings += 1;
            }
        }
        let keys = tasks.iter().map(|task| -(task.ring.cells as f64)).collect();
        permute(&mut tasks, order_by_key(keys, &|a, b| a.cmp(&b)));
        let roots = UnitRoots::new(tasks.iter().map(Task::size).max()?);
        problem
            .meter
            .note(chart_work(factors.iter().map(|factor| factor.degree() as u64).sum(), rings));
        Some(Self { factors, is_real: problem.is_real, accuracy, tasks, roots })
    }

    pub fn tasks(&self) -> &[Task] {
        &self.tasks
    }

    /// The work of a round after the first.
    pub fn work(&self) -> f64 {
        self.tasks.iter().map(|task| task.work).sum()
    }

    /// The charts of a task in `f64` or double-double, in the memory of `rows`.
    pub fn charts<'b, T: Vectorized>(
        &'b self,
        task: &Task,
        resources: Resources<'b>,
        rows: Vec<T>,
    ) -> Result<Charts<'b, T>, Halt> {
        let factor = &self.factors[task.factor];
        Charts::new(factor, (task.layout(factor), &self.roots), resources, rows)
    }

    /// The charts of a task with numbers of that `length`, and the same in `f64` in the memory of `rows`.
    pub fn precise_charts<'b>(
        &'b self,
        task: &Task,
        length: usize,
        resources: Resources<'b>,
        rows: Vec<f64>,
    ) -> (PreciseCharts<'b>, Charts<'b, f64>) {
        let factor = &self.factors[task.factor];
        let charts =
            PreciseCharts::new(factor, task.layout(factor), &task.rows(), length, resources);
        let narrowed = charts.narrowed(&self.roots, rows);
        (charts, narrowed)
    }

    /// The roots in the cells of those rows of the charts of a task.
    pub fn search(task: &Task, charts: &Charts<f64>, rows: &[usize], backend: Backend) -> Sighting {
        models::search(backend, charts, &task.ring, rows, task.arithmetic == Arithmetic::Plain)
    }

    /// The gain of the next model of a cell, for an answer in that precision.
    fn next_gain(&self, task: &Task, undone: &Undone, answer: Precision) -> f64 {
        let needs_fixed = self.accuracy < FINE_ACCURACY.into();
        let least = match answer {
            Precision::DOUBLE if task.arithmetic == Arithmetic::Plain => 0.0,
            Precision::DOUBLE => FINE_GAIN,
            _ if needs_fixed => {
                (task.ring.gain_for(self.accuracy) + SPARE_BITS).max(FINE_GAIN + 1.0)
            }
            _ => FINE_GAIN,
        };
        // A model that is all error does not show how small the polynomial is, so its bits grow by half.
        let lacking = undone.lacking_bits.unwrap_or(((task.gain + FINE_GAIN) / 2.0).max(FINE_GAIN));
        let gain = match lacking > 0.0 || task.gain.max(least) == 0.0 {
            true => task.gain.max(least) + lacking.max(0.0) + SPARE_BITS,
            false => task.gain.max(least),
        };
        if task.gain < FINE_GAIN && !needs_fixed { gain.min(FINE_GAIN) } else { gain }
    }

    /// Plans the round for the cells that each task has left `undone`, but for the tasks that `allows` refuses.
    pub fn plan_round(
        &mut self,
        undone: &[Vec<Undone>],
        answer: Precision,
        allows: &dyn Fn(&Task) -> bool,
    ) {
        let mut patches = BTreeMap::<_, Patch>::new();
        for (task, undone) in self.tasks.iter().zip(undone) {
            let halves = task.ring.halves();
            for undone in undone {
                let (gain, cell) = (self.next_gain(task, undone, answer), task.cell(undone.row));
                let mut add = |ring: rings::Ring, cells: &[usize]| {
                    // Cells share their tasks if they need about as many digits.
                    let digits =
                        ((gain - FINE_GAIN) / f64::from(DIGIT_BITS)).ceil().max(0.0) as u64;
                    let key = (task.factor, ring.log_radius.to_bits(), ring.cells, digits);
                    let empty = Patch { factor: task.factor, ring, gain, cells: Vec::new() };
                    let patch = patches.entry(key).or_insert(empty);
                    patch.gain = patch.gain.max(gain);
                    patch.cells.extend(cells);
                };
                match undone.is_steep {
                    true => halves
                        .iter()
                        .flatten()
                        .for_each(|&half| add(half, &[2 * cell, 2 * cell + 1])),
                    false => add(task.ring, &[cell]),
                }
            }
        }
        let tasks = |patch: &Patch| patch.tasks(&self.factors[patch.factor], self.is_real);
        self.tasks = patches.values().flat_map(tasks).filter(allows).collect();
        let keys = self.tasks.iter().map(|task| -task.work).collect();
        permute(&mut self.tasks, order_by_key(keys, &|a, b| a.cmp(&b)));
        let largest = self.tasks.iter().map(Task::size).max().unwrap_or(0);
        if largest > self.roots.order() {
            self.roots = UnitRoots::new(largest);
        }
    }
}
