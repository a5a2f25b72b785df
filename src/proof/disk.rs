//! Disks that are said to hold roots, and the only changes that keep that claim true.

use super::AsBall;
use crate::arithmetic::{Ball, ComplexOps, DoubleDouble, Precision, Scalar, Size};
use crate::enclosure::{Evidence, Frame, Problem, RowBlock, ShortList};
use crate::support::MAX_DEGREE;
use num_complex::Complex64;

/// A disk that is proved to hold at least its count of roots of the polynomial. Only the tests of this
/// layer make one.
pub struct ProvedDisk<T: Scalar = f64>(FoundDisk<T>);

impl<T: Scalar> ProvedDisk<T> {
    /// A disk that holds at least `count` ≥ 1 roots.
    #[inline]
    pub(super) fn new(ball: Ball<T>, count: u64) -> Self {
        Self(FoundDisk::new(ball, count, PROVED))
    }

    /// A disk that holds one root whose multiplicity is at least `count` ≥ 1.
    pub(super) fn about_one_root(ball: Ball<T>, count: u64) -> Self {
        Self(FoundDisk::new(ball, count, PROVED | ONE_ROOT))
    }
}

/// A disk with nothing behind it: a black box's estimate, a record that was read, or a filler. Anyone can
/// make one, and an answer that has one is not proved.
pub struct UnprovedDisk<T: Scalar = f64> {
    pub ball: Ball<T>,
    pub count: u64,
}

/// A [`ProvedDisk`] or an [`UnprovedDisk`]. Runs keep lists of these, so that one driver serves both.
#[derive(Clone)]
pub struct FoundDisk<T: Scalar = f64> {
    ball: Ball<T>,
    /// The count, with the flags below it. An enum would make each disk a quarter larger.
    word: u64,
}

const PROVED: u64 = 1;
const ONE_ROOT: u64 = 2;
const FLAG_BITS: u32 = 2;

impl<T: Scalar + Copy> Copy for FoundDisk<T> {}

impl<T: Scalar> From<ProvedDisk<T>> for FoundDisk<T> {
    #[inline]
    fn from(disk: ProvedDisk<T>) -> Self {
        disk.0
    }
}

impl<T: Scalar> From<UnprovedDisk<T>> for FoundDisk<T> {
    #[inline]
    fn from(disk: UnprovedDisk<T>) -> Self {
        Self::new(disk.ball, disk.count, 0)
    }
}

impl<T: Scalar> AsBall for FoundDisk<T> {
    type Scalar = T;
    const IS_COMMON: bool = matches!(T::KIND, crate::arithmetic::Kind::Double);

    #[inline]
    fn ball(&self) -> &Ball<T> {
        &self.ball
    }

    #[inline]
    fn count(&self) -> u64 {
        self.word >> FLAG_BITS
    }
}

impl<T: Scalar> FoundDisk<T> {
    /// A lower count is a weaker claim, so cutting it off is sound.
    #[inline]
    fn new(ball: Ball<T>, count: u64, flags: u64) -> Self {
        Self { ball, word: count.min(2 * MAX_DEGREE) << FLAG_BITS | flags }
    }

    #[inline]
    pub fn is_proved(&self) -> bool {
        self.word & PROVED != 0
    }

    /// Whether the roots that it counts may be distinct.
    #[inline]
    pub fn is_cluster(&self) -> bool {
        self.count() > 1 && self.word & ONE_ROOT == 0 && self.ball.radius > 0.0.into()
    }

    /// The number of roots that it stands for, if each disk off the axis stands for its mirror image too.
    #[inline]
    pub fn count_with(&self, symmetry: Option<Symmetry>) -> u64 {
        self.count() << u32::from(symmetry.is_some() && !self.ball.is_on_axis())
    }

    /// A disk in another scalar that holds this one.
    #[inline]
    pub fn converted<U: Scalar>(&self, precision: Precision) -> FoundDisk<U> {
        FoundDisk { ball: self.ball.converted(precision), word: self.word }
    }

    /// Replaces the disk by the one that stands for it and its mirror image: the upper one or, if they may
    /// meet, one on the real axis that holds both. Its count stays, since the two may hold the same roots.
    #[inline]
    pub fn fold(&mut self, _: Symmetry) {
        let ball = &mut self.ball;
        if ball.center.im.is_below_zero() {
            ball.center.im = ball.center.im.negated();
        }
        if !ball.is_above_axis() {
            // This also turns −0 into 0.
            let zero = ball.center.im.constant(0.0);
            let height = std::mem::replace(&mut ball.center.im, zero).size();
            if height != 0.0.into() {
                ball.radius = (ball.radius + height).rounded_up();
            }
        }
    }

