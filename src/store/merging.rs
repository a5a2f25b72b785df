//! The merge of a sweep on disk: from the hauls, a pair of chunks for each group of cells.

use super::StoreError;
use super::chunk::{EncodedPart, Pair, PairWriter};
use super::haul::{Hauls, Outline, Section};
use super::session::{Session, Trouble};
use super::span::{Span, unless_damaged};
use crate::answer::{Error, StopReason};
use crate::certify::Disks;
use crate::parts::{Job, Part, Source, Summary};
use serde::{Deserialize, Serialize};
use std::path::PathBuf;
use std::sync::Arc;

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
    stem(key, group) + ".group"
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

    /// Merges the disks that the hauls have in a group. It is `None` if one of them is damaged.
    pub(super) fn merge(
        &self,
        (job, hauls, outlines): (&Job, Hauls, &[Outline]),
        number: usize,
    ) -> Result<Option<Group>, Error> {
        let Some(cells) = unless_damaged(cells_of(hauls, outlines, number))? else {
            return Ok(None);
        };
        let merge_cell = |sections: &Cell| {
            let rows = sections.iter().map(|(_, section)| section.plain.rows).sum::<u64>();
            let mut found = Disks { plain: Vec::with_capacity(rows as usize), fine: Vec::new() };
            sections.iter().try_for_each(|(path, section)| section.read(path, &mut found))?;
            let (disks, summary) = Part::merge(found, job.frame);
            Ok((EncodedPart::new(&disks), summary))
        };
        let mut writer = PairWriter::new(&self.folder, &stem(hauls.key, number))?;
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
        self.folder.record(&receipt(hauls.key, number), &group, drafts)?;
        Ok(Some(group))
    }

    /// Cuts the cells into lists that can be merged at once. Merging takes a few times a cell's bytes.
    fn batches<'c>(&self, cells: &'c [Cell]) -> Result<Vec<&'c [Cell]>, Error> {
        let (mut batches, mut start, mut total) = (Vec::new(), 0, 0);
        for (index, sections) in cells.iter().enumerate() {
            let bytes: u64 = sections
                .iter()
                .map(|(_, section)| 32 * section.plain.rows + 48 * section.fine.rows)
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
            let source = Stored { paths: paths.clone(), spans, trouble: self.trouble.clone() };
            Part { summary, source: Box::new(source) }
        })
    }
}

fn cells_of(hauls: Hauls, outlines: &[Outline], group: usize) -> Result<Vec<Cell>, StoreError> {
    let size = hauls.cells_per_group;
    let mut cells: Vec<Cell> = (0..size).map(|_| Vec::new()).collect();
    for outline in outlines.iter().filter(|outline| outline.groups.binary_search(&group).is_ok()) {
        let path = Arc::new(hauls.rows_path(&outline.tasks));
        for section in hauls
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
struct Stored {
    paths: Arc<[PathBuf; 2]>,
    spans: [Span; 2],
    trouble: Trouble,
}

impl Source for Stored {
    fn load(&self) -> Result<Arc<Disks>, StopReason> {
        let mut disks = Disks::default();
        let plain = self.spans[0].read(&self.paths[0], &mut disks.plain);
        let read = plain.and_then(|()| self.spans[1].read(&self.paths[1], &mut disks.fine));
        read.map(|()| Arc::new(disks)).map_err(|error| self.trouble.stop_for(error.into()))
    }
}
