//! Covariance enclosures against exact rational values, on random straight-line programs.

use crate::arithmetic::constant::tests::blurred_third;
use crate::arithmetic::scalar::tests::{Exact, any_f64, seeded};
use crate::arithmetic::{
    Algebra, Backend, Ball, Constant, DoubleDouble, Dual, Expression, Kernel, Lanes, MAX_WIDTH,
    Multiple, Precision, Rational, RoundedConstant, Scalar, WithConstants, power_of_two,
};
use crate::enclosure::program::covariance::{Binade, Machine, Register};
use crate::enclosure::program::tape::{self, Source, Tape};
use crate::enclosure::{Program, Term};
use crate::support::uniform;
use num_bigint::Sign;
use num_complex::{Complex, Complex64};
use num_traits::Zero;
use proptest::prelude::*;
use std::sync::Arc;

/// The truth. `Rational` is checked against `num-rational` in its own tests.
impl Algebra for Rational {
    fn lift(&self, value: Complex64) -> Self {
        Self::from_float(value)
    }
    fn negated(&self) -> Self {
        Self::negated(self)
    }
    fn doubled(&self) -> Self {
        self.plus(self)
    }
    fn plus(&self, other: &Self) -> Self {
        Self::plus(self, other)
    }
    fn times_plus(&self, factor: &Self, addend: &Self) -> Self {
        self.times(factor).plus(addend)
    }
}

impl WithConstants for Rational {
    fn lift_exact(&self, constant: &Arc<RoundedConstant>) -> Self {
        let Expression::Rational(value) = &*constant.expression else { unreachable!() };
        value.clone()
    }
}

/// An operation, three earlier values counted from the last, and a constant.
type Step = (u8, [usize; 3], Complex64);

/// Products are left out where they would make the exact values too long.
fn program(steps: &[Step]) -> Program {
    let formula = &mut |z: Term| {
        let mut values = vec![(z, 1)];
        for &(operation, backs, constant) in steps {
            let [(a, i), (b, j), (c, k)] =
                backs.map(|back| values[values.len() - 1 - back % values.len()]);
            values.push(match operation {
                0 if i + j <= 24 => (a * b + c, k.max(i + j)),
                1 if i <= 12 => (a * a - c, k.max(2 * i)),
                2 if i < 24 => (z * a * 2.0 - c, k.max(i + 1)),
                3 => (a * constant + c, k.max(i + 1)),
                4 => (a + constant, i),
                5 => (a * (Constant::from(constant) / 3) - b, j.max(i + 1)),
                6 => (a + a, i),
                _ => (a - b, i.max(j)),
            });
        }
        values[values.len() - 1].0
    };
    Program::record_twice(formula).unwrap()
}

fn rational(re: &impl Exact, im: &impl Exact) -> Option<Rational> {
    Some(Rational::from_parts(re.exact()?, im.exact()?))
}

fn holds<T: Scalar<Size: Binade + Exact> + Exact>(
    register: &Register<T>,
    truth: &Rational,
) -> bool {
    let Ball { center, radius } = &register.ball;
    let (center, radius) =
        (rational(&center.re, &center.im).unwrap(), rational(radius, &0.0).unwrap());
    let exponent = crate::arithmetic::Radius::nearest(register.exponent) as i64;
    if exponent < -(1 << 40) {
        return truth.is_zero();
    }
    let miss = truth.times(&Rational::power_of_two(-exponent)).plus(&center.negated());
    let (top, twos, bottom) = miss.parts();
    let square = num_rational::BigRational::new_raw(top.norm_sqr(), bottom * bottom);
    let square =
        Rational::from_parts(square, Zero::zero()).times(&Rational::power_of_two(2 * twos));
    radius.times(&radius).plus(&square.negated()).parts().0.re.sign() != Sign::Minus
}

/// One tape on a back end's lanes, where products are fused.
struct OnLanes<'a>(&'a Tape, Ball<f64>, bool);

impl Kernel for OnLanes<'_> {
    type Output = Register<f64>;

    fn run<L: Lanes>(self, zero: L) -> Register<f64> {
        let Self(tape, z, is_correlated) = self;
        let z =
            Ball { center: Complex::new(zero, zero).lift(z.center), radius: zero.splat(z.radius) };
        let Register { ball: Ball { center, radius }, exponent, modulus } =
            Machine::new(is_correlated).run(tape, z);
        let [re, im, radius, exponent, modulus] = [center.re, center.im, radius, exponent, modulus]
            .map(|lanes| {
                let mut values = [0.0; MAX_WIDTH];
                lanes.store(&mut values);
                values[0]
            });
        Register { ball: Ball { center: Complex::new(re, im), radius }, exponent, modulus }
    }
}

