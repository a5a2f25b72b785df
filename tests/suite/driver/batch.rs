//! Many polynomials at once, judged in exact arithmetic.

use crate::common::{random_point, reason, seeded, solvers};
use crate::exact::{Point, held};
use allroots::{
    Batch, CancelToken, CoefficientRows, Complex64, DoubleDouble, Error, Polynomial, Root,
    RowCoefficient, RowRoots, Solver, StopReason,
};
use rand::Rng;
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
