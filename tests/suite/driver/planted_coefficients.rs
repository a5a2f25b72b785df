//! Polynomials that are multiplied out from known roots, checked in exact arithmetic.

use crate::common::{cases, reason, seeded, solvers};
use crate::exact::{Dyadic, Point, assert_holds, held, with_roots};
use allroots::{BigFloat, DoubleDouble, Error, Roots, Solver, StopReason};
use rand::Rng;
use rand_chacha::ChaCha8Rng;

/// Clusters at every depth, some inside others, with multiple roots, real roots and roots at 0. Every
/// second polynomial is real.
fn plant(rng: &mut ChaCha8Rng, max_tens: i32) -> Vec<Point> {
    let (mut roots, is_real) = (Vec::new(), rng.random_bool(0.5));
    let point = |rng: &mut ChaCha8Rng, tens: i32| {
        let im = if rng.random_bool(0.4) { 0 } else { rng.random_range(-999..=999) };
        Point::new(rng.random_range(100..=999) * [-1, 1][rng.random_range(0..2)], im, tens - 3)
    };
    for _ in 0..rng.random_range(1..=4) {
        let mut tens = rng.random_range(-max_tens..=max_tens);
        let mut members = vec![point(rng, tens)];
        for _ in 0..[0, 0, 1, 1, 2][rng.random_range(0..5)] {
            tens -= rng.random_range(1..=40);
            let center = members[rng.random_range(0..members.len())].clone();
            members.extend((0..rng.random_range(1..=3)).map(|_| center.plus(&point(rng, tens))));
        }
        for member in members {
            let copies = if rng.random_bool(0.15) { rng.random_range(2..=4) } else { 1 };
            roots.extend(vec![member.clone(); copies]);
            if is_real && !member.is_real() {
                roots.extend(vec![member.conjugate(); copies]);
            }
        }
    }
    roots.extend(vec![Point::new(0, 0, 0); [0, 0, 0, 1, 3][rng.random_range(0..5)]]);
    roots
}

fn assert_real_roots<T: Dyadic>(roots: &Roots<T>, truth: &[Point]) {
    let real: Vec<_> = truth.iter().filter(|point| point.is_real()).collect();
    let listed = roots.real_roots().unwrap();
    assert_eq!(listed.iter().map(|root| root.multiplicity()).sum::<u64>(), real.len() as u64);
    assert!(
        listed.iter().all(|root| root.is_real() && root.multiplicity() == held(root, real.clone()))
    );
}

fn check<T: Dyadic>(
    solver: &Solver<T>,
    seed: u64,
    max_tens: i32,
    digits: u32,
) -> (Roots<T>, Vec<Point>) {
    let truth = plant(&mut seeded(seed), max_tens);
    let p = with_roots(&truth);
    let roots = solver.solve(&p).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
    assert_holds(&roots, &truth, digits);
    if p.is_real() {
        assert_real_roots(&roots, &truth);
    }
    (roots, truth)
}

#[test]
fn clusters_and_multiple_roots_on_every_back_end() {
    for (index, solver) in (0..).zip(solvers()) {
        for seed in cases(40) {
            check(&solver, seed << 2 | index, 3, 12);
        }
    }
}

#[test]
fn moduli_over_600_orders_of_magnitude() {
    for seed in cases(25) {
        check(&Solver::new(), 1 << 40 | seed, 300, 12);
    }
    let truth: Vec<_> =
        (-6..=6).map(|step| Point::new(3, i64::from(step % 2), 51 * step)).collect();
    assert_holds(&Solver::new().solve(&with_roots(&truth)).unwrap(), &truth, 12);
}

/// At a scalar's last digit, close roots may fit neither in disks of their own nor in a shared one.
/// Returns whether they fit.
fn check_last_digit<T: Dyadic>(solver: &Solver<T>, truth: &[Point], digits: u32) -> bool {
    let result = solver.clone().digits(digits).solve(&with_roots(truth));
    match &result {
        Ok(roots) => assert_holds(roots, truth, digits),
        Err(_) => {
            assert_eq!(reason(&result), StopReason::NotSeparated);
            assert_holds(full_answer(&result), truth, digits);
            assert_holds(
                &solver.clone().digits(digits - 1).solve(&with_roots(truth)).unwrap(),
                truth,
                digits - 1,
            );
        }
    }
    result.is_ok()
}

#[test]
fn any_number_of_digits() {
    let chain: Vec<_> =
        (0..8).map(|k| Point::new(10_000_000_000_000_000 + 4 * k, 0, -16)).collect();
    assert!(!check_last_digit(&Solver::new(), &chain, 15));
    assert!(check_last_digit(&Solver::new(), &[chain[0].clone(), Point::new(1, 3, -1)], 15));
    for seed in cases(10) {
        check_last_digit(&Solver::new(), &plant(&mut seeded(2 << 40 | seed), 20), 15);
        check_last_digit(
            &Solver::new().scalar::<DoubleDouble>(),
            &plant(&mut seeded(3 << 40 | seed), 20),
            30,
        );
        check(&Solver::new().scalar::<BigFloat>().digits(150), 4 << 40 | seed, 20, 150);
    }
    check(&Solver::new().scalar::<BigFloat>().digits(5000), 11, 3, 5000);
}

