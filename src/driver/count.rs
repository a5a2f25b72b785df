//! Works on the disks that meet the edge of a region, until they tell how many roots are in it. `proof` draws the
//! conclusions.
//!
//! In each round the undecided roots get twice the digits: alone, or by a new run if that is cheaper. Before
//! that, exact arithmetic may spend as much as the round and the first run together.

use super::options::Options;
use super::runs::{Runs, without_disks};
use super::settings::Settings;
use super::solver::Solver;
use crate::answer::{Goal, Region, Roots};
use crate::arithmetic::{
    BigFloat, ComplexOps, DoubleDouble, Kind, Multiple, Precision, Scalar, Wide, converted,
    in_default_mode,
};
use crate::enclosure::{Boundary, Evaluable, Problem, Tier};
use crate::plan::Method;
use crate::proof::{BigCount, Count, Located, OnBoundary, Sides, SymmetricPart};
use crate::search::rational_near;
use crate::support::{Error, Halt, Limits, Meter, StopReason};
use num_complex::Complex;

/// The digits of each round. The first is in `f64`, and the second in double-double.
const DIGITS: [u32; 13] =
    [12, 25, 50, 100, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 51_200];
/// No number of digits shows that a root is on the boundary. So this round is the last, unless exact arithmetic
/// succeeds, and that has no budget from here on.
const LAST_INEXACT_ROUND: usize = 3;
/// The nanoseconds that the exact coefficients of a formula may take.
const EXPANSION_WORK: u64 = 1 << 32;
/// The steps of Newton's method that double the digits of a root, with one to spare.
const NEWTON_STEPS: usize = 2;
/// The proof of a disk takes at most so many evaluations, and is usually about as much work.
const PROOF_EVALUATIONS: usize = 3;
/// A root whose values cancel gets twice the bits, and this often in one round.
const MAX_RAISES: usize = 5;

/// What exact arithmetic has shown of one boundary.
enum Known<'a> {
    Nothing,
    /// The numbers are too long, or not rational.
    Unknowable,
    /// The polynomial is its own mirror image.
    Symmetric(&'a SymmetricPart<'a>),
    Roots(OnBoundary<'a>),
}

struct Counting<'a, P> {
    runs: &'a Runs<'a>,
    p: &'a P,
    boundaries: &'a [Boundary],
    known: Vec<Known<'a>>,
    /// Whether each distinct root needs a disk of its own, as those of a symmetric part do.
    is_isolating: bool,
    /// The place in `DIGITS` of the round that has been reached.
    round: usize,
    /// It is made when a root is undecided.
    problem: Option<Problem<'a>>,
}

impl<'a, P: Evaluable> Counting<'a, P> {
    fn new(runs: &'a Runs<'a>, p: &'a P, boundaries: &'a [Boundary]) -> Self {
        let known = boundaries.iter().map(|_| Known::Nothing).collect();
        Self { runs, p, boundaries, known, is_isolating: false, round: 0, problem: None }
    }

    /// Sets the options for a run in some round.
    fn configure(&self, round: usize) -> impl Fn(&mut Options) + Copy + use<P> {
        let is_isolating = self.is_isolating;
        move |options| {
            (options.digits, options.is_isolating) = (Some(DIGITS[round]), is_isolating);
            (options.real_range, options.window) = (None, None);
            if round > 0 {
                options.method = Method::Auto;
            }
        }
    }

    /// What `read` makes of the best sides that can be had, unless no run gives a full answer.
    fn best<V>(mut self, read: &dyn Fn(&Sides) -> V) -> Result<Option<V>, Error> {
        let mut best = None;
        while self.round < DIGITS.len() {
            match self.run(read)? {
                Some(value) => best = Some(value),
                None => self.round += 1,
            }
        }
        Ok(best)
    }

