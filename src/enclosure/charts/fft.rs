//! A fast Fourier transform with a bound on its error. It transforms each column of a table, and its lanes
//! run along the rows.
//!
//! Each input reaches each output along one path, on which every operation multiplies it by some 1 + θ.
//! A pass has two sums, with |θ| ≤ u each, and one product, with |θ| ≤ (1 + √2)·u. Its root of unity errs by
//! at most 5u. So an output errs by at most 10u for each pass, times the sum of the moduli of the inputs.

use super::UnitRoots;
use crate::arithmetic::{Algebra, ComplexOps, Kernel, Lanes, Pack, Real, Vectorized, load, store};
use crate::support::{Halt, Meter, Resources};
use num_complex::Complex;

/// The limits of the run are checked before each pass over at least so many rows.
const LONG_PASS: usize = 1024;

/// The roundoffs on the way from an input to an output, to first order, in a transform of that length.
pub(super) fn roundings(length: usize) -> f64 {
    5.0 * f64::from(length.ilog2())
}

/// Replaces the rows x_n by the rows Σ x_n·exp(2πi·nk/M), with the k in bit-reversed order. A row has
/// `width` parts, the real ones first. The number M of rows must divide the order of the roots.
pub(super) fn transform<T: Vectorized>(
    rows: &mut [T],
    width: usize,
    roots: &UnitRoots,
    resources: Resources,
) -> Result<(), Halt> {
    resources.backend.run(Transform { rows, width, roots, meter: resources.meter })
}

struct Transform<'a, T> {
    rows: &'a mut [T],
    width: usize,
    roots: &'a UnitRoots,
    meter: &'a Meter,
}

#[inline(always)]
fn read<R: Pack>(like: &R, row: &[R::Scalar], column: usize) -> Complex<R> {
    let (re, im) = (&row[column..][..R::WIDTH], &row[row.len() / 2 + column..][..R::WIDTH]);
    Complex::new(load(like, re, Clone::clone), load(like, im, Clone::clone))
}

#[inline(always)]
fn write<R: Pack>(z: &Complex<R>, row: &mut [R::Scalar], column: usize) {
    let half = row.len() / 2;
    store(&z.re, &mut row[column..][..R::WIDTH], |part| part);
    store(&z.im, &mut row[half + column..][..R::WIDTH], |part| part);
}

#[inline(always)]
fn root<T: Vectorized, L: Lanes>(
    (zero, roots): (L, &UnitRoots),
    index: usize,
    order: usize,
) -> Complex<T::On<L>> {
    let Complex { re, im } = roots.get(index, order);
    let (re, im) = (T::from_double_double(re, 0), T::from_double_double(im, 0));
    Complex::new(T::splat(zero, re), T::splat(zero, im))
}

impl<T: Vectorized> Kernel for Transform<'_, T> {
    type Output = Result<(), Halt>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let (Self { rows, width, roots, meter }, like) = (self, T::on(zero));
        // Each part is finished before the next is touched, so the small ones stay in the cache.
        let mut parts = vec![rows];
        while let Some(part) = parts.pop() {
            let length = part.len() / width;
            if length >= LONG_PASS {
                meter.charge(0)?;
            }
            let (front, back) = part.split_at_mut(part.len() / 2);
            if length == 2 {
                for column in (0..width / 2).step_by(L::WIDTH) {
                    let (x, y) = (read(&like, front, column), read(&like, back, column));
                    write(&x.plus(&y), front, column);
                    write(&x.minus(&y), back, column);
                }
                continue;
            }
            let ((first, second), (third, fourth)) =
                (front.split_at_mut(front.len() / 2), back.split_at_mut(back.len() / 2));
            for n in 0..length / 4 {
                let (a, b) = (&mut first[n * width..][..width], &mut second[n * width..][..width]);
                let (c, d) = (&mut third[n * width..][..width], &mut fourth[n * width..][..width]);
                let once = root::<T, L>((zero, roots), n, length);
                let twice = root::<T, L>((zero, roots), 2 * n, length);
                let thrice = root::<T, L>((zero, roots), 3 * n, length);
                for column in (0..width / 2).step_by(L::WIDTH) {
                    let (x0, x2) = (read(&like, a, column), read(&like, c, column));
                    let (x1, x3) = (read(&like, b, column), read(&like, d, column));
                    let (even, odd) = (x0.plus(&x2), x1.plus(&x3));
                    let (across, up) = (x0.minus(&x2), x1.minus(&x3));
                    let up = Complex::new(up.im.negated(), up.re);
                    let (mut y1, mut y2, mut y3) =
                        (across.plus(&up), even.minus(&odd), across.minus(&up));
                    if n > 0 {
                        (y1, y2, y3) = (y1.times(&once), y2.times(&twice), y3.times(&thrice));
                    }
                    write(&even.plus(&odd), a, column);
                    write(&y2, b, column);
                    write(&y1, c, column);
                    write(&y3, d, column);
                }
            }
            if length > 4 {
                parts.extend([fourth, third, second, first]);
            }
        }
        Ok(())
    }
}
