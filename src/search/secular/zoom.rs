//! Spots points that are creeping towards a cluster of roots, and puts them inside it.

use super::values::Evaluator;
use crate::arithmetic::{BigFloat, Precision, Size, Wide, converted};
use crate::enclosure::ExactPoint;
use crate::proof::Corrections;
use crate::search::cluster::Cluster;
use crate::support::{Halt, Resources};
use num_complex::Complex;

/// A group is this many times as far from 0 and from the other points as it is wide.
const REMOTENESS: f64 = 6.0;
/// Taylor coefficients are costly, so a group has to last this many rounds. Most meet by chance.
const LEAST_STREAK: u8 = 2;

/// Points that are near each other and far from the rest.
pub(super) struct Group {
    pub members: Vec<usize>,
    /// All are within this distance of the first.
    extent: Wide,
}

/// The groups among the `open` points that are worth a restart. `streaks` counts for each point the
/// rounds that it has spent in a group.
pub(super) fn lasting_groups(
    points: &Corrections,
    open: &[usize],
    streaks: &mut [u8],
) -> Vec<Group> {
    let (nodes, separations, bounds) = (points.points(), points.separations(), points.bounds());
    let is_candidate = |&index: &usize| {
        let gap = separations[index].gap;
        gap.by(REMOTENESS) < nodes[index].size() && bounds[index] < gap.by(16.0)
    };
    let mut rest: Vec<_> = open.iter().copied().filter(is_candidate).collect();
    let (last_streaks, mut groups) = (streaks.to_vec(), Vec::new());
    streaks.fill(0);
    while let Some(first) = rest.pop() {
        let (mut members, mut next) = (vec![first], 0);
        while let Some(&member) = members.get(next) {
            let is_linked = |other: &mut usize| {
                let reach = separations[member].gap.at_least(separations[*other].gap).by(5.0);
                nodes[member].distance(&nodes[*other]) <= reach
            };
            members.extend(rest.extract_if(.., is_linked));
            next += 1;
        }
        let distance = |index: usize| nodes[first].distance(&nodes[index]);
        let extent = members.iter().map(|&index| distance(index)).fold(0.0.into(), Wide::at_least);
        let is_remote = || {
            (0..nodes.len()).filter(|&index| distance(index) < extent.by(REMOTENESS)).count()
                == members.len()
        };
        if members.len() < 2 || extent.by(REMOTENESS) > nodes[first].size() || !is_remote() {
            continue;
        }
        if members.iter().all(|&index| last_streaks[index] + 1 >= LEAST_STREAK) {
            groups.push(Group { members, extent });
        } else {
            members
                .iter()
                .for_each(|&index| streaks[index] = (last_streaks[index] + 1).min(LEAST_STREAK));
        }
    }
    groups
}

impl Group {
    /// New points for the members, or none if the roots are not much closer than the points are.
    /// The values at the members took `precision`.
    pub fn restart(
        &self,
        nodes: &[ExactPoint],
        (precision, limit): (Precision, Precision),
        evaluator: &mut Evaluator,
        resources: Resources,
    ) -> Result<Vec<ExactPoint>, Halt> {
        let (count, mut center) = (self.members.len(), nodes[self.members[0]].big());
        let mut precision = precision.plus(8 * count as u32).min(limit);
        // The precision doubles in each pass.
        loop {
            evaluator.prepare(precision)?;
            let values = evaluator.factor.values();
            let taylor = |z: &Complex<BigFloat>, order| {
                resources.meter.charge(1).map(|()| values.taylor(z, order, precision))
            };
            let start = converted(&center, precision.max(Precision::of(&center)));
            let Some(cluster) = Cluster::find(&taylor, &start, count, self.extent.by(2.0))? else {
                return Ok(Vec::new());
            };
            if cluster.is_blurred() && precision < limit {
                (center, precision) = (cluster.center, precision.times(2).min(limit));
                continue;
            }
            let is_gain = cluster.radius() < self.extent.by(1.0 / 16.0);
            let new = if is_gain { cluster.points(resources)? } else { Vec::new() };
            return Ok(if new.len() == count { new } else { Vec::new() });
        }
    }
}
