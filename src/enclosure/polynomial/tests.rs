//! The enclosures that the proof for coefficients rests on, against exact rationals.

use super::precise::Precise;
use super::*;
use crate::arithmetic::scalar::tests::{Exact as _, seeded, two_to};
use crate::arithmetic::{Backend, Ball, BigFloat, ComplexOps, Precision, to_big, widened};
use crate::enclosure::{ExactPoint, separations};
use crate::support::{Limits, Meter};
use num_bigint::BigInt;
use num_complex::Complex64;
use num_rational::BigRational;
use num_traits::{One, Zero};
use proptest::prelude::*;

type Gaussian = Complex<BigInt>;

/// A number as a Gaussian integer over two to a power. That avoids every greatest common divisor.
fn dyadic(z: &Complex<BigFloat>, power: i64) -> Gaussian {
    let part = |x: &BigFloat| {
        x.parts().map(|(m, e)| if m.is_zero() { m.clone() } else { m << (e + power) }).unwrap()
    };
    Gaussian::new(part(&z.re), part(&z.im))
}

fn depth(z: &Complex<BigFloat>) -> i64 {
    [&z.re, &z.im].map(|x| -x.parts().unwrap().1).into_iter().fold(0, i64::max)
}

/// Whether the ball holds Σ (a_k/21)·zᵏ.
fn holds(ball: &Ball<BigFloat>, coefficients: &[Gaussian], z: &Complex<BigFloat>) -> bool {
    let (step, radius) = (
        depth(z),
        Complex::new(BigFloat::from_wide(ball.radius, 53), BigFloat::from_wide(0.0.into(), 53)),
    );
    let (z, mut sum) = (dyadic(z, step), Gaussian::zero());
    for (place, a) in (0..).zip(coefficients.iter().rev()) {
        sum = sum * &z + a * (BigInt::one() << (place * step));
    }
    let own = (coefficients.len() as i64 - 1) * step;
    let common = own.max(depth(&ball.center)).max(depth(&radius));
    let miss =
        sum * (BigInt::one() << (common - own)) - dyadic(&ball.center, common) * BigInt::from(21);
    miss.norm_sqr() <= dyadic(&radius, common).norm_sqr() * 441
}

/// Coefficients of very different sizes, with gaps; none at either end is 0.
fn any_coefficients(max_shift: u32) -> impl Strategy<Value = Vec<Gaussian>> {
    let part = || {
        prop_oneof![
            Just(BigInt::ZERO),
            (any::<i64>(), 0..max_shift).prop_map(|(m, shift)| (BigInt::from(m) << shift) + 1)
        ]
    };
    let term = (part(), part(), prop_oneof![9 => Just(0), 1 => 0..40usize]);
    prop::collection::vec(term, 0..24).prop_map(|terms| {
        let middle = terms.into_iter().flat_map(|(re, im, gap)| {
            vec![Gaussian::zero(); gap].into_iter().chain([Gaussian::new(re, im)])
        });
        [Gaussian::one()].into_iter().chain(middle).chain([Gaussian::i()]).collect()
    })
}

fn over_21(coefficients: &[Gaussian]) -> Polynomial {
    let part = |x: &BigInt| BigRational::new_raw(x.clone(), 21.into());
    Polynomial::from_ascending(coefficients.iter().map(|a| Complex::new(part(&a.re), part(&a.im))))
        .unwrap()
}

