//! The experiments of Schleicher and Stoll, with their figures. Run it without arguments for help.
//!
//!     cargo run --release --example paper -- mandelbrot 12

mod charts;
#[path = "../experiments/mod.rs"]
mod experiments;
mod figures;

use allroots::certify::Viete;
use allroots::schedule::{Random, Schedule, Semicircle};
use allroots::statistics::{OrbitStatistics, least_distance};
use allroots::stopping::{self, Standard, Tolerance};
use allroots::{CircleMethod, Complex64, Disk, DoubleDouble, Formula, Ring, Scalar, Solver};
use experiments::{Family, Outcome, Row, print_header, print_published, solver};
use figures::Figures;

const USAGE: &str = "usage: paper EXPERIMENT [N] [--semicircle] [--out DIR]

  mandelbrot   the centers of the Mandelbrot set
  z2+2, z2+i   the periodic points of these maps
  random       a random composition of quadratic maps
  starts       random starting points against the circle, for z² + i
  trap         z(z^(d−1) − 1), where stopping early loses the root 0
  scalars      f64, double-double and 128 bits: in MPFR with the feature `mpfr`

The degree is 2^N. Each step of N takes four times as long. `--semicircle` uses the symmetry of
`mandelbrot` or `z2+2`. Figures go to DIR, by default target/figures.";

fn main() -> std::process::ExitCode {
    experiments::exit_code(run())
}

fn run() -> Outcome {
    let mut arguments = std::env::args().skip(1);
    let name = arguments.next().ok_or(USAGE)?;
    let (mut n, mut mirrored, mut folder) = (None, false, "target/figures".to_string());
    while let Some(argument) = arguments.next() {
        match argument.as_str() {
            "--semicircle" => mirrored = true,
            "--out" => folder = arguments.next().ok_or(USAGE)?,
            other => n = Some(experiments::exponent(other)?),
        }
    }
    let figures = || Figures::new(&folder, &name);
    match name.as_str() {
        "mandelbrot" | "z2+2" | "z2+i" | "random" => {
            family(&name, n.unwrap_or(12), mirrored, &figures()?)
        }
        "starts" if !mirrored => starts(n.unwrap_or(11), &figures()?),
        "trap" if !mirrored => trap(n.unwrap_or(8), &figures()?),
        "scalars" if !mirrored => scalars(n.unwrap_or(8)),
        _ => Err(USAGE.into()),
    }
}

fn family(name: &str, n: u32, mirrored: bool, figures: &Figures) -> Outcome {
    let method =
        if mirrored { CircleMethod::new().schedule(Semicircle) } else { CircleMethod::new() };
    let roots = solver(method).solve(&Family::new(name, n)?)?;
    let statistics = OrbitStatistics::of(&roots).ok_or("no orbits were recorded")?;
    print_header();
    Row::of(&roots, mirrored)?.print(name);
    print_published(name);

    let viete = Viete::of(&roots);
    println!("\nproved: {}, in {:.2?}", roots.is_proved(), roots.report().elapsed());
    println!("orbits in cycles: {}", statistics.cycles());
    println!("least distance: {:.3e}", least_distance(&roots).unwrap_or(f64::INFINITY));
    println!("sum of the roots: {:.12} ± {:.1e}", viete.sum, viete.sum_error.expected);
    let scaled = format!("({:.12})·2^{}", viete.product_mantissa, viete.product_exponent);
    let product = viete.product().map_or(scaled, |product| format!("{product:.12e}"));
    println!(
        "product of the non-zero roots: {product}, to a relative {:.1e}\n",
        viete.product_error.expected
    );

    figures.discovery(&[(name, &statistics)], roots.degree())?;
    figures.iterations(&statistics, roots.degree())?;
    figures.distances(&roots)?;
    // A picture takes a quarter of a million orbits, so these are at lower degrees.
    figures.basins(&Family::new(name, n.min(5))?)?;
    figures.speed(&Family::new(name, n.min(10))?)
}

