//! The coefficients of precise charts, order by order, and the bound on their errors.
//!
//! Let s be the first power of the band, n = j − m, and β_j = a_j·c^(j−s). The *term* of order t is
//! v_j = β_j·n·(n − 1)···(n − t + 1)/2^(E + s_t). The shift s_t keeps that product below 2^s_t, and E makes the
//! moduli of the terms add up to less than 0.37. So a step to the next order takes only a short factor. The
//! coefficient of wᵗ is the Fourier transform of the terms, times the *weight* Rᵗ·2^s_t/t!.
//!
//! With L digits, let r = 2L + 4 bound the error of a product. A term of order 0 errs by less than 2r units, and one of
//! order t by less than 5r + 3t, in the unit of the digits that this order keeps. The transform adds less than 2r units
//! for each of the M charts. The weight multiplies both errors, and its own rounding and product add r units of the
//! full length. The orders that are left out and the terms outside the band make up the rest of the bound.

use super::super::fill::{log_modulus, outside_band, usable_band};
use super::super::powers::BigPowers;
use super::super::terms::exponent_of;
use super::super::{DenseFactor, Layout};
use super::roots::PreciseRoots;
use super::{MARGIN, float_precision, product_error};
use crate::arithmetic::fixed::{self, DIGIT_BITS, Digit, MAX_UNCARRIED, with_known_length};
use crate::arithmetic::{BigFloat, Real, Scalar, Size, Wide, checkpoint, to_wide};
use num_complex::Complex;
use std::ops::Range;

/// Each of the three factors of a β_j has parts of at most 2, and is stored over two to this power.
const FACTOR_SHIFT: i64 = 2;
/// The product of the three is then below this in modulus.
const TERM_MODULUS: f64 = 0.36;
/// The exponent of a term that is 0.
const NO_EXPONENT: i64 = i64::MIN / 2;
/// About log₂ of the units by which a term errs, and of the spread of the weights.
const ROUNDING_BITS: f64 = 10.0;

/// The largest |n| in a band.
fn farthest(layout: &Layout, band: &Range<usize>) -> usize {
    (layout.pivot - band.start).max(band.end - 1 - layout.pivot)
}

/// About log₂ of the largest weight.
fn weight_bits(layout: &Layout, band: &Range<usize>) -> f64 {
    (farthest(layout, band) + layout.orders) as f64 * layout.reach * std::f64::consts::LOG2_E
}

/// About the bits that keep the rounding errors of each term so many `bits` below the largest.
pub(super) fn needed_bits(layout: &Layout, bits: f64) -> f64 {
    let band = usable_band(layout);
    let headroom = (band.len() as f64).log2() + 3.0 * FACTOR_SHIFT as f64;
    bits + headroom + weight_bits(layout, &band) + ROUNDING_BITS
}

/// The coefficients of some rows, and the bound on the error of their models for |w| ≤ 1.
pub(super) struct Models {
    pub coefficients: Vec<Digit>,
    pub error: Wide,
}

/// How one order is computed.
struct Order {
    /// s_(t+1) − s_t.
    shift: u32,
    weight: BigFloat,
    /// The digits of its terms. No later order has more.
    length: usize,
}

/// The terms of a band, before the first transform.
pub(super) struct Columns<'a> {
    layout: &'a Layout,
    band: Range<usize>,
    length: usize,
    /// Each within twice `product_error` units.
    terms: Vec<Digit>,
    /// A bound on the orders that are left out and on the terms outside the band, over 2^E.
    truncation: Wide,
}

