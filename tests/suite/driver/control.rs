//! Threads, limits, cancellation and progress.

use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::{CancelToken, Complex64, Error, Phase, Solver, StopReason, find_all_roots};
use std::sync::{Arc, Mutex};
use std::time::Duration;

#[test]
fn the_bits_do_not_depend_on_the_threads() {
    for solver in solvers() {
        for c in [Complex64::I, (-2.0).into(), Complex64::new(-0.12, 0.74)] {
            let p = PeriodicPoints::new(c, 16).unwrap();
            let [one, two, five] = [1, 2, 5].map(|n| solver.clone().threads(n).solve(&p).unwrap());
            assert_eq!((one.report().threads(), five.report().threads()), (1, 5));
            assert!(one.as_slice() == two.as_slice() && one.as_slice() == five.as_slice());
            assert_eq!(one.report().evaluations(), five.report().evaluations());
        }
    }
}

#[test]
fn the_callers_pool_is_used_and_small_jobs_use_none() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build().unwrap();
    let threads =
        |n| pool.install(|| find_all_roots(&Unity::new(0, n))).unwrap().report().threads();
    assert_eq!((threads(5000), threads(50)), (3, 1));
}

#[test]
fn a_limit_on_evaluations_is_kept_and_loses_little() {
    let p = Unity::new(0, 1 << 16);
    for (limit, least) in [(0, 0), (1000, 0), (600_000, 10_000)] {
        let result = Solver::new().threads(2).evaluation_limit(limit).solve(&p);
        assert_eq!(reason(&result), StopReason::EvaluationLimit);
        let error = result.unwrap_err();
        assert!(error.roots().unwrap().report().evaluations() <= limit);
        assert_partial(&error, &p.roots(), 1e-15, least);
    }
}

#[test]
fn time_and_memory_limits_stop_a_run() {
    let p = MandelbrotCenters::new(18).unwrap();
    assert_eq!(reason(&Solver::new().time_limit(Duration::ZERO).solve(&p)), StopReason::TimeLimit);
    let result = Solver::new().memory_limit(4 << 20).solve(&p);
    assert!(matches!(result, Err(Error::OutOfMemory { limit: 0x40_0000, .. })));
    // Here every root needs double-double, which the estimate at the start cannot know.
    let solver = Solver::new().memory_limit((1 << 20) + 140 * 4096);
    assert!(solver.solve(&MandelbrotCenters::new(13).unwrap()).is_ok());
    let clustered = PeriodicPoints::new(1000.0.into(), 12).unwrap();
    assert_eq!(reason(&solver.solve(&clustered)), StopReason::MemoryLimit);
}

#[test]
fn an_observer_sees_progress_and_can_cancel() {
    let p = Unity::new(0, 1 << 16);
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let roots =
        Solver::new().observer(move |now| log.lock().unwrap().push(*now)).solve(&p).unwrap();
    let seen = seen.lock().unwrap();
    assert!(seen.is_sorted_by_key(|progress| progress.evaluations));
    assert!(seen.iter().any(|progress| progress.phase == Phase::Proof));
    let last = seen.last().unwrap();
    assert_eq!((last.found, last.evaluations), (1 << 16, roots.report().evaluations()));

    let token = CancelToken::new();
    let solver = Solver::new().threads(1).cancel_token(token.clone());
    let solver = solver.observer(move |now| _ = (now.found > 5000).then(|| token.cancel()));
    let result = solver.solve(&p);
    assert_eq!(reason(&result), StopReason::Cancelled);
    assert_partial(&result.unwrap_err(), &p.roots(), 1e-15, 5000);
}
