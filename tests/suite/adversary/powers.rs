//! Products of powers, whose factors share roots or nearly do, and multiple roots that no factor shows.

use super::judge::Truth;
use super::{Case, attack};
use crate::exact::Point;
use allroots::{Constant, Family, Method, Term};
use rand::Rng;

/// A few decimal roots, of which some are very close. Each is a constant, and an exact point.
fn pool(case: &mut Case) -> Vec<(Constant, Point)> {
    let mut pool = Vec::new();
    for _ in 0..2 {
        let (re, im) = (case.rng.random_range(-20..20i64), case.pick(&[0, 0, 0, 7i64]));
        let root = case.ask(&|| Constant::from(format!("{re}e-1")) + format!("{im}e-1i"));
        let (point, tens) = (Point::new(re, im, -1), -case.rng.random_range(1..45));
        let twin = case.ask(&|| &root + format!("1e{tens}"));
        pool.extend([(twin, point.plus(&Point::new(1, 0, tens))), (root, point)]);
    }
    pool
}

/// Each factor is a quadratic that is multiplied out, so that only arithmetic shows its roots.
#[test]
fn written_powers() {
    attack("written powers", 42, 0.7, |case| {
        let (pool, mut factors, mut roots) = (pool(case), Vec::new(), Vec::new());
        for _ in 0..case.rng.random_range(2..5) {
            let (a, b, power) = (case.pick(&pool), case.pick(&pool), case.pick(&[1, 2, 3, 70]));
            roots.extend((0..power).flat_map(|_| [a.1.clone(), b.1.clone()]));
            factors.push((a.0, b.0, power));
        }
        let is_sum = case.chance(0.3);
        roots.extend(is_sum.then(|| Point::new(-3, 0, 0)));
        let formula = |z: Term| {
            let power =
                |(a, b, k): &(Constant, Constant, u64)| (z * z - z * (a + b) + a * b).pow(*k);
            let product: Term = factors.iter().map(power).product();
            if is_sum { product * z + product * 3 } else { product }
        };
        let p = case.ask(&|| Family::new(formula).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}

/// A pair that is close must not pass for a double root, although its mean is a short fraction.
#[test]
fn hidden_multiple_roots() {
    attack("hidden multiple roots", 28, 0.5, |case| {
        let (mut pairs, mut roots) = (Vec::new(), Vec::new());
        for whole in 0..case.rng.random_range(1..4) {
            let (tenths, tens) =
                (10 * whole + case.rng.random_range(1..10i64), -case.rng.random_range(17..70));
            // The two roots are equal, real, or conjugate.
            let (re, im) = case.pick(&[(0i64, 0i64), (0, 0), (1, 0), (0, 1)]);
            roots.extend([1, -1].map(|sign| {
                Point::new(tenths, 0, -1).plus(&Point::new(sign * re, sign * im, tens))
            }));
            pairs.push((format!("{tenths}e-1"), format!("{}e{}", re - im, 2 * tens)));
        }
        let formula = |z: Term| {
            let factor = |(mean, square): &(String, String)| {
                let mean = Constant::from(mean.clone());
                z * z - z * (&mean * 2) + (&mean * &mean - square.clone())
            };
            pairs.iter().map(factor).product()
        };
        let p = case.ask(&|| Family::new(formula).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}
