//! `Polynomial`: what it accepts and refuses, and well-known polynomials.

use crate::common::{Unity, assert_matches, seeded, solvers};
use crate::exact::{Point, assert_holds, with_roots};
use allroots::families::MandelbrotCenters;
use allroots::{
    BigFloat, CircleMethod, Complex, Complex64, DoubleDouble, Error, Evaluable, Method,
    ParseNumberError, Phase, Polynomial, Root, Solver, find_all_roots,
};
use num_bigint::BigInt;
use num_rational::Ratio;
use rand::Rng;

fn random(degree: usize, seed: u64) -> Polynomial {
    let mut rng = seeded(seed);
    Polynomial::from_ascending((0..=degree).map(|_| rng.random_range(-1.0..1.0))).unwrap()
}

fn do_meet(a: &Root, b: &Root) -> bool {
    (a.value() - b.value()).norm() <= a.radius() + b.radius()
}

#[test]
fn every_type_is_taken_at_its_exact_value() {
    let solver = Solver::new().scalar::<BigFloat>().digits(60);
    let check = |p: Result<Polynomial, Error>, root: Point| {
        assert_holds(&solver.solve(&p.unwrap()).unwrap(), &[root], 60)
    };
    let tenth = || Point::new(1, 0, -1);
    check(Polynomial::from_ascending(["-0.1", "1"]), tenth());
    check(Polynomial::from_ascending(&["1e-5001".to_string(), "-10E-5001".into()]), tenth());
    check(Polynomial::from_descending([" 2/3", "-0.2 / 3 "]), tenth());
    check(Polynomial::from_descending([Ratio::new(5i64, 7), Ratio::new(-1, 14)]), tenth());
    check(
        Polynomial::from_ascending([-BigInt::from(3).pow(99), BigInt::from(3).pow(99) * 10]),
        tenth(),
    );
    check(Polynomial::from_ascending([-(1i128 << 100) - 1, 10 * ((1 << 100) + 1)]), tenth());
    check(
        Polynomial::from_ascending([
            DoubleDouble::from_sum(-1.0, -1e-300),
            DoubleDouble::from_sum(8.0, 8e-300),
        ]),
        Point::new(125, 0, -3),
    );
    check(Polynomial::from_ascending(["-1.5e+2-2.5e-1i", "i"]), Point::new(25, -15000, -2));
    check(
        Polynomial::from_ascending([Complex::new("0.3", "-1/2"), Complex::new("-1", "0")]),
        Point::new(3, -5, -1),
    );
    let binary_tenth =
        Point { top: BigInt::from(3_602_879_701_896_397u64).into(), bottom: BigInt::from(1) << 55 };
    check(Polynomial::from_ascending([-0.1, 1.0].as_slice()), binary_tenth);
    check(
        Polynomial::from_ascending([Complex64::new(0.0, -5e-324), Complex64::from(1e-323)]),
        Point::new(0, 5, -1),
    );
}

#[test]
fn bad_lists_are_refused_with_their_position() {
    assert!(matches!(Polynomial::from_ascending(Vec::<f64>::new()), Err(Error::NoCoefficients)));
    assert!(matches!(Polynomial::from_descending([0.0, -0.0]), Err(Error::ZeroPolynomial)));
    assert!(matches!(
        Polynomial::from_descending([1.0, 2.0, f64::NAN, 3.0]),
        Err(Error::NotFinite { index: 2, .. })
    ));
    assert!(matches!(
        Polynomial::from_terms([(2, 1), (2, 3)]),
        Err(Error::RepeatedPower { power: 2, .. })
    ));
    assert!(matches!(Polynomial::from_terms([(u64::MAX, 1)]), Err(Error::DegreeTooLarge)));
    assert!(matches!(
        Polynomial::from_ascending(std::iter::repeat(0)),
        Err(Error::TooManyCoefficients)
    ));
    for text in ["inf", "-NaN", "1/0", "1+infi"] {
        assert!(
            matches!(
                Polynomial::from_ascending(["1", text]),
                Err(Error::NotFinite { index: 1, .. })
            ),
            "{text}"
        );
    }
    let cause = |text: &str| match Polynomial::from_ascending(["1", text]) {
        Err(Error::InvalidCoefficient { index: 1, cause, .. }) => cause,
        other => panic!("{text}: {other:?}"),
    };
    for text in ["", ".", "e5", "1e", "1,5", "0x10", "1/2/3", "--1", "1+-2i", "1 2", "π", "1_000"]
    {
        assert_eq!(cause(text), ParseNumberError::Syntax, "{text}");
    }
    for text in [
        "1e999999999",
        "1e-999999999",
        "1e99999999999999999999",
        "1e900000/1e-900000",
        &"7".repeat(2_000_000),
    ] {
        assert_eq!(cause(text), ParseNumberError::OutOfRange);
    }
    let huge = Polynomial::from_terms([(1 << 40, 1), (0, 1)]).unwrap();
    assert!(matches!(find_all_roots(&huge), Err(Error::OutOfMemory { .. })));
}

