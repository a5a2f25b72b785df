//! The disks of Schleicher and Stoll, which need only a bound on the Newton ratio N = p/p′.
//!
//! Since 1/N(z) = Σ 1/(z − α) over all d roots, some root is within d·|N(z)| of z. If k roots α_j
//! are known, then some other root is within (d − k)/(1/|N(z)| − Σ 1/|z − α_j|) of z, provided that
//! this denominator is positive. That is the improved bound.

use super::box_tree::BoxTree;
use super::overlap::{are_apart, for_each_cell};
use crate::answer::Root;
use crate::scalar::{Radius, Scalar, Size};
use crate::workers::Workers;

/// Each pass needs some disk to have become isolated in the last. Two or three are usual.
const MAX_PASSES: usize = 16;

/// The improved bound, rounded up, for |N| ≤ `step`, a sum of at most `pull`, and `unknown` = d − k.
/// With no pull and nothing known, it is d·|N|.
pub(super) fn radius_above<S: Radius>(step: S, pull: S, unknown: u64) -> Option<S> {
    let underflow = step.underflow();
    let denominator = S::from(1.0) - ((step * pull).rounded_up() + underflow);
    let radius = (step.by(unknown as f64) / denominator + underflow).rounded_up();
    if step == 0.0.into() && pull < f64::INFINITY.into() && unknown > 0 {
        return Some(step);
    }
    (unknown > 0 && denominator > 0.0.into() && radius < f64::INFINITY.into()).then_some(radius)
}

/// Which of the disks, sorted by real part, meet no other.
pub fn isolated<T: Scalar>(disks: &[Root<T>]) -> Vec<bool> {
    let mut is_alone = vec![true; disks.len()];
    for_each_cell(disks, |cell| {
        // If a disk meets any other, one that is close in the list is the likeliest.
        cell.sort_unstable();
        for (place, &a) in cell.iter().enumerate() {
            let sides = |step: usize| [cell.get(place + step), cell.get(place.wrapping_sub(step))];
            let mut others = (1..cell.len()).flat_map(sides).flatten();
            is_alone[a] = is_alone[a] && others.all(|&b| are_apart(&disks[a], &disks[b]));
        }
    });
    is_alone
}

/// Takes points, sorted by real part, whose radii bound |N|, and gives each a radius that holds a
/// root. Where disks meet or fail `is_small`, the roots in the isolated disks improve the bound.
pub(super) fn widen<T: Scalar>(
    disks: &mut [Root<T>],
    degree: u64,
    is_small: impl Fn(&Root<T>) -> bool + Sync,
    workers: Workers,
) {
    let steps: Vec<_> = disks.iter().map(|disk| disk.ball.radius).collect();
    for disk in disks.iter_mut() {
        let plain = radius_above(disk.ball.radius, 0.0.into(), degree);
        disk.ball.radius = plain.unwrap_or(f64::MAX.into());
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
            let (disk, step) = (&disks[index].ball, steps[index]);
            let pull = tree.pull_above(disks, &disk.center, Some(index), 1e-3 / step.nearest());
            let others = known as u64 - u64::from(is_known[index]);
            let improved = radius_above(step, pull, degree.saturating_sub(others));
            improved.map_or(disk.radius, |radius| disk.radius.at_most(radius))
        };
        // While some disks meet, the others would gain little, and be improved again later.
        let open: Vec<_> =
            open.into_iter().filter(|&i| known == disks.len() || !is_known[i]).collect();
        let radii = workers
            .map(open.chunks(4096).collect(), |part| part.iter().map(improve).collect::<Vec<_>>());
        for (&index, radius) in open.iter().zip(radii.into_iter().flatten()) {
            disks[index].ball.radius = radius;
        }
    }
}
