//! The tasks that build charts in some cells of a ring, and the work that they take.
//!
//! One FFT gives the cells whose numbers agree modulo a *stride*. A short stride pays where most cells are wanted.
//! A long one leaves little more than one pass over the band for each cell, which pays where few are.

use super::rings::Ring;
use crate::arithmetic::fixed::{DIGIT_BITS, Digit};
use crate::arithmetic::{DoubleDouble, Precision};
use crate::enclosure::charts::{DenseFactor, GRAIN, Layout, MAX_ORDERS, PreciseCharts};
use num_complex::Complex64;
use std::collections::BTreeMap;
use std::f64::consts::PI;

/// A ring is cut into at most so many tasks. Each has to go through all terms of the band.
pub const MAX_TASKS: usize = 16;
/// And not into tasks with fewer charts than this.
pub const LEAST_CHARTS: usize = 1 << 15;
/// Double-double can make a model at most so many bits better than `f64`.
pub const FINE_GAIN: f64 = 53.0;
/// The bounds of precise charts are about so many bits looser than those of the others.
const LOOSE_BITS: f64 = 8.0;
/// The bytes of a chart in `f64`, and of one in double-double together with that.
const PLAIN_CHART_BYTES: usize = 2 * MAX_ORDERS * size_of::<f64>();
const CHART_BYTES: usize = PLAIN_CHART_BYTES + 2 * MAX_ORDERS * size_of::<DoubleDouble>();

/// The work for each root in `f64`, and for each task however small.
pub const ROOT_WORK: u64 = 800;
pub const TASK_WORK: u64 = 57_000;

/// The bytes that a task may take at that degree: its models in `f64` and, if it `may_raise` them, finer ones.
pub fn task_bytes(degree: u64, may_raise: bool) -> u64 {
    // A chart reaches over at least four times the mean spacing of the roots.
    let cells = (degree + 64).next_power_of_two();
    let charts = (cells / MAX_TASKS as u64).max(cells.min(LEAST_CHARTS as u64));
    charts * if may_raise { CHART_BYTES } else { PLAIN_CHART_BYTES } as u64
}

/// What the coefficients of charts are computed in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Arithmetic {
    Plain,
    DoubleDouble,
    /// Fixed point, with so many digits.
    Fixed(usize),
}

impl Arithmetic {
    /// The work of so many charts of a layout, of which some `rows` are searched.
    fn work(self, layout: &Layout, count: usize, rows: usize) -> f64 {
        let (band, orders) = (layout.band.len() as f64, layout.orders as f64);
        let (butterflies, rows) = (count as f64 * f64::from(count.ilog2()) / 2.0, rows as f64);
        match self {
            Self::Fixed(length) => {
                let (length, product) = (length as f64, (length * (length + 3)) as f64);
                let transform = orders * (2.0 * length * band + 0.6 * product * butterflies);
                (TASK_WORK as f64 + 100.0 * band) * length
                    + transform
                    + 6.0 * rows * orders * product
            }
            _ => {
                TASK_WORK as f64
                    + orders * (4.0 * band + 5.0 * butterflies)
                    + ROOT_WORK as f64 * rows
            }
        }
    }

    /// The bytes of so many charts, of which some `rows` are kept.
    fn bytes(self, layout: &Layout, count: usize, rows: usize) -> usize {
        match self {
            Self::Fixed(length) => {
                let numbers = 2 * count + rows * layout.orders;
                count * PLAIN_CHART_BYTES + numbers * length * size_of::<Digit>()
            }
            _ => count * CHART_BYTES,
        }
    }
}

/// Charts about the cells of a ring whose numbers are `first` modulo `stride`.
pub struct Task {
    pub(super) factor: usize,
    pub(super) ring: Ring,
    pub(super) first: usize,
    pub(super) stride: usize,
    /// The bits by which its models are to be better than those in `f64`.
    pub(super) gain: f64,
    pub arithmetic: Arithmetic,
    /// The rows to search, in ascending order, unless all are.
    pub(super) rows: Option<Vec<usize>>,
    /// That of a later task. The first ones are priced together, by the degree.
    pub(super) work: f64,
}

impl Task {
    /// The number of its charts.
    pub fn size(&self) -> usize {
        self.ring.cells / self.stride
    }

    /// The rows to search, in ascending order.
    pub fn rows(&self) -> Vec<usize> {
        self.rows.clone().unwrap_or_else(|| (0..self.size()).collect())
    }

