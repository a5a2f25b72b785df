//! Aberth's method for many small polynomials at once, with one polynomial in each vector lane.
//!
//! It has no guard against overflow or noise. A row that suffers from either gets no proof. Its search can then go on
//! with values in double-double.
//! A point that has converged stays where it is. So what a lane finds does not depend on the other lanes.

use super::aberth::add_repulsion;
use crate::arithmetic::{
    Algebra, Backend, ComplexOps, Dual, Kernel, Lanes, Real, choose, load_column, power_of_two,
    store_column,
};
use crate::enclosure::{RowBlock, in_double_double};
use num_complex::{Complex, Complex64};

/// Random polynomials take from four to twelve rounds. One that takes more than this has a tight cluster.
const MAX_ROUNDS: usize = 40;
/// The rounds that may follow with values in double-double. One or two are usual.
const MAX_FINE_ROUNDS: usize = 12;
/// The most rounds for one row.
pub const MAX_BATCH_ROUNDS: usize = MAX_ROUNDS + MAX_FINE_ROUNDS;
/// A step below this fraction of its point is the last. The next would be below its square, and mostly its cube.
pub(super) const LAST_STEP: f64 = power_of_two(-25);
/// The same where terms cancel. The slope may then have only a few digits, and the roots are close.
const LAST_FINE_STEP: f64 = power_of_two(-36);
/// Turns by the golden angle spread any run of points around their circle, and leave no symmetry to get stuck in.
const GOLDEN_TURN: Complex64 = Complex64::new(-0.737369, 0.675490);
/// The first point is on neither axis.
const FIRST_DIRECTION: Complex64 = Complex64::new(0.764842, 0.644218);
/// For a real polynomial, a point that is within this angle of the real axis is put on it.
const REAL_ANGLE: f64 = power_of_two(-40);
/// The logarithms of starting radii are cut off here, so that the radii are normal numbers.
const MAX_LOG_RADIUS: f64 = 1000.0;

/// For each row in turn, one point for each root, in the order of their real parts.
pub fn search_rows(block: &RowBlock, backend: Backend) -> Vec<Complex64> {
    backend.run(RowSearch::<false> { block, starts: &[] })
}

/// The same, going on from earlier points, with values in double-double.
pub fn refine_rows(block: &RowBlock, starts: &[Complex64], backend: Backend) -> Vec<Complex64> {
    backend.run(RowSearch::<true> { block, starts })
}

struct RowSearch<'a, const FINE: bool> {
    block: &'a RowBlock,
    /// Only a fine search has any.
    starts: &'a [Complex64],
}

impl<const FINE: bool> Kernel for RowSearch<'_, FINE> {
    type Output = Vec<Complex64>;
    const INTERLEAVE: bool = !FINE;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Vec<Complex64> {
        let (block, degree) = (self.block, self.block.degree());
        let mut group = Group {
            coefficients: Vec::with_capacity(degree + 1),
            logs: vec![zero; degree + 1],
            points: vec![Complex::new(zero, zero); degree],
            is_moving: vec![zero.below(zero); degree],
        };
        let mut ends = vec![Complex64::ZERO; block.len() * degree];
        for first in (0..block.len()).step_by(L::WIDTH) {
            let places = block.load(zero, first, &mut group.coefficients);
            let ends = &mut ends[places.clone()];
            group.rescale(zero);
            match FINE {
                true => group.resume(zero, &self.starts[places]),
                false => start(&group.coefficients, &mut group.logs, &mut group.points),
            }
            for _ in 0..if FINE { MAX_FINE_ROUNDS } else { MAX_ROUNDS } {
                if !group.round::<FINE>(zero) {
                    break;
                }
            }
            tidy(&group.coefficients, &mut group.points);
            for (column, z) in group.points.iter().enumerate() {
                store_column(&z.re, ends, (degree, column), |end| &mut end.re);
                store_column(&z.im, ends, (degree, column), |end| &mut end.im);
            }
        }
        ends
    }
}

/// The polynomials that share a vector.
struct Group<L: Lanes> {
    /// The leading one comes first.
    coefficients: Vec<Complex<L>>,
    /// About the binary logarithms of their sizes.
    logs: Vec<L>,
    points: Vec<Complex<L>>,
    is_moving: Vec<L::Mask>,
}

impl<L: Lanes> Group<L> {
    /// Gets new rows ready. With a constant term near 1, values are near 1 too, whatever the common scale of the
    /// roots is.
    #[inline(always)]
    fn rescale(&mut self, zero: L) {
        let scale = self.coefficients[self.points.len()].taxicab().inverse_binade();
        for a in &mut self.coefficients {
            *a = a.scaled(scale);
        }
        self.is_moving.fill(zero.below(zero.splat(1.0)));
    }

    /// Takes the points of each row from a list.
    #[inline(always)]
    fn resume(&mut self, zero: L, starts: &[Complex64]) {
        let degree = self.points.len();
        for (column, z) in self.points.iter_mut().enumerate() {
            z.re = load_column(&zero, starts, (degree, column), |start| start.re);
            z.im = load_column(&zero, starts, (degree, column), |start| start.im);
        }
    }

