//! Small real solves, on planted roots that floats multiply out exactly, and on rounded coefficients.

use super::{Case, attack};
use allroots::{BigRational, Error, Polynomial, RealRoot, Region, Solver, small_real_roots};
use num_traits::{Signed, Zero};
use rand::Rng;

fn solved(case: &mut Case, p: &[f64], [low, high]: [f64; 2]) -> Vec<RealRoot> {
    let padded: [f64; 10] = std::array::from_fn(|k| p.get(k).copied().unwrap_or(0.0));
    let roots = case.ask(&|| small_real_roots(padded, low..=high)).unwrap().to_vec();
    for root in &roots {
        assert!((low..=high).contains(&root.value), "{p:?}");
        assert!(root.radius <= 1e-6 * root.value.abs() || root.radius < 1e-300, "{p:?}");
    }
    case.record(true);
    roots
}

/// The product with a polynomial. Both have their constant term first.
fn times(p: &[f64], q: &[f64]) -> Vec<f64> {
    let term = |k: usize| {
        q.iter().enumerate().filter_map(|(j, b)| Some(p.get(k.checked_sub(j)?)? * b)).sum()
    };
    (0..p.len() + q.len() - 1).map(term).collect()
}

#[test]
fn planted_small_polynomials() {
    attack("planted small polynomials", 70, 1.0, |case| {
        for _ in 0..100 {
            let degree = case.rng.random_range(1..10);
            let pairs = case.rng.random_range(0..=degree / 3);
            // All roots together have fewer bits than a float.
            let most = 1i64 << (42 / degree).min(20);
            let mut roots = Vec::from_iter(
                (0..degree - 2 * pairs).map(|_| case.rng.random_range(-most..most) as f64),
            );
            if case.chance(0.2) {
                roots[0] = case.pick(&roots) + case.pick(&[0.0, 1.0]);
            }
            let mut p = roots.iter().fold(vec![1.0], |p, r| times(&p, &[-r, 1.0]));
            for _ in 0..pairs {
                let re = case.rng.random_range(-most..most) as f64;
                p = times(&p, &[re * re + 1.0, -2.0 * re, 1.0]);
            }
            let twos = [0, 0, -20, case.rng.random_range(-480..480) / degree];
            let (twos, all) = (case.pick(&twos), case.pick(&[0, 0, 0, -500, 450]));
            p.iter_mut().zip(0..).for_each(|(a, k)| *a *= 2f64.powi(all - k * twos));
            roots.iter_mut().for_each(|root| *root *= 2f64.powi(twos));
            let mut end = || {
                let (x, far) = (
                    case.pick(&roots),
                    case.rng.random_range(-1.5..1.5) * most as f64 * 2f64.powi(twos),
                );
                let near = case.pick(&[x, x.next_up(), x.next_down(), 0.0]);
                case.pick(&[near, far, far, far, f64::MAX, f64::MIN])
            };
            let (a, b) = (end(), end());
            let ends = [a.min(b), a.max(b)]
                .map(|x| if x.abs() == f64::MAX && a != b { x * 2.0 } else { x });
            roots.retain(|root| (ends[0]..=ends[1]).contains(root));
            roots.sort_by(f64::total_cmp);
            let (found, planted) =
                (solved(case, &p, ends), Vec::from_iter(roots.chunk_by(|a, b| a == b)));
            assert_eq!(found.len(), planted.len(), "{p:?} on {ends:?}");
            for (root, copies) in found.iter().zip(planted) {
                // The two are so close that their difference is exact.
                assert!((root.value - copies[0]).abs() <= root.radius, "{p:?} on {ends:?}");
                assert_eq!(root.multiplicity as usize, copies.len(), "{p:?} on {ends:?}");
            }
        }
    });
}

/// Rounding turns a double root into two real ones or none. Exact signs judge each disk, and the full solver their number.
#[test]
fn rounded_small_polynomials() {
    attack("rounded small polynomials", 28, 1.0, |case| {
        for _ in 0..20 {
            let mut roots = Vec::from_iter(
                (0..case.rng.random_range(2..10)).map(|_| case.rng.random_range(-0.5..1.5)),
            );
            roots[0] = roots[1] + 10f64.powf(case.rng.random_range(-9.0..2.0));
            let p = roots.iter().fold(vec![1.0], |p, r| times(&p, &[-r, 1.0]));
            let (found, exact) =
                (solved(case, &p, [0.0, 1.0]), Polynomial::from_ascending(&p).unwrap());
            let axis = Region::rectangle([0, 1], [-1e-300, 1e-300]).unwrap();
            assert_eq!(
                found.len() as u64,
                Solver::new().count(&exact, &axis).unwrap().inside,
                "{p:?}"
            );
            for root in found {
                let [x, reach] =
                    [root.value, root.radius].map(|x| BigRational::from_float(x).unwrap());
                let [a, b] = [&x - &reach, &x + &reach].map(|x| exact.evaluate(x).unwrap().re);
                assert!(a.is_zero() || a.signum() != b.signum(), "{p:?}");
            }
        }
    });
}

#[test]
fn bad_input_and_extreme_roots() {
    let all = || f64::NEG_INFINITY..=f64::INFINITY;
    assert!(matches!(
        small_real_roots([1.0, f64::NAN], all()),
        Err(Error::NotFinite { index: 1, .. })
    ));
    assert!(matches!(small_real_roots([0f32; 4], all()), Err(Error::ZeroPolynomial)));
    assert!(matches!(small_real_roots([1.0, 1.0], 1.0..=0.0), Err(Error::InvalidOption(_))));
    assert!(matches!(small_real_roots([1.0, 1.0], 0.0..=f64::NAN), Err(Error::InvalidOption(_))));
    assert!(matches!(small_real_roots([1e300, 1e-300], all()), Err(Error::ResultTooLarge)));
    assert!(small_real_roots([1e300, 1e-300], 0.0..=f64::INFINITY).unwrap().is_empty());
    assert_eq!(small_real_roots([-1e-300, 1e300], 0.0..=1.0).unwrap().len(), 1);
    assert!(small_real_roots([1e-300, 1e300], 0.0..=1.0).unwrap().is_empty());
}
