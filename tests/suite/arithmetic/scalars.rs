//! Answers in each scalar, and how they are printed.

use crate::common::*;
use allroots::families::{MandelbrotCenters, PeriodicPoints, QuadraticComposition};
use allroots::{BigFloat, DoubleDouble, Roots, Scalar, Solver, StopReason, io::write_csv};
use num_bigint::BigInt;
use num_rational::BigRational;

#[test]
fn roots_that_f64_cannot_separate_share_a_disk_and_double_double_separates_them() {
    let p = PeriodicPoints::new((-2.0).into(), 20).unwrap();
    let narrow = Solver::new().solve(&p).unwrap();
    let wide = Solver::new().scalar::<DoubleDouble>().solve(&p).unwrap();
    assert!(narrow.is_proved() && wide.is_proved());
    assert!(narrow.len() < 1 << 20 && narrow.count() == 1 << 20 && wide.len() == 1 << 20);
    assert!(narrow.report().raised_roots() < 1 << 15);

    // Both lists are sorted and real, so each narrow disk holds the next few wide ones.
    let mut fine = wide.iter();
    for root in &narrow {
        for inner in fine.by_ref().take(root.multiplicity() as usize) {
            let offset = inner.value().re - root.value().re.into();
            assert!(offset.abs().high() <= root.radius() && inner.is_real());
        }
    }
    // Below the fixed point 2 are 2·cos(2π/(d ± 1)), which differ by 16π²/d³.
    let [a, b, _] = wide.as_slice().last_chunk().unwrap();
    let expected = 16.0 * std::f64::consts::PI.powi(2) / 2f64.powi(60);
    assert!(((b.value().re - a.value().re).high() / expected - 1.0).abs() < 1e-6);
}

fn exact(text: &str) -> BigRational {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let decimals = mantissa.split_once('.').map_or(0, |(_, fraction)| fraction.len() as i32);
    let digits: BigInt = mantissa.replace('.', "").parse().unwrap();
    BigRational::from(BigInt::from(10)).pow(exponent.parse::<i32>().unwrap() - decimals) * digits
}

/// The roots of P_n that are printed as real show a change of sign across their printed disks.
fn assert_printed_disks_hold<T: Scalar>(roots: &Roots<T>, period: u32, digits: i32) {
    let mut text = Vec::new();
    write_csv(roots, &mut text).unwrap();
    let text = String::from_utf8(text).unwrap();
    let rows: Vec<Vec<_>> =
        text.lines().skip(1).map(|row| row.split(',').map(exact).collect()).collect();
    assert_eq!(rows.len(), roots.len());
    let zero = exact("0");
    let p = |c: BigRational| (1..period).fold(c.clone(), |w, _| &w * &w + &c);
    let real: Vec<_> = rows.iter().filter(|row| row[1] == zero).collect();
    assert_eq!(real.len(), 4);
    for row in real {
        assert!(p(&row[0] - &row[2]) * p(&row[0] + &row[2]) <= zero);
        assert!(row[2] <= -&row[0] * exact("10").pow(-digits));
    }
}

#[test]
fn printed_disks_hold_their_roots_to_the_digits_asked() {
    let p = MandelbrotCenters::new(5).unwrap();
    for solver in solvers() {
        assert_printed_disks_hold(&solver.clone().digits(15).solve(&p).unwrap(), 5, 15);
        let roots = solver.scalar::<DoubleDouble>().digits(29).solve(&p).unwrap();
        assert_printed_disks_hold(&roots, 5, 29);
    }
    for digits in [12, 50, 400] {
        let roots = Solver::new().scalar::<BigFloat>().digits(digits).solve(&p).unwrap();
        assert_printed_disks_hold(&roots, 5, digits as i32);
    }
    #[cfg(feature = "mpfr")]
    for digits in [12, 50, 400] {
        let roots =
            Solver::new().scalar::<allroots::rug::Float>().digits(digits).solve(&p).unwrap();
        assert_printed_disks_hold(&roots, 5, digits as i32);
    }
}

#[test]
fn precision_rises_only_as_far_as_it_may() {
    // (z² − 2)² − 1e-80 has two pairs of roots, each 1e-40 wide.
    let p = QuadraticComposition::new(vec![(-2.0).into(), (-1e-80).into()]).unwrap();
    let truth = [1.0, 1.0, -1.0, -1.0].map(|s| (s * 2f64.sqrt()).into());
    let limited = Solver::new().precision_limit(53).solve(&p);
    assert!(matches!(reason(&limited), StopReason::MultipleRoot { bits: 53, .. }));
    assert_matches(&Solver::new().precision_limit(103).solve(&p).unwrap(), &truth, 2e-16);
    let roots = Solver::new().scalar::<BigFloat>().isolate(true).solve(&p).unwrap();
    assert!(roots.len() == 4 && roots.report().highest_precision() > 133);
}

#[test]
fn disks_that_miss_the_digits_come_back_in_the_error() {
    let solver = Solver::new().scalar::<DoubleDouble>().digits(30).precision_limit(103);
    let result = solver.solve(&PeriodicPoints::new((-2.0).into(), 8).unwrap());
    assert!(matches!(reason(&result), StopReason::PrecisionLimit { bits: 103, .. }));
    let Err(allroots::Error::Incomplete(incomplete)) = result else { unreachable!() };
    let roots = incomplete.roots_in::<DoubleDouble>().unwrap();
    assert!(roots.count() == 256 && roots.iter().all(|root| root.radius().high() < 1e-25));
}
