//! The disks that have been proved so far.
//!
//! The ledger keeps one promise: its disks are disjoint, and each holds at least its count of
//! roots. Dropping a disk can never break that. Once the counts add up to the degree, each disk
//! holds exactly its count, and no root lies outside them.
//!
//! For a real polynomial it keeps only disks that are centered on the real axis or lie above it,
//! and each of the latter stands for its mirror image too.

use super::Disks;
use super::overlap::{self, crossings, extract, is_above_axis, largest_reach, make_disjoint};
use crate::answer::Root;
use crate::scalar::{Scalar, Size};
use crate::workers::Workers;

/// Disks in `f64` that entered the ledger together, sorted.
pub struct Batch {
    pub roots: Vec<Root>,
    largest_reach: f64,
}

/// Disjoint disks: most in `f64`, and in a wider scalar `W` those that need it.
pub struct Ledger<W: Scalar> {
    plain: Vec<Batch>,
    fine: Vec<Root<W>>,
    mirrored: bool,
    bits: u32,
    workers: Workers,
}

/// The disk that stands for `root` and its mirror image: the upper one or, if they may meet, one
/// on the real axis that holds both. Its count stays, since the two may hold the same roots.
#[inline]
pub fn fold<T: Scalar>(root: &mut Root<T>) {
    let im = &mut root.ball.center.im;
    let zero = im.constant(0.0);
    if *im < zero {
        *im = im.negated();
    }
    if *im == zero {
        // This also turns −0 into 0.
        *im = zero;
    } else if !is_above_axis(root) {
        let height = std::mem::replace(&mut root.ball.center.im, zero).size();
        root.ball.radius = (root.ball.radius + height).rounded_up();
    }
}

#[inline]
fn is_below_axis<T: Scalar>(root: &Root<T>) -> bool {
    let im = &root.ball.center.im;
    *im < im.constant(0.0) && im.size() > root.reach()
}

/// The number of roots that the disks stand for.
fn count<T: Scalar>(roots: &[Root<T>], mirrored: bool) -> u64 {
    roots.iter().map(|root| root.count << u32::from(mirrored && !root.is_real())).sum()
}

impl<T: Scalar> Root<T> {
    /// Whether the disk, by its count and its radius alone, may hold distinct roots.
    pub(crate) fn is_cluster(&self) -> bool {
        self.count > 1 && self.ball.radius > 0.0.into()
    }

    /// A disk in another scalar that holds this one.
    #[inline]
    pub(crate) fn converted<U: Scalar>(&self, bits: u32) -> Root<U> {
        Root { ball: self.ball.converted(bits), count: self.count }
    }
}

impl<W: Scalar> Ledger<W> {
    /// An empty ledger whose fine disks have `bits` bits.
    pub fn new(mirrored: bool, bits: u32, workers: Workers) -> Self {
        Self { plain: Vec::new(), fine: Vec::new(), mirrored, bits, workers }
    }

    pub fn plain(&self) -> &[Batch] {
        &self.plain
    }

    pub fn fine(&self) -> &[Root<W>] {
        &self.fine
    }

    pub fn bits(&self) -> u32 {
        self.bits
    }

    pub fn workers(&self) -> Workers {
        self.workers
    }

    pub fn is_mirrored(&self) -> bool {
        self.mirrored
    }

    /// The number of roots that are accounted for.
    pub fn count(&self) -> u64 {
        let plain = self.plain.iter().map(|batch| count(&batch.roots, self.mirrored));
        plain.sum::<u64>() + self.fine_count()
    }

    /// The number of roots in fine disks.
    pub fn fine_count(&self) -> u64 {
        count(&self.fine, self.mirrored)
    }

    /// The number of disks, mirror images included.
    pub fn disks(&self) -> usize {
        let plain = self.plain.iter().flat_map(|batch| &batch.roots).map(Root::is_real);
        let on_axis = plain.chain(self.fine.iter().map(Root::is_real));
        on_axis.map(|is_real| 1 + usize::from(self.mirrored && !is_real)).sum()
    }

