//! Has the points of a search proved. Only those that fail move up in precision.

use super::estimate::estimate_steps;
use super::proof_results::ProofResults;
use crate::answer::Goal;
use crate::arithmetic::{
    Ball, ComplexOps, Kind, Multiple, Precision, Size, Wide, converted, is_finite, nearest,
};
use crate::enclosure::{Evidence, Problem, Tier};
use crate::proof::{
    AsBall, Corrections, FoundDisk, MixedDisks, Symmetry, UnprovedDisk, are_apart,
    narrowed_in_isolation, prove_cluster, prove_simple, root_at_zero,
};
use crate::search::{ClusterGuess, doubling_precisions, drop_repeats, polish, step_once};
use crate::support::{Halt, Workers};
use num_complex::{Complex, Complex64};

/// For each point, a disk about it that holds one root, if the precision of the point allows. For a black
/// box the radius is an estimate of |p/p′|.
pub fn simple_disks<T: Tier>(
    problem: &Problem,
    points: &[Complex<T>],
) -> Result<Vec<Option<FoundDisk<T>>>, Halt> {
    if problem.evidence == Evidence::Rigorous {
        return Ok(prove_simple(problem, points)?
            .into_iter()
            .map(|disk| disk.map(Into::into))
            .collect());
    }
    let estimate = |(z, radius): (&Complex<T>, Option<T::Size>)| {
        let ball = Ball { center: z.clone(), radius: radius? };
        ball.is_finite().then(|| UnprovedDisk { ball, count: 1 }.into())
    };
    Ok(points.iter().zip(estimate_steps(problem, points)?).map(estimate).collect())
}

/// The disks of all factors and of the roots at 0, with the precision of the fine ones. They resolve at
/// least the precision `least`, even where a point that is exact has less.
pub(super) fn all_disks(
    problem: &Problem,
    factors: &[&Corrections],
    least: Precision,
) -> (MixedDisks<Multiple>, Precision) {
    let (mut disks, mut wide) = (MixedDisks::default(), Vec::new());
    for factor in factors {
        match (least <= Precision::DOUBLE_DOUBLE).then(|| factor.plain_disks()).flatten() {
            Some(plain) if disks.plain.is_empty() => disks.plain = plain,
            Some(plain) => disks.plain.extend(plain),
            None => wide.push(factor),
        }
    }
    disks.plain.extend(root_at_zero(problem));
    let least = least.max(Precision::LEAST_MULTIPLE);
    let precision = wide.iter().map(|factor| factor.precision()).fold(least, Ord::max);
    wide.iter().for_each(|factor| disks.fine.extend(factor.fine_disks(precision)));
    (disks, precision)
}

/// How to prove: to which goal, and in which precision if `f64` is not enough.
#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub problem: &'a Problem<'a>,
    pub goal: Goal,
    pub raised: Option<Precision>,
    /// The precision of the answer.
    pub answer: Precision,
    pub symmetry: Option<Symmetry>,
    /// The relative radius below which the answer could not tell the roots of a cluster apart.
    pub cluster_tolerance: Wide,
}

impl<'a> Prover<'a> {
    /// The prover that takes a disk of any size, and knows of no symmetry.
    pub fn for_any_disk(problem: &'a Problem<'a>, raised: Option<Precision>) -> Self {
        let (goal, answer) = (Goal::anything(), Precision::DOUBLE);
        Self { problem, goal, raised, answer, symmetry: None, cluster_tolerance: 0.0.into() }
    }

    pub fn polish<T: Tier>(&self, points: &mut [Complex<T>]) -> Result<(), Halt> {
        polish(&|points, out| self.problem.ratios(points, out), points)
    }

