//! Whether a run will fit in memory.

use crate::arithmetic::Precision;
use crate::search::{Room, task_bytes};
use crate::support::Error;

/// What any run may take, for its queues and scratch space.
const OVERHEAD: u64 = 1 << 20;
/// The peak for each root in `f64`: its disk, its place in a tree, and its copy in the answer.
const PLAIN_BYTES: u64 = 128;
/// What a root in double-double takes on top of that.
const DOUBLE_DOUBLE_BYTES: u64 = 192;
/// What the chart search keeps of each coefficient, in `f64` and in double-double.
const TERM_BYTES: u64 = 64;
/// Below this the machine is not asked how much it has.
const SMALL: u64 = 64 << 20;

/// The memory that a run may use.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    pub limit: Option<u64>,
    /// Whether the settled disks are on a disk. There is then always a limit.
    pub is_stored: bool,
}

impl Budget {
    /// The budget of a run with a store, and how many of the `threads` fit in it.
    #[cfg(feature = "store")]
    pub fn for_store(
        limit: Option<u64>,
        degree: u64,
        threads: usize,
    ) -> Result<(Self, usize), Error> {
        let size = super::parts::part_size(degree);
        // Each thread has a wave of tasks or some open parts, and each part has a summary and a place in
        // trees. The parts that are kept at hand take nearly as much again.
        let per_thread = 2 * (8 * size * super::parts::BYTES_PER_DISK).max(12 << 20);
        let base = 2 * ((8 << 20) + degree / size * 2048);
        // With less than five times its least, a thread reads parts again and again in completion.
        let limit = limit.unwrap_or((base + 5 * threads as u64 * per_thread).max(1 << 30));
        let limit = limit.min(operating_system_limit().unwrap_or(u64::MAX));
        match limit.saturating_sub(base) / per_thread {
            0 => Err(Error::OutOfMemory { degree, needed: base + per_thread, limit }),
            most => Ok((
                Self { limit: Some(limit), is_stored: true },
                most.min(threads as u64) as usize,
            )),
        }
    }

    /// The bytes in which each of the `threads` keeps parts at hand. In memory, all are kept. Parts that
    /// come and go leave holes in the heap, which make this up to twice as much.
    pub fn cache(self, threads: usize) -> u64 {
        self.limit.filter(|_| self.is_stored).map_or(u64::MAX, |limit| limit / 4 / threads as u64)
    }

    /// Checks that `degree` roots fit, of which `fine` are held in that precision.
    pub fn check(self, degree: u64, fine: u64, precision: Precision) -> Result<(), Error> {
        let is_multiple = precision > Precision::DOUBLE_DOUBLE;
        // A number of multiple precision has a header and a block on the heap, and there are up to eight at once.
        let fine_bytes = if is_multiple {
            8 * (96 + u64::from(precision.bits()) / 8)
        } else {
            DOUBLE_DOUBLE_BYTES
        };
        let (plain, fine) = (degree.saturating_mul(PLAIN_BYTES), fine.saturating_mul(fine_bytes));
        if let Some(limit) = self.limit.filter(|_| self.is_stored) {
            // A store counts the disks up to double-double itself, as they come.
            let needed = if is_multiple { fine.saturating_mul(8) } else { 0 };
            return if needed <= limit {
                Ok(())
            } else {
                Err(Error::OutOfMemory { degree, needed, limit })
            };
        }
        self.check_bytes(degree, plain.saturating_add(fine).saturating_add(OVERHEAD))
    }

    /// Checks that the secular search fits. A point and all that is known at it take as much as four
    /// double-double disks.
    pub fn check_secular(self, degree: u64) -> Result<(), Error> {
        self.check(degree, 4 * degree, Precision::DOUBLE_DOUBLE)
    }

    /// How many of so many `threads` can take tasks of the chart search at once, for an answer in that precision.
    pub fn chart_tasks(
        self,
        degree: u64,
        answer: Precision,
        threads: usize,
    ) -> Result<usize, Error> {
        let fine = if answer > Precision::DOUBLE { DOUBLE_DOUBLE_BYTES } else { 0 };
        let base = degree * (PLAIN_BYTES + fine + TERM_BYTES) + OVERHEAD;
        let check =
            |tasks: usize| self.check_bytes(degree, base + tasks as u64 * task_bytes(degree));
        let mut counts = std::iter::successors(Some(threads), |&tasks| {
            Some(tasks * 3 / 4).filter(|&next| next > 0)
        });
        counts.find(|&tasks| check(tasks).is_ok()).map_or_else(|| check(1).map(|()| 1), Ok)
    }

    fn check_bytes(self, degree: u64, needed: u64) -> Result<(), Error> {
        let mut limit = self.limit.unwrap_or(u64::MAX);
        if SMALL < needed && needed <= limit {
            limit = limit.min(machine_limit(needed));
        }
        if needed <= limit { Ok(()) } else { Err(Error::OutOfMemory { degree, needed, limit }) }
    }
}

impl Room for Budget {
    fn holds(&self, count: u64, precision: Precision) -> bool {
        self.check(count, count, precision).is_ok()
    }
}

/// The least of the limits that the machine sets, if it is below `needed`.
fn machine_limit(needed: u64) -> u64 {
    // Disks are numbered in 31 bits.
    let limit = operating_system_limit().unwrap_or(u64::MAX).min(PLAIN_BYTES << 31);
    if needed > limit {
        return limit;
    }
    // Reserving touches no page, and it shows a limit on the address space.
    let can_reserve = |bytes: u64| {
        let mut probe = Vec::<u8>::new();
        let fits = usize::try_from(bytes).is_ok_and(|bytes| probe.try_reserve_exact(bytes).is_ok());
        std::hint::black_box(probe);
        fits
    };
    let mut sizes = (0..u64::BITS).map(|halvings| needed >> halvings);
    sizes.find(|&bytes| can_reserve(bytes)).unwrap_or(0)
}

/// The physical memory or the container's share of it, on Linux.
fn operating_system_limit() -> Option<u64> {
    if !cfg!(target_os = "linux") {
        return None;
    }
    let number = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.split_once(label)?.1.split_whitespace().next()?.parse::<u64>().ok()
    };
    let limits = [
        number("/proc/meminfo", "MemTotal:").map(|kibibytes| kibibytes.saturating_mul(1024)),
        number("/sys/fs/cgroup/memory.max", ""),
        number("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
    ];
    limits.into_iter().flatten().min()
}
