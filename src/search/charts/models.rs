//! Finds the roots of the model of each chart in its cell. Each lane works on a chart of its own.
//!
//! The test of Schur and Cohn counts the roots in the unit disk, which settles the many charts that have none.
//! In the others Laguerre's method finds one root after another, and each is divided out.

use super::rings::Ring;
use crate::arithmetic::{
    Algebra, Backend, ComplexOps, Kernel, Lanes, MAX_WIDTH, choose, store_complex,
};
use crate::enclosure::charts::Charts;
use crate::support::order_by_key;
use num_complex::{Complex, Complex64};
use std::f64::consts::PI;
use std::ops::Range;

/// The search leaves out the highest orders, while they add up to less than this multiple of the error of a
/// model. That multiple is kept within these shares of its size.
const TRIM: (f64, Range<f64>) = (1e3, 1e-13..1e-8);
/// Cells overlap by this share of their size, so that no root is lost between two.
const OVERLAP: f64 = 0.003;
/// A root is surely one of those that were counted if its squared modulus is below this.
const COUNTED: f64 = 0.99999;
/// So many roots outside the disk may be found before a chart is given up.
const EXTRA_ROOTS: usize = 12;
/// The powers that give first guesses, in turn.
const POWERS: Range<usize> = 13..16;
/// The most steps of Laguerre's method, and the step that ends it. It converges cubically.
const LAGUERRE: (usize, f64) = (24, 3e-4);
/// Every so many steps, one is turned and shortened. That breaks cycles.
const KICK: (usize, Complex64) = (6, Complex64::new(0.5, 0.3));
/// The most steps of Newton's method on the whole model, and the step that ends it.
const NEWTON: (usize, f64) = (4, 1e-8);
/// A longer step of Newton's method has left a close pair of roots, and is not taken.
const LONGEST_POLISH: f64 = 0.01;

/// What the models of some charts show.
#[derive(Default)]
pub struct Sighting {
    /// The roots, as points z.
    pub points: Vec<Complex64>,
    /// The row of the chart of each.
    pub rows: Vec<usize>,
    /// The rows whose models are too inexact to be searched.
    pub blurred: Vec<usize>,
    /// The largest error of those models, as a share of their size.
    pub blur: f64,
}

/// Searches the charts in those rows whose error is below `blur` times their size.
pub fn search(
    backend: Backend,
    charts: &Charts<f64>,
    ring: &Ring,
    rows: &[usize],
    blur: f64,
) -> Sighting {
    backend.run(Models { charts, ring, rows, error: charts.error(), blur })
}

struct Models<'a> {
    charts: &'a Charts<'a, f64>,
    ring: &'a Ring,
    rows: &'a [usize],
    error: f64,
    blur: f64,
}

impl Models<'_> {
    /// Puts the models of the rows in `whole`, and their significant orders in `short`. Returns their sizes.
    #[inline(always)]
    fn gather<L: Lanes>(
        &self,
        zero: L,
        rows: &[usize],
        (whole, short): (&mut Vec<Complex<L>>, &mut Vec<Complex<L>>),
    ) -> L {
        let (orders, mut size) = (self.charts.layout().orders, zero);
        let lanes: [_; MAX_WIDTH] =
            std::array::from_fn(|lane| self.charts.row(rows[lane.min(rows.len() - 1)]));
        whole.clear();
        for order in 0..orders {
            let re = zero.gather(|lane| lanes[lane][order]);
            let coefficient = Complex::new(re, zero.gather(|lane| lanes[lane][orders + order]));
            size = size + coefficient.taxicab();
            whole.push(coefficient);
        }
        let (mut length, mut rest) = (orders, whole[orders - 1].taxicab());
        let trim = zero
            .splat(TRIM.0 * self.error)
            .at_least(size.by(TRIM.1.start))
            .at_most(size.by(TRIM.1.end));
        while length > 2 && !trim.any_below(rest) {
            length -= 1;
            rest = rest + whole[length - 1].taxicab();
        }
        short.clear();
        short.extend_from_slice(&whole[..length]);
        size
    }

    fn is_in_cell(&self, w: Complex64, (radii, slope): &(Range<f64>, f64)) -> bool {
        let quotient = 1.0 + w * self.ring.reach;
        radii.contains(&quotient.norm_sqr()) && quotient.im.abs() < slope * quotient.re
    }
}

