//! Lets a limit on memory end the building of something whose size is not known beforehand.

use super::cutoff::{Alarm, Cutoff};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// A claim that grows takes so many bytes in advance. One of at most that size is free.
const STEP: u64 = 1 << 16;

/// A share of the room that the [`Cutoff`] of this thread has. It is given back when this is dropped.
#[derive(Debug, Default)]
pub struct Claim {
    bytes: u64,
    room: Option<Arc<AtomicU64>>,
}

impl Claim {
    /// A claim to so many bytes. It unwinds as [`raise_to`](Self::raise_to) does.
    #[inline]
    #[must_use]
    pub fn of(bytes: usize) -> Self {
        let mut claim = Self::default();
        claim.raise_to(bytes);
        claim
    }

    /// Makes the claim that large, or unwinds to the cutoff if its room does not allow that.
    #[inline]
    pub fn raise_to(&mut self, bytes: usize) {
        if bytes as u64 > self.bytes.max(STEP) {
            self.take(bytes as u64 + STEP - self.bytes);
        }
    }

    /// Never gives the share back, since what it is for lasts. The room is set anew for each step of a run.
    pub fn keep(mut self) {
        self.room = None;
    }

    #[cold]
    fn take(&mut self, more: u64) {
        if self.bytes == 0 {
            self.room = Cutoff::current().room;
        }
        let less = |free: u64| free.checked_sub(more);
        match self.room.as_ref().map(|room| room.fetch_update(Relaxed, Relaxed, less)) {
            Some(Err(_)) => Alarm::Full.raise(),
            _ => self.bytes += more,
        }
    }
}

/// A copy takes as much again.
impl Clone for Claim {
    fn clone(&self) -> Self {
        Self::of(self.bytes as usize)
    }
}

impl Drop for Claim {
    #[inline]
    fn drop(&mut self) {
        if let Some(room) = &self.room {
            room.fetch_add(self.bytes, Relaxed);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn claims_add_up_until_they_are_dropped() {
        let cutoff = Cutoff { room: Some(Arc::new((3 << 20).into())), ..Cutoff::NONE };
        assert_eq!(cutoff.run(|| drop(Claim::of(2 << 20).clone())), Err(Alarm::Full));
        assert_eq!(cutoff.run(|| (0..9).for_each(|_| drop(Claim::of(2 << 20)))), Ok(()));
        assert_eq!(cutoff.run(|| Claim::of(1 << 20).raise_to(4 << 20)), Err(Alarm::Full));
    }
}
