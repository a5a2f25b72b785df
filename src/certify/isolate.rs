//! A disk about one approximation that is proved to hold a root.
//!
//! Let P ≥ |p(c)|, and let p′ map the disk D(c, R) into a ball with center m and radius ρ < |m|.
//! For z in that disk, p(z) − m·(z − c) is at most P + ρ·|z − c| in size. So by Rouché's theorem,
//! for every r with P/(|m| − ρ) < r ≤ R, p has exactly one root in D(c, r), as m·(z − c) has.

use super::estimate;
use crate::answer::{Evidence, Root, StopReason};
use crate::evaluable::{Problem, Tier};
use crate::ring::{ComplexOps, is_finite};
use crate::scalar::Size;
use num_complex::Complex;

/// A root is accepted if it is alone within this many times its reach. Then two accepted disks
/// meet only if they hold the same root, so dropping one of them loses nothing.
pub(super) const ISOLATION: f64 = 4.0;

/// For each point, a disk about it that holds exactly one root, if one can be proved in the
/// precision of the point. For a black box the disks are estimates.
pub fn isolate<T: Tier>(
    problem: &Problem,
    points: &[Complex<T>],
) -> Result<Vec<Option<Root<T>>>, StopReason> {
    if problem.evidence == Evidence::FloatingPoint {
        return estimate::isolate(problem, points);
    }
    // Three quarters of the digits: wide enough for nearly all points, and narrow enough too.
    let Some(first) = points.first() else { return Ok(Vec::new()) };
    let root = first.re.roundoff().square_root();
    let fraction = root * root.square_root();
    let radii: Vec<_> = points.iter().map(|z| z.taxicab() * fraction).collect();
    let mut roots = attempt(problem, points, &radii)?;

    // For the others, a disk of radius 0 tells what radius they need.
    let failed: Vec<_> = (0..points.len()).filter(|&i| roots[i].is_none()).collect();
    let points: Vec<_> = failed.iter().map(|&i| points[i].clone()).collect();
    let steps = problem.step_bounds(&points, &vec![0.0.into(); points.len()])?;
    let needed =
        |(z, step): (&Complex<T>, _)| Root::simple(z.clone(), step).reach().by(1.5 * ISOLATION);
    let radii: Vec<_> = points.iter().zip(steps).map(needed).collect();
    for (index, root) in failed.into_iter().zip(attempt(problem, &points, &radii)?) {
        roots[index] = root;
    }
    Ok(roots)
}

/// For each disk about one root, a disk in `f64` around it, if that is as isolated as those of
/// [`isolate`].
pub fn narrowed_in_isolation<T: Tier>(
    problem: &Problem,
    roots: &[Root<T>],
) -> Result<Vec<Option<Root>>, StopReason> {
    let hulls: Vec<Root> = roots.iter().map(|root| root.converted(53)).collect();
    let centers: Vec<_> = roots.iter().map(Root::value).collect();
    // The center moves by less than the reach.
    let room = |hull: &Root| T::Size::from(hull.reach() * (ISOLATION + 1.0));
    let alone = attempt(problem, &centers, &hulls.iter().map(room).collect::<Vec<_>>())?;
    Ok(hulls.into_iter().zip(alone).map(|(hull, alone)| alone.map(|_| hull)).collect())
}

fn attempt<T: Tier>(
    problem: &Problem,
    points: &[Complex<T>],
    radii: &[T::Size],
) -> Result<Vec<Option<Root<T>>>, StopReason> {
    let bounds = problem.step_bounds(points, radii)?;
    let judge = |((z, &radius), bound): ((&Complex<T>, &T::Size), T::Size)| {
        let root = Root::simple(z.clone(), bound);
        let is_isolated = root.reach().by(ISOLATION) <= radius && radius < f64::INFINITY.into();
        (is_isolated && is_finite(z)).then_some(root)
    };
    Ok(points.iter().zip(radii).zip(bounds).map(judge).collect())
}
