//! The disks of a product of powers, from those of its factors.
//!
//! The multiplicity of a root is the sum, over the factors, of its multiplicity there times the power. The disks of
//! one factor are disjoint, so no such share is in two disks, and the counts of any disks may be added.

use super::narrowing::merge_meeting;
use super::{
    AsBall, CheckedDisks, FoundDisk, MixedDisks, Placed, ProvedDisk, Sorted, all_converted,
    are_apart, for_each_group, meeting_pairs,
};
use crate::arithmetic::{Ball, ComplexOps, Multiple, Precision, Scalar};
use crate::enclosure::{Problem, WrittenFactor};
use crate::support::{Halt, Meter};
use num_complex::Complex64;
use std::collections::{BTreeMap, BTreeSet};

/// The disks of one factor, in both half planes. Their counts are multiplied by its power.
pub struct FactorDisks {
    disks: MixedDisks<Multiple>,
    /// The count of the disk of radius 0 about 0, which is not among the others.
    at_zero: u64,
    is_complete: bool,
    precision: Precision,
}

impl FactorDisks {
    /// `checked` must be the disks of that factor, and `precision` that of its fine ones.
    pub fn new<W: Scalar>(
        factor: &WrittenFactor,
        checked: &CheckedDisks<W>,
        precision: Precision,
    ) -> Self {
        let (mut at_zero, precision) = (0, precision.max(Precision::LEAST_MULTIPLE));
        let disks = MixedDisks {
            plain: raised(checked.plain(), factor.power, checked, &mut at_zero),
            fine: raised(checked.fine().iter(), factor.power, checked, &mut at_zero),
        };
        let is_complete = checked.certificate.is_some_and(|certificate| certificate.is_proof());
        Self { disks: disks.converted(precision), at_zero, is_complete, precision }
    }

    /// Whether they hold all roots of the factor, each disk exactly its count.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }
}

/// The proved disks and their mirror images, for a power of their polynomial.
fn raised<'a, T: Scalar, W: Scalar>(
    disks: impl Iterator<Item = &'a FoundDisk<T>>,
    power: u64,
    checked: &CheckedDisks<W>,
    at_zero: &mut u64,
) -> Vec<FoundDisk<T>> {
    let mut all = Vec::new();
    for disk in disks.filter(|disk| disk.is_proved()) {
        let (ball, count) = (disk.ball(), disk.count() * power);
        if ball.radius == 0.0.into() && ball.center.taxicab() == 0.0.into() {
            *at_zero += count;
            continue;
        }
        let disk = recounted(disk, count);
        all.extend(checked.symmetry.filter(|_| !ball.is_on_axis()).map(|it| disk.mirrored(it)));
        all.push(disk);
    }
    all
}

/// The same proved disk with another count, which the caller has to justify.
fn recounted<T: Scalar>(disk: &FoundDisk<T>, count: u64) -> FoundDisk<T> {
    let make = if disk.is_cluster() { ProvedDisk::new } else { ProvedDisk::about_one_root };
    make(disk.ball().clone(), count).into()
}

/// Two factors with disks that meet, and are not known to hold the same root.
pub struct Tangle {
    pub factors: [usize; 2],
    /// Whether smaller disks are sure to settle it.
    pub is_decidable: bool,
}

/// Disks for the roots of a product. Those of a tangle are joined.
pub struct ProductDisks {
    pub disks: MixedDisks<Multiple>,
    pub precision: Precision,
    pub tangles: Vec<Tangle>,
}

impl ProductDisks {
    /// `found` must have the disks of the first written factors of the problem, in their order. The common roots of
    /// two of them may take so much `work`.
    pub fn new(
        problem: &Problem,
        found: &[FactorDisks],
        meter: &Meter,
        work: u64,
    ) -> Result<Self, Halt> {
        let precision =
            found.iter().map(|it| it.precision).fold(Precision::LEAST_MULTIPLE, Ord::max);
        let (mut disks, mut tangles) = (MixedDisks::default(), Vec::new());
        found.iter().for_each(|factor| disks.append(factor.disks.clone().converted(precision)));
        let (origin, count) =
            (Ball::point(Complex64::ZERO), found.iter().map(|it| it.at_zero).sum());
        let at_zero =
            (count > 0).then(|| FoundDisk::from(ProvedDisk::about_one_root(origin, count)));
        disks.plain.extend(at_zero);
        let hulls = Sorted::new(Placed::all(disks.hulls()));
        if !hulls.is_some_and(|hulls| meeting_pairs(hulls.view()).is_empty()) {
            let mut fine = with_common_roots(problem, found, precision, &mut tangles, meter, work)?;
            fine.extend(at_zero.map(|disk| disk.converted(precision)));
            disks = MixedDisks { plain: Vec::new(), fine: merge_meeting(fine, None).into_inner() };
        }
        Ok(Self { disks, precision, tangles })
    }
}

/// All disks, with only one for each root that is proved to be common to several factors.
///
/// If the disks of two factors are complete, each common root is in a pair of them that meet. If each of those
/// holds one distinct root, no pair has two. So if there are as many pairs as common roots, each pair has one.
fn with_common_roots(
    problem: &Problem,
    found: &[FactorDisks],
    precision: Precision,
    tangles: &mut Vec<Tangle>,
    meter: &Meter,
    work: u64,
) -> Result<Vec<FoundDisk<Multiple>>, Halt> {
    let (mut disks, mut owners) = (Vec::<FoundDisk<Multiple>>::new(), Vec::new());
    for (factor, FactorDisks { disks: own, .. }) in found.iter().enumerate() {
        disks.extend(all_converted(&own.plain, precision));
        disks.extend(all_converted(&own.fine, precision));
        owners.resize(disks.len(), factor);
    }
    let placed = Placed::all(disks.iter().map(|disk| disk.ball().clone()));
    let Some(sorted) = Sorted::new(placed) else { return Ok(disks) };
    // For two factors, the places of their disks that meet.
    let mut meetings = BTreeMap::<[usize; 2], BTreeSet<[usize; 2]>>::new();
    for_each_group(sorted.view(), &mut |group| {
        for a in group.iter().map(|&index| &sorted[index]) {
            for b in group.iter().map(|&index| &sorted[index]) {
                let factors = [owners[a.place], owners[b.place]];
                if factors[0] < factors[1] && !are_apart(&a.ball, &b.ball) {
                    meetings.entry(factors).or_default().insert([a.place, b.place]);
                }
            }
        }
    });
    let mut counts: Vec<_> = disks.iter().map(AsBall::count).collect();
    // From the last factors down, so that all counts of one root end in the disk of the first.
    for (factors, pairs) in meetings.into_iter().rev() {
        let [a, b] = factors.map(|factor| &problem.written_factors()[factor].program);
        let is_countable = factors.iter().all(|&factor| found[factor].is_complete)
            && pairs.iter().flatten().all(|&place| !disks[place].is_cluster());
        let count = || if is_countable { a.common_root_count(b, meter) } else { Ok(None) };
        match meter.within(work, count)?.flatten() {
            Some(common) if common == pairs.len() as u64 => {
                pairs.into_iter().for_each(|[a, b]| counts[a] += std::mem::take(&mut counts[b]))
            }
            common => tangles.push(Tangle { factors, is_decidable: common.is_some() }),
        }
    }
    let kept = disks.iter().zip(counts).filter(|(_, count)| *count > 0);
    Ok(kept.map(|(disk, count)| recounted(disk, count)).collect())
}
