//! Series in other bases and secular equations, against the same polynomials multiplied out in rationals.

use crate::common::seeded;
use allroots::{Basis, BigRational, Complex64, Error, Family, Polynomial, Roots, find_all_roots};
use num_traits::Zero;
use rand::Rng;

type Exact = Vec<BigRational>;

fn ratio(top: i64, bottom: i64) -> BigRational {
    BigRational::new(top.into(), bottom.into())
}

/// a·p + b·x·p + c·q
fn combined(p: &Exact, [a, b, c]: [BigRational; 3], q: &Exact) -> Exact {
    let at = |p: &Exact, k: usize| p.get(k).cloned().unwrap_or_else(Zero::zero);
    (0..(p.len() + 1).max(q.len()))
        .map(|k| &a * at(p, k) + &b * at(p, k.wrapping_sub(1)) + &c * at(q, k))
        .collect()
}

/// The series on [2, 5], in powers of x.
fn multiplied_out(basis: Basis, coefficients: &[i64]) -> Exact {
    let (one, zero, n) = (ratio(1, 1), ratio(0, 1), coefficients.len() as i64 - 1);
    let (mut old, mut term, mut sum) = (Exact::new(), vec![one.clone()], Exact::new());
    for (k, &a) in (0..).zip(coefficients) {
        let (rise, fall) = match basis {
            Basis::Chebyshev => (ratio(if k == 0 { 1 } else { 2 }, 1), ratio(-1, 1)),
            Basis::Legendre => (ratio(2 * k + 1, k + 1), ratio(-k, k + 1)),
            _ => (ratio(n - k, k + 1), zero.clone()),
        };
        let (keep, shift, slope) = match basis {
            Basis::Bernstein => ([ratio(5, 3), ratio(-1, 3)], ratio(-2, 3), ratio(1, 3)),
            _ => ([one.clone(), zero.clone()], ratio(-7, 3), ratio(2, 3)),
        };
        sum = combined(&sum, [keep[0].clone(), keep[1].clone(), ratio(a, 1)], &term);
        (term, old) = (combined(&term, [&rise * shift, &rise * slope, fall], &old), term);
    }
    sum
}

fn assert_agree(roots: &Roots, exact: Exact) {
    let truth = find_all_roots(&Polynomial::from_ascending(exact).unwrap()).unwrap();
    assert!(roots.is_proved() && roots.len() == truth.len());
    for root in roots {
        let meets = |other: &&allroots::Root| {
            (other.value() - root.value()).norm() <= other.radius() + root.radius()
        };
        assert_eq!(
            truth.iter().filter(meets).map(|other| other.multiplicity()).sum::<u64>(),
            root.multiplicity()
        );
    }
    assert_eq!(roots.real_roots().unwrap().len(), truth.real_roots().unwrap().len());
}

#[test]
fn each_basis_has_the_roots_of_its_exact_conversion() {
    let mut rng = seeded(1);
    let random: Vec<i64> = (0..=40).map(|_| rng.random_range(-999..1000)).collect();
    for basis in [Basis::Chebyshev, Basis::Legendre, Basis::Bernstein] {
        // A degree that falls, a double root, and a constant are among them.
        for list in [&random[..], &[1, 2, 3, 4], &[1, 0, 1, 0, 0], &[1, -1, 1], &[0, 0, 0, 7], &[3]]
        {
            let family = Family::from_series_on(basis, list, [2, 5]).unwrap();
            assert_agree(&find_all_roots(&family).unwrap(), multiplied_out(basis, list));
        }
    }
}

#[test]
fn the_default_intervals_and_one_far_from_zero_place_the_roots() {
    let only_root =
        |family: Result<Family, Error>| find_all_roots(&family.unwrap()).unwrap()[0].value();
    assert!((only_root(Family::from_series(Basis::Legendre, [1, 2])) + 0.5).norm() < 1e-15);
    assert!((only_root(Family::from_series(Basis::Bernstein, [1, -3])) - 0.25).norm() < 1e-15);
    let last = (0..=30).map(|k| i32::from(k == 30));
    let roots = find_all_roots(
        &Family::from_series_on(Basis::Chebyshev, last, ["1e6", "1000000.2"]).unwrap(),
    )
    .unwrap();
    for (root, k) in roots.iter().zip(0..30) {
        let node = 1_000_000.1 - 0.1 * (std::f64::consts::PI * (f64::from(k) + 0.5) / 30.0).cos();
        assert!((root.value() - node).norm() <= root.radius() + 3e-10);
    }
}

