//! Cuts a ledger into vertical strips, which are assembled side by side, each within a cache.

use super::overlap::{exceeds, largest_reach};
use crate::answer::Root;
use crate::ring::converted;
use crate::scalar::{Scalar, Size};
use crate::workers::Workers;
use num_complex::Complex64;

/// A strip has about this many disks, or more if there would be too many strips.
const STRIP_SIZE: usize = 1 << 13;
const MAX_STRIPS: usize = 256;

/// Some disks of a ledger.
pub(super) struct Strip<'a, W: Scalar> {
    /// Each run is sorted.
    pub plain: Vec<&'a [Root]>,
    pub fine: Vec<&'a Root<W>>,
}

impl<W: Scalar> Strip<'_, W> {
    pub fn len(&self) -> usize {
        self.plain.iter().map(|run| run.len()).sum::<usize>() + self.fine.len()
    }

    fn off_axis(&self) -> usize {
        let plain = self.plain.iter().copied().flatten().filter(|root| !root.is_real());
        plain.count() + self.fine.iter().filter(|root| !root.is_real()).count()
    }

    fn split(&self, count: usize) -> Vec<Self> {
        let samples =
            self.plain.iter().flat_map(|run| run.iter().step_by(1 + self.len() / count / 32));
        let mut places: Vec<_> = samples.map(|root| root.ball.center.re).collect();
        places.sort_unstable_by(f64::total_cmp);
        // A cut through a center would often part it from its mirror image.
        let mut cuts: Vec<_> =
            places.windows(2).step_by(32).map(|pair| 0.47 * pair[0] + 0.53 * pair[1]).collect();
        cuts.push(f64::INFINITY);
        let (mut rest, mut strips) = (self.plain.clone(), Vec::new());
        for &cut in &cuts {
            let ends = rest
                .iter_mut()
                .map(|run| (run.partition_point(|root| root.ball.center.re < cut), run));
            let plain =
                ends.filter(|(end, _)| *end > 0).filter_map(|(end, run)| run.split_off(..end));
            strips.push(Self { plain: plain.collect(), fine: Vec::new() });
        }
        for root in &self.fine {
            let place = root.ball.center.re.to_f64();
            strips[cuts[..cuts.len() - 1].partition_point(|&cut| cut <= place)].fine.push(root);
        }
        strips
    }

    /// What `assemble` makes of each piece, joined. It is `None` if there are few disks, or if those of
    /// two pieces may meet.
    pub fn in_pieces<T: Scalar>(
        &self,
        mirrored: bool,
        workers: Workers,
        assemble: impl Fn(&Self) -> Vec<Root<T>> + Sync,
    ) -> Option<Vec<Root<T>>> {
        let count = Some(self.len() / STRIP_SIZE).filter(|&count| count >= 2)?;
        let strips = self.split(count.min(MAX_STRIPS));
        let room = |strip: &Self| strip.len() + if mirrored { strip.off_axis() } else { 0 };
        let rooms = workers.map(strips.iter().collect(), room);
        let mut roots = workers
            .repeat(Root::simple(converted(&Complex64::ZERO, 53), 0.0.into()), rooms.iter().sum());
        let mut rest = &mut roots[..];
        let slots = rooms.iter().filter_map(|&room| rest.split_off_mut(..room));
        let outcomes = workers.map(strips.iter().zip(slots).collect(), |(strip, slot)| {
            let disks = assemble(strip);
            slot[..disks.len()].clone_from_slice(&disks);
            (disks.len(), largest_reach(&disks))
        });

        let gap = outcomes.iter().map(|outcome| outcome.1).reduce(Size::at_least)?.by(2.0);
        let (mut end, mut start) = (0usize, 0);
        for ((length, _), room) in outcomes.into_iter().zip(rooms) {
            let re = |index: usize| &roots[index].ball.center.re;
            if end > 0 && length > 0 && !exceeds(&re(start).minus(re(end - 1)), gap) {
                return None;
            }
            // Disks that were merged leave room over.
            if end < start {
                (0..length).for_each(|index| roots.swap(end + index, start + index));
            }
            (end, start) = (end + length, start + room);
        }
        roots.truncate(end);
        Some(roots)
    }
}
