//! The disks that hold the roots.

use super::{Error, Report};
use crate::ring::{Ball, ComplexOps};
use crate::scalar::{Real, Scalar, Size};
use num_complex::Complex;
use std::fmt;
use std::ops::Index;
use std::slice::SliceIndex;

/// A disk with the number of roots in it.
///
/// In a complete answer, exactly [`multiplicity`](Self::multiplicity) roots lie within
/// [`radius`](Self::radius) of [`value`](Self::value). In an incomplete one, at least that many do.
#[derive(Clone)]
pub struct Root<T: Scalar = f64> {
    pub(crate) ball: Ball<T>,
    pub(crate) count: u64,
}

impl<T: Scalar> Root<T> {
    /// The center of the disk.
    pub fn value(&self) -> Complex<T> {
        self.ball.center.clone()
    }

    /// The radius of the disk. It is 0 only for a root at exactly 0.
    pub fn radius(&self) -> T {
        T::from_size(self.ball.radius)
    }

    /// The number of roots in the disk, with multiplicity. It is above 1 for a multiple root,
    /// and for roots that are too close for `T` to tell apart.
    pub fn multiplicity(&self) -> u64 {
        self.count
    }

    /// Whether the center is on the real axis.
    ///
    /// In a proved answer for a real polynomial, such a disk of multiplicity 1 holds a real root.
    /// If the answer is the solver's, and [`is_real`](crate::Evaluable::is_real) is true of the
    /// polynomial, a disk off the axis holds none. [`Roots::real_roots`] lists the real roots.
    pub fn is_real(&self) -> bool {
        self.ball.center.im.size() == 0.0.into()
    }

    /// A disk that holds one root.
    pub(crate) fn simple(center: Complex<T>, radius: T::Size) -> Self {
        Self { ball: Ball { center, radius }, count: 1 }
    }

    /// A radius, short by a few roundings, that holds the disk about the center as it is printed.
    pub(crate) fn radius_in_decimal(&self) -> T::Size {
        let center = &self.ball.center;
        let slack = center.re.roundoff() * center.taxicab() + center.re.grain();
        self.ball.radius + slack
    }

    /// A radius about the center that holds the whole printed disk, whose center has moved and
    /// whose radius was rounded up. Disks are kept disjoint at this size.
    #[inline]
    pub(crate) fn reach(&self) -> T::Size {
        (self.radius_in_decimal().doubled() - self.ball.radius).by(1.03)
    }
}

impl<T: Scalar + Copy> Copy for Root<T> {}

impl<T: Scalar> PartialEq for Root<T> {
    fn eq(&self, other: &Self) -> bool {
        (&self.ball.center, self.ball.radius, self.count)
            == (&other.ball.center, other.ball.radius, other.count)
    }
}

impl<T: Scalar> fmt::Debug for Root<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Root")
            .field("value", &self.ball.center)
            .field("radius", &self.radius())
            .field("multiplicity", &self.count)
            .finish()
    }
}

/// For people, such as `-1.5+0.25i ± 2.3e-16 (×2)`. A precision applies to the center. The radius does not
/// cover the rounding of this text, as that of [`write_csv`](crate::io::write_csv) does.
impl<T: Scalar> fmt::Display for Root<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Complex { re, im }, mut radius) = (&self.ball.center, String::new());
        match f.precision() {
            Some(decimals) => write!(f, "{re:.decimals$}{im:+.decimals$}i")?,
            None => write!(f, "{re}{im:+}i")?,
        }
        T::from_size(self.ball.radius.by(1.006)).push_short_decimal(&mut radius);
        write!(f, " ± {}", if self.ball.radius == 0.0.into() { "0" } else { &radius })?;
        if self.count > 1 { write!(f, " (×{})", self.count) } else { Ok(()) }
    }
}

/// What stands behind the disks of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Evidence {
    /// Enclosures of p and p′ that count every rounding error.
    Rigorous,
    /// The evaluator gave only p/p′, in floating point, so its rounding errors are estimated.
    FloatingPoint,
    /// The disks were deserialised, and nothing is known of their source.
    /// [`Solver::refine`](crate::Solver::refine) proves them afresh, with no search.
    Deserialized,
}

impl fmt::Display for Evidence {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rigorous => "every rounding error is bounded",
            Self::FloatingPoint => {
                "the evaluator's rounding errors are only estimated; write a `Formula` for a proof"
            }
            Self::Deserialized => "the disks were read from data; `Solver::refine` proves them",
        })
    }
}

/// What is known of the real roots.
#[derive(Clone, Debug)]
pub enum RealLine {
    /// The disks are not symmetric, so any of them may hold a real root.
    NotSymmetric,
    /// A disk on the axis holds several roots that were not told apart.
    Undecided { near: f64 },
    /// For each disk on the axis that has several roots, in order, how many of them are real.
    Known { counts: Vec<u64> },
}

/// Disjoint disks that hold roots, sorted by the real and then the imaginary part of their centers.
///
/// The solver's disks for a polynomial that [is known to be real](crate::Evaluable::is_real) are
/// symmetric: each is centered on the real axis or has its exact conjugate in the list.
#[derive(Clone)]
pub struct Roots<T: Scalar = f64> {
    pub(crate) disks: Vec<Root<T>>,
    pub(crate) degree: u64,
    pub(crate) complete: bool,
    pub(crate) evidence: Evidence,
    pub(crate) real_line: RealLine,
    pub(crate) report: Report,
}

impl<T: Scalar> Roots<T> {
    /// Whether it is proved that the disks hold all roots, each exactly its multiplicity.
    pub fn is_proved(&self) -> bool {
        self.complete && self.evidence == Evidence::Rigorous
    }

    /// Whether the disks account for all roots. Only an error carries an answer that does not.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// What stands behind the disks. This says why a complete answer is not proved.
    pub fn evidence(&self) -> Evidence {
        self.evidence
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
    /// if a [`Formula`](crate::Formula) has a multiple root on the axis, which no precision tells from a
    /// pair just off it. The disks for which [`Root::is_real`] is true still hold all real roots then.
    pub fn real_roots(&self) -> Result<Vec<Root<T>>, Error> {
        let mut counts = match &self.real_line {
            RealLine::Known { counts } if self.complete => counts.iter(),
            RealLine::Undecided { near } => {
                return Err(Error::NotProvedReal(format!(
                    "the roots near {near:.6e} share a disk, and may be real or not; use `Root::is_real` to list the disks that may hold real roots"
                )));
            }
            _ if self.evidence == Evidence::Deserialized => {
                return Err(Error::NotProvedReal(self.evidence.to_string()));
            }
            _ => {
                let message = "real roots are proved only in a complete answer for real coefficients; list the disks that meet the real axis";
                return Err(Error::NotProvedReal(message.into()));
            }
        };
        let real_part = |root: &Root<T>| {
            let count = if root.count > 1 { *counts.next()? } else { 1 };
            (count > 0).then(|| Root { count, ..root.clone() })
        };
        Ok(self.iter().filter(|root| root.is_real()).filter_map(real_part).collect())
    }

    /// The counts, the times and the stop reason of the run.
    pub fn report(&self) -> &Report {
        &self.report
    }
}

/// Shows the first few disks only, so that unwrapping an error does not print a million.
impl<T: Scalar> fmt::Debug for Roots<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Roots")
            .field("degree", &self.degree)
            .field("count", &self.count())
            .field("evidence", &self.evidence)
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
