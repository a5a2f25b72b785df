//! How many of the roots in each disk on the real axis are real.
//!
//! For a real polynomial, a disk that is centered on the axis holds the conjugate of each of its
//! roots. So if it holds only one distinct root, that root is real.

use crate::arithmetic::{Precision, Scalar};
use crate::proof::{AsBall, CheckedDisks, FoundDisk, Sorted};

/// What is known of the real roots.
#[derive(Clone, Debug)]
pub enum RealLine {
    /// The disks are not symmetric, so any of them may hold a real root.
    NotSymmetric,
    /// A disk on the axis holds several roots that were not told apart.
    Undecided { near: f64 },
    /// For each disk on the axis that has several roots, in order, how many of them are real.
    Known { counts: Vec<u64> },
}

/// Whether a disk is on the axis and holds several roots.
pub(super) fn is_shared(disk: &impl AsBall) -> bool {
    disk.count() > 1 && disk.ball().is_on_axis()
}

/// What the checked disks tell of the real roots in the `narrowed` ones, which hold `count` roots.
pub(super) fn real_line<W: Scalar, T: Scalar>(
    checked: &CheckedDisks<W>,
    narrowed: &[FoundDisk<T>],
    count: u64,
) -> RealLine {
    // Without a symmetry, a merged disk may have left the axis with a real root.
    let has_merged = || checked.plain().count() + checked.fine.len() != narrowed.len();
    if !checked.is_real || (checked.symmetry.is_none() && has_merged()) {
        return RealLine::NotSymmetric;
    }
    if count == narrowed.len() as u64 {
        return RealLine::Known { counts: Vec::new() };
    }
    let shared = narrowed.iter().filter(|disk| is_shared(*disk)).map(|disk| disk.ball().clone());
    let Some(shared) = Sorted::checked(shared.collect::<Vec<_>>()) else {
        return RealLine::NotSymmetric;
    };
    let Some(precision) = shared.first().map(|ball| Precision::of(&ball.center)) else {
        return RealLine::Known { counts: Vec::new() };
    };
    let plain = checked.plain().filter(|disk| disk.ball().is_on_axis());
    let fine = checked.fine.iter().filter(|disk| disk.ball().is_on_axis());
    let plain = plain.map(|disk| (disk.is_cluster(), disk.converted::<T>(precision)));
    let mut counts = vec![0; shared.len()];
    for (is_cluster, disk) in
        plain.chain(fine.map(|disk| (disk.is_cluster(), disk.converted(precision))))
    {
        let x = &disk.ball().center.re;
        if is_cluster {
            return RealLine::Undecided { near: x.to_f64() };
        }
        // The center is within the radius of its own disk, and beyond the reach of all others.
        let after = shared.partition_point(|ball| ball.center.re < *x);
        let holds = |&index: &usize| {
            shared[index].center.re.minus(x).size() <= shared[index].printed_radius()
        };
        if let Some(index) = (after.saturating_sub(1)..shared.len().min(after + 1)).find(holds) {
            counts[index] += disk.count();
        }
    }
    RealLine::Known { counts }
}
