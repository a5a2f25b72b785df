//! Input that is refused at once, and polynomials that are not what they claim.

use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints, QuadraticComposition};
use allroots::*;

#[test]
fn bad_families_are_refused() {
    for period in [0, 1_000_001, u32::MAX] {
        assert!(matches!(MandelbrotCenters::new(period), Err(Error::InvalidPeriod { .. })));
        assert!(matches!(
            PeriodicPoints::new(Complex64::I, period),
            Err(Error::InvalidPeriod { .. })
        ));
    }
    for length in [0, 1_000_001] {
        let result = QuadraticComposition::new(vec![Complex64::I; length]);
        assert!(matches!(result, Err(Error::InvalidPeriod { .. })));
    }
    for period in [50, 64, 65, 1000] {
        let result = Solver::new().solve(&MandelbrotCenters::new(period).unwrap());
        assert!(matches!(result, Err(Error::DegreeTooLarge)), "{period}");
    }
    for bad in [Complex64::new(0.0, f64::NAN), f64::INFINITY.into()] {
        assert!(matches!(PeriodicPoints::new(bad, 3), Err(Error::NotFinite { .. })));
        let result = QuadraticComposition::new(vec![Complex64::I, bad]);
        assert!(matches!(result, Err(Error::NotFinite { index: 1, .. })));
        assert!(matches!(find_all_roots(&Planted(vec![bad])), Err(Error::NotFinite { .. })));
    }
}

#[test]
fn bad_sizes_disks_and_options_are_refused() {
    let huge = MandelbrotCenters::new(45).unwrap();
    assert!(matches!(find_all_roots(&huge), Err(Error::OutOfMemory { .. })));
    assert!(matches!(find_all_roots(&Unity::new(0, u64::MAX)), Err(Error::DegreeTooLarge)));
    let p = Unity::new(0, 5);
    for radius in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(find_all_roots(&Unity { radius, ..p }), Err(Error::InvalidDisk)));
    }
    let new = Solver::new;
    for solver in [new().threads(0), new().digits(0), new().digits(16), new().precision_limit(1)] {
        assert!(matches!(solver.solve(&p), Err(Error::InvalidOption(_))));
    }
    let foreign = if Backend::Neon.is_available() { Backend::Avx2 } else { Backend::Neon };
    assert!(matches!(new().backend(foreign).solve(&p), Err(Error::BackendUnavailable(_))));
}

#[test]
fn a_wrong_degree_is_never_proved() {
    for degree in [0, 1, 99, 101, 200] {
        let p = Unity { degree, ..Unity::new(0, 100) };
        let closure = Closure::new(degree, Disk::about_origin(1.0), |z| p.newton_ratio(z));
        for result in [find_all_roots(&p), find_all_roots(&closure)] {
            assert!(matches!(reason(&result), StopReason::WrongDegree { found: 100, .. }));
            let error = result.unwrap_err();
            assert!(!error.roots().unwrap().is_complete());
            assert_partial(&error, &p.roots(), 1e-15, 100);
        }
    }
    let far_too_low = find_all_roots(&Unity { degree: 2, ..Unity::new(0, 1 << 60) });
    assert!(matches!(reason(&far_too_low), StopReason::WrongDegree { stated: 2, .. }));
}

/// (z + a)^n − z^n + b, whose leading terms cancel.
struct Difference(f64, u64, f64);

impl Formula for Difference {
    fn degree(&self) -> u64 {
        self.1 - 1
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(4.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        (z + self.0).pow(self.1) - z.pow(self.1) + self.2
    }
}

#[test]
fn leading_terms_may_cancel_but_not_all_terms() {
    let roots = find_all_roots(&Difference(1.0, 6, 0.0)).unwrap();
    assert!(roots.is_proved() && roots.iter().all(|root| (root.value().re + 0.5).abs() < 1e-13));
    assert!(matches!(find_all_roots(&Difference(0.0, 1, 0.0)), Err(Error::ZeroPolynomial)));
}

/// A linear polynomial whose coefficient is not exact in `f64`.
struct Inexact;

impl Formula for Inexact {
    fn degree(&self) -> u64 {
        1
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(1.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        z * 0.1 * 0.3 + z
    }
}

#[test]
fn an_inexact_monomial_is_not_taken_for_zero() {
    assert_matches(&find_all_roots(&Inexact).unwrap(), &[Complex64::ZERO], 0.0);
}

/// A quadratic that claims to be linear, with one root too far out for any circle to show.
struct HiddenRoot;

impl Formula for HiddenRoot {
    fn degree(&self) -> u64 {
        1
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        z.square() * 1e-200 + z - 1.0
    }
}

#[test]
fn a_tiny_leading_term_counts() {
    let result = find_all_roots(&HiddenRoot);
    assert!(matches!(reason(&result), StopReason::WrongDegree { stated: 1, found: 2, .. }));
    assert!(!result.unwrap_err().roots().unwrap().is_proved());
}

#[test]
fn a_disk_that_misses_roots_is_named() {
    for (radius, least) in [(0.9, 200), (0.5, 200), (0.25, 0), (1e-3, 0)] {
        let p = Unity { radius, ..Unity::new(0, 200) };
        let closure = Closure::new(200, Disk::about_origin(radius), |z| p.newton_ratio(z));
        for result in [find_all_roots(&p), find_all_roots(&closure)] {
            assert_eq!(reason(&result), StopReason::RootOutsideDisk, "{radius}");
            assert_partial(&result.unwrap_err(), &p.roots(), 1e-15, least);
        }
    }
}

#[test]
fn an_evaluator_that_returns_nan_is_named() {
    let p = Unity::new(0, 200);
    for (reach, least) in [(f64::INFINITY, 0), (0.3, 150), (1e-4, 199)] {
        let ratio = |z: Complex64| {
            if (z - 1.0).norm() < reach { f64::NAN.into() } else { p.newton_ratio(z) }
        };
        let result = find_all_roots(&Closure::new(200, Disk::about_origin(1.0), ratio));
        assert_eq!(reason(&result), StopReason::NotANumber, "{reach}");
        assert_partial(&result.unwrap_err(), &p.roots(), 1e-15, least);
    }
}

#[test]
fn an_evaluator_that_returns_nonsense_ends_in_an_error() {
    let noise = |z: Complex64| Complex64::new((1e9 * z.re).sin(), (1e9 * z.im).cos());
    let nonsense: [&(dyn Fn(Complex64) -> Complex64 + Sync); 4] =
        [&|_| Complex64::ZERO, &|_| Complex64::ONE, &|z| z / 64.0, &noise];
    for ratio in nonsense {
        let error = find_all_roots(&Closure::new(64, Disk::about_origin(1.0), ratio)).unwrap_err();
        assert!(error.roots().unwrap().report().evaluations() < 20_000_000);
    }
}
