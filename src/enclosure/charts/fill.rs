//! The input of the FFT, and the bound on all errors of the models that come out of it.
//!
//! Let s be the first power of the band, n = j − m, and β_j = a_j·c^(j−s)/2^E, where E makes the largest
//! about 1. Row i gets, in column t, the sum of β_j·binomial(n, t)·Rᵗ over the j − s that are i modulo M.
//!
//! A model errs in four ways, where u is the roundoff and K the number of orders.
//!
//! - By rounding, the coefficient of order t errs by at most (14 + 6t + F + 5·log₂M)·u times the sum of the moduli of
//!   its terms. F is the number of terms that are added into one input of the FFT.
//! - From order K on, each Taylor coefficient of a term is at most ρ = R·(|n| + K)/(K + 1) times the one before. The
//!   band is cut to where ρ ≤ 31/32, and the geometric series is summed.
//! - Each term outside the band is bounded by a power of two above |β_j|·(1 ± R)ⁿ.
//! - A constant 2^-150 covers underflow, and the terms that are too small to be added up.

use super::powers::{Powers, log2};
use super::terms::{DenseFactor, Mantissas};
use super::{GRAIN, Layout};
use crate::arithmetic::{
    Algebra, ComplexOps, Kernel, Lanes, Pack, Real, Vectorized, Wide, load, power_of_two,
};
use crate::support::{Halt, Meter, Resources};
use num_complex::{Complex, Complex64};
use std::ops::Range;

/// Past the last order, the Taylor coefficients of each term of the band fall by at least this factor.
const MAX_RATIO: f64 = 31.0 / 32.0;
/// A β_j is scaled by at least two to this power, which keeps it clear of underflow.
const LEAST_SHIFT: f64 = -400.0;
/// This covers the negligible terms outside the band: 2^25 of them, each below 2^-177. It also covers
/// that scaling and all underflow, since (1 − R)^−|n| is below 2^157 in the band.
const FLOOR: f64 = power_of_two(-150);
/// The roundoffs in a β_j: five in the coefficient, one in each of two powers, and three in each product.
const TERM_ROUNDINGS: f64 = 13.0;
/// And those that each order adds to its weight: the quotient R/(t + 1) takes up to four.
const ORDER_ROUNDINGS: f64 = 6.0;
/// This makes up for the terms of second order in the roundoff, for the roundings in the bound itself, and for
/// the slack of the terms that count as error.
const MARGIN: f64 = 1.01;
/// So many rows are summed at once. Their terms fill whole cache lines, and their sums fit the cache.
const BLOCK_ROWS: usize = 32;

/// The part of the band in which the ratio holds, with a length that fills the lanes.
pub(super) fn usable_band(layout: &Layout) -> Range<usize> {
    let (Layout { pivot, band, reach, .. }, orders) = (layout, layout.orders as f64);
    let farthest = (MAX_RATIO * (orders + 1.0) / reach - orders).min(1e9) as usize - GRAIN;
    let (start, end) =
        (band.start.max(pivot.saturating_sub(farthest)), band.end.min(pivot + farthest));
    start..start + (end - start).next_multiple_of(GRAIN)
}

/// log₂|c|.
pub(super) fn log_modulus(layout: &Layout) -> f64 {
    log2(Wide::from(layout.center.re).hypot(layout.center.im.into()))
}

/// A bound on the terms outside the `band` on the whole chart, over two to the `scale`. It includes [`FLOOR`].
pub(super) fn outside_band(
    factor: &DenseFactor,
    layout: &Layout,
    band: &Range<usize>,
    log_radius: f64,
    scale: f64,
) -> f64 {
    // There, |1 + R·w|ⁿ is largest at w = −1 for n < 0, and at w = 1 for n > 0.
    let side = |powers: Range<usize>, edge: f64| {
        let growth = log2(edge.into());
        let offset = -scale - band.start as f64 * log_radius - layout.pivot as f64 * growth;
        factor.sum_above(powers, offset, log_radius + growth)
    };
    side(0..band.start, 1.0 - layout.reach)
        + side(band.end..factor.degree() + 1, 1.0 + layout.reach)
        + FLOOR
}

/// The band that is used, log₂|c|, and the exponent E.
pub(super) fn normalization(factor: &DenseFactor, layout: &Layout) -> (Range<usize>, f64, f64) {
    let band = usable_band(layout);
    let log_radius = log_modulus(layout);
    (band.clone(), log_radius, factor.peak(band, log_radius).ceil())
}

/// Fills the rows, and returns the coefficients of the error bound for the models after the FFT.
pub(super) fn fill<T: Vectorized>(
    factor: &DenseFactor,
    layout: &Layout,
    resources: Resources,
    rows: &mut [T],
) -> Result<Vec<f64>, Halt> {
    let &Layout { center, count, orders, .. } = layout;
    let (band, log_radius, scale) = normalization(factor, layout);
    let mut errors = resources.backend.run(Fill {
        layout,
        band: band.clone(),
        mantissas: factor.mantissas(),
        exponents: factor.exponents(),
        powers: &Powers::new(center, band.len()),
        scale,
        meter: resources.meter,
        rows,
    })?;

    // A term is rounded in its product with the weight, and in each sum of its row.
    let sums = 1.0 + band.len().div_ceil(count) as f64 + super::fft::roundings(count);
    let roundoff = T::from_f64(1.0, 0).roundoff();
    for (order, error) in errors[..orders].iter_mut().enumerate() {
        *error *=
            roundoff * (TERM_ROUNDINGS + ORDER_ROUNDINGS * order as f64 + sums) + factor.slack();
    }
    errors[0] += outside_band(factor, layout, &band, log_radius, scale);
    Ok(errors.into_iter().map(|error| error * MARGIN).collect())
}

