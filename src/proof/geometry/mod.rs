//! Where disks lie to each other, and to the cells of the plane. Nothing here knows of a polynomial.

mod box_tree;
mod cells;
mod overlap;
mod reach;
mod sorted;

pub use box_tree::BoxTree;
pub use cells::{Cells, Cut};
pub use overlap::{Crossing, Meeting, are_apart, crossings, isolated, meeting_pairs, near_fine};
pub(super) use overlap::{exceeds, for_each_group};
pub use reach::{AsBall, may_meet_interval};
#[cfg(any(test, feature = "store"))]
pub use sorted::order;
pub use sorted::{Placed, Sorted, SortedSlice, sort};
