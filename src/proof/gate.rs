//! The one check that every answer passes.
//!
//! Each disk holds at least its count of roots. If the disks are disjoint and their counts add up to the
//! degree, then each holds exactly its count, and no root lies outside them. The gate checks just that, and
//! believes nothing else of the code that collected the disks.
//!
//! For a window, the number of its roots takes the place of the degree, and each disk has to lie inside it.
//!
//! A billion disks are not in memory at once, so they are checked by [cells](Cells). A disk is either
//! handed in with a cell, and then has to lie inside it, or it is *loose*. The loose disks are compared
//! with each other, and with those of each cell that they may meet.
//!
//! For a real polynomial the list may hold only disks that are centered on the real axis or lie above it.
//! Each of the latter then stands for its mirror image too.

use super::{
    AsBall, Cells, Census, Extent, FoundDisk, MixedDisks, Side, Sorted, SortedSlice, Symmetry,
    all_converted, meeting_pairs, near_fine,
};
use crate::arithmetic::{Ball, Precision, ROUNDS_ONCE, Scalar, was_mode_always_default};
use crate::enclosure::{Evidence, Problem};
use crate::support::{Error, StopReason, Workers, extract};
use std::ops::DerefMut;
use std::sync::Arc;

/// Any large odd number mixes the bits of a digest.
const ODD: u64 = 0x9e37_79b9_7f4a_7c15;

/// Why the gate refused some disks.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Rejection {
    /// Two disks may meet.
    Overlap,
    /// A disk is not finite, is not inside its cell, or may meet its own mirror image.
    Misplaced,
    /// Some cell was not checked exactly once.
    CellsMissing,
    /// The processor was in another floating-point mode.
    FloatingPointMode,
    /// The processor rounds each result twice.
    ExtendedPrecision,
}

/// Fails if the error bounds do not hold for this processor's arithmetic.
pub fn check_arithmetic() -> Result<(), Rejection> {
    if !ROUNDS_ONCE {
        Err(Rejection::ExtendedPrecision)
    } else if !was_mode_always_default() {
        Err(Rejection::FloatingPointMode)
    } else {
        Ok(())
    }
}

/// Whether the polynomial has no more roots than it states.
pub fn is_degree_bound(problem: &Problem) -> bool {
    problem.degree_bound.is_none_or(|bound| bound == problem.stated_degree)
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::FloatingPointMode => Self::FloatingPointMode,
            Rejection::ExtendedPrecision => Self::ExtendedPrecision,
            _ => Self::Interrupted(StopReason::Rejected),
        }
    }
}

/// What the gate has counted in some disjoint disks.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "store", derive(serde::Serialize, serde::Deserialize))]
pub struct Tally {
    /// The disks as they were handed in.
    pub listed: u64,
    /// The disks, with their mirror images.
    pub disks: u64,
    /// The roots in them.
    pub roots: u64,
    /// The roots in the disks that are centered on the real axis.
    pub on_axis: u64,
    /// Those of these disks that hold several roots.
    pub multiple_on_axis: u64,
    /// The listed disks that are not proved.
    pub unproved: u64,
}

impl Tally {
    fn plus(self, other: Self) -> Self {
        Self {
            listed: self.listed + other.listed,
            disks: self.disks + other.disks,
            roots: self.roots.saturating_add(other.roots),
            on_axis: self.on_axis.saturating_add(other.on_axis),
            multiple_on_axis: self.multiple_on_axis + other.multiple_on_axis,
            unproved: self.unproved + other.unproved,
        }
    }

    /// There is one if the disks, which must be disjoint, hold as many roots as the degree allows.
    fn certificate(self, degree: u64) -> Result<Option<Certificate>, Rejection> {
        check_arithmetic()?;
        Ok((self.roots == degree).then_some(Certificate(self)))
    }

    /// Counts disks, unless one is not finite, or may meet its mirror image, or fails `is_in_place`.
    fn of<T: Scalar>(
        disks: &[FoundDisk<T>],
        symmetry: Option<Symmetry>,
        is_in_place: impl Fn(&FoundDisk<T>) -> bool,
    ) -> Result<Self, Rejection> {
        disks.iter().try_fold(Self::default(), |tally, disk| {
            let (ball, is_on_axis) = (disk.ball(), disk.ball().is_on_axis());
            let has_image = symmetry.is_some() && !is_on_axis;
            if !(ball.is_finite() && (!has_image || ball.is_above_axis()) && is_in_place(disk)) {
                return Err(Rejection::Misplaced);
            }
            Ok(tally.plus(Self {
                listed: 1,
                disks: 1 + u64::from(has_image),
                roots: disk.count() << u32::from(has_image),
                on_axis: if is_on_axis { disk.count() } else { 0 },
                multiple_on_axis: u64::from(is_on_axis && disk.count() > 1),
                unproved: u64::from(!disk.is_proved()),
            }))
        })
    }
}

