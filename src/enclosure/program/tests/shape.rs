//! What the terms of a program prove, where they are cut off, rounded, or out of work.

use crate::arithmetic::constant::tests::digits_of_pi;
use crate::arithmetic::{Constant, Real, Wide, ZeroTest};
use crate::enclosure::Polynomial;
use crate::enclosure::program::terms::{Budget, Terms};
use crate::enclosure::{Program, Term};
use crate::support::{Error, Meter};

fn program(mut formula: impl FnMut(Term) -> Term) -> Program {
    Program::record_twice(&mut formula).unwrap()
}

fn disguised_zero() -> Constant {
    Constant::from(2).sqrt() * Constant::from(3).sqrt() - Constant::from(6).sqrt()
}

fn meter() -> Meter {
    Meter::start(Default::default())
}

#[test]
fn each_term_that_is_kept_is_right_whatever_the_budget() {
    let program = program(|z| ((z + 1).pow(4) - 4 * z - 1) * (z + 1));
    let truth = [0.0, 0.0, 6.0, 10.0, 5.0, 1.0];
    for (work, length) in (0..120).flat_map(|k| [1, 3, 4, 8].map(|length| (100 * k, length))) {
        let budget = Budget::new(work, length, Wide::from(0.0));
        let terms = program.value_at(Terms::power(1, &budget));
        assert!(terms.order <= 2 && (!terms.is_whole || terms.coefficients.len() >= 4));
        for (term, truth) in terms.coefficients.iter().zip(&truth[terms.order as usize..]) {
            assert!(
                (term.ball(&budget).center.re - (*truth).into()).size()
                    <= term.ball(&budget).radius
            );
        }
    }
}

#[test]
fn a_constant_that_cannot_be_told_from_zero_proves_nothing() {
    let zero = disguised_zero();
    assert!(matches!(program(|z| z * &zero).checked_shape(), Err(Error::ZeroPolynomial)));
    let crate::enclosure::Prepared { facts, form, .. } =
        std::sync::Arc::new(program(|z| z + &zero)).prepared(1, None).unwrap();
    assert!(!form.is_zero_order_exact(&facts));
}

#[test]
fn a_root_has_its_order_and_no_more() {
    let program = program(|z| (z * z - z + 0.25) * (z + 1));
    assert_eq!(
        [2, 3]
            .map(|order| program.vanishes_at(crate::arithmetic::Rational::power_of_two(-1), order)),
        [true, false]
    );
}

#[test]
fn a_leading_coefficient_is_that_of_the_degree_and_counts_its_rounding() {
    let program = program(|z| (z + "1/3").square() - z * z);
    assert!(program.leading_coefficient(2).is_none());
    let ball = program.leading_coefficient(1).unwrap();
    // The nearest float is 3.7e-17 below 2/3.
    assert!(ball.center.re.to_f64() == 2.0 / 3.0 && ball.radius.to_f64() > 3.8e-17);
}

#[test]
fn a_formula_is_zero_or_not_only_if_that_is_proved() {
    let (zero, pi) = (disguised_zero(), Constant::pi());
    let near = Constant::from(format!("{}e-1000", digits_of_pi(1000)));
    let test = |formula: &dyn Fn(Term) -> Term| program(formula).zero_test();
    assert_eq!(test(&|z| (z + "1/3").pow(3) * 27 - (3 * z + 1).pow(3)), ZeroTest::Zero);
    assert_eq!(test(&|z| z * z * &zero + &zero), ZeroTest::Unknown);
    assert_eq!(test(&|z| (z * z + 1) * (z * &pi - z * &near)), ZeroTest::NonZero);
    // Neither end can be told from 0.
    assert_eq!(test(&|z| z * z * &zero + (z * &pi - z * &near) + &zero), ZeroTest::NonZero);
}

#[test]
fn leading_terms_that_nearly_cancel_get_more_bits() {
    let program = program(|z| z * Constant::pi() - z * "3.14159265358979323846" + 1);
    assert!(program.shape().is_degree_sharp);
    let ball = program.leading_coefficient(1).unwrap();
    assert!((ball.center.re.to_f64() / 2.643_383_279_502_884e-21 - 1.0).abs() < 1e-15);
}

#[test]
fn an_expansion_is_whole_and_exact_or_there_is_none() {
    let expansion = |program: Program| {
        program
            .expansion(&meter())
            .unwrap()
            .and_then(|p| Polynomial::from_exact(&p).ok())
            .map(|p| p.to_string())
    };
    assert_eq!(expansion(program(|z| z.pow(1 << 40) / 3 - z)).unwrap(), "1/3*x^1099511627776 - x");
    assert_eq!(expansion(program(|z| z * z + z * Constant::pi() + 1)), None);
    assert_eq!(expansion(program(|z| (z + 1) - z - 1)), None);
}

#[test]
fn an_expansion_takes_about_its_estimate_and_obeys_a_budget() {
    let legendre = |x: Term| {
        let step = |(old, y), k: u32| (y, (x * y * (2 * k + 1) - old * k) / (k + 1));
        (1..100).fold((x.constant(1), x), step).1
    };
    for program in [program(legendre), program(|z| (0..8).fold(z, |w, _| w * w + z))] {
        let (estimate, meter) = (program.expansion_work(), meter());
        assert!(program.expansion(&meter).unwrap().is_some());
        assert!((estimate / 3..3 * estimate).contains(&meter.work()), "{estimate}, {meter:?}");
        assert!(meter.within(estimate / 10, || program.expansion(&meter)).unwrap().is_none());
    }
    assert!(program(|z| (0..47).fold(z, |w, _| w * w + z)).expansion_work() > 1 << 60);
}
