//! A polynomial whose kind is chosen at run time.

use crate::enclosure::{BasisSeries, Evaluable, Polynomial, Prepared, Program, prepare};
use crate::families::{MandelbrotCenters, Misiurewicz, PeriodicPoints, QuadraticComposition};
use crate::family::Family;
use crate::support::{Disk, Error};
use num_complex::Complex64;
use std::fmt;
use std::sync::Arc;

/// A polynomial of any kind, for [`Solver::ask`](crate::Solver::ask). Clones share it.
///
/// `Input::from` takes a [`Polynomial`], a [`Family`], each of the [`families`](crate::families), and what
/// [`io`](crate::io) has read. [`Input::new`] takes a type of your own.
///
/// ```
/// use allroots::{Input, Polynomial, Solver, families::MandelbrotCenters};
///
/// let inputs: [Input; 2] = ["x^3 - 2".parse::<Polynomial>()?.into(), MandelbrotCenters::new(5)?.into()];
/// for input in &inputs {
///     assert_eq!(Solver::new().ask(input).roots()?.degree(), input.degree());
/// }
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone)]
pub struct Input {
    pub(super) polynomial: Erased,
    pub(super) kind: Kind,
    pub(crate) fraction: Option<Fraction>,
}

/// A way to the coefficients of a formula, up to a constant factor.
pub(crate) type Expansion = Arc<dyn Fn() -> Result<Polynomial, Error> + Send + Sync>;

/// A way to the numerator and the denominator of a function as it was written, before they were multiplied out or
/// reduced.
pub(crate) type Fraction = Arc<dyn Fn() -> Result<(Program, Option<Program>), Error> + Send + Sync>;

/// What some questions need to know beyond the values of the polynomial.
#[derive(Clone)]
pub(super) enum Kind {
    Coefficients(Arc<Polynomial>),
    /// A formula, with a way to multiply it out.
    Expandable(Expansion),
    Series(Arc<BasisSeries>),
    Mandelbrot(MandelbrotCenters),
    Periodic(PeriodicPoints),
    Misiurewicz(Misiurewicz),
    Other,
}

impl Input {
    /// The input for any polynomial. Prefer `Input::from` for the library's own types, since only then are
    /// [`exact_type`](crate::Question::exact_type) and [`uncertainty`](crate::Question::uncertainty) open to them.
    pub fn new(p: impl Evaluable + Send + 'static) -> Self {
        Self::of(p, Kind::Other)
    }

    fn of(p: impl Evaluable + Send + 'static, kind: Kind) -> Self {
        Self { polynomial: Erased(Arc::new(p)), kind, fraction: None }
    }

    /// A formula whose coefficients `multiply_out` gives, up to a constant factor.
    pub(crate) fn expandable(
        formula: Family,
        multiply_out: impl Fn() -> Result<Polynomial, Error> + Send + Sync + 'static,
    ) -> Self {
        Self::of(formula, Kind::Expandable(Arc::new(multiply_out)))
    }

    /// The degree that the polynomial states.
    pub fn degree(&self) -> u64 {
        self.polynomial.degree()
    }

    /// Whether all coefficients are known to be real.
    pub fn is_real(&self) -> bool {
        self.polynomial.is_real()
    }
}

impl From<Polynomial> for Input {
    fn from(p: Polynomial) -> Self {
        let shared = Arc::new(p);
        Self {
            polynomial: Erased(shared.clone()),
            kind: Kind::Coefficients(shared),
            fraction: None,
        }
    }
}

impl From<Family> for Input {
    fn from(p: Family) -> Self {
        let kind =
            p.series().cloned().map(Kind::Series).or(p.expansion.clone().map(Kind::Expandable));
        Self { fraction: p.fraction.clone(), ..Self::of(p, kind.unwrap_or(Kind::Other)) }
    }
}

impl From<QuadraticComposition> for Input {
    fn from(p: QuadraticComposition) -> Self {
        Self::new(p)
    }
}

impl From<MandelbrotCenters> for Input {
    fn from(p: MandelbrotCenters) -> Self {
        Self::of(p, Kind::Mandelbrot(p))
    }
}

impl From<PeriodicPoints> for Input {
    fn from(p: PeriodicPoints) -> Self {
        Self::of(p, Kind::Periodic(p))
    }
}

impl From<Misiurewicz> for Input {
    fn from(p: Misiurewicz) -> Self {
        Self::of(p, Kind::Misiurewicz(p))
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Input").field("degree", &self.degree()).finish_non_exhaustive()
    }
}

/// A polynomial without its type. It solves as the polynomial does, since the solver needs only its form.
#[derive(Clone)]
pub(super) struct Erased(Arc<dyn AnyEvaluable>);

/// The part of [`Evaluable`] that a trait object can have.
trait AnyEvaluable: Send + Sync {
    fn any_degree(&self) -> u64;
    fn any_root_disk(&self) -> Disk;
    fn any_newton_ratio(&self, z: Complex64) -> Complex64;
    fn any_is_real(&self) -> bool;
    fn any_prepared(&self) -> Result<Prepared<'_>, Error>;
}

impl<P: Evaluable + Send> AnyEvaluable for P {
    fn any_degree(&self) -> u64 {
        self.degree()
    }
    fn any_root_disk(&self) -> Disk {
        self.root_disk()
    }
    fn any_newton_ratio(&self, z: Complex64) -> Complex64 {
        self.newton_ratio(z)
    }
    fn any_is_real(&self) -> bool {
        self.is_real()
    }
    fn any_prepared(&self) -> Result<Prepared<'_>, Error> {
        prepare(self)
    }
}

impl Evaluable for Erased {
    fn degree(&self) -> u64 {
        self.0.any_degree()
    }
    fn root_disk(&self) -> Disk {
        self.0.any_root_disk()
    }
    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        self.0.any_newton_ratio(z)
    }
    fn is_real(&self) -> bool {
        self.0.any_is_real()
    }
    const MAY_BE_CUSTOM: bool = false;

    fn prepared(&self) -> Option<Result<Prepared<'_>, Error>> {
        Some(self.0.any_prepared())
    }
}
