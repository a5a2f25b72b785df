//! Joins disks that meet, and adds mirror images.

use crate::arithmetic::{Algebra, Ball, ComplexOps, Scalar, Size};
use crate::proof::{
    AsBall, FoundDisk, Meeting, ProvedDisk, Sorted, Symmetry, UnprovedDisk, meeting_pairs,
};
use crate::support::extract;
use num_complex::Complex;

/// Sorts the disks, and replaces those that meet by one around them, with the sum of their counts, until
/// all are disjoint. A disk that is not finite is left out.
pub(in crate::proof) fn merge_meeting<T: Scalar>(
    mut disks: Vec<FoundDisk<T>>,
    symmetry: Option<Symmetry>,
) -> Sorted<FoundDisk<T>> {
    // Each round leaves fewer disks.
    loop {
        if let Some(symmetry) = symmetry {
            disks.iter_mut().for_each(|disk| disk.fold(symmetry));
        }
        let sorted = Sorted::of_finite(disks);
        let pairs = meeting_pairs(sorted.view());
        if pairs.is_empty() {
            return sorted;
        }
        disks = sorted.into_inner();
        for members in groups(&pairs) {
            let winner = members[members.len() - 1];
            let members: Vec<_> = members.iter().map(|&index| &disks[index]).collect();
            disks[winner] = around(&members, symmetry.is_some());
        }
        extract(&mut disks, &pairs.iter().map(|pair| pair.loser).collect::<Vec<_>>());
    }
}

/// For each disk that never loses, all that lost to it directly or through others, and last itself.
fn groups(pairs: &[Meeting]) -> Vec<Vec<usize>> {
    let mut losers = std::collections::BTreeMap::<usize, Vec<usize>>::new();
    // A disk loses at most once, and wins only before that.
    for &Meeting { loser, winner } in pairs {
        let followers = losers.remove(&loser).unwrap_or_default();
        losers.entry(winner).or_default().extend(followers.into_iter().chain([loser]));
    }
    losers.into_iter().map(|(winner, losers)| [losers, vec![winner]].concat()).collect()
}

/// A disk that holds all the members, with the sum of their counts.
fn around<T: Scalar>(members: &[&FoundDisk<T>], is_mirrored: bool) -> FoundDisk<T> {
    let balls = || members.iter().map(|disk| disk.ball());
    let first = &members[0].ball().center;
    let total =
        balls().fold(first.lift(0.0.into()), |sum, ball| sum.plus(&ball.center.minus(first)));
    let mean = first.plus(&total.times_real(&first.re.constant(1.0 / members.len() as f64)));
    let is_on_axis = is_mirrored && balls().any(Ball::is_on_axis);
    let center = if is_on_axis { Complex::new(mean.re, mean.im.constant(0.0)) } else { mean };
    let radius = balls().fold(0.0.into(), |radius: T::Size, ball| {
        // The difference is rounded once, and does not underflow.
        let distance = ball.center.minus(&center).modulus_above();
        let farthest = (distance + ball.radius + center.re.grain()).rounded_up();
        // The second term passes on a NaN.
        radius.at_least(farthest) + farthest.by(0.0)
    });
    let (ball, count) = (Ball { center, radius }, members.iter().map(|disk| disk.count()).sum());
    match members.iter().all(|disk| disk.is_proved()) {
        true => ProvedDisk::new(ball, count).into(),
        false => UnprovedDisk { ball, count }.into(),
    }
}

/// Adds the mirror image of each disk above the axis, which takes half its count.
pub(in crate::proof) fn unfold<T: Scalar>(disks: &mut Vec<FoundDisk<T>>, symmetry: Symmetry) {
    let mut end = disks.len();
    let Some(first) = disks.first().cloned() else { return };
    disks.resize(end + disks.iter().filter(|disk| !disk.ball().is_on_axis()).count(), first);
    // In place and from the back, by runs of equal real part, so that the order is kept.
    let mut free = disks.len();
    while end > 0 {
        let re = &disks[end - 1].ball().center.re;
        let is_level = |disk: &&FoundDisk<T>| disk.ball().center.re == *re;
        let length = 1 + disks[..end - 1].iter().rev().take_while(is_level).count();
        let run = free - length..free;
        for (from, to) in (end - length..end).zip(run.clone()).rev() {
            disks[to] = disks[from].clone();
        }
        (end, free) = (end - length, free - length);
        for upper in run {
            if !disks[upper].ball().is_on_axis() {
                let count = disks[upper].count();
                debug_assert!(count.is_multiple_of(2));
                disks[upper].set_count(count / 2);
                free -= 1;
                disks[free] = disks[upper].mirrored(symmetry);
            }
        }
    }
    debug_assert_eq!(free, 0, "every copy of the first disk was overwritten");
}
