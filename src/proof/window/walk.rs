//! Counts the roots in a window by a walk along its edge.
//!
//! The edge is halved until p has a [branch](Branch) of its logarithm on a disk about each piece. No root is then
//! on the edge. Each piece ends where the next one starts, and there the two branches differ by whole turns. The
//! sum of those is the winding number of p, which is the number of roots inside.

use super::Extent;
use crate::arithmetic::{
    Ball, BigFloat, ComplexOps, Precision, Rational, Real, Scalar, Size, Wide,
};
use crate::enclosure::{Branch, NARROW, Side, View, Window};
use crate::support::Halt;
use num_bigint::BigInt;
use num_complex::Complex;
use std::collections::BTreeMap;

/// The most pieces that one walk tries.
const MAX_PIECES: u64 = 1 << 30;
/// A piece that fails at every such level is checked for rounding errors.
const NOISE_PERIOD: u32 = 4;
/// That check is made this far from the middle, in half lengths, where no root is likely to be.
const OFF_MIDDLE: f64 = 0.371_904_526_1;
/// A level is *tame* if halving a piece shrinks the bound on |p| by fewer bits than this. That is so near a lone root.
const TAME_BITS: f64 = 10.0;
/// Plain balls are far too wide if they fail where p changes by less than this share along a piece.
const LITTLE_CHANGE: f64 = 1.0 / 128.0;

/// When a walk leaves a piece out, and when it ends for that.
#[derive(Clone, Copy)]
pub struct Patience {
    /// The most halvings of a side.
    pub depth: u32,
    /// The most tame levels in a row.
    pub tame_levels: u32,
    pub precision: Precision,
    pub gaps: usize,
}

/// A piece that was left out. A root is likely to be within about its radius.
pub struct Gap {
    pub center: Rational,
    pub radius: Wide,
}

/// The number of roots in an extent, with multiplicity. None is on its edge. Only a whole walk makes one.
#[derive(Clone, Debug)]
pub struct Census {
    extent: Extent,
    roots: BigInt,
}

impl Census {
    pub fn extent(&self) -> &Extent {
        &self.extent
    }

    pub fn roots(&self) -> &BigInt {
        &self.roots
    }

    /// That of this window without a smaller one, if it is one. Both must be of the same polynomial.
    pub fn without(&self, inner: &Self) -> Option<Self> {
        let (window, hole) = (self.extent.window.clone(), inner.extent.window.clone());
        (self.extent.covers(&hole) && inner.extent.hole.is_none()).then(|| Self {
            extent: Extent { window, hole: Some(hole) },
            roots: &self.roots - &inner.roots,
        })
    }
}

/// What a walk has found.
pub struct Walk {
    /// There is one if it went all the way round.
    pub census: Option<Census>,
    /// The turns between the pieces that it passed. If the gaps are short, that is about the number of roots.
    pub turns: BigInt,
    pub gaps: Vec<Gap>,
    /// The radius of the smallest piece.
    pub least_radius: Wide,
    pub highest_precision: Precision,
}

/// The points of a side for t within 2^−(`depth` + 1) of `middle`.
struct Piece {
    side: usize,
    middle: BigFloat,
    depth: u32,
    precision: Precision,
    tame_levels: u32,
    /// About the ball of p on the piece that this is half of.
    parent: Option<Ball<Wide>>,
    /// And about log₂ of the largest |p| there.
    parent_log_size: Wide,
}

impl Piece {
    fn half_length(&self) -> Wide {
        Wide::new(1.0, -1 - i64::from(self.depth))
    }

    /// t at a multiple of the half length from the middle. It is exact for ±½.
    fn at(&self, offset: f64) -> BigFloat {
        self.middle.plus(&BigFloat::from_wide(self.half_length().by(offset), self.depth + 64))
    }
}

struct Walker<'a> {
    view: &'a View<'a>,
    /// In the coordinate of the view.
    window: Window,
    patience: Patience,
    sides: BTreeMap<Precision, [Side; 4]>,
    /// Whether the last piece needed the Taylor form.
    is_loose: bool,
}

