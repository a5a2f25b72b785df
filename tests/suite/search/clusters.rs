//! Multiple roots and clusters of formulas.

use crate::common::{Planted, assert_matches, random_point, reason, seeded, solvers};
use crate::exact::{Point, assert_holds, with_roots};
use allroots::families::PeriodicPoints;
use allroots::{
    BigFloat, Complex64, Disk, Formula, Method, Ring, Solver, StopReason, find_all_roots,
};
use rand::Rng;
use std::f64::consts::PI;

#[test]
fn parabolic_periodic_points() {
    for (c, root, count) in [(0.25, 0.5, 2), (-0.75, -0.5, 3)] {
        let p = PeriodicPoints::new(c.into(), 12).unwrap();
        for solver in solvers() {
            let roots = solver.solve(&p).unwrap();
            assert!(roots.is_proved() && roots.len() as u64 == 4097 - count);
            let multiple = roots.iter().find(|root| root.multiplicity() == count).unwrap();
            assert!(
                (multiple.value() - root).norm() <= multiple.radius() && multiple.radius() < 1e-15
            );
            assert!(roots.real_roots().unwrap().iter().any(|real| real.multiplicity() == count));
        }
    }
}

#[test]
fn planted_multiple_roots_and_close_neighbours() {
    let factor = std::env::var("ALLROOTS_CASES").map_or(1, |factor| factor.parse().unwrap());
    for seed in 0..30 * factor {
        let (mut rng, mut truth) = (seeded(seed), Vec::new());
        for _ in 0..rng.random_range(1..=5) {
            let center = random_point(&mut rng, 2.0);
            truth.extend(vec![center; rng.random_range(1..=5)]);
            let size = 10f64.powi(-rng.random_range(2..=14));
            for _ in 0..rng.random_range(0..3) {
                truth.extend(vec![center + random_point(&mut rng, size); rng.random_range(1..=2)]);
            }
        }
        let roots = find_all_roots(&Planted(truth.clone()))
            .unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_matches(&roots, &truth, 0.0);
    }
}

#[test]
fn a_multiple_root_gets_any_digits_quadratically() {
    let truth = [vec![Point::new(1, 3, -1); 5], vec![Point::new(-2, 0, 0)]].concat();
    let evaluations = |digits| {
        let solver = Solver::new().method(Method::Flow).scalar::<BigFloat>().digits(digits);
        let roots = solver.solve(&with_roots(&truth)).unwrap();
        assert_holds(&roots, &truth, digits);
        roots.report().evaluations()
    };
    assert!(evaluations(1000) < evaluations(20) + 200);
}

/// f(f(z)) − z for f(z) = z + z⁷, whose order at 0 is deeper than leading terms can see.
struct Tangent;

impl Formula for Tangent {
    fn degree(&self) -> u64 {
        49
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        (0..2).fold(z, |w, _| w + w.pow(7)) - z
    }
}

#[test]
fn a_deep_root_at_zero_is_counted() {
    let roots = find_all_roots(&Tangent).unwrap();
    let zero = roots.iter().find(|root| root.value().norm() <= root.radius()).unwrap();
    assert!(roots.is_proved() && zero.multiplicity() == 7 && zero.radius() < 1e-12);
}

#[test]
fn a_multiple_root_is_isolated_only_by_exact_arithmetic() {
    let a = Complex64::new(0.3, 1.0);
    let (p, solver) = (Planted(vec![a, a, Complex64::ONE]), Solver::new().isolate(true));
    assert_matches(&solver.solve(&p).unwrap(), &p.0, 0.0);
    let pi = allroots::Constant::pi();
    let irrational = allroots::Family::new(|z| (z * z - z * &pi * 2 + &pi * &pi) * (z - a));
    let result = solver.solve(&irrational.unwrap());
    assert!(
        matches!(reason(&result), StopReason::MultipleRoot { near, .. } if (near - PI).norm() < 1e-14)
    );
    assert_eq!(result.unwrap_err().roots().unwrap().count(), 3);
}

#[test]
fn a_root_below_the_range_of_f64_is_not_taken_for_the_root_at_zero() {
    let p: allroots::Polynomial = "x (x - 1e-325) (x - 1)".parse().unwrap();
    let solver = Solver::new().scalar::<allroots::BigFloat>().method(allroots::Method::Flow);
    assert_eq!(solver.precision_limit(8192).solve(&p).unwrap().len(), 3);
}

#[test]
fn a_cluster_that_is_neither_resolved_nor_blurred_is_opened_once() {
    let p: allroots::Polynomial = "(x - 1)^2 (x - 1 - i/2^21) (x - 1 - i/2^143)".parse().unwrap();
    let solver = Solver::new().method(allroots::Method::Flow).evaluation_limit(1_000_000);
    let counts: Vec<_> = solver.solve(&p).unwrap().iter().map(|root| root.multiplicity()).collect();
    assert!(counts == [3, 1] || counts == [1, 3]);
}

/// The roots 1 + a + … + aᵏ, each of which is outside the cluster of all later ones.
#[test]
fn a_nest_of_clusters_takes_few_evaluations() {
    for ratio in [Point::new(0, 1, -3), Point::new(1, 0, -4)] {
        let next = |z: &Point| {
            let product = Point { top: &z.top * &ratio.top, bottom: &z.bottom * &ratio.bottom };
            Some(product.plus(&Point::new(1, 0, 0)))
        };
        let truth: Vec<_> =
            std::iter::successors(Some(Point::new(1, 0, 0)), next).take(16).collect();
        let roots =
            Solver::new().scalar::<BigFloat>().isolate(true).solve(&with_roots(&truth)).unwrap();
        assert_holds(&roots, &truth, 12);
        assert_eq!(roots.len(), truth.len());
        assert!(roots.report().evaluations() < 2000, "{}", roots.report().evaluations());
    }
}

/// The roots come in pairs of pairs, which `f64` barely tells apart.
#[test]
fn roots_a_few_roundings_apart_take_few_evaluations() {
    let p = PeriodicPoints::new(Complex64::new(300.0, 0.0), 12).unwrap();
    let roots = find_all_roots(&p).unwrap();
    assert!(roots.is_proved() && roots.report().evaluations() < 45 << 12, "{:?}", roots.report());
}
