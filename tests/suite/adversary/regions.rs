//! Counts in regions, with roots on the boundary, next to it, and at mirror images of each other.

use super::judge::ExactDisk;
use super::{Case, attack};
use crate::exact::{Point, expand, held};
use allroots::{BigFloat, Count, Family, Method, Polynomial, Region, Term};
use num_bigint::BigInt;
use rand::Rng;
use std::cmp::Ordering;

/// A circle with its center and radius, or a line with a point and its outward normal.
#[derive(Clone)]
struct Edge {
    is_circle: bool,
    origin: Point,
    scale: Point,
}

fn integer(re: i64, im: i64) -> Point {
    Point::new(re, im, 0)
}

impl Edge {
    /// In these coordinates the inner side is the unit disk, or the left half-plane.
    fn place(&self, z: &Point) -> Point {
        z.minus(&self.origin).over(&self.scale)
    }

    fn point(&self, place: &Point) -> Point {
        place.times(&self.scale).plus(&self.origin)
    }

    /// `Less` stands for inside.
    fn side(&self, z: &Point) -> Ordering {
        let Point { top, bottom } = self.place(z);
        if self.is_circle { top.norm_sqr().cmp(&bottom.pow(2)) } else { top.re.cmp(&BigInt::ZERO) }
    }

    /// A place on the edge, or off it by some power of ten, and its mirror image.
    fn places(&self, case: &mut Case) -> [Point; 2] {
        let (a, b) = (case.rng.random_range(1..4), case.rng.random_range(-4..5));
        let depths = [0, 1, case.rng.random_range(10..20), case.rng.random_range(2..70)];
        let nudge = Point::new(case.pick(&[0, 0, 1, -1, 3]), 0, -case.pick(&depths) - 1);
        if !self.is_circle {
            return [integer(0, b).plus(&nudge), integer(0, b).minus(&nudge)];
        }
        let (turn, stretch) = (integer(a, b).over(&integer(a, -b)), integer(1, 0).plus(&nudge));
        [turn.times(&stretch), turn.over(&stretch)]
    }
}

fn any_region(case: &mut Case) -> (Region, Vec<Edge>) {
    let scales = [0, -1, -1, case.rng.random_range(-60..60)];
    let (tens, shape) = (case.pick(&scales), case.rng.random_range(0..5));
    let [x, y] = [(); 2].map(|()| case.rng.random_range(-5..6) * case.pick(&[0, 1, 1, 1]));
    let [a, b] = [(); 2].map(|()| case.rng.random_range(1..6));
    let at = |re, im| Point::new(re, im, tens);
    let edge = |is_circle, origin, scale| Edge { is_circle, origin, scale };
    let edges = match shape {
        0 => vec![edge(true, integer(0, 0), integer(1, 0))],
        1 => vec![edge(false, integer(0, 0), at(1, 0))],
        2 => vec![edge(true, at(x, y), at(a, 0))],
        3 => vec![edge(false, at(x, y), at(a, b - 3))],
        _ => [(x, y, -1, 0), (x, y, 0, -1), (x + a, y + b, 1, 0), (x + a, y + b, 0, 1)]
            .map(|(x, y, re, im)| edge(false, at(x, y), at(re, im)))
            .into(),
    };
    let (origin, scale) = (edges[0].origin.ratio(), edges[0].scale.ratio());
    let sides = |low, length| [low, low + length].map(|end: i64| format!("{end}e{tens}"));
    let region = case.ask(&|| match shape {
        0 => Ok(Region::unit_disk()),
        1 => Ok(Region::left_half_plane()),
        2 => Region::disk(&origin, &scale),
        3 => Region::half_plane(&origin, &scale),
        _ => Region::rectangle(sides(x, a), sides(y, b)),
    });
    (region.unwrap(), edges)
}

/// A region, some roots, and how many of those are inside, on the boundary and outside.
fn plant(case: &mut Case) -> (Region, Vec<Point>, [u64; 3]) {
    let (region, edges) = any_region(case);
    let roots = near_edges(case, &edges);
    let counts = [Ordering::Less, Ordering::Equal, Ordering::Greater]
        .map(|wanted| roots.iter().filter(|root| side(&edges, root) == wanted).count() as u64);
    (region, roots, counts)
}

fn side(edges: &[Edge], root: &Point) -> Ordering {
    edges.iter().map(|edge| edge.side(root)).max().unwrap()
}