impl Walker<'_> {
    /// A ball that holds the points of a piece's side for the t within `radius` of `t`.
    fn disk(&mut self, piece: &Piece, t: BigFloat, radius: Wide) -> Ball<BigFloat> {
        let precision = piece.precision.max(Precision::LEAST_MULTIPLE);
        let sides = self.sides.entry(precision).or_insert_with(|| self.window.sides(precision));
        let zero = t.constant(0.0);
        sides[piece.side].at(&Ball { center: Complex::new(t, zero), radius })
    }

    /// Gives a piece the next precision, if the limit allows that.
    fn raise(&self, piece: &mut Piece, least: Precision) -> bool {
        let next = piece.precision.raised().max(least).min(self.patience.precision);
        let is_higher = next > piece.precision && next.is_usable();
        piece.precision = if is_higher { next } else { piece.precision };
        is_higher
    }

    /// The disk about a piece, and the best branch on it that its precision gives.
    fn branch(&mut self, piece: &Piece) -> Result<(Ball<BigFloat>, Branch), Halt> {
        let disk = self.disk(piece, piece.middle.clone(), piece.half_length());
        let mut branch = self.view.problem().branch_on(&disk, piece.precision, NARROW)?;
        let value = branch.value;
        let has_hardly_changed = |parent: Ball<Wide>| {
            value.center.minus(&parent.center).taxicab() < value.center.taxicab().by(LITTLE_CHANGE)
        };
        if branch.is_known() {
            self.is_loose = false;
        } else if value.radius.is_finite()
            && (self.is_loose || piece.parent.is_some_and(has_hardly_changed))
        {
            self.view.problem().tighten(&mut branch, &disk, piece.precision)?;
            self.is_loose |= branch.is_known();
        }
        Ok((disk, branch))
    }

    /// Raises the precision of a piece that has failed, if rounding or range is at fault. Returns whether it was.
    fn mend_precision(&mut self, piece: &mut Piece, branch: &Branch) -> Result<bool, Halt> {
        if branch.has_left_range && piece.precision < Precision::LEAST_MULTIPLE {
            return Ok(self.raise(piece, Precision::LEAST_MULTIPLE));
        }
        if !piece.depth.is_multiple_of(NOISE_PERIOD) {
            return Ok(false);
        }
        let point = self.disk(piece, piece.at(OFF_MIDDLE), 0.0.into());
        if self.view.problem().is_clear_at(&point, piece.precision)? {
            return Ok(false);
        }
        let is_raised = self.raise(piece, Precision::DOUBLE);
        // At the limit, halving cannot help either.
        piece.tame_levels = if is_raised { piece.tame_levels } else { u32::MAX };
        Ok(is_raised)
    }

    fn gap(&self, disk: &Ball<BigFloat>) -> Gap {
        let frame = self.view.frame();
        let precision = Precision::of(&disk.center).plus(frame.depth() + 64);
        let center = frame.outward::<BigFloat>(precision)(disk.converted(precision)).center;
        let center = Rational::from_big(&center).unwrap_or_else(|| frame.point(0.0.into()));
        Gap { center, radius: disk.radius * frame.unit() }
    }
}

impl Walk {
    /// Walks around a window, in the coordinate of a view.
    pub fn around(view: &View, window: &Window, patience: Patience) -> Result<Self, Halt> {
        let local = view.frame().window(window);
        let walker =
            Walker { view, window: local, patience, sides: BTreeMap::new(), is_loose: false };
        view.problem().meter.interruptible(|| Self::by(walker, window))
    }

    fn by(mut walker: Walker, window: &Window) -> Result<Self, Halt> {
        let side = |side| Piece {
            side,
            middle: BigFloat::from_f64(0.5, 64),
            depth: 0,
            precision: Precision::DOUBLE,
            tame_levels: 0,
            parent: None,
            parent_log_size: f64::NAN.into(),
        };
        // What is left of the edge, with the next piece on top.
        let mut pieces = Vec::from([3, 2, 1, 0].map(side));
        let (mut turns, mut gaps, mut least) =
            (BigInt::ZERO, Vec::new(), Wide::from(f64::INFINITY));
        let (patience, mut highest_precision) = (walker.patience, Precision::DOUBLE);
        // The branches of the first piece, and of the later one that ends where the next starts.
        let (mut first, mut last) = (None::<Branch>, None::<Branch>);
        for _ in 0..MAX_PIECES {
            let Some(mut piece) = pieces.pop() else { break };
            let (disk, branch) = walker.branch(&piece)?;
            (least, highest_precision) =
                (least.at_most(disk.radius), highest_precision.max(piece.precision));
            let before = last.as_ref().or(first.as_ref().filter(|_| gaps.is_empty()));
            let after = first.as_ref().filter(|_| pieces.is_empty() && gaps.is_empty());
            let joints = || {
                let entering = before.map_or(Some(BigInt::ZERO), |it| it.turns_above(&branch))?;
                Some(entering + after.map_or(Some(BigInt::ZERO), |it| branch.turns_above(it))?)
            };
            if let Some(joints) = branch.is_known().then(joints).flatten() {
                turns += joints;
                *(if first.is_none() && gaps.is_empty() { &mut first } else { &mut last }) =
                    Some(branch);
            } else if walker.mend_precision(&mut piece, &branch)? {
                pieces.push(piece);
            } else if piece.depth < patience.depth && piece.tame_levels < patience.tame_levels {
                let is_tame = piece.parent_log_size - branch.log_size < TAME_BITS.into();
                let tame_levels = if is_tame { piece.tame_levels + 1 } else { 0 };
                let (depth, parent) = (piece.depth + 1, Some(branch.value));
                let half = |offset| Piece {
                    middle: piece.at(offset),
                    depth,
                    tame_levels,
                    parent,
                    parent_log_size: branch.log_size,
                    ..piece
                };
                pieces.extend([half(0.5), half(-0.5)]);
            } else {
                gaps.push(walker.gap(&disk));
                last = None;
                if gaps.len() >= patience.gaps {
                    break;
                }
            }
        }
        let extent = Extent { window: window.clone(), hole: None };
        let census =
            (pieces.is_empty() && gaps.is_empty()).then(|| Census { extent, roots: turns.clone() });
        let least_radius = least * walker.view.frame().unit();
        Ok(Self { census, turns, gaps, least_radius, highest_precision })
    }
}
