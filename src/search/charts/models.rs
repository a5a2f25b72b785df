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
/// A model in `f64` is searched if its error is below this share of its size. Worse ones prove little.
const PLAIN_BLUR: f64 = 1e-5;
/// And any model only if its error is below this share of its values at the corners of its cell.
const CORNER_BLUR: f64 = 1e-2;
/// A model is steep if such a value is below this share of its size. Rounding then hides its roots.
const STEEP: f64 = 1e-10;
/// A plain model has too few orders to be steep. If its error is below this share of its size, it is taken on trust.
const EXACT: f64 = 1e-9;
/// A root was a false one, from rounding in the division by others, if Newton's last step is longer than this.
const SETTLED: f64 = 1e-5;
/// Two roots that are nearer than this may be one that was found twice.
const CROWDED: f64 = 1e-6;
/// The second is then moved by this, so that a search in more bits starts from two points.
const NUDGE: Complex64 = Complex64::new(0.6e-7, 0.8e-7);

/// A chart that could not be searched, or whose search may have missed roots.
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    pub row: usize,
    /// Its error, as a share of its least values.
    pub blur: f64,
    /// Whether it varies too much in its cell, however exact it is.
    pub is_steep: bool,
}

/// What the models of some charts show.
#[derive(Default)]
pub struct Sighting {
    /// The roots, as points z.
    pub points: Vec<Complex64>,
    /// The row of the chart of each.
    pub rows: Vec<usize>,
    /// The rows that have two roots which `f64` may not have told apart.
    pub crowded: Vec<usize>,
    pub doubts: Vec<Doubt>,
}

/// Searches the charts in those rows. They are plain if they were computed in `f64`.
pub fn search(
    backend: Backend,
    charts: &Charts<f64>,
    ring: &Ring,
    rows: &[usize],
    is_plain: bool,
) -> Sighting {
    backend.run(Models { charts, ring, rows, error: charts.error(), is_plain })
}

struct Models<'a> {
    charts: &'a Charts<'a, f64>,
    ring: &'a Ring,
    rows: &'a [usize],
    error: f64,
    is_plain: bool,
}

impl Models<'_> {
    /// The least modulus of each model at the corners of its cell.
    #[inline(always)]
    fn floor<L: Lanes>(&self, whole: &[Complex<L>], corners: &[Complex64; 4]) -> L {
        let origin = whole[0].lift(Complex64::ZERO);
        let (mut values, mut points) = ([origin; 4], [origin; 4]);
        for (point, &corner) in points.iter_mut().zip(corners) {
            *point = origin.lift(corner);
        }
        for coefficient in whole.iter().rev() {
            for (value, point) in values.iter_mut().zip(&points) {
                *value = value.times_plus(point, coefficient);
            }
        }
        let [a, b, c, d] = values;
        a.taxicab().at_most(b.taxicab()).at_most(c.taxicab()).at_most(d.taxicab())
    }

    /// What speaks against searching a model of that size, with that least value at a corner.
    #[inline(always)]
    fn doubt(&self, row: usize, size: f64, floor: f64) -> Option<Doubt> {
        let is_steep = !self.is_plain && floor < STEEP * size;
        let is_sharp =
            self.error < CORNER_BLUR * floor && !(self.is_plain && self.error > PLAIN_BLUR * size);
        (is_steep || !is_sharp).then(|| Doubt { row, blur: self.error / floor, is_steep })
    }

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

