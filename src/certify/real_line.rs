//! How many of the roots in each disk on the real axis are real.
//!
//! For a real polynomial, a disk that is centered on the axis holds the conjugate of each of its
//! roots. So if it holds only one distinct root, that root is real.

use super::Ledger;
use crate::answer::{RealLine, Root};
use crate::ring::nearest;
use crate::scalar::Scalar;

/// What the ledger tells of the real roots in `disks`, which were assembled from it. `is_isolated`
/// says whether each disk of the ledger is known to hold one distinct root.
pub(super) fn real_line<W: Scalar, T: Scalar>(
    ledger: &Ledger<W>,
    is_isolated: bool,
    disks: &[Root<T>],
) -> RealLine {
    if !ledger.is_mirrored() {
        return RealLine::NotSymmetric;
    }
    let mut clusters =
        ledger.fine().iter().filter(|root| !is_isolated && root.is_real() && root.is_cluster());
    if let Some(root) = clusters.next() {
        return RealLine::Undecided { near: nearest(&root.ball.center).re };
    }
    if ledger.workers().sum(disks, |root| root.count - 1) == 0 {
        return RealLine::Known { counts: Vec::new() };
    }
    let shared: Vec<_> = disks.iter().filter(|root| root.count > 1 && root.is_real()).collect();
    let mut counts = vec![0; shared.len()];
    let Some(bits) = shared.first().map(|root| root.ball.center.re.precision()) else {
        return RealLine::Known { counts };
    };
    let plain = ledger.plain().iter().flat_map(|batch| &batch.roots).filter(|root| root.is_real());
    let fine = ledger.fine().iter().filter(|root| root.is_real());
    for root in
        plain.map(|root| root.converted::<T>(bits)).chain(fine.map(|root| root.converted(bits)))
    {
        // The center is within the radius of its own disk, and beyond the reach of all others.
        let x = &root.ball.center.re;
        let after = shared.partition_point(|disk| disk.ball.center.re < *x);
        let holds = |&index: &usize| {
            shared[index].ball.center.re.minus(x).size() <= shared[index].radius_in_decimal()
        };
        if let Some(index) = (after.saturating_sub(1)..shared.len().min(after + 1)).find(holds) {
            counts[index] += root.count;
        }
    }
    RealLine::Known { counts }
}
