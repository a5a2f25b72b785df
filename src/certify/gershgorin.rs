//! Disks about d distinct points b_j that hold all roots, from the values of p there alone.
//!
//! Let w_j ≥ |W_j|, where W_j = p(b_j)/(a_d·Π(b_j − b_k)). By Lagrange's formula a root z that is
//! none of the points has Σ W_j/(z − b_j) = −1. So it lies in some disk D(b_j, 8d·w_j), since
//! outside them all the sum is at most 1/8 in size. That stays true as all W_j shrink to 0 together,
//! when the roots move to the points. So a union of m disks that meets no other holds m roots.
//!
//! The root in a disk that meets no other has |W_j/(z − b_j)| ≥ 7/8, so it is within 8/7·w_j of b_j.

use super::assemble::merge_meeting;
use crate::answer::Root;
use crate::polynomial::{Node, Separation};
use crate::ring::{Ball, converted};
use crate::scalar::{BigFloat, Scalar, Size, Wide};
use num_complex::Complex;

/// A little more than 8/7.
const ALONE: f64 = 1.143;

/// An upper bound w on a correction, or a number that is not finite. Each part of `leading` is
/// within 2^-52 of that of a_d, relatively. What `product_below` has to spare covers that and all
/// roundings here.
#[inline]
pub fn correction_above(
    value: &Ball<Wide>,
    leading: &Complex<Wide>,
    separation: &Separation,
    degree: usize,
) -> Wide {
    let divisor = leading.re.hypot(leading.im) * separation.product_below(degree);
    let bound = (value.center.re.hypot(value.center.im) + value.radius) / divisor;
    if divisor > 0.0.into() { bound } else { f64::INFINITY.into() }
}

/// The points of a polynomial of as many roots, with bounds on their corrections.
pub struct Corrections<'a> {
    pub nodes: &'a [Node],
    pub separations: &'a [Separation],
    pub bounds: &'a [Wide],
}

impl Corrections<'_> {
    #[inline]
    fn wide_radius(&self, bound: Wide) -> Wide {
        bound.by((8.0 * self.nodes.len() as f64).rounded_up())
    }

    /// Whether the disks of radius 8d·w are disjoint, since each is short of half the way to any point.
    fn are_apart(&self) -> bool {
        let is_alone = |(&bound, separation): (&Wide, &Separation)| {
            self.wide_radius(bound).by(2.0) < separation.gap
        };
        self.bounds.iter().zip(self.separations).all(is_alone)
    }

    /// Disjoint disks in `f64` that hold one root each, if `f64` is enough for that, with room to spare.
    pub fn plain_disks(&self) -> Option<Vec<Root>> {
        let mut disks = Vec::with_capacity(self.nodes.len());
        for ((node, bound), separation) in self.nodes.iter().zip(self.bounds).zip(self.separations)
        {
            let center = node.plain().filter(|z| separation.gap.to_f64() > 1e-14 * z.l1_norm())?;
            disks.push(Root::simple(center, (ALONE * bound.to_f64()).max(f64::MIN_POSITIVE)));
        }
        self.are_apart().then_some(disks)
    }

    /// Disjoint disks that hold exactly their counts, and together all roots; or none, if a bound is
    /// not finite. `bits` must be no less than the precision of any point.
    pub fn fine_disks(&self, bits: u32) -> Vec<Root<BigFloat>> {
        if !self.bounds.iter().all(|bound| bound.is_finite()) {
            return Vec::new();
        }
        let disk = |(node, &bound): (&Node, _)| {
            Root::simple(converted(&node.big(), bits), self.wide_radius(bound))
        };
        let mut disks: Vec<Root<BigFloat>> = self.nodes.iter().zip(self.bounds).map(disk).collect();
        if !self.are_apart() {
            merge_meeting(&mut disks, false);
        }
        for disk in disks.iter_mut().filter(|disk| disk.count == 1) {
            disk.ball.radius = disk.ball.radius.by(ALONE / (8.0 * self.nodes.len() as f64));
        }
        disks
    }

    /// Bits that hold every point, and whose roundings are small against every gap.
    pub fn bits(&self) -> u32 {
        let needed = |(node, separation): (&Node, &Separation)| {
            let depth = (node.size() / separation.gap).log2().clamp(0.0, 1e8) as u32;
            let z = node.big();
            z.re.precision().max(z.im.precision()).max(if separation.gap > 0.0.into() {
                depth
            } else {
                0
            })
        };
        self.nodes.iter().zip(self.separations).map(needed).max().unwrap_or(53) + 16
    }
}
