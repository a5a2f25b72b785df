//! Finds a disk that holds all roots, by counting them inside circles. It only guides the search.
//!
//! The mean of (z − c)·p′/p over n points of a circle about c is Σ 1/(1 − w^n), where w runs over the roots in
//! units of the circle. That is the degree if all roots are well inside, and the values are not mostly noise.

use crate::arithmetic::{ComplexOps, in_default_mode};
use crate::enclosure::{Evaluable, Problem};
use crate::support::{Disk, Halt};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The points on one circle.
const SAMPLES: usize = 32;
/// A count this close to the degree is taken for it.
const TOLERANCE: f64 = 0.05;
/// Radii are two to the power of a multiple of 1/`STEPS`, so that rounding seldom changes them.
const STEPS: i32 = 4;
/// The largest such multiple. A root disk must be within a factor of 1e290 of 1.
const MAX_STEP: i32 = 960 * STEPS;
/// A stated disk is kept if a circle this many times as large holds all roots. The search reaches those.
const REACH: f64 = 2.0;
/// The center moves at most this often. Each move finds several more digits of the mean.
const MAX_MOVES: usize = 4;

/// What one circle shows.
struct Moments {
    /// About the number of roots inside. It is not finite if the evaluator failed.
    count: Complex64,
    /// About the sum of those roots less the center, in radii.
    sum: Complex64,
}

impl Moments {
    fn on(problem: &Problem, circle: Disk) -> Result<Self, Halt> {
        // The offset keeps the points off the axes, where symmetry puts roots.
        let turns: [_; SAMPLES] =
            std::array::from_fn(|k| Complex64::cis(TAU * (k as f64 + 0.3) / SAMPLES as f64));
        let mut ratios = turns;
        problem.ratios(&turns.map(|turn| circle.center + turn * circle.radius), &mut ratios)?;
        let mut moments = Self { count: Complex64::ZERO, sum: Complex64::ZERO };
        for (turn, ratio) in turns.iter().zip(ratios).filter(|(_, ratio)| !ratio.is_infinite()) {
            let term = (turn * circle.radius).over(&ratio) / SAMPLES as f64;
            moments = Self { count: moments.count + term, sum: moments.sum + term * turn };
        }
        Ok(moments)
    }

    fn has_all(&self, degree: u64) -> bool {
        (self.count - degree as f64).norm() < TOLERANCE + 1e-13 * degree as f64
    }
}

/// About the smallest circle around `center` that shows all roots, searched from 2^(`start`/`STEPS`) on.
fn smallest_circle(
    problem: &Problem,
    degree: u64,
    center: Complex64,
    start: i32,
) -> Result<Option<(i32, Moments)>, Halt> {
    let least = ((center.norm().log2() - 40.0) * f64::from(STEPS)).max(-f64::from(MAX_STEP)) as i32;
    // All roots show at `high`, and not at `low`. Steps double until both are known, and then halve.
    let (mut low, mut high) = (None, None::<(i32, Moments)>);
    let (mut step, mut stride) = (start.clamp(least, MAX_STEP), STEPS);
    for _ in 0..64 {
        let moments = Moments::on(problem, circle(center, step))?;
        if moments.has_all(degree) {
            high = Some((step, moments));
        } else {
            low = Some(step);
        }
        step = match (low, &high) {
            (Some(low), &Some((high, _))) if high - low > 1 => low.midpoint(high),
            (Some(low), None) if low < MAX_STEP => (low + stride).min(MAX_STEP),
            (None, &Some((high, _))) if high > least => (high - stride).max(least),
            _ => break,
        };
        stride = stride.saturating_mul(2).min(2 * MAX_STEP);
    }
    Ok(high)
}

fn circle(center: Complex64, step: i32) -> Disk {
    Disk::new(center, (f64::from(step) / f64::from(STEPS)).exp2())
}

/// A disk that seems to hold so many roots, if one is found.
fn derive(problem: &Problem, degree: u64) -> Result<Option<Disk>, Halt> {
    if degree <= problem.zero_order {
        return Ok(None);
    }
    let Some((mut step, mut moments)) = smallest_circle(problem, degree, Complex64::ZERO, 0)?
    else {
        return Ok(None);
    };
    let mut best = circle(Complex64::ZERO, step);
    // Roots that are far from the center for their spread get a disk about their mean.
    for _ in 0..MAX_MOVES {
        let mean = moments.sum / degree as f64;
        if !(mean.norm() > 0.25) {
            break;
        }
        let center = best.center
            + Complex64::new(mean.re, if problem.is_real { 0.0 } else { mean.im }) * best.radius;
        match smallest_circle(problem, degree, center, step)? {
            Some(found) if found.0 <= step - STEPS => (step, moments) = found,
            _ => break,
        }
        best = circle(center, step);
    }
    Ok(Some(best))
}

/// Sets the disk that the search starts from, unless the stated one will do. Returns whether all roots
/// show in it.
pub(super) fn settle(problem: &Problem, degree: u64) -> Result<bool, Halt> {
    if problem.coefficients().is_some() {
        return Ok(true);
    }
    if let Some(Disk { center, radius }) = problem.stated_disk() {
        let moments = Moments::on(problem, Disk::new(center, REACH * radius))?;
        // A black box need not work that far out.
        if moments.has_all(degree) || !moments.count.is_finite() {
            return Ok(moments.has_all(degree));
        }
    }
    Ok(derive(problem, degree)?.map(|disk| problem.search_in(disk)).is_some())
}

/// A disk that seems to hold all roots of a polynomial that states none, or else the unit disk.
pub fn derived_root_disk(p: &impl Evaluable) -> Disk {
    let disk = || {
        let problem = Problem::unlimited(p).ok()?;
        derive(&problem, problem.degree_bound?).ok()?
    };
    in_default_mode(disk).unwrap_or(Disk::about_origin(1.0))
}
