//! What the terms of a program prove, where they are cut off, rounded, or out of work.

use crate::arithmetic::constant::tests::blurred_third;
use crate::arithmetic::{Constant, Real};
use crate::enclosure::program::terms::{Budget, Terms};
use crate::enclosure::{Program, Term};
use crate::support::{Error, Meter};

fn program(mut formula: impl FnMut(Term) -> Term) -> Program {
    Program::record_twice(&mut formula).unwrap()
}

fn meter() -> Meter {
    Meter::start(Default::default())
}

#[test]
fn each_term_that_is_kept_is_right_whatever_the_budget() {
    let program = program(|z| ((z + 1).pow(4) - 4 * z - 1) * (z + 1));
    let truth = [0.0, 0.0, 6.0, 10.0, 5.0, 1.0];
    for (work, length) in (0..120).flat_map(|k| [1, 3, 4, 8].map(|length| (100 * k, length))) {
        let budget = Budget::new(work, length, None);
        let terms = program.value_at(Terms::power(1, &budget));
        assert!(terms.order <= 2 && (!terms.is_whole || terms.coefficients.len() >= 4));
        for (term, truth) in terms.coefficients.iter().zip(&truth[terms.order as usize..]) {
            assert!((term.ball().center.re - (*truth).into()).size() <= term.ball().radius);
        }
    }
}

#[test]
fn a_ball_about_a_number_other_than_zero_may_hold_zero() {
    let zero = blurred_third() - "1/3";
    assert!(zero.to_complex().re != 0.0);
    assert!(matches!(program(|z| z * &zero).checked_shape(), Err(Error::ZeroPolynomial)));
    let crate::enclosure::Prepared { facts, form, .. } =
        std::sync::Arc::new(program(|z| z + &zero)).prepared(1, None).unwrap();
    assert!(!form.is_zero_order_exact(&facts));
}

#[test]
fn a_root_has_its_order_and_no_more() {
    let program = program(|z| (z * z - z + 0.25) * (z + 1));
    assert_eq!([2, 3].map(|order| program.vanishes_at(0.5.into(), order, &meter())), [true, false]);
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
fn an_expansion_is_whole_and_exact_or_there_is_none() {
    let expands = |program: Program| program.expansion(1 << 40, &meter()).is_some();
    assert!(expands(program(|z| z.pow(90) + z + 1)));
    assert!(!expands(program(|z| z.pow(9000) + z + 1)));
    assert!(!expands(program(|z| z * z + z * Constant::pi() + 1)));
}
