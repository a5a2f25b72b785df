//! Brings the disks of all patches into the coordinate of the plane, and through the gate.

use crate::answer::Goal;
use crate::arithmetic::{Ball, DoubleDouble, Kind, Multiple, Precision, Rational, Scalar, Wide};
use crate::driver::disjoint_disks::DisjointDisks;
use crate::driver::prove::Prover;
use crate::enclosure::{Frame, MODERATE_SCALE, Problem, Tier};
use crate::proof::{
    AsBall, Census, CheckedDisks, FoundDisk, Gate, MixedDisks, NarrowedDisks, Side, Symmetry,
    all_converted, all_unframed, isolated, narrow, prove_exact_root, root_at_zero,
};
use crate::support::{Error, Halt, Workers};

/// Double-double is tried for disks from frames up to this depth.
const DOUBLE_DOUBLE_DEPTH: u32 = 72;
/// A disk counts as refined in a precision if it lacks at most so many of its bits.
const CONDITION_BITS: i64 = 24;
/// A sample of disks has so many runs of so many neighbours.
const SAMPLES: usize = 256;
const SAMPLE: usize = 64;
/// One job refines so many disks.
const CHUNK: usize = 256;

/// The disks that a search has proved. They may meet, or lie outside the window.
#[derive(Default)]
pub struct Crop {
    /// Those in the coordinate of the plane.
    pub unframed: MixedDisks,
    pub framed: Vec<(Frame, MixedDisks)>,
    /// Multiple roots that are fractions, with their multiplicities.
    pub exact: Vec<(Rational, u64)>,
}

impl Crop {
    /// The precision that holds all disks about as tightly as their frames do.
    pub fn full_precision(&self) -> Precision {
        let depth = self.framed.iter().map(|(frame, _)| frame.depth()).max().unwrap_or(0);
        Precision::new((depth + Precision::DOUBLE_DOUBLE.bits()).next_multiple_of(u64::BITS))
    }

    /// Whether double-double is likely to keep its disks apart.
    pub fn suits_double_double(&self) -> bool {
        let moderate = Wide::from(1.0 / MODERATE_SCALE)..Wide::from(MODERATE_SCALE);
        self.framed.iter().all(|(frame, _)| {
            frame.depth() <= DOUBLE_DOUBLE_DEPTH && moderate.contains(&frame.unit())
        })
    }
}

/// The disks in a window that have passed the gate, in whichever scalar that took.
pub enum Checked {
    DoubleDouble(CheckedDisks<DoubleDouble>),
    Multiple(CheckedDisks<Multiple>),
}

pub struct Gathered {
    pub checked: Checked,
    pub precision: Precision,
    /// The number of roots in its disks.
    pub roots: u64,
    /// Whether no disk is too wide for the goal, or to be placed.
    pub is_sharp: bool,
    /// The center of a disk whose roots may be distinct.
    pub cluster: Option<Ball<f64>>,
}

impl Gathered {
    pub fn narrowed<T: Scalar>(&self, workers: Workers) -> NarrowedDisks<T> {
        match &self.checked {
            Checked::DoubleDouble(checked) => {
                narrow(checked, self.precision.max(Precision::LEAST_MULTIPLE), workers)
            }
            Checked::Multiple(checked) => narrow(checked, self.precision, workers),
        }
    }

    /// Its disks in `f64`, in order.
    #[cfg(feature = "store")]
    pub fn plain(&self) -> Vec<FoundDisk> {
        match &self.checked {
            Checked::DoubleDouble(checked) => checked.plain().copied().collect(),
            Checked::Multiple(checked) => checked.plain().copied().collect(),
        }
    }

    /// Whether a sample shows that `f64` cannot keep its disks apart.
    pub fn is_crowded_in_f64(&self) -> bool {
        fn is_crowded<W: Scalar>(disks: &[FoundDisk<W>]) -> bool {
            disks.chunks(SAMPLE).step_by(1 + disks.len() / SAMPLE / SAMPLES).any(|disks| {
                isolated(&Vec::from_iter(disks.iter().map(|disk| disk.ball().hull())))
                    .contains(&false)
            })
        }
        match &self.checked {
            Checked::DoubleDouble(checked) => is_crowded(checked.fine()),
            Checked::Multiple(checked) => is_crowded(checked.fine()),
        }
    }

    /// The number of its disks.
    pub fn disks(&self) -> usize {
        match &self.checked {
            Checked::DoubleDouble(checked) => checked.plain().count() + checked.fine().len(),
            Checked::Multiple(checked) => checked.plain().count() + checked.fine().len(),
        }
    }
}

pub struct Gatherer<'a> {
    pub problem: &'a Problem<'a>,
    pub census: &'a Census,
    /// Without a goal nothing is evaluated, so that this works after a limit was reached.
    pub goal: Option<Goal>,
    /// The precision that was asked for. Disks that are far wider than that allows are refined, whatever the goal.
    pub least: Precision,
    pub workers: Workers,
}

