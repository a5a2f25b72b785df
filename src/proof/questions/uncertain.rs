//! A disk that holds its count of roots for every polynomial within an uncertainty.
//!
//! The proved disks of p show where its roots α are, so they bound |p| = |a_d|·Π|z − α| from below on a circle.
//! If that is more than the uncertainty can add, then by Rouché's theorem all those polynomials have as many
//! roots inside as p has. The circle is taken in arcs, each of which lies in a small disk, and an
//! arc that fails is halved.

use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Precision, ROUNDOFF, Real, Scalar, Size, Wide, checkpoint,
    power_of_two, to_wide, widened,
};
use crate::enclosure::{Perturbation, Problem};
use crate::proof::{
    AsBall, Findings, FoundDisk, Gate, MixedDisks, NarrowedDisks, ProvedDisk, Symmetry, narrow,
    root_at_zero,
};
use crate::support::{Error, StopReason, Workers};
use num_complex::{Complex, Complex64};
use std::collections::{BTreeMap, VecDeque};

/// About the work for one root on one arc.
pub const FACTOR_WORK: u64 = 20;
/// To save work on each arc, the bound on the uncertainty may lose about this share, and that on p four times it.
const SLACK: f64 = power_of_two(-8);
/// An arc is halved down to this width, so that the parameter of its middle stays exact.
const LEAST_WIDTH: f64 = power_of_two(-40);

/// A disk that holds at least its count of roots of each polynomial within an uncertainty.
pub struct UncertainDisk<T: Scalar>(FoundDisk<T>);

impl<T: Scalar> UncertainDisk<T> {
    pub fn ball(&self) -> &Ball<T> {
        self.0.ball()
    }
}

/// A polynomial whose roots are proved, and what its uncertainty may add to it.
pub struct Uncertain<'a, T: Scalar> {
    problem: &'a Problem<'a>,
    perturbation: &'a Perturbation,
    /// They hold all roots, and have one precision.
    disks: Vec<FoundDisk<T>>,
    precision: Precision,
}

/// A disk of the polynomial, as it is seen from a circle.
struct Seen {
    /// From the center of the circle.
    offset: Complex<Wide>,
    /// Its radius, with the roundings.
    blur: Wide,
    /// A lower bound on its distance from the circle.
    gap: Wide,
    count: u64,
}

/// A part of a circle about 0. The point `side`·(1 + it)/(1 − it) runs over half of the unit circle as t runs from
/// −1 to 1, at a speed of at most 2. On this part t is within `width` of `middle`.
#[derive(Clone, Copy)]
struct Arc {
    side: f64,
    middle: f64,
    width: f64,
}

impl Arc {
    fn point(self) -> Complex64 {
        let turn = Complex64::new(1.0, self.middle);
        turn / turn.conj() * self.side
    }

    fn halves(self) -> [Self; 2] {
        let width = self.width / 2.0;
        [-width, width].map(|shift| Self { middle: self.middle + shift, width, ..self })
    }
}

/// Bounds on what the uncertainty adds. That rises with the size of a point, so nearby sizes share the bound of one
/// above them.
struct Changes<'a> {
    perturbation: &'a Perturbation,
    /// A power of two. Mantissas are rounded up to multiples of its reciprocal, which is exact.
    steps: f64,
    known: BTreeMap<[i64; 2], Wide>,
}

impl<'a> Changes<'a> {
    fn new(perturbation: &'a Perturbation, degree: u64) -> Self {
        let steps = degree.next_power_of_two() as f64 / SLACK;
        Self { perturbation, steps, known: BTreeMap::new() }
    }

    fn at(&mut self, modulus: Wide) -> Wide {
        let (mantissa, exponent) = modulus.parts();
        let above = (mantissa * self.steps).ceil() / self.steps;
        let bound = || self.perturbation.at(Wide::new(above, exponent));
        *self.known.entry([above.to_bits() as i64, exponent]).or_insert_with(bound)
    }
}

impl<'a, T: Scalar> Uncertain<'a, T> {
    /// It is `None` unless the `findings` are proved to be all roots.
    pub fn new(
        problem: &'a Problem<'a>,
        perturbation: &'a Perturbation,
        findings: &Findings<impl AsBall<Scalar = T>>,
    ) -> Option<Self> {
        let precisions = findings.disks().iter().map(|disk| Precision::of(&disk.ball().center));
        let precision = precisions.fold(Precision::DOUBLE, Ord::max);
        let disks = findings.disks().iter();
        let disks = disks.map(|it| ProvedDisk::new(it.ball().converted(precision), it.count()));
        let disks = disks.map(FoundDisk::from).collect();
        (findings.is_proved() && findings.degree() == problem.stated_degree).then_some(Self {
            problem,
            perturbation,
            disks,
            precision,
        })
    }

    /// The disks of the polynomial itself.
    pub fn disks(&self) -> &[FoundDisk<T>] {
        &self.disks
    }

    /// The disk of radius 0 for the roots at 0, if no coefficient below their order is uncertain.
    pub fn root_at_zero(&self) -> Option<UncertainDisk<T>> {
        let is_exact = self.perturbation.keeps_zero_order(self.problem.zero_order);
        let zero = root_at_zero(self.problem).filter(|_| is_exact)?;
        Some(UncertainDisk(zero.converted(self.precision)))
    }

