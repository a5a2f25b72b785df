//! An upper bound on Σ 1/|z − α| over roots α that are known only within disks.

use crate::arithmetic::{Ball, ComplexOps, ROUNDOFF, Radius, Scalar, Size, nearest};
use num_complex::{Complex, Complex64};

/// A k-d tree of boxes, each of which holds a group of the disks whole.
#[derive(Clone)]
pub struct BoxTree {
    /// In preorder: the first child of a node is the next one.
    nodes: Vec<BoxNode>,
}

#[derive(Clone)]
struct BoxNode {
    low: Complex64,
    high: Complex64,
    count: u32,
    /// For a single disk its index, and otherwise the node of the second child.
    link: u32,
}

impl BoxNode {
    fn around<T: Scalar>(disk: &Ball<T>, link: u32) -> Self {
        // The reach exceeds the radius by more than the rounding of these sums.
        let hull = disk.hull();
        let corner = Complex64::new(hull.reach(), hull.reach());
        Self { low: hull.center - corner, high: hull.center + corner, count: 1, link }
    }

    /// A lower bound on the distance between two boxes.
    fn gap(&self, other: &Self) -> f64 {
        let (below, above) = (self.low - other.high, other.low - self.high);
        let gap = Complex64::new(below.re.max(above.re).max(0.0), below.im.max(above.im).max(0.0));
        gap.modulus_below()
    }
}

impl BoxTree {
    /// The tree over the finite disks at the given indices, which must be below 2^31.
    pub fn new<T: Scalar>(disks: &[Ball<T>], indices: impl Iterator<Item = usize>) -> Self {
        let place = |index: usize| (nearest(&disks[index].center), index as u32);
        let mut places: Vec<_> = indices.map(place).collect();
        let mut tree = Self { nodes: Vec::with_capacity(2 * places.len()) };
        if !places.is_empty() {
            tree.build(disks, &mut places);
        }
        tree
    }

    fn build<T: Scalar>(&mut self, disks: &[Ball<T>], places: &mut [(Complex64, u32)]) {
        let index = self.nodes.len();
        self.nodes.push(BoxNode::around(&disks[places[0].1 as usize], places[0].1));
        if places.len() == 1 {
            return;
        }
        let middle = halve(places);
        self.build(disks, &mut places[..middle]);
        let second = self.nodes.len();
        self.build(disks, &mut places[middle..]);
        let (a, b) = (&self.nodes[index + 1], &self.nodes[second]);
        self.nodes[index] = BoxNode {
            low: Complex::new(a.low.re.min(b.low.re), a.low.im.min(b.low.im)),
            high: Complex::new(a.high.re.max(b.high.re), a.high.im.max(b.high.im)),
            count: places.len() as u32,
            link: second as u32,
        };
    }

    /// An upper bound on the sum over the tree's `disks` other than `skip`; infinite if one of them
    /// may hold `z`. A group counts as if all of it were at its nearest point, if it is farther
    /// than it is wide, or if it then adds less than `negligible`.
    pub fn pull_above<T: Scalar>(
        &self,
        disks: &[Ball<T>],
        z: &Complex<T>,
        skip: Option<usize>,
        negligible: f64,
    ) -> T::Size {
        let target = BoxNode::around(&Ball::point(z.clone()), 0);
        let (mut sum, mut terms) = (T::Size::from(0.0), 0.0);
        // The tree is balanced, so the stack holds fewer than 33 nodes.
        let (mut stack, mut height) = ([0; 64], self.nodes.len().min(1));
        while height > 0 {
            height -= 1;
            let (index, node) = (stack[height], &self.nodes[stack[height]]);
            let (count, link) = (f64::from(node.count), node.link as usize);
            let gap = if node.count > 1 {
                let gap = node.gap(&target);
                if !(gap > 0.0
                    && (gap > (node.high - node.low).l1_norm() || count <= negligible * gap))
                {
                    (stack[height], stack[height + 1]) = (link, index + 1);
                    height += 2;
                    continue;
                }
                gap.into()
            } else if skip == Some(link) {
                continue;
            } else {
                let disk = &disks[link];
                z.minus(&disk.center).modulus_below() - disk.radius
            };
            if !(gap > 0.0.into()) {
                return f64::INFINITY.into();
            }
            sum = sum + T::Size::from(count) / gap;
            terms += 1.0;
        }
        // Each term goes through at most `terms` roundings in the sum, and may have underflowed.
        (sum.by(1.0 + 2.0 * ROUNDOFF * terms) + T::Size::from_wide(1e-290.into())).rounded_up()
    }
}

/// Puts the lower half of the points first, along the axis on which they are spread more.
fn halve(places: &mut [(Complex64, u32)]) -> usize {
    let sample = places.iter().step_by(1 + places.len() / 16).map(|place| place.0 - places[0].0);
    let lean: f64 = sample.map(|offset| offset.re.abs() - offset.im.abs()).sum();
    let key = |place: &(Complex64, u32)| if lean >= 0.0 { place.0.re } else { place.0.im };
    let middle = places.len() / 2;
    places.select_nth_unstable_by(middle, |a, b| key(a).total_cmp(&key(b)));
    middle
}
