//! A polynomial that has been checked and is ready for one run.

use super::charts::DenseFactor;
use super::custom::Custom;
use super::form::{Facts, Form};
use super::polynomial::{Coefficients, split, splitting_work};
use super::step_bounds::{Sealed, StepBounds};
use super::{Evaluable, Factor, MAX_LENGTH, Polynomial, Program, Tier};
use crate::arithmetic::{Backend, Ball, Precision, ZeroTest, in_default_mode};
use crate::support::{
    Disk, Error, Halt, Limits, MAX_DEGREE, Meter, Resources, Workers, check_finite,
};
use num_complex::{Complex, Complex64};
use std::ops::Deref;
use std::sync::OnceLock;

/// The limits are checked, and evaluations booked, at least once for this many points.
const MAX_BATCH: usize = 512;
/// A batch is cut down to about this many operations on `f64`, so that limits are met promptly.
const BATCH_WORK: usize = 1 << 22;
/// The root disk stays within this factor of 1, so that circles far around it are in range.
const MAX_SCALE: f64 = 1e290;

/// What the search and the proof know of a polynomial. Every evaluation passes through here, and is
/// booked on the meter.
pub struct Problem<'a> {
    form: Box<dyn Form + 'a>,
    facts: Facts,
    stated_disk: Option<Disk>,
    /// The disk for the search, if that is not the stated one.
    search_disk: OnceLock<Disk>,
    /// The exact coefficients of a formula, once they have been computed.
    expansion: OnceLock<Polynomial>,
    /// The factors of the exact coefficients with their powers, once they have been sought. There are none
    /// unless one is repeated.
    factors: OnceLock<Vec<(u64, Polynomial)>>,
    is_zero_order_exact: OnceLock<bool>,
    pub backend: Backend,
    pub meter: Meter,
    /// Approximations that the polynomial itself offers.
    pub starting_points: Vec<Complex64>,
}

/// The facts can be read as fields, but not changed.
impl Deref for Problem<'_> {
    type Target = Facts;

    fn deref(&self) -> &Facts {
        &self.facts
    }
}

impl<'a> Problem<'a> {
    /// Checks the polynomial. For a list of coefficients that is left to
    /// [`check_ratios`](Self::check_ratios), since its usual search needs no ratios.
    pub fn new<P: Evaluable>(p: &'a P, backend: Backend, meter: Meter) -> Result<Self, Error> {
        if let Some(polynomial) = in_default_mode(|| p.as_any()).and_then(|p| p.downcast_ref()) {
            return Ok(Self::of_coefficients(polynomial, backend, meter));
        }
        let (degree, disk) =
            (in_default_mode(|| p.degree()), in_default_mode(|| p.stated_root_disk()));
        if degree > MAX_DEGREE {
            return Err(Error::DegreeTooLarge);
        }
        let program = in_default_mode(|| p.program()).transpose()?;
        disk.map_or(Ok(()), check_disk)?;
        let starting_points = in_default_mode(|| p.starting_points());
        check_finite(&starting_points)?;
        let (facts, form): (_, Box<dyn Form>) = match program {
            Some(program) => program.into_form(degree)?,
            None => (Custom(p).facts(degree, disk.unwrap_or(unit_disk())), Box::new(Custom(p))),
        };
        Ok(Self { stated_disk: disk, starting_points, ..Self::of(form, facts, backend, meter) })
    }

    fn of_coefficients(polynomial: &'a Polynomial, backend: Backend, meter: Meter) -> Self {
        let form = Coefficients(polynomial);
        let facts = form.facts();
        Self::of(Box::new(form), facts, backend, meter)
    }

    fn of(form: Box<dyn Form + 'a>, facts: Facts, backend: Backend, meter: Meter) -> Self {
        Self {
            form,
            facts,
            stated_disk: None,
            search_disk: OnceLock::new(),
            expansion: OnceLock::new(),
            factors: OnceLock::new(),
            is_zero_order_exact: OnceLock::new(),
            backend,
            meter,
            starting_points: Vec::new(),
        }
    }

    /// The problem on the best back end, with no limits, and ready for ratios.
    pub fn unlimited<P: Evaluable>(p: &'a P) -> Result<Self, Error> {
        let problem = Self::new(p, Backend::detect(), Meter::start(Limits::default()))?;
        problem.check_ratios().map(|()| problem)
    }

