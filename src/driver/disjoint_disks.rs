//! A collection that keeps one disk for each root: of two disks that meet, it drops one.
//!
//! For a real polynomial it keeps only disks that are centered on the real axis or lie above it,
//! and each of the latter stands for its mirror image too.

use super::buckets;
use crate::arithmetic::{Ball, Precision, Scalar};
use crate::proof::{
    AsBall, FoundDisk, MixedDisks, Sorted, Symmetry, all_converted, are_apart, crossings,
    meeting_pairs, near_fine, sort,
};

/// Plain disks that were added together.
type Batch = Sorted<FoundDisk>;

/// Disjoint disks: most in `f64`, and in a wider scalar `W` those that need it.
pub struct DisjointDisks<W: Scalar> {
    plain: Vec<Batch>,
    fine: Vec<FoundDisk<W>>,
    symmetry: Option<Symmetry>,
    precision: Precision,
}

/// Sorts the disks, and of any that meet keeps the smallest of those with the most roots.
pub fn drop_meeting<T: Scalar>(disks: Vec<FoundDisk<T>>) -> Sorted<FoundDisk<T>> {
    let mut disks = Sorted::of_finite(disks);
    disks.extract(&Vec::from_iter(meeting_pairs(disks.view()).iter().map(|pair| pair.loser)));
    disks
}

/// Adds a batch, less the disks that meet each other or an earlier batch.
fn add_batch(batches: &mut Vec<Batch>, mut disks: Vec<FoundDisk>) {
    if buckets::LENGTHS.contains(&disks.len()) {
        // The sort that follows then takes one pass.
        buckets::sort(&mut disks, |disk| disk.ball().center.re, sort);
    }
    let mut disks = drop_meeting(disks);
    for batch in &*batches {
        let known = crossings(batch.view(), disks.view());
        disks.extract(&Vec::from_iter(known.iter().map(|pair| pair.few)));
    }
    if !disks.is_empty() {
        disks.shrink_to_fit();
        batches.push(disks);
    }
}

fn is_below_axis<T: Scalar>(ball: &Ball<T>) -> bool {
    ball.center.im.is_below_zero() && ball.center.im.size() > ball.reach()
}

impl<W: Scalar> DisjointDisks<W> {
    /// An empty collection whose fine disks have that precision.
    pub fn new(symmetry: Option<Symmetry>, precision: Precision) -> Self {
        Self { plain: Vec::new(), fine: Vec::new(), symmetry, precision }
    }

    pub fn plain(&self) -> impl Iterator<Item = &FoundDisk> {
        self.plain.iter().flat_map(|batch| batch.iter())
    }

    pub fn fine(&self) -> &[FoundDisk<W>] {
        &self.fine
    }

    pub fn precision(&self) -> Precision {
        self.precision
    }

    pub fn symmetry(&self) -> Option<Symmetry> {
        self.symmetry
    }

    /// The number of roots that are accounted for.
    pub fn root_count(&self) -> u64 {
        self.plain().map(|disk| disk.count_with(self.symmetry)).sum::<u64>()
            + self.fine_root_count()
    }

    /// The number of roots in fine disks.
    pub fn fine_root_count(&self) -> u64 {
        self.fine.iter().map(|disk| disk.count_with(self.symmetry)).sum()
    }

    /// A bound on the reach of each plain disk.
    pub fn plain_reach(&self) -> f64 {
        self.plain.iter().map(Sorted::reach).fold(0.0, f64::max)
    }

    /// Adds finite disks. Where two meet, one goes.
    pub fn add(&mut self, mut disks: MixedDisks<W>) {
        disks.fold(self.symmetry);
        add_batch(&mut self.plain, disks.plain);
        self.fine.append(&mut disks.fine);
        if self.fine.is_empty() {
            return;
        }
        // A plain disk that may meet a fine one becomes fine, so that `W` can decide.
        let mut raised = Vec::new();
        for batch in &mut self.plain {
            let near = near_fine(batch.view(), &self.fine);
            raised.append(&mut batch.extract(&near));
        }
        self.fine.extend(all_converted(&raised, self.precision));
        self.fine = drop_meeting(std::mem::take(&mut self.fine)).into_inner();
    }

    /// As `add`, for disks that hold all roots. Those below the axis would only repeat the others.
    pub fn add_both_halves(&mut self, mut disks: MixedDisks<W>) {
        if self.symmetry.is_some() {
            disks.plain.retain(|disk| !is_below_axis(disk.ball()));
            disks.fine.retain(|disk| !is_below_axis(disk.ball()));
        }
        self.add(disks);
    }

    /// Puts disks about multiple roots in the place of the clusters that have the same roots.
    pub fn replace_clusters(&mut self, mut exact: MixedDisks<W>) {
        exact.fine.retain(|disk| !disk.is_cluster());
        exact.fold(self.symmetry);
        let hulls: Vec<_> =
            exact.fine.iter().map(|disk| (disk.ball().hull(), disk.count())).collect();
        self.fine.retain(|disk| {
            let hull = disk.ball().hull();
            let is_same = |(other, count): &(Ball<f64>, u64)| {
                *count == disk.count() && !are_apart(&hull, other)
            };
            !(disk.is_cluster() && hulls.iter().any(is_same))
        });
        self.add(exact);
    }

    /// The hull of each disk.
    pub fn hulls(&self) -> Vec<Ball<f64>> {
        let plain = self.plain().map(|disk| *disk.ball());
        plain.chain(self.fine.iter().map(|disk| disk.ball().hull())).collect()
    }

    /// All disks. Those of each scalar are sorted.
    pub fn into_disks(self) -> MixedDisks<W> {
        let mut batches = self.plain.into_iter().map(Sorted::into_inner);
        let mut plain = batches.next().unwrap_or_default();
        if batches.len() > 0 {
            batches.for_each(|mut batch| plain.append(&mut batch));
            sort(&mut plain);
        }
        MixedDisks { plain, fine: self.fine }
    }

    /// Takes out the fine disks that `is_chosen` picks and, if asked, all plain ones.
    pub fn withdraw(
        &mut self,
        all_plain: bool,
        is_chosen: &dyn Fn(&FoundDisk<W>) -> bool,
    ) -> Vec<FoundDisk<W>> {
        let mut disks: Vec<_> = self.fine.extract_if(.., |disk| is_chosen(disk)).collect();
        for batch in self.plain.extract_if(.., |_| all_plain) {
            disks.extend(all_converted(&batch, self.precision));
        }
        disks
    }

    /// The same disks, from now on standing for their mirror images too, if there is a symmetry.
    pub fn with_symmetry(self, symmetry: Option<Symmetry>) -> Self {
        let mut folded = Self::new(symmetry, self.precision);
        folded.add(self.into_disks());
        folded
    }

    /// The same disks, with the fine ones in a wider scalar.
    pub fn widened<U: Scalar>(self, precision: Precision) -> DisjointDisks<U> {
        let Self { plain, fine, symmetry, .. } = self;
        let mut widened = DisjointDisks { plain, fine: Vec::new(), symmetry, precision };
        widened.add(MixedDisks { plain: Vec::new(), fine: all_converted(&fine, precision) });
        widened
    }
}
