//! The rounded circle list against the exact one.

use super::*;
use crate::arithmetic::{Backend, BigFloat, Scalar};
use crate::support::{Limits, Meter};

fn legendre(coefficients: Polynomial) -> BasisSeries {
    let one = Rational::power_of_two(0);
    BasisSeries::new(Basis::Legendre, coefficients, [one.negated(), one])
}

#[test]
fn rounded_coefficients_are_within_their_slack() {
    let (meter, bits) = (Meter::start(Limits::default()), Precision::new(1000));
    let coefficient = |k: i32| format!("{}/7{:+}i", (k * k * k) % 19 - 9, k % 3 - 1);
    for degree in [1, 2, 17, 150] {
        let series = legendre(Polynomial::from_ascending((0..=degree).map(coefficient)).unwrap());
        let Ok(CircleList::Exact(exact)) = series.exact_circle_list(&meter) else { panic!() };
        for backend in Backend::available() {
            let Ok(Some(CircleList::Rounded(list))) = series.rounded_circle_list(backend, &meter)
            else {
                panic!()
            };
            assert!(list.slack < 1e-24 && list.high.terms.len() == exact.terms.len());
            // The exact list has the factor 7·4^d.
            let factor = BigFloat::from_f64(7.0 * power_of_two(2 * degree), bits.bits());
            for (term, high) in exact.terms.iter().zip(&list.high.terms) {
                let big = |a: &Complex<crate::enclosure::Number>| {
                    Complex::new(a.re.to_big(1000), a.im.to_big(1000))
                };
                let rounded = big(&high.value)
                    .plus(&converted(&list.low[high.power as usize], bits))
                    .times_real(&factor);
                assert!(
                    rounded.minus(&big(&term.value)).modulus_above()
                        <= rounded.modulus_below().by(list.slack)
                );
            }
        }
    }
}

#[test]
fn a_coefficient_that_cancels_is_not_rounded() {
    // 4·P₂ − 1 is 3·T₂.
    let series = legendre(Polynomial::from_ascending([-1, 0, 4]).unwrap());
    let list = series.rounded_circle_list(Backend::detect(), &Meter::start(Limits::default()));
    assert!(matches!(list, Ok(None)));
}
