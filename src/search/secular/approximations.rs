//! One point for each root of a factor, and the rounds that improve them.

use super::secant::Secant;
use super::secular_form::Interpolation;
use super::values::Evaluator;
use super::{SecularOptions, zoom};
use crate::answer::Goal;
use crate::arithmetic::{
    Ball, ComplexOps, Precision, Real, Size, Wide, narrowed, power_of_two, widened,
};
use crate::enclosure::{ExactPoint, Factor, PointValue};
use crate::proof::{Corrections, Value};
use crate::search::guess::first_guesses;
use crate::support::{Disk, Halt, Resources, StopReason};
use num_complex::{Complex, Complex64};
use std::f64::consts::TAU;

/// A root is isolated once its correction is below its room by this factor, times the degree.
const ISOLATION: f64 = 64.0;
/// The secular form takes points to about this relative accuracy.
const SETTLED: f64 = power_of_two(-46);
/// Values are asked for so that corrections err by this fraction of the room.
const ACCURACY: f64 = power_of_two(-52);
/// Points that coincide are moved apart at most this many times.
const MAX_NUDGES: usize = 4;

/// The distance from a point to the next, or to 0 if that is less.
#[inline]
fn room(state: &Corrections, index: usize) -> Wide {
    state.points()[index].size().at_most(state.separations()[index].gap)
}

#[inline]
fn is_isolated(state: &Corrections, index: usize) -> bool {
    let reach = state.bounds()[index].by(ISOLATION * state.points().len() as f64);
    reach < state.separations()[index].gap && reach < state.points()[index].size()
}

fn is_settled(state: &Corrections, index: usize) -> bool {
    is_isolated(state, index) && state.bounds()[index] <= state.points()[index].size().by(SETTLED)
}

fn is_noise(value: &Value) -> bool {
    !(value.ball.radius.by(4.0) < value.ball.center.taxicab())
}

pub(super) struct Approximations<'a> {
    /// It is replaced as a whole, so that it always holds.
    state: Corrections,
    evaluator: Evaluator<'a>,
    resources: Resources<'a>,
    limit: Precision,
    is_isolated: bool,
}

impl<'a> Approximations<'a> {
    /// Starts from `given` if that has a point for each root. Otherwise it does what `f64` can do with
    /// the coefficients or, if there are none, starts on the edge of the root disk.
    pub fn new(
        factor: Factor<'a>,
        (given, root_disk): (Vec<ExactPoint>, &dyn Fn() -> Disk),
        options: SecularOptions<'a>,
        resources: Resources<'a>,
    ) -> Result<Self, Halt> {
        let (values, degree) = (factor.values(), factor.facts().degree);
        let is_likely = |point: &ExactPoint| {
            values.polygon().is_none_or(|polygon| polygon.may_have_root_at(point.size()))
        };
        let points = match values.polygon() {
            _ if given.len() as u64 == degree && given.iter().all(is_likely) => given,
            Some(polygon) => first_guesses(polygon, values.horner(), resources)?,
            None => on_edge(root_disk(), degree),
        };
        let state = apart(Corrections::new(&factor, points, resources)?, resources)?;
        let is_isolated = (0..state.points().len()).all(|index| is_isolated(&state, index));
        let evaluator = Evaluator::new(factor, options, resources.meter);
        Ok(Self { state, evaluator, resources, limit: options.limit, is_isolated })
    }

    pub fn len(&self) -> usize {
        self.state.points().len()
    }

    /// The multiplicity of the factor.
    pub fn power(&self) -> u64 {
        self.evaluator.factor.facts().power
    }

    /// Whether each point has a root to itself.
    pub fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    pub fn highest_precision(&self) -> Precision {
        self.evaluator.highest_precision
    }

    /// How many points were evaluated in more than `f64`.
    pub fn raised(&self) -> u64 {
        self.state.values().iter().filter(|value| value.precision > Some(Precision::DOUBLE)).count()
            as u64
    }

    pub fn corrections(&self) -> &Corrections {
        &self.state
    }

