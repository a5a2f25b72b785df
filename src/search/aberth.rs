//! The iteration of Ehrlich and Aberth: Newton's method for all roots at once, where each point is
//! repelled by the others. A round costs O(d²), and convergence to simple roots is cubic.

use crate::arithmetic::{
    Algebra, ComplexOps, Dual, Kernel, Lanes, MAX_WIDTH, ROUNDOFF, choose, load, power_of_two,
    store_complex,
};
use crate::enclosure::{Horner, PAIR_WORK, Problem, Sample};
use crate::support::{Disk, Halt, Meter, Resources};
use num_complex::{Complex, Complex64};
use std::sync::OnceLock;

/// No point moves farther out than this, so that squared distances stay in range.
const MAX_SIZE: f64 = power_of_two(199);
/// A task is about this many pairs of points.
const TASK_PAIRS: usize = 1 << 16;

/// What the iteration needs to know of a polynomial.
pub trait Sampler: Sync {
    /// Must be `#[inline(always)]`.
    fn sample<L: Lanes>(&self, z: Complex<L>) -> Sample<L>;

    /// Books `count` samples, unless the run has to stop.
    fn charge(&self, meter: &Meter, count: usize) -> Result<(), Halt> {
        meter.charge(count)
    }
}

impl Sampler for Horner {
    #[inline(always)]
    fn sample<L: Lanes>(&self, z: Complex<L>) -> Sample<L> {
        self.sample(z)
    }
}

/// Any polynomial, in coordinates in which its root disk is the unit disk.
pub struct InRootDisk<'a> {
    problem: &'a Problem<'a>,
    stop: OnceLock<Halt>,
    disk: Disk,
}

impl<'a> InRootDisk<'a> {
    pub fn new(problem: &'a Problem<'a>) -> Self {
        Self { problem, stop: OnceLock::new(), disk: problem.root_disk() }
    }

    /// The point that has these coordinates.
    pub fn point(&self, z: Complex64) -> Complex64 {
        self.disk.center + z * self.disk.radius
    }

    #[inline(never)]
    fn replace_by_ratios(&self, points: &mut [Complex64]) {
        let true_points: Vec<_> = points.iter().map(|&z| self.point(z)).collect();
        if let Err(reason) = self.problem.ratios(&true_points, points) {
            self.stop.get_or_init(|| reason);
        }
        points.iter_mut().for_each(|ratio| *ratio /= self.disk.radius);
    }
}

impl Sampler for InRootDisk<'_> {
    #[inline(always)]
    fn sample<L: Lanes>(&self, z: Complex<L>) -> Sample<L> {
        let mut points = [Complex64::ZERO; MAX_WIDTH];
        store_complex(&z, &mut points[..L::WIDTH]);
        self.replace_by_ratios(&mut points[..L::WIDTH]);
        let value = crate::arithmetic::load_complex(&z.re, &points[..L::WIDTH]);
        // The noise is not known. From here on plain Newton steps do as well.
        Sample { p: Dual { value, slope: z.lift(Complex64::ONE) }, noise: z.taxicab().by(1e-12) }
    }

    fn charge(&self, meter: &Meter, _: usize) -> Result<(), Halt> {
        self.stop.get().map_or_else(|| meter.charge(0), |halt| Err(halt.clone()))
    }
}

#[derive(Clone, Copy)]
struct Mover {
    index: usize,
    point: Complex64,
    is_done: bool,
}

/// Moves the first `moving` of the `points`, of which there is one for each root, until they
/// converge or sink in noise, or for `max_rounds` rounds. Each round reads only the positions of
/// the last one, so the result does not depend on threads.
pub fn iterate(
    resources: Resources,
    sampler: &impl Sampler,
    points: &mut [Complex64],
    moving: usize,
    max_rounds: usize,
) -> Result<(), Halt> {
    let start = |(index, &point)| Mover { index, point, is_done: false };
    let mut movers: Vec<_> = points[..moving].iter().enumerate().map(start).collect();
    let task_size = (TASK_PAIRS / points.len().max(1) + 1).next_multiple_of(MAX_WIDTH);
    for _ in 0..max_rounds {
        resources.workers.try_chunks(&mut movers, task_size, |movers| {
            resources.meter.spend(PAIR_WORK * (movers.len() * points.len()) as u64)?;
            sampler.charge(resources.meter, movers.len())?;
            resources.backend.run(Round { sampler, points, movers });
            Ok::<_, Halt>(())
        })?;
        movers.retain(|mover| {
            points[mover.index] = mover.point;
            !mover.is_done
        });
        if movers.is_empty() {
            break;
        }
    }
    Ok(())
}

struct Round<'a, S> {
    sampler: &'a S,
    points: &'a [Complex64],
    movers: &'a mut [Mover],
}

/// Σ 1/(z − w) over the points w other than z.
#[inline(always)]
pub(super) fn repulsion<L: Lanes>(z: Complex<L>, points: &[Complex64]) -> Complex<L> {
    let mut sum = z.lift(Complex64::ZERO);
    for &point in points {
        sum = add_repulsion(sum, z.minus(&z.lift(point)));
    }
    sum.mirrored()
}

/// The sum plus the conjugate of 1/`offset`.
#[inline(always)]
pub fn add_repulsion<L: Lanes>(sum: Complex<L>, offset: Complex<L>) -> Complex<L> {
    // The floor makes the term of a point with itself 0 and not NaN.
    let floor = sum.re.splat(power_of_two(-1000));
    let square = offset.re.multiply_add(offset.re, offset.im.multiply_add(offset.im, floor));
    let weight = square.splat(1.0) / square;
    Complex::new(offset.re.multiply_add(weight, sum.re), offset.im.multiply_add(weight, sum.im))
}

impl<S: Sampler> Kernel for Round<'_, S> {
    type Output = ();

    #[inline(always)]
    fn run<L: Lanes>(self, zero: L) {
        for movers in self.movers.chunks_mut(L::WIDTH) {
            let z = Complex::new(
                load(&zero, movers, |m| m.point.re),
                load(&zero, movers, |m| m.point.im),
            );
            let (Sample { p, noise }, sum) = (self.sampler.sample(z), repulsion(z, self.points));
            let step = p.value.over(&p.value.negated().times_plus(&sum, &p.slope));
            let (length, size, next) = (step.taxicab(), z.taxicab(), z.minus(&step));

            // A step that is all noise is taken only if it is short.
            let is_signal = noise.below(p.value.taxicab());
            let limit = L::select(is_signal, zero.splat(MAX_SIZE), size.by(1e-9));
            // The next step would be at most about length²·|Σ 1/(z − α)|.
            let bend = sum.taxicab().multiply_add(size, zero.splat(self.points.len() as f64));
            let is_far = (size * size).by(ROUNDOFF / 16.0).below(length * length * bend);
            let goes_on = L::bits(is_signal & length.below(limit) & is_far);

            let mut ends = [Complex64::ZERO; MAX_WIDTH];
            store_complex(&choose(length, limit, &next, &z), &mut ends[..L::WIDTH]);
            for (lane, mover) in movers.iter_mut().enumerate() {
                (mover.point, mover.is_done) = (ends[lane], goes_on >> lane & 1 == 0);
            }
        }
    }
}
