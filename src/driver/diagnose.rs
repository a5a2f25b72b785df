//! Guesses why a polynomial's roots could not all be found. No proof depends on any of this.

use super::simple_disks;
use crate::arithmetic::{Ball, Precision};
use crate::enclosure::{Polygon, Problem};
use crate::search::{Contour, polish};
use crate::support::{Disk, Halt, StopReason};
use num_complex::Complex64;

/// So many orbits look for multiple roots.
const PROBES: u8 = 16;

/// The number of roots inside a circle `factor` times the root disk, by the argument principle.
fn count_within(problem: &Problem, factor: f64) -> Result<Option<Complex64>, Halt> {
    let ratios = |points: &[Complex64], out: &mut [Complex64]| problem.ratios(points, out);
    Ok(Contour::around(&ratios, problem.root_disk(), factor, Precision::DOUBLE)?
        .map(|contour| contour.count()))
}

/// The most roots that any of several circles shows clearly.
pub(super) fn measured_degree(problem: &Problem) -> Result<Option<u64>, Halt> {
    let mut most = None;
    for factor in [1.25, 4.0, 256.0, 1e7] {
        if let Some(count) = count_within(problem, factor)? {
            let whole = count.re.round();
            if whole >= 0.0 && (count - whole).norm() < 1e-3 && whole < 1e13 {
                most = most.max(Some(whole as u64));
            }
        }
    }
    Ok(most)
}

/// A reason to stop if the leading terms may cancel, and fewer roots than the bound show from far away.
pub(super) fn undecided_degree(problem: &Problem) -> Result<Option<StopReason>, Halt> {
    let Some(at_most) = problem.degree_bound.filter(|_| !problem.is_degree_sharp) else {
        return Ok(None);
    };
    let seen = measured_degree(problem)?.filter(|&seen| seen < at_most);
    Ok(seen.map(|likely| StopReason::DegreeUndecided { at_most, likely }))
}

/// The objection to a stated degree that is not the one looked for. So many roots were `found`.
pub(super) fn degree_objection(problem: &Problem, degree: u64, found: u64) -> StopReason {
    let stated = problem.stated_degree;
    if problem.degree_bound.is_none()
        || problem.is_degree_sharp
        || degree < stated
        || found > stated
    {
        StopReason::WrongDegree { stated, found: degree }
    } else {
        StopReason::DegreeUndecided { at_most: degree, likely: stated }
    }
}

/// Whether a disk lies outside the stated root disk, by more than its author's rounding could explain.
#[inline]
pub(super) fn is_outside(disk: Option<Disk>, hull: &Ball<f64>) -> bool {
    let Some(disk) = disk else { return false };
    let limit = disk.radius * (1.0 + 1e-9) + 1e-15 * disk.center.l1_norm() + hull.reach();
    ((hull.center - disk.center) / limit).norm_sqr() > 1.0
}

/// Why the search stalled, given points at which orbits ended and no root could be proved.
pub(super) fn stall(
    problem: &Problem,
    unproved: &[Complex64],
    bits: u32,
) -> Result<StopReason, Halt> {
    let ratios_at = |points: &[Complex64]| {
        let mut ratios = points.to_vec();
        problem.ratios(points, &mut ratios).map(|()| ratios)
    };
    // Near a root of multiplicity k, p/p′ is the distance to it over k.
    let offsets = [1e-3, 1e-5, 1e-7, 1e-10]
        .map(|size| Complex64::new(0.6, 0.8) * size * problem.root_disk().radius);
    for &near in unproved {
        let is_multiple = |(offset, ratio): (&Complex64, Complex64)| {
            let k = offset / ratio;
            k.re > 1.5 && (k - k.re.round()).norm() < 0.1
        };
        let ratios = ratios_at(&offsets.map(|offset| near + offset))?;
        if offsets.iter().zip(ratios).filter(|&pair| is_multiple(pair)).count() >= 2 {
            return Ok(StopReason::MultipleRoot { near, bits });
        }
    }
    if problem.degree_bound.is_none() {
        let spiral = (0..1000).map(|k| {
            let radius = problem.root_disk().radius * (f64::from(k) / 900.0 + 1e-3).sqrt();
            problem.root_disk().center + Complex64::from_polar(radius, 2.4 * f64::from(k))
        });
        let points: Vec<_> = spiral.chain(unproved.iter().copied()).collect();
        if ratios_at(&points)?.iter().any(|ratio| ratio.is_nan()) {
            return Ok(StopReason::NotANumber);
        }
    }
    // A formula is a polynomial of its degree, so only precision can be lacking.
    let near = unproved.first().filter(|_| problem.degree_bound.is_some());
    Ok(near.map_or(StopReason::Stalled, |&near| StopReason::MultipleRoot { near, bits }))
}

/// Whether several of a few orbits end at different multiple roots of the coefficients. They start on the circle of the
/// Newton polygon that has the most roots.
pub(super) fn has_many_multiple_roots(problem: &Problem) -> Result<bool, Halt> {
    let Some(polynomial) = problem.coefficients() else { return Ok(false) };
    let polygon = Polygon::new(&polynomial.rounded_terms());
    let Some(circle) = polygon.circles().max_by_key(|circle| circle.count) else {
        return Ok(false);
    };
    let start = |k: u8| Complex64::from_polar(circle.log_radius.exp2(), f64::from(k));
    let mut points: Vec<_> = (1..=PROBES).map(start).collect();
    polish(&|points, out| problem.ratios(points, out), &mut points)?;
    let mut steps = points.clone();
    problem.ratios(&points, &mut steps)?;
    // An orbit has ended at a root if its step is far below the mean spacing of the roots.
    let has_ended = |k: usize| steps[k].norm() * (circle.count as f64) < 0.01 * points[k].norm();
    let disks = simple_disks(problem, &points)?;
    let mut failed = (0..points.len()).filter(|&k| has_ended(k) && disks[k].is_none());
    // One multiple root may draw many orbits.
    let Some(first) = failed.next().map(|k| points[k]) else { return Ok(false) };
    Ok(failed.any(|k| (points[k] - first).norm() * (circle.count as f64) > first.norm()))
}
