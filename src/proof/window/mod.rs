//! The roots in a window: their number, by the winding number of p along its edge, and where disks lie to it.

mod locator;
mod walk;

pub use locator::{Extent, Locator, Side, side_of};
pub use walk::{Census, Patience, Walk};
