//! Aberth's method on the points of each cell. Newton's alone might lead both points of a close pair to one root.

use crate::arithmetic::{Algebra, ComplexOps, Radius, Scalar, Size, narrowed, to_wide};
use crate::search::Ratios;
use crate::support::Halt;
use num_complex::{Complex, Complex64};
use std::ops::Range;

/// A point takes at most this many steps, and one more for each bit: near a close pair, a step gains about one.
const BASE_STEPS: u32 = 24;
/// It stops after so many steps that were no shorter than all before. Those are noise.
const MAX_SETBACKS: u32 = 6;

struct Orbit<S> {
    index: usize,
    /// The points of its cell.
    cell: Range<usize>,
    last_step: S,
    shortest_step: S,
    setbacks: u32,
}

/// Moves each point until more steps would gain nothing. Points whose `rows` agree must be neighbours, and are
/// kept apart.
pub fn polish_together<T: Scalar>(
    ratios: &Ratios<T>,
    points: &mut [Complex<T>],
    rows: &[usize],
) -> Result<(), Halt> {
    let Some(like) = points.first().map(|z| z.re.clone()) else { return Ok(()) };
    let (mut orbits, infinity) = (Vec::new(), T::Size::from(f64::INFINITY));
    for row in rows.chunk_by(|a, b| a == b) {
        let cell = orbits.len()..orbits.len() + row.len();
        let (last_step, shortest_step) = (0.0.into(), infinity);
        let start =
            |index| Orbit { index, cell: cell.clone(), last_step, shortest_step, setbacks: 0 };
        orbits.extend(cell.clone().map(start));
    }
    for _ in 0..BASE_STEPS + like.precision() {
        let active: Vec<_> = orbits.iter().map(|orbit| points[orbit.index].clone()).collect();
        let mut steps = active.clone();
        ratios(&active, &mut steps)?;
        let mut steps = steps.into_iter();
        orbits.retain_mut(|orbit| {
            let Some(ratio) = steps.next() else { return false };
            let (z, short) = (&points[orbit.index], to_wide(&ratio));
            let others = orbit.cell.clone().filter(|&other| other != orbit.index);
            let pulls =
                others.map(|other| narrowed(&short.over(&to_wide(&z.minus(&points[other])))));
            let pull: Complex64 = pulls.filter(|pull| pull.is_finite()).sum();
            let step = ratio.times_plus(&ratio.lift(pull / (1.0 - pull)), &ratio);
            let (length, resolution) = (step.taxicab(), like.roundoff() * z.taxicab());
            if !(length < infinity) {
                return false;
            }
            points[orbit.index] = z.minus(&step);
            // Convergence is quadratic, so the next step would be about length·shrink².
            let shrink = length / orbit.last_step;
            let has_converged = length <= resolution.by(8.0)
                || (shrink.nearest() < 1e-3 && length * shrink * shrink <= resolution.by(0.05));
            orbit.setbacks += u32::from(!(length < orbit.shortest_step));
            (orbit.last_step, orbit.shortest_step) = (length, orbit.shortest_step.at_most(length));
            !has_converged && orbit.setbacks < MAX_SETBACKS
        });
        if orbits.is_empty() {
            break;
        }
    }
    Ok(())
}
