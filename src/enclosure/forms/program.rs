//! A program as a form, and as the methods of [`Evaluable`](crate::Evaluable).

use super::program_values::ProgramValues;
use crate::arithmetic::{
    Backend, Ball, ComplexOps, DoubleDouble, Kind, Multiple, Precision, Radius, Scalar, Wide,
    converted, in_default_mode,
};
use crate::enclosure::ball::ball_around;
use crate::enclosure::factor::Values;
use crate::enclosure::form::{Enclose, Facts, Form};
use crate::enclosure::program::{Program, dispatch};
use crate::enclosure::{Costs, Enclosure, Evidence, Footprint, Prepared};
use crate::support::{Disk, Error};
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// Balls look for the first term at 0 up to this order. Their cost grows with its square.
const MAX_ZERO_ORDER: u64 = 64;

impl Program {
    /// The form of a formula that states this degree, and what its operations prove.
    pub(crate) fn prepared(
        self: Arc<Self>,
        stated_degree: u64,
        stated_disk: Option<Disk>,
    ) -> Result<Prepared<'static>, Error> {
        let shape = self.checked_shape()?;
        let facts = Facts {
            stated_degree,
            degree_bound: Some(shape.degree_bound),
            is_degree_sharp: shape.is_degree_sharp,
            zero_order: shape.zero_order,
            is_real: self.is_real(),
            is_precise: true,
            evidence: Evidence::Rigorous,
        };
        Ok(Prepared { form: self, facts, stated_disk, starting_points: Vec::new() })
    }
}

impl Form for Program {
    fn costs(&self) -> Costs {
        Costs { operations: self.length() as u64, has_taylor: true, is_horner: false }
    }

    fn footprint(&self) -> Footprint {
        self.footprint()
    }

    fn expansion_work(&self) -> Option<u64> {
        Some(self.expansion_work()).filter(|&work| work < u64::MAX)
    }

    fn is_zero_order_exact(&self, facts: &Facts) -> bool {
        // These bits hold any sum of two constants exactly.
        let origin =
            Ball::<Multiple>::point(converted(&Complex64::ZERO, Precision::DOUBLE_DOUBLE_SPAN));
        let is_present = |term: Ball<Multiple>| term.center.modulus_below() > term.radius;
        self.shape().is_zero_order_sharp
            || (facts.zero_order <= MAX_ZERO_ORDER
                && self
                    .taylor_on(origin, facts.zero_order as usize, 1.0)
                    .pop()
                    .is_some_and(is_present))
    }

    fn program(&self) -> Option<Result<&Program, Error>> {
        Some(Ok(self))
    }

    fn values(&self, facts: &Facts) -> Option<Box<dyn Values + '_>> {
        Some(Box::new(ProgramValues::new(self, facts.degree_bound?, facts.zero_order)?))
    }
}

macro_rules! on_lanes {
    ($($scalar:ty: $ratios:ident, $step_bounds:ident);+) => {$(
        impl Enclose<$scalar> for Program {
            fn ratios(&self, backend: Backend, points: &[Complex<$scalar>], out: &mut [Complex<$scalar>]) {
                dispatch::$ratios(self, backend, points, out);
            }
            fn step_bounds(&self, backend: Backend, centers: &[Complex<$scalar>], radii: &[f64], out: &mut [f64]) {
                dispatch::$step_bounds(self, backend, centers, radii, out);
            }
            fn taylor(&self, disk: Ball<$scalar>, order: usize, unit: f64) -> Option<Vec<Ball<$scalar>>> {
                Some(self.taylor_on(disk, order, unit))
            }
        }
    )+};
}
on_lanes!(f64: plain_ratios, plain_step_bounds; DoubleDouble: ratios, step_bounds);

impl Enclose<Multiple> for Program {
    fn ratios(&self, _: Backend, points: &[Complex<Multiple>], out: &mut [Complex<Multiple>]) {
        let precision = points.iter().map(Precision::of).fold(Precision::DOUBLE, Ord::max);
        self.plain_ratios(&Multiple::from_f64(0.0, precision.bits()), points, out);
    }