    /// Solves the whole polynomial, and decides what its disks allow. It is `None` if the precision of this round is
    /// not enough for a full answer.
    fn run<V>(&mut self, read: &dyn Fn(&Sides) -> V) -> Result<Option<V>, Error> {
        let (runs, p, round, is_isolating) = (self.runs, self.p, self.round, self.is_isolating);
        let change = &self.configure(round);
        let mut see = |disks: Result<Located, Error>| {
            let decide = || {
                let mut sides = disks?.sides(self.boundaries);
                (0..self.boundaries.len()).for_each(|boundary| sides.take_real_roots(boundary));
                self.decide(&mut sides).map(|()| Some(read(&sides)))
            };
            runs.meter.interruptible(|| Ok(decide()))?
        };
        let error = match kind_of(round) {
            Kind::Double => runs.solve::<f64>(p, change).map(|roots| see(roots.located())),
            Kind::DoubleDouble => {
                runs.solve::<DoubleDouble>(p, change).map(|roots| see(roots.located()))
            }
            Kind::Multiple => runs.solve::<BigFloat>(p, change).map(|roots| see(roots.located())),
        };
        let error = match error {
            Ok(seen) => return seen,
            Err(error) => error,
        };
        if let Error::Incomplete(incomplete) = &error
            && let Some(roots) = incomplete.roots_in::<BigFloat>().filter(|it| Roots::is_proved(it))
            && !is_isolating
        {
            return see(roots.located());
        }
        match error.stop_reason() {
            Some(StopReason::OutOfRange | StopReason::NotSeparated) => Ok(None),
            Some(StopReason::PrecisionLimit { .. }) if round > 0 => Ok(None),
            // The options were checked in the first round, so only the precision can be too much now.
            _ if round > 0
                && matches!(
                    error,
                    Error::InvalidOption(_) | Error::PrecisionLimitTooLow { .. }
                ) =>
            {
                Ok(None)
            }
            _ => Err(error),
        }
    }

    /// Goes through rounds until one needs a new run. If there is no more to be done, it skips all that are left.
    fn decide(&mut self, sides: &mut Sides) -> Result<(), Error> {
        while self.round < DIGITS.len() {
            // In the first round the hulls are the disks, so this gains little, and symmetry may save it.
            if self.round > 0 {
                sides.sharpen();
            }
            if self.open(sides).next().is_none() {
                break;
            }
            let problem = match self.problem.take() {
                Some(problem) => problem,
                None => {
                    // Its evaluations are booked on the meter of all runs.
                    let limits = Limits { evaluations: None, ..self.runs.limits() };
                    Problem::new(self.p, self.runs.options.checked()?, Meter::start(limits))?
                }
            };
            let next = (self.round + 1).min(DIGITS.len() - 1);
            let whole = self.run_work(&problem, next);
            let alone =
                self.work_alone(&problem, sides, &self.undecided(sides), precision_of(next)?);
            let budget = match self.round < LAST_INEXACT_ROUND {
                true => (whole.min(alone) + self.run_work(&problem, 0)) as u64,
                false => u64::MAX,
            };
            for index in self.open(sides).collect::<Vec<_>>() {
                self.try_exactly(&problem, sides, index, budget)?;
            }
            sides.sharpen();
            self.settle(sides);
            let is_hopeless = |index: usize| {
                self.round >= LAST_INEXACT_ROUND && matches!(self.known[index], Known::Unknowable)
            };
            if next == self.round || self.open(sides).any(is_hopeless) {
                break;
            }
            self.round = next;
            let is_refined = self.refine(&problem, sides, whole)?;
            self.problem = Some(problem);
            if !is_refined {
                return Ok(());
            }
        }
        self.round = DIGITS.len();
        Ok(())
    }

    /// The boundaries that keep a root undecided.
    fn open(&self, sides: &Sides) -> impl Iterator<Item = usize> {
        (0..self.boundaries.len()).filter(|&index| sides.is_open(index))
    }

