//! Many polynomials at once, judged in exact arithmetic.

use crate::common::{cases, random_point, reason, seeded, solvers};
use crate::exact::{Dyadic, Point, expand, held};
use allroots::{
    Batch, CancelToken, CoefficientRows, Complex64, DoubleDouble, Error, Polynomial, Root,
    RowCoefficient, RowRoots, Solver, StopReason,
};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rand::Rng;
use rand_chacha::ChaCha8Rng;
use std::time::Duration;

fn solved(solver: &Solver, numbers: &[impl RowCoefficient], length: usize) -> Batch {
    solver.solve_batch(&CoefficientRows::from_ascending(numbers, length).unwrap()).unwrap()
}

fn disks(batch: &Batch) -> Vec<Vec<Root>> {
    batch.iter().map(|roots| roots.unwrap().as_slice().to_vec()).collect()
}

fn random_numbers(count: usize) -> Vec<f64> {
    let mut rng = seeded(count as u64);
    (0..count).map(|_| rng.random_range(-1.0..1.0)).collect()
}

/// Roots that are short fractions, the first of which may have a twin at any distance.
fn fractions(rng: &mut ChaCha8Rng, degree: usize, is_real: bool) -> Vec<Point> {
    let mut roots: Vec<Point> = Vec::new();
    while roots.len() < degree {
        let may_leave_axis = !is_real || roots.len() + 2 <= degree;
        let height = i64::from(may_leave_axis && rng.random_bool(0.6));
        let mut root = Point::new(rng.random_range(-20..20), height * rng.random_range(-9..9), 0);
        root.bottom = rng.random_range(1..8).into();
        if roots.len() == 1 && rng.random_bool(0.5) {
            root.bottom <<= rng.random_range(2..44);
            root = root.plus(&roots[0]);
        }
        roots.extend((is_real && !root.is_real()).then(|| root.conjugate()));
        roots.push(root);
    }
    roots
}

/// Such roots at any scale, and coefficients at any scale that are exact in `f64`, if there are any.
fn plant(rng: &mut ChaCha8Rng, degree: usize) -> Option<(Vec<Point>, Vec<Complex64>)> {
    let is_real = rng.random_bool(0.5);
    let mut roots = fractions(rng, degree, is_real);
    let mut exponent = |limit: i32| rng.random_range(-limit..=limit) * rng.random_range(0..2);
    let (shift, scale) = (exponent(900 / degree as i32), exponent(1070));
    let exactly = |a: &BigInt, power: i32| {
        let exponent = scale - shift * power;
        let x = a.to_f64()? * 2f64.powi(exponent / 2) * 2f64.powi(exponent - exponent / 2);
        let Point { top, bottom } = Some(x).filter(|x| x.is_finite())?.point();
        (top.re << (-exponent).max(0) == (a * bottom) << exponent.max(0)).then_some(x)
    };
    let row = expand(&roots).into_iter().zip(0..);
    let row = row.map(|(a, k)| Some(Complex64::new(exactly(&a.re, k)?, exactly(&a.im, k)?)));
    let row = row.collect::<Option<_>>()?;
    for root in &mut roots {
        root.top *= BigInt::from(1) << shift.max(0);
        root.bottom <<= (-shift).max(0);
    }
    Some((roots, row))
}

fn assert_row_holds(roots: RowRoots, truth: &[Point], is_real: bool, digits: i32) {
    assert!(roots.as_slice().is_sorted_by_key(|root| (root.value().re, root.value().im)));
    let mut holders = vec![0; truth.len()];
    for root in roots {
        let inside: Vec<_> = truth.iter().map(|point| held(root, [point])).collect();
        assert_eq!(root.multiplicity(), inside.iter().sum::<u64>(), "{roots:?}");
        assert!(root.radius() <= root.value().norm() / 10f64.powi(digits), "{roots:?}");
        holders.iter_mut().zip(inside).for_each(|(count, inside)| *count += inside);
    }
    assert!(holders.iter().all(|&count| count == 1), "{roots:?}");
    let on_axis: Vec<_> = truth.iter().filter(|point| point.is_real()).collect();
    assert_eq!(roots.real_roots().is_ok(), is_real);
    if let Ok(real) = roots.real_roots() {
        assert!(real.iter().all(|root| root.multiplicity() == held(root, on_axis.clone())));
        assert_eq!(real.iter().map(Root::multiplicity).sum::<u64>(), on_axis.len() as u64);
    }
}

#[test]
fn planted_rows_get_true_disks_at_any_scale_and_distance() {
    for seed in cases(14) {
        let (mut rng, degree) = (seeded(seed), 1 + seed as usize % 7);
        let (truths, rows): (Vec<_>, Vec<_>) =
            (0..1000).filter_map(|_| plant(&mut rng, degree)).take(19).unzip();
        assert_eq!(rows.len(), 19);
        let digits = [12, 4, 12, 14, 9][seed as usize % 5];
        for solver in solvers() {
            let batch = solved(&solver.digits(digits), &rows.concat(), degree + 1);
            assert_eq!(batch.len(), rows.len());
            for ((roots, truth), row) in batch.iter().zip(&truths).zip(&rows) {
                let is_real = row.iter().all(|a| a.im == 0.0);
                assert_row_holds(roots.unwrap(), truth, is_real, digits as i32);
            }
        }
    }
}

