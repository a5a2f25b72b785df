//! Grows disks about the roots of a polynomial until they hold for all polynomials within an uncertainty.
//!
//! A root gets a disk of its own if one can be proved. Otherwise it shares one with the neighbour that the
//! least uncertainty would join it to, and with more of them until that can be proved. One disk about all roots always can.

use super::Solver;
use super::runs::{Runs, without_disks};
use crate::answer::Roots;
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Kind, Radius, Scalar, Size, Wide, in_default_mode, to_wide,
};
use crate::enclosure::{Evidence, Perturbation, Polynomial, Problem, Uncertainty};
use crate::proof::{AsBall, FoundDisk, Uncertain, UncertainDisk, are_apart};
use crate::support::{Error, Halt, StopReason, order_by_key};
use num_complex::Complex;

/// The roots are first found to the most digits of `f64`, so that their own disks add little.
const PLAIN_DIGITS: u32 = 15;
/// The estimate of a radius is improved at most so many times.
const ESTIMATES: u32 = 32;
/// It is within two to the power of ± this, which no quotient of coefficients exceeds.
const MAX_LOG_SPREAD: f64 = 1e7;
/// So many of the nearest roots are candidates for the next member of a group.
const NEIGHBOURS: usize = 6;
/// The first radius that is tried exceeds its estimate by this share, and each further one by twice as much.
const FIRST_EXCESS: f64 = 1.0 / 64.0;
/// So many radii are tried. The last is 2^58 times the estimate.
const RADII: i32 = 64;
/// The gap between the last radius that failed and the first that held is halved so many times.
const BISECTIONS: u32 = 4;
/// The arcs of half a circle for each root inside.
const ARCS_PER_ROOT: u64 = 64;
/// The most pairs of an arc and a root in one test.
const MAX_PAIRS: u64 = 1 << 18;

struct Growth<'a, T: Scalar> {
    problem: &'a Problem<'a>,
    perturbation: &'a Perturbation,
    uncertain: &'a Uncertain<'a, T>,
}

/// A root that is no member of a group.
struct Outsider {
    index: usize,
    /// The member that is nearest to it, and their distance.
    nearest: usize,
    gap: Wide,
}

fn modulus<T: Scalar>(z: &Complex<T>) -> Wide {
    let z = to_wide(z);
    z.re.hypot(z.im)
}

fn distance<T: Scalar>(a: &Complex<T>, b: &Complex<T>) -> Wide {
    modulus(&a.minus(b))
}

