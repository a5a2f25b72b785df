//! Solves families from the literature on one thread.
//!
//! `cargo bench --bench families [-- NAME..]`. A unit is the time of P_21 on one thread.

mod catalog;

use allroots::families::MandelbrotCenters;
use allroots::{Family, Solver};
use catalog::*;
use std::time::{Duration, Instant};

/// A name, the family, and its parameter.
type Row = (&'static str, fn(u32) -> Family, u32);

const ROWS: &[Row] = &[
    ("Legendre", legendre, 100),
    ("Legendre", legendre, 1000),
    ("Legendre", legendre, 10_000),
    ("Hermite", hermite, 1000),
    ("Hatano-Nelson", hatano_nelson, 1000),
    ("Hessenberg", hessenberg, 100),
    ("Bessel", bessel, 100),
    ("exponential", truncated_exponential, 100),
    ("resultant", multiplier_resultant, 3),
    ("logistic", logistic, 16),
    ("Lee-Yang", lee_yang, 16),
    ("Lattes", lattes, 7),
    ("Misiurewicz", misiurewicz, 16),
    ("preimages", critical_preimages, 14),
    ("binomial", binomial, 4_000_000),
    ("Fibonacci", fibonacci_mandelbrot, 27),
    ("Laguerre", laguerre, 1000),
    ("theta", theta_graph, 100),
    ("hard-core", hard_core_tree, 12),
    ("Faber", faber, 600),
    ("Szego", szego, 500),
    ("poles", sum_over_poles, 500),
    ("Clenshaw", clenshaw, 1000),
    ("trace-map", trace_map, 19),
    ("diamond", diamond_lattice, 7),
    ("Daubechies", daubechies, 200),
    ("sine", sine_section, 100),
    ("Henon", henon, 13),
];

/// The least time of up to three runs, and the last result.
fn timed<V>(job: impl Fn() -> V) -> (f64, V) {
    let mut best = f64::INFINITY;
    for round in 1.. {
        let start = Instant::now();
        let result = job();
        best = best.min(start.elapsed().as_secs_f64());
        if round == 3 || best > 1.5 {
            return (best, result);
        }
    }
    unreachable!("the third round returns")
}

fn main() {
    let names: Vec<_> = std::env::args().skip(1).filter(|name| !name.starts_with('-')).collect();
    let solver = Solver::new().threads(1);
    let unit = timed(|| solver.solve(&MandelbrotCenters::new(21)?)).0;
    println!(
        "A unit is {unit:.3} s.\n\n| family | degree | units | evaluations a root | bits |\n|---|--:|--:|--:|--:|"
    );
    for &(name, make, n) in ROWS {
        let label = format!("{name}:{n}");
        if !(names.is_empty()
            || names.iter().any(|wanted| [name, &label].contains(&wanted.as_str())))
        {
            continue;
        }
        let limit = Duration::from_secs_f64(300.0 * unit);
        let (seconds, result) = timed(|| solver.clone().time_limit(limit).solve(&make(n)));
        let (units, degree) = (seconds / unit, make(n).degree());
        let outcome = match result {
            Ok(roots) if roots.is_proved() => {
                let report = roots.report();
                format!("{} | {}", report.evaluations() / degree, report.highest_precision())
            }
            Ok(_) => "not proved |".into(),
            Err(error) => format!("{error} |"),
        };
        println!("| {name} | {degree} | {units:.3} | {outcome} |");
    }
}
