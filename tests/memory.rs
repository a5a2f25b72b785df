//! Runs under a limit on memory, with an allocator that counts the bytes and aborts beyond that limit. The count is
//! that of the process, so this is a program of its own, with one test.

use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::io::{ListReader, Order, read_pol_definition};
use allroots::{
    Basis, BigFloat, CancelToken, Complex64, DoubleDouble, Error, Family, Method, Polynomial,
    Region, Solver, StopReason, Term, Uncertainty, small_real_roots,
};
use cap::Cap;
use std::alloc::System;
use std::cell::RefCell;
use std::io::Write;

#[global_allocator]
static ALLOCATOR: Cap<System> = Cap::new(System, usize::MAX);

const MIB: usize = 1 << 20;

/// The result of `job`, which may allocate so many `bytes`.
fn capped<V>(bytes: usize, job: impl FnOnce() -> V) -> V {
    ALLOCATOR.set_limit(ALLOCATOR.allocated() + bytes).unwrap();
    let result = job();
    ALLOCATOR.set_limit(usize::MAX).unwrap();
    result
}

/// Raises the limit until the job is done, which it must be at `enough` MiB. It has to keep to each limit.
fn keeps_to_its_limits<V>(
    name: &str,
    enough: usize,
    job: impl Fn(&mut Solver) -> Result<V, Error>,
) {
    // An abort would lose what the harness has captured.
    let mut log = std::io::stderr();
    write!(log, "{name}:").unwrap();
    let mut limit = MIB;
    let error = loop {
        let mut solver = Solver::new().threads(2).memory_limit(limit as u64);
        let least = match capped(limit, || job(&mut solver).err()) {
            Some(Error::OutOfMemory { needed, .. }) => needed as usize,
            Some(error) if error.stop_reason() == Some(StopReason::MemoryLimit) => limit * 5 / 4,
            error => break error,
        };
        assert!(limit < least && limit < enough * MIB, "{name} needs over {enough} MiB");
        limit = least.min(enough * MIB);
    };
    writeln!(log, " {} KiB", limit >> 10).unwrap();
    assert!(limit > MIB, "{name} was never refused");
    // A job that would take long is cut short once it has had its memory.
    let is_cut_short = |error: &Error| error.stop_reason() == Some(StopReason::EvaluationLimit);
    assert!(error.as_ref().is_none_or(is_cut_short), "{name}: {error:?}");
}

/// Decimals that are no `f64`.
fn decimals(count: usize) -> Vec<String> {
    (1..=count).map(|k| format!("{:.15}", ((k * k) as f64).sin())).collect()
}

fn begin(solver: &Solver, p: &Family) -> Result<(), Error> {
    solver.clone().method(Method::Flow).evaluation_limit(200).solve(p).map(drop)
}

fn formulas() {
    let numbers = decimals(10_001);
    for (basis, enough) in [(Basis::Chebyshev, 8), (Basis::Legendre, 16), (Basis::Bernstein, 12)] {
        keeps_to_its_limits(&format!("{basis:?}"), enough, |solver| {
            let p = solver.within_limits(|| Family::from_series(basis, &numbers))??;
            begin(solver, &p)
        });
    }
    keeps_to_its_limits("a secular equation", 16, |solver| {
        let p = solver.within_limits(|| Family::from_secular(numbers.iter().zip(0..)))??;
        begin(solver, &p)
    });
    keeps_to_its_limits("a long formula", 12, |solver| {
        let long = |z: Term| (0..20_000).fold(z * z, |w, k| w * 0.5 + z * f64::from(k));
        let p = solver.within_limits(|| Family::new(|z| long(z) + z.pow(3)))??;
        solver.solve(&p)
    });
    // What a closure allocates is not the library's.
    let terms = RefCell::new(Vec::with_capacity(20_000));
    keeps_to_its_limits("a wide formula", 32, |solver| {
        let wide = |z: Term| {
            let mut terms = terms.borrow_mut();
            terms.clear();
            terms.extend((0..20_000).map(|k| z * z + k));
            terms.iter().copied().sum()
        };
        let p = solver.within_limits(|| Family::new(wide))??;
        solver.solve(&p)
    });
    keeps_to_its_limits("a list as a formula", 16, |solver| {
        let p = solver.within_limits(|| Polynomial::from_ascending(&numbers))??;
        solver.clone().method(Method::Flow).evaluation_limit(200).solve(&p)
    });
}