impl<'a> Columns<'a> {
    pub fn new(factor: &DenseFactor, layout: &'a Layout, length: usize) -> Self {
        let (band, precision) = (usable_band(layout), float_precision(length));
        let powers = BigPowers::new(layout.center, band.len(), precision);
        let low = Factors::new(&powers.low, powers.twos, length);
        let high = Factors::new(&powers.high, powers.twos * powers.step as i64, length);
        let mut terms = vec![[0; 2]; band.len() * length];
        let mut exponents = vec![NO_EXPONENT; band.len()];
        for (power, a) in factor.coefficients(band.clone(), precision) {
            checkpoint((200 + 4 * length * length) as u64);
            let (index, own) = (power - band.start, exponent_of(&to_wide(&a)));
            let (term, near, far) =
                (&mut terms[index * length..][..length], index % powers.step, index / powers.step);
            fixed::set(term, &a, -own - FACTOR_SHIFT);
            fixed::multiply(term, &low.digits[near * length..]);
            fixed::multiply(term, &high.digits[far * length..]);
            exponents[index] = own + low.exponents[near] + high.exponents[far] + 3 * FACTOR_SHIFT;
        }
        let top = exponents.iter().copied().filter(|&e| e != NO_EXPONENT).max().unwrap_or(0);
        let scale = top + i64::from(band.len().next_power_of_two().ilog2());
        for (term, exponent) in terms.chunks_exact_mut(length).zip(&exponents) {
            fixed::shift_down(term, (scale - exponent) as u64);
        }
        // The sum outside the band is taken in units of the heaviest order, where it is within the range of `f64`.
        let unit = fixed::unit(length) * Wide::new(1.0, weight_bits(layout, &band) as i64);
        let units = (scale + unit.parts().1) as f64;
        let outside = outside_band(factor, layout, &band, log_modulus(layout), units);
        let sizes = exponents
            .iter()
            .map(|&e| (e != NO_EXPONENT).then(|| Wide::new(TERM_MODULUS, e - scale)));
        let truncation = unit.by(outside) + higher_orders(layout, &band, sizes);
        Self { layout, band, length, terms, truncation }
    }

    /// The orders, with their weights over a power of two that brings Σ (t + 1)·weight below 1. That power is
    /// returned too.
    fn orders(&self) -> (Vec<Order>, Wide) {
        let (Self { layout, length, .. }, bits) = (self, float_precision(self.length).bits());
        let largest = (farthest(layout, &self.band) + layout.orders) as f64;
        let (mut weight, mut orders) = (BigFloat::from_f64(1.0, bits), Vec::new());
        // The t-th power of the largest factor, over 2^s_t. It stays between 1/2 and 1.
        let (mut growth, mut total) = (0.5, Wide::from(0.0));
        for order in 1..=layout.orders {
            let (mantissa, exponent) =
                Wide::from(if order == 1 { largest } else { growth * largest }).parts();
            let shift = exponent as u32 + 1;
            let factor = weight.constant(layout.reach * f64::from(1u32 << shift));
            let next = weight.times(&factor).over(&weight.constant(order as f64));
            (growth, total) = (mantissa / 2.0, total + weight.size().by(order as f64));
            orders.push(Order { shift, weight: std::mem::replace(&mut weight, next), length: 1 });
        }
        let (scale, mut needed) = (Wide::new(1.0, -total.parts().1 - 1), 1);
        let heaviest =
            orders.iter().map(|order| order.weight.size()).fold(0.0.into(), Wide::at_least);
        for order in orders.iter_mut().rev() {
            let spare = (heaviest / order.weight.size()).parts().1 as usize / DIGIT_BITS as usize;
            needed = needed.max(length.saturating_sub(spare));
            (order.length, order.weight) = (needed, order.weight.scaled(scale));
        }
        (orders, scale)
    }

