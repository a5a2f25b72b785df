//! The Fourier transform over a prime field. It is exact, and turns a product of sequences into products of numbers.

use super::field::{Field, reduced};
use crate::arithmetic::{Claim, checkpoint};

/// So many elements stay in the cache, and are transformed level by level.
const BLOCK: usize = 1 << 10;

/// Takes polynomials modulo x^n − 1 to their values at the roots of unity, and back.
pub struct Transform {
    field: Field,
    /// Block k of any level holds a remainder modulo x^m − `roots[k]`².
    roots: Vec<u64>,
}

impl Transform {
    /// The transform whose length n is the least power of two that is at least `length`, and 2.
    pub fn new(field: Field, length: usize) -> Self {
        let mut roots = vec![field.element(1)];
        while 2 * roots.len() < length {
            let (known, root) = (roots.len(), field.root_of_unity(4 * roots.len() as u64));
            roots.extend_from_within(..);
            roots[known..].iter_mut().for_each(|x| *x = field.times(*x, root));
        }
        Self { field, roots }
    }

    /// About the nanoseconds of one transform of that length, with its share of the products.
    pub fn work(length: usize) -> u64 {
        let length = length.next_power_of_two() as u64;
        500 + length * u64::from(length.ilog2() + 6) * 2 / 3
    }

    /// The values of the polynomial with these coefficients.
    pub fn values(&self, coefficients: &[u64]) -> Vec<u64> {
        let mut data = vec![0; 2 * self.roots.len()];
        for chunk in coefficients.chunks(data.len()) {
            data.iter_mut().zip(chunk).for_each(|(sum, &a)| *sum = self.field.plus(*sum, a));
        }
        self.run::<true>(&mut data, 0);
        let prime = self.field.prime;
        data.iter_mut().for_each(|x| *x = reduced(reduced(*x, 2 * prime), prime));
        data
    }

    /// The n coefficients of the polynomial with these values.
    pub fn coefficients(&self, mut data: Vec<u64>) -> Vec<u64> {
        // The transposed transform undoes it, but for the order and a factor n.
        self.run::<false>(&mut data, 0);
        data[1..].reverse();
        let field = self.field;
        let scale = field.element(field.prime - field.prime / data.len() as u64);
        data.iter_mut().for_each(|x| *x = field.times(*x, scale));
        data
    }

    /// The product of two polynomials, modulo x^n − 1.
    pub fn product(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        // The roots, the values of both factors, and the products that other primes have given.
        let _claim = Claim::of(9 * size_of_val(&self.roots[..]));
        let mut values = self.values(a);
        let others = if a == b { values.clone() } else { self.values(b) };
        values.iter_mut().zip(others).for_each(|(x, y)| *x = self.field.times(*x, y));
        self.coefficients(values)
    }

    fn run<const FORWARD: bool>(&self, data: &mut [u64], block: usize) {
        let length = data.len();
        checkpoint(4 * length as u64);
        if length <= BLOCK {
            for level in 0..length.ilog2() {
                let depth = if FORWARD { level } else { length.ilog2() - 1 - level };
                // A length that is known at compile time saves the short loops their overhead.
                match length >> depth {
                    2 => self.level::<FORWARD>(data, 2, block << depth),
                    4 => self.level::<FORWARD>(data, 4, block << depth),
                    size => self.level::<FORWARD>(data, size, block << depth),
                }
            }
            return;
        }
        if FORWARD {
            self.level::<FORWARD>(data, length, block);
        }
        for (half, block) in data.chunks_mut(length / 2).zip(2 * block..) {
            self.run::<FORWARD>(half, block);
        }
        if !FORWARD {
            self.level::<FORWARD>(data, length, block);
        }
    }

    /// The butterflies of blocks of one size. Numbers stay below four times the prime, and backwards below twice.
    #[inline(always)]
    fn level<const FORWARD: bool>(&self, data: &mut [u64], size: usize, first: usize) {
        let (field, twice) = (self.field, 2 * self.field.prime);
        for (block, &root) in data.chunks_exact_mut(size).zip(&self.roots[first..]) {
            let (low, high) = block.split_at_mut(size / 2);
            for (x, y) in low.iter_mut().zip(high) {
                (*x, *y) = if FORWARD {
                    let (a, b) = (reduced(*x, twice), field.lazy_times(*y, root));
                    (a + b, a + twice - b)
                } else {
                    (reduced(*x + *y, twice), field.lazy_times(*x + twice - *y, root))
                };
            }
        }
    }
}
