//! The rows of a list under their heading.

use super::heading::Heading;
use super::rows::Row;
use crate::io::text::{Text, is_one_of};

/// The rows of a list, of which there is at least one.
pub(super) struct Sheet<'a> {
    pub text: &'a Text,
    pub heading: &'a Heading,
    pub rows: &'a [Row],
}

impl Sheet<'_> {
    pub fn cell(&self, row: &Row, index: usize) -> &str {
        &self.text.as_str()[row.fields[index].span.clone()]
    }

    pub fn cells<'a>(&'a self, row: &'a Row) -> impl Iterator<Item = &'a str> {
        (0..row.fields.len()).map(|index| self.cell(row, index))
    }

    /// The first column whose name has one of the `wanted` words in it, if the header fits the rows.
    /// pandas and R leave the column of row labels without a name.
    pub fn column(&self, wanted: &str) -> Option<usize> {
        let shift = self.rows[0].fields.len().checked_sub(self.heading.names.len());
        let shift =
            shift.filter(|&shift| shift <= usize::from(self.heading.separator.is_some()))?;
        Some(shift + self.name(wanted)?)
    }

    /// The first word of the header that has one of the `wanted` words in it.
    pub fn name(&self, wanted: &str) -> Option<usize> {
        let has_part = |name: &String| {
            name.split(|c: char| !c.is_ascii_alphabetic()).any(|part| is_one_of(part, wanted))
        };
        self.heading.names.iter().position(has_part)
    }
}