    /// Disks about points that have been polished in their own scalar.
    pub fn prove<T: Tier, W: Tier>(
        &self,
        mut points: Vec<Complex<T>>,
    ) -> Result<ProofResults<W>, Halt> {
        let mut results = ProofResults::default();
        points.retain(is_finite);
        if self.problem.zero_order > 0 {
            let count = points.len();
            points.retain(|z| z.taxicab() != 0.0.into());
            results.disks.plain.extend(root_at_zero(self.problem).filter(|_| points.len() < count));
        }
        let mut raised: Vec<Complex<W>>;
        if const { matches!(T::KIND, Kind::Double) } {
            let failed =
                self.prove_plain(points.iter().map(nearest).collect(), &mut results.disks.plain)?;
            let precision = self.raised.unwrap_or(Precision::DOUBLE);
            raised = failed.iter().map(|z| converted(z, precision)).collect();
            if self.raised.is_none() {
                return Ok(ProofResults { unproved: raised, ..results });
            }
            self.polish(&mut raised)?;
        } else {
            let precision =
                |z| self.raised.map_or(Precision::of(z), |own| own.max(Precision::of(z)));
            raised = points.iter().map(|z| converted(z, precision(z))).collect();
            if T::KIND != W::KIND {
                self.polish(&mut raised)?;
            }
        }
        results.was_raised = !raised.is_empty();
        for (disk, z) in simple_disks(self.problem, &raised)?.into_iter().zip(raised) {
            match disk {
                Some(disk) => results.disks.fine.push(disk),
                None => results.unproved.push(z),
            }
        }
        Ok(results)
    }

    pub fn prove_clusters<W: Tier>(
        &self,
        guesses: Vec<ClusterGuess<W>>,
        workers: Workers,
    ) -> Vec<Result<ProofResults<W>, Halt>> {
        workers.map(guesses, |guess| {
            let is_opened = guess.points.is_some();
            let mut results = self.prove_cluster(guess)?;
            if is_opened {
                self.narrow(&mut results)?;
            }
            Ok(results)
        })
    }

    /// One disk for all roots of a cluster, or else disks for those that can be proved one by one.
    fn prove_cluster<W: Tier>(&self, guess: ClusterGuess<W>) -> Result<ProofResults<W>, Halt> {
        let ClusterGuess { ball, count, points } = guess;
        let disk = match points.is_none() || self.may_stay_whole(&ball) {
            true => prove_cluster(self.problem, &ball.center, ball.radius, count)?,
            false => None,
        };
        match (disk, points) {
            (None, Some(points)) => self.prove(points),
            (disk, _) => Ok(ProofResults::of_fine(Vec::from_iter(disk.map(Into::into)))),
        }
    }

    /// Whether the answer would join the roots in a disk anyway. Those on the real axis are told apart to be counted.
    fn may_stay_whole<W: Tier>(&self, ball: &Ball<W>) -> bool {
        let (size, radius): (Wide, Wide) = (ball.center.taxicab().into(), ball.radius.into());
        let is_off_axis = !self.problem.is_real || ball.center.im.size() > ball.radius.by(4.0);
        is_off_axis && radius <= self.cluster_tolerance * size
    }

    /// Smaller disks for the roots in a disk of several, or else the disk itself.
    pub fn shrink<W: Tier>(&self, disk: &FoundDisk<W>) -> Result<ProofResults<W>, Halt> {
        let (center, reach) = (&disk.ball().center, disk.ball().reach().by(2.0));
        let guess = ClusterGuess::near(self.problem, center, disk.count() as usize, reach.into())?;
        let results = guess.map(|guess| self.prove_cluster(guess)).transpose()?;
        let is_fruitful =
            |results: &ProofResults<W>| results.disks.len() + results.unproved.len() > 0;
        Ok(results.filter(is_fruitful).unwrap_or_else(|| ProofResults::of_fine(vec![disk.clone()])))
    }

    /// The test whether a disk in `f64` needs no more precision.
    pub fn plain_test(&self) -> impl Fn(&FoundDisk) -> bool + use<> {
        let (meets_goal, meets_half) = (self.goal.test(), self.goal.with_room().test());
        // A disk on the real axis may double when it is centered there.
        move |disk| {
            let ball = disk.ball();
            meets_half(ball) || (meets_goal(ball) && ball.center.im.abs() > 2.0 * ball.reach())
        }
    }

    /// For an answer in `f64`, leaves in `W` only the disks that `f64` cannot keep from their neighbours.
    pub fn narrow<W: Tier>(&self, results: &mut ProofResults<W>) -> Result<(), Halt> {
        if self.answer > Precision::DOUBLE || self.problem.evidence != Evidence::Rigorous {
            return Ok(());
        }
        let (MixedDisks { plain, fine }, is_small) = (&mut results.disks, self.plain_test());
        let mut narrowed = narrowed_in_isolation(self.problem, fine)?.into_iter();
        let before = plain.len();
        fine.retain(|_| {
            narrowed.next().flatten().filter(&is_small).map(|disk| plain.push(disk)).is_none()
        });
        let has_image =
            |ball: &Ball<f64>| self.symmetry.is_some() && ball.center.im.abs() > ball.reach();
        results.narrowed +=
            plain[before..].iter().map(|disk| 1 + u64::from(has_image(disk.ball()))).sum::<u64>();
        Ok(())
    }

