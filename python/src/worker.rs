//! Runs a job without the GIL, and keeps the calling thread free for signals and progress.
//!
//! Python handles Ctrl-C only on its main thread, so the job runs on another. No thread outlives its job, and
//! `rayon`'s global pool is never started: a forked child would wait forever for threads that it does not have.

use crate::errors::{defect, refusal};
use crate::options::Options;
use allroots::{CancelToken, Error, Progress, Solver};
use pyo3::prelude::*;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

/// So often the calling thread looks for signals.
const POLL: Duration = Duration::from_millis(50);
/// A cancelled job ends within a fraction of this. It is not waited for any longer.
const GRACE: Duration = Duration::from_secs(2);
/// So long a job may keep the calling thread from its signals.
const QUICK: Duration = Duration::from_millis(20);
/// As much as a main thread usually has.
const STACK_BYTES: usize = 8 << 20;

/// What a job runs with.
pub struct Context {
    pub solver: Solver,
    threads: usize,
}

impl Context {
    fn new(solver: Solver, time_limit: Option<Duration>, threads: usize) -> Self {
        Self {
            solver: time_limit.into_iter().fold(solver, Solver::time_limit).threads(threads),
            threads,
        }
    }

    /// Runs work of the library that would otherwise take the global pool.
    pub fn on_own_pool<V: Send>(&self, work: impl FnOnce() -> V + Send) -> Result<V, Error> {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(self.threads).build();
        Ok(pool.map_err(|error| Error::Threads(error.to_string()))?.install(work))
    }
}

/// The same default as `rayon` has.
fn default_threads() -> usize {
    let stated = std::env::var("RAYON_NUM_THREADS").ok().and_then(|text| text.parse().ok());
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    stated.filter(|&threads| threads > 0).unwrap_or_else(cores)
}

/// Tries a job for a moment on the calling thread, since starting another takes longer than a small polynomial.
pub fn try_quickly<V: Send>(
    py: Python,
    options: &Options,
    job: impl FnOnce(Context) -> Result<V, Error> + Send,
) -> PyResult<V> {
    let limit = options.time_limit().map_or(QUICK, |limit| limit.min(QUICK));
    let context = Context::new(options.solver(), Some(limit), 1);
    let result = py.detach(|| catch_unwind(AssertUnwindSafe(|| job(context))));
    result.map_err(|panic| defect(&*panic))?.map_err(refusal)
}

/// Waits a little for news: the latest progress, if any, and whether the job has ended.
fn wait(news: &mut Receiver<Progress>, time: Duration) -> (Option<Progress>, bool) {
    match news.recv_timeout(time) {
        Ok(first) => (news.try_iter().last().or(Some(first)), false),
        Err(error) => (None, error == RecvTimeoutError::Disconnected),
    }
}

/// Runs a job to its end, unless a signal handler or the callback raises an exception.
pub fn run<V: Send + 'static>(
    py: Python,
    options: &Options,
    callback: Option<&Bound<PyAny>>,
    job: impl FnOnce(Context) -> Result<V, Error> + Send + 'static,
) -> PyResult<V> {
    let (token, (sender, mut news)) = (CancelToken::new(), channel());
    let is_watched = callback.is_some();
    // The channel closes when the job drops its solver.
    let solver = options.solver().cancel_token(token.clone()).observer(move |progress| {
        if is_watched {
            sender.send(*progress).ok();
        }
    });
    let context =
        Context::new(solver, options.time_limit(), options.threads.unwrap_or_else(default_threads));
    let worker = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || job(context));
    let worker = worker.map_err(|error| refusal(Error::Threads(error.to_string())))?;
    loop {
        let (progress, has_ended) = py.detach(|| wait(&mut news, POLL));
        let reported = py.check_signals().and_then(|()| match callback.zip(progress) {
            Some((callback, Progress { phase, found, degree, done, elapsed, .. })) => callback
                .call1((phase.to_string(), found, degree, done, elapsed.as_secs_f64()))
                .map(drop),
            None => Ok(()),
        });
        if let Err(exception) = reported {
            token.cancel();
            let end = Instant::now() + GRACE;
            py.detach(move || while Instant::now() < end && !wait(&mut news, POLL).1 {});
            return Err(exception);
        }
        if has_ended {
            return py.detach(|| worker.join()).map_err(|panic| defect(&*panic))?.map_err(refusal);
        }
    }
}

/// Runs work of the library that takes no solver, so that Ctrl-C stops it.
pub fn compute<V: Send + 'static>(
    py: Python,
    options: &Options,
    job: impl FnOnce() -> Result<V, Error> + Send + 'static,
) -> PyResult<V> {
    run(py, options, None, |mut context| context.solver.within_limits(job).flatten())
}