/// The result of the check of one cell. The ranks of a team send these to each other.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "store", derive(serde::Serialize, serde::Deserialize))]
pub struct CellTally {
    /// That of the gate that made it.
    digest: u64,
    cell: usize,
    tally: Tally,
}

/// Shows that some disks are disjoint and account for all roots. Only the gate makes one.
#[derive(Clone, Copy, Debug)]
pub struct Certificate(Tally);

impl Certificate {
    pub fn tally(&self) -> Tally {
        self.0
    }

    /// Whether every disk is proved. Otherwise some are a black box's estimates.
    pub fn is_proof(&self) -> bool {
        self.0.unproved == 0
    }
}

/// The disks of a cell that has passed its check.
struct CheckedCell<W: Scalar> {
    result: CellTally,
    plain: Sorted<FoundDisk>,
    fine: Vec<FoundDisk<W>>,
}

/// A check in progress.
pub struct Gate<'a, W: Scalar> {
    problem: &'a Problem<'a>,
    symmetry: Option<Symmetry>,
    cells: Option<&'a Cells>,
    loose_plain: Sorted<FoundDisk>,
    loose_fine: Sorted<FoundDisk<W>>,
    loose_tally: Tally,
    /// For each cell, the places of the loose disks that may meet it. The plain ones count first.
    near: Vec<Vec<usize>>,
    /// That of the fine loose disks. It is at least that of double-double.
    precision: Precision,
    /// Tells this gate from one with other cells or loose disks.
    digest: u64,
}

impl<'a, W: Scalar> Gate<'a, W> {
    /// Checks the loose disks. With a `symmetry`, all disks stand for their mirror images too.
    pub fn new(
        problem: &'a Problem<'a>,
        symmetry: Option<Symmetry>,
        cells: Option<&'a Cells>,
        loose: MixedDisks<W>,
        precision: Precision,
    ) -> Result<Self, Rejection> {
        let symmetry = symmetry.filter(|_| problem.is_real);
        let loose_tally = Tally::of(&loose.plain, symmetry, |_| true)?.plus(Tally::of(
            &loose.fine,
            symmetry,
            |_| true,
        )?);
        let (loose_plain, loose_fine) = (sorted(loose.plain)?, sorted(loose.fine)?);
        check_disjoint(loose_plain.view(), loose_fine.view(), precision)?;
        let mut near = vec![Vec::new(); cells.map_or(0, Cells::count)];
        let mut digest = u64::from(symmetry.is_some());
        let mut mix = |x: f64| digest = (digest.rotate_left(29) ^ x.to_bits()).wrapping_mul(ODD);
        if let Some(cells) = cells {
            (0..cells.count()).flat_map(|cell| cells.sides(cell)).flatten().for_each(&mut mix);
            let plain = loose_plain.iter().map(|disk| *disk.ball());
            let hulls = plain.chain(loose_fine.iter().map(|disk| disk.ball().hull()));
            for (place, hull) in hulls.enumerate() {
                [hull.center.re, hull.center.im, hull.radius].into_iter().for_each(&mut mix);
                cells.for_each_near(&hull, &mut |cell| near[cell].push(place));
            }
        }
        Ok(Self {
            problem,
            symmetry,
            cells,
            loose_plain,
            loose_fine,
            loose_tally,
            near,
            precision,
            digest,
        })
    }

    /// Checks all disks that are not loose in one cell.
    #[cfg(any(test, feature = "store"))]
    pub fn check_cell(&self, cell: usize, inside: MixedDisks) -> Result<CellTally, Rejection> {
        self.check_and_sort(cell, inside).map(|checked| checked.result)
    }

