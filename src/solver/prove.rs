//! Proves disks about the points that a search proposes. Only those that fail move up in precision.

use crate::answer::{Evidence, Root, StopReason};
use crate::certify::{Goal, are_apart, isolate, narrowed_in_isolation};
use crate::evaluable::{Problem, Tier};
use crate::parts::Harvest;
use crate::ring::{ComplexOps, converted, is_finite, nearest};
use crate::scalar::{Kind, Scalar};
use crate::search::{drop_repeats, polish};
use num_complex::{Complex, Complex64};

/// How to prove: to which goal, and in how many bits if `f64` is not enough.
#[derive(Clone, Copy)]
pub(super) struct Prover<'a> {
    pub problem: &'a Problem<'a>,
    pub goal: Goal,
    pub raised_bits: Option<u32>,
    /// The bits of the answer.
    pub answer_bits: u32,
    pub mirrored: bool,
}

impl Prover<'_> {
    pub fn polish<T: Tier>(&self, points: &mut [Complex<T>]) -> Result<(), StopReason> {
        polish(&|points, out| self.problem.ratios(points, out), points)
    }

    /// Disks about points that have been polished in their own scalar.
    pub fn prove<T: Tier, W: Tier>(
        &self,
        mut points: Vec<Complex<T>>,
    ) -> Result<Harvest<W>, StopReason> {
        let mut harvest = Harvest::default();
        points.retain(is_finite);
        let is_zero = |z: &mut Complex<T>| self.problem.zero_order > 0 && z.taxicab() == 0.0.into();
        if points.extract_if(.., is_zero).count() > 0 {
            harvest.disks.plain.push(Root {
                count: self.problem.zero_order,
                ..Root::simple(Complex64::ZERO, 0.0)
            });
        }
        let mut raised: Vec<Complex<W>> = Vec::new();
        if T::KIND == Kind::Double {
            let failed = self.prove_plain(points.iter().map(nearest).collect(), &mut harvest)?;
            raised.extend(failed.iter().map(|z| converted(z, self.raised_bits.unwrap_or(53))));
            self.polish(&mut raised)?;
        } else {
            raised.extend(points.iter().map(|z| converted(z, z.re.precision())));
        }
        harvest.was_raised = !raised.is_empty();
        for (z, root) in raised.iter().zip(isolate(self.problem, &raised)?) {
            match root {
                Some(root) => harvest.disks.fine.push(root),
                None => harvest.doubtful.push(z.clone()),
            }
        }
        Ok(harvest)
    }

    /// The test whether a disk in `f64` needs no more precision.
    fn plain_test(&self) -> impl Fn(&Root) -> bool {
        let (meets_goal, meets_half) = (self.goal.test(), self.goal.with_room().test());
        // A disk on the real axis may double when it is centered there.
        move |root| {
            meets_half(root) || (meets_goal(root) && root.ball.center.im.abs() > 2.0 * root.reach())
        }
    }

    /// For an answer in `f64`, leaves in `W` only the disks that `f64` cannot keep from their neighbours.
    pub fn narrow<W: Tier>(&self, harvest: &mut Harvest<W>) -> Result<(), StopReason> {
        if self.answer_bits > 53 || self.problem.evidence != Evidence::Rigorous {
            return Ok(());
        }
        let (disks, is_small) = (&mut harvest.disks, self.plain_test());
        let mut hulls = narrowed_in_isolation(self.problem, &disks.fine)?.into_iter();
        let before = disks.plain.len();
        disks.fine.retain(|_| {
            hulls.next().flatten().filter(&is_small).map(|hull| disks.plain.push(hull)).is_none()
        });
        let has_image = |root: &Root| self.mirrored && root.ball.center.im.abs() > root.reach();
        harvest.narrowed +=
            disks.plain[before..].iter().map(|root| 1 + u64::from(has_image(root))).sum::<u64>();
        Ok(())
    }

    /// Returns the points that need more precision.
    fn prove_plain<W: Scalar>(
        &self,
        mut points: Vec<Complex64>,
        harvest: &mut Harvest<W>,
    ) -> Result<Vec<Complex64>, StopReason> {
        if self.mirrored {
            points.iter_mut().for_each(|z| z.im = z.im.abs());
        }
        drop_repeats(&mut points);
        if self.raised_bits == Some(self.answer_bits) {
            // They would all have to be refined anyway.
            return Ok(points);
        }
        let is_small = self.plain_test();
        let mut failed = Vec::new();
        harvest.disks.plain.reserve(points.len());
        for (&z, root) in points.iter().zip(isolate(self.problem, &points)?) {
            match (root, self.raised_bits) {
                (Some(root), _) if is_small(&root) => harvest.disks.plain.push(root),
                (_, Some(_)) => failed.push(z),
                (Some(root), None) => harvest.disks.plain.push(root),
                (None, None) => harvest.doubtful.push(converted(&z, 53)),
            }
        }
        Ok(failed)
    }

    /// Replaces each disk by a smaller one about the same root, where one can be proved.
    pub fn refine<W: Tier>(&self, roots: &mut [Root<W>]) -> Result<(), StopReason> {
        let mut points: Vec<_> = roots.iter().map(Root::value).collect();
        self.polish(&mut points)?;
        for (old, new) in roots.iter_mut().zip(isolate(self.problem, &points)?) {
            if let Some(new) = new.filter(|new| {
                old.count == 1 && new.ball.radius < old.ball.radius && !are_apart(new, old)
            }) {
                *old = new;
            }
        }
        Ok(())
    }
}
