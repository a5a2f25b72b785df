//! The disks of an answer with all that is claimed of them. Only this layer can make or change such claims.

use super::merge_meeting;
use super::real_line::{RealLine, is_shared};
use crate::proof::{
    AsBall, Certificate, Extent, FoundDisk, Symmetry, UnprovedDisk, may_meet_interval,
};
use crate::support::extract;
use std::collections::HashSet;
use std::sync::Arc;

/// The disks of an answer: sorted, disjoint, and with no mirror image left out.
#[derive(Clone)]
pub struct Findings<D> {
    pub(super) disks: Vec<D>,
    /// The disks of those roots of the polynomial that were not asked for.
    pub(super) removed: Vec<D>,
    pub(super) degree: u64,
    pub(in crate::proof) certificate: Option<Certificate>,
    /// The part of the plane that the certificate is for, unless it is for all of it.
    pub(super) extent: Option<Arc<Extent>>,
    /// The part of the real axis whose roots are proved to be all here, if nothing is claimed of the others.
    /// There is no certificate then, so that nothing takes it for all roots.
    pub(super) real_range: Option<[f64; 2]>,
    pub(super) real_line: RealLine,
    pub(super) is_isolated: bool,
}

impl<D: AsBall> Findings<D> {
    /// Disks of which nothing is known.
    pub fn unproved(disks: Vec<D>, degree: u64) -> Self {
        let (removed, real_line) = (Vec::new(), RealLine::NotSymmetric);
        Self {
            disks,
            removed,
            degree,
            certificate: None,
            extent: None,
            real_range: None,
            real_line,
            is_isolated: false,
        }
    }

    /// All disks that a certificate stands for, with their mirror images, if each holds one root.
    pub(in crate::proof) fn of_simple_roots(
        disks: Vec<D>,
        certificate: Certificate,
        symmetry: Option<Symmetry>,
    ) -> Self {
        debug_assert_eq!(disks.len() as u64, certificate.tally().roots);
        let known = |_| RealLine::Known { counts: Vec::new() };
        Self {
            certificate: Some(certificate),
            real_line: symmetry.map_or(RealLine::NotSymmetric, known),
            is_isolated: true,
            ..Self::unproved(disks, certificate.tally().roots)
        }
    }

    /// Disks on the axis that each hold one distinct root, and that the gate has found to be all in a range.
    pub(in crate::proof) fn of_real_roots(
        disks: Vec<D>,
        _: Certificate,
        range: [f64; 2],
        degree: u64,
    ) -> Self {
        let counts = disks.iter().filter(|disk| is_shared(*disk)).map(AsBall::count).collect();
        Self {
            real_range: Some(range),
            real_line: RealLine::Known { counts },
            is_isolated: true,
            ..Self::unproved(disks, degree)
        }
    }

    /// Gives up all claims but that the real roots in a range are here, which the caller has to justify.
    pub(in crate::proof) fn restrict_to(&mut self, range: [f64; 2], degree: u64) {
        (self.certificate, self.extent, self.real_range, self.degree) =
            (None, None, Some(range), degree);
        self.removed.clear();
    }

    /// The part of the real axis whose roots are all here, if nothing is claimed of the others.
    pub fn real_range(&self) -> Option<[f64; 2]> {
        self.real_range
    }

    /// Disjoint disks in `f64` that hold these, and of which nothing is known.
    pub fn hulls(&self) -> Findings<FoundDisk> {
        let hull = |disk: &D| UnprovedDisk { ball: disk.ball().hull(), count: disk.count() }.into();
        Findings::unproved(
            merge_meeting(self.disks.iter().map(hull).collect(), None).into_inner(),
            self.degree,
        )
    }

    /// The same disks, each in a wrapper.
    pub fn wrapped<E>(self, wrap: impl Fn(D) -> E) -> Findings<E> {
        let Self {
            disks,
            removed,
            degree,
            certificate,
            extent,
            real_range,
            real_line,
            is_isolated,
        } = self;
        let [disks, removed] = [disks, removed].map(|list| list.into_iter().map(&wrap).collect());
        Findings { disks, removed, degree, certificate, extent, real_range, real_line, is_isolated }
    }

    pub fn disks(&self) -> &[D] {
        &self.disks
    }

    pub fn into_disks(self) -> Vec<D> {
        self.disks
    }

    /// The disks of the roots that were taken out of the answer.
    pub fn removed(&self) -> &[D] {
        &self.removed
    }

    /// The degree that the polynomial states, less the roots that were taken out.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The part of the plane whose roots are all in its disks or in the removed ones, unless that is all of it.
    pub fn extent(&self) -> Option<&Extent> {
        self.extent.as_deref()
    }

    /// There is one if these disks account for all roots.
    pub fn certificate(&self) -> Option<Certificate> {
        self.certificate
    }

    /// Whether it is proved that the disks hold all roots, each exactly its count.
    pub fn is_proved(&self) -> bool {
        self.certificate.is_some_and(|certificate| certificate.is_proof())
    }

    /// What is known of the real roots, once all roots are accounted for.
    pub fn real_line(&self) -> &RealLine {
        &self.real_line
    }

    /// Whether no disk then holds two distinct roots.
    pub fn is_isolated(&self) -> bool {
        self.is_isolated
    }

    /// The disks that may hold a real root in a closed interval, each with the number of its real roots as its
    /// count. It is `None` unless all roots are accounted for, and those numbers are known.
    pub fn real_roots_in(&self, ends: [f64; 2]) -> Option<Vec<FoundDisk<D::Scalar>>> {
        let is_covered =
            self.real_range.is_some_and(|[low, high]| low <= ends[0] && ends[1] <= high);
        let mut counts = match (&self.real_line, self.certificate.is_some() || is_covered) {
            (RealLine::Known { counts }, true) => counts.iter(),
            // A cluster that is elsewhere on the axis does not matter.
            (RealLine::Undecided { .. }, true) => [].iter(),
            _ => return None,
        };
        let mut real = Vec::new();
        for disk in self.disks.iter().filter(|disk| disk.ball().is_on_axis()) {
            let count = if is_shared(disk) { counts.next().copied() } else { Some(1) };
            if count != Some(0) && may_meet_interval(disk.ball(), ends, 1.0) {
                real.push(UnprovedDisk { ball: disk.ball().clone(), count: count? }.into());
            }
        }
        Some(real)
    }

    /// The number of disks on the real axis that hold several roots, if all of those roots are real.
    #[cfg(feature = "store")]
    pub fn wholly_real_shared_disks(&self) -> Option<u64> {
        let RealLine::Known { counts } = &self.real_line else { return None };
        let shared = self.disks.iter().filter(|disk| is_shared(*disk));
        shared.map(AsBall::count).eq(counts.iter().copied()).then_some(counts.len() as u64)
    }

    /// Takes the disks at some indices, which may repeat, out of the answer.
    pub(in crate::proof) fn remove(&mut self, indices: &[usize]) {
        if let RealLine::Known { counts } = &mut self.real_line
            && !counts.is_empty()
        {
            let mut shared = (0..self.disks.len()).filter(|&index| is_shared(&self.disks[index]));
            let gone: HashSet<_> = indices.iter().collect();
            counts.retain(|_| shared.next().is_some_and(|index| !gone.contains(&index)));
        }
        self.real_range = None;
        let gone = extract(&mut self.disks, indices);
        self.degree = self.degree.saturating_sub(gone.iter().map(AsBall::count).sum());
        self.removed.extend(gone);
    }
}
