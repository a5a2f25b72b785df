//! Attempts to get a false certificate, judged in exact arithmetic.
//!
//! Each test attacks one kind of input. A *case* is one polynomial that is given to the library and judged. The
//! back end and the caller's floating-point mode change with the seed. `ALLROOTS_CASES` multiplies the number of
//! seeds, and `--show-output` shows how many cases each test has tried.

mod coefficients;
mod formulas;
mod judge;
mod planting;
mod powers;
mod printed;
mod quotients;
mod real_roots;
mod regions;
mod rough_points;
mod rows;
mod series;
mod small;
#[cfg(feature = "store")]
mod stores;
mod uncertain;

use crate::common::{cases, seeded, solvers};
use crate::exact::Dyadic;
use crate::host_mode::{DEFAULT, MODES, in_mode, set_mode};
use allroots::{BigFloat, DoubleDouble, Error, Evaluable, Method, Roots, Solver};
use judge::Truth;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use std::panic::{AssertUnwindSafe, catch_unwind};

/// A long run goes on after a failure, but not after so many.
const MAX_FAILURES: usize = 10;

/// What a seed decides, and what came of it.
struct Case {
    rng: ChaCha8Rng,
    solver: Solver,
    mode: u32,
    tried: u64,
    complete: u64,
}

/// Runs `job` for so many seeds. At least the share `floor` of its cases must get a complete answer.
fn attack(kind: &str, seeds: u64, floor: f64, job: fn(&mut Case)) {
    let (solvers, modes) = (Vec::from_iter(solvers()), [&[DEFAULT][..], &MODES].concat());
    let stream = kind.bytes().fold(0u64, |hash, byte| hash.rotate_left(7) ^ u64::from(byte));
    let (mut tried, mut complete, mut failed) = (0, 0, Vec::new());
    for seed in cases(seeds) {
        let (mut rng, turn) = (seeded(seed), seed as usize);
        rng.set_stream(stream);
        let solver = solvers[turn % solvers.len()].clone();
        // There are seven modes, so each meets each back end.
        let mode = modes[turn % modes.len()];
        let mut case = Case { rng, solver, mode, tried: 0, complete: 0 };
        if catch_unwind(AssertUnwindSafe(|| job(&mut case))).is_err() {
            set_mode(DEFAULT);
            println!("seed {seed} failed in mode {mode:#x}: {:?}", case.solver);
            failed.push(seed);
            assert!(failed.len() < MAX_FAILURES, "these seeds failed: {failed:?}");
        }
        (tried, complete) = (tried + case.tried, complete + case.complete);
    }
    println!(
        "{tried} cases of {kind}: {complete} complete, on {} back ends, in {} modes",
        solvers.len(),
        modes.len()
    );
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    assert!(tried >= cases(seeds).end && complete as f64 >= floor * tried as f64);
}

impl Case {
    fn pick<V: Clone>(&mut self, values: &[V]) -> V {
        values[self.rng.random_range(0..values.len())].clone()
    }

    fn chance(&mut self, share: f64) -> bool {
        self.rng.random_bool(share)
    }

    /// Calls the library in the mode of this seed.
    fn ask<V>(&self, job: &dyn Fn() -> V) -> V {
        in_mode(self.mode, job)
    }

    /// Counts a case that was judged.
    fn record(&mut self, is_complete: bool) {
        self.tried += 1;
        self.complete += u64::from(is_complete);
    }

    /// Checks all that an answer or an error claims, and counts the case. Returns whether it is an answer.
    fn judge<T: Dyadic>(
        &mut self,
        result: &Result<Roots<T>, Error>,
        truth: &Truth,
        digits: Option<u32>,
    ) -> bool {
        match result {
            Ok(roots) => {
                assert!(roots.is_proved());
                let real = self.ask(&|| roots.real_roots().ok());
                truth.assert_complete(roots.as_slice(), real.as_deref(), digits);
            }
            Err(error) => error.roots().iter().for_each(|it| truth.assert_partial(it.as_slice())),
        }
        self.record(result.is_ok());
        result.is_ok()
    }

    /// Solves with random options, and returns the answer if it is in `f64`. Only a limit on precision, or the last
    /// digits of a scalar, excuse an incomplete answer.
    fn solve(&mut self, method: Method, p: &impl Evaluable, truth: &Truth) -> Option<Roots> {
        let digits = self.pick(&[1, 6, 12, 12, 14, 15]);
        let limit = self.pick(&[None, None, Some(53), Some(103)]);
        let is_excused = limit.is_some() || digits > 12;
        let solver = self.solver.clone();
        let solver = limit.map_or(solver.clone(), |bits| solver.precision_limit(bits));
        if limit != Some(53) && self.chance(0.2) {
            let solver = solver.method(method).scalar::<DoubleDouble>().digits(2 * digits);
            let result = self.ask(&|| solver.solve(p));
            assert!(
                self.judge(&result, truth, Some(2 * digits)) || is_excused,
                "{} for {truth:?}",
                result.unwrap_err()
            );
            return None;
        }
        let solver = solver.method(method);
        if limit.is_none() && self.chance(0.05) {
            let solver = solver.scalar::<BigFloat>().digits(3 * digits);
            let result = self.ask(&|| solver.solve(p));
            assert!(
                self.judge(&result, truth, Some(3 * digits)),
                "{} for {truth:?}",
                result.unwrap_err()
            );
            return None;
        }
        let result = self.ask(&|| solver.clone().digits(digits).solve(p));
        assert!(
            self.judge(&result, truth, Some(digits)) || is_excused,
            "{} for {truth:?}",
            result.unwrap_err()
        );
        result.ok()
    }
}
