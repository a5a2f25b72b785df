//! Bounds on Newton steps for a three-term recurrence, from its continued fractions.
//!
//! Elimination from both ends of its matrix to a row r leaves γ = x − a_r − t − s, where t and s are continued
//! fractions. The polynomial is γ times their denominators. So on a disk where none of those vanishes, γ has the same
//! roots. Each fraction is a recurrence in one number, along which a ball grows only as the error does. And it is stable
//! up to the row where the eigenvector is largest.

use crate::arithmetic::{
    Algebra, Backend, Ball, ComplexOps, Dual, Kernel, Lanes, checkpoint, choose, load,
    load_complex, store,
};
use num_complex::{Complex, Complex64};

/// Balls that hold an entry on the diagonal, and the product of the two that couple its row to the next.
pub(super) type Row = [Ball<f64>; 2];

/// For each disk, an upper bound on |γ(center)/γ′(z)| for all z in it, or a number that is not finite.
pub(super) fn step_bounds(
    rows: &[Row],
    backend: Backend,
    centers: &[Complex64],
    radii: &[f64],
    bounds: &mut [f64],
) {
    let twists = backend.run(Twists { rows, centers });
    // Lanes with about the same twist end their fractions together.
    let disk = |index: usize| Twisted {
        index,
        ball: Ball { center: centers[index], radius: radii[index] },
        twist: twists[index],
        bound: f64::NAN,
    };
    let mut disks: Vec<_> = (0..centers.len()).map(disk).collect();
    disks.sort_by_key(|disk| disk.twist as usize);
    backend.run(Bounds { rows, disks: &mut disks });
    disks.iter().for_each(|disk| bounds[disk.index] = disk.bound);
}

/// For each point, the row at which γ is least. No bound depends on that.
struct Twists<'a> {
    rows: &'a [Row],
    centers: &'a [Complex64],
}

impl Kernel for Twists<'_> {
    type Output = Vec<f64>;
    const INTERLEAVE: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Vec<f64> {
        let (Self { rows, centers }, origin) = (self, Complex::new(zero, zero));
        let (mut twists, mut pivots) = (vec![0.0; centers.len()], vec![origin; rows.len()]);
        for (centers, twists) in centers.chunks(L::WIDTH).zip(twists.chunks_mut(L::WIDTH)) {
            checkpoint(30 * rows.len() as u64);
            let (x, mut fraction) = (load_complex(&zero, centers), origin);
            for ([a, coupling], pivot) in rows.iter().zip(&mut pivots) {
                *pivot = x.minus(&x.lift(a.center)).minus(&fraction);
                fraction = rough_quotient(&x.lift(coupling.center), pivot);
            }
            let (mut least, mut twist, mut below) = (zero.splat(f64::INFINITY), zero, origin);
            for (row, ([a, coupling], pivot)) in rows.iter().zip(&pivots).enumerate().rev() {
                let fraction = if row + 1 < rows.len() {
                    rough_quotient(&x.lift(coupling.center), &below)
                } else {
                    origin
                };
                let size = pivot.minus(&fraction).taxicab();
                (twist, least) =
                    (size.if_below(least, zero.splat(row as f64), twist), least.at_most(size));
                below = x.minus(&x.lift(a.center)).minus(&fraction);
            }
            store(&twist, twists, |twist| twist);
        }
        twists
    }
}

#[inline(always)]
fn rough_quotient<L: Lanes>(top: &Complex<L>, bottom: &Complex<L>) -> Complex<L> {
    top.times(&bottom.mirrored()).scaled(top.re.splat(1.0) / bottom.norm_squared())
}

/// Any center will do, since the residual bounds its error. The radius is not finite if the divisor may be 0.
#[inline(always)]
fn quotient<L: Lanes>(top: &Ball<L>, bottom: &Ball<L>) -> Ball<L> {
    let center = rough_quotient(&top.center, &bottom.center);
    let residual = Ball::point(center).negated().times_plus(bottom, top);
    Ball { center, radius: residual.quotient_above(bottom) }
}

struct Twisted {
    index: usize,
    ball: Ball<f64>,
    twist: f64,
    bound: f64,
}

