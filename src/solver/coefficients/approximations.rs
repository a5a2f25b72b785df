//! One point for each root of a square-free polynomial, and the rounds that improve them.

use super::values::{Evaluated, Evaluator, Value};
use super::{Means, zoom};
use crate::answer::StopReason;
use crate::certify::{Corrections, correction_above};
use crate::polynomial::{Horner, Node, Polygon, Polynomial, Separation, separations};
use crate::ring::{ComplexOps, widened};
use crate::scalar::{MAX_WIDTH, Real, Size, Wide, power_of_two};
use crate::search::{Interpolation, Secant, first_guesses};
use num_complex::{Complex, Complex64};
use std::borrow::Cow;

/// A root is isolated once its correction is below its room by this factor, times the degree.
const ISOLATION: f64 = 64.0;
/// The secular form takes points to about this relative accuracy.
const SETTLED: f64 = power_of_two(-46);
/// Values are asked for so that corrections err by this fraction of the room.
const ACCURACY: f64 = power_of_two(-52);

/// What is known at the points. It is replaced as a whole, so that it always holds.
struct State {
    nodes: Vec<Node>,
    separations: Vec<Separation>,
    values: Vec<Value>,
    /// Upper bounds on the corrections.
    bounds: Vec<Wide>,
}

impl State {
    /// The distance to the next point, or to 0 if that is less.
    #[inline]
    fn room(&self, index: usize) -> Wide {
        self.nodes[index].size().at_most(self.separations[index].gap)
    }

    fn is_isolated(&self, index: usize) -> bool {
        self.bounds[index].by(ISOLATION * self.nodes.len() as f64) < self.room(index)
    }

    fn is_settled(&self, index: usize) -> bool {
        self.is_isolated(index) && self.bounds[index] <= self.nodes[index].size().by(SETTLED)
    }
}

pub(super) struct Approximations<'a> {
    state: State,
    leading: Complex<Wide>,
    evaluator: Evaluator<'a>,
    means: Means<'a>,
    is_isolated: bool,
}

/// How many points are worth a task of their own, if each is paired with `count` others.
fn task_size(count: usize) -> usize {
    (1 + (1 << 16) / count).next_multiple_of(MAX_WIDTH)
}

impl<'a> Approximations<'a> {
    /// Starts from `known` if that has a point for each root, or else does what `f64` can do. There
    /// must be a root other than 0.
    pub fn new(
        polynomial: Cow<'a, Polynomial>,
        known: Vec<Node>,
        means: Means<'a>,
    ) -> Result<Self, StopReason> {
        let (terms, aberth) = (polynomial.rounded_terms(), means.aberth);
        let (polygon, horner) = (Polygon::new(&terms), Horner::new(&terms));
        let (degree, leading) = terms[terms.len() - 1];
        let nodes = if known.len() as u64 == degree
            && known.iter().all(|node| polygon.may_have_root_at(node.size()))
        {
            known
        } else {
            first_guesses(&polygon, horner.as_ref(), aberth)?
        };
        // The proof needs one point for each root.
        if nodes.len() as u64 != degree {
            return Err(StopReason::Stalled);
        }
        let points: Option<Vec<_>> = nodes.iter().map(Node::plain).collect();
        let values = match horner.zip(points) {
            Some((horner, points)) => {
                aberth.workers.try_ranges(nodes.len(), task_size(nodes.len()), |range| {
                    aberth.meter.charge(range.len())?;
                    let balls = horner.values(aberth.backend, &points[range]);
                    Ok(balls.into_iter().map(|ball| Value { ball, bits: 53 }).collect())
                })?
            }
            None => vec![Value::unknown(); nodes.len()],
        };
        let state = measure(nodes, values, &leading, means)?;
        let is_isolated = (0..state.nodes.len()).all(|index| state.is_isolated(index));
        Ok(Self {
            state,
            leading,
            evaluator: Evaluator::new(polynomial, polygon, means),
            means,
            is_isolated,
        })
    }

    pub fn len(&self) -> usize {
        self.state.nodes.len()
    }

    /// Whether each point has a root to itself.
    pub fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    pub fn highest_precision(&self) -> u32 {
        self.evaluator.highest_precision
    }

