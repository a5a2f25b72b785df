//! A rational point at which exact arithmetic shows a root.

use crate::arithmetic::{Multiple, Precision, Rational};
use crate::enclosure::Problem;
use crate::proof::ProvedDisk;
use crate::support::Halt;

/// A disk about `point`, as small as that precision allows, if it is proved to be a root of at least that order.
pub fn prove_exact_root(
    problem: &Problem,
    point: &Rational,
    order: u64,
    precision: Precision,
) -> Result<Option<ProvedDisk<Multiple>>, Halt> {
    let disk = || ProvedDisk::about_one_root(point.ball(precision).converted(precision), order);
    Ok((order > 0 && problem.vanishes_at(point, order)?).then(disk))
}
