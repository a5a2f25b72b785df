//! The public entry to a run, and its options.

use super::options::Options;
use super::progress::Progress;
use super::settings::Settings;
use crate::answer::{Orbit, Region, Roots, StepReport, Verification};
use crate::arithmetic::{Backend, ComplexOps, Cutoff, Instant, Scalar, in_default_mode};
use crate::enclosure::{Evaluable, ExactPoint, Problem};
use crate::plan::Method;
use crate::proof::AsBall;
use crate::search::follow_orbits;
use crate::search::stopping::StoppingRule;
use crate::support::{CancelToken, Error, Meter, check_finite};
use num_complex::{Complex, Complex64};
use std::marker::PhantomData;
use std::ops::RangeInclusive;
use std::sync::Arc;
use std::time::Duration;

/// Finds all roots of `p` and, unless it is a black box, proves that none is missing.
///
/// The roots come in disjoint disks, whose radii are at most 10^-12 of the moduli of their centers;
/// about 10^-15 is usual. The work is about linear in the degree if p is quick to evaluate or is
/// a list of coefficients, and quadratic if those cancel in many digits. It runs on the current `rayon` pool. [`Solver`] has the options.
///
/// ```
/// use allroots::{families::MandelbrotCenters, find_all_roots};
///
/// let roots = find_all_roots(&MandelbrotCenters::new(13)?)?;
/// assert!(roots.is_proved());
/// assert_eq!(roots.len(), 4096);
/// # Ok::<(), allroots::Error>(())
/// ```
///
/// # Errors
/// As [`Solver::solve`].
pub fn find_all_roots(p: &impl Evaluable) -> Result<Roots, Error> {
    Solver::new().solve(p)
}

/// The options of a run, whose answer has the scalar `T`.
///
/// ```
/// use allroots::{DoubleDouble, Solver, families::MandelbrotCenters};
/// use std::time::Duration;
///
/// let solver = Solver::new().scalar::<DoubleDouble>().digits(25).time_limit(Duration::from_secs(60));
/// let roots = solver.solve(&MandelbrotCenters::new(3)?)?;
/// assert_eq!(format!("{:.25}", roots.as_slice()[0].value().re), "-1.7548776662466927600495089");
/// # Ok::<(), allroots::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Solver<T = f64> {
    pub(crate) options: Options,
    scalar: PhantomData<T>,
}

impl Solver {
    /// The options of [`find_all_roots`].
    pub fn new() -> Self {
        Self { options: Options::default(), scalar: PhantomData }
    }
}

impl Default for Solver {
    fn default() -> Self {
        Self::new()
    }
}

impl<T: Scalar> Solver<T> {
    /// Sets the scalar of the answer. Every root is refined in it, and roots that it cannot tell
    /// apart share one disk.
    pub fn scalar<U: Scalar>(self) -> Solver<U> {
        Solver { options: self.options, scalar: PhantomData }
    }

    /// Sets how roots are looked for. The default is [`Method::Auto`].
    pub fn method(mut self, method: impl Into<Method>) -> Self {
        self.options.method = method.into();
        self
    }

    /// Asks for radii of at most 10^-`digits` of the moduli of the centers. The default is 12.
    /// `f64` allows up to 15, `DoubleDouble` 30, and [`BigFloat`](crate::BigFloat) and `rug::Float` a million.
    /// Precision rises by itself, for the roots that need it.
    ///
    /// A root at exactly 0 has no digits, and usually gets the radius 0. Only if it cannot be decided whether
    /// 0 is a root is a disk that holds 0 accepted. Its radius is then at most 10^-`digits`, and that
    /// fraction of the radius of the root disk. This never happens for a [`Polynomial`](crate::Polynomial).
    pub fn digits(mut self, digits: u32) -> Self {
        self.options.digits = Some(digits);
        self
    }

