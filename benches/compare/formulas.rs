//! Whole runs of formulas at full size.

use allroots::families::{MandelbrotCenters, PeriodicPoints, QuadraticComposition};
use allroots::schedule::{Equidistant, Schedule, Setting};
use allroots::stopping::Standard;
use allroots::{
    Backend, Closure, Complex64, Disk, Evaluable, Formula, Phase, Report, Ring, Solver,
};
use rand::{Rng, SeedableRng};
use std::process::{Command, Stdio};
use std::sync::Mutex;
use std::time::Instant;

/// The jobs take turns, so that a change in the machine's speed hits all alike. The best time counts.
const ROUNDS: usize = 7;

/// The family of the example `custom_family`, at degree 2^20.
struct QuarticCenters;

impl Formula for QuarticCenters {
    fn degree(&self) -> u64 {
        1 << 20
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(1.26)
    }
    fn evaluate<R: Ring>(&self, c: R) -> R {
        (1..11).fold(c, |z, _| z.pow(4) + c)
    }
}

/// P_21 as a user would write it. A benchmark is a crate of its own.
struct OwnCenters;

impl Formula for OwnCenters {
    fn degree(&self) -> u64 {
        1 << 20
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, c: R) -> R {
        let mut z = c;
        for _ in 1..21 {
            z = z * z + c;
        }
        z
    }
}

/// The seconds for a bare evaluation of P_21, at the first million points that its search evaluates.
fn time_evaluation() -> f64 {
    let (p, points) = (MandelbrotCenters::new(21).unwrap(), Mutex::new(Vec::new()));
    let spy = Closure::new(p.degree(), Evaluable::root_disk(&p), |z| {
        points.lock().unwrap().push(z);
        p.newton_ratio(z)
    });
    Solver::new().threads(1).evaluation_limit(1 << 20).solve(&spy.real()).unwrap_err();
    let points = points.into_inner().unwrap();
    let mut ratios = points.clone();
    let time = |_| {
        let start = Instant::now();
        p.newton_ratios(&points, &mut ratios);
        start.elapsed().as_secs_f64() / points.len() as f64
    };
    (0..ROUNDS).map(time).fold(f64::INFINITY, f64::min)
}

/// The peak resident memory so far, on Linux.
fn peak_bytes() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    Some(1024.0 * status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse::<f64>().ok()?)
}

struct Job {
    name: String,
    degree: u64,
    run: Box<dyn Fn() -> Report>,
    reports: Vec<Report>,
}

impl Job {
    fn new(name: &str, solver: &Solver, p: impl Evaluable + 'static) -> Self {
        let (solver, degree) = (solver.clone(), p.degree());
        let run = Box::new(move || solver.solve(&p).unwrap().report().clone());
        Self { name: name.into(), degree, run, reports: Vec::new() }
    }

    fn best(&self) -> &Report {
        self.reports.iter().min_by_key(|report| report.elapsed()).unwrap()
    }

    fn seconds(&self) -> f64 {
        self.best().elapsed().as_secs_f64()
    }

    fn print(&self, reference: f64) {
        let (report, seconds) = (self.best(), self.seconds());
        let share = |&phase: &Phase| {
            format!("{:.0}%", 100.0 * report.time_in(phase).as_secs_f64() / seconds)
        };
        let shares = Phase::ALL.iter().map(share).collect::<Vec<_>>().join(" | ");
        let (ratio, per_root) =
            (seconds / reference, report.evaluations() as f64 / self.degree as f64);
        println!("| {} | {seconds:.2} s | {ratio:.2} | {per_root:.1} | {shares} |", self.name);
    }
}

/// The seconds for a step of the circle method, and for a bare evaluation along the same orbits.
fn time_circle_step() -> (f64, f64) {
    const SAMPLES: u64 = 64;
    let p = MandelbrotCenters::new(17).unwrap();
    let setting = Setting::new(p.degree(), Evaluable::root_disk(&p));
    let starts: Vec<_> =
        Equidistant(1 << 17).generation(0, setting).unwrap().skip(20_000).take(2048).collect();
    let solver = Solver::new().threads(1);
    let follow = |starts: &[Complex64], rule| solver.follow_orbits(&p, starts, &rule).unwrap();
    let steps: u64 = follow(&starts, Standard::new()).iter().map(|orbit| orbit.iterations).sum();

    let (mut points, mut ends) = (Vec::new(), starts[..256].to_vec());
    let half_stride = Standard::new().max_iterations(steps / starts.len() as u64 / SAMPLES / 2);
    for half in 0..2 * SAMPLES {
        ends = follow(&ends, half_stride).iter().map(|orbit| orbit.end).collect();
        points.extend(ends.iter().filter(|_| half % 2 == 0));
    }
    let (mut ratios, passes) = (points.clone(), steps / points.len() as u64);
    let (mut step, mut bare) = (f64::INFINITY, f64::INFINITY);
    for _ in 0..ROUNDS {
        let start = Instant::now();
        follow(&starts, Standard::new());
        step = step.min(start.elapsed().as_secs_f64() / steps as f64);
        let start = Instant::now();
        (0..passes).for_each(|_| p.newton_ratios(&points, &mut ratios));
        bare = bare.min(start.elapsed().as_secs_f64() / (passes * points.len() as u64) as f64);
    }
    (step, bare)
}

