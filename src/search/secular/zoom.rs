//! Spots points that are creeping towards a cluster of roots, and puts them inside it.

use super::descent::{Descent, Expand};
use super::values::Evaluator;
use crate::arithmetic::{
    Algebra, BigFloat, ComplexOps, Precision, ROUNDOFF, Real, Size, Wide, converted, power_of_two,
    widened,
};
use crate::enclosure::ExactPoint;
use crate::proof::Corrections;
use crate::search::cluster::Cluster;
use crate::support::{Halt, Resources};
use num_complex::Complex;
use std::cell::RefCell;

/// A group is this many times as far from 0 and from the other points as it is wide.
const REMOTENESS: f64 = 6.0;
/// Taylor coefficients are costly, so a group has to last this many rounds. Most meet by chance.
const LEAST_STREAK: u8 = 2;
/// A restart has to bring points closer together by this factor. The secular form does as much by itself.
const LEAST_GAIN: f64 = 1.0 / 16.0;
/// A center is rounded to this fraction of its error, which is too little to slow any step down.
const CENTER_ACCURACY: f64 = power_of_two(-16);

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
        let count = self.members.len();
        let mut expand = |z: &Complex<BigFloat>, order, precision| {
            evaluator.prepare(precision)?;
            let work = evaluator.factor.value_work(Precision::of(z), precision);
            resources.meter.spend(work.saturating_mul(order as u64 + 1))?;
            resources.meter.charge(1)?;
            Ok(evaluator.factor.values().taylor(z, order, precision))
        };
        let precisions = (precision.plus(8 * count as u32).min(limit), limit);
        let Some((mut cluster, precision)) = self.middle(nodes, precisions, &mut expand)? else {
            return Ok(Vec::new());
        };
        let radius = cluster.radius();
        let mut is_gain = radius < self.extent.by(LEAST_GAIN);
        if count > 2 && !cluster.is_blurred() {
            let point = ExactPoint::within(&cluster.center, radius.by(ROUNDOFF));
            let start = Descent { point, precision, length: radius.by(4.0) };
            let end = start.run(&cluster.taylor.terms, (count, limit), &mut expand)?;
            let is_deeper = end.length < radius.by(LEAST_GAIN);
            is_gain |= is_deeper;
            if is_deeper || (is_gain && end.precision > precision) {
                let center = in_precision(&end.point.big(), end.precision);
                cluster = Cluster { taylor: expand(&center, count, end.precision)?.into(), center };
            }
        }
        let new = if is_gain { cluster.points(resources)? } else { Vec::new() };
        Ok(if new.len() == count { new } else { Vec::new() })
    }

    /// The mean of the members. If they surround the roots, it is far nearer to those than any member.
    fn mean(&self, nodes: &[ExactPoint]) -> ExactPoint {
        let first = &nodes[self.members[0]];
        let offsets = self.members.iter().map(|&index| nodes[index].minus(first));
        let sum = offsets.fold(widened(0.0.into()), |sum, offset| sum.plus(&offset));
        let offset = sum.times_real(&(1.0 / self.members.len() as f64).into());
        first.moved(&offset, self.extent.by(CENTER_ACCURACY))
    }

    /// The cluster about the middle of the roots, if they are near the members, and the precision that shows it.
    fn middle(
        &self,
        nodes: &[ExactPoint],
        (mut precision, limit): (Precision, Precision),
        expand: &mut Expand,
    ) -> Result<Option<(Cluster<BigFloat>, Precision)>, Halt> {
        let (count, mut center) = (self.members.len(), self.mean(nodes).big());
        let expand = RefCell::new(expand);
        // The precision doubles in each pass.
        loop {
            let taylor =
                |z: &Complex<BigFloat>, order| Ok(expand.borrow_mut()(z, order, precision)?.into());
            // Newton's method at best doubles the digits, and every further one makes the next terms dearer.
            let shorten = |z: Complex<BigFloat>, length: Wide| {
                let error = (length * length / z.taxicab()).by(CENTER_ACCURACY);
                let resolution = error.at_least(z.taxicab() * z.re.roundoff());
                in_precision(&ExactPoint::within(&z, resolution).big(), precision)
            };
            let (start, reach) = (in_precision(&center, precision), self.extent.by(2.0));
            match Cluster::find(&taylor, &start, count, reach, &shorten)? {
                Some(cluster) if cluster.is_blurred() && precision < limit => {
                    (center, precision) = (cluster.center, precision.times(2).min(limit));
                }
                found => return Ok(found.map(|cluster| (cluster, precision))),
            }
        }
    }
}

/// The same point, with at least that precision in both parts.
fn in_precision(z: &Complex<BigFloat>, precision: Precision) -> Complex<BigFloat> {
    converted(z, precision.max(Precision::of(z)))
}
