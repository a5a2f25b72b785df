//! Two searches that each propose one list of points: those that were given, and those of Aberth's
//! method on p/p′.

use super::aberth::{self, InRootDisk};
use super::{Known, Log, Proposal, Search, polish};
use crate::enclosure::{Problem, Tier};
use crate::support::{Halt, Workers};
use num_complex::{Complex, Complex64};
use std::f64::consts::TAU;

/// The points in one job of a thread.
const TASK_SIZE: usize = 4096;
/// From a circle, Aberth's method may take a round for each root, and this many more.
const EXTRA_ROUNDS: usize = 200;

/// The search that polishes points from elsewhere.
pub struct GivenPoints<'a, T> {
    pub problem: &'a Problem<'a>,
    pub workers: Workers,
    pub points: Vec<Complex<T>>,
}

impl<T: Tier> GivenPoints<'_, T> {
    fn polished<'a>(&mut self) -> Result<Option<Proposal<'a, T>>, Halt> {
        let (problem, points) = (self.problem, std::mem::take(&mut self.points));
        let mut lists: Vec<_> = points.chunks(TASK_SIZE).map(<[_]>::to_vec).collect();
        self.workers.try_chunks(&mut lists, 1, |lists| {
            polish(&|points, out| problem.ratios(points, out), &mut lists[0])
        })?;
        Ok((!lists.is_empty()).then_some(Proposal::Points(lists)))
    }
}

impl<T: Tier> Search<T> for GivenPoints<'_, T> {
    fn propose<'a>(
        &'a mut self,
        _: &'a dyn Known<T>,
        _: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, T>>, Halt> {
        self.polished()
    }
}

/// Aberth's method in `f64` for any polynomial, from the edge of its root disk.
pub struct AberthSearch<'a> {
    pub problem: &'a Problem<'a>,
    pub workers: Workers,
    /// The number of roots. It is 0 once the search has run.
    pub count: usize,
}

impl Search<f64> for AberthSearch<'_> {
    fn propose<'a>(
        &'a mut self,
        _: &'a dyn Known<f64>,
        _: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, f64>>, Halt> {
        let (problem, workers, count) =
            (self.problem, self.workers, std::mem::take(&mut self.count));
        if count == 0 {
            return Ok(None);
        }
        // No start is on the real axis, where a real polynomial would keep it.
        let start = |k: usize| Complex64::cis(TAU * (k as f64 + 0.3) / count as f64);
        let (sampler, mut points) =
            (InRootDisk::new(problem), (0..count).map(start).collect::<Vec<_>>());
        aberth::iterate(
            problem.resources(workers),
            &sampler,
            &mut points,
            count,
            count + EXTRA_ROUNDS,
        )?;
        let points = points.into_iter().map(|z| sampler.point(z)).collect();
        GivenPoints { problem, workers, points }.polished()
    }
}