fn check(program: &Program, z: Ball<f64>, turn: usize) {
    let (x, y) = [(5, 0), (3, 4), (0, 5), (-4, 3), (-5, 0), (-3, -4), (0, -5), (4, -3)][turn % 8];
    let direction = Rational::from_float(Complex::new(x.into(), y.into()))
        .times(&Rational::from_float(5.0.into()).reciprocal());
    let edge = direction
        .times_plus(&Rational::from_float(z.radius.into()), &Rational::from_float(z.center));
    let truth = program.value_at(Dual::variable(edge));
    for (tape, truth) in program.tapes().iter().zip([truth.value, truth.slope]) {
        for backend in Backend::available() {
            assert!(holds(&backend.run(OnLanes(tape, z, true)), &truth), "{backend}");
            assert!(holds(&backend.run(OnLanes(tape, z, false)), &truth), "{backend}");
        }
        assert!(holds(
            &Machine::<DoubleDouble>::new(true).run(tape, z.converted(Precision::DOUBLE_DOUBLE)),
            &truth
        ));
        assert!(holds(
            &Machine::<Multiple>::new(true).run(tape, z.converted(Precision::new(80))),
            &truth
        ));
    }
}

fn any_case(
    part: fn() -> BoxedStrategy<f64>,
    length: usize,
) -> impl Strategy<Value = (Vec<Step>, Ball<f64>)> {
    let number =
        || (part(), prop_oneof![Just(0.0), part()]).prop_map(|(re, im)| Complex::new(re, im));
    let steps =
        prop::collection::vec((0..8u8, prop::array::uniform3(0..4usize), number()), 0..length);
    let fraction = prop_oneof![Just(0.0), (-110..1).prop_map(power_of_two)];
    let ball =
        |(center, fraction): (Complex64, f64)| Ball { center, radius: center.re.abs() * fraction };
    (steps, (number(), fraction).prop_map(ball))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_enclosure_holds_the_exact_value((steps, z) in any_case(|| (-2.0..2.0).boxed(), 60), turn: usize) {
        check(&program(&steps), z, turn);
    }

    #[test]
    fn it_holds_at_extreme_scales((steps, z) in any_case(|| any_f64().boxed(), 14), turn: usize) {
        check(&program(&steps), z, turn);
    }
}

/// Here the bound from the covariance is the one that counts, and the error from the disk nearly meets it.
#[test]
fn along_a_recurrence_it_is_tight_where_balls_are_lost() {
    let chebyshev =
        &mut |z: Term| (1..200).fold((z.constant(1), z), |(old, y), _| (y, 2 * z * y - old)).1;
    let program = Program::record_twice(chebyshev).unwrap();
    for (turn, radius) in [0.0, 1e-13, 1e-9].into_iter().enumerate() {
        let z = Ball { center: Complex::new(0.8125, 1e-3), radius };
        check(&program, z, turn);
        let [tight, loose] = [true, false].map(|is_correlated| {
            let register = Machine::new(is_correlated).run(&program.tapes()[0], z);
            register.ball.radius * register.exponent.exp2()
        });
        assert!(tight < 1e-11 + 1e4 * radius && loose > 1e30, "{tight} {loose}");
    }
}

#[test]
fn what_is_out_of_range_bounds_nothing() {
    let bound = |squarings, center: f64, radius| {
        let program =
            Program::record_twice(&mut |z| (0..squarings).fold(z, |w, _| w * w) - 1).unwrap();
        program.step_bound_on(&mut Machine::new(true), Ball { center: center.into(), radius })
    };
    assert!(bound(40, 2.0, 0.0) < 1e-11);
    assert!(!bound(52, 2.0, 0.0).is_finite());
    // Here the radius is still small, but the exponent is not exact.
    assert!(!bound(44, power_of_two(1001), 0.0).is_finite());
    let tiny = power_of_two(-1000);
    let flat = Program::record_twice(&mut |z| z * tiny * tiny + 1).unwrap();
    assert!(!flat.step_bound_on(&mut Machine::new(true), Ball::point(Complex64::ONE)).is_finite());
    for bad in [f64::NAN, f64::INFINITY] {
        assert!(!bound(3, bad, 0.0).is_finite() && !bound(3, 2.0, bad).is_finite());
    }
}

/// A recorded tape has a further step at its end, whose margin would hide a fault in this one.
#[test]
fn one_step_counts_its_own_rounding() {
    for seed in 0..100 {
        let [z, factor] =
            [0, 2].map(|k| Complex64::new(1.0 + uniform(seed, k), uniform(seed, k + 1)));
        let operands = [Source::Register(0), Source::Constant(0), Source::Zero];
        let steps = vec![tape::Step { target: 1, operands, factors: [1, 1] }];
        let tape = Tape { steps, constants: vec![factor], exact: Vec::new(), registers: 2 };
        let truth = Rational::from_float(z).times(&Rational::from_float(factor));
        assert!(holds(&Machine::new(true).run(&tape, Ball::point(z)), &truth));
    }
}

/// The variance of the difference is less than the rounding of those of its terms.
#[test]
fn errors_that_all_but_cancel_are_not_lost() {
    for seed in 0..20 {
        let a = 1.0 + uniform(seed, 0);
        let program = Program::record_twice(&mut |z| z * a - z * (a + power_of_two(-30))).unwrap();
        check(&program, Ball { center: Complex64::ONE, radius: 0.1 + uniform(seed, 1) }, 0);
    }
}

#[test]
fn the_error_of_a_constant_counts() {
    let mut program = Program::record_twice(&mut |z| z + "1/3").unwrap();
    program.exact[0] = blurred_third().into();
    let register = Machine::new(true).run(&program.tapes()[0], Ball::point(Complex64::ZERO));
    assert!(holds(&register, &Rational::from_float(3.0.into()).reciprocal()));
}
