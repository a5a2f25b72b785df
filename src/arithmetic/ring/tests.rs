//! Ball arithmetic against exact rationals, on the edges of the balls.

use super::*;
use crate::arithmetic::scalar::tests::{Exact, any_double_double, any_f64, seeded, two_to};
use crate::arithmetic::{
    Backend, DoubleDouble, Kernel, Lanes, Precision, Real, Scalar, power_of_two,
};
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::Signed;
use proptest::prelude::*;

type Point = Complex<BigRational>;
type ExactBall = (Point, BigRational);

fn exact<R: Real<Size: Exact> + Exact>(ball: &Ball<R>) -> Option<ExactBall> {
    Some((Point::new(ball.center.re.exact()?, ball.center.im.exact()?), ball.radius.exact()?))
}

/// A point on the edge of a ball, in a direction with rational coordinates.
fn edge((center, radius): &ExactBall, turn: usize) -> Point {
    let (x, y) = [(5, 0), (3, 4), (0, 5), (-4, 3), (-5, 0), (-3, -4), (0, -5), (4, -3)][turn % 8];
    let part = |k: i32| radius * BigRational::new(k.into(), 5.into());
    center + Point::new(part(x), part(y))
}

fn holds((center, radius): &ExactBall, point: &Point) -> bool {
    (point - center).norm_sqr() <= radius * radius
}

fn operations<A: Algebra>([a, b, c]: &[A; 3]) -> [A; 5] {
    [a.plus(b), a.times_plus(b, c), a.square_plus(c), a.negated(), a.doubled()]
}

fn truths<R: Real<Size: Exact> + Exact>(balls: &[Ball<R>; 3], turns: [usize; 3]) -> [Point; 5] {
    let [a, b, c] = [0, 1, 2].map(|k| edge(&exact(&balls[k]).unwrap(), turns[k]));
    [&a + &b, &a * &b + &c, &a * &a + &c, -&a, &a + &a]
}

/// Every finite result holds the truth, and moderate operands give finite, tight results.
fn check<R: Real<Size: Exact> + Exact>(
    balls: &[Ball<R>; 3],
    results: [Ball<R>; 5],
    turns: [usize; 3],
) {
    let operands = balls.each_ref().map(|ball| exact(ball).unwrap());
    let is_moderate = operands.iter().all(|(z, r)| z.norm_sqr() < two_to(8) && *r < two_to(-40));
    for (result, truth) in results.iter().zip(truths(balls, turns)) {
        let result = exact(result);
        assert!(result.as_ref().is_none_or(|ball| holds(ball, &truth)));
        assert!(!is_moderate || result.unwrap().1 < two_to(-33));
    }
}

fn check_bounds<T: Scalar<Size: Exact> + Exact>(a: &Ball<T>, b: &Ball<T>, turns: [usize; 3]) {
    let (x, y) = (exact(a).unwrap(), exact(b).unwrap());
    let (top, bottom) = (edge(&x, turns[0]).norm_sqr(), edge(&y, turns[1]).norm_sqr());
    assert!(a.modulus_above().exact().is_none_or(|bound| &bound * &bound >= top));
    let below = a.center.modulus_below().exact();
    assert!(below.is_none_or(|bound| bound.is_negative() || &bound * &bound <= x.0.norm_sqr()));
    if let Some(bound) = a.quotient_above(b).exact() {
        assert!(y.0.norm_sqr() > &y.1 * &y.1, "the divisor holds zero");
        assert!(&bound * &bound * bottom >= top);
    }
    if let Some(quotient) = exact(&a.over(b)) {
        assert!(holds(&quotient, &(edge(&x, turns[0]) / edge(&y, turns[1]))));
    }
    let point = edge(&x, turns[2]);
    assert!(exact(&a.converted::<f64>(Precision::new(53))).is_none_or(|ball| holds(&ball, &point)));
    assert!(
        exact(&a.converted::<DoubleDouble>(Precision::new(103)))
            .is_none_or(|ball| holds(&ball, &point))
    );
    assert!(holds(
        &exact(&a.converted::<crate::arithmetic::BigFloat>(Precision::new(70))).unwrap(),
        &point
    ));
    #[cfg(feature = "mpfr")]
    assert!(holds(&exact(&a.converted::<rug::Float>(Precision::new(70))).unwrap(), &point));
}

fn any_ball<T: Scalar<Size = f64>>(
    part: impl Strategy<Value = T>,
) -> impl Strategy<Value = ([T; 2], f64)> {
    let fraction = prop_oneof![3 => Just(0.0), 2 => (-110..2).prop_map(power_of_two)];
    (prop::array::uniform2(part), fraction).prop_map(|(parts, fraction)| {
        let radius = (parts[0].size() * fraction).min(f64::MAX);
        (parts, radius)
    })
}

