//! Formulas: products, whose balls are tight, recurrences, whose balls are not, and exact constants.

use super::judge::{Known, Truth};
use super::planting::{exactly, two_to, with_a_root_on_an_edge};
use super::{Case, attack};
use crate::common::{Planted, random_point};
use crate::exact::Point;
use allroots::{Complex64, Constant, Family, Method, Term};
use num_bigint::BigInt;
use rand::Rng;

/// Irrational numbers are known to so many decimals.
const DECIMALS: i32 = 100;
const PI: &str = "31415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679";

#[test]
fn products() {
    attack("products", 100, 0.7, |case| {
        with_a_root_on_an_edge(case, 900, |case, roots| {
            case.solve(Method::Auto, &Planted(roots.to_vec()), &Truth::of(exactly(roots)))
        })
    });
}

/// Krawtchouk's polynomial of degree n + 1 has the roots 0 to n, whatever its parameter q. Along its recurrence
/// balls grow so fast that the covariance enclosure takes over.
#[test]
fn recurrences() {
    attack("recurrences", 42, 0.7, |case| {
        let n = case.rng.random_range(10..24);
        // All constants of the recurrence are exact, since q is short.
        let height = case.pick(&[0.0, 0.0, 1.0, -5.0]);
        let q = Complex64::new(case.rng.random_range(8..56).into(), height) / 64.0;
        let powers = [0, case.rng.random_range(-600..600)];
        let unit = two_to(case.pick(&powers));
        let origin =
            unit * (random_point(&mut case.rng, 2.0) - case.pick(&[0.0, f64::from(n / 2)]));
        let origin = case.pick(&[origin, origin.re.into()]);
        let mut roots: Vec<_> = (0..=n)
            .map(|k| Point::from(origin).plus(&Complex64::from(f64::from(k) * unit).into()))
            .collect();
        let twin = case.pick(&roots).nearest() + unit * two_to(-case.rng.random_range(1..60));
        let twin = Some(twin).filter(|_| case.chance(0.5));
        roots.extend(twin.map(Point::from));
        let steps: Vec<_> = (0..=n)
            .map(|k| (f64::from(k), f64::from(n)))
            .map(|(k, n)| (q * (n - k) + (1.0 - q) * k, q * (1.0 - q) * k * (n + 1.0 - k)))
            .collect();
        let inverse = unit.recip();
        let formula = |z: Term| {
            let x = (z - origin) * inverse;
            let step = |(old, y): (Term, Term), &(a, b): &(Complex64, Complex64)| {
                (y, (x - a) * y - old * b)
            };
            let y = steps.iter().fold((z.constant(0), z.constant(1)), step).1;
            twin.map_or(y, |twin| y * (z - twin))
        };
        let p = case.ask(&|| Family::new(formula).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}

/// The same polynomials at degrees where their matrices are used. A second one may follow the first, with a twin for each
/// of its roots.
#[test]
fn long_recurrences() {
    attack("long recurrences", 28, 0.7, |case| {
        let n = case.rng.random_range(64..100);
        let height = case.pick(&[0.0, 0.0, 0.0, 1.0]);
        let q = Complex64::new(case.pick(&[32.0, 32.0, 9.0, 51.0]), height) / 64.0;
        let powers = [0, 0, case.rng.random_range(-450..450)];
        let (unit, origin) =
            (two_to(case.pick(&powers)), case.pick(&[0.0, f64::from(n) / 2.0, 7.0 + two_to(-30)]));
        let shifts = [vec![0.0], vec![0.0], vec![0.0, two_to(-case.rng.random_range(3..30))]];
        let (shifts, style) = (case.pick(&shifts), case.rng.random_range(0..3));
        let places = |shift: f64| {
            (0..=n).map(move |k| Complex64::from((f64::from(k) - origin + shift) * unit))
        };
        let roots = exactly(&Vec::from_iter(shifts.iter().flat_map(|&shift| places(shift))));
        let formula = |x: Term| {
            let (mut old, mut y) = (x.constant(0), x.constant(1));
            for (shift, k) in
                shifts.iter().flat_map(|shift| (0..=n).map(move |k| (shift, f64::from(k))))
            {
                let a = (q * (f64::from(n) - k) + (1.0 - q) * k - origin + shift) * unit;
                let b = q * (1.0 - q) * k * (f64::from(n) + 1.0 - k) * unit * unit;
                let next = match style {
                    0 => (x - a) * y - old * b,
                    1 => x * y - old * b - y * a,
                    _ => (y * 3 * x - (y * a + old * b) * 3) / 3,
                };
                (old, y) = (y, next);
            }
            y
        };
        let p = case.ask(&|| Family::new(formula).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}

/// The number whose first decimals are those of `digits`.
fn just_above(digits: BigInt) -> Known {
    let end = |top: BigInt| Point { top: top.into(), ..Point::new(0, 0, -DECIMALS) };
    Known { other_end: Some(end(&digits + 1)), point: end(digits) }
}

fn square_root(n: i64) -> Known {
    // A root that is exact may get a disk that is smaller than the last decimal.
    match n.isqrt() {
        root if root * root == n => Point::new(root, 0, 0).into(),
        _ => just_above(Point::new(n, 0, 2 * DECIMALS).top.re.sqrt()),
    }
}

/// The image under z ↦ factor·z + shift, for a real factor.
fn mapped(known: &Known, factor: &Point, shift: &Point) -> Known {
    let map = |point: &Point| point.times(factor).plus(shift);
    Known { point: map(&known.point), other_end: known.other_end.as_ref().map(map) }
}

/// A positive number as the library is told it, and as it is.
fn any_constant(case: &mut Case) -> (Constant, Known) {
    let (a, b) = (case.rng.random_range(2..100_000i64), case.rng.random_range(2..1000i64));
    let (integer, root) = (|n: i64| Point::new(n, 0, 0), |n: i64| Constant::from(n).sqrt());
    let (way, zero) = (case.rng.random_range(0..11), integer(0));
    let constant = case.ask(&|| match way {
        0 => Constant::from(format!("{a}e-4")),
        1 => Constant::from(format!("{a}/{b}")),
        2 => root(a),
        3 => Constant::pi() * a / b,
        4 => Constant::from(b) / root(a),
        7 => (Constant::from(a).ln() / 2).exp(),
        8 => (Constant::from(a).sin().pow(2) + Constant::from(a).cos().pow(2)) * (a + b),
        9 => Constant::from(a).nth_root(6).pow(3),
        10 => (Constant::pi() / 6 + Constant::pi() * 2 * b).sin() * 2 / b,
        // In these two, digits cancel.
        5 => (root(a) + root(b)) * (root(a) + root(b)) - root(a * b) * 2,
        _ => (root(a * a * b * b + 1) - a * b) * (root(a * a * b * b + 1) + a * b) / b,
    });
    let known = match way {
        0 => Point::new(a, 0, -4).into(),
        1 => integer(a).over(&integer(b)).into(),
        2 | 7 | 9 => square_root(a),
        3 => mapped(&just_above(PI.parse().unwrap()), &integer(a).over(&integer(b)), &zero),
        4 => mapped(&square_root(a), &integer(b).over(&integer(a)), &zero),
        5 | 8 => integer(a + b).into(),
        _ => integer(1).over(&integer(b)).into(),
    };
    (constant, known)
}

/// A twin is at a decimal distance, or is the nearest float. The two are factors, or are multiplied out.
#[test]
fn exact_constants() {
    attack("exact constants", 84, 0.6, |case| {
        let (mut pairs, mut roots, one) = (Vec::new(), Vec::new(), Point::new(1, 0, 0));
        let scales = [0, 0, 0, case.rng.random_range(-270..270)];
        let (tens, height) = (case.pick(&scales), case.pick(&[0, 0, 7]));
        for _ in 0..case.pick(&[1, 1, 2]) {
            let ((constant, known), sign) = (any_constant(case), case.pick(&[-1, 1]));
            let known =
                mapped(&known, &Point::new(sign, 0, tens), &Point::new(0, height, tens - 1));
            let first = case
                .ask(&|| &constant * format!("{sign}e{tens}") + format!("{height}e{}i", tens - 1));
            let (float, place) = (known.point.nearest(), tens - case.rng.random_range(1..40));
            let (second, twin) = match case.chance(0.3) {
                true => (Constant::from(float), Point::from(float).into()),
                false => (
                    case.ask(&|| &first + format!("1e{place}")),
                    mapped(&known, &one, &Point::new(1, 0, place)),
                ),
            };
            roots.extend([known, twin]);
            pairs.push((first, second, case.chance(0.3)));
        }
        let formula = |z: Term| {
            let factor = |(a, b, is_expanded): &(Constant, Constant, bool)| match is_expanded {
                true => z * z - z * (a + b) + a * b,
                false => (z - a) * (z - b),
            };
            pairs.iter().map(factor).product()
        };
        let p = case.ask(&|| Family::new(formula).unwrap());
        case.solve(Method::Auto, &p, &Truth::of(roots));
    });
}