fn time_peer() -> Option<f64> {
    let program = std::fs::canonicalize(crate::peer("MANDEL")?).expect("MANDEL names no file");
    // It writes its results below the current folder, and needs those of the low periods.
    let folder = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("mandel");
    std::fs::create_dir_all(&folder).unwrap();
    let run = |periods: &[&str]| {
        let (start, mut command) = (Instant::now(), Command::new(&program));
        command.arg("-hypQuick").args(periods).current_dir(&folder).stdout(Stdio::null());
        assert!(command.status().unwrap().success());
        start.elapsed().as_secs_f64()
    };
    run(&["3", "7"]);
    let seconds = run(&["21"]);
    std::fs::remove_dir_all(&folder).unwrap();
    Some(seconds)
}

pub fn run() {
    let solver = Solver::new().threads(2);
    let centers = |period| MandelbrotCenters::new(period).unwrap();
    let periodic = |re, im| PeriodicPoints::new(Complex64::new(re, im), 20).unwrap();
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    let mut constant = || {
        Complex64::from_polar(
            2.0 * rng.random::<f64>(),
            std::f64::consts::TAU * rng.random::<f64>(),
        )
    };
    let composition = QuadraticComposition::new((0..20).map(|_| constant()).collect()).unwrap();

    solver.solve(&centers(21)).unwrap();
    let peak = peak_bytes();
    let backends = Backend::available();
    let on = |&backend| {
        Job::new(&format!("P_21, {backend}"), &solver.clone().backend(backend), centers(21))
    };
    let mut jobs: Vec<_> = backends.iter().map(on).collect();
    jobs.extend([
        Job::new("P_21, one thread", &Solver::new().threads(1), centers(21)),
        Job::new("P_21, a user's `Formula`", &solver, OwnCenters),
        Job::new("z² + i", &solver, periodic(0.0, 1.0)),
        Job::new("z² + 2", &solver, periodic(2.0, 0.0)),
        Job::new("z² − 2", &solver, periodic(-2.0, 0.0)),
        Job::new("random composition", &solver, composition),
        Job::new("centers of z⁴ + c", &solver, QuarticCenters),
        Job::new("P_25, degree 2^24", &solver, centers(25)),
    ]);
    for _ in 0..ROUNDS {
        // The run after the large job is slow, while the system takes its memory back.
        (0..2).for_each(|_| drop((jobs[0].run)()));
        jobs.iter_mut().for_each(|job| job.reports.push((job.run)()));
    }
    println!("| job | time | ratio | evaluations per root | search | completion | proof | merge |");
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    jobs.iter().for_each(|job| job.print(jobs[0].seconds()));

    let (alone, each) = (&jobs[backends.len()], time_evaluation());
    let share = 100.0 * each * alone.best().evaluations() as f64 / alone.seconds();
    println!(
        "\nA bare evaluation of P_21: {:.1} ns, so {share:.0}% of the time of one thread.",
        each * 1e9
    );
    let (step, bare) = time_circle_step();
    println!(
        "A step of the circle method: {:.2} ns, {:.2}× a bare evaluation.",
        step * 1e9,
        step / bare
    );
    if let Some(peak) = peak {
        println!("Peak memory of P_21: {:.0} bytes per root.", peak / f64::from(1 << 20));
    }
    if let Some(peer) = time_peer() {
        let ratio =
            |(backend, job): (&Backend, &Job)| format!("{:.0}× {backend}", peer / job.seconds());
        let ratios: Vec<_> = backends.iter().zip(&jobs).map(ratio).collect();
        println!("Mandel -hypQuick 21: {peer:.1} s, which is {}.", ratios.join(", "));
    }
}
