//! Exact constants against `num-rational`, and against known digits.

use super::*;
use crate::arithmetic::scalar::tests::{Exact, any_f64, seeded, two_to};
use crate::arithmetic::{Ball, BigFloat, DoubleDouble, Real, Scalar};
use num_bigint::BigInt;
use num_complex::Complex;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

type Point = Complex<BigRational>;

fn point(value: &Rational) -> Point {
    let (numerator, twos, denominator) = value.parts();
    let part = |top: &BigInt| BigRational::new(top.clone(), denominator.clone()) * two_to(twos);
    Point::new(part(&numerator.re), part(&numerator.im))
}

/// The center and the radius.
fn exact<R: Real<Size: Exact> + Exact>(ball: &Ball<R>) -> (Point, BigRational) {
    let center = Point::new(ball.center.re.exact().unwrap(), ball.center.im.exact().unwrap());
    (center, ball.radius.exact().unwrap())
}

fn rounded(constant: &Constant) -> (RoundedConstant, i64) {
    match constant.recorded() {
        Ok(Recorded::Scaled(mantissa, twos)) => (mantissa, twos),
        _ => panic!("{constant:?} should be exact, and no float"),
    }
}

/// The balls of a constant in each scalar, with the bits that each should have right.
fn balls(constant: &Constant) -> Vec<((Point, BigRational), i64)> {
    let (mantissa, twos) = rounded(constant);
    let long =
        |bits| (exact(&mantissa.ball_like(&BigFloat::from_f64(0.0, bits))), i64::from(bits) - 3);
    let all = [
        (exact(&mantissa.ball_like(&0.0)), 50),
        (exact(&mantissa.ball_like(&DoubleDouble::from(0.0))), 100),
        long(70),
        long(300),
    ];
    all.map(|((center, radius), bits)| ((center * two_to(twos), radius * two_to(twos)), bits))
        .into()
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn rationals_agree_with_num_rational(a in prop::array::uniform2(any_f64()), b: [i32; 2], bottoms in prop::array::uniform2(1..500i32)) {
        let x = Rational::from_float(Complex::new(a[0], a[1]));
        let [re, im] = [0, 1].map(|k| BigRational::new(b[k].into(), bottoms[k].into()));
        let (y, exact_y) = (Rational::from_parts(re.clone(), im.clone()), Point::new(re, im));
        let exact_x = Point::new(a[0].exact().unwrap(), a[1].exact().unwrap());
        prop_assume!(!exact_y.is_zero());
        let (sum, quotient) = (x.plus(&y.negated()), x.times(&y.reciprocal()));
        prop_assert_eq!(point(&sum), &exact_x - &exact_y);
        prop_assert_eq!(point(&quotient), exact_x / exact_y);
        let constant = Constant::of(Expression::Rational(sum.clone())) / 499 / 503;
        let truth = point(&sum) / BigRational::from(BigInt::from(499 * 503));
        for ((center, radius), bits) in balls(&constant) {
            prop_assert!((center - &truth).norm_sqr() <= &radius * &radius);
            prop_assert!(&radius * &radius <= truth.norm_sqr() * two_to(-2 * bits));
        }
    }
}

#[test]
fn pi_has_its_digits() {
    let digits = "31415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679";
    let unit = BigRational::new(BigInt::one(), BigInt::from(10).pow(100));
    let below = &unit * digits.parse::<BigInt>().unwrap();
    for ((center, radius), bits) in balls(&Constant::pi()) {
        assert!((center.re - &below).abs() + &unit <= radius && radius < two_to(2 - bits));
    }
}

#[test]
fn a_square_root_lies_between_the_ends_of_its_ball() {
    for text in ["2", "1/3", "7e-5001", "123456789e400"] {
        let Value::Exact(square) = (Constant::from(text) + 0).0 else { panic!() };
        let Expression::Rational(square) = &*square else { panic!() };
        for ((center, radius), bits) in balls(&Constant::from(text).sqrt()) {
            let (low, high) = (&center.re - &radius, &center.re + &radius);
            assert!(&low * &low < point(square).re && point(square).re < &high * &high);
            assert!(radius < center.re * two_to(-bits));
        }
    }
}

#[test]
fn cancellation_is_made_up_for() {
    // This is 1/(√(n + 1) + √n) for n = 10^60.
    let n = Constant::from("1e60");
    let product =
        ((&n + 1).sqrt() - n.sqrt()) * ((&n + 1).sqrt() + n.sqrt()) / Constant::from(-2).sqrt();
    for ((center, radius), bits) in balls(&product) {
        let (size, half) = (-center.im, BigRational::new(1.into(), 2.into()));
        assert!(
            (&size - &radius).pow(2) < half
                && half < (&size + &radius).pow(2)
                && radius < two_to(-bits)
        );
    }
}

