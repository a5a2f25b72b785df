//! From the disks that passed the gate to those of an answer, with all that is known of them.

mod findings;
mod merging;
mod narrow;
mod real_line;
mod strips;

pub use findings::Findings;
pub(super) use merging::{merge_meeting, unfold};
pub use narrow::{NarrowedDisks, narrow};
pub use real_line::RealLine;
#[cfg(test)]
pub(super) use strips::Strip;
