//! The disks of a product of powers, from those of its factors.
//!
//! The multiplicity of a root is the sum, over the factors, of its multiplicity there times the power. The disks of
//! one factor are disjoint, so no such share is in two disks, and the counts of any disks may be added.
//!
//! Once all disks have passed the gate for the whole product, one that held a single root of a factor has room for no
//! other root, so its multiplicity is exact. A disk that was joined from several makes no such claim.

use super::narrowing::merge_meeting;
use super::{
    AsBall, CheckedDisks, FoundDisk, MixedDisks, Placed, ProvedDisk, Sorted, all_converted,
    are_apart, for_each_group, isolated,
};
use crate::arithmetic::{Ball, Claim, ComplexOps, Multiple, Precision, Scalar};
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
        let is_alone = isolated(&disks.hulls());
        if is_alone.contains(&false) {
            let common = CommonRoots { problem, found, precision, meter, work };
            let mut fine = common.disks(&is_alone, &mut tangles)?;
            let mut places = is_alone.iter();
            disks.plain.retain(|_| places.next() == Some(&true));
            let is_zero_alone =
                is_alone[found.iter().map(|it| it.disks.plain.len()).sum::<usize>()..].first();
            fine.extend(
                at_zero.filter(|_| is_zero_alone == Some(&false)).map(|it| it.converted(precision)),
            );
            let count = fine.len();
            disks.fine = merge_meeting(fine, None).into_inner();
            // A joined disk is wider, and may reach those that were alone.
            if disks.fine.len() < count {
                let _claim = claim_for(disks.len(), precision);
                disks.fine.extend(all_converted(&std::mem::take(&mut disks.plain), precision));
                disks.fine = merge_meeting(disks.fine, None).into_inner();
            }
        }
        Ok(Self { disks, precision, tangles })
    }
}

/// Books the copies of so many disks in multiple precision.
fn claim_for(count: usize, precision: Precision) -> Claim {
    Claim::of(3 * count * (size_of::<FoundDisk<Multiple>>() + precision.bits() as usize / 4))
}

/// The search for roots that several factors share.
#[derive(Clone, Copy)]
struct CommonRoots<'a> {
    problem: &'a Problem<'a>,
    found: &'a [FactorDisks],
    precision: Precision,
    meter: &'a Meter,
    work: u64,
}

impl CommonRoots<'_> {
    /// The disks that are fine or not alone, with only one for each root that is proved to be common to several factors.
    /// `is_alone` says of each plain disk, factor by factor, whether it meets no other.
    ///
    /// If the disks of two factors are complete, each common root is in a pair of them that meet. If each of those
    /// holds one distinct root, no pair has two. So if there are as many pairs as common roots, each pair has one.
    fn disks(
        self,
        is_alone: &[bool],
        tangles: &mut Vec<Tangle>,
    ) -> Result<Vec<FoundDisk<Multiple>>, Halt> {
        let Self { problem, found, precision, meter, work } = self;
        let _claim = claim_for(is_alone.iter().filter(|is_alone| !**is_alone).count(), precision);
        let (mut disks, mut owners) = (Vec::<FoundDisk<Multiple>>::new(), Vec::new());
        let mut is_alone = is_alone.iter();
        for (factor, FactorDisks { disks: own, .. }) in found.iter().enumerate() {
            let crowded = own.plain.iter().filter(|_| is_alone.next() != Some(&true));
            disks.extend(crowded.map(|disk| disk.converted(precision)));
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
}
