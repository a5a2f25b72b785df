//! Keeps the parts that were used last at hand, within a number of bytes.

use super::Part;
use crate::answer::StopReason;
use crate::certify::Disks;
use crate::scalar::DoubleDouble;
use crate::search::{Frame, KnownRoots};
use crate::workers::lock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, OnceLock};

/// What a plain disk takes, with its place in a tree. A fine one takes twice that.
pub const BYTES_PER_DISK: u64 = 64;

type Trees = (Option<KnownRoots<f64>>, Option<KnownRoots<DoubleDouble>>);

/// A part in memory.
pub(super) struct OpenPart {
    pub disks: Arc<Disks>,
    /// The largest reach of a plain disk.
    pub reach: f64,
    trees: OnceLock<Trees>,
}

impl OpenPart {
    pub fn trees(&self, frame: Frame) -> &Trees {
        let Disks { plain, fine } = &*self.disks;
        self.trees.get_or_init(|| (KnownRoots::new(plain, frame), KnownRoots::new(fine, frame)))
    }
}

struct Slot {
    part: Part,
    open: Mutex<Option<Arc<OpenPart>>>,
    last_use: AtomicU64,
}

pub(super) struct Cache {
    slots: Vec<Slot>,
    capacity: u64,
    /// The number of times that a part was opened afresh, which serves as the time.
    clock: AtomicU64,
    /// The open slots, and the sum of their bytes.
    residents: Mutex<(Vec<usize>, u64)>,
}

impl Cache {
    pub fn new(capacity: u64) -> Self {
        Self { slots: Vec::new(), capacity, clock: 0.into(), residents: Mutex::default() }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Part> {
        self.slots.iter().map(|slot| &slot.part)
    }

    pub fn extend(&mut self, parts: Vec<Part>) {
        let slot = |part| Slot { part, open: Mutex::new(None), last_use: 0.into() };
        self.slots.extend(parts.into_iter().map(slot));
    }

    pub fn into_parts(self) -> Vec<Part> {
        self.slots.into_iter().map(|slot| slot.part).collect()
    }

    pub fn open(&self, number: usize) -> Result<Arc<OpenPart>, StopReason> {
        let slot = &self.slots[number];
        slot.last_use.store(self.clock.load(Relaxed), Relaxed);
        let mut open = lock(&slot.open);
        if let Some(part) = &*open {
            return Ok(part.clone());
        }
        let (disks, reach) = (slot.part.load()?, slot.part.summary.reach);
        let part = open.insert(Arc::new(OpenPart { disks, reach, trees: OnceLock::new() })).clone();
        drop(open);
        self.admit(number);
        Ok(part)
    }

    /// Books a part that was opened, and closes the stalest ones to make room for it.
    fn admit(&self, number: usize) {
        let bytes = |number: usize| {
            let summary = &self.slots[number].part.summary;
            (summary.plain + 2 * summary.fine) * BYTES_PER_DISK + 4096
        };
        self.clock.fetch_add(1, Relaxed);
        let (residents, total) = &mut *lock(&self.residents);
        *total += bytes(number);
        while *total > self.capacity {
            let last_use = |&place: &usize| self.slots[residents[place]].last_use.load(Relaxed);
            let Some(place) = (0..residents.len()).min_by_key(last_use) else { break };
            let stalest = residents.swap_remove(place);
            *total -= bytes(stalest);
            *lock(&self.slots[stalest].open) = None;
        }
        residents.push(number);
    }
}
