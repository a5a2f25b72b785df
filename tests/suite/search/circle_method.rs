//! The algorithm of Theorem 1, and the statistics of its runs.

use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::schedule::{
    Equidistant, Guaranteed, MultiCircle, Points, Random, Schedule, Semicircle, Setting,
};
use allroots::statistics::{OrbitStatistics, nearest_distances, pair_distances};
use allroots::stopping::Standard;
use allroots::*;

fn recorded() -> CircleMethod {
    CircleMethod::new().finish_generation(true).record_orbits(true)
}

fn assert_row(solver: &Solver, p: &impl Evaluable, missing: [u64; 2], failed: u64, mean: f64) {
    let roots = solver.clone().method(recorded()).solve(p).unwrap();
    let (statistics, d) = (OrbitStatistics::of(&roots).unwrap(), p.degree());
    assert!(roots.is_proved() && roots.report().completion_rounds() == 0);
    assert_eq!((statistics.starts(), statistics.missing_after(4 * d)), (4 * d, 0));
    for (starts, expected) in [d, 2 * d].into_iter().zip(missing) {
        assert!(statistics.missing_after(starts).abs_diff(expected) <= 3, "{starts} of {d}");
    }
    assert!(statistics.failed().abs_diff(failed) <= 2);
    assert_eq!(statistics.discoveries().count() as u64, d);
    let found = statistics.mean_iterations().unwrap() / d as f64;
    assert!((found - mean).abs() < 0.002 && (found / 2f64.ln() - 1.0).abs() < 0.02, "{found}");
}

/// For degree 2^n and each of three families: the roots that are missing after d and 2d starting points, the
/// orbits that fail, and the mean number of steps over d. They come from an independent program for the same method.
type Rows = (u32, [([u64; 2], u64, f64); 3]);
const TABLE: [Rows; 3] = [
    (10, [([250, 5], 0, 0.7028), ([237, 20], 2, 0.6973), ([223, 1], 0, 0.7005)]),
    (12, [([964, 10], 2, 0.6954), ([996, 76], 2, 0.6940), ([850, 3], 0, 0.6949)]),
    (14, [([3740, 49], 6, 0.6939), ([3932, 290], 2, 0.6933), ([3422, 8], 0, 0.6936)]),
];

fn assert_rows(solver: &Solver, (n, [m, two, i]): Rows) {
    assert_row(solver, &MandelbrotCenters::new(n + 1).unwrap(), m.0, m.1, m.2);
    assert_row(solver, &PeriodicPoints::new(2.0.into(), n).unwrap(), two.0, two.1, two.2);
    assert_row(solver, &PeriodicPoints::new(Complex64::I, n).unwrap(), i.0, i.1, i.2);
}

#[test]
fn small_degrees_match_the_table() {
    solvers().for_each(|solver| assert_rows(&solver, TABLE[0]));
    assert_rows(&Solver::new(), TABLE[1]);
}

#[test]
#[ignore = "it takes two billion steps"]
fn degree_two_to_the_fourteen_matches_the_table() {
    assert_rows(&Solver::new(), TABLE[2]);
}

#[test]
fn it_stops_when_the_disks_stand_and_records_only_on_request() {
    let p = MandelbrotCenters::new(11).unwrap();
    let run = |method: CircleMethod, threads| {
        Solver::new().threads(threads).method(method).solve(&p).unwrap()
    };
    let [early, other] = [1, 3].map(|threads| run(CircleMethod::new(), threads));
    assert!(early.as_slice() == other.as_slice() && OrbitStatistics::of(&early).is_none());
    let (full, used) = (run(recorded(), 2), early.report().starting_points());
    let statistics = OrbitStatistics::of(&full).unwrap();
    assert!(statistics.missing_after(used) == 0 && statistics.missing_after(used - 64) > 0);

    let half = run(recorded().schedule(Semicircle), 2);
    let halved = OrbitStatistics::of(&half).unwrap();
    assert_eq!(
        (halved.starts(), halved.missing_after(1025)),
        (2049, statistics.missing_after(2048))
    );
    let truth: Vec<_> = find_all_roots(&p).unwrap().iter().map(Root::value).collect();
    for roots in [early, half] {
        assert_matches(&roots, &truth, 2e-15);
        assert_eq!(roots.iter().filter(|root| root.is_real()).count(), 94);
    }
}