/// The points after Newton's method, in the lanes where `wanted` is positive, and the lengths of their last steps.
#[inline(always)]
fn polished<L: Lanes>(p: &[Complex<L>], mut w: Complex<L>, wanted: L) -> (Complex<L>, L) {
    let (origin, mut length) = (w.lift(Complex64::ZERO), wanted);
    for _ in 0..NEWTON.0 {
        let (mut value, mut slope) = (origin, origin);
        for coefficient in p.iter().rev() {
            slope = slope.times_plus(&w, &value);
            value = value.times_plus(&w, coefficient);
        }
        let step = value.over(&slope);
        length = step.taxicab();
        w = choose(length, wanted.splat(LONGEST_POLISH), &w.minus(&step), &w);
        if L::bits(origin.re.below(wanted) & wanted.splat(NEWTON.1).below(length)) == 0 {
            break;
        }
    }
    (w, length)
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
        let (mut floors, Ring { half_width, cells, reach, .. }) = ([0.0; MAX_WIDTH], *self.ring);
        let corner = |x: f64, y: f64| {
            (Complex64::new(x * half_width, y * PI / cells as f64).exp() - 1.0) / reach
        };
        let corners = [corner(-1.0, -1.0), corner(-1.0, 1.0), corner(1.0, -1.0), corner(1.0, 1.0)];
        for group in self.rows.chunks(L::WIDTH) {
            let size = self.gather(zero, group, (&mut whole, &mut short));
            let is_exact = self.is_plain && !size.any_below(zero.splat(self.error / EXACT));
            let floor = if is_exact { size } else { self.floor(&whole, &corners) };
            size.store(&mut sizes);
            floor.store(&mut floors);
            let mut is_counted = false;
            for (lane, &row) in group.iter().enumerate() {
                if let Some(doubt) = self.doubt(row, sizes[lane], floors[lane]) {
                    sighting.doubts.push(doubt);
                    continue;
                }
                if !std::mem::replace(&mut is_counted, true) {
                    count_roots(&mut short).store(&mut lanes);
                }
                if lanes[lane] > 0.0 {
                    rows.push(row);
                    counts.push(lanes[lane]);
                }
            }
        }

        let width = 2.0 * self.ring.half_width * (1.0 + OVERLAP);
        let cell =
            ((-width).exp()..width.exp(), (PI / self.ring.cells as f64 * (1.0 + OVERLAP)).tan());
        let (one, mut points) = (zero.splat(1.0), [Complex64::ZERO; MAX_WIDTH]);
        let mut earlier: Vec<Complex<L>> = Vec::new();
        // Charts with equal counts share a vector, and end together.
        for group in order_by_key(counts.clone(), &|a, b| a.cmp(&b)).chunks(L::WIDTH) {
            let members: [_; MAX_WIDTH] =
                std::array::from_fn(|lane| rows[group[lane.min(group.len() - 1)]]);
            let size = self.gather(zero, &members[..group.len()], (&mut whole, &mut short));
            let mut wanted =
                zero.gather(|lane| group.get(lane).map_or(0.0, |&index| counts[index]));
            let mut unsettled = 0;
            earlier.clear();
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
                let ((w, step), mut gap) = (polished(&whole, w, inside), one);
                unsettled |= L::bits(zero.below(inside) & !step.below(zero.splat(SETTLED)));
                for other in &earlier {
                    gap = gap.at_most(w.minus(other).taxicab());
                }
                earlier.push(w);
                let crowded = L::bits(gap.below(zero.splat(CROWDED)));
                store_complex(&w, &mut points[..L::WIDTH]);
                let found = L::bits(zero.below(inside));
                for (lane, (&row, &w)) in members.iter().zip(&points).enumerate() {
                    if found >> lane & 1 == 1 && self.is_in_cell(w, &cell) {
                        let (center, mut w) = (self.charts.center(row), w);
                        if crowded >> lane & 1 == 1 {
                            sighting.crowded.push(row);
                            w += NUDGE * round as f64;
                        }
                        sighting.points.push(center + center * (w * self.ring.reach));
                        sighting.rows.push(row);
                    }
                }
            }
            let is_trusted = zero
                .splat(if self.is_plain { self.error / EXACT } else { f64::INFINITY })
                .below(size);
            unsettled = (unsettled | L::bits(zero.below(wanted))) & !L::bits(is_trusted);
            size.store(&mut sizes);
            for lane in (0..group.len()).filter(|lane| unsettled >> lane & 1 == 1) {
                let (row, blur) = (members[lane], self.error / sizes[lane]);
                sighting.doubts.push(Doubt { row, blur, is_steep: !self.is_plain });
            }
        }
        sighting
    }
}
