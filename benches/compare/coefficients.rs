//! Polynomials with coefficients, against peers.

use allroots::families::MandelbrotCenters;
use allroots::io::write_csv;
use allroots::{CoefficientRows, Polynomial, Solver, find_all_roots};
use rand::{Rng, SeedableRng};
use std::ffi::OsStr;
use std::hint::black_box;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

/// A program that takes longer is stopped, and this counts as its time.
const PATIENCE: Duration = Duration::from_secs(20);

fn random_coefficients(degree: usize, seed: u64) -> Vec<f64> {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    (0..=degree).map(|_| rng.random_range(-1.0..1.0)).collect()
}

fn seconds<V>(job: impl FnOnce() -> V) -> f64 {
    let start = Instant::now();
    black_box(job());
    start.elapsed().as_secs_f64()
}

/// The best time of each job. They take turns, and one that is slow runs only once.
fn race<const N: usize>(rounds: usize, jobs: [&dyn Fn() -> f64; N]) -> [f64; N] {
    let mut best = jobs.map(|job| job());
    for _ in 1..rounds {
        best.iter_mut()
            .zip(jobs)
            .filter(|(best, _)| **best < 3.0)
            .for_each(|(best, job)| *best = best.min(job()));
    }
    best
}

pub fn small() {
    println!("| degree | a call | `aberth` crate | ratio | its failures |\n|--:|--:|--:|--:|--:|");
    for degree in [5, 20, 100] {
        let lists: Vec<_> = (0..100).map(|seed| random_coefficients(degree, seed)).collect();
        let ours = || {
            seconds(|| {
                lists
                    .iter()
                    .map(|list| {
                        find_all_roots(&Polynomial::from_ascending(list).unwrap()).unwrap().len()
                    })
                    .sum::<usize>()
            })
        };
        let mut solver = aberth::AberthSolver::new();
        (solver.epsilon, solver.max_iterations) = (1e-12, 200);
        let solver = std::cell::RefCell::new(solver);
        let failures = || {
            let fails = |list: &&Vec<f64>| {
                !matches!(
                    solver.borrow_mut().find_roots(list).stop_reason,
                    aberth::StopReason::Converged(_)
                )
            };
            lists.iter().filter(fails).count()
        };
        let [ours, theirs] = race(1000 / degree, [&ours, &|| seconds(failures)]);
        println!(
            "| {degree} | {:.1} µs | {:.1} µs | {:.2}× | {}% |",
            ours * 1e4,
            theirs * 1e4,
            theirs / ours,
            failures()
        );
    }
}

pub fn batch() {
    println!(
        "| degree | rows | a row of a batch | a call in a loop | ratio |\n|--:|--:|--:|--:|--:|"
    );
    let solver = Solver::new().threads(1);
    for (degree, count) in [(2, 100_000), (5, 100_000), (10, 20_000), (30, 5000), (60, 1000)] {
        let numbers = random_coefficients(count * (degree + 1) - 1, 1);
        let rows = CoefficientRows::from_descending(&numbers, degree + 1).unwrap();
        let alone = |row| solver.solve(&Polynomial::from_descending(row).unwrap()).unwrap().len();
        let in_batch = || seconds(|| solver.solve_batch(&rows).unwrap());
        let in_loop = || seconds(|| numbers.chunks(degree + 1).map(alone).sum::<usize>());
        let [batch, each] = race(5, [&in_batch, &in_loop]).map(|time| time * 1e6 / count as f64);
        println!("| {degree} | {count} | {batch:.2} µs | {each:.2} µs | {:.1}× |", each / batch);
    }
}

pub fn large() {
    let solver = Solver::new().threads(2);
    let (centers, sparse) =
        (MandelbrotCenters::new(21).unwrap(), "z^1000000 - z - 1".parse::<Polynomial>().unwrap());
    let (roots, path) =
        (solver.solve(&centers).unwrap(), Path::new(env!("CARGO_TARGET_TMPDIR")).join("roots.csv"));
    let write = || seconds(|| write_csv(&roots, std::fs::File::create(&path).unwrap()).unwrap());
    let [base, sparse, write] = race(
        5,
        [
            &|| seconds(|| solver.solve(&centers).unwrap()),
            &|| seconds(|| solver.solve(&sparse).unwrap()),
            &write,
        ],
    );
    std::fs::remove_file(&path).unwrap();
    println!(
        "P_21: {base:.2} s. Its CSV: {:.2}× that. z^1000000 − z − 1: {:.2}× that.",
        write / base,
        sparse / base
    );
}

/// The seconds of a whole process, from reading the file to printing the roots.
fn run(program: &OsStr, options: &str, file: &Path) -> f64 {
    let (start, mut command) = (Instant::now(), Command::new(program));
    let mut child = command
        .args(options.split(' '))
        .arg(file)
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    while start.elapsed() < PATIENCE {
        if let Some(status) = child.try_wait().unwrap() {
            assert!(status.success(), "{command:?}");
            return start.elapsed().as_secs_f64();
        }
        std::thread::sleep(start.elapsed() / 200);
    }
    child.kill().and_then(|()| child.wait()).unwrap();
    PATIENCE.as_secs_f64()
}

fn ours(file: &Path) -> f64 {
    run(env!("CARGO_BIN_EXE_allroots").as_ref(), "solve --threads 2", file)
}

pub fn random(mpsolve: &OsStr) {
    println!(
        "| degree | `allroots` | `-Ga -o12` | ratio | `-Gi` | ratio |\n|--:|--:|--:|--:|--:|--:|"
    );
    for degree in [1000, 4000] {
        let file = &Path::new(env!("CARGO_TARGET_TMPDIR")).join("random.pol");
        let words: Vec<_> =
            random_coefficients(degree, 1).iter().map(|a| format!("{:.0}", a * 1e15)).collect();
        std::fs::write(file, format!("dri\n0\n{degree}\n{}\n", words.join("\n"))).unwrap();
        let [ours, full, isolated] = race(
            5,
            [&|| ours(file), &|| run(mpsolve, "-Ga -o12 -j2", file), &|| {
                run(mpsolve, "-Gi -j2", file)
            }],
        );
        println!(
            "| {degree} | {:.1} ms | {full:.2} s | {:.0}× | {isolated:.2} s | {:.0}× |",
            ours * 1e3,
            full / ours,
            isolated / ours
        );
    }
}

pub fn files(mpsolve: &OsStr, folder: &OsStr) {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut ratios = Vec::new();
    for file in paths.filter(|path| path.extension().is_some_and(|extension| extension == "pol")) {
        let [ours, theirs] = race(3, [&|| ours(&file), &|| run(mpsolve, "-Ga -o12 -j2", &file)]);
        ratios.push((
            theirs / ours,
            format!(
                "{}: {:.1} ms against {:.1} ms",
                file.file_stem().unwrap().display(),
                ours * 1e3,
                theirs * 1e3
            ),
        ));
    }
    ratios.sort_by(|a, b| a.0.total_cmp(&b.0));
    ratios.iter().for_each(|(ratio, line)| println!("{ratio:9.1}×  {line}"));
    let mean =
        (ratios.iter().map(|(ratio, _)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!("Geometric mean of {} files: {mean:.1}×.", ratios.len());
}
