//! Work that is shared among threads only when there is enough of it.

use crate::arithmetic::{Cutoff, in_default_mode};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;
use std::error::Error;
use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

/// Below this degree a run stays on the calling thread, and no pool is started.
const PARALLEL_DEGREE: u64 = 2048;
/// A sum over fewer items is quicker than waking a thread.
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

    /// The current pool, if it is useful and can be started.
    pub fn for_degree(degree: u64) -> Self {
        if Self::are_useful(degree) && has_pool() {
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
    pub fn map<I: Send, O: Send>(self, items: Vec<I>, job: impl Fn(I) -> O + Sync) -> Vec<O> {
        let mut slots = Vec::with_capacity(items.len());
        for item in items {
            slots.push(Mutex::new((Some(item), None)));
        }
        self.for_each_index(slots.len(), &|index| {
            let mut slot = lock(&slots[index]);
            slot.1 = slot.0.take().map(&job);
        });
        let mut results = Vec::with_capacity(slots.len());
        for slot in &slots {
            results.push(lock(slot).1.take().expect("each index has had its turn"));
        }
        results
    }

    /// Calls `job` with each index below `count`, in the default floating-point mode. It is not generic,
    /// so that `rayon`, which is slow to compile, is instantiated once.
    fn for_each_index(self, count: usize, job: &(dyn Fn(usize) + Sync)) {
        let job = |index| in_default_mode(|| job(index));
        if self.threads > 1 && count > 1 {
            let cutoff = Cutoff::current();
            let job = |index| cutoff.extend_to(|| job(index));
            share(|| (0..count).into_par_iter().with_max_len(1).for_each(job));
        } else {
            (0..count).for_each(job);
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
            share(|| (0..count).into_par_iter().map(|_| item.clone()).collect())
        } else {
            vec![item; count]
        }
    }

    /// The sum of `term` over consecutive ranges that cover the indices below `count`.
    pub fn sum(self, count: usize, term: &(dyn Fn(Range<usize>) -> u64 + Sync)) -> u64 {
        if count <= SUM_CHUNK {
            return term(0..count);
        }
        let total = AtomicU64::new(0);
        self.for_each_index(count.div_ceil(SUM_CHUNK), &|chunk| {
            total.fetch_add(term(chunk * SUM_CHUNK..count.min((chunk + 1) * SUM_CHUNK)), Relaxed);
        });
        total.into_inner()
    }
}

/// Whether this thread is in a pool, or the global one runs. `rayon` would panic if it could not start that.
fn has_pool() -> bool {
    static HAS_GLOBAL: OnceLock<bool> = OnceLock::new();
    // Only the error of a thread that cannot start has a source. The other says that the pool exists.
    let start = || !ThreadPoolBuilder::new().build_global().is_err_and(|e| e.source().is_some());
    rayon::current_thread_index().is_some() || *HAS_GLOBAL.get_or_init(start)
}

/// Waits for work on the pool. Meanwhile this thread may run jobs of the host. Those may change its mode,
/// and must not be stopped by its cutoff.
fn share<V>(work: impl FnOnce() -> V) -> V {
    Cutoff::NONE.extend_to(|| in_default_mode(work))
}

/// Locks a mutex. A panic elsewhere is on its way up already, so poison says nothing new.
pub fn lock<V>(mutex: &Mutex<V>) -> MutexGuard<'_, V> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
