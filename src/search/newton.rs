//! Plain Newton steps, from points that are already near roots.

use super::Ratios;
use crate::arithmetic::{
    Algebra, ComplexOps, Kind, Precision, ROUNDOFF, Radius, Scalar, Size, is_finite,
};
use crate::support::Halt;
use num_complex::{Complex, Complex64};

/// An orbit takes at most this many steps, and one more for every second bit of precision: near a
/// close pair of roots, a step gains only one bit.
const BASE_STEPS: u32 = 24;
/// A step counts as half the last if their quotient is this close to 1/2.
const HALVING: f64 = 0.01;
/// A doubled step is taken back unless the next is below this share of it. Between two close roots, doubled steps
/// would swing to and fro without end.
const DOUBLING_GAIN: f64 = 0.25;
/// Points that differ by at most so many roundings count as one. Farther apart, they may lead to different roots
/// in the next precision.
const SAME_POINT: f64 = 2.0;
/// After so many rounds, an orbit ends if the quotient of two steps is this close to 1.
const CRAWL_ROUNDS: u32 = 3;
const CRAWLING: f64 = 0.005;

/// A precision has so many bits more than half of the next, for what a root loses to its condition.
const SPARE_BITS: u32 = 32;

#[derive(Clone, Copy)]
struct History<S> {
    index: usize,
    first_step: S,
    last_step: S,
    pace: Pace,
}

/// Near a double root each step is half the last, and a step of twice the length lands on the root.
#[derive(Clone, Copy, PartialEq)]
enum Pace {
    Single,
    /// The last step was doubled. The list of points still has the place from before it.
    Doubled,
    /// A doubled step has led between two roots, or into noise.
    SingleForGood,
}

/// Moves each point by Newton's method until more steps would gain nothing.
pub fn polish<T: Scalar>(ratios: &Ratios<T>, points: &mut [Complex<T>]) -> Result<(), Halt> {
    let Some(like) = points.first().map(|z| z.re.clone()) else { return Ok(()) };
    let (roundoff, zero) = (like.roundoff(), T::Size::from(0.0));
    let (mut active, mut steps) = (points.to_vec(), points.to_vec());
    // Steps in `f64` are cheap, and there a doubled one often ends in the noise between two close roots.
    let pace = if T::KIND == Kind::Double { Pace::SingleForGood } else { Pace::Single };
    let start = |index| History { index, first_step: zero, last_step: zero, pace };
    let mut histories: Vec<_> = (0..points.len()).map(start).collect();
    for round in 0..BASE_STEPS + like.precision() / 2 {
        ratios(&active, &mut steps[..active.len()])?;
        let mut kept = 0;
        for i in 0..active.len() {
            let (History { index, first_step, last_step, pace }, step) =
                (histories[i], steps[i].taxicab());
            if pace == Pace::Doubled && !(step < last_step.by(DOUBLING_GAIN)) {
                active[kept] = points[index].clone();
                histories[kept] = History { pace: Pace::SingleForGood, ..histories[i] };
                kept += 1;
                continue;
            }
            if !(step < f64::INFINITY.into()) {
                continue;
            }
            let mut z = active[i].minus(&steps[i]);
            if z.taxicab() < step.by(1e-9) {
                // No relative test can end an orbit that converges to 0, so try 0 itself.
                z = z.lift(Complex64::ZERO);
            }
            let first_step = if round == 0 { step } else { first_step };
            let resolution = roundoff * z.taxicab();
            let shrink = step / last_step;
            // Convergence is quadratic, so the next step would be about step·shrink².
            let has_converged = (step <= resolution.by(8.0))
                | ((step * shrink * shrink <= resolution.by(0.05)) & (pace != Pace::Doubled));
            let is_small = (step < first_step.by(1e-3)) | (step < resolution.by(4096.0));
            let is_noise = (round > 0) & (step >= last_step) & is_small;
            // Far from the roots the steps are all alike, and thousands would be needed.
            let is_crawling = (round >= CRAWL_ROUNDS) & is_near(shrink, 1.0, CRAWLING);
            points[index] = z.clone();
            let is_halving = is_near(shrink, 0.5, HALVING);
            let pace = match pace {
                Pace::Single if !is_halving => pace,
                Pace::SingleForGood => pace,
                // A jump to about 0 would be taken for a root at 0, and hide a tiny one beside it.
                _ if z.minus(&steps[i]).taxicab() < step.by(4.0 * HALVING) => Pace::SingleForGood,
                // Convergence is quadratic for as long as the root is double.
                Pace::Single | Pace::Doubled => {
                    z = z.minus(&steps[i]);
                    Pace::Doubled
                }
            };
            (active[kept], histories[kept]) =
                (z, History { index, first_step, last_step: step, pace });
            kept += usize::from(!(has_converged | is_noise | is_crawling));
        }
        active.truncate(kept);
        if kept == 0 {
            break;
        }
    }
    Ok(())
}

/// The precisions above `start` and up to `end` in which one Newton step each doubles the digits of a point.
pub fn doubling_precisions(start: Precision, end: Precision) -> Vec<Precision> {
    let half = |precision: &Precision| {
        let bits = precision.bits() / 2 + SPARE_BITS;
        Some(Precision::new(bits))
            .filter(|half| half < precision && half.bits() > start.bits() + 2 * SPARE_BITS)
    };
    let mut precisions: Vec<_> =
        std::iter::successors(Some(end).filter(|&end| end > start), half).collect();
    precisions.reverse();
    precisions
}

/// Takes one Newton step from each point, unless that is not finite.
pub fn step_once<T: Scalar>(ratios: &Ratios<T>, points: &mut [Complex<T>]) -> Result<(), Halt> {
    let mut steps = points.to_vec();
    ratios(points, &mut steps)?;
    points
        .iter_mut()
        .zip(&steps)
        .filter(|(_, step)| is_finite(step))
        .for_each(|(z, step)| *z = z.minus(step));
    Ok(())
}

#[inline]
fn is_near<S: Radius>(value: S, target: f64, distance: f64) -> bool {
    (value > (target - distance).into()) & (value < (target + distance).into())
}

/// Removes most points that repeat an earlier one to within a few roundings. This only saves work:
/// the repeats that remain are merged by their proved disks, and a root that is lost here is found
/// again by completion.
pub fn drop_repeats(points: &mut Vec<Complex64>) {
    let bits = (2 * points.len()).max(2).ilog2() + 1;
    let mut seen = vec![Complex64::new(f64::NAN, f64::NAN); 1 << bits];
    let mut kept = 0;
    for index in 0..points.len() {
        let z = points[index];
        // The smaller part may be all noise, so the key is made of sums.
        let key = (z.re.abs() + 0.618 * z.im.abs()).to_bits() >> 12;
        let place = &mut seen[(key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - bits)) as usize];
        let is_repeat = (z - *place).l1_norm() <= SAME_POINT * ROUNDOFF * z.l1_norm();
        (*place, points[kept]) = (z, z);
        kept += usize::from(!is_repeat);
    }
    points.truncate(kept);
}
