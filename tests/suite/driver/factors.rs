//! Formulas that are solved without being multiplied out: powers, quotients, and multiple roots of small factors.

use crate::common::{Unity, assert_matches, reason};
use allroots::families::PeriodicPoints;
use allroots::io::{Definition, ExpressionReader};
use allroots::{Complex64, Family, Method, Roots, Solver, StopReason, find_all_roots};

fn formula(source: &str) -> Family {
    match ExpressionReader::new().read(source).unwrap().definition() {
        Definition::Formula(family) => family.clone(),
        _ => panic!("{source} was multiplied out"),
    }
}

/// Each real root to six decimals, with its multiplicity.
fn real(roots: &Roots) -> Vec<(f64, u64)> {
    assert!(roots.is_proved() && roots.report().steps().iter().all(|it| it.name() != "expansion"));
    let real = roots.real_roots().unwrap();
    real.iter().map(|it| ((it.value().re * 1e6).round() / 1e6, it.multiplicity())).collect()
}

#[test]
#[expect(clippy::approx_constant, reason = "these are rounded on purpose")]
fn powers_have_their_multiplicities_however_they_are_written() {
    for (source, expected) in [
        (
            "(x^2-2)^3000 (x^3-8)^7 x^5",
            vec![(-1.414214, 3000), (0.0, 5), (1.414214, 3000), (2.0, 7)],
        ),
        ("(x^2-1)^2000 (x^3-1)^500 (1-x)^7", vec![(-1.0, 2000), (1.0, 2507)]),
        ("(x^2+x)^2000 (x^2-x)^3000", vec![(-1.0, 2000), (0.0, 5000), (1.0, 3000)]),
        ("(x-pi)^4000 (x^2+sqrt(2))^3", vec![(3.141593, 4000)]),
        ("(x+1)^3001 - 3(1+x)^3000", vec![(-1.0, 3000), (2.0, 1)]),
        ("((x^2+2x+1)(x-5))^600", vec![(-1.0, 1200), (5.0, 600)]),
        ("(x^2-1)^3000/(x-1)", vec![(-1.0, 3000), (1.0, 2999)]),
    ] {
        // A sweep that is asked for comes first, unless the exponent is too high for a cluster.
        let is_high = !source.ends_with("^600");
        for method in [Method::Auto].into_iter().chain(is_high.then_some(Method::Flow)) {
            let roots = Solver::new().method(method).isolate(true).solve(&formula(source)).unwrap();
            assert_eq!(real(&roots), expected, "{source}");
            assert!(roots.report().evaluations() < 20_000, "{source}");
        }
    }
}

#[test]
fn roots_of_two_factors_are_one_only_if_that_is_proved() {
    let near = Solver::new().isolate(true).solve(&formula("(x-1)^2000 (x-1-1e-60)^3000"));
    assert_eq!(reason(&near), StopReason::NotSeparated);
    let same = formula("(x-sqrt(2))^2000 (x^2-2)^3000");
    let roots = find_all_roots(&same).unwrap();
    assert_eq!(Vec::from_iter(roots.iter().map(|it| it.multiplicity())), [3000, 5000]);
    assert!(roots.is_proved() && roots.real_roots().is_err());
}

#[test]
fn factors_that_are_not_repeated_show_their_common_roots() {
    let p = formula("((1+x)^120-1)((1+x)^80-1)");
    let roots = Solver::new().isolate(true).solve(&p).unwrap();
    let real = Vec::from_iter(roots.real_roots().unwrap().iter().map(|it| it.multiplicity()));
    assert_eq!((real, roots.len()), (vec![2, 2], 160));
}

#[test]
fn the_runs_for_the_factors_share_the_limits() {
    let p = formula("(x^300-2)^9 (x^300-3)^2000");
    let all = find_all_roots(&p).unwrap().report().evaluations();
    let error = Solver::new().evaluation_limit(all * 3 / 4).solve(&p).unwrap_err();
    assert_eq!(error.stop_reason(), Some(StopReason::EvaluationLimit));
    assert!(
        error.roots().is_some_and(|it| it.len() >= 300 && it.report().evaluations() <= all * 3 / 4)
    );
}

#[test]
fn a_quotient_stays_a_formula_and_equals_its_coefficients() {
    for (source, cancelled) in [
        ("((1+r)^120-1)/r-500", 1),
        ("(1-(1+r)^-120)/r-20", 1),
        ("((1+r)^120-1-120r)/r^3", 2),
        ("((2x+1/3)^120-1)/(3x-1)-7", 1),
        ("((x+1)^120-x^120)/(3x^2+3x+1)/(x-4)", 2),
        ("((x+i)^120-1)/(x^2+2i x)", 2),
    ] {
        let expression = ExpressionReader::new().read(source).unwrap();
        assert_eq!(expression.cancelled_degree(), cancelled, "{source}");
        let (family, list) = (formula(source), expression.multiplied_out().unwrap());
        assert_eq!(family.degree(), list.degree(), "{source}");
        let roots = find_all_roots(&family).unwrap();
        let listed = Solver::new().refine(&list, &roots).unwrap();
        let truth = Vec::from_iter(listed.iter().map(|it| it.value()));
        assert_matches(&roots, &truth, 1e-11);
    }
    let shifted = Unity::new(0, 300).roots().into_iter().map(|z| z - 1.0);
    let truth: Vec<Complex64> = shifted.filter(|z| z.norm() > 1e-9).collect();
    assert_matches(&find_all_roots(&formula("((1+r)^300-1)/r")).unwrap(), &truth, 1e-14);
}

/// At c = −7/4 the cycle of period 3 is double, and its points are the roots of 8z³ + 4z² − 18z − 1.
#[test]
fn a_parabolic_cycle_is_proved_multiple_and_real() {
    let p = PeriodicPoints::new(Complex64::from(-1.75), 9).unwrap();
    let roots = Solver::new().isolate(true).solve(&p).unwrap();
    let double: Vec<_> = real(&roots).into_iter().filter(|it| it.1 > 1).collect();
    assert_eq!(double.len(), 3);
    for (z, count) in double {
        assert!(count == 2 && (((8.0 * z + 4.0) * z - 18.0) * z - 1.0).abs() < 1e-4);
    }
}

#[test]
fn a_rational_multiple_root_is_proved_beside_irrational_constants() {
    let roots = find_all_roots(&formula("(9x^2-1)(x-pi+3)(3x-1)")).unwrap();
    assert_eq!(real(&roots), [(-0.333333, 1), (0.141593, 1), (0.333333, 2)]);
}