struct Fill<'a, T> {
    layout: &'a Layout,
    band: Range<usize>,
    mantissas: &'a Mantissas<T>,
    exponents: &'a [f64],
    powers: &'a Powers<T>,
    /// The exponent E.
    scale: f64,
    meter: &'a Meter,
    rows: &'a mut [T],
}

impl<T: Copy> Mantissas<T> {
    /// Those from an index on, one in each lane.
    #[inline(always)]
    fn load<R: Pack<Scalar = T>>(&self, like: &R, index: usize) -> Complex<R> {
        Complex::new(
            load(like, &self.re[index..][..R::WIDTH], Clone::clone),
            load(like, &self.im[index..][..R::WIDTH], Clone::clone),
        )
    }
}

impl<T: Vectorized> Fill<'_, T> {
    /// β_j in each lane, from j = s + `index` on.
    #[inline(always)]
    fn terms<L: Lanes>(&self, zero: L, index: usize) -> Complex<T::On<L>> {
        let (like, Powers { step, low, high }) = (T::on(zero), self.powers);
        let (power, near, far) =
            (self.band.start + index, index & (step - 1), index >> step.ilog2());
        let stride = Complex::new(
            T::splat(zero, high.mantissas.re[far]),
            T::splat(zero, high.mantissas.im[far]),
        );
        let mantissa = self.mantissas.load(&like, power).times(&low.mantissas.load(&like, near));
        // By the choice of E this integer is at most 1.
        let shift = zero.load(&self.exponents[power..])
            + zero.load(&low.exponents[near..])
            + zero.splat(high.exponents[far] - self.scale);
        mantissa.times(&stride).scaled(shift.at_least(zero.splat(LEAST_SHIFT)).power_of_two())
    }
}

impl<T: Vectorized> Kernel for Fill<'_, T> {
    /// For each order, the sum of the moduli of its terms. Last comes the sum over all higher orders.
    type Output = Result<Vec<f64>, Halt>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let (&Layout { count, reach, orders, pivot, .. }, like) = (self.layout, T::on(zero));
        let (one, origin) = (zero.splat(1.0), Complex::new(like.clone(), like.clone()));
        let (mut ratios, mut sizes) = (Vec::with_capacity(orders), vec![zero; orders + 1]);
        for order in 1..=orders {
            ratios.push(like.constant(reach).over(&like.constant(order as f64)));
        }
        let lanes = zero.gather(|lane| lane as f64 + self.band.start as f64 - pivot as f64);
        let block_rows = BLOCK_ROWS.min(count);
        let mut sums = vec![origin.clone(); block_rows / L::WIDTH * orders];
        for first in (0..count).step_by(block_rows) {
            if first.is_multiple_of(BLOCK_ROWS * BLOCK_ROWS) {
                self.meter.charge(0)?;
            }
            sums.fill(origin.lift(Complex64::ZERO));
            for fold in (first..self.band.len()).step_by(count) {
                let indices = (fold..self.band.len()).step_by(L::WIDTH);
                for (index, sums) in indices.zip(sums.chunks_exact_mut(orders)) {
                    let (term, n) = (self.terms(zero, index), lanes + zero.splat(index as f64));
                    let (size, mut weight, mut factor) =
                        (term.modulus_above(), like.constant(1.0), n);
                    for ((sum, total), ratio) in sums.iter_mut().zip(&mut sizes).zip(&ratios) {
                        sum.re = term.re.times_plus(&weight, &sum.re);
                        sum.im = term.im.times_plus(&weight, &sum.im);
                        *total = size.multiply_add(weight.size(), *total);
                        weight = weight.times(&T::of_lanes(factor).times(ratio));
                        factor = factor - one;
                    }
                    // The rest is below a geometric series, since (|n| + t)/(t + 1) falls with t for n ≠ 0.
                    let ratio =
                        (n.absolute() + zero.splat(orders as f64)).by(reach / (orders + 1) as f64);
                    sizes[orders] = size.multiply_add(weight.size() / (one - ratio), sizes[orders]);
                }
            }
            let block = self.rows[2 * orders * first..].chunks_exact_mut(2 * orders * L::WIDTH);
            for (rows, sums) in block.zip(sums.chunks_exact(orders)) {
                for (order, sum) in sums.iter().enumerate() {
                    sum.re.scatter(|lane, part| rows[2 * lane * orders + order] = part);
                    sum.im.scatter(|lane, part| rows[(2 * lane + 1) * orders + order] = part);
                }
            }
        }
        let mut totals = Vec::with_capacity(sizes.len());
        for size in sizes {
            totals.push(size.sum());
        }
        Ok(totals)
    }
}
