//! The disks of Schleicher and Stoll, which need only a bound on the Newton ratio N = p/p′.
//!
//! Since 1/N(z) = Σ 1/(z − α) over all d roots, some root is within d·|N(z)| of z. If k roots α_j
//! are known, then some other root is within (d − k)/(1/|N(z)| − Σ 1/|z − α_j|) of z, provided that
//! this denominator is positive. That is the improved bound.

use crate::arithmetic::{Ball, DoubleDouble, Precision, Radius, Scalar, Size, converted};
use crate::enclosure::{Problem, StepBounds};
use crate::proof::{BoxTree, ProvedDisk, isolated};
use crate::support::{Halt, Workers, order_by_key, permute};
use num_complex::{Complex, Complex64};

/// Each pass needs some disk to have become isolated in the last. Two or three are usual.
const MAX_PASSES: usize = 16;
/// The points in one job of a thread.
const TASK_SIZE: usize = 4096;

/// The improved bound, rounded up, for |N| ≤ `step`, a sum of at most `pull`, and `unknown` = d − k.
/// With no pull and nothing known, it is d·|N|.
pub fn radius_above<S: Radius>(step: S, pull: S, unknown: u64) -> Option<S> {
    let underflow = step.underflow();
    let denominator = S::from(1.0) - ((step * pull).rounded_up() + underflow);
    let radius = (step.by(unknown as f64) / denominator + underflow).rounded_up();
    if step == 0.0.into() && pull < f64::INFINITY.into() && unknown > 0 {
        return Some(step);
    }
    (unknown > 0 && denominator > 0.0.into() && radius < f64::INFINITY.into()).then_some(radius)
}

/// Takes points whose radii bound |N|, and gives each a radius that holds a
/// root. Where disks meet or fail `is_small`, the roots in the isolated disks improve the bound.
/// A radius of `f64::MAX` means that there is no bound.
pub fn widen<T: Scalar>(
    disks: &mut [Ball<T>],
    degree: u64,
    is_small: &dyn Fn(&Ball<T>) -> bool,
    workers: Workers,
) {
    // Only speed depends on the order: neighbours then use the same boxes of the tree.
    let keys = disks.iter().map(|disk| disk.center.re.to_f64()).collect();
    let sources = order_by_key(keys, &|a, b| a.cmp(&b));
    let mut places = vec![0; disks.len()];
    sources.iter().enumerate().for_each(|(place, &source)| places[source] = place);
    permute(disks, sources);
    let steps: Vec<_> = disks.iter().map(|disk| disk.radius).collect();
    for disk in disks.iter_mut() {
        let plain = radius_above(disk.radius, 0.0.into(), degree);
        disk.radius = plain.unwrap_or(f64::MAX.into());
    }
    let mut last_known = 0;
    for _ in 0..MAX_PASSES {
        let is_known = isolated(disks);
        let known = is_known.iter().filter(|&&is_known| is_known).count();
        let open: Vec<_> =
            (0..disks.len()).filter(|&i| !is_known[i] || !is_small(&disks[i])).collect();
        if open.is_empty() || known <= last_known {
            break;
        }
        last_known = known;
        let tree = BoxTree::new(disks, (0..disks.len()).filter(|&i| is_known[i]));
        let improve = |&index: &usize| {
            let (disk, step) = (&disks[index], steps[index]);
            let pull = tree.pull_above(disks, &disk.center, Some(index), 1e-3 / step.nearest());
            let others = known as u64 - u64::from(is_known[index]);
            let improved = radius_above(step, pull, degree.saturating_sub(others));
            improved.map_or(disk.radius, |radius| disk.radius.at_most(radius))
        };
        // While some disks meet, the others would gain little, and be improved again later.
        let open: Vec<_> =
            open.into_iter().filter(|&i| known == disks.len() || !is_known[i]).collect();
        let radii = workers.map(open.chunks(TASK_SIZE).collect(), |part| {
            part.iter().map(improve).collect::<Vec<_>>()
        });
        for (&index, radius) in open.iter().zip(radii.into_iter().flatten()) {
            disks[index].radius = radius;
        }
    }
    permute(disks, places);
}

/// Upper bounds on |N| at each point. Where there is none, it is infinite.
pub fn bound_steps(
    problem: &Problem,
    points: &[Complex64],
    workers: Workers,
) -> Result<Vec<f64>, Halt> {
    let bounds = workers.try_ranges(points.len(), TASK_SIZE, |range| {
        let (points, radii) = (&points[range.clone()], vec![0.0; range.len()]);
        if !problem.is_precise {
            return problem.step_bounds(points, &radii);
        }
        // Only these are sure to be of p itself.
        let precise = |z| converted(z, Precision::DOUBLE_DOUBLE);
        problem.step_bounds(
            &points.iter().map(precise).collect::<Vec<Complex<DoubleDouble>>>(),
            &radii,
        )
    })?;
    // This turns NaN into infinity.
    Ok(bounds.into_iter().map(|bound| bound.min(f64::INFINITY)).collect())
}

/// For each finite point, a disk about it that holds a root, if |N| can be bounded there.
pub fn prove_by_warranty(
    problem: &Problem,
    points: &[Complex64],
    workers: Workers,
) -> Result<Vec<Option<ProvedDisk>>, Halt> {
    let (steps, degree) = (
        bound_steps(problem, points, workers)?,
        problem.degree_bound.unwrap_or(problem.stated_degree),
    );
    let is_bounded = |&index: &usize| radius_above(steps[index], 0.0, degree).is_some();
    let indices: Vec<_> = (0..points.len()).filter(is_bounded).collect();
    let mut balls: Vec<_> =
        indices.iter().map(|&index| Ball { center: points[index], radius: steps[index] }).collect();
    widen(&mut balls, degree, &|_| true, workers);
    let mut disks: Vec<_> = points.iter().map(|_| None).collect();
    for (index, ball) in indices.into_iter().zip(balls).filter(|(_, ball)| ball.is_finite()) {
        disks[index] = Some(ProvedDisk::new(ball, 1));
    }
    Ok(disks)
}
