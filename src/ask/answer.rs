//! Roots in a scalar that is chosen at run time.

use super::input::{Input, Kind};
use crate::answer::{Region, Report, Roots};
use crate::arithmetic::{BigFloat, DoubleDouble, Scalar};
use crate::driver::Solver;
use crate::support::{Error, Incomplete};
use std::any::Any;

/// The [`Roots`] of an [`Input`], in the narrowest scalar that holds the digits that were asked. If
/// roots are too close, too large or too small for that, it is [`BigFloat`].
///
/// ```
/// use allroots::{BigFloat, Input, Polynomial, Solver};
///
/// let small = Input::from("x^2 - 2".parse::<Polynomial>()?);
/// assert!(Solver::new().ask(&small).roots()?.roots_in::<f64>().is_some());
///
/// let huge = Input::from("x^2 - 2e1000".parse::<Polynomial>()?);
/// let answer = Solver::new().ask(&huge).roots()?;
/// let roots = answer.roots_in::<BigFloat>().expect("no `f64` is that large");
/// assert_eq!(format!("{:.3e}", roots[1].value().re), "1.414e500");
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Answer(AnyRoots);

#[derive(Clone, Debug)]
enum AnyRoots {
    Double(Roots<f64>),
    DoubleDouble(Roots<DoubleDouble>),
    BigFloat(Roots<BigFloat>),
}

/// Code for roots in any scalar, which [`Answer::visit`] calls with those of the answer.
///
/// ```
/// use allroots::io::write_csv;
/// use allroots::{AnswerVisitor, Input, Polynomial, Roots, Scalar, Solver};
///
/// struct PrintCsv;
///
/// impl AnswerVisitor for PrintCsv {
///     type Output = std::io::Result<()>;
///
///     fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
///         write_csv(roots, std::io::stdout())
///     }
/// }
///
/// let input = Input::from("x^2 - 2".parse::<Polynomial>()?);
/// Solver::new().digits(40).ask(&input).roots()?.visit(PrintCsv)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub trait AnswerVisitor {
    /// What it returns.
    type Output;

    /// Does its work on the roots.
    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output;
}

/// Evaluates an expression for the roots of an answer, whatever their scalar.
macro_rules! for_roots {
    ($any:expr, $roots:ident => $value:expr) => {
        match $any {
            AnyRoots::Double($roots) => $value,
            AnyRoots::DoubleDouble($roots) => $value,
            AnyRoots::BigFloat($roots) => $value,
        }
    };
}

impl Answer {
    /// The roots, if their scalar is `T`.
    pub fn roots_in<T: Scalar>(&self) -> Option<&Roots<T>> {
        for_roots!(&self.0, roots => (roots as &dyn Any).downcast_ref())
    }

    /// Calls the visitor with the roots.
    pub fn visit<V: AnswerVisitor>(&self, visitor: V) -> V::Output {
        for_roots!(&self.0, roots => visitor.visit(roots))
    }

    /// As [`Roots::is_proved`].
    pub fn is_proved(&self) -> bool {
        for_roots!(&self.0, roots => roots.is_proved())
    }

    /// As [`Roots::degree`].
    pub fn degree(&self) -> u64 {
        for_roots!(&self.0, roots => roots.degree())
    }

    /// As [`Roots::select`].
    ///
    /// # Errors
    /// [`Error::RootOnEdge`].
    pub fn select(&self, region: &Region) -> Result<Self, Error> {
        for_roots!(&self.0, roots => roots.select(region).map(Self::from))
    }

    /// The report of the last run. Its steps begin with those of any run that had to be repeated.
    pub fn report(&self) -> &Report {
        for_roots!(&self.0, roots => roots.report())
    }

    pub(super) fn report_mut(&mut self) -> &mut Report {
        for_roots!(&mut self.0, roots => roots.report_mut())
    }
}

impl Input {
    /// Takes the roots of lower types out of its answer for a window.
    pub(super) fn of_exact_type(&self, solver: &Solver, answer: Answer) -> Result<Answer, Error> {
        let mut solver = solver.clone();
        solver.options.limits.deduct(answer.report().elapsed(), 0);
        for_roots!(answer.0, roots => match &self.kind {
            Kind::Mandelbrot(p) => solver.without_lower_types(p, roots).map(Answer::from),
            Kind::Periodic(p) => solver.without_lower_types(p, roots).map(Answer::from),
            Kind::Misiurewicz(p) => solver.without_lower_types(p, roots).map(Answer::from),
            _ => Err(Error::NoExactType),
        })
    }
}

impl From<Roots<f64>> for Answer {
    fn from(roots: Roots<f64>) -> Self {
        Self(AnyRoots::Double(roots))
    }
}

impl From<Roots<DoubleDouble>> for Answer {
    fn from(roots: Roots<DoubleDouble>) -> Self {
        Self(AnyRoots::DoubleDouble(roots))
    }
}

impl From<Roots<BigFloat>> for Answer {
    fn from(roots: Roots<BigFloat>) -> Self {
        Self(AnyRoots::BigFloat(roots))
    }
}

impl Incomplete {
    /// The disks that hold, in the widest scalar that they were made in.
    pub fn answer(&self) -> Answer {
        let wide = self.roots_in::<BigFloat>().cloned().map(Answer::from);
        wide.or_else(|| self.roots_in::<DoubleDouble>().cloned().map(Answer::from))
            .unwrap_or_else(|| self.roots().clone().into())
    }
}
