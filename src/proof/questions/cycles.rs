//! The cycles that a map makes of the roots.

use super::difference::meetings;
use crate::arithmetic::Ball;
use crate::proof::{AsBall, Findings};

impl<D: AsBall> Findings<D> {
    /// The places of the disks, cycle by cycle, for a map that takes each root to a root. `image` must hold the
    /// images of a ball. It is `None` unless the answer is proved for the whole plane, each disk holds one distinct
    /// root, and its image meets just one disk.
    pub fn cycles(
        &self,
        image: impl Fn(&Ball<D::Scalar>) -> Ball<D::Scalar>,
    ) -> Option<Vec<Vec<usize>>> {
        let disks = self.disks();
        let is_apart = self.is_isolated() || disks.iter().all(|disk| disk.count() == 1);
        if !(self.is_proved() && self.extent().is_none() && is_apart) {
            return None;
        }
        let all: Vec<_> = disks.iter().chain(self.removed()).map(AsBall::ball).collect();
        let images: Vec<_> = disks.iter().map(|disk| image(disk.ball())).collect();
        // The image of a root is in some disk, and so in the only one that it may be in.
        let only = |met: Vec<usize>| {
            met.first().copied().filter(|&next| met.len() == 1 && next < disks.len())
        };
        let mut next: Vec<_> = meetings(&all, &images)?.into_iter().map(only).collect();
        if next.contains(&None) {
            return None;
        }
        let mut cycles = Vec::new();
        for start in 0..disks.len() {
            let (mut cycle, mut place) = (Vec::new(), start);
            while let Some(after) = next[place].take() {
                cycle.push(std::mem::replace(&mut place, after));
            }
            if place != start {
                return None;
            }
            cycles.extend((!cycle.is_empty()).then_some(cycle));
        }
        Some(cycles)
    }
}
