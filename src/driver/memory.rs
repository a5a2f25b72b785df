//! Whether a run will fit in memory.

use super::machine::{operating_system_limit, reservable};
use super::parts::{BYTES_PER_DISK, part_size};
use crate::arithmetic::Precision;
use crate::enclosure::ExactPoint;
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
    /// The bytes of the polynomial, and of what else is there before any root.
    pub held: u64,
}

impl Budget {
    /// The budget of a run in memory that holds nothing yet.
    pub fn new(limit: Option<u64>) -> Self {
        Self { limit, is_stored: false, held: 0 }
    }

    /// The same limit, of which so many bytes are `held`.
    pub fn holding(self, held: u64) -> Self {
        Self { held, ..self }
    }

    /// The budget of a run with a store, and how many of the `threads` fit in it.
    #[cfg(feature = "store")]
    pub fn for_store(
        self,
        problem: &crate::enclosure::Problem,
        threads: usize,
    ) -> Result<(Self, usize), Error> {
        let (degree, footprint) = (problem.stated_degree, problem.footprint());
        let held = footprint.bytes(Precision::DOUBLE_DOUBLE, threads);
        let size = part_size(degree);
        // Each thread has a wave of tasks or some open parts, and each part has a summary and a place in
        // trees. The parts that are kept at hand take nearly as much again.
        let per_thread = 2 * least_open_bytes(degree).max(12 << 20);
        let base = held + 2 * ((8 << 20) + degree / size * 2048);
        // With less than five times its least, a thread reads parts again and again in completion.
        let limit = self.limit.unwrap_or((base + 5 * threads as u64 * per_thread).max(1 << 30));
        let limit = limit.min(operating_system_limit().unwrap_or(u64::MAX));
        match limit.saturating_sub(base) / per_thread {
            0 => Err(Error::OutOfMemory { degree, needed: base + per_thread, limit }),
            most => Ok((
                Self { limit: Some(limit), is_stored: true, held },
                most.min(threads as u64) as usize,
            )),
        }
    }

    /// The bytes in which each of the `threads` keeps parts at hand. Without a limit, all are kept. Parts that
    /// come and go leave holes in the heap, which make this up to twice as much.
    pub fn cache(self, degree: u64, threads: usize) -> u64 {
        let Some(limit) = self.limit else { return u64::MAX };
        if self.is_stored {
            return limit / 4 / threads as u64;
        }
        // A quarter of the estimate for a root is for this.
        let spare = self.spare(degree, Precision::DOUBLE).unwrap_or(0);
        ((spare + degree * PLAIN_BYTES / 4) / threads as u64).max(least_open_bytes(degree))
    }

    /// Checks that `degree` roots fit, of which `fine` are held in that precision.
    pub fn check(self, degree: u64, fine: u64, precision: Precision) -> Result<(), Error> {
        let Some(limit) = self.limit.filter(|_| self.is_stored) else {
            return self.check_bytes(degree, root_bytes(degree, fine, precision));
        };
        // A store counts the disks up to double-double itself, as they come.
        let counted = if precision > Precision::DOUBLE_DOUBLE { fine } else { 0 };
        let needed = root_bytes(0, counted, precision).saturating_mul(8).saturating_add(self.held);
        if needed <= limit { Ok(()) } else { Err(Error::OutOfMemory { degree, needed, limit }) }
    }

    /// The bytes that are left beside the roots of an answer in that precision, if those fit.
    pub fn spare(self, degree: u64, answer: Precision) -> Option<u64> {
        let limit = self.limit.unwrap_or(u64::MAX);
        let fine = if answer > Precision::DOUBLE { degree } else { 0 };
        // The parts that a store keeps at hand take a quarter.
        let roots = if self.is_stored { limit / 4 } else { root_bytes(degree, fine, answer) };
        // Half of the overhead is for short tapes, and for the slots of further threads.
        limit.checked_sub(roots.saturating_add(self.held + OVERHEAD / 2))
    }

