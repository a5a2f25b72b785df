//! Long lists of coefficients, by charts. A run that fell back on Aberth's method would take over ten
//! evaluations for each root, so the counts show that the charts did the work.

use crate::common::{assert_matches, assert_partial, reason, seeded, solvers};
use allroots::{
    CancelToken, Complex64, DoubleDouble, Error, Method, Polynomial, Roots, Solver, StopReason,
    families::MandelbrotCenters, find_all_roots,
};
use rand::Rng;
use std::f64::consts::{PI, TAU};
use std::sync::{Arc, Mutex};

fn noise(degree: usize, seed: u64) -> Vec<f64> {
    let mut rng = seeded(seed);
    (0..=degree).map(|_| rng.random_range(-1.0..1.0)).collect()
}

fn integers(degree: usize, factor: &[i64]) -> Polynomial {
    let mut product = vec![0; degree + factor.len()];
    for (j, a) in noise(degree, 7).into_iter().enumerate() {
        product[j..].iter_mut().zip(factor).for_each(|(sum, b)| *sum += (a * 1e3) as i64 * b);
    }
    Polynomial::from_ascending(product).unwrap()
}

/// A low-pass filter whose stop band is about 1e-13 of its pass band.
fn filter(degree: usize) -> Vec<f64> {
    let tap = |j: usize| {
        let n = j as f64 - degree as f64 / 2.0;
        (0.3 * PI * n).sin() / n * (30.0 * (1.0 - (2.0 * n / degree as f64).powi(2)).sqrt()).exp()
    };
    (0..=degree).map(tap).collect()
}

fn weyl(degree: usize) -> Polynomial {
    let mut tens = 0.0;
    let text = |(j, a): (usize, f64)| {
        tens -= (j.max(1) as f64).log10() / 2.0;
        format!("{:.16}e{}", a * 10f64.powf(tens - tens.floor()), tens.floor())
    };
    Polynomial::from_ascending(noise(degree, 3).into_iter().enumerate().map(text)).unwrap()
}

fn assert_by_charts<T: allroots::Scalar>(roots: &Roots<T>, most_for_each_root: u64) {
    let evaluations = roots.report().evaluations();
    assert!(
        roots.is_proved() && evaluations <= most_for_each_root * roots.count(),
        "{evaluations}"
    );
}

#[test]
fn each_kind_has_the_roots_that_the_secular_search_proves() {
    let complex =
        noise(300, 1).into_iter().zip(noise(300, 2)).map(|(re, im)| Complex64::new(re, im));
    let decaying = noise(300, 4).into_iter().zip(0..).map(|(a, j)| format!("{a:.17}e{}", 40 * j));
    let gap =
        noise(400, 5).into_iter().enumerate().map(|(j, a)| a * f64::from(!(9..380).contains(&j)));
    let kinds = [
        Polynomial::from_ascending(noise(400, 1)).unwrap(),
        Polynomial::from_ascending(complex).unwrap(),
        Polynomial::from_ascending(filter(301)).unwrap(),
        Polynomial::from_ascending(decaying).unwrap(),
        Polynomial::from_ascending([0.0, 0.0].into_iter().chain(gap)).unwrap(),
        weyl(400),
    ];
    for p in kinds {
        let exact = Solver::new().method(Method::Aberth).digits(15).solve(&p).unwrap();
        let truth: Vec<_> = exact
            .iter()
            .flat_map(|root| vec![root.value(); root.multiplicity() as usize])
            .collect();
        for (solver, digits) in solvers().flat_map(|solver| [(solver.clone(), 12), (solver, 15)]) {
            let roots = solver.method(Method::Charts).digits(digits).solve(&p).unwrap();
            assert_by_charts(&roots, if digits == 12 { 4 } else { 9 });
            assert_eq!(roots.len(), exact.len());
            for root in &roots {
                let is_near =
                    |z: &&Complex64| (*z - root.value()).norm() <= root.radius() + 1e-15 * z.norm();
                assert_eq!(truth.iter().filter(is_near).count() as u64, root.multiplicity());
            }
            let real = |roots: &Roots| roots.real_roots().map(|real| real.len()).ok();
            assert_eq!(real(&roots), real(&exact));
        }
    }
}

#[test]
fn the_default_method_takes_a_long_list_to_the_roots_of_unity() {
    let turn = |k: i32| Complex64::cis(TAU * f64::from(k) / 20_001.0);
    let truth: Vec<_> = (-10_000..=10_000).filter(|&k| k != 0).map(turn).collect();
    let roots = find_all_roots(&Polynomial::from_ascending(vec![1; 20_001]).unwrap()).unwrap();
    assert_matches(&roots, &truth, 1e-15);
    assert_by_charts(&roots, 1);
}

#[test]
fn the_power_sums_of_a_large_random_polynomial_are_right_on_any_number_of_threads() {
    let a = noise(70_000, 9);
    let p = Polynomial::from_descending(&a).unwrap();
    let roots = Solver::new().threads(1).solve(&p).unwrap();
    assert_by_charts(&roots, 1);
    let (e1, e2) = (-a[1] / a[0], a[2] / a[0]);
    for (power, exact) in [(1, e1), (2, e1 * e1 - 2.0 * e2)] {
        let sum: Complex64 = roots.iter().map(|root| root.value().powi(power)).sum();
        assert!((sum - exact).norm() < 1e-8, "{sum} against {exact}");
    }
    assert_eq!(Solver::new().threads(3).solve(&p).unwrap().as_slice(), roots.as_slice());
}