fn starts(n: u32, figures: &Figures) -> Outcome {
    let p = Family::new("z2+i", n)?;
    let limited = || CircleMethod::new().start_limit(64 << n);
    let methods = [
        ("circle", limited()),
        ("random, 1.6 < |z| < 2", limited().schedule(Random::annulus(0.8..1.0, 1)?)),
        ("random, |z| < 2", limited().schedule(Random::disk(1))),
        ("random, |z| < 1", limited().schedule(Random::disk(1).around(Disk::about_origin(1.0)))),
    ];
    print_header();
    let mut runs = Vec::new();
    for (label, method) in methods {
        // Random points may never reach some roots, and that is a result too.
        let roots =
            solver(method).solve(&p).or_else(|error| error.roots().cloned().ok_or(error))?;
        Row::of(&roots, false)?.print(label);
        if !roots.is_complete() {
            println!("  still missing: {}", roots.degree() - roots.count());
        }
        runs.push((label, roots));
    }
    print_published("z2+i");
    println!("The paper finds that random points converge sooner, but need more work in all.\n");
    let curves: Vec<_> = runs
        .iter()
        .filter_map(|(label, roots)| Some((*label, OrbitStatistics::of(roots)?)))
        .collect();
    figures
        .discovery(&curves.iter().map(|(label, curve)| (*label, curve)).collect::<Vec<_>>(), 1 << n)
}

/// z(z^(d−1) − 1).
struct Trap(u64);

impl Formula for Trap {
    fn degree(&self) -> u64 {
        self.0
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        z * (z.pow(self.0 - 1) - 1.0)
    }
}

fn trap(n: u32, figures: &Figures) -> Outcome {
    let (p, d) = (Trap(1 << n), f64::from(1 << n));
    print_header();
    Row::of(&solver(CircleMethod::new()).solve(&p)?, false)?.print("z(z^(d−1) − 1)");
    println!(
        "The paper has no row for it, but warns that orbits bound for 0 crawl near |z| = 1.\n"
    );

    let angle = std::f64::consts::TAU / (4.0 * d);
    let starts: Vec<_> =
        (0..4 << n).map(|k| Complex64::from_polar(2.0, angle * f64::from(k))).collect();
    println!("{:32}{:>12}{:>18}", "4d orbits, stopped at a step of", "reach 0", "stop at no root");
    for (label, size) in [("1.5/d", 1.5 / d), ("0.5/d", 0.5 / d), ("1e-12", 1e-12)] {
        let rule = Standard::new().tolerance(Tolerance::Absolute(size))?;
        let orbits = Solver::new().follow_orbits(&p, &starts, &rule)?;
        let ends = orbits
            .iter()
            .filter(|orbit| orbit.outcome == stopping::Outcome::Converged)
            .map(|orbit| orbit.end);
        let at_zero = ends.clone().filter(|z| z.norm() < 0.1).count();
        let astray =
            ends.filter(|&z| z.norm() >= 0.1 && (z.pow(p.0 - 1) - 1.0).norm() > 0.5).count();
        println!("{label:32}{at_zero:>12}{astray:>18}");
    }
    println!();
    figures.basins(&Trap(12))
}

fn scalars(n: u32) -> Outcome {
    fn compare<T: Scalar>(label: &str, n: u32) -> Outcome<String> {
        let roots = solver(CircleMethod::new()).scalar::<T>().solve(&Family::new("z2+i", n)?)?;
        Row::of(&roots, false)?.print(label);
        let radius = roots.iter().map(|root| root.radius().to_f64()).fold(0.0, f64::max);
        Ok(format!("{label:24}{:>10.2?}, largest radius {radius:.1e}", roots.report().elapsed()))
    }
    print_header();
    let summaries = [
        compare::<f64>("z2+i, f64", n)?,
        compare::<DoubleDouble>("z2+i, double-double", n)?,
        compare::<allroots::BigFloat>("z2+i, 128 bits", n)?,
    ];
    print_published("z2+i");
    println!("\n{}", summaries.join("\n"));
    println!("The paper works in 80-bit floats, and finds `f64` 20–25% quicker than those.");
    Ok(())
}
