//! Chooses the kernels for each scalar: first plain lanes, and then dearer arithmetic for the points where
//! that left the range of `f64`, or gave too wide a ball.

use super::covariance::Machine;
use super::recurrence::RecurrenceRatios;
use super::{Program, twisted};
use crate::arithmetic::{
    Backend, Ball, Claim, ComplexOps, Kernel, Kind, Lanes, MAX_WIDTH, Multiple, Precision, Scalar,
    Size, Vectorized, Wide, is_finite, load, load_complex, store,
};
use num_complex::{Complex, Complex64};

/// Up to so many registers, keeping their covariance costs little more than balls with exponents.
const FEW_REGISTERS: usize = 16;
/// With more registers than this, more bits are cheaper than their covariance.
pub(super) const MAX_REGISTERS: usize = 320;
/// What a register takes in the widest lanes, and the covariance of two.
const REGISTER_BYTES: usize = 384;
const PAIR_BYTES: usize = 128;

struct Ratios<'a, T, const SCALED: bool> {
    program: &'a Program,
    points: &'a [Complex<T>],
    ratios: &'a mut [Complex<T>],
}

impl<T: Vectorized, const SCALED: bool> Kernel for Ratios<'_, T, SCALED> {
    /// Whether there is nothing to try again.
    type Output = bool;
    const INTERLEAVE: bool = matches!(T::KIND, Kind::Double);

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> bool {
        let Self { program, points, ratios } = self;
        if SCALED {
            program.scaled_ratios(&T::on(zero), points, ratios);
            true
        } else {
            program.plain_ratios(&T::on(zero), points, ratios)
        }
    }
}

/// On plain balls, or else on the tapes.
struct StepBounds<'a, T, const TAPES: bool> {
    program: &'a Program,
    is_correlated: bool,
    centers: &'a [Complex<T>],
    radii: &'a [f64],
    bounds: &'a mut [f64],
}

impl<T: Vectorized, const TAPES: bool> Kernel for StepBounds<'_, T, TAPES> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { program, is_correlated, centers, radii, bounds } = self;
        if !TAPES {
            return program.plain_step_bounds(&T::on(zero), centers, radii, bounds);
        }
        let mut machine = Machine::new(is_correlated);
        let disks = centers.chunks(L::WIDTH).zip(radii.chunks(L::WIDTH));
        for ((centers, radii), bounds) in disks.zip(bounds.chunks_mut(L::WIDTH)) {
            let center = load_complex(&T::on(zero), centers);
            let disk = Ball { center, radius: load(&zero, radii, Clone::clone) };
            store(&program.step_bound_on(&mut machine, disk), bounds, |bound| bound);
        }
    }
}

fn pick<I: Copy>(items: &[I], indices: &[usize]) -> Vec<I> {
    indices.iter().map(|&index| items[index]).collect()
}

pub fn ratios<T: Vectorized>(
    program: &Program,
    backend: Backend,
    points: &[Complex<T>],
    ratios: &mut [Complex<T>],
) {
    // Some formulas leave the range nearly everywhere. A few points tell whether plain lanes are worth a try.
    let (first, rest) = points.split_at(if program.has_stages() {
        points.len()
    } else {
        points.len().min(MAX_WIDTH)
    });
    let (of_first, of_rest) = ratios.split_at_mut(first.len());
    let mut is_in_range =
        backend.run(Ratios::<T, false> { program, points: first, ratios: of_first });
    if !rest.is_empty() {
        if !is_in_range && !of_first.iter().any(is_finite) {
            backend.run(Ratios::<T, true> { program, points, ratios });
            return;
        }
        is_in_range &= backend.run(Ratios::<T, false> { program, points: rest, ratios: of_rest });
    }
    if !is_in_range {
        redo_with_exponents(program, backend, points, ratios);
    }
}

/// The same in `f64`, where a linear recurrence has a kernel of its own.
pub fn plain_ratios(
    program: &Program,
    backend: Backend,
    points: &[Complex64],
    out: &mut [Complex64],
) {
    let Some(recurrence) = program.recurrence() else {
        return ratios(program, backend, points, out);
    };
    backend.run(RecurrenceRatios { recurrence, points, ratios: out });
    redo_with_exponents(program, backend, points, out);
}

