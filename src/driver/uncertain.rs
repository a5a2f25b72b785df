//! Grows disks about the roots of a polynomial until they hold for all polynomials within an uncertainty.
//!
//! A point is *drowned* if the uncertainty outweighs p there, so that it is a root of some such polynomial. Roots
//! with drowned points between them form a group. A circle is put around each group, and wherever its proof
//! fails, the edge of the drowned points joins those that the next circle has to hold. Its center moves so that it
//! takes in few other roots. One disk about all roots can always be proved.

use super::Solver;
use super::runs::{Runs, without_disks};
use crate::answer::Roots;
use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Kind, Radius, Real, Scalar, Size, Wide, checkpoint, in_default_mode,
    narrowed, to_wide, widened,
};
use crate::enclosure::{Evaluable, Evidence, Perturbation, Polynomial, Problem, Uncertainty};
use crate::proof::{AsBall, FACTOR_WORK, FoundDisk, Uncertain, UncertainDisk, are_apart};
use crate::search::Enclosing;
use crate::support::{Error, Halt, StopReason};
use num_complex::Complex;

/// The roots are first found to the most digits of `f64`, so that their own disks add little.
const PLAIN_DIGITS: u32 = 15;
/// The estimate of a radius is improved at most so many times.
const ESTIMATES: u32 = 32;
/// It is within two to the power of ± this, which no quotient of coefficients exceeds.
const MAX_LOG_SPREAD: f64 = 1e7;
/// A radius exceeds what is known to be needed by this share at first, if it is for one root.
const FIRST_EXCESS: f64 = 1.0 / 64.0;
/// For a group it exceeds that by this share over the number of members, since p rises as such a power. The
/// proof by arcs needs that room.
const GROUP_EXCESS: f64 = 1.0 / 8.0;
/// After so many circles about one group, the excess doubles with each.
const TIGHT_CIRCLES: u32 = 32;
/// So many circles are tried for one group. The last exceeds what is needed over 2^50 times.
const CIRCLES: u32 = TIGHT_CIRCLES + 80;
/// On the way out of the drowned points, the step is doubled at most so many times.
const DOUBLINGS: i32 = 64;
/// The last step is then halved so many times.
const BISECTIONS: u32 = 4;
/// The arcs of one test for each root in its group, and the pairs of an arc and a root that any test may take.
const ARCS_PER_ROOT: u64 = 64;
const LEAST_PAIRS: u64 = 1 << 20;

struct Growth<'a, T: Scalar> {
    problem: &'a Problem<'a>,
    perturbation: &'a Perturbation,
    uncertain: &'a Uncertain<'a, T>,
    /// The disks of p.
    roots: &'a [FoundDisk<T>],
}

/// What a circle has to hold. For a real polynomial, a group on the axis stands for its mirror image too.
struct Group<T: Scalar> {
    /// Places among the roots. None is below the axis of a real polynomial.
    members: Vec<usize>,
    /// Points at the edge of the drowned ones.
    outline: Vec<Complex<T>>,
    is_on_axis: bool,
}

impl<T: Scalar> Group<T> {
    fn take_in(&mut self, mut other: Self) {
        self.members.append(&mut other.members);
        self.outline.append(&mut other.outline);
        self.is_on_axis |= other.is_on_axis;
    }
}

/// A group that has its disk.
struct Enclosed<T: Scalar> {
    group: Group<T>,
    disk: UncertainDisk<T>,
}

fn modulus(z: &Complex<Wide>) -> Wide {
    z.re.hypot(z.im)
}

fn distance<T: Scalar>(a: &Complex<T>, b: &Complex<T>) -> Wide {
    modulus(&to_wide(&a.minus(b)))
}

fn moved<T: Scalar>(z: &Complex<T>, offset: Complex<Wide>) -> Complex<T> {
    let part = |x: &T, shift: Wide| {
        let size = T::from_size(T::Size::from_wide(shift.size()));
        if shift < 0.0.into() { x.minus(&size) } else { x.plus(&size) }
    };
    Complex::new(part(&z.re, offset.re), part(&z.im, offset.im))
}

