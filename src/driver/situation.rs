//! What a run tells the planner.

use super::proof_results::MAX_UNPROVED;
use super::run::Run;
use crate::arithmetic::{ComplexOps, Precision, Wide};
use crate::enclosure::Tier;
use crate::plan::{Clusters, Coefficients, Open, Situation};
use crate::proof::{AsBall, FoundDisk};

/// Unproved points are few if there are at least so many proved roots for each.
const FEW_UNPROVED: usize = 6;

impl<'a, W: Tier> Run<'a, W> {
    pub(super) fn situation(&self) -> Situation<'a> {
        let (start, open) = (self.settings.start, self.open());
        // A root of multiplicity k takes k times the bits.
        let factor = u32::try_from(2 * open.clusters.largest).unwrap_or(u32::MAX);
        let for_clusters = self.settings.resolution().times(factor).min(Precision::MAX);
        // Enough bits are sure to open a cluster of exact coefficients without multiple roots.
        let is_split = open.clusters.count > 0 && self.problem.factors().is_some();
        let usual = if is_split { self.settings.secular_limit(self.problem) } else { start.limit };
        Situation {
            degree: self.found.degree.saturating_sub(self.problem.zero_order),
            costs: self.problem.costs(),
            // A series knows that only once its formula is recorded.
            expansion_work: start
                .circle_costs
                .map_or(start.expansion_work, |_| self.problem.expansion_work()),
            coefficients: self.coefficients(),
            product: if start.is_list { None } else { self.product(open) },
            fine: self.precision(),
            least_useful: self.notes.least_useful,
            limit: if self.settings.may_exceed_limit {
                usual.max(for_clusters)
            } else {
                start.limit
            },
            open,
            ..start
        }
    }

    fn coefficients(&self) -> Coefficients {
        match self.problem.factors() {
            None => Coefficients::before_splitting(self.problem),
            Some([]) => Coefficients::SquareFree,
            Some(factors) => {
                let degrees = |least| factors.iter().filter(move |(power, _)| *power >= least);
                let sum = |least| degrees(least).map(|(_, factor)| factor.degree()).sum();
                Coefficients::Split { distinct: sum(1), repeated: sum(2) }
            }
        }
    }

    fn open(&self) -> Open {
        let (goal, found) = (self.settings.goal, &self.found);
        let (meets_goal, mut clusters, mut wide) =
            (goal.with_room().test(), Clusters::default(), 0);
        for disk in found.pending.fine() {
            if !disk.is_cluster() {
                wide += u64::from(!meets_goal(disk.ball()));
                continue;
            }
            let may_be_real = self.may_be_real(disk);
            let is_asked_if_real = !goal.is_for_all_roots() && goal.applies_to(disk.ball());
            clusters.count += disk.count_with(found.pending.symmetry()) / disk.count();
            clusters.largest = clusters.largest.max(disk.count());
            clusters.wide += u64::from(self.is_wide_cluster(disk));
            clusters.undecided += u64::from(goal.is_isolating() || may_be_real);
            clusters.must_decide |= goal.is_isolating() || (may_be_real && is_asked_if_real);
        }
        if self.awaits_refinement() {
            let is_wanted = |disk: &&FoundDisk| goal.applies_to(disk.ball());
            wide = wide.max(1) + found.pending.plain().filter(is_wanted).count() as u64;
        }
        let (count, points) = (found.root_count(), found.unproved.len());
        Open {
            missing: found.degree.saturating_sub(count),
            wide,
            clusters,
            finer_charts_work: self
                .notes
                .charts
                .as_ref()
                .map(|charts| (charts.search.work() + charts.work_in_vain) as u64),
            points: points as u64,
            points_seen_in: self.notes.points_seen_in,
            // The list is cut short for each task, so a long one may stand for far more points.
            suspects_multiple_roots: self.notes.has_probed_multiple_roots
                || FEW_UNPROVED * points > (count as usize).min(MAX_UNPROVED),
        }
    }

    /// Whether the answer is in multiple precision, and the disks have not been through that yet.
    pub(super) fn awaits_refinement(&self) -> bool {
        self.settings.answer >= Precision::LEAST_MULTIPLE && !self.notes.is_refined
    }

    fn may_be_real(&self, disk: &FoundDisk<W>) -> bool {
        self.problem.is_real && disk.ball().is_on_axis()
    }

    /// Whether a disk holds several roots that more precision might tell apart, or confine.
    pub(super) fn is_wide_cluster(&self, disk: &FoundDisk<W>) -> bool {
        let (size, radius): (Wide, Wide) =
            (disk.ball().center.taxicab().into(), disk.ball().radius.into());
        // Once the repeated factors are known, more bits are sure to show which of the other roots are real.
        let can_be_decided = self.problem.factors().is_some() && self.may_be_real(disk);
        disk.is_cluster() && (can_be_decided || radius > self.settings.cluster_tolerance() * size)
    }
}
