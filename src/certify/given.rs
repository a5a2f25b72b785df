//! Proofs for approximations that come from elsewhere.

use super::overlap::{self, conflicts};
use super::{Findings, Goal, Ledger, conclude, isolate};
use crate::answer::{Error, Phase, Report, Root, Roots, StopReason, check_finite};
use crate::evaluable::{Evaluable, Problem, Tier};
use crate::ring::{ComplexOps, converted};
use crate::scalar::{DoubleDouble, Kind, Multiple, Scalar};
use crate::workers::Workers;
use num_complex::Complex;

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
    certify_with_goal(p, approximations, Goal::new::<T>(None)?)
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
    certify_with_goal(p, approximations, Goal::new::<T>(Some(digits))?)
}

fn certify_with_goal<T: Scalar>(
    p: &impl Evaluable,
    points: &[Complex<T>],
    goal: Goal,
) -> Result<Roots<T>, Error> {
    check_finite(points)?;
    let problem = Problem::unlimited(p)?;
    let workers = Workers::for_degree(points.len() as u64);
    let bits = points.iter().map(|z| z.re.precision().max(z.im.precision())).fold(53, u32::max);
    // Error bounds need all parts of all points in one precision. Widening them is exact.
    let points: &Vec<Complex<T>> = &points.iter().map(|z| converted(z, bits)).collect();
    let mut judge =
        Judge { problem: &problem, points, goal, workers, disks: vec![None; points.len()], bits };
    let highest_precision = judge.climb();

    let (indices, disks) = judge.sorted();
    let shortfall = StopReason::TooFewApproximations;
    let objection =
        objection(&problem, judge.disks.iter().position(Option::is_none), &indices, &disks);
    let mut ledger = Ledger::<T>::new(false, bits, workers);
    ledger.add(Vec::new(), disks);
    let degree = problem.degree_bound.unwrap_or(problem.stated_degree);
    let findings = Findings {
        subject: (&problem).into(),
        ledger,
        degree,
        bits,
        is_isolated: true,
        shortfall,
        objection,
    };
    conclude(findings, goal, workers, || report(&problem, workers, highest_precision))
}

/// The report of a call that did nothing but prove.
pub(super) fn report(problem: &Problem, workers: Workers, highest_precision: u32) -> Report {
    let mut report = Report::new(problem.backend, workers.threads());
    (report.elapsed, report.highest_precision) = (problem.meter.elapsed(), highest_precision);
    report.times[Phase::Proof as usize] = report.elapsed;
    report.evaluations[Phase::Proof as usize] = problem.meter.evaluations();
    report
}

/// What is wrong with a list of points, given the first that has no disk, and the sorted disks of
/// the others with the indices of their points.
pub(super) fn objection<T: Scalar>(
    problem: &Problem,
    unproved: Option<usize>,
    indices: &[usize],
    disks: &[Root<T>],
) -> Option<StopReason> {
    let stated = problem.stated_degree;
    if let Some(found) = problem.degree_bound.filter(|&bound| bound != stated) {
        return Some(StopReason::WrongDegree { stated, found });
    }
    if let Some(index) = unproved {
        return Some(StopReason::NoRootNear { index });
    }
    let in_order =
        |(a, b): (usize, usize)| (indices[a].min(indices[b]), indices[a].max(indices[b]));
    let first_pair = conflicts(disks).into_iter().map(in_order).min();
    first_pair.map(|(first, second)| StopReason::SameRoot { first, second })
}

struct Judge<'a, T: Scalar> {
    problem: &'a Problem<'a>,
    points: &'a [Complex<T>],
    goal: Goal,
    workers: Workers,
    /// For each point, a disk about it that meets the goal, once there is one.
    disks: Vec<Option<Root<T>>>,
    bits: u32,
}

impl<T: Scalar> Judge<'_, T> {
    /// Tries each scalar that holds the points exactly. Returns the most bits that were used.
    fn climb(&mut self) -> u32 {
        if let Some(index) = self.points.iter().position(|z| z.taxicab() == 0.0.into()) {
            let zero = Root {
                count: self.problem.zero_order,
                ..Root::simple(self.points[index].clone(), 0.0.into())
            };
            self.disks[index] = Some(zero).filter(|zero| zero.count == 1);
        }
        let mut highest = 53;
        if T::KIND == Kind::Double {
            self.attempt::<f64>(53);
        }
        if T::KIND <= Kind::DoubleDouble && self.attempt::<DoubleDouble>(103) {
            highest = 103;
        }
        for bits in [2, 8].map(|factor| factor * self.bits.max(128)) {
            let bits = if T::KIND == Kind::DoubleDouble { DoubleDouble::SPAN } else { bits };
            if bits > highest && self.attempt::<Multiple>(bits) {
                highest = bits;
            }
        }
        highest
    }

    /// Tries the points that have no disk yet in the scalar `W`. Returns whether there were any.
    fn attempt<W: Tier>(&mut self, bits: u32) -> bool {
        let open: Vec<_> = (0..self.points.len()).filter(|&i| self.disks[i].is_none()).collect();
        if open.is_empty() || (W::KIND != Kind::Double && !self.problem.is_precise) {
            return false;
        }
        let meets_goal = self.goal.test();
        let found = self.workers.map(open.chunks(4096).collect(), |indices| {
            let points: Vec<Complex<W>> =
                indices.iter().map(|&i| converted(&self.points[i], bits)).collect();
            // The meter has no limits, so nothing interrupts this.
            isolate(self.problem, &points).unwrap_or_else(|_| vec![None; points.len()])
        });
        for (index, root) in open.into_iter().zip(found.into_iter().flatten()) {
            let about_point = |root: Root<W>| {
                Root::simple(self.points[index].clone(), root.converted::<T>(self.bits).ball.radius)
            };
            let is_fine = |root: &Root<T>| {
                meets_goal(root) || self.goal.excuses(root, self.problem.disk.radius)
            };
            self.disks[index] = root.map(about_point).filter(is_fine);
        }
        true
    }

    /// The disks in order, with the indices of their points.
    fn sorted(&self) -> (Vec<usize>, Vec<Root<T>>) {
        let numbered = self.disks.iter().enumerate();
        let mut disks: Vec<_> =
            numbered.filter_map(|(index, disk)| Some((index, disk.clone()?))).collect();
        self.workers.sort(&mut disks, |a, b| overlap::order(&a.1, &b.1).then(a.0.cmp(&b.0)));
        disks.into_iter().unzip()
    }
}
