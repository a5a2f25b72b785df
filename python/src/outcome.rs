//! The disks of an answer as columns of `f64`, and as decimals where those are too short.

use crate::errors::{Shortfall, message};
use crate::kept::Kept;
use crate::worker::Context;
use allroots::io::{Format, Listing};
use allroots::{AnswerVisitor, Complex64, Disk, Error, Root, Roots, Scalar, StepReport};
use numpy::IntoPyArray;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use std::any::TypeId;

/// One entry for each disk.
#[derive(Default)]
pub struct Columns {
    pub values: Vec<Complex64>,
    pub radii: Vec<f64>,
    pub multiplicities: Vec<i64>,
}

impl Columns {
    pub fn with_capacity(disks: usize) -> Self {
        Self {
            values: Vec::with_capacity(disks),
            radii: Vec::with_capacity(disks),
            multiplicities: Vec::with_capacity(disks),
        }
    }

    pub fn push(&mut self, (value, radius): (Complex64, f64), multiplicity: u64) {
        self.values.push(value);
        self.radii.push(radius);
        self.multiplicities.push(multiplicity as i64);
    }

    pub fn into_arrays(self, py: Python) -> PyResult<Bound<PyAny>> {
        (
            self.values.into_pyarray(py),
            self.radii.into_pyarray(py),
            self.multiplicities.into_pyarray(py),
        )
            .into_bound_py_any(py)
    }
}

fn is_f64<T: Scalar>() -> bool {
    TypeId::of::<T>() == TypeId::of::<f64>()
}

/// A disk in `f64` that contains the given one.
///
/// Each conversion is off by less than the gap to the next `f64`, and each sum is rounded up by hand. The smallest
/// normal number covers what underflow may lose.
pub fn disk_in_f64<T: Scalar>(Disk { center, radius }: &Disk<T>) -> (Complex64, f64) {
    let value = Complex64::new(center.re.to_f64(), center.im.to_f64());
    let is_float = |exact: &T, float: f64| *exact == T::from_f64(float, f64::MANTISSA_DIGITS);
    let is_exact = || {
        is_float(radius, 0.0) && is_float(&center.re, value.re) && is_float(&center.im, value.im)
    };
    if is_f64::<T>() || is_exact() {
        return (value, radius.to_f64());
    }
    let gap = |part: f64| (part.abs() * f64::EPSILON).next_up();
    let errors = [gap(value.re), gap(value.im), 8.0 * f64::MIN_POSITIVE];
    (value, errors.iter().fold(radius.to_f64().next_up(), |sum, error| (sum + error).next_up()))
}

pub fn in_f64<T: Scalar>(root: &Root<T>) -> (Complex64, f64) {
    disk_in_f64(&Disk::new(root.value(), root.radius()))
}

/// All disks, or the real roots in an interval.
pub fn listing<T: Scalar>(
    roots: &Roots<T>,
    real: Option<(f64, f64)>,
) -> Result<Listing<'_, T>, Error> {
    real.map_or_else(|| Ok(Listing::all(roots)), |(low, high)| Listing::real_in(roots, low..=high))
}

/// The number of real roots in each disk on the axis that holds several roots, in order.
pub fn real_counts<T: Scalar>(disks: &[Root<T>], real_roots: &[Root<T>]) -> Vec<u64> {
    let mut real_roots = real_roots.iter().peekable();
    let mut counts = Vec::new();
    for disk in disks.iter().filter(|disk| disk.is_real()) {
        let real = real_roots.next_if(|real| real.value() == disk.value());
        counts.extend((disk.multiplicity() > 1).then(|| real.map_or(0, Root::multiplicity)));
    }
    counts
}

/// What `Answer` in `_answer.py` is made from.
#[derive(Default)]
pub struct Outcome {
    pub columns: Columns,
    /// CSV, if the scalar is wider than `f64`.
    decimals: Option<String>,
    degree: u64,
    is_proved: bool,
    /// The places of the disks that are centered on the real axis, if the real roots are proved.
    on_axis: Vec<usize>,
    real_counts: Vec<u64>,
    why_not_real: Option<String>,
    steps: Vec<StepReport>,
    pub kept: Option<Kept>,
    pub shortfall: Option<Shortfall>,
}

/// Makes the outcome of all disks, or of the real roots in an interval.
pub struct Reader<'a> {
    pub real: Option<(f64, f64)>,
    pub context: &'a Context,
}

impl AnswerVisitor for Reader<'_> {
    type Output = Result<Outcome, Error>;

    fn visit<T: Scalar>(self, roots: &Roots<T>) -> Self::Output {
        Outcome::new(roots, self.real, self.context)
    }
}

impl Outcome {
    /// A run that fell short and has no disks.
    pub fn without_disks(degree: u64) -> Self {
        let why_not_real =
            Some("the run fell short, so no root is proved real; let it finish".into());
        Self { degree, why_not_real, ..Self::default() }
    }

    fn new<T: Scalar>(
        roots: &Roots<T>,
        real: Option<(f64, f64)>,
        context: &Context,
    ) -> Result<Self, Error> {
        let listing = listing(roots, real)?;
        let disks = listing.disks();
        let mut outcome = Self {
            columns: Columns::with_capacity(disks.len()),
            degree: roots.degree(),
            is_proved: roots.is_proved(),
            steps: roots.report().steps().to_vec(),
            ..Self::default()
        };
        disks.iter().for_each(|root| outcome.columns.push(in_f64(root), root.multiplicity()));
        match if real.is_some() { Ok(disks.to_vec()) } else { roots.real_roots() } {
            Ok(real_roots) => {
                outcome.on_axis =
                    (0..disks.len()).filter(|&place| disks[place].is_real()).collect();
                outcome.real_counts = real_counts(disks, &real_roots);
            }
            Err(error) => outcome.why_not_real = Some(message(&error)),
        }
        if !is_f64::<T>() {
            let mut text = Vec::new();
            context
                .on_own_pool(|| listing.write(Format::Csv, &mut text))?
                .expect("a `Vec` takes any text");
            outcome.decimals = Some(String::from_utf8(text).expect("decimals are ASCII"));
        }
        Ok(outcome)
    }

    /// The number of roots that are proved real.
    pub fn real_count(&self) -> u64 {
        (self.on_axis.len() - self.real_counts.len()) as u64 + self.real_counts.iter().sum::<u64>()
    }

    pub fn into_tuple(self, py: Python) -> PyResult<Bound<PyAny>> {
        let real = (self.on_axis, self.real_counts, self.why_not_real);
        let step = |step: &StepReport| {
            let (name, reason, seconds) = (step.name(), step.reason(), step.time().as_secs_f64());
            (
                name,
                reason,
                step.precision(),
                step.work(),
                seconds,
                step.roots_gained(),
                step.has_finished(),
            )
        };
        (
            self.columns.into_arrays(py)?,
            self.decimals,
            self.degree,
            self.is_proved,
            real,
            self.steps.iter().map(step).collect::<Vec<_>>(),
            self.kept,
            self.shortfall,
        )
            .into_bound_py_any(py)
    }
}
