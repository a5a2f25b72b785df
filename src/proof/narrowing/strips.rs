//! Cuts disks into vertical strips, which are narrowed side by side, each within a cache.

use crate::arithmetic::{Ball, Precision, Scalar, Size, converted};
use crate::proof::geometry::exceeds;
use crate::proof::{AsBall, FoundDisk, Sorted, SortedSlice, Symmetry, UnprovedDisk};
use crate::support::{Workers, order_by_key};
use num_complex::Complex64;

/// A strip has about this many disks, or more if there would be too many strips.
const STRIP_SIZE: usize = 1 << 13;
const MAX_STRIPS: usize = 256;
/// The cuts are chosen among this many centers for each strip.
const SAMPLES: usize = 32;

/// Some of the checked disks. The fine ones are in the scalar of the answer already.
pub(in crate::proof) struct Strip<'a, T: Scalar> {
    pub plain: Vec<SortedSlice<'a, FoundDisk>>,
    pub fine: Vec<FoundDisk<T>>,
}

impl<T: Scalar> Strip<'_, T> {
    pub fn len(&self) -> usize {
        self.plain.iter().map(|run| run.len()).sum::<usize>() + self.fine.len()
    }

    /// At least the number of disks that narrowing makes of it.
    fn room(&self, symmetry: Option<Symmetry>) -> usize {
        let off_axis = |run: &SortedSlice<FoundDisk>| {
            run.iter().filter(|disk| !disk.ball().is_on_axis()).count()
        };
        let fine = self.fine.iter().filter(|disk| !disk.ball().is_on_axis());
        self.len()
            + symmetry.map_or(0, |_| self.plain.iter().map(off_axis).sum::<usize>() + fine.count())
    }

    fn split(&self, count: usize) -> Vec<Self> {
        let step = 1 + self.len() / count / SAMPLES;
        let samples = self.plain.iter().flat_map(|run| run.iter().step_by(step));
        let places: Vec<_> = samples.map(|disk| disk.ball().center.re).collect();
        let sorted = order_by_key(places.clone(), &|a, b| a.cmp(&b));
        // A cut through a center, or midway between two, would often meet a row of disks.
        let between = |pair: &[usize]| 0.47 * places[pair[0]] + 0.53 * places[pair[1]];
        let mut cuts: Vec<_> = sorted.windows(2).step_by(SAMPLES).map(between).collect();
        cuts.push(f64::INFINITY);
        let (mut rest, mut strips) = (self.plain.clone(), Vec::new());
        for &cut in &cuts {
            let runs = rest.iter_mut().map(|run| run.split_off_below(&cut));
            strips.push(Self {
                plain: runs.filter(|run| !run.is_empty()).collect(),
                fine: Vec::new(),
            });
        }
        for disk in &self.fine {
            let place = disk.ball().center.re.to_f64();
            strips[cuts[..cuts.len() - 1].partition_point(|&cut| cut <= place)]
                .fine
                .push(disk.clone());
        }
        strips
    }

    /// What `narrow` makes of each piece, joined. It is `None` if there are few disks, or if those of
    /// two pieces may meet.
    pub fn in_pieces(
        &self,
        symmetry: Option<Symmetry>,
        workers: Workers,
        narrow: impl Fn(Self) -> Sorted<FoundDisk<T>> + Sync,
    ) -> Option<Vec<FoundDisk<T>>> {
        let count = Some(self.len() / STRIP_SIZE).filter(|&count| count >= 2)?;
        let strips = self.split(count.min(MAX_STRIPS));
        let rooms = workers.map(strips.iter().collect(), |strip| strip.room(symmetry));
        let filler = Ball::point(converted(&Complex64::ZERO, Precision::DOUBLE));
        let mut all: Vec<FoundDisk<T>> =
            workers.repeat(UnprovedDisk { ball: filler, count: 0 }.into(), rooms.iter().sum());
        let mut rest = &mut all[..];
        let slots = rooms.iter().filter_map(|&room| rest.split_off_mut(..room));
        let outcomes = workers.map(strips.into_iter().zip(slots).collect(), |(strip, slot)| {
            let disks = narrow(strip);
            slot[..disks.len()].clone_from_slice(&disks);
            (disks.len(), disks.reach())
        });

        let gap = outcomes.iter().map(|outcome| outcome.1).reduce(Size::at_least)?.by(2.0);
        let (mut end, mut start) = (0usize, 0);
        for ((length, _), room) in outcomes.into_iter().zip(rooms) {
            let re = |index: usize| &all[index].ball().center.re;
            if end > 0 && length > 0 && !exceeds(&re(start).minus(re(end - 1)), gap) {
                return None;
            }
            // Disks that were merged leave room over.
            if end < start {
                (0..length).for_each(|index| all.swap(end + index, start + index));
            }
            (end, start) = (end + length, start + room);
        }
        all.truncate(end);
        Some(all)
    }
}