fn any_point(range: i32) -> impl Strategy<Value = Complex64> {
    (0.5..2.0, 0.0..6.3, prop_oneof![Just(0), -range..range]).prop_map(
        |(size, angle, e): (f64, f64, i32)| Complex64::from_polar(size * 2f64.powi(e), angle),
    )
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn values_in_f64_hold_the_truth(a in any_coefficients(700), points in prop::collection::vec(any_point(198), 1..4)) {
        let horner = Horner::new(&over_21(&a).rounded_terms()).unwrap();
        for backend in Backend::available() {
            for (ball, z) in horner.values(backend, &points).iter().zip(&points) {
                let ball = Ball { center: to_big(&ball.center), radius: ball.radius };
                prop_assert!(holds(&ball, &a, &to_big(&widened(*z))));
            }
        }
    }

    #[test]
    fn precise_values_hold_the_truth_and_meet_their_tolerance(
        a in any_coefficients(300),
        (z, tail) in (any_point(80), any_point(1)),
        depth in prop_oneof![Just(40), 53..400i64],
        bits in 53..700u32,
        is_starved: bool,
    ) {
        let p = over_21(&a);
        let node = ExactPoint::near_plain(z);
        let unit = node.size() * Wide::new(1.0, -depth);
        let z = node.moved(&widened(tail).times_real(&unit), unit * Wide::new(1.0, -20)).big();
        let largest = Polygon::new(&p.rounded_terms()).largest_term(z.modulus_above().log2());
        let tolerance = Wide::from_log2(largest + 16.0 - f64::from(bits));
        let precise = Precise::new(&p, if is_starved { 53 } else { bits });
        for ball in [precise.value(&z, tolerance, Precision::new(bits)), precise.taylor(&z, 1, Precision::new(bits)).swap_remove(0)] {
            prop_assert!(holds(&ball, &a, &z));
            prop_assert!(is_starved || ball.radius <= tolerance);
        }
        let slope: Vec<_> = a.iter().zip(0..).skip(1).map(|(a, power)| a * BigInt::from(power)).collect();
        prop_assert!(holds(&precise.taylor(&z, 2, Precision::new(bits))[1], &slope, &z));
        let mut derived = a;
        let order = derived.len().min(5) - 1;
        for (term, j) in precise.taylor_within(&z, order, (tolerance, Precision::new(bits))).iter().zip(1..) {
            prop_assert!(holds(term, &derived, &z));
            derived = derived.iter().zip(0..).skip(1).map(|(a, power)| a * BigInt::from(power) / BigInt::from(j)).collect();
        }
    }

    #[test]
    fn separations_are_lower_bounds_and_tight(
        seeds in prop::collection::vec((any_point(260), any_point(1), 0..120i64), 1..10),
    ) {
        let pair = |&(z, tail, depth): &(Complex64, Complex64, i64)| {
            let node = ExactPoint::near_plain(z);
            let unit = node.size() * Wide::new(1.0, -depth);
            [node.moved(&widened(tail).times_real(&unit), unit * Wide::new(1.0, -30)), node]
        };
        let nodes: Vec<_> = seeds.iter().flat_map(pair).collect();
        let points: Vec<_> = nodes.iter().map(|node| dyadic(&node.big(), 600)).collect();
        let square = |x: Wide| x.exact().unwrap().pow(2);
        let row = nodes.len() / 2;
        let others = (0..nodes.len()).filter(|&j| j != row).map(|j| (&points[row] - &points[j]).norm_sqr());
        let least = BigRational::from(others.clone().min().unwrap()) * two_to(-1200);
        let product = BigFloat::from_parts(others.product(), -1200 * (nodes.len() as i64 - 1), 200).to_wide();
        for backend in Backend::available() {
            let separation = separations(backend, &nodes, 0..nodes.len())[row];
            prop_assert!(square(separation.gap) <= least && least <= square(separation.gap) * BigInt::from(3));
            let below = separation.product_below(nodes.len());
            prop_assert!((1.0 - 1e-6..1.0 - 1e-12).contains(&(below * below / product).to_f64()));
        }
    }
}

#[test]
fn a_split_leaves_out_the_roots_at_zero_and_takes_about_its_estimate() {
    let degrees = |text: &str| {
        let (p, meter) = (text.parse().unwrap(), Meter::start(Limits::default()));
        let factors = split(&p, &meter).unwrap();
        let estimate = splitting_work(&p);
        assert!(
            !factors.is_empty() || (estimate / 3..3 * estimate).contains(&meter.work()),
            "{text}"
        );
        factors.iter().map(|(power, factor)| (*power, factor.degree())).collect::<Vec<_>>()
    };
    assert_eq!(degrees("x^5 (x/3 - i)^2 (x^2 + 1e-90)"), [(1, 2), (2, 1)]);
    assert_eq!(degrees("x^5 (x + 0.1)^3"), [(3, 1)]);
    assert_eq!(degrees("x^2 ((x/3 + 1)^9 + 7x^4 + 1)"), []);
    let dense: Vec<_> = (0..1500u64).map(|k| format!("{}x^{k}", k.pow(3) % 997 + 1)).collect();
    assert_eq!(degrees(&dense.join("+")), []);
}