    /// The mirror image.
    #[inline]
    pub fn mirrored(&self, _: Symmetry) -> Self {
        Self { ball: Ball { center: self.ball.center.mirrored(), ..self.ball }, word: self.word }
    }

    /// The same disk with another count, which the caller has to justify.
    #[inline]
    pub(super) fn set_count(&mut self, count: u64) {
        self.word = count << FLAG_BITS | self.word & PROVED;
    }
}

/// Shows that the polynomial is real, so that the mirror image of a root is a root.
#[derive(Clone, Copy, Debug)]
pub struct Symmetry(());

impl Symmetry {
    pub fn of(problem: &Problem) -> Option<Self> {
        problem.is_real.then_some(Self(()))
    }

    pub(super) fn of_short_list(list: &ShortList) -> Option<Self> {
        list.is_real().then_some(Self(()))
    }

    pub(super) fn of_row(block: &RowBlock, row: usize) -> Option<Self> {
        block.is_real(row).then_some(Self(()))
    }
}

/// The disk of radius 0 for the roots at exactly 0, if any are known.
pub fn root_at_zero(problem: &Problem) -> Option<FoundDisk> {
    let (ball, count) = (Ball::point(Complex64::ZERO), problem.zero_order);
    (count > 0).then(|| match problem.evidence {
        Evidence::Rigorous => ProvedDisk::about_one_root(ball, count).into(),
        _ => UnprovedDisk { ball, count }.into(),
    })
}

/// Disks in no order, which may meet. Most are *plain*, in `f64`. Those that need it are *fine*, in a
/// wider scalar.
#[derive(Clone)]
pub struct MixedDisks<W: Scalar = DoubleDouble> {
    pub plain: Vec<FoundDisk>,
    pub fine: Vec<FoundDisk<W>>,
}

impl<W: Scalar> Default for MixedDisks<W> {
    fn default() -> Self {
        Self { plain: Vec::new(), fine: Vec::new() }
    }
}

impl<W: Scalar> MixedDisks<W> {
    pub fn len(&self) -> usize {
        self.plain.len() + self.fine.len()
    }

    pub fn append(&mut self, mut other: Self) {
        if self.plain.capacity() == 0 {
            std::mem::swap(&mut self.plain, &mut other.plain);
        }
        self.plain.append(&mut other.plain);
        self.fine.append(&mut other.fine);
    }

    /// [Folds](FoundDisk::fold) each disk, if there is a symmetry.
    pub fn fold(&mut self, symmetry: Option<Symmetry>) {
        let Some(symmetry) = symmetry else { return };
        self.plain.iter_mut().for_each(|disk| disk.fold(symmetry));
        self.fine.iter_mut().for_each(|disk| disk.fold(symmetry));
    }

    /// The same disks, with the fine ones in another scalar.
    pub fn converted<U: Scalar>(self, precision: Precision) -> MixedDisks<U> {
        MixedDisks { plain: self.plain, fine: all_converted(&self.fine, precision) }
    }

    /// The hull of each disk. The plain ones come first.
    pub fn hulls(&self) -> Vec<Ball<f64>> {
        let mut hulls: Vec<_> = self.plain.iter().map(|disk| disk.ball).collect();
        hulls.extend(self.fine.iter().map(|disk| disk.ball.hull()));
        hulls
    }
}

/// Disks in `U` that hold the roots which these hold in the coordinate of a frame.
pub fn all_unframed<T: Scalar, U: Scalar>(
    disks: &[FoundDisk<T>],
    frame: &Frame,
    precision: Precision,
) -> Vec<FoundDisk<U>> {
    let outward = frame.outward(precision);
    let moved = |disk: &FoundDisk<T>| FoundDisk {
        ball: outward(disk.ball.converted(precision)),
        word: disk.word,
    };
    disks.iter().map(moved).collect()
}

/// Disks in another scalar that hold these.
#[inline(never)]
pub fn all_converted<T: Scalar, U: Scalar>(
    disks: &[FoundDisk<T>],
    precision: Precision,
) -> Vec<FoundDisk<U>> {
    disks.iter().map(|disk| disk.converted(precision)).collect()
}