    /// Adds the disks that `f64` gives, and returns the other points.
    fn prove_plain(
        &self,
        mut points: Vec<Complex64>,
        disks: &mut Vec<FoundDisk>,
    ) -> Result<Vec<Complex64>, Halt> {
        if self.symmetry.is_some() {
            points.iter_mut().for_each(|z| z.im = z.im.abs());
        }
        drop_repeats(&mut points);
        if self.raised == Some(self.answer) && self.goal.is_for_all_roots() {
            // They would all have to be refined anyway.
            return Ok(points);
        }
        let (is_small, mut failed) = (self.plain_test(), Vec::new());
        disks.reserve(points.len());
        for (&z, disk) in points.iter().zip(simple_disks(self.problem, &points)?) {
            match disk.filter(|disk| is_small(disk) || self.raised.is_none()) {
                Some(disk) => disks.push(disk),
                None => failed.push(z),
            }
        }
        Ok(failed)
    }

    /// For each disk about one root, a smaller one about the same root, if that `precision` proves one.
    pub fn refined<W: Tier>(
        &self,
        disks: &[FoundDisk<W>],
        precision: Precision,
    ) -> Result<Vec<Option<FoundDisk<W>>>, Halt> {
        let is_wanted = |disk: &FoundDisk<W>| {
            disk.count() == 1 && self.goal.with_room().applies_to(disk.ball())
        };
        let wanted = disks.iter().filter(|disk| is_wanted(disk));
        let mut proved =
            self.sharpened(&Vec::from_iter(wanted.map(AsBall::ball)), precision)?.into_iter();
        let better = |old: &FoundDisk<W>| {
            let new = is_wanted(old).then(|| proved.next())???.converted(self.raised?);
            (new.ball().radius < old.ball().radius && !are_apart(new.ball(), old.ball()))
                .then_some(new)
        };
        Ok(disks.iter().map(better).collect())
    }

    /// Disks in a precision for the roots in some balls. The precision doubles with each Newton step, so only the
    /// last is at full length. A root that loses too many digits for that gets more steps there.
    fn sharpened<W: Tier>(
        &self,
        balls: &[&Ball<W>],
        precision: Precision,
    ) -> Result<Vec<Option<FoundDisk<W>>>, Halt> {
        let known =
            |ball: &&Ball<W>| Into::<Wide>::into(ball.center.taxicab() / ball.radius).log2() as u32;
        let known =
            Precision::new(balls.iter().map(known).min().unwrap_or(0).min(precision.bits()));
        let mut precisions =
            doubling_precisions(known.max(Precision::DOUBLE_DOUBLE), precision).into_iter();
        let first = precisions.next().unwrap_or(precision);
        let mut points: Vec<Complex<W>> =
            balls.iter().map(|ball| converted(&ball.center, first)).collect();
        self.polish(&mut points)?;
        for next in precisions {
            points.iter_mut().for_each(|z| *z = converted(z, next));
            step_once(&|points, out| self.problem.ratios(points, out), &mut points)?;
        }
        let (mut disks, meets_goal) =
            (simple_disks(self.problem, &points)?, self.goal.with_room().test());
        let is_short = |&index: &usize| {
            first < precision && !disks[index].as_ref().is_some_and(|disk| meets_goal(disk.ball()))
        };
        let short: Vec<_> = (0..points.len()).filter(is_short).collect();
        let mut again: Vec<_> = short.iter().map(|&index| points[index].clone()).collect();
        self.polish(&mut again)?;
        short
            .into_iter()
            .zip(simple_disks(self.problem, &again)?)
            .for_each(|(index, disk)| disks[index] = disk);
        Ok(disks)
    }

    /// Runs a job whose disks are worth keeping even if a limit stops another.
    pub fn interruptible<V>(&self, job: impl FnOnce() -> Result<V, Halt>) -> Result<V, Halt> {
        self.problem.meter.interruptible(job)
    }
}
