//! How far a black box's root may be from an approximation. Nothing here is rigorous.
//!
//! Near a root the computed p/p′ is mostly rounding error, and often exactly 0, so its size says
//! little. But at c + δ the true ratio is about δ. The least δ at which the computed ratio agrees
//! with that, in four directions, is where the noise ends.

use crate::arithmetic::{Algebra, ComplexOps, Size};
use crate::enclosure::{Problem, Tier};
use crate::support::Halt;
use num_complex::{Complex, Complex64};

const DIRECTIONS: [Complex64; 4] = [
    Complex64::new(1.0, 0.0),
    Complex64::new(0.0, 1.0),
    Complex64::new(-1.0, 0.0),
    Complex64::new(0.0, -1.0),
];
/// Each try is this many times as far out as the last.
const GROWTH: f64 = 4.0;
const TRIES: usize = 14;

/// For each point, a radius within which p/p′ behaves as it does near a simple root. It bounds the true
/// ratio at the point, as far as floating point can tell.
pub fn estimate_steps<T: Tier>(
    problem: &Problem,
    points: &[Complex<T>],
) -> Result<Vec<Option<T::Size>>, Halt> {
    let scale = problem.root_disk().radius;
    let mut steps = vec![None; points.len()];
    let first_radius = |z: &Complex<T>| {
        let floor = T::Size::from(scale) * z.re.roundoff();
        (z.taxicab().at_least(floor) * z.re.roundoff()).by(4.0)
    };
    let mut open: Vec<_> = points.iter().map(first_radius).enumerate().collect();
    for round in 0..2 * TRIES {
        let around = |&(index, radius): &(usize, T::Size)| {
            let z = &points[index];
            DIRECTIONS.map(|direction| z.plus(&z.lift(direction).times_real(&T::from_size(radius))))
        };
        let probes: Vec<_> = open.iter().flat_map(around).collect();
        let mut ratios = probes.clone();
        problem.ratios(&probes, &mut ratios)?;
        let mut samples = probes.chunks(4).zip(ratios.chunks(4));
        open.retain_mut(|(index, radius)| {
            let (z, Some((probes, ratios))) = (&points[*index], samples.next()) else {
                return false;
            };
            let agrees = |(probe, ratio): (&Complex<T>, _)| {
                probe.minus(z).minus(ratio).taxicab() <= radius.by(0.25)
            };
            if probes.iter().zip(ratios).all(agrees) {
                // Rounding errors can be alike at all four probes, so they may hide part of the noise.
                steps[*index] = Some(radius.by(2.0));
                return false;
            }
            *radius = radius.by(GROWTH);
            // Only a point near 0 goes on, since its noise is not relative to its size.
            round < TRIES || *radius < T::Size::from(scale * 1e-8)
        });
    }
    Ok(steps)
}
