//! A run on a window whose roots go to a store, one tile at a time.

use super::MOST_LISTED_BITS;
use super::run::{WALK, WindowRun, sought};
use crate::answer::{Goal, Phase, Report};
use crate::arithmetic::{DoubleDouble, Precision};
use crate::driver::options::Options;
use crate::enclosure::{Problem, Window};
use crate::proof::{AsBall, Census, Choice, FoundDisk, MixedDisks, TileTally, Tiling};
use crate::search::Log;
use crate::support::{Error, Halt, StopReason, Workers};

/// Where a tile is cut. It is near the middle, but on no line of symmetry.
const CUT: f64 = 0.492_870_43;
/// The most roots in a tile, and the memory that is set aside for each.
const MAX_TILE: u64 = 1 << 18;
const BYTES_PER_ROOT: u64 = 1024;
/// A tile is cut no further once its points share so many bits, since a store could not tell them apart.
const MAX_DEPTH: u32 = Precision::DOUBLE_DOUBLE.bits();

pub struct TiledRun<'a> {
    run: WindowRun<'a>,
    window: &'a Window,
    goal: Goal,
    /// The precision in which every root is refined.
    least: Precision,
    /// About the roots in the window, and those in the tiles that are done.
    roots: u64,
    done: u64,
}

impl<'a> TiledRun<'a> {
    /// Counts the roots in the window.
    pub fn new(
        problem: &'a Problem<'a>,
        options: &'a Options,
        window: &'a Window,
        goal: Goal,
        least: Precision,
    ) -> Result<Self, Error> {
        if window.depth() >= MAX_DEPTH {
            return Err(Error::RootsUnfitForStore);
        }
        let mut run = Self {
            run: WindowRun::new(problem, options, window, goal),
            window,
            goal,
            least,
            roots: 0,
            done: 0,
        };
        let census =
            run.run.step(WALK, u64::MAX, |run| census(run, window))?.ok_or(Halt::OverBudget)?;
        let too_many = || Error::TooManyRoots { roots: census.roots().clone(), is_estimate: false };
        run.roots = u64::try_from(census.roots())
            .ok()
            .filter(|roots| roots >> MOST_LISTED_BITS == 0)
            .ok_or_else(too_many)?;
        run.run.journal.expect(run.roots, 0);
        Ok(run)
    }

    /// About the number of roots in the window.
    pub fn roots(&self) -> u64 {
        self.roots
    }

    /// Tiles whose roots each fit in so many bytes.
    pub fn tiling(&self, memory: u64) -> Result<Tiling, Error> {
        let most = 1u64 << (memory / BYTES_PER_ROOT).clamp(1, MAX_TILE).ilog2();
        let mut choose = |tile: &Window| {
            // The corners of the rectangle around a disk may hold any number of roots.
            let is_small = match census(&self.run, tile) {
                Err(Halt::Failed(error)) if matches!(*error, Error::TooManyRoots { .. }) => false,
                census => *census?.roots() <= most.min(2 * self.roots + 1024).into(),
            };
            match is_small {
                true => Ok(Choice::Keep),
                false
                    if tile.depth().max((self.window.radius() / tile.radius()).log2() as u32)
                        < MAX_DEPTH =>
                {
                    Ok(Choice::Cut(CUT))
                }
                false => Err(Error::RootsUnfitForStore),
            }
        };
        Tiling::new(self.window, &mut choose)
    }

    /// The disks of one tile.
    pub fn solve(
        &mut self,
        tiling: &Tiling,
        index: usize,
        workers: Workers,
    ) -> Result<(MixedDisks, TileTally), Error> {
        let (run, goal) = (&mut self.run, self.goal);
        let census = census(run, tiling.tile(index))?;
        let boxes = [sought(run.problem, &census.extent().window)];
        let found = run
            .find(&census, &boxes, (goal, self.least), u64::MAX, workers)?
            .ok_or(Halt::OverBudget)?;
        let (cluster, bits) = (
            found.gathered.cluster.filter(|_| goal.is_isolating()),
            found.gathered.precision.bits(),
        );
        if let Some(reason) = found
            .shortfall
            .or(cluster.map(|ball| StopReason::MultipleRoot { near: ball.center, bits }))
        {
            return Err(Error::Interrupted(reason));
        }
        let disks = found.gathered.narrowed::<DoubleDouble>(workers);
        let is_accurate = |disk: &FoundDisk<_>| {
            goal.test()(disk.ball()) || goal.excuses(disk.ball(), run.problem)
        };
        let is_fit =
            disks.disks().len() == found.gathered.disks() && disks.disks().iter().all(is_accurate);
        let (disks, tally) = tiling
            .select(index, disks, &found.gathered.plain())
            .filter(|_| is_fit)
            .ok_or(Error::RootsUnfitForStore)?;
        self.done += tally.roots;
        run.journal.expect(self.roots, self.done);
        Ok((disks, tally))
    }

    /// Notes a tile that an earlier run has done.
    pub fn skip(&mut self, tally: TileTally) {
        self.done += tally.roots;
        self.run.journal.expect(self.roots, self.done);
        self.run.journal.advance_by(tally.roots as f64 / self.roots.max(1) as f64, false);
        self.run.journal.enter(Phase::Search, self.done);
    }

    pub fn finish(self) -> Report {
        self.run.journal.finisher()()
    }
}

fn census(run: &WindowRun, window: &Window) -> Result<Census, Halt> {
    Ok(run.edges(window, MOST_LISTED_BITS)?.census(window)?.0)
}
