//! The certificates of Schleicher and Stoll, one by one. `warranty` has the mathematics.

use super::box_tree::BoxTree;
use super::overlap::order;
use super::warranty::{self, radius_above};
use super::{Findings, Goal, Ledger, conclude};
use crate::answer::{Disk, Error, Evidence, MAX_DEGREE, Root, Roots, StopReason, check_finite};
use crate::evaluable::{Evaluable, Problem};
use crate::ring::converted;
use crate::scalar::DoubleDouble;
use crate::workers::Workers;
use num_complex::{Complex, Complex64};

/// A point, and an upper bound on the size |p/p′| of the Newton step there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct StepBound {
    /// The point z.
    pub point: Complex64,
    /// The bound on |N(z)|; infinite if there is none.
    pub size: f64,
}

impl StepBound {
    /// The disk of radius d·|N|, rounded up. It holds a root of a polynomial of degree d. The radius
    /// is infinite if the bound is not a finite size, or if the degree is 0 or above the limit.
    pub fn disk(self, degree: u64) -> Disk {
        let radius = radius_above(self.size, 0.0, degree)
            .filter(|_| self.size >= 0.0 && degree <= MAX_DEGREE);
        Disk::new(self.point, radius.unwrap_or(f64::INFINITY))
    }
}

/// Bounds on the Newton step at each point. They count every rounding error, unless `p` is a black
/// box: then they are estimates, and infinite except near simple roots.
///
/// Near a root the computed step is mostly rounding error, and is no bound at all.
///
/// # Errors
/// [`Error::NotFinite`] for a point that is NaN or infinite, and the errors of a bad polynomial.
pub fn bound_steps(p: &impl Evaluable, points: &[Complex64]) -> Result<Vec<StepBound>, Error> {
    bounds_for(&Problem::unlimited(p)?, points)
}

fn bounds_for(problem: &Problem, points: &[Complex64]) -> Result<Vec<StepBound>, Error> {
    check_finite(points)?;
    let sizes = |points: &[Complex64]| -> Result<Vec<f64>, StopReason> {
        let radii = vec![0.0; points.len()];
        if problem.evidence == Evidence::FloatingPoint {
            let disks = super::isolate(problem, points)?.into_iter();
            Ok(disks.map(|disk| disk.map_or(f64::INFINITY, |disk| disk.radius())).collect())
        } else if problem.is_precise {
            let points: Vec<Complex<DoubleDouble>> =
                points.iter().map(|z| converted(z, 103)).collect();
            problem.step_bounds(&points, &radii)
        } else {
            problem.step_bounds(points, &radii)
        }
    };
    let parts = Workers::for_degree(points.len() as u64).map(points.chunks(4096).collect(), sizes);
    let parts: Vec<_> = parts.into_iter().collect::<Result<_, _>>().map_err(Error::Interrupted)?;
    let bound =
        |(&point, size): (&Complex64, f64)| StepBound { point, size: size.min(f64::INFINITY) };
    Ok(points.iter().zip(parts.into_iter().flatten()).map(bound).collect())
}

/// Finite disks in order, with the place that each had in the list.
fn sorted(disks: impl Iterator<Item = (Complex64, f64)>) -> Result<(Vec<usize>, Vec<Root>), Error> {
    let checked = |(index, (center, radius)): (usize, (Complex64, f64))| {
        let is_valid = center.is_finite() && (0.0..f64::INFINITY).contains(&radius);
        if is_valid {
            Ok((index, Root::simple(center, radius)))
        } else {
            Err(Error::NotFinite { index })
        }
    };
    let mut numbered: Vec<_> = disks.enumerate().map(checked).collect::<Result<_, _>>()?;
    numbered.sort_by(|a, b| order(&a.1, &b.1));
    Ok(numbered.into_iter().unzip())
}

/// The indices, in order, of the disks that may meet another. A gap of less than 3% of their radii,
/// or of a few roundings of their centers, counts as meeting.
///
/// # Errors
/// [`Error::NotFinite`] for a disk that is not finite, or whose radius is negative.
pub fn overlapping(disks: &[Disk]) -> Result<Vec<usize>, Error> {
    let (indices, disks) = sorted(disks.iter().map(|disk| (disk.center, disk.radius)))?;
    let flags = indices.into_iter().zip(warranty::isolated(&disks));
    let mut indices: Vec<_> =
        flags.filter(|&(_, is_alone)| !is_alone).map(|(index, _)| index).collect();
    indices.sort_unstable();
    Ok(indices)
}

/// For each point a disk that holds a root, as small as the improved bound makes it. This takes
/// O(n log n) for n points, unless many wide disks pile up.
///
/// The disks start at the radius d·|N|. Those that meet no other hold distinct roots, which shrink
/// the rest, and so on. If all d come apart, each radius ends near |N|.
///
/// # Errors
/// [`Error::NotFinite`] for a bound that is not finite or is negative, and
/// [`Error::DegreeTooLarge`].
pub fn improved_disks(degree: u64, bounds: &[StepBound]) -> Result<Vec<Disk>, Error> {
    if degree > MAX_DEGREE {
        return Err(Error::DegreeTooLarge);
    }
    let (indices, mut roots) = sorted(bounds.iter().map(|bound| (bound.point, bound.size)))?;
    warranty::widen(&mut roots, degree, |_| false, Workers::for_degree(bounds.len() as u64));
    let mut disks: Vec<_> = bounds.iter().map(|bound| bound.disk(degree)).collect();
    for (index, root) in indices.into_iter().zip(roots).filter(|(_, root)| root.radius() < f64::MAX)
    {
        disks[index].radius = root.radius();
    }
    Ok(disks)
}

