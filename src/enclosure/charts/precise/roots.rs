//! Roots of unity in any precision, and the fast Fourier transform in fixed point.

use super::super::powers::{powers, unit_root};
use super::float_precision;
use crate::arithmetic::fixed::{self, Digit, with_known_length};
use crate::arithmetic::{BigFloat, ComplexOps, checkpoint};
use num_complex::Complex;

/// The powers of ω = exp(2πi/M).
pub(super) struct PreciseRoots {
    /// ωᵏ is `low[k % low.len()]` times `high[k / low.len()]`.
    low: Vec<Complex<BigFloat>>,
    high: Vec<Complex<BigFloat>>,
    /// The first M/2 in fixed point, each within `product_error` units.
    turns: Vec<Digit>,
    length: usize,
}

impl PreciseRoots {
    /// `order` is a power of two from 4 to 2^25.
    pub fn new(order: usize, length: usize) -> Self {
        let step = 1 << (order.ilog2() / 2);
        let (low, stride) = powers(&unit_root(order, float_precision(length)), step);
        let high = powers(&stride, order / step).0;
        let (mut near, mut far) = (vec![[0; 2]; step * length], vec![[0; 2]; length]);
        near.chunks_exact_mut(length).zip(&low).for_each(|(a, z)| fixed::set(a, z, 0));
        let mut turns = near.repeat(order / step / 2);
        for (block, z) in turns.chunks_exact_mut(step * length).zip(&high) {
            checkpoint((2 * step * length * length) as u64);
            fixed::set(&mut far, z, 0);
            block.chunks_exact_mut(length).for_each(|turn| fixed::multiply(turn, &far));
        }
        Self { low, high, turns, length }
    }

    pub fn get(&self, power: usize) -> Complex<BigFloat> {
        self.low[power % self.low.len()].times(&self.high[power / self.low.len()])
    }

    /// Replaces M numbers x_n of that `length` by Σ x_n·ω^(nk), with the k in bit-reversed order. Their moduli
    /// must add up to less than 1/2.
    ///
    /// A butterfly errs by its product and its root of unity, which is less than twice `product_error`. Fewer
    /// than M butterflies lead to an output, and each error arrives there times a root of unity.
    pub fn transform(&self, numbers: &mut [Digit], length: usize) {
        with_known_length!(length, self.passes(numbers, length));
    }

    #[inline(always)]
    fn passes(&self, numbers: &mut [Digit], length: usize) {
        let count = numbers.len() / length;
        for level in 0..count.ilog2() {
            checkpoint((count * length * length) as u64);
            let (half, stride) = ((count >> (level + 1)) * length, self.length << level);
            for part in numbers.chunks_exact_mut(2 * half) {
                let (front, back) = part.split_at_mut(half);
                let pairs = front.chunks_exact_mut(length).zip(back.chunks_exact_mut(length));
                for (index, (a, b)) in pairs.enumerate() {
                    fixed::butterfly(a, b, &self.turns[index * stride..][..length]);
                }
            }
        }
    }
}
