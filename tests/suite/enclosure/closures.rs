//! A family as one closure: its constants, its derived degree and disk, and what is refused.

use crate::common::{assert_matches, reason};
use allroots::{
    BigFloat, BigInt, BigRational, CancelToken, Complex64, Constant, Disk, Error, Evaluable,
    Family, Formula, Ring, Solver, StopReason, Term, find_all_roots, roots_of,
};
use std::cell::Cell;
use std::f64::consts::{PI, TAU};

fn real(values: impl IntoIterator<Item = f64>) -> Vec<Complex64> {
    values.into_iter().map(Complex64::from).collect()
}

#[test]
fn constants_stand_on_either_side() {
    let ratio = BigRational::new(7.into(), 3.into());
    let roots = roots_of(|z| {
        let mut last = z;
        last /= 4;
        last -= "1.1";
        (1 - z) * (2.0 * z + 5) * (Complex64::I - z) * (z - &ratio) * (Constant::pi() + z) * last
    });
    let mut truth = real([1.0, -2.5, 7.0 / 3.0, -PI, 4.4]);
    truth.push(Complex64::I);
    assert_matches(&roots.unwrap(), &truth, 1e-15);
}

#[test]
fn constants_are_exact_to_any_number_of_digits() {
    let family = Family::new(|z| {
        (z - "0.1")
            * (z / 3 - Constant::from(1) / 9)
            * (z - Constant::from(2).sqrt())
            * (z - Constant::pi())
    });
    let roots = Solver::new().scalar::<BigFloat>().digits(55).solve(&family.unwrap()).unwrap();
    let texts: Vec<_> =
        roots.real_roots().unwrap().iter().map(|root| format!("{:.50}", root.value().re)).collect();
    let truth = [
        "0.10000000000000000000000000000000000000000000000000",
        "0.33333333333333333333333333333333333333333333333333",
        "1.41421356237309504880168872420969807856967187537695",
        "3.14159265358979323846264338327950288419716939937511",
    ];
    assert_eq!(texts, truth);
}

#[test]
fn a_multiple_of_pi_may_be_zero() {
    let roots = roots_of(|z| (0..4).map(|k| z - Constant::pi() * k).product()).unwrap();
    assert_matches(&roots, &real([0.0, PI, 2.0 * PI, 3.0 * PI]), 2e-15);
}

#[test]
fn a_constant_may_be_far_beyond_the_range_of_f64() {
    let huge = BigInt::from(3).pow(5000);
    let turns = (0..5000).map(|k| Complex64::from_polar(3.0, TAU * f64::from(k - 2500) / 5000.0));
    assert_matches(&roots_of(|z| z.pow(5000) - &huge).unwrap(), &turns.collect::<Vec<_>>(), 3e-15);
    assert_matches(&roots_of(|z| z * z * "1e-1000" - "4e-1000").unwrap(), &real([-2.0, 2.0]), 0.0);
}

/// (z/3 − √2)·z.
struct WithDivision(Constant);

