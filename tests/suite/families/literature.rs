//! Families from the literature, with default options, against closed forms and separate coefficients.

#[path = "../../../benches/families/catalog.rs"]
pub mod catalog;

use crate::common::{assert_matches, solvers};
use allroots::{BigFloat, BigInt, Complex64, Constant, Family, Polynomial, Solver, find_all_roots};
use catalog::*;
use std::f64::consts::PI;

/// The coefficients, ascending, whose first is 1 and whose k-th is `ratio(k)` times the one before.
fn hypergeometric(n: i64, ratio: impl Fn(i64) -> (i64, i64)) -> Polynomial {
    let next = |a: &mut allroots::BigRational, k| {
        let (top, bottom) = if k == 0 { (1, 1) } else { ratio(k) };
        *a = &*a * BigInt::from(top) / BigInt::from(bottom);
        Some(a.clone())
    };
    Polynomial::from_ascending((0..=n).scan(BigInt::from(1).into(), next)).unwrap()
}

#[test]
fn formulas_agree_with_their_coefficients() {
    let n = 60;
    for (family, p) in [
        (laguerre(60), hypergeometric(n, |k| (k - 1 - n, k * k))),
        (bessel(60), hypergeometric(n, |k| ((n + k) * (n + 1 - k), 2 * k))),
        (truncated_exponential(60), hypergeometric(n, |k| (1, k))),
        (daubechies(61), hypergeometric(n, |k| (n + k, k))),
    ] {
        let truth = Solver::new().digits(15).solve(&p).unwrap();
        let largest = truth.iter().map(|root| root.value().norm()).fold(0.0, f64::max);
        let values: Vec<_> = truth.iter().map(|root| root.value()).collect();
        assert_matches(&find_all_roots(&family).unwrap(), &values, 1e-15 * largest);
    }
}

fn chebyshev(n: u32) -> Family {
    Family::new(|z| (1..n).fold((z.constant(1), z), |(old, y), _| (y, 2 * z * y - old)).1).unwrap()
}

#[test]
fn a_recurrence_is_proved_without_more_bits() {
    let truth: Vec<Complex64> =
        (0..300).map(|k| (PI * (f64::from(k) - 149.5) / 300.0).sin().into()).collect();
    for solver in solvers() {
        let roots = solver.solve(&chebyshev(300)).unwrap();
        assert_matches(&roots, &truth, 3e-16);
        assert!(
            roots.report().highest_precision() <= 103 && roots.report().evaluations() < 30 * 300
        );
    }
    let roots = Solver::new().scalar::<BigFloat>().digits(40).solve(&chebyshev(200)).unwrap();
    assert!(roots.report().highest_precision() <= 256, "{:?}", roots.report());
}

#[test]
fn noise_without_exact_coefficients_gets_the_secular_search() {
    let n = 50;
    let scaled = Family::new(|z| {
        let z = z * Constant::pi();
        (0..n).fold((z.constant(1), z.constant(1)), |(old, y), k| (y, z * y * (2 * k + 1) + old)).1
    });
    let truth = Solver::new().digits(15).solve(&bessel(n)).unwrap();
    let values: Vec<_> = truth.iter().map(|root| root.value() / PI).collect();
    assert_matches(&find_all_roots(&scaled.unwrap()).unwrap(), &values, 2e-17);
}

#[test]
fn double_roots_take_few_evaluations() {
    let roots = find_all_roots(&critical_preimages(10)).unwrap();
    assert!(roots.iter().all(|root| root.multiplicity() == 2) && roots.len() == 512);
    assert!(roots.report().evaluations() < 200 << 10, "{:?}", roots.report());
}

#[test]
fn real_double_roots_are_proved_real_without_a_new_search() {
    let roots = find_all_roots(&misiurewicz(8)).unwrap();
    assert!(roots.real_roots().unwrap().iter().any(|root| root.multiplicity() == 2));
    assert!(roots.report().evaluations() < 60 << 7, "{:?}", roots.report());
}

#[test]
fn roots_that_fill_the_plane_take_few_rounds_of_completion() {
    // Without a careful sweep, each round finds less than half of what is missing, and eight are needed.
    let roots = find_all_roots(&lattes(7)).unwrap();
    assert!(roots.is_proved() && roots.len() == 1 << 14);
    assert!(roots.report().completion_rounds() <= 6, "{:?}", roots.report());
}

#[test]
fn every_family_is_proved() {
    for (family, degree) in [
        (legendre(150), 150),
        (hermite(150), 150),
        (hatano_nelson(100), 100),
        (hessenberg(30), 30),
        (multiplier_resultant(3), 12),
        (logistic(9), 512),
        (lee_yang(9), 1023),
        (lattes(4), 256),
        (misiurewicz(9), 256),
        (binomial(5000), 5000),
        (fibonacci_mandelbrot(15), 609),
        (theta_graph(20), 101),
        (hard_core_tree(8), 341),
        (faber(90), 90),
        (szego(80), 80),
        (sum_over_poles(80), 80),
        (clenshaw(100), 100),
        (trace_map(12), 233),
        (diamond_lattice(4), 256),
        (sine_section(30), 30),
        (henon(8), 256),
    ] {
        let roots = find_all_roots(&family).unwrap();
        assert!(roots.is_proved() && roots.count() == degree, "{family:?}");
    }
}
