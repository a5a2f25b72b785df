//! Work that is shared among threads only when there is enough of it.

use rayon::prelude::*;
use std::cmp::Ordering;
use std::ops::Range;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// Below this degree a run stays on the calling thread, and no pool is started.
const PARALLEL_DEGREE: u64 = 2048;
const SUM_CHUNK: usize = 1 << 15;

/// Runs jobs on the current `rayon` pool, or on the calling thread. Results never depend on which.
#[derive(Clone, Copy, Debug)]
pub struct Workers {
    threads: usize,
}

impl Workers {
    /// The calling thread alone.
    pub const ONE: Self = Self { threads: 1 };

    /// Whether work of about `degree` cheap roots is worth sharing.
    pub fn are_useful(degree: u64) -> bool {
        degree >= PARALLEL_DEGREE
    }

    /// The current pool, if it is useful.
    pub fn for_degree(degree: u64) -> Self {
        if Self::are_useful(degree) {
            Self { threads: rayon::current_num_threads() }
        } else {
            Self::ONE
        }
    }

    /// The number of threads.
    pub fn threads(self) -> usize {
        self.threads
    }

    /// The result of `job` for each item, in order.
    pub fn map<I: Send, O: Send>(
        self,
        items: Vec<I>,
        job: impl Fn(I) -> O + Sync + Send,
    ) -> Vec<O> {
        if self.threads > 1 && items.len() > 1 {
            let slots: Vec<_> =
                items.into_iter().map(|item| Mutex::new((Some(item), None))).collect();
            share(slots.len(), &|index| {
                let mut slot = lock(&slots[index]);
                slot.1 = slot.0.take().map(&job);
            });
            slots
                .into_iter()
                .filter_map(|slot| slot.into_inner().unwrap_or_else(PoisonError::into_inner).1)
                .collect()
        } else {
            items.into_iter().map(job).collect()
        }
    }

    /// Runs `job` on the items, `size` at a time, and returns the first failure.
    pub fn try_chunks<I: Send, E: Send>(
        self,
        items: &mut [I],
        size: usize,
        job: impl Fn(&mut [I]) -> Result<(), E> + Sync + Send,
    ) -> Result<(), E> {
        if self.threads > 1 && items.len() > size {
            self.map(items.chunks_mut(size).collect(), job).into_iter().collect()
        } else {
            items.chunks_mut(size).try_for_each(job)
        }
    }

    /// The results of `job` for the indices below `count`, `size` at a time, in order.
    pub fn try_ranges<O: Send, E: Send>(
        self,
        count: usize,
        size: usize,
        job: impl Fn(Range<usize>) -> Result<Vec<O>, E> + Sync + Send,
    ) -> Result<Vec<O>, E> {
        if count <= size {
            return job(0..count);
        }
        let ranges = (0..count).step_by(size).map(|start| start..count.min(start + size));
        let mut results = Vec::with_capacity(count);
        for part in self.map(ranges.collect(), job) {
            results.append(&mut part?);
        }
        Ok(results)
    }

    /// `count` copies. Most of the time goes to touching new pages, which threads can share.
    pub fn repeat<I: Clone + Send + Sync>(self, item: I, count: usize) -> Vec<I> {
        if self.threads > 1 {
            (0..count).into_par_iter().map(|_| item.clone()).collect()
        } else {
            vec![item; count]
        }
    }

    /// The sum of a quick function over all items.
    pub fn sum<I: Sync>(self, items: &[I], term: impl Fn(&I) -> u64 + Sync) -> u64 {
        let sum = |items: &[I]| items.iter().map(&term).sum::<u64>();
        if items.len() <= SUM_CHUNK {
            sum(items)
        } else {
            self.map(items.chunks(SUM_CHUNK).collect(), sum).into_iter().sum()
        }
    }

    /// Sorts by a total order under which only identical items are equal.
    pub fn sort<I: Send>(self, items: &mut [I], order: impl Fn(&I, &I) -> Ordering + Sync) {
        if self.threads > 1 {
            items.par_sort_unstable_by(order);
        } else {
            items.sort_unstable_by(order);
        }
    }
}

/// Locks a mutex. A panic elsewhere is on its way up already, so poison says nothing new.
pub fn lock<V>(mutex: &Mutex<V>) -> MutexGuard<'_, V> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Calls `job` with each index below `count`. It is not generic, so that `rayon`, which is slow to
/// compile, is instantiated once.
fn share(count: usize, job: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(job);
}