    /// The cell of a row, or the number of a chart for its row.
    pub(super) fn cell(&self, row: usize) -> usize {
        self.first + self.stride * reversed(row, self.size())
    }

    pub(super) fn layout(&self, factor: &DenseFactor) -> Layout {
        let (Self { ring, first, .. }, count) = (self, self.size());
        let (orders, band) = match self.arithmetic {
            Arithmetic::Fixed(_) => ring.terms_for(factor, self.gain + LOOSE_BITS, usize::MAX),
            _ => ring.terms_for(factor, self.gain, MAX_ORDERS),
        };
        let angle = PI * (2 * first + 1) as f64 / ring.cells as f64;
        let center = Complex64::from_polar(ring.log_radius.exp(), angle);
        Layout { center, count, reach: ring.reach, pivot: ring.pivot, band, orders }
    }

    /// The bits that it computes in.
    pub fn bits(&self) -> u32 {
        match self.arithmetic {
            Arithmetic::Plain => Precision::DOUBLE.bits(),
            Arithmetic::DoubleDouble => Precision::DOUBLE_DOUBLE.bits(),
            Arithmetic::Fixed(length) => length as u32 * DIGIT_BITS,
        }
    }
}

fn reversed(index: usize, count: usize) -> usize {
    index.reverse_bits() >> (usize::BITS - count.ilog2())
}

/// Cells of one ring that need better models.
pub(super) struct Patch {
    pub factor: usize,
    pub ring: Ring,
    pub gain: f64,
    pub cells: Vec<usize>,
}

impl Patch {
    /// The rows of each task for a stride, by its first cell. The mirror image of cell k is cell −1 − k.
    fn classes(&self, stride: usize, is_real: bool) -> BTreeMap<usize, Vec<usize>> {
        let (mut classes, total) = (BTreeMap::<_, Vec<_>>::new(), self.ring.cells);
        for &cell in &self.cells {
            let cell =
                if is_real && 2 * (cell % stride) >= stride { total - 1 - cell } else { cell };
            classes.entry(cell % stride).or_default().push(reversed(cell / stride, total / stride));
        }
        classes
    }

    /// The cheapest tasks for its cells. There are none if no arithmetic has enough bits.
    pub fn tasks(&self, factor: &DenseFactor, is_real: bool) -> Vec<Task> {
        let (&Self { ring, gain, .. }, longest) = (self, (self.ring.cells / GRAIN).max(1));
        let task = |first, stride, arithmetic| Task {
            factor: self.factor,
            ring,
            first,
            stride,
            gain,
            arithmetic,
            rows: None,
            work: 0.0,
        };
        let is_fixed = gain > FINE_GAIN;
        let arithmetic = if is_fixed { Arithmetic::Fixed(1) } else { Arithmetic::DoubleDouble };
        let layout = task(0, longest, arithmetic).layout(factor);
        let arithmetic = match PreciseCharts::length_for(&layout, gain - ring.tolerance.log2()) {
            _ if !is_fixed => arithmetic,
            Some(length) => Arithmetic::Fixed(length),
            None => return Vec::new(),
        };
        let room = task_bytes(factor.degree() as u64, true) as usize;
        let price = |stride: usize| {
            let (count, mut sizes) = (ring.cells / stride, Vec::new());
            let fold = |first: usize| if is_real { first.min(stride - 1 - first) } else { first };
            if count * PLAIN_CHART_BYTES <= room {
                let mut firsts: Vec<_> =
                    self.cells.iter().map(|cell| fold(cell % stride)).collect();
                firsts.sort_unstable();
                sizes.extend(firsts.chunk_by(|a, b| a == b).map(<[usize]>::len));
            }
            let fits = sizes
                .iter()
                .max()
                .is_some_and(|&rows| arithmetic.bytes(&layout, count, rows) <= room);
            fits.then(|| {
                sizes.iter().map(|&rows| arithmetic.work(&layout, count, rows)).sum::<f64>()
            })
        };
        let prices =
            (0..=longest.ilog2()).filter_map(|level| Some((price(1 << level)?, 1 << level)));
        let stride = prices.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(longest, |best| best.1);
        let with_rows = |(first, mut rows): (usize, Vec<usize>)| {
            rows.sort_unstable();
            rows.dedup();
            let work = arithmetic.work(&layout, ring.cells / stride, rows.len());
            Task { rows: Some(rows), work, ..task(first, stride, arithmetic) }
        };
        self.classes(stride, is_real).into_iter().map(with_rows).collect()
    }
}