/// The number of roots in the unit disk. It overwrites the polynomial.
#[inline(always)]
fn count_roots<L: Lanes>(p: &mut [Complex<L>]) -> L {
    let (mut count, one) = (p[0].re.splat(0.0), p[0].re.splat(1.0));
    let mut sign = one;
    for degree in (1..p.len()).rev() {
        // Less a multiple of its reflection, p loses a degree. Its roots change sides if that is the larger.
        let factor = p[degree].over(&p[0].mirrored()).negated();
        let is_flipped = one.below(factor.norm_squared());
        count = L::select(is_flipped, sign.multiply_add(one.splat(degree as f64), count), count);
        sign = L::select(is_flipped, -sign, sign);
        for low in 0..=degree / 2 {
            let (a, b) = (p[low], p[degree - low]);
            p[low] = factor.times_plus(&b.mirrored(), &a);
            p[degree - low] = factor.times_plus(&a.mirrored(), &b);
        }
    }
    count
}

/// One of the square roots.
#[inline(always)]
fn square_root<L: Lanes>(z: Complex<L>) -> Complex<L> {
    let large = (z.norm_squared().root() + z.re.absolute())
        .multiply_add(z.re.splat(0.5), z.re.underflow())
        .root();
    let small = z.im / large.doubled();
    choose(z.re, z.re.splat(0.0), &Complex::new(small, large), &Complex::new(large, small))
}

/// About the root that is nearest to 0, by Bernoulli's method: the quotient of two power sums of the
/// reciprocal roots. From 0 itself Laguerre's method would run downhill, and miss the roots that lie uphill.
#[inline(always)]
fn first_guess<L: Lanes>(p: &[Complex<L>], power: usize) -> Complex<L> {
    let (origin, power) = (p[0].lift(Complex64::ZERO), power.min(p.len() - 1));
    let (mut sums, factor) = ([origin; POWERS.end], origin.lift(-Complex64::ONE).over(&p[0]));
    // Newton's identities. The sum for the power 0 is not used in them, and is right for a degree of 1.
    sums[0] = origin.lift(Complex64::ONE);
    for k in 1..=power {
        let mut sum = p[k].times_real(&origin.re.splat(k as f64));
        for i in (1..k).rev() {
            sum = p[i].times_plus(&sums[k - i], &sum);
        }
        sums[k] = sum.times(&factor);
    }
    let guess = sums[power - 1].over(&sums[power]);
    let (size, one) = (guess.norm_squared().root(), origin.re.splat(1.0));
    let guess = guess.times_real(&(one / size.at_least(one)));
    choose(size, one.splat(f64::INFINITY), &guess, &origin)
}

/// A root in each lane where `wanted` is positive, from `w` on.
#[inline(always)]
fn laguerre<L: Lanes>(p: &[Complex<L>], mut w: Complex<L>, wanted: L) -> Complex<L> {
    let (origin, degree) = (p[0].lift(Complex64::ZERO), (p.len() - 1) as f64);
    let (zero, one) = (origin.re, origin.re.splat(1.0));
    for round in 1..=LAGUERRE.0 {
        let (mut value, mut slope, mut half_bend) = (origin, origin, origin);
        for coefficient in p.iter().rev() {
            half_bend = half_bend.times_plus(&w, &slope);
            slope = slope.times_plus(&w, &value);
            value = value.times_plus(&w, coefficient);
        }
        let bend = value.times(&half_bend).times_real(&zero.splat(-2.0 * degree * (degree - 1.0)));
        let root = square_root(slope.times_real(&zero.splat(degree - 1.0)).square_plus(&bend));
        let agreement = root.re.multiply_add(slope.re, root.im * slope.im);
        let divisor = slope.plus(&choose(agreement, zero, &root.negated(), &root));
        let mut step = value.times_real(&zero.splat(degree)).over(&divisor);
        let length = step.taxicab();
        step = step.times_real(&(one / length.at_least(one)));
        if round.is_multiple_of(KICK.0) {
            step = choose(length, zero.splat(LAGUERRE.1), &step, &step.times(&w.lift(KICK.1)));
        }
        w = w.minus(&step);
        if L::bits(zero.below(wanted) & zero.splat(LAGUERRE.1).below(length)) == 0 {
            break;
        }
    }
    w
}