#[test]
fn disks_of_random_rows_hold_the_roots_of_a_finer_answer() {
    let (mut rng, fine) = (seeded(1), Solver::new().scalar::<DoubleDouble>().digits(28));
    for (degree, height) in [(2, 1.0), (5, 0.0), (11, 1.0), (24, 0.0)] {
        let mut number = || {
            let z = random_point(&mut rng, 1.0);
            Complex64::new(z.re, z.im * height)
        };
        let numbers: Vec<_> = (0..2 * (degree + 1)).map(|_| number()).collect();
        for (index, row) in numbers.chunks(degree + 1).enumerate() {
            let roots = fine.solve(&Polynomial::from_ascending(row).unwrap()).unwrap();
            let truth: Vec<_> =
                roots.iter().map(|root| Point::of(&root.value().re, &root.value().im)).collect();
            for solver in solvers() {
                let batch = solved(&solver, &numbers, degree + 1);
                assert_row_holds(batch.get(index).unwrap().unwrap(), &truth, height == 0.0, 12);
            }
        }
    }
}

#[test]
fn a_row_has_the_same_bits_in_any_company_order_and_pool() {
    let (numbers, solver) = (random_numbers(6 * 1000), Solver::new().threads(1));
    let expected = disks(&solved(&solver, &numbers, 6));
    assert_eq!(disks(&solved(&Solver::new().threads(3), &numbers, 6)), expected);
    let reversed: Vec<_> = numbers[..6 * 37].iter().rev().map(Complex64::from).collect();
    let batch = solver.solve_batch(&CoefficientRows::from_descending(&reversed, 6).unwrap());
    assert!(disks(&batch.unwrap()).iter().rev().eq(&expected[..37]));
}

#[test]
fn an_odd_row_gets_what_it_would_get_alone() {
    let rows = [
        [-2.0, 1.0, 0.0],
        [0.0, -3.0, 1.0],
        [0.0, 0.0, 1.0],
        [5.0, 0.0, 0.0],
        [0.0, 0.0, 0.0],
        [1.0, -2.0, 1.0],
        [1.0, f64::NAN, 1.0],
        [1.0, 1.0, f64::INFINITY],
        [f64::MAX, f64::MAX, f64::MAX],
        [5e-324, 0.0, 5e-324],
        [1.0, 1e300, 1e-300],
    ];
    for solver in solvers() {
        let batch = solved(&solver, rows.as_flattened(), 3);
        for (index, row) in rows.iter().enumerate() {
            let alone = Polynomial::from_ascending(row).and_then(|p| solver.solve(&p));
            let found = batch.get(index).unwrap();
            assert_eq!(
                found.map(|roots| roots.as_slice()).map_err(Error::to_string),
                alone.as_ref().map(|roots| roots.as_slice()).map_err(Error::to_string)
            );
        }
        assert!(batch.get(rows.len()).is_none());
    }
}

#[test]
fn any_shape_is_solved_or_refused() {
    let (solver, none) = (Solver::new(), [0.0; 0]);
    assert!(matches!(CoefficientRows::from_ascending(&none, 0), Err(Error::NoCoefficients)));
    assert!(matches!(CoefficientRows::from_descending(&[1.0; 5], 3), Err(Error::InvalidOption(_))));
    assert!([1, 3, usize::MAX].iter().all(|&length| solved(&solver, &none, length).is_empty()));
    assert_eq!(disks(&solved(&solver, &[1.0, 2.0], 1)), [[], []]);
    assert_eq!(disks(&solved(&solver, &random_numbers(71), 71))[0].len(), 70);
}

#[test]
fn options_and_limits_are_obeyed() {
    let numbers = random_numbers(4 * 5);
    let rows = CoefficientRows::from_ascending(&numbers, 4).unwrap();
    let (solver, token) = (Solver::new, CancelToken::new());
    let run = |solver: Solver| solver.solve_batch(&rows);
    token.cancel();
    assert_eq!(reason(&run(solver().cancel_token(token))), StopReason::Cancelled);
    assert_eq!(reason(&run(solver().time_limit(Duration::ZERO))), StopReason::TimeLimit);
    assert!(matches!(run(solver().memory_limit(100)), Err(Error::OutOfMemory { .. })));
    assert!(matches!(run(solver().digits(16)), Err(Error::InvalidOption(_))));
    assert!(matches!(run(solver().threads(0)), Err(Error::InvalidOption(_))));
    for roots in run(solver().evaluation_limit(2)).unwrap().iter() {
        assert_eq!(roots.unwrap_err().stop_reason(), Some(StopReason::EvaluationLimit));
    }
    let finest = disks(&run(solver().digits(15)).unwrap()).concat();
    assert_eq!(
        finest.iter().filter(|root| root.radius() <= 1e-15 * root.value().norm()).count(),
        15
    );
}
