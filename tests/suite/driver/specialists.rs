//! Series, recurrences, real roots alone and many digits: the answers, and the counted work that they take.

use allroots::io::{Format, Listing};
use allroots::{
    Basis, BigFloat, BigInt, BigRational, Complex64, Error, Family, Input, Polynomial, Region,
    Roots, Scalar, Solver, Term, find_all_roots,
};
use std::f64::consts::PI;

const LINE: std::ops::RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;

fn steps<T: Scalar>(roots: &Roots<T>) -> Vec<&'static str> {
    roots.report().steps().iter().map(|step| step.name()).collect()
}

fn work<T: Scalar>(roots: &Roots<T>) -> u64 {
    roots.report().steps().iter().map(|step| step.work()).sum()
}

fn single_term(basis: Basis, degree: usize) -> Family {
    Family::from_series(basis, (0..=degree).map(|k| u8::from(k == degree))).unwrap()
}

fn recurrence(degree: u32, step: impl Fn(u32, Term, Term, Term) -> Term) -> Family {
    Family::new(|x| {
        (0..degree).fold((x.constant(0), x.constant(1)), |(old, y), k| (y, step(k, x, y, old))).1
    })
    .unwrap()
}

fn legendre(degree: u32) -> Family {
    recurrence(degree, |k, x, y, old| x * y * (2 * k + 1) - old * (k * k))
}

/// Both are proved, so the disks of one root must meet.
fn assert_same<T: Scalar>(a: &[allroots::Root<T>], b: &[allroots::Root<T>]) {
    assert_eq!(a.len(), b.len());
    for (a, b) in a.iter().zip(b) {
        let gap = a.value().re.clone() - b.value().re.clone();
        let reach = a.radius() + b.radius();
        assert!(gap <= reach && -gap <= reach, "{a:?} against {b:?}");
    }
}

#[test]
fn the_roots_of_a_chebyshev_polynomial_are_cosines() {
    for degree in [1, 2, 7, 20_001] {
        let roots = find_all_roots(&single_term(Basis::Chebyshev, degree)).unwrap();
        let real = roots.real_roots().unwrap();
        assert_eq!(real.len(), degree);
        for (k, root) in real.iter().enumerate() {
            let exact = (PI * (k as f64 + 0.5 - degree as f64 / 2.0) / degree as f64).sin();
            assert!((root.value().re - exact).abs() <= root.radius() + 4e-16 * exact.abs());
        }
    }
}

#[test]
fn a_long_series_takes_about_linear_work() {
    let solve = |length: u32| {
        let coefficients = (1..=length).map(|k| f64::from(k).powi(2).sin());
        let roots =
            find_all_roots(&Family::from_series(Basis::Chebyshev, coefficients).unwrap()).unwrap();
        assert_eq!(steps(&roots), ["unit circle"]);
        work(&roots)
    };
    assert!(solve(40_000) < 30 * solve(4000));
}

#[test]
fn gauss_nodes_agree_from_the_series_and_from_the_recurrence() {
    let [series, matrix] =
        [single_term(Basis::Legendre, 2001), legendre(2001)].map(|p| find_all_roots(&p).unwrap());
    assert_eq!([steps(&series), steps(&matrix)], [["unit circle"], ["eigenvalues"]]);
    assert_same(&series.real_roots().unwrap(), &matrix.real_roots().unwrap());
    assert_eq!((series[1000].value().re, series[1000].radius()), (0.0, 0.0));

    let solver = Solver::new().scalar::<BigFloat>().digits(80);
    let [series, matrix] =
        [single_term(Basis::Legendre, 70), legendre(70)].map(|p| solver.solve(&p).unwrap());
    assert_eq!(steps(&matrix), ["eigenvalues"]);
    assert_same(series.as_slice(), matrix.as_slice());
}

#[test]
fn the_ends_are_roots_of_lobattos_series() {
    for basis in [Basis::Chebyshev, Basis::Legendre] {
        let coefficients = (0..=1000).map(|k| i8::from(k == 1000) - i8::from(k == 998));
        let roots =
            find_all_roots(&Family::from_series_on(basis, coefficients, [2, 6]).unwrap()).unwrap();
        let real = roots.real_roots().unwrap();
        assert_eq!(real.len(), 1000);
        assert!(
            (real[0].value().re - 2.0).abs() <= real[0].radius()
                && (real[999].value().re - 6.0).abs() <= real[999].radius()
        );
    }
}

#[test]
fn a_complex_recurrence_takes_few_evaluations() {
    // Its roots are c + 2·√b·cos(kπ/301).
    let (center, root) = (Complex64::new(0.25, 0.5), Complex64::new(0.5, 0.75));
    let roots =
        find_all_roots(&recurrence(300, |_, x, y, old| (x - center) * y - old * (root * root)))
            .unwrap();
    assert_eq!(steps(&roots), ["QR iteration"]);
    assert!(roots.report().evaluations() < 8 * 300);
    for (k, found) in (1..=300).rev().zip(&roots) {
        let exact = center + 2.0 * root * (PI * f64::from(k) / 301.0).cos();
        assert!((found.value() - exact).norm() <= found.radius() + 2e-15);
    }
}

