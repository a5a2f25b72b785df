//! The first approximations of all roots of a polynomial with coefficients.

use super::aberth::Aberth;
use crate::answer::StopReason;
use crate::polynomial::{Horner, Node, Polygon};
use crate::ring::narrowed;

/// Rounds that are not done by then are lost in noise, or creep towards a cluster.
const MAX_ROUNDS: usize = 64;

/// Points on the circles of the Newton polygon, improved in `f64` if the polynomial fits there.
pub fn first_guesses(
    polygon: &Polygon,
    horner: Option<&Horner>,
    aberth: Aberth,
) -> Result<Vec<Node>, StopReason> {
    let starts = polygon.starting_points();
    let Some(horner) =
        horner.filter(|_| polygon.circles().all(|circle| circle.log_radius.abs() < 190.0))
    else {
        return Ok(starts.into_iter().map(Node::near).collect());
    };
    let mut points: Vec<_> = starts.iter().map(narrowed).collect();
    aberth.iterate(horner, &mut points, starts.len(), MAX_ROUNDS)?;
    Ok(points.into_iter().map(Node::near_plain).collect())
}