impl Formula for WithDivision {
    fn degree(&self) -> u64 {
        2
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(5.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        (z / 3.0 - &self.0) * z
    }
}

#[test]
fn a_generic_formula_takes_exact_constants_too() {
    let p = WithDivision(Constant::from(2).sqrt());
    assert_matches(&find_all_roots(&p).unwrap(), &real([0.0, 18f64.sqrt()]), 1e-15);
    assert!((p.evaluate(Complex64::from(3.0)) - 3.0 * (1.0 - 2f64.sqrt())).norm() < 1e-15);
    assert_eq!(roots_of(|z| p.evaluate(z)).unwrap().len(), 2);
}

#[test]
fn the_degree_is_derived_however_much_cancels() {
    let degree = |formula: fn(Term) -> Term| Family::new(formula).unwrap().degree();
    assert_eq!(degree(|z| (z + 0.1).pow(300) - (z + 0.1).pow(299) * z), 299);
    assert_eq!(degree(|z| (z / 3 + 1).pow(40) - (z + 3).pow(40) / BigInt::from(3).pow(40) + z), 1);
    assert_eq!(degree(|z| (z + Constant::pi()).pow(9) - z.pow(9)), 8);
    assert_eq!(degree(|z| (z.pow(100) + 1).pow(1 << 20) - z.pow(100 << 20)), (100 << 20) - 100);
    assert_eq!(degree(|z| z.constant(5)), 0);
    assert!(roots_of(|z| z.constant(5)).unwrap().is_empty());
}

#[test]
fn a_degree_that_cannot_be_decided_is_not_called_wrong() {
    let root = |n: i32| Constant::from(n).sqrt();
    let family =
        Family::new(|z| z.pow(3) * root(2) * root(3) - z.pow(3) * root(6) + z * z - 2).unwrap();
    for family in [family.clone(), family.with_degree(2)] {
        let result = find_all_roots(&family);
        assert!(
            matches!(reason(&result), StopReason::DegreeUndecided { at_most: 3, likely: 2, .. }),
            "{result:?}"
        );
    }
}

#[test]
fn the_root_disk_is_derived_at_any_scale() {
    for (center, radius) in [(0.0, 1e-100), (0.0, 1e100), (1e6, 0.5), (-3.0, 40.0)] {
        let family = Family::new(|z| ((z - center) / radius).pow(64) - 1).unwrap();
        let disk = family.root_disk();
        assert!(
            (disk.center - center).norm() + radius <= disk.radius && disk.radius < 2.0 * radius,
            "{disk:?}"
        );
        let truth =
            (0..64).map(|k| center + Complex64::from_polar(radius, TAU * f64::from(k - 32) / 64.0));
        assert_matches(
            &find_all_roots(&family).unwrap(),
            &truth.collect::<Vec<_>>(),
            1e-15 * (center.abs() + radius),
        );
    }
    let spread = [1e-120, -1e-40, 1.0, 1e60, -1e130];
    let roots = roots_of(|z| spread.iter().map(|a| z - a).product()).unwrap();
    assert_matches(&roots, &real(spread), 0.0);
}

#[test]
fn what_is_stated_is_checked() {
    let family = Family::new(|z| z.pow(50) - 1).unwrap();
    let small = find_all_roots(&family.clone().with_root_disk(Disk::about_origin(1e-30)));
    assert_eq!(reason(&small), StopReason::RootOutsideDisk);
    assert_eq!(small.unwrap_err().roots().unwrap().count(), 50);
    let wrong = find_all_roots(&family.with_degree(49));
    assert!(matches!(reason(&wrong), StopReason::WrongDegree { stated: 49, found: 50, .. }));
}

#[test]
fn multiple_roots_are_proved_real_by_exact_arithmetic() {
    let family =
        Family::new(|z| (z * z - 2).pow(3) * (z - "1/3").square() * (z.pow(200) + 5)).unwrap();
    for solver in [Solver::new(), Solver::new().isolate(true)] {
        let roots = solver.solve(&family).unwrap().real_roots().unwrap();
        assert_eq!(roots.iter().map(|root| root.multiplicity()).collect::<Vec<_>>(), [3, 2, 3]);
    }
    let parabolic =
        roots_of(|z| (0..14).fold(z, |w, _| w * w - 0.75) - z).unwrap().real_roots().unwrap();
    assert_eq!(parabolic.iter().map(|root| root.multiplicity()).collect::<Vec<_>>(), [3, 1]);
    let beside_one = roots_of(|z| ((z - 1).square() + "1e-80") * (z.pow(5000) + 2)).unwrap();
    assert!(beside_one.real_roots().map_or(true, |roots| roots.is_empty()));
    let near_pair = roots_of(|z| (z - "1/3").square() + "1e-80").unwrap();
    assert!(near_pair.real_roots().map_or(true, |roots| roots.is_empty()));
}

#[test]
fn a_formula_that_is_zero_is_refused() {
    let orbit = |c: Term, square: fn(Term) -> Term| (0..30).fold(c, |w, _| square(w) + c / 3);
    for result in [
        Family::new(|z| z * "0"),
        Family::new(|z| (z + 0.1).square() - z * z - z * 0.2 - Constant::from(0.1) * 0.1),
        Family::new(|c| orbit(c, |w| w * w) - orbit(c, |w| (w + 1) * (w - 1) + 1)),
        Family::new(|z| (z + Constant::pi()) * z - z * z - z * Constant::pi()),
    ] {
        assert!(matches!(result, Err(Error::ZeroPolynomial)), "{result:?}");
    }
}

#[test]
fn a_constant_without_a_value_is_refused() {
    assert!(matches!(Family::new(|z| z * 2 + f64::NAN), Err(Error::NotFinite { index: 1, .. })));
    assert!(matches!(Family::new(|z| z / f64::INFINITY), Err(Error::NotFinite { .. })));
    assert!(matches!(Family::new(|z| z / 0.0), Err(Error::InvalidConstant(_))));
    assert!(matches!(Family::new(|z| z - "1,5"), Err(Error::InvalidConstant(_))));
}

#[test]
fn a_formula_that_changes_is_refused() {
    let mut calls = 0;
    let counting = Family::new(|z| {
        calls += 1;
        z - calls
    });
    let kept = Cell::new(None);
    let keeping = Family::new(|z| kept.replace(Some(z)).unwrap_or(z) + 1);
    for result in [counting, keeping, Family::new(|_| kept.get().unwrap() * 2)] {
        assert!(matches!(result, Err(Error::FormulaNotRepeatable)), "{result:?}");
    }
}

#[test]
fn a_formula_that_never_ends_is_refused() {
    let endless = Family::new(|z| (0..u64::MAX).fold(z, |w, _| w + z));
    assert!(matches!(endless, Err(Error::FormulaTooLarge)));
    assert!(matches!(
        allroots::roots_of(|z| (0..60).fold(z, |w, _| w * w)),
        Err(Error::DegreeTooLarge)
    ));
}

#[test]
fn a_formula_may_solve_another() {
    let roots = roots_of(|z| z - roots_of(|w| w - 7).unwrap()[0].value().re.round());
    assert_matches(&roots.unwrap(), &real([7.0]), 0.0);
}

/// Without the check inside the series this would not end for minutes.
#[test]
fn a_large_cluster_obeys_cancellation() {
    let family = Family::new(|z| (z - Constant::pi()).pow(1000) * (z + 1) + "1e-30000").unwrap();
    let token = CancelToken::new();
    let result = std::thread::scope(|scope| {
        scope.spawn(|| {
            std::thread::sleep(std::time::Duration::from_millis(200));
            token.cancel();
        });
        Solver::new().cancel_token(token.clone()).solve(&family)
    });
    assert_eq!(reason(&result), StopReason::Cancelled);
}
