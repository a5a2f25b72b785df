//! The sweep: follow the Newton flow in from a circle, and split orbits as late as possible.
//!
//! In the coordinate w = log p(z), Newton's flow moves straight to Re w = −∞, and every root
//! attracts a total width 2π of Im w. Each orbit stands for a strip of Im w. It takes long steps
//! while p/p′ is smooth, and halves its strip when the steps get shorter than the strip is wide.
//! Orbits know nothing of each other, so the points found do not depend on lanes or threads.

mod ends;
mod inflow;
mod orbit;
mod pilot;
mod pool;

pub use inflow::sweep_inside;
pub use pilot::most_care;

use super::{Contour, Known, Log, Proposal, Ratios, Search, polish};
use crate::arithmetic::{Backend, Precision, Scalar, converted, nearest};
use crate::enclosure::{Problem, Tier};
use crate::support::{Disk, Halt, StopReason, Workers, order_by_key, permute};
use num_complex::{Complex, Complex64};
use orbit::Orbit;
use pool::{Pool, Rules, Traveller, Window};
use std::f64::consts::{PI, TAU};
use std::ops::Range;

/// The seeds are on the first of these multiples of the root disk on which p/p′ is finite. A
/// black box may overflow on the larger ones.
const CIRCLE_FACTORS: [f64; 5] = [4.0, 1.8, 1.25, 1.06, 1.012];
/// The usual number of final orbits for each root. It misses about one root in two thousand.
const ORBITS_PER_ROOT: f64 = 2.25;
/// There are at least this many seeds, and fewer than twice as many, if the degree allows.
const SEEDS: f64 = 64.0;
/// A task starts from orbits that will each split into at most this many.
const MAX_OFFSPRING: f64 = 128.0;
/// The most final orbits in one task. Its queue then stays in the second-level cache.
const MAX_TASK: f64 = 8192.0;
/// So many tasks are prepared together. It is fixed, so that the evaluations do not depend on threads.
pub const BLOCK: u64 = 8;

/// What a sweep looks for.
#[derive(Clone, Copy, Debug)]
pub struct SweepPlan {
    /// The expected number of roots.
    pub count: u64,
    pub disk: Disk,
    /// Whether to sweep only the upper half, because the polynomial is real.
    pub upper_half: bool,
    /// The number of final orbits for each root.
    pub orbits_per_root: f64,
    /// Where in its strip each seed lies, from 0 to 1. Another value gives other orbits.
    pub offset: f64,
    /// Above 1, orbits take shorter steps, and so stray less from their strips. At 1, a pilot may raise it.
    pub care: f64,
    /// Tasks are made small enough for there to be about this many, at least.
    pub least_tasks: u64,
    /// Whether it follows the polynomial of the missing roots, and not p itself.
    pub is_deflated: bool,
    pub precision: Precision,
}

impl SweepPlan {
    /// The sweep for all roots of a polynomial that has so many.
    pub fn for_all(problem: &Problem, count: u64) -> Self {
        Self {
            count,
            disk: problem.root_disk(),
            upper_half: problem.is_real,
            orbits_per_root: ORBITS_PER_ROOT,
            offset: 0.5,
            care: 1.0,
            least_tasks: 0,
            is_deflated: false,
            precision: Precision::DOUBLE,
        }
    }

    /// Every field, as numbers that mean the same in every build. A store names work by them.
    pub fn words(&self) -> [u64; 11] {
        let Self {
            count,
            disk,
            upper_half,
            orbits_per_root,
            offset,
            care,
            least_tasks,
            is_deflated,
            precision,
        } = *self;
        let [re, im, radius, orbits, offset, care] =
            [disk.center.re, disk.center.im, disk.radius, orbits_per_root, offset, care]
                .map(f64::to_bits);
        let (half, deflated, bits) =
            (upper_half.into(), is_deflated.into(), precision.bits().into());
        [count, re, im, radius, half, orbits, offset, care, least_tasks, deflated, bits]
    }
}

/// The work of dividing so many known roots out at one point. Far groups of them count as one.
pub fn deflation_work(known: u64) -> u64 {
    known.min(400)
}

/// The search that proposes one sweep.
pub struct FlowSearch<'a> {
    problem: &'a Problem<'a>,
    plan: Option<SweepPlan>,
}

