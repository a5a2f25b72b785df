//! Multiple roots and clusters of a formula: one disk with a proved count, or else their roots.

use super::prove::Prover;
use super::run::{Run, keep_successes};
use crate::answer::{Phase, Root, StopReason};
use crate::certify::prove_cluster;
use crate::evaluable::Tier;
use crate::parts::Harvest;
use crate::ring::{Ball, ComplexOps, converted};
use crate::scalar::{Radius, Scalar, Size, Wide};
use crate::search::{Aberth, Cluster, multiplicity};
use crate::workers::Workers;
use num_complex::Complex;

/// The most roots that are sought in one cluster. Its Taylor series costs the square of that.
const MAX_COUNT: u64 = 1024;
/// Clusters inside clusters are followed to this depth in one precision.
const MAX_DEPTH: usize = 16;

/// Where a cluster is, how wide, and how many roots it has.
struct Site<W> {
    center: Complex<W>,
    radius: Wide,
    count: usize,
}

impl<W: Scalar> Site<W> {
    fn is_same(&self, other: &Self) -> bool {
        self.count == other.count
            && Into::<Wide>::into(self.center.minus(&other.center).taxicab()) <= self.radius
    }
}

/// The disks in a cluster, and the points in it at which none could be proved.
type Resolved<W> = Option<(Harvest<W>, Site<W>)>;

impl Prover<'_> {
    /// Disks for the `count` roots within `reach` of `start`: one for all if the precision of
    /// `start` cannot tell them apart.
    fn prove_near<W: Tier>(
        &self,
        start: &Complex<W>,
        count: usize,
        reach: Wide,
    ) -> Result<Resolved<W>, StopReason> {
        let (problem, bits) = (self.problem, start.re.precision());
        let Some(cluster) = Cluster::find(&|z, order| self.taylor(z, order), start, count, reach)?
        else {
            return Ok(None);
        };
        let site = Site { center: cluster.center.clone(), radius: cluster.radius(), count };
        if cluster.is_blurred() {
            // The sum of 2.2^-j is below 1, with some room for the ball of the top coefficient.
            let radius = W::Size::from_wide(cluster.radius().by(2.2));
            let root = prove_cluster(problem, &cluster.center, radius, count)?;
            return Ok(root.map(|root| (Harvest::of_fine(vec![root]), site)));
        }
        let aberth =
            Aberth { backend: problem.backend, workers: Workers::ONE, meter: &problem.meter };
        let mut points: Vec<Complex<W>> =
            cluster.points(aberth)?.iter().map(|node| converted(&node.big(), bits)).collect();
        self.polish(&mut points)?;
        Ok(Some((self.prove(points)?, site)))
    }

    fn taylor<W: Tier>(&self, z: &Complex<W>, order: usize) -> Result<Vec<Ball<W>>, StopReason> {
        self.problem.taylor(Ball::point(z.clone()), order)?.ok_or(StopReason::Stalled)
    }

    /// Smaller disks for the roots in a disk of several, or else the disk itself.
    pub(super) fn shrink<W: Tier>(&self, root: &Root<W>) -> Result<Harvest<W>, StopReason> {
        let shrunk =
            self.prove_near(&root.ball.center, root.count as usize, root.reach().by(2.0).into())?;
        Ok(shrunk.map_or_else(|| Harvest::of_fine(vec![root.clone()]), |(harvest, _)| harvest))
    }

    /// Disks for the cluster near a point at which no simple root could be proved.
    fn explain<W: Tier>(&self, z: &Complex<W>, most: usize) -> Result<Resolved<W>, StopReason> {
        match multiplicity(&|z, order| self.taylor(z, order), z, most)? {
            Some((count @ 2.., room)) => self.prove_near(z, count, room.by(0.5)),
            _ => Ok(None),
        }
    }
}

/// Whether a disk holds several roots that more precision might tell apart, or confine.
pub(super) fn is_open<W: Scalar>(root: &Root<W>, tolerance: Wide) -> bool {
    root.count > 1
        && Into::<Wide>::into(root.ball.radius) > tolerance * root.ball.center.taxicab().into()
}

impl<W: Tier> Run<'_, W> {
    /// Looks at the open clusters again, in the present precision.
    pub(super) fn shrink_clusters(&mut self) -> Result<(), StopReason> {
        let (prover, tolerance) = (self.prover(), self.settings.cluster_tolerance());
        let clusters = self.ledger.withdraw(false, |root| is_open(root, tolerance));
        if clusters.is_empty() {
            return Ok(());
        }
        let outcomes = self.workers.map(clusters.iter().collect(), |root| prover.shrink(root));
        let (mut harvest, mut outcome) = (Harvest::default(), Ok(()));
        for (root, shrunk) in clusters.into_iter().zip(outcomes) {
            match shrunk {
                Ok(part) => harvest.append(part),
                Err(reason) => {
                    harvest.disks.fine.push(root);
                    outcome = Err(reason);
                }
            }
        }
        outcome.and(self.store(harvest))
    }

    /// Seeks clusters at the points where no simple root could be proved, in batches that grow for
    /// as long as they find some.
    pub(super) fn find_clusters(&mut self) -> Result<(), StopReason> {
        let (prover, bits) = (self.prover(), self.ledger.bits());
        if self.problem.degree_bound.is_none() || prover.raised_bits.is_none() {
            return Ok(());
        }
        let (mut points, mut opened) = (self.doubtful.clone(), Vec::<Site<W>>::new());
        for _ in 0..MAX_DEPTH {
            let (mut inner, mut size) = (Vec::new(), 8);
            while self.missing() > 0 && !points.is_empty() {
                self.journal.enter(Phase::Completion, self.count());
                self.journal.report.highest_precision = bits;
                // Roots that are known may be in the cluster too.
                let most = (self.missing() + self.problem.zero_order + 4)
                    .min(self.degree)
                    .min(MAX_COUNT) as usize;
                let batch = points.split_off(points.len().saturating_sub(size));
                let outcomes =
                    self.workers.map(batch, |z| prover.explain(&converted(&z, bits), most));
                let (mut harvest, mut is_fruitful) = (Harvest::default(), false);
                let outcome = keep_successes(outcomes, |resolved| {
                    let Some((mut part, site)) = resolved else { return };
                    is_fruitful = true;
                    // Its points may lead back to it, and would then multiply with each depth.
                    if !part.doubtful.is_empty() {
                        match opened.iter().any(|other| other.is_same(&site)) {
                            true => part.doubtful.clear(),
                            false => opened.push(site),
                        }
                    }
                    harvest.append(part);
                });
                if !is_fruitful {
                    points.clear();
                }
                inner.append(&mut harvest.doubtful);
                outcome.and(self.store(harvest)).and_then(|()| self.check_memory(0))?;
                size *= 4;
            }
            points = inner;
        }
        Ok(())
    }
}