    /// The disks that meet such a boundary, in ascending order.
    fn undecided(&self, sides: &Sides) -> Vec<usize> {
        let mut disks: Vec<_> = self.open(sides).flat_map(|index| sides.undecided(index)).collect();
        disks.sort_unstable();
        disks.dedup();
        disks
    }

    /// Takes each number of roots on a boundary that is known.
    fn settle(&self, sides: &mut Sides) {
        for known in &self.known {
            if let Known::Roots(on) = known {
                sides.settle(on);
            }
        }
    }

    /// Tries rational points on one boundary, and then symmetry, each within the budget.
    fn try_exactly(
        &mut self,
        problem: &Problem,
        sides: &mut Sides,
        index: usize,
        budget: u64,
    ) -> Result<(), Error> {
        let (meter, boundary) = (&problem.meter, &self.boundaries[index]);
        match self.known[index] {
            Known::Symmetric(part) => sides.reflect(part),
            Known::Roots(_) => {}
            _ => drop(meter.within(budget, || sides.try_points(problem, index, &rational_near))?),
        }
        if !(matches!(self.known[index], Known::Nothing) && sides.is_open(index)) {
            return Ok(());
        }
        let find = || {
            meter.within(EXPANSION_WORK, || problem.expand())?;
            problem.exact().map_or(Ok(None), |exact| SymmetricPart::of(exact, boundary, meter))
        };
        let Some(part) = meter.within(budget, find)? else { return Ok(()) };
        self.known[index] = Known::Unknowable;
        let Some(part) = part else { return Ok(()) };
        // If that is the whole polynomial, the disks at hand may do.
        sides.reflect(&part);
        let on = match sides.on_boundary(&part) {
            Some(on) => Some(on),
            None => {
                let counting = Counting {
                    known: vec![Known::Symmetric(&part)],
                    is_isolating: true,
                    ..Counting::new(self.runs, part.polynomial(), std::slice::from_ref(boundary))
                };
                counting.best(&|sides| sides.on_boundary(&part))?.flatten()
            }
        };
        self.known[index] = on.map_or(Known::Unknowable, Known::Roots);
        Ok(())
    }

    /// The planner's price for a run in some round. It is infinite if that would be refused.
    fn run_work(&self, problem: &Problem, round: usize) -> f64 {
        let mut options = self.runs.options.clone();
        self.configure(round)(&mut options);
        let price = || {
            let kind = kind_of(round);
            let mut settings = Settings::new(&options, options.goal(kind)?, kind, problem)?;
            settings.plan_in_memory(problem, 0)?;
            Ok::<_, Error>(settings.first_step.map_or(0.0, |step| step.price))
        };
        price().unwrap_or(f64::INFINITY)
    }

    /// The work of refining some disks alone. It is infinite if that cannot be done.
    fn work_alone(
        &self,
        problem: &Problem,
        sides: &Sides,
        disks: &[usize],
        precision: Precision,
    ) -> f64 {
        let is_possible = problem.is_precise
            && self.runs.options.precision_limit.is_none_or(|bits| precision.bits() <= bits)
            && disks.iter().all(|&disk| sides.disks().count(disk) == 1);
        let evaluations = (disks.len() * (NEWTON_STEPS + PROOF_EVALUATIONS)) as f64;
        let work = evaluations * problem.costs().evaluation(precision) as f64;
        if is_possible { work } else { f64::INFINITY }
    }

