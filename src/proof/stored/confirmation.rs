//! Proves given disks afresh for a polynomial. Nothing is believed of where they come from.
//!
//! A disk holds at least its count of roots if a proved disk with that count lies inside it. Such a *witness* is
//! sought about the same center first, and then in rising precision about the points of Newton's method.

use crate::arithmetic::{
    Ball, ComplexOps, DoubleDouble, Multiple, Precision, Real, Size, Wide, converted,
};
use crate::enclosure::{Problem, Tier};
use crate::proof::gate::check_arithmetic;
use crate::proof::{
    AsBall, FoundDisk, MixedDisks, all_converted, prove_cluster, prove_simple, root_at_zero,
};
use crate::support::{Error, Halt};
use num_complex::Complex;
use serde::{Deserialize, Serialize};

/// The bits that are tried in turn, for each root in a disk.
const BITS_PER_ROOT: [u32; 3] = [256, 1024, 4096];
/// The points that are tried in each precision.
const NEWTON_STEPS: usize = 6;
/// The witness of a cluster takes one of these shares of the room that is left for it.
const SHARES: [f64; 2] = [0.999, 1.0 / 256.0];

/// What has come of proving some disks afresh. For several lists, the least of these counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Confirmation {
    /// Some disk could not be proved.
    Failed,
    /// Some could not be read.
    Unread,
    /// Each holds at least its count, and some hold several roots that may be distinct.
    WithClusters,
    /// Each holds at least its count, and none is a cluster.
    Whole,
    /// There were none.
    Empty,
}

/// Whether each of the disks holds at least its count of roots of this problem.
pub fn confirm(problem: &Problem, disks: &MixedDisks) -> Result<Confirmation, Error> {
    let all_hold = problem.meter.interruptible(|| {
        let mut open =
            all_converted(&unconfirmed(problem, &disks.plain)?, Precision::DOUBLE_DOUBLE);
        open.extend(&disks.fine);
        // Another polynomial fails at nearly every disk, so the first failure ends the search.
        for disk in unconfirmed(problem, &open)? {
            if !has_witness(problem, &disk)? {
                return Ok(false);
            }
        }
        Ok(true)
    })?;
    check_arithmetic()?;
    let has_clusters = disks.plain.iter().any(FoundDisk::is_cluster)
        || disks.fine.iter().any(FoundDisk::is_cluster);
    Ok(match all_hold {
        false => Confirmation::Failed,
        true if has_clusters => Confirmation::WithClusters,
        true if disks.len() > 0 => Confirmation::Whole,
        true => Confirmation::Empty,
    })
}

/// The disks for which the test for one root, at their centers and in their scalar, gives no witness.
fn unconfirmed<T: Tier>(
    problem: &Problem,
    disks: &[FoundDisk<T>],
) -> Result<Vec<FoundDisk<T>>, Halt> {
    let centers: Vec<_> = disks.iter().map(|disk| disk.ball().center.clone()).collect();
    let witnesses = prove_simple(problem, &centers)?.into_iter().map(|it| it.map(FoundDisk::from));
    let is_open = |(disk, witness): &(&FoundDisk<T>, Option<FoundDisk<T>>)| {
        !witness.as_ref().is_some_and(|witness| {
            witness.count() >= disk.count() && witness.ball().radius <= disk.ball().radius
        })
    };
    Ok(disks.iter().zip(witnesses).filter(is_open).map(|(disk, _)| disk.clone()).collect())
}

fn has_witness(problem: &Problem, disk: &FoundDisk<DoubleDouble>) -> Result<bool, Halt> {
    let (ball, count) = (disk.ball(), disk.count());
    if ball.radius == 0.0 {
        let is_enough = |zero: FoundDisk| zero.is_proved() && zero.count() >= count;
        return Ok(ball.center.taxicab() == 0.0 && root_at_zero(problem).is_some_and(is_enough));
    }
    for bits in BITS_PER_ROOT.map(|bits| u64::from(bits).saturating_mul(count)) {
        if bits > u64::from(Precision::MAX.bits()) {
            break;
        }
        let precision = Precision::new(bits as u32);
        // This ball holds the center of the disk.
        let center: Ball<Multiple> = Ball::point(ball.center).converted(precision);
        let mut point = center.center.clone();
        for _ in 0..NEWTON_STEPS {
            let distance = point.minus(&center.center).modulus_above() + center.radius;
            // The disk of this radius about the point is inside.
            let room = (Wide::from(ball.radius) - distance.rounded_up()).rounded_down();
            if !(room > 0.0.into()) {
                break;
            } else if holds_within(problem, &point, room, count as usize)? {
                return Ok(true);
            }
            point =
                converted(&point.minus(&newton_step(problem, &point, count as usize)?), precision);
        }
    }
    Ok(false)
}

/// Whether so many roots are proved to be within `room` of a point.
fn holds_within(
    problem: &Problem,
    point: &Complex<Multiple>,
    room: Wide,
    count: usize,
) -> Result<bool, Halt> {
    if count == 1 {
        let witness = prove_simple(problem, std::slice::from_ref(point))?.pop().flatten();
        return Ok(witness.is_some_and(|it| FoundDisk::from(it).ball().radius <= room));
    }
    for share in SHARES {
        if prove_cluster(problem, point, room.by(share), count)?.is_some() {
            return Ok(true);
        }
    }
    Ok(false)
}

/// The step towards the middle of so many roots, which is near a root of the derivative of one order less. No
/// proof depends on it.
fn newton_step(
    problem: &Problem,
    point: &Complex<Multiple>,
    count: usize,
) -> Result<Complex<Multiple>, Halt> {
    let mut step = [point.clone()];
    // Multiple precision does not overflow, so the unit of the terms is 1.
    match problem.taylor(Ball::point(point.clone()), count)?.map(|it| it.terms).as_deref() {
        Some([.., value, slope]) => {
            step[0] = value.center.over(&slope.center.times_real(&point.re.constant(count as f64)));
        }
        _ => problem.ratios(std::slice::from_ref(point), &mut step)?,
    }
    let [step] = step;
    Ok(step)
}