#[test]
fn zeros_at_either_end_and_constants() {
    let roots = find_all_roots(&Polynomial::from_descending([0, 0, 2, -6, 0, 0]).unwrap()).unwrap();
    assert_holds(&roots, &[Point::new(0, 0, 0), Point::new(0, 0, 0), Point::new(3, 0, 0)], 12);
    assert_eq!(roots.as_slice()[0].radius(), 0.0);
    for method in [Method::Auto, Method::Flow] {
        let solver = Solver::new().method(method);
        assert_holds(&solver.solve(&Polynomial::from_ascending([7, 0]).unwrap()).unwrap(), &[], 12);
        assert_eq!(
            solver.solve(&Polynomial::from_terms([(5, "0.3")]).unwrap()).unwrap().count(),
            5
        );
    }
    let power = find_all_roots(&Polynomial::from_terms([(1 << 45, 1)]).unwrap()).unwrap();
    assert_eq!(power.real_roots().unwrap()[0].multiplicity(), 1 << 45);
}

#[test]
fn exact_input_gets_exact_multiplicities_in_f64_alone() {
    let i = Point::new(0, 1, 0);
    for truth in [
        vec![Point::new(3, 0, 0); 3],
        [vec![i.conjugate(); 20], vec![i; 20]].concat(),
        vec![Point::new(1, 2, -1); 100],
    ] {
        let roots =
            Solver::new().isolate(true).precision_limit(53).solve(&with_roots(&truth)).unwrap();
        assert_holds(&roots, &truth, 14);
    }
}

#[test]
fn wilkinson_and_chebyshev_need_no_tuning() {
    let truth: Vec<_> = (1..=80).map(|k| Point::new(k, 0, 0)).collect();
    assert_holds(&find_all_roots(&with_roots(&truth)).unwrap(), &truth, 12);

    let (mut last, mut next) = (vec![BigInt::from(1)], vec![0.into(), BigInt::from(1)]);
    for _ in 1..150 {
        let doubled = std::iter::once(BigInt::ZERO).chain(next.iter().map(|a| 2 * a));
        let after =
            doubled.enumerate().map(|(k, a)| a - last.get(k).unwrap_or(&BigInt::ZERO)).collect();
        (last, next) = (next, after);
    }
    let truth: Vec<Complex64> = (0..150)
        .map(|k| ((f64::from(k) - 74.5) * std::f64::consts::PI / 150.0).sin().into())
        .collect();
    for solver in solvers() {
        let roots = solver.solve(&Polynomial::from_ascending(&next).unwrap()).unwrap();
        assert_matches(&roots, &truth, 4e-16);
        assert_eq!(roots.real_roots().unwrap().len(), 150);
    }
}

#[test]
fn the_coefficients_of_a_formula_give_its_roots() {
    let mut p = vec![BigInt::ZERO, BigInt::from(1)];
    for _ in 1..8 {
        let term = |k: usize| {
            (0..p.len()).filter_map(|j| Some(&p[j] * p.get(k.checked_sub(j)?)?)).sum::<BigInt>()
                + u8::from(k == 1)
        };
        p = (0..2 * p.len() - 1).map(term).collect();
    }
    let expanded = find_all_roots(&Polynomial::from_ascending(p).unwrap()).unwrap();
    let recursive = find_all_roots(&MandelbrotCenters::new(8).unwrap()).unwrap();
    assert_eq!(expanded.len(), 128);
    assert!(expanded.iter().zip(&recursive).all(|(a, b)| do_meet(a, b)));
}

#[test]
fn random_coefficients_take_a_few_rounds_in_f64() {
    for (solver, degree) in
        solvers().flat_map(|solver| [1, 2, 5, 20, 100, 700].map(|degree| (solver.clone(), degree)))
    {
        let roots = solver.solve(&random(degree, degree as u64)).unwrap();
        let report = roots.report();
        assert!(roots.is_proved() && roots.len() == degree && report.highest_precision() == 53);
        assert!(report.evaluations() <= 10 * degree as u64, "{report:?}");
        assert!(degree > 100 || report.threads() == 1);
    }
}

#[test]
fn the_answer_does_not_depend_on_the_threads() {
    for p in [
        random(600, 1),
        with_roots(&(1..=130).map(|k| Point::new(k, k % 3, 0)).collect::<Vec<_>>()),
    ] {
        let solve = |threads| Solver::new().threads(threads).solve(&p).unwrap();
        assert_eq!(solve(1).as_slice(), solve(3).as_slice());
    }
}

#[test]
fn every_method_finds_the_same_roots() {
    let fractions = [
        "1/3",
        "-0.7",
        "1e-60",
        "2/7+123456789012345678901234567890e-29i",
        "0",
        "5",
        "-1.1i",
        "0.25",
    ];
    for p in [random(40, 2), Polynomial::from_ascending(fractions).unwrap()] {
        let solver = Solver::new().scalar::<BigFloat>().digits(70);
        let expected = solver.solve(&p).unwrap();
        for method in [Method::Flow, CircleMethod::new().into()] {
            let rough = Solver::new().method(method).solve(&p).unwrap();
            let roots = solver.clone().method(Method::Flow).refine(&p, &rough).unwrap();
            for (a, b) in roots.iter().zip(&expected) {
                let distance =
                    (a.value().re - b.value().re).abs() + (a.value().im - b.value().im).abs();
                assert!(
                    distance.clone()
                        <= (a.radius() + b.radius()) * "1.5".parse::<BigFloat>().unwrap(),
                    "{distance}"
                );
            }
        }
        assert!(expected.iter().all(
            |root| root.value().re.abs() < format!("{}", p.root_disk().radius).parse().unwrap()
        ));
    }
    let unity = Unity::new(1, 300);
    assert_matches(
        &Solver::new().method(Method::Aberth).solve(&unity).unwrap(),
        &unity.roots(),
        1e-15,
    );
}

