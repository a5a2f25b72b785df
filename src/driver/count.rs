//! Finds ever smaller disks, until they tell how many roots are in a region. `proof` draws the conclusions.

use super::options::Options;
use super::solver::Solver;
use crate::answer::{Region, Roots};
use crate::arithmetic::{BigFloat, DoubleDouble, Scalar, in_default_mode};
use crate::enclosure::{Boundary, Evaluable, Polynomial, Problem};
use crate::plan::Method;
use crate::proof::{Count, Located, OnBoundary, Symmetrized};
use crate::support::{Error, Meter, StopReason};

/// The digits of each attempt. The first is in `f64`, and the second in double-double.
const DIGITS: [u32; 13] =
    [12, 25, 50, 100, 200, 400, 800, 1600, 3200, 6400, 12_800, 25_600, 51_200];
/// Without exact coefficients no number of digits shows that a root is on the boundary. So only these are tried.
const INEXACT_ATTEMPTS: usize = 4;
/// The nanoseconds that the exact coefficients of a formula may take.
const EXPANSION_WORK: u64 = 1 << 32;

/// Several runs under one set of limits.
pub struct Runs<'a> {
    options: &'a Options,
    pub meter: Meter,
}

impl<'a> Runs<'a> {
    pub fn new(options: &'a Options) -> Self {
        Self { options, meter: Meter::start(options.limits.clone()) }
    }

    /// Solves `p` within what is left of the limits, after `change` has had the options.
    pub fn solve<T: Scalar>(
        &self,
        p: &impl Evaluable,
        change: impl FnOnce(&mut Options),
    ) -> Result<Roots<T>, Error> {
        let mut options = self.options.clone();
        let limits = &mut options.limits;
        limits.time = limits.time.map(|time| time.saturating_sub(self.meter.elapsed()));
        limits.evaluations = limits.evaluations.map(|count| count - self.meter.evaluations());
        change(&mut options);
        let outcome = options.start::<T>(p, Vec::new());
        let report = outcome
            .as_ref()
            .map_or_else(|error| error.roots().map(Roots::report), |roots| Some(roots.report()));
        self.meter.charge(report.map_or(0, |report| report.evaluations() as usize))?;
        outcome
    }

    /// Looks at the disks of an attempt. It is `None` if its precision is not enough for a full answer.
    fn attempt<V>(
        &self,
        p: &impl Evaluable,
        attempt: usize,
        is_isolating: bool,
        look: &dyn Fn(&Located) -> V,
    ) -> Result<Option<V>, Error> {
        let change = |options: &mut Options| {
            (options.digits, options.is_isolating) = (Some(DIGITS[attempt]), is_isolating);
            options.real_range = None;
            if attempt > 0 {
                options.method = Method::Auto;
            }
        };
        let see = |disks: Result<Located, Error>| {
            let disks = disks?;
            Ok::<_, Error>(self.meter.interruptible(|| Ok(look(&disks)))?)
        };
        let outcome = match attempt {
            0 => self.solve::<f64>(p, change).and_then(|roots| see(roots.located())),
            1 => self.solve::<DoubleDouble>(p, change).and_then(|roots| see(roots.located())),
            _ => self.solve::<BigFloat>(p, change).and_then(|roots| see(roots.located())),
        };
        match outcome {
            Err(Error::Incomplete(incomplete))
                if incomplete.roots_in::<BigFloat>().is_some_and(Roots::is_proved)
                    && !is_isolating =>
            {
                incomplete.roots_in::<BigFloat>().map(|roots| see(roots.located())).transpose()
            }
            Err(error)
                if matches!(
                    error.stop_reason(),
                    Some(StopReason::OutOfRange | StopReason::NotSeparated)
                ) =>
            {
                Ok(None)
            }
            // The options were checked in the first attempt, so only the precision can be too much now.
            Err(Error::InvalidOption(_) | Error::PrecisionLimitTooLow { .. }) if attempt > 0 => {
                Ok(None)
            }
            Err(error)
                if attempt > 0
                    && matches!(error.stop_reason(), Some(StopReason::PrecisionLimit { .. })) =>
            {
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// The number of roots of `p` that are exactly on the boundary, unless its numbers are too long to tell.
    /// `is_quick` gives up unless `p` is its own mirror image.
    fn on_boundary<'b>(
        &self,
        p: &Polynomial,
        boundary: &'b Boundary,
        is_quick: bool,
    ) -> Result<Option<OnBoundary<'b>>, Error> {
        let Some(q) = Symmetrized::new(p, boundary, is_quick, &self.meter)? else {
            return Ok(None);
        };
        for attempt in 0..DIGITS.len() {
            let on = self.attempt(q.polynomial(), attempt, true, &|disks| q.on_boundary(disks))?;
            if let Some(Some(on)) = on {
                return Ok(Some(on));
            }
        }
        Ok(None)
    }

    fn count(&self, p: &impl Evaluable, region: &Region) -> Result<Count, Error> {
        let (mut on, mut exact) = (Vec::from_iter(region.boundaries.iter().map(|_| None)), None);
        let mut best = Count { undecided: in_default_mode(|| p.degree()), ..Count::default() };
        for attempt in 0..DIGITS.len() {
            let Some(mut sides) =
                self.attempt(p, attempt, false, &|disks| disks.sides(&region.boundaries))?
            else {
                continue;
            };
            if sides.count().undecided > 0 && exact.is_none() {
                let problem = Problem::new(
                    p,
                    self.options.checked()?,
                    Meter::start(self.options.limits.clone()),
                )?;
                problem.meter.within(EXPANSION_WORK, || problem.expand())?;
                exact = Some(problem.exact().cloned());
            }
            for (index, boundary) in region.boundaries.iter().enumerate() {
                // More digits are cheaper than a polynomial of twice the degree, so they come first.
                if let Some(Some(exact)) = &exact
                    && on[index].is_none()
                    && attempt < INEXACT_ATTEMPTS
                    && sides.is_undecided(index)
                {
                    on[index] = self.on_boundary(exact, boundary, attempt == 0)?;
                }
                on[index].iter().for_each(|on| sides.settle(on));
            }
            best = sides.count();
            let is_hopeless = |index: usize| sides.is_undecided(index) && on[index].is_none();
            if best.undecided == 0
                || (attempt + 1 >= INEXACT_ATTEMPTS && (0..on.len()).any(is_hopeless))
            {
                break;
            }
        }
        Ok(best)
    }
}

impl<T: Scalar> Solver<T> {
    /// Counts the roots inside a region, on its boundary and outside it, with proof.
    ///
    /// For a [`Polynomial`], and for a formula with rational constants that is cheap to multiply out, a root on
    /// the boundary is decided exactly. For other formulas a root within about 1e-100 of it stays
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
        in_default_mode(|| Runs::new(&self.options).count(p, region)).map_err(without_disks)
    }
}

/// The same error without the disks of a run, which are not those that the caller asked for.
pub fn without_disks(error: Error) -> Error {
    error.stop_reason().map_or(error, Error::Interrupted)
}
