//! Search, prove, complete and raise precision, within the caller's limits.

mod circle;
mod clusters;
mod coefficients;
mod diagnose;
mod flow;
#[cfg(feature = "store")]
mod identity;
mod memory;
mod method;
mod pairing;
mod progress;
mod prove;
mod route;
mod run;
mod settings;
mod start;
#[cfg(feature = "store")]
mod stored;
mod sweep;
mod verify;

pub use method::{CircleMethod, Method};
pub use progress::Progress;
pub use verify::{Mismatch, Verification};

use crate::answer::{Error, Orbit, Roots, check_finite};
use crate::certify::Goal;
use crate::evaluable::{CancelToken, Evaluable, Limits, Meter, Problem};
use crate::polynomial::Node;
use crate::scalar::{Backend, Scalar};
use crate::stopping::StoppingRule;
use crate::workers::Workers;
use num_complex::Complex64;
use progress::Observer;
use settings::{Reach, Settings};
use std::marker::PhantomData;
use std::sync::Arc;
use std::time::Duration;

/// The most threads that can be asked for.
const MAX_THREADS: usize = 4096;
/// The range of [`Solver::precision_limit`].
const PRECISION_LIMITS: std::ops::RangeInclusive<u32> = 53..=settings::MAX_BITS;

/// Finds all roots of `p` and, unless it is a black box, proves that none is missing.
///
/// The roots come in disjoint disks, whose radii are at most 10^-12 of the moduli of their centers;
/// about 10^-15 is usual. The work is about linear in the degree if p is quick to evaluate, and
/// quadratic for dense coefficients. It runs on the current `rayon` pool. [`Solver`] has the options.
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
    options: Options,
    scalar: PhantomData<T>,
}

#[derive(Clone, Debug, Default)]
struct Options {
    method: Method,
    digits: Option<u32>,
    is_isolating: bool,
    precision_limit: Option<u32>,
    backend: Option<Backend>,
    threads: Option<usize>,
    memory_limit: Option<u64>,
    limits: Limits,
    observer: Option<Observer>,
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
    /// A disk that holds 0 cannot meet such a goal. It is accepted if its radius is at most
    /// 10^-`digits`, and that fraction of the radius of the root disk.
    pub fn digits(mut self, digits: u32) -> Self {
        self.options.digits = Some(digits);
        self
    }

    /// Asks for each distinct root in a disk of its own, however close they are. A multiplicity is
    /// then that of a single root. With [`BigFloat`](crate::BigFloat) the centers get the bits that this takes; a
    /// scalar that is too narrow gives [`StopReason::NotSeparated`](crate::StopReason::NotSeparated).
    ///
    /// A multiple root other than 0 is known as such only for a [`Polynomial`](crate::Polynomial). For a
    /// [`Formula`](crate::Formula) it ends in an error, since no precision tells it from a cluster.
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
        self.options.is_isolating = isolate;
        self
    }

    /// Limits the bits to which precision is raised, from 53 to 2^24. The default is four times what
    /// the digits need, and 65,536 more for a [`Polynomial`](crate::Polynomial). For any other it is at least 1,024, and
    /// grows with the multiplicity of a root.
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

    /// Stops evaluating after `limit`. Sorting the disks that were proved takes a little longer.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.options.limits.time = Some(limit);
        self
    }

    /// Refuses at once a degree whose estimated peak memory is above `bytes`. A run also stops if
    /// too many roots turn out to need more precision. The default is the machine's memory.
    /// A run with a store fits its work to the limit instead.
    pub fn memory_limit(mut self, bytes: u64) -> Self {
        self.options.memory_limit = Some(bytes);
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
        self.options.observer = Some(Observer(Arc::new(observer)));
        self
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
    /// searched for.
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
        let centers = roots.iter().filter(|root| root.ball.radius > 0.0.into());
        self.options.start(p, centers.map(|root| Node::at(&root.ball.center)).collect())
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
        check_finite(starts)?;
        let (goal, backend) = (self.options.goal::<T>()?, self.options.checked()?);
        let problem = Problem::new(p, backend, Meter::start(self.options.limits.clone()))?;
        Settings::new(&self.options, goal, T::KIND, Reach::of(&problem))?;
        let scalar = (T::KIND, goal.bits_in(T::KIND));
        let work = problem.stated_degree.saturating_mul(starts.len() as u64) / 64;
        let follow = |workers| circle::follow_orbits(&problem, starts, rule, scalar, workers);
        self.options.with_workers(work, follow)?.map_err(Error::Interrupted)
    }
}

impl Options {
    /// Runs a job that is as much work as a flow search for `work` roots.
    fn with_workers<V: Send>(
        &self,
        work: u64,
        job: impl FnOnce(Workers) -> V + Send,
    ) -> Result<V, Error> {
        match self.threads {
            Some(threads @ 2..) if Workers::are_useful(work) => {
                let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
                let pool = pool.map_err(|error| Error::Threads(error.to_string()))?;
                Ok(pool.install(|| job(Workers::for_degree(work))))
            }
            Some(_) => Ok(job(Workers::ONE)),
            None => Ok(job(Workers::for_degree(work))),
        }
    }

    /// Checks the options that do not depend on the polynomial, and returns the back end.
    fn checked(&self) -> Result<Backend, Error> {
        if self.threads.is_some_and(|threads| !(1..=MAX_THREADS).contains(&threads)) {
            return Err(Error::InvalidOption(format!("ask for 1 to {MAX_THREADS} threads")));
        }
        if self.precision_limit.is_some_and(|bits| !PRECISION_LIMITS.contains(&bits)) {
            return Err(Error::InvalidOption("give a precision limit of 53 to 2^24 bits".into()));
        }
        let backend = self.backend.unwrap_or_else(Backend::detect);
        if backend.is_available() { Ok(backend) } else { Err(Error::BackendUnavailable(backend)) }
    }

    fn goal<T: Scalar>(&self) -> Result<Goal, Error> {
        Ok(Goal::new::<T>(self.digits)?.isolating(self.is_isolating))
    }
}
