//! The disks that hold the roots.

use super::goal::{checked_interval, may_meet};
use super::{Report, Root};
use crate::arithmetic::{Scalar, in_default_mode};
use crate::enclosure::Evidence;
use crate::proof::{AsBall, Certificate, NarrowedDisks, RealLine, UnprovedDisk};
use crate::support::Error;
use std::fmt;
use std::ops::{Index, RangeInclusive};
use std::slice::SliceIndex;

/// Why some disks do not say which roots are real.
pub(super) const NOT_SYMMETRIC: &str = "real roots are proved only in a complete answer for real coefficients; list the disks that meet the real axis";

/// How much is known of a list of disks.
#[derive(Clone, Copy)]
pub(super) enum Standing {
    /// They passed the gate, and account for all roots.
    Certified(Certificate),
    /// They passed the gate, but some roots are missing.
    Partial(Evidence),
    /// They were read from data, which may say that they are complete.
    #[cfg(feature = "serde")]
    Deserialized { is_complete: bool },
}

/// Disjoint disks that hold roots, sorted by the real and then the imaginary part of their centers.
///
/// The solver's disks for a polynomial that [is known to be real](crate::Evaluable::is_real) are
/// symmetric: each is centered on the real axis or has its exact conjugate in the list.
#[derive(Clone)]
pub struct Roots<T: Scalar = f64> {
    pub(super) disks: Vec<Root<T>>,
    pub(super) degree: u64,
    pub(super) standing: Standing,
    pub(super) real_line: RealLine,
    /// Whether each disk of a proved answer holds one distinct root.
    pub(super) is_isolated: bool,
    /// The digits that printing has to keep.
    pub(super) digits: u32,
    pub(super) report: Report,
}

impl<T: Scalar> Roots<T> {
    /// The answer that some narrowed disks make, for a polynomial with that `evidence`.
    pub(crate) fn new(
        narrowed: NarrowedDisks<T>,
        evidence: Evidence,
        digits: u32,
        report: Report,
    ) -> Self {
        let standing = match narrowed.certificate() {
            Some(certificate) => Standing::Certified(certificate),
            None if narrowed.disks().iter().all(|disk| disk.is_proved()) => {
                Standing::Partial(evidence)
            }
            None => Standing::Partial(Evidence::FloatingPoint),
        };
        let (degree, real_line) = (narrowed.degree(), narrowed.real_line().clone());
        let is_isolated = narrowed.is_isolated();
        let disks = narrowed.into_disks().into_iter().map(Root).collect();
        Self { disks, degree, standing, real_line, is_isolated, digits, report }
    }

    /// Whether it is proved that the disks hold all roots, each exactly its multiplicity.
    pub fn is_proved(&self) -> bool {
        matches!(self.standing, Standing::Certified(certificate) if certificate.is_proof())
    }

    /// Whether the disks account for all roots. Only an error carries an answer that does not.
    pub fn is_complete(&self) -> bool {
        match self.standing {
            Standing::Certified(_) => true,
            Standing::Partial(_) => false,
            #[cfg(feature = "serde")]
            Standing::Deserialized { is_complete } => is_complete,
        }
    }

    /// What stands behind the disks. This says why a complete answer is not proved.
    pub fn evidence(&self) -> Evidence {
        match self.standing {
            Standing::Certified(certificate) if certificate.is_proof() => Evidence::Rigorous,
            Standing::Certified(_) => Evidence::FloatingPoint,
            Standing::Partial(evidence) => evidence,
            #[cfg(feature = "serde")]
            Standing::Deserialized { .. } => Evidence::Deserialized,
        }
    }

    /// The digits that were asked; 0 if none were.
    pub(crate) fn digits(&self) -> u32 {
        self.digits
    }

    /// The degree of the polynomial.
    pub fn degree(&self) -> u64 {
        self.degree
    }

    /// The number of roots in the disks: the sum of their multiplicities.
    pub fn count(&self) -> u64 {
        self.iter().map(Root::multiplicity).sum()
    }

    /// The number of disks.
    pub fn len(&self) -> usize {
        self.disks.len()
    }

    /// Whether there are no disks.
    pub fn is_empty(&self) -> bool {
        self.disks.is_empty()
    }

