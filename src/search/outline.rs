//! What p/p′ along the edge of a rectangle tells of the roots inside.
//!
//! The integral of p′/p around the edge is 2πi times their number, and that of z·p′/p gives their sum. The edge is
//! halved until Gauss's rule resolves p′/p on each piece. The imaginary part of the integrand is the *flux*: the
//! growth of arg p. Where it is positive, Newton's flow enters the rectangle.

use super::{Ratios, Rect};
use crate::arithmetic::{ComplexOps, ROUNDOFF};
use crate::support::{Halt, order_by_key, permute};
use num_complex::Complex64;
use std::array::from_fn;
use std::f64::consts::{PI, TAU};
use std::sync::LazyLock;

/// The nodes of Gauss's rule.
const NODES: usize = 16;
/// A piece is resolved if its last two Legendre coefficients add up to less. A root between two nodes gives more.
const TOLERANCE: f64 = 0.5;
/// A piece is at least so many roundings of its points long.
const LEAST_ROUNDINGS: f64 = 1024.0;
/// The most pieces that are tried for one rectangle.
const MAX_PIECES: usize = 1 << 14;
/// The most that the number of roots may be off a whole number.
const MAX_MISCOUNT: f64 = 0.25;

/// Gauss's rule on [−1, 1], as weights for the values at its nodes.
struct Rule {
    nodes: [f64; NODES],
    /// Those of the whole integral.
    weights: [f64; NODES],
    /// Those of the last two Legendre coefficients.
    tails: [[f64; NODES]; 2],
    /// Those of the integral up to each node.
    partial: [[f64; NODES]; NODES],
}

/// Legendre's polynomials at x, up to the degree `NODES`.
fn legendre(x: f64) -> [f64; NODES + 1] {
    let mut values = [1.0; NODES + 1];
    values[1] = x;
    for k in 1..NODES {
        let n = k as f64;
        values[k + 1] = ((2.0 * n + 1.0) * x * values[k] - n * values[k - 1]) / (n + 1.0);
    }
    values
}

static RULE: LazyLock<Rule> = LazyLock::new(|| {
    let slope =
        |x: f64| NODES as f64 * (legendre(x)[NODES - 1] - x * legendre(x)[NODES]) / (1.0 - x * x);
    let nodes: [f64; NODES] = from_fn(|i| {
        let guess = -(PI * (i as f64 + 0.75) / (NODES as f64 + 0.5)).cos();
        (0..6).fold(guess, |x, _| x - legendre(x)[NODES] / slope(x))
    });
    let (values, weights) =
        (nodes.map(legendre), nodes.map(|x| 2.0 / (1.0 - x * x) / slope(x).powi(2)));
    let tails =
        [NODES - 2, NODES - 1].map(|k| from_fn(|j| (k as f64 + 0.5) * weights[j] * values[j][k]));
    let rise = |i: usize, k: usize| values[i][k + 1] - if k == 0 { -1.0 } else { values[i][k - 1] };
    let partial = from_fn(|i| {
        from_fn(|j| (0..NODES).map(|k| 0.5 * weights[j] * values[j][k] * rise(i, k)).sum())
    });
    Rule { nodes, weights, tails, partial }
});

fn weighted(weights: &[f64; NODES], values: &[Complex64; NODES]) -> Complex64 {
    weights.iter().zip(values).map(|(weight, value)| value * weight).sum()
}

/// The points `middle` + t·`half` for t from −1 to 1.
#[derive(Clone, Copy)]
struct Piece {
    middle: Complex64,
    half: Complex64,
    /// Where its middle is along the edge, whose sides each count as 1, and half its length in that unit.
    place: f64,
    span: f64,
    /// `half` times p′/p at each node.
    values: [Complex64; NODES],
}

/// A point of the edge.
#[derive(Clone, Copy)]
pub struct Node {
    pub point: Complex64,
    pub ratio: Complex64,
    /// The growth of arg p since the first corner.
    pub angle: f64,
    /// Half the length of its piece, along the edge.
    pub scale: Complex64,
}

/// Why a rectangle has no outline.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trouble {
    /// The flux is above the limit, or beyond the range of `f64`.
    Steep,
    /// The values do not settle: for rounding errors, or for roots on the edge.
    Rough,
}

/// The resolved edge of a rectangle.
pub struct Outline {
    pub rect: Rect,
    /// The number of roots inside.
    pub count: u64,
    /// The sum of their offsets from the center.
    pub moment: Complex64,
    /// The flux that enters, in turns. Each root inside takes one.
    pub inflow: f64,
    pieces: Vec<Piece>,
}

