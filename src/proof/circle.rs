//! The disks of a series, from those of its circle list.
//!
//! A root t of multiplicity m gives the list the roots z and 1/z, each of multiplicity m, or else the root ±1 of
//! multiplicity 2m. So the image of a disk holds at least half its count, and all of it if no z in it has 1/z in it.

use super::{AsBall, FoundDisk, ProvedDisk};
use crate::arithmetic::{Algebra, Ball, ComplexOps, Outlined, Precision, Rational, Scalar, Size};
use crate::enclosure::{BasisSeries, Problem};
use num_complex::Complex64;

/// The map x = `origin` + (z + 1/z)·`scale`.
pub struct CircleMap<T: Scalar> {
    origin: Outlined<Ball<T>>,
    scale: Outlined<Ball<T>>,
    precision: Precision,
}

impl<T: Scalar> CircleMap<T> {
    pub fn new(series: &BasisSeries, precision: Precision) -> Self {
        let rounded = |x: &Rational| {
            Outlined(x.ball(precision.max(Precision::LEAST_MULTIPLE)).converted(precision))
        };
        let scale = series.slope().plus(series.slope()).reciprocal();
        Self { origin: rounded(series.origin()), scale: rounded(&scale), precision }
    }

    /// A disk of the series for a proved disk of its circle list, unless the range of `T` is left.
    pub fn image<U: Scalar>(&self, disk: &FoundDisk<U>) -> Option<FoundDisk<T>> {
        let whole = Outlined(disk.ball().converted::<T>(self.precision));
        let (center, radius) = (Outlined(Ball::point(whole.0.center.clone())), whole.0.radius);
        let (one, minus_one) = (center.lift(Complex64::ONE), center.lift(-Complex64::ONE));
        let mut sum = center.plus(&Outlined(one.0.over(&center.0)));
        // From c to z, z + 1/z changes by (z − c)·(zc − 1)/(zc). That is small near ±1, where the roots of a series crowd.
        let product = whole.times_plus(&center, &center.lift(Complex64::ZERO));
        let slope = product.plus(&minus_one).0.quotient_above(&product.0);
        sum.0.radius =
            (sum.0.radius + radius * slope + center.0.center.re.underflow()).rounded_up();
        let ball = sum.times_plus(&self.scale, &self.origin).0;
        let has_no_pair = || {
            let Outlined(gap) = whole.times_plus(&whole, &minus_one);
            gap.center.modulus_below() > gap.radius
        };
        let count = if disk.count() == 1 || has_no_pair() {
            disk.count()
        } else {
            disk.count().div_ceil(2)
        };
        moved(disk, ball, count)
    }
}

/// The disk for the images of the roots in a proved one, if its ball is finite.
fn moved<T: Scalar, U: Scalar>(
    disk: &FoundDisk<U>,
    ball: Ball<T>,
    count: u64,
) -> Option<FoundDisk<T>> {
    let make = if disk.is_cluster() { ProvedDisk::new } else { ProvedDisk::about_one_root };
    (disk.is_proved() && ball.is_finite()).then(|| make(ball, count).into())
}

/// For a circle list, adds the disks of the reciprocals of the roots outside the unit circle.
pub fn add_reciprocals<T: Scalar>(problem: &Problem, disks: &mut Vec<FoundDisk<T>>) {
    let reciprocal = |disk: &FoundDisk<T>| {
        let ball = Some(disk.ball())
            .filter(|ball| ball.center.modulus_below() - ball.radius > 1.0.into())?;
        let ball = ball.converted::<T>(Precision::of(&ball.center));
        moved(disk, ball.lift(Complex64::ONE).over(&ball), disk.count())
    };
    if problem.is_circle_list() {
        disks.append(&mut disks.iter().filter_map(reciprocal).collect());
    }
}
