//! A disk about one approximation that is proved to hold a root.
//!
//! Let P ≥ |p(c)|, and let p′ map the disk D(c, R) into a ball with center m and radius ρ < |m|.
//! For z in that disk, p(z) − m·(z − c) is at most P + ρ·|z − c| in size. So by Rouché's theorem,
//! for every r with P/(|m| − ρ) < r ≤ R, p has exactly one root in D(c, r), as m·(z − c) has.
//! Here p is the polynomial, or whatever a source of [`StepBounds`] stands for.

use crate::arithmetic::{Ball, ComplexOps, Precision, Size};
use crate::enclosure::{Problem, StepBounds, Tier};
use crate::proof::{AsBall, FoundDisk, ProvedDisk};
use crate::support::Halt;
use num_complex::Complex;

/// A root is accepted if it is alone within this many times its reach. Then two accepted disks
/// meet only if they hold the same root, so dropping one of them loses nothing.
pub(super) const ISOLATION: f64 = 4.0;

/// For each point, a disk about it that holds exactly one root, if one can be proved in the
/// precision of the point.
pub fn prove_simple<T: Tier>(
    source: &dyn StepBounds<T>,
    points: &[Complex<T>],
) -> Result<Vec<Option<ProvedDisk<T>>>, Halt> {
    // Three quarters of the digits: wide enough for nearly all points, and narrow enough too.
    let Some(first) = points.first() else { return Ok(Vec::new()) };
    let root = first.re.roundoff().square_root();
    let fraction = root * root.square_root();
    let radii: Vec<_> = points.iter().map(|z| z.taxicab() * fraction).collect();
    let mut disks = attempt(source, points, &radii)?;

    // For the others, a disk of radius 0 tells what radius they need.
    let failed: Vec<_> = (0..points.len()).filter(|&i| disks[i].is_none()).collect();
    let points: Vec<_> = failed.iter().map(|&i| points[i].clone()).collect();
    let mut radii = source.step_bounds(&points, &vec![0.0.into(); points.len()])?;
    for (z, radius) in points.iter().zip(&mut radii) {
        *radius = Ball { center: z.clone(), radius: *radius }.reach().by(1.5 * ISOLATION);
    }
    for (index, disk) in failed.into_iter().zip(attempt(source, &points, &radii)?) {
        disks[index] = disk;
    }
    Ok(disks)
}

/// For each disk about one root, a disk in `f64` around it, if that is as isolated as those of
/// [`prove_simple`].
pub fn narrowed_in_isolation<T: Tier>(
    problem: &Problem,
    disks: &[FoundDisk<T>],
) -> Result<Vec<Option<FoundDisk>>, Halt> {
    let centers: Vec<_> = disks.iter().map(|disk| disk.ball().center.clone()).collect();
    // The center moves by less than the reach.
    let room = |disk: &FoundDisk<T>| T::Size::from(disk.ball().hull().reach() * (ISOLATION + 1.0));
    let alone = attempt(problem, &centers, &disks.iter().map(room).collect::<Vec<_>>())?;
    let narrowed = |(disk, alone): (&FoundDisk<T>, &Option<_>)| {
        alone.as_ref().map(|_| disk.converted(Precision::DOUBLE))
    };
    Ok(disks.iter().zip(&alone).map(narrowed).collect())
}

pub(super) fn attempt<T: Tier>(
    source: &dyn StepBounds<T>,
    points: &[Complex<T>],
    radii: &[T::Size],
) -> Result<Vec<Option<ProvedDisk<T>>>, Halt> {
    let bounds = source.step_bounds(points, radii)?;
    let judge = |((z, &radius), bound): ((&Complex<T>, &T::Size), T::Size)| {
        let ball = Ball { center: z.clone(), radius: bound };
        // A center that is not finite has no finite reach.
        let is_isolated = ball.reach().by(ISOLATION) <= radius && radius < f64::INFINITY.into();
        is_isolated.then(|| ProvedDisk::about_one_root(ball, source.multiplicity()))
    };
    Ok(points.iter().zip(radii).zip(bounds).map(judge).collect())
}
