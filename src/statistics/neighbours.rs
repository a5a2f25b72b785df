//! Finds the nearest of many points.

use crate::answer::Roots;
use crate::arithmetic::{Scalar, nearest};
use crate::proof::AsBall;
use num_complex::Complex64;

/// The centers of some disks, sorted along a slanted axis, on which neither a horizontal nor a
/// vertical line of roots piles up.
pub(super) struct Neighbours {
    /// For each disk its place on the axis, its center and its index.
    pub points: Vec<(f64, Complex64, usize)>,
}

fn place(z: Complex64) -> f64 {
    0.8 * z.re + 0.6 * z.im
}

impl Neighbours {
    pub fn new<T: Scalar>(roots: &Roots<T>) -> Self {
        let centers = roots.iter().map(|root| nearest(&root.ball().center)).enumerate();
        let mut points: Vec<_> = centers.map(|(index, z)| (place(z), z, index)).collect();
        points.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        Self { points }
    }

    /// The index of the disk nearest to `z`, other than `skip`, and its distance, if below `limit`.
    pub fn nearest(&self, z: Complex64, skip: Option<usize>, limit: f64) -> Option<(usize, f64)> {
        let (below, above) =
            self.points.split_at(self.points.partition_point(|point| point.0 < place(z)));
        let mut best = (None, limit);
        for step in 0..below.len().max(above.len()) {
            let sides = [above.get(step), below.len().checked_sub(step + 1).map(|k| &below[k])];
            let mut is_open = false;
            for &(other_place, other, index) in sides.into_iter().flatten() {
                is_open |= (other_place - place(z)).abs() <= best.1;
                let offset = other - z;
                if skip != Some(index) && offset.l1_norm() < 1.5 * best.1 && offset.norm() < best.1
                {
                    best = (Some(index), offset.norm());
                }
            }
            if !is_open {
                break;
            }
        }
        Some((best.0?, best.1))
    }
}