    fn check_and_sort(&self, cell: usize, inside: MixedDisks) -> Result<CheckedCell<W>, Rejection> {
        let cells = self.cells.filter(|cells| cell < cells.count()).ok_or(Rejection::Misplaced)?;
        let holds_fine = |disk: &FoundDisk<_>| {
            // The hull of a point reaches further than rounding moves it.
            let center = Ball::point(disk.ball().center).hull();
            cells.holds_within(cell, &center, center.radius + disk.ball().reach())
        };
        let tally = Tally::of(&inside.plain, self.symmetry, |disk| cells.holds(cell, disk.ball()))?
            .plus(Tally::of(&inside.fine, self.symmetry, holds_fine)?);
        let (plain, fine) = (sorted(inside.plain)?, all_converted(&inside.fine, self.precision));
        let (mut near_plain, mut all_fine) = (Vec::new(), fine.clone());
        for &place in &self.near[cell] {
            match place.checked_sub(self.loose_plain.len()) {
                Some(index) => all_fine.push(self.loose_fine[index].clone()),
                None => near_plain.push(self.loose_plain[place]),
            }
        }
        let joined = (!near_plain.is_empty()).then(|| sorted([&plain[..], &near_plain].concat()));
        let joined = joined.transpose()?;
        let all_plain = joined.as_ref().unwrap_or(&plain);
        check_disjoint(all_plain.view(), sorted(all_fine)?.view(), self.precision)?;
        Ok(CheckedCell { result: CellTally { digest: self.digest, cell, tally }, plain, fine })
    }

    /// Takes the results of all cells, in order. The disks are then disjoint. They get a certificate if they
    /// account for all roots.
    pub fn close(&self, results: &[CellTally]) -> Result<Option<Certificate>, Rejection> {
        let places = (0..self.near.len()).map(|cell| (self.digest, cell));
        if !results.iter().map(|result| (result.digest, result.cell)).eq(places) {
            return Err(Rejection::CellsMissing);
        }
        let mut tally = results.iter().fold(self.loose_tally, |sum, result| sum.plus(result.tally));
        // A black box proves nothing, not even that it has no roots.
        tally.unproved += u64::from(self.problem.evidence != Evidence::Rigorous);
        Ok(tally.certificate(self.problem.stated_degree)?.filter(|_| is_degree_bound(self.problem)))
    }

    /// Does the whole check for disks that are in memory, with one list for each cell.
    pub fn pass(
        self,
        inside: Vec<MixedDisks>,
        workers: Workers,
    ) -> Result<CheckedDisks<W>, Rejection> {
        let check = |(cell, disks)| self.check_and_sort(cell, disks);
        let cells = workers.map(inside.into_iter().enumerate().collect(), check);
        let cells = cells.into_iter().collect::<Result<Vec<_>, _>>()?;
        let certificate = self.close(&Vec::from_iter(cells.iter().map(|cell| cell.result)))?;
        let Self { problem, symmetry, loose_plain, loose_fine, .. } = self;
        let (mut runs, mut fine) = (vec![loose_plain], loose_fine.into_inner());
        for cell in cells {
            runs.push(cell.plain);
            fine.extend(cell.fine);
        }
        let (degree, is_real) = (problem.stated_degree, symmetry.is_some());
        Ok(CheckedDisks { runs, fine, symmetry, certificate, degree, extent: None, is_real })
    }

    /// Does the whole check for the disks in a window, of which none stands for its mirror image.
    pub fn pass_window(
        problem: &'a Problem<'a>,
        census: &Census,
        disks: MixedDisks<W>,
        precision: Precision,
    ) -> Result<CheckedDisks<W>, Rejection> {
        let Self { loose_plain, loose_fine, loose_tally, .. } =
            Self::new(problem, None, None, disks, precision)?;
        let extent = census.extent();
        if !(are_inside(&loose_plain, extent, precision)
            && are_inside(&loose_fine, extent, precision))
        {
            return Err(Rejection::Misplaced);
        }
        let degree = u64::try_from(census.roots()).ok().filter(|&roots| roots < u64::MAX);
        Ok(CheckedDisks {
            is_real: problem.is_real && avoid_axis(&loose_plain) && avoid_axis(&loose_fine),
            runs: vec![loose_plain],
            fine: loose_fine.into_inner(),
            symmetry: None,
            certificate: degree.map(|roots| loose_tally.certificate(roots)).transpose()?.flatten(),
            degree: degree.unwrap_or(u64::MAX),
            extent: Some(Arc::new(extent.clone())),
        })
    }
}