    fn step_bounds(
        &self,
        _: Backend,
        centers: &[Complex<Multiple>],
        radii: &[Wide],
        out: &mut [Wide],
    ) {
        for ((center, &radius), out) in centers.iter().zip(radii).zip(out) {
            let center = converted::<_, Multiple>(center, Precision::of(center));
            *out = dispatch::multiple_step_bound(self, Ball { center, radius });
        }
    }

    fn taylor(&self, disk: Ball<Multiple>, order: usize, unit: f64) -> Option<Vec<Ball<Multiple>>> {
        Some(self.taylor_on(disk, order, unit))
    }
}

impl Program {
    /// p/p′ at as many points as there is room for, or NaN if there is no program.
    pub(crate) fn ratios_or_nan(
        program: Result<&Self, &Error>,
        points: &[Complex64],
        ratios: &mut [Complex64],
    ) {
        let count = points.len().min(ratios.len());
        let (points, backend) = (&points[..count], Backend::detect());
        match program {
            Ok(program) => {
                in_default_mode(|| program.ratios(backend, points, &mut ratios[..count]))
            }
            Err(_) => ratios.fill(Complex64::new(f64::NAN, f64::NAN)),
        }
    }

    /// p/p′ at one point, in any scalar.
    pub(crate) fn ratio_at<T: Scalar>(&self, z: &Complex<T>) -> Complex<T> {
        fn through<T: Scalar, U: Scalar>(form: &dyn Enclose<U>, z: &Complex<T>) -> Complex<T> {
            let points = [converted::<T, U>(z, Precision::of(z))];
            let mut ratios = points.clone();
            form.ratios(Backend::detect(), &points, &mut ratios);
            converted(&ratios[0], Precision::of(z))
        }
        in_default_mode(|| match T::KIND {
            Kind::Double => through::<T, f64>(self, z),
            Kind::DoubleDouble => through::<T, DoubleDouble>(self, z),
            Kind::Multiple => through::<T, Multiple>(self, z),
        })
    }

    /// The enclosures on one disk, in any scalar. They are not finite if the range is left.
    pub(crate) fn enclosure_on<T: Scalar>(&self, disk: &Disk<T>) -> Enclosure<T> {
        fn through<T: Scalar, U: Scalar>(form: &dyn EncloseOne<U>, disk: &Disk<T>) -> Enclosure<T> {
            let (precision, radius) = (Precision::of(&disk.center), ball_around(disk).radius);
            let ball = Ball {
                center: converted(&disk.center, precision),
                radius: Radius::from_wide(radius.into()),
            };
            let [value, slope] = form.enclose(ball).map(|ball| {
                let ball = ball.converted::<T>(precision);
                Disk::new(ball.center, T::from_size(ball.radius))
            });
            Enclosure::new(value, slope)
        }
        in_default_mode(|| match T::KIND {
            Kind::Double => through::<T, f64>(self, disk),
            Kind::DoubleDouble => through::<T, DoubleDouble>(self, disk),
            Kind::Multiple => through::<T, Multiple>(self, disk),
        })
    }
}

/// Keeps the ball arithmetic in this crate, so that no user's crate has to compile it.
trait EncloseOne<T: Scalar> {
    /// p at the center of `disk`, and p′ on all of it.
    fn enclose(&self, disk: Ball<T>) -> [Ball<T>; 2];
}

macro_rules! enclose_one {
    ($($scalar:ty),+) => {$(
        impl EncloseOne<$scalar> for Program {
            #[inline(never)]
            fn enclose(&self, disk: Ball<$scalar>) -> [Ball<$scalar>; 2] {
                let origin = Ball::point(Clone::clone(&disk.center));
                let (value, slope) = (self.value_at_center(&disk), self.slope_on(disk));
                let is_root = Into::<Wide>::into(origin.center.taxicab()) == 0.0.into() && self.shape().zero_order > 0;
                [if is_root { origin } else { value }, slope]
            }
        }
    )+};
}
enclose_one!(f64, DoubleDouble, Multiple);