/// The points after Newton's method, in the lanes where `wanted` is positive.
#[inline(always)]
fn polished<L: Lanes>(p: &[Complex<L>], mut w: Complex<L>, wanted: L) -> Complex<L> {
    let origin = w.lift(Complex64::ZERO);
    for _ in 0..NEWTON.0 {
        let (mut value, mut slope) = (origin, origin);
        for coefficient in p.iter().rev() {
            slope = slope.times_plus(&w, &value);
            value = value.times_plus(&w, coefficient);
        }
        let step = value.over(&slope);
        w = choose(step.taxicab(), wanted.splat(LONGEST_POLISH), &w.minus(&step), &w);
        if L::bits(origin.re.below(wanted) & wanted.splat(NEWTON.1).below(step.taxicab())) == 0 {
            break;
        }
    }
    w
}

/// Divides the polynomial by its factor for that root.
#[inline(always)]
fn deflate<L: Lanes>(p: &mut Vec<Complex<L>>, root: Complex<L>) {
    let mut carry = root.lift(Complex64::ZERO);
    for coefficient in p.iter_mut().rev() {
        let next = carry.times_plus(&root, coefficient);
        (*coefficient, carry) = (carry, next);
    }
    p.pop();
}

impl Kernel for Models<'_> {
    type Output = Sighting;
    const INTERLEAVE: bool = true;

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) -> Sighting {
        let (mut whole, mut short, mut sighting) = (Vec::new(), Vec::new(), Sighting::default());
        let (mut rows, mut counts) = (Vec::new(), Vec::new());
        let (mut lanes, mut sizes) = ([0.0; MAX_WIDTH], [0.0; MAX_WIDTH]);
        for group in self.rows.chunks(L::WIDTH) {
            let size = self.gather(zero, group, (&mut whole, &mut short));
            let sharp = L::bits(zero.splat(self.error / self.blur).below(size));
            size.store(&mut sizes);
            if sharp != 0 {
                count_roots(&mut short).store(&mut lanes);
            }
            for (lane, &row) in group.iter().enumerate() {
                if sharp >> lane & 1 == 0 {
                    sighting.blurred.push(row);
                    sighting.blur = sighting.blur.max(self.error / sizes[lane]);
                } else if lanes[lane] > 0.0 {
                    rows.push(row);
                    counts.push(lanes[lane]);
                }
            }
        }

        let width = 2.0 * self.ring.half_width * (1.0 + OVERLAP);
        let cell =
            ((-width).exp()..width.exp(), (PI / self.ring.cells as f64 * (1.0 + OVERLAP)).tan());
        let (one, mut points) = (zero.splat(1.0), [Complex64::ZERO; MAX_WIDTH]);
        // Charts with equal counts share a vector, and end together.
        for group in order_by_key(counts.clone(), &|a, b| a.cmp(&b)).chunks(L::WIDTH) {
            let members: [_; MAX_WIDTH] =
                std::array::from_fn(|lane| rows[group[lane.min(group.len() - 1)]]);
            self.gather(zero, &members[..group.len()], (&mut whole, &mut short));
            let mut wanted =
                zero.gather(|lane| group.get(lane).map_or(0.0, |&index| counts[index]));
            for round in 0..counts[group[group.len() - 1]] as usize + EXTRA_ROOTS {
                if short.len() < 2 || !zero.any_below(wanted) {
                    break;
                }
                let w = laguerre(
                    &short,
                    first_guess(&short, POWERS.start + round % POWERS.len()),
                    wanted,
                );
                deflate(&mut short, w);
                let inside = w.norm_squared().if_below(one, wanted, zero);
                wanted = w.norm_squared().if_below(zero.splat(COUNTED), wanted - one, wanted);
                store_complex(&polished(&whole, w, inside), &mut points[..L::WIDTH]);
                let found = L::bits(zero.below(inside));
                for (lane, (&row, &w)) in members.iter().zip(&points).enumerate() {
                    if found >> lane & 1 == 1 && self.is_in_cell(w, &cell) {
                        let center = self.charts.center(row);
                        sighting.points.push(center + center * (w * self.ring.reach));
                        sighting.rows.push(row);
                    }
                }
            }
        }
        sighting
    }
}
