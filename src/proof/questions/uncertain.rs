//! A disk that holds its count of roots for every polynomial within an uncertainty.
//!
//! The proved disks of p show where its roots α are, so they bound |p| = |a_d|·Π|z − α| from below on a circle.
//! If that is more than the uncertainty can add, then by Rouché's theorem all those polynomials have as many
//! roots inside as p has. The circle is taken in arcs, each of which lies in a small disk.

use crate::arithmetic::{
    Algebra, Ball, ComplexOps, Precision, ROUNDOFF, Real, Scalar, Size, Wide, to_wide, widened,
};
use crate::enclosure::{Perturbation, Problem};
use crate::proof::{
    AsBall, Findings, FoundDisk, Gate, MixedDisks, NarrowedDisks, ProvedDisk, Symmetry, narrow,
    root_at_zero,
};
use crate::support::{Error, StopReason, Workers};
use num_complex::{Complex, Complex64};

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
        let is_exact = self.perturbation.order() >= Some(self.problem.zero_order);
        let zero = root_at_zero(self.problem).filter(|_| is_exact)?;
        Some(UncertainDisk(zero.converted(self.precision)))
    }

    /// The ball as such a disk, if it holds a root and so many `arcs` of each half of its edge can prove it.
    /// With none the edge is taken whole.
    pub fn prove(&self, ball: &Ball<T>, arcs: u32) -> Option<UncertainDisk<T>> {
        let (radius, modulus) = (ball.radius.into(), |z: Complex<Wide>| z.re.hypot(z.im));
        let (mut others, mut count) = (Vec::with_capacity(self.disks.len()), 0);
        for disk in &self.disks {
            let offset = to_wide(&disk.ball().center.minus(&ball.center));
            // This also covers the roundings in any distance from the circle.
            let margin = (modulus(offset) + radius).by(32.0 * ROUNDOFF);
            let blur = (margin + disk.ball().radius.into()).rounded_up();
            let gap = (modulus(offset) - radius).size() - blur;
            if !(gap > 0.0.into() && gap.is_finite()) {
                return None;
            }
            count += if modulus(offset) < radius { disk.count() } else { 0 };
            others.push(Seen { offset, blur, gap, count: disk.count() });
        }
        // The point (1 + it)/(1 − it) runs over half of the circle as t runs from −1 to 1, at a speed of at most 2.
        let spread = radius.by(if arcs == 0 { 1.0 } else { 2.0 / f64::from(arcs) }).rounded_up();
        let holds_on = |arc: u32| {
            let turn =
                Complex64::new(1.0, f64::from(arc / 2 * 2 + 1) / f64::from(arcs.max(1)) - 1.0);
            let side = if arcs == 0 { 0.0 } else { 1.0 - 2.0 * f64::from(arc % 2) };
            let point = widened(turn / turn.conj() * side).times_real(&radius);
            let factor = |&Seen { offset, blur, gap, count }: &Seen| {
                gap.at_least(modulus(offset.minus(&point)) - (spread + blur)).pow(count)
            };
            let least =
                others.iter().map(factor).fold(self.perturbation.leading_below(), |a, b| a * b);
            let center = to_wide(&ball.center);
            let farthest = modulus(center.plus(&point))
                + spread
                + (modulus(center) + radius).by(32.0 * ROUNDOFF);
            let roundings = 1.0 - 4.0 * ROUNDOFF * self.problem.stated_degree as f64;
            self.perturbation.at(farthest.rounded_up()) < least.by(roundings).rounded_down()
                && least.is_finite()
        };
        (count > 0 && (0..arcs.checked_mul(2)?.max(1)).all(holds_on))
            .then(|| UncertainDisk(ProvedDisk::new(ball.clone(), count).into()))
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
