//! The part of an answer that is in a region.

use crate::arithmetic::Precision;
use crate::enclosure::{Boundary, Window};
use crate::proof::{AsBall, Count, Findings, Locator, Side};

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

    /// The answer without the disks that are outside a region, or else the place of one that may meet its edge.
    /// Each claim then holds of the roots that are in that region too.
    pub fn selected(mut self, boundaries: &[Boundary]) -> Result<Self, usize> {
        let locator = Locator::new(boundaries, self.precision());
        let (mut outside, range) = (Vec::new(), self.real_range());
        for (index, disk) in self.disks().iter().enumerate() {
            match locator.side(disk.ball()) {
                Side::Inside => {}
                Side::Outside => outside.push(index),
                Side::On | Side::Undecided => return Err(index),
            }
        }
        self.remove(&outside);
        if let Some(range) = range {
            self.restrict_to(range, self.disks().iter().map(AsBall::count).sum());
        }
        Ok(self)
    }
}

impl Locator {
    /// The count of the roots in some disjoint disks, each of which holds exactly its own.
    pub fn count<D: AsBall>(&self, disks: &[D]) -> Count {
        let mut count = Count::default();
        for disk in disks {
            *match self.side(disk.ball()) {
                Side::Inside => &mut count.inside,
                Side::Outside => &mut count.outside,
                Side::On | Side::Undecided => &mut count.undecided,
            } += disk.count();
        }
        count
    }
}