    pub fn models(mut self, roots: &PreciseRoots, rows: &[usize]) -> Models {
        let (&Layout { count, orders: order_count, .. }, full) = (self.layout, self.length);
        let ((orders, scale), rounding) = (self.orders(), product_error(full));
        let mut coefficients = vec![[0; 2]; rows.len() * order_count * full];
        let (mut error, mut column, mut weight) =
            (self.truncation * scale, Vec::new(), vec![[0; 2]; full]);
        for (index, order) in orders.iter().enumerate() {
            let length = order.length;
            column.clear();
            column.resize(count * length, [0; 2]);
            with_known_length!(length, self.fold_and_step(&mut column, length, index, order.shift));
            roots.transform(&mut column, length);
            fixed::set(
                &mut weight,
                &Complex::new(order.weight.clone(), order.weight.constant(0.0)),
                0,
            );
            checkpoint((2 * rows.len() * full * full) as u64);
            with_known_length!(full, {
                for (model, row) in coefficients.chunks_exact_mut(order_count * full).zip(rows) {
                    let coefficient = &mut model[index * full..][..full];
                    coefficient[..length].copy_from_slice(&column[row * length..][..length]);
                    fixed::multiply(coefficient, &weight);
                }
            });
            // Each step cuts and rounds a term by less than 1.45 units. No run of steps multiplies it by over 2.01.
            let of_terms = self.band.len() as f64 * (5.0 * rounding + 3.0 * index as f64);
            let of_column = fixed::unit(length).by(of_terms + 2.0 * rounding * count as f64);
            error = error + of_column * order.weight.size() + fixed::unit(full).by(rounding);
        }
        Models { coefficients, error: error.by(MARGIN) }
    }

    /// Adds the terms of an order into the inputs of its transform, and turns them into those of the next.
    #[inline(always)]
    fn fold_and_step(&mut self, column: &mut [Digit], length: usize, order: usize, shift: u32) {
        let first = self.band.start as i64 - self.layout.pivot as i64 - order as i64;
        let (count, full) = (self.layout.count, self.length);
        for (lap, terms) in self.terms.chunks_mut(MAX_UNCARRIED * count * full).enumerate() {
            checkpoint(2 * terms.len() as u64);
            let start = first + (lap * MAX_UNCARRIED * count) as i64;
            for (index, term) in terms.chunks_exact_mut(full).enumerate() {
                let term = &mut term[..length];
                fixed::add_without_carry(
                    &mut column[(index & (count - 1)) * length..][..length],
                    term,
                );
                fixed::scale(term, (start + index as i64) << (DIGIT_BITS - shift));
            }
            column.chunks_exact_mut(length).for_each(fixed::carry);
        }
    }
}

/// Numbers, each as its digits times two to its exponent and to `FACTOR_SHIFT`.
struct Factors {
    digits: Vec<Digit>,
    exponents: Vec<i64>,
}

impl Factors {
    /// The number at index k is taken times two to the power k·`twos`.
    fn new(numbers: &[Complex<BigFloat>], twos: i64, length: usize) -> Self {
        let (mut digits, mut exponents) = (vec![[0; 2]; numbers.len() * length], Vec::new());
        for ((digits, z), k) in digits.chunks_exact_mut(length).zip(numbers).zip(0..) {
            let exponent = exponent_of(&to_wide(z));
            fixed::set(digits, z, -exponent - FACTOR_SHIFT);
            exponents.push(exponent + k * twos);
        }
        Self { digits, exponents }
    }
}

/// A bound on all orders from K on, for terms of the band that have at most those `sizes`, or are 0.
///
/// For N ≥ |n| the series of (1 − R·w)^−N dominates that of (1 + R·w)ⁿ. For any x in [1, 1/R), its coefficients
/// from K on add up to at most x^−K·(1 − R·x)^−N. Take R·x = K/(N + K), which is at least R in the band.
fn higher_orders(
    layout: &Layout,
    band: &Range<usize>,
    sizes: impl Iterator<Item = Option<Wide>>,
) -> Wide {
    let (orders, most) = (layout.orders as f64, farthest(layout, band));
    if layout.reach * (most as f64 + orders) > orders {
        return f64::INFINITY.into();
    }
    let (mut sum, mut known, mut share) = (Wide::from(0.0), 0, Wide::from(0.0));
    for (power, size) in band.clone().zip(sizes) {
        // Neighbours share an N of eight bits, and its powers.
        let distance = power.abs_diff(layout.pivot).max(1);
        let far = distance.next_multiple_of(1 << distance.ilog2().saturating_sub(7)).min(most);
        if far != known {
            let total = far as f64 + orders;
            known = far;
            share = Wide::from(layout.reach * total / orders).pow(layout.orders as u64)
                * Wide::from(total / far as f64).pow(far as u64);
        }
        sum = size.map_or(sum, |size| sum + size * share);
    }
    sum
}
