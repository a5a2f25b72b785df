//! Chooses the kernels for each scalar: first plain lanes, then scaled arithmetic for the points
//! where the range of `f64` was not enough.

use super::Program;
use crate::answer::{Disk, Error};
use crate::evaluable::Enclosure;
use crate::evaluable::source::{Source, ball_around};
use crate::ring::{Ball, ComplexOps, Scaled, Series, converted, is_finite};
use crate::scalar::{
    Backend, DoubleDouble, Kernel, Kind, Lanes, Multiple, Pack, Radius, Scalar, Wide,
    double_double_lanes,
};
use num_complex::{Complex, Complex64};

/// A scalar made of `f64`, which has vector lanes.
trait Vectorized: Scalar + Copy + Pack<Scalar = Self, Size = f64> {
    type On<L: Lanes>: Pack<Scalar = Self, Size = L>;
    fn on<L: Lanes>(zero: L) -> Self::On<L>;
}

impl Vectorized for f64 {
    type On<L: Lanes> = L;
    #[inline(always)]
    fn on<L: Lanes>(zero: L) -> L {
        zero
    }
}

impl Vectorized for DoubleDouble {
    type On<L: Lanes> = DoubleDouble<L>;
    #[inline(always)]
    fn on<L: Lanes>(zero: L) -> DoubleDouble<L> {
        double_double_lanes(zero)
    }
}

struct Ratios<'a, T, const SCALED: bool> {
    program: &'a Program,
    points: &'a [Complex<T>],
    ratios: &'a mut [Complex<T>],
}

impl<T: Vectorized, const SCALED: bool> Kernel for Ratios<'_, T, SCALED> {
    /// Whether there is nothing to try again.
    type Output = bool;
    const INTERLEAVE: bool = !SCALED && matches!(T::KIND, Kind::Double);

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> bool {
        let Self { program, points, ratios } = self;
        if SCALED {
            program.scaled_ratios::<_, Scaled<_>>(&T::on(zero), points, ratios);
            true
        } else {
            program.plain_ratios(&T::on(zero), points, ratios)
        }
    }
}

struct StepBounds<'a, T, const SCALED: bool> {
    program: &'a Program,
    centers: &'a [Complex<T>],
    radii: &'a [f64],
    bounds: &'a mut [f64],
}

impl<T: Vectorized, const SCALED: bool> Kernel for StepBounds<'_, T, SCALED> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { program, centers, radii, bounds } = self;
        if SCALED {
            program.step_bounds_in::<_, Scaled<_>>(&T::on(zero), centers, radii, bounds);
        } else {
            program.step_bounds_in::<_, Ball<_>>(&T::on(zero), centers, radii, bounds);
        }
    }
}

/// For kernels that are rarely needed, and whose vector code would take long to compile.
#[inline(never)]
fn on_one_lane<K: Kernel>(kernel: K) -> K::Output {
    kernel.run(0.0)
}

fn pick<I: Copy>(items: &[I], indices: &[usize]) -> Vec<I> {
    indices.iter().map(|&index| items[index]).collect()
}

fn ratios<T: Vectorized>(
    program: &Program,
    backend: Backend,
    points: &[Complex<T>],
    ratios: &mut [Complex<T>],
) {
    if backend.run(Ratios::<T, false> { program, points, ratios }) {
        return;
    }
    let redo: Vec<_> = (0..points.len()).filter(|&i| !is_finite(&ratios[i])).collect();
    let (points, mut again) = (&pick(points, &redo), pick(ratios, &redo));
    let kernel = Ratios::<T, true> { program, points, ratios: &mut again };
    if const { matches!(T::KIND, Kind::Double) } {
        backend.run(kernel)
    } else {
        on_one_lane(kernel)
    };
    redo.into_iter().zip(again).for_each(|(index, ratio)| ratios[index] = ratio);
}

fn step_bounds<T: Vectorized>(
    program: &Program,
    backend: Backend,
    centers: &[Complex<T>],
    radii: &[f64],
    bounds: &mut [f64],
) {
    backend.run(StepBounds::<T, false> { program, centers, radii, bounds });
    // Overflow makes a bound infinite, but underflow only loosens it. So every bound that is too
    // large to be of use is tried again; for a disk of radius 0, one that is not near the roundoff.
    let is_useful = |i: usize| {
        let usual = centers[i].taxicab() * centers[i].re.roundoff().powf(0.75);
        bounds[i] <= usual
    };
    let redo: Vec<_> =
        (0..centers.len()).filter(|&i| !(bounds[i] <= radii[i] / 8.0 || is_useful(i))).collect();
    if redo.is_empty() {
        return;
    }
    let (centers, radii) = (&pick(centers, &redo), &pick(radii, &redo));
    let mut again = pick(bounds, &redo);
    on_one_lane(StepBounds::<T, true> { program, centers, radii, bounds: &mut again });
    redo.into_iter().zip(again).for_each(|(index, bound)| bounds[index] = bounds[index].min(bound));
}

