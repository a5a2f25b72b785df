//! A polynomial that has been checked and is ready for one run.

use super::charts::DenseFactor;
use super::form::{Facts, Form};
use super::forms::prepare;
use super::polynomial::{split, splitting_work};
use super::step_bounds::{Sealed, StepBounds};
use super::{
    BasisSeries, CircleList, Costs, Evaluable, Factor, Footprint, MAX_LENGTH, Polynomial, Prepared,
    Program, TaylorTerms, Tier, WrittenFactor,
};
use crate::arithmetic::{
    Backend, Ball, Kind, Precision, Rational, Wide, ZeroTest, in_default_mode,
};
use crate::exact::ExactPolynomial;
use crate::support::{
    Disk, Error, Halt, Limits, Meter, Resources, SharedMeter, Workers, check_degree,
};
use num_bigint::BigInt;
use num_complex::{Complex, Complex64};
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

/// The limits are checked, and evaluations booked, at least once for this many points.
const MAX_BATCH: usize = 512;
/// A batch is cut down to about this much work, so that limits are met promptly.
const BATCH_WORK: u64 = 1 << 22;
/// The balls of p and p′ take about as much work as so many values of p/p′.
const BALL_FACTOR: u64 = 3;

/// What the search and the proof know of a polynomial. Every evaluation passes through here, and is
/// booked on the meter.
pub struct Problem<'a> {
    form: Arc<dyn Form + 'a>,
    facts: Facts,
    stated_disk: Option<Disk>,
    /// The disk for the search, if that is not the stated one.
    search_disk: OnceLock<Disk>,
    /// The exact coefficients of a formula, once they have been computed.
    expansion: OnceLock<Polynomial>,
    /// The factors of the exact coefficients with their powers, once they have been sought. There are none
    /// unless one is repeated.
    factors: OnceLock<Vec<(u64, Polynomial)>>,
    written_factors: OnceLock<Vec<WrittenFactor>>,
    shows_power: OnceLock<bool>,
    is_zero_order_exact: OnceLock<bool>,
    is_circle_list: bool,
    pub backend: Backend,
    pub meter: SharedMeter<'a>,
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
    pub fn new(p: &'a impl Evaluable, backend: Backend, meter: Meter) -> Result<Self, Error> {
        check_degree(in_default_mode(|| p.degree()))?;
        let problem = Self::of_any_degree(p, backend, meter)?;
        check_degree(problem.stated_degree).map(|()| problem)
    }

    /// The same without the limit on the degree, for a window.
    pub fn of_any_degree(
        p: &'a impl Evaluable,
        backend: Backend,
        meter: Meter,
    ) -> Result<Self, Error> {
        let prepared = meter.interruptible(|| Ok(in_default_mode(|| prepare(p))))??;
        Self::of(prepared, backend, SharedMeter::Own(meter))
    }

    /// The problem of the circle list of a series.
    pub fn of_circle_list(
        list: &'a CircleList,
        backend: Backend,
        meter: Meter,
    ) -> Result<Self, Error> {
        Ok(Self {
            is_circle_list: true,
            ..Self::of(list.prepared(), backend, SharedMeter::Own(meter))?
        })
    }

    /// Whether it is one, so that 1/z is a root of the same multiplicity as z.
    pub fn is_circle_list(&self) -> bool {
        self.is_circle_list
    }

    /// The problem whose roots are those of this formula, less `origin` and over two to the `twos`.
    pub(super) fn zoomed(&'a self, origin: &Rational, twos: i64) -> Result<Self, Halt> {
        let program = self.program().ok_or(Error::FormulaTooLarge)?;
        self.meter.spend(self.costs().zoom(Precision::new(origin.bits() as u32)))?;
        let form = Arc::new(self.meter.interruptible(|| Ok(program.about(origin, twos)?))?);
        let facts = Facts { zero_order: 0, is_real: false, ..self.facts };
        let prepared = Prepared { form, facts, stated_disk: None, starting_points: Vec::new() };
        Ok(Self::of(prepared, self.backend, SharedMeter::Borrowed(&self.meter))?)
    }

    /// The degree, however high, if it is proved.
    pub fn proved_degree(&self) -> Result<Option<BigInt>, Halt> {
        match self.degree_bound.filter(|&bound| self.is_degree_sharp && bound < u64::MAX) {
            Some(degree) => Ok(Some(degree.into())),
            None => self.meter.interruptible(|| Ok(self.program().and_then(Program::huge_degree))),
        }
    }

    fn of(prepared: Prepared<'a>, backend: Backend, meter: SharedMeter<'a>) -> Result<Self, Error> {
        let Prepared { form, facts, stated_disk, starting_points } = prepared;
        stated_disk.as_ref().map_or(Ok(()), Disk::check_as_root_disk)?;
        Ok(Self {
            form,
            facts,
            stated_disk,
            search_disk: OnceLock::new(),
            expansion: OnceLock::new(),
            factors: OnceLock::new(),
            written_factors: OnceLock::new(),
            shows_power: OnceLock::new(),
            is_zero_order_exact: OnceLock::new(),
            is_circle_list: false,
            backend,
            meter,
            starting_points,
        })
    }

    /// What its form can do, and what that costs.
    pub fn costs(&self) -> Costs {
        self.form.costs()
    }

    /// The memory that its form takes, and the coefficients that have been computed from that.
    pub fn footprint(&self) -> Footprint {
        let factors = self.factors.get().into_iter().flatten().map(|(_, factor)| factor);
        let derived = factors.chain(self.expansion.get()).map(|exact| exact.footprint().held);
        let own = self.form.footprint();
        Footprint { held: own.held + derived.sum::<u64>(), ..own }
    }

    /// The work of [`expand`](Self::expand), if that can succeed.
    pub fn expansion_work(&self) -> Option<u64> {
        self.form.expansion_work()
    }

    /// The work of [`split`](Self::split), if the exact coefficients are known.
    pub fn splitting_work(&self) -> Option<u64> {
        self.exact().map(splitting_work)
    }

    /// The problem on the best back end, with no limits, and ready for ratios.
    pub fn unlimited<P: Evaluable>(p: &'a P) -> Result<Self, Error> {
        let problem = Self::new(p, Backend::detect(), Meter::start(Limits::default()))?;
        problem.check_ratios().map(|()| problem)
    }

    /// Checks that p/p′ can be evaluated around the root disk. Otherwise ratios are NaN.
    pub fn check_ratios(&self) -> Result<(), Error> {
        self.form.program().transpose()?;
        self.coefficients().map_or(Ok(()), |_| self.root_disk().check_as_root_disk())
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
            None => self
                .search_disk
                .get()
                .copied()
                .or(self.stated_disk())
                .unwrap_or(Disk::about_origin(1.0)),
        }
    }

    /// Sets that disk, once, before the search. For a real polynomial its center must be real.
    pub fn search_in(&self, disk: Disk) {
        self.search_disk.get_or_init(|| disk);
    }

    /// Computes the exact coefficients of a formula, if it has any.
    pub fn expand(&self) -> Result<(), Halt> {
        if self.exact().is_none() {
            let expansion =
                self.program().map_or(Ok(None), |program| program.expansion(&self.meter))?;
            let list = || Ok(expansion.and_then(|exact| Polynomial::from_exact(&exact).ok()));
            let expansion = self.meter.interruptible(list)?;
            // The other factors have to add up with the roots at 0 to the degree of the gate.
            let agrees = |exact: &Polynomial| {
                Some(exact.degree()) == self.degree_bound && exact.zero_order() == self.zero_order
            };
            expansion.filter(agrees).map(|exact| self.expansion.set(exact));
            self.meter.charge(0)?;
        }
        Ok(())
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

    /// The series that it is, if its roots can be had from a circle list.
    pub fn series(&self) -> Option<&BasisSeries> {
        self.form.series()
    }

    /// Whether its coefficients are rounded, so that only charts in `f64` and double-double can prove its roots.
    pub fn is_rounded(&self) -> bool {
        self.form.rounded_list().is_some()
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

    /// Looks for repeated factors of the exact coefficients.
    pub fn split(&self) -> Result<(), Halt> {
        let fits =
            |exact: &&Polynomial| (1..=1 << 30).contains(&(exact.degree() - exact.zero_order()));
        if let Some(polynomial) = self.exact().filter(fits).filter(|_| self.factors.get().is_none())
        {
            let factors = split(polynomial, &self.meter)?;
            self.factors.get_or_init(|| factors);
        }
        Ok(())
    }

    /// The factors that [`split`](Self::split) has found, with their powers. There are none unless one is repeated.
    pub fn factors(&self) -> Option<&[(u64, Polynomial)]> {
        self.factors.get().map(Vec::as_slice)
    }

    /// Whether [`split`](Self::split) has found a repeated factor.
    pub fn is_split(&self) -> bool {
        self.factors.get().is_some_and(|factors| !factors.is_empty())
    }

    /// Factors without multiple roots, whose powers multiply to the whole factor. It is `None` unless
    /// exact coefficients show that some factor is repeated.
    pub fn repeated_factors(&self) -> Result<Option<Vec<Factor<'static>>>, Halt> {
        self.split()?;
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
            .chain(self.form.rounded_list().map(DenseFactor::rounded))
            .collect()
    }

    /// The factor `base`^`power`, if exact arithmetic shows that it divides the polynomial, and 0 is no root of it.
    pub fn proved_factor(
        &self,
        base: &ExactPolynomial,
        power: u64,
    ) -> Result<Option<Factor<'static>>, Halt> {
        // Every factor divides 0, whose roots must never be proved.
        let program = self.program().filter(|program| program.zero_test() == ZeroTest::NonZero);
        let Some(program) = program.filter(|_| base.degree() > 0 && base.order() == 0) else {
            return Ok(None);
        };
        let divides = program.is_divisible(base, power, &self.meter)?;
        let base = divides.then(|| Polynomial::from_exact(base).ok()).flatten();
        Ok(base.map(|base| Factor::new(base.into_values(), power)))
    }

    /// The factors that a formula is written with, if it is a product of sums.
    pub fn written_factors(&self) -> &[WrittenFactor] {
        self.written_factors
            .get_or_init(|| self.formula().map(Program::written_factors).unwrap_or_default())
    }

    /// Whether one of those may be repeated. That takes less work than to list them.
    pub fn shows_power(&self) -> bool {
        *self.shows_power.get_or_init(|| self.formula().is_some_and(Program::shows_power))
    }

    /// Its operations, if it is given by them and has a known degree.
    pub(super) fn formula(&self) -> Option<&Program> {
        let is_formula = self.coefficients().is_none() && self.series().is_none();
        (is_formula && self.is_degree_sharp).then(|| self.program()).flatten()
    }

    /// The problem of a written factor, without its power.
    pub fn of_factor(
        factor: &WrittenFactor,
        backend: Backend,
        meter: Meter,
    ) -> Result<Self, Error> {
        Self::of(
            factor.program.clone().prepared(factor.degree(), None)?,
            backend,
            SharedMeter::Own(meter),
        )
    }

    /// Whether exact arithmetic shows at little cost that `point` is a root of at least that order.
    pub fn vanishes_at(&self, point: &Rational, order: u64) -> Result<bool, Halt> {
        let Some(program) = self.program() else { return Ok(false) };
        self.meter.spend(program.vanishing_work(order))?;
        Ok(program.vanishes_at(point.clone(), order))
    }

    /// The most points of one batch, and the work for each.
    fn batch<T: Tier>(&self, points: &[Complex<T>]) -> (usize, u64) {
        let precision = points.first().map_or(Precision::DOUBLE, Precision::of);
        let work = self.costs().evaluation(precision);
        (((BATCH_WORK / work) as usize).clamp(lanes::<T>(), MAX_BATCH), work)
    }

    /// p/p′ at each point.
    pub fn ratios<T: Tier>(
        &self,
        points: &[Complex<T>],
        out: &mut [Complex<T>],
    ) -> Result<(), Halt> {
        let (batch, work) = self.batch(points);
        self.meter.interruptible(|| {
            for (points, out) in points.chunks(batch).zip(out.chunks_mut(batch)) {
                // Lanes that stay empty take as long as full ones.
                let paid = points.len().next_multiple_of(lanes::<T>());
                self.meter.spend(work.saturating_mul(paid as u64))?;
                self.meter.charge(points.len())?;
                T::part_of(&*self.form).ratios(self.backend, points, out);
            }
            Ok(())
        })
    }

    /// The Taylor coefficients at all points of `disk`, up to that `order`, if the form has them.
    pub fn taylor<T: Tier>(
        &self,
        disk: Ball<T>,
        order: usize,
    ) -> Result<Option<TaylorTerms<T>>, Halt> {
        let in_unit = |log_unit| {
            self.meter.spend(self.costs().taylor(order as u64, Precision::of(&disk.center)))?;
            self.meter.charge(1)?;
            let (form, unit) =
                (T::part_of(&*self.form), Wide::new(1.0, i64::from(log_unit)).to_f64());
            let terms = self.meter.interruptible(|| Ok(form.taylor(disk.clone(), order, unit)))?;
            Ok(terms.map(|terms| TaylorTerms { terms, log_unit }))
        };
        let plain = in_unit(0)?;
        plain.as_ref().and_then(TaylorTerms::smaller_log_unit).map_or(Ok(plain), in_unit)
    }
}

/// The points that are evaluated at once. It is the same for all back ends, so that they take the same steps.
const fn lanes<T: Tier>() -> usize {
    match T::KIND {
        Kind::Double => 16,
        Kind::DoubleDouble => 8,
        Kind::Multiple => 1,
    }
}

impl Sealed for Problem<'_> {}

impl<T: Tier> StepBounds<T> for Problem<'_> {
    fn step_bounds(&self, centers: &[Complex<T>], radii: &[T::Size]) -> Result<Vec<T::Size>, Halt> {
        debug_assert_eq!(centers.len(), radii.len());
        let mut bounds = vec![f64::INFINITY.into(); centers.len()];
        let (batch, work) = self.batch(centers);
        let disks = centers.chunks(batch).zip(radii.chunks(batch));
        self.meter.interruptible(|| {
            for ((centers, radii), out) in disks.zip(bounds.chunks_mut(batch)) {
                self.meter.spend(work.saturating_mul(BALL_FACTOR * centers.len() as u64))?;
                self.meter.charge(centers.len())?;
                T::part_of(&*self.form).step_bounds(self.backend, centers, radii, out);
            }
            Ok(())
        })?;
        Ok(bounds)
    }
}
