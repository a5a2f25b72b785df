//! The disks to write, and the formats that they can be written in.

use super::npy;
use crate::answer::{self, Root, Roots, Scope};
use crate::arithmetic::{DoubleDouble, Kind, Scalar, in_default_mode};
use crate::families::PeriodicPoints;
use crate::support::Error;
use std::borrow::Cow;
use std::io::{self, Write};
use std::ops::RangeInclusive;
use std::path::Path;

const WHOLE_AXIS: RangeInclusive<f64> = f64::NEG_INFINITY..=f64::INFINITY;

/// A format for roots. The [manual](crate::manual::formats) defines each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub enum Format {
    /// Rows of `re,im,radius,multiplicity`.
    Csv,
    /// One object, with the degree, whether the answer is proved, and the disks.
    Json,
    /// A structured NumPy array with the columns of the CSV. It holds only `f64`.
    Npy,
    /// Aligned columns for reading, with only the digits that the radius leaves meaningful.
    Table,
}

impl Format {
    /// The format that the extension `.csv`, `.json`, `.npy` or `.txt` stands for.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_ascii_lowercase().to_str()? {
            "csv" => Some(Self::Csv),
            "json" => Some(Self::Json),
            "npy" => Some(Self::Npy),
            "txt" => Some(Self::Table),
            _ => None,
        }
    }
}

/// All disks of an answer, or its real roots.
///
/// ```
/// use allroots::io::{Format, Listing};
/// use allroots::{Polynomial, find_all_roots};
///
/// let roots = find_all_roots(&"x^5 + x^3".parse::<Polynomial>()?)?;
/// let mut text = Vec::new();
/// Listing::real(&roots)?.write(Format::Csv, &mut text)?;
/// assert_eq!(text, b"re,im,radius,multiplicity\n0,0,0,3\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Listing<'a, T: Scalar = f64> {
    pub(super) roots: &'a Roots<T>,
    pub(super) disks: Cow<'a, [Root<T>]>,
    pub(super) is_only_real: bool,
    /// Whether it is confined to a part of the real axis.
    pub(super) is_ranged: bool,
    /// The pixels along the longer side of its picture, unless that is the default.
    #[cfg(feature = "plot")]
    pub(super) plot_size: Option<u32>,
}

impl<'a, T: Scalar> Listing<'a, T> {
    /// Every disk.
    pub fn all(roots: &'a Roots<T>) -> Self {
        Self {
            roots,
            disks: roots.as_slice().into(),
            is_only_real: false,
            is_ranged: false,
            #[cfg(feature = "plot")]
            plot_size: None,
        }
    }

    /// The real roots.
    ///
    /// # Errors
    /// Those of [`Roots::real_roots`].
    pub fn real(roots: &'a Roots<T>) -> Result<Self, Error> {
        Self::real_in(roots, WHOLE_AXIS)
    }

    /// The real roots in a closed interval.
    ///
    /// # Errors
    /// Those of [`Roots::real_roots_in`].
    pub fn real_in(roots: &'a Roots<T>, interval: RangeInclusive<f64>) -> Result<Self, Error> {
        let is_ranged = interval != WHOLE_AXIS;
        Ok(Self {
            disks: roots.real_roots_in(interval)?.into(),
            is_only_real: true,
            is_ranged,
            ..Self::all(roots)
        })
    }

    /// Writes CSV with three more columns, for a disk that holds the
    /// [multiplier](PeriodicPoints::multiplier) of each point of that family.
    ///
    /// # Errors
    /// Any error of `writer`.
    pub fn write_csv_with_multipliers(
        &self,
        family: &PeriodicPoints,
        mut writer: impl Write,
    ) -> io::Result<()> {
        let multiplier = |root: &Root<T>| family.multiplier(root);
        in_default_mode(|| {
            answer::write_csv_with(&self.disks, "multiplier", &multiplier, &mut writer)
        })?;
        writer.flush()
    }

    /// The disks, in order.
    pub fn disks(&self) -> &[Root<T>] {
        &self.disks
    }

    /// Writes the disks, in large pieces, and flushes. Long lists are formatted on the current
    /// `rayon` pool.
    ///
    /// # Errors
    /// Any error of `writer`, and `InvalidInput` for [`Format::Npy`] unless `T` is `f64`. For a window it may be
    /// `DoubleDouble` too, which adds the columns `re_low` and `im_low`.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        let (disks, writer): (_, &mut dyn Write) = (&*self.disks, &mut writer);
        let window = self.roots.window();
        let is_alone = self.roots.real_range().is_some();
        let is_ranged = self.is_ranged || (is_alone && !self.is_only_real);
        let part = window.map(|_| "window").or(is_ranged.then_some("range"));
        let scope = Scope { is_only_real: self.is_only_real, part };
        in_default_mode(|| match format {
            Format::Csv => answer::write_csv(disks, writer),
            Format::Json => answer::write_json(self.roots, disks, scope, writer),
            Format::Npy if window.is_some() && T::KIND == Kind::DoubleDouble => {
                npy::write::<_, DoubleDouble>(disks, writer)
            }
            Format::Npy => npy::write::<_, f64>(disks, writer),
            // Nothing is known of the roots beyond a window, or beside real ones that were found alone.
            Format::Table if window.is_some() || is_alone => {
                answer::write_table(disks, answer::Others::Unknown, self.roots.digits(), writer)
            }
            Format::Table => answer::write_table(
                disks,
                answer::Others::Known(&self.left_out()),
                self.roots.digits(),
                writer,
            ),
        })?;
        writer.flush()
    }

    /// The disks of all other roots of the polynomial.
    fn left_out(&self) -> Vec<&Root<T>> {
        let mut listed = self.disks.iter().peekable();
        let is_left_out =
            |root: &&Root<T>| listed.next_if(|next| next.value() == root.value()).is_none();
        self.roots.iter().filter(is_left_out).chain(self.roots.findings().removed()).collect()
    }
}

/// Writes a header and one row `re,im,radius,multiplicity` for each disk.
///
/// Read as exact decimals, each row is a disk that holds the computed one: its radius covers the
/// error of printing. The printed disks are still disjoint. An `f64` center reads back unchanged.
///
/// ```
/// use allroots::{families::MandelbrotCenters, find_all_roots, io::write_csv};
///
/// let mut text = Vec::new();
/// write_csv(&find_all_roots(&MandelbrotCenters::new(1)?)?, &mut text)?;
/// assert_eq!(text, b"re,im,radius,multiplicity\n0,0,0,1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// Any error of `writer`.
pub fn write_csv<T: Scalar>(roots: &Roots<T>, writer: impl Write) -> io::Result<()> {
    Listing::all(roots).write(Format::Csv, writer)
}