/// This is 30t² − 12t − 3. Its higher terms cancel, so that far from the interval all values are rounding error.
#[test]
fn a_degree_may_fall_on_a_tiny_interval() {
    let list = [-3, -5, -5, -3, 1, 7, 15];
    let family = Family::from_series_on(Basis::Bernstein, list, ["-6e-67", "7e-67"]).unwrap();
    let roots = find_all_roots(&family).unwrap();
    assert_eq!(roots.len(), 2);
    for (root, sign) in roots.iter().zip([-1.0, 1.0]) {
        let t = (12.0 + sign * 504f64.sqrt()) / 60.0;
        assert!((root.value() * 1e67 - (13.0 * t - 6.0)).norm() < 1e-11);
    }
}

#[test]
fn a_secular_equation_has_the_roots_of_its_numerator_and_none_at_a_pole() {
    let terms: Vec<(i64, i64)> = (1..=40).map(|k| (if k % 3 == 0 { -k } else { 2 }, k)).collect();
    let (mut top, mut bottom) = (vec![ratio(1, 1)], vec![ratio(1, 1)]);
    for &(a, b) in &terms {
        top = combined(&top, [ratio(-b, 1), ratio(1, 1), ratio(-a, 1)], &bottom);
        bottom = combined(&bottom, [ratio(-b, 1), ratio(1, 1), ratio(0, 1)], &Exact::new());
    }
    let idle = [(0, 77), (5, 50), (-5, 50), (1, 3), (-1, 3)];
    assert_agree(
        &find_all_roots(&Family::from_secular(terms.into_iter().chain(idle)).unwrap()).unwrap(),
        top,
    );
    let complex = find_all_roots(&Family::from_secular([(Complex64::I, "2")]).unwrap()).unwrap();
    assert!((complex[0].value() - Complex64::new(2.0, 1.0)).norm() < 1e-15);
}

#[test]
fn bad_series_are_refused() {
    for interval in [["1", "1"], ["2", "1"], ["0", "1i"], ["0", "nan"]] {
        assert!(matches!(
            Family::from_series_on(Basis::Legendre, [1, 1], interval),
            Err(Error::InvalidOption(_))
        ));
    }
    assert!(matches!(Family::from_series(Basis::Chebyshev, [0; 0]), Err(Error::NoCoefficients)));
    assert!(matches!(Family::from_series(Basis::Bernstein, [0; 4]), Err(Error::ZeroPolynomial)));
    assert!(matches!(
        Family::from_series(Basis::Chebyshev, [1.0, f64::NAN]),
        Err(Error::NotFinite { index: 1, .. })
    ));
    assert!(matches!(
        Family::from_secular([(1, "x")]),
        Err(Error::InvalidCoefficient { index: 0, .. })
    ));
}

#[test]
fn long_fractions_that_nearly_agree_are_compared_on_a_small_stack() {
    let compare = || {
        // Quotients of Fibonacci numbers have the longest continued fractions.
        let next = |[_, b, c]: [allroots::BigInt; 3], _| [b.clone(), c.clone(), b + c];
        let [a, b, c] = (0..6000).fold([0.into(), 1.into(), 1.into()], next);
        let ends = [BigRational::new_raw(a, b.clone()), BigRational::new_raw(b, c)];
        assert_eq!(Family::from_secular([(1, &ends[0]), (1, &ends[1])]).unwrap().degree(), 2);
        assert!(Family::from_series_on(Basis::Legendre, [1, 1], ends.clone()).is_ok());
        assert!(allroots::Region::rectangle(ends, [0, 1]).is_ok());
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(compare).unwrap().join().unwrap();
}
