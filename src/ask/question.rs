//! What can be asked of an input.

use super::answer::{Answer, AnswerVisitor};
use super::input::{Input, Kind};
use super::retries::{Attempts, full_answer};
use crate::answer::{BigCount, Count, Goal, Region, Roots};
use crate::arithmetic::{BigFloat, DoubleDouble, Kind as ScalarKind, Scalar};
use crate::driver::{Solver, without_disks};
use crate::enclosure::{Perturbation, Uncertainty};
use crate::support::Error;

/// A question about an [`Input`], which [`Solver::ask`] starts.
///
/// The library picks the scalar. If a run falls short for no limit of the caller's, it is repeated in a wider
/// scalar, or on the coefficients of an expression. The limits of the solver hold for all those runs together.
///
/// ```
/// use allroots::{Input, Region, Solver, families::MandelbrotCenters};
///
/// let (solver, input) = (Solver::new().digits(20), Input::from(MandelbrotCenters::new(6)?));
/// assert_eq!(solver.ask(&input).exact_type().roots()?.degree(), 27);
/// assert_eq!(solver.ask(&input).count(&Region::unit_disk())?.on, 1);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Question<'a> {
    pub(super) solver: &'a Solver,
    pub(super) input: &'a Input,
    pub(super) is_exact_type: bool,
    pub(super) uncertainty: Option<Uncertainty>,
}

impl Solver {
    /// Starts a question about a polynomial whose kind is chosen at run time. All options of the solver apply,
    /// with up to a million [digits](Self::digits).
    pub fn ask<'a>(&'a self, input: &'a Input) -> Question<'a> {
        Question { solver: self, input, is_exact_type: false, uncertainty: None }
    }
}

impl Question<'_> {
    /// Asks only about the roots of exactly the type that a family names, as [`Solver::solve_exact`] does.
    pub fn exact_type(self) -> Self {
        Self { is_exact_type: true, ..self }
    }

    /// Asks about every polynomial within an uncertainty, as [`Solver::solve_uncertain`] does. For a
    /// [series](crate::Family::from_series) of Chebyshev or Legendre, the bounds are on its own coefficients.
    pub fn uncertainty(self, uncertainty: Uncertainty) -> Self {
        Self { uncertainty: Some(uncertainty), ..self }
    }

    /// Finds the roots. With [`Solver::only_real`], the others are left out where that is quicker, and
    /// [`Roots::real_range`] then says so.
    ///
    /// # Errors
    /// Those of [`Solver::solve`] and of the two calls above. [`Error::NoExactType`] or
    /// [`Error::NoExactCoefficients`] if the input does not suit the question.
    pub fn roots(&self) -> Result<Answer, Error> {
        let mut attempts = Attempts::new(self.solver);
        let coefficients = match self.uncertainty {
            Some(_) => attempts.multiplied_out(self.input)?,
            None => None,
        };
        let input = coefficients.as_ref().unwrap_or(self.input);
        let mut answer = attempts.climb(input, self.scalar(0), &|solver, input, scalar| {
            let answer = match scalar {
                ScalarKind::Double => self.roots_in::<f64>(solver, input).map(Answer::from),
                ScalarKind::DoubleDouble => {
                    self.roots_in::<DoubleDouble>(solver, input).map(Answer::from)
                }
                ScalarKind::Multiple => self.roots_in::<BigFloat>(solver, input).map(Answer::from),
            };
            let answer = answer.or_else(full_answer);
            if self.is_exact_in_window() {
                input.of_exact_type(solver, answer.map_err(without_disks)?)
            } else {
                answer
            }
        })?;
        answer.report_mut().steps.splice(..0, attempts.steps);
        Ok(answer)
    }

    /// In a window, the lower types are taken out once the scalar is known.
    fn is_exact_in_window(&self) -> bool {
        self.is_exact_type && self.solver.options.window.is_some()
    }

    fn roots_in<T: Scalar>(&self, solver: &Solver, input: &Input) -> Result<Roots<T>, Error> {
        let mut solver = solver.as_scalar::<T>();
        solver.options.takes_any_scalar = true;
        let has_type =
            matches!(input.kind, Kind::Mandelbrot(_) | Kind::Periodic(_) | Kind::Misiurewicz(_));
        match (
            &input.kind,
            self.is_exact_type && !(has_type && self.is_exact_in_window()),
            &self.uncertainty,
        ) {
            (_, false, None) => {
                solver.options.may_skip_complex = true;
                solver.solve(&input.polynomial)
            }
            (Kind::Series(p), false, Some(bounds)) => {
                solver.solve_perturbed(&input.polynomial, &|| Perturbation::of_series(p, bounds))
            }
            (Kind::Coefficients(p), false, Some(bounds)) => solver.solve_uncertain(p, bounds),
            (Kind::Mandelbrot(p), true, None) => solver.solve_exact(p),
            (Kind::Periodic(p), true, None) => solver.solve_exact(p),
            (Kind::Misiurewicz(p), true, None) => solver.solve_exact(p),
            (Kind::Coefficients(_) | Kind::Series(_), true, _) | (_, true, None) => {
                Err(Error::NoExactType)
            }
            (_, _, Some(_)) => Err(Error::NoExactCoefficients),
        }
    }

    /// Counts the roots inside a region, on its boundary and outside it, as [`Solver::count`] does. With an
    /// exact type or an uncertainty it is as [`Roots::count_in`].
    ///
    /// # Errors
    /// Those of [`roots`](Self::roots), where a run that falls short gives [`Error::Interrupted`].
    pub fn count(&self, region: &Region) -> Result<Count, Error> {
        self.big_count(region).map(|count| count.saturated())
    }

    /// The same [count](Self::count) in integers of any length.
    ///
    /// ```
    /// use allroots::{BigInt, Input, Region, Solver, families::MandelbrotCenters};
    ///
    /// let input = Input::from(MandelbrotCenters::new(100)?);
    /// let count = Solver::new().ask(&input).big_count(&Region::disk(0, 3)?)?;
    /// assert_eq!(count.inside, BigInt::from(2).pow(99));
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`count`](Self::count).
    pub fn big_count(&self, region: &Region) -> Result<BigCount, Error> {
        let mut attempts = Attempts::new(self.solver);
        attempts.solver.options.window = None;
        if self.check_plain().is_err() {
            let whole = Question { solver: &attempts.solver, ..self.clone() };
            return whole
                .roots()
                .map_err(without_disks)?
                .visit(CountIn(region))
                .map(BigCount::from);
        }
        let count =
            attempts.solver.spending(|solver| solver.big_count(&self.input.polynomial, region))?;
        // Only coefficients show that a root is on the boundary.
        match if count.undecided.bits() > 0 { attempts.multiplied_out(self.input)? } else { None } {
            Some(coefficients) => attempts.solver.big_count(&coefficients.polynomial, region),
            None => Ok(count),
        }
    }

    /// The narrowest scalar for the digits that were asked, and so many `more`.
    pub(super) fn scalar(&self, more: u32) -> ScalarKind {
        Goal::narrowest_scalar(self.solver.options.digits, more)
    }

    /// Refuses an exact type or an uncertainty, for the calls that are about all roots of one polynomial.
    pub(super) fn check_plain(&self) -> Result<(), Error> {
        let is_plain = !self.is_exact_type && self.uncertainty.is_none();
        if is_plain { Ok(()) } else { Err(Error::NeedsAllRoots) }
    }
}

struct CountIn<'a>(&'a Region);

impl AnswerVisitor for CountIn<'_> {
    type Output = Result<Count, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        roots.count_in(self.0)
    }
}