#[test]
fn roots_that_are_exact_in_f64_get_their_digits_and_their_own_disks() {
    let one = Point::new(1, 0, 0);
    let truth = [one.clone(), Point::new(-2, 0, 0), Point::new(5, 5, -1)];
    let solver = Solver::new().scalar::<BigFloat>();
    assert_holds(&solver.clone().digits(1000).solve(&with_roots(&truth)).unwrap(), &truth, 1000);
    for (re, im, shift) in [(1, 0, 52), (0, 1, 52), (0, 1, 300), (1, 1, 2000)] {
        let offset =
            Point { bottom: num_bigint::BigInt::from(1) << shift, ..Point::new(re, im, 0) };
        let truth = [one.clone(), one.clone(), one.plus(&offset)];
        assert_holds(&Solver::new().solve(&with_roots(&truth)).unwrap(), &truth, 12);
        assert_eq!(solver.clone().isolate(true).solve(&with_roots(&truth)).unwrap().len(), 2);
    }
}

#[test]
fn an_isolating_goal_gives_each_distinct_root_its_disk() {
    for seed in cases(25) {
        let (roots, truth) =
            check(&Solver::new().scalar::<BigFloat>().isolate(true), 5 << 40 | seed, 30, 12);
        let zero = Point::new(0, 0, 0);
        let is_first = |index: &usize| {
            !truth[..*index].iter().any(|other| other.minus(&truth[*index]).is_within(&zero))
        };
        assert_eq!(roots.len(), (0..truth.len()).filter(is_first).count(), "seed {seed}");
    }
}

fn full_answer<T: Dyadic>(result: &Result<Roots<T>, Error>) -> &Roots<BigFloat> {
    let Err(Error::Incomplete(incomplete)) = result else { panic!("{result:?}") };
    incomplete.roots_in().unwrap()
}

#[test]
fn a_scalar_that_is_too_narrow_to_isolate_says_so() {
    let truth = [Point::new(1, 0, 0), Point::new(1, 0, 0).plus(&Point::new(1, 0, -30))];
    let result = Solver::new().isolate(true).solve(&with_roots(&truth));
    assert_eq!((reason(&result), full_answer(&result).len()), (StopReason::NotSeparated, 2));
    assert_holds(full_answer(&result), &truth, 12);
}

#[test]
fn roots_beyond_f64_are_never_rounded_to_zero_or_infinity() {
    for tens in
        [vec![-5000, 0, 5000], vec![-330, 1], vec![-312], vec![2, 309], vec![4000, 4001, -77]]
    {
        let mut truth: Vec<_> = tens
            .iter()
            .flat_map(|&tens| [Point::new(2, 0, tens), Point::new(-1, 3, tens)])
            .collect();
        truth.push(Point::new(0, 0, 0));
        let p = with_roots(&truth);
        let result = Solver::new().solve(&p);
        assert_eq!(reason(&result), StopReason::OutOfRange, "{tens:?}");
        assert_holds(full_answer(&result), &truth, 12);
        assert_holds(&Solver::new().scalar::<BigFloat>().digits(40).solve(&p).unwrap(), &truth, 40);
        let narrow = result.as_ref().unwrap_err().roots().unwrap();
        assert!(narrow.iter().all(|root| held(root, &truth) >= root.multiplicity()));
    }
}

#[test]
fn double_double_has_fewer_digits_at_the_bottom_of_its_range() {
    let truth = [Point::new(1, 0, -308), Point::new(0, 2, 0), Point::new(0, 2, 0)];
    let result = Solver::new().scalar::<DoubleDouble>().digits(20).solve(&with_roots(&truth));
    assert_eq!(reason(&result), StopReason::OutOfRange);
    assert_holds(full_answer(&result), &truth, 20);
}

#[test]
fn a_root_out_of_range_does_not_hide_another_shortfall() {
    let p: allroots::Polynomial = "(x - 1e400)((x - 1)^2 - 1e-200)".parse().unwrap();
    let result = Solver::new().isolate(true).precision_limit(200).solve(&p);
    assert!(matches!(reason(&result), StopReason::PrecisionLimit { .. }), "{result:?}");
}

#[test]
fn a_limit_on_precision_gives_the_wider_disks_that_hold() {
    let truth: Vec<_> = (1..=40).map(|k| Point::new(k, 0, 0)).collect();
    let p = with_roots(&truth);
    for bits in [53, 103, 130] {
        let result = Solver::new().precision_limit(bits).solve(&p);
        assert!(
            matches!(reason(&result), StopReason::PrecisionLimit { bits: used, .. } if used == bits)
        );
        let roots = result.as_ref().unwrap_err().roots().unwrap();
        assert_eq!(roots.count(), 40);
        assert!(roots.iter().all(|root| held(root, &truth) == root.multiplicity()));
        assert!(bits < 130 || roots.len() == 40);
    }
}

#[test]
fn a_run_that_is_cut_short_claims_nothing_false() {
    let truth = plant(&mut seeded(7), 3);
    let p = with_roots(&truth);
    let needed = Solver::new().solve(&p).unwrap().report().evaluations();
    for limit in (0..needed).step_by(needed as usize / 23 + 1) {
        let result = Solver::new().evaluation_limit(limit).solve(&p);
        assert_eq!(reason(&result), StopReason::EvaluationLimit);
        assert!(
            result
                .unwrap_err()
                .roots()
                .unwrap()
                .iter()
                .all(|root| held(root, &truth) >= root.multiplicity())
        );
    }
}

#[test]
fn the_cost_of_a_cluster_hardly_grows_with_its_depth() {
    let evaluations = |tens: i32| {
        let mut truth: Vec<_> =
            (1..=4).map(|k| Point::new(7, 1, -1).plus(&Point::new(k, k * k, -tens))).collect();
        truth.push(Point::new(-2, 0, 0));
        let roots =
            Solver::new().scalar::<BigFloat>().isolate(true).solve(&with_roots(&truth)).unwrap();
        assert_eq!(roots.len(), 5);
        roots.report().evaluations()
    };
    assert!(evaluations(2000) < evaluations(50) + 100);
}
