//! Whether a run will fit in memory.

use crate::answer::Error;

/// What any run may take, for its queues and scratch space.
const OVERHEAD: u64 = 1 << 20;
/// The peak for each root in `f64`: its disk, its place in a tree, and its copy in the answer.
const PLAIN_BYTES: u64 = 128;
/// Below this the machine is not asked how much it has.
const SMALL: u64 = 64 << 20;

/// The memory that a run may use.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub limit: Option<u64>,
    /// Whether the settled disks are on a disk. There is then always a limit.
    pub is_stored: bool,
}

impl Budget {
    /// The budget of a run with a store: the parts that are open get under half, for the rest to fit.
    #[cfg(feature = "store")]
    pub fn for_store(
        limit: Option<u64>,
        degree: u64,
        workers: crate::workers::Workers,
    ) -> Result<Self, Error> {
        let size = crate::parts::part_size(degree);
        // Each thread has a wave of tasks or some open parts, and each part has a summary and a place in trees.
        let per_thread = (8 * size * crate::parts::BYTES_PER_DISK).max(12 << 20);
        let needed = 2 * ((8 << 20) + workers.threads() as u64 * per_thread + degree / size * 2048);
        let limit = limit.unwrap_or(needed.max(1 << 30));
        let budget = Self { limit: Some(limit), is_stored: true };
        if limit < needed {
            return Err(Error::OutOfMemory { degree, needed, limit });
        }
        budget.check(degree, 0, 53).map(|()| budget)
    }

    /// The bytes in which parts are kept at hand. In memory, all are.
    pub fn cache(self) -> u64 {
        self.limit.filter(|_| self.is_stored).map_or(u64::MAX, |limit| limit / 8 * 3)
    }

    /// Checks that `degree` roots fit, of which `fine` are held in `bits` bits.
    pub fn check(self, degree: u64, fine: u64, bits: u32) -> Result<(), Error> {
        // A number of multiple precision has a header and a block on the heap, and there are up to eight at once.
        let fine_bytes = if bits <= 103 { 192 } else { 8 * (64 + u64::from(bits) / 8) };
        let (plain, fine) = (degree.saturating_mul(PLAIN_BYTES), fine.saturating_mul(fine_bytes));
        let needed = match self.limit.filter(|_| self.is_stored) {
            Some(limit) => (limit / 8 * 7).saturating_add(if bits > 103 { fine } else { 0 }),
            None => plain.saturating_add(fine),
        };
        let needed = needed.saturating_add(OVERHEAD);
        let mut limit = self.limit.unwrap_or(u64::MAX);
        if SMALL < needed && needed <= limit {
            limit = limit.min(machine_limit(needed));
        }
        if needed <= limit { Ok(()) } else { Err(Error::OutOfMemory { degree, needed, limit }) }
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
