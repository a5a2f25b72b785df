//! Keeps the parts that were used last at hand, within a number of bytes for each thread.
//!
//! All threads use all open parts, but each pays for those that it opened. Allocators have a heap for each
//! thread, which seldom shrinks: with one common limit, every heap would in turn grow to all of it.

use super::Part;
use crate::arithmetic::DoubleDouble;
use crate::proof::{FoundDisk, MixedDisks, Sorted};
use crate::search::{RootSums, SumFrame};
use crate::support::{Halt, StopReason, lock};
use std::collections::HashMap;
use std::ops::Deref;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, OnceLock};
use std::thread::{self, ThreadId};

/// What a plain disk takes, with its place in a tree. A fine one takes twice that.
pub const BYTES_PER_DISK: u64 = 64;

type Trees = (Option<RootSums<f64>>, Option<RootSums<DoubleDouble>>);

/// A part in memory.
pub(super) struct OpenPart {
    pub plain: Sorted<FoundDisk, PlainDisks>,
    pub disks: Arc<MixedDisks>,
    trees: OnceLock<Trees>,
}

/// The plain ones of some shared disks.
pub(super) struct PlainDisks(Arc<MixedDisks>);

impl Deref for PlainDisks {
    type Target = [FoundDisk];

    fn deref(&self) -> &[FoundDisk] {
        &self.0.plain
    }
}

impl OpenPart {
    pub fn trees(&self, frame: SumFrame) -> &Trees {
        let MixedDisks { plain, fine } = &*self.disks;
        self.trees.get_or_init(|| (RootSums::new(plain, frame), RootSums::new(fine, frame)))
    }
}

struct Slot {
    part: Part,
    open: Mutex<Option<Arc<OpenPart>>>,
    last_use: AtomicU64,
}

pub(super) struct Cache {
    slots: Vec<Slot>,
    bytes_per_thread: u64,
    /// The number of visits so far, which serves as the time.
    clock: AtomicU64,
    /// The slots that each thread has opened, in that order, and the sum of their bytes.
    residents: Mutex<HashMap<ThreadId, (Vec<usize>, u64)>>,
}

impl Cache {
    pub fn new(bytes_per_thread: u64) -> Self {
        Self { slots: Vec::new(), bytes_per_thread, clock: 0.into(), residents: Mutex::default() }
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

    /// Calls `job` with each part that has pairs, and with the items that it is paired with. The pairs
    /// are of the number of a part and an item, and are sorted.
    pub fn visit(
        &self,
        pairs: &[(usize, usize)],
        job: &mut dyn FnMut(&OpenPart, &[usize]),
    ) -> Result<(), Halt> {
        let mut by_part = pairs.chunk_by(|a, b| a.0 == b.0);
        let (now, mut items) = (self.clock.fetch_add(1, Relaxed), Vec::new());
        by_part.clone().for_each(|pairs| self.slots[pairs[0].0].last_use.store(now, Relaxed));
        by_part.try_for_each(|pairs| {
            items.clear();
            items.extend(pairs.iter().map(|pair| pair.1));
            self.open(pairs[0].0).map(|part| job(&part, &items))
        })
    }

    fn open(&self, number: usize) -> Result<Arc<OpenPart>, Halt> {
        let slot = &self.slots[number];
        let mut open = lock(&slot.open);
        if let Some(part) = &*open {
            return Ok(part.clone());
        }
        let disks = slot.part.load()?;
        let plain = Sorted::checked(PlainDisks(disks.clone())).ok_or(StopReason::Rejected)?;
        let part = open.insert(Arc::new(OpenPart { plain, disks, trees: OnceLock::new() })).clone();
        drop(open);
        self.admit(number);
        Ok(part)
    }

    /// Books a part that was opened, and closes the stalest ones of this thread to make room for it.
    fn admit(&self, number: usize) {
        let bytes = |number: usize| {
            let summary = &self.slots[number].part.summary;
            (summary.plain + 2 * summary.fine) * BYTES_PER_DISK + 4096
        };
        let mut by_thread = lock(&self.residents);
        let (residents, total) = by_thread.entry(thread::current().id()).or_default();
        *total += bytes(number);
        while *total > self.bytes_per_thread {
            let last_use = |&place: &usize| self.slots[residents[place]].last_use.load(Relaxed);
            // Of the parts that one visit used, the one opened last is closed first. The next visit is likely
            // to go through the same parts in the same order, and would otherwise find each just closed.
            let Some(place) = (0..residents.len()).rev().min_by_key(last_use) else { break };
            let stalest = residents.remove(place);
            *total -= bytes(stalest);
            *lock(&self.slots[stalest].open) = None;
        }
        residents.push(number);
    }
}