impl<T: Scalar> Growth<'_, T> {
    /// The mean of the members. It is real if they lie on both sides of the axis of a real polynomial.
    fn center_of(&self, members: &[usize]) -> Complex<T> {
        let balls = || members.iter().map(|&index| self.uncertain.disks()[index].ball());
        let first = &self.uncertain.disks()[members[0]].ball().center;
        let share = first.re.constant(1.0 / members.len() as f64);
        let mut mean = balls().fold(first.clone(), |sum, ball| {
            sum.plus(&ball.center.minus(first).times_real(&share))
        });
        if self.problem.is_real && !balls().all(Ball::is_above_axis) {
            mean.im = mean.im.constant(0.0);
        }
        mean
    }

    /// About the least distance from a root of that `count` and about that modulus at which p, which is `slope`
    /// times a power of the distance, outweighs the uncertainty. It is of no use beyond `outer`.
    fn spread(&self, size: Wide, slope: Wide, count: u64, outer: Wide) -> Wide {
        let next = |log: f64| {
            (self.perturbation.at(size + Wide::from_log2(log)) / slope).log2() / count as f64
        };
        let (mut low, mut high) = (-MAX_LOG_SPREAD, outer.log2().min(MAX_LOG_SPREAD));
        for _ in 0..ESTIMATES {
            let last = low;
            low = next(low).max(low);
            if !(last + FIRST_EXCESS < low && low < high) {
                return Wide::from_log2(low);
            }
        }
        // That creeps where the uncertain power is nearly as high as the count.
        while high - low > FIRST_EXCESS {
            let middle = low.midpoint(high);
            *(if next(middle) > middle { &mut low } else { &mut high }) = middle;
        }
        Wide::from_log2(low)
    }

    /// About the smallest disk that holds the members, and no root that is further from their middle.
    fn disk_about(&self, members: &[usize]) -> Result<Option<UncertainDisk<T>>, Halt> {
        let disks = self.uncertain.disks();
        let reach = |center: &Complex<T>, members: &[usize]| {
            let far_edge = |&index: &usize| {
                distance(center, &disks[index].ball().center) + disks[index].ball().radius.into()
            };
            members.iter().map(far_edge).fold(Wide::from(0.0), Size::at_least)
        };
        // The roots that lie among the members have a say in the middle too.
        let center = self.center_of(members);
        let inner = reach(&center, members);
        let members: Vec<_> = (0..disks.len())
            .filter(|&index| distance(&center, &disks[index].ball().center) <= inner)
            .collect();
        if members.is_empty() {
            return Ok(None);
        }
        let center = self.center_of(&members);
        let inner = reach(&center, &members);
        let (mut outer, mut slope, mut count) =
            (Wide::from(f64::INFINITY), self.perturbation.leading_below(), 0);
        for disk in disks {
            match distance(&center, &disk.ball().center) {
                distance if distance <= inner => count += disk.count(),
                distance => {
                    (outer, slope) = (outer.at_most(distance), slope * distance.pow(disk.count()))
                }
            }
        }
        let spread = self.spread(modulus(&center), slope, count, outer);
        let least = if members.len() == 1 { inner + spread } else { inner.at_least(spread) };
        let arcs = (ARCS_PER_ROOT * count).min(MAX_PAIRS / disks.len() as u64) as u32;
        let prove = |excess: f64| {
            self.problem.meter.charge(0)?;
            let ball =
                Ball { center: center.clone(), radius: T::Size::from_wide(least.by(1.0 + excess)) };
            let fits = ball.is_finite()
                && (!self.problem.is_real || ball.is_on_axis() || ball.is_above_axis());
            let prove = |arcs| self.uncertain.prove(&ball, arcs);
            Ok::<_, Halt>(fits.then(|| prove(0).or_else(|| prove(arcs))).flatten())
        };
        let excesses = (0..RADII).map(|doublings| FIRST_EXCESS * 2f64.powi(doublings));
        for mut excess in excesses.take_while(|excess| least.by(1.0 + excess) < outer) {
            let (Some(mut disk), mut failed) = (prove(excess)?, excess / 2.0) else { continue };
            for _ in 0..if excess > FIRST_EXCESS { BISECTIONS } else { 0 } {
                match prove(failed.midpoint(excess))? {
                    Some(smaller) => (disk, excess) = (smaller, failed.midpoint(excess)),
                    None => failed = failed.midpoint(excess),
                }
            }
            return Ok(Some(disk));
        }
        Ok(None)
    }

    /// Takes the neighbour out of `outside` on the way to which p is least against the uncertainty.
    fn next_member(&self, newest: usize, outside: &mut Vec<Outsider>) -> usize {
        let disks = self.uncertain.disks();
        let center = |index: usize| &disks[index].ball().center;
        for Outsider { index, nearest, gap } in outside.iter_mut() {
            let distance = distance(center(*index), center(newest));
            if distance < *gap {
                (*gap, *nearest) = (distance, newest);
            }
        }
        let barrier = |&place: &usize| {
            let (from, to) = (center(outside[place].index), center(outside[place].nearest));
            let middle = from.plus(&to.minus(from).times_real(&from.re.constant(0.5)));
            // A root that lies on the way is joined first, since it is nearer.
            let factor = |disk: &FoundDisk<T>| {
                distance(&middle, &disk.ball().center)
                    .at_least(outside[place].gap.by(0.5))
                    .pow(disk.count())
            };
            let size =
                disks.iter().map(factor).fold(Wide::from(1.0), |product, factor| product * factor);
            (size / self.perturbation.at(modulus(&middle))).log2()
        };
        let nearest =
            order_by_key(outside.iter().map(|entry| entry.gap.log2()).collect(), &|a, b| a.cmp(&b));
        let barriers = nearest.iter().take(NEIGHBOURS).map(barrier).collect();
        outside.swap_remove(nearest[order_by_key(barriers, &|a, b| a.cmp(&b))[0]]).index
    }

    /// Adds a disk about the root at `index` and as few others as will do. It replaces those that it holds.
    fn share(&self, index: usize, found: &mut Vec<UncertainDisk<T>>) -> Result<(), Halt> {
        let disks = self.uncertain.disks();
        let (mut members, mut next_try) = (vec![index], 1);
        let mut outside: Vec<_> = (0..disks.len())
            .filter(|&other| other != index)
            .map(|other| Outsider { index: other, nearest: index, gap: f64::INFINITY.into() })
            .collect();
        for size in 1..=disks.len() {
            if size > 1 {
                self.problem.meter.charge(0)?;
                members.push(self.next_member(members[size - 2], &mut outside));
            }
            if size < next_try.min(disks.len()) {
                continue;
            }
            next_try = size + 1 + size / 16;
            let Some(disk) = self.disk_about(&members)? else { continue };
            let holds = |other: &FoundDisk<T>| {
                distance(&other.ball().center, &disk.ball().center) + other.ball().radius.into()
                    < disk.ball().radius.into()
            };
            // A disk that only meets it is given up too, if this one holds all its roots.
            let is_replaced = |other: &UncertainDisk<T>| {
                let is_its_root = |root: &&FoundDisk<T>| !are_apart(root.ball(), other.ball());
                disks.iter().filter(is_its_root).all(holds)
            };
            if found.iter().all(|other| are_apart(other.ball(), disk.ball()) || is_replaced(other))
            {
                found.retain(|other| are_apart(other.ball(), disk.ball()));
                found.push(disk);
                return Ok(());
            }
        }
        Err(StopReason::OutOfRange.into())
    }

    /// Disjoint disks for all roots, or for those that are not below the axis of a real polynomial.
    fn disks(&self) -> Result<Vec<UncertainDisk<T>>, Halt> {
        let mut found = Vec::from_iter(self.uncertain.root_at_zero());
        for (index, disk) in self.uncertain.disks().iter().enumerate() {
            let is_image = self.problem.is_real && disk.ball().center.im.is_below_zero();
            let holds = |other: &UncertainDisk<T>| {
                distance(&other.ball().center, &disk.ball().center) <= other.ball().radius.into()
            };
            if !is_image && !found.iter().any(holds) {
                self.share(index, &mut found)?;
            }
        }
        Ok(found)
    }
}

