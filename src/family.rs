//! A polynomial that is one closure.

use crate::answer::Roots;
use crate::arithmetic::{Constant, Scalar, in_default_mode};
use crate::ask::{Expansion, Fraction};
use crate::driver::{derived_root_disk, find_all_roots};
use crate::enclosure::{
    BasisSeries, Enclosure, Evaluable, MAX_LENGTH, Polynomial, Prepared, Program, Record, Term,
};
use crate::io::{Definition, top_and_bottom, zeros_of};
use crate::support::{Disk, Error};
use num_complex::{Complex, Complex64};
use std::fmt;
use std::sync::Arc;

/// All roots of the polynomial that a closure computes, proved, with the default options.
///
/// The closure gets the variable as a [`Term`]. Its degree and the disk of its roots are derived. For other
/// options, give a [`Family`] to a [`Solver`](crate::Solver).
///
/// ```
/// let roots = allroots::roots_of(|z| (0..10).fold(z, |w, _| w * w + z))?;
/// assert!(roots.is_proved());
/// assert_eq!(roots.len(), 1024);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// Those of [`Family::new`] and of [`find_all_roots`].
pub fn roots_of(formula: impl FnMut(Term) -> Term) -> Result<Roots, Error> {
    find_all_roots(&Family::new(formula)?)
}

/// A polynomial that was recorded from a closure. It needs no degree and no root disk.
///
/// ```
/// use allroots::{Family, Solver};
///
/// let legendre = Family::new(|x| {
///     let step = |(old, y), k: u32| (y, (x * y * (2 * k + 1) - old * k) / (k + 1));
///     (1..200).fold((x.constant(1), x), step).1
/// })?;
/// assert_eq!(legendre.degree(), 200);
/// assert_eq!(Solver::new().digits(14).solve(&legendre)?.real_roots()?.len(), 200);
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone)]
pub struct Family {
    source: Source,
    degree: u64,
    root_disk: Option<Disk>,
    /// A quotient has these two, as an expression does.
    pub(crate) expansion: Option<Expansion>,
    pub(crate) fraction: Option<Fraction>,
}

// The closures of a quotient are the library's own, and change nothing that a panic could leave half done.
impl std::panic::UnwindSafe for Family {}
impl std::panic::RefUnwindSafe for Family {}

#[derive(Clone)]
enum Source {
    Program(Arc<Program>),
    Series(Arc<BasisSeries>),
    /// The numerator of a quotient, where exact algebra has multiplied it out.
    Coefficients(Arc<Polynomial>),
}

impl Family {
    /// Records what the closure does to the variable. It is called twice, and never again.
    ///
    /// If it divides by terms, the polynomial is its numerator in lowest terms. So the roots are the zeros of the
    /// function, and none is a pole that cancels.
    ///
    /// ```
    /// // The points of period 1 or 2 of Newton's map for z³ − 1.
    /// let newton = |z: allroots::Term| z - (z.pow(3) - 1) / (3 * z * z);
    /// assert_eq!(allroots::roots_of(|z| newton(newton(z)) - z)?.len(), 9);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::ZeroPolynomial`], [`Error::NotFinite`] or [`Error::InvalidConstant`] for a constant,
    /// [`Error::FormulaNotRepeatable`] and [`Error::FormulaTooLarge`]. For a quotient also
    /// [`Error::ZeroDenominator`] and [`Error::UndecidedCancellation`].
    pub fn new(mut formula: impl FnMut(Term) -> Term) -> Result<Self, Error> {
        Self::of_record(Record::of_repeatable(&mut formula)?)
    }

    fn of_record(record: Record) -> Result<Self, Error> {
        if !record.has_quotient() {
            return Self::of(Program::new(record)?);
        }
        let (definition, expansion) = in_default_mode(|| zeros_of(&record))?;
        let family = match definition {
            Definition::Formula(family) => family,
            Definition::Coefficients(list) => {
                Self::of_source(list.degree(), Source::Coefficients(list.into()))
            }
        };
        let fraction: Fraction = Arc::new(move || top_and_bottom(&record));
        Ok(Self { expansion: Some(expansion), fraction: Some(fraction), ..family })
    }

    fn of_source(degree: u64, source: Source) -> Self {
        Self { source, degree, root_disk: None, expansion: None, fraction: None }
    }