/// The same numbers as a column, a row, a table and a `.pol` file.
fn files(count: usize) -> [String; 4] {
    let numbers = decimals(count);
    let table = numbers.iter().map(|number| format!("{number},0.5\n")).collect::<String>();
    let pol = format!("Degree={};\nReal;\n{}", count - 1, numbers.join("\n"));
    [numbers.join("\n"), numbers.join(", "), format!("re,im\n{table}"), pol]
}

fn read(file: &str) -> Result<u64, Error> {
    let definition = match file.starts_with("Degree") {
        true => read_pol_definition(file)?.polynomial,
        false => ListReader::new().read(file)?.into_definition(Some(Order::Ascending))?,
    };
    Ok(definition.degree())
}

fn lists() {
    for file in files(40_000) {
        keeps_to_its_limits("a file", 16, |solver| solver.within_limits(|| read(&file))?);
        // A reader that is cancelled gets no further than its copy of the text.
        let token = CancelToken::new();
        token.cancel();
        let mut solver = Solver::new().cancel_token(token);
        let outcome = capped(file.len() + MIB / 4, || solver.within_limits(|| read(&file)));
        assert_eq!(outcome.unwrap_err().stop_reason(), Some(StopReason::Cancelled));
    }
    let numbers = decimals(4001);
    let p = |count: usize| Polynomial::from_ascending(&numbers[..count]);
    keeps_to_its_limits("charts", 16, |solver| {
        solver.clone().method(Method::Charts).solve(&p(4001)?)
    });
    keeps_to_its_limits("a count", 4, |solver| solver.count(&p(500)?, &Region::left_half_plane()));
    keeps_to_its_limits("an uncertainty", 4, |solver| {
        solver.solve_uncertain(&p(300)?, &Uncertainty::relative(1e-12))
    });
}

fn roots() {
    let centers = MandelbrotCenters::new(16).unwrap();
    keeps_to_its_limits("a sweep", 6, |solver| solver.solve(&centers));
    keeps_to_its_limits("an exact type", 6, |solver| solver.solve_exact(&centers));
    let points: Vec<Complex64> =
        Solver::new().solve(&centers).unwrap().iter().map(|root| root.value()).collect();
    keeps_to_its_limits("a check", 12, |solver| solver.verify(&centers, &points));
    let real = PeriodicPoints::new((-2.0).into(), 15).unwrap();
    keeps_to_its_limits("roots on a line", 8, |solver| solver.solve(&real));
    keeps_to_its_limits("double-double", 32, |solver| {
        solver.clone().scalar::<DoubleDouble>().digits(25).solve(&real)
    });
    keeps_to_its_limits("many digits", 4, |solver| {
        solver.clone().scalar::<BigFloat>().digits(300).solve(&MandelbrotCenters::new(10)?)
    });
}

fn small_solves_allocate_nothing() {
    let number = |k: usize| ((k * k) as f64).sin();
    let before = ALLOCATOR.total_allocated();
    let mut count = 0;
    for start in 0..1000 {
        count += small_real_roots([0, 1, 2, 3].map(|k| number(start + 1000 * k)), 0.0..=1.0)
            .unwrap()
            .len();
        let long: [f32; 10] = std::array::from_fn(|k| number(start + 1000 * k) as f32);
        count += small_real_roots(long, f64::NEG_INFINITY..=f64::INFINITY).unwrap().len();
    }
    // The derivatives of these have multiple roots, one of them at an end.
    for p in [[-2.0, 0.0, 0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 3.0, -2.0, 0.0, 0.0]] {
        count += small_real_roots(p, 0.0..=2.0).unwrap().len();
    }
    assert!(count > 1000 && ALLOCATOR.total_allocated() == before);
}

#[test]
fn a_run_keeps_to_its_limit_or_says_that_it_cannot() {
    small_solves_allocate_nothing();
    formulas();
    lists();
    roots();
}
