//! Charts: short Taylor models of a long polynomial, many at once from one FFT.
//!
//! A group has M charts, whose centers c_k = c·ωᵏ lie evenly on a circle about 0. Chart k models
//!
//! ```text
//! q(w) = γ·p(c_k·(1 + R·w)) / (1 + R·w)^m   on the disk |w| ≤ 1,
//! ```
//!
//! where γ ≠ 0 is a constant of the chart. The *reach* R is below 1, so q has the roots of p there. The
//! *pivot* m is a power near those of the largest terms, which makes q vary slowly. The coefficient of wᵗ is
//! Σ a_j·cʲ·binomial(j − m, t)·Rᵗ·ω^(jk), which for each t is a Fourier transform over j.
//!
//! The caller chooses the [`Layout`]. A bad one makes the enclosures wide, but never wrong.

mod evaluate;
mod fft;
mod fill;
mod powers;
mod precise;
mod terms;
#[cfg(test)]
mod tests;

pub use powers::UnitRoots;
pub use precise::PreciseCharts;
pub use terms::DenseFactor;

use crate::arithmetic::{DoubleDouble, Scalar, Vectorized, nearest, power_of_two};
use crate::support::{Halt, Resources};
use num_complex::{Complex, Complex64};
use std::f64::consts::TAU;
use std::ops::Range;

/// The numbers of charts and of orders are multiples of this, which no register has more lanes than.
pub const GRAIN: usize = 8;
/// The most Taylor orders of a chart in `f64` or double-double.
pub const MAX_ORDERS: usize = 96;
/// The range of the reach.
pub const REACHES: Range<f64> = power_of_two(-40)..0.25;
/// The centers are within two to the power of ± this.
pub const MAX_LOG_CENTER: i32 = 1010;

/// Where the charts of a group lie, and which terms they are made of.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The center c of the first chart.
    pub center: Complex64,
    /// The number M of charts: a power of two.
    pub count: usize,
    /// The reach R: a chart has this radius, relative to the modulus of its center.
    pub reach: f64,
    /// The pivot m.
    pub pivot: usize,
    /// The powers whose terms are modelled. All others count as error.
    pub band: Range<usize>,
    /// The number of Taylor coefficients of a chart.
    pub orders: usize,
}

impl Layout {
    fn is_valid(&self, degree: usize) -> bool {
        let sizes = power_of_two(-MAX_LOG_CENTER)..power_of_two(MAX_LOG_CENTER);
        sizes.contains(&self.center.l1_norm())
            && self.count.is_power_of_two()
            && (GRAIN..=1 << 25).contains(&self.count)
            && REACHES.contains(&self.reach)
            && self.band.contains(&self.pivot)
            && self.band.end <= degree + 1
            && self.orders.is_multiple_of(GRAIN)
            && (GRAIN..=1 << 16).contains(&self.orders)
    }

    /// The chart in a row, or the row of a chart. The FFT leaves them in bit-reversed order.
    #[inline(always)]
    fn reversed(&self, index: usize) -> usize {
        index.reverse_bits() >> (usize::BITS - self.count.ilog2())
    }

    /// The chart whose center is nearest. No bound depends on that.
    #[inline(never)]
    fn nearest_chart<T: Scalar>(&self, z: &Complex<T>, first_angle: f64) -> usize {
        let count = self.count;
        ((nearest(z).arg() - first_angle) / TAU * count as f64 + (2 * count) as f64 + 0.5) as usize
            % count
    }
}

/// The models of one group of charts, with coefficients in `T`.
pub struct Charts<'a, T> {
    layout: Layout,
    roots: &'a UnitRoots,
    resources: Resources<'a>,
    multiplicity: u64,
    /// A row for each chart: the real parts of its coefficients, and then the imaginary parts.
    rows: Vec<T>,
    /// For |w| ≤ 1, q differs from its model by at most Σ `errors[t]`·|w|ᵗ, and by the rounding of each
    /// coefficient to `T`.
    errors: Vec<f64>,
}

impl<'a, T: Vectorized> Charts<'a, T> {
    /// Builds the charts in the memory of `rows`.
    ///
    /// # Panics
    /// If the layout is outside the limits of this module.
    pub fn new(
        factor: &DenseFactor,
        (layout, roots): (Layout, &'a UnitRoots),
        resources: Resources<'a>,
        mut rows: Vec<T>,
    ) -> Result<Self, Halt> {
        let fits = layout.count <= roots.order() && layout.orders <= MAX_ORDERS;
        assert!(layout.is_valid(factor.degree()) && fits, "{layout:?}");
        rows.resize(2 * layout.orders * layout.count, T::from_f64(0.0, 0));
        let errors = fill::fill(factor, &layout, resources, &mut rows)?;
        fft::transform(&mut rows, 2 * layout.orders, roots, resources)?;
        Ok(Self { layout, roots, resources, multiplicity: factor.multiplicity(), rows, errors })
    }

    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// The real and then the imaginary parts of the coefficients in a row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> &[T] {
        &self.rows[2 * self.layout.orders * row..][..2 * self.layout.orders]
    }

    /// A bound on the error of each model on its whole disk, but for its rounding to `T`.
    pub fn error(&self) -> f64 {
        self.errors.iter().sum::<f64>() * (1.0 + power_of_two(-40))
    }

    /// About the center of the chart in a row.
    pub fn center(&self, row: usize) -> Complex64 {
        self.layout.center * nearest(&self.roots.get(self.layout.reversed(row), self.layout.count))
    }

    /// Its memory, for the next group.
    pub fn into_rows(self) -> Vec<T> {
        self.rows
    }
}

impl<'a> Charts<'a, DoubleDouble> {
    /// The same charts rounded to `f64`, in the memory of `rows`. All cancellation is in the FFT, so they
    /// are as accurate as `f64` can use.
    pub fn narrowed(&self, mut rows: Vec<f64>) -> Charts<'a, f64> {
        rows.clear();
        rows.extend(self.rows.iter().map(|part| part.high()));
        let Self { roots, resources, multiplicity, .. } = *self;
        let (layout, errors) = (self.layout.clone(), self.errors.clone());
        Charts { layout, roots, resources, multiplicity, rows, errors }
    }
}