    /// The ball as such a disk, if it holds a root and at most so many `arcs` of its edge can prove it. With none
    /// the edge is taken whole. The error is the offset from its center to a place where the proof fails.
    pub fn prove(&self, ball: &Ball<T>, arcs: u64) -> Result<UncertainDisk<T>, Complex<Wide>> {
        let (radius, modulus): (Wide, _) =
            (ball.radius.into(), |z: Complex<Wide>| z.re.hypot(z.im));
        checkpoint(4 * FACTOR_WORK * self.disks.len() as u64);
        let (mut others, mut count) = (Vec::with_capacity(self.disks.len()), 0);
        for disk in &self.disks {
            let offset = to_wide(&disk.ball().center.minus(&ball.center));
            let distance = modulus(offset);
            // This also covers the roundings in any distance from the circle.
            let margin = (distance + radius).by(32.0 * ROUNDOFF);
            let blur = (margin + disk.ball().radius.into()).rounded_up();
            let gap = (distance - radius).size() - blur;
            if !(gap > 0.0.into() && gap.is_finite()) {
                return Err(offset);
            }
            count += if distance < radius { disk.count() } else { 0 };
            others.push(Seen { offset, blur, gap, count: disk.count() });
        }
        let (center, leading) = (to_wide(&ball.center), self.perturbation.leading_below());
        let mut changes = Changes::new(self.perturbation, self.problem.stated_degree);
        // Whether `least`, a bound on p, outweighs the uncertainty within `spread` of a point.
        let mut outweighs = |least: Wide, point: Complex<Wide>, spread: Wide| {
            let margin = (modulus(center) + radius).by(32.0 * ROUNDOFF);
            let farthest = self.perturbation.size_near(center.plus(&point), spread + margin);
            let roundings = 1.0 - 4.0 * ROUNDOFF * self.problem.stated_degree as f64;
            let least = least.by(roundings).rounded_down();
            // The grid would swallow the little that a very uncertain leading term leaves, on any circle.
            least.is_finite()
                && (changes.at(farthest) < least
                    || (spread >= radius && self.perturbation.at(farthest) < least))
        };
        let origin = widened(Complex64::ZERO);
        let times_gap = |least: Wide, seen: &Seen| least * seen.gap.pow(seen.count);
        if count == 0 {
            return Err(origin);
        } else if outweighs(others.iter().fold(leading, times_gap), origin, radius.rounded_up()) {
            return Ok(UncertainDisk(ProvedDisk::new(ball.clone(), count).into()));
        }
        // The gap bounds a distance on every arc. For the farthest roots that loses little.
        let loss = |seen: &Seen| (radius / seen.gap).to_f64() * 2.0 * seen.count as f64;
        others.sort_by_cached_key(|seen| std::cmp::Reverse(loss(seen).to_bits()));
        let (mut far, mut lost) = (leading, 0.0);
        while let Some(seen) = others.pop_if(|seen| lost + loss(seen) < 4.0 * SLACK) {
            (far, lost) = (times_gap(far, &seen), lost + loss(&seen));
        }
        let mut open =
            VecDeque::from([1.0, -1.0].map(|side| Arc { side, middle: 0.0, width: 1.0 }));
        let mut taken = 0;
        while let Some(arc) = open.pop_front() {
            let point = widened(arc.point()).times_real(&radius);
            let spread = radius.by(2.0 * arc.width).rounded_up();
            let (mut on_arc, mut at_point) = (far, far);
            checkpoint(FACTOR_WORK * others.len() as u64);
            for &Seen { offset, blur, gap, count } in &others {
                let distance = modulus(offset.minus(&point));
                on_arc = on_arc * gap.at_least(distance - (spread + blur)).pow(count);
                at_point = at_point * (distance - blur).pow(count);
            }
            taken += 1;
            if taken > arcs {
                return Err(point);
            } else if !outweighs(on_arc, point, spread) {
                // No halving helps where the point itself fails.
                if arc.width <= LEAST_WIDTH || !outweighs(at_point, point, 0.0.into()) {
                    return Err(point);
                }
                open.extend(arc.halves());
            }
        }
        Ok(UncertainDisk(ProvedDisk::new(ball.clone(), count).into()))
    }

    /// The answer, if the disks pass the gate. The leading coefficient cannot vanish, so they then hold all roots
    /// of each polynomial. For a real one, each disk above the axis stands for its mirror image too: the
    /// conjugate of a polynomial within the uncertainty is within it as well.
    pub fn conclude(&self, disks: Vec<UncertainDisk<T>>) -> Result<NarrowedDisks<T>, Error> {
        let symmetry = Symmetry::of(self.problem);
        let fine = disks.into_iter().map(|disk| disk.0).collect();
        let mut loose = MixedDisks { plain: Vec::new(), fine };
        loose.fold(symmetry);
        let gate = Gate::new(self.problem, symmetry, None, loose, self.precision)?;
        let findings = narrow(&gate.pass(Vec::new(), Workers::ONE)?, self.precision, Workers::ONE);
        if findings.is_proved() {
            Ok(findings)
        } else {
            Err(Error::Interrupted(StopReason::Stalled))
        }
    }
}