    /// The disks, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, Root<T>> {
        self.disks.iter()
    }

    /// The disks, in order.
    pub fn as_slice(&self) -> &[Root<T>] {
        &self.disks
    }

    /// The real roots of a real polynomial, in ascending order. The multiplicity of each disk is the
    /// number of real roots in it, and that is as certain as the [`evidence`](Self::evidence).
    ///
    /// ```
    /// use allroots::{Polynomial, find_all_roots};
    ///
    /// // (x² − 2)·((x − 1)² + 1e-40): the pair near 1 is too close for `f64`, but it is not real.
    /// let two = "-2.0000000000000000000000000000000000000002";
    /// let middle = "-0.9999999999999999999999999999999999999999";
    /// let roots = find_all_roots(&Polynomial::from_descending(["1", "-2", middle, "4", two])?)?;
    /// assert_eq!((roots.len(), roots.real_roots()?.len()), (3, 2));
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::NotProvedReal`] unless this is the solver's complete answer for a real polynomial, or
    /// if a [`Formula`](crate::Formula) that cannot be multiplied out has a multiple root on the axis, which no
    /// precision tells from a pair just off it. The disks for which [`Root::is_real`] is true still hold all real roots then.
    pub fn real_roots(&self) -> Result<Vec<Root<T>>, Error> {
        let mut counts = match &self.real_line {
            RealLine::Known { counts } if self.is_complete() => counts.iter(),
            RealLine::Undecided { near } => {
                return Err(Error::NotProvedReal(format!(
                    "the roots near {near:.6e} share a disk, and may be real or not; use `Root::is_real` to list the disks that may hold real roots"
                )));
            }
            _ if self.evidence() == Evidence::Deserialized => {
                return Err(Error::NotProvedReal(self.evidence().to_string()));
            }
            _ => return Err(Error::NotProvedReal(NOT_SYMMETRIC.into())),
        };
        let real_part = |root: &Root<T>| {
            let count = if root.count() > 1 { *counts.next()? } else { 1 };
            (count > 0).then(|| Root(UnprovedDisk { ball: root.ball().clone(), count }.into()))
        };
        let on_axis = self.iter().filter(|root| root.ball().is_on_axis());
        Ok(in_default_mode(|| on_axis.filter_map(real_part).collect()))
    }

    /// The real roots in a closed interval. None is left out. One that is outside is listed too if its disk
    /// reaches an end to within a rounding of `f64`; [`Solver::count`](crate::Solver::count) can decide that.
    ///
    /// # Errors
    /// Those of [`real_roots`](Self::real_roots), and [`Error::InvalidOption`] for a reversed interval.
    pub fn real_roots_in(&self, interval: RangeInclusive<f64>) -> Result<Vec<Root<T>>, Error> {
        in_default_mode(|| {
            let ends = checked_interval(&interval)?;
            let is_wanted =
                |root: &&Root<T>| root.ball().is_on_axis() && may_meet(root.ball(), ends, 1.0);
            // A cluster that is elsewhere on the axis does not matter.
            if matches!(self.real_line, RealLine::Undecided { .. })
                && self.is_complete()
                && self.iter().filter(is_wanted).all(|root| root.count() == 1)
            {
                return Ok(self.iter().filter(is_wanted).cloned().collect());
            }
            Ok(self.real_roots()?.iter().filter(is_wanted).cloned().collect())
        })
    }

    /// Whether all roots in the disks on the real axis are real, once all roots are accounted for.
    #[cfg(feature = "store")]
    pub(crate) fn is_axis_real(&self) -> bool {
        let shared = self.iter().filter(|root| root.count() > 1 && root.ball().is_on_axis());
        matches!(&self.real_line, RealLine::Known { counts } if shared.map(Root::count).eq(counts.iter().copied()))
    }

    /// The counts, the times and the stop reason of the run.
    pub fn report(&self) -> &Report {
        &self.report
    }

    pub(crate) fn report_mut(&mut self) -> &mut Report {
        &mut self.report
    }
}

/// Shows the first few disks only, so that unwrapping an error does not print a million.
impl<T: Scalar> fmt::Debug for Roots<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Roots")
            .field("degree", &self.degree)
            .field("count", &self.count())
            .field("evidence", &self.evidence())
            .field("report", &self.report)
            .field("first_disks", &&self.disks[..self.len().min(8)])
            .finish_non_exhaustive()
    }
}

impl<T: Scalar> AsRef<[Root<T>]> for Roots<T> {
    fn as_ref(&self) -> &[Root<T>] {
        &self.disks
    }
}

/// A disk or a range of disks. It panics out of bounds, as a slice does.
impl<T: Scalar, I: SliceIndex<[Root<T>]>> Index<I> for Roots<T> {
    type Output = I::Output;

    fn index(&self, index: I) -> &I::Output {
        &self.disks[index]
    }
}

impl<'a, T: Scalar> IntoIterator for &'a Roots<T> {
    type Item = &'a Root<T>;
    type IntoIter = std::slice::Iter<'a, Root<T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: Scalar> IntoIterator for Roots<T> {
    type Item = Root<T>;
    type IntoIter = std::vec::IntoIter<Root<T>>;

    fn into_iter(self) -> Self::IntoIter {
        self.disks.into_iter()
    }
}
