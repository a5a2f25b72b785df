//! What a range of tasks found, on disk: a file of disks by cell, and a receipt that says where each is.

use super::StoreError;
use super::folder::{Draft, Folder, WORK, names_in};
use super::span::{Encoded, Span, unless_damaged};
use crate::certify::Disks;
use crate::parts::{Finds, Harvest};
use crate::records::{decode, encode};
use crate::scalar::DoubleDouble;
use crate::workers::Workers;
use num_complex::Complex;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::path::{Path, PathBuf};

const RECEIPT: &str = ".haul";
const ROWS: &str = ".rows";

/// A harvest that is left to the ledger, as it is stored.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Loose {
    plain: Vec<u8>,
    fine: Vec<u8>,
    doubtful: Vec<[f64; 4]>,
    was_raised: bool,
    narrowed: u64,
}

impl Loose {
    fn new(Harvest { disks, doubtful, was_raised, narrowed }: Harvest) -> Self {
        let words = |z: &Complex<DoubleDouble>| [z.re.high(), z.re.low(), z.im.high(), z.im.low()];
        let (plain, fine) = (encode(&disks.plain), encode(&disks.fine));
        Self { plain, fine, doubtful: doubtful.iter().map(words).collect(), was_raised, narrowed }
    }

    pub fn harvest(&self) -> Harvest {
        let point = |&[a, b, c, d]: &[f64; 4]| {
            Complex::new(DoubleDouble::from_sum(a, b), DoubleDouble::from_sum(c, d))
        };
        Harvest {
            disks: Disks {
                plain: decode(&self.plain).collect(),
                fine: decode(&self.fine).collect(),
            },
            doubtful: self.doubtful.iter().map(point).collect(),
            was_raised: self.was_raised,
            narrowed: self.narrowed,
        }
    }

    pub fn bytes(&self) -> u64 {
        (self.plain.len() + self.fine.len() + size_of_val(&self.doubtful[..])) as u64
    }
}

/// What every rank knows of a haul.
#[derive(Clone, Serialize, Deserialize)]
pub struct Outline {
    pub tasks: Range<u64>,
    /// The groups of cells in which it has disks, in order.
    pub groups: Vec<usize>,
    pub loose: Loose,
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
    pub fn read(&self, path: &Path, disks: &mut Disks) -> Result<(), StoreError> {
        self.plain.read(path, &mut disks.plain).and_then(|()| self.fine.read(path, &mut disks.fine))
    }
}

/// The hauls of one sweep.
#[derive(Clone, Copy)]
pub struct Hauls<'a> {
    pub folder: &'a Folder,
    pub key: &'a str,
    pub cells_per_group: usize,
}

impl<'a> Hauls<'a> {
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
        let receipt = self.folder.recall::<(Outline, _)>(&self.name(tasks, RECEIPT))?;
        receipt
            .map(|(_, sections)| sections)
            .ok_or_else(|| StoreError::Damaged { path: self.rows_path(tasks) })
    }

    /// Removes the receipts of those whose rows are not intact.
    pub fn discard_damaged(&self) -> Result<(), StoreError> {
        for Outline { tasks, .. } in self.outlines()? {
            let path = self.rows_path(&tasks);
            let read = |section: &Section| section.read(&path, &mut Disks::default());
            if unless_damaged(self.sections(&tasks)?.iter().try_for_each(read))?.is_none() {
                self.folder.remove(&format!("{WORK}/{}", self.name(&tasks, RECEIPT)))?;
            }
        }
        Ok(())
    }

    pub fn discard_all(&self) -> Result<(), StoreError> {
        let is_haul = |name: &str| name.ends_with(RECEIPT) || name.ends_with(ROWS);
        self.folder.remove_from(WORK, |name| name.starts_with(self.key) && is_haul(name))
    }

    /// Starts a haul at a task.
    pub fn begin(self, task: u64) -> Result<HaulWriter<'a>, StoreError> {
        let (draft, loose) = (self.folder.draft(&[])?, Harvest::default());
        Ok(HaulWriter { hauls: self, tasks: task..task, draft, sections: Vec::new(), loose })
    }
}

pub struct HaulWriter<'a> {
    hauls: Hauls<'a>,
    pub tasks: Range<u64>,
    draft: Draft,
    sections: Vec<Section>,
    loose: Harvest,
}

impl HaulWriter<'_> {
    /// Writes the finds of the tasks up to `end`.
    pub fn push(&mut self, end: u64, finds: Finds, workers: Workers) -> Result<(), StoreError> {
        let Finds { mut placed, loose } = finds;
        placed.sort_by_key(|piece| piece.0);
        let encoded = workers.map(placed.chunk_by(|a, b| a.0 == b.0).collect(), |pieces| {
            let plain: Vec<_> = pieces.iter().map(|piece| &piece.1.plain[..]).collect();
            let fine: Vec<_> = pieces.iter().map(|piece| &piece.1.fine[..]).collect();
            (pieces[0].0, Encoded::new(&plain.concat()), Encoded::new(&fine.concat()))
        });
        for (cell, plain, fine) in encoded {
            let (plain, fine) =
                (plain.append_to(&mut self.draft)?, fine.append_to(&mut self.draft)?);
            self.sections.push(Section { cell, plain, fine });
        }
        self.loose.append(loose);
        self.tasks.end = end;
        Ok(())
    }

    pub fn finish(self) -> Result<Outline, StoreError> {
        let Self { hauls, tasks, draft, sections, loose } = self;
        let mut groups: Vec<_> =
            sections.iter().map(|section| section.cell / hauls.cells_per_group).collect();
        groups.sort_unstable();
        groups.dedup();
        let rows =
            (!sections.is_empty()).then(|| (draft, format!("{WORK}/{}", hauls.name(&tasks, ROWS))));
        let outline = Outline { tasks, groups, loose: Loose::new(loose) };
        let name = hauls.name(&outline.tasks, RECEIPT);
        hauls.folder.record(&name, &(&outline, sections), rows.into_iter().collect())?;
        Ok(outline)
    }
}
