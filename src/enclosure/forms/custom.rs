//! A user's own [`Evaluable`] as a form.

use crate::arithmetic::{
    Backend, ComplexOps, Cutoff, DoubleDouble, Kind, Precision, Scalar, converted, in_default_mode,
    nearest,
};
use crate::enclosure::ball::ball_around;
use crate::enclosure::form::{Enclose, Facts, Form};
use crate::enclosure::{Costs, Evaluable, Evidence, Prepared};
use crate::support::{Disk, Error, check_degree, check_finite};
use num_complex::{Complex, Complex64};
use std::sync::Arc;

/// Runs the user's code, which may change the floating-point mode, and does not expect to be unwound.
fn call<V>(code: impl FnOnce() -> V) -> V {
    Cutoff::NONE.extend_to(|| in_default_mode(code))
}

/// The form of any polynomial: the library's own if it has one, and else its methods.
pub fn prepare<P: Evaluable>(p: &P) -> Result<Prepared<'_>, Error> {
    match p.prepared() {
        None if const { P::MAY_BE_CUSTOM } => Custom(p).prepared(),
        form => form.expect("a polynomial that is not custom has a form"),
    }
}

struct Custom<'a, P>(pub &'a P);

/// Nothing tells what the user's code costs. This is like a short recurrence without vector lanes.
const GUESSED_OPERATIONS: u64 = 100;

impl<'a, P: Evaluable> Custom<'a, P> {
    fn prepared(self) -> Result<Prepared<'a>, Error> {
        let degree = call(|| self.0.degree());
        check_degree(degree)?;
        let disk = call(|| self.0.root_disk());
        disk.check_as_root_disk()?;
        let starting_points = call(|| self.0.starting_points());
        check_finite(&starting_points)?;
        let facts = self.facts(degree, disk);
        Ok(Prepared { form: Arc::new(self), facts, stated_disk: Some(disk), starting_points })
    }

    /// Finds out which of the optional methods it has.
    fn facts(&self, stated_degree: u64, disk: Disk) -> Facts {
        let (p, origin) = (self.0, Disk::new(Complex64::ZERO, 0.0));
        let point = converted(&(disk.center + disk.radius), Precision::DOUBLE_DOUBLE);
        let ratio = |z: Complex64| call(|| p.newton_ratio(z));
        let (evidence, vanishes_at_zero) = match call(|| p.enclose(&origin)) {
            Some(enclosure) => (Evidence::Rigorous, *enclosure.value() == origin),
            // The ratio is 0 also where p′ overflows, but then it is 0 close by too.
            None => (
                Evidence::FloatingPoint,
                ratio(origin.center) == origin.center
                    && ratio((disk.radius * 1e-9).into()).norm() > 0.0,
            ),
        };
        Facts {
            stated_degree,
            degree_bound: None,
            is_degree_sharp: false,
            zero_order: (vanishes_at_zero && stated_degree > 0).into(),
            is_real: call(|| p.is_real()),
            is_precise: call(|| p.precise_newton_ratio::<DoubleDouble>(&point)).is_some(),
            evidence,
        }
    }
}

impl<P: Evaluable> Form for Custom<'_, P> {
    fn costs(&self) -> Costs {
        Costs { operations: GUESSED_OPERATIONS, has_taylor: false, is_horner: false }
    }

    fn is_zero_order_exact(&self, facts: &Facts) -> bool {
        call(|| self.0.enclose(&Disk::new(Complex64::ZERO, 0.0))).is_some_and(|found| {
            let ball =
                ball_around(if facts.zero_order == 0 { found.value() } else { found.derivative() });
            ball.center.modulus_below() > ball.radius
        })
    }
}

impl<T: Scalar, P: Evaluable> Enclose<T> for Custom<'_, P> {
    fn ratios(&self, _: Backend, points: &[Complex<T>], out: &mut [Complex<T>]) {
        let nan = Complex64::new(f64::NAN, f64::NAN);
        let in_scalar = |z: &Complex64| converted(z, Precision::DOUBLE);
        if T::KIND == Kind::Double {
            let points: Vec<_> = points.iter().map(nearest).collect();
            let mut ratios = vec![nan; points.len()];
            call(|| self.0.newton_ratios(&points, &mut ratios));
            out.iter_mut().zip(&ratios).for_each(|(out, ratio)| *out = in_scalar(ratio));
        } else {
            for (out, z) in out.iter_mut().zip(points) {
                let ratio = call(|| self.0.precise_newton_ratio(z));
                *out = ratio.unwrap_or_else(|| in_scalar(&nan));
            }
        }
    }

    fn step_bounds(
        &self,
        _: Backend,
        centers: &[Complex<T>],
        radii: &[T::Size],
        out: &mut [T::Size],
    ) {
        for ((out, center), &radius) in out.iter_mut().zip(centers).zip(radii) {
            let disk = Disk::new(center.clone(), T::from_size(radius));
            *out = match call(|| self.0.enclose(&disk)) {
                Some(found) => {
                    ball_around(found.value()).quotient_above(&ball_around(found.derivative()))
                }
                None => f64::INFINITY.into(),
            };
        }
    }
}
