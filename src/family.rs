//! A polynomial that is one closure.

use crate::answer::Roots;
use crate::arithmetic::Scalar;
use crate::driver::{derived_root_disk, find_all_roots};
use crate::enclosure::{BasisSeries, Enclosure, Evaluable, Prepared, Program, Term};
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
}

#[derive(Clone)]
enum Source {
    Program(Arc<Program>),
    Series(Arc<BasisSeries>),
}

impl Family {
    /// Records what the closure does to the variable. It is called twice, and never again.
    ///
    /// # Errors
    /// [`Error::ZeroPolynomial`], [`Error::NotFinite`] or [`Error::InvalidConstant`] for a constant,
    /// [`Error::FormulaNotRepeatable`] and [`Error::FormulaTooLarge`].
    pub fn new(mut formula: impl FnMut(Term) -> Term) -> Result<Self, Error> {
        Self::of(Program::record_twice(&mut formula)?)
    }

    /// Its formula. Only a series that is too long has none.
    pub(crate) fn recorded(&self) -> Result<&Program, &Error> {
        match &self.source {
            Source::Program(program) => Ok(program),
            Source::Series(series) => series.recorded().as_ref(),
        }
    }

    pub(crate) fn series(&self) -> Option<&Arc<BasisSeries>> {
        if let Source::Series(series) = &self.source { Some(series) } else { None }
    }

    pub(crate) fn of(program: Program) -> Result<Self, Error> {
        let degree = program.checked_shape()?.degree_bound;
        Ok(Self { source: Source::Program(program.into()), degree, root_disk: None })
    }

    pub(crate) fn of_basis_series(series: BasisSeries) -> Self {
        let degree = series.coefficients().degree();
        Self { source: Source::Series(series.into()), degree, root_disk: None }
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
        }
    }

    fn prepared(&self) -> Option<Result<Prepared<'_>, Error>> {
        Some(match self.source.clone() {
            Source::Program(program) => program.prepared(self.degree, self.root_disk),
            Source::Series(series) => Ok(series.prepared(self.degree, self.root_disk)),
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
