//! The chart search: all roots of a long list of coefficients, in about linear time.
//!
//! [Rings](rings) of cells cover the moduli at which roots may lie. One FFT gives a short model of the
//! polynomial about each cell of a ring, and the roots of those [models](models) are the proposals. A large
//! ring is done in several tasks, each of which takes every so-many-th cell.

mod models;
mod rings;

pub use models::Sighting;

use super::{Known, Log, Proposal, Search};
use crate::arithmetic::{Backend, DoubleDouble, Vectorized};
use crate::enclosure::Problem;
use crate::enclosure::charts::{Charts, DenseFactor, Layout, MAX_ORDERS, UnitRoots};
use crate::support::{Halt, Resources, order_by_key, permute};
use num_complex::Complex64;
use rings::Ring;
use std::f64::consts::PI;

/// A ring is cut into at most so many tasks. Each has to go through all terms of the band.
const MAX_TASKS: usize = 16;
/// And not into tasks with fewer charts than this.
const LEAST_CHARTS: usize = 1 << 15;
/// The charts are sized for at least this relative accuracy of the roots.
const USUAL_ACCURACY: f64 = 1e-12;
/// Double-double can make a model at most this much better than `f64`.
pub const MAX_GAIN: f64 = 1e16;

/// The work for each root, and for each ring however small.
const ROOT_WORK: u64 = 800;
const RING_WORK: u64 = 57_000;
/// So many rings cover the whole range of `f64`.
const MAX_RINGS: usize = 1 << 14;

/// The work of the search in `f64`, for so many roots in so many rings.
pub fn chart_work(roots: u64, rings: usize) -> u64 {
    ROOT_WORK.saturating_mul(roots).saturating_add(RING_WORK * rings as u64)
}

/// The bytes that a task may take at that degree: its models in `f64` and, if it `may_raise` them, in double-double.
pub fn task_bytes(degree: u64, may_raise: bool) -> u64 {
    // A chart reaches over at least four times the mean spacing of the roots.
    let cells = (degree + 64).next_power_of_two();
    let charts = (cells / MAX_TASKS as u64).max(cells.min(LEAST_CHARTS as u64));
    let term = size_of::<f64>() + if may_raise { size_of::<DoubleDouble>() } else { 0 };
    charts * (2 * MAX_ORDERS * term) as u64
}

/// The cells of a ring whose numbers are `first` modulo `stride`.
struct Task {
    factor: usize,
    ring: Ring,
    first: usize,
    stride: usize,
}

/// The tasks for all roots of a polynomial, the dearest first. Each can be done alone, at any time.
pub struct ChartTasks<'a> {
    factors: Vec<DenseFactor<'a>>,
    tasks: Vec<Task>,
    roots: UnitRoots,
}

impl<'a> ChartTasks<'a> {
    fn new(problem: &'a Problem, accuracy: f64, most_rings: usize) -> Option<Self> {
        let (factors, mut tasks) = (problem.dense_factors(), Vec::new());
        for (index, factor) in factors.iter().enumerate() {
            for ring in rings::cover(factor, accuracy.min(USUAL_ACCURACY), most_rings)? {
                // The mirror image of cell k is cell −1 − k, so half the tasks show all roots of a real factor.
                let halves = 1 + usize::from(problem.is_real);
                let stride = (ring.cells / LEAST_CHARTS).clamp(halves, MAX_TASKS);
                tasks.extend((0..stride / halves).map(|first| Task {
                    factor: index,
                    ring,
                    first,
                    stride,
                }));
            }
        }
        let count = |task: &Task| task.ring.cells / task.stride;
        let keys = tasks.iter().map(|task| -(task.ring.cells as f64)).collect();
        permute(&mut tasks, order_by_key(keys, &|a, b| a.cmp(&b)));
        let roots = UnitRoots::new(tasks.iter().map(count).max()?);
        Some(Self { factors, tasks, roots })
    }

    pub fn len(&self) -> usize {
        self.tasks.len()
    }

    /// The number of charts of a task.
    pub fn size(&self, task: usize) -> usize {
        self.tasks[task].ring.cells / self.tasks[task].stride
    }

    /// The charts of a task, in the memory of `rows`. Their errors are `gain` times less than is usual in `f64`.
    pub fn charts<'b, T: Vectorized>(
        &'b self,
        (task, gain): (usize, f64),
        resources: Resources<'b>,
        rows: Vec<T>,
    ) -> Result<Charts<'b, T>, Halt> {
        let (count, Task { factor, ring, first, .. }) = (self.size(task), &self.tasks[task]);
        let (orders, band) = ring.terms_for(&self.factors[*factor], ring.tolerance / gain);
        let angle = PI * (2 * first + 1) as f64 / ring.cells as f64;
        let center = Complex64::from_polar(ring.log_radius.exp(), angle);
        let layout = Layout { center, count, reach: ring.reach, pivot: ring.pivot, band, orders };
        Charts::new(&self.factors[*factor], (layout, &self.roots), resources, rows)
    }

    /// The roots in the cells of those rows of the charts of a task. A chart is left out as blurred unless its
    /// error is below `blur` times its size.
    pub fn search(
        &self,
        (task, charts): (usize, &Charts<f64>),
        rows: &[usize],
        blur: f64,
        backend: Backend,
    ) -> Sighting {
        models::search(backend, charts, &self.tasks[task].ring, rows, blur)
    }
}

/// The search that proposes the charts of a polynomial, or of its factors if they are known.
pub struct ChartSearch<'a> {
    tasks: ChartTasks<'a>,
    has_proposed: bool,
}

impl<'a> ChartSearch<'a> {
    /// For roots of that relative `accuracy`. It is `None` if the rings alone would take more than `most_work`,
    /// or if roots may be beyond the range of `f64`.
    pub fn new(problem: &'a Problem, accuracy: f64, most_work: f64) -> Option<Self> {
        let most_rings = ((most_work / RING_WORK as f64) as usize).min(MAX_RINGS);
        let tasks = ChartTasks::new(problem, accuracy, most_rings)?;
        let roots = tasks.factors.iter().map(|factor| factor.degree() as u64).sum();
        problem
            .meter
            .note(chart_work(roots, tasks.tasks.iter().filter(|task| task.first == 0).count()));
        Some(Self { tasks, has_proposed: false })
    }
}

impl Search<f64> for ChartSearch<'_> {
    fn propose<'a>(
        &'a mut self,
        _: &'a dyn Known<f64>,
        _: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, f64>>, Halt> {
        let is_done = std::mem::replace(&mut self.has_proposed, true);
        Ok((!is_done).then_some(Proposal::Charts(&self.tasks)))
    }
}