    /// How many points were evaluated in more than `f64`.
    pub fn raised(&self) -> u64 {
        self.state.values.iter().filter(|value| value.bits > 53).count() as u64
    }

    pub fn corrections(&self) -> Corrections<'_> {
        let State { nodes, separations, bounds, .. } = &self.state;
        Corrections { nodes, separations, bounds }
    }

    /// About p′ at a point, once all points are near their roots.
    fn slope(&self, state: &State, index: usize) -> Complex<Wide> {
        self.leading.times(&state.separations[index].product)
    }

    fn adopt(&mut self, state: State) {
        self.is_isolated = (0..self.len()).all(|index| state.is_isolated(index));
        self.state = state;
    }

    /// Goes on until each root is isolated, or is lost in the noise of the highest precision.
    /// `observe` gets the number of isolated roots before each round.
    pub fn isolate(&mut self, mut observe: impl FnMut(u64)) -> Result<(), StopReason> {
        let (mut nodes, mut streaks) = (self.state.nodes.clone(), vec![0; self.len()]);
        for _ in 0..1000 + 4 * self.len() {
            if self.is_isolated {
                return Ok(());
            }
            observe((0..self.len()).filter(|&index| self.state.is_isolated(index)).count() as u64);
            self.move_to(nodes)?;
            let state = &self.state;
            let can_move =
                |&index: &usize| !state.is_settled(index) && !state.values[index].is_noise();
            let mut moving: Vec<_> = (0..self.len()).filter(can_move).collect();
            let open: Vec<_> =
                moving.iter().copied().filter(|&index| !state.is_isolated(index)).collect();
            if open.is_empty() {
                return Ok(());
            }

            let groups = zoom::lasting_groups(&self.corrections(), &open, &mut streaks);
            let mut placed = Vec::new();
            for group in groups {
                let bits = group
                    .members
                    .iter()
                    .map(|&index| self.state.values[index].bits)
                    .fold(53, u32::max);
                let new =
                    group.restart(&self.state.nodes, bits, &mut self.evaluator, self.means)?;
                placed.extend(group.members.into_iter().zip(new));
            }
            placed.sort_by_key(|(index, _)| *index);
            moving.retain(|index| placed.binary_search_by_key(index, |(index, _)| *index).is_err());
            nodes = self.improved(&moving)?;
            placed.into_iter().for_each(|(index, node)| nodes[index] = node);
            if nodes == self.state.nodes {
                break;
            }
        }
        if self.is_isolated { Ok(()) } else { Err(StopReason::Stalled) }
    }

    fn improved(&self, moving: &[usize]) -> Result<Vec<Node>, StopReason> {
        let State { nodes, separations, values, .. } = &self.state;
        let correction =
            |index: usize| values[index].ball.center.over(&self.slope(&self.state, index));
        let corrections = &(0..self.len()).map(correction).collect::<Vec<_>>();
        Interpolation { nodes, separations, corrections }.improve(moving, self.means.aberth)
    }

    /// Takes new points, and evaluates wherever a correction is not known well enough.
    fn move_to(&mut self, nodes: Vec<Node>) -> Result<(), StopReason> {
        if nodes.len() != self.len() {
            return Err(StopReason::Stalled);
        }
        let old = nodes.iter().zip(&self.state.nodes).zip(&self.state.values);
        let values = old
            .map(|((new, old), value)| if new == old { *value } else { Value::unknown() })
            .collect();
        let mut state = measure(nodes, values, &self.leading, self.means)?;
        let mut requests = Vec::new();
        for index in (0..self.len()).filter(|&index| !state.is_settled(index)) {
            let tolerance =
                (self.slope(&state, index).modulus_above() * state.room(index)).by(ACCURACY);
            let (Value { ball, bits }, needed) =
                (state.values[index], self.evaluator.bits_for(&state.nodes[index], tolerance));
            let is_enough =
                ball.radius <= tolerance.at_least(ball.center.taxicab().by(ACCURACY)).by(16.0);
            if !is_enough && needed > bits {
                requests.push((index, tolerance, needed));
            }
        }
        if let Some(bits) = requests.iter().map(|request| request.2).max() {
            self.evaluator.prepare(bits)?;
            let (evaluator, nodes) = (&self.evaluator, &state.nodes);
            let value = |&(index, tolerance, bits): &(usize, _, _)| {
                Ok(Value::new(&evaluator.value(&nodes[index], tolerance)?, bits))
            };
            let job = |range: std::ops::Range<usize>| requests[range].iter().map(value).collect();
            let values = self.means.aberth.workers.try_ranges(
                requests.len(),
                evaluator.task_size(bits),
                job,
            )?;
            for ((index, ..), value) in requests.into_iter().zip(values) {
                state.values[index] = value;
                state.bounds[index] = correction_above(
                    &value.ball,
                    &self.leading,
                    &state.separations[index],
                    self.len(),
                );
            }
        }
        self.adopt(state);
        Ok(())
    }

    /// Takes the isolated roots whose relative error is above `enough` to the relative error `aim`.
    /// Returns whether any came closer.
    pub fn refine(&mut self, enough: Wide, aim: Wide) -> Result<bool, StopReason> {
        let state = &self.state;
        let is_wide = |&index: &usize| {
            state.bounds[index] > state.nodes[index].size() * enough && state.is_isolated(index)
        };
        let request = |index: usize| {
            let slope = self.slope(state, index);
            let aim = (state.nodes[index].size() * aim).at_most(state.bounds[index].by(0.25));
            (
                index,
                slope,
                aim,
                self.evaluator.bits_for(&state.nodes[index], (slope.modulus_above() * aim).by(0.1)),
            )
        };
        let requests: Vec<_> = (0..self.len()).filter(is_wide).map(request).collect();
        let Some(bits) = requests.iter().map(|request| request.3).max() else { return Ok(false) };
        self.evaluator.prepare(bits)?;

        let evaluator = &self.evaluator;
        let converge = |&(index, slope, aim, bits): &(usize, _, _, _)| {
            let secant = Secant {
                node: state.nodes[index].clone(),
                slope,
                error: state.bounds[index],
                gap: state.room(index),
            };
            let evaluate = |node: &Node, tolerance| {
                Ok(Evaluated { node: node.clone(), ball: evaluator.value(node, tolerance)? })
            };
            let Evaluated { node, ball } = secant.converge(aim, evaluate)?;
            Ok((node, Value::new(&ball, bits)))
        };
        let job = |range: std::ops::Range<usize>| requests[range].iter().map(converge).collect();
        let ends = self.means.aberth.workers.try_ranges(
            requests.len(),
            evaluator.task_size(4 * bits),
            job,
        )?;
        let (mut nodes, mut values, mut has_gained) =
            (state.nodes.clone(), state.values.clone(), false);
        for ((index, ..), (node, value)) in requests.into_iter().zip(ends) {
            if value.ball.modulus_above() < values[index].ball.modulus_above().by(0.9) {
                (nodes[index], values[index], has_gained) = (node, value, true);
            }
        }
        self.adopt(measure(nodes, values, &self.leading, self.means)?);
        Ok(has_gained)
    }
}

