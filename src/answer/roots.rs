//! The disks that hold the roots.

use super::goal::checked_interval;
use super::{Region, Report, Root};
use crate::arithmetic::{Scalar, in_default_mode, nearest};
use crate::enclosure::Evidence;
use crate::proof::{Census, Findings, NarrowedDisks, RealLine};
use crate::support::Error;
use num_bigint::BigInt;
use std::fmt;
use std::ops::{Index, RangeInclusive};
use std::slice::SliceIndex;
use std::sync::Arc;

/// Why some disks do not say which roots are real.
pub(super) const NOT_SYMMETRIC: &str = "real roots are proved only in a complete answer for real coefficients; list the disks that meet the real axis";

/// Disjoint disks that hold roots, sorted by the real and then the imaginary part of their centers.
///
/// The solver's disks for a polynomial that [is known to be real](crate::Evaluable::is_real) are
/// symmetric, unless they are for a window: each is centered on the real axis or has its exact conjugate in the list.
#[derive(Clone)]
pub struct Roots<T: Scalar = f64> {
    pub(super) findings: Findings<Root<T>>,
    pub(super) evidence: Evidence,
    /// Whether the disks account for all roots, or else the data that they were read from says so.
    pub(super) is_complete: bool,
    /// The digits that printing has to keep.
    pub(super) digits: u32,
    pub(super) report: Report,
    pub(super) window: Option<Arc<Region>>,
}

impl<T: Scalar> Roots<T> {
    /// The answer that some narrowed disks make, for a polynomial with that `evidence`.
    pub(crate) fn new(
        narrowed: NarrowedDisks<T>,
        evidence: Evidence,
        digits: u32,
        report: Report,
    ) -> Self {
        let evidence = match narrowed.certificate() {
            Some(certificate) if certificate.is_proof() => Evidence::Rigorous,
            None if narrowed.disks().iter().all(|disk| disk.is_proved()) => evidence,
            _ => Evidence::FloatingPoint,
        };
        let is_complete = narrowed.certificate().is_some() || narrowed.real_range().is_some();
        Self {
            findings: narrowed.wrapped(Root),
            evidence,
            is_complete,
            digits,
            report,
            window: None,
        }
    }

    /// The part of the answer that is [within](Findings::within) a region, and the places of the disks that meet its edge.
    pub(crate) fn within(self, region: &Region) -> (Self, Vec<usize>) {
        let (findings, on_edge) = self.findings.within(&region.boundaries);
        let (is_complete, window) =
            (findings.certificate().is_some(), Some(Arc::new(region.clone())));
        (Self { findings, is_complete, window, ..self }, on_edge)
    }

    /// The roots inside a region. It becomes the [`window`](Self::window) of the answer, or cuts the one that is there.
    ///
    /// ```
    /// use allroots::{Polynomial, Region, find_all_roots};
    ///
    /// // The factor of a filter that has its zeros inside the unit circle: z² − z + ½.
    /// let p: Polynomial = "(2z^2 - 2z + 1)(z^2 - 2z + 2)".parse()?;
    /// let taps = find_all_roots(&p)?.select(&Region::unit_disk())?.coefficients()?;
    /// assert!((taps[0] - 0.5).norm() + (taps[1] + 1.0).norm() < 1e-14);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::RootOnEdge`] if a disk may meet the edge of the region.
    pub fn select(&self, region: &Region) -> Result<Self, Error> {
        let findings = in_default_mode(|| {
            self.findings
                .clone()
                .selected(&region.boundaries)
                .map_err(|place| Error::RootOnEdge { near: nearest(&self[place].value()) })
        })?;
        let before = self.window().into_iter().flat_map(|window| &window.boundaries);
        let boundaries = before.chain(&region.boundaries).cloned().collect();
        let (window, report) = (Some(Arc::new(Region { boundaries })), self.report.clone());
        Ok(Self { findings, window, report, ..*self })
    }

    /// An answer with no disks, and no claim.
    pub(crate) fn none(report: Report) -> Self {
        Self::new(Findings::unproved(Vec::new(), 0), Evidence::Rigorous, 0, report)
    }

    /// Disks in `f64` that hold these, with no claim to be all.
    pub(crate) fn hulls(&self) -> Roots {
        let (findings, window) = (self.findings.hulls().wrapped(Root), self.window.clone());
        Roots {
            findings,
            evidence: self.evidence,
            is_complete: false,
            digits: 0,
            report: self.report.clone(),
            window,
        }
    }

    /// The [window](crate::Solver::window), if the answer is for one. All that the other methods say of all roots is
    /// then said of those in the window.
    pub fn window(&self) -> Option<&Region> {
        self.window.as_deref()
    }