    /// The polynomial a₀ + a₁z + a₂z² + …, for coefficients that may be irrational [`Constant`]s. Rational ones are
    /// quicker to solve as a [`Polynomial`].
    ///
    /// ```
    /// use allroots::{Constant, Family, find_all_roots};
    ///
    /// // A density of states that is given by its logarithms.
    /// let family = Family::from_ascending([800.0, 803.5, 804.0, 801.0].map(|log| Constant::from(log).exp()))?;
    /// assert_eq!(find_all_roots(&family)?.count(), 3);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`new`](Self::new), [`Error::NoCoefficients`] and [`Error::TooManyCoefficients`].
    pub fn from_ascending(
        coefficients: impl IntoIterator<Item: Into<Constant>>,
    ) -> Result<Self, Error> {
        let list: Vec<Constant> =
            coefficients.into_iter().take(MAX_LENGTH + 1).map(Into::into).collect();
        match list.len() {
            0 => Err(Error::NoCoefficients),
            1..=MAX_LENGTH => {
                Self::new(|z| z.horner(list.iter().enumerate().map(|(k, a)| (k as u64, a))))
            }
            _ => Err(Error::TooManyCoefficients),
        }
    }

    /// Its formula. Only a series or a list that is too long has none.
    pub(crate) fn recorded(&self) -> Result<&Program, &Error> {
        match &self.source {
            Source::Program(program) => Ok(program),
            Source::Series(series) => series.recorded().as_ref(),
            Source::Coefficients(list) => list.recorded().as_ref(),
        }
    }

    pub(crate) fn series(&self) -> Option<&Arc<BasisSeries>> {
        if let Source::Series(series) = &self.source { Some(series) } else { None }
    }

    pub(crate) fn of(program: Program) -> Result<Self, Error> {
        Ok(Self::of_source(program.checked_shape()?.degree_bound, Source::Program(program.into())))
    }

    pub(crate) fn of_basis_series(series: BasisSeries) -> Self {
        Self::of_source(series.coefficients().degree(), Source::Series(series.into()))
    }

    /// States the degree. A run then fails unless that is the true one.
    #[must_use]
    pub fn with_degree(self, degree: u64) -> Self {
        Self { degree, ..self }
    }

    /// States a disk that holds all roots. A run then fails if it proves a root outside.
    #[must_use]
    pub fn with_root_disk(self, disk: Disk) -> Self {
        Self { root_disk: Some(disk), ..self }
    }

    /// The degree that was stated, or else the one that the leading terms give. That is too high only if
    /// they cancel in a way that exact arithmetic cannot follow, as √2·√3 − √6 does. It stops at `u64::MAX`.
    pub fn degree(&self) -> u64 {
        self.degree
    }
}

impl Evaluable for Family {
    fn degree(&self) -> u64 {
        self.degree
    }

    /// The disk that was stated, or else one that is derived at each call.
    fn root_disk(&self) -> Disk {
        self.root_disk.unwrap_or_else(|| derived_root_disk(self))
    }

    fn newton_ratio(&self, z: Complex64) -> Complex64 {
        self.precise_newton_ratio(&z).unwrap_or(Complex64::new(f64::NAN, f64::NAN))
    }

    fn newton_ratios(&self, points: &[Complex64], ratios: &mut [Complex64]) {
        Program::ratios_or_nan(self.recorded(), points, ratios);
    }

    fn precise_newton_ratio<T: Scalar>(&self, z: &Complex<T>) -> Option<Complex<T>> {
        Some(self.recorded().ok()?.ratio_at(z))
    }

    fn enclose<T: Scalar>(&self, disk: &Disk<T>) -> Option<Enclosure<T>> {
        Some(self.recorded().ok()?.enclosure_on(disk))
    }

    fn is_real(&self) -> bool {
        match &self.source {
            Source::Program(program) => program.is_real(),
            Source::Series(series) => series.coefficients().is_real(),
            Source::Coefficients(list) => list.is_real(),
        }
    }

    const MAY_BE_CUSTOM: bool = false;

    fn prepared(&self) -> Option<Result<Prepared<'_>, Error>> {
        Some(match &self.source {
            Source::Program(program) => program.clone().prepared(self.degree, self.root_disk),
            Source::Series(series) => Ok(series.clone().prepared(self.degree, self.root_disk)),
            Source::Coefficients(list)
                if self.degree == list.degree() && self.root_disk.is_none() =>
            {
                list.prepared()?
            }
            // Only a formula checks what was stated.
            Source::Coefficients(list) => list
                .recorded()
                .clone()
                .and_then(|it| Arc::new(it).prepared(self.degree, self.root_disk)),
        })
    }
}

crate::enclosure::evaluable_behind_pointers!(<> Family);

impl fmt::Debug for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Family")
            .field("degree", &self.degree)
            .field("root_disk", &self.root_disk)
            .finish_non_exhaustive()
    }
}