    /// Gives the undecided roots the digits of this round, unless that takes more than the `budget`.
    fn refine(&self, problem: &Problem, sides: &mut Sides, mut budget: f64) -> Result<bool, Error> {
        let (mut disks, mut precision) = (self.undecided(sides), precision_of(self.round)?);
        let ratio = Wide::from_digits(DIGITS[self.round]);
        for _ in 0..=MAX_RAISES {
            budget -= self.work_alone(problem, sides, &disks, precision);
            if disks.is_empty() || !(budget >= 0.0) {
                break;
            }
            self.runs.meter.charge(disks.len() * (NEWTON_STEPS + PROOF_EVALUATIONS))?;
            match precision {
                Precision::DOUBLE_DOUBLE => {
                    shrink::<DoubleDouble>(problem, sides, &disks, precision)
                }
                _ => shrink::<Multiple>(problem, sides, &disks, precision),
            }?;
            sides.sharpen();
            self.settle(sides);
            disks = self.undecided(sides);
            disks.retain(|&disk| {
                let ball = sides.disks().fine(disk);
                ball.radius > ball.center.taxicab() * ratio
            });
            precision = precision.times(2);
        }
        Ok(disks.is_empty())
    }
}

fn kind_of(round: usize) -> Kind {
    Goal::narrowest_scalar(Some(DIGITS[round]), 0)
}

fn precision_of(round: usize) -> Result<Precision, Error> {
    Ok(Goal::new(Some(DIGITS[round]), kind_of(round))?.precision_in(kind_of(round)))
}

/// Newton's method from the centers of some disks, and then the proof.
fn shrink<T: Tier>(
    problem: &Problem,
    sides: &mut Sides,
    disks: &[usize],
    precision: Precision,
) -> Result<(), Halt> {
    let center = |&disk: &usize| converted(&sides.disks().fine(disk).center, precision);
    let mut points: Vec<Complex<T>> = disks.iter().map(center).collect();
    let mut steps = points.clone();
    for _ in 0..NEWTON_STEPS {
        problem.ratios(&points, &mut steps)?;
        points.iter_mut().zip(&steps).for_each(|(z, step)| *z = z.minus(step));
    }
    sides.shrink(problem, disks, &points)
}

impl<T: Scalar> Solver<T> {
    /// Counts the roots inside a region, on its boundary and outside it, with proof.
    ///
    /// A rectangle or a disk is counted by a walk along its edge, where that is quicker than finding all roots. The
    /// degree then has no limit.
    ///
    /// For a [`Polynomial`](crate::Polynomial), and for a formula with rational constants that is cheap to multiply
    /// out, a root on the boundary is decided exactly. So is a short fraction such as −1 for any formula whose value there is quick
    /// to compute. Any other root within about 1e-100 of the boundary stays
    /// [undecided](Count::undecided). So may one beyond the limit on
    /// precision, or at a degree of 8,192 or more unless the boundary is the unit circle or an axis. The scalar and the
    /// digits of the solver do not matter.
    ///
    /// ```
    /// use allroots::{Polynomial, Region, Solver};
    ///
    /// let p = Polynomial::from_descending([1, 1, 4, 4])?; // (s + 1)(s² + 4)
    /// let count = Solver::new().count(&p, &Region::left_half_plane())?;
    /// assert_eq!((count.inside, count.on, count.outside, count.undecided), (1, 2, 0, 0));
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve), where a run that falls short gives [`Error::Interrupted`]. A black box is
    /// refused, since it proves nothing.
    pub fn count(&self, p: &impl Evaluable, region: &Region) -> Result<Count, Error> {
        self.big_count(p, region).map(|count| count.saturated())
    }

    /// The same in integers of any length.
    pub(crate) fn big_count(&self, p: &impl Evaluable, region: &Region) -> Result<BigCount, Error> {
        let count = || {
            let runs = Runs::new(&self.options);
            let problem =
                Problem::of_any_degree(p, self.options.checked()?, Meter::start(runs.limits()))?;
            let by_edge = self.options.count_by_edge(&problem, region)?;
            runs.meter.charge(problem.meter.evaluations() as usize)?;
            drop(problem);
            if let Some(count) = by_edge {
                return Ok(count);
            }
            let best = Counting::new(&runs, p, &region.boundaries).best(&|sides| sides.count())?;
            Ok(best.unwrap_or_else(|| Count { undecided: p.degree(), ..Count::default() }).into())
        };
        in_default_mode(count).map_err(without_disks)
    }
}