#[test]
fn double_double_gets_25_digits() {
    let p = Polynomial::from_ascending(noise(300, 2)).unwrap();
    let solver = Solver::new().scalar::<DoubleDouble>().digits(25);
    let exact = solver.clone().digits(30).solve(&p).unwrap();
    let roots = solver.method(Method::Charts).solve(&p).unwrap();
    assert_by_charts(&roots, 4);
    for (root, exact) in roots.iter().zip(&exact) {
        let error = root.value() - exact.value();
        assert!(
            error.re.high().hypot(error.im.high()) <= root.radius().high() + exact.radius().high()
        );
    }
}

#[test]
fn a_multiple_root_in_a_long_list_is_finished_locally() {
    for (factor, root, count) in
        [(&[1, -2, 1][..], 1.0, 2), (&[-27, 27, -9, 1], 3.0, 3), (&[1, -6, 9], 1.0 / 3.0, 2)]
    {
        let roots = find_all_roots(&integers(2500, factor)).unwrap();
        assert_by_charts(&roots, 2);
        let multiple: Vec<_> = roots
            .real_roots()
            .unwrap()
            .into_iter()
            .filter(|root| root.multiplicity() > 1)
            .collect();
        assert_eq!((multiple.len(), multiple[0].multiplicity()), (1, count));
        assert!((multiple[0].value().re - root).abs() <= multiple[0].radius() + 1e-16);
    }
}

#[test]
fn sparse_polynomials_with_repeated_factors_or_a_far_root_are_cheap() {
    let turns =
        |n: i32| (0..n).map(move |k| Complex64::cis(TAU * f64::from(k - n / 2) / f64::from(n)));
    let solve = |text: &str| find_all_roots(&text.parse::<Polynomial>().unwrap()).unwrap();

    let roots = solve("(x^3000 - 1)^2");
    assert_matches(&roots, &turns(3000).chain(turns(3000)).collect::<Vec<_>>(), 1e-15);
    assert_by_charts(&roots, 1);
    assert_eq!(roots.real_roots().unwrap().len(), 2);

    let roots = solve("(1 - B^2880)(1 - B)");
    assert_matches(&roots, &turns(2880).chain([Complex64::ONE]).collect::<Vec<_>>(), 1e-15);
    assert_eq!(roots.real_roots().unwrap()[1].multiplicity(), 2);

    let roots = solve("(x^2000 - x - 1)^3");
    assert!(roots.iter().all(|root| root.multiplicity() == 3));
    assert_by_charts(&roots, 1);

    let roots = solve("x^5000 - 1e300x^4999 - 1");
    assert_by_charts(&roots, 1);
    let (far, near) = roots.as_slice().split_last().unwrap();
    assert!((far.value().re / 1e300 - 1.0).abs() < 1e-12);
    assert!(
        near.iter().all(|root| (root.value().norm() - 1e-300f64.powf(1.0 / 4999.0)).abs() < 1e-12)
    );
}

#[test]
fn coefficients_that_defeat_the_charts_are_still_solved() {
    let solver = Solver::new().method(Method::Charts);
    let wilkinson: String = (1..=60).map(|k| format!("(x - {k})")).collect();
    let truth: Vec<_> = (1..=60).map(|k| Complex64::from(f64::from(k))).collect();
    assert_matches(&solver.solve(&wilkinson.parse::<Polynomial>().unwrap()).unwrap(), &truth, 0.0);

    let beyond = solver.solve(&"(x - 1e400)(x - 2)".parse::<Polynomial>().unwrap());
    assert_eq!(reason(&beyond), StopReason::OutOfRange);
    for (coefficients, count) in [(&[5][..], 0), (&[0, 0, 1], 2), (&[3, 1], 1)] {
        assert_eq!(
            solver.solve(&Polynomial::from_ascending(coefficients).unwrap()).unwrap().count(),
            count
        );
    }
}

#[test]
fn limits_and_progress_work() {
    let p = Polynomial::from_ascending(vec![1; 20_001]).unwrap();
    let truth: Vec<_> =
        (-10_000..=10_000).map(|k| Complex64::cis(TAU * f64::from(k) / 20_001.0)).collect();
    let stopped = Solver::new().evaluation_limit(3000).solve(&p);
    assert_eq!(reason(&stopped), StopReason::EvaluationLimit);
    assert_partial(&stopped.unwrap_err(), &truth, 1e-15, 0);

    let token = CancelToken::new();
    token.cancel();
    assert_eq!(reason(&Solver::new().cancel_token(token).solve(&p)), StopReason::Cancelled);

    let shares = Arc::new(Mutex::new(Vec::new()));
    let seen = shares.clone();
    Solver::new()
        .observer(move |progress| seen.lock().unwrap().push(progress.done))
        .solve(&p)
        .unwrap();
    let shares = shares.lock().unwrap();
    assert!(shares.is_sorted() && shares[shares.len() - 1] > 0.8);

    let solver = Solver::new().method(Method::Charts);
    let Err(Error::OutOfMemory { needed, .. }) = solver.clone().memory_limit(1 << 20).solve(&p)
    else {
        panic!("it was not refused");
    };
    assert!(solver.clone().memory_limit(needed).solve(&p).unwrap().is_proved());
    let formula = solver.solve(&MandelbrotCenters::new(3).unwrap());
    assert!(matches!(formula, Err(Error::InvalidOption(_))));
}
