//! How far the secular search may go.

use crate::answer::Goal;
use crate::arithmetic::Precision;

/// The memory that a search may use.
pub trait Room: Sync {
    /// Whether so many numbers of that precision fit.
    fn holds(&self, count: u64, precision: Precision) -> bool;
}

#[derive(Clone, Copy)]
pub struct SecularOptions<'a> {
    pub goal: Goal,
    /// The precision in which every root has to be refined.
    pub answer: Precision,
    pub limit: Precision,
    pub room: &'a dyn Room,
}