fn halfway<T: Scalar>(a: &Complex<T>, b: &Complex<T>) -> Complex<T> {
    a.plus(&b.minus(a).times_real(&a.re.constant(0.5)))
}

fn holds<T: Scalar>(outer: &Ball<T>, inner: &Ball<T>) -> bool {
    distance(&outer.center, &inner.center) + inner.radius.into() <= outer.radius.into()
}

impl<T: Scalar> Growth<'_, T> {
    fn center(&self, root: usize) -> &Complex<T> {
        &self.roots[root].ball().center
    }

    /// What the uncertainty may add within `spread` of a point.
    fn change_near(&self, z: &Complex<T>, spread: Wide) -> Wide {
        self.perturbation.at(self.perturbation.size_near(to_wide(z), spread))
    }

    fn is_drowned(&self, z: &Complex<T>) -> bool {
        checkpoint(FACTOR_WORK * self.roots.len() as u64);
        let factor = |root: &FoundDisk<T>| {
            let gap = distance(z, &root.ball().center) - root.ball().radius.into();
            gap.at_least(0.0.into()).pow(root.count())
        };
        let size =
            self.roots.iter().map(factor).fold(self.perturbation.leading_below(), |a, b| a * b);
        size <= self.change_near(z, 0.0.into())
    }

    /// The groups of some roots. They are joined along a spanning tree of least length, so no other root lies
    /// between two that are compared.
    fn groups(&self, roots: impl Iterator<Item = usize>) -> Vec<Group<T>> {
        /// A root that is not in the tree yet, and the nearest that is.
        struct Outsider {
            root: usize,
            nearest: usize,
            gap: Wide,
        }
        let outsider = |root| Outsider { root, nearest: root, gap: f64::INFINITY.into() };
        let mut outside: Vec<_> = roots.map(outsider).collect();
        let (mut groups, mut group_of) = (Vec::new(), vec![0; self.roots.len()]);
        let mut next = 0;
        while !outside.is_empty() {
            let Outsider { root, nearest, .. } = outside.swap_remove(next);
            if nearest != root && self.is_drowned(&halfway(self.center(root), self.center(nearest)))
            {
                group_of[root] = group_of[nearest];
            } else {
                group_of[root] = groups.len();
                groups.push(Group { members: Vec::new(), outline: Vec::new(), is_on_axis: false });
            }
            let group: &mut Group<T> = &mut groups[group_of[root]];
            group.members.push(root);
            group.is_on_axis |= self.problem.is_real && !self.roots[root].ball().is_above_axis();
            next = 0;
            for place in 0..outside.len() {
                let gap = distance(self.center(outside[place].root), self.center(root));
                if gap < outside[place].gap {
                    (outside[place].gap, outside[place].nearest) = (gap, root);
                }
                next = if outside[place].gap < outside[next].gap { place } else { next };
            }
        }
        groups
    }

    /// The mean of the roots of a group.
    fn mean(&self, group: &Group<T>) -> Complex<T> {
        let weight = |root: usize| {
            let is_paired = group.is_on_axis && !self.roots[root].ball().is_on_axis();
            (self.roots[root].count() << u32::from(is_paired)) as f64
        };
        let total: f64 = group.members.iter().map(|&root| weight(root)).sum();
        let first = self.center(group.members[0]);
        let mut mean = group.members.iter().fold(first.clone(), |sum, &root| {
            let share = first.re.constant(weight(root) / total);
            sum.plus(&self.center(root).minus(first).times_real(&share))
        });
        if group.is_on_axis {
            mean.im = mean.im.constant(0.0);
        }
        mean
    }

    /// All that the circle of a group has to hold, as it is seen from a center.
    fn seen_from(&self, center: &Complex<T>, group: &Group<T>) -> Vec<Ball<Wide>> {
        let seen = |z: &Complex<T>, radius| Ball { center: to_wide(&z.minus(center)), radius };
        let member = |&root: &usize| seen(self.center(root), self.roots[root].ball().radius.into());
        let outline = group.outline.iter().map(|z| seen(z, 0.0.into()));
        group.members.iter().map(member).chain(outline).collect()
    }

    /// The least radius about a center that holds a group.
    fn reach(&self, center: &Complex<T>, group: &Group<T>) -> Wide {
        let far_edge = |ball: &Ball<Wide>| modulus(&ball.center) + ball.radius;
        self.seen_from(center, group).iter().map(far_edge).fold(0.0.into(), Size::at_least)
    }

    /// The roots that are no members of a group. If it is on the axis, those below are left out.
    fn others(&self, group: &Group<T>) -> impl Iterator<Item = &FoundDisk<T>> {
        let mut is_other = vec![true; self.roots.len()];
        group.members.iter().for_each(|&root| is_other[root] = false);
        let is_on_axis = group.is_on_axis;
        let is_image =
            move |root: &FoundDisk<T>| is_on_axis && root.ball().center.im.is_below_zero();
        let kept = move |(root, is_other): (_, bool)| (is_other && !is_image(root)).then_some(root);
        self.roots.iter().zip(is_other).filter_map(kept)
    }

    /// About the least distance from a `root` of that `count` at which p, which is `slope`
    /// times a power of the distance, outweighs the uncertainty. It is of no use beyond `outer`.
    fn spread(&self, root: &Complex<T>, slope: Wide, count: u64, outer: Wide) -> Wide {
        let next =
            |log: f64| (self.change_near(root, Wide::from_log2(log)) / slope).log2() / count as f64;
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

    /// About the radius that a group needs about its mean, if it were one multiple root. It is `None` if another
    /// root lies among its own.
    fn first_radius(&self, mean: &Complex<T>, group: &Group<T>) -> Option<Wide> {
        let inner = self.reach(mean, group);
        let (mut outer, mut slope) = (Wide::from(f64::INFINITY), self.perturbation.leading_below());
        let mut count = 0;
        for root in self.roots {
            match distance(mean, &root.ball().center) {
                gap if gap <= inner => count += root.count(),
                gap => (outer, slope) = (outer.at_most(gap), slope * gap.pow(root.count())),
            }
        }
        let is_among = |root: &FoundDisk<T>| distance(mean, &root.ball().center) <= inner;
        let is_single = group.members.len() == 1 && self.center(group.members[0]) == mean;
        if !is_single && self.others(group).any(is_among) {
            return None;
        }
        let spread = self.spread(mean, slope, count, outer);
        // On a circle about k roots in a ring, |p| falls to rᵏ − innerᵏ.
        let (less, more) = (inner.at_most(spread), inner.at_least(spread));
        let power = if is_single { 1.0 } else { count as f64 };
        let radius = more.by((1.0 + (less / more).to_f64().powf(power)).powf(1.0 / power));
        Some(radius.at_most((inner + outer).by(0.5)))
    }

    /// The next circle to try for a group.
    fn circle(&self, group: &Group<T>, excess: f64) -> Ball<T> {
        let ball = |center, radius: Wide| Ball {
            center,
            radius: T::Size::from_wide(radius.by(1.0 + excess)),
        };
        let mean = self.mean(group);
        if group.outline.is_empty()
            && let Some(radius) = self.first_radius(&mean, group)
        {
            return ball(mean, radius);
        }
        let unit = self.reach(&mean, group);
        let in_units = |z: &Complex<Wide>| narrowed(&Complex::new(z.re / unit, z.im / unit));
        let scaled = |ball: &Ball<Wide>| Ball {
            center: in_units(&ball.center),
            radius: (ball.radius / unit).to_f64(),
        };
        let inner: Vec<_> = self.seen_from(&mean, group).iter().map(scaled).collect();
        let other = |root: &FoundDisk<T>| in_units(&to_wide(&root.ball().center.minus(&mean)));
        let others: Vec<_> = self.others(group).map(other).collect();
        checkpoint(FACTOR_WORK * FACTOR_WORK * self.roots.len() as u64);
        let enclosing =
            Enclosing { inner: &inner, others: &others, excess, is_on_axis: group.is_on_axis };
        let center = moved(&mean, widened(enclosing.center()).times_real(&unit));
        let radius = self.reach(&center, group);
        ball(center, radius)
    }

    /// About the first point that is not drowned, on the ray from `center` through a drowned `offset`.
    fn shore(&self, center: &Complex<T>, offset: Complex<Wide>) -> Complex<T> {
        let at = |excess: f64| moved(center, offset.times_real(&(1.0 + excess).into()));
        let (mut drowned, mut dry) = (0.0, FIRST_EXCESS);
        for _ in 0..DOUBLINGS {
            if !self.is_drowned(&at(dry)) {
                break;
            }
            (drowned, dry) = (dry, 2.0 * dry);
        }
        for _ in 0..BISECTIONS {
            let middle = f64::midpoint(drowned, dry);
            *(if self.is_drowned(&at(middle)) { &mut drowned } else { &mut dry }) = middle;
        }
        at(dry)
    }

    /// Takes the group out of `waiting` that a drowned point belongs to, if that is one of them.
    fn owner(&self, z: &Complex<T>, waiting: &mut Vec<Group<T>>) -> Option<Group<T>> {
        let is_lower = self.problem.is_real && z.im.is_below_zero();
        let z = &if is_lower { z.mirrored() } else { z.clone() };
        let gaps = (0..self.roots.len()).map(|root| (distance(z, self.center(root)), root));
        let (_, nearest) = gaps.reduce(|a, b| if b.0 < a.0 { b } else { a })?;
        let place = waiting.iter().position(|group| group.members.contains(&nearest))?;
        self.is_drowned(&halfway(z, self.center(nearest))).then(|| waiting.remove(place))
    }

    /// Whether a ball holds all roots that another may hold.
    fn has_roots_of(&self, ball: &Ball<T>, other: &Ball<T>) -> bool {
        checkpoint(FACTOR_WORK * self.roots.len() as u64);
        self.roots.iter().all(|root| are_apart(root.ball(), other) || holds(ball, root.ball()))
    }

    /// Finds a disk for a group, which takes in other groups as it has to.
    fn enclose(
        &self,
        mut group: Group<T>,
        waiting: &mut Vec<Group<T>>,
        done: &mut Vec<Enclosed<T>>,
    ) -> Result<(), Halt> {
        let (mut failures, mut room) = (0, 1.0);
        // Each pass is a failure, or takes in a group, or moves to the axis.
        while failures < CIRCLES {
            self.problem.meter.charge(0)?;
            let excess = match group.members.len() {
                1 => FIRST_EXCESS,
                members => GROUP_EXCESS / members as f64,
            };
            let ball = self.circle(&group, excess * room);
            if !ball.is_finite() {
                break;
            } else if self.problem.is_real && !group.is_on_axis && !ball.is_above_axis() {
                group.is_on_axis = true;
                continue;
            }
            let is_cut = |other: &mut Enclosed<T>| {
                !are_apart(other.disk.ball(), &ball) && !self.has_roots_of(&ball, other.disk.ball())
            };
            let before = group.members.len();
            done.extract_if(.., is_cut).for_each(|other| group.take_in(other.group));
            if group.members.len() > before {
                continue;
            }
            let arcs = LEAST_PAIRS / self.roots.len() as u64 + ARCS_PER_ROOT * before as u64;
            let offset = match self.uncertain.prove(&ball, arcs) {
                Ok(disk) => {
                    let is_met = |other: &mut Enclosed<T>| !are_apart(other.disk.ball(), &ball);
                    done.extract_if(.., is_met).for_each(|other| group.take_in(other.group));
                    // A group that is only partly inside will cut this disk.
                    let is_inside = |other: &mut Group<T>| {
                        other.members.iter().all(|&root| holds(&ball, self.roots[root].ball()))
                    };
                    waiting.extract_if(.., is_inside).for_each(|other| group.take_in(other));
                    done.push(Enclosed { group, disk });
                    return Ok(());
                }
                Err(offset) => offset,
            };
            let point = moved(&ball.center, offset);
            let is_drowned = self.is_drowned(&point);
            match is_drowned.then(|| self.owner(&point, waiting)).flatten() {
                Some(other) => group.take_in(other),
                None => failures += 1,
            }
            group.outline.extend(is_drowned.then(|| self.shore(&ball.center, offset)));
            // Where no point fails, the arcs need more room.
            if !is_drowned || failures > TIGHT_CIRCLES {
                room *= 2.0;
            }
        }
        Err(StopReason::OutOfRange.into())
    }

    /// Disjoint disks for all roots, or for those that are not below the axis of a real polynomial.
    fn disks(&self) -> Result<Vec<UncertainDisk<T>>, Halt> {
        let mut roots: Vec<_> = (0..self.roots.len()).collect();
        roots.retain(|&root| !(self.problem.is_real && self.center(root).im.is_below_zero()));
        let mut done = Vec::new();
        let is_zero = |root: &mut usize| {
            let Ball { center, radius } = self.roots[*root].ball();
            center.taxicab() + *radius == 0.0.into()
        };
        if let Some(disk) = self.uncertain.root_at_zero()
            && let members @ [_] = &Vec::from_iter(roots.extract_if(.., is_zero))[..]
        {
            let group = Group {
                members: members.into(),
                outline: Vec::new(),
                is_on_axis: self.problem.is_real,
            };
            done.push(Enclosed { group, disk });
        }
        // The small groups come first, so that the large ones can keep clear of their disks.
        let mut waiting = self.groups(roots.into_iter());
        waiting.sort_by_key(|group| std::cmp::Reverse(group.members.len()));
        while let Some(group) = waiting.pop() {
            self.enclose(group, &mut waiting, &mut done)?;
        }
        Ok(done.into_iter().map(|enclosed| enclosed.disk).collect())
    }
}