fn near_edges(case: &mut Case, edges: &[Edge]) -> Vec<Point> {
    let mut roots = Vec::new();
    for _ in 0..case.rng.random_range(1..3) {
        let edge = case.pick(edges);
        let [root, image] = edge.places(case).map(|place| edge.point(&place));
        let partners = [root.clone(), root.conjugate(), image, edge.origin, integer(0, 0)];
        roots.extend([root, case.pick(&partners)].into_iter().take(case.pick(&[1, 2])));
    }
    roots
}

fn judge(case: &mut Case, count: Count, [inside, on, outside]: [u64; 3]) {
    assert!(count.inside <= inside && count.on <= on && count.outside <= outside, "{count:?}");
    assert_eq!(count.inside + count.on + count.outside + count.undecided, inside + on + outside);
    case.record(count.undecided == 0);
}

/// With rational numbers each root has to be decided.
#[test]
fn exact_counts() {
    attack("exact counts", 70, 1.0, |case| {
        let ((region, roots, counts), is_product) = (plant(case), case.chance(0.2));
        let (coefficients, ratios) =
            (expand(&roots), Vec::from_iter(roots.iter().map(Point::ratio)));
        let product = |z: Term| ratios.iter().map(|root| z - z.constant(root)).product();
        let count = case.ask(&|| match is_product {
            true => case.solver.count(&Family::new(product)?, &region),
            false => case.solver.count(&Polynomial::from_ascending(&coefficients)?, &region),
        });
        judge(case, count.unwrap(), counts);
    });
}

#[test]
fn counts_of_disks() {
    attack("counts of disks", 112, 0.2, |case| {
        let ((region, roots, counts), digits) = (plant(case), case.pick(&[2, 12, 14]));
        let (coefficients, solver) = (expand(&roots), case.solver.clone().digits(digits));
        let count = case
            .ask(&|| solver.solve(&Polynomial::from_ascending(&coefficients)?)?.count_in(&region));
        judge(case, count.unwrap(), counts);
    });
}

/// The walk along the edge, on a product that a huge power of a factor without roots in the region may follow.
#[test]
fn windows() {
    attack("windows", 56, 0.9, |case| {
        let (region, edges) = any_region(case);
        let (mut roots, is_window) =
            (near_edges(case, &edges), edges.len() == 4 || edges[0].is_circle);
        if case.chance(0.3) {
            roots.extend(Vec::from_iter(roots.iter().map(Point::conjugate)));
        }
        let (ratios, squarings) = (
            Vec::from_iter(roots.iter().map(Point::ratio)),
            case.pick(&[0, 0, 30, 90]) * u32::from(is_window),
        );
        let far = edges[0].origin.plus(&edges[0].scale.times(&integer(100, 0))).ratio();
        let p = |z: Term| {
            let product: Term = ratios.iter().map(|root| z - z.constant(root)).product();
            if squarings == 0 {
                product
            } else {
                product * (0..squarings).fold(z - z.constant(&far), |w, _| w * w)
            }
        };
        let solver =
            case.solver.clone().method(Method::Flow).window(region.clone()).scalar::<BigFloat>();
        let answer = case.ask(&|| solver.solve(&Family::new(p)?));
        for disk in answer.iter().flatten() {
            assert_eq!(held(disk, &roots), disk.multiplicity());
        }
        if let Ok(answer) = &answer {
            let is_listed = |root: &Point| {
                answer.iter().filter(|disk| ExactDisk::of(disk).contains(root)).count() == 1
            };
            assert!(
                answer.is_proved()
                    && roots.iter().filter(|root| side(&edges, root).is_le()).all(is_listed)
            );
        }
        // After 90 squarings no scalar holds the values near a root, so only the walk can succeed.
        if squarings < 90 {
            case.record(answer.is_ok());
        }
        let truth = [Ordering::Less, Ordering::Equal]
            .map(|wanted| roots.iter().filter(|root| side(&edges, root) == wanted).count() as u64);
        let count = case.ask(&|| solver.count(&Family::new(p)?, &region));
        if let Ok(Count { inside, on, undecided, .. }) = count {
            assert!(
                inside <= truth[0]
                    && on <= truth[1]
                    && inside + on + undecided >= truth[0] + truth[1]
            );
        }
        case.record(count.is_ok());
    });
}
