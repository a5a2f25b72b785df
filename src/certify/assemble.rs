//! Turns a ledger into the final list of disks, in the scalar of the answer.
//!
//! Narrowing makes disks larger, so some may meet. Those are replaced by one disk around them. Its
//! count is the sum of theirs, which is right because the disks of the ledger were disjoint.

use super::ledger::{Ledger, fold};
use super::overlap::{conflicts, extract, order};
use super::strips::Strip;
use crate::answer::Root;
use crate::ring::{Algebra, Ball, ComplexOps, is_finite};
use crate::scalar::{Kind, Scalar, Size};
use num_complex::Complex;
use std::collections::BTreeMap;

/// Sorted and disjoint disks that hold all the roots of the ledger, mirror images included. A disk
/// beyond the range of `T` is left out.
pub fn assemble<W: Scalar, T: Scalar>(ledger: &Ledger<W>, bits: u32) -> Vec<Root<T>> {
    let plain = ledger.plain().iter().map(|batch| &batch.roots[..]).collect();
    let (whole, mirrored) =
        (Strip { plain, fine: ledger.fine().iter().collect() }, ledger.is_mirrored());
    let assemble = |strip: &Strip<W>| assemble_strip(strip, mirrored, bits);
    if const { matches!(T::KIND, Kind::Double) }
        && let Some(roots) = whole.in_pieces(mirrored, ledger.workers(), assemble)
    {
        return roots;
    }
    assemble(&whole)
}

fn assemble_strip<W: Scalar, T: Scalar>(
    strip: &Strip<W>,
    mirrored: bool,
    bits: u32,
) -> Vec<Root<T>> {
    let mut roots = Vec::with_capacity(strip.len() << u32::from(mirrored));
    strip.plain.iter().for_each(|run| roots.extend(run.iter().map(|root| root.converted(bits))));
    roots.extend(strip.fine.iter().map(|root| root.converted(bits)));
    if mirrored {
        // From here on a count includes the mirror image, so that counts simply add.
        let fine_start = roots.len() - strip.fine.len();
        let (plain, fine) = roots.split_at_mut(fine_start);
        plain.iter_mut().for_each(|root| root.count <<= u32::from(!root.is_real()));
        for (root, source) in fine.iter_mut().zip(&strip.fine) {
            root.count <<= u32::from(!source.is_real());
        }
    }
    merge_meeting(&mut roots, mirrored);
    if mirrored {
        unfold(&mut roots);
    }
    roots
}

/// Sorts the disks, and replaces those that meet by one around them, until all are disjoint. A disk
/// that is not finite is left out.
pub(super) fn merge_meeting<T: Scalar>(roots: &mut Vec<Root<T>>, mirrored: bool) {
    // Each round leaves fewer disks.
    loop {
        roots.retain(|root| is_finite(&root.ball.center) && root.reach() < f64::INFINITY.into());
        if mirrored {
            roots.iter_mut().for_each(fold);
        }
        // The list is a few sorted runs, which a stable sort merges in linear time.
        roots.sort_by(order);
        let pairs = conflicts(roots);
        if pairs.is_empty() {
            break;
        }
        share(roots, &pairs, mirrored);
    }
}

/// Replaces each winner, and all disks that lost to it directly or through others, by one disk.
fn share<T: Scalar>(roots: &mut Vec<Root<T>>, pairs: &[(usize, usize)], mirrored: bool) {
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    // A disk loses at most once, and wins only before that.
    for &(loser, winner) in pairs {
        let followers = groups.remove(&loser).unwrap_or_default();
        groups.entry(winner).or_default().extend(followers.into_iter().chain([loser]));
    }
    for (winner, losers) in groups {
        let members: Vec<_> = losers.iter().chain([&winner]).map(|&index| &roots[index]).collect();
        let on_axis = mirrored && members.iter().any(|root| root.is_real());
        roots[winner] = around(&members, on_axis);
    }
    extract(roots, pairs.iter().map(|&(loser, _)| loser));
}

/// A disk that holds all the members, with the sum of their counts.
fn around<T: Scalar>(members: &[&Root<T>], on_axis: bool) -> Root<T> {
    let first = &members[0].ball.center;
    let offsets = members.iter().map(|root| root.ball.center.minus(first));
    let total = offsets.fold(first.lift(0.0.into()), |sum, offset| sum.plus(&offset));
    let mean = first.plus(&total.times_real(&first.re.constant(1.0 / members.len() as f64)));
    let center = if on_axis { Complex::new(mean.re, mean.im.constant(0.0)) } else { mean };
    let radius = members.iter().fold(0.0.into(), |radius: T::Size, root| {
        // The difference is rounded once, and does not underflow.
        let distance = root.ball.center.minus(&center).modulus_above();
        let farthest = (distance + root.ball.radius + center.re.grain()).rounded_up();
        // The second term passes on a NaN.
        radius.at_least(farthest) + farthest.by(0.0)
    });
    Root { ball: Ball { center, radius }, count: members.iter().map(|root| root.count).sum() }
}

/// Adds the mirror image of each disk above the axis, which takes half its count.
fn unfold<T: Scalar>(roots: &mut Vec<Root<T>>) {
    let mut end = roots.len();
    let Some(filler) = roots.first().cloned() else { return };
    roots.resize(end + roots.iter().filter(|root| !root.is_real()).count(), filler);
    // In place and from the back, by runs of equal real part, so that the order is kept.
    let mut free = roots.len();
    while end > 0 {
        let re = roots[end - 1].ball.center.re.clone();
        let length =
            1 + roots[..end - 1].iter().rev().take_while(|root| root.ball.center.re == re).count();
        let run = free - length..free;
        for (from, to) in (end - length..end).zip(run.clone()).rev() {
            roots[to] = roots[from].clone();
        }
        (end, free) = (end - length, free - length);
        for upper in run {
            if !roots[upper].is_real() {
                roots[upper].count /= 2;
                free -= 1;
                roots[free] = roots[upper].clone();
                roots[free].ball.center = roots[free].ball.center.mirrored();
            }
        }
    }
}