    /// Moves each point once, in view of the newest places of the others. Returns whether any goes on.
    #[inline(always)]
    fn round<const FINE: bool>(&mut self, zero: L) -> bool {
        let mut any_goes_on = 0;
        for index in 0..self.points.len() {
            let (z, is_moving) = (self.points[index], self.is_moving[index]);
            if L::bits(is_moving) == 0 {
                continue;
            }
            let (p, mut sum) = (self.sample::<FINE>(z), Complex::new(zero, zero));
            // The point that has just moved comes last, so that the other terms need not wait for it.
            for other in &self.points[index + 1..] {
                sum = add_repulsion(sum, z.minus(other));
            }
            for other in &self.points[..index] {
                sum = add_repulsion(sum, z.minus(other));
            }
            let divisor = p.value.negated().times_plus(&sum.mirrored(), &p.slope);
            let least = z.taxicab().by(if FINE { LAST_FINE_STEP } else { LAST_STEP });
            let step = p.value.times(&divisor.reciprocal());
            let (next, goes_on) = (z.minus(&step), least.below(step.taxicab()));
            self.points[index] = Complex::new(
                L::select(is_moving, next.re, z.re),
                L::select(is_moving, next.im, z.im),
            );
            self.is_moving[index] = is_moving & goes_on;
            any_goes_on |= L::bits(is_moving & goes_on);
        }
        any_goes_on != 0
    }

    /// p and p′.
    #[inline(always)]
    fn sample<const FINE: bool>(&self, z: Complex<L>) -> Dual<Complex<L>> {
        let Dual { mut value, slope } = horner(
            &self.coefficients,
            z,
            #[inline(always)]
            |a| *a,
        );
        if FINE {
            let (z, mut sum) = (in_double_double(z), in_double_double(self.coefficients[0]));
            for &a in &self.coefficients[1..] {
                sum = sum.times_plus(&z, &in_double_double(a));
            }
            value = Complex::new(sum.re.signed_size(), sum.im.signed_size());
        }
        Dual { value, slope }
    }
}

/// p and p′, from at least two coefficients with the leading one first.
#[inline(always)]
pub(super) fn horner<L: Lanes, A>(
    coefficients: &[A],
    z: Complex<L>,
    lift: impl Fn(&A) -> Complex<L>,
) -> Dual<Complex<L>> {
    let mut slope = lift(&coefficients[0]);
    let mut value = slope.times_plus(&z, &lift(&coefficients[1]));
    for a in &coefficients[2..] {
        slope = slope.times_plus(&z, &value);
        value = value.times_plus(&z, &lift(a));
    }
    Dual { value, slope }
}

/// Puts the points on the circles of the Newton polygon. `logs` is scratch space, as long as the coefficients.
///
/// The slope of the polygon between the places k and k + 1 is the least, over i ≤ k, of the steepest
/// chord from i to any j > k. Unlike a search for the convex hull, that takes no branch.
#[inline(always)]
pub(super) fn start<L: Lanes>(
    coefficients: &[Complex<L>],
    logs: &mut [L],
    points: &mut [Complex<L>],
) {
    let zero = coefficients[0].re.splat(0.0);
    let (one, limit) = (zero.splat(1.0), zero.splat(MAX_LOG_RADIUS));
    for (a, log) in coefficients.iter().zip(&mut *logs) {
        let size = a.taxicab();
        // This is exact at powers of two, and linear between them.
        *log = size.exponent() + size * size.inverse_binade() - one;
    }
    // For now the real part of a point is the logarithm of its radius.
    points.fill(Complex::new(limit, zero));
    for i in 0..points.len() {
        let mut steepest = -limit;
        for j in (i + 1..logs.len()).rev() {
            let chord = (logs[j] - logs[i]).by(1.0 / (j - i) as f64);
            steepest = steepest.at_least(chord);
            points[j - 1].re = points[j - 1].re.at_most(steepest);
        }
    }
    // Adding this rounds a number to an integer.
    let rounder = zero.splat(1.5 * power_of_two(52));
    let mut direction = FIRST_DIRECTION;
    for z in points {
        let floor = z.re - one.by(0.5) + rounder - rounder;
        *z = z.lift(direction).times_real(&(floor.power_of_two() * (one + z.re - floor)));
        direction *= GOLDEN_TURN;
    }
}

/// Puts real roots on the axis, and sorts the points. Here that takes no branch, and it spares the gate many.
#[inline(always)]
pub(super) fn tidy<L: Lanes>(coefficients: &[Complex<L>], points: &mut [Complex<L>]) {
    let zero = coefficients[0].re.splat(0.0);
    let mut imaginary = zero;
    for a in coefficients {
        imaginary = imaginary + a.im.absolute();
    }
    let is_real = !zero.below(imaginary);
    for end in 0..points.len() {
        let mut z = points[end];
        let is_near_axis = z.im.absolute().below(z.re.absolute().by(REAL_ANGLE));
        z.im = L::select(is_real & is_near_axis, zero, z.im);
        for earlier in &mut points[..end] {
            let (a, b) = (z, *earlier);
            (*earlier, z) = (choose(a.re, b.re, &a, &b), choose(a.re, b.re, &b, &a));
        }
        points[end] = z;
    }
}
