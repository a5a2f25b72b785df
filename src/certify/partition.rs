//! Cuts the plane into rectangles. Disks that lie inside different ones are disjoint.

use crate::answer::Root;
use num_complex::Complex64;

/// The lower and the upper end on the real and on the imaginary axis.
type Sides = [[f64; 2]; 2];

fn parts(z: Complex64) -> [f64; 2] {
    [z.re, z.im]
}

/// A line on which the real part (axis 0) or the imaginary part (axis 1) is constant.
#[derive(Clone, Copy, Debug)]
struct Cut {
    axis: usize,
    place: f64,
}

/// A complete binary tree of cuts, whose leaves are open rectangles that do not meet: the cells.
#[derive(Debug)]
pub struct Partition {
    /// The children of the cut at i are at 2i + 1 and 2i + 2.
    cuts: Vec<Cut>,
    cells: Vec<Sides>,
}

impl Partition {
    /// 2^`depth` cells with about equally many of the finite `points`.
    pub fn around(mut points: Vec<Complex64>, depth: u32) -> Self {
        let mut level = vec![([[f64::NEG_INFINITY, f64::INFINITY]; 2], &mut points[..])];
        let mut cuts = Vec::new();
        for _ in 0..depth {
            let mut next = Vec::with_capacity(2 * level.len());
            for (sides, points) in level {
                let (Cut { axis, place }, count) = cut_between(points);
                // So the halves lie in their parent, whatever the points are.
                let place = place.max(sides[axis][0]).min(sides[axis][1]);
                let (mut lower, mut upper) = (sides, sides);
                (lower[axis][1], upper[axis][0]) = (place, place);
                let (below, above) = points.split_at_mut(count);
                next.extend([(lower, below), (upper, above)]);
                cuts.push(Cut { axis, place });
            }
            level = next;
        }
        Self { cuts, cells: level.into_iter().map(|(sides, _)| sides).collect() }
    }

    pub fn cells(&self) -> usize {
        self.cells.len()
    }

    /// Whether a disk is proved to lie inside a cell. The margin in its reach covers the rounding.
    #[inline]
    pub fn holds(&self, cell: usize, disk: &Root) -> bool {
        let (z, reach, [re, im]) = (disk.ball.center, disk.reach(), self.cells[cell]);
        (z.re - re[0] > reach)
            & (re[1] - z.re > reach)
            & (z.im - im[0] > reach)
            & (im[1] - z.im > reach)
    }

    /// The cell that a disk is proved to lie in, if any. `guess` is tried first.
    #[inline]
    pub fn cell_of(&self, disk: &Root, guess: usize) -> Option<usize> {
        if self.holds(guess, disk) {
            return Some(guess);
        }
        let mut node = 0;
        while let Some(cut) = self.cuts.get(node) {
            node = 2 * node + 1 + usize::from(parts(disk.ball.center)[cut.axis] >= cut.place);
        }
        Some(node - self.cuts.len()).filter(|&cell| self.holds(cell, disk))
    }

    /// Calls `visit` with each cell that a disk may meet.
    pub fn for_each_near(&self, disk: &Root, visit: &mut impl FnMut(usize)) {
        self.descend(0, disk, visit);
    }

    fn descend(&self, node: usize, disk: &Root, visit: &mut impl FnMut(usize)) {
        let Some(cut) = self.cuts.get(node) else { return visit(node - self.cuts.len()) };
        let offset = parts(disk.ball.center)[cut.axis] - cut.place;
        if !(offset > disk.reach()) {
            self.descend(2 * node + 1, disk, visit);
        }
        if !(-offset > disk.reach()) {
            self.descend(2 * node + 2, disk, visit);
        }
    }
}

/// Sorts the points along their longer extent, and returns a cut with the number of points below it.
/// It takes a wide gap near the median, since many roots may lie on one line.
fn cut_between(points: &mut [Complex64]) -> (Cut, usize) {
    let extent = |axis: usize| {
        let places = || points.iter().map(move |&z| parts(z)[axis]);
        places().fold(f64::NEG_INFINITY, f64::max) - places().fold(f64::INFINITY, f64::min)
    };
    let axis = usize::from(extent(1) > extent(0));
    points.sort_by(|&a, &b| parts(a)[axis].total_cmp(&parts(b)[axis]));
    let place = |index: usize| parts(points[index])[axis];
    let is_gap = |&index: &usize| place(index) - place(index - 1) > 1e-12 * points[index].l1_norm();
    let gaps = (1..points.len()).filter(is_gap);
    match gaps.min_by_key(|index| index.abs_diff(points.len() / 2)) {
        // The middle of the gap is often a line of symmetry, with roots on it.
        Some(index) => (Cut { axis, place: 0.47 * place(index - 1) + 0.53 * place(index) }, index),
        None => (Cut { axis, place: f64::INFINITY }, points.len()),
    }
}
