//! Long lists of coefficients, as whole processes on two threads.

use allroots::{Method, Polynomial, Solver};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;
use std::f64::consts::{LN_10, PI, TAU};
use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

/// A name, the coefficients of a degree, and that degree.
type Row = (&'static str, fn(usize) -> Vec<String>, usize);

const ROWS: &[Row] = &[
    ("Gaussian", |degree| texts(gaussian(degree, 1)), 1_000_000),
    ("Gaussian", |degree| texts(gaussian(degree, 1)), 100_000),
    ("±1", |degree| texts(gaussian(degree, 1).into_iter().map(f64::signum)), 300_000),
    ("complex Gaussian", complex, 100_000),
    ("recording", recording, 200_000),
    ("Kaiser low-pass", |degree| kaiser(degree, 0.0, 0.23), 20_000),
    ("Kaiser band-pass", |degree| kaiser(degree, 0.2, 0.43), 20_000),
    ("Weyl", |degree| weighted(degree, |j| -(j as f64).ln()), 10_000),
    ("elliptic", elliptic, 10_000),
];
const SPARSE: [&str; 3] = ["(x^50000-1)^2", "x^100000-1e300x^99999-1", "(1-B^8760)(1-B)"];

pub fn gaussian(degree: usize, seed: u64) -> Vec<f64> {
    let mut rng = ChaCha8Rng::seed_from_u64(seed);
    let mut draw =
        |_| (-2.0 * (1.0 - rng.random::<f64>()).ln()).sqrt() * (TAU * rng.random::<f64>()).cos();
    (0..=degree).map(&mut draw).collect()
}

pub fn texts(numbers: impl IntoIterator<Item = f64>) -> Vec<String> {
    numbers.into_iter().map(|number| format!("{number:e}")).collect()
}

fn complex(degree: usize) -> Vec<String> {
    gaussian(degree, 1)
        .iter()
        .zip(gaussian(degree, 2))
        .map(|(re, im)| format!("{re:e}{im:+e}j"))
        .collect()
}

/// Noise through four low-pass stages, which dies away and is rounded to 16 bits.
fn recording(degree: usize) -> Vec<String> {
    let mut stages = [0.0; 4];
    let sample = |(j, noise): (usize, f64)| {
        let filtered = stages.iter_mut().fold(noise, |input, state| {
            *state += 0.3 * (input - *state);
            *state
        });
        (25_000.0 * filtered * (-6.0 * j as f64 / degree as f64).exp()).round()
    };
    texts(gaussian(degree, 1).into_iter().enumerate().map(sample))
}

/// A filter that passes these fractions of the highest frequency, under a Kaiser window with β = 12.
fn kaiser(degree: usize, low: f64, high: f64) -> Vec<String> {
    let bessel =
        |x: f64| (1..60).rev().fold(1.0, |sum, k| 1.0 + sum * (x / f64::from(2 * k)).powi(2));
    let tap = |j: usize| {
        let n = j as f64 - degree as f64 / 2.0;
        let ideal = if n == 0.0 {
            high - low
        } else {
            ((PI * high * n).sin() - (PI * low * n).sin()) / (PI * n)
        };
        ideal * bessel(12.0 * (1.0 - (2.0 * n / degree as f64).powi(2)).sqrt())
    };
    texts((0..=degree).map(tap))
}

/// Gaussian coefficients, where the logarithm of the variance grows by `step(j)` at the power j.
fn weighted(degree: usize, step: impl Fn(usize) -> f64) -> Vec<String> {
    let mut tens = 0.0;
    let text = |(j, number): (usize, f64)| {
        tens += if j == 0 { 0.0 } else { step(j) / (2.0 * LN_10) };
        format!("{:.16}e{}", number * 10f64.powf(tens - tens.floor()), tens.floor())
    };
    gaussian(degree, 1).into_iter().enumerate().map(text).collect()
}

fn elliptic(degree: usize) -> Vec<String> {
    weighted(degree, |j| ((degree + 1 - j) as f64 / j as f64).ln())
}

/// The least seconds of up to five runs, which together take about five seconds.
pub fn best(job: impl Fn()) -> f64 {
    let (start, mut best) = (Instant::now(), f64::INFINITY);
    for _ in (0..5).take_while(|_| start.elapsed().as_secs() < 5) {
        let start = Instant::now();
        job();
        best = best.min(start.elapsed().as_secs_f64());
    }
    best
}

pub fn process(program: &OsStr, arguments: &[&str]) -> f64 {
    let mut command = Command::new(program);
    command.current_dir(env!("CARGO_TARGET_TMPDIR")).args(arguments).stderr(Stdio::null());
    // A .npy file has no room for more digits or columns.
    let is_text = arguments.iter().any(|word| ["--digits", "--multiplier"].contains(word));
    let file = if is_text { "roots.csv" } else { "roots.npy" };
    let command = std::cell::RefCell::new(command.args(["--threads", "2", "-o", file]));
    best(|| assert!(command.borrow_mut().status().unwrap().success(), "{arguments:?}"))
}

pub fn kinds() {
    let ours: &OsStr = env!("CARGO_BIN_EXE_allroots").as_ref();
    let unit = process(ours, &["mandelbrot", "21"]);
    println!(
        "A unit is {unit:.2} s.\n\n| coefficients | degree | seconds | units |\n|---|--:|--:|--:|"
    );
    let print = |name: &str, degree: String, seconds: f64| {
        println!("| {name} | {degree} | {seconds:.2} | {:.2} |", seconds / unit);
    };
    for &(name, make, degree) in ROWS {
        let file = Path::new(env!("CARGO_TARGET_TMPDIR")).join("dense.txt");
        std::fs::write(file, make(degree).join("\n")).unwrap();
        print(name, degree.to_string(), process(ours, &["solve", "dense.txt", "--ascending"]));
    }
    for text in SPARSE {
        print(&format!("`{text}`"), String::new(), process(ours, &["solve", "--expr", text]));
    }
}

/// The library call alone, for Gaussian coefficients.
pub fn degrees() {
    println!("| degree | charts | for each root | Aberth's method |\n|--:|--:|--:|--:|");
    for degree in [100, 200, 300, 500, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000] {
        let p = Polynomial::from_ascending(gaussian(degree, 1)).unwrap();
        let time = |method: Method| {
            let solver = Solver::new().threads(2).method(method);
            1e3 * best(|| assert!(solver.solve(&p).unwrap().is_proved()))
        };
        let charts = time(Method::Charts);
        let aberth = if degree <= 10_000 {
            format!("{:.2} ms", time(Method::Aberth))
        } else {
            String::new()
        };
        println!(
            "| {degree} | {charts:.2} ms | {:.1} µs | {aberth} |",
            1e3 * charts / degree as f64
        );
    }
}