    /// Checks that the secular search fits. A point and all that is known at it take as much as four
    /// double-double disks.
    pub fn check_secular(self, degree: u64) -> Result<(), Error> {
        self.check(degree, 4 * degree, Precision::DOUBLE_DOUBLE)
    }

    /// Checks that one task of the chart search fits, for an answer in that precision.
    pub fn check_charts(self, degree: u64, answer: Precision) -> Result<(), Error> {
        self.check_chart_tasks(degree, answer, task_bytes(degree, answer > Precision::DOUBLE))
    }

    /// How the chart search fits, on up to so many `threads`.
    pub fn chart_room(self, degree: u64, answer: Precision, threads: usize) -> ChartRoom {
        let most = |may_raise: bool| {
            let bytes = |tasks: usize| tasks as u64 * task_bytes(degree, may_raise);
            std::iter::successors(Some(threads), |&tasks| Some(tasks * 3 / 4))
                .take_while(|&tasks| tasks > 0)
                .find(|&tasks| self.check_chart_tasks(degree, answer, bytes(tasks)).is_ok())
        };
        match most(true) {
            None if answer == Precision::DOUBLE => {
                ChartRoom { threads: most(false).unwrap_or(1), may_raise: false }
            }
            threads => ChartRoom { threads: threads.unwrap_or(1), may_raise: true },
        }
    }

    fn check_chart_tasks(self, degree: u64, answer: Precision, tasks: u64) -> Result<(), Error> {
        let fine = if answer > Precision::DOUBLE { DOUBLE_DOUBLE_BYTES } else { 0 };
        self.check_bytes(degree, degree * (PLAIN_BYTES + fine + TERM_BYTES) + tasks)
    }

    /// Checks that so many bytes fit beside what is held already.
    fn check_bytes(self, degree: u64, bytes: u64) -> Result<(), Error> {
        let needed = bytes.saturating_add(self.held + OVERHEAD);
        let mut limit = self.limit.unwrap_or(u64::MAX);
        if SMALL < needed && needed <= limit {
            // Disks are numbered in 31 bits.
            limit = limit.min(operating_system_limit().unwrap_or(u64::MAX)).min(PLAIN_BYTES << 31);
            // An allocator that counts would take the probe for a use of the caller's limit.
            if needed <= limit && self.limit.is_none() && reservable(bytes) < bytes {
                limit = reservable(bytes);
            }
        }
        if needed <= limit { Ok(()) } else { Err(Error::OutOfMemory { degree, needed, limit }) }
    }
}

/// How much of the chart search fits.
#[derive(Clone, Copy, Debug)]
pub struct ChartRoom {
    /// The most tasks at once.
    pub threads: usize,
    /// Whether a task may be done again in double-double.
    pub may_raise: bool,
}

/// The parts that one thread needs open at once.
fn least_open_bytes(degree: u64) -> u64 {
    8 * part_size(degree) * BYTES_PER_DISK
}

/// The memory of so many points that a run starts from, for an answer in that precision.
pub fn given_bytes(count: u64, answer: Precision) -> u64 {
    let fine = if answer > Precision::DOUBLE { 256 + u64::from(answer.bits()) / 4 } else { 0 };
    count * (size_of::<ExactPoint>() as u64 + fine)
}

/// The peak for `degree` roots, of which `fine` are held in that precision.
fn root_bytes(degree: u64, fine: u64, precision: Precision) -> u64 {
    // A number of multiple precision has a header and a block on the heap, and there are up to eight at once.
    let fine_bytes = if precision > Precision::DOUBLE_DOUBLE {
        8 * (96 + u64::from(precision.bits()) / 8)
    } else {
        DOUBLE_DOUBLE_BYTES
    };
    degree.saturating_mul(PLAIN_BYTES).saturating_add(fine.saturating_mul(fine_bytes))
}

impl Room for Budget {
    fn holds(&self, count: u64, precision: Precision) -> bool {
        self.check(count, count, precision).is_ok()
    }
}
