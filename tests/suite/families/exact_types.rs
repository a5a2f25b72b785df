//! Exact periods and preperiods, against the formulas for their numbers and against the orbits themselves.

use allroots::families::{MandelbrotCenters, Misiurewicz, PeriodicPoints};
use allroots::{BigFloat, Complex64, Error, Scalar, Solver};

/// The number of things of exact period n, if 2^k have a period that divides k.
fn of_exact_period(n: u32) -> u64 {
    (1 << n) - (1..n).filter(|k| n.is_multiple_of(*k)).map(of_exact_period).sum::<u64>()
}

/// The steps until the orbit first returns to a point, as those before its cycle and those on it.
fn type_of(start: Complex64, c: Complex64) -> (u32, u32) {
    let mut orbit = vec![start];
    for length in 1..20 {
        let next = orbit[length - 1].powi(2) + c;
        if let Some(first) = orbit.iter().position(|z| (z - next).norm() < 1e-8) {
            return (first as u32, (length - first) as u32);
        }
        orbit.push(next);
    }
    panic!("the orbit of {start} for {c} does not close");
}

#[test]
fn centers_and_periodic_points_have_exactly_their_period() {
    for period in 1..=12 {
        let centers = Solver::new().solve_exact(&MandelbrotCenters::new(period).unwrap()).unwrap();
        assert!(centers.is_proved() && centers.degree() == centers.len() as u64);
        assert_eq!(centers.count(), of_exact_period(period) / 2);
        assert!(centers.iter().all(|c| type_of(Complex64::ZERO, c.value()) == (0, period)));

        let points =
            Solver::new().solve_exact(&PeriodicPoints::new(Complex64::I, period).unwrap()).unwrap();
        assert_eq!(points.count(), of_exact_period(period));
        assert!(points.iter().all(|z| type_of(z.value(), Complex64::I) == (0, period)));
    }
}

#[test]
fn misiurewicz_points_have_exactly_their_type() {
    for (preperiod, period) in (2..=7).flat_map(|l| (1..=6).map(move |n| (l, n))) {
        let roots =
            Solver::new().solve_exact(&Misiurewicz::new(preperiod, period).unwrap()).unwrap();
        let factor = (1 << (preperiod - 1)) - u64::from((preperiod - 1).is_multiple_of(period));
        assert_eq!(
            roots.len() as u64,
            factor * of_exact_period(period) / 2,
            "{preperiod} {period}"
        );
        assert!(
            roots.is_proved()
                && roots.iter().all(|c| type_of(Complex64::ZERO, c.value()) == (preperiod, period))
        );
    }
    let tip = Solver::new().solve_exact(&Misiurewicz::new(2, 1).unwrap()).unwrap();
    assert!((tip.real_roots().unwrap()[0].value() + 2.0).norm() < 1e-15);
    for (preperiod, period) in [(0, 1), (1, 3), (2, 0), (40, 1_000_001), (u32::MAX, 1)] {
        assert!(matches!(
            Misiurewicz::new(preperiod, period),
            Err(Error::InvalidOption(_) | Error::InvalidPeriod { .. })
        ));
    }
}

#[test]
fn a_cycle_that_has_merged_with_a_shorter_one_is_left_out() {
    // At c = −3/4 the cycle of period 2 has fallen onto a fixed point, and at −5/4 one of period 4 onto that cycle.
    for (c, period, count) in
        [(-0.75, 2, 0), (-0.75, 4, 12), (-1.25, 4, 8), (0.25, 3, 6), (-1.75, 3, 6)]
    {
        let roots =
            Solver::new().solve_exact(&PeriodicPoints::new(c.into(), period).unwrap()).unwrap();
        assert_eq!(roots.count(), count, "{c} {period}");
        assert!(roots.real_roots().is_ok());
    }
}

#[test]
fn multipliers_hold_their_closed_forms() {
    // On the unit circle z² multiplies by 2, and z² − 2 is conjugate to that, but for its fixed point 2.
    for (c, period) in [(0.0, 7), (-2.0, 9)] {
        let family = PeriodicPoints::new(c.into(), period).unwrap();
        for root in Solver::new().solve_exact(&family).unwrap() {
            let (multiplier, size) = (family.multiplier(&root), f64::from(1 << period));
            let exact = if c == 0.0 { size } else { size.copysign(multiplier.center.re) };
            assert!(
                (multiplier.center - exact).norm() <= multiplier.radius
                    && multiplier.radius < 1e-6 * size
            );
        }
    }
    let family = PeriodicPoints::new((-1.125).into(), 2).unwrap();
    let multiplier = family.multiplier(
        &Solver::new().scalar::<BigFloat>().digits(40).solve_exact(&family).unwrap()[0],
    );
    assert!(
        (multiplier.center.re + BigFloat::from(0.5)).abs() <= multiplier.radius
            && multiplier.radius.to_f64() < 1e-38
    );
}
