//! A few orbits that are sent ahead of a sweep, to see how carefully it has to step.
//!
//! An orbit strays a little with each step. Around a Julia set or a curve a narrow strip soon ends at its root. Where
//! roots fill the plane it passes many others first, and a root that is missed costs hundreds of steps later.

use super::pool::{Pool, Rules, Traveller, Window};
use crate::arithmetic::Scalar;
use crate::search::Ratios;
use crate::support::Halt;

/// The pilot is so many bundles of so many neighbouring final orbits.
const BUNDLES: u64 = 8;
const BUNDLE: u64 = 16;
/// A sweep has a pilot if it is so many times as large.
const LEAST_SHARE: u64 = 32;
/// Up to so many steps for each final orbit, few roots are missed. Beyond that, the care that took the least time
/// grew about with the fourth power of the steps, on trees, hierarchical lattices and Lattès maps.
const HARMLESS_STEPS: f64 = 20.0;

/// The most care that pays. An orbit passes about √`degree` roots.
pub fn most_care(degree: u64) -> f64 {
    (0.125 * (degree as f64).sqrt()).min(64.0)
}

/// The care that the `seeds` of so many final `orbits` need. It is at least 1.
pub(super) fn needed_care<T: Scalar>(
    ratios: &Ratios<T>,
    rules: Rules,
    seeds: &[Traveller<T>],
    orbits: u64,
) -> Result<f64, Halt> {
    if orbits < LEAST_SHARE * BUNDLES * BUNDLE {
        return Ok(1.0);
    }
    // With an odd number of bundles between them, they do not all land at the tips of a Julia set.
    let period = BUNDLE * ((orbits / BUNDLE / BUNDLES) | 1);
    let window = Some(Window { start: BUNDLE * (period / BUNDLE / 3), length: BUNDLE, period });
    let park_width = 1.5 * BUNDLE as f64 * rules.final_width;
    let bundles =
        Pool::new(Rules { window, park_width, ..rules }, seeds.to_vec()).run(ratios)?.parked;
    let count = bundles.len() as u64 * BUNDLE;
    if count == 0 {
        return Ok(1.0);
    }
    let steps = Pool::new(rules, bundles).run(ratios)?.steps as f64 / count as f64;
    Ok((steps / HARMLESS_STEPS).powi(4).max(1.0))
}