#[test]
fn every_schedule_and_evaluator_finds_the_root_in_the_trap() {
    let p = Unity { radius: 1.5, ..Unity::new(1, 47) };
    let closure =
        Closure::new(48, Disk::about_origin(1.5), |z| (z.powu(48) - z) / (48.0 * z.powu(47) - 1.0));
    let new = CircleMethod::new;
    let methods = [
        new(),
        new().schedule(Guaranteed),
        new().schedule(MultiCircle),
        new().schedule(Equidistant(1000)),
        new().schedule(Random::disk(1)),
        new().schedule(Random::annulus(1.0..2.0, 1).unwrap()),
        new().stopping(Standard::new().max_iterations(1).growth(2.0).unwrap()),
    ];
    for method in methods {
        let solver = Solver::new().method(method);
        assert_matches(&solver.solve(&p).unwrap(), &p.roots(), 1e-15);
        assert_matches(&solver.solve(&closure).unwrap(), &p.roots(), 1e-15);
    }
}

#[test]
fn orbits_run_in_the_scalar_of_the_answer() {
    fn mean<T: Scalar>(digits: u32) -> f64 {
        let solver = Solver::new().scalar::<T>().digits(digits).method(recorded());
        let roots = solver.solve(&PeriodicPoints::new(Complex64::I, 5).unwrap()).unwrap();
        assert!(roots.is_proved() && roots.len() == 32);
        OrbitStatistics::of(&roots).unwrap().mean_iterations().unwrap()
    }
    // Twice the digits take one more step.
    assert!((mean::<DoubleDouble>(28) - mean::<f64>(12) - 1.0).abs() < 0.3);
    #[cfg(feature = "mpfr")]
    assert!((mean::<rug::Float>(100) - mean::<f64>(12) - 3.0).abs() < 0.5);
}

/// The same point for ever, or no point in any generation.
struct Endless(Option<Complex64>);

impl Schedule for Endless {
    fn generation(&self, _: u32, _: Setting) -> Option<Points<'_>> {
        Some(Box::new(self.0.into_iter().cycle()))
    }
}

#[test]
fn a_run_that_cannot_finish_ends_with_its_cause() {
    let p = Unity { radius: 1.5, ..Unity::new(0, 16) };
    let run = |method: CircleMethod| Solver::new().method(method).solve(&p);
    let new = CircleMethod::new;
    for (method, least) in [
        (new().schedule(vec![Complex64::from(2.0)]), 1),
        (new().schedule(Endless(Some(2.0.into()))), 1),
        (new().schedule(Endless(None)), 0),
        (new().start_limit(4), 4),
        (new().stopping(Standard::new().max_iterations(0)), 0),
    ] {
        let result = run(method);
        assert_eq!(reason(&result), StopReason::StartsExhausted);
        assert_partial(&result.unwrap_err(), &p.roots(), 1e-15, least);
    }
    assert_eq!(
        reason(&run(new().schedule(Endless(Some(f64::NAN.into()))))),
        StopReason::StartNotFinite
    );
    assert_eq!(
        reason(&Solver::new().method(new()).evaluation_limit(50).solve(&p)),
        StopReason::EvaluationLimit
    );

    let complex = PeriodicPoints::new(Complex64::I, 3).unwrap();
    assert!(matches!(
        Solver::new().method(new().schedule(Semicircle)).solve(&complex),
        Err(Error::InvalidOption(_))
    ));
    let double = Solver::new()
        .method(new())
        .precision_limit(53)
        .solve(&PeriodicPoints::new(0.25.into(), 5).unwrap());
    assert!(matches!(reason(&double), StopReason::MultipleRoot { .. }), "{double:?}");
}

#[test]
fn distances_agree_with_all_pairs() {
    let roots = find_all_roots(&PeriodicPoints::new(Complex64::I, 8).unwrap()).unwrap();
    let from = |a: Root| {
        roots.iter().filter(move |&&b| a != b).map(move |b| (a.value() - b.value()).norm())
    };
    let nearest: Vec<_> = roots.iter().map(|&a| from(a).fold(f64::INFINITY, f64::min)).collect();
    assert_eq!(nearest_distances(&roots), nearest);
    let mut pairs = 0;
    pair_distances(&roots, 0.1, |_| pairs += 1);
    assert_eq!(
        2 * pairs,
        roots.iter().flat_map(|&a| from(a)).filter(|&distance| distance <= 0.1).count()
    );
}

#[test]
fn tiny_degrees_and_a_multiple_root_at_zero_are_solved() {
    let solver = Solver::new().method(CircleMethod::new());
    for truth in [vec![], vec![3.0], vec![0.0], vec![0.0, 0.0], vec![0.0, 0.0, 3.0]] {
        let truth: Vec<_> = truth.into_iter().map(Complex64::from).collect();
        assert_matches(&solver.solve(&Planted(truth.clone())).unwrap(), &truth, 0.0);
    }
}
