//! The columns of the paper's table, from the recorded orbits of the circle method.

use super::neighbours::Neighbours;
use crate::answer::{Orbit, Outcome, Roots};
use crate::arithmetic::{Radius, Scalar};
use crate::proof::AsBall;
use std::ops::RangeInclusive;

/// Which orbit of a run found which root, and what that cost. A multiple root at 0 is known without
/// a search, so it may count as missing here.
///
/// ```
/// use allroots::{CircleMethod, Complex64, Solver, families::PeriodicPoints};
/// use allroots::statistics::OrbitStatistics;
///
/// let solver = Solver::new().method(CircleMethod::new().record_orbits(true));
/// let roots = solver.solve(&PeriodicPoints::new(Complex64::I, 10)?)?;
/// let statistics = OrbitStatistics::of(&roots).unwrap();
/// assert!((statistics.mean_iterations().unwrap() / 1024.0 - 2f64.ln()).abs() < 0.02);
/// assert!(statistics.missing_after(2 * 1024) < 5);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct OrbitStatistics<'a> {
    degree: u64,
    orbits: &'a [Orbit],
    /// For each orbit, the number of roots that it and the earlier ones found.
    found: Vec<u64>,
}

impl<'a> OrbitStatistics<'a> {
    /// The statistics of a run, complete or not; `None` unless its orbits were
    /// [recorded](crate::CircleMethod::record_orbits).
    pub fn of<T: Scalar>(roots: &'a Roots<T>) -> Option<Self> {
        let orbits = roots.report().orbits()?;
        let (neighbours, disks) = (Neighbours::new(roots), roots.as_slice());
        let widest = disks.iter().map(|root| root.ball().radius.nearest()).fold(0.0, f64::max);
        let (mut is_found, mut count) = (vec![false; disks.len()], 0);
        let mut found = Vec::with_capacity(orbits.len());
        for orbit in orbits {
            let ends =
                [Some(orbit.end), roots.report().are_orbits_mirrored.then(|| orbit.end.conj())];
            for end in ends.into_iter().flatten().filter(|_| orbit.outcome == Outcome::Converged) {
                // The end is as noisy as the worst root may be in the scalar of the orbit.
                let limit = 1e-10 * end.norm() + 4.0 * widest + f64::MIN_POSITIVE;
                if let Some((index, _)) = neighbours.nearest(end, None, limit)
                    && !std::mem::replace(&mut is_found[index], true)
                {
                    count += disks[index].multiplicity();
                }
            }
            found.push(count);
        }
        Some(Self { degree: roots.degree(), orbits, found })
    }

    /// The orbits that were the first to reach their roots, each with its place among all.
    pub fn discoveries(&self) -> impl Iterator<Item = (usize, &'a Orbit)> {
        let is_new = |&(index, _): &(usize, _)| self.found[index] > self.found_after(index as u64);
        self.orbits.iter().enumerate().filter(is_new)
    }

    /// The number of starting points.
    pub fn starts(&self) -> u64 {
        self.orbits.len() as u64
    }

    /// The number of roots that the first `starts` points found: the discovery curve.
    pub fn found_after(&self, starts: u64) -> u64 {
        (starts.min(self.starts()) as usize).checked_sub(1).map_or(0, |last| self.found[last])
    }

    /// The number of roots that the first `starts` points did not find.
    pub fn missing_after(&self, starts: u64) -> u64 {
        self.degree.saturating_sub(self.found_after(starts))
    }

    /// The number of orbits that did not converge.
    pub fn failed(&self) -> u64 {
        self.starts() - self.converged().count() as u64
    }

    /// The number of orbits that fell into cycles.
    pub fn cycles(&self) -> u64 {
        self.orbits.iter().filter(|orbit| matches!(orbit.outcome, Outcome::Cycle { .. })).count()
            as u64
    }

    /// The number of Newton steps of all orbits, failed ones included.
    pub fn total_iterations(&self) -> u64 {
        self.orbits.iter().map(|orbit| orbit.iterations).sum()
    }

    /// The mean number of steps of the orbits that converged, if any did.
    pub fn mean_iterations(&self) -> Option<f64> {
        let count = self.converged().count();
        (count > 0).then(|| self.converged().sum::<u64>() as f64 / count as f64)
    }

    /// The most steps that an orbit took to converge.
    pub fn largest_iterations(&self) -> Option<u64> {
        self.converged().max()
    }

    /// The steps that converged orbits took, without the quickest and the slowest thousandth.
    pub fn usual_iterations(&self) -> Option<RangeInclusive<u64>> {
        let mut steps: Vec<_> = self.converged().collect();
        steps.sort_unstable();
        let tail = steps.len() / 1000;
        Some(*steps.get(tail)?..=steps[steps.len() - 1 - tail])
    }

    fn converged(&self) -> impl Iterator<Item = u64> {
        let converged = self.orbits.iter().filter(|orbit| orbit.outcome == Outcome::Converged);
        converged.map(|orbit| orbit.iterations)
    }
}