    /// Asks for each distinct root in a disk of its own, however close they are. A multiplicity is
    /// then that of a single root. With [`BigFloat`](crate::BigFloat) the centers get the bits that this takes; a
    /// scalar that is too narrow gives [`StopReason::NotSeparated`](crate::StopReason::NotSeparated).
    ///
    /// Only exact coefficients tell a multiple root other than 0 from a cluster. A [`Polynomial`](crate::Polynomial) has
    /// them, and so has a formula with rational constants that is cheap to multiply out. Any other ends in an error.
    ///
    /// ```
    /// use allroots::{BigFloat, Polynomial, Solver};
    ///
    /// // Mignotte's x^20 − 2(1000x − 1)² has two roots that are 1e-33 apart.
    /// let p = Polynomial::from_terms([(20, 1), (2, -2_000_000), (1, 4000), (0, -2)])?;
    /// assert_eq!(Solver::new().solve(&p)?.len(), 19);
    /// assert_eq!(Solver::new().scalar::<BigFloat>().isolate(true).solve(&p)?.len(), 20);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    pub fn isolate(mut self, isolate: bool) -> Self {
        (self.options.is_isolating, self.options.allows_shared_disks) = (isolate, !isolate);
        self
    }

    /// Asks only for the roots in a region, which is then called the *window*. For a rectangle or a disk the work
    /// follows the roots inside, and the degree has no limit. The [manual](crate::manual::windows) has more.
    ///
    /// No root in the window or on its edge is left out. One that is outside is listed too if its disk meets the edge.
    /// The [degree](Roots::degree) of the answer is the number of roots that it lists. Each distinct root gets a disk
    /// of its own, unless [`isolate(false)`](Self::isolate) was called. [`ask`](Solver::ask) picks a scalar for that.
    ///
    /// ```
    /// use allroots::{Region, Solver, families::MandelbrotCenters};
    ///
    /// let window = Region::rectangle(["-1.7549", "-1.7548"], ["-0.0001", "0.0001"])?;
    /// let roots = Solver::new().window(window).solve(&MandelbrotCenters::new(300)?)?; // of 2^299 roots
    /// assert!(roots.is_proved() && roots.len() == 1);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// A run then gives [`Error::TooManyRoots`] if they do not fit, and [`Error::Interrupted`] if it stops before
    /// they are counted. [`count`](Self::count) has a region of its own, and leaves the window aside.
    pub fn window(mut self, region: Region) -> Self {
        self.options.window = Some(region);
        self
    }

    /// Asks for the digits only at the real roots in an interval, whose ends may be infinite. All other roots are
    /// still found and proved, but their disks are left as wide as they come. That saves the more, the more
    /// digits are asked. [`Roots::real_roots_in`] lists the roots that were meant. Through [`ask`](Self::ask), the
    /// other roots are not even sought where that is quicker.
    ///
    /// ```
    /// use allroots::{BigFloat, Polynomial, Solver};
    ///
    /// let p = Polynomial::from_terms([(100, 1), (1, -1), (0, -1)])?;
    /// let roots = Solver::new().scalar::<BigFloat>().digits(200).only_real(0.0..=f64::INFINITY).solve(&p)?;
    /// assert_eq!(roots.real_roots_in(0.0..=f64::INFINITY)?.len(), 1);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    pub fn only_real(mut self, interval: RangeInclusive<f64>) -> Self {
        self.options.real_range = Some(interval);
        self
    }

    /// Limits the bits to which precision is raised, from 53 to 2^24. The default is four times what
    /// the digits need, and at least 1,024. It grows with the multiplicity of a root and, for exact coefficients,
    /// to the bits that are sure to tell their roots apart.
    pub fn precision_limit(mut self, bits: u32) -> Self {
        self.options.precision_limit = Some(bits);
        self
    }

    /// Forces an instruction set. The default is [`Backend::detect`].
    pub fn backend(mut self, backend: Backend) -> Self {
        self.options.backend = Some(backend);
        self
    }

    /// Runs on a pool of its own with 1 to 4,096 threads. The default is the current `rayon` pool.
    /// The answer is the same, bit for bit, on any number of threads.
    pub fn threads(mut self, threads: usize) -> Self {
        self.options.threads = Some(threads);
        self
    }

    /// Stops before the number of [evaluations](crate::Report::evaluations) would pass `limit`.
    pub fn evaluation_limit(mut self, limit: u64) -> Self {
        self.options.limits.evaluations = Some(limit);
        self
    }

    /// Stops within a fraction of a second after `limit`. Sorting the disks that were proved takes a little longer.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.options.limits.time = Some(limit);
        self
    }

    /// Refuses at once a run whose estimated peak memory is above `bytes`, the polynomial included. A run also
    /// stops if it turns out to need more. The default is the machine's memory.
    /// A run with a store fits its work to the limit instead.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.options.limits.memory = Some(bytes);
        self
    }

    /// Stops the run when the token is cancelled.
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.options.limits.cancel = Some(token);
        self
    }

    /// Calls `observer` whenever the run enters a phase, which it does for each batch of roots, and
    /// once at the end. Calls never overlap, and the run waits for each.
    pub fn observer(mut self, observer: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.options.observers.progress = Some(Arc::new(observer));
        self
    }

    /// Calls `observer` at the end of each step. It sees the steps of every run that a call makes, also where
    /// that call returns no [`Report`](crate::Report).
    pub fn step_observer(mut self, observer: impl Fn(&StepReport) + Send + Sync + 'static) -> Self {
        self.options.observers.steps = Some(Arc::new(observer));
        self
    }

    /// Runs work that comes before a run, such as reading a file or recording a [`Family`](crate::Family), under the
    /// limits on time and memory, and the cancel token. The time that it takes is then taken off the limit.
    ///
    /// ```
    /// use allroots::{Input, Solver, io::ExpressionReader};
    /// use std::time::Duration;
    ///
    /// let mut solver = Solver::new().time_limit(Duration::from_secs(10));
    /// let expression = solver.within_limits(|| ExpressionReader::new().read("(x + 1)^99 - 2"))??;
    /// assert!(solver.ask(&Input::from(expression)).roots()?.is_proved());
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Interrupted`] if a limit is reached while `job` is in a long loop of this library. `job` is then
    /// unwound, as by a panic that prints nothing. In a program that cannot unwind, it runs to its end.
    pub fn within_limits<V>(&mut self, job: impl FnOnce() -> V) -> Result<V, Error> {
        Cutoff::begin_period();
        self.spending(|solver| {
            Ok(Meter::start(solver.options.limits.clone()).interruptible(|| Ok(job()))?)
        })
    }

    /// Takes the time of `job` off the limit.
    pub(crate) fn spending<V>(&mut self, job: impl FnOnce(&Self) -> V) -> V {
        let start = self.options.limits.time.map(|_| Instant::now());
        let result = job(self);
        self.options.limits.deduct(start.map(|start| start.elapsed()).unwrap_or_default(), 0);
        result
    }

    /// The same options, for another scalar.
    pub(crate) fn as_scalar<U: Scalar>(&self) -> Solver<U> {
        self.clone().scalar()
    }

    /// Finds all roots of `p`. `Ok` means that all are accounted for, to the digits asked.
    ///
    /// # Errors
    /// Bad options, a bad polynomial, and a degree that does not fit in memory are refused at once.
    /// Any run that falls short gives [`Error::Incomplete`], with the cause and the disks that hold.
    pub fn solve(&self, p: &impl Evaluable) -> Result<Roots<T>, Error> {
        self.options.start(p, Vec::new())
    }

    /// As [`solve`](Self::solve), but starting from roots that were found before, so that they get more
    /// digits without another search. They are proved afresh, and any that are wrong or missing are
    /// searched for. Where [`Method::Charts`] is taken, it finds all roots anew and leaves the given ones aside.
    ///
    /// ```
    /// use allroots::{BigFloat, Polynomial, Solver, find_all_roots};
    ///
    /// let p = Polynomial::from_descending([1, 0, -2])?;
    /// let rough = find_all_roots(&p)?;
    /// let roots = Solver::new().scalar::<BigFloat>().digits(50).refine(&p, &rough)?;
    /// let text = format!("{:.45}", roots.as_slice()[1].value().re);
    /// assert_eq!(text, "1.414213562373095048801688724209698078569671875");
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// Those of [`solve`](Self::solve).
    pub fn refine<U: Scalar>(
        &self,
        p: &impl Evaluable,
        roots: &Roots<U>,
    ) -> Result<Roots<T>, Error> {
        self.options.check_given(roots.len(), T::KIND)?;
        let centers = roots.iter().filter(|root| root.ball().radius > 0.0.into());
        self.options.start(
            p,
            in_default_mode(|| centers.map(|root| ExactPoint::at(&root.ball().center)).collect()),
        )
    }

    /// Checks that `approximations` are all roots of `p`, each within 10^-[`digits`](Self::digits) of its
    /// modulus, and says what is wrong if they are not. A root of multiplicity k needs k of them. A
    /// root that is proved to be exactly 0 is measured by the next smallest one, or by 1 if that is less.
    ///
    /// The roots are proved to two more digits, if `T` holds them, starting from the list. So this
    /// takes no longer than [`solve`](Self::solve), and works for a list of any quality. Where
    /// dozens of roots are within the digits of each other, a way to pair them off may be overlooked.
    ///
    /// ```
    /// use allroots::{Complex64, Mismatch, Polynomial, Solver};
    ///
    /// let p = Polynomial::from_descending([1, 0, -2])?;
    /// let verify = |list: [f64; 2]| Solver::new().digits(6).verify(&p, &list.map(Complex64::from));
    /// assert!(verify([1.4142136, -1.4142136])?.is_proved());
    /// assert!(matches!(
    ///     verify([1.4142136, 1.4142135])?.mismatches(),
    ///     [Mismatch::Repeated { index: 1, earlier: 0, .. }, Mismatch::Missing { disk: 0, .. }]
    /// ));
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotFinite`] for an approximation that is NaN or infinite, and those of [`solve`](Self::solve).
    /// A limit that is reached while the list is compared gives [`Error::Interrupted`].
    pub fn verify(
        &self,
        p: &impl Evaluable,
        approximations: &[Complex<T>],
    ) -> Result<Verification<T>, Error> {
        in_default_mode(|| {
            self.options.check_no_window()?;
            check_finite(approximations)?;
            let goal = self.options.goal(T::KIND)?;
            let options = Options {
                digits: Some(goal.digits_plus::<T>(2)),
                real_range: None,
                ..self.options.clone()
            };
            options.check_given(approximations.len(), T::KIND)?;
            let given = approximations.iter().filter(|z| z.taxicab() > 0.0.into());
            let meter = Meter::start(options.limits.clone());
            let roots = options.start(p, given.map(ExactPoint::at).collect())?;
            Ok(meter.interruptible(|| Ok(Verification::new(roots, approximations, goal)))?)
        })
    }

    /// Follows Newton's method from each starting point until `rule` ends it, in the solver's
    /// scalar and within its limits. Nothing is proved. This is what pictures of basins need.
    ///
    /// # Errors
    /// [`Error::NotFinite`] for a starting point that is NaN or infinite, [`Error::Interrupted`] at
    /// a limit, and those errors of [`solve`](Self::solve) that come at once.
    pub fn follow_orbits(
        &self,
        p: &impl Evaluable,
        starts: &[Complex64],
        rule: &impl StoppingRule,
    ) -> Result<Vec<Orbit>, Error> {
        in_default_mode(|| {
            check_finite(starts)?;
            let (goal, backend) = (self.options.goal(T::KIND)?, self.options.checked()?);
            let problem = Problem::new(p, backend, Meter::start(self.options.limits.clone()))?;
            problem.check_ratios()?;
            let scalar = (T::KIND, Settings::new(&self.options, goal, T::KIND, &problem)?.answer);
            let work = problem.stated_degree.saturating_mul(starts.len() as u64) / 64;
            Ok(self.options.with_workers(work, |workers| {
                follow_orbits(&problem, starts, rule, scalar, workers)
            })??)
        })
    }
}
