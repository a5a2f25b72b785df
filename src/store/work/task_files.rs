//! A *task file* has what a range of tasks found. It is a file of disks by cell, and a receipt that says where each is.

use crate::arithmetic::DoubleDouble;
use crate::driver::{ProofResults, TaskResults};
use crate::proof::{CheckedRows, MixedDisks};
use crate::store::format::folder::{Draft, Folder, WORK, names_in};
use crate::store::format::lookup::open_afresh;
use crate::store::format::span::{Encoded, Span, unless_damaged};
use crate::support::{StoreError, Workers};
use num_complex::Complex;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::path::{Path, PathBuf};

pub const RECEIPT: &str = ".tasks";
pub const ROWS: &str = ".rows";
/// Ends the name of the receipt that has all outlines of a sweep.
pub const OUTLINES: &str = ".outlines";

/// The results that are not settled, as they are stored.
#[derive(Clone, Serialize, Deserialize)]
pub struct PendingRows {
    /// The rows of the disks of each scalar, with their checksums.
    plain: (Vec<u8>, u64),
    fine: (Vec<u8>, u64),
    unproved: Vec<[f64; 4]>,
    was_raised: bool,
    narrowed: u64,
}

impl PendingRows {
    fn new(
        ProofResults { disks, unproved, was_raised, narrowed }: ProofResults,
        rows: CheckedRows,
    ) -> Self {
        let words = |z: &Complex<DoubleDouble>| [z.re.high(), z.re.low(), z.im.high(), z.im.low()];
        let (plain, fine) = (rows.write(&disks.plain), rows.write(&disks.fine));
        Self { plain, fine, unproved: unproved.iter().map(words).collect(), was_raised, narrowed }
    }

    /// The results, unless they were damaged on their way from another rank.
    pub fn results(&self, rows: CheckedRows) -> Option<ProofResults> {
        let point = |&[a, b, c, d]: &[f64; 4]| {
            Complex::new(DoubleDouble::from_sum(a, b), DoubleDouble::from_sum(c, d))
        };
        let Self { ref plain, ref fine, was_raised, narrowed, .. } = *self;
        let mut disks = MixedDisks::default();
        let is_intact = rows.read(&plain.0, plain.1, &mut disks.plain)
            && rows.read(&fine.0, fine.1, &mut disks.fine);
        let unproved = self.unproved.iter().map(point).collect();
        is_intact.then_some(ProofResults { disks, unproved, was_raised, narrowed })
    }

    pub fn bytes(&self) -> u64 {
        (self.plain.0.len() + self.fine.0.len() + size_of_val(&self.unproved[..])) as u64
    }
}

/// What every rank knows of a task file.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outline {
    pub tasks: Range<u64>,
    /// The groups of cells in which it has disks, in order.
    pub groups: Vec<usize>,
    pub pending: PendingRows,
}

/// Some disks of one cell.
#[derive(Serialize, Deserialize)]
pub struct Section {
    pub cell: usize,
    pub plain: Span,
    pub fine: Span,
}

impl Section {
    /// Appends its disks.
    pub fn read(
        &self,
        path: &Path,
        rows: CheckedRows,
        disks: &mut MixedDisks,
    ) -> Result<(), StoreError> {
        self.plain
            .read(path, rows, &mut disks.plain)
            .and_then(|()| self.fine.read(path, rows, &mut disks.fine))
    }
}

/// The task files of one sweep.
#[derive(Clone, Copy)]
pub struct TaskFiles<'a> {
    pub folder: &'a Folder,
    pub key: &'a str,
    pub cells_per_group: usize,
    pub rows: CheckedRows,
}

impl<'a> TaskFiles<'a> {
    fn name(&self, tasks: &Range<u64>, extension: &str) -> String {
        format!("{}-{}-{}{extension}", self.key, tasks.start, tasks.end)
    }

    pub fn rows_path(&self, tasks: &Range<u64>) -> PathBuf {
        self.folder.path.join(WORK).join(self.name(tasks, ROWS))
    }