impl Outline {
    /// Resolves the edge, unless more than about `most_inflow` turns enter through it.
    pub fn of(
        ratios: &Ratios<f64>,
        rect: Rect,
        most_inflow: f64,
    ) -> Result<Result<Self, Trouble>, Halt> {
        let (rule, corners) =
            (&*RULE, [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0)].map(|(x, y)| rect.at(x, y)));
        let side = |side: usize| {
            let (start, end, values) =
                (corners[side], corners[(side + 1) % 4], [Complex64::ZERO; NODES]);
            Piece {
                middle: (start + end) / 2.0,
                half: (end - start) / 2.0,
                place: side as f64,
                span: 0.5,
                values,
            }
        };
        let least = LEAST_ROUNDINGS * ROUNDOFF * (rect.center().l1_norm() + rect.radius());
        let (mut open, mut tried) = (Vec::from_iter((0..4).map(side)), 0);
        let mut outline =
            Self { rect, count: 0, moment: Complex64::ZERO, inflow: 0.0, pieces: Vec::new() };
        let (mut points, mut values) = (Vec::new(), Vec::new());
        while !open.is_empty() {
            tried += open.len();
            if tried > MAX_PIECES || open.iter().any(|piece| !(piece.half.l1_norm() > least)) {
                return Ok(Err(Trouble::Rough));
            }
            points.clear();
            points.extend(
                open.iter().flat_map(|piece| rule.nodes.map(|t| piece.middle + piece.half * t)),
            );
            values.resize(points.len(), Complex64::ZERO);
            ratios(&points, &mut values)?;
            let mut unresolved = 0.0;
            for (mut piece, ratios) in
                std::mem::take(&mut open).into_iter().zip(values.chunks(NODES))
            {
                let (scale, direction) =
                    (piece.half.l1_norm().recip(), piece.half / piece.half.l1_norm());
                piece.values = from_fn(|i| direction * (ratios[i] * scale).reciprocal());
                let tail: f64 =
                    rule.tails.iter().map(|tail| weighted(tail, &piece.values).l1_norm()).sum();
                let entering = rule
                    .weights
                    .iter()
                    .zip(&piece.values)
                    .map(|(weight, g)| weight * g.im.max(0.0));
                let inflow = entering.sum::<f64>() / TAU;
                if !(tail < most_inflow * most_inflow) {
                    return Ok(Err(Trouble::Steep));
                } else if tail < TOLERANCE {
                    outline.inflow += inflow;
                    outline.pieces.push(piece);
                } else {
                    unresolved += inflow;
                    let (half, span) = (piece.half / 2.0, piece.span / 2.0);
                    for side in [-1.0, 1.0] {
                        let (middle, place) =
                            (piece.middle + half * side, piece.place + span * side);
                        open.push(Piece { middle, half, place, span, ..piece });
                    }
                }
            }
            if outline.inflow + unresolved > most_inflow {
                return Ok(Err(Trouble::Steep));
            }
        }
        Ok(outline.summed())
    }

    fn summed(mut self) -> Result<Self, Trouble> {
        let (rule, turn, mut count) = (&*RULE, Complex64::new(0.0, -1.0 / TAU), Complex64::ZERO);
        let levers = from_fn(|i| rule.weights[i] * rule.nodes[i]);
        for Piece { middle, half, values, .. } in &self.pieces {
            let integral = weighted(&rule.weights, values) * turn;
            count += integral;
            self.moment +=
                integral * (middle - self.rect.center()) + weighted(&levers, values) * half * turn;
        }
        self.count = count.re.round() as u64;
        if (count - self.count as f64).l1_norm() < MAX_MISCOUNT {
            Ok(self)
        } else {
            Err(Trouble::Rough)
        }
    }

    /// Its nodes, counterclockwise.
    pub fn nodes(&self) -> Vec<Node> {
        let (rule, mut pieces) = (&*RULE, Vec::from_iter(&self.pieces));
        let order =
            order_by_key(pieces.iter().map(|piece| piece.place).collect(), &|a, b| a.cmp(&b));
        permute(&mut pieces, order);
        let (mut nodes, mut start) = (Vec::with_capacity(NODES * pieces.len()), 0.0);
        for Piece { middle, half, values, .. } in pieces {
            nodes.extend((0..NODES).map(|i| Node {
                point: middle + half * rule.nodes[i],
                ratio: half * values[i].reciprocal(),
                angle: start + weighted(&rule.partial[i], values).im,
                scale: *half,
            }));
            start += weighted(&rule.weights, values).im;
        }
        nodes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outline(roots: &[Complex64], most_inflow: f64) -> Result<Outline, Trouble> {
        let ratios = |points: &[Complex64], out: &mut [Complex64]| {
            let ratio =
                |z: &Complex64| roots.iter().map(|root| (z - root).inv()).sum::<Complex64>().inv();
            points.iter().zip(out).for_each(|(z, out)| *out = ratio(z));
            Ok(())
        };
        Outline::of(&ratios, Rect::square(Complex64::ZERO, 1.0), most_inflow).unwrap()
    }

    #[test]
    fn an_outline_counts_and_sums_the_roots_inside() {
        let roots = [(0.3, 0.2), (1.0 - 1e-9, 0.1), (0.4, 1.0 + 1e-9), (5.0, 0.0)]
            .map(|(x, y)| Complex64::new(x, y));
        let found = outline(&roots, 1e6).unwrap();
        assert_eq!(found.count, 2);
        assert!((found.moment - roots[0] - roots[1]).norm() < 1e-3);
        assert!((found.nodes().last().unwrap().angle - 2.0 * TAU).abs() < 0.1);
    }

    #[test]
    fn an_outline_is_refused_for_a_root_on_the_edge_or_too_much_flux() {
        assert_eq!(outline(&[Complex64::new(1.0, 0.1)], 1e9).err(), Some(Trouble::Rough));
        assert_eq!(outline(&[Complex64::ZERO; 200], 100.0).err(), Some(Trouble::Steep));
    }
}