    /// Enters finite disks that each hold at least their count of roots. Where two meet, one goes.
    pub fn add(&mut self, mut plain: Vec<Root>, fine: Vec<Root<W>>) {
        if self.mirrored {
            plain.iter_mut().for_each(fold);
        }
        make_disjoint(&mut plain, self.workers);
        for batch in &self.plain {
            let known = crossings(&batch.roots, batch.largest_reach, &plain);
            extract(&mut plain, known.into_iter().map(|(_, new)| new));
        }
        if !plain.is_empty() {
            plain.shrink_to_fit();
            self.plain.push(Batch { largest_reach: largest_reach(&plain), roots: plain });
        }
        self.fine.extend(fine);
        if self.fine.is_empty() {
            return;
        }
        if self.mirrored {
            self.fine.iter_mut().for_each(fold);
        }

        // A plain disk that may meet a fine one becomes fine, so that `W` can decide.
        let mut hulls: Vec<Root> = self.fine.iter().map(|root| root.converted(53)).collect();
        if hulls.iter().any(|hull| !(hull.reach() < f64::MAX / 16.0)) {
            // A disk beyond the range of `f64` has no hull, so `W` decides about all.
            let plain = self.withdraw(true, |_| false);
            self.fine.extend(plain);
            hulls.clear();
        }
        overlap::sort(&mut hulls, self.workers);
        for batch in &mut self.plain {
            let doubtful = crossings(&batch.roots, batch.largest_reach, &hulls);
            let raised = extract(&mut batch.roots, doubtful.into_iter().map(|(index, _)| index));
            self.fine.extend(raised.iter().map(|root| root.converted(self.bits)));
        }
        make_disjoint(&mut self.fine, self.workers);
    }

    /// Enters sorted disks that are known to be disjoint, from each other and from the ledger's.
    pub fn adopt(&mut self, disks: Disks<W>, largest_reach: f64) {
        self.plain.push(Batch { roots: disks.plain, largest_reach });
        self.fine.extend(disks.fine);
    }

    /// A disk in `f64` around each disk.
    pub fn hulls(&self) -> Vec<Root> {
        let plain = self.plain.iter().flat_map(|batch| &batch.roots).copied();
        plain.chain(self.fine.iter().map(|root| root.converted(53))).collect()
    }

    /// All disks. Those of each scalar are sorted.
    pub fn into_disks(self) -> Disks<W> {
        let mut batches = self.plain.into_iter().map(|batch| batch.roots);
        let mut plain = batches.next().unwrap_or_default();
        if batches.len() > 0 {
            plain.extend(batches.flatten());
            overlap::sort(&mut plain, self.workers);
        }
        Disks { plain, fine: self.fine }
    }

    /// As `add`, for disks that hold all roots. Those below the axis would only repeat the others.
    pub fn add_both_halves(&mut self, mut plain: Vec<Root>, mut fine: Vec<Root<W>>) {
        if self.mirrored {
            plain.retain(|root| !is_below_axis(root));
            fine.retain(|root| !is_below_axis(root));
        }
        self.add(plain, fine);
    }

    /// Takes out the fine disks that `is_chosen` picks and, if asked, all plain ones.
    pub fn withdraw(
        &mut self,
        all_plain: bool,
        is_chosen: impl Fn(&Root<W>) -> bool,
    ) -> Vec<Root<W>> {
        let mut roots: Vec<_> = self.fine.extract_if(.., |root| is_chosen(root)).collect();
        for batch in self.plain.iter_mut().filter(|_| all_plain) {
            roots.extend(
                std::mem::take(&mut batch.roots).iter().map(|root| root.converted(self.bits)),
            );
        }
        roots
    }

    /// The same disks, from now on standing for their mirror images too.
    pub fn mirrored(self) -> Self {
        if self.mirrored {
            return self;
        }
        let mut ledger = Self::new(true, self.bits, self.workers);
        ledger.add(self.plain.into_iter().flat_map(|batch| batch.roots).collect(), self.fine);
        ledger
    }

    /// The same ledger with its fine disks in a wider scalar.
    pub fn widened<U: Scalar>(self, bits: u32) -> Ledger<U> {
        let Self { plain, fine, mirrored, workers, .. } = self;
        let mut ledger = Ledger { plain, fine: Vec::new(), mirrored, bits, workers };
        ledger.add(Vec::new(), fine.iter().map(|root| root.converted(bits)).collect());
        ledger
    }
}
