//! The part of an answer that is in a region.

use crate::arithmetic::Precision;
use crate::enclosure::{Boundary, Window};
use crate::proof::{AsBall, Findings, Locator, Side};

impl<D: AsBall> Findings<D> {
    /// The most bits in a center.
    pub fn precision(&self) -> Precision {
        let precisions = self.disks().iter().map(|disk| Precision::of(&disk.ball().center));
        precisions.fold(Precision::DOUBLE, Ord::max)
    }

    /// The answer without the disks that are proved to be outside the region with these boundaries, and the
    /// places of those that may meet its edge. It stays proved only if it had every root of that region.
    pub fn within(mut self, boundaries: &[Boundary]) -> (Self, Vec<usize>) {
        let window = Window::of(boundaries);
        if self.extent().is_some_and(|extent| !window.is_some_and(|it| extent.covers(&it))) {
            self.certificate = None;
        }
        let locator = Locator::new(boundaries, self.precision());
        let (mut outside, mut on_edge) = (Vec::new(), Vec::new());
        for (index, disk) in self.disks().iter().enumerate() {
            match locator.side(disk.ball()) {
                Side::Inside => {}
                Side::Outside => outside.push(index),
                Side::On | Side::Undecided => on_edge.push(index - outside.len()),
            }
        }
        self.remove(&outside);
        (self, on_edge)
    }
}
