//! Lists that need more than one round of charts: many digits, deep cancellation and close pairs.

use crate::common::seeded;
use allroots::{BigFloat, Complex64, DoubleDouble, Method, Polynomial, Roots, Scalar, Solver};
use num_bigint::BigInt;
use num_complex::Complex;
use rand::Rng;

fn noise(degree: usize) -> Vec<BigInt> {
    let mut rng = seeded(5);
    (0..=degree).map(|_| (2 * rng.random_range(-500..500) + 1).into()).collect()
}

fn product(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; a.len() + b.len() - 1];
    for (power, a) in a.iter().enumerate() {
        product[power..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

fn by_charts() -> Solver {
    Solver::new().method(Method::Charts)
}

fn assert_only_charts<T: Scalar>(roots: &Roots<T>) {
    let names: Vec<_> = roots.report().steps().iter().map(|step| step.name()).collect();
    assert!(roots.is_proved() && names.iter().all(|name| name.ends_with("charts")), "{names:?}");
}

#[test]
fn each_disk_holds_a_root_of_unity_to_many_digits() {
    let p = Polynomial::from_ascending(vec![1; 200]).unwrap();
    for digits in [12, 31, 50, 120] {
        let roots = by_charts().scalar::<BigFloat>().digits(digits).solve(&p).unwrap();
        assert_only_charts(&roots);
        assert_eq!(roots.len(), 199);
        for root in &roots {
            let z = root.value();
            let z = Complex::new(z.re.with_precision(1000), z.im.with_precision(1000));
            let residual = z.powu(200) - BigFloat::from_f64(1.0, 1000);
            let distance = residual.re.to_f64().hypot(residual.im.to_f64()) / 200.0;
            let radius = root.radius().to_f64();
            assert!(distance <= 1.000_001 * radius && radius <= 0.1f64.powi(digits as i32));
        }
    }
}

#[test]
fn double_double_gets_its_last_digits_on_any_number_of_threads() {
    let p = Polynomial::from_ascending(noise(150)).unwrap();
    let solver = Solver::new().scalar::<DoubleDouble>().digits(30);
    let exact = solver.clone().method(Method::Aberth).solve(&p).unwrap();
    let solver = solver.method(Method::Charts);
    let roots = solver.clone().threads(1).solve(&p).unwrap();
    assert_only_charts(&roots);
    for (root, exact) in roots.iter().zip(&exact) {
        let error = root.value() - exact.value();
        assert!(
            error.re.high().hypot(error.im.high()) <= root.radius().high() + exact.radius().high()
        );
    }
    assert_eq!(solver.threads(3).solve(&p).unwrap().as_slice(), roots.as_slice());
}

/// The roots of 2⁸⁰·q² + 1 are pairs. Most are about 1e-17 apart, and those far from the unit circle much less.
#[test]
fn close_pairs_are_told_apart() {
    let mut terms = product(&product(&noise(300), &noise(300)), &[BigInt::from(1) << 80]);
    terms[0] += 1;
    let p = Polynomial::from_ascending(&terms).unwrap();
    let roots = by_charts().scalar::<BigFloat>().digits(40).solve(&p).unwrap();
    assert!(roots.is_proved() && roots.len() > 500);
    let nearest = |z: Complex<BigFloat>| Complex64::new(z.re.to_f64(), z.im.to_f64());
    for single in &Solver::new().solve(&Polynomial::from_ascending(noise(300)).unwrap()).unwrap() {
        let near =
            roots.iter().filter(|root| (nearest(root.value()) - single.value()).norm() < 1e-9);
        assert_eq!(near.map(|root| root.multiplicity()).sum::<u64>(), 2);
    }
}

/// Near its roots, the terms of this series are over twenty digits larger than their sum.
#[test]
fn the_partition_numbers_take_about_linear_work() {
    let degree = 3000;
    let mut counts = vec![BigInt::from(1)];
    for n in 1..=degree {
        // Euler's recurrence.
        let steps = (1..=n).flat_map(|k| [(k, k * (3 * k - 1) / 2), (k, k * (3 * k + 1) / 2)]);
        let terms = steps.take_while(|step| step.1 <= n);
        counts
            .push(terms.map(|(k, step)| &counts[n - step] * if k % 2 == 1 { 1 } else { -1 }).sum());
    }
    let roots = by_charts().solve(&Polynomial::from_ascending(&counts).unwrap()).unwrap();
    assert_only_charts(&roots);
    assert!(roots.report().evaluations() < 5 * degree as u64);
    let sum: Complex64 = roots.iter().map(|root| root.value().inv()).sum();
    assert!((sum + 1.0).norm() < 1e-8, "{sum}");
}
