//! Cuts the plane into rectangles, the *cells*. Disks that lie inside different cells are disjoint.

use crate::arithmetic::Ball;

/// The lower and the upper end of a cell, on the real and on the imaginary axis.
pub type Sides = [[f64; 2]; 2];

/// A line on which the real part (axis 0) or the imaginary part (axis 1) is constant.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub axis: usize,
    pub place: f64,
}

/// A complete binary tree of cuts, whose leaves are open rectangles that do not meet.
#[derive(Clone, Debug)]
pub struct Cells {
    /// The children of the cut at i are at 2i + 1 and 2i + 2.
    cuts: Vec<Cut>,
    cells: Vec<Sides>,
}

impl Cells {
    /// The cells that some cuts make, which are listed level by level. Any cuts will do, but their number
    /// must be one less than a power of two.
    pub fn new(mut cuts: Vec<Cut>) -> Self {
        assert!((cuts.len() + 1).is_power_of_two());
        let mut nodes = vec![[[f64::NEG_INFINITY, f64::INFINITY]; 2]];
        for (node, Cut { axis, place }) in cuts.iter_mut().enumerate() {
            let (mut lower, mut upper) = (nodes[node], nodes[node]);
            // So the halves lie in their parent. This also replaces NaN.
            *place = place.max(lower[*axis][0]).min(lower[*axis][1]);
            (lower[*axis][1], upper[*axis][0]) = (*place, *place);
            nodes.extend([lower, upper]);
        }
        Self { cells: nodes.split_off(cuts.len()), cuts }
    }

    /// The number of cells.
    pub fn count(&self) -> usize {
        self.cells.len()
    }

    pub fn sides(&self, cell: usize) -> Sides {
        self.cells[cell]
    }

    /// Whether all within `distance` of the center of `ball` lies in a cell, but for one rounding.
    #[inline]
    pub fn holds_within(&self, cell: usize, ball: &Ball<f64>, distance: f64) -> bool {
        let (z, [re, im]) = (ball.center, self.cells[cell]);
        (z.re - re[0] > distance)
            & (re[1] - z.re > distance)
            & (z.im - im[0] > distance)
            & (im[1] - z.im > distance)
    }

    /// Whether a ball is proved to lie inside a cell. The margin in its reach covers the rounding.
    #[inline]
    pub fn holds(&self, cell: usize, ball: &Ball<f64>) -> bool {
        self.holds_within(cell, ball, ball.reach())
    }

    /// The cell that a ball is proved to lie in, if any. `guess` is tried first.
    #[inline]
    pub fn cell_of(&self, ball: &Ball<f64>, guess: usize) -> Option<usize> {
        if self.holds(guess, ball) {
            return Some(guess);
        }
        let (mut node, parts) = (0, [ball.center.re, ball.center.im]);
        while let Some(cut) = self.cuts.get(node) {
            node = 2 * node + 1 + usize::from(parts[cut.axis] >= cut.place);
        }
        Some(node - self.cuts.len()).filter(|&cell| self.holds(cell, ball))
    }

    /// Calls `visit` with each cell that a ball may meet.
    pub fn for_each_near(&self, ball: &Ball<f64>, visit: &mut dyn FnMut(usize)) {
        let (parts, reach) = ([ball.center.re, ball.center.im], ball.reach());
        let halves = |cut: Cut| {
            let offset = parts[cut.axis] - cut.place;
            [!(offset > reach), !(-offset > reach)]
        };
        self.descend(0, &halves, visit);
    }

    /// Calls `visit` with each cell that meets an open rectangle.
    #[cfg(feature = "store")]
    pub fn for_each_in(&self, sides: Sides, visit: &mut dyn FnMut(usize)) {
        let halves = |Cut { axis, place }| [sides[axis][0] < place, place < sides[axis][1]];
        self.descend(0, &halves, visit);
    }

    /// `halves` says whether to go on below a cut, and whether above it.
    fn descend(
        &self,
        node: usize,
        halves: &dyn Fn(Cut) -> [bool; 2],
        visit: &mut dyn FnMut(usize),
    ) {
        let Some(&cut) = self.cuts.get(node) else { return visit(node - self.cuts.len()) };
        for (child, is_met) in (2 * node + 1..).zip(halves(cut)) {
            if is_met {
                self.descend(child, halves, visit);
            }
        }
    }
}
