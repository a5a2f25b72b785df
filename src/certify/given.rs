//! Proofs for approximations that come from elsewhere.

use crate::answer::{Goal, Phase, Report, Roots};
use crate::arithmetic::{
    ComplexOps, DoubleDouble, Kind, Multiple, Precision, Scalar, converted, in_default_mode,
};
use crate::driver::parts::SettledDisks;
use crate::driver::{DisjointDisks, RunEnd, conclude, simple_disks};
use crate::enclosure::{Evaluable, Problem, Tier};
use crate::proof::{
    AsBall, FoundDisk, Meeting, MixedDisks, Placed, Sorted, meeting_pairs, root_at_zero,
};
use crate::support::{Error, StopReason, Workers, check_finite};
use num_complex::Complex;

/// The points in one job of a thread.
const TASK_SIZE: usize = 4096;

/// Proves that `approximations` are all the roots of `p`, each to twelve digits.
///
/// The points are not moved: each becomes the center of a disk that holds exactly one root, so
/// this checks the output of any other program. Evaluation moves up in precision where it has to.
///
/// ```
/// use allroots::{Complex64, StopReason, certify::certify, families::MandelbrotCenters};
///
/// let p = MandelbrotCenters::new(2)?; // c² + c
/// assert!(certify(&p, &[Complex64::from(0.0), Complex64::from(-1.0 + 1e-14)])?.is_proved());
///
/// let error = certify(&p, &[Complex64::from(0.0), Complex64::from(-1.001)]).unwrap_err();
/// assert!(matches!(error.stop_reason(), Some(StopReason::NoRootNear { index: 1, .. })));
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// [`Error::NotFinite`] for a point that is NaN or infinite. [`Error::Incomplete`], with the disks
/// that hold, if a point is too far from any root, if two stand for one root, or if one is missing.
pub fn certify<T: Scalar>(
    p: &impl Evaluable,
    approximations: &[Complex<T>],
) -> Result<Roots<T>, Error> {
    in_default_mode(|| certify_with_goal(p, approximations, Goal::new(None, T::KIND)?))
}

/// As [`certify`], where each disk's radius may be up to 10^-`digits` of its center's modulus.
///
/// # Errors
/// Those of [`certify`], and [`Error::InvalidOption`] for more digits than `T` holds.
pub fn certify_to_digits<T: Scalar>(
    p: &impl Evaluable,
    approximations: &[Complex<T>],
    digits: u32,
) -> Result<Roots<T>, Error> {
    in_default_mode(|| certify_with_goal(p, approximations, Goal::new(Some(digits), T::KIND)?))
}

fn certify_with_goal<T: Scalar>(
    p: &impl Evaluable,
    points: &[Complex<T>],
    goal: Goal,
) -> Result<Roots<T>, Error> {
    check_finite(points)?;
    let problem = Problem::unlimited(p)?;
    let workers = Workers::for_degree(points.len() as u64);
    let precision = points.iter().map(Precision::of).fold(Precision::DOUBLE, Ord::max);
    // Error bounds need all parts of all points in one precision. Widening them is exact.
    let points: &Vec<Complex<T>> = &points.iter().map(|z| converted(z, precision)).collect();
    let disks = vec![None; points.len()];
    let mut attempts = Attempts { problem: &problem, points, goal, workers, disks, precision };
    let highest = attempts.climb();
    answer(&problem, attempts.disks, goal, (precision, highest), workers)
}