macro_rules! vectorized_source {
    ($($scalar:ty),+) => {$(
        impl Source<$scalar> for Program {
            fn ratios(&self, backend: Backend, points: &[Complex<$scalar>], out: &mut [Complex<$scalar>]) {
                ratios(self, backend, points, out);
            }
            fn step_bounds(&self, backend: Backend, centers: &[Complex<$scalar>], radii: &[f64], out: &mut [f64]) {
                step_bounds(self, backend, centers, radii, out);
            }
            fn taylor(&self, disk: Ball<$scalar>, order: usize) -> Option<Vec<Ball<$scalar>>> {
                Some(self.taylor_on(disk, order))
            }
        }
    )+};
}
vectorized_source!(f64, DoubleDouble);

/// Multiple precision has no lanes, and its own exponent range is wide enough.
impl Source<Multiple> for Program {
    fn ratios(&self, _: Backend, points: &[Complex<Multiple>], out: &mut [Complex<Multiple>]) {
        self.plain_ratios(&widest(points), points, out);
    }

    fn step_bounds(
        &self,
        _: Backend,
        centers: &[Complex<Multiple>],
        radii: &[Wide],
        out: &mut [Wide],
    ) {
        self.step_bounds_in::<_, Ball<_>>(&widest(centers), centers, radii, out);
    }

    fn taylor(&self, disk: Ball<Multiple>, order: usize) -> Option<Vec<Ball<Multiple>>> {
        Some(self.taylor_on(disk, order))
    }
}

/// A zero that is as precise as any of the points. Ball arithmetic needs one precision throughout.
fn widest(points: &[Complex<Multiple>]) -> Multiple {
    Multiple::from_f64(0.0, points.iter().map(bits_of).fold(53, u32::max))
}

fn bits_of<T: Scalar>(z: &Complex<T>) -> u32 {
    z.re.precision().max(z.im.precision()).max(53)
}

impl Program {
    /// p/p′ at as many points as there is room for, or NaN if there is no program.
    pub(crate) fn ratios_or_nan(
        program: &Result<Self, Error>,
        backend: Backend,
        points: &[Complex64],
        ratios: &mut [Complex64],
    ) {
        let count = points.len().min(ratios.len());
        match program {
            Ok(program) => program.ratios(backend, &points[..count], &mut ratios[..count]),
            Err(_) => ratios.fill(Complex64::new(f64::NAN, f64::NAN)),
        }
    }

    fn taylor_on<T: Scalar>(&self, mut disk: Ball<T>, order: usize) -> Vec<Ball<T>> {
        disk.center = converted(&disk.center, bits_of(&disk.center));
        self.run(Series::variable(disk, order), &mut Vec::new()).into_terms()
    }

    /// p/p′ at one point, in any scalar.
    pub(crate) fn ratio_at<T: Scalar>(&self, z: &Complex<T>) -> Complex<T> {
        fn through<T: Scalar, U: Scalar>(source: &dyn Source<U>, z: &Complex<T>) -> Complex<T> {
            let points = [converted::<T, U>(z, bits_of(z))];
            let mut ratios = points.clone();
            source.ratios(Backend::detect(), &points, &mut ratios);
            converted(&ratios[0], bits_of(z))
        }
        match T::KIND {
            Kind::Double => through::<T, f64>(self, z),
            Kind::DoubleDouble => through::<T, DoubleDouble>(self, z),
            Kind::Multiple => through::<T, Multiple>(self, z),
        }
    }

    /// The enclosures on one disk, in any scalar. They are not finite if the range is left.
    pub(crate) fn enclosure_on<T: Scalar>(&self, disk: &Disk<T>) -> Enclosure<T> {
        fn through<T: Scalar, U: Scalar>(source: &dyn Enclose<U>, disk: &Disk<T>) -> Enclosure<T> {
            let (bits, radius) = (bits_of(&disk.center), ball_around(disk).radius);
            let ball = Ball {
                center: converted(&disk.center, bits),
                radius: Radius::from_wide(radius.into()),
            };
            let [value, slope] = source.enclose(ball).map(|ball| {
                let ball = ball.converted::<T>(bits);
                Disk::new(ball.center, T::from_size(ball.radius))
            });
            Enclosure::new(value, slope)
        }
        match T::KIND {
            Kind::Double => through::<T, f64>(self, disk),
            Kind::DoubleDouble => through::<T, DoubleDouble>(self, disk),
            Kind::Multiple => through::<T, Multiple>(self, disk),
        }
    }
}

/// Keeps the ball arithmetic in this crate, so that no user's crate has to compile it.
trait Enclose<T: Scalar> {
    /// p at the center of `disk`, and p′ on all of it.
    fn enclose(&self, disk: Ball<T>) -> [Ball<T>; 2];
}

macro_rules! enclose {
    ($($scalar:ty),+) => {$(
        impl Enclose<$scalar> for Program {
            #[inline(never)]
            fn enclose(&self, disk: Ball<$scalar>) -> [Ball<$scalar>; 2] {
                let origin = Ball::point(Clone::clone(&disk.center));
                let (value, slope) = self.enclosures::<_, Ball<_>>(disk, &mut Default::default());
                let is_root = Into::<Wide>::into(origin.center.taxicab()) == 0.0.into() && self.shape().zero_order > 0;
                [if is_root { origin } else { value }, slope]
            }
        }
    )+};
}
enclose!(f64, DoubleDouble, Multiple);
