//! Chooses the kernels for each scalar: first plain lanes, then scaled arithmetic for the points
//! where the range of `f64` was not enough.

use super::Program;
use crate::arithmetic::{
    Backend, Ball, ComplexOps, DoubleDouble, Kernel, Kind, Lanes, Pack, Scalar, Scaled,
    double_double_lanes, is_finite,
};
use num_complex::Complex;

/// A scalar made of `f64`, which has vector lanes.
pub(super) trait Vectorized: Scalar + Copy + Pack<Scalar = Self, Size = f64> {
    type On<L: Lanes>: Pack<Scalar = Self, Size = L>;
    fn on<L: Lanes>(zero: L) -> Self::On<L>;
}

impl Vectorized for f64 {
    type On<L: Lanes> = L;
    #[inline(always)]
    fn on<L: Lanes>(zero: L) -> L {
        zero
    }
}

impl Vectorized for DoubleDouble {
    type On<L: Lanes> = DoubleDouble<L>;
    #[inline(always)]
    fn on<L: Lanes>(zero: L) -> DoubleDouble<L> {
        double_double_lanes(zero)
    }
}

struct Ratios<'a, T, const SCALED: bool> {
    program: &'a Program,
    points: &'a [Complex<T>],
    ratios: &'a mut [Complex<T>],
}

impl<T: Vectorized, const SCALED: bool> Kernel for Ratios<'_, T, SCALED> {
    /// Whether there is nothing to try again.
    type Output = bool;
    const INTERLEAVE: bool = !SCALED && matches!(T::KIND, Kind::Double);

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> bool {
        let Self { program, points, ratios } = self;
        if SCALED {
            program.scaled_ratios::<_, Scaled<_>>(&T::on(zero), points, ratios);
            true
        } else {
            program.plain_ratios(&T::on(zero), points, ratios)
        }
    }
}

struct StepBounds<'a, T, const SCALED: bool> {
    program: &'a Program,
    centers: &'a [Complex<T>],
    radii: &'a [f64],
    bounds: &'a mut [f64],
}

impl<T: Vectorized, const SCALED: bool> Kernel for StepBounds<'_, T, SCALED> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { program, centers, radii, bounds } = self;
        if SCALED {
            program.step_bounds_in::<_, Scaled<_>>(&T::on(zero), centers, radii, bounds);
        } else {
            program.step_bounds_in::<_, Ball<_>>(&T::on(zero), centers, radii, bounds);
        }
    }
}

/// For kernels that are rarely needed, and whose vector code would take long to compile.
#[inline(never)]
fn on_one_lane<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(0.0)
}

fn pick<I: Copy>(items: &[I], indices: &[usize]) -> Vec<I> {
    indices.iter().map(|&index| items[index]).collect()
}

pub(super) fn ratios<T: Vectorized>(
    program: &Program,
    backend: Backend,
    points: &[Complex<T>],
    ratios: &mut [Complex<T>],
) {
    if backend.run(Ratios::<T, false> { program, points, ratios }) {
        return;
    }
    let redo: Vec<_> = (0..points.len()).filter(|&i| !is_finite(&ratios[i])).collect();
    let (points, mut again) = (&pick(points, &redo), pick(ratios, &redo));
    let kernel = Ratios::<T, true> { program, points, ratios: &mut again };
    if const { matches!(T::KIND, Kind::Double) } {
        backend.run(kernel)
    } else {
        on_one_lane(kernel)
    };
    redo.into_iter().zip(again).for_each(|(index, ratio)| ratios[index] = ratio);
}

pub(super) fn step_bounds<T: Vectorized>(
    program: &Program,
    backend: Backend,
    centers: &[Complex<T>],
    radii: &[f64],
    bounds: &mut [f64],
) {
    backend.run(StepBounds::<T, false> { program, centers, radii, bounds });
    // Overflow makes a bound infinite, but underflow only loosens it. So every bound that is too
    // large to be of use is tried again; for a disk of radius 0, one that is not near the roundoff.
    let is_useful = |i: usize| {
        let usual = centers[i].taxicab() * centers[i].re.roundoff().powf(0.75);
        bounds[i] <= usual
    };
    let redo: Vec<_> =
        (0..centers.len()).filter(|&i| !(bounds[i] <= radii[i] / 8.0 || is_useful(i))).collect();
    if redo.is_empty() {
        return;
    }
    let (centers, radii) = (&pick(centers, &redo), &pick(radii, &redo));
    let mut again = pick(bounds, &redo);
    on_one_lane(StepBounds::<T, true> { program, centers, radii, bounds: &mut again });
    redo.into_iter().zip(again).for_each(|(index, bound)| bounds[index] = bounds[index].min(bound));
}