/// The answer from a disk, or none, for each of the caller's points. The disks have the first of the two
/// precisions, and evaluation used up to the second.
pub(super) fn answer<T: Scalar>(
    problem: &Problem,
    mut disks: Vec<Option<FoundDisk<T>>>,
    goal: Goal,
    (precision, highest): (Precision, Precision),
    workers: Workers,
) -> Result<Roots<T>, Error> {
    let (stated, unproved) = (problem.stated_degree, disks.iter().position(Option::is_none));
    let balls = disks.iter().zip(0..).filter_map(|(disk, place)| {
        disk.as_ref().map(|disk| Placed { ball: disk.ball().clone(), place })
    });
    let balls = Sorted::of_finite(balls.collect());
    let fine: Vec<_> = balls.iter().filter_map(|ball| disks[ball.place].take()).collect();
    drop(disks);

    let degree = problem.degree_bound.unwrap_or(stated);
    let in_order = |Meeting { loser, winner }| {
        let (a, b) = (balls[loser].place, balls[winner].place);
        (a.min(b), a.max(b))
    };
    let objection = match unproved {
        _ if degree != stated => Some(StopReason::WrongDegree { stated, found: degree }),
        Some(index) => Some(StopReason::NoRootNear { index }),
        None => {
            let first_pair = meeting_pairs(balls.view()).into_iter().map(in_order).min();
            first_pair.map(|(first, second)| StopReason::SameRoot { first, second })
        }
    };
    drop(balls);
    let mut disks = DisjointDisks::<T>::new(None, precision);
    disks.add(MixedDisks { plain: Vec::new(), fine });
    let shortfall = StopReason::TooFewApproximations;
    let end = RunEnd { problem, goal, disks, degree, answer: precision, shortfall, objection };
    conclude(end, SettledDisks::new(0), workers, &mut || {
        // The call did nothing but prove.
        let mut report = Report::new(problem.backend, workers.threads());
        (report.elapsed, report.highest_precision) = (problem.meter.elapsed(), highest);
        report.times[Phase::Proof as usize] = report.elapsed;
        report.evaluations[Phase::Proof as usize] = problem.meter.evaluations();
        report
    })
}

/// The proofs for a list of points, in rising precision.
struct Attempts<'a, T: Scalar> {
    problem: &'a Problem<'a>,
    points: &'a [Complex<T>],
    goal: Goal,
    workers: Workers,
    /// For each point, a disk about it that meets the goal, once there is one.
    disks: Vec<Option<FoundDisk<T>>>,
    precision: Precision,
}

impl<T: Scalar> Attempts<'_, T> {
    /// Tries each scalar that holds the points exactly. Returns the highest precision that was used.
    fn climb(&mut self) -> Precision {
        if let Some(index) = self.points.iter().position(|z| z.taxicab() == 0.0.into()) {
            let zero = root_at_zero(self.problem).filter(|zero| zero.count() == 1);
            self.disks[index] = zero.map(|zero| zero.converted(self.precision));
        }
        let mut highest = Precision::DOUBLE;
        if T::KIND == Kind::Double {
            self.attempt::<f64>(highest);
        }
        if T::KIND <= Kind::DoubleDouble && self.attempt::<DoubleDouble>(Precision::DOUBLE_DOUBLE) {
            highest = Precision::DOUBLE_DOUBLE;
        }
        for factor in [2, 8] {
            let precision = match T::KIND {
                Kind::DoubleDouble => Precision::DOUBLE_DOUBLE_SPAN,
                _ => self.precision.max(Precision::LEAST_MULTIPLE).times(factor),
            };
            if precision > highest && self.attempt::<Multiple>(precision) {
                highest = precision;
            }
        }
        highest
    }

    /// Tries the points that have no disk yet in the scalar `W`. Returns whether there were any.
    fn attempt<W: Tier>(&mut self, precision: Precision) -> bool {
        let open: Vec<_> = (0..self.points.len()).filter(|&i| self.disks[i].is_none()).collect();
        if open.is_empty() || (W::KIND != Kind::Double && !self.problem.is_precise) {
            return false;
        }
        let meets_goal = self.goal.test();
        let is_small = |disk: &FoundDisk<T>| {
            meets_goal(disk.ball()) || self.goal.excuses(disk.ball(), self.problem)
        };
        let found = self.workers.map(open.chunks(TASK_SIZE).collect(), |indices| {
            let points: Vec<Complex<W>> =
                indices.iter().map(|&i| converted(&self.points[i], precision)).collect();
            // The meter has no limits, so nothing interrupts this.
            simple_disks(self.problem, &points).unwrap_or_else(|_| vec![None; points.len()])
        });
        for (index, disk) in open.into_iter().zip(found.into_iter().flatten()) {
            // The center comes back unchanged, since it came from this scalar.
            self.disks[index] = disk.map(|disk| disk.converted(self.precision)).filter(is_small);
        }
        true
    }
}