    /// About p′ at a point, once all points are near their roots.
    fn slope(&self, state: &Corrections, index: usize) -> Complex<Wide> {
        self.evaluator.factor.facts().leading.times(&state.separations()[index].product)
    }

    fn adopt(&mut self, state: Corrections) {
        self.is_isolated = (0..self.len()).all(|index| is_isolated(&state, index));
        self.state = state;
    }

    /// Goes on until each root is isolated, or is lost in the noise of the highest precision.
    /// `observe` gets the number of isolated roots before each round.
    pub fn isolate(&mut self, observe: &mut dyn FnMut(u64)) -> Result<(), Halt> {
        let (mut points, mut streaks) = (self.state.points().to_vec(), vec![0; self.len()]);
        for _ in 0..1000 + 4 * self.len() {
            if self.is_isolated {
                return Ok(());
            }
            observe((0..self.len()).filter(|&index| is_isolated(&self.state, index)).count() as u64);
            self.move_to(points)?;
            let state = &self.state;
            let can_move =
                |&index: &usize| !is_settled(state, index) && !is_noise(&state.values()[index]);
            let mut moving: Vec<_> = (0..self.len()).filter(can_move).collect();
            let open: Vec<_> =
                moving.iter().copied().filter(|&index| !is_isolated(state, index)).collect();
            if open.is_empty() {
                return Ok(());
            }

            let mut placed = vec![None; self.len()];
            for group in zoom::lasting_groups(state, &open, &mut streaks) {
                let used =
                    group.members.iter().filter_map(|&index| state.values()[index].precision);
                let precisions = (used.fold(Precision::DOUBLE, Ord::max), self.limit);
                let new = group.restart(
                    state.points(),
                    precisions,
                    &mut self.evaluator,
                    self.resources,
                )?;
                group
                    .members
                    .into_iter()
                    .zip(new)
                    .for_each(|(index, point)| placed[index] = Some(point));
            }
            moving.retain(|&index| placed[index].is_none());
            points = self.improved(&moving)?;
            for (point, placed) in points.iter_mut().zip(placed) {
                placed.into_iter().for_each(|placed| *point = placed);
            }
            if points == self.state.points() {
                break;
            }
        }
        if self.is_isolated { Ok(()) } else { Err(StopReason::Stalled.into()) }
    }

    fn improved(&self, moving: &[usize]) -> Result<Vec<ExactPoint>, Halt> {
        let (state, nodes) = (&self.state, self.state.points());
        let correction =
            |index: usize| state.values()[index].ball.center.over(&self.slope(state, index));
        let corrections = &(0..self.len()).map(correction).collect::<Vec<_>>();
        Interpolation { nodes, separations: state.separations(), corrections }
            .improve(moving, self.resources)
    }

    /// Runs `job` for each request, after preparing for the highest of their precisions. A job is about
    /// as much work as `cost` values.
    fn evaluate(
        &mut self,
        (precisions, cost): (&[Precision], u32),
        job: &(dyn Fn(&Self, usize) -> Result<PointValue, Halt> + Sync),
    ) -> Result<Vec<PointValue>, Halt> {
        let Some(&highest) = precisions.iter().max() else { return Ok(Vec::new()) };
        self.evaluator.prepare(highest)?;
        let size = self.evaluator.task_size(highest.times(cost));
        self.resources.workers.try_ranges(precisions.len(), size, |range| {
            range.map(|request| job(self, request)).collect()
        })
    }

    /// Takes new points, and evaluates wherever a correction is not known well enough.
    fn move_to(&mut self, points: Vec<ExactPoint>) -> Result<(), Halt> {
        let mut state = apart(self.state.moved(points, self.resources)?, self.resources)?;
        let (mut requests, mut precisions) = (Vec::new(), Vec::new());
        for index in (0..self.len()).filter(|&index| !is_settled(&state, index)) {
            let tolerance =
                (self.slope(&state, index).modulus_above() * room(&state, index)).by(ACCURACY);
            let Value { ball, precision } = state.values()[index];
            if ball.radius <= tolerance.at_least(ball.center.taxicab().by(ACCURACY)).by(16.0) {
                continue;
            }
            let needed = self.evaluator.precision_for(&state.points()[index], tolerance);
            if Some(needed) > precision {
                requests.push((index, tolerance));
                precisions.push(needed);
            }
        }
        let values = self.evaluate((&precisions, 1), &|this, request| {
            let (index, tolerance) = requests[request];
            this.evaluator.value(&state.points()[index], tolerance)
        })?;
        for (((index, _), precision), value) in requests.into_iter().zip(precisions).zip(&values) {
            state.set_value(index, value, precision);
        }
        self.adopt(state);
        Ok(())
    }