impl<'a> FlowSearch<'a> {
    pub fn new(problem: &'a Problem<'a>, plan: SweepPlan) -> Self {
        Self { problem, plan: Some(plan) }
    }
}

impl<T: Tier> Search<T> for FlowSearch<'_> {
    fn propose<'a>(
        &'a mut self,
        known: &'a dyn Known<T>,
        _: &mut dyn Log,
    ) -> Result<Option<Proposal<'a, T>>, Halt> {
        let (problem, Some(plan)) = (self.problem, self.plan.take()) else { return Ok(None) };
        let deflate = plan.is_deflated.then(|| known.deflation());
        let work = deflation_work(known.count());
        let ratios = move |points: &[Complex<T>], out: &mut [Complex<T>]| {
            problem.ratios(points, out)?;
            let Some(deflate) = &deflate else { return Ok(()) };
            problem.meter.spend(work * points.len() as u64).and_then(|()| deflate(points, out))
        };
        Ok(Some(Proposal::Sweep(Sweep::new(Box::new(ratios), plan, problem.backend)?)))
    }
}

/// Orbits that are followed to their ends together.
pub struct Task<T>(Vec<Traveller<T>>);

/// A sweep, cut into tasks. Each is a subtree of orbits, and can be done alone, at any time.
pub struct Sweep<'a, T> {
    ratios: Box<Ratios<'a, T>>,
    plan: SweepPlan,
    rules: Rules,
    seeds: Vec<Traveller<T>>,
    /// The number of final orbits of a seed.
    per_seed: u64,
    /// The number of final orbits of a task.
    per_task: u64,
    /// The number of final orbits of each orbit that a task starts from.
    offspring: f64,
}

impl<'a, T: Scalar> Sweep<'a, T> {
    /// Seeds the orbits.
    pub fn new(
        ratios: Box<Ratios<'a, T>>,
        plan: SweepPlan,
        backend: Backend,
    ) -> Result<Self, Halt> {
        let contour = seed_contour(&*ratios, &plan)?;
        // If the circle misses roots, or the degree is wrong, sweep for those that are there.
        let count = contour.count().re.round().min(2.0 * plan.count as f64);
        let orbits = (count * plan.orbits_per_root).max(4.0);
        let binade = |x: f64| x.log2().floor().max(0.0).exp2();
        let per_seed = binade(orbits / SEEDS);
        let seed_count = (orbits / per_seed / 2.0).ceil() * 2.0;
        let rules = Rules::new(contour.circle, TAU * count / seed_count / per_seed, backend);
        let seeded = |care| {
            seeds(&*ratios, &contour, &SweepPlan { care, ..plan }, &rules, seed_count, per_seed)
        };
        let mut seeds = if count >= 1.0 { seeded(plan.care)? } else { Vec::new() };
        if plan.care == 1.0 && !plan.is_deflated {
            let orbits = seeds.len() as u64 * per_seed as u64;
            let care =
                pilot::needed_care(&*ratios, rules, &seeds, orbits)?.min(most_care(plan.count));
            if care > 1.0 {
                seeds = seeded(care)?;
            }
        }
        let most = orbits / plan.least_tasks.max(1) as f64;
        let per_task = binade((orbits / 32.0).clamp(64.0, MAX_TASK).min(most));
        let offspring = binade((orbits / 256.0).min(MAX_OFFSPRING).min(per_task));
        let (per_seed, per_task) = (per_seed as u64, per_task as u64);
        Ok(Self { ratios, plan, rules, seeds, per_seed, per_task, offspring })
    }

    pub fn plan(&self) -> &SweepPlan {
        &self.plan
    }

    /// The number of final orbits.
    pub fn orbits(&self) -> u64 {
        self.seeds.len() as u64 * self.per_seed
    }

    /// The number of tasks.
    pub fn tasks(&self) -> u64 {
        self.orbits().div_ceil(self.per_task)
    }

