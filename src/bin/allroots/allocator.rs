//! Holds the whole process to `--memory`.
//!
//! The library estimates what a run needs, and refuses or stops it in good order. But it cannot know what the
//! program itself takes, or the holes in the heap. So the allocator ends the process before it passes the limit.

use crate::failure::Failure;
use crate::memory::{self, PROGRAM_BYTES};
use crate::staging::try_remove_temporary_files;
use allroots::{Error, StopReason};
use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicI64};
use std::time::Duration;

/// A thread books what it has allocated or freed once that comes to so many bytes.
const STEP: i64 = 1 << 16;
/// What may become resident unseen: code, stacks, and the steps that are not yet booked.
const MARGIN: i64 = 1 << 20;
/// What the start of a run allocates, before its estimate is made.
const FIRST_BYTES: i64 = 1 << 19;
/// A block of this size grows by moving its pages. A smaller one may be copied, and is then there twice.
const LEAST_REMAPPED: usize = 32 << 20;

/// The bytes that are allocated, though perhaps not yet touched.
static ALLOCATED: AtomicI64 = AtomicI64::new(0);
/// So many more bytes may be allocated before the resident memory is measured again.
static ALLOWANCE: AtomicI64 = AtomicI64::new(0);
static IS_ENDING: AtomicBool = AtomicBool::new(false);

thread_local! {
    static UNBOOKED: Cell<i64> = const { Cell::new(0) };
    /// Whether this thread is in the guard, which allocates too.
    static IS_BOOKING: Cell<bool> = const { Cell::new(false) };
}

/// Notes that `bytes` are about to be allocated, or are freed if that is negative.
#[inline]
fn note(bytes: i64) {
    if memory::limit().is_some() {
        let unbooked = UNBOOKED.get().saturating_add(bytes);
        UNBOOKED.set(unbooked);
        if unbooked.abs() >= STEP && !IS_BOOKING.replace(true) {
            book(UNBOOKED.take());
            IS_BOOKING.set(false);
        }
    }
}

#[cold]
fn book(bytes: i64) {
    let allocated = ALLOCATED.fetch_add(bytes, Relaxed).saturating_add(bytes);
    if bytes < 0 {
        return;
    }
    let limit = memory::limit().map_or(i64::MAX, |limit| limit as i64);
    // So little always passes, so that the library can say how much a limit falls short.
    if allocated < FIRST_BYTES {
        return;
    }
    if allocated > limit - PROGRAM_BYTES as i64 {
        end();
    } else if ALLOWANCE.fetch_sub(bytes, Relaxed) < bytes {
        let resident = memory_stats::memory_stats().map_or(0, |stats| stats.physical_mem as i64);
        let free = limit - MARGIN - resident - bytes;
        // Small blocks take up to twice their size, and earlier ones may yet be touched.
        ALLOWANCE.store(free / 4, Relaxed);
        if free < 0 {
            end();
        }
    }
}

/// Ends the process. It returns if that might wait for a lock that a thread in here holds; a later step tries again.
fn end() {
    if IS_ENDING.swap(true, Relaxed) {
        return std::thread::sleep(Duration::from_millis(100));
    }
    if let Some(_lock) = try_remove_temporary_files() {
        let failure = Error::Interrupted(StopReason::MemoryLimit).into();
        std::process::exit(Failure::report(Err(failure)).into());
    }
    IS_ENDING.store(false, Relaxed);
}

struct Guarded;

#[global_allocator]
static ALLOCATOR: Guarded = Guarded;

// SAFETY: Each call goes to the system's allocator with its arguments unchanged. `note` does not unwind, and the
// blocks that it allocates do not lead back into `book`.
#[expect(unsafe_code, reason = "an allocator that only refuses makes the process abort")]
unsafe impl GlobalAlloc for Guarded {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as i64);
        unsafe { System.alloc(layout) }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        note(layout.size() as i64);
        unsafe { System.alloc_zeroed(layout) }
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let copied = if layout.size() < size.min(LEAST_REMAPPED) { layout.size() } else { 0 };
        note((size + copied) as i64 - layout.size() as i64);
        let moved = unsafe { System.realloc(block, layout, size) };
        note(-(copied as i64));
        moved
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        note(-(layout.size() as i64));
        unsafe { System.dealloc(block, layout) }
    }
}