impl<'a, T: Scalar> Gate<'a, T> {
    /// Does the whole check for disks on the real axis that each hold one distinct root, which is real, if a range has
    /// no other roots than so many that they should hold.
    pub(super) fn pass_real(
        problem: &'a Problem<'a>,
        disks: Vec<FoundDisk<T>>,
        roots: u64,
        precision: Precision,
    ) -> Result<(Vec<FoundDisk<T>>, Certificate), Rejection> {
        let gate = Self::new(
            problem,
            None,
            None,
            MixedDisks { plain: Vec::new(), fine: disks },
            precision,
        )?;
        let certificate = gate.loose_tally.certificate(roots)?.filter(Certificate::is_proof);
        Ok((gate.loose_fine.into_inner(), certificate.ok_or(Rejection::Misplaced)?))
    }
}

/// Whether all disks lie inside an extent, also as they are printed.
pub(super) fn are_inside<T: Scalar>(
    disks: &[FoundDisk<T>],
    extent: &Extent,
    precision: Precision,
) -> bool {
    let side = extent.locator(precision);
    disks.iter().all(|disk| side(disk.ball()) == Side::Inside)
}

/// Whether each disk is either centered on the real axis or clear of it.
fn avoid_axis<T: Scalar>(disks: &[FoundDisk<T>]) -> bool {
    disks
        .iter()
        .map(AsBall::ball)
        .all(|ball| ball.is_on_axis() || ball.center.im.size() > ball.reach())
}

/// The whole check for a short list of plain disks, which it sorts. The degree must be at most `degree`.
/// Nothing is allocated, unless several disks have nearly the same real part.
pub(super) fn pass_list(
    disks: &mut [FoundDisk],
    symmetry: Option<Symmetry>,
    degree: u64,
) -> Result<Option<Certificate>, Rejection> {
    let tally = Tally::of(disks, symmetry, |_| true)?;
    if meeting_pairs(sorted(disks)?.view()).is_empty() {
        tally.certificate(degree)
    } else {
        Err(Rejection::Overlap)
    }
}

fn sorted<D: AsBall, L: DerefMut<Target = [D]>>(disks: L) -> Result<Sorted<D, L>, Rejection> {
    Sorted::new(disks).ok_or(Rejection::Misplaced)
}

/// Plain disks that `f64` cannot tell from fine ones are compared in `W`.
fn check_disjoint<W: Scalar>(
    plain: SortedSlice<FoundDisk>,
    fine: SortedSlice<FoundDisk<W>>,
    precision: Precision,
) -> Result<(), Rejection> {
    let near = near_fine(plain, &fine);
    let fine_pairs = if near.is_empty() {
        meeting_pairs(fine)
    } else {
        let raised = all_converted(&extract(&mut plain.to_vec(), &near), precision);
        meeting_pairs(sorted([&fine[..], &raised].concat())?.view())
    };
    let is_disjoint = fine_pairs.is_empty() && meeting_pairs(plain).is_empty();
    if is_disjoint { Ok(()) } else { Err(Rejection::Overlap) }
}

/// Disks that the gate has found to be disjoint.
pub struct CheckedDisks<W: Scalar> {
    /// The plain disks.
    pub(super) runs: Vec<Sorted<FoundDisk>>,
    pub(super) fine: Vec<FoundDisk<W>>,
    pub(super) symmetry: Option<Symmetry>,
    pub(super) certificate: Option<Certificate>,
    /// The number of roots in the plane, or in the extent if there is one.
    pub(super) degree: u64,
    pub(super) extent: Option<Arc<Extent>>,
    /// Whether the polynomial is real, and each disk is centered on the real axis or clear of it.
    pub(super) is_real: bool,
}

impl<W: Scalar> CheckedDisks<W> {
    pub fn plain(&self) -> impl Iterator<Item = &FoundDisk> {
        self.runs.iter().flat_map(|run| run.iter())
    }

    pub fn fine(&self) -> &[FoundDisk<W>] {
        &self.fine
    }

    pub fn symmetry(&self) -> Option<Symmetry> {
        self.symmetry
    }

    /// Whether the disks account for all roots.
    pub fn is_complete(&self) -> bool {
        self.certificate.is_some()
    }

    /// Gives up the claim that the disks hold all roots.
    pub fn drop_certificate(&mut self) {
        self.certificate = None;
    }
}