    /// Those whose receipts are intact, in the order of their tasks.
    pub fn outlines(&self) -> Result<Vec<Outline>, StoreError> {
        let mut outlines = Vec::new();
        for name in names_in(&self.folder.path.join(WORK))? {
            if name.starts_with(self.key) && name.ends_with(RECEIPT) {
                outlines.extend(self.folder.recall::<Outline>(&name)?);
            }
        }
        outlines.sort_by_key(|outline| outline.tasks.start);
        Ok(outlines)
    }

    pub fn sections(&self, tasks: &Range<u64>) -> Result<Vec<Section>, StoreError> {
        let name = self.name(tasks, RECEIPT);
        let mut receipt = self.folder.recall::<(Outline, _)>(&name)?;
        // Another rank may just have written it.
        if receipt.is_none() && open_afresh(&self.folder.path.join(WORK).join(&name)).is_ok() {
            receipt = self.folder.recall(&name)?;
        }
        receipt
            .map(|(_, sections)| sections)
            .ok_or_else(|| StoreError::Damaged { path: self.rows_path(tasks) })
    }

    /// Removes the receipts of those whose rows are not intact.
    pub fn discard_damaged(&self) -> Result<(), StoreError> {
        for Outline { tasks, .. } in self.outlines()? {
            let path = self.rows_path(&tasks);
            let read =
                |section: &Section| section.read(&path, self.rows, &mut MixedDisks::default());
            if unless_damaged(self.sections(&tasks)?.iter().try_for_each(read))?.is_none() {
                self.folder.remove(&format!("{WORK}/{}", self.name(&tasks, RECEIPT)))?;
            }
        }
        Ok(())
    }

    pub fn discard_all(&self) -> Result<(), StoreError> {
        let is_task_file = |name: &str| name.ends_with(RECEIPT) || name.ends_with(ROWS);
        self.folder.remove_from(WORK, |name| name.starts_with(self.key) && is_task_file(name))
    }

    /// Starts a task file at a task.
    pub fn begin(self, task: u64) -> Result<TaskFileWriter<'a>, StoreError> {
        let (draft, pending) = (self.folder.draft(&[])?, ProofResults::default());
        Ok(TaskFileWriter { files: self, tasks: task..task, draft, sections: Vec::new(), pending })
    }
}

pub struct TaskFileWriter<'a> {
    files: TaskFiles<'a>,
    pub tasks: Range<u64>,
    draft: Draft,
    sections: Vec<Section>,
    pending: ProofResults,
}

impl TaskFileWriter<'_> {
    /// Writes the results of the tasks up to `end`.
    pub fn push(
        &mut self,
        end: u64,
        results: TaskResults,
        workers: Workers,
    ) -> Result<(), StoreError> {
        let TaskResults { mut by_cell, pending } = results;
        let rows = self.files.rows;
        by_cell.sort_by_key(|piece| piece.0);
        let encoded = workers.map(by_cell.chunk_by(|a, b| a.0 == b.0).collect(), |pieces| {
            let plain: Vec<_> = pieces.iter().map(|piece| &piece.1.plain[..]).collect();
            let fine: Vec<_> = pieces.iter().map(|piece| &piece.1.fine[..]).collect();
            (pieces[0].0, Encoded::new(&plain.concat(), rows), Encoded::new(&fine.concat(), rows))
        });
        for (cell, plain, fine) in encoded {
            let (plain, fine) =
                (plain.append_to(&mut self.draft)?, fine.append_to(&mut self.draft)?);
            self.sections.push(Section { cell, plain, fine });
        }
        self.pending.append(pending);
        self.tasks.end = end;
        Ok(())
    }

    pub fn finish(self) -> Result<Outline, StoreError> {
        let Self { files, tasks, draft, sections, pending } = self;
        let mut groups: Vec<_> =
            sections.iter().map(|section| section.cell / files.cells_per_group).collect();
        groups.sort_unstable();
        groups.dedup();
        let rows =
            (!sections.is_empty()).then(|| (draft, format!("{WORK}/{}", files.name(&tasks, ROWS))));
        let outline = Outline { tasks, groups, pending: PendingRows::new(pending, files.rows) };
        let name = files.name(&outline.tasks, RECEIPT);
        files.folder.record(&name, &(&outline, sections), rows.into_iter().collect())?;
        Ok(outline)
    }
}