impl<T: Scalar> Solver<T> {
    /// Finds disks that each hold their count of roots for **every** polynomial within the uncertainty.
    ///
    /// The disks are about as small as the bounds allow, whatever digits that leaves, and roots that the bounds
    /// cannot keep apart share one. Its center may lie off their middle, so that it leaves other roots out. The disks are no smaller than the roots of `p` itself are known: to 15 digits in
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
        self.solve_perturbed(p, &|| Perturbation::new(p, uncertainty))
    }

    /// The same for any polynomial, with the bounds on what may be added to it.
    pub(crate) fn solve_perturbed(
        &self,
        p: &impl Evaluable,
        bounds: &dyn Fn() -> Result<Perturbation, Error>,
    ) -> Result<Roots<T>, Error> {
        in_default_mode(|| {
            let (perturbation, runs) = (bounds()?, Runs::new(&self.options));
            let digits =
                if T::KIND == Kind::Double { Some(PLAIN_DIGITS) } else { self.options.digits };
            let solve = |digits| {
                runs.solve::<T>(p, &|options| {
                    (options.digits, options.is_isolating) = (digits, false);
                    (options.real_range, options.window) = (None, None);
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
            let growth = Growth {
                problem,
                perturbation: &perturbation,
                uncertain: &uncertain,
                roots: uncertain.disks(),
            };
            let findings = uncertain.conclude(problem.meter.interruptible(|| growth.disks())?)?;
            let mut report = roots.report().clone();
            report.elapsed = problem.meter.elapsed();
            Ok(Roots::new(findings, Evidence::Rigorous, 0, report))
        })
        .map(|roots| self.options.window.iter().fold(roots, |roots, window| roots.within(window).0))
        .map_err(without_disks)
    }
}
