//! Proves that a formula has no root in a disk. If that holds for all disks of a certificate, the two polynomials
//! have no common root.

use crate::arithmetic::{ComplexOps, Internals, Real, Size, Wide};
use crate::enclosure::Program;
use crate::proof::AsBall;
use crate::support::Disk;

/// On a disk of radius r about c, |p(z) − p(c)| ≤ r·max|p′|. So p is not 0 there if |p(c)| is larger than that.
pub fn has_no_root_in<D: AsBall>(p: &Program, disk: &D) -> bool {
    let ball = disk.ball();
    let range = p.enclosure_on(&Disk::new(ball.center.clone(), D::Scalar::from_size(ball.radius)));
    let size = |x: &D::Scalar| -> Wide { x.size().into() };
    let (value, slope) = (range.value(), range.derivative());
    let steepest = size(&slope.center.re) + size(&slope.center.im) + size(&slope.radius);
    let change = size(&value.radius) + steepest * ball.radius.into();
    // The sum of the parts is below 1.5 times the modulus, and the rest of the factor covers all rounding.
    let parts = size(&value.center.re) + size(&value.center.im);
    (parts.is_finite() && parts > change.by(2.0)) || {
        // Along a recurrence only this ball is narrow enough.
        let range = p.tight_range(ball);
        range.center.modulus_below() > range.radius
    }
}