/// The state at these points. Any that coincide are moved apart, and lose their values.
fn measure(
    mut nodes: Vec<Node>,
    mut values: Vec<Value>,
    leading: &Complex<Wide>,
    means: Means,
) -> Result<State, StopReason> {
    let (aberth, count) = (means.aberth, nodes.len());
    for attempt in 0..4 {
        let separations = aberth.workers.try_ranges(count, task_size(count), |rows| {
            aberth.meter.charge(0)?;
            Ok(separations(aberth.backend, &nodes, rows))
        })?;
        let is_apart = |separation: &Separation| separation.gap > 0.0.into();
        if separations.iter().all(is_apart) {
            let bound = |(value, separation): (&Value, _)| {
                correction_above(&value.ball, leading, separation, count)
            };
            let bounds = values.iter().zip(&separations).map(bound).collect();
            return Ok(State { nodes, separations, values, bounds });
        }
        for index in (0..count).filter(|&index| !is_apart(&separations[index])) {
            let z = nodes[index].big();
            let length = (nodes[index].size() * z.re.roundoff().at_most(z.im.roundoff())).by(1e3);
            let offset =
                widened(Complex64::cis((index + attempt * count) as f64)).times_real(&length);
            (nodes[index], values[index]) =
                (nodes[index].moved(&offset, length.by(1e-9)), Value::unknown());
        }
    }
    Err(StopReason::Stalled)
}
