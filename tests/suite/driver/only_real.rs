//! Digits for the real roots alone.

use crate::common::seeded;
use allroots::families::MandelbrotCenters;
use allroots::{BigFloat, DoubleDouble, Error, Evaluable, Polynomial, Roots, Scalar, Solver};
use rand::Rng;

const ALL: std::ops::RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;

/// The real roots are those of a full run. Returns the share of its work that they took.
fn share_of_work<T: Scalar>(solver: Solver<T>, p: &impl Evaluable, tolerance: f64) -> f64 {
    let (all, some) = (solver.solve(p).unwrap(), solver.only_real(ALL).solve(p).unwrap());
    let (expected, real) = (all.real_roots().unwrap(), some.real_roots().unwrap());
    assert!(some.is_proved() && real.len() == expected.len() && !real.is_empty());
    for (root, expected) in real.iter().zip(expected) {
        assert!(root.radius().to_f64() <= tolerance * root.value().re.to_f64().abs());
        let distance = (root.value().re - expected.value().re).to_f64().abs();
        assert!(distance <= (root.radius() + expected.radius()).to_f64());
        assert_eq!(root.multiplicity(), expected.multiplicity());
    }
    let work = |roots: &Roots<T>| roots.report().steps().iter().map(|it| it.work()).sum::<u64>();
    work(&some) as f64 / work(&all) as f64
}

#[test]
fn only_the_real_roots_are_refined() {
    let mut rng = seeded(3);
    let mut random = |degree| {
        Polynomial::from_ascending(
            (0..=degree).map(|_| rng.random_range(1..999) * rng.random_range(-1..2) + 1),
        )
        .unwrap()
    };
    let big = Solver::new().scalar::<BigFloat>().digits(100);
    assert!(share_of_work(big.clone(), &random(101), 1e-100) < 0.75);
    assert!(share_of_work(big.clone(), &random(601), 1e-100) < 0.2);
    assert!(share_of_work(big.clone(), &MandelbrotCenters::new(10).unwrap(), 1e-100) < 0.9);
    assert!(
        share_of_work(
            Solver::new().scalar::<DoubleDouble>().digits(28),
            &MandelbrotCenters::new(12).unwrap(),
            1e-28
        ) < 1.0
    );
    let awkward: Polynomial =
        "x^2 (x^2 - 2)^3 (x^2 + 1)^2 ((x - 1)^2 + 1e-80) (x - 1)".parse().unwrap();
    share_of_work(big, &awkward, 1e-100);
    share_of_work(Solver::new(), &awkward, 1e-12);
}

#[test]
fn an_interval_keeps_its_ends_and_its_digits() {
    let p: Polynomial = "x (x - 1) (x - 0.1) (x^2 - 2) (x + 3)".parse().unwrap();
    let roots =
        Solver::new().scalar::<BigFloat>().digits(50).only_real(0.1..=1.5).solve(&p).unwrap();
    let real = roots.real_roots_in(0.1..=1.5).unwrap();
    assert!(real.len() == 3 && real.iter().all(|root| root.radius().to_f64() < 1e-50));
    assert_eq!(roots.real_roots_in(0.0..=1.0).unwrap().len(), 3);
    for interval in [1.0..=0.0, f64::NAN..=1.0] {
        assert!(matches!(
            Solver::new().only_real(interval.clone()).solve(&p),
            Err(Error::InvalidOption(_))
        ));
        assert!(matches!(roots.real_roots_in(interval), Err(Error::InvalidOption(_))));
    }
}

#[test]
fn roots_and_clusters_outside_an_interval_do_not_matter() {
    let p: Polynomial = "(2x - 1) (x - 1e400) (x + 1e400) (x + 1e-400)".parse().unwrap();
    let roots = Solver::new().scalar::<BigFloat>().solve(&p).unwrap();
    assert_eq!(
        [1.0, f64::INFINITY].map(|end| roots.real_roots_in(0.0..=end).unwrap().len()),
        [1, 2]
    );
    let pi = allroots::Constant::pi();
    let roots = allroots::roots_of(|x| (x - 0.5) * (x * x - x * (&pi * 2) + &pi * &pi)).unwrap();
    assert_eq!(roots.real_roots_in(0.0..=1.0).unwrap().len(), 1);
    assert!(matches!(roots.real_roots_in(0.0..=4.0), Err(Error::NotProvedReal(_))));
}
