//! Solves a real three-term recurrence. Each root goes up in precision only as far as its digits and its
//! neighbours need.

use super::proof_results::ProofResults;
use super::run::Run;
use crate::answer::Phase;
use crate::arithmetic::{Ball, DoubleDouble, Kind, Multiple, Precision, Size, Wide};
use crate::enclosure::{Sweeps, Tier, Tridiagonal};
use crate::plan::Outcome;
use crate::proof::{AsBall, FoundDisk, prove_eigenvalues};
use crate::search::{Bracket, Log, doubling_precisions, join_close_brackets, shrink_brackets};
use crate::support::{Halt, StopReason};
use num_complex::Complex;

/// The points of one job of a thread are about so many steps of the recurrence in `f64`.
const TASK_STEPS: usize = 1 << 20;
/// Roots count as a cluster in a precision unless they are so many radii apart.
const ISOLATION: f64 = 8.0;
/// A multiple precision has so many bits more than the points that it is to give.
const SPARE_BITS: u32 = 48;

impl<W: Tier> Run<'_, W> {
    pub(super) fn eigenvalues(&mut self) -> Result<Outcome, Halt> {
        self.notes.is_refined = true;
        // The negative eigenvalues of a balanced matrix come with the positive ones.
        let (matrix, degree) =
            (self.problem.tridiagonal::<f64>(Precision::DOUBLE), self.found.degree);
        let is_balanced =
            matrix.is_some_and(|it| it.is_balanced()) && self.settings.goal.is_for_all_roots();
        let all = vec![if is_balanced {
            Bracket::above(0.0, degree.div_ceil(2))
        } else {
            Bracket::above(-1.0, degree)
        }];
        let left = self.stage::<f64, DoubleDouble>(
            all,
            Precision::DOUBLE,
            Some(Precision::DOUBLE_DOUBLE),
        )?;
        let mut precisions = doubling_precisions(Precision::DOUBLE_DOUBLE, self.usual_precision());
        // The whole precision is for the roots that are small or close together.
        precisions.extend(Some(self.precision()).filter(|whole| precisions.last() < Some(whole)));
        let mut precisions = precisions.into_iter().peekable();
        let mut left = self.stage::<DoubleDouble, Multiple>(
            left,
            Precision::DOUBLE_DOUBLE,
            precisions.peek().copied(),
        )?;
        while let Some(precision) = precisions.next() {
            left = self.stage::<Multiple, Multiple>(left, precision, precisions.peek().copied())?;
        }
        Ok(Outcome::Finished)
    }

    /// The multiple precision that gives most roots their digits.
    fn usual_precision(&self) -> Precision {
        let bits = -self.settings.goal.ratio().log2() as u32 + SPARE_BITS;
        Precision::new(bits).max(Precision::LEAST_MULTIPLE).min(self.precision())
    }

    /// Shrinks brackets in a precision, and keeps the disks that are good enough. Returns the others in the `next` one.
    fn stage<T: Tier + Sweeps, U: Tier>(
        &mut self,
        brackets: Vec<Bracket<T>>,
        precision: Precision,
        next: Option<Precision>,
    ) -> Result<Vec<Bracket<U>>, Halt> {
        if brackets.is_empty() {
            return Ok(Vec::new());
        }
        let (problem, workers) = (self.problem, self.workers);
        let matrix = &problem.tridiagonal::<T>(precision).ok_or(StopReason::Stalled)?;
        let size = if T::KIND == Kind::Multiple {
            1
        } else {
            (TASK_STEPS / matrix.order()).max(1).next_multiple_of(16)
        };
        self.journal.report.note_precision(precision);
        self.journal.enter(Phase::Search, self.found.root_count());
        let sample = |points: &[T], is_newton| {
            joined(workers.map(points.chunks(size).collect(), |points| {
                problem.sweeps(matrix, points, is_newton)
            }))
        };
        let has_slack = T::KIND == Kind::Multiple && precision < self.precision();
        let tolerance = Wide::new(
            f64::from(has_slack),
            i64::from(SPARE_BITS - 4) - i64::from(precision.bits()),
        );
        let margin = matrix.error().by(2.5);
        let brackets =
            join_close_brackets(shrink_brackets(&sample, brackets, tolerance)?, margin, ISOLATION);
        let (mut due, mut left) = (Vec::new(), Vec::new());
        for bracket in &brackets {
            let reach = bracket.radius + margin;
            if bracket.count() <= problem.zero_order && bracket.center.size() <= reach {
                continue;
            }
            let is_due = next.is_none() || self.is_enough(matrix, bracket, reach, precision);
            if is_due { &mut due } else { &mut left }.push(bracket);
        }
        self.journal.enter(Phase::Proof, self.found.root_count());
        let intervals: Vec<_> =
            due.iter().map(|it| (it.center.clone(), it.radius + matrix.error())).collect();
        let disks = joined(workers.map(intervals.chunks(size).collect(), |some| {
            prove_eigenvalues(problem, matrix, some)
        }))?;
        let (mut results, is_small) = (ProofResults::default(), self.prover().plain_test());
        for (bracket, disks) in due.into_iter().zip(disks) {
            let disks = disks
                .into_iter()
                .map(FoundDisk::from)
                .filter(|disk| disk.count() == bracket.count());
            let before = results.disks.len();
            for disk in disks {
                match Some(disk.converted(Precision::DOUBLE))
                    .filter(|it| T::KIND == Kind::Double && is_small(it))
                {
                    Some(plain) => results.disks.plain.push(plain),
                    None => results.disks.fine.push(disk.converted(self.precision())),
                }
            }
            left.extend((results.disks.len() == before).then_some(bracket));
        }
        self.add(results, 0)?;
        let raised = |next| {
            left.iter()
                .map(|it| it.raised(it.radius.by(2.0) + matrix.error().by(4.0), next))
                .collect()
        };
        Ok(next.map(raised).unwrap_or_default())
    }

    /// Whether a disk of that `radius` about a bracket would need no more precision.
    fn is_enough<T: Tier>(
        &self,
        matrix: &Tridiagonal<T>,
        bracket: &Bracket<T>,
        radius: T::Size,
        precision: Precision,
    ) -> bool {
        let (goal, center) = (self.settings.goal, bracket.center.scaled(matrix.unit()));
        let ball = Ball {
            center: Complex::new(center, bracket.center.constant(0.0)),
            radius: radius * matrix.unit(),
        };
        let is_asked = goal.with_room().applies_to(&ball);
        // Only an answer that has to tell the roots of a pair apart takes the bits for that, which may be very many.
        let may_share = precision > Precision::DOUBLE
            && !goal.is_isolating()
            && (goal.is_for_all_roots() || !is_asked);
        goal.with_room().test()(&ball)
            && (T::KIND >= self.settings.kind || !is_asked)
            && (bracket.count() == 1 || may_share)
    }
}

fn joined<V>(jobs: Vec<Result<Vec<V>, Halt>>) -> Result<Vec<V>, Halt> {
    Halt::first_of(&jobs)?;
    Ok(jobs.into_iter().flatten().flatten().collect())
}
