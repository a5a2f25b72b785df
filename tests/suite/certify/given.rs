//! Lists of approximations from elsewhere.

use crate::common::*;
use allroots::certify::{certify, certify_to_digits};
use allroots::families::PeriodicPoints;
use allroots::{Complex64, Error, StopReason, find_all_roots};

#[test]
fn good_approximations_are_proved_where_they_are() {
    let p = Unity::new(1, 500);
    let points: Vec<_> = p.roots().iter().map(|z| z * (1.0 + 3e-13)).collect();
    let roots = certify(&p, &points).unwrap();
    assert!(roots.is_proved() && roots.iter().all(|root| points.contains(&root.value())));
    assert_matches(&roots, &p.roots(), 1e-15);
}

#[test]
fn the_solvers_own_roots_are_proved_again_in_more_precision_where_needed() {
    let p = PeriodicPoints::new((-2.0).into(), 16).unwrap();
    let points: Vec<_> = find_all_roots(&p).unwrap().iter().map(|root| root.value()).collect();
    let roots = certify(&p, &points).unwrap();
    assert!(roots.is_proved() && roots.report().highest_precision() == 103);
}

#[test]
fn a_root_that_was_dropped_doubled_or_moved_is_noticed() {
    let p = Unity::new(0, 300);
    let check = |edit: &dyn Fn(&mut Vec<Complex64>)| {
        let mut points = p.roots();
        edit(&mut points);
        let result = certify(&p, &points);
        assert_partial(result.as_ref().unwrap_err(), &p.roots(), 1e-15, 299);
        reason(&result)
    };
    assert_eq!(check(&|points| _ = points.remove(7)), StopReason::TooFewApproximations);
    let doubled = check(&|points| points[7] = points[9] * (1.0 + 1e-13));
    assert!(matches!(doubled, StopReason::SameRoot { first: 7, second: 9, .. }));
    let added = check(&|points| points.push(points[9]));
    assert!(matches!(added, StopReason::SameRoot { first: 9, second: 300, .. }));
    for distance in [1e-11, 1e-6, 1e-2, 1e3, 1e300] {
        let moved = check(&|points| points[7] += distance);
        assert!(matches!(moved, StopReason::NoRootNear { index: 7, .. }), "{distance}");
    }
}

#[test]
fn rough_approximations_pass_at_fewer_digits() {
    let p = Unity::new(0, 20);
    let points: Vec<_> = p.roots().iter().map(|z| z + 1e-6).collect();
    let roots = certify_to_digits(&p, &points, 5).unwrap();
    assert_eq!(counts(&roots, &p.roots(), 0.0), [1; 20]);
    assert!(certify_to_digits(&p, &points, 7).is_err());
}

#[test]
fn a_low_degree_or_a_nan_is_refused() {
    let p = Unity { degree: 3, ..Unity::new(0, 4) };
    let result = certify(&p, &p.roots()[..3]);
    assert!(matches!(reason(&result), StopReason::WrongDegree { stated: 3, found: 4, .. }));
    assert!(!result.unwrap_err().roots().unwrap().is_proved());
    let points = [Complex64::ONE, f64::NAN.into()];
    assert!(matches!(certify(&p, &points), Err(Error::NotFinite { index: 1, .. })));
}

#[cfg(feature = "mpfr")]
#[test]
fn points_of_mixed_precision_or_beyond_f64_cannot_fake_a_proof() {
    use allroots::{Complex, rug::Float};
    let point =
        |im: f64| Complex::new(Float::with_val(200, 1), Float::with_val(2, im * 2f64.powi(-60)));
    let result = certify(&Unity::new(0, 2), &[point(3.0), point(-8.0)]);
    assert!(matches!(reason(&result), StopReason::SameRoot { .. }));

    struct Huge;
    impl allroots::Formula for Huge {
        fn degree(&self) -> u64 {
            3
        }
        fn root_disk(&self) -> allroots::Disk {
            allroots::Disk::about_origin(1.0)
        }
        fn evaluate<R: allroots::Ring>(&self, z: R) -> R {
            let w = z * 2f64.powi(-700) * 2f64.powi(-700);
            (w - 1.0) * (w - 2.0) * (z - 1.0)
        }
    }
    let point = |exponent: i32| Complex::new(Float::with_val(200, 1) << exponent, Float::new(200));
    let Err(Error::Incomplete(partial)) = certify(&Huge, &[point(1400), point(1401)]) else {
        panic!()
    };
    assert_eq!((partial.roots().len(), partial.roots_in::<Float>().unwrap().len()), (0, 2));
}