#[test]
fn a_constant_without_a_value_says_why() {
    let zero = Constant::from(6).sqrt() - Constant::from(2).sqrt() * Constant::from(3).sqrt();
    let long = (0..MAX_SIZE).fold(Constant::pi(), |sum, _| sum * Constant::pi());
    for (constant, words) in [
        (Constant::from(1) / 0, "divided by 0"),
        (Constant::from(1) / (Constant::pi() - Constant::pi()), "divided by 0"),
        (Constant::from(1) / &zero, "divided by a number that cannot be told from 0"),
        (zero.sqrt(), "square root of a number that cannot be told from 0"),
        (Constant::from("2i").sqrt(), "square root"),
        (Constant::from("two").sqrt() + 1, "not a number"),
        (long, "256 operations"),
    ] {
        assert!(constant.recorded().is_err_and(|cause| cause.contains(words)), "{words}");
    }
}

/// A third, in which over 8,300 bits cancel.
fn cancelling_third() -> Constant {
    let large = Constant::from(2).sqrt() * "1e2500";
    &large + "1/3" - &large
}

/// The constant, from a ball of so few bits that only some are right if it has that third in it.
fn blurred(constant: &Constant) -> RoundedConstant {
    let Value::Exact(expression) = &constant.0 else { panic!("{constant:?} should be exact") };
    RoundedConstant::new(expression.clone(), &expression.evaluate(Precision::new(8320)))
}

pub fn blurred_third() -> RoundedConstant {
    blurred(&cancelling_third())
}

#[test]
fn a_wide_ball_stays_wide_in_each_operation() {
    let third = cancelling_third();
    for (constant, thirds) in
        [(third.clone(), 1), (third.reciprocal(), 9), ((&third * 12).sqrt(), 6)]
    {
        let (center, radius) = exact(&blurred(&constant).ball_like(&0.0));
        let truth = BigRational::new(thirds.into(), 3.into());
        assert!((center.re - truth).abs() <= radius && radius > two_to(-40));
    }
    assert!(blurred(&third).is_non_zero() && !blurred(&(third - "1/3")).is_non_zero());
}

/// π·10^`digits`, rounded down, by Machin's formula on integers.
pub fn digits_of_pi(digits: u32) -> BigInt {
    let arctan = |x: u32| {
        let first = BigInt::from(10).pow(digits + 20) / x;
        let powers = std::iter::successors(Some(first), |power| Some(-power / (x * x)));
        let powers = powers.take_while(|power| !power.is_zero());
        powers.zip(0u32..).map(|(power, k)| power / (2 * k + 1)).sum::<BigInt>()
    };
    (16 * arctan(5) - 4 * arctan(239)) / BigInt::from(10).pow(20)
}

#[test]
fn the_series_for_pi_is_long_enough_at_any_precision() {
    let (digits, unit) = (digits_of_pi(700), BigRational::new(1.into(), BigInt::from(10).pow(700)));
    let below = &unit * digits;
    for bits in (53..200).chain([1000, 2208]) {
        let (center, radius) = exact(&Expression::Pi.evaluate(Precision::new(bits)));
        assert!(
            (center.re - &below).abs() + &unit <= radius && radius < two_to(8 - i64::from(bits))
        );
    }
}

#[test]
fn a_number_that_only_needs_more_bits_is_told_from_zero() {
    for digits in [20, 1000, 4000] {
        let (short, long) = (digits_of_pi(digits), digits_of_pi(digits + 18));
        let rest = (Constant::pi() - format!("{short}e-{digits}")) * format!("1e{digits}");
        let truth: f64 = format!("{}e-18", long - short * 10u64.pow(18)).parse().unwrap();
        assert!((rest.reciprocal().to_complex().re * truth - 1.0).abs() < 1e-14, "{digits}");
        assert!(((-rest).sqrt().to_complex().im / truth.sqrt() - 1.0).abs() < 1e-14, "{digits}");
    }
}

#[test]
fn the_last_rounding_of_a_rational_and_of_pi_is_counted() {
    for bottom in (3..200).step_by(2) {
        let truth = BigRational::new(1.into(), bottom.into());
        let rational = Rational::from_parts(truth.clone(), Zero::zero());
        let (center, radius) = exact(&rational.ball(Precision::DOUBLE));
        assert!((center.re - truth).abs() <= radius);
    }
    assert!(Rational::power_of_two(-1 << 31).ball(Precision::DOUBLE).radius > 0.0.into());
    // With many bits the guard bits no longer hide a series that is too short.
    let [(rough, radius), (fine, _)] =
        [1000, 2000].map(|bits| exact(&Expression::Pi.ball(Precision::new(bits))));
    assert!((rough.re - fine.re).abs() <= radius);
}

#[test]
fn a_constant_with_an_imaginary_part_is_not_real() {
    let sum = Constant::pi() + "1i";
    for constant in [sum.reciprocal(), Constant::pi() * "1i", sum] {
        assert!(!rounded(&constant).0.expression.is_real());
    }
}