    /// Follows the wide orbits that lead to the tasks with these numbers. Tasks whose orbits are all
    /// lost are left out.
    pub fn prepare(&self, tasks: Range<u64>, workers: Workers) -> Result<Vec<Task<T>>, Halt> {
        let block = |task: u64| {
            let (start, end) = (task * self.per_task, tasks.end.min(task + BLOCK) * self.per_task);
            let window = Some(Window { start, length: end - start, period: u64::MAX });
            let park_width = 1.5 * self.offspring * self.rules.final_width;
            let rules = Rules { window, park_width, ..self.rules };
            let mut parked = Pool::new(rules, self.seeds.clone()).run(&*self.ratios)?.parked;
            // An orbit that ended while it was wide may have been seen by several blocks.
            parked.retain(|orbit| orbit.first >= start);
            // Neighbours in Im w often end at one root.
            let keys = parked.iter().map(|orbit| orbit.first as f64).collect();
            permute(&mut parked, order_by_key(keys, &|a, b| a.cmp(&b)));
            let groups = parked.chunk_by(|a, b| a.first / self.per_task == b.first / self.per_task);
            Ok::<_, Halt>(groups.map(|orbits| Task(orbits.to_vec())).collect::<Vec<_>>())
        };
        let mut prepared = Vec::new();
        for tasks in workers.map(tasks.clone().step_by(BLOCK as usize).collect(), block) {
            prepared.append(&mut tasks?);
        }
        Ok(prepared)
    }

    /// Where about `count` of the final orbits end, evenly spread. They are distributed as the
    /// roots are.
    pub fn sample(&self, count: u64, workers: Workers) -> Result<Vec<Complex64>, Halt> {
        // A power of two would pick the orbits that land at the tips of a Julia set.
        let period = (0.97 * self.orbits() as f64 / count as f64) as u64 | 1;
        let window = Some(Window { start: period / 2, length: 1, period });
        let rules = Rules { window, ..self.rules };
        // The orbits of one seed stay near few parts, which a deflation has to keep open.
        let follow = |seed| Pool::new(rules, vec![seed]).run(&*self.ratios);
        let mut ends = Vec::new();
        for outcome in workers.map(self.seeds.clone(), follow) {
            ends.extend(
                outcome?.ends.iter().map(|end| nearest(&end.point)).filter(|z| z.is_finite()),
            );
        }
        Ok(ends)
    }

    /// The points at which the orbits of a task end.
    pub fn finish(&self, task: Task<T>) -> Result<Vec<Complex<T>>, Halt> {
        let mut points = ends::distinct(Pool::new(self.rules, task.0).run(&*self.ratios)?.ends);
        polish(&*self.ratios, &mut points)?;
        Ok(points)
    }
}

fn seed_contour<T: Scalar>(ratios: &Ratios<T>, plan: &SweepPlan) -> Result<Contour, Halt> {
    for factor in CIRCLE_FACTORS {
        if let Some(contour) = Contour::around(ratios, plan.disk, factor, plan.precision)? {
            return Ok(contour);
        }
    }
    Err(StopReason::NotANumber.into())
}

/// Orbits that are evenly spaced in Im w. Even spacing in angle would leave gaps between strips.
fn seeds<T: Scalar>(
    ratios: &Ratios<T>,
    contour: &Contour,
    plan: &SweepPlan,
    rules: &Rules,
    count: f64,
    per_seed: f64,
) -> Result<Vec<Traveller<T>>, Halt> {
    let width = rules.final_width * per_seed;
    let count = if plan.upper_half { count / 2.0 } else { count } as usize;
    let angle = |k: usize| contour.angle_of((k as f64 + plan.offset) * width);
    let angles: Vec<_> = (0..count).map(angle).collect();
    let Disk { center, radius } = contour.circle;
    let points: Vec<Complex<T>> = angles
        .iter()
        .map(|&angle| converted(&(center + Complex64::from_polar(radius, angle)), plan.precision))
        .collect();
    let mut values = points.clone();
    ratios(&points, &mut values)?;
    // A debt keeps the orbits of a real polynomial off its lines of symmetry.
    let debt = width.min(PI) / PI;
    let seed = |k: usize| {
        let (g, change) = contour.series(angles[k]);
        let slope = (g - change) / (g * g);
        let orbit = Orbit::seed(rules.in_units(&values[k]), slope, width, debt, plan.care);
        Traveller { position: points[k].clone(), first: k as u64 * per_seed as u64, orbit }
    };
    Ok((0..count).map(seed).collect())
}