/// Replaces the ratios that are not finite.
fn redo_with_exponents<T: Vectorized>(
    program: &Program,
    backend: Backend,
    points: &[Complex<T>],
    ratios: &mut [Complex<T>],
) {
    let redo: Vec<_> = (0..points.len()).filter(|&i| !is_finite(&ratios[i])).collect();
    let (points, mut again) = (&pick(points, &redo), pick(ratios, &redo));
    backend.run(Ratios::<T, true> { program, points, ratios: &mut again });
    redo.into_iter().zip(again).for_each(|(index, ratio)| ratios[index] = ratio);
}

pub fn step_bounds<T: Vectorized>(
    program: &Program,
    backend: Backend,
    centers: &[Complex<T>],
    radii: &[f64],
    bounds: &mut [f64],
) {
    backend.run(StepBounds::<T, false> { program, is_correlated: false, centers, radii, bounds });
    let mut redo: Vec<_> = (0..centers.len()).collect();
    for is_correlated in [false, true] {
        redo.retain(|&i| !is_useful(bounds[i], &centers[i], radii[i]));
        if redo.is_empty() {
            return;
        }
        let registers = program.registers();
        if if is_correlated { registers <= MAX_REGISTERS } else { registers > FEW_REGISTERS } {
            let pairs = if is_correlated { registers * registers } else { 0 };
            let _claim = Claim::of(registers * REGISTER_BYTES + pairs * PAIR_BYTES);
            let (centers, radii) = (&pick(centers, &redo), &pick(radii, &redo));
            let mut again = pick(bounds, &redo);
            backend.run(StepBounds::<T, true> {
                program,
                is_correlated,
                centers,
                radii,
                bounds: &mut again,
            });
            redo.iter()
                .zip(again)
                .for_each(|(&index, bound)| bounds[index] = bounds[index].min(bound));
        }
    }
}

/// The same in `f64`, where a three-term recurrence has a quicker and tighter way that serves most disks.
pub fn plain_step_bounds(
    program: &Program,
    backend: Backend,
    centers: &[Complex64],
    radii: &[f64],
    bounds: &mut [f64],
) {
    let Some((_, rows)) = program.three_terms() else {
        return step_bounds(program, backend, centers, radii, bounds);
    };
    twisted::step_bounds(rows, backend, centers, radii, bounds);
    let redo: Vec<_> = (0..centers.len()).filter(|&i| !bounds[i].is_finite()).collect();
    let mut again = pick(bounds, &redo);
    step_bounds(program, backend, &pick(centers, &redo), &pick(radii, &redo), &mut again);
    redo.into_iter().zip(again).for_each(|(index, bound)| bounds[index] = bound);
}

/// Whether a tighter enclosure would gain nothing: the bound proves a root, or is near the roundoff.
fn is_useful<T: Scalar>(bound: T::Size, center: &Complex<T>, radius: T::Size) -> bool {
    let is_near_roundoff = || {
        let root = center.re.roundoff().square_root();
        bound <= center.taxicab() * root * root.square_root().by(1.0 / 64.0)
    };
    bound <= radius.by(1.0 / 16.0) || is_near_roundoff()
}

/// The same in multiple precision, which has no lanes, and whose own range is wide enough.
pub fn multiple_step_bound(program: &Program, disk: Ball<Multiple>) -> Wide {
    let (value, precision) = (program.value_at_center(&disk), Precision::of(&disk.center));
    // Only the first digits of the slope count, so it is tried in far fewer bits.
    let rough =
        Some(Precision::new(precision.bits() / 8)).filter(|&it| it >= Precision::LEAST_MULTIPLE);
    let is_sharp = |slope: &Ball<Multiple>| slope.radius < slope.center.taxicab().by(1.0 / 1024.0);
    let slope = rough.map(|rough| program.slope_on(disk.converted(rough))).filter(is_sharp);
    let bound = value.quotient_above(&slope.unwrap_or_else(|| program.slope_on(disk.clone())));
    if is_useful(bound, &disk.center, disk.radius) || program.registers() > MAX_REGISTERS {
        return bound;
    }
    let tighter = program.step_bound_on(&mut Machine::new(true), disk);
    if bound < tighter { bound } else { tighter }
}