impl Gatherer<'_> {
    pub fn gather(&self, crop: &Crop, precision: Precision) -> Result<Gathered, Halt> {
        match precision <= Precision::DOUBLE_DOUBLE {
            true => self.gather_in(crop, Precision::DOUBLE_DOUBLE, Checked::DoubleDouble),
            false => self.gather_in(crop, precision, Checked::Multiple),
        }
    }

    fn gather_in<W: Tier>(
        &self,
        crop: &Crop,
        precision: Precision,
        wrap: fn(CheckedDisks<W>) -> Checked,
    ) -> Result<Gathered, Halt> {
        let (symmetry, extent) = (Symmetry::of(self.problem), self.census.extent());
        let mut disks = self.in_the_plane::<W>(crop, precision)?;
        disks.fold(symmetry);
        let (plain_side, fine_side) =
            (extent.locator::<f64>(precision), extent.locator::<W>(precision));
        let goal = self.goal.unwrap_or(Goal::anything());
        let wish = match self.least > Precision::DOUBLE {
            true => goal.at_most(Wide::new(1.0, CONDITION_BITS - i64::from(self.least.bits()))),
            false => goal,
        };
        let (is_plain_fine, is_fine) =
            (sharpness(wish, &plain_side, symmetry), sharpness(wish, &fine_side, symmetry));
        let is_sharp = sharpness(goal, &fine_side, symmetry);
        let blunt: Vec<_> = disks.plain.extract_if(.., |disk| !is_plain_fine(disk)).collect();
        disks.fine.extend(all_converted(&blunt, precision));
        let mut blunt: Vec<_> = disks.fine.extract_if(.., |disk| !is_fine(disk)).collect();
        if self.goal.is_some() {
            self.refine(&mut blunt, precision)?;
        }
        disks.fine.append(&mut blunt);
        let mut distinct = DisjointDisks::new(symmetry, precision);
        distinct.add(disks);
        let MixedDisks { plain, fine } = distinct.into_disks();
        let is_excused = |disk: &FoundDisk<W>| goal.excuses(disk.ball(), self.problem);
        let is_sharp = fine.iter().all(|disk| is_sharp(disk) || is_excused(disk));
        let disks = MixedDisks {
            plain: inside(plain, &plain_side, symmetry),
            fine: inside(fine, &fine_side, symmetry),
        };
        let roots =
            disks.plain.iter().map(AsBall::count).chain(disks.fine.iter().map(AsBall::count)).sum();
        let cluster =
            disks.fine.iter().find(|disk| disk.is_cluster()).map(|disk| disk.ball().hull());
        let checked =
            Gate::pass_window(self.problem, self.census, disks, precision).map_err(Error::from)?;
        Ok(Gathered { checked: wrap(checked), precision, roots, is_sharp, cluster })
    }

    fn in_the_plane<W: Tier>(
        &self,
        crop: &Crop,
        precision: Precision,
    ) -> Result<MixedDisks<W>, Halt> {
        let mut disks = crop.unframed.clone().converted::<W>(precision);
        disks.plain.extend(root_at_zero(self.problem));
        let unframe = |(frame, framed): &(Frame, MixedDisks)| {
            [
                all_unframed(&framed.plain, frame, precision),
                all_unframed(&framed.fine, frame, precision),
            ]
        };
        disks.fine.extend(
            self.workers.map(crop.framed.iter().collect(), unframe).into_iter().flatten().flatten(),
        );
        for (point, order) in crop.exact.iter().filter(|_| self.goal.is_some()) {
            let disk = prove_exact_root(
                self.problem,
                point,
                *order,
                precision.max(Precision::LEAST_MULTIPLE),
            )?;
            disks.fine.extend(disk.map(|disk| FoundDisk::from(disk).converted(precision)));
        }
        Ok(disks)
    }

    /// Makes disks about simple roots as small as the precision allows.
    fn refine<W: Tier>(
        &self,
        disks: &mut [FoundDisk<W>],
        precision: Precision,
    ) -> Result<(), Halt> {
        let prover = Prover::for_any_disk(self.problem, Some(precision));
        self.workers.try_chunks(disks, CHUNK, |disks| {
            let better = prover.refined(disks, precision)?;
            disks
                .iter_mut()
                .zip(better)
                .for_each(|(disk, better)| better.into_iter().for_each(|it| *disk = it));
            Ok(())
        })
    }
}

/// The disk and, if it stands for that too, its mirror image.
fn with_image<T: Scalar>(
    disk: FoundDisk<T>,
    symmetry: Option<Symmetry>,
) -> impl Iterator<Item = FoundDisk<T>> {
    let image =
        symmetry.filter(|_| !disk.ball().is_on_axis()).map(|symmetry| disk.mirrored(symmetry));
    image.into_iter().chain([disk])
}

/// The test whether a disk needs no more precision: it is outside, or inside and meets the goal.
fn sharpness<T: Scalar>(
    goal: Goal,
    side: &impl Fn(&Ball<T>) -> Side,
    symmetry: Option<Symmetry>,
) -> impl Fn(&FoundDisk<T>) -> bool {
    let (meets_goal, meets_half) = (goal.test(), goal.with_room().test());
    move |disk| {
        let is_small =
            if T::KIND == Kind::Double { meets_goal(disk.ball()) } else { meets_half(disk.ball()) };
        with_image(disk.clone(), symmetry).all(|disk| match side(disk.ball()) {
            Side::Inside => is_small,
            side => side == Side::Outside,
        })
    }
}

/// Those of the disks and their mirror images that are inside.
fn inside<T: Scalar>(
    disks: Vec<FoundDisk<T>>,
    side: &impl Fn(&Ball<T>) -> Side,
    symmetry: Option<Symmetry>,
) -> Vec<FoundDisk<T>> {
    let mut kept = Vec::with_capacity(disks.len());
    for disk in disks {
        kept.extend(with_image(disk, symmetry).filter(|disk| side(disk.ball()) == Side::Inside));
    }
    kept
}
