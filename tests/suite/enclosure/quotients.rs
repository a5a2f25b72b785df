//! Closures that divide, terms in matrices, and what is done with the roots.

use allroots::io::ExpressionReader;
use allroots::{
    Complex64, Constant, Error, Family, Input, Polynomial, Region, Solver, Term, find_all_roots,
    polyeig, roots_of,
};
use num_traits::{One, Zero};

#[test]
fn an_iterated_map_has_the_degree_of_its_cleared_form() {
    let newton = |w: Term| w - (w.pow(3) - 2 * w + 2) / (3 * w * w - 2);
    let written = roots_of(|z| (0..4).fold(z, |w, _| newton(w)) - z).unwrap();
    let cleared = roots_of(|z| {
        let step =
            |(n, d): (Term, Term), _| (2 * (n.pow(3) - d.pow(3)), (3 * n * n - 2 * d * d) * d);
        let (n, d) = (0..4).fold((z, z.constant(1)), step);
        n - z * d
    });
    assert_eq!(written.len(), 81);
    for (a, b) in written.iter().zip(&cleared.unwrap()) {
        assert!((a.value() - b.value()).norm() <= a.radius() + b.radius());
    }
}

#[test]
fn a_continued_fraction_is_in_lowest_terms_whatever_its_constants_unless_one_is_0() {
    let fraction = |c: Constant| Family::new(|z| (1..300).fold(z, |w, k| z - &c * k / w));
    assert_eq!(fraction(Constant::pi()).unwrap().degree(), 300);
    assert_eq!(fraction(0.into()).unwrap().degree(), 1);
    assert_eq!(Family::new(|z| z + z / (z + z / z.pow(3))).unwrap().degree(), 4);
}

#[test]
fn what_has_no_answer_is_refused_with_its_cause() {
    let root = Constant::from(2).sqrt();
    assert!(matches!(Family::new(|z| 1 / (z - z)), Err(Error::ZeroDenominator)));
    assert!(matches!(Family::new(|z| (z - z) / z), Err(Error::ZeroPolynomial)));
    assert!(matches!(
        Family::new(|z| (z * z - 2) / (z - &root)),
        Err(Error::UndecidedCancellation(_))
    ));
    for constant in [(-&root).ln(), (-&root).nth_root(4), root.nth_root(0), (-&root).pow("1/3")] {
        assert!(matches!(Family::new(|z| z - &constant), Err(Error::InvalidConstant(_))));
    }
    assert!(matches!(polyeig([[[1, 2], [2, 4]]; 2]), Err(Error::SingularMatrixPolynomial)));
    assert!(matches!(
        polyeig([vec![vec![1]], vec![vec![1, 0], vec![0, 1]]]),
        Err(Error::InvalidMatrices(_))
    ));
    assert!(matches!(polyeig([[[1, 2]]]), Err(Error::InvalidMatrices(_))));
}

#[test]
fn e_is_eulers_number_only_beside_another_variable() {
    let degree =
        |text: &str| ExpressionReader::new().read(text).map(|it| it.definition().degree()).ok();
    let texts =
        ["e^2*x - 1", "e^2 - 2", "S(1)*e^2 - 4", "e^2 + ie + 2", "ee + e - 2", "e*x + 2e+1"];
    assert_eq!(texts.map(degree), [Some(1), Some(2), Some(2), Some(2), Some(2), None]);
}

/// As nalgebra and ndarray do it, with a shortcut for zeros.
fn matrix_product<T: Copy + PartialEq + Zero + One>(a: [[T; 2]; 2], b: [[T; 2]; 2]) -> [[T; 2]; 2] {
    let add = |sum: T, term: T| if sum.is_zero() { term } else { sum + term };
    [0, 1].map(|i| [0, 1].map(|j| (0..2).map(|k| a[i][k] * b[k][j]).fold(T::zero(), add)))
}

#[test]
fn the_trace_of_a_transfer_matrix_is_chebyshevs_polynomial() {
    let roots = roots_of(|z| {
        assert!(Term::zero() == z.constant(0) && Term::one().is_one() && !z.is_zero());
        let step = [[2 * z, -Term::one()], [Term::one(), Term::zero()]];
        let power = (1..8).fold(step, |power, _| matrix_product(power, step));
        power[0][0] + power[1][1]
    });
    for (k, root) in (0..8).zip(&roots.unwrap()) {
        assert!(
            (root.value().re + ((f64::from(k) + 0.5) * std::f64::consts::FRAC_PI_8).cos()).abs()
                < 1e-14
        );
    }
}

#[test]
fn a_selection_claims_only_the_roots_in_all_its_regions() {
    let p = Polynomial::from_roots(["-0.5", "0.5", "-2", "3i", "-3i"]).unwrap();
    let (roots, left) = (find_all_roots(&p).unwrap(), Region::left_half_plane());
    assert!(matches!(roots.select(&left), Err(Error::RootOnEdge { .. })));
    let both = roots.select(&Region::unit_disk()).unwrap().select(&left).unwrap();
    assert!(both.is_proved() && both.window() != Some(&left) && both.count_in(&left).is_err());
    assert_eq!((both.degree(), both.real_roots().unwrap().len()), (1, 1));
    let sparse = Input::from(Polynomial::from_terms([(1 << 30, 1), (1, -1), (0, -1)]).unwrap());
    let real =
        Solver::new().only_real(-2.0..=2.0).ask(&sparse).roots().unwrap().select(&left).unwrap();
    assert_eq!(real.roots_in::<f64>().unwrap().real_roots_in(-2.0..=2.0).unwrap().len(), 1);
}

#[test]
fn coefficients_are_right_where_all_cancel_and_are_refused_beyond_the_range() {
    let unity = roots_of(|z| z.pow(1000) - 1).unwrap().coefficients().unwrap();
    assert!(unity[1..1000].iter().all(|a| a.im == 0.0 && a.re.abs() < 1e-13));
    assert!((unity[0] + 1.0).norm() < 1e-12 && unity[1000] == Complex64::ONE);
    for size in [1e-200, 1e200] {
        let roots = find_all_roots(&Polynomial::from_roots([size, 2.0 * size]).unwrap()).unwrap();
        assert!(matches!(roots.coefficients(), Err(Error::ResultTooLarge)));
    }
}

#[test]
fn arithmetic_on_polynomials_is_exact() {
    let read = |text: &str| text.parse::<Polynomial>().unwrap();
    let (p, q) = (read("0.1x^2 + i/3"), read("x^5 - 1e30"));
    let sum = (&(&p * &q).unwrap() - &-q.derivative().unwrap()).unwrap();
    assert_eq!(
        sum.coefficients().unwrap(),
        read("(0.1x^2 + i/3)(x^5 - 1e30) + 5x^4").coefficients().unwrap()
    );
    assert_eq!(p.evaluate("2i").unwrap().to_string(), "-2/5+1/3i");
    assert!(matches!(&p - &p.clone(), Err(Error::ZeroPolynomial)));
    assert!(matches!(read("x^2000000000 + 1").evaluate(3), Err(Error::ResultTooLarge)));
}