#[test]
fn close_eigenvalues_share_a_disk_unless_they_have_to_be_parted() {
    // The largest roots of Wilkinson's matrix agree in pairs, to over 60 digits.
    let p = recurrence(65, |k, x, y, old| (x - k.abs_diff(32)) * y - old);
    assert_eq!(find_all_roots(&p).unwrap().as_slice().last().unwrap().multiplicity(), 2);
    assert_eq!(Solver::new().scalar::<BigFloat>().isolate(true).solve(&p).unwrap().len(), 65);
}

fn real_roots_alone(p: impl Into<Input>, solver: Solver) -> Roots {
    solver.ask(&p.into()).roots().unwrap().roots_in::<f64>().unwrap().clone()
}

#[test]
fn a_sum_of_the_exponential_series_has_one_real_root_or_none() {
    for degree in [600u32, 601] {
        let next = |factorial: &mut BigInt, k: u32| {
            *factorial *= k.max(1);
            Some(BigRational::new_raw(1.into(), factorial.clone()))
        };
        let p = Polynomial::from_ascending((0..=degree).scan(1.into(), next)).unwrap();
        let roots = real_roots_alone(p, Solver::new().only_real(LINE));
        assert!(
            roots.is_proved()
                && roots.real_range() == Some(LINE)
                && roots.degree() == u64::from(degree)
        );
        assert_eq!(roots.real_roots().unwrap().len() as u32, degree % 2);
    }
}

#[test]
fn an_answer_for_a_range_claims_nothing_beyond_it() {
    let p = Polynomial::from_terms([(1_000_000_000, 1.0), (333_333_333, -3.0), (1, 1.0), (0, 0.5)])
        .unwrap();
    assert_eq!(
        real_roots_alone(p.clone(), Solver::new().only_real(LINE)).real_roots().unwrap().len(),
        4
    );
    let roots = real_roots_alone(p, Solver::new().only_real(-0.75..=0.0));
    assert_eq!(roots.real_roots_in(-0.75..=0.0).unwrap()[0].value().re, -0.5);
    assert!(matches!(roots.real_roots(), Err(Error::NotProvedReal(_))));
    assert!(matches!(roots.real_roots_in(-1.0..=0.0), Err(Error::NotProvedReal(_))));
    assert!(roots.count_in(&Region::unit_disk()).is_err());
}

#[test]
fn many_digits_cost_a_few_evaluations_for_each_root() {
    // (x² − 2)·(1 + x + … + x^400)
    let coefficients = (0..=402).map(|k| i32::from(k >= 2) - 2 * i32::from(k <= 400));
    let solver = Solver::new().scalar::<BigFloat>().digits(3000).only_real(0.0..=2.0);
    let roots = solver.solve(&Polynomial::from_ascending(coefficients).unwrap()).unwrap();
    let root = &roots.real_roots_in(0.0..=2.0).unwrap()[0];
    let gap = root.value().re.clone() - BigFloat::from_f64(2.0, 12_000).sqrt();
    assert!(gap.abs() <= root.radius() && root.radius() < "1.5e-3000".parse().unwrap());
    // One value by Horner's rule takes 400 products of 157 words.
    let refinement =
        roots.report().steps().iter().find(|step| step.name() == "refinement").unwrap();
    assert!(refinement.work() < 8 * 400 * 157 * 157);
}

#[test]
fn a_table_of_real_roots_alone_takes_in_no_root_beyond_the_range() {
    let near = |x: Term| (x - "0.23456789012345678") * (x - "0.23456789012245678");
    let p = Family::new(|x| near(x) * (x.pow(1 << 30) + 1)).unwrap();
    let range = 0.234_567_890_123_4..=0.5;
    let roots = real_roots_alone(p, Solver::new().only_real(range.clone()));
    let text = |listing: Listing<f64>, format| {
        let mut text = Vec::new();
        listing.write(format, &mut text).unwrap();
        String::from_utf8(text).unwrap()
    };
    let table = text(Listing::real_in(&roots, range).unwrap(), Format::Table);
    let row: Vec<f64> =
        table.lines().last().unwrap().split_whitespace().map(|it| it.parse().unwrap()).collect();
    assert!(row[0] - row[2] > 0.234_567_890_122_5, "{table}");
    assert!(text(Listing::all(&roots), Format::Json).contains(r#""only_range":true"#));
}

#[test]
fn the_bound_on_a_newton_step_of_a_recurrence_is_that_of_the_polynomial() {
    // Far from its 100 roots the step is about a hundredth of the distance. That of a continued fraction is all of it.
    let bound =
        allroots::certify::bound_steps(&legendre(100), &[Complex64::new(0.0, 50.0)]).unwrap();
    assert!((0.5..0.51).contains(&bound[0].size));
}
