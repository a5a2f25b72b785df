//! For each of d points, the product of its differences from the others, and the least of them.

use super::exact_point::{CLOSE, ExactPoint};
use crate::arithmetic::{
    Algebra, Backend, ComplexOps, Kernel, Lanes, MAX_WIDTH, Size, Wide, load_complex, power_of_two,
};
use num_complex::{Complex, Complex64};
use std::ops::Range;

/// How a point b stands to the others, b_j.
#[derive(Clone, Copy, Debug)]
pub struct Separation {
    /// Π(b − b_j). Each factor and its multiplication err by less than a relative 2^-30.
    pub product: Complex<Wide>,
    /// A lower bound on every |b − b_j|, within a factor of 1.5 of the least.
    pub gap: Wide,
}

impl Separation {
    /// A lower bound on the modulus of the true product, for up to 2^29 points. There is one factor
    /// less than points, which leaves 2^-30 to spare for later roundings.
    #[inline]
    pub fn product_below(&self, points: usize) -> Wide {
        self.product.re.hypot(self.product.im).by(1.0 - points as f64 * power_of_two(-30))
    }

    fn include(&mut self, difference: Complex<Wide>) {
        self.product = self.product.times(&difference);
        self.gap = self.gap.at_most(difference.taxicab().by(TAXICAB_TO_MODULUS));
    }
}

/// A little less than 1/√2.
const TAXICAB_TO_MODULUS: f64 = 0.7;

/// The separations of the points at `rows` from all of `nodes`.
pub fn separations(backend: Backend, nodes: &[ExactPoint], rows: Range<usize>) -> Vec<Separation> {
    backend.run(Products { nodes, rows })
}

struct Products<'a> {
    nodes: &'a [ExactPoint],
    rows: Range<usize>,
}

impl Kernel for Products<'_> {
    type Output = Vec<Separation>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Vec<Separation> {
        let Self { nodes, rows } = self;
        let (mut output, mut left_out) = (Vec::with_capacity(rows.len()), Vec::new());
        for first in rows.clone().step_by(L::WIDTH) {
            let group = &nodes[first..rows.end.min(first + L::WIDTH)];
            let mut points = [Complex64::ZERO; MAX_WIDTH];
            for (point, node) in points.iter_mut().zip(group) {
                // No distance from NaN is trusted, so all its pairs are left out.
                *point = node.plain_shadow().unwrap_or(f64::NAN.into());
            }
            let z = load_complex(&zero, &points[..group.len()]);
            let (close, one) = (z.taxicab().by(CLOSE), z.lift(Complex64::ONE));
            let (mut product, mut exponent, mut gap) = (one, zero, zero.splat(f64::INFINITY));
            // Trusted differences are within 2^±221, so four factors stay in range.
            for (index, block) in nodes.chunks(4).enumerate() {
                for (place, node) in block.iter().enumerate() {
                    let offset = z.minus(&z.lift(node.plain_shadow().unwrap_or(f64::NAN.into())));
                    let distance = offset.taxicab();
                    let is_trusted = close.below(distance);
                    let factor = Complex::new(
                        L::select(is_trusted, offset.re, one.re),
                        L::select(is_trusted, offset.im, one.im),
                    );
                    product = product.times(&factor);
                    gap = L::select(is_trusted, gap.at_most(distance), gap);
                    let lanes = L::bits(!is_trusted);
                    if lanes != 0 {
                        left_out.push((4 * index + place, lanes));
                    }
                }
                let step = product.taxicab().raw_exponent();
                (product, exponent) = (product.scaled((-step).power_of_two()), exponent + step);
            }
            let mut parts = [[0.0; MAX_WIDTH]; 4];
            for (row, lanes) in parts.iter_mut().zip([product.re, product.im, exponent, gap]) {
                lanes.store(row);
            }
            for (lane, node) in group.iter().enumerate() {
                let wide = |row: usize| Wide::new(parts[row][lane], parts[2][lane] as i64);
                let gap = (parts[3][lane] * TAXICAB_TO_MODULUS).into();
                let mut separation = Separation { product: Complex::new(wide(0), wide(1)), gap };
                for &(other, lanes) in &left_out {
                    if lanes >> lane & 1 == 1 && other != first + lane {
                        separation.include(node.minus(&nodes[other]));
                    }
                }
                output.push(separation);
            }
            left_out.clear();
        }
        output
    }
}
