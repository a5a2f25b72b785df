//! The certificates of Schleicher and Stoll, one by one. `proof/warranty.rs` has the mathematics.

use crate::answer::{Goal, Roots};
use crate::arithmetic::{Ball, Precision, in_default_mode};
use crate::driver::{estimate_steps, simple_disks};
use crate::enclosure::{Evaluable, Evidence, Problem};
use crate::proof::{
    self, BoxTree, check_arithmetic, isolated, prove_by_warranty, radius_above, widen,
};
use crate::support::{Disk, Error, MAX_DEGREE, Workers, check_finite};
use num_complex::Complex64;

/// The points in one job of a thread.
const TASK_SIZE: usize = 4096;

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
        let is_valid = || self.size >= 0.0 && degree <= MAX_DEGREE && check_arithmetic().is_ok();
        let radius =
            in_default_mode(|| radius_above(self.size, 0.0, degree).filter(|_| is_valid()));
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
    let sizes = in_default_mode(|| {
        let (problem, workers) =
            (&Problem::unlimited(p)?, Workers::for_degree(points.len() as u64));
        check_finite(points)?;
        check_arithmetic()?;
        Ok::<_, Error>(match problem.evidence {
            Evidence::Rigorous => proof::bound_steps(problem, points, workers)?,
            _ => {
                let sizes = workers.try_ranges(points.len(), TASK_SIZE, |range| {
                    estimate_steps(problem, &points[range])
                })?;
                sizes.into_iter().map(|size| size.unwrap_or(f64::INFINITY)).collect()
            }
        })
    })?;
    Ok(points.iter().zip(sizes).map(|(&point, size)| StepBound { point, size }).collect())
}

/// The balls, unless one is not finite or has a negative radius.
fn valid(balls: impl Iterator<Item = Ball<f64>>) -> Result<Vec<Ball<f64>>, Error> {
    check_arithmetic()?;
    let balls: Vec<_> = balls.collect();
    let is_valid =
        |ball: &Ball<f64>| ball.center.is_finite() && (0.0..f64::INFINITY).contains(&ball.radius);
    let fault = balls.iter().position(|ball| !is_valid(ball));
    fault.map_or(Ok(balls), |index| Err(Error::NotFinite { index }))
}

fn ball(disk: &Disk) -> Ball<f64> {
    Ball { center: disk.center, radius: disk.radius }
}

/// The indices, in order, of the disks that may meet another. A gap of less than 0.1% of their radii, or 3% for
/// disks that are small beside their centers, counts as meeting. So does one of a few roundings of their centers.
///
/// # Errors
/// [`Error::NotFinite`] for a disk that is not finite, or whose radius is negative.
pub fn overlapping(disks: &[Disk]) -> Result<Vec<usize>, Error> {
    in_default_mode(|| {
        let is_alone = isolated(&valid(disks.iter().map(ball))?);
        Ok((0..disks.len()).filter(|&index| !is_alone[index]).collect())
    })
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
    in_default_mode(|| {
        let mut balls = valid(bounds.iter().map(|it| Ball { center: it.point, radius: it.size }))?;
        widen(&mut balls, degree, &|_| false, Workers::for_degree(bounds.len() as u64));
        let disk = |(ball, bound): (Ball<f64>, &StepBound)| match ball.radius < f64::MAX {
            true => Disk::new(ball.center, ball.radius),
            false => bound.disk(degree),
        };
        Ok(balls.into_iter().zip(bounds).map(disk).collect())
    })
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
    in_default_mode(|| {
        let (problem, workers) =
            (&Problem::unlimited(p)?, Workers::for_degree(points.len() as u64));
        check_finite(points)?;
        let disks = match problem.evidence {
            Evidence::Rigorous => prove_by_warranty(problem, points, workers)?
                .into_iter()
                .map(|disk| disk.map(Into::into))
                .collect(),
            // A black box's estimates are widened when the run is concluded.
            _ => workers.try_ranges(points.len(), TASK_SIZE, |range| {
                simple_disks(problem, &points[range])
            })?,
        };
        let highest = if problem.is_precise { Precision::DOUBLE_DOUBLE } else { Precision::DOUBLE };
        super::given::answer(
            problem,
            disks,
            Goal::anything(),
            (Precision::DOUBLE, highest),
            workers,
        )
    })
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
    disks: Vec<Ball<f64>>,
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
        in_default_mode(|| Self::of_valid(degree, valid(disks.iter().map(ball))?))
    }

    fn of_valid(degree: u64, disks: Vec<Ball<f64>>) -> Result<Self, Error> {
        let unknown = degree.checked_sub(disks.len() as u64);
        let Some(unknown) = unknown.filter(|_| !isolated(&disks).contains(&false)) else {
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
        in_default_mode(|| {
            if !(point.is_finite() && size >= 0.0) {
                return None;
            }
            let pull = self.tree.pull_above(&self.disks, &point, None, 1e-3 / size);
            Some(Disk::new(point, radius_above(size, pull, self.unknown)?))
        })
    }
}

impl std::fmt::Debug for KnownDisks {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("KnownDisks").field("known", &self.disks.len()).finish_non_exhaustive()
    }
}
