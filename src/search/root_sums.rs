//! Known roots, ready for the sums of a deflation: in full, or as the expansions of whole sets.

use super::deflation::{Queries, SumFrame};
use super::expansion::{Charge, Expansion};
use super::multipole::{Stack, Tree, expansion_of};
use crate::arithmetic::{
    Algebra, ComplexOps, Kernel, Kind, Lanes, MAX_WIDTH, Precision, Scalar, converted, nearest,
};
use crate::proof::{AsBall, FoundDisk};
use num_complex::{Complex, Complex64};
use std::ops::Range;

/// A precise root that is closer to z than this fraction of |z| is subtracted in full precision.
const CLOSE: f64 = 1e-9;

/// Appends the charges of at most 2^32 disks. In a mirrored frame a real root is met twice, so it
/// weighs half.
fn add_charges<T: Scalar>(roots: &[FoundDisk<T>], frame: SumFrame, charges: &mut Vec<Charge>) {
    charges.reserve(roots.len());
    for (index, root) in (0..).zip(roots) {
        let point = nearest(&root.ball().center) * frame.unit.recip();
        let share = if frame.mirrored && root.ball().is_on_axis() { 0.5 } else { 1.0 };
        // A weight is exact up to 2^24, so a larger count takes several charges.
        let mut rest = root.count();
        while rest > 0 {
            let shift = rest.ilog2().saturating_sub(23);
            let part = rest >> shift << shift;
            charges.push(Charge { point, weight: share * part as f32, index });
            rest -= part;
        }
    }
}

impl Expansion {
    /// What is seen of these roots from far away.
    pub fn of_roots<W: Scalar>(
        plain: &[FoundDisk],
        fine: &[FoundDisk<W>],
        frame: SumFrame,
    ) -> Self {
        let mut charges = Vec::new();
        add_charges(plain, frame, &mut charges);
        add_charges(fine, frame, &mut charges);
        expansion_of(&mut charges, frame.backend)
    }
}

/// Known roots under one tree, in its order.
pub struct RootSums<T> {
    frame: SumFrame,
    tree: Tree,
    /// Real parts and imaginary parts, in units, and weights. A vector can be loaded at any root.
    columns: [Vec<f64>; 3],
    /// The roots in full, unless `T` is `f64`.
    precise: Vec<Complex<T>>,
}

impl<T: Scalar> RootSums<T> {
    /// `None` if there are no roots.
    pub fn new(roots: &[FoundDisk<T>], frame: SumFrame) -> Option<Self> {
        let mut charges = Vec::new();
        add_charges(roots, frame, &mut charges);
        let tree = (!charges.is_empty()).then(|| Tree::new(&mut charges, frame.backend))?;
        let padding = [0.0; MAX_WIDTH];
        let columns = [
            charges.iter().map(|charge| charge.point.re).chain(padding).collect(),
            charges.iter().map(|charge| charge.point.im).chain(padding).collect(),
            charges.iter().map(|charge| charge.weight.into()).chain(padding).collect(),
        ];
        let precise = charges.iter().take_while(|_| T::KIND != Kind::Double);
        let precise =
            precise.map(|charge| roots[charge.index as usize].ball().center.clone()).collect();
        Some(Self { frame, tree, columns, precise })
    }

    /// Adds these roots to the sums of the `chosen` queries.
    pub fn add_sums<U: Scalar>(&self, queries: &mut Queries<U>, chosen: &[usize]) {
        let close = if self.precise.is_empty() { 0.0 } else { CLOSE };
        let left_out = self.frame.backend.run(Sums {
            tree: &self.tree,
            columns: Some(&self.columns),
            queries: &queries.parts,
            chosen,
            sums: &mut queries.sums,
            close,
        });
        for (root, query) in left_out {
            let (z, a) = (&queries.points[query], &self.precise[root]);
            let offset = if U::KIND >= T::KIND {
                nearest(&z.minus(&converted(a, Precision::of(z))))
            } else {
                nearest(&converted::<U, T>(z, Precision::of(a)).minus(a))
            } / self.frame.unit;
            queries.sums[query] += offset.conj() * (self.columns[2][root] / offset.norm_sqr());
        }
    }
}