struct Bounds<'a> {
    rows: &'a [Row],
    /// In the order of their twists.
    disks: &'a mut [Twisted],
}

/// A fraction at the center, and with its slope on the whole disk.
#[derive(Clone)]
struct Fraction<L: Lanes> {
    at_center: Ball<L>,
    on_disk: Dual<Ball<L>>,
}

#[inline(always)]
fn spread<L: Lanes>(x: &Ball<L>, ball: &Ball<f64>) -> Ball<L> {
    Ball { center: x.center.lift(ball.center), radius: x.radius.splat(ball.radius) }
}

/// `yes` in the lanes where `a < b`, and `no` in the rest.
#[inline(always)]
fn either<L: Lanes>(a: L, b: L, yes: &Ball<L>, no: &Ball<L>) -> Ball<L> {
    Ball {
        center: choose(a, b, &yes.center, &no.center),
        radius: a.if_below(b, yes.radius, no.radius),
    }
}

impl<L: Lanes> Fraction<L> {
    /// x − a less this fraction.
    #[inline(always)]
    fn pivot(&self, x: &Ball<L>, a: &Ball<f64>) -> Self {
        let (a, Dual { value, slope }) = (spread(x, a), &self.on_disk);
        let slope = slope.negated().plus(&x.lift(Complex64::ONE));
        Self {
            at_center: Ball::point(x.center).plus(&a.negated()).plus(&self.at_center.negated()),
            on_disk: Dual { value: x.plus(&a.negated()).plus(&value.negated()), slope },
        }
    }

    /// Takes in one more row, in the lanes where `low < high`.
    #[inline(always)]
    fn extend(&mut self, x: &Ball<L>, [a, coupling]: [&Ball<f64>; 2], [low, high]: [L; 2]) {
        let (Self { at_center, on_disk }, coupling) = (self.pivot(x, a), spread(x, coupling));
        let value = quotient(&coupling, &on_disk.value);
        let slope = quotient(
            &value.negated().times_plus(&on_disk.slope, &x.lift(Complex64::ZERO)),
            &on_disk.value,
        );
        self.at_center = either(low, high, &quotient(&coupling, &at_center), &self.at_center);
        self.on_disk.value = either(low, high, &value, &self.on_disk.value);
        self.on_disk.slope = either(low, high, &slope, &self.on_disk.slope);
    }
}

impl Kernel for Bounds<'_> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        let Self { rows, disks } = self;
        for disks in disks.chunks_mut(L::WIDTH) {
            checkpoint(100 * rows.len() as u64);
            let center = Complex::new(
                load(&zero, disks, |it| it.ball.center.re),
                load(&zero, disks, |it| it.ball.center.im),
            );
            let (x, twist) = (
                Ball { center, radius: load(&zero, disks, |it| it.ball.radius) },
                load(&zero, disks, |it| it.twist),
            );
            let none = x.lift(Complex64::ZERO);
            let mut upper =
                Fraction { at_center: none, on_disk: Dual { value: none, slope: none } };
            let mut lower = upper.clone();
            for (row, [a, coupling]) in
                rows.iter().enumerate().take(disks[disks.len() - 1].twist as usize)
            {
                upper.extend(&x, [a, coupling], [zero.splat(row as f64), twist]);
            }
            for row in (disks[0].twist as usize + 1..rows.len()).rev() {
                lower.extend(
                    &x,
                    [&rows[row][0], &rows[row - 1][1]],
                    [twist, zero.splat(row as f64)],
                );
            }
            let entry = |it: &Twisted| rows[it.twist as usize][0];
            let center = Complex::new(
                load(&zero, disks, |it| entry(it).center.re),
                load(&zero, disks, |it| entry(it).center.im),
            );
            let a = Ball { center, radius: load(&zero, disks, |it| entry(it).radius) };
            let value = Ball::point(x.center)
                .plus(&a.plus(&upper.at_center).plus(&lower.at_center).negated());
            let slope = x
                .lift(Complex64::ONE)
                .plus(&upper.on_disk.slope.plus(&lower.on_disk.slope).negated());
            store(&value.quotient_above(&slope), disks, |it| &mut it.bound);
        }
    }
}
