//! What the reader takes for 0, and how it stops.

use super::*;
use crate::arithmetic::constant::tests::digits_of_pi;
use crate::arithmetic::{Alarm, Constant, Cutoff, Expression as Exact, Precision};
use crate::driver::find_all_roots;
use crate::family::Family;
use crate::io::ListReader;
use std::sync::Arc;

const ZERO: &str = "(sqrt(2)*sqrt(3)-sqrt(6))";

fn real_roots(source: &str) -> Vec<f64> {
    let expression = ExpressionReader::new().read(source);
    let roots = match expression.unwrap_or_else(|error| panic!("{source}: {error}")).definition() {
        Definition::Formula(family) => find_all_roots(family),
        Definition::Coefficients(p) => find_all_roots(p),
    };
    let roots = roots.unwrap_or_else(|error| panic!("{source}: {error}"));
    assert!(roots.is_proved() && roots.iter().all(|root| root.is_real()));
    roots.real_roots().unwrap().iter().map(|root| root.value().re).collect()
}

#[test]
fn a_divisor_that_cannot_be_told_from_zero_is_refused_as_that() {
    let hidden = format!("({ZERO}*x^2+{ZERO})");
    for source in [
        format!("(x-1)*{hidden}/{hidden}"),
        format!("x - 1 + 0/{hidden}"),
        format!("x - (1/{hidden})^0"),
        format!("x - 1/(1/{hidden})"),
        format!("(x-1)/({ZERO} x)"),
        format!("x - 0/{ZERO}"),
        format!("x - (1/{ZERO})^0"),
        format!("x - sqrt({ZERO})"),
        "(x-1)/((x+pi)^2 - x^2 - 2pi x - pi^2)".into(),
    ] {
        let message = ExpressionReader::new().read(&source).unwrap_err().to_string();
        assert!(
            message.contains("cannot be told from 0") && !message.contains("by 0"),
            "{message}"
        );
    }
    let message = ExpressionReader::new().read("1/(0 pi x + x - x)").unwrap_err().to_string();
    assert!(message.contains("divides by 0"), "{message}");
}

#[test]
fn a_number_that_only_needs_more_bits_is_decided() {
    for digits in [20, 1000] {
        let near = format!("{}e-{digits}", digits_of_pi(digits));
        for source in [
            format!("(x-1)/(pi x - {near} x)"),
            format!("(x-1)/(pi - {near})"),
            format!("(x-1)(pi x^2 - {near} x^2 + pi - {near})/(pi x^2 - {near} x^2 + pi - {near})"),
        ] {
            let roots = real_roots(&source);
            assert!(roots.len() == 1 && (roots[0] - 1.0).abs() < 1e-12, "{source}: {roots:?}");
        }
        let roots = real_roots(&format!("(x - pi)/(x - {near})"));
        assert!(roots.len() == 1 && (roots[0] - std::f64::consts::PI).abs() < 1e-12);
    }
}

#[test]
fn a_quotient_that_exact_arithmetic_cannot_cancel_is_refused_if_it_shares_a_root() {
    for source in ["(x^2 - 2)/(x - sqrt(2))", "(x - pi) x/(x^2 - pi^2)", "(x^2 - pi x)/x^3"] {
        let message = ExpressionReader::new().read(source).unwrap_err().to_string();
        assert!(message.contains("may share a root"), "{message}");
    }
}

#[test]
fn the_shorter_form_is_kept() {
    let is_formula = |source: &str| {
        matches!(ExpressionReader::new().read(source).unwrap().definition(), Definition::Formula(_))
    };
    assert!(is_formula("(1+x)^20000 - x^20000 - 1") && is_formula("((1+x)^4000 - 2)^2"));
    assert!(is_formula("(1+x)^200 - 2") && !is_formula("((1+x)^10 - 2)^2"));
    assert!(is_formula("(x^1000 - 1)^12") && !is_formula("(x^5000 - 1)(x^3000 - 2)"));
    let list: Vec<_> = (0..1100).map(|k| format!("{}x^{k}", k % 7 + 1)).collect();
    assert!(!is_formula(&format!("({})(x + 2)", list.join("+"))));
}

#[test]
fn what_is_cancelled_counts_with_its_true_degree() {
    let read = ExpressionReader::new().read("(x-3)(x^2-x^2+x-1)/(x^2-x^2+x-1)").unwrap();
    assert_eq!((read.definition().degree(), read.cancelled_degree()), (1, 1));
}

#[test]
fn sparse_quotients_and_long_sums_take_little_work() {
    let read = ExpressionReader::new().read("(x^2000000000 - 1)/(x^1000000000 - 1)").unwrap();
    assert_eq!(read.multiplied_out().unwrap().to_string(), "x^1000000000 + 1");
    let terms: Vec<_> = (0..4000).map(|k| format!("x^{}", k * 1237 % 4000)).collect();
    let Parsed { builder, function, .. } =
        Parsed::new(terms.join("+").as_bytes(), None, true).unwrap();
    let calculator = Calculator::default();
    assert_eq!(
        calculator.expand(&builder.graph, function.numerator).ok().unwrap().terms().len(),
        4000
    );
    assert!(calculator.attempt(|meter| Ok(meter.work())).ok().flatten().unwrap() < 4000 * 10_000);
}

/// Each of these would otherwise give an answer or another error, most of them after a long time.
#[test]
fn a_cancellation_ends_reading_recording_and_constants_and_is_no_other_error() {
    let cancelled = Cutoff { cancelled: Some(Arc::new(true.into())), ..Cutoff::NONE };
    let read = |source: &str| drop(ExpressionReader::new().read(source));
    let jobs: [&dyn Fn(); 8] = [
        &|| read("(x + 1)^9000"),
        &|| read("(x^2 - sqrt(2))/(x^2048 - 3)"),
        &|| drop("(x + 1)^2".parse::<Polynomial>()),
        &|| drop(ListReader::new().read("[1, 2^100, 3]")),
        &|| assert!(is_expression("x^2 - 2")),
        &|| drop(Family::new(|z| (0..1 << 22).fold(z, |w, _| w * z + 1))),
        &|| drop(Constant::from("1e999999").sqrt()),
        &|| drop(Exact::Pi.ball(Precision::MAX)),
    ];
    for (index, job) in jobs.into_iter().enumerate() {
        assert_eq!(cancelled.run(job), Err(Alarm::Cancelled), "job {index}");
    }
}
