//! Writes the roots of a store as they stream in.

use super::Format;
use crate::answer::{
    CSV_HEADER, CSV_LABELS, JSON_END, Others, Root, Scope, header, json_labels, json_start,
    push_disk, write_rows, write_table,
};
use crate::arithmetic::in_default_mode;
use crate::proof::{Row, encode};
use crate::store::{Selection, StoredRoot};
use std::io::{self, Write};

/// The rows that are formatted at once.
const BATCH: usize = 1 << 16;
/// A table is aligned over all its rows, so they have to be in memory.
const MAX_TABLE: usize = 1 << 20;

impl Selection<'_> {
    /// Writes the disks as [`Listing::write`](super::Listing::write) does, in little memory. A center has the
    /// digits that it is stored with. If any may be beyond `f64`, JSON quotes all numbers, and `.npy` gets the
    /// columns `re_low` and `im_low`.
    ///
    /// # Errors
    /// Any error of `writer`; `InvalidInput` for a table of more than 2^20 rows; and `Other` around an
    /// [`Error`](crate::Error) if the store cannot be read.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        match format {
            Format::Csv => {
                writer.write_all(CSV_HEADER)?;
                self.for_each_batch(|rows| write_text(rows, CSV_LABELS, "\n", &mut writer))?;
            }
            Format::Json => self.write_json(&mut writer)?,
            Format::Npy if self.may_be_fine() => self.write_npy(|row| row.root, &mut writer)?,
            Format::Npy => self.write_npy(StoredRoot::narrowed, &mut writer)?,
            Format::Table => {
                let disks: Result<Vec<Root<_>>, _> = self.iter().take(MAX_TABLE + 1).collect();
                let disks = disks.map_err(io::Error::other)?;
                if disks.len() > MAX_TABLE {
                    let message =
                        "a table has at most 2^20 rows; write CSV, or select a smaller rectangle";
                    return Err(io::Error::new(io::ErrorKind::InvalidInput, message));
                }
                let is_whole =
                    disks.len() as u64 == self.store.len() && self.store.window().is_none();
                let others = if is_whole { Others::Known(&[]) } else { Others::Unknown };
                in_default_mode(|| write_table(&disks, others, self.store.digits(), &mut writer))?;
            }
        }
        writer.flush()
    }

    /// As [`Listing::plot_size`](super::Listing::plot_size). It needs the feature `plot`.
    #[cfg(feature = "plot")]
    pub fn plot_size(mut self, pixels: u32) -> Self {
        self.plot_size = Some(pixels);
        self
    }

    /// Draws the disks as [`Listing::plot`](super::Listing::plot) does, in little memory. It needs the feature `plot`.
    ///
    /// # Errors
    /// Those of [`Listing::plot`](super::Listing::plot), and `Other` around an [`Error`](crate::Error) if the store
    /// cannot be read.
    #[cfg(feature = "plot")]
    pub fn plot(&self, writer: impl Write) -> io::Result<()> {
        let disks: &super::plot::Disks<_> = &|visit| {
            self.iter().try_for_each(|root| root.map(|root| visit(&root))).map_err(io::Error::other)
        };
        super::plot::draw(
            disks,
            &super::plot::Scene::new(self.plot_size, self.is_only_real(), None),
            writer,
        )
    }

    fn for_each_batch(
        &self,
        mut visit: impl FnMut(&[StoredRoot]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut batch = Vec::new();
        for row in self.rows() {
            if batch.len() == BATCH {
                visit(&batch)?;
                batch.clear();
            }
            batch.push(row.map_err(io::Error::other)?);
        }
        visit(&batch)
    }

    fn write_json(&self, writer: &mut impl Write) -> io::Result<()> {
        let part =
            self.is_bounded().then_some("rectangle").or(self.store.window().map(|_| "window"));
        let scope = Scope { is_only_real: self.is_only_real(), part };
        let start = json_start(self.store.degree(), self.store.is_proved(), scope);
        writer.write_all(start.as_bytes())?;
        let (labels, mut separator) = (json_labels(self.may_be_fine()), "");
        self.for_each_batch(|rows| {
            let (others, last) = rows.split_at(rows.len().saturating_sub(1));
            writer.write_all(std::mem::replace(&mut separator, ",").as_bytes())?;
            write_text(others, labels, "},", writer)?;
            write_text(last, labels, "}", writer)
        })?;
        writer.write_all(JSON_END)
    }

    fn write_npy<R: Row>(
        &self,
        record: fn(&StoredRoot) -> Root<R>,
        writer: &mut impl Write,
    ) -> io::Result<()> {
        let count = match self.is_bounded() || self.is_only_real() {
            true => self
                .rows()
                .try_fold(0, |count, row| row.map(|_| count + 1))
                .map_err(io::Error::other)?,
            false => self.store.len(),
        };
        writer.write_all(&header::<R>(count))?;
        self.for_each_batch(|rows| {
            writer.write_all(&encode(&rows.iter().map(record).collect::<Vec<_>>()))
        })
    }
}

fn write_text(
    rows: &[StoredRoot],
    labels: [&str; 4],
    end: &str,
    writer: &mut impl Write,
) -> io::Result<()> {
    write_rows(rows, 1, writer, |row, text| {
        if row.is_fine {
            push_disk(&row.root, labels, text)
        } else {
            push_disk(&row.narrowed(), labels, text)
        }
        text.push_str(end);
    })
}
