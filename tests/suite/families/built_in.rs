//! The built-in families over their range of parameters.

use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints};
use allroots::{Complex64, Roots, StopReason, find_all_roots};
use rand::Rng;

fn moebius(n: u32) -> i64 {
    if n == 1 { 1 } else { -(1..n).filter(|&k| n.is_multiple_of(k)).map(moebius).sum::<i64>() }
}

/// The number of real centers whose period divides `period`.
fn real_centers(period: u32) -> i64 {
    let divisors = |n: u32| (1..=n).filter(move |&k| n.is_multiple_of(k));
    let exact = |n: u32| {
        let terms = divisors(n).filter(|k| k % 2 == 1).map(|k| moebius(k) << (n / k));
        terms.sum::<i64>() / (2 * i64::from(n))
    };
    divisors(period).map(exact).sum()
}

fn sum(roots: &Roots) -> Complex64 {
    roots.iter().map(|root| root.value() * root.multiplicity() as f64).sum()
}

#[test]
fn every_period_up_to_21_is_proved() {
    for (index, solver) in solvers().enumerate() {
        for period in 1..=if index == 0 { 21 } else { 17 } {
            let p = MandelbrotCenters::new(period).unwrap();
            let roots = solver.solve(&p).unwrap();
            assert!(roots.is_proved());
            assert_eq!(roots.len() as u64, p.degree());
            let real = roots.iter().filter(|root| root.value().im == 0.0).count();
            assert_eq!(real as i64, real_centers(period), "period {period}");
            assert!((sum(&roots) + (p.degree() / 2) as f64).norm() < 1e-6);
            assert!(roots.iter().all(|root| root.radius() < 1e-13));
            if period >= 12 {
                assert!(roots.report().evaluations() <= 25 * p.degree(), "{:?}", roots.report());
            }
        }
    }
}

#[test]
fn a_real_polynomial_has_exactly_conjugate_disks() {
    let roots = find_all_roots(&MandelbrotCenters::new(12).unwrap()).unwrap();
    for run in roots.as_slice().chunk_by(|a, b| a.value().re == b.value().re) {
        for (a, b) in run.iter().zip(run.iter().rev()) {
            assert_eq!((a.value(), a.radius()), (b.value().conj(), b.radius()));
        }
    }
}

#[test]
fn periodic_points_inside_outside_and_near_the_mandelbrot_set() {
    let (mut rng, solvers) = (seeded(12), solvers().collect::<Vec<_>>());
    for trial in 0..200 {
        let turn = Complex64::cis(rng.random_range(0.0..std::f64::consts::TAU));
        // The parameter whose fixed point has this multiplier.
        let cardioid = |multiplier: Complex64| multiplier / 2.0 - multiplier * multiplier / 4.0;
        let c = match trial % 5 {
            0 => cardioid(turn * rng.random_range(0.0..1.0)),
            1 => cardioid(turn) + random_point(&mut rng, 1e-6),
            2 => random_point(&mut rng, 2.0),
            3 => turn * rng.random_range(2.0..60.0),
            _ => rng.random_range(-2.2..0.5).into(),
        };
        let p = PeriodicPoints::new(c, 12).unwrap();
        let roots = solvers[trial % solvers.len()].solve(&p).unwrap_or_else(|e| panic!("{c}: {e}"));
        assert!(roots.is_proved() && roots.count() == 4096);
        assert!(sum(&roots).norm() < 1e-9, "{c}");
        // The map permutes its periodic points, so their images also add up to 0.
        let image = |root: &allroots::Root| (root.value().powu(2) + c) * root.multiplicity() as f64;
        assert!(roots.iter().map(image).sum::<Complex64>().norm() < 1e-8, "{c}");
    }
}

#[test]
fn a_complex_family_takes_few_evaluations() {
    let roots = find_all_roots(&PeriodicPoints::new(Complex64::I, 16).unwrap()).unwrap();
    assert!(roots.report().evaluations() <= 45 << 16, "{:?}", roots.report());
}

#[test]
fn multiple_roots_in_f64_alone_give_an_honest_error() {
    for (c, point, multiplicity) in [(0.25, 0.5, 2), (-0.75, -0.5, 3)] {
        let result = allroots::Solver::new()
            .precision_limit(53)
            .solve(&PeriodicPoints::new(c.into(), 10).unwrap());
        let StopReason::MultipleRoot { near, .. } = reason(&result) else { panic!("{result:?}") };
        assert!((near - point).norm() < 1e-4);
        let error = result.unwrap_err();
        assert_eq!(error.roots().unwrap().count(), 1024 - multiplicity);
        assert!(!error.roots().unwrap().is_proved());
    }
}