    /// Takes the isolated roots whose relative error is above `enough` to the relative error `aim`.
    /// It leaves those that the `goal` does not apply to. Returns whether any came closer.
    pub fn refine(&mut self, enough: Wide, aim: Wide, goal: Goal) -> Result<bool, Halt> {
        let (state, mut requests, mut precisions) = (&self.state, Vec::new(), Vec::new());
        for (index, (point, &bound)) in state.points().iter().zip(state.bounds()).enumerate() {
            let ball =
                || Ball { center: narrowed(&point.shadow()), radius: bound.by(2.0).to_f64() };
            if bound > point.size() * enough
                && is_isolated(state, index)
                && goal.with_room().applies_to(&ball())
            {
                let (slope, aim) =
                    (self.slope(state, index), (point.size() * aim).at_most(bound.by(0.25)));
                requests.push((index, slope, aim));
                precisions.push(
                    self.evaluator.precision_for(point, (slope.modulus_above() * aim).by(0.1)),
                );
            }
        }
        if requests.is_empty() {
            return Ok(false);
        }
        let ends = self.evaluate((&precisions, 4), &|Self { state, evaluator, .. }, request| {
            let (index, slope, aim) = requests[request];
            let (node, error) = (state.points()[index].clone(), state.bounds()[index]);
            Secant { node, slope, error, gap: room(state, index) }
                .converge(aim, &|point, tolerance| evaluator.value(point, tolerance))
        })?;
        let mut gains = Vec::new();
        for (((index, ..), precision), end) in requests.into_iter().zip(precisions).zip(&ends) {
            let old = self.state.values()[index].ball.modulus_above();
            if Value::rounded(end, precision).ball.modulus_above() < old.by(0.9) {
                gains.push((index, end, precision));
            }
        }
        if gains.is_empty() {
            return Ok(false);
        }
        let mut points = self.state.points().to_vec();
        gains.iter().for_each(|(index, end, _)| points[*index] = end.point().clone());
        let mut state = apart(self.state.moved(points, self.resources)?, self.resources)?;
        gains
            .into_iter()
            .for_each(|(index, end, precision)| state.set_value(index, end, precision));
        self.adopt(state);
        Ok(true)
    }
}

/// So many points on the edge of a disk, with no symmetry to get stuck in.
fn on_edge(disk: Disk, count: u64) -> Vec<ExactPoint> {
    let point =
        |k| disk.center + Complex64::from_polar(disk.radius, TAU * (k as f64 + 0.3) / count as f64);
    (0..count).map(|k| ExactPoint::near_plain(point(k))).collect()
}

/// The same state, after any points that coincide are moved apart. Those lose their values.
fn apart(mut state: Corrections, resources: Resources) -> Result<Corrections, Halt> {
    for attempt in 0..MAX_NUDGES {
        let coincides = |index: usize| !(state.separations()[index].gap > 0.0.into());
        let count = state.points().len();
        if !(0..count).any(coincides) {
            return Ok(state);
        }
        let mut points = state.points().to_vec();
        for index in (0..count).filter(|&index| coincides(index)) {
            let z = points[index].big();
            let length = (points[index].size() * z.re.roundoff().at_most(z.im.roundoff())).by(1e3);
            let offset =
                widened(Complex64::cis((index + attempt * count) as f64)).times_real(&length);
            points[index] = points[index].moved(&offset, length.by(1e-9));
        }
        state = state.moved(points, resources)?;
    }
    Err(StopReason::Stalled.into())
}
