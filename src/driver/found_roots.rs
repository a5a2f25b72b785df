//! All disks that a run has so far.

use super::DisjointDisks;
use super::parts::SettledDisks;
use crate::arithmetic::{Ball, ComplexOps, Multiple, Precision, Scalar, converted};
use crate::enclosure::Problem;
use crate::proof::{AsBall, Symmetry, are_apart};
use crate::search::{Known, Queries, Ratios, RootSums, SumFrame};
use num_complex::Complex;

/// The disks of a run, in `f64` or, where that is not enough, in `W`. No two of them meet.
pub(super) struct FoundRoots<'a, W: Scalar> {
    problem: &'a Problem<'a>,
    /// The number of roots to look for.
    pub degree: u64,
    /// The disks that will not change.
    pub settled: SettledDisks,
    /// All other disks.
    pub pending: DisjointDisks<W>,
    /// Points at which orbits ended and no simple root could be proved.
    pub unproved: Vec<Complex<W>>,
    pub last: LastProposal<W>,
}

/// What came of the last proposal of a search.
pub(super) struct LastProposal<W> {
    /// Whether it led to any disk.
    pub was_fruitful: bool,
    /// Its points that led to none.
    pub unproved: Vec<Complex<W>>,
}

impl<W> LastProposal<W> {
    const NONE: Self = Self { was_fruitful: false, unproved: Vec::new() };
}

impl<'a, W: Scalar> FoundRoots<'a, W> {
    /// No disks yet. Each thread keeps about `cache_bytes` of settled disks at hand.
    pub fn new(
        problem: &'a Problem<'a>,
        symmetry: Option<Symmetry>,
        precision: Precision,
        cache_bytes: u64,
    ) -> Self {
        Self {
            problem,
            degree: problem.stated_degree,
            settled: SettledDisks::new(cache_bytes),
            pending: DisjointDisks::new(symmetry, precision),
            unproved: Vec::new(),
            last: LastProposal::NONE,
        }
    }

    /// The number of roots that are accounted for.
    pub fn root_count(&self) -> u64 {
        self.settled.root_count() + self.pending.root_count()
    }

    pub fn missing_count(&self) -> u64 {
        self.degree.saturating_sub(self.root_count())
    }

    /// The number of disks that are not in `f64`.
    pub fn fine_disk_count(&self) -> u64 {
        self.settled.parts().map(|part| part.summary.fine).sum::<u64>()
            + self.pending.fine().len() as u64
    }

    /// The number of disks in that precision that would take as much memory as its fine disks and its points.
    pub fn fine_load(&self, precision: Precision) -> u64 {
        let settled = self.settled.parts().map(|part| part.summary.fine).sum::<u64>();
        // A settled disk is widened only at the end, and never worked on.
        let settled = if precision > Precision::DOUBLE_DOUBLE { settled * 3 / 4 } else { settled };
        settled + (self.pending.fine().len() + self.unproved.len() / 2) as u64
    }

    /// Drops most of the unproved points that a disk of several roots explains.
    pub fn drop_explained_points(&mut self) {
        let (disks, is_folded) = (self.pending.fine(), self.pending.symmetry().is_some());
        self.unproved.retain(|z| {
            let z = Ball::point(if is_folded && z.im.is_below_zero() {
                z.mirrored()
            } else {
                z.clone()
            });
            let place = disks.partition_point(|disk| disk.ball().center.re < z.center.re);
            let mut near = disks[place.saturating_sub(2)..].iter().take(4);
            near.all(|disk| !disk.is_cluster() || are_apart(disk.ball(), &z))
        });
    }

    pub fn frame(&self) -> SumFrame {
        SumFrame::new(
            self.problem.root_disk(),
            self.pending.symmetry().is_some(),
            self.problem.backend,
        )
    }

    pub fn widened(self, precision: Precision) -> FoundRoots<'a, Multiple> {
        let Self { problem, degree, settled, pending, unproved, .. } = self;
        let unproved = unproved.iter().map(|z| converted(z, precision)).collect();
        let (pending, last) = (pending.widened(precision), LastProposal::NONE);
        FoundRoots { problem, degree, settled, pending, unproved, last }
    }
}

impl<T: Scalar, W: Scalar> Known<T> for FoundRoots<'_, W> {
    fn count(&self) -> u64 {
        self.root_count()
    }

    fn missing(&self) -> u64 {
        self.missing_count()
    }

    fn deflation(&self) -> Box<Ratios<'_, T>> {
        let frame = self.frame();
        let plain = RootSums::new(&self.pending.plain().copied().collect::<Vec<_>>(), frame);
        let fine = RootSums::new(self.pending.fine(), frame);
        Box::new(move |points, ratios| {
            let mut queries = Queries::new(frame, points);
            let all: Vec<_> = queries.all().collect();
            self.settled.add_sums(&mut queries)?;
            plain.iter().for_each(|tree| tree.add_sums(&mut queries, &all));
            fine.iter().for_each(|tree| tree.add_sums(&mut queries, &all));
            queries.deflate(ratios);
            Ok(())
        })
    }

    fn was_last_fruitful(&self) -> bool {
        self.last.was_fruitful
    }

    fn last_unproved(&self) -> Vec<Complex<T>> {
        self.last.unproved.iter().map(|z| converted(z, Precision::of(z))).collect()
    }
}
