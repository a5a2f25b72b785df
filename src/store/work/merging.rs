//! The merge of a sweep on disk: from the task files, a pair of chunks for each group of cells.

use super::session::Session;
use super::task_files::{Outline, Section, TaskFiles};
use crate::arithmetic::DoubleDouble;
use crate::driver::parts::{Job, Part, PartLoader, Summary};
use crate::proof::{CheckedRows, MixedDisks, Row};
use crate::store::format::chunk::{EncodedPart, Pair, PairWriter};
use crate::store::format::span::{Span, unless_damaged};
use crate::support::{Error, Halt, StopReason, StoreError};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::Arc;

/// Ends the name of the receipt of a group.
pub const GROUP: &str = ".group";

/// The parts of a group of cells.
#[derive(Serialize, Deserialize)]
pub struct Group {
    pub pair: Pair,
    summaries: Vec<Summary>,
}

/// The sections of one cell, each with the file that it is in.
type Cell = Vec<(Arc<PathBuf>, Section)>;

fn stem(key: &str, group: usize) -> String {
    format!("{key}-{group:05}")
}

fn receipt(key: &str, group: usize) -> String {
    stem(key, group) + GROUP
}

impl Session<'_> {
    /// A group that was merged before, if its files are intact.
    pub(super) fn recall_group(&self, key: &str, number: usize) -> Result<Option<Group>, Error> {
        let Some(group) = self.folder.recall::<Group>(&receipt(key, number))? else {
            return Ok(None);
        };
        let verdict =
            group.pair.chunks.iter().try_for_each(|chunk| chunk.verify(&self.folder.path));
        Ok(unless_damaged(verdict)?.map(|()| group))
    }

    /// Merges the disks that the task files have in a group. It is `None` if one of them is damaged.
    pub(super) fn merge(
        &self,
        (job, files, outlines): (&Job, TaskFiles, &[Outline]),
        number: usize,
    ) -> Result<Option<Group>, Error> {
        let Some(cells) = unless_damaged(cells_of(files, outlines, number))? else {
            return Ok(None);
        };
        let checked_rows = self.rows;
        let merge_cell = |sections: &Cell| {
            let rows = sections.iter().map(|(_, section)| section.plain.rows).sum::<u64>();
            let mut found =
                MixedDisks { plain: Vec::with_capacity(rows as usize), fine: Vec::new() };
            sections
                .iter()
                .try_for_each(|(path, section)| section.read(path, checked_rows, &mut found))?;
            let (disks, summary) = Part::merge(found, job.symmetry, job.frame);
            Ok((EncodedPart::new(&disks, checked_rows), summary))
        };
        let mut writer = PairWriter::new(&self.folder, &stem(files.key, number))?;
        let mut summaries = Vec::new();
        for batch in self.batches(&cells)? {
            for outcome in job.workers.map(batch.iter().collect(), merge_cell) {
                let Some((part, summary)) = unless_damaged(outcome)? else { return Ok(None) };
                writer.push(part)?;
                summaries.push(summary);
            }
        }
        let (pair, drafts) = writer.finish()?;
        let group = Group { pair, summaries };
        self.folder.record(&receipt(files.key, number), &group, drafts)?;
        Ok(Some(group))
    }

    /// Cuts the cells into lists that can be merged at once. Merging takes a few times a cell's bytes.
    fn batches<'c>(&self, cells: &'c [Cell]) -> Result<Vec<&'c [Cell]>, Error> {
        let (mut batches, mut start, mut total) = (Vec::new(), 0, 0);
        for (index, sections) in cells.iter().enumerate() {
            let bytes: u64 = sections
                .iter()
                .map(|(_, section)| {
                    f64::BYTES as u64 * section.plain.rows
                        + DoubleDouble::BYTES as u64 * section.fine.rows
                })
                .sum();
            if bytes > self.memory / 8 {
                return Err(Error::Interrupted(StopReason::MemoryLimit));
            }
            total += bytes;
            if total > self.memory / 8 {
                batches.push(&cells[start..index]);
                (start, total) = (index, bytes);
            }
        }
        batches.push(&cells[start..]);
        Ok(batches)
    }

    /// The parts of a group, which read their disks when they are needed.
    pub(super) fn parts_of(&self, group: Group) -> impl Iterator<Item = Part> {
        let paths =
            Arc::new(group.pair.chunks.each_ref().map(|chunk| chunk.path(&self.folder.path)));
        group.summaries.into_iter().enumerate().map(move |(index, summary)| {
            let spans = group.pair.chunks.each_ref().map(|chunk| chunk.blocks[index].span);
            let loader = StoredPart { paths: paths.clone(), spans, rows: self.rows };
            Part { summary, loader: Box::new(loader) }
        })
    }
}

fn cells_of(files: TaskFiles, outlines: &[Outline], group: usize) -> Result<Vec<Cell>, StoreError> {
    let size = files.cells_per_group;
    let mut cells: Vec<Cell> = (0..size).map(|_| Vec::new()).collect();
    for outline in outlines.iter().filter(|outline| outline.groups.binary_search(&group).is_ok()) {
        let path = Arc::new(files.rows_path(&outline.tasks));
        for section in files
            .sections(&outline.tasks)?
            .into_iter()
            .filter(|section| section.cell / size == group)
        {
            cells[section.cell % size].push((path.clone(), section));
        }
    }
    Ok(cells)
}

/// Where the plain and the fine disks of a part are.
struct StoredPart {
    paths: Arc<[PathBuf; 2]>,
    spans: [Span; 2],
    rows: CheckedRows,
}

impl PartLoader for StoredPart {
    fn load(&self) -> Result<Arc<MixedDisks>, Halt> {
        let mut disks = MixedDisks::default();
        let plain = self.spans[0].read(&self.paths[0], self.rows, &mut disks.plain);
        let read =
            plain.and_then(|()| self.spans[1].read(&self.paths[1], self.rows, &mut disks.fine));
        read.map(|()| Arc::new(disks)).map_err(|error| Error::from(error).into())
    }
}
