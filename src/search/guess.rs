//! The first approximations of all roots of a polynomial with coefficients.

use super::aberth;
use crate::arithmetic::narrowed;
use crate::enclosure::{ExactPoint, Horner, Polygon};
use crate::support::{Halt, Resources};

/// Rounds that are not done by then are lost in noise, or creep towards a cluster.
const MAX_ROUNDS: usize = 64;
/// The vector kernels take points within 2^±200. This leaves them room to move off their circles.
const MAX_LOG_RADIUS: f64 = 190.0;

/// Points on the circles of the Newton polygon, improved in `f64` if the polynomial fits there.
pub fn first_guesses(
    polygon: &Polygon,
    horner: Option<&Horner>,
    resources: Resources,
) -> Result<Vec<ExactPoint>, Halt> {
    let starts = polygon.starting_points();
    let Some(horner) =
        horner.filter(|_| polygon.circles().all(|circle| circle.log_radius.abs() < MAX_LOG_RADIUS))
    else {
        return Ok(starts.into_iter().map(ExactPoint::near).collect());
    };
    let mut points: Vec<_> = starts.iter().map(narrowed).collect();
    aberth::iterate(resources, horner, &mut points, starts.len(), MAX_ROUNDS)?;
    Ok(points.into_iter().map(ExactPoint::near_plain).collect())
}
