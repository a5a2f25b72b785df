//! Chooses cells that hold about equally many roots.

use crate::proof::{Cells, Cut};
use crate::support::{order_by_key, permute};
use num_complex::Complex64;

fn parts(z: Complex64) -> [f64; 2] {
    [z.re, z.im]
}

/// 2^`depth` cells with about equally many of the finite `points`.
pub fn cells_around(mut points: Vec<Complex64>, depth: u32) -> Cells {
    let (mut level, mut cuts) = (vec![&mut points[..]], Vec::new());
    for _ in 0..depth {
        let mut next = Vec::with_capacity(2 * level.len());
        for points in level {
            let (cut, count) = cut_between(points);
            let (below, above) = points.split_at_mut(count);
            next.extend([below, above]);
            cuts.push(cut);
        }
        level = next;
    }
    Cells::new(cuts)
}

/// Sorts the points along their longer extent, and returns a cut with the number of points below it.
/// It takes a wide gap near the median, since many roots may lie on one line.
fn cut_between(points: &mut [Complex64]) -> (Cut, usize) {
    let extent = |axis: usize| {
        let places = || points.iter().map(move |&z| parts(z)[axis]);
        places().fold(f64::NEG_INFINITY, f64::max) - places().fold(f64::INFINITY, f64::min)
    };
    let axis = usize::from(extent(1) > extent(0));
    permute(
        points,
        order_by_key(points.iter().map(|&z| parts(z)[axis]).collect(), &|a, b| a.cmp(&b)),
    );
    let place = |index: usize| parts(points[index])[axis];
    let is_gap = |&index: &usize| place(index) - place(index - 1) > 1e-12 * points[index].l1_norm();
    let gaps = (1..points.len()).filter(is_gap);
    match gaps.min_by_key(|index| index.abs_diff(points.len() / 2)) {
        // The middle of the gap is often a line of symmetry, with roots on it.
        Some(index) => (Cut { axis, place: 0.47 * place(index - 1) + 0.53 * place(index) }, index),
        None => (Cut { axis, place: f64::INFINITY }, points.len()),
    }
}