#[test]
fn a_long_list_that_lacks_a_few_roots_is_completed() {
    // 1 + z + … + z^2100 has the roots of z^2101 − 1 other than 1.
    let p = Polynomial::from_ascending(vec![1; 2101]).unwrap();
    let mut truth = Unity::new(0, 2101).roots();
    truth.retain(|&z| z != Complex64::ONE);
    let given: Vec<_> = truth
        .iter()
        .filter(|z| z.re > -0.9999)
        .map(|z| Complex::new(z.re.into(), z.im.into()))
        .collect();
    let verification = Solver::new()
        .method(Method::Flow)
        .scalar::<DoubleDouble>()
        .digits(24)
        .verify(&p, &given)
        .unwrap();
    let roots = verification.roots();
    assert!(roots.is_proved() && roots.len() == 2100);
    assert!(roots.report().evaluations_in(Phase::Completion) > 0);
    let rounded = |z: Complex<DoubleDouble>| Complex64::new(z.re.high(), z.im.high());
    let centers: Vec<_> = roots.iter().map(Root::value).map(rounded).collect();
    let is_found = |z: &Complex64| centers.iter().any(|center| (center - z).norm() < 1e-15);
    assert!(truth.iter().all(is_found));
}

#[test]
fn a_large_sparse_polynomial_takes_linear_work() {
    let p = Polynomial::from_terms([(30_000, "1/3"), (0, "-1/3")]).unwrap();
    let roots = find_all_roots(&p).unwrap();
    assert_matches(&roots, &Unity::new(0, 30_000).roots(), 1e-15);
    let flow = Solver::new().method(Method::Flow).solve(&p).unwrap();
    // The default method is the flow search, after a few orbits that look for multiple roots.
    let extra = roots.report().evaluations() - flow.report().evaluations();
    assert!(extra < 300, "{extra}");
    assert!(roots.report().evaluations() < 16 * 30_000);

    // The flow search cannot show that the double roots ±1 are real.
    let square =
        find_all_roots(&Polynomial::from_terms([(2200, 1), (1100, -2), (0, 1)]).unwrap()).unwrap();
    assert!(
        square.len() == 1100
            && square.real_roots().unwrap().iter().map(Root::multiplicity).eq([2, 2])
    );
}

#[test]
fn refining_needs_no_search() {
    let solver = Solver::new().scalar::<DoubleDouble>().digits(28);
    let p = random(60, 3);
    let roots = solver.refine(&p, &find_all_roots(&p).unwrap()).unwrap();
    assert!(roots.is_proved() && roots.report().evaluations_in(Phase::Search) == 60);
    let wrong = find_all_roots(&random(60, 4)).unwrap();
    let again = solver.refine(&p, &wrong).unwrap();
    assert!(
        again.iter().zip(&roots).all(|(a, b)| (a.value() - b.value()).l1_norm().high() < 1e-28)
    );

    let centers = MandelbrotCenters::new(11).unwrap();
    let roots = solver.refine(&centers, &find_all_roots(&centers).unwrap()).unwrap();
    assert!(roots.is_proved() && roots.report().evaluations() < 6 * 1024);
}

#[test]
fn precision_rises_only_for_the_roots_that_need_it() {
    let p = Polynomial::from_terms([(200, 1), (2, -200), (1, 40), (0, -2)]).unwrap();
    let roots = find_all_roots(&p).unwrap();
    assert_eq!((roots.len(), roots.report().raised_roots()), (199, 2));
    assert_eq!(
        roots.real_roots().unwrap().iter().map(Root::multiplicity).collect::<Vec<_>>(),
        [1, 2, 1]
    );
    let complex = find_all_roots(&Polynomial::from_ascending(["1", "i"]).unwrap()).unwrap();
    assert!(matches!(complex.real_roots(), Err(Error::NotProvedReal(_))));
}

#[test]
fn a_polynomial_is_displayed_exactly() {
    let float = Polynomial::from_descending([0.1, -1.0, 0.0, 2.5]).unwrap();
    assert_eq!(float.to_string(), "3602879701896397/36028797018963968*x^3 - x^2 + 2.5");
    let read: Polynomial = float.to_string().parse().unwrap();
    assert_eq!(read.to_string(), float.to_string().replace("2.5", "5/2"));
    for text in ["-x", "(0 - 3/7*i)*x^12 + 1", "x^2 - 12345678901234567890123*x"] {
        assert_eq!(text.parse::<Polynomial>().unwrap().to_string(), text);
    }
}