    /// The part of the real axis that the answer is for, if [`ask`](crate::Solver::ask) has left out the other roots.
    /// It is then [proved](Self::is_proved) that [`real_roots_in`](Self::real_roots_in) has every root there. Other
    /// intervals and [`count_in`](Self::count_in) give an error.
    ///
    /// ```
    /// use allroots::{Input, Polynomial, Solver};
    ///
    /// let input = Input::from(Polynomial::from_terms([(1_000_000_000, 1), (1, -1), (0, -1)])?);
    /// let answer = Solver::new().only_real(0.0..=2.0).ask(&input).roots()?;
    /// let roots = answer.roots_in::<f64>().expect("`f64` holds 12 digits");
    /// assert_eq!(roots.real_range(), Some(0.0..=2.0));
    /// assert_eq!(roots.real_roots_in(0.0..=2.0)?.len(), 1);
    /// # Ok::<(), allroots::Error>(())
    /// ```
    pub fn real_range(&self) -> Option<RangeInclusive<f64>> {
        self.findings.real_range().map(|[low, high]| low..=high)
    }

    /// The answer for a rectangle as [one for a range](Findings::on_real_axis).
    pub(crate) fn on_real_axis(
        self,
        range: [f64; 2],
        all: Option<(&Census, &BigInt)>,
        degree: u64,
    ) -> Option<Self> {
        Some(Self {
            findings: self.findings.on_real_axis(range, all, degree)?,
            window: None,
            ..self
        })
    }

    pub(crate) fn findings(&self) -> &Findings<Root<T>> {
        &self.findings
    }

    /// The answer [without](Findings::without) the roots of some factors.
    pub(crate) fn without<U: Scalar>(self, factors: &[Roots<U>]) -> Option<Self> {
        let factors: Vec<_> = factors.iter().map(Roots::findings).collect();
        Some(Self { findings: self.findings.without(&factors)?, ..self })
    }

    /// Whether it is proved that the disks hold all roots, each exactly its multiplicity. With a
    /// [`window`](Self::window) or a [`real_range`](Self::real_range), that is said of the roots there.
    pub fn is_proved(&self) -> bool {
        self.findings.is_proved() || self.findings.real_range().is_some()
    }

    /// Whether the disks account for all roots, or for all in the window or the real range. Only an error carries an answer that does not.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// What stands behind the disks. This says why a complete answer is not proved.
    pub fn evidence(&self) -> Evidence {
        self.evidence
    }

    /// The digits that were asked; 0 if none were.
    pub(crate) fn digits(&self) -> u32 {
        self.digits
    }

    /// The degree of the polynomial. For a window it is the number of roots whose disks are in that or meet its edge.
    pub fn degree(&self) -> u64 {
        self.findings.degree()
    }

    /// The number of roots in the disks: the sum of their multiplicities.
    pub fn count(&self) -> u64 {
        self.iter().map(Root::multiplicity).sum()
    }

    /// The number of disks.
    pub fn len(&self) -> usize {
        self.as_slice().len()
    }

    /// Whether there are no disks.
    pub fn is_empty(&self) -> bool {
        self.as_slice().is_empty()
    }

    /// The disks, in order.
    pub fn iter(&self) -> std::slice::Iter<'_, Root<T>> {
        self.as_slice().iter()
    }

    /// The disks, in order.
    pub fn as_slice(&self) -> &[Root<T>] {
        self.findings.disks()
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
        self.real_roots_in(f64::NEG_INFINITY..=f64::INFINITY)
    }

    /// The real roots in a closed interval. None is left out. One that is outside is listed too if its disk
    /// reaches an end to within a rounding of `f64`; [`Solver::count`](crate::Solver::count) can decide that.
    ///
    /// # Errors
    /// Those of [`real_roots`](Self::real_roots), and [`Error::InvalidOption`] for a reversed interval.
    pub fn real_roots_in(&self, interval: RangeInclusive<f64>) -> Result<Vec<Root<T>>, Error> {
        let real = in_default_mode(|| {
            checked_interval(&interval).map(|ends| self.findings.real_roots_in(ends))
        })?;
        let reason = || match self.findings.real_line() {
            RealLine::Undecided { near } => format!(
                "the roots near {near:.6e} share a disk, and may be real or not; use `Root::is_real` to list the disks that may hold real roots"
            ),
            _ if self.real_range().is_some() => {
                "the answer has only the real roots in its range; ask for a wider one".into()
            }
            _ if self.evidence == Evidence::Deserialized => self.evidence.to_string(),
            _ => NOT_SYMMETRIC.into(),
        };
        Ok(real.ok_or_else(|| Error::NotProvedReal(reason()))?.into_iter().map(Root).collect())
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
            .field("degree", &self.degree())
            .field("count", &self.count())
            .field("evidence", &self.evidence())
            .field("report", &self.report)
            .field("first_disks", &&self.as_slice()[..self.len().min(8)])
            .finish_non_exhaustive()
    }
}

impl<T: Scalar> AsRef<[Root<T>]> for Roots<T> {
    fn as_ref(&self) -> &[Root<T>] {
        self.findings.disks()
    }
}

/// A disk or a range of disks. It panics out of bounds, as a slice does.
impl<T: Scalar, I: SliceIndex<[Root<T>]>> Index<I> for Roots<T> {
    type Output = I::Output;

    fn index(&self, index: I) -> &I::Output {
        &self.as_slice()[index]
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
        self.findings.into_disks().into_iter()
    }
}
