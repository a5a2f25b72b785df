//! Lists of coefficients, by each search that takes them.

use super::judge::Truth;
use super::planting::{exactly, mirrored, plant, two_to, with_a_root_on_an_edge};
use super::{Case, attack};
use crate::common::random_point;
use crate::exact::{Gaussian, Point, expand};
use allroots::{BigFloat, Complex64, Method, Polynomial, Roots};
use num_traits::Zero;
use rand::Rng;

fn solve_dense(case: &mut Case, method: Method, roots: &[Complex64]) -> Option<Roots> {
    let points = exactly(roots);
    let coefficients = expand(&points);
    let p = case.ask(&|| Polynomial::from_ascending(&coefficients).unwrap());
    case.solve(method, &p, &Truth::of(points))
}

fn product(a: &[Gaussian], b: &[Gaussian]) -> Vec<Gaussian> {
    let mut product = vec![Gaussian::zero(); a.len() + b.len() - 1];
    for (power, a) in a.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
        product[power..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

#[test]
fn dense_coefficients() {
    attack("dense coefficients", 150, 0.65, |case| {
        with_a_root_on_an_edge(case, 900, |case, roots| solve_dense(case, Method::Auto, roots))
    });
}

#[test]
fn forced_charts() {
    attack("forced charts", 50, 0.65, |case| {
        with_a_root_on_an_edge(case, 900, |case, roots| solve_dense(case, Method::Charts, roots))
    });
}

/// The flow search runs Horner's rule on balls, where nearly everything cancels.
#[test]
fn coefficients_as_a_formula() {
    attack("coefficients as a formula", 14, 0.4, |case| {
        let is_real = case.chance(0.5);
        let mut roots = plant(case, is_real, 30);
        roots.truncate(5);
        solve_dense(case, Method::Flow, &roots);
    });
}

/// The roots a and b of z^k·(zⁿ − aⁿ)·(zⁿ⁺¹ − bⁿ⁺¹) are twins. No others are close, and each is checked.
#[test]
fn sparse_coefficients() {
    attack("sparse coefficients", 28, 0.6, |case| {
        let a = random_point(&mut case.rng, 1.0) * two_to(case.rng.random_range(-20..20));
        let a = case.pick(&[a, a.re.into()]);
        let b = a + a * case.pick(&[1.0, -1.0]) * two_to(-case.rng.random_range(1..54));
        let (n, zeros) = (case.rng.random_range(2..8), case.pick(&[0, 0, 1, 3]));
        let binomial = |root: &Point, n: u32| {
            let mut terms = vec![Gaussian::zero(); n as usize + 1];
            (terms[0], terms[n as usize]) = (-root.top.powu(n), root.bottom.pow(n).into());
            terms
        };
        let mut roots = exactly(&[a, b]);
        let mut coefficients = vec![Gaussian::zero(); zeros];
        coefficients.extend(product(&binomial(&roots[0], n), &binomial(&roots[1], n + 1)));
        roots.extend(vec![Point::new(0, 0, 0); zeros]);
        let terms = || (0..).zip(&coefficients).filter(|(_, a)| !a.is_zero());
        let p = case.ask(&|| Polynomial::from_terms(terms()).unwrap());
        let method = case.pick(&[Method::Auto, Method::Flow, Method::Flow, Method::Charts]);
        case.solve(method, &p, &Truth::among(roots, coefficients, 1));
    });
}

/// The planted roots hide among those of a random factor, which make long bands and full charts. Of those others,
/// one or two are checked.
#[test]
fn charts_of_a_crowd() {
    attack("charts of a crowd", 10, 1.0, |case| {
        let (is_real, n) = (case.chance(0.5), case.rng.random_range(20..200));
        let modulus = 1.0 + case.rng.random_range(-3.0..3.0) / n as f64;
        let z = Complex64::from_polar(modulus, case.rng.random_range(0.0..7.0));
        let twin = z + random_point(&mut case.rng, 1.0) * two_to(-case.rng.random_range(4..50));
        let roots = exactly(&mirrored(vec![z, twin], is_real));
        let mut term =
            || Point::new(case.rng.random_range(1..1000) * case.pick(&[-1, 1]), 0, 0).top;
        let coefficients = product(&expand(&roots), &Vec::from_iter((0..n).map(|_| term())));
        let solver = case.solver.clone().method(Method::Charts);
        let result = case.ask(&|| solver.solve(&Polynomial::from_ascending(&coefficients)?));
        let stride = case.rng.random_range(n / 2..n);
        case.judge(&result, &Truth::among(roots, coefficients, stride), Some(12));
    });
}

/// The same crowd at many digits, with a twin that is too close for `f64` to see.
#[test]
fn precise_charts_of_a_crowd() {
    attack("precise charts of a crowd", 8, 1.0, |case| {
        let (is_real, n) = (case.chance(0.5), case.rng.random_range(20..80));
        let z = Complex64::from_polar(
            1.0 + case.rng.random_range(-3.0..3.0) / n as f64,
            case.rng.random_range(0.0..7.0),
        );
        let twin = z + random_point(&mut case.rng, 1.0) * two_to(-case.rng.random_range(20..52));
        let roots = exactly(&mirrored(vec![z, twin], is_real));
        let mut term =
            || Point::new(case.rng.random_range(1..1000) * case.pick(&[-1, 1]), 0, 0).top;
        let coefficients = product(&expand(&roots), &Vec::from_iter((0..n).map(|_| term())));
        let digits = case.rng.random_range(26..70);
        let solver = case.solver.clone().method(Method::Charts).scalar::<BigFloat>().digits(digits);
        let result = case.ask(&|| solver.solve(&Polynomial::from_ascending(&coefficients)?));
        let stride = case.rng.random_range(n / 2..n);
        case.judge(&result, &Truth::among(roots, coefficients, stride), Some(digits));
    });
}
