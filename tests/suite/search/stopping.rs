//! How single orbits end.

use crate::common::*;
use allroots::families::MandelbrotCenters;
use allroots::stopping::*;
use allroots::{Complex64, Disk, Error, Formula, Ring, Solver};

fn follow(p: &impl Formula, start: impl Into<Complex64>, rule: impl StoppingRule) -> Orbit {
    Solver::new().follow_orbits(p, &[start.into()], &rule).unwrap()[0]
}

/// z³ − 2z + 2, whose Newton map has the attracting cycle 0, 1.
struct Smale;

impl Formula for Smale {
    fn degree(&self) -> u64 {
        3
    }
    fn root_disk(&self) -> Disk {
        Disk::about_origin(2.0)
    }
    fn evaluate<R: Ring>(&self, z: R) -> R {
        z.pow(3) - z * 2.0 + 2.0
    }
}

#[test]
fn each_end_has_its_outcome() {
    let rule = Standard::new();
    assert_eq!(follow(&Smale, 0.01, rule).outcome, Outcome::Cycle { period: 2 });
    for rule in [rule.cycles_up_to(1024), rule.max_iterations(30)] {
        assert_eq!(follow(&Smale, 0.0, rule).outcome, Outcome::Cycle { period: 2 });
    }
    let blind = follow(&Smale, 0.01, rule.cycles_up_to(0).max_iterations(777));
    assert_eq!((blind.outcome, blind.iterations), (Outcome::IterationLimit, 777));
    let critical = follow(&MandelbrotCenters::new(2).unwrap(), -0.5, rule);
    assert_eq!((critical.outcome, critical.end), (Outcome::CriticalPoint, (-0.5).into()));
    let zero = follow(&MandelbrotCenters::new(2).unwrap(), 0.3, rule);
    assert_eq!((zero.outcome, zero.end), (Outcome::Converged, Complex64::ZERO));
    // On the real axis, z² + 1 has no root and no attracting cycle.
    let chaotic = follow(&Planted(vec![Complex64::I, -Complex64::I]), 0.3, rule);
    assert_eq!((chaotic.outcome, chaotic.iterations), (Outcome::IterationLimit, 200));
}

#[test]
fn tolerances_end_an_orbit_at_the_step_they_should() {
    // From 3000 the steps to the root 1000 are 1333, 533, 125, 7.8, 0.031, 4.7e-7 and 1e-16.
    let p = Planted(vec![1000.0.into(), (-1000.0).into()]);
    let steps =
        |tolerance| follow(&p, 3000.0, Standard::new().tolerance(tolerance).unwrap()).iterations;
    assert_eq!(
        [Tolerance::Absolute(0.01), Tolerance::Relative(0.01), Tolerance::NoiseFloor].map(steps),
        [6, 4, 7]
    );
    assert!(Standard::new().tolerance(Tolerance::Absolute(f64::NAN)).is_err());
    assert!(Standard::new().growth(0.5).is_err());
}

#[test]
fn the_noise_floor_ends_orbits_that_the_papers_tolerance_does_not() {
    let p = allroots::families::PeriodicPoints::new(Complex64::I, 9).unwrap();
    let starts: Vec<_> = (0..1000).map(|k| Complex64::from_polar(2.0, k.into())).collect();
    let failures = |tolerance| {
        let orbits = Solver::new().follow_orbits(
            &p,
            &starts,
            &Standard::new().tolerance(tolerance).unwrap(),
        );
        orbits.unwrap().iter().filter(|orbit| orbit.outcome != Outcome::Converged).count()
    };
    assert!(failures(Tolerance::NoiseFloor) == 0 && failures(Tolerance::Absolute(1e-16)) > 10);
}

/// Gives up at the first step that is longer than the one before.
struct Monotone;

impl StoppingRule for Monotone {
    fn judge(&self, step: &Step) -> Verdict {
        assert_eq!(step.previous_size.is_some(), step.iterations > 1);
        if step.previous_size.is_some_and(|size| step.size > size) {
            Verdict::Abandon
        } else {
            Verdict::Continue
        }
    }
}

#[test]
fn a_users_rule_sees_every_step() {
    // The steps are 0.91, 1.01, …
    let orbit = follow(&Smale, 0.1, Monotone);
    assert_eq!((orbit.outcome, orbit.iterations), (Outcome::Abandoned, 2));
    let result = Solver::new().follow_orbits(&Smale, &[f64::NAN.into()], &Monotone);
    assert!(matches!(result, Err(Error::NotFinite { index: 0, .. })));
}
