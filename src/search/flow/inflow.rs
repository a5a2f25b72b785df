//! A sweep of one rectangle. Every line of the flow comes from infinity, so each root inside is reached from a
//! place on the edge where the flow enters. Orbits start there, and are dropped when they leave.

use super::ends;
use super::orbit::Orbit;
use super::pool::{Pool, Rules, Traveller};
use super::{MAX_TASK, ORBITS_PER_ROOT};
use crate::arithmetic::Backend;
use crate::search::outline::Node;
use crate::search::{Outline, Ratios, polish};
use crate::support::{Disk, Halt};
use num_complex::Complex64;
use std::f64::consts::TAU;

/// The width of a final orbit.
const FINAL_WIDTH: f64 = TAU / ORBITS_PER_ROOT;
/// A stretch of inflow, or the rest of one, gets no orbit if it is below this share of that width.
const LEAST_SHARE: f64 = 0.3;
/// The derivative of p/p′ at a seed is measured over this share of its piece.
const SLOPE_STEP: f64 = 1.0 / 1024.0;

/// A strip of Im w that starts at a node.
struct Strip {
    node: Node,
    width: f64,
    /// Its middle, less the angle of the node.
    debt: f64,
}

/// Covers the angles of some nodes, which ascend, with strips. Each is about as wide as the flux of its piece.
fn cover(nodes: &[Node], strips: &mut Vec<Strip>) {
    let (mut angle, end) = (nodes[0].angle, nodes[nodes.len() - 1].angle);
    let node_at =
        |angle: f64| nodes[nodes.partition_point(|node| node.angle < angle).min(nodes.len() - 1)];
    let room = |node: Node| (node.scale / node.ratio).im;
    while end - angle > LEAST_SHARE * FINAL_WIDTH {
        let most = (end - angle).min(room(node_at(angle))) / FINAL_WIDTH;
        let mut width = most.max(1.0).log2().floor().exp2() * FINAL_WIDTH;
        while width > FINAL_WIDTH && room(node_at(angle + width)) < width / 2.0 {
            width /= 2.0;
        }
        let middle = (angle + width / 2.0).min((angle + end) / 2.0);
        let node = node_at(middle);
        strips.push(Strip { node, width, debt: middle - node.angle });
        angle += width;
    }
}

/// Polished points near most of the roots in a rectangle.
pub fn sweep_inside(
    ratios: &Ratios<f64>,
    outline: &Outline,
    backend: Backend,
) -> Result<Vec<Complex64>, Halt> {
    let (rect, mut strips) = (outline.rect, Vec::new());
    outline.nodes().chunk_by(|a, b| a.angle < b.angle).for_each(|nodes| cover(nodes, &mut strips));
    let circle = Disk::new(rect.center(), 2.0 * rect.radius());
    let rules = Rules { bounds: Some(rect), ..Rules::new(circle, FINAL_WIDTH, backend) };
    let beside: Vec<_> =
        strips.iter().map(|Strip { node, .. }| node.point + node.scale * SLOPE_STEP).collect();
    let mut values = beside.clone();
    ratios(&beside, &mut values)?;
    let (mut points, mut seeds, mut first) = (Vec::new(), Vec::new(), 0);
    for (index, Strip { node, width, debt }) in strips.iter().enumerate() {
        let slope = (values[index] - node.ratio) / (beside[index] - node.point);
        let orbit = Orbit::seed(rules.in_units(&node.ratio), slope, *width, *debt, 1.0);
        seeds.push(Traveller { position: node.point, first, orbit });
        first += (width / FINAL_WIDTH) as u64;
        if first as f64 >= MAX_TASK || index + 1 == strips.len() {
            let mut ends =
                ends::distinct(Pool::new(rules, std::mem::take(&mut seeds)).run(ratios)?.ends);
            polish(ratios, &mut ends)?;
            points.extend(ends.into_iter().filter(|&z| rect.contains(z)));
            first = 0;
        }
    }
    Ok(points)
}
