//! Charts in any precision, in [fixed point](crate::arithmetic::fixed). Only the rows that are asked for are kept.
//!
//! The orders are transformed one after another, so a high order, which matters little, has few digits.

mod columns;
mod evaluate;
mod roots;
#[cfg(test)]
mod tests;

use super::{Charts, DenseFactor, GRAIN, Layout, MAX_ORDERS, UnitRoots};
use crate::arithmetic::fixed::{self, DIGIT_BITS, Digit, MAX_DIGITS};
use crate::arithmetic::{
    BigFloat, Claim, ComplexOps, Precision, Real, Size, Wide, checkpoint, converted, power_of_two,
};
use crate::support::Resources;
use columns::{Columns, Models};
use num_complex::Complex;
use roots::PreciseRoots;

/// With fewer orders, the band would be too long for the bound on the orders that are left out.
pub const LEAST_PRECISE_ORDERS: usize = 32;
/// The error of charts that were rounded to `f64`, which is nothing beside that rounding.
const NARROWED_ERROR: f64 = power_of_two(-100);
/// This makes up for the roundings in a bound itself.
const MARGIN: f64 = 1.01;

/// The units by which one product of numbers of that length errs at most, with 4 to spare for a factor.
fn product_error(length: usize) -> f64 {
    2.0 * length as f64 + 4.0
}

/// The precision of all that is computed in floating point. A power up to 2^25, over a reach down to 2^-40,
/// then errs by less than 2^-8 units.
fn float_precision(length: usize) -> Precision {
    Precision::new(DIGIT_BITS * length as u32 + 80)
}

/// What is known of one model besides its coefficients c_t.
struct Row {
    row: usize,
    /// 1/(R·c_k).
    inverse: Complex<BigFloat>,
    /// About Σ |c_t|.
    size: Wide,
    /// An upper bound on Σ t·(t − 1)·|c_t|.
    bend: Wide,
}

/// Some models of one group of charts. Σ (t + 1)·|c_t| is below 1/2 in each.
pub struct PreciseCharts<'a> {
    layout: Layout,
    resources: Resources<'a>,
    multiplicity: u64,
    /// In ascending order.
    rows: Vec<Row>,
    /// The digits of each number.
    length: usize,
    /// For each of the rows, its coefficients.
    coefficients: Vec<Digit>,
    /// For |w| ≤ 1, q differs from its model by at most this.
    error: Wide,
    _claim: Claim,
}

impl<'a> PreciseCharts<'a> {
    /// The digits that keep the rounding errors of each term about so many `bits` below the largest, if
    /// there can be so many.
    pub fn length_for(layout: &Layout, bits: f64) -> Option<usize> {
        let length = (columns::needed_bits(layout, bits) / f64::from(DIGIT_BITS)).ceil();
        (length <= MAX_DIGITS as f64).then_some(length.max(1.0) as usize)
    }

    /// The charts in those `rows`, with numbers of that `length`. It has checkpoints.
    ///
    /// # Panics
    /// If the layout is outside the limits of this module, or the rows do not ascend within it.
    pub fn new(
        factor: &DenseFactor,
        layout: Layout,
        rows: &[usize],
        length: usize,
        resources: Resources<'a>,
    ) -> Self {
        assert!(layout.is_valid(factor.degree()) && layout.orders >= LEAST_PRECISE_ORDERS);
        assert!((1..=MAX_DIGITS).contains(&length));
        assert!(rows.is_sorted_by(|a, b| a < b) && rows.last() < Some(&layout.count));
        let _claim = Claim::of(rows.len() * layout.orders * length * size_of::<Digit>());
        let roots = PreciseRoots::new(layout.count, length);
        let Models { coefficients, error } =
            Columns::new(factor, &layout, length).models(&roots, rows);
        let center: Complex<BigFloat> = converted(&layout.center, float_precision(length));
        let inverse = center.times_real(&center.re.constant(layout.reach)).reciprocal();
        let describe = |(&row, model): (&usize, &[Digit])| {
            checkpoint(20 * layout.orders as u64);
            let (mut size, mut bend) = (Wide::from(0.0), Wide::from(0.0));
            for (order, coefficient) in model.chunks_exact(length).enumerate() {
                let (norm, order) = (fixed::to_wide(coefficient).taxicab(), order as f64);
                (size, bend) = (size + norm, bend + norm.by(order * (order - 1.0).abs()));
            }
            let inverse = roots.get(layout.reversed(row)).mirrored().times(&inverse);
            Row { row, inverse, size, bend: bend.by(MARGIN) }
        };
        let models = coefficients.chunks_exact(layout.orders * length);
        let (rows, multiplicity) =
            (rows.iter().zip(models).map(describe).collect(), factor.multiplicity());
        Self { layout, resources, multiplicity, rows, length, coefficients, error, _claim }
    }

    fn place_of(&self, row: usize) -> Option<usize> {
        self.rows.binary_search_by_key(&row, |known| known.row).ok()
    }

    /// The coefficients of the model at a place in the list of rows.
    fn model(&self, place: usize) -> &[Digit] {
        let size = self.layout.orders * self.length;
        &self.coefficients[place * size..][..size]
    }

    /// The error of the model in a row, as a share of its size.
    pub fn blur(&self, row: usize) -> Wide {
        self.place_of(row).map_or(f64::INFINITY.into(), |place| self.error / self.rows[place].size)
    }

    /// The same charts rounded to `f64`, in the memory of `rows`. Each is scaled by a power of two, so that
    /// all have one bound on their error. The rows that were not asked for are NaN, and prove nothing.
    pub fn narrowed(&self, roots: &'a UnitRoots, mut rows: Vec<f64>) -> Charts<'a, f64> {
        let orders = self.layout.orders.min(MAX_ORDERS) / GRAIN * GRAIN;
        assert!(self.layout.count <= roots.order());
        rows.clear();
        rows.resize(2 * orders * self.layout.count, f64::NAN);
        for (place, known) in self.rows.iter().enumerate() {
            checkpoint(20 * self.layout.orders as u64);
            let (kept, rest) = self.model(place).split_at(orders * self.length);
            let rest = rest.chunks_exact(self.length).map(|c| fixed::to_wide(c).taxicab());
            let error = rest.fold(self.error, |sum, size| sum + size).by(MARGIN);
            if !error.is_finite() {
                continue;
            }
            // The scaled error is below half of the bound. The rest covers underflow.
            let largest = known.size.at_least(error.by(2.0 / NARROWED_ERROR));
            let scale = Wide::new(1.0, -largest.parts().1 - 1);
            let (re, im) = rows[2 * orders * known.row..][..2 * orders].split_at_mut(orders);
            for (order, coefficient) in kept.chunks_exact(self.length).enumerate() {
                let value = fixed::to_wide(coefficient).scaled(scale);
                (re[order], im[order]) = (value.re.to_f64(), value.im.to_f64());
            }
        }
        let mut errors = vec![0.0; orders + 1];
        errors[0] = NARROWED_ERROR;
        let (layout, Self { resources, multiplicity, .. }) =
            (Layout { orders, ..self.layout.clone() }, self);
        Charts { layout, roots, resources: *resources, multiplicity: *multiplicity, rows, errors }
    }
}