/// Sets of roots of which only the expansions are at hand.
pub struct FarField {
    frame: SumFrame,
    tree: Tree,
    /// The number of the set at each place of the tree.
    sets: Vec<usize>,
}

impl FarField {
    /// `None` if there are no roots.
    pub fn new<'a>(sets: impl Iterator<Item = &'a Expansion>, frame: SumFrame) -> Option<Self> {
        let mut sets: Vec<_> = sets.enumerate().filter(|(_, set)| set.weight() > 0.0).collect();
        let tree = (!sets.is_empty()).then(|| Tree::new(&mut sets, frame.backend))?;
        Some(Self { frame, tree, sets: sets.into_iter().map(|(number, _)| number).collect() })
    }

    /// Adds to each sum the sets that are far from its query. Returns the other pairs of a set and a
    /// query, in order.
    pub fn add_sums<U: Scalar>(&self, queries: &mut Queries<U>) -> Vec<(usize, usize)> {
        let mut near = self.frame.backend.run(Sums {
            tree: &self.tree,
            columns: None,
            chosen: &queries.all().collect::<Vec<_>>(),
            queries: &queries.parts,
            sums: &mut queries.sums,
            close: 0.0,
        });
        near.iter_mut().for_each(|(place, _)| *place = self.sets[*place]);
        near.sort_unstable();
        near
    }
}

/// The sum over one tree for each chosen query.
struct Sums<'a> {
    tree: &'a Tree,
    /// Without these, all that is near a query is left out.
    columns: Option<&'a [Vec<f64>; 3]>,
    queries: &'a [[Complex64; 2]],
    chosen: &'a [usize],
    sums: &'a mut [Complex64],
    /// Roots within this fraction of the size of a query are left out.
    close: f64,
}

impl Kernel for Sums<'_> {
    /// The pairs of a place in the tree and a query that were left out.
    type Output = Vec<(usize, usize)>;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let (origin, lane_numbers) = (Complex::new(zero, zero), zero.gather(|lane| lane as f64));
        let (mut near, mut stack) = (Vec::<Range<usize>>::new(), Stack::default());
        let mut left_out = Vec::new();
        for &query in self.chosen {
            let [high, low] = self.queries[query];
            let limit = zero.splat((self.close * high.l1_norm()).powi(2));
            let (high, low) = (origin.lift(high), origin.lift(low));
            let mut sum = self.tree.far_sum(high, &mut near, &mut stack);
            while let Some(leaf) = near.pop() {
                let Some([re, im, weights]) = self.columns else {
                    left_out.extend(leaf.map(|place| (place, query)));
                    continue;
                };
                for first in leaf.clone().step_by(L::WIDTH) {
                    let offset = high
                        .minus(&Complex::new(zero.load(&re[first..]), zero.load(&im[first..])))
                        .plus(&low);
                    let distance = offset.norm_squared();
                    let (is_in_leaf, is_close) = (
                        lane_numbers.below(zero.splat((leaf.end - first) as f64)),
                        distance.below(limit),
                    );
                    let pull = L::select(
                        is_in_leaf & !is_close,
                        zero.load(&weights[first..]) / distance,
                        zero,
                    );
                    sum = sum.plus(&offset.mirrored().times_real(&pull));
                    let mut bits = L::bits(is_in_leaf & is_close);
                    while bits != 0 {
                        left_out.push((first + bits.trailing_zeros() as usize, query));
                        bits &= bits - 1;
                    }
                }
            }
            self.sums[query] += Complex64::new(sum.re.sum(), sum.im.sum());
        }
        left_out
    }
}