impl<T: Scalar> Solver<T> {
    /// Finds disks that each hold their count of roots for **every** polynomial within the uncertainty.
    ///
    /// The disks are about as small as the bounds allow, whatever digits that leaves, and roots that the bounds
    /// cannot keep apart share one. They are no smaller than the roots of `p` itself are known: to 15 digits in
    /// `f64`, and else to the digits of the solver. A root that is proved real is so for each such polynomial that
    /// has real coefficients. This takes O(d²).
    ///
    /// ```
    /// use allroots::{Polynomial, Solver, Uncertainty};
    ///
    /// // (x + 0.3)³, as floating-point arithmetic multiplies it out
    /// let p = Polynomial::from_descending([1.0, 0.9, 0.27, 0.027000000000000003])?;
    /// let roots = Solver::new().solve_uncertain(&p, &Uncertainty::relative(1e-15))?;
    /// assert_eq!((roots.len(), roots[0].multiplicity()), (1, 3));
    /// assert!(roots[0].radius() < 1e-5);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::InvalidOption`] for a bound that is negative or not finite, for too few radii, and if the leading
    /// coefficient may be 0. Otherwise those of [`solve`](Self::solve), where a run that falls short gives
    /// [`Error::Interrupted`].
    pub fn solve_uncertain(
        &self,
        p: &Polynomial,
        uncertainty: &Uncertainty,
    ) -> Result<Roots<T>, Error> {
        in_default_mode(|| {
            let (perturbation, runs) =
                (Perturbation::new(p, uncertainty)?, Runs::new(&self.options));
            let digits =
                if T::KIND == Kind::Double { Some(PLAIN_DIGITS) } else { self.options.digits };
            let solve = |digits| {
                runs.solve::<T>(p, |options| {
                    (options.digits, options.is_isolating, options.real_range) =
                        (digits, false, None)
                })
            };
            let roots = match solve(digits) {
                Err(error)
                    if error.stop_reason().is_some_and(|reason| !reason.is_interruption()) =>
                {
                    solve(None)
                }
                outcome => outcome,
            }?;
            if perturbation.order().is_none() {
                return Ok(roots);
            }
            let problem = &Problem::new(p, self.options.checked()?, runs.meter)?;
            let uncertain = Uncertain::new(problem, &perturbation, roots.findings())
                .ok_or(Error::Interrupted(StopReason::Rejected))?;
            let growth = Growth { problem, perturbation: &perturbation, uncertain: &uncertain };
            let findings = uncertain.conclude(growth.disks()?)?;
            let mut report = roots.report().clone();
            report.elapsed = problem.meter.elapsed();
            Ok(Roots::new(findings, Evidence::Rigorous, 0, report))
        })
        .map_err(without_disks)
    }
}
