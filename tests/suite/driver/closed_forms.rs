//! Polynomials whose roots have formulas.

use crate::common::*;
use allroots::families::{PeriodicPoints, QuadraticComposition};
use allroots::{Complex, Complex64, DoubleDouble, find_all_roots};
use std::f64::consts::TAU;

#[test]
fn roots_of_unity_with_and_without_a_root_at_zero() {
    for solver in solvers() {
        for n in [1, 2, 3, 4, 5, 7, 12, 31, 64, 65, 100, 1000, 4095, 1 << 14] {
            for k in [0, 1, 3] {
                let p = Unity::new(k, n);
                let roots = solver.solve(&p).unwrap();
                assert!(roots.is_proved());
                assert_matches(&roots, &p.roots(), 1e-15);
            }
        }
    }
}

#[test]
fn a_root_at_zero_is_exact_whatever_its_multiplicity() {
    let roots = find_all_roots(&Unity::new(500, 2)).unwrap();
    let zero = roots.as_slice()[1];
    assert_eq!((zero.value(), zero.radius(), zero.multiplicity()), (Complex64::ZERO, 0.0, 500));
}

#[test]
fn periodic_points_of_z2_minus_2_are_cosines() {
    let degree = 1u32 << 13;
    let cosine = |k: u32, n: u32| Complex64::from(2.0 * (TAU * f64::from(k) / f64::from(n)).cos());
    let truth = (0..degree / 2).flat_map(|k| [cosine(k, degree - 1), cosine(k + 1, degree + 1)]);
    for solver in solvers() {
        let roots = solver.solve(&PeriodicPoints::new((-2.0).into(), 13).unwrap()).unwrap();
        assert_matches(&roots, &truth.clone().collect::<Vec<_>>(), 2e-15);
        assert!(roots.iter().all(|root| root.value().im == 0.0));
    }
}

/// The square root in `f64`, and one Newton step.
fn square_root(z: Complex<DoubleDouble>) -> Complex<DoubleDouble> {
    let root = Complex64::new(z.re.high(), z.im.high()).sqrt();
    let root = Complex::new(root.re.into(), root.im.into());
    (root + z / root) * DoubleDouble::from(0.5)
}

#[test]
fn compositions_are_nested_square_roots() {
    for (seed, solver) in (0..50).zip(solvers().collect::<Vec<_>>().iter().cycle()) {
        let mut rng = seeded(seed);
        let constants: Vec<_> = (0..14).map(|_| random_point(&mut rng, 2.0)).collect();
        let mut truth = vec![Complex::<DoubleDouble>::default()];
        for c in constants.iter().rev().map(|c| Complex::new(c.re.into(), c.im.into())) {
            truth = truth.iter().map(|w| square_root(w - c)).flat_map(|z| [z, -z]).collect();
        }
        let truth: Vec<_> =
            truth.iter().map(|z| Complex64::new(z.re.high(), z.im.high())).collect();
        let roots = solver.solve(&QuadraticComposition::new(constants).unwrap()).unwrap();
        assert!(roots.is_proved());
        assert_matches(&roots, &truth, 2e-16);
    }
}
