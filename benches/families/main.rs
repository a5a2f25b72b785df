//! Solves families from the literature on one thread, and prints each time beside its target.
//!
//! `cargo bench --bench families [-- NAME..]`. A unit is the time of P_21 on one thread. `ALLROOTS_UNIT` sets
//! it in seconds, for a comparison with another release.

mod catalog;

use allroots::families::MandelbrotCenters;
use allroots::{Family, Solver};
use catalog::*;
use std::time::{Duration, Instant};

/// A name, the family, its parameter, and the target in units.
type Row = (&'static str, fn(u32) -> Family, u32, Option<f64>);

const ROWS: &[Row] = &[
    ("Legendre", legendre, 100, Some(0.03)),
    ("Legendre", legendre, 1000, Some(1.5)),
    ("Legendre", legendre, 10_000, Some(150.0)),
    ("Hermite", hermite, 1000, Some(1.5)),
    ("Hatano-Nelson", hatano_nelson, 1000, Some(3.0)),
    ("Hessenberg", hessenberg, 100, Some(1.0)),
    ("Bessel", bessel, 100, Some(0.2)),
    ("exponential", truncated_exponential, 100, Some(0.2)),
    ("resultant", multiplier_resultant, 3, Some(1.0)),
    ("logistic", logistic, 16, Some(0.5)),
    ("Lee-Yang", lee_yang, 16, Some(2.5)),
    ("Lattes", lattes, 7, Some(1.0)),
    ("Misiurewicz", misiurewicz, 16, Some(1.5)),
    ("preimages", critical_preimages, 14, Some(1.0)),
    ("binomial", binomial, 4_000_000, Some(8.0)),
    ("Fibonacci", fibonacci_mandelbrot, 27, None),
    ("Laguerre", laguerre, 1000, None),
    ("theta", theta_graph, 100, None),
    ("hard-core", hard_core_tree, 12, None),
    ("Faber", faber, 600, None),
    ("Szego", szego, 500, None),
    ("poles", sum_over_poles, 500, None),
    ("Clenshaw", clenshaw, 1000, None),
    ("trace-map", trace_map, 19, None),
    ("diamond", diamond_lattice, 7, None),
    ("Daubechies", daubechies, 200, None),
    ("sine", sine_section, 100, None),
    ("Henon", henon, 13, None),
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
    let unit = std::env::var("ALLROOTS_UNIT").map_or_else(
        |_| timed(|| solver.solve(&MandelbrotCenters::new(21)?)).0,
        |seconds| seconds.parse().expect("ALLROOTS_UNIT is a number of seconds"),
    );
    println!(
        "A unit is {unit:.3} s.\n\n| family | degree | units | target | evaluations a root | bits |\n|---|--:|--:|--:|--:|--:|"
    );
    for &(name, make, n, target) in ROWS {
        let label = format!("{name}:{n}");
        if !(names.is_empty()
            || names.iter().any(|wanted| [name, &label].contains(&wanted.as_str())))
        {
            continue;
        }
        let limit = Duration::from_secs_f64(unit * (8.0 + 2.0 * target.unwrap_or(0.0)));
        let (seconds, result) = timed(|| solver.clone().time_limit(limit).solve(&make(n)));
        let (units, degree) = (seconds / unit, make(n).degree());
        let mark = if target.is_some_and(|target| units > target) { ", missed" } else { "" };
        let target = target.map_or(String::new(), |target| target.to_string());
        let outcome = match result {
            Ok(roots) if roots.is_proved() => {
                let report = roots.report();
                format!("{} | {}", report.evaluations() / degree, report.highest_precision())
            }
            Ok(_) => "not proved |".into(),
            Err(error) => format!("{error} |"),
        };
        println!("| {name} | {degree} | {units:.3} | {target}{mark} | {outcome} |");
    }
}
