//! The Newton polygon: how large the roots are, from the sizes of the coefficients alone.

use super::RoundedTerm;
use crate::arithmetic::Wide;
use num_complex::{Complex, Complex64};
use std::f64::consts::TAU;

/// The upper convex hull of the points (k, log₂|a_k|).
#[derive(Clone, Debug)]
pub struct Polygon {
    vertices: Vec<(f64, f64)>,
}

/// An edge of the polygon: `count` roots have about the modulus 2^`log_radius`.
#[derive(Clone, Copy, Debug)]
pub struct Circle {
    pub count: usize,
    pub log_radius: f64,
}

impl Polygon {
    /// The terms must be in ascending order, finite, and not zero.
    pub fn new(terms: &[RoundedTerm]) -> Self {
        let mut vertices: Vec<(f64, f64)> = Vec::with_capacity(terms.len().min(64));
        for (power, a) in terms {
            let (x, y) = (*power as f64, a.re.hypot(a.im).log2());
            // The margin joins edges that are in line but for rounding.
            while let [.., (x0, y0), (x1, y1)] = vertices[..]
                && (y1 - y0 - 1e-9) * (x - x0) <= (y - y0) * (x1 - x0)
            {
                vertices.pop();
            }
            vertices.push((x, y));
        }
        Self { vertices }
    }

    /// The powers at the corners, with log₂ of the sizes of their coefficients.
    pub fn vertices(&self) -> &[(f64, f64)] {
        &self.vertices
    }

    /// The vertex of the largest term where |z| = 2^`log_radius`.
    pub fn top(&self, log_radius: f64) -> (f64, f64) {
        let (mut low, mut high) = (0, self.vertices.len() - 1);
        while low < high {
            let middle = low.midpoint(high);
            let ((x0, y0), (x1, y1)) = (self.vertices[middle], self.vertices[middle + 1]);
            let rises = y1 - y0 + (x1 - x0) * log_radius > 0.0;
            (low, high) = if rises { (middle + 1, high) } else { (low, middle) };
        }
        self.vertices[low]
    }

    /// The edges, from the smallest roots to the largest.
    pub fn circles(&self) -> impl Iterator<Item = Circle> {
        self.vertices.windows(2).map(|edge| {
            let count = edge[1].0 - edge[0].0;
            Circle { count: count as usize, log_radius: (edge[0].1 - edge[1].1) / count }
        })
    }

    /// Whether a modulus is within a factor of four of the smallest and the largest circle.
    pub fn may_have_root_at(&self, size: Wide) -> bool {
        let logs = || self.circles().map(|circle| circle.log_radius - size.log2());
        logs().next().is_some_and(|log| log < 2.0) && logs().last().is_some_and(|log| log > -2.0)
    }

    /// About log₂ of the largest term |a_k·zᵏ| where |z| = 2^`log_radius`.
    pub fn largest_term(&self, log_radius: f64) -> f64 {
        self.vertices.iter().map(|(x, y)| y + x * log_radius).fold(f64::NEG_INFINITY, f64::max)
    }

    /// Distinct points on the circles, one for each root other than 0.
    pub fn starting_points(&self) -> Vec<Complex<Wide>> {
        let total = self.vertices.last().map_or(0.0, |last| last.0 - self.vertices[0].0);
        let mut points = Vec::with_capacity(total as usize);
        // Golden angles spread the circles of few points, and leave no symmetry to get stuck in.
        let (mut first, golden) = (Complex64::cis(0.7), Complex64::cis(2.399_963));
        for Circle { count, log_radius } in self.circles() {
            let mut direction = first;
            first *= golden;
            let turn = if count > 1 { Complex64::cis(TAU / count as f64) } else { direction };
            let (radius, exponent) = Wide::from_log2(log_radius).parts();
            for _ in 0..count {
                let z = direction * radius;
                points.push(Complex::new(Wide::new(z.re, exponent), Wide::new(z.im, exponent)));
                direction *= turn;
            }
        }
        points
    }
}
