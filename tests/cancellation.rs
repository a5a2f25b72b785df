//! Cancels each entry point at many moments, and counts the work that follows. The clock is the number of bytes that
//! have been allocated, which long arithmetic drives. It is that of the process, so this is a program of its own.

use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::io::ExpressionReader;
use allroots::stopping::Standard;
use allroots::{
    Basis, BigFloat, CancelToken, CoefficientRows, Complex64, Error, Family, Input, Polynomial,
    Region, Solver, StopReason, Term, Uncertainty,
};
use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

static CLOCK: AtomicU64 = AtomicU64::new(0);
/// The time at which the token is cancelled. Once that has happened, it is the time at which it did.
static ALARM: AtomicU64 = AtomicU64::new(u64::MAX);
static TOKEN: Mutex<Option<CancelToken>> = Mutex::new(None);
static FAULTS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// A block of this size only asks whether an answer would fit, or waits to be filled. That is no work.
const RESERVATION: u64 = 32 << 20;

struct Clock;

#[expect(unsafe_code, reason = "only an allocator sees the work of every phase")]
// SAFETY: every call goes to `System` as it is. Counting and cancelling do not allocate or unwind.
unsafe impl GlobalAlloc for Clock {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = Some(layout.size() as u64).filter(|&size| size < RESERVATION).unwrap_or(0);
        let now = CLOCK.fetch_add(size, Relaxed) + size;
        if now >= ALARM.load(Relaxed)
            && let Ok(mut token) = TOKEN.try_lock()
            && let Some(token) = token.take()
        {
            token.cancel();
            ALARM.store(now, Relaxed);
        }
        // SAFETY: the caller keeps the contract of `alloc`.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: the pointer came from `System`, with this layout.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Clock = Clock;

/// No phase may go on for longer than this.
const GRACE: u64 = 16 << 20;

/// Cancels the job later and later, up to a time at which it is still at work for a long while.
fn stops_soon<V>(name: &str, job: impl Fn(Solver) -> Result<V, Error>) {
    for delay in [10, 14, 17, 19, 21, 22, 23, 24, 25].map(|log| 1 << log) {
        let token = CancelToken::new();
        *TOKEN.lock().unwrap() = Some(token.clone());
        ALARM.store(CLOCK.load(Relaxed) + delay, Relaxed);
        let error = job(Solver::new().threads(1).cancel_token(token)).err();
        let after = CLOCK.load(Relaxed).saturating_sub(ALARM.swap(u64::MAX, Relaxed));
        let reason = error.as_ref().and_then(Error::stop_reason);
        if reason != Some(StopReason::Cancelled) || after >= GRACE {
            let fault = format!("{name}, cancelled after {delay} bytes: {after} more, {reason:?}");
            FAULTS.lock().unwrap().push(fault);
        }
    }
}

fn expression(text: &str) -> Input {
    ExpressionReader::new().read(text).unwrap().into()
}

fn long(solver: Solver) -> Solver<BigFloat> {
    solver.scalar().digits(1_000_000)
}

#[test]
fn every_entry_point_stops_soon_after_it_is_cancelled() {
    let digits = |count: usize| (1..=count).map(|k| ((k * k) as f64).sin());
    let list = Polynomial::from_ascending(digits(301)).unwrap();
    let (pi, first) = (expression("x^2 - pi"), Solver::new().solve(&list).unwrap());

    stops_soon("a constant", |solver| solver.digits(1_000_000).ask(&pi).roots());
    stops_soon("a list", |solver| long(solver).solve(&list));
    stops_soon("a formula", |solver| solver.solve(&MandelbrotCenters::new(22)?));
    stops_soon("refining", |solver| long(solver).refine(&list, &first));
    stops_soon("verifying", |solver| long(solver).verify(&list, &[]));
    stops_soon("an exact type", |solver| {
        long(solver).solve_exact(&PeriodicPoints::new(Complex64::new(-0.75, 0.0), 8)?)
    });
    stops_soon("uncertainty", |solver| {
        long(solver).solve_uncertain(&list, &Uncertainty::relative(0.0))
    });

    let numbers = Vec::from_iter(digits(1 << 16));
    let rows = CoefficientRows::from_ascending(&numbers, 64).unwrap();
    stops_soon("a batch", |solver| solver.method(allroots::Method::Charts).solve_batch(&rows));
    let starts = Vec::from_iter(digits(1000).map(|x| Complex64::new(x, 2.0)));
    stops_soon("orbits", |solver| long(solver).follow_orbits(&list, &starts, &Standard::default()));

    // Many roots of these lie on the boundary, so exact algebra has to decide them.
    let ones = Polynomial::from_ascending(vec![1; 100_001]).unwrap();
    stops_soon("a count", |solver| solver.count(&ones, &Region::unit_disk()));
    let ones = Input::from(ones);
    stops_soon("a count of any input", |solver| solver.ask(&ones).count(&Region::unit_disk()));

    let window = Region::rectangle(["-0.11", "-0.09"], ["0.94", "0.96"]).unwrap();
    stops_soon("a window", |solver| {
        solver.window(window.clone()).solve(&MandelbrotCenters::new(36)?)
    });
    stops_soon("an edge", |solver| solver.count(&MandelbrotCenters::new(60)?, &window));

    let read = |mut solver: Solver, text: &str| {
        let input = solver.within_limits(|| ExpressionReader::new().read(text))??.into();
        solver.ask(&input).roots()
    };
    stops_soon("a quotient", |solver| read(solver, "((x+3)^4000 - 1)/((x+3)^3000 - 1)"));
    stops_soon("recording", |mut solver| {
        let steps = |z: Term| (0..1_000_000).fold(z, |w, k| w * 0.5 + z * f64::from(k));
        solver.within_limits(|| Family::new(steps))?
    });
    stops_soon("a series", |mut solver| {
        solver.within_limits(|| Family::from_series(Basis::Bernstein, digits(100_001)))?
    });
    let series = Family::from_series(Basis::Chebyshev, digits(200_001)).unwrap();
    stops_soon("a series on the circle", |solver| solver.solve(&series));
    let entries = Vec::from_iter(digits(2 * 150 * 150));
    stops_soon("a determinant", |mut solver| {
        let matrices = entries.chunks(150 * 150).map(|matrix| matrix.chunks(150));
        solver.within_limits(|| Polynomial::from_determinant(matrices))?
    });
    #[cfg(feature = "store")]
    stops_soon("a store", |solver| {
        solver.solve_in_store(&MandelbrotCenters::new(22)?, tempfile::tempdir().unwrap().path())
    });
    assert_eq!(FAULTS.lock().unwrap().join("\n"), "");
}