/// The warranty that all roots are found: d disjoint disks of radius d·|N| hold one root each.
///
/// Disks that meet are first shrunk by the improved bound. The result is proved, and no accuracy is
/// asked of the points, unless `p` is a black box: then they need about seven digits.
/// [`certify`](super::certify) gives disks that are about d times smaller.
///
/// ```
/// use allroots::{Complex64, certify::warranty, families::MandelbrotCenters};
///
/// let points = [Complex64::new(0.0, 0.01), Complex64::from(-1.02)];
/// let roots = warranty(&MandelbrotCenters::new(2)?, &points)?;
/// assert!(roots.is_proved() && roots.iter().all(|root| root.radius() < 0.04));
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// Those of [`bound_steps`], and [`Error::Incomplete`] with the disks that hold.
pub fn warranty(p: &impl Evaluable, points: &[Complex64]) -> Result<Roots, Error> {
    let problem = Problem::unlimited(p)?;
    let workers = Workers::for_degree(points.len() as u64);
    let degree = problem.degree_bound.unwrap_or(problem.stated_degree);
    let bounds = bounds_for(&problem, points)?;
    let is_bounded = |index: &usize| bounds[*index].disk(degree).radius.is_finite();
    let unbounded = (0..bounds.len()).find(|index| !is_bounded(index));
    let bounded: Vec<_> = (0..bounds.len()).filter(is_bounded).collect();
    let (places, mut disks) =
        sorted(bounded.iter().map(|&index| (points[index], bounds[index].size)))?;
    let indices: Vec<_> = places.into_iter().map(|place| bounded[place]).collect();
    // A black box's estimates are widened when the run is concluded.
    if problem.evidence == Evidence::Rigorous {
        warranty::widen(&mut disks, degree, |_| true, workers);
    }
    let objection = super::given::objection(&problem, unbounded, &indices, &disks);
    let mut ledger = Ledger::<f64>::new(false, 53, workers);
    ledger.add(disks, Vec::new());
    let findings = Findings {
        subject: (&problem).into(),
        ledger,
        degree,
        bits: 53,
        is_isolated: true,
        shortfall: StopReason::TooFewApproximations,
        objection,
    };
    let bits = if problem.is_precise { 103 } else { 53 };
    conclude(findings, Goal::anything(), workers, || super::given::report(&problem, workers, bits))
}

/// Disjoint disks that each hold a root, from which the improved bound follows for any point.
///
/// ```
/// use allroots::certify::{KnownDisks, StepBound};
/// use allroots::{Complex64, Disk};
///
/// // z² − 1 has |N| = 0.10556 at −0.9, and the root 1 is known.
/// let known = KnownDisks::new(2, &[Disk::new(Complex64::ONE, 1e-9)])?;
/// let bound = StepBound { point: Complex64::from(-0.9), size: 0.10556 };
/// assert!(bound.disk(2).radius > 0.21);
/// assert!(known.improved_disk(bound).unwrap().radius < 0.112);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone)]
pub struct KnownDisks {
    unknown: u64,
    disks: Vec<Root>,
    tree: BoxTree,
}

impl KnownDisks {
    /// The k `disks` of a polynomial of `degree` d. That each holds a root is taken on trust.
    ///
    /// # Errors
    /// [`Error::InvalidOption`] if disks [overlap](overlapping) or k > d, [`Error::NotFinite`] for
    /// a bad disk, and [`Error::DegreeTooLarge`].
    pub fn new(degree: u64, disks: &[Disk]) -> Result<Self, Error> {
        if degree > MAX_DEGREE {
            return Err(Error::DegreeTooLarge);
        }
        let (_, disks) = sorted(disks.iter().map(|disk| (disk.center, disk.radius)))?;
        let unknown = degree.checked_sub(disks.len() as u64);
        let Some(unknown) = unknown.filter(|_| !warranty::isolated(&disks).contains(&false)) else {
            return Err(Error::InvalidOption(
                "give disjoint disks, and no more than the degree".into(),
            ));
        };
        Ok(Self { unknown, tree: BoxTree::new(&disks, 0..disks.len()), disks })
    }

    /// A disk that holds a root other than the known ones, of radius
    /// (d − k)/(1/|N| − Σ 1/(|z − z_j| − r_j)), rounded up. It takes about O(log k).
    ///
    /// `None` where the bound does not apply: if k = d, if the point may lie in a known disk, or if
    /// the denominator may not be positive. Far disks are summed in groups, so the sum may be
    /// overestimated by up to a factor of two, or by a small fraction of 1/|N|.
    pub fn improved_disk(&self, StepBound { point, size }: StepBound) -> Option<Disk> {
        if !(point.is_finite() && size >= 0.0) {
            return None;
        }
        let pull = self.tree.pull_above(&self.disks, &point, None, 1e-3 / size);
        Some(Disk::new(point, radius_above(size, pull, self.unknown)?))
    }
}

impl std::fmt::Debug for KnownDisks {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("KnownDisks").field("known", &self.disks.len()).finish_non_exhaustive()
    }
}