fn ball<T: Scalar<Size = f64>>(([re, im], radius): ([T; 2], f64)) -> Ball<T> {
    Ball { center: Complex::new(re, im), radius }
}

/// The operations on a back end's lanes, where products are fused.
struct OnLanes([Ball<f64>; 3]);

impl Kernel for OnLanes {
    type Output = [Ball<f64>; 5];

    fn run<L: Lanes>(self, zero: L) -> Self::Output {
        let origin = Complex::new(zero, zero);
        let widen = |ball: Ball<f64>| Ball {
            center: origin.lift(ball.center),
            radius: zero.splat(ball.radius),
        };
        let first = |lanes: L| {
            let mut values = [0.0; crate::arithmetic::MAX_WIDTH];
            lanes.store(&mut values);
            values[0]
        };
        operations(&self.0.map(widen))
            .map(|b| ball(([first(b.center.re), first(b.center.im)], first(b.radius))))
    }
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn f64_balls_hold_the_truth(parts in prop::array::uniform3(any_ball(any_f64())), turns: [usize; 3]) {
        let balls = parts.map(ball);
        for backend in Backend::available() {
            check(&balls, backend.run(OnLanes(balls)), turns);
        }
        check_bounds(&balls[0], &balls[1], turns);
    }

    #[test]
    fn double_double_balls_hold_the_truth(
        parts in prop::array::uniform3(any_ball(any_double_double())),
        turns: [usize; 3],
    ) {
        let balls = parts.map(ball);
        check(&balls, operations(&balls), turns);
        check_bounds(&balls[0], &balls[1], turns);
    }

    #[test]
    fn multiple_precision_balls_hold_the_truth(parts in prop::array::uniform3(any_ball(any_f64())), turns: [usize; 3]) {
        let balls = parts.map(|parts| ball(parts).converted::<crate::arithmetic::Multiple>(Precision::new(80)));
        check(&balls, operations(&balls), turns);
        check_bounds(&balls[0], &balls[1], turns);
    }
}

#[test]
fn a_ball_that_is_not_finite_bounds_nothing() {
    let one = Ball::point(Complex64::ONE);
    for bad in [f64::NAN, f64::INFINITY] {
        for broken in [ball(([bad, 0.0], 0.0)), ball(([1.0, bad], 0.0)), ball(([1.0, 0.0], bad))] {
            assert!(!one.quotient_above(&broken).is_finite());
            assert!(!broken.quotient_above(&one).is_finite());
        }
    }
}

#[test]
fn an_exponent_that_would_be_inexact_becomes_nan() {
    let zero = Scaled::variable(Complex64::ZERO).0.lift(Complex64::ZERO);
    let square = |times| (0..times).fold(zero.lift(2.0.into()), |w, _| w.square_plus(&zero));
    assert_eq!(square(50).plus(&zero).exponent, power_of_two(50));
    assert!(square(52).plus(&zero).mantissa.value.is_nan());
}

#[test]
fn division_survives_squares_that_overflow() {
    let quotient = Complex64::new(3e300, 0.0).over(&Complex64::new(0.0, 1e300));
    assert!((quotient - Complex64::new(0.0, -3.0)).norm() < 1e-15);
}

#[test]
fn conversion_covers_each_part_that_is_rounded() {
    use crate::arithmetic::BigFloat;
    fn check<T: Scalar<Size: Exact> + Exact>(ball: Ball<T>, bits: u32) {
        let (point, narrow) =
            (edge(&exact(&ball).unwrap(), 1), ball.converted::<BigFloat>(Precision::new(bits)));
        assert!(holds(&exact(&narrow).unwrap(), &point));
    }
    let third = |bits| BigFloat::from_f64(1.0, bits) / BigFloat::from(3.0);
    for (re, im) in [(200, 200), (70, 200), (200, 70), (70, 70)] {
        check(Ball::point(Complex::new(third(re), third(im))), 70);
    }
    let gapped = DoubleDouble::from_sum(1.0, 1e-60);
    check(Ball::point(Complex::new(gapped, gapped)), 103);
    check(ball(([0.0, 0.0], 1.0)), 53);
}

#[test]
fn moduli_are_bounded_among_the_subnormal_numbers() {
    let tiny = Complex64::new(1e-323, 1e-323);
    assert!(tiny.modulus_below() <= 1e-323 && Ball::point(tiny).modulus_above() >= 1.5e-323);
}