    /// Checks that p/p′ can be evaluated around the root disk. Otherwise ratios are NaN.
    pub fn check_ratios(&self) -> Result<(), Error> {
        self.form.program().transpose()?;
        self.coefficients().map_or(Ok(()), |_| check_disk(self.root_disk()))
    }

    /// What work on this problem runs on.
    pub fn resources(&self, workers: Workers) -> Resources<'_> {
        Resources { backend: self.backend, workers, meter: &self.meter }
    }

    /// The disk that the user says holds all roots, enlarged to have a real center if the polynomial is real.
    pub fn stated_disk(&self) -> Option<Disk> {
        self.stated_disk.map(|disk| match self.is_real {
            true => Disk::new(disk.center.re.into(), disk.radius + disk.center.im.abs()),
            false => disk,
        })
    }

    /// The disk in which roots are sought. No proof depends on it.
    pub fn root_disk(&self) -> Disk {
        match self.coefficients() {
            Some(polynomial) => *self.search_disk.get_or_init(|| polynomial.root_disk()),
            None => self.search_disk.get().copied().or(self.stated_disk()).unwrap_or(unit_disk()),
        }
    }

    /// Sets that disk, once, before the search. For a real polynomial its center must be real.
    pub fn search_in(&self, disk: Disk) {
        self.search_disk.get_or_init(|| disk);
    }

    /// Whether the exact coefficients are known, after so many nanoseconds of `work` on those of a formula.
    pub fn expand(&self, work: u64) -> Result<bool, Halt> {
        if self.exact().is_none() {
            let program = self.program().filter(|program| program.expansion_work() <= work);
            let expand = || program.map_or(Ok(None), |program| program.expansion(&self.meter));
            let expansion = self.meter.within(work, expand)?.flatten();
            // The other factors have to add up with the roots at 0 to the degree of the gate.
            let agrees = |exact: &Polynomial| {
                Some(exact.degree()) == self.degree_bound && exact.zero_order() == self.zero_order
            };
            expansion.filter(agrees).map(|exact| self.expansion.set(exact));
            self.meter.charge(0)?;
        }
        Ok(self.exact().is_some())
    }

    /// Its coefficients, if they were given or have been computed.
    pub fn exact(&self) -> Option<&Polynomial> {
        self.coefficients().or(self.expansion.get())
    }

    /// The operations that evaluate it, if it has any.
    pub fn program(&self) -> Option<&Program> {
        self.form.program()?.ok()
    }

    /// Its coefficients, if it is given by them.
    pub fn coefficients(&self) -> Option<&Polynomial> {
        self.form.coefficients()
    }

    /// Whether it is proved that 0 is a root of no higher order than `zero_order`.
    pub fn is_zero_order_exact(&self) -> bool {
        *self.is_zero_order_exact.get_or_init(|| self.form.is_zero_order_exact(&self.facts))
    }

    /// The polynomial less its roots at 0, if it has others, and if its values can be had to any accuracy.
    pub fn whole_factor(&self) -> Option<Factor<'_>> {
        let has_others = self.degree_bound.is_some_and(|degree| degree > self.zero_order);
        let values = || match self.expansion.get() {
            Some(exact) => Some(exact.clone().into_values()),
            None => self.form.values(&self.facts),
        };
        Some(Factor::new(has_others.then(values)??, 1))
    }

    /// Looks for repeated factors of the exact coefficients, if about so many nanoseconds of `work` are
    /// enough to see whether there are any.
    pub fn split(&self, work: u64) -> Result<(), Halt> {
        let fits =
            |exact: &&Polynomial| (1..=1 << 30).contains(&(exact.degree() - exact.zero_order()));
        if let Some(polynomial) = self.exact().filter(fits).filter(|_| self.factors.get().is_none())
            && splitting_work(polynomial) <= work
        {
            let factors = split(polynomial, &self.meter)?;
            self.factors.get_or_init(|| factors);
        }
        Ok(())
    }

    /// Whether [`split`](Self::split) has found a repeated factor.
    pub fn is_split(&self) -> bool {
        self.factors.get().is_some_and(|factors| !factors.is_empty())
    }

    /// Factors without multiple roots, whose powers multiply to the whole factor. It is `None` unless
    /// exact coefficients show that some factor is repeated.
    pub fn repeated_factors(&self) -> Result<Option<Vec<Factor<'static>>>, Halt> {
        self.split(u64::MAX)?;
        let factor =
            |(power, factor): &(u64, Polynomial)| Factor::new(factor.clone().into_values(), *power);
        Ok(self.is_split().then(|| self.factors.get().into_iter().flatten().map(factor).collect()))
    }

    /// What to build charts of: the factors that were split off, or else the coefficients as a whole.
    pub fn dense_factors(&self) -> Vec<DenseFactor<'_>> {
        let whole = self.exact().filter(|_| !self.is_split()).map(|exact| (1, exact));
        let factors =
            self.factors.get().into_iter().flatten().map(|(power, factor)| (*power, factor));
        let fits = |(_, p): &(u64, &Polynomial)| {
            (1..MAX_LENGTH as u64).contains(&(p.degree() - p.zero_order()))
        };
        factors
            .chain(whole)
            .filter(fits)
            .map(|(power, factor)| DenseFactor::new(factor, power))
            .collect()
    }

    /// The factor (z − `root`)^`power`, if exact arithmetic shows at little cost that it divides a formula.
    pub fn linear_factor(&self, root: f64, power: u64) -> Option<Factor<'static>> {
        let linear = Polynomial::from_ascending([-root, 1.0]).ok().filter(|_| root != 0.0)?;
        // Every factor divides 0, whose roots must never be proved.
        let program = self.program().filter(|program| program.zero_test() == ZeroTest::NonZero)?;
        let divides = program.vanishes_at(root.into(), power);
        divides.then(|| Factor::new(linear.into_values(), power))
    }

    fn batch<T: Tier>(&self, points: &[Complex<T>]) -> usize {
        let precision = points.first().map_or(Precision::DOUBLE, Precision::of);
        let words = precision.bits() as usize / 32;
        // Only `f64` and double-double have lanes to fill.
        let least = if precision < Precision::LEAST_MULTIPLE { 16 } else { 1 };
        let length = self.program().map_or(1, Program::length).max(1);
        (BATCH_WORK / length.saturating_mul(words * words)).clamp(least, MAX_BATCH)
    }

    /// p/p′ at each point.
    pub fn ratios<T: Tier>(
        &self,
        points: &[Complex<T>],
        out: &mut [Complex<T>],
    ) -> Result<(), Halt> {
        let batch = self.batch(points);
        for (points, out) in points.chunks(batch).zip(out.chunks_mut(batch)) {
            self.meter.charge(points.len())?;
            T::part_of(&*self.form).ratios(self.backend, points, out);
        }
        Ok(())
    }

    /// Balls that hold p⁽ʲ⁾/j! on all of `disk`, for j from 0 to `order`, if the form has them.
    pub fn taylor<T: Tier>(
        &self,
        disk: Ball<T>,
        order: usize,
    ) -> Result<Option<Vec<Ball<T>>>, Halt> {
        self.meter.charge(1)?;
        Ok(T::part_of(&*self.form).taylor(disk, order))
    }
}

impl Sealed for Problem<'_> {}

impl<T: Tier> StepBounds<T> for Problem<'_> {
    fn step_bounds(&self, centers: &[Complex<T>], radii: &[T::Size]) -> Result<Vec<T::Size>, Halt> {
        debug_assert_eq!(centers.len(), radii.len());
        let mut bounds = vec![f64::INFINITY.into(); centers.len()];
        let batch = self.batch(centers);
        let disks = centers.chunks(batch).zip(radii.chunks(batch));
        for ((centers, radii), out) in disks.zip(bounds.chunks_mut(batch)) {
            self.meter.charge(centers.len())?;
            T::part_of(&*self.form).step_bounds(self.backend, centers, radii, out);
        }
        Ok(bounds)
    }
}

fn unit_disk() -> Disk {
    Disk::about_origin(1.0)
}

fn check_disk(disk: Disk) -> Result<(), Error> {
    let is_valid =
        (1.0 / MAX_SCALE..=MAX_SCALE).contains(&disk.radius) && disk.center.norm() <= MAX_SCALE;
    if is_valid { Ok(()) } else { Err(Error::InvalidDisk) }
}
