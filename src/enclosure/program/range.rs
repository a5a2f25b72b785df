//! Balls that hold the values of a program on a whole disk.

use super::Program;
use super::covariance::{Binade, Machine};
use super::dispatch::MAX_REGISTERS;
use crate::arithmetic::{
    Algebra, Ball, BigFloat, DoubleDouble, Kind, Multiple, Outlined, Precision, Radius, Real,
    Scalar,
};
use num_complex::{Complex, Complex64};

/// A power of two up to this one is well within the range of `BigFloat`.
const MAX_TWOS: f64 = (1 << 28) as f64;

impl Program {
    /// By plain balls. That is quick, but wide along a recurrence, and not finite beyond the range of `T`.
    pub(crate) fn plain_range<T: Scalar>(&self, disk: &Ball<T>) -> Ball<T> {
        self.value_at(Outlined(disk.converted(Precision::of(&disk.center)))).0
    }

    /// With the relations between the errors, and with any exponent.
    pub(crate) fn tight_range<T: Scalar>(&self, disk: &Ball<T>) -> Ball<BigFloat> {
        let precision = Precision::of(&disk.center).max(Precision::LEAST_MULTIPLE);
        match T::KIND {
            Kind::Multiple => self.long_range(disk.converted(precision)).converted(precision),
            _ => self.short_range(disk.converted(Precision::DOUBLE_DOUBLE)),
        }
    }

    /// The exponent of a register in multiple precision is part of its ball.
    #[inline(never)]
    fn long_range(&self, disk: Ball<Multiple>) -> Ball<Multiple> {
        self.machine().run(&self.tapes()[0], disk).ball
    }

    #[inline(never)]
    fn short_range(&self, disk: Ball<DoubleDouble>) -> Ball<BigFloat> {
        let register = self.machine().run(&self.tapes()[0], disk);
        let (precision, twos) = (Precision::LEAST_MULTIPLE, register.exponent.nearest());
        let ball = Outlined(register.ball.converted::<BigFloat>(precision));
        let zero = ball.lift(Complex64::ZERO);
        let power = BigFloat::from_parts(
            1.into(),
            twos.clamp(-MAX_TWOS, MAX_TWOS) as i64,
            precision.bits(),
        );
        let power = Outlined(Ball::point(Complex::new(power, zero.0.center.im.clone())));
        let Outlined(scaled) = ball.times_plus(&power, &zero);
        match twos.abs() <= MAX_TWOS {
            true => scaled,
            // A smaller power of two gives a value that is no larger.
            false if twos < 0.0 => Ball { radius: scaled.modulus_above(), ..zero.0 },
            false => Ball { radius: f64::INFINITY.into(), ..zero.0 },
        }
    }

    fn machine<R: Real<Size: Binade>>(&self) -> Machine<R> {
        Machine::new(self.tapes()[0].registers <= MAX_REGISTERS)
    }
}
